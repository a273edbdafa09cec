/* Routes and sizes together. The search chooses routes, on costs that may be estimates; the plan is
 * then sized on those routes and checked like any other, and is kept if it beats the given ones. */
#include "size/size.h"

#include <math.h>

#include "eval/judge.h"
#include "size/design/network.h"
#include "size/design/search.h"
#include "size/layer.h"

/* Shares of the time: for sizing the given routes; and of the rest, for the search. */
#define GIVEN_SHARE 0.1
#define EXACT_SEARCH_SHARE 0.99
#define SEARCH_SHARE 0.75

typedef struct {
    const nd_size_options *options;
    nd_network *given, *routed;
    nd_size_proof proof;
    bool is_routed;
    bool is_impossible; /* proven */
} router;

static double cost_in(const nd_result *result) {
    const double cost = nd_result_number(result, "summary", 0, "cost");
    return isnan(cost) ? INFINITY : cost;
}

/* A plan that strands traffic is no rival to one that builds the link that it needs. */
static bool beats(const nd_result *one, const nd_result *other) {
    return nd_result_ok(one) != nd_result_ok(other) ? nd_result_ok(one)
                                                    : cost_in(one) <= cost_in(other);
}

static bool limits_paths(const nd_network *network, const nd_size_options *options) {
    bool is_limited = options->is_single_path || options->keeps_to_listed_paths;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int profile = 0; profile < matrix->profiles.count; profile++) {
            is_limited |= !isnan(matrix->profiles.items[profile].max_hops);
        }
    }
    return is_limited;
}

static void open_unbuilt_links(nd_network *network, nd_traffic traffic) {
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        if (!link->fixed && !nd_link_is_built(link, traffic)) {
            *nd_size_in(link, traffic) = NAN;
        }
    }
}

static nd_status search_layer(router *job, nd_traffic traffic, double time_share,
                              nd_network_design designs[2], nd_routing *routing, nd_error *error) {
    const nd_size_options *options = job->options;
    const nd_matrix *first = &job->routed->matrices.items[0];
    ND_TRY(nd_network_design_create(&designs[0], job->routed, options, traffic, ND_DESIGN_TO_SEARCH,
                                    error));
    const nd_design *relaxed = designs[0].is_exact ? &designs[0].design : NULL;
    if (relaxed == NULL &&
        (traffic == ND_CALLS ? nd_has_plain_calls : nd_has_plain_packets)(job->routed, first)) {
        ND_TRY(nd_network_design_create(&designs[1], job->routed, options, traffic,
                                        ND_DESIGN_TO_BOUND, error));
        relaxed = designs[1].design.demand_count > 0 ? &designs[1].design : NULL;
    }
    if (designs[0].design.demand_count == 0) {
        return ND_OK;
    }
    if (options->export_path != NULL) {
        ND_TRY(
            designs[0].is_exact && time_share == 1
                ? nd_design_export(relaxed, options->export_path, error)
                : ND_FAIL(
                      error,
                      "with --routing optimal there is a linear program to export only for "
                      "one matrix of packets under a utilization target: leave out --export-lp"));
    }
    const bool is_sized_at_once =
        designs[0].is_exact && !nd_any_risk_kind(job->routed->targets.survives);
    const nd_watch watch = nd_watch_share(
        &options->watch, time_share * (is_sized_at_once ? EXACT_SEARCH_SHARE : SEARCH_SHARE));
    double bound = NAN;
    nd_stop stop = ND_NOT_RUN;
    ND_TRY(nd_design_search(&designs[0].design, relaxed, options->report.threads, &watch, routing,
                            &bound, &stop, error));
    job->proof.lower_bound += isinf(bound) ? NAN : bound;
    job->is_impossible |= isinf(bound);
    job->is_routed &= routing->path_flows.count > 0;
    return job->is_routed ? nd_network_list_routing(job->routed, &designs[0], routing, error)
                          : ND_OK;
}

static nd_status route(router *job, nd_error *error) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    nd_status status = ND_OK;
    nd_find_layers(job->routed, has_traffic, has_target);
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS && status == ND_OK; traffic++) {
        if (has_target[traffic]) {
            nd_network_design designs[2] = {0};
            nd_routing routing = {0};
            open_unbuilt_links(job->routed, traffic);
            status =
                search_layer(job, traffic, traffic == ND_PACKETS && has_target[ND_CALLS] ? 0.5 : 1,
                             designs, &routing, error);
            nd_routing_free(&routing);
            nd_pool_free(&designs[0].design.pool);
            nd_pool_free(&designs[1].design.pool);
        }
    }
    return status;
}

/* Sizes a fresh copy of `network`, which is left in `*sized`. */
static nd_status size_copy(const router *job, const nd_network *network, double time_share,
                           nd_network **sized, nd_result **result, nd_error *error) {
    nd_size_options options = *job->options;
    nd_network *copy = nd_network_copy(network);
    options.watch = nd_watch_share(&options.watch, time_share);
    options.export_path = NULL;
    options.proof = &job->proof;
    nd_network_free(*sized);
    nd_result_free(*result);
    *sized = copy;
    *result = NULL;
    return copy == NULL ? ND_OUT_OF_MEMORY(error) : nd_size_with(copy, &options, result, error);
}

static void explain(const router *job, bool keeps_given, nd_result *result) {
    if (isinf(cost_in(result))) {
        nd_notes_add(
            &result->warnings,
            job->is_impossible
                ? "no routing fits the capacities that can be had"
                : "no other routing that meets the targets was found, though one may exist");
    } else if (keeps_given) {
        nd_notes_add(&result->assumptions,
                     "routes stay as they are, since none cheaper were found");
    } else {
        nd_notes_add(&result->assumptions, "routes are chosen with the sizes, and %s",
                     job->options->is_single_path ? "no flow is split"
                                                  : "a packet flow may be split");
    }
}

/* `results` are those of the given routes and the chosen ones. The answer is left in the second. */
static nd_status run(router *job, nd_network *network, nd_result *results[2], nd_error *error) {
    const bool is_limited = limits_paths(network, job->options);
    ND_TRY(size_copy(job, network, GIVEN_SHARE, &job->given, &results[0], error));
    job->proof.lower_bound = 0;
    job->proof.baseline_cost = is_limited || !nd_result_ok(results[0]) ? NAN : cost_in(results[0]);
    job->routed = nd_network_copy(network);
    if (job->routed == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    ND_TRY(route(job, error));
    if (!job->is_routed && is_limited) {
        return ND_FAIL(error,
                       "no routing was found: some flow has no path within its max_hops, delay "
                       "target and listed paths, or the time limit is too short");
    }
    if (job->is_routed) {
        ND_TRY(size_copy(job, job->routed, is_limited ? 1 : 0.7, &job->routed, &results[1], error));
    }
    const bool keeps_given = !job->is_routed || !(is_limited || beats(results[1], results[0]));
    if (keeps_given) {
        /* Again, now that there is a bound to report. */
        ND_TRY(size_copy(job, network, 1, &job->routed, &results[1], error));
    }
    explain(job, keeps_given, results[1]);
    return ND_OK;
}

nd_status nd_size_and_route(nd_network *network, const nd_size_options *options, nd_result **result,
                            nd_error *error) {
    if (!options->chooses_routes) {
        return nd_size_with(network, options, result, error);
    }
    router job = {.options = options, .proof = {NAN, NAN, network->links.items}, .is_routed = true};
    nd_result *results[2] = {NULL, NULL};
    nd_status status = run(&job, network, results, error);
    status = nd_result_finish(results[1], status, result, error);
    if (status == ND_OK && job.routed != NULL && cost_in(*result) < INFINITY) {
        const nd_network old = *network;
        *network = *job.routed;
        *job.routed = old;
    }
    nd_result_free(results[0]);
    nd_network_free(job.given);
    nd_network_free(job.routed);
    return status;
}
