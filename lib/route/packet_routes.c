#include "route/packet_routes.h"

#include <stdlib.h>

#include "base/system/parallel.h"
#include "route/aggregator.h"
#include "route/change.h"
#include "route/classes.h"
#include "route/tunnels.h"

/* Less work than this is done sooner than a thread starts. */
enum { ARCS_PER_WORKER = 50000 };

/* Where a destination's output lies. */
typedef struct {
    const nd_aggregator *aggregator;
    nd_span aggregates, unrouted;
    bool is_due; /* to be routed; else its aggregates are among the known ones */
} routed_destination;

typedef struct {
    int *starts, *flows; /* by destination */
    nd_aggregator *aggregators;
    routed_destination *routed;
    const nd_packet_routes *known;
    nd_pool scratch;
} routing_job;

static nd_status route_destination(void *context, int destination, int worker, nd_error *error) {
    const routing_job *job = context;
    if (!job->routed[destination].is_due) {
        return ND_OK;
    }
    nd_aggregator *aggregator = &job->aggregators[worker];
    const int first = job->starts[destination];
    const int aggregates = aggregator->aggregates.count;
    const int unrouted = aggregator->unrouted.count;
    ND_TRY_MEMORY(nd_aggregator_route(aggregator, destination, job->flows + first,
                                      job->starts[destination + 1] - first),
                  error);
    job->routed[destination] =
        (routed_destination){aggregator,
                             {aggregates, aggregator->aggregates.count - aggregates},
                             {unrouted, aggregator->unrouted.count - unrouted},
                             true};
    return ND_OK;
}

static bool crosses(const nd_aggregate *aggregate, const bool *arcs) {
    for (int at = 0; at < aggregate->step_count; at++) {
        if (arcs[aggregate->steps[at].arc]) {
            return true;
        }
    }
    return false;
}

/* A member that is both entry and end crosses no link, so its failure shows in none. */
static bool enters_at_down_node(const nd_packet_routes *routes, const nd_aggregate *aggregate) {
    return aggregate->step_count == 0 &&
           nd_graph_node_is_down(&routes->graph, aggregate->entry % routes->graph.node_count);
}

/* Marks the destinations that are due, and gives the others their known aggregates. Within a
 * bucket, nodes stand in an order that only their own shortest paths decide; in a heap, any arc
 * can change the order of a tie. */
static void find_due(const nd_packet_routes *routes, routing_job *job) {
    const nd_packet_routes *known = job->known;
    const bool *worsened =
        known != NULL && known->bucket_scale > 0 && known->bucket_scale == routes->bucket_scale
            ? nd_worsened_arcs(&known->graph, &routes->graph, &job->scratch)
            : NULL;
    if (worsened == NULL) {
        for (int node = 0; node < routes->graph.node_count; node++) {
            job->routed[node].is_due = true;
        }
        return;
    }
    for (int at = known->aggregates.count - 1; at >= 0; at--) {
        const nd_aggregate *aggregate = &known->aggregates.items[at];
        routed_destination *part = &job->routed[aggregate->destination];
        part->aggregates = (nd_span){at, part->aggregates.count + 1};
        part->is_due =
            part->is_due || crosses(aggregate, worsened) || enters_at_down_node(routes, aggregate);
    }
    /* Any change may move any tunnel. */
    for (int at = 0; at < routes->network->tunnels.count; at++) {
        job->routed[routes->network->tunnels.items[at].to].is_due = true;
    }
    for (int at = 0; at < known->unrouted.count; at++) {
        job->routed[routes->matrix->flows.items[known->unrouted.items[at]].to].is_due = true;
    }
}

/* In the order of the destinations, whichever thread routed them. */
static bool gather(nd_packet_routes *routes, const routing_job *job) {
    for (int node = 0; node < routes->graph.node_count; node++) {
        const routed_destination *part = &job->routed[node];
        const nd_aggregate *found =
            part->is_due ? part->aggregator->aggregates.items : job->known->aggregates.items;
        if ((part->aggregates.count > 0 &&
             !ND_APPEND(&routes->aggregates, found + part->aggregates.first,
                        part->aggregates.count)) ||
            (part->unrouted.count > 0 &&
             !ND_APPEND(&routes->unrouted, part->aggregator->unrouted.items + part->unrouted.first,
                        part->unrouted.count))) {
            return false;
        }
    }
    return true;
}

static nd_status run_job(nd_packet_routes *routes, routing_job *job, int worker_count,
                         nd_error *error) {
    for (int worker = 0; worker < worker_count; worker++) {
        ND_TRY_MEMORY(nd_aggregator_create(&job->aggregators[worker], routes), error);
    }
    const nd_buckets *buckets = &job->aggregators[0].buckets;
    /* Among areas, a link that carries none of the traffic may still be what draws it. */
    const bool is_flat = job->aggregators[0].trees.areas == NULL;
    routes->bucket_scale = is_flat && buckets->count > 0 ? buckets->per_weight : 0;
    find_due(routes, job);
    nd_matrix_by_destination(routes->matrix, routes->graph.node_count, job->starts, job->flows);
    ND_TRY(nd_parallel_for(routes->graph.node_count, worker_count, route_destination, job, error));
    return ND_MEMORY_STATUS(gather(routes, job) && !job->scratch.failed, error);
}

static nd_status route_all(nd_packet_routes *routes, const nd_packet_routes *known, int threads,
                           nd_error *error) {
    const int node_count = routes->graph.node_count;
    const double shares = (double)node_count * routes->graph.arc_count / ARCS_PER_WORKER;
    const int worker_count = nd_worker_count(threads, (int)fmin(shares, node_count));
    routing_job job = {.known = known,
                       .flows = ND_NEW(&routes->pool, int, routes->matrix->flows.count)};
    job.starts = ND_NEW(&job.scratch, int, node_count + 1);
    job.aggregators = ND_NEW(&job.scratch, nd_aggregator, worker_count);
    job.routed = ND_NEW(&job.scratch, routed_destination, node_count);
    const nd_status status = job.scratch.failed || routes->pool.failed
                                 ? ND_OUT_OF_MEMORY(error)
                                 : run_job(routes, &job, worker_count, error);
    for (int worker = 0; job.aggregators != NULL && worker < worker_count; worker++) {
        nd_pool_adopt(&routes->pool, &job.aggregators[worker].kept);
        nd_aggregator_free(&job.aggregators[worker]);
    }
    nd_pool_free(&job.scratch);
    return status;
}

nd_status nd_packet_routes_find(const nd_state *state, int threads, nd_packet_routes *routes,
                                nd_error *error) {
    *routes = (nd_packet_routes){.network = state->network, .matrix = state->matrix};
    ND_TRY(nd_graph_build(state, ND_PACKETS, &routes->pool, &routes->graph, error));
    ND_TRY(nd_place_tunnels(state, &routes->graph, &routes->pool, error));
    ND_TRY(nd_packet_classes_find(routes, error));
    return routes->class_count == 0 ? ND_OK
                                    : route_all(routes, state->known_packets, threads, error);
}

void nd_packet_routes_free(nd_packet_routes *routes) {
    free(routes->aggregates.items);
    free(routes->unrouted.items);
    nd_pool_free(&routes->pool);
    *routes = (nd_packet_routes){0};
}

int nd_place_count(const nd_packet_routes *routes) {
    int count = routes->graph.node_count;
    for (int at = 0; at < routes->aggregates.count; at++) {
        const int end = routes->aggregates.items[at].end;
        count = end < count ? count : end + 1;
    }
    return count;
}

double nd_routed_packets_per_s(const nd_packet_routes *routes) {
    double total = 0;
    for (int at = 0; at < routes->aggregates.count; at++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[at];
        for (int member = 0; member < aggregate->flow_count; member++) {
            total += routes->matrix->flows.items[aggregate->flows[member]].amount *
                     aggregate->share / routes->classes[aggregate->packet_class].bits;
        }
    }
    return total;
}
