#include "queue/groups/group.h"

#include <float.h>
#include <math.h>

#include "base/text/number.h"
#include "numeric/search.h"
#include "queue/groups/centre.h"
#include "queue/groups/engset.h"
#include "queue/groups/erlang.h"
#include "queue/groups/peaked.h"

nd_group nd_group_blank(void) {
    nd_group group = {.load_erlangs = NAN,
                      .servers = NAN,
                      .step = 1,
                      .peakedness = 1,
                      .hold_s = NAN,
                      .call_bps = NAN,
                      .sources = NAN,
                      .within_s = NAN,
                      .patience_s = NAN,
                      .lines = NAN,
                      .shrinkage = NAN};
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        group.targets[figure] = NAN;
    }
    return group;
}

int nd_group_target_count(const nd_group *group) {
    int count = 0;
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        count += !isnan(group->targets[figure]);
    }
    return count;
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

static nd_group_figures loss_figures(double load, nd_loss loss, double servers) {
    nd_group_figures figures = unknown_figures();
    const double carried = isinf(load) ? servers : load * loss.passing;
    figures.value[ND_GROUP_OFFERED_ERLANGS] = load;
    figures.value[ND_GROUP_BLOCKING] = load == 0 ? 0 : loss.blocking;
    figures.value[ND_GROUP_CARRIED_ERLANGS] = carried;
    figures.value[ND_GROUP_OCCUPANCY] = occupancy(carried, servers);
    return figures;
}

static double attempted_erlangs(const nd_group *group) {
    const bool is_carried = group->basis == ND_LOAD_CARRIED;
    const double load = group->load_erlangs;
    if (group->peakedness > 1) {
        return is_carried ? nd_peaked_offered(load, group->peakedness, group->servers) : load;
    }
    return nd_erlang_b_attempts(load, group->servers, is_carried ? 1 : group->retry);
}

nd_group_figures nd_group_erlang_b(const nd_group *group) {
    const bool is_carried = group->basis == ND_LOAD_CARRIED;
    const double load = group->load_erlangs;
    const double attempts = attempted_erlangs(group);
    const nd_loss loss = isinf(attempts) ? (nd_loss){1, 0}
                         : group->peakedness > 1
                             ? nd_peaked_loss(attempts, group->peakedness, group->servers)
                             : nd_erlang_b_loss(attempts, group->servers);
    nd_group_figures figures = loss_figures(attempts, loss, group->servers);
    figures.unstable = isinf(attempts);
    figures.value[ND_GROUP_OFFERED_ERLANGS] =
        is_carried ? load + attempts * loss.blocking * (1 - group->retry) : load;
    figures.value[ND_GROUP_ATTEMPTED_ERLANGS] = group->retry > 0 ? attempts : NAN;
    figures.value[ND_GROUP_BANDWIDTH_BPS] = group->servers * group->call_bps;
    return figures;
}

nd_group_figures nd_group_engset(const nd_group *group) {
    const double sources = group->sources;
    const double servers = group->servers;
    const bool is_idle_load = group->basis == ND_LOAD_PER_IDLE_SOURCE;
    const double given = group->load_erlangs;
    const double idle = is_idle_load ? given : nd_engset_idle_load(given, sources, servers);
    const double load = is_idle_load ? nd_engset_load(idle, sources, servers) : given;
    nd_group_figures figures =
        loss_figures(load, nd_engset_call_loss(idle, sources, servers), servers);
    figures.value[ND_GROUP_TIME_CONGESTION] = nd_engset_time_loss(idle, sources, servers).blocking;
    figures.value[ND_GROUP_IDLE_LOAD_ERLANGS] = idle;
    return figures;
}

static nd_group_figures with_endless_queue(const nd_group *group) {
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

static nd_group_figures with_bounded_queue(const nd_group *group) {
    const double servers = fmin(group->servers, group->lines);
    const double within = group->within_s / group->hold_s;
    const nd_centre centre = {
        .load_erlangs = group->load_erlangs,
        .servers = servers,
        .places = isnan(group->lines) ? INFINITY : group->lines - servers,
        .impatience = isnan(group->patience_s) ? 0 : group->hold_s / group->patience_s,
        .within = isnan(within) ? 0 : within,
    };
    nd_group_figures figures = unknown_figures();
    nd_centre_figures found = {.service_level = 1};
    if (centre.load_erlangs > 0) {
        figures.unstable = servers == 0 && centre.impatience == 0;
        found = figures.unstable
                    ? (nd_centre_figures){.blocking = 1, .waiting = 1, .mean_wait = INFINITY}
                    : nd_centre_solve(centre);
        figures.value[ND_GROUP_OCCUPANCY] = 1; /* no servers at all meet no cap */
    }
    if (servers > 0) {
        figures.value[ND_GROUP_OCCUPANCY] = occupancy(found.carried_erlangs, servers);
    }
    figures.value[ND_GROUP_LINES] = group->lines;
    figures.value[ND_GROUP_BLOCKING] = isnan(group->lines) ? NAN : found.blocking;
    figures.value[ND_GROUP_WAIT_PROBABILITY] = found.waiting;
    figures.value[ND_GROUP_MEAN_WAIT_S] = found.mean_wait * group->hold_s;
    figures.value[ND_GROUP_SERVICE_LEVEL] = isnan(within) ? NAN : found.service_level;
    figures.value[ND_GROUP_ABANDONMENT] = isnan(group->patience_s) ? NAN : found.abandonment;
    return figures;
}

bool nd_group_seeks_lines(const nd_group *group) {
    return isnan(group->lines) && !isnan(group->targets[ND_GROUP_BLOCKING]);
}

static nd_group_figures with_places(const nd_group *group, double places) {
    nd_group candidate = *group;
    candidate.lines = group->servers + places;
    return with_bounded_queue(&candidate);
}

static bool places_suffice(double places, const void *context) {
    const nd_group *group = context;
    const nd_group_figures figures = with_places(group, places);
    return !nd_group_misses(group, &figures, ND_GROUP_BLOCKING);
}

/* Calls must leave as fast as they are let in, by an answer or by hanging up. */
static bool may_pass_enough(const nd_group *group) {
    const double hanging_up =
        isnan(group->patience_s) ? 0 : ND_MOST_LINES * group->hold_s / group->patience_s;
    const double admitted = group->load_erlangs * (1 - group->targets[ND_GROUP_BLOCKING]);
    return admitted == 0 || nd_exceeds(group->servers + hanging_up, admitted);
}

static nd_group_figures with_fewest_lines(const nd_group *group) {
    double failing = -1;
    while (may_pass_enough(group) && failing < ND_MOST_LINES) {
        const double places = fmin(2 * (failing + 1), ND_MOST_LINES);
        if (places_suffice(places, group)) {
            return with_places(group, nd_bisect_whole(places_suffice, group, failing, places));
        }
        failing = places;
    }
    nd_group_figures figures = unknown_figures();
    figures.unstable = true;
    return figures;
}

/* 21 / (1 - 0.3) is a little over 30 in doubles, and must not be rounded up to 31. */
static double rostered(double servers, double shrinkage) {
    const double present = 1 - shrinkage;
    return ceil(servers / present * (1 - 4 * DBL_EPSILON / present));
}

nd_group_figures nd_group_erlang_c(const nd_group *group) {
    const bool is_endless = isnan(group->patience_s) && isnan(group->lines);
    nd_group_figures figures = nd_group_seeks_lines(group) ? with_fewest_lines(group)
                               : is_endless                ? with_endless_queue(group)
                                                           : with_bounded_queue(group);
    figures.value[ND_GROUP_OFFERED_ERLANGS] = group->load_erlangs;
    figures.value[ND_GROUP_ROSTERED] = rostered(group->servers, group->shrinkage);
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
    const double attempts =
        fmax(figures->value[ND_GROUP_OFFERED_ERLANGS], figures->value[ND_GROUP_ATTEMPTED_ERLANGS]);
    return !(blocking > 0.5 &&
             figures->value[ND_GROUP_CARRIED_ERLANGS] < attempts * (1 - blocking));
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
    double fitting_erlangs; /* a load that is known to fit, or 0 */
} question;

static bool steps_suffice(double steps, const void *context) {
    const question *asked = context;
    nd_group candidate = *asked->group;
    candidate.servers = steps * candidate.step;
    return meets_targets(asked->model, &candidate, ND_TOLERANCE);
}

/* With no tolerance, so that the load found has all its digits right. */
static bool load_fits(double load_erlangs, const void *context) {
    const question *asked = context;
    nd_group candidate = *asked->group;
    candidate.load_erlangs = load_erlangs;
    return load_erlangs <= asked->fitting_erlangs || meets_targets(asked->model, &candidate, 0);
}

/* At one peakedness a very light load comes in rare, large bursts, and is blocked more than a
 * heavier one. So a load that fits is looked for from above, from the most that can be carried. */
static double fitting_peaked_load(const question *asked) {
    const double most = asked->group->servers / (1 - asked->group->targets[ND_GROUP_BLOCKING]);
    for (int tries = 0; tries < 200; tries++) {
        const double load = most * pow(0.9, tries);
        if (load_fits(load, asked)) {
            return load;
        }
    }
    return 0;
}

nd_group_figures nd_group_solve(nd_group_model *model, nd_group *group) {
    question asked = {model, group, 0};
    if (isnan(group->servers)) {
        const double load = group->load_erlangs;
        const double guess =
            (group->basis == ND_LOAD_PER_IDLE_SOURCE ? group->sources * load / (1 + load) : load) /
            group->step;
        group->servers = group->step * nd_least_whole(steps_suffice, &asked, guess);
    } else if (isnan(group->load_erlangs)) {
        asked.fitting_erlangs = group->peakedness > 1 ? fitting_peaked_load(&asked) : 0;
        group->load_erlangs = nd_greatest_real(load_fits, &asked);
    }
    return model(group);
}
