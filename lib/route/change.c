#include "route/change.h"

#include <assert.h>

const bool *nd_worsened_arcs(const nd_graph *before, const nd_graph *now, nd_pool *pool) {
    assert(before->node_count == now->node_count && before->arc_count == now->arc_count);
    bool *is_worse = ND_NEW(pool, bool, now->arc_count);
    if (is_worse == NULL) {
        return NULL;
    }
    /* Both list their edges in one order. */
    const nd_edge *edge = now->out.edges;
    const nd_edge *end = edge + now->out.starts[now->node_count];
    for (int at = 0; at < before->out.starts[before->node_count]; at++) {
        const nd_edge *was = &before->out.edges[at];
        const bool is_kept = edge < end && edge->arc == was->arc;
        if (is_kept && edge->weight < was->weight) {
            return NULL;
        }
        is_worse[was->arc] = !is_kept || edge->weight > was->weight;
        edge += is_kept;
    }
    return edge == end ? is_worse : NULL;
}
