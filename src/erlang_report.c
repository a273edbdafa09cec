#include "erlang_report.h"

#include <math.h>
#include <string.h>

static const nd_column FIGURES[ND_GROUP_FIGURE_COUNT] = {
    [ND_GROUP_BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [ND_GROUP_CARRIED_ERLANGS] = ND_NUMBER_COLUMN("carried_erlangs", "carried load", ND_LOAD),
    [ND_GROUP_WAIT_PROBABILITY] =
        ND_NUMBER_COLUMN("wait_probability", "wait probability", ND_PROBABILITY),
    [ND_GROUP_MEAN_WAIT_S] = ND_NUMBER_COLUMN("mean_wait_s", "mean wait", ND_TIME),
    [ND_GROUP_SERVICE_LEVEL] = ND_NUMBER_COLUMN("service_level", "service level", ND_PROBABILITY),
    [ND_GROUP_OCCUPANCY] = ND_NUMBER_COLUMN("occupancy", "occupancy", ND_UTILIZATION),
};

typedef struct {
    const cli_erlang_model *model;
    nd_group group;
    nd_group_figures figures;
} answer;

typedef struct {
    char text[320];
} phrase;

/* "24 trunks" */
static phrase servers_phrase(const answer *found) {
    const double servers = found->group.servers;
    phrase said;
    if (servers == floor(servers)) {
        snprintf(said.text, sizeof said.text, "%s %s%s", nd_show(ND_COUNT, servers).text,
                 found->model->server, nd_plural(servers));
    } else {
        snprintf(said.text, sizeof said.text, "%.15g %ss", servers, found->model->server);
    }
    return said;
}

/* Appends "blocking 0.52%", and with `judged` its target. */
static void append_figure(phrase *said, const answer *found, nd_group_figure figure, bool judged) {
    const nd_column *column = &FIGURES[figure];
    size_t used = strlen(said->text);
    snprintf(said->text + used, sizeof said->text - used, "%s%s %s", used == 0 ? "" : ", ",
             column->label, nd_show(column->quantity, found->figures.value[figure]).text);
    if (judged) {
        used = strlen(said->text);
        snprintf(said->text + used, sizeof said->text - used, " (%s the target of %s)",
                 nd_group_misses(&found->group, &found->figures, figure) ? "misses" : "meets",
                 nd_show(column->quantity, found->group.targets[figure]).text);
    }
}

/* The figures that have targets, or else the model's headline. */
static phrase figures_phrase(const answer *found, bool judged) {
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

static answer solve(const cli_erlang_model *model, const nd_group *asked) {
    answer found = {.model = model, .group = *asked};
    found.figures = nd_group_solve(model->figures, &found.group);
    return found;
}

static answer with_servers(const answer *found, double servers) {
    nd_group group = found->group;
    group.servers = servers;
    return solve(found->model, &group);
}

static bool is_well(const answer *found) {
    bool well = !found->figures.unstable;
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        well = well && !nd_group_misses(&found->group, &found->figures, figure);
    }
    return well;
}

/* What one step less would do shows how near the answer was to being cheaper. */
static void tell_servers(const answer *found, nd_result *result) {
    const nd_shown load = nd_show(ND_LOAD, found->group.load_erlangs);
    if (found->group.servers <= found->group.step) {
        nd_result_verdict(result, "%s needs %s: %s.", load.text, servers_phrase(found).text,
                          figures_phrase(found, false).text);
        return;
    }
    const answer fewer = with_servers(found, found->group.servers - found->group.step);
    nd_result_verdict(result, "%s needs %s: %s. With %s: %s.", load.text,
                      servers_phrase(found).text, figures_phrase(found, false).text,
                      nd_show(ND_COUNT, fewer.group.servers).text,
                      fewer.figures.unstable ? "the queue grows without end"
                                             : figures_phrase(&fewer, false).text);
}

static void tell_load(const answer *found, nd_result *result) {
    nd_result_verdict(result, "%s can be offered up to %s: %s.", servers_phrase(found).text,
                      nd_show(ND_LOAD, found->group.load_erlangs).text,
                      figures_phrase(found, false).text);
}

static void tell_figures(const answer *found, nd_result *result) {
    const nd_shown load = nd_show(ND_LOAD, found->group.load_erlangs);
    if (result->ok) {
        nd_result_verdict(result, "%s on %s: %s.", load.text, servers_phrase(found).text,
                          figures_phrase(found, true).text);
        return;
    }
    const answer enough = with_servers(found, NAN);
    nd_result_verdict(result, "%s on %s: %s. It needs at least %s.", load.text,
                      servers_phrase(found).text,
                      found->figures.unstable ? "unstable, the queue grows without end"
                                              : figures_phrase(found, true).text,
                      servers_phrase(&enough).text);
}

static void summarize(const answer *found, nd_result *result) {
    const nd_group *group = &found->group;
    nd_summary_number(result, "load_erlangs", "offered load", ND_LOAD, group->load_erlangs);
    if (!isnan(group->hold_s)) {
        nd_summary_number(result, "calls_per_s", "calls", ND_FREQUENCY,
                          group->load_erlangs / group->hold_s);
    }
    nd_summary_number(result, "servers", "servers", ND_NUMBER, group->servers);
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        const nd_column *column = &FIGURES[figure];
        if (found->model->reports[figure]) {
            const double value = found->figures.value[figure];
            nd_summary_number(result, column->key, isnan(value) ? NULL : column->label,
                              column->quantity, value);
        }
    }
}

void cli_erlang_report(const cli_erlang_model *model, const nd_group *asked, nd_result *result) {
    const answer found = solve(model, asked);
    result->ok = is_well(&found);
    if (isnan(asked->servers)) {
        tell_servers(&found, result);
    } else if (isnan(asked->load_erlangs)) {
        tell_load(&found, result);
    } else {
        tell_figures(&found, result);
    }
    summarize(&found, result);
    nd_notes_add(&result->assumptions, "%s", model->assumption);
}
