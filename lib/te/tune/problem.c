#include "te/tune/problem.h"

#include <stdlib.h>
#include <string.h>

#include "model/voice.h"
#include "route/paths/areas.h"
#include "te/tune/judge.h"

enum { MOST_SCENARIOS = 1000000 };

/* What the user has marked as not to be touched. */
typedef struct {
    bool *links, *nodes;
    nd_names others; /* flows and classes */
} frozen_set;

static nd_status check_links(const nd_network *network, nd_error *error) {
    ND_TRY(nd_refuse_voice(network, "tuning", error));
    if (network->tunnels.count > 0) {
        return ND_FAIL(error,
                       "tuning does not cover RSVP-TE tunnels (\"%s\"), which find their own "
                       "paths: leave them out to see what the IGP alone can do",
                       nd_name(&network->tunnel_ids, 0));
    }
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (isnan(link->capacity_bps)) {
            return ND_FAIL(error,
                           "link \"%s\" has no capacity to tune for: give it one (0 if it is not "
                           "built), or use --capacity or netdim size",
                           nd_link_id(network, index));
        }
        if (!isnan(link->buffer)) {
            return ND_FAIL(error, "tuning does not cover \"buffer\" (link \"%s\"): leave it out",
                           nd_link_id(network, index));
        }
    }
    return ND_OK;
}

static nd_status check_flows(nd_tune_problem *problem, nd_error *error) {
    const nd_network *network = problem->network;
    problem->has_delay_targets = !isnan(network->targets.mean_delay_s) ||
                                 !isnan(network->targets.failure_max_delay_s) ||
                                 !isnan(network->targets.most[ND_PERCENTILE_DELAY]);
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_profile *profile = nd_flow_profile(matrix, flow);
            nd_flow_name name;
            if (profile->traffic == ND_CALLS) {
                return ND_FAIL(error,
                               "tuning does not cover calls (flow \"%s\"): use netdim size "
                               "--routing optimal",
                               nd_flow_id(network, matrix, flow, &name));
            }
            problem->has_delay_targets |= !isnan(nd_flow_max_delay_s(network, profile)) ||
                                          !isnan(profile->most[ND_PERCENTILE_DELAY]);
        }
    }
    return ND_OK;
}

static const char *class_of(const nd_network *network, const nd_matrix *matrix, int flow) {
    return nd_network_text(network, nd_flow_profile(matrix, flow)->class_name);
}

static bool names_flows(const nd_network *network, const char *id) {
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const char *class_name = class_of(network, matrix, flow);
            nd_flow_name name;
            if (strcmp(nd_flow_id(network, matrix, flow, &name), id) == 0 ||
                (class_name != NULL && strcmp(class_name, id) == 0)) {
                return true;
            }
        }
    }
    return false;
}

/* An id that names several things freezes them all. */
static nd_status freeze(const nd_tune_problem *problem, const char *id, frozen_set *frozen,
                        nd_error *error) {
    const nd_network *network = problem->network;
    const int link = nd_names_find(&network->link_ids, id);
    const int node = nd_names_find(&network->node_ids, id);
    const bool is_place = link != ND_NONE || node != ND_NONE;
    if (link != ND_NONE) {
        frozen->links[link] = true;
    }
    if (node != ND_NONE) {
        frozen->nodes[node] = true;
    }
    if (!names_flows(network, id)) {
        return is_place
                   ? ND_OK
                   : ND_FAIL(error, "--freeze: there is no link, node, flow or class \"%s\"", id);
    }
    if (!is_place && problem->options.method == ND_TUNE_WEIGHTS) {
        return ND_FAIL(error,
                       "--freeze: metrics move every flow, so \"%s\" cannot be left alone: list "
                       "its paths in the network, or use tune --method waypoints",
                       id);
    }
    return ND_MEMORY_STATUS(nd_names_add(&frozen->others, id) != ND_NONE, error);
}

/* One-way links between two nodes pair off in their order. */
static void find_ways_back(const nd_network *network, int *backs) {
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        backs[arc] = nd_arc_exists(network, arc | 1) ? arc ^ 1 : ND_NONE;
    }
    for (int arc = 0; arc < nd_arc_count(network); arc += 2) {
        for (int other = arc + 2; backs[arc] == ND_NONE && other < nd_arc_count(network);
             other += 2) {
            if (backs[other] == ND_NONE &&
                nd_arc_tail(network, other) == nd_arc_head(network, arc) &&
                nd_arc_head(network, other) == nd_arc_tail(network, arc)) {
                backs[arc] = other;
                backs[other] = arc;
            }
        }
    }
}

static bool leaves_lan(const nd_network *network, int arc) {
    return network->nodes.items[nd_arc_tail(network, arc)].role == ND_LAN;
}

static void mark_arcs(nd_tune_problem *problem, const frozen_set *frozen) {
    const nd_network *network = problem->network;
    const int arcs = nd_arc_count(network);
    bool *may_change = ND_NEW(&problem->pool, bool, arcs);
    int *twins = ND_NEW(&problem->pool, int, arcs);
    if (problem->pool.failed) {
        return;
    }
    for (int arc = 0; arc < arcs; arc++) {
        const int link = nd_arc_link(arc);
        may_change[arc] = nd_arc_exists(network, arc) && !nd_link_is_out(network, link) &&
                          nd_link_is_built(&network->links.items[link], ND_PACKETS) &&
                          !leaves_lan(network, arc) && !frozen->links[link] &&
                          !frozen->nodes[nd_arc_tail(network, arc)];
        twins[arc] = ND_NONE;
    }
    if (problem->options.is_symmetric) {
        find_ways_back(network, twins);
    }
    for (int arc = 0; arc < arcs; arc++) {
        if (twins[arc] != ND_NONE && !leaves_lan(network, twins[arc])) {
            may_change[arc] &= may_change[twins[arc]];
        }
    }
    for (int arc = 0; arc < arcs; arc++) {
        if (twins[arc] != ND_NONE && !(may_change[arc] && may_change[twins[arc]])) {
            twins[arc] = ND_NONE;
        }
    }
    problem->may_change = may_change;
    problem->twins = twins;
}

/* A waypoint would lead traffic through a router that was set to carry none. */
static void mark_waypoints(nd_tune_problem *problem, const frozen_set *frozen) {
    const nd_network *network = problem->network;
    bool *may_be = ND_NEW(&problem->pool, bool, network->nodes.count);
    for (int index = 0; may_be != NULL && index < network->nodes.count; index++) {
        const nd_node *node = &network->nodes.items[index];
        may_be[index] = node->role == ND_ROUTER && !node->bars_transit && !node->is_down &&
                        !frozen->nodes[index];
    }
    problem->may_be_waypoint = may_be;
}

static bool may_be_steered(const nd_network *network, const nd_matrix *matrix, int flow,
                           const frozen_set *frozen, const char *id) {
    const char *class_name = class_of(network, matrix, flow);
    return nd_flow_profile(matrix, flow)->paths.count == 0 &&
           !nd_flow_is_out(network, &matrix->flows.items[flow]) &&
           !frozen->nodes[matrix->flows.items[flow].from] &&
           nd_names_find(&frozen->others, id) == ND_NONE &&
           (class_name == NULL || nd_names_find(&frozen->others, class_name) == ND_NONE);
}

/* Flows that give the same key share a policy. */
static int add_policy_key(nd_names *keys, const nd_matrix *matrix, int flow, const char *id) {
    enum { NUMBER_ROOM = 12 };
    char key[sizeof(nd_flow_name) + (size_t)NUMBER_ROOM * (ND_MOST_WAYPOINTS + 3)];
    const nd_span via = nd_flow_profile(matrix, flow)->via;
    int length = snprintf(key, sizeof key, "%d %d", matrix->flows.items[flow].from,
                          matrix->flows.items[flow].to);
    for (int at = via.first; at < via.first + via.count; at++) {
        length += snprintf(key + length, NUMBER_ROOM, " %d", matrix->waypoints.items[at]);
    }
    snprintf(key + length, sizeof key - (size_t)length, ":%s", id);
    return nd_names_add(keys, key);
}

static nd_status find_policies(nd_tune_problem *problem, const frozen_set *frozen,
                               nd_error *error) {
    const nd_network *network = problem->network;
    int **policy_of = ND_NEW(&problem->pool, int *, network->matrices.count);
    ND_ARRAY(nd_policy) found = {0};
    nd_names keys = {0};
    bool has_room = policy_of != NULL;
    for (int index = 0; has_room && index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        policy_of[index] = ND_NEW(&problem->pool, int, matrix->flows.count);
        has_room = !problem->pool.failed;
        for (int flow = 0; has_room && flow < matrix->flows.count; flow++) {
            nd_flow_name name;
            const char *id = nd_flow_id(network, matrix, flow, &name);
            int policy = ND_NONE;
            if (may_be_steered(network, matrix, flow, frozen, id)) {
                policy = add_policy_key(&keys, matrix, flow, id);
                has_room = policy != ND_NONE &&
                           (policy < found.count || ND_PUSH(&found, ((nd_policy){index, flow})));
            }
            policy_of[index][flow] = policy;
        }
    }
    nd_policy *policies = ND_NEW(&problem->pool, nd_policy, found.count);
    for (int at = 0; policies != NULL && at < found.count; at++) {
        policies[at] = found.items[at];
    }
    problem->policies = policies;
    problem->policy_count = found.count;
    problem->policy_of = (const int *const *)policy_of;
    free(found.items);
    nd_names_free(&keys);
    return ND_MEMORY_STATUS(has_room, error);
}

static nd_status find_freedoms(nd_tune_problem *problem, nd_error *error) {
    frozen_set frozen = {.links = ND_NEW(&problem->pool, bool, problem->network->links.count),
                         .nodes = ND_NEW(&problem->pool, bool, problem->network->nodes.count)};
    nd_status status = ND_MEMORY_STATUS(!problem->pool.failed, error);
    for (int at = 0; status == ND_OK && at < problem->options.frozen_count; at++) {
        status = freeze(problem, problem->options.frozen[at], &frozen, error);
    }
    if (status == ND_OK) {
        mark_arcs(problem, &frozen);
        mark_waypoints(problem, &frozen);
    }
    if (status == ND_OK && problem->options.method == ND_TUNE_WAYPOINTS) {
        status = find_policies(problem, &frozen, error);
    }
    nd_names_free(&frozen.others);
    return status;
}

nd_status nd_tune_problem_create(nd_tune_problem *problem, const nd_network *network,
                                 const nd_tune_options *options, nd_error *error) {
    *problem = (nd_tune_problem){.network = network, .options = *options};
    ND_TRY(check_flows(problem, error));
    ND_TRY(check_links(network, error));
    if (options->method == ND_TUNE_WAYPOINTS && nd_hierarchy_of(network) != ND_FLAT) {
        return ND_FAIL(error, "waypoints are not tuned over several areas or levels: read one at a "
                              "time, with --area or --level, or use --method weights");
    }
    ND_TRY(nd_scenarios_to_survive(&problem->scenarios, network, &problem->pool, error));
    if (problem->scenarios.count > MOST_SCENARIOS) {
        return ND_FAIL(error,
                       "%s scenarios are too many to tune for: give fewer matrices, lower --depth, "
                       "or name the failures that matter with --fail",
                       nd_show(ND_COUNT, problem->scenarios.count).text);
    }
    problem->scenario_count = (int)problem->scenarios.count;
    ND_TRY(find_freedoms(problem, error));
    problem->prices = ND_NEW(&problem->pool, double, nd_arc_count(network));
    ND_TRY_MEMORY(!problem->pool.failed, error);
    return nd_tune_judge_given(problem, error);
}

void nd_tune_problem_free(nd_tune_problem *problem) {
    nd_scenarios_free(&problem->scenarios);
    nd_pool_free(&problem->pool);
    *problem = (nd_tune_problem){0};
}
