/* netdim simulate */
#include "sim/simulate.h"

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"

#define USUAL_PRECISION 0.01
#define USUAL_TIME_LIMIT_S 60.0

static const cli_option PRECISION = {
    "precision",  "SHARE",        "stop when each flow's 95% intervals are so narrow (default: 1%)",
    CLI_QUANTITY, ND_PROBABILITY, .positive = true};
static const cli_option TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the figures so far, as Ctrl-C does (default: 60 s)",
    CLI_QUANTITY, ND_TIME, .positive = true};
static const cli_option SEED = {"seed", "N", "of the random numbers (default: 1)", CLI_QUANTITY,
                                .quantity = ND_COUNT};
static const cli_option HOLD_DISTRIBUTION = {"hold-distribution", "NAME",
                                             "how the lengths of calls vary", CLI_CHOICE,
                                             .choices = ND_HOLDING_NAMES};
static const cli_option HOLD_CV2 = {
    "hold-cv2",   "CV2",     "the variability of lognormal holding times (default: 1)",
    CLI_QUANTITY, ND_NUMBER, .positive = true};

static nd_status run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_simulate_options options = {
        .precision = cli_number(arguments, &PRECISION, USUAL_PRECISION),
        .seed = (uint64_t)cli_number(arguments, &SEED, 1),
        .holding = (nd_holding)cli_choice(arguments, &HOLD_DISTRIBUTION, ND_HOLD_EXPONENTIAL),
        .holding_cv2 = cli_number(arguments, &HOLD_CV2, 1),
        .threads = (int)cli_number(arguments, &CLI_THREADS, 0),
        .summary_only = cli_wants_table(arguments, "summary"),
        .for_page = cli_wants_page(arguments),
        .watch = *watch};
    options.watch.deadline_s =
        nd_clock_s() + cli_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    if (cli_given(arguments, &HOLD_CV2) && options.holding != ND_HOLD_LOGNORMAL) {
        return ND_FAIL(error, "--hold-cv2 needs --hold-distribution lognormal");
    }
    nd_network *network = NULL;
    ND_TRY(cli_read_network(arguments, &network, error));
    const nd_status status = nd_simulate(network, &options, result, error);
    nd_network_free(network);
    return status;
}

static const cli_group RUN_OPTIONS = {
    "Run", (const cli_option *const[]){&PRECISION, &TIME_LIMIT, &SEED, &CLI_THREADS, NULL}};
static const cli_group CALL_OPTIONS = {
    "Calls", (const cli_option *const[]){&HOLD_DISTRIBUTION, &HOLD_CV2, NULL}};

const cli_command CLI_SIMULATE = {
    .name = "simulate",
    .summary = "how close the model is to what would really happen",
    .description = "Run the network call by call and packet by packet, and give each figure with "
                   "its 95% interval, the model's value, and a verdict on its target.",
    .example = "simulate network.json --precision 2%",
    .operand = &CLI_NETWORK,
    .groups = {&RUN_OPTIONS, &CALL_OPTIONS, &CLI_TARGET_OPTIONS, &CLI_NETWORK_OPTIONS},
    .run = run,
    .interruptible = true,
};
