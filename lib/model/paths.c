#include "model/paths.h"
#include "model/forwarding/groups.h"

#include <math.h>
#include <stdlib.h>

/* Lets 0.333 three times pass. */
#define SHARE_SLACK 2e-3

struct nd_hop {
    int from, to, link;
};

static int compare_ints(const void *one, const void *other) {
    return (*(const int *)one > *(const int *)other) - (*(const int *)one < *(const int *)other);
}

/* Fills `arcs`, and `nodes` with the node that each leaves. */
static nd_status walk(const nd_network *network, const nd_flow *flow, const int *links, int count,
                      int *arcs, int *nodes, nd_error *error) {
    int node = flow->from;
    if (nd_is_group(network, flow->from) || nd_is_group(network, flow->to)) {
        return ND_FAIL(error, "a flow from or to a group lists no paths: name one of its nodes");
    }
    for (int at = 0; at < count; at++) {
        const int arc = 2 * links[at] + (network->links.items[links[at]].from != node);
        if (nd_arc_tail(network, arc) != node) {
            return ND_FAIL(error, "the path is at \"%s\", which link \"%s\" does not touch",
                           nd_node_id(network, node), nd_link_id(network, links[at]));
        }
        if (!nd_arc_exists(network, arc)) {
            return ND_FAIL(error, "the path runs against the one-way link \"%s\"",
                           nd_link_id(network, links[at]));
        }
        arcs[at] = arc;
        nodes[at] = node;
        node = nd_arc_head(network, arc);
    }
    nodes[count] = node;
    if (node != flow->to) {
        return ND_FAIL(error, "the path ends at \"%s\", not at \"%s\"", nd_node_id(network, node),
                       nd_node_id(network, flow->to));
    }
    return ND_OK;
}

nd_status nd_matrix_add_path(const nd_network *network, nd_matrix *matrix, const nd_flow *flow,
                             const int *links, int link_count, nd_path path, nd_error *error) {
    /* The room after the new arcs serves to sort the nodes. */
    ND_TRY_MEMORY(
        ND_RESERVE(&matrix->path_arcs, 2 * link_count + 1) && ND_RESERVE(&matrix->paths, 1), error);
    int *arcs = matrix->path_arcs.items + matrix->path_arcs.count;
    int *nodes = arcs + link_count;
    ND_TRY(walk(network, flow, links, link_count, arcs, nodes, error));
    qsort(nodes, (size_t)link_count + 1, sizeof *nodes, compare_ints);
    for (int at = 0; at < link_count; at++) {
        if (nodes[at] == nodes[at + 1]) {
            return ND_FAIL(error, "the path passes \"%s\" twice", nd_node_id(network, nodes[at]));
        }
    }
    path.arcs = (nd_span){matrix->path_arcs.count, link_count};
    matrix->path_arcs.count += link_count;
    matrix->paths.items[matrix->paths.count++] = path;
    return ND_OK;
}

static int compare_ends(const void *one, const void *other) {
    const struct nd_hop *hop = one;
    const struct nd_hop *other_hop = other;
    return hop->from != other_hop->from ? hop->from - other_hop->from : hop->to - other_hop->to;
}

nd_status nd_link_finder_create(nd_link_finder *finder, const nd_network *network,
                                nd_error *error) {
    *finder = (nd_link_finder){calloc((size_t)nd_arc_count(network) + 1, sizeof *finder->hops), 0};
    ND_TRY_MEMORY(finder->hops != NULL, error);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        if (nd_arc_exists(network, arc)) {
            finder->hops[finder->count++] = (struct nd_hop){
                nd_arc_tail(network, arc), nd_arc_head(network, arc), nd_arc_link(arc)};
        }
    }
    qsort(finder->hops, (size_t)finder->count, sizeof *finder->hops, compare_ends);
    return ND_OK;
}

void nd_link_finder_free(nd_link_finder *finder) {
    free(finder->hops);
    *finder = (nd_link_finder){0};
}

nd_status nd_link_finder_find(const nd_link_finder *finder, const nd_network *network, int from,
                              int to, int *link, nd_error *error) {
    const struct nd_hop wanted = {from, to, ND_NONE};
    const struct nd_hop *hop =
        bsearch(&wanted, finder->hops, (size_t)finder->count, sizeof wanted, compare_ends);
    if (hop == NULL) {
        return ND_FAIL(error, "no link leads from \"%s\" to \"%s\"", nd_node_id(network, from),
                       nd_node_id(network, to));
    }
    if ((hop > finder->hops && compare_ends(hop - 1, hop) == 0) ||
        (hop + 1 < finder->hops + finder->count && compare_ends(hop + 1, hop) == 0)) {
        return ND_FAIL(error,
                       "several links lead from \"%s\" to \"%s\": list the path's \"links\", not "
                       "its \"nodes\"",
                       nd_node_id(network, from), nd_node_id(network, to));
    }
    *link = hop->link;
    return ND_OK;
}

nd_status nd_matrix_settle_shares(nd_matrix *matrix, nd_span paths, nd_error *error) {
    double given = 0;
    int open = 0;
    for (int at = paths.first; at < paths.first + paths.count; at++) {
        const double share = matrix->paths.items[at].share;
        open += isnan(share) ? 1 : 0;
        given += isnan(share) ? 0 : share;
    }
    if (given > 1 + SHARE_SLACK || (paths.count > 0 && open == 0 && given < 1 - SHARE_SLACK)) {
        return ND_FAIL(error, "the shares of the paths add to %g, not to 1", given);
    }
    for (int at = paths.first; at < paths.first + paths.count; at++) {
        double *share = &matrix->paths.items[at].share;
        *share = isnan(*share) ? fmax(0, 1 - given) / open : *share;
    }
    return ND_OK;
}

static bool any_takes(const nd_matrix *matrix, nd_span paths, int arc) {
    for (int at = paths.first; at < paths.first + paths.count; at++) {
        const nd_span hops = matrix->paths.items[at].arcs;
        for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
            if (matrix->path_arcs.items[hop] == arc) {
                return true;
            }
        }
    }
    return false;
}

bool nd_matrix_lists_arc(const nd_matrix *matrix, int arc) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (any_takes(matrix, profile->paths, arc) || any_takes(matrix, profile->overflow, arc)) {
            return true;
        }
    }
    return false;
}
