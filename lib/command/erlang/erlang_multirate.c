/* netdim erlang multirate: calls of several widths on one group of trunks. */
#include <math.h>
#include <stdio.h>

#include "base/text/number.h"
#include "base/text/split.h"
#include "command/erlang/curve.h"
#include "command/erlang/erlang_options.h"
#include "command/options/output.h"
#include "queue/groups/reservation.h"

/* The work grows with the trunks and the widths. */
enum { MOST_TRUNKS = 100000000, MOST_WIDTH = 10000 };

static const nd_option_spec CLASS = {
    "class", "LOAD:WIDTH[:RESERVE]",
    "erlangs of calls, the trunks that each holds, and those it must leave free: 2.5:6", ND_TEXT,
    .repeatable = true};

typedef struct {
    nd_pool pool;
    nd_reserved_group group;
    bool has_reserves;
    double blocking; /* the target, or NAN */
} mix;

static nd_status read_class(const char *text, nd_call_class *class, nd_error *error) {
    char copy[200];
    const bool fits = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    char *rest = copy;
    const char *load = nd_next_part(&rest, ":");
    const char *width_text = nd_next_part(&rest, ":");
    const char *reserve_text = nd_next_part(&rest, ":");
    if (!fits || width_text == NULL || nd_next_part(&rest, ":") != NULL) {
        return ND_FAIL(error, "\"%.80s\" is not LOAD:WIDTH[:RESERVE], as 2.5:6 and 15:1:5 are",
                       text);
    }
    double width = 0;
    double reserve = 0;
    ND_TRY(nd_quantity_parse(ND_LOAD, load, &class->load_erlangs, error));
    ND_TRY(nd_quantity_parse(ND_COUNT, width_text, &width, error));
    if (reserve_text != NULL) {
        ND_TRY(nd_quantity_parse(ND_COUNT, reserve_text, &reserve, error));
    }
    if (reserve > MOST_WIDTH) {
        return ND_FAIL(error, "a reserve must be from 0 to %d trunks", MOST_WIDTH);
    }
    if (width < 1 || width > MOST_WIDTH) {
        return ND_FAIL(error, "a width must be from 1 to %d trunks", MOST_WIDTH);
    }
    if (class->load_erlangs > MOST_TRUNKS) {
        return ND_FAIL(error, "the load is too large; the most is %d E", MOST_TRUNKS);
    }
    class->width = (size_t)width;
    class->reserve = (size_t)reserve;
    return ND_OK;
}

static nd_status read_mix(const nd_arguments *arguments, mix *calls, nd_error *error) {
    calls->blocking = nd_given_number(arguments, &ND_ERLANG_BLOCKING, NAN);
    ND_TRY(nd_erlang_check_target(&ND_ERLANG_BLOCKING, calls->blocking, error));
    ND_TRY(nd_exclude(arguments, &ND_WHOLE_TRUNKS, &ND_ERLANG_STEP, error));
    if (!nd_given(arguments, &CLASS) ||
        (isnan(calls->blocking) && !nd_given(arguments, &ND_WHOLE_TRUNKS))) {
        return ND_FAIL(
            error, "give a --class LOAD:WIDTH for each kind of call, and --servers or --blocking");
    }
    nd_call_class *classes = ND_NEW(&calls->pool, nd_call_class, arguments->count);
    calls->group.classes = classes;
    calls->group.losses = ND_NEW(&calls->pool, nd_loss, arguments->count);
    calls->group.workspace = ND_NEW(&calls->pool, double, (size_t)4 * MOST_WIDTH);
    ND_TRY_MEMORY(!calls->pool.failed, error);
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &CLASS, value)) != NULL;) {
        nd_call_class *class = &classes[calls->group.count++];
        ND_TRY(nd_option_placed(&CLASS, read_class(value->text, class, error), error));
        calls->has_reserves |= class->reserve > 0;
    }
    return ND_OK;
}

/* NAN if there are none. */
static nd_status trunks_from(mix *calls, double least, double step, double *trunks,
                             nd_error *error) {
    return nd_reserved_trunks(&calls->group, calls->blocking, (size_t)least,
                              (size_t)fmin(step, MOST_TRUNKS + 1), MOST_TRUNKS, trunks, error);
}

/* Among the classes that have load. */
static double worst_blocking(const nd_reserved_group *group) {
    double worst = 0;
    for (size_t at = 0; at < group->count; at++) {
        worst =
            group->classes[at].load_erlangs > 0 ? fmax(worst, group->losses[at].blocking) : worst;
    }
    return worst;
}

typedef struct {
    nd_reserved_group *group;
    nd_status *status;
    nd_error *error;
} curve_subject;

static double worst_blocking_with(const void *context, double trunks) {
    const curve_subject *subject = context;
    if (*subject->status == ND_OK) {
        *subject->status = nd_reserved_loss(subject->group, (size_t)trunks, subject->error);
    }
    return worst_blocking(subject->group);
}

/* Returns the worst blocking. */
static double add_figures(const mix *calls, double trunks, nd_result *result) {
    enum { ID, LOAD, WIDTH, BLOCKING, CARRIED, RESERVE };
    static const nd_column COLUMNS[] = {
        [ID] = ND_TEXT_COLUMN("id", "class"),
        [LOAD] = ND_NUMBER_COLUMN("load_erlangs", "offered load", ND_LOAD),
        [WIDTH] = ND_NUMBER_COLUMN("width", "width", ND_COUNT),
        [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
        [CARRIED] = ND_NUMBER_COLUMN("carried_erlangs", "carried load", ND_LOAD),
        [RESERVE] = ND_NUMBER_COLUMN("reserve", "reserve", ND_COUNT),
    };
    const double worst = worst_blocking(&calls->group);
    nd_table *table = nd_result_add_table(result, "classes", COLUMNS,
                                          calls->has_reserves ? RESERVE + 1 : RESERVE);
    double offered = 0;
    double carried = 0;
    for (size_t at = 0; at < calls->group.count; at++) {
        const nd_call_class class = calls->group.classes[at];
        const nd_loss loss = calls->group.losses[at];
        nd_table_add_row(table, loss.blocking);
        nd_row_text(table, ID, nd_pool_format(&result->pool, "%zu", at + 1));
        nd_row_number(table, LOAD, class.load_erlangs);
        nd_row_number(table, WIDTH, (double)class.width);
        nd_row_number(table, BLOCKING, loss.blocking);
        nd_row_number(table, CARRIED, class.load_erlangs * loss.passing);
        if (calls->has_reserves) {
            nd_row_number(table, RESERVE, (double)class.reserve);
        }
        offered += class.load_erlangs * (double)class.width;
        carried += class.load_erlangs * (double)class.width * loss.passing;
    }
    nd_summary_number(result, "load_erlangs", "offered, in trunks", ND_LOAD, offered);
    nd_summary_number(result, "servers", "servers", ND_COUNT, trunks);
    nd_summary_number(result, "blocking", "worst blocking", ND_PROBABILITY, worst);
    nd_summary_number(result, "carried_erlangs", "carried, in trunks", ND_LOAD, carried);
    nd_summary_number(result, "occupancy", "occupancy", ND_UTILIZATION,
                      trunks > 0 ? fmin(carried / trunks, 1) : NAN);
    return worst;
}

static void note_method(const mix *calls, nd_result *result) {
    if (!calls->has_reserves) {
        nd_notes_add(&result->assumptions,
                     "Kaufman-Roberts: calls arrive at random, take any trunks "
                     "that are free, and are lost if too few are");
        return;
    }
    nd_notes_add(&result->assumptions,
                 "calls arrive at random, have exponential holding times of one mean, and are lost "
                 "unless their class's reserve stays free after them");
    nd_notes_add_if(&result->assumptions, calls->group.is_exact,
                    "the blocking is exact, from the group's Markov chain");
    nd_notes_add_if(&result->warnings, !calls->group.is_exact,
                    "the group is too large to solve exactly. By Roberts's approximation the worst "
                    "blocking was within 12%% in trials, but a better-served class's can be 100 "
                    "times too low");
}

static nd_status judge(mix *calls, double trunks, nd_result *result, nd_error *error) {
    nd_result_say(result, "That %s the target of %s.", result->ok ? "meets" : "misses",
                  nd_show(ND_PROBABILITY, calls->blocking).text);
    double enough = NAN;
    ND_TRY(result->ok ? ND_OK : trunks_from(calls, trunks, 1, &enough, error));
    if (!isnan(enough)) {
        nd_result_say(result, "The next size to meet it is %s.", nd_show(ND_COUNT, enough).text);
    }
    return ND_OK;
}

static nd_status answer_mix(const nd_arguments *arguments, mix *calls, nd_result *result,
                            nd_error *error) {
    ND_TRY(read_mix(arguments, calls, error));
    const bool is_sought = !nd_given(arguments, &ND_WHOLE_TRUNKS);
    double trunks = nd_given_number(arguments, &ND_WHOLE_TRUNKS, 0);
    if (is_sought) {
        ND_TRY(
            trunks_from(calls, 0, nd_given_number(arguments, &ND_ERLANG_STEP, 1), &trunks, error));
    }
    if (!(trunks <= MOST_TRUNKS)) {
        return ND_FAIL(error, "the group is too large; the most is %d trunks", MOST_TRUNKS);
    }
    ND_TRY(nd_reserved_loss(&calls->group, (size_t)trunks, error));
    note_method(calls, result);
    const double worst = add_figures(calls, trunks, result);
    result->ok = !nd_exceeds(worst, calls->blocking);
    nd_result_verdict(result, "%s %s trunk%s: the %s calls have blocking %s.",
                      is_sought ? "These calls need" : "On", nd_show(ND_COUNT, trunks).text,
                      nd_plural(trunks), calls->has_reserves ? "worst-served" : "widest",
                      nd_show(ND_PROBABILITY, worst).text);
    if (!is_sought && !isnan(calls->blocking)) {
        ND_TRY(judge(calls, trunks, result, error));
    }
    nd_status status = ND_OK;
    if (nd_wants_page(arguments)) {
        const curve_subject subject = {&calls->group, &status, error};
        nd_add_trunks_curve(worst_blocking_with, &subject, trunks, calls->blocking, result);
    }
    return status;
}

static nd_status answer(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    mix calls = {.blocking = NAN};
    result->is_summary_main = true;
    const nd_status status = answer_mix(arguments, &calls, result, error);
    nd_pool_free(&calls.pool);
    return status;
}

static const nd_option_group LOAD_OPTIONS = {"Load", (const nd_option_spec *const[]){&CLASS, NULL}};

const nd_command ND_ERLANG_MULTIRATE = {
    .name = "erlang multirate",
    .summary = "trunks shared by calls of several widths",
    .description = "Find each class's blocking on a group of trunks, or the fewest trunks with "
                   "which every class meets a target.",
    .example = "erlang multirate --class 15:1 --class 2.5:6 --blocking 1%",
    .groups = {&LOAD_OPTIONS, &ND_WHOLE_SERVERS, &ND_B_TARGET},
    .answer = answer,
};
