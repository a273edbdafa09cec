/* netdim erlang multirate: calls of several widths on one group of trunks. */
#include <math.h>
#include <string.h>

#include "base/text/number.h"
#include "command/erlang/curve.h"
#include "command/erlang/erlang_options.h"
#include "command/options/output.h"
#include "queue/groups/multirate.h"

/* The work grows with the trunks and the widths. */
enum { MOST_TRUNKS = 100000000, MOST_WIDTH = 10000 };

static const nd_option_spec CLASS = {"class", "LOAD:WIDTH",
                                     "erlangs of calls, and the trunks that each holds: 2.5:6",
                                     ND_TEXT, .repeatable = true};

typedef struct {
    nd_pool pool;
    nd_call_class *classes;
    size_t count;
    nd_loss *losses;
    double *workspace;
    double blocking; /* the target, or NAN */
} mix;

static nd_status read_class(const char *text, nd_call_class *class, nd_error *error) {
    char load[64];
    const size_t length = strcspn(text, ":");
    if (text[length] == '\0' || length >= sizeof load) {
        return ND_FAIL(error, "\"%.80s\" is not LOAD:WIDTH, as 2.5:6 is", text);
    }
    snprintf(load, sizeof load, "%.*s", (int)length, text);
    double width = 0;
    ND_TRY(nd_quantity_parse(ND_LOAD, load, &class->load_erlangs, error));
    ND_TRY(nd_quantity_parse(ND_COUNT, text + length + 1, &width, error));
    if (width < 1 || width > MOST_WIDTH) {
        return ND_FAIL(error, "a width must be from 1 to %d trunks", MOST_WIDTH);
    }
    if (class->load_erlangs > MOST_TRUNKS) {
        return ND_FAIL(error, "the load is too large; the most is %d E", MOST_TRUNKS);
    }
    class->width = (size_t)width;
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
    calls->classes = ND_NEW(&calls->pool, nd_call_class, arguments->count);
    calls->losses = ND_NEW(&calls->pool, nd_loss, arguments->count);
    calls->workspace = ND_NEW(&calls->pool, double, MOST_WIDTH);
    ND_TRY_MEMORY(!calls->pool.failed, error);
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &CLASS, value)) != NULL;) {
        ND_TRY(nd_option_placed(
            &CLASS, read_class(value->text, &calls->classes[calls->count++], error), error));
    }
    return ND_OK;
}

static double trunks_from(const mix *calls, double least, double step) {
    return nd_multirate_trunks(calls->classes, calls->count, calls->blocking, (size_t)least,
                               (size_t)fmin(step, MOST_TRUNKS + 1), MOST_TRUNKS, calls->workspace);
}

/* Among the classes that have load. Leaves the loss of each in the mix. */
static double worst_blocking(const void *context, double trunks) {
    const mix *calls = context;
    nd_multirate_loss(calls->classes, calls->count, (size_t)trunks, calls->workspace,
                      calls->losses);
    double worst = 0;
    for (size_t at = 0; at < calls->count; at++) {
        worst =
            calls->classes[at].load_erlangs > 0 ? fmax(worst, calls->losses[at].blocking) : worst;
    }
    return worst;
}

/* Returns the worst blocking. */
static double add_figures(const mix *calls, double trunks, nd_result *result) {
    enum { ID, LOAD, WIDTH, BLOCKING, CARRIED };
    static const nd_column COLUMNS[] = {
        [ID] = ND_TEXT_COLUMN("id", "class"),
        [LOAD] = ND_NUMBER_COLUMN("load_erlangs", "offered load", ND_LOAD),
        [WIDTH] = ND_NUMBER_COLUMN("width", "width", ND_COUNT),
        [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
        [CARRIED] = ND_NUMBER_COLUMN("carried_erlangs", "carried load", ND_LOAD),
    };
    const double worst = worst_blocking(calls, trunks);
    nd_table *table = nd_result_add_table(result, "classes", COLUMNS, ND_COUNT_OF(COLUMNS));
    double offered = 0;
    double carried = 0;
    for (size_t at = 0; at < calls->count; at++) {
        const nd_call_class class = calls->classes[at];
        const nd_loss loss = calls->losses[at];
        nd_table_add_row(table, loss.blocking);
        nd_row_text(table, ID, nd_pool_format(&result->pool, "%zu", at + 1));
        nd_row_number(table, LOAD, class.load_erlangs);
        nd_row_number(table, WIDTH, (double)class.width);
        nd_row_number(table, BLOCKING, loss.blocking);
        nd_row_number(table, CARRIED, class.load_erlangs * loss.passing);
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

static void judge(const mix *calls, double trunks, nd_result *result) {
    nd_result_say(result, "That %s the target of %s.", result->ok ? "meets" : "misses",
                  nd_show(ND_PROBABILITY, calls->blocking).text);
    const double enough = result->ok ? NAN : trunks_from(calls, trunks, 1);
    if (!isnan(enough)) {
        nd_result_say(result, "The next size to meet it is %s.", nd_show(ND_COUNT, enough).text);
    }
}

static nd_status answer_mix(const nd_arguments *arguments, mix *calls, nd_result *result,
                            nd_error *error) {
    ND_TRY(read_mix(arguments, calls, error));
    const bool is_sought = !nd_given(arguments, &ND_WHOLE_TRUNKS);
    const double trunks =
        is_sought ? trunks_from(calls, 0, nd_given_number(arguments, &ND_ERLANG_STEP, 1))
                  : nd_given_number(arguments, &ND_WHOLE_TRUNKS, 0);
    if (!(trunks <= MOST_TRUNKS)) {
        return ND_FAIL(error, "the group is too large; the most is %d trunks", MOST_TRUNKS);
    }
    const double worst = add_figures(calls, trunks, result);
    result->ok = !nd_exceeds(worst, calls->blocking);
    nd_result_verdict(result, "%s %s trunk%s: the widest calls have blocking %s.",
                      is_sought ? "These calls need" : "On", nd_show(ND_COUNT, trunks).text,
                      nd_plural(trunks), nd_show(ND_PROBABILITY, worst).text);
    if (!is_sought && !isnan(calls->blocking)) {
        judge(calls, trunks, result);
    }
    nd_notes_add(&result->assumptions, "Kaufman-Roberts: calls arrive at random, take any trunks "
                                       "that are free, and are lost if too few are");
    if (nd_wants_page(arguments)) {
        nd_add_trunks_curve(worst_blocking, calls, trunks, calls->blocking, result);
    }
    return ND_OK;
}

static nd_status answer(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    mix calls = {.count = 0};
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
