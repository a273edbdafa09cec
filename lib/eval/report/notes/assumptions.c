/* The defaults and models that shape an answer. */
#include "eval/report/parts.h"

#include <math.h>

#include "eval/layers.h"
#include "eval/report/notes/igp_notes.h"
#include "eval/report/tunnel_table.h"
#include "model/voice.h"

const char *nd_metric_name(const nd_network *network) {
    for (int arc = 1; arc < nd_arc_count(network); arc++) {
        if (nd_arc_weight(network, arc) != nd_arc_weight(network, 0)) {
            return "weight";
        }
    }
    return "hop count";
}

/* Whether every flow of that kind has a target of its own, and some a looser one than `general`. */
static bool is_overridden(const nd_matrix *matrix, nd_traffic traffic, double general) {
    bool is_any_looser = false;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        const double own = traffic == ND_CALLS ? profile->max_blocking : profile->max_delay_s;
        if (profile->traffic == traffic) {
            if (isnan(own)) {
                return false;
            }
            is_any_looser |= own > general;
        }
    }
    return is_any_looser;
}

static bool is_in_any_matrix(const nd_network *network, nd_traffic traffic) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (nd_matrix_has(&network->matrices.items[matrix], traffic)) {
            return true;
        }
    }
    return false;
}

/* As with one file of packets and one of calls. */
static void warn_of_traffic_apart(const char *lacked, nd_result *result) {
    nd_notes_add(&result->warnings,
                 "the %s are in another matrix, and so a case of their own: to have both kinds of "
                 "traffic at once, list them in one table or workbook",
                 lacked);
}

static void note_packets(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const nd_targets *targets = &network->targets;
    if (nd_matrix_has(matrix, ND_PACKETS)) {
        nd_assume_packets(network, matrix, result);
    } else if (is_in_any_matrix(network, ND_PACKETS)) {
        warn_of_traffic_apart("packets", result);
    } else if (targets->max_delay_s > 0 || targets->mean_delay_s > 0 ||
               (targets->max_utilization > 0 && !nd_has_voice(network)) ||
               targets->most[ND_PERCENTILE_DELAY] > 0) {
        nd_notes_add(&result->warnings,
                     "there are no packet flows, so delay%s targets have no effect",
                     nd_has_voice(network) ? "" : " and utilization");
    } else if (network->models.delay == ND_QNA || targets->percentile > 0) {
        nd_notes_add(&result->warnings,
                     "there are no packet flows, so a delay model or percentile has no effect");
    }
    nd_notes_add_if(&result->warnings, is_overridden(matrix, ND_PACKETS, targets->max_delay_s),
                    "every packet flow has a max_delay of its own, so the "
                    "tighter one for the network has no effect");
    if (targets->most[ND_PACKET_LOSS] > 0 && !nd_measure_is_used(network, ND_PACKET_LOSS)) {
        nd_notes_add(&result->warnings, "no link has a buffer, so the loss target has no effect");
    }
}

static void note_calls(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const nd_targets *targets = &network->targets;
    if (nd_matrix_has(matrix, ND_CALLS)) {
        nd_assume_calls(network, matrix, result);
    } else if (is_in_any_matrix(network, ND_CALLS)) {
        warn_of_traffic_apart("calls", result);
    } else if (targets->max_blocking > 0 || network->models.loss != ND_FIXED_POINT) {
        nd_notes_add(&result->warnings,
                     "there are no call flows, so the %s has no effect (--unit erlang reads "
                     "demands as calls)",
                     targets->max_blocking > 0 ? "blocking target" : "loss model");
    }
    nd_notes_add_if(&result->warnings, is_overridden(matrix, ND_CALLS, targets->max_blocking),
                    "every call flow has a max_blocking of its own, so the "
                    "tighter one for the network has no effect");
    if ((targets->most[ND_WAIT] > 0 || targets->most[ND_WAIT_PROBABILITY] > 0) &&
        !nd_measure_is_used(network, ND_WAIT)) {
        nd_notes_add(&result->warnings,
                     "no link is \"waiting\", so the targets for waits have no effect");
    }
}

static void note_voice(const nd_network *network, nd_result *result) {
    int unsized = ND_NONE;
    int idle = ND_NONE;
    for (int index = network->links.count - 1; index >= 0; index--) {
        const nd_link *link = &network->links.items[index];
        unsized = nd_has_codec(link) && isnan(link->trunks) ? index : unsized;
        idle = !nd_has_codec(link) && !isnan(link->packet_time_s) ? index : idle;
    }
    nd_notes_add_if(
        &result->assumptions, nd_has_voice(network),
        "each trunk of a link with a codec keeps one call's bandwidth in each "
        "direction, with IP, UDP, RTP and Ethernet headers; packets queue for the rest");
    if (unsized != ND_NONE) {
        nd_notes_add(&result->warnings,
                     "link %s has a codec and no trunks, so nothing is kept for its calls: give "
                     "\"trunks\", or size them with --max-blocking",
                     nd_link_id(network, unsized));
    }
    if (idle != ND_NONE) {
        nd_notes_add(&result->warnings, "link %s has no codec, so its packet_time has no effect",
                     nd_link_id(network, idle));
    }
}

void nd_add_assumptions(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    nd_notes_append(&result->assumptions, &network->assumptions);
    nd_notes_append(&result->warnings, &network->warnings);
    if (matrix->flows.count == 0 && network->matrices.count == 1) {
        nd_notes_add(&result->warnings, "the network has no flows: " ND_HOW_TO_ADD_FLOWS);
    }
    nd_assume_service(network, result);
    note_packets(network, matrix, result);
    note_calls(network, matrix, result);
    note_voice(network, result);
    nd_assume_tunnels(network, matrix, result);
    nd_assume_igp(network, matrix, result);
}
