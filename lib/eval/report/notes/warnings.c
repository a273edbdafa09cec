/* What an answer leaves out, or may have wrong. */
#include "eval/report/parts.h"

#include <math.h>

#include "eval/layers.h"
#include "eval/report/tunnel_table.h"

static void warn_of_unsized_links(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    int without_capacity = 0;
    int without_trunks = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc += 2) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        without_capacity += isnan(link->capacity_bps) && load_bps > 0;
        without_trunks +=
            isnan(link->trunks) && evaluation->blocking.offered_erlangs[nd_arc_link(arc)] > 0;
    }
    nd_notes_add_if(&result->warnings, without_capacity > 0,
                    "no capacity is given for %d loaded link%s, so utilization and delay there "
                    "are unknown (netdim size finds capacities)",
                    without_capacity, nd_plural(without_capacity));
    nd_notes_add_if(&result->warnings, without_trunks > 0,
                    "no trunks are given for %d loaded link%s, so blocking there is unknown and "
                    "thins no load (netdim size finds trunks)",
                    without_trunks, nd_plural(without_trunks));
}

void nd_add_evaluation_warnings(const nd_evaluation *evaluation, nd_result *result) {
    nd_warn_of_tunnels(evaluation, result);
    warn_of_unsized_links(evaluation, result);
    nd_warn_of_packet_models(evaluation, result);
    nd_notes_append(&result->warnings, &evaluation->warnings);
    nd_warn_of_call_models(evaluation, result);
}

static double total_of(const nd_matrix *matrix, nd_traffic traffic) {
    double total = 0;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        total += nd_flow_profile(matrix, flow)->traffic == traffic
                     ? matrix->flows.items[flow].amount
                     : 0;
    }
    return total;
}

static void warn_of_heavier_matrix(const nd_network *network, nd_traffic traffic,
                                   nd_result *result) {
    const nd_matrix *heaviest = NULL;
    double most = total_of(&network->matrices.items[0], traffic);
    for (int at = 1; at < network->matrices.count; at++) {
        const double total = total_of(&network->matrices.items[at], traffic);
        if (total > most) {
            most = total;
            heaviest = &network->matrices.items[at];
        }
    }
    if (heaviest != NULL) {
        nd_notes_add(&result->warnings,
                     "this is not the peak, which may miss targets that are met here: matrix "
                     "\"%s\" has the most %s",
                     nd_network_text(network, heaviest->name),
                     traffic == ND_CALLS ? "calls" : "traffic");
    }
}

void nd_warn_of_further_matrices(const nd_network *network, nd_result *result) {
    if (network->matrices.count > 1) {
        nd_notes_add(&result->warnings,
                     "only the first of %d matrices, \"%s\", is used (netdim whatif takes all, and "
                     "--demands FILE another)",
                     network->matrices.count,
                     nd_network_text(network, network->matrices.items[0].name));
        warn_of_heavier_matrix(network, ND_PACKETS, result);
        warn_of_heavier_matrix(network, ND_CALLS, result);
    }
}
