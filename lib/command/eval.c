/* netdim eval */
#include "command/network.h"
#include "command/options/command.h"
#include "te/reroute.h"

#define USUAL_TIME_LIMIT_S 60.0

static const cli_option MINIMIZE = {
    "minimize", "TARGET", "with --routing optimal: what to make least (default: mean-delay)",
    CLI_CHOICE, .choices = (const char *const[]){"mean-delay", "max-utilization", NULL}};
static const cli_option TIME_LIMIT = {
    "time-limit", "TIME",  "of that search, which Ctrl-C also ends (default: 60 s)",
    CLI_QUANTITY, ND_TIME, .positive = true};

static nd_status run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_reroute_options options = {
        .watch = *watch, .aim = (nd_routing_aim)cli_choice(arguments, &MINIMIZE, ND_LEAST_DELAY)};
    options.watch.deadline_s =
        nd_clock_s() + cli_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    const bool reroutes = cli_chooses_routes(arguments);
    if (!reroutes && cli_given(arguments, &MINIMIZE)) {
        return ND_FAIL(error, "--minimize needs --routing optimal");
    }
    ND_TRY(cli_eval_options(arguments, &options.report, error));
    nd_network *network = NULL;
    ND_TRY(cli_read_network(arguments, &network, error));
    nd_result *built = NULL;
    nd_status status = reroutes ? nd_reroute(network, &options, &built, error)
                                : nd_eval_with(network, &options.report, &built, error);
    if (status == ND_OK && !reroutes && cli_given(arguments, &TIME_LIMIT)) {
        nd_notes_add(&built->warnings, "--time-limit has no effect without --routing optimal");
    }
    if (status == ND_OK) {
        status = cli_save_network(arguments, network, error);
    }
    nd_network_free(network);
    return nd_result_finish(built, status, result, error);
}

static const cli_group ROUTING_OPTIONS = {
    "Routing", (const cli_option *const[]){&CLI_ROUTING, &MINIMIZE, &TIME_LIMIT, NULL}};
static const cli_group RUN_OPTIONS = {"Run",
                                      (const cli_option *const[]){&CLI_SAVE, &CLI_THREADS, NULL}};

const cli_command CLI_EVAL = {
    .name = "eval",
    .summary = "loads, delays and blocking, by link, flow and path",
    .description = "Route a network's flows, find the loads, delays and blocking, and judge them "
                   "against the targets.",
    .example = "eval network.json --max-delay 20ms --scale 1.5",
    .operand = &CLI_NETWORK,
    .groups = {&CLI_TARGET_OPTIONS, &CLI_NETWORK_OPTIONS, &ROUTING_OPTIONS, &CLI_PATH_OPTIONS,
               &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
