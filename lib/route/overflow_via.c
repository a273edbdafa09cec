#include "route/overflow_via.h"

#include <stdlib.h>

#include "base/text/suggest.h"
#include "model/forwarding/groups.h"
#include "model/paths.h"
#include "model/tariff.h"
#include "route/call_routes.h"

/* What is asked of the router for each flow. */
enum { FIRST, INWARD, OUTWARD, AVOIDING, QUESTIONS };

typedef struct {
    nd_network *network;
    nd_matrix *matrix;
    int node;
    bool is_carrier;
    bool *at_node; /* by link */
    nd_call_routes routes[QUESTIONS];
    nd_span *hops[QUESTIONS]; /* by flow, of its first route; empty if it has none */
    nd_ints links;
    int given_count, left_count;
    nd_pool pool;
    nd_error *error;
} overflower;

/* Routes the flows as they are, or with one end moved to the node, or around the node. */
static nd_status ask(overflower *job, int question) {
    nd_profile plain = nd_profile_of(ND_CALLS);
    const int count = job->matrix->flows.count;
    nd_matrix asked = *job->matrix;
    nd_flow *flows = ND_NEW(&job->pool, nd_flow, count);
    nd_span *hops = job->hops[question] = ND_NEW(&job->pool, nd_span, count);
    ND_TRY_MEMORY(!job->pool.failed, job->error);
    for (int flow = 0; flow < count; flow++) {
        const nd_flow *own = &job->matrix->flows.items[flow];
        const bool is_grouped = nd_is_group(job->network, own->from);
        flows[flow] = (nd_flow){.from = question == OUTWARD || is_grouped ? job->node : own->from,
                                .to = question == INWARD ? job->node : own->to};
    }
    if (question != FIRST) {
        asked = (nd_matrix){.flows = {.items = flows, .count = count},
                            .profiles = {.items = &plain, .count = 1}};
    }
    nd_network rerouting = *job->network;
    rerouting.models.holds_calls = false;
    const nd_state state = {&rerouting, &asked,
                            .down_links = question == AVOIDING ? job->at_node : NULL};
    nd_call_routes *routes = &job->routes[question];
    ND_TRY(nd_call_routes_find(&state, routes, job->error));
    for (int at = routes->routes.count - 1; at >= 0; at--) {
        hops[routes->routes.items[at].flow] = routes->routes.items[at].hops;
    }
    return ND_OK;
}

static bool passes_node(const overflower *job, int question, int flow) {
    const nd_span hops = job->hops[question][flow];
    for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
        if (job->at_node[job->routes[question].links.items[hop]]) {
            return true;
        }
    }
    return false;
}

/* The answers from `first` to `last`, joined. Leaves `paths` empty if they make a loop. */
static nd_status add_path(overflower *job, int flow, int first, int last, nd_span *paths) {
    job->links.count = 0;
    for (int question = first; question <= last; question++) {
        const nd_span hops = job->hops[question][flow];
        if (hops.count == 0) {
            return ND_OK;
        }
        ND_TRY_MEMORY(
            ND_APPEND(&job->links, job->routes[question].links.items + hops.first, hops.count),
            job->error);
    }
    const nd_status status = nd_matrix_add_path(
        job->network, job->matrix, &job->matrix->flows.items[flow], job->links.items,
        job->links.count, (nd_path){.share = first == AVOIDING ? 1 : NAN}, job->error);
    if (status == ND_OK) {
        *paths = (nd_span){job->matrix->paths.count - 1, 1};
    }
    return status == ND_BAD_INPUT ? ND_OK : status;
}

static nd_status give_overflow(overflower *job, int flow) {
    nd_profile profile = *nd_flow_profile(job->matrix, flow);
    if (profile.traffic != ND_CALLS || profile.overflow.count > 0) {
        return ND_OK;
    }
    const bool is_moved = job->is_carrier && profile.paths.count == 0 &&
                          passes_node(job, FIRST, flow) && job->hops[AVOIDING][flow].count > 0;
    if (is_moved || !passes_node(job, FIRST, flow)) {
        ND_TRY(add_path(job, flow, INWARD, OUTWARD, &profile.overflow));
    }
    if (profile.overflow.count == 0) {
        job->left_count++;
        return ND_OK;
    }
    ND_TRY(is_moved ? add_path(job, flow, AVOIDING, AVOIDING, &profile.paths) : ND_OK);
    job->given_count++;
    return nd_matrix_add_profile(job->matrix, &profile, &job->matrix->flows.items[flow].profile,
                                 job->error);
}

static nd_status give_matrix(overflower *job) {
    nd_status status = ND_OK;
    for (int question = 0; status == ND_OK && question < QUESTIONS; question++) {
        status = ask(job, question);
    }
    for (int flow = 0; status == ND_OK && flow < job->matrix->flows.count; flow++) {
        status = give_overflow(job, flow);
    }
    for (int question = 0; question < QUESTIONS; question++) {
        nd_call_routes_free(&job->routes[question]);
    }
    return status;
}

static nd_status give_all(overflower *job, const char *id) {
    nd_network *network = job->network;
    job->at_node = ND_NEW(&job->pool, bool, network->links.count);
    ND_TRY_MEMORY(job->at_node != NULL, job->error);
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        job->at_node[index] = link->from == job->node || link->to == job->node;
        job->is_carrier |= job->at_node[index] && nd_has_unlimited_trunks(link);
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        job->matrix = &network->matrices.items[matrix];
        ND_TRY(nd_matrix_has(job->matrix, ND_CALLS) ? give_matrix(job) : ND_OK);
    }
    nd_notes_add_if(&network->assumptions, job->given_count > 0,
                    "%d flow%s may overflow on the shortest path through %s%s", job->given_count,
                    nd_plural(job->given_count), id,
                    job->is_carrier ? ", after trying one that avoids it" : "");
    nd_notes_add_if(job->given_count > 0 ? &network->assumptions : &network->warnings,
                    job->left_count > 0,
                    "no overflow is given to %d flow%s whose route has %s already, or that cannot "
                    "pass it without a loop",
                    job->left_count, nd_plural(job->left_count), id);
    nd_notes_add_if(&network->warnings, job->given_count + job->left_count == 0,
                    "--overflow-via has no effect: no flow of calls lacks overflow paths");
    return ND_MEMORY_STATUS(!network->assumptions.failed && !network->warnings.failed, job->error);
}

nd_status nd_network_overflow_via(nd_network *network, const char *id, nd_error *error) {
    overflower job = {.network = network, .error = error};
    ND_TRY(nd_names_require(&network->node_ids, "node", id, &job.node, error));
    if (nd_is_group(network, job.node)) {
        return ND_FAIL(error, "\"%s\" is a group: name one of its nodes", id);
    }
    const nd_status status = give_all(&job, id);
    free(job.links.items);
    nd_pool_free(&job.pool);
    return status;
}
