/* Interval reasoning on the loss model: every proof of the trunk sizer rests on it.
 *
 * More trunks on one link can raise the blocking on another, so no plan stands for those around
 * it. What does hold is that Erlang B rises with the load and falls with the trunks. Ceilings on
 * attenuation therefore give floors on the thinned loads, and those give floors on attenuation; and
 * the other way round. Targets give ceilings too. */
#include <string.h>

#include "numeric/search.h"
#include "size/trunks/trunks.h"

enum { FLOOR_ITERATIONS = 12, HOP_WORK = 40 };

nd_trunk_box nd_trunk_box_new(nd_trunk_sizer *sizer) {
    nd_pool *pool = &sizer->pool;
    const int groups = sizer->group_count;
    const nd_trunk_box box = {
        .least = ND_NEW(pool, double, sizer->link_count),
        .most = ND_NEW(pool, double, sizer->link_count),
        .floor = ND_NEW(pool, double, groups),
        .ceiling = ND_NEW(pool, double, groups),
        .offered = ND_NEW(pool, double, groups),
        .carried = ND_NEW(pool, double, groups),
        .most_offered = ND_NEW(pool, double, groups),
        .next_ceiling = ND_NEW(pool, double, groups),
        .missed = ND_NONE,
    };
    for (int group = 0; !pool->failed && group < groups; group++) {
        const int link = group % sizer->link_count;
        box.least[link] = sizer->links[link].least;
        box.most[link] = sizer->links[link].most;
        box.ceiling[group] =
            ND_LENIENT *
            nd_trunk_attenuation(sizer, link, sizer->full_erlangs[group], box.least[link]);
    }
    return box;
}

/* The loads are left for nd_trunk_box_narrow to set. */
void nd_trunk_box_copy(const nd_trunk_sizer *sizer, nd_trunk_box *copy, const nd_trunk_box *box) {
    memcpy(copy->least, box->least, (size_t)sizer->link_count * sizeof(double));
    memcpy(copy->most, box->most, (size_t)sizer->link_count * sizeof(double));
    memcpy(copy->floor, box->floor, (size_t)sizer->group_count * sizeof(double));
    memcpy(copy->ceiling, box->ceiling, (size_t)sizer->group_count * sizeof(double));
}

/* Each iterate is a floor, since it comes from a floor on the load. */
double nd_trunk_box_floor(nd_trunk_sizer *sizer, const nd_trunk_box *box, int group, double steps) {
    double least = box->floor[group];
    for (int i = 0; i < FLOOR_ITERATIONS && least <= box->ceiling[group]; i++) {
        const double erlangs = box->offered[group] + box->carried[group] * exp(fmin(least, 50));
        const double next = nd_trunk_attenuation(sizer, group % sizer->link_count, erlangs, steps);
        const bool settled = box->carried[group] == 0 || next <= least * (1 + 1e-4);
        least = fmax(least, next);
        if (settled) {
            break;
        }
    }
    return least;
}

/* Of values by group, along a route. */
static double sum_along(const nd_trunk_sizer *sizer, int situation, const nd_call_route *route,
                        const double *values) {
    const int *links = sizer->cases[situation].routes.links.items + route->hops.first;
    double sum = 0;
    for (int hop = 0; hop < route->hops.count; hop++) {
        sum += values[situation * sizer->link_count + links[hop]];
    }
    return sum;
}

static double least_blocking(const nd_trunk_sizer *sizer, const nd_trunk_box *box,
                             const nd_trunk_demand *demand) {
    const nd_call_route *routes = sizer->cases[demand->situation].routes.routes.items;
    double blocking = 0;
    for (int i = demand->routes.first; i < demand->routes.first + demand->routes.count; i++) {
        blocking += routes[i].share *
                    nd_blocking_of(sum_along(sizer, demand->situation, &routes[i], box->floor));
    }
    return blocking;
}

/* The attenuation that thins a route's load on one link, from that of the whole route. */
static double thinning(nd_loss_model model, double whole, double upstream, double own) {
    if (model == ND_INDEPENDENT) {
        return 0;
    }
    return model == ND_THINNED ? upstream : fmax(0, whole - own);
}

/* Adds a route's loads, and the ceilings that follow from the blocking that its flow has `spare`
 * when every link is at its floor. */
static void pass_route(const nd_trunk_sizer *sizer, nd_trunk_box *box, int situation,
                       const nd_call_route *route, double spare) {
    const nd_loss_model model = sizer->problem->network->models.loss;
    const nd_call_routes *routes = &sizer->cases[situation].routes;
    const double erlangs = nd_route_erlangs(routes, route);
    const double low = sum_along(sizer, situation, route, box->floor);
    const double high = sum_along(sizer, situation, route, box->ceiling);
    const double limit = nd_attenuation_of(nd_blocking_of(low) + spare / route->share);
    const double least_carried = erlangs * exp(-limit);
    double low_upstream = 0;
    double high_upstream = 0;
    for (int hop = 0; hop < route->hops.count; hop++) {
        const int group =
            situation * sizer->link_count + routes->links.items[route->hops.first + hop];
        const double own_low = box->floor[group];
        const double own_high = box->ceiling[group];
        const double most_thinning = thinning(model, high, high_upstream, own_high);
        box->next_ceiling[group] = fmin(box->next_ceiling[group], limit - (low - own_low));
        box->most_offered[group] += erlangs * exp(-thinning(model, low, low_upstream, own_low));
        /* Both floors hold. Take the one that is higher at a likely attenuation. */
        if (limit - (2 * own_low + own_high) / 3 < most_thinning) {
            box->carried[group] += least_carried;
        } else {
            box->offered[group] += erlangs * exp(-most_thinning);
        }
        low_upstream += own_low;
        high_upstream += own_high;
    }
}

static bool pass_case(const nd_trunk_sizer *sizer, nd_trunk_box *box, int situation) {
    const nd_trunk_case *one = &sizer->cases[situation];
    for (int i = 0; i < one->routes.routes.count; i++) {
        const int number = one->demand_of_route[i];
        double spare = INFINITY;
        if (number != ND_NONE) {
            const nd_trunk_demand *demand = &sizer->demands.items[number];
            spare = demand->target * ND_LENIENT - least_blocking(sizer, box, demand);
        }
        if (spare < 0) {
            box->missed = number;
            return false;
        }
        if (nd_route_erlangs(&one->routes, &one->routes.routes.items[i]) > 0) {
            pass_route(sizer, box, situation, &one->routes.routes.items[i], spare);
        }
    }
    return true;
}

typedef struct {
    nd_trunk_sizer *sizer;
    const nd_trunk_box *box;
    int group;
} boxed_group;

static bool can_keep_under_ceiling(double steps, const void *context) {
    const boxed_group *at = context;
    return !(nd_trunk_box_floor(at->sizer, at->box, at->group, steps) >
             at->box->ceiling[at->group]);
}

static bool narrow_group(nd_trunk_sizer *sizer, nd_trunk_box *box, int group) {
    const int link = group % sizer->link_count;
    box->ceiling[group] = box->next_ceiling[group];
    box->floor[group] = nd_trunk_box_floor(sizer, box, group, box->most[link]);
    if (box->floor[group] > box->ceiling[group]) {
        return false;
    }
    const boxed_group at = {sizer, box, group};
    if (box->least[link] < box->most[link] && !can_keep_under_ceiling(box->least[link], &at)) {
        box->least[link] =
            nd_bisect_whole(can_keep_under_ceiling, &at, box->least[link], box->most[link]);
    }
    const double most =
        nd_trunk_attenuation(sizer, link, box->most_offered[group] * ND_LENIENT, box->least[link]);
    box->ceiling[group] = fmin(box->ceiling[group], ND_LENIENT * most + 1e-300);
    return true;
}

static bool narrow_once(nd_trunk_sizer *sizer, nd_trunk_box *box) {
    for (int group = 0; group < sizer->group_count; group++) {
        box->offered[group] = box->carried[group] = box->most_offered[group] = 0;
        box->next_ceiling[group] = box->ceiling[group];
    }
    sizer->work += HOP_WORK * sizer->hop_count;
    for (int situation = 0; situation < sizer->problem->case_count; situation++) {
        if (!pass_case(sizer, box, situation)) {
            return false;
        }
    }
    bool possible = true;
    for (int group = 0; group < sizer->group_count; group++) {
        possible = narrow_group(sizer, box, group) && possible;
    }
    return possible;
}

bool nd_trunk_box_narrow(nd_trunk_sizer *sizer, nd_trunk_box *box, int rounds) {
    bool possible = true;
    for (int round = 0; possible && round < rounds; round++) {
        possible = narrow_once(sizer, box);
    }
    return possible;
}
