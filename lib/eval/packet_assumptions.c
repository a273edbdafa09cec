/* What the models of packets take for granted. */
#include "eval/layers.h"

#include <math.h>

#include "model/geometry.h"

typedef struct {
    bool is_shortest;
    bool has_default_size, has_exponential_size, has_other_arrivals;
} flow_survey;

static flow_survey survey_flows(const nd_matrix *matrix) {
    flow_survey survey = {0};
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic == ND_PACKETS) {
            survey.is_shortest |= profile->paths.count == 0;
            survey.has_default_size |= isnan(profile->packet_size);
            survey.has_exponential_size |= profile->size_cv2 == 1;
            survey.has_other_arrivals |= profile->arrival_cv2 != 1;
        }
    }
    return survey;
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

void nd_assume_packets(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const flow_survey flows = survey_flows(matrix);
    nd_notes *assumptions = &result->assumptions;
    if (flows.is_shortest) {
        nd_notes_add(assumptions, "packets take shortest paths by %s, split equally at each hop",
                     nd_metric_name(network));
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
