#include "model/targets.h"

#include <math.h>

bool nd_has_failure_targets(const nd_targets *targets) {
    return !isnan(targets->failure_max_utilization) || !isnan(targets->failure_max_delay_s) ||
           !isnan(targets->failure_max_blocking);
}

static void replace(double *usual, double in_failure) {
    *usual = isnan(in_failure) ? *usual : in_failure;
}

nd_targets nd_targets_in_failure(const nd_targets *targets) {
    nd_targets held = *targets;
    replace(&held.max_utilization, targets->failure_max_utilization);
    replace(&held.max_delay_s, targets->failure_max_delay_s);
    replace(&held.max_blocking, targets->failure_max_blocking);
    return held;
}

nd_network nd_network_in_failure(const nd_network *network) {
    nd_network copy = *network;
    copy.targets = nd_targets_in_failure(&network->targets);
    return copy;
}
