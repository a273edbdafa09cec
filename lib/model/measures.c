#include "model/measures.h"

#include <math.h>

const nd_measure_names ND_MEASURES[] = {
    [ND_PERCENTILE_DELAY] = {"percentile_delay_s", "target_percentile_delay_s",
                             "worst_percentile_delay_s", "percentile delay", ND_PACKETS, ND_TIME},
    [ND_PACKET_LOSS] = {"loss", "target_loss", "worst_loss", "loss", ND_PACKETS, ND_PROBABILITY},
    [ND_WAIT] = {"mean_wait_s", "target_mean_wait_s", "worst_mean_wait_s", "mean wait", ND_CALLS,
                 ND_TIME},
    [ND_WAIT_PROBABILITY] = {"wait_probability", "target_wait_probability",
                             "worst_wait_probability", "share that waits", ND_CALLS,
                             ND_PROBABILITY},
};

double nd_measure_target(const nd_network *network, const nd_profile *profile, nd_measure measure) {
    if (profile->traffic != ND_MEASURES[measure].traffic) {
        return NAN;
    }
    return isnan(profile->most[measure]) ? network->targets.most[measure] : profile->most[measure];
}

static bool has_target(const nd_network *network, nd_measure measure) {
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int profile = 0; profile < matrix->profiles.count; profile++) {
            if (!isnan(nd_measure_target(network, &matrix->profiles.items[profile], measure))) {
                return true;
            }
        }
    }
    return false;
}

bool nd_measure_is_used(const nd_network *network, nd_measure measure) {
    if (measure == ND_PERCENTILE_DELAY) {
        return !isnan(network->targets.percentile) || has_target(network, measure);
    }
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (measure == ND_PACKET_LOSS ? !isnan(link->buffer) : link->waiting) {
            return true;
        }
    }
    return false;
}

double nd_percentile(const nd_network *network) {
    return isnan(network->targets.percentile) ? ND_DEFAULT_PERCENTILE : network->targets.percentile;
}
