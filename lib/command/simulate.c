/* netdim simulate */
#include "sim/simulate.h"

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"

#define USUAL_PRECISION 0.01
#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec PRECISION = {
    "precision", "SHARE",        "stop when each flow's 95% intervals are so narrow (default: 1%)",
    ND_QUANTITY, ND_PROBABILITY, .positive = true};
static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the figures so far, as Ctrl-C does (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};
static const nd_option_spec SEED = {"seed", "N", "of the random numbers (default: 1)", ND_QUANTITY,
                                    .quantity = ND_COUNT};
static const nd_option_spec HOLD_DISTRIBUTION = {"hold-distribution", "NAME",
                                                 "how the lengths of calls vary", ND_CHOICE,
                                                 .choices = ND_HOLDING_NAMES};
static const nd_option_spec HOLD_CV2 = {
    "hold-cv2",  "CV2",     "the variability of lognormal holding times (default: 1)",
    ND_QUANTITY, ND_NUMBER, .positive = true};

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_simulate_options options = {
        .precision = nd_given_number(arguments, &PRECISION, USUAL_PRECISION),
        .seed = (uint64_t)nd_given_number(arguments, &SEED, 1),
        .holding = (nd_holding)nd_given_choice(arguments, &HOLD_DISTRIBUTION, ND_HOLD_EXPONENTIAL),
        .holding_cv2 = nd_given_number(arguments, &HOLD_CV2, 1),
        .threads = (int)nd_given_number(arguments, &ND_THREADS_OPTION, 0),
        .summary_only = nd_wants_table(arguments, "summary"),
        .for_page = nd_wants_page(arguments),
        .watch = *watch};
    options.watch.deadline_s =
        nd_clock_s() + nd_given_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    if (nd_given(arguments, &HOLD_CV2) && options.holding != ND_HOLD_LOGNORMAL) {
        return ND_FAIL(error, "--hold-cv2 needs --hold-distribution lognormal");
    }
    nd_network *network = NULL;
    ND_TRY(nd_given_network(arguments, &network, error));
    nd_result *built = NULL;
    const nd_status status = nd_simulate(network, &options, &built, error);
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group RUN_OPTIONS = {
    "Run",
    (const nd_option_spec *const[]){&PRECISION, &TIME_LIMIT, &SEED, &ND_THREADS_OPTION, NULL}};
static const nd_option_group CALL_OPTIONS = {
    "Calls", (const nd_option_spec *const[]){&HOLD_DISTRIBUTION, &HOLD_CV2, NULL}};

const nd_command ND_SIMULATE_COMMAND = {
    .name = "simulate",
    .summary = "how close the model is to what would really happen",
    .description = "Run the network call by call and packet by packet, and give each figure with "
                   "its 95% interval, the model's value, and a verdict on its target.",
    .example = "simulate network.json --precision 2%",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&RUN_OPTIONS, &CALL_OPTIONS, &ND_TARGET_OPTIONS, &ND_NETWORK_OPTIONS},
    .run = run,
    .interruptible = true,
};
