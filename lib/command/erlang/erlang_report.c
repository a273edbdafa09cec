#include "command/erlang/erlang_report.h"

#include <math.h>
#include <string.h>

#include "command/erlang/curve.h"

const nd_column ND_ERLANG_FIGURES[ND_GROUP_FIGURE_COUNT] = {
    [ND_GROUP_OFFERED_ERLANGS] = ND_NUMBER_COLUMN("load_erlangs", "offered load", ND_LOAD),
    [ND_GROUP_ROSTERED] = ND_NUMBER_COLUMN("rostered", "rostered", ND_COUNT),
    [ND_GROUP_TIME_CONGESTION] =
        ND_NUMBER_COLUMN("time_congestion", "time congestion", ND_PROBABILITY),
    [ND_GROUP_IDLE_LOAD_ERLANGS] =
        ND_NUMBER_COLUMN("idle_load_erlangs", "per idle source", ND_LOAD),
    [ND_GROUP_ATTEMPTED_ERLANGS] = ND_NUMBER_COLUMN("attempted_erlangs", "with retries", ND_LOAD),
    [ND_GROUP_ABANDONMENT] = ND_NUMBER_COLUMN("abandonment", "abandonment", ND_PROBABILITY),
    [ND_GROUP_BANDWIDTH_BPS] = ND_NUMBER_COLUMN("bandwidth_bps", "bandwidth", ND_RATE),
    [ND_GROUP_BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [ND_GROUP_CARRIED_ERLANGS] = ND_NUMBER_COLUMN("carried_erlangs", "carried load", ND_LOAD),
    [ND_GROUP_WAIT_PROBABILITY] =
        ND_NUMBER_COLUMN("wait_probability", "wait probability", ND_PROBABILITY),
    [ND_GROUP_MEAN_WAIT_S] = ND_NUMBER_COLUMN("mean_wait_s", "mean wait", ND_TIME),
    [ND_GROUP_SERVICE_LEVEL] = ND_NUMBER_COLUMN("service_level", "service level", ND_PROBABILITY),
    [ND_GROUP_LINES] = ND_NUMBER_COLUMN("lines", "lines", ND_COUNT),
    [ND_GROUP_OCCUPANCY] = ND_NUMBER_COLUMN("occupancy", "occupancy", ND_UTILIZATION),
};

typedef struct {
    char text[320];
} phrase;

static bool seeks_lines(const nd_erlang_command_answer *found) {
    return found->model->figures == nd_group_erlang_c && nd_group_seeks_lines(&found->group);
}

/* "24 trunks", or "24 agents and 34 lines" where those were found. */
static phrase servers_phrase(const nd_erlang_command_answer *found) {
    const double servers = found->group.servers;
    phrase said;
    const double lines = found->figures.value[ND_GROUP_LINES];
    if (seeks_lines(found) && !isnan(lines)) {
        snprintf(said.text, sizeof said.text, "%s agent%s and %s line%s",
                 nd_show(ND_COUNT, servers).text, nd_plural(servers), nd_show(ND_COUNT, lines).text,
                 nd_plural(lines));
    } else if (servers == floor(servers)) {
        snprintf(said.text, sizeof said.text, "%s %s%s", nd_show(ND_COUNT, servers).text,
                 found->model->server, nd_plural(servers));
    } else {
        snprintf(said.text, sizeof said.text, "%.15g %ss", servers, found->model->server);
    }
    return said;
}

static bool look_alike(nd_group_figure figure, double one, double other) {
    const nd_quantity quantity = ND_ERLANG_FIGURES[figure].quantity;
    return strcmp(nd_show(quantity, one).text, nd_show(quantity, other).text) == 0;
}

static const char *judgement(const nd_erlang_command_answer *found, nd_group_figure figure) {
    if (!nd_group_misses(&found->group, &found->figures, figure)) {
        return "meets";
    }
    return look_alike(figure, found->figures.value[figure], found->group.targets[figure])
               ? "narrowly misses"
               : "misses";
}

/* Appends "blocking 0.52%", and with `judged` its target. */
static void append_figure(phrase *said, const nd_erlang_command_answer *found,
                          nd_group_figure figure, bool judged) {
    const nd_column *column = &ND_ERLANG_FIGURES[figure];
    size_t used = strlen(said->text);
    snprintf(said->text + used, sizeof said->text - used, "%s%s %s", used == 0 ? "" : ", ",
             column->label, nd_show(column->quantity, found->figures.value[figure]).text);
    if (judged) {
        used = strlen(said->text);
        snprintf(said->text + used, sizeof said->text - used, " (%s the target of %s)",
                 judgement(found, figure),
                 nd_show(column->quantity, found->group.targets[figure]).text);
    }
}

/* The figures that have targets, or else the model's headline. */
static phrase figures_phrase(const nd_erlang_command_answer *found, bool judged) {
    phrase said = {""};
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        if (!isnan(found->group.targets[figure])) {
            append_figure(&said, found, figure, judged);
        }
    }
    if (said.text[0] == '\0') {
        append_figure(&said, found, found->model->headline, false);
    }
    return said;
}

nd_erlang_command_answer nd_erlang_solve_given(const nd_erlang_variant *model,
                                               const nd_group *asked) {
    nd_erlang_command_answer found = {.model = model,
                                      .group = *asked,
                                      .is_judged =
                                          !isnan(asked->servers) && !isnan(asked->load_erlangs)};
    found.figures = nd_group_solve(model->figures, &found.group);
    if (isinf(found.group.servers)) {
        found.group.servers = NAN;
        for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
            found.figures.value[figure] = NAN;
        }
        found.figures.value[ND_GROUP_OFFERED_ERLANGS] = asked->load_erlangs;
    }
    return found;
}

const char *nd_erlang_trouble(const nd_erlang_command_answer *found) {
    if (isnan(found->group.servers)) {
        return "infeasible";
    }
    if (found->figures.unstable) {
        return "unstable";
    }
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        if (nd_group_misses(&found->group, &found->figures, figure)) {
            return "missed";
        }
    }
    return NULL;
}

static nd_shown offered(const nd_erlang_command_answer *found) {
    return nd_show(ND_LOAD, found->figures.value[ND_GROUP_OFFERED_ERLANGS]);
}

static const char *instability(const nd_erlang_command_answer *found) {
    if (found->model->figures == nd_group_erlang_b) {
        return found->group.basis == ND_LOAD_CARRIED ? "too few to carry it"
                                                     : "the retries grow without end";
    }
    if (seeks_lines(found)) {
        return "no number of lines keeps the blocking so low";
    }
    return isnan(found->group.lines) ? "the queue grows without end" : "no call is ever answered";
}

/* Whether the digits that are shown tell why the smaller group will not do. */
static bool shows_a_miss(const nd_erlang_command_answer *fewer,
                         const nd_erlang_command_answer *found) {
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        const double value = fewer->figures.value[figure];
        if (nd_group_misses(&fewer->group, &fewer->figures, figure) &&
            !look_alike(figure, value, found->figures.value[figure]) &&
            !look_alike(figure, value, found->group.targets[figure])) {
            return true;
        }
    }
    return false;
}

/* What one step less would do shows how near the answer was to being cheaper. */
static void tell_servers(const nd_erlang_command_answer *found, nd_result *result) {
    nd_result_verdict(result, "%s needs %s: %s.", offered(found).text, servers_phrase(found).text,
                      figures_phrase(found, false).text);
    if (found->group.servers <= found->group.step) {
        return;
    }
    nd_group group = found->group;
    group.servers -= group.step;
    const nd_erlang_command_answer fewer = nd_erlang_solve_given(found->model, &group);
    const nd_shown count = nd_show(ND_COUNT, group.servers);
    if (fewer.figures.unstable) {
        nd_result_say(result, "With %s: %s.", count.text, instability(&fewer));
    } else if (shows_a_miss(&fewer, found)) {
        nd_result_say(result, "With %s: %s.", count.text, figures_phrase(&fewer, false).text);
    } else {
        nd_result_say(result, "With %s the target is narrowly missed.", count.text);
    }
}

static void tell_load(const nd_erlang_command_answer *found, nd_result *result) {
    if (isinf(found->group.load_erlangs)) {
        nd_result_verdict(result, "With %s no load misses the target. In the limit: %s.",
                          servers_phrase(found).text, figures_phrase(found, false).text);
        return;
    }
    nd_result_verdict(result, "%s can be offered up to %s: %s.", servers_phrase(found).text,
                      offered(found).text, figures_phrase(found, false).text);
    const double calls_per_s = found->figures.value[ND_GROUP_OFFERED_ERLANGS] / found->group.hold_s;
    if (!isnan(calls_per_s)) {
        nd_result_say(result, "That is %s calls an hour.",
                      nd_show(ND_NUMBER, 3600 * calls_per_s).text);
    }
}

static void tell_too_few_lines(const nd_erlang_command_answer *found, nd_result *result) {
    nd_result_say(result, "No number of agents meets the targets for %s on %s line%s: add lines.",
                  offered(found).text, nd_show(ND_COUNT, found->group.lines).text,
                  nd_plural(found->group.lines));
}

/* For another number of trunks, which would carry more or fewer of the same calls. */
static void keep_the_calls(const nd_erlang_command_answer *found, nd_group *group) {
    if (group->basis == ND_LOAD_CARRIED) {
        group->basis = ND_LOAD_OFFERED;
        group->load_erlangs = found->figures.value[ND_GROUP_OFFERED_ERLANGS];
    }
}

/* The fewest that meet the targets, or with none that are stable. NAN if none do. */
static nd_erlang_command_answer fewest_servers(const nd_erlang_command_answer *found) {
    nd_group group = found->group;
    group.servers = NAN;
    keep_the_calls(found, &group);
    return nd_erlang_solve_given(found->model, &group);
}

static void tell_remedy(const nd_erlang_command_answer *found, nd_result *result) {
    const nd_erlang_command_answer enough = fewest_servers(found);
    if (isnan(enough.group.servers)) {
        tell_too_few_lines(found, result);
    } else {
        nd_result_say(result, "It needs at least %s.", servers_phrase(&enough).text);
    }
}

static void tell_figures(const nd_erlang_command_answer *found, nd_result *result) {
    const bool unstable = found->figures.unstable;
    nd_result_verdict(result, "%s on %s: %s%s.", offered(found).text, servers_phrase(found).text,
                      unstable ? "unstable, " : "",
                      unstable ? instability(found) : figures_phrase(found, true).text);
    if (nd_erlang_trouble(found) != NULL) {
        tell_remedy(found, result);
    }
}

static double required_servers(const nd_erlang_command_answer *found) {
    /* Blocking alone is a target for the lines, if they are sought. */
    if (nd_group_target_count(&found->group) == (seeks_lines(found) ? 1 : 0)) {
        return NAN;
    }
    return found->is_judged ? fewest_servers(found).group.servers : found->group.servers;
}

static void list(nd_erlang_keys *keys, nd_column column, double value) {
    keys->columns[keys->count] = column;
    keys->values[keys->count++] = value;
}

nd_erlang_keys nd_erlang_keys_of(const nd_erlang_command_answer *found) {
    const double load = found->figures.value[ND_GROUP_OFFERED_ERLANGS];
    nd_erlang_keys keys = {.count = 0};
    list(&keys, ND_ERLANG_FIGURES[ND_GROUP_OFFERED_ERLANGS], load);
    list(&keys, (nd_column)ND_NUMBER_COLUMN("calls_per_s", NULL, ND_FREQUENCY),
         load / found->group.hold_s);
    list(&keys, (nd_column)ND_NUMBER_COLUMN("servers", "servers", ND_NUMBER), found->group.servers);
    list(&keys,
         (nd_column)ND_NUMBER_COLUMN("required_servers", found->is_judged ? "needed" : NULL,
                                     ND_COUNT),
         required_servers(found));
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        if (found->model->reports[figure]) {
            list(&keys, ND_ERLANG_FIGURES[figure], found->figures.value[figure]);
        }
    }
    return keys;
}

static void summarize(const nd_erlang_command_answer *found, nd_result *result) {
    const nd_erlang_keys keys = nd_erlang_keys_of(found);
    for (int at = 0; at < keys.count; at++) {
        const nd_column *column = &keys.columns[at];
        nd_summary_number(result, column->key, isnan(keys.values[at]) ? NULL : column->label,
                          column->quantity, keys.values[at]);
    }
}

typedef struct {
    const nd_erlang_command_answer *found;
    nd_group_figure figure;
} curve_subject;

static double figure_with(const void *context, double servers) {
    const curve_subject *subject = context;
    nd_group group = subject->found->group;
    keep_the_calls(subject->found, &group);
    group.servers = servers;
    const nd_group_figures figures = subject->found->model->figures(&group);
    return figures.unstable ? NAN : figures.value[subject->figure];
}

/* Of the first figure that has a target, else of the model's headline. */
static void add_curve(const nd_erlang_command_answer *found, nd_result *result) {
    curve_subject subject = {found, found->model->headline};
    for (int figure = ND_GROUP_FIGURE_COUNT - 1; figure >= 0; figure--) {
        if (!isnan(found->group.targets[figure]) &&
            !(figure == ND_GROUP_BLOCKING && seeks_lines(found))) {
            subject.figure = (nd_group_figure)figure;
        }
    }
    char servers[32];
    snprintf(servers, sizeof servers, "%ss", found->model->server);
    const nd_curve curve = {.along = ND_NUMBER_COLUMN("servers", servers, ND_COUNT),
                            .figure = ND_ERLANG_FIGURES[subject.figure],
                            .answer = found->group.servers,
                            .target = found->group.targets[subject.figure],
                            .figure_at = figure_with,
                            .context = &subject};
    if (isfinite(found->figures.value[ND_GROUP_OFFERED_ERLANGS])) {
        nd_add_servers_curve(&curve, result);
    }
}

void nd_erlang_report(const nd_erlang_variant *model, const nd_group *asked, bool for_page,
                      nd_result *result) {
    const nd_erlang_command_answer found = nd_erlang_solve_given(model, asked);
    result->ok = nd_erlang_trouble(&found) == NULL;
    if (isnan(found.group.servers)) {
        tell_too_few_lines(&found, result);
    } else if (isnan(asked->servers)) {
        tell_servers(&found, result);
    } else if (isnan(asked->load_erlangs)) {
        tell_load(&found, result);
    } else {
        tell_figures(&found, result);
    }
    summarize(&found, result);
    if (for_page) {
        add_curve(&found, result);
    }
}
