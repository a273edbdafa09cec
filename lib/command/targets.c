#include "command/targets.h"

#include <stdlib.h>
#include <string.h>

#include "io/class_settings.h"

static const nd_option_spec MAX_BLOCKING = {
    "max-blocking",        "SHARE",        "of a call flow, from end to end",
    ND_QUANTITY,           ND_PROBABILITY, .positive = true,
    .doubt = ND_LOSS_DOUBT};
static const nd_option_spec MAX_DELAY = {"max-delay",
                                         "TIME",
                                         "mean delay on a packet flow's slowest path",
                                         ND_QUANTITY,
                                         ND_TIME,
                                         .positive = true,
                                         .doubt = ND_DELAY_DOUBT};
static const nd_option_spec MAX_UTILIZATION = {"max-utilization", "SHARE",        "of a link",
                                               ND_QUANTITY,       ND_UTILIZATION, .positive = true};
static const nd_option_spec MEAN_DELAY = {"mean-delay",
                                          "TIME",
                                          "over all packets in the network",
                                          ND_QUANTITY,
                                          ND_TIME,
                                          .positive = true,
                                          .doubt = ND_DELAY_DOUBT};

static const nd_option_spec FAILURE_MAX_BLOCKING = {
    "failure-max-blocking",
    "SHARE",
    "in place of --max-blocking while something has failed",
    ND_QUANTITY,
    ND_PROBABILITY,
    .positive = true,
    .doubt = ND_LOSS_DOUBT};
static const nd_option_spec FAILURE_MAX_DELAY = {"failure-max-delay",
                                                 "TIME",
                                                 "likewise for --max-delay",
                                                 ND_QUANTITY,
                                                 ND_TIME,
                                                 .positive = true,
                                                 .doubt = ND_DELAY_DOUBT};
static const nd_option_spec FAILURE_MAX_UTILIZATION = {"failure-max-utilization",
                                                       "SHARE",
                                                       "likewise for --max-utilization",
                                                       ND_QUANTITY,
                                                       ND_UTILIZATION,
                                                       .positive = true};

static const nd_option_spec PERCENTILE = {
    "percentile",
    "SHARE",
    "also give the delay that so many of a path's packets stay under (default with a target: 99%)",
    ND_QUANTITY,
    ND_PROBABILITY,
    .positive = true};

/* By nd_measure. */
static const nd_option_spec MOST[] = {
    {"max-percentile-delay", "TIME", "of that delay", ND_QUANTITY, ND_TIME, .positive = true,
     .doubt = ND_DELAY_DOUBT},
    {"max-loss", "SHARE", "of a flow's packets, in finite buffers", ND_QUANTITY, ND_PROBABILITY,
     .positive = true, .doubt = ND_LOSS_DOUBT},
    {"max-mean-wait", "TIME", "mean wait of a flow's calls, where they wait", ND_QUANTITY, ND_TIME,
     .positive = true},
    {"max-wait-probability", "SHARE", "of a flow's calls that wait at all", ND_QUANTITY,
     ND_PROBABILITY, .positive = true},
};

static const nd_option_spec CLASS = {
    "class", "NAME.KEY=VALUE",
    "a target or other key for the flows of one class: voice.max_delay=20ms", ND_TEXT,
    .repeatable = true};

const nd_option_group ND_TARGET_OPTIONS = {
    "Targets, for each flow or link that has none of its own",
    (const nd_option_spec *const[]){&MAX_BLOCKING, &MAX_DELAY, &MAX_UTILIZATION, &MEAN_DELAY,
                                    &PERCENTILE, &MOST[ND_PERCENTILE_DELAY], &MOST[ND_PACKET_LOSS],
                                    &MOST[ND_WAIT], &MOST[ND_WAIT_PROBABILITY],
                                    &FAILURE_MAX_BLOCKING, &FAILURE_MAX_DELAY,
                                    &FAILURE_MAX_UTILIZATION, &CLASS, NULL}};

static void override_targets(const nd_arguments *arguments, nd_targets *targets) {
    targets->max_blocking = nd_given_number(arguments, &MAX_BLOCKING, targets->max_blocking);
    targets->max_delay_s = nd_given_number(arguments, &MAX_DELAY, targets->max_delay_s);
    targets->max_utilization =
        nd_given_number(arguments, &MAX_UTILIZATION, targets->max_utilization);
    targets->mean_delay_s = nd_given_number(arguments, &MEAN_DELAY, targets->mean_delay_s);
    targets->failure_max_blocking =
        nd_given_number(arguments, &FAILURE_MAX_BLOCKING, targets->failure_max_blocking);
    targets->failure_max_delay_s =
        nd_given_number(arguments, &FAILURE_MAX_DELAY, targets->failure_max_delay_s);
    targets->failure_max_utilization =
        nd_given_number(arguments, &FAILURE_MAX_UTILIZATION, targets->failure_max_utilization);
    targets->percentile = nd_given_number(arguments, &PERCENTILE, targets->percentile);
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        targets->most[measure] = nd_given_number(arguments, &MOST[measure], targets->most[measure]);
    }
}

nd_status nd_set_given_targets(const nd_arguments *arguments, nd_network *network,
                               nd_error *error) {
    override_targets(arguments, &network->targets);
    for (const nd_argument *value = nd_next_given(arguments, &CLASS, NULL); value != NULL;
         value = nd_next_given(arguments, &CLASS, value)) {
        char *text = strdup(value->text);
        ND_TRY_MEMORY(text != NULL, error);
        const nd_status status = nd_class_set_text(network, text, error);
        free(text);
        ND_TRY(nd_option_placed(&CLASS, status, error));
    }
    return ND_OK;
}
