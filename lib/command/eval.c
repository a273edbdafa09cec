/* netdim eval */
#include "command/network.h"
#include "command/options/command.h"
#include "te/reroute.h"

#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec MINIMIZE = {
    "minimize", "TARGET", "with --routing optimal: what to make least (default: mean-delay)",
    ND_CHOICE, .choices = (const char *const[]){"mean-delay", "max-utilization", NULL}};
static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "of that search, which Ctrl-C also ends (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_reroute_options options = {
        .watch = *watch,
        .aim = (nd_routing_aim)nd_given_choice(arguments, &MINIMIZE, ND_LEAST_DELAY)};
    options.watch.deadline_s =
        nd_clock_s() + nd_given_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    const bool reroutes = nd_chooses_routes(arguments);
    if (!reroutes && nd_given(arguments, &MINIMIZE)) {
        return ND_FAIL(error, "--minimize needs --routing optimal");
    }
    ND_TRY(nd_given_eval_options(arguments, &options.report, error));
    nd_network *network = NULL;
    ND_TRY(nd_given_network(arguments, &network, error));
    nd_result *built = NULL;
    const nd_status status = reroutes ? nd_reroute(network, &options, &built, error)
                                      : nd_eval_with(network, &options.report, &built, error);
    if (status == ND_OK && !reroutes && nd_given(arguments, &TIME_LIMIT)) {
        nd_notes_add(&built->warnings, "--time-limit has no effect without --routing optimal");
    }
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group ROUTING_OPTIONS = {
    "Routing", (const nd_option_spec *const[]){&ND_ROUTING_OPTION, &MINIMIZE, &TIME_LIMIT, NULL}};
static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&ND_SAVE_OPTION, &ND_THREADS_OPTION, NULL}};

const nd_command ND_EVAL_COMMAND = {
    .name = "eval",
    .summary = "loads, delays and blocking, by link, flow and path",
    .description = "Route a network's flows, find the loads, delays and blocking, and judge them "
                   "against the targets.",
    .example = "eval network.json --max-delay 20ms --scale 1.5",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&ND_TARGET_OPTIONS, &ND_NETWORK_OPTIONS, &ROUTING_OPTIONS, &ND_PATH_OPTIONS,
               &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
