/* What the models of packets take for granted. */
#include "eval/layers.h"

#include <math.h>

#include "model/forwarding/groups.h"
#include "model/geometry.h"
#include "route/paths/areas.h"

typedef struct {
    bool is_shortest, has_delay_target;
    bool has_default_size, has_exponential_size, has_other_arrivals;
    bool has_poisson_arrivals, has_priorities;
    bool has_mixed_sizes; /* not all of one exponential distribution */
} flow_survey;

static flow_survey survey_flows(const nd_matrix *matrix) {
    flow_survey survey = {0};
    const nd_profile *first = NULL;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic == ND_PACKETS) {
            survey.is_shortest |= profile->paths.count == 0;
            survey.has_delay_target |=
                profile->max_delay_s > 0 || profile->most[ND_PERCENTILE_DELAY] > 0;
            survey.has_default_size |= isnan(profile->packet_size);
            survey.has_exponential_size |= profile->size_cv2 == 1;
            survey.has_other_arrivals |= profile->arrival_cv2 != 1;
            survey.has_poisson_arrivals |= profile->arrival_cv2 == 1;
            first = first == NULL ? profile : first;
            survey.has_priorities |= profile->priority != first->priority;
            survey.has_mixed_sizes |=
                profile->size_cv2 != 1 || nd_packet_bytes(profile) != nd_packet_bytes(first);
        }
    }
    return survey;
}

static void warn_of_lengthless(const nd_network *network, const flow_survey *flows, int count,
                               int first, nd_notes *warnings) {
    const nd_targets *targets = &network->targets;
    if (count > 0 && (flows->has_delay_target || targets->max_delay_s > 0 ||
                      targets->mean_delay_s > 0 || targets->most[ND_PERCENTILE_DELAY] > 0)) {
        nd_notes_add(warnings,
                     "delay targets are judged with no propagation on %d link%s (%s\"%s\"): give "
                     "%s a length or a delay, which may be 0",
                     count, nd_plural(count), count > 1 ? "such as " : "",
                     nd_link_id(network, first), count > 1 ? "each" : "it");
    }
}

static void assume_links(const nd_network *network, const flow_survey *flows, nd_result *result) {
    nd_notes *assumptions = &result->assumptions;
    int built_count = 0; /* of the links without a length */
    int first_built = ND_NONE;
    int lengthless_count = 0;
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        nd_notes_add_if(assumptions, link->mode == ND_DUPLEX,
                        "a duplex link has its capacity in each direction");
        if (!isnan(link->delay_s)) {
            continue;
        }
        if (isnan(nd_link_length_km(network, link))) {
            lengthless_count++;
            if (nd_link_is_built(link, ND_PACKETS) && built_count++ == 0) {
                first_built = index;
            }
        } else {
            nd_notes_add(assumptions, "propagation takes 5 \u00b5s/km%s",
                         isnan(link->length_km) ? ", over the great circle between a link's nodes"
                                                : " of a link's length");
        }
    }
    warn_of_lengthless(network, flows, built_count, first_built, &result->warnings);
    nd_notes_add_if(assumptions, lengthless_count > 0,
                    "no propagation delay on %d link%s without a delay or length", lengthless_count,
                    nd_plural(lengthless_count));
}

static void assume_buffers(const flow_survey *flows, nd_notes *assumptions) {
    nd_notes_add(assumptions, "packets reach each link as a Poisson stream (Kleinrock), less those "
                              "that full buffers dropped before it; none is sent again");
    nd_notes_add(assumptions,
                 "a link with a buffer is %s, and other buffers are unlimited; delays are those of "
                 "the packets that arrive",
                 flows->has_mixed_sizes ? "M/G/1/K by Smith's two-moment approximation"
                                        : "an M/M/1/K queue");
}

static void assume_queues(const nd_network *network, const flow_survey *flows,
                          nd_notes *assumptions) {
    if (network->models.delay == ND_QNA) {
        nd_notes_add(assumptions, "burstiness passes from link to link by Whitt's QNA, a "
                                  "two-moment approximation, and buffers are unlimited");
        nd_notes_add_if(assumptions, flows->has_poisson_arrivals,
                        "a flow starts as a Poisson stream (arrival_cv2 is 1)");
    } else if (nd_measure_is_used(network, ND_PACKET_LOSS)) {
        assume_buffers(flows, assumptions);
    } else {
        nd_notes_add(assumptions, "packets reach each link as a Poisson stream (Kleinrock), and "
                                  "buffers are unlimited");
    }
    nd_notes_add_if(assumptions, flows->has_priorities,
                    "priorities are strict, but never interrupt a packet (Cobham)");
    if (nd_measure_is_used(network, ND_PERCENTILE_DELAY)) {
        nd_notes_add(assumptions,
                     "the percentile delay covers %.10g%% of the packets on a flow's slowest path; "
                     "it is an approximation, from three moments of waits taken as independent",
                     100 * nd_percentile(network));
    }
}

static void assume_steering(const nd_network *network, const nd_matrix *matrix,
                            nd_notes *assumptions) {
    bool has_exits = false;
    bool has_entries = false;
    bool has_waypoints = false;
    const int first = nd_first_grouped_or_waypointed(network, matrix);
    for (int flow = first; first != ND_NONE && flow < matrix->flows.count; flow++) {
        if (nd_flow_profile(matrix, flow)->traffic == ND_PACKETS) {
            has_exits |= nd_is_group(network, matrix->flows.items[flow].to);
            has_entries |= nd_is_group(network, matrix->flows.items[flow].from);
            has_waypoints |= nd_flow_profile(matrix, flow)->via.count > 0;
        }
    }
    nd_notes_add_if(assumptions, has_exits, "packets to a group go to its nearest live member");
    nd_notes_add_if(assumptions, has_entries,
                    "packets from a group enter at its live members, equally or by their shares; "
                    "a member that is up but cut off keeps its part, which is unrouted");
    nd_notes_add_if(assumptions, has_waypoints,
                    "a flow takes its shortest paths if one of its waypoints is out of reach");
}

static void assume_hierarchy(nd_hierarchy hierarchy, nd_notes *assumptions) {
    nd_notes_add_if(assumptions, hierarchy == ND_OSPF_AREAS,
                    "OSPF prefers a path within an area, and goes between areas over the backbone; "
                    "no border hides distances by a range or a default route");
    nd_notes_add_if(assumptions, hierarchy == ND_ISIS_LEVELS,
                    "IS-IS prefers a path in level 1, and leaves an area by its nearest router of "
                    "level 2; no routes are leaked into level 1");
}

void nd_assume_packets(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    const flow_survey flows = survey_flows(matrix);
    nd_notes *assumptions = &result->assumptions;
    if (flows.is_shortest) {
        nd_notes_add(assumptions, "packets take shortest paths by %s, split equally at each hop",
                     nd_metric_name(network));
        assume_hierarchy(nd_hierarchy_of(network), assumptions);
    }
    assume_steering(network, matrix, assumptions);
    assume_queues(network, &flows, assumptions);
    if (flows.has_default_size) {
        nd_notes_add(assumptions, "the mean packet size is %g B", ND_DEFAULT_PACKET_SIZE);
    }
    nd_notes_add_if(assumptions, flows.has_exponential_size,
                    "packet sizes vary as an exponential does (size_cv2 is 1)");
    if (flows.has_other_arrivals && network->models.delay != ND_QNA) {
        nd_notes_add(&result->warnings, "arrival_cv2 has no effect in the Kleinrock delay model");
    }
    assume_links(network, &flows, result);
}
