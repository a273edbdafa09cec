#include "te/waypoints/layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/vector.h"

#define ROUNDING 1e-11 /* of a load that has been added to and taken from */

void nd_layout_create(nd_layout *layout, const nd_views *views) {
    const int slots = nd_slot_count(views);
    *layout = (nd_layout){.views = views};
    nd_pool *pool = &layout->pool;
    nd_tracer_create(&layout->tracer, views, pool);
    layout->places = ND_NEW(pool, int, views->problem->policy_count);
    layout->bps = ND_NEW(pool, double, slots);
    layout->limit_bps = ND_NEW(pool, double, slots);
    layout->weights = ND_NEW(pool, double, slots);
    layout->per_capacity = ND_NEW(pool, double, slots);
    layout->guests = ND_NEW(pool, nd_ints, slots);
    layout->lifted.items = ND_NEW(pool, nd_slot_load, slots);
    layout->tried.items = ND_NEW(pool, nd_slot_load, slots);
    layout->slot_count = pool->failed ? 0 : slots;
    for (int slot = 0; slot < layout->slot_count; slot++) {
        const nd_view *view = &views->views.items[slot / views->stride];
        const double capacity_bps = view->capacity_bps[slot % views->stride];
        layout->bps[slot] = view->given_bps[slot % views->stride];
        layout->per_capacity[slot] = capacity_bps > 0 ? 1 / capacity_bps : 0;
        layout->weights[slot] = 1;
    }
}

void nd_layout_free(nd_layout *layout) {
    for (int slot = 0; slot < layout->slot_count; slot++) {
        free(layout->guests[slot].items);
    }
    free(layout->changes.items);
    nd_pool_free(&layout->pool);
    *layout = (nd_layout){0};
}

void nd_layout_set(nd_layout *layout, const nd_steerings *changes) {
    const nd_views *views = layout->views;
    while (layout->changes.count > 0) {
        layout->places[layout->changes.items[--layout->changes.count].policy] = 0;
    }
    for (int slot = 0; slot < layout->slot_count; slot++) {
        layout->bps[slot] =
            views->views.items[slot / views->stride].given_bps[slot % views->stride];
        layout->guests[slot].count = 0;
    }
    for (int at = 0; at < changes->count; at++) {
        nd_layout_steer(layout, &changes->items[at]);
    }
}

void nd_layout_aim(nd_layout *layout, double peak) {
    const nd_views *views = layout->views;
    double *limit_bps = layout->limit_bps;
    for (int number = 0; number < views->views.count; number++) {
        const nd_view *view = &views->views.items[number];
        for (int queue = 0; queue < views->stride; queue++) {
            *limit_bps++ = fmin(peak * view->capacity_bps[queue], view->ceiling_bps[queue]);
        }
    }
}

nd_steering nd_layout_steering(const nd_layout *layout, int policy) {
    return layout->places[policy] > 0 ? layout->changes.items[layout->places[policy] - 1]
                                      : nd_given_steering(layout->views->problem, policy);
}

static void add(const nd_layout *layout, const nd_footprint *footprint, double sign) {
    for (int at = 0; at < footprint->count; at++) {
        layout->bps[footprint->items[at].slot] += sign * footprint->items[at].bps;
    }
}

void nd_layout_lift(nd_layout *layout, int policy) {
    const nd_steering steering = nd_layout_steering(layout, policy);
    nd_trace(&layout->tracer, &steering, &layout->lifted);
    add(layout, &layout->lifted, -1);
}

void nd_layout_put_back(nd_layout *layout) {
    add(layout, &layout->lifted, 1);
}

/* Of the policy that is lifted. */
static void forget_change(nd_layout *layout, int policy) {
    for (int at = 0; at < layout->lifted.count; at++) {
        nd_ints *guests = &layout->guests[layout->lifted.items[at].slot];
        for (int guest = guests->count - 1; guest >= 0; guest--) {
            if (guests->items[guest] == policy) {
                guests->items[guest] = guests->items[--guests->count];
                break;
            }
        }
    }
    const nd_steering *last = &layout->changes.items[--layout->changes.count];
    layout->changes.items[layout->places[policy] - 1] = *last;
    layout->places[last->policy] = layout->places[policy];
    layout->places[policy] = 0;
}

void nd_layout_steer(nd_layout *layout, const nd_steering *steering) {
    const int policy = steering->policy;
    nd_layout_lift(layout, policy);
    if (layout->places[policy] > 0) {
        forget_change(layout, policy);
    }
    nd_trace(&layout->tracer, steering, &layout->tried);
    add(layout, &layout->tried, 1);
    const nd_steering given = nd_given_steering(layout->views->problem, policy);
    if (nd_steerings_match(steering, &given)) {
        return;
    }
    bool has_room = ND_PUSH(&layout->changes, *steering);
    layout->places[policy] = has_room ? layout->changes.count : 0;
    for (int at = 0; has_room && at < layout->tried.count; at++) {
        has_room = ND_PUSH(&layout->guests[layout->tried.items[at].slot], policy);
    }
    layout->pool.failed |= !has_room;
}

double nd_layout_strain(const nd_layout *layout, const nd_footprint *footprint) {
    double strain = 0;
    for (int at = 0; at < footprint->count; at++) {
        const nd_slot_load *load = &footprint->items[at];
        const double over = layout->bps[load->slot] + load->bps - layout->limit_bps[load->slot];
        const double part = over < load->bps ? over : load->bps;
        strain += layout->weights[load->slot] * (part > 0 ? part : 0);
    }
    return strain;
}

ND_VECTORIZED
static double find_peak(const double *bps, const double *per_capacity, int count) {
    double peaks[ND_SLOT_BLOCK] = {0};
    for (int block = 0; block < count; block += ND_SLOT_BLOCK) {
        for (int lane = 0; lane < ND_SLOT_BLOCK; lane++) {
            const double utilization = bps[block + lane] * per_capacity[block + lane];
            peaks[lane] = utilization > peaks[lane] ? utilization : peaks[lane];
        }
    }
    for (int lane = 1; lane < ND_SLOT_BLOCK; lane++) {
        peaks[0] = peaks[lane] > peaks[0] ? peaks[lane] : peaks[0];
    }
    return peaks[0];
}

double nd_layout_survey(nd_layout *layout, int *strained, int *count) {
    int found = 0;
    for (int slot = 0; slot < layout->slot_count; slot++) {
        if (layout->bps[slot] > layout->limit_bps[slot] * (1 + ROUNDING)) {
            strained[found++] = slot;
        }
    }
    *count = found;
    layout->tracer.work += layout->slot_count;
    return find_peak(layout->bps, layout->per_capacity, layout->slot_count);
}
