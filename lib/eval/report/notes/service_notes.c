/* What a result says of items that are down, and of the targets for failures. */
#include <math.h>

#include "eval/report/parts.h"
#include "model/forwarding/service.h"
#include "model/targets.h"

enum { MOST_NAMED = 5 };

typedef struct {
    const char *text;
    int count;
    nd_pool *pool;
} listing;

static void list(listing *items, const char *kind, const char *name) {
    if (items->count++ < MOST_NAMED && !items->pool->failed) {
        items->text = nd_pool_format(items->pool, "%s%s%s %s", items->text,
                                     items->count > 1 ? ", " : "", kind, name);
    }
}

void nd_assume_service(const nd_network *network, nd_result *result) {
    listing down = {"", 0, &result->pool};
    for (int node = 0; node < network->nodes.count; node++) {
        if (network->nodes.items[node].is_down) {
            list(&down, "node", nd_node_id(network, node));
        }
    }
    for (int link = 0; link < network->links.count; link++) {
        if (network->links.items[link].is_down) {
            list(&down, "link", nd_link_id(network, link));
        }
    }
    if (down.count > MOST_NAMED && !result->pool.failed) {
        down.text =
            nd_pool_format(&result->pool, "%s and %d more", down.text, down.count - MOST_NAMED);
    }
    if (down.count > 0 && !result->pool.failed) {
        nd_notes_add(&result->assumptions, "out of service throughout, and not as a failure: %s",
                     down.text);
    }
    nd_notes_add_if(&result->assumptions, nd_has_node_out(network),
                    "traffic from or to a node that is down is counted apart, not as stranded");
}

static void list_target(listing *targets, const char *kind, nd_quantity quantity, double target) {
    if (!isnan(target)) {
        list(targets, kind, nd_show(quantity, target).text);
    }
}

static bool is_shadowed(const nd_network *network) {
    const nd_targets *targets = &network->targets;
    bool is_any = false;
    for (int link = 0; link < network->links.count; link++) {
        is_any |=
            targets->failure_max_utilization > 0 && network->links.items[link].max_utilization > 0;
    }
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int at = 0; at < matrix->profiles.count; at++) {
            const nd_profile *profile = &matrix->profiles.items[at];
            is_any |= (targets->failure_max_delay_s > 0 && profile->max_delay_s > 0) ||
                      (targets->failure_max_blocking > 0 && profile->max_blocking > 0);
        }
    }
    return is_any;
}

void nd_assume_failure_targets(const nd_network *network, bool has_failures, nd_result *result) {
    const nd_targets *targets = &network->targets;
    if (!nd_has_failure_targets(targets)) {
        return;
    }
    if (!has_failures) {
        nd_notes_add(&result->assumptions,
                     "nothing fails, so the targets for failures have no effect");
        return;
    }
    listing held = {"", 0, &result->pool};
    list_target(&held, "utilization", ND_UTILIZATION, targets->failure_max_utilization);
    list_target(&held, "delay", ND_TIME, targets->failure_max_delay_s);
    list_target(&held, "blocking", ND_PROBABILITY, targets->failure_max_blocking);
    if (!result->pool.failed) {
        nd_notes_add(&result->assumptions,
                     "while something has failed, these targets replace the usual ones: %s",
                     held.text);
    }
    nd_notes_add_if(&result->warnings, is_shadowed(network),
                    "links and flows with a target of their own keep it while something has "
                    "failed: remove it to hold them to the target for failures");
}
