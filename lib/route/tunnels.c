#include "route/tunnels.h"

#include <stdlib.h>
#include <string.h>

#include "model/voice.h"
#include "route/paths/constrained.h"

/* A tunnel fits where only rounding says that it does not: three thirds fill a link. */
#define FIT_TOLERANCE 1e-9

typedef struct {
    double priority;
    int tunnel;
} turn;

typedef struct {
    const nd_state *state;
    nd_placement *placement;
    nd_constrained search;
    double *room_bps; /* by arc */
    bool *may_grow;   /* by link; NULL unless a plan is being made */
    nd_pool *pool;
} placer;

static int by_ends(const void *one, const void *other) {
    const nd_tunnel_ends *left = one;
    const nd_tunnel_ends *right = other;
    if (left->from != right->from) {
        return left->from - right->from;
    }
    return left->to != right->to ? left->to - right->to : left->tunnel - right->tunnel;
}

static int by_priority(const void *one, const void *other) {
    const turn *left = one;
    const turn *right = other;
    if (left->priority != right->priority) {
        return left->priority < right->priority ? -1 : 1;
    }
    return left->tunnel - right->tunnel;
}

static void index_heads(nd_placement *placement, int count, int node_count) {
    for (int node = 0, at = 0; node <= node_count; node++) {
        while (at < count && placement->ends[at].from < node) {
            at++;
        }
        placement->starts[node] = at;
    }
}

nd_span nd_tunnels_of_flow(const nd_placement *placement, const nd_matrix *matrix, int flow) {
    const nd_flow *item = &matrix->flows.items[flow];
    const nd_profile *profile = nd_flow_profile(matrix, flow);
    if (profile->traffic != ND_PACKETS || profile->paths.count > 0 || profile->via.count > 0) {
        return (nd_span){0, 0};
    }
    const int end = placement->starts[item->from + 1];
    nd_span found = {placement->starts[item->from], 0};
    for (int high = end; found.first < high;) {
        const int middle = found.first + (high - found.first) / 2;
        if (placement->ends[middle].to < item->to) {
            found.first = middle + 1;
        } else {
            high = middle;
        }
    }
    while (found.first + found.count < end &&
           placement->ends[found.first + found.count].to == item->to) {
        found.count++;
    }
    return found;
}

/* Splits each flow over the tunnels that `ends` lists for it. */
static void share_traffic(const placer *job, int listed_count) {
    const nd_network *network = job->state->network;
    const nd_matrix *matrix = job->state->matrix;
    nd_placement *placement = job->placement;
    index_heads(placement, listed_count, network->nodes.count);
    for (int tunnel = 0; tunnel < network->tunnels.count; tunnel++) {
        placement->tunnels[tunnel].load_bps = 0;
    }
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_span ridden = nd_tunnels_of_flow(placement, matrix, flow);
        for (int at = ridden.first; at < ridden.first + ridden.count; at++) {
            placement->tunnels[placement->ends[at].tunnel].load_bps +=
                matrix->flows.items[flow].amount / ridden.count;
        }
    }
}

static void find_bandwidths(const placer *job) {
    const nd_network *network = job->state->network;
    nd_placement *placement = job->placement;
    const int count = network->tunnels.count;
    for (int at = 0; at < count; at++) {
        const nd_tunnel *tunnel = &network->tunnels.items[at];
        placement->ends[at] = (nd_tunnel_ends){tunnel->from, tunnel->to, at};
    }
    qsort(placement->ends, (size_t)count, sizeof *placement->ends, by_ends);
    share_traffic(job, count);
    for (int at = 0; at < count; at++) {
        const double given_bps = network->tunnels.items[at].bandwidth_bps;
        placement->tunnels[at].bandwidth_bps =
            isnan(given_bps) ? placement->tunnels[at].load_bps : given_bps;
    }
}

static void find_room(const placer *job) {
    const nd_network *network = job->state->network;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const int index = nd_arc_link(arc);
        const nd_link *link = &network->links.items[index];
        double capacity_bps = link->capacity_bps;
        if (job->may_grow != NULL && !link->fixed) {
            job->may_grow[index] = true;
            capacity_bps = network->draft.links[index].capacity_bps;
        }
        job->room_bps[arc] =
            isnan(capacity_bps)
                ? INFINITY
                : fmax(capacity_bps - nd_voice_bps(network, link), 0) * link->reservable;
    }
}

static bool find_path(placer *job, const nd_tunnel *tunnel, double bandwidth_bps) {
    nd_path_request request = {.from = tunnel->from,
                               .to = tunnel->to,
                               .least_bps = bandwidth_bps > 0 ? bandwidth_bps * (1 - FIT_TOLERANCE)
                                                              : -INFINITY,
                               .room_bps = job->room_bps};
    if (job->may_grow != NULL && job->state->network->draft.allows_detours &&
        nd_constrained_find(&job->search, &request)) {
        return true;
    }
    request.may_exceed = job->may_grow;
    return nd_constrained_find(&job->search, &request);
}

static void place(placer *job, int number) {
    const nd_network *network = job->state->network;
    const nd_tunnel *tunnel = &network->tunnels.items[number];
    nd_placed_tunnel *placed = &job->placement->tunnels[number];
    placed->weight = NAN;
    placed->is_down =
        nd_node_is_down(job->state, tunnel->from) || nd_node_is_down(job->state, tunnel->to);
    if (placed->is_down || !find_path(job, tunnel, placed->bandwidth_bps)) {
        job->placement->unplaced_count += !placed->is_down;
        return;
    }
    int *arcs = ND_NEW(job->pool, int, job->search.path_count);
    if (arcs == NULL) {
        return;
    }
    placed->arc_count = job->search.path_count;
    placed->arcs = memcpy(arcs, job->search.path, (size_t)placed->arc_count * sizeof *arcs);
    placed->weight = job->search.path_weight;
    for (int hop = 0; hop < placed->arc_count; hop++) {
        const int account = nd_arc_account(network, arcs[hop]);
        job->room_bps[account] -= placed->bandwidth_bps;
        job->placement->reserved_bps[account] += placed->bandwidth_bps;
    }
}

static void place_all(placer *job, turn *turns) {
    const nd_network *network = job->state->network;
    nd_placement *placement = job->placement;
    const int count = network->tunnels.count;
    find_bandwidths(job);
    find_room(job);
    for (int at = 0; at < count; at++) {
        turns[at] = (turn){network->tunnels.items[at].priority, at};
    }
    qsort(turns, (size_t)count, sizeof *turns, by_priority);
    for (int at = 0; at < count; at++) {
        place(job, turns[at].tunnel);
    }
    int placed_count = 0;
    for (int at = 0; at < count; at++) {
        placement->ends[placed_count] = placement->ends[at];
        placed_count += placement->tunnels[placement->ends[at].tunnel].arc_count > 0;
    }
    share_traffic(job, placed_count);
}

nd_status nd_place_tunnels(const nd_state *state, nd_graph *graph, nd_pool *pool, nd_error *error) {
    const nd_network *network = state->network;
    const int count = network->tunnels.count;
    if (count == 0) {
        return ND_OK;
    }
    nd_placement *placement = ND_NEW(pool, nd_placement, 1);
    ND_TRY_MEMORY(placement != NULL, error);
    placement->tunnels = ND_NEW(pool, nd_placed_tunnel, count);
    placement->reserved_bps = ND_NEW(pool, double, graph->arc_count);
    placement->ends = ND_NEW(pool, nd_tunnel_ends, count);
    placement->starts = ND_NEW(pool, int, graph->node_count + 1);
    placer job = {.state = state, .placement = placement, .pool = pool};
    nd_pool *scratch = &job.search.pool;
    nd_constrained_create(&job.search, network, graph);
    turn *turns = ND_NEW(scratch, turn, count);
    job.room_bps = ND_NEW(scratch, double, graph->arc_count);
    if (network->draft.links != NULL) {
        job.may_grow = ND_NEW(scratch, bool, network->links.count);
    }
    if (!pool->failed && !scratch->failed) {
        place_all(&job, turns);
    }
    const bool is_whole = !pool->failed && !scratch->failed;
    nd_pool_free(scratch);
    graph->placement = is_whole ? placement : NULL;
    return ND_MEMORY_STATUS(is_whole, error);
}
