/* netdim tune */
#include "te/tune/tune.h"

#include "command/network.h"
#include "command/options/command.h"
#include "command/survival.h"
#include "command/tuning.h"

#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec METHOD = {
    "method", "METHOD", "change IGP metrics (default), or give flows waypoints", ND_CHOICE,
    .choices = (const char *const[]){"weights", "waypoints", NULL}};
static const nd_option_spec MAX_WAYPOINTS = {"max-waypoints", "N",      "of one flow (default: 2)",
                                             ND_QUANTITY,     ND_COUNT, .positive = true};
static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the best so far, as Ctrl-C does (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};

static nd_status check_method(const nd_arguments *arguments, nd_tune_method method,
                              nd_error *error) {
    if (method == ND_TUNE_WEIGHTS && nd_given(arguments, &MAX_WAYPOINTS)) {
        return ND_FAIL(error, "--max-waypoints needs --method waypoints");
    }
    const nd_option_spec *of_weights =
        nd_given(arguments, &ND_SYMMETRIC_OPTION) ? &ND_SYMMETRIC_OPTION : &ND_MAX_WEIGHT_OPTION;
    if (method == ND_TUNE_WAYPOINTS && nd_given(arguments, of_weights)) {
        return ND_FAIL(error, "--%s is for metrics, which --method waypoints leaves as they are",
                       of_weights->name);
    }
    if (nd_given_number(arguments, &MAX_WAYPOINTS, 0) > ND_MOST_WAYPOINTS) {
        return ND_FAIL(error, "--max-waypoints: a flow can have up to %d", ND_MOST_WAYPOINTS);
    }
    return ND_OK;
}

static nd_status read_options(const nd_arguments *arguments, nd_pool *pool,
                              nd_tune_options *options, nd_error *error) {
    options->method = (nd_tune_method)nd_given_choice(arguments, &METHOD, ND_TUNE_WEIGHTS);
    ND_TRY(check_method(arguments, options->method, error));
    options->watch.deadline_s =
        nd_clock_s() + nd_given_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    options->max_waypoints =
        (int)nd_given_number(arguments, &MAX_WAYPOINTS, ND_USUAL_MAX_WAYPOINTS);
    return nd_given_tuning_limits(arguments, pool, options, error);
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_pool pool = {0};
    nd_tune_options options = {.watch = *watch};
    nd_eval_options report;
    nd_network *network = NULL;
    nd_result *built = NULL;
    nd_status status = read_options(arguments, &pool, &options, error);
    status = status == ND_OK ? nd_given_eval_options(arguments, &report, error) : status;
    status = status == ND_OK ? nd_given_network(arguments, &network, error) : status;
    status = status == ND_OK ? nd_given_survival(arguments, network, error) : status;
    status = status == ND_OK ? nd_tune(network, &options, &report, &built, error) : status;
    nd_pool_free(&pool);
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group TUNING_OPTIONS = {
    "Tuning", (const nd_option_spec *const[]){
                  &METHOD, &ND_MAX_CHANGES_OPTION, &ND_SYMMETRIC_OPTION, &ND_MAX_WEIGHT_OPTION,
                  &MAX_WAYPOINTS, &ND_FREEZE_OPTION, &ND_SURVIVE_OPTION, &ND_ALSO_FAIL_OPTION,
                  &ND_SURVIVE_DEPTH_OPTION, NULL}};
static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&ND_SAVE_OPTION, &TIME_LIMIT, &ND_SEARCH_SEED_OPTION,
                                           &ND_THREADS_OPTION, NULL}};

const nd_command ND_TUNE_COMMAND = {
    .name = "tune",
    .summary = "the metrics or waypoints that make the highest utilization least",
    .description = "Find the IGP metrics or waypoints that make the highest utilization least, "
                   "with a lower bound that shows whether capacity must be bought.",
    .example = "tune network.json --max-changes 10 --save tuned.json",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&TUNING_OPTIONS, &ND_TARGET_OPTIONS, &ND_NETWORK_OPTIONS, &ND_PATH_OPTIONS,
               &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
