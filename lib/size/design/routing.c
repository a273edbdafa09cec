/* Routes and sizes together. The search chooses routes, on costs that may be estimates; the plan is
 * then sized on those routes and checked like any other, and is kept if it beats the given ones. */
#include <math.h>

#include "eval/judge.h"
#include "model/forwarding/groups.h"
#include "model/targets.h"
#include "model/tariff.h"
#include "size/design/network.h"
#include "size/design/search.h"
#include "size/sizing.h"

/* Shares of the time: for sizing the given routes; and of the rest, for the search. */
#define GIVEN_SHARE 0.1
#define EXACT_SEARCH_SHARE 0.99
#define SEARCH_SHARE 0.75

typedef struct {
    const nd_size_options *options;
    nd_sizing *given, *chosen;
    double lower_bound; /* on any routes */
    nd_stop stop;
    bool is_routed;
    bool is_impossible; /* proven */
} router;

/* A plan that strands traffic is no rival to one that builds the link that it needs. */
static bool beats(const nd_sizing *one, const nd_sizing *other) {
    return nd_sizing_serves_all(one) != nd_sizing_serves_all(other) ? nd_sizing_serves_all(one)
                                                                    : one->cost <= other->cost;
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
    nd_network *routed = job->chosen->network;
    const nd_matrix *first = &routed->matrices.items[0];
    ND_TRY(nd_network_design_create(&designs[0], routed, options, traffic, ND_DESIGN_TO_SEARCH,
                                    error));
    const nd_design *relaxed = designs[0].is_exact ? &designs[0].design : NULL;
    if (relaxed == NULL &&
        (traffic == ND_CALLS ? nd_has_plain_calls : nd_has_plain_packets)(routed, first)) {
        ND_TRY(nd_network_design_create(&designs[1], routed, options, traffic, ND_DESIGN_TO_BOUND,
                                        error));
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
    const bool is_sized_at_once = designs[0].is_exact && !nd_has_failures_to_survive(routed);
    const nd_watch watch = nd_watch_share(
        &options->watch, time_share * (is_sized_at_once ? EXACT_SEARCH_SHARE : SEARCH_SHARE));
    double bound = NAN;
    nd_stop stop = ND_NOT_RUN;
    ND_TRY(nd_design_search(&designs[0].design, relaxed, options->report.threads, &watch, routing,
                            &bound, &stop, error));
    job->lower_bound += isinf(bound) ? NAN : bound;
    job->stop = nd_worse_stop(job->stop, stop);
    job->is_impossible |= isinf(bound);
    job->is_routed &= routing->path_flows.count > 0;
    return job->is_routed ? nd_network_list_routing(routed, &designs[0], routing, error) : ND_OK;
}

static nd_status route(router *job, nd_error *error) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    nd_network *routed = job->chosen->network;
    nd_status status = ND_OK;
    nd_find_layers(routed, has_traffic, has_target);
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS && status == ND_OK; traffic++) {
        if (has_target[traffic]) {
            nd_network_design designs[2] = {0};
            nd_routing routing = {0};
            open_unbuilt_links(routed, traffic);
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

/* What is exported is the program that chooses the routes, not one of a sizer. */
static nd_status size_in_share(const router *job, nd_sizing *sizing, double time_share,
                               nd_error *error) {
    nd_size_options options = *job->options;
    options.watch = nd_watch_share(&options.watch, time_share);
    options.export_path = NULL;
    return sizing == NULL ? ND_OUT_OF_MEMORY(error)
                          : nd_sizing_on_given_routes(sizing, &options, error);
}

/* Gives the winner what is known of plans on any routes. */
static void conclude(const router *job, const nd_network *network, double baseline_cost,
                     nd_sizing *winner) {
    winner->routes = winner == job->chosen ? ND_ROUTES_CHOSEN : ND_ROUTES_KEPT;
    winner->no_routing_fits = job->is_impossible;
    winner->stop = nd_worse_stop(winner->stop, job->stop);
    if (winner->status != ND_PLAN_INFEASIBLE) {
        nd_sizing_set_costs(winner, winner->cost, job->lower_bound, baseline_cost);
    }
    /* As they were before the unbuilt ones were opened to routes. */
    for (int link = 0; link < network->links.count; link++) {
        winner->plan.installed[link] = network->links.items[link];
    }
}

/* Puts the better of the two sizings in place of `*asked`. */
static nd_status run(router *job, nd_sizing **asked, nd_error *error) {
    const nd_network *network = (*asked)->network;
    const bool is_limited = limits_paths(network, job->options);
    job->given = nd_sizing_new(network);
    ND_TRY(size_in_share(job, job->given, GIVEN_SHARE, error));
    const double baseline_cost =
        is_limited || !nd_sizing_serves_all(job->given) ? NAN : job->given->cost;
    job->chosen = nd_sizing_new(network);
    ND_TRY(job->chosen == NULL ? ND_OUT_OF_MEMORY(error) : route(job, error));
    if (!job->is_routed && is_limited) {
        return ND_FAIL(error,
                       "no routing was found: some flow has no path within its max_hops, delay "
                       "target and listed paths, or the time limit is too short");
    }
    if (job->is_routed) {
        ND_TRY(size_in_share(job, job->chosen, is_limited ? 1 : 0.7, error));
    }
    const bool keeps_given = !job->is_routed || !(is_limited || beats(job->chosen, job->given));
    if (keeps_given && nd_was_cut_short(job->given->stop)) {
        nd_sizing_free(job->given);
        job->given = nd_sizing_new(network);
        ND_TRY(size_in_share(job, job->given, 1, error));
    }
    nd_sizing **winner = keeps_given ? &job->given : &job->chosen;
    conclude(job, network, baseline_cost, *winner);
    nd_sizing_free(*asked);
    *asked = *winner;
    *winner = NULL;
    return ND_OK;
}

static nd_status check_tariffs(const nd_network *network, nd_error *error) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (nd_has_unlimited_trunks(link) || nd_erlang_price(link) > 0) {
            return ND_FAIL(error,
                           "--routing optimal does not cover unlimited trunks or prices for calls "
                           "(link %s): leave it out, and let calls overflow with --overflow-via",
                           nd_link_id(network, index));
        }
    }
    return ND_OK;
}

nd_status nd_sizing_run(nd_sizing **sizing, const nd_size_options *options, nd_error *error) {
    if (!options->chooses_routes) {
        return nd_sizing_on_given_routes(*sizing, options, error);
    }
    ND_TRY(nd_check_routes_are_free((*sizing)->network, error));
    ND_TRY(check_tariffs((*sizing)->network, error));
    router job = {.options = options, .is_routed = true};
    const nd_status status = run(&job, sizing, error);
    nd_sizing_free(job.given);
    nd_sizing_free(job.chosen);
    return status;
}
