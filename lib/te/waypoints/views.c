#include "te/waypoints/views.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/parallel.h"
#include "eval/packets/loads.h"
#include "model/geometry.h"
#include "te/waypoints/tracer.h"

enum {
    FAN_ROOM = 384 << 20,
    USER_ROOM = 1 << 21, /* in a view */
    FEWEST_USERS = 64    /* that a queue has room for */
};

/* Views that are being filled, from `first` on. */
typedef struct {
    nd_views *views;
    int first;
    int kept_roots;
    nd_pool *pools; /* by task */
    const nd_watch *watch;
} filling;

nd_steering nd_given_steering(const nd_tune_problem *problem, int policy) {
    const nd_policy *first = &problem->policies[policy];
    const nd_matrix *matrix = &problem->network->matrices.items[first->matrix];
    const nd_span via = nd_flow_profile(matrix, first->flow)->via;
    nd_steering steering = {.policy = policy, .count = via.count};
    for (int at = 0; at < via.count; at++) {
        steering.nodes[at] = matrix->waypoints.items[via.first + at];
    }
    return steering;
}

bool nd_steerings_match(const nd_steering *one, const nd_steering *other) {
    return one->count == other->count &&
           memcmp(one->nodes, other->nodes, (size_t)one->count * sizeof *one->nodes) == 0;
}

static void find_flows(nd_views *views, int matrix) {
    const nd_tune_problem *problem = views->problem;
    int *flows = views->flows[matrix] = ND_NEW(&views->pool, int, problem->policy_count);
    for (int policy = 0; flows != NULL && policy < problem->policy_count; policy++) {
        flows[policy] = ND_NONE;
    }
    const int count = problem->network->matrices.items[matrix].flows.count;
    for (int flow = 0; flows != NULL && flow < count; flow++) {
        if (problem->policy_of[matrix][flow] != ND_NONE) {
            flows[problem->policy_of[matrix][flow]] = flow;
        }
    }
}

static void sort_by_end(const nd_views *views) {
    int *starts = views->end_starts + 1;
    const nd_tune_problem *problem = views->problem;
    for (int policy = 0; policy < problem->policy_count; policy++) {
        starts[nd_policy_flow(problem, policy)->to + 1]++;
    }
    for (int node = 0; node < views->node_count; node++) {
        starts[node + 1] += starts[node];
    }
    for (int policy = 0; policy < problem->policy_count; policy++) {
        views->by_end[starts[nd_policy_flow(problem, policy)->to]++] = policy;
    }
}

nd_status nd_views_create(nd_views *views, const nd_tune_problem *problem, nd_error *error) {
    const nd_network *network = problem->network;
    *views = (nd_views){.problem = problem,
                        .node_count = network->nodes.count,
                        .stride = (nd_arc_count(network) / ND_SLOT_BLOCK + 1) * ND_SLOT_BLOCK,
                        .fan_room = FAN_ROOM};
    views->flows = ND_NEW(&views->pool, int *, network->matrices.count);
    views->by_end = ND_NEW(&views->pool, int, problem->policy_count);
    views->delay_cuts = ND_NEW(&views->pool, float, problem->policy_count);
    views->end_starts = ND_NEW(&views->pool, int, views->node_count + 2);
    for (int matrix = 0; !views->pool.failed && matrix < network->matrices.count; matrix++) {
        find_flows(views, matrix);
    }
    ND_TRY_MEMORY(!views->pool.failed, error);
    sort_by_end(views);
    return ND_OK;
}

void nd_views_free(nd_views *views) {
    free(views->views.items);
    nd_pool_free(&views->pool);
}

int nd_view_of(const nd_views *views, int scenario) {
    for (int view = 0; view < views->views.count; view++) {
        if (views->views.items[view].scenario == scenario) {
            return view;
        }
    }
    return ND_NONE;
}

nd_status nd_find_queue_loads(const nd_state *state, double *bps, nd_error *error) {
    nd_packet_routes routes;
    nd_loads loads;
    nd_status status = nd_packet_routes_find(state, 1, &routes, error);
    status = status == ND_OK ? nd_loads_find(&loads, &routes, &routes.pool, error) : status;
    for (int arc = 0; status == ND_OK && arc < nd_arc_count(state->network); arc++) {
        bps[arc] =
            nd_queue_of(state->network, arc) == arc ? nd_queue_bps(&loads, state->network, arc) : 0;
    }
    nd_packet_routes_free(&routes);
    return status;
}

/* A network that meets its targets must go on meeting those of single links. */
static void describe_queues(const nd_views *views, nd_view *view) {
    const nd_network *network = view->state.network;
    for (int arc = 0; arc < views->stride; arc++) {
        view->ceiling_bps[arc] = INFINITY;
        if (arc < view->graph.arc_count && view->graph.usable[arc] &&
            nd_queue_of(network, arc) == arc) {
            const nd_link *link = &network->links.items[nd_arc_link(arc)];
            const double most = nd_link_max_utilization(network, link);
            view->capacity_bps[arc] = link->capacity_bps;
            view->propagation_s[arc] = (float)nd_link_propagation_s(network, link);
            if (views->problem->given.ok && !isnan(most)) {
                view->ceiling_bps[arc] = fmax(most * link->capacity_bps, view->given_bps[arc]);
            }
        }
    }
}

static nd_status fill_routes(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    const filling *job = context;
    const nd_views *views = job->views;
    nd_view *view = &views->views.items[job->first + task];
    nd_pool *pool = &job->pools[task];
    const nd_scenario scenario = nd_scenario_at(&views->problem->scenarios, view->scenario);
    view->matrix = scenario.matrix;
    view->state = nd_scenario_state(&views->problem->scenarios, &scenario, pool);
    view->fans = ND_NEW(pool, nd_fan, 2 * views->node_count);
    view->given_bps = ND_NEW(pool, double, views->stride);
    view->capacity_bps = ND_NEW(pool, double, views->stride);
    view->ceiling_bps = ND_NEW(pool, double, views->stride);
    view->propagation_s = ND_NEW(pool, float, views->stride);
    view->users = ND_NEW(pool, nd_users, views->stride);
    ND_TRY_MEMORY(!pool->failed, error);
    ND_TRY(nd_graph_build(&view->state, ND_PACKETS, pool, &view->graph, error));
    ND_TRY(nd_find_queue_loads(&view->state, view->given_bps, error));
    describe_queues(views, view);
    nd_fan_maker maker;
    nd_fan_maker_create(&maker, &view->graph, pool);
    for (int fan = 0; fan < 2 * job->kept_roots && !pool->failed && !nd_watch_expired(job->watch);
         fan++) {
        view->fans[fan] = nd_fan_keep(nd_fan_make(&maker, fan / 2, (nd_fan_way)(fan % 2)),
                                      views->node_count, pool);
    }
    return ND_MEMORY_STATUS(!pool->failed, error);
}

static int compare_users(const void *one, const void *other) {
    const nd_user *left = one;
    const nd_user *right = other;
    return left->bps != right->bps ? (left->bps < right->bps) - (left->bps > right->bps)
                                   : left->policy - right->policy;
}

/* Gives the size that a user must pass from now on. */
static float keep_largest(nd_users *users, int most) {
    if (users->count > 1) {
        qsort(users->items, (size_t)users->count, sizeof *users->items, compare_users);
    }
    users->count = users->count < most ? users->count : most;
    return users->count == most ? users->items[most - 1].bps : 0;
}

/* A busy queue gets more of the room, as more will have to leave it. */
static int room_for_users(const nd_views *views, const nd_view *view, int queue) {
    const bool is_busy = view->given_bps[queue] > views->problem->bound * view->capacity_bps[queue];
    return FEWEST_USERS + (is_busy ? USER_ROOM : USER_ROOM / 8) / views->stride;
}

static bool list_users(const filling *job, int number, nd_users *lists, nd_pool *scratch) {
    const nd_views *views = job->views;
    nd_tracer tracer;
    nd_tracer_create(&tracer, views, scratch);
    nd_footprint footprint = {ND_NEW(scratch, nd_slot_load, views->stride), 0};
    float *least_bps = ND_NEW(scratch, float, views->stride);
    bool has_room = !scratch->failed;
    for (int rank = 0; has_room && rank < views->problem->policy_count &&
                       (rank % FEWEST_USERS != 0 || !nd_watch_expired(job->watch));
         rank++) {
        const nd_steering given = nd_given_steering(views->problem, views->by_end[rank]);
        footprint.count = 0;
        nd_trace_view(&tracer, number, &given, NULL, &footprint);
        for (int at = 0; has_room && at < footprint.count; at++) {
            const int queue = footprint.items[at].slot - number * views->stride;
            const nd_user user = {given.policy, (float)footprint.items[at].bps};
            if (user.bps > least_bps[queue]) {
                const int most = room_for_users(views, &views->views.items[number], queue);
                has_room = ND_PUSH(&lists[queue], user);
                if (lists[queue].count == 2 * most) {
                    least_bps[queue] = keep_largest(&lists[queue], most);
                }
            }
        }
    }
    return has_room;
}

static nd_status fill_users(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    const filling *job = context;
    nd_view *view = &job->views->views.items[job->first + task];
    nd_pool scratch = {0};
    bool has_room = list_users(job, job->first + task, view->users, &scratch);
    nd_pool_free(&scratch);
    for (int queue = 0; queue < job->views->stride; queue++) {
        nd_users *users = &view->users[queue];
        keep_largest(users, room_for_users(job->views, view, queue));
        nd_user *listed = users->items;
        users->items = ND_NEW(&job->pools[task], nd_user, users->count);
        has_room &= !job->pools[task].failed;
        if (has_room && users->count > 0) {
            memcpy(users->items, listed, (size_t)users->count * sizeof *listed);
        }
        free(listed);
    }
    return ND_MEMORY_STATUS(has_room, error);
}

/* Takes the room for the fans of so many roots in each new view. */
static int take_fan_room(nd_views *views, int count) {
    const size_t hops = (size_t)views->node_count + (size_t)views->stride / 8; /* a guess at ties */
    const size_t each =
        2 * (size_t)count * (hops * sizeof(nd_fan_hop) + (size_t)views->node_count * sizeof(int));
    const size_t fitting = views->fan_room / each;
    const size_t roots = fitting < (size_t)views->node_count ? fitting : (size_t)views->node_count;
    views->fan_room -= roots * each;
    return (int)roots;
}

nd_status nd_views_add(nd_views *views, const int *scenarios, int count, const nd_watch *watch,
                       nd_error *error) {
    filling job = {views, views->views.count, take_fan_room(views, count),
                   ND_NEW(&views->pool, nd_pool, count), watch};
    ND_TRY_MEMORY(!views->pool.failed, error);
    for (int at = 0; at < count; at++) {
        ND_TRY_MEMORY(ND_PUSH(&views->views, ((nd_view){.scenario = scenarios[at]})), error);
    }
    const int workers = nd_worker_count(views->problem->options.threads, count);
    nd_status status = nd_parallel_for(count, workers, fill_routes, &job, error);
    status = status == ND_OK ? nd_parallel_for(count, workers, fill_users, &job, error) : status;
    for (int at = 0; at < count; at++) {
        nd_pool_adopt(&views->pool, &job.pools[at]);
    }
    return status;
}
