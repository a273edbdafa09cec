/* The defaults and models that shape an answer. */
#include "eval/parts.h"

#include <math.h>

#include "model/geometry.h"

typedef struct {
    bool is_used, is_shortest;
    bool has_default_size, has_exponential_size, has_other_arrivals;
} flow_survey;

static flow_survey survey_flows(const nd_matrix *matrix, nd_traffic traffic) {
    flow_survey survey = {0};
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic == traffic) {
            survey.is_used = true;
            survey.is_shortest |= profile->paths.count == 0;
            survey.has_default_size |= isnan(profile->packet_size);
            survey.has_exponential_size |= profile->size_cv2 == 1;
            survey.has_other_arrivals |= profile->arrival_cv2 != 1;
        }
    }
    return survey;
}

static const char *metric_of(const nd_network *network) {
    for (int link = 1; link < network->links.count; link++) {
        if (network->links.items[link].weight != network->links.items[0].weight) {
            return "weight";
        }
    }
    return "hop count";
}

static void assume_links(const nd_network *network, nd_notes *assumptions) {
    int lengthless_count = 0;
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (link->mode == ND_DUPLEX) {
            nd_notes_add(assumptions, "a duplex link has its capacity in each direction");
        }
        if (!isnan(link->delay_s)) {
            continue;
        }
        if (isnan(nd_link_length_km(network, link))) {
            lengthless_count++;
        } else {
            nd_notes_add(assumptions, "propagation takes 5 \u00b5s/km%s",
                         isnan(link->length_km) ? ", over the great circle between a link's nodes"
                                                : " of a link's length");
        }
    }
    if (lengthless_count > 0) {
        nd_notes_add(assumptions, "no propagation delay on %d link%s without a delay or length",
                     lengthless_count, nd_plural(lengthless_count));
    }
}

static void assume_packets(const nd_network *network, flow_survey flows, nd_result *result) {
    nd_notes *assumptions = &result->assumptions;
    if (flows.is_shortest) {
        nd_notes_add(assumptions, "packets take shortest paths by %s, split equally at each hop",
                     metric_of(network));
    }
    nd_notes_add(assumptions, "packets reach each link as a Poisson stream (Kleinrock), and "
                              "buffers are unlimited");
    if (flows.has_default_size) {
        nd_notes_add(assumptions, "the mean packet size is %g B", ND_DEFAULT_PACKET_SIZE);
    }
    if (flows.has_exponential_size) {
        nd_notes_add(assumptions, "packet sizes vary as an exponential does (size_cv2 is 1)");
    }
    if (flows.has_other_arrivals) {
        nd_notes_add(&result->warnings, "arrival_cv2 has no effect in the Kleinrock delay model");
    }
    assume_links(network, assumptions);
}

static void assume_calls(const nd_network *network, flow_survey flows, nd_notes *assumptions) {
    static const char *const MODELS[] = {
        [ND_FIXED_POINT] = "each link's load is thinned by the others (Erlang fixed point)",
        [ND_THINNED] = "each link's load is thinned by the links before it",
        [ND_INDEPENDENT] = "each link is offered its whole load, unthinned",
    };
    if (flows.is_shortest) {
        nd_notes_add(assumptions, "calls take one shortest path by %s, ties going by file order",
                     metric_of(network));
    }
    nd_notes_add(assumptions, "calls arrive at random, and a blocked call is lost");
    nd_notes_add(assumptions, "%s", MODELS[network->models.loss]);
}

void nd_add_assumptions(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const flow_survey packets = survey_flows(matrix, ND_PACKETS);
    const flow_survey calls = survey_flows(matrix, ND_CALLS);
    const nd_targets *targets = &network->targets;
    nd_notes_append(&result->assumptions, &network->assumptions);
    nd_notes_append(&result->warnings, &network->warnings);
    if (packets.is_used) {
        assume_packets(network, packets, result);
    } else if (targets->max_delay_s > 0 || targets->mean_delay_s > 0 ||
               targets->max_utilization > 0) {
        nd_notes_add(&result->warnings,
                     "there are no packet flows, so delay and utilization targets have no effect");
    }
    if (calls.is_used) {
        assume_calls(network, calls, &result->assumptions);
    } else if (targets->max_blocking > 0) {
        nd_notes_add(&result->warnings, "there are no call flows, so the blocking target has no "
                                        "effect (--unit erlang reads demands as calls)");
    }
}
