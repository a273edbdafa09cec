#include "model/targets.h"

#include <math.h>
#include <string.h>

enum { MOST_SHOWN = 8 };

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

bool nd_has_failures_to_survive(const nd_network *network) {
    return nd_any_risk_kind(network->targets.survives) ||
           nd_names_count(&network->named_failures) > 0;
}

nd_status nd_network_name_failure(nd_network *network, const char *text, nd_error *error) {
    if (text[strspn(text, " +,")] == '\0') {
        return ND_FAIL(error, "give the id of a link, node or srlg");
    }
    return ND_MEMORY_STATUS(nd_names_add(&network->named_failures, text) != ND_NONE, error);
}

static const char *with_option(nd_pool *pool, const char *options, const char *name,
                               const char *value) {
    const char *quote = strpbrk(value, " <>&;|()#") != NULL ? "\"" : "";
    return options == NULL ? NULL
                           : nd_pool_format(pool, "%s%s--%s %s%s%s", options, *options ? " " : "",
                                            name, quote, value, quote);
}

const char *nd_failure_options(const nd_network *network, const char *each, nd_pool *pool) {
    const nd_targets *targets = &network->targets;
    const int named_count = nd_names_count(&network->named_failures);
    const char *options = "";
    if (nd_any_risk_kind(targets->survives)) {
        options = with_option(pool, options, each, nd_risk_kinds_show(targets->survives).text);
    }
    for (int at = 0; at < named_count && at < MOST_SHOWN; at++) {
        options = with_option(pool, options, "fail", nd_name(&network->named_failures, at));
    }
    if (options != NULL && named_count > MOST_SHOWN) {
        options = nd_pool_format(pool, "%s (and %d more)", options, named_count - MOST_SHOWN);
    }
    if (options != NULL && targets->depth > 1) {
        options = nd_pool_format(pool, "%s --depth %g", options, targets->depth);
    }
    return options;
}
