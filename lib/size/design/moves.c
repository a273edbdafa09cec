#include "size/design/moves.h"

#include <string.h>

enum { MOST_LIFTED = 400, MOST_REROUTED = 7, MOST_BYSTANDERS = 4 };

/* How often each part of a change is used. The search is not sensitive to these. */
#define AIM_SHARE 0.22
#define DEEP_CUT_SHARE 0.12
#define OPEN_WIDE_SHARE 0.2
#define SWAP_SHARE 0.5
#define DOUBLE_CUT_SHARE 0.45
#define MAKE_ROOM_SHARE 0.4
#define LARGE_FIRST_SHARE 0.6

bool nd_mover_create(nd_mover *mover, const nd_design_costs *costs, uint64_t seed) {
    *mover = (nd_mover){0};
    nd_design_state_create(&mover->state, costs, seed);
    mover->focus = ND_NEW(&mover->state.pool, int, costs->design->link_count);
    mover->in_focus = ND_NEW(&mover->state.pool, bool, costs->design->link_count);
    return !mover->state.pool.failed;
}

static bool chance(nd_mover *mover, double probability) {
    return nd_random_unit(&mover->state.random) < probability;
}

static int any_below(nd_mover *mover, int count) {
    return nd_random_below(&mover->state.random, count);
}

/* A link at either end of this one, perhaps itself. */
static int link_beside(nd_mover *mover, int link) {
    const nd_graph *graph = &mover->state.design->graph;
    const int node = graph->tails[2 * link + any_below(mover, 2)];
    const nd_adjacency *side = chance(mover, 0.5) ? &graph->out : &graph->in;
    const int count = side->starts[node + 1] - side->starts[node];
    return count == 0 ? link
                      : nd_arc_link(side->edges[side->starts[node] + any_below(mover, count)].arc);
}

static int loaded_link(nd_mover *mover, int near) {
    int link = 0;
    for (int attempt = 0; attempt < 16; attempt++) {
        link = near == ND_NONE ? mover->focus[any_below(mover, mover->focus_count)]
                               : link_beside(mover, near);
        if (mover->state.links[link].breakpoint > 0 && link != near) {
            break;
        }
    }
    return link;
}

static void lift_users(nd_mover *mover, int link, int count, double down_to) {
    nd_design_state *state = &mover->state;
    for (; count > 0 && nd_link_load(&state->links[link]) > down_to; count--) {
        const int demand = nd_design_pick_user(state, link);
        if (demand == ND_NONE || state->failed) {
            break;
        }
        nd_design_lift(state, demand);
    }
}

static void shrink(nd_mover *mover, int link) {
    nd_design_state *state = &mover->state;
    const nd_cost_curve *curve = &state->costs->curves[link];
    const int breakpoint = state->links[link].breakpoint;
    if (breakpoint == 0) {
        return;
    }
    const int lower = chance(mover, mover->shut_share) ? 0
                      : chance(mover, DEEP_CUT_SHARE)  ? any_below(mover, breakpoint)
                                                       : breakpoint - 1;
    state->terms[link].cap = curve->breakpoints[lower].load;
    mover->marked[mover->marked_count++] = link;
    lift_users(mover, link, MOST_LIFTED, curve->breakpoints[lower].load);
}

static void widen(nd_mover *mover, int link) {
    nd_design_state *state = &mover->state;
    const nd_cost_curve *curve = &state->costs->curves[link];
    const int above = curve->breakpoint_count - 1 - state->links[link].breakpoint;
    if (above > 0) {
        const int step = chance(mover, OPEN_WIDE_SHARE) ? above : 1;
        state->terms[link].prepaid = curve->breakpoints[state->links[link].breakpoint + step].load;
        mover->marked[mover->marked_count++] = link;
    }
}

/* Often one that is over a breakpoint, since that is where a change can save most. */
static int starting_link(nd_mover *mover) {
    const nd_link_state *links = mover->state.links;
    int link = loaded_link(mover, ND_NONE);
    for (int tries = chance(mover, AIM_SHARE) ? 20 : 0;
         tries > 0 && !nd_link_is_stretched(&links[link]); tries--) {
        link = mover->focus[any_below(mover, mover->focus_count)];
    }
    return link;
}

static void lift_some(nd_mover *mover) {
    const int first = starting_link(mover);
    const double choice = nd_random_unit(&mover->state.random);
    if (choice >= mover->resize_share) {
        lift_users(mover, first, 1 + any_below(mover, MOST_REROUTED), -1);
        lift_users(mover, loaded_link(mover, first), any_below(mover, MOST_REROUTED), -1);
        return;
    }
    int second = first;
    if (chance(mover, SWAP_SHARE)) {
        second = link_beside(mover, first);
        second = chance(mover, 0.3) ? link_beside(mover, second) : second;
        if (second != first) {
            widen(mover, second);
        }
    }
    shrink(mover, first);
    if (second != first && chance(mover, DOUBLE_CUT_SHARE)) {
        const int third = loaded_link(mover, second);
        if (third != first && third != second) {
            shrink(mover, third);
        }
    }
    if (chance(mover, MAKE_ROOM_SHARE)) {
        lift_users(mover, loaded_link(mover, second), 1 + any_below(mover, MOST_BYSTANDERS), -1);
    }
}

/* Shuffled, and often with the large demands mostly first. */
static void order_lifted(nd_mover *mover) {
    const nd_demand *demands = mover->state.design->demands;
    int *lifted = mover->state.lifted.items;
    const int count = mover->state.lifted.count;
    for (int at = 1; at < count; at++) {
        const int other = any_below(mover, at + 1);
        const int demand = lifted[at];
        lifted[at] = lifted[other];
        lifted[other] = demand;
    }
    for (int at = 1, sorts = chance(mover, LARGE_FIRST_SHARE); sorts && at < count; at++) {
        const int demand = lifted[at];
        int place = at;
        for (; place > 0 && at - place < 64 &&
               demands[lifted[place - 1]].amount < demands[demand].amount;
             place--) {
            lifted[place] = lifted[place - 1];
        }
        lifted[place] = demand;
    }
}

/* Laying a demand only adds cost, so the change is given up as soon as it has risen too far. */
static bool lay_lifted(nd_mover *mover, double allowed_rise) {
    nd_design_state *state = &mover->state;
    order_lifted(mover);
    for (int at = 0; at < state->lifted.count; at++) {
        if (!nd_design_route(state, state->lifted.items[at]) || state->failed ||
            nd_design_rise(state) > allowed_rise) {
            return false;
        }
    }
    return true;
}

bool nd_mover_try(nd_mover *mover, double temperature) {
    nd_design_state *state = &mover->state;
    mover->marked_count = 0;
    lift_some(mover);
    const bool is_kept = lay_lifted(mover, -temperature * log(1 - nd_random_unit(&state->random)));
    for (int at = 0; at < mover->marked_count; at++) {
        state->terms[mover->marked[at]].cap = INFINITY;
        state->terms[mover->marked[at]].prepaid = 0;
    }
    (is_kept ? nd_design_keep : nd_design_undo)(state);
    state->work += 16;
    return is_kept;
}

static void focus_on(nd_mover *mover, int link) {
    if (!mover->in_focus[link]) {
        mover->in_focus[link] = true;
        mover->focus[mover->focus_count++] = link;
    }
}

void nd_mover_focus(nd_mover *mover, int wanted) {
    const nd_design *design = mover->state.design;
    memset(mover->in_focus, 0, (size_t)design->link_count);
    mover->focus_count = 0;
    for (int link = 0; wanted >= design->link_count && link < design->link_count; link++) {
        focus_on(mover, link);
    }
    focus_on(mover, any_below(mover, design->link_count));
    for (int attempt = 0; attempt < 20 * wanted && mover->focus_count < wanted; attempt++) {
        focus_on(mover, link_beside(mover, mover->focus[any_below(mover, mover->focus_count)]));
    }
}

bool nd_mover_start(nd_mover *mover, const nd_watch *watch) {
    nd_design_state *state = &mover->state;
    bool is_routed = true;
    for (int demand = 0; demand < state->design->demand_count; demand++) {
        nd_design_lift(state, demand);
    }
    order_lifted(mover);
    for (int at = 0; is_routed && at < state->lifted.count; at++) {
        is_routed = nd_design_route(state, state->lifted.items[at]) && !state->failed &&
                    (at % 4096 != 4095 || !nd_watch_expired(watch));
    }
    nd_design_keep(state);
    return is_routed;
}
