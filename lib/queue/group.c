#include "queue/group.h"

#include <math.h>

#include "base/number.h"
#include "queue/erlang.h"
#include "queue/search.h"

nd_group nd_group_blank(void) {
    nd_group group = {
        .load_erlangs = NAN, .servers = NAN, .step = 1, .hold_s = NAN, .within_s = NAN};
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        group.targets[figure] = NAN;
    }
    return group;
}

static nd_group_figures unknown_figures(void) {
    nd_group_figures figures = {.unstable = false};
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        figures.value[figure] = NAN;
    }
    return figures;
}

static double occupancy(double carried_erlangs, double servers) {
    return servers > 0 ? fmin(carried_erlangs / servers, 1) : NAN;
}

nd_group_figures nd_group_erlang_b(const nd_group *group) {
    const double load = group->load_erlangs;
    const nd_loss loss = load == 0 ? (nd_loss){0, 1} : nd_erlang_b_loss(load, group->servers);
    nd_group_figures figures = unknown_figures();
    figures.value[ND_GROUP_BLOCKING] = loss.blocking;
    figures.value[ND_GROUP_CARRIED_ERLANGS] = load * loss.passing;
    figures.value[ND_GROUP_OCCUPANCY] = occupancy(load * loss.passing, group->servers);
    return figures;
}

nd_group_figures nd_group_erlang_c(const nd_group *group) {
    const double load = group->load_erlangs;
    /* A load that falls short of the servers by a rounding error is no less unstable. */
    const double busy = nd_exceeds(group->servers, load) ? load : group->servers;
    const nd_wait wait = load == 0 ? (nd_wait){.waiting = 0, .immediate = 1, .drain_rate = 1}
                                   : nd_erlang_c_wait(busy, group->servers);
    nd_group_figures figures = unknown_figures();
    figures.unstable = wait.drain_rate == 0;
    figures.value[ND_GROUP_WAIT_PROBABILITY] = wait.waiting;
    figures.value[ND_GROUP_MEAN_WAIT_S] = nd_wait_mean(wait) * group->hold_s;
    figures.value[ND_GROUP_SERVICE_LEVEL] = nd_wait_within(wait, group->within_s / group->hold_s);
    figures.value[ND_GROUP_OCCUPANCY] = occupancy(load, group->servers);
    return figures;
}

static bool is_beyond(nd_group_figure figure, double value, double target, double tolerance) {
    return figure == ND_GROUP_SERVICE_LEVEL ? value * (1 + tolerance) < target
                                            : value > target * (1 + tolerance);
}

bool nd_group_misses(const nd_group *group, const nd_group_figures *figures,
                     nd_group_figure figure) {
    return is_beyond(figure, figures->value[figure], group->targets[figure], ND_TOLERANCE);
}

/* Near 1 it is 1 - B that tells one load from the next, and the carried load has its digits. */
static bool carries_enough(const nd_group *group, const nd_group_figures *figures) {
    const double blocking = group->targets[ND_GROUP_BLOCKING];
    return !(blocking > 0.5 &&
             figures->value[ND_GROUP_CARRIED_ERLANGS] < group->load_erlangs * (1 - blocking));
}

static bool meets_targets(nd_group_model *model, const nd_group *group, double tolerance) {
    const nd_group_figures figures = model(group);
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        if (is_beyond(figure, figures.value[figure], group->targets[figure], tolerance)) {
            return false;
        }
    }
    return !figures.unstable && (tolerance > 0 || carries_enough(group, &figures));
}

typedef struct {
    nd_group_model *model;
    const nd_group *group;
} question;

static bool steps_suffice(double steps, const void *context) {
    const question *asked = context;
    nd_group trial = *asked->group;
    trial.servers = steps * trial.step;
    return meets_targets(asked->model, &trial, ND_TOLERANCE);
}

/* With no tolerance, so that the load found has all its digits right. */
static bool load_fits(double load_erlangs, const void *context) {
    const question *asked = context;
    nd_group trial = *asked->group;
    trial.load_erlangs = load_erlangs;
    return meets_targets(asked->model, &trial, 0);
}

nd_group_figures nd_group_solve(nd_group_model *model, nd_group *group) {
    const question asked = {model, group};
    if (isnan(group->servers)) {
        const double guess = group->load_erlangs / group->step;
        group->servers = group->step * nd_least_whole(steps_suffice, &asked, guess);
    } else if (isnan(group->load_erlangs)) {
        group->load_erlangs = nd_greatest_real(load_fits, &asked);
    }
    return model(group);
}
