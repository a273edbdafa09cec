#include "size/design/state.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_USER_LIMIT = 16, PICK_TRIES = 12 };

/* In ramps: what cannot be bought at all must cost far more than what can. */
#define OVERLOAD_FACTOR 50.0

#define STRESS_STEP 0.07
#define STRESS_KEPT 0.996
#define MOST_STRESS 100.0

bool nd_design_state_create(nd_design_state *state, const nd_design_costs *costs, uint64_t seed) {
    const nd_design *design = costs->design;
    const int nodes = design->graph.node_count;
    *state = (nd_design_state){.costs = costs, .design = design, .random = {seed}};
    nd_pool *pool = &state->pool;
    state->links = ND_NEW(pool, nd_link_state, design->link_count);
    state->terms = ND_NEW(pool, nd_link_terms, design->link_count);
    state->users = ND_NEW(pool, nd_link_users, design->link_count);
    state->journal = ND_NEW(pool, nd_journal_entry, design->link_count);
    state->paths = ND_NEW(pool, nd_demand_paths, design->demand_count);
    state->is_lifted = ND_NEW(pool, bool, design->demand_count);
    state->distances = ND_NEW(pool, double, nodes);
    state->last_arcs = ND_NEW(pool, int, nodes);
    state->path = ND_NEW(pool, int, nodes);
    state->heap_entries = ND_NEW(pool, nd_heap_entry, design->graph.arc_count + 2);
    return !pool->failed;
}

void nd_design_state_free(nd_design_state *state) {
    for (int link = 0; state->users != NULL && link < state->design->link_count; link++) {
        free(state->users[link].entries.items);
    }
    for (int demand = 0; state->paths != NULL && demand < state->design->demand_count; demand++) {
        free(state->paths[demand].amounts.items);
        free(state->paths[demand].hops.items);
    }
    free(state->lifted.items);
    nd_routing_free(&state->laid);
    nd_pool_free(&state->pool);
}

static void price_link(const nd_design_state *state, int index) {
    const nd_cost_curve *curve = &state->costs->curves[index];
    nd_link_state *link = &state->links[index];
    const double load = nd_link_load(link);
    assert(load >= 0); /* exactly, as every amount is a multiple of the quantum */
    link->breakpoint = nd_breakpoint_for(curve, load, link->breakpoint);
    link->smooth_cost = nd_smooth_cost(curve, &state->terms[index], link->breakpoint, load);
    link->excess = 0;
    if (link->breakpoint < curve->breakpoint_count) {
        link->true_cost = curve->breakpoints[link->breakpoint].cost;
        link->free_load =
            nd_link_is_stretched(link) ? load : curve->breakpoints[link->breakpoint].load;
        return;
    }
    const nd_breakpoint top = curve->breakpoints[link->breakpoint - 1];
    link->excess = isinf(curve->slope) ? load - top.load : 0;
    link->true_cost = top.cost + (isinf(curve->slope) ? 0 : curve->slope * (load - top.load));
    link->free_load = load;
}

static double true_cost_of(const nd_design_state *state, int index, const nd_link_state *link) {
    return link->true_cost +
           state->design->links[index].routing_cost * (link->loads[0] + link->loads[1]);
}

void nd_design_smooth(nd_design_state *state, nd_smoothing smoothing) {
    state->true_cost = 0;
    state->overloaded_count = 0;
    state->estimate_scale = smoothing.linear_price;
    for (int link = 0; link < state->design->link_count; link++) {
        const nd_cost_curve *curve = &state->costs->curves[link];
        const nd_design_link *priced = &state->design->links[link];
        const double before = state->terms[link].stress;
        const double stress = nd_link_is_stretched(&state->links[link])
                                  ? fmin(before + STRESS_STEP, MOST_STRESS)
                                  : before * STRESS_KEPT;
        const double ramp = (smoothing.in_focus[link] ? smoothing.ramp : smoothing.other_ramp) *
                            curve->ramp_price * (1 + stress);
        state->terms[link] = (nd_link_terms){
            .ramp = ramp,
            .linear_price = smoothing.linear_price * curve->unit_price + priced->routing_cost,
            .overload_price = isinf(curve->slope) ? OVERLOAD_FACTOR * ramp : curve->slope,
            .cap = INFINITY,
            .stress = stress,
            .side_mask = priced->is_shared ? 0 : 1};
        price_link(state, link);
        state->true_cost += true_cost_of(state, link, &state->links[link]);
        state->overloaded_count += state->links[link].excess > 0;
    }
    state->work += state->design->link_count;
}

static void add_load(nd_design_state *state, const int *arcs, int hop_count, double amount) {
    for (int hop = 0; hop < hop_count; hop++) {
        const int link = nd_arc_link(arcs[hop]);
        nd_link_terms *terms = &state->terms[link];
        if (!terms->is_journaled) {
            terms->is_journaled = true;
            state->journal[state->journal_count++] = (nd_journal_entry){link, state->links[link]};
        }
        state->links[link].loads[arcs[hop] & terms->side_mask] += amount;
        price_link(state, link);
    }
    state->work += 2 * hop_count;
}

void nd_design_lift(nd_design_state *state, int demand) {
    if (state->is_lifted[demand] || (state->failed |= !ND_PUSH(&state->lifted, demand))) {
        return;
    }
    state->is_lifted[demand] = true;
    const nd_demand_paths *paths = &state->paths[demand];
    const int *hops = paths->hops.items;
    for (int path = 0; path < paths->amounts.count; path++, hops += 1 + *hops) {
        add_load(state, hops + 1, *hops, -paths->amounts.items[path]);
    }
}

int nd_design_pick_user(nd_design_state *state, int link) {
    nd_link_users *users = &state->users[link];
    for (int at = ND_NONE, seen = 0; seen < users->entries.count;) {
        /* At random for a while, and then in turn, to find the last few. */
        at = seen < PICK_TRIES && at == ND_NONE
                 ? nd_random_below(&state->random, users->entries.count)
                 : at % users->entries.count;
        const nd_link_user user = users->entries.items[at];
        if (user.version != state->paths[user.demand].version) {
            users->entries.items[at] = users->entries.items[--users->entries.count];
            at = seen == 0 ? ND_NONE : at;
        } else if (!state->is_lifted[user.demand]) {
            return user.demand;
        } else {
            seen++;
            at++;
        }
    }
    return ND_NONE;
}

void nd_design_lay(nd_design_state *state, int demand, double amount, const int *arcs,
                   int hop_count) {
    nd_routing *laid = &state->laid;
    add_load(state, arcs, hop_count, amount);
    for (int at = laid->path_flows.count - 1;
         at >= 0 && laid->path_flows.items[at].demand == demand; at--) {
        nd_path_flow *path_flow = &laid->path_flows.items[at];
        if (path_flow->arcs.count == hop_count &&
            memcmp(laid->arcs.items + path_flow->arcs.first, arcs,
                   (size_t)hop_count * sizeof *arcs) == 0) {
            path_flow->amount += amount;
            return;
        }
    }
    state->failed |= !nd_routing_add(laid, demand, amount, arcs, hop_count);
}

double nd_design_rise(const nd_design_state *state) {
    double rise = 0;
    for (const nd_journal_entry *entry = state->journal;
         entry < state->journal + state->journal_count; entry++) {
        const nd_link_state *now = &state->links[entry->link];
        const double more =
            now->loads[0] + now->loads[1] - entry->before.loads[0] - entry->before.loads[1];
        rise += now->smooth_cost - entry->before.smooth_cost +
                state->terms[entry->link].linear_price * more;
    }
    return rise;
}

static void end_change(nd_design_state *state) {
    for (int at = 0; at < state->journal_count; at++) {
        state->terms[state->journal[at].link].is_journaled = false;
    }
    for (int at = 0; at < state->lifted.count; at++) {
        state->is_lifted[state->lifted.items[at]] = false;
    }
    state->journal_count = state->lifted.count = 0;
    state->laid.path_flows.count = state->laid.arcs.count = 0;
}

static void enrol(nd_design_state *state, int link, int demand) {
    nd_link_users *users = &state->users[link];
    if (users->entries.count >= users->limit) {
        int kept = 0;
        for (int at = 0; at < users->entries.count; at++) {
            const nd_link_user user = users->entries.items[at];
            users->entries.items[kept] = user;
            kept += user.version == state->paths[user.demand].version;
        }
        users->entries.count = kept;
        users->limit = 2 * kept + LEAST_USER_LIMIT;
    }
    const nd_link_user user = {demand, state->paths[demand].version};
    state->failed |= !ND_PUSH(&users->entries, user);
}

void nd_design_keep(nd_design_state *state) {
    for (int at = 0; at < state->lifted.count; at++) {
        nd_demand_paths *paths = &state->paths[state->lifted.items[at]];
        paths->amounts.count = paths->hops.count = 0;
        paths->version = (paths->version + 1) % (INT32_MAX - 1);
    }
    for (int at = 0; at < state->laid.path_flows.count && !state->failed; at++) {
        const nd_path_flow *path_flow = &state->laid.path_flows.items[at];
        const int *arcs = state->laid.arcs.items + path_flow->arcs.first;
        nd_demand_paths *paths = &state->paths[path_flow->demand];
        state->failed = !ND_RESERVE(&paths->amounts, 1) ||
                        !ND_RESERVE(&paths->hops, path_flow->arcs.count + 1) ||
                        !ND_PUSH(&paths->amounts, path_flow->amount) ||
                        !ND_PUSH(&paths->hops, path_flow->arcs.count) ||
                        !ND_APPEND(&paths->hops, arcs, path_flow->arcs.count);
        for (int hop = 0; hop < path_flow->arcs.count; hop++) {
            enrol(state, nd_arc_link(arcs[hop]), path_flow->demand);
        }
    }
    for (int at = 0; at < state->journal_count; at++) {
        const nd_journal_entry *entry = &state->journal[at];
        const nd_link_state *now = &state->links[entry->link];
        state->true_cost += true_cost_of(state, entry->link, now) -
                            true_cost_of(state, entry->link, &entry->before);
        state->overloaded_count += (now->excess > 0) - (entry->before.excess > 0);
    }
    end_change(state);
}

void nd_design_undo(nd_design_state *state) {
    for (int at = 0; at < state->journal_count; at++) {
        state->links[state->journal[at].link] = state->journal[at].before;
    }
    end_change(state);
}

void nd_design_save(nd_design_state *state, nd_routing *routing) {
    routing->path_flows.count = routing->arcs.count = 0;
    routing->cost = state->overloaded_count > 0 ? INFINITY : state->true_cost;
    for (int demand = 0; demand < state->design->demand_count; demand++) {
        const nd_demand_paths *paths = &state->paths[demand];
        const int *hops = paths->hops.items;
        for (int path = 0; path < paths->amounts.count; path++, hops += 1 + *hops) {
            state->failed |=
                !nd_routing_add(routing, demand, paths->amounts.items[path], hops + 1, *hops);
        }
    }
    state->work += routing->arcs.count;
}

void nd_design_load(nd_design_state *state, const nd_routing *routing) {
    for (int at = 0; at < routing->path_flows.count; at++) {
        const nd_path_flow *path_flow = &routing->path_flows.items[at];
        nd_design_lift(state, path_flow->demand);
        nd_design_lay(state, path_flow->demand, nd_design_quantize(state->costs, path_flow->amount),
                      routing->arcs.items + path_flow->arcs.first, path_flow->arcs.count);
    }
    nd_design_keep(state);
}
