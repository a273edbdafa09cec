#include "model/edits/adjust.h"

#include <math.h>

#include "model/geometry.h"

const char *const ND_WEIGHTING_NAMES[] = {"hops", "length", "inverse-capacity", NULL};

/* Between nodes on one site. A weight of 0 would let equal-cost paths loop. */
#define LEAST_LENGTH_KM 0.001

/* Unlimited trunks are no size to weigh by. */
static double size_of(const nd_link *link) {
    const double trunks = isinf(link->trunks) ? NAN : link->trunks;
    return isnan(link->capacity_bps) ? trunks : link->capacity_bps;
}

/* NAN if the link lacks what it needs. As in OSPF, the `widest` link weighs 1. */
static double weight_of(const nd_network *network, const nd_link *link, nd_weighting weighting,
                        double widest) {
    if (weighting == ND_BY_LENGTH) {
        const double given_km = nd_link_length_km(network, link);
        const double length_km = isnan(given_km) ? link->delay_s / ND_SECONDS_PER_KM : given_km;
        return isnan(length_km) ? NAN : fmax(length_km, LEAST_LENGTH_KM);
    }
    return weighting == ND_BY_INVERSE_CAPACITY && size_of(link) != 0 ? widest / size_of(link) : 1;
}

nd_status nd_network_reweigh(nd_network *network, nd_weighting weighting, const nd_names *kept,
                             nd_error *error) {
    double widest = 0;
    for (int index = 0; index < network->links.count; index++) {
        widest = fmax(widest, size_of(&network->links.items[index]));
    }
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        if (nd_names_find(kept, nd_link_id(network, index)) != ND_NONE) {
            continue;
        }
        const double weight = weight_of(network, link, weighting, widest);
        if (isnan(weight)) {
            return ND_FAIL(error, "link \"%s\" has no %s", nd_link_id(network, index),
                           weighting == ND_BY_LENGTH
                               ? "length or delay to weigh it by, and its nodes have no latitude "
                                 "and longitude"
                               : "capacity to weigh it by");
        }
        link->weight = weight;
        link->reverse_weight = NAN;
    }
    return ND_OK;
}

nd_status nd_network_set_weights(nd_network *network, nd_weighting weighting, nd_error *error) {
    return nd_network_reweigh(network, weighting, &(nd_names){0}, error);
}

nd_status nd_network_set_link_mode(nd_network *network, nd_link_mode mode, nd_error *error) {
    for (int matrix = 0; mode == ND_ONE_WAY && matrix < network->matrices.count; matrix++) {
        const nd_ints *arcs = &network->matrices.items[matrix].path_arcs;
        for (int at = 0; at < arcs->count; at++) {
            if (arcs->items[at] & 1) {
                return ND_FAIL(error,
                               "link \"%s\" cannot be one-way: a listed path runs against it",
                               nd_link_id(network, nd_arc_link(arcs->items[at])));
            }
        }
    }
    for (int index = 0; index < network->links.count; index++) {
        network->links.items[index].mode = mode;
    }
    return ND_OK;
}

void nd_network_set_capacity(nd_network *network, double capacity_bps) {
    for (int index = 0; index < network->links.count; index++) {
        network->links.items[index].capacity_bps = capacity_bps;
        network->links.items[index].member_kinds.count = 0;
    }
}

void nd_network_set_packet_size(nd_network *network, double bytes) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_matrix *flows = &network->matrices.items[matrix];
        for (int index = 0; index < flows->profiles.count; index++) {
            nd_profile *profile = &flows->profiles.items[index];
            if (profile->traffic == ND_PACKETS && isnan(profile->packet_size)) {
                profile->packet_size = bytes;
            }
        }
    }
}

void nd_matrix_scale(nd_matrix *matrix, double factor) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        matrix->flows.items[flow].amount *= factor;
    }
}
