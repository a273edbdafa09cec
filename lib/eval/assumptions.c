/* The defaults and models that shape an answer. */
#include "eval/parts.h"

#include "eval/layers.h"

const char *nd_metric_name(const nd_network *network) {
    for (int link = 1; link < network->links.count; link++) {
        if (network->links.items[link].weight != network->links.items[0].weight) {
            return "weight";
        }
    }
    return "hop count";
}

void nd_add_assumptions(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const nd_targets *targets = &network->targets;
    nd_notes_append(&result->assumptions, &network->assumptions);
    nd_notes_append(&result->warnings, &network->warnings);
    if (nd_matrix_has(matrix, ND_PACKETS)) {
        nd_assume_packets(network, matrix, result);
    } else if (targets->max_delay_s > 0 || targets->mean_delay_s > 0 ||
               targets->max_utilization > 0) {
        nd_notes_add(&result->warnings,
                     "there are no packet flows, so delay and utilization targets have no effect");
    }
    if (nd_matrix_has(matrix, ND_CALLS)) {
        nd_assume_calls(network, matrix, result);
    } else if (targets->max_blocking > 0) {
        nd_notes_add(&result->warnings, "there are no call flows, so the blocking target has no "
                                        "effect (--unit erlang reads demands as calls)");
    }
    if (targets->most[ND_PACKET_LOSS] > 0 && !nd_measure_is_used(network, ND_PACKET_LOSS)) {
        nd_notes_add(&result->warnings, "no link has a buffer, so the loss target has no effect");
    }
    if ((targets->most[ND_WAIT] > 0 || targets->most[ND_WAIT_PROBABILITY] > 0) &&
        !nd_measure_is_used(network, ND_WAIT)) {
        nd_notes_add(&result->warnings,
                     "no link is \"waiting\", so the targets for waits have no effect");
    }
}
