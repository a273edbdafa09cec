/* netdim estimate */
#include "te/estimate/estimate.h"

#include <string.h>

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"
#include "io/table/choices.h"
#include "model/voice.h"

#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec LOADS = {"loads", "FILE|DIR",
                                     "the measured load of each link each way, or a monitoring "
                                     "system's export of interfaces",
                                     .kind = ND_INPUT_FILE, .repeatable = true};
static const nd_option_spec LOAD_UNIT = {
    "load-unit", "UNIT", "of their bare numbers: b/s, B/s or the like, counter or counter32",
    .kind = ND_TEXT};
static const nd_option_spec LOAD_DIRECTION = {"load-direction", "WAY", "of series that do not say",
                                              ND_CHOICE,
                                              .choices = (const char *const[]){"in", "out", NULL}};
static const nd_option_spec TOTALS = {
    "totals", "FILE", "what each node's customers sent and received", .kind = ND_INPUT_FILE};
static const nd_option_spec BOUNDS = {
    "bounds", NULL, "find the least and the most that each flow can be", .kind = ND_FLAG};
static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "for the bounds, which Ctrl-C also ends (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};

/* For the network's options, whose declarations are their own. */
static bool is_named(const nd_arguments *arguments, const char *name) {
    for (int at = 0; at < arguments->count; at++) {
        if (strcmp(arguments->items[at].option->name, name) == 0) {
            return true;
        }
    }
    return false;
}

static nd_status read_loads(const nd_arguments *arguments, const nd_read_options *options,
                            nd_network *network, nd_pool *pool, nd_measured *measured,
                            nd_error *error) {
    const char **paths = ND_NEW(pool, const char *, arguments->count);
    ND_TRY_MEMORY(paths != NULL, error);
    nd_load_options given = {paths, 0, nd_given_text(arguments, &LOAD_UNIT),
                             (nd_way)(ND_INWARD + nd_given_choice(arguments, &LOAD_DIRECTION, -1))};
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &LOADS, value)) != NULL;) {
        paths[given.path_count++] = value->text;
    }
    return nd_read_loads(&given, options, network, measured, error);
}

static nd_status read_measured(const nd_arguments *arguments, nd_network *network, nd_pool *pool,
                               nd_measured *measured, nd_error *error) {
    const nd_read_options options = nd_given_read_options(arguments);
    const char *totals = nd_given_text(arguments, &TOTALS);
    ND_TRY(nd_refuse_voice(network, "estimating from loads", error));
    ND_TRY(nd_measured_create(network, pool, measured, error));
    ND_TRY(read_loads(arguments, &options, network, pool, measured, error));
    ND_TRY(totals == NULL ? ND_OK : nd_read_totals(totals, &options, network, measured, error));
    return nd_check_choices_used(options.choices, error);
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    if (!nd_given(arguments, &LOADS)) {
        return ND_FAIL(error, "give the measured loads with --loads FILE, a table such as "
                              "from,to,load (Mb/s)");
    }
    if (is_named(arguments, "scale")) {
        return ND_FAIL(error, "--scale: the loads set the size of the estimate; --save it, and "
                              "scale that");
    }
    ND_TRY(nd_require(arguments, &TIME_LIMIT, &BOUNDS, error));
    const nd_estimate_options options = {
        .watch = *watch,
        .bounds_limit_s = nd_given(arguments, &BOUNDS)
                              ? nd_given_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S)
                              : 0,
        .has_demands = is_named(arguments, "demands"),
        .for_page = nd_wants_page(arguments),
        .threads = (int)nd_given_number(arguments, &ND_THREADS_OPTION, 0)};
    nd_network *network = NULL;
    ND_TRY(nd_given_network(arguments, &network, error));
    nd_pool pool = {0};
    nd_measured measured;
    nd_result *built = NULL;
    nd_status status = read_measured(arguments, network, &pool, &measured, error);
    if (status == ND_OK) {
        status = nd_estimate(network, &measured, &options, &built, error);
    }
    nd_pool_free(&pool);
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group MEASURED_OPTIONS = {
    "Measurements",
    (const nd_option_spec *const[]){&LOADS, &LOAD_UNIT, &LOAD_DIRECTION, &TOTALS, NULL}};
static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&BOUNDS, &TIME_LIMIT, &ND_SAVE_OPTION,
                                           &ND_THREADS_OPTION, NULL}};

const nd_command ND_ESTIMATE_COMMAND = {
    .name = "estimate",
    .summary = "a traffic matrix from measured link loads",
    .description = "Find the flows that explain the measured loads, say how sure each is, and name "
                   "the counters that no traffic could explain.",
    .example = "estimate network.json --loads loads.csv --save model.json",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&MEASURED_OPTIONS, &RUN_OPTIONS, &ND_NETWORK_OPTIONS, &ND_TARGET_OPTIONS},
    .run = run,
    .interruptible = true,
};
