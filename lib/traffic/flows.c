/* The loads of a tally, as a network that can be sized. */
#include <math.h>
#include <string.h>

#include "model/network.h"
#include "traffic/work.h"

/* `pairs` has the ends of the links so far: both directions share one group of trunks. */
static nd_status add_flow(nd_network *network, nd_names *pairs, const char *from, const char *to,
                          double erlangs, nd_error *error) {
    nd_flow flow = {.amount = erlangs};
    const nd_profile profile = nd_profile_of(ND_CALLS);
    ND_TRY(nd_network_add_node(network, from, &flow.from, error));
    ND_TRY(nd_network_add_node(network, to, &flow.to, error));
    const int link_number = flow.from < flow.to ? nd_names_add_pair(pairs, flow.from, flow.to)
                                                : nd_names_add_pair(pairs, flow.to, flow.from);
    ND_TRY_MEMORY(link_number != ND_NONE, error);
    if (link_number == network->links.count) {
        const nd_link link = nd_link_between(flow.from, flow.to);
        ND_TRY(nd_network_add_link(network, NULL, &link, error));
    }
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(network), &profile, &flow.profile, error));
    return nd_matrix_add_flow(nd_last_matrix(network), NULL, flow, error);
}

static nd_status add_flows(const nd_traffic_work *work, nd_network *network, nd_names *pairs,
                           nd_error *error) {
    const int first = work->tally.load_count > 1 ? 1 : 0;
    int local_count = 0;
    for (int load = first; load < work->tally.load_count; load++) {
        const char *names[2] = {"outside", NULL};
        if (load > 0) {
            nd_group_names(work, load - 1, names);
        }
        const char *from = names[1] == NULL ? work->options->site : names[0];
        const char *to = names[1] == NULL ? names[0] : names[1];
        const nd_group_load *group = &work->tally.loads[load];
        const double erlangs = nd_group_erlangs(group, nd_busy_hour_of(group).usage);
        if (strcmp(from, to) == 0) {
            local_count++;
        } else if (erlangs > 0) {
            ND_TRY(add_flow(network, pairs, from, to, erlangs, error));
        }
    }
    if (network->links.count == 0) {
        return ND_FAIL(error, "no flow to save: every call ends at the node where it starts");
    }
    nd_notes_add_if(&work->result->warnings, local_count > 0,
                    "no flow is saved for %d group%s whose calls end at the node where they start",
                    local_count, nd_plural(local_count));
    nd_notes_add_if(&work->result->assumptions, first > 0,
                    "each saved flow has its own busy hour's load");
    return nd_matrix_finish(nd_last_matrix(network), network->nodes.count, error);
}

nd_status nd_traffic_flows(const nd_traffic_work *work, nd_network **flows, nd_error *error) {
    *flows = nd_network_new();
    ND_TRY_MEMORY(*flows != NULL, error);
    (*flows)->targets.max_blocking = work->options->blocking > 0 ? work->options->blocking : NAN;
    nd_names pairs = {0};
    const nd_status status = add_flows(work, *flows, &pairs, error);
    nd_names_free(&pairs);
    return status;
}
