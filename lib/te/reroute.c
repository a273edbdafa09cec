#include "te/reroute.h"

#include "base/system/stop.h"
#include "base/text/number.h"
#include "model/forwarding/groups.h"
#include "te/deviation.h"

#define ROOMY_PEAK 0.95 /* low enough to start on the delay */

typedef struct {
    nd_routing_aim aim; /* that was followed */
    double peak_bound, delay_bound_s;
    nd_stop stop;
} findings;

static double packet_bits(const nd_profile *profile) {
    return 8 * nd_packet_bytes(profile);
}

static nd_status check_links(const nd_network *network, nd_error *error) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (isnan(link->capacity_bps)) {
            return ND_FAIL(error,
                           "link \"%s\" has no capacity to route over: give it one (0 if it is not "
                           "built), or use netdim size --routing optimal",
                           nd_link_id(network, index));
        }
        if (!isnan(link->buffer)) {
            return ND_FAIL(error,
                           "optimal routing does not cover \"buffer\" (link \"%s\"): leave it out",
                           nd_link_id(network, index));
        }
    }
    return ND_OK;
}

/* The key in which packets differ, or NULL. The mean delay of unlike packets is not convex in the
 * routing, so nothing could be proven of it. */
static const char *unlike_key(const nd_profile *one, const nd_profile *other) {
    if (packet_bits(one) != packet_bits(other)) {
        return "packet_size";
    }
    if (one->size_cv2 != other->size_cv2) {
        return "size_cv2";
    }
    return one->priority != other->priority ? "priority" : NULL;
}

/* `packets` becomes the profile of the first flow with traffic, if there is one. */
static nd_status check_flows(const nd_network *network, nd_routing_aim aim, nd_profile *packets,
                             nd_error *error) {
    const nd_matrix *matrix = network->matrices.items;
    bool is_first = true;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        nd_flow_name name;
        if (profile->traffic == ND_CALLS) {
            return ND_FAIL(error,
                           "optimal routing on given sizes does not cover calls (flow \"%s\"): "
                           "use netdim size --routing optimal",
                           nd_flow_id(network, matrix, flow, &name));
        }
        if (matrix->flows.items[flow].amount == 0) {
            continue;
        }
        *packets = is_first ? *profile : *packets;
        is_first = false;
        if (aim == ND_LEAST_DELAY && unlike_key(packets, profile) != NULL) {
            return ND_FAIL(error,
                           "routing for least delay does not cover flows that differ in \"%s\" "
                           "(flow \"%s\"): make them alike, or use --minimize max-utilization",
                           unlike_key(packets, profile), nd_flow_id(network, matrix, flow, &name));
        }
    }
    if (aim == ND_LEAST_DELAY && network->models.delay == ND_QNA) {
        return ND_FAIL(error, "routing for least delay does not cover the delay model \"qna\": use "
                              "kleinrock, or --minimize max-utilization");
    }
    return ND_OK;
}

static nd_status search(nd_deviation *state, nd_routing_aim *aim, nd_error *error) {
    if (state->routed_bps == 0) {
        return ND_OK;
    }
    const bool wants_delay = *aim == ND_LEAST_DELAY;
    ND_TRY(nd_deviation_spread(state, wants_delay ? ROOMY_PEAK : 0, error));
    if (!wants_delay || !nd_exceeds(1, nd_deviation_load(state))) {
        ND_TRY(nd_deviation_least_peak(state, error));
    }
    if (wants_delay && nd_exceeds(1, nd_deviation_load(state))) {
        return nd_deviation_least_delay(state, error);
    }
    *aim = ND_LEAST_UTILIZATION;
    return ND_OK;
}

/* Lists the routes in `routed`, a copy of the network's first matrix. */
static nd_status find_routes(const nd_network *network, const nd_reroute_options *options,
                             nd_matrix *routed, findings *found, nd_error *error) {
    nd_profile packets = nd_profile_of(ND_PACKETS);
    ND_TRY(nd_check_routes_are_free(network, error));
    ND_TRY(check_flows(network, options->aim, &packets, error));
    ND_TRY(check_links(network, error));
    nd_deviation state;
    nd_routing_aim aim = options->aim;
    nd_status status =
        nd_deviation_start(&state, network, packet_bits(&packets), &options->watch, error);
    state.residual_bits = packet_bits(&packets) * (1 + packets.size_cv2) / 2;
    if (status == ND_OK) {
        status = search(&state, &aim, error);
    }
    for (int first = 0; status == ND_OK && first < state.routing.path_flows.count;) {
        const nd_span path_flows = nd_path_flows_at(&state.routing, first);
        const int flow = state.routing.path_flows.items[first].demand;
        status = nd_routing_list(&state.routing, path_flows, routed, flow, error);
        first += path_flows.count;
    }
    *found = (findings){aim, state.peak_bound, state.delay_bound_s,
                        nd_stop_reason(&options->watch, false, false)};
    nd_deviation_free(&state);
    return status;
}

static nd_status find_totals(const nd_network *network, const nd_matrix *matrix, int threads,
                             nd_totals *totals, nd_error *error) {
    nd_evaluation evaluation;
    const nd_status status = nd_evaluate(ND_INTACT(network, matrix), threads, &evaluation, error);
    *totals = evaluation.totals;
    nd_evaluation_free(&evaluation);
    return status;
}

static double figure_of(const nd_totals *totals, nd_routing_aim aim) {
    return aim == ND_LEAST_DELAY ? totals->mean_delay_s : totals->max_utilization;
}

static bool has_hop_limits(const nd_matrix *matrix) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        if (!isnan(nd_flow_profile(matrix, flow)->max_hops)) {
            return true;
        }
    }
    return false;
}

static void say_outcome(const findings *found, nd_routing_aim wanted, double gap,
                        nd_result *result) {
    const char *what = found->aim == ND_LEAST_DELAY ? "mean delay" : "highest utilization";
    if (found->aim != wanted) {
        nd_result_say(result,
                      "%s, so delay is unbounded and the routes are chosen for utilization.",
                      nd_exceeds(found->peak_bound, 1) ? "Every routing overloads a link"
                                                       : "Every routing found fills a link");
    }
    if (gap <= ND_ROUTING_GAP) {
        nd_result_say(result, "No routing has a lower %s.", what);
    } else if (gap > 0) {
        nd_result_say(result, "Another routing may lower the %s by up to %.2g%%.", what, 100 * gap);
        nd_notes_add(&result->warnings, "the routing is not proven optimal: %s",
                     nd_was_cut_short(found->stop) ? "the search was stopped early (--time-limit)"
                                                   : "the search no longer gained on its bound");
    }
    nd_notes_add(&result->assumptions,
                 "routes are chosen for the least %s, in place of listed paths and weights; "
                 "targets judge them, but do not steer them",
                 what);
}

static void report(const findings *found, nd_routing_aim wanted, const nd_totals *given,
                   double figure, nd_result *result) {
    const bool is_delay = found->aim == ND_LEAST_DELAY;
    const double proven = is_delay ? found->delay_bound_s : found->peak_bound;
    /* Rounding may put the bound a hair above the figure. */
    const double bound = isnan(figure) ? NAN : fmin(proven, figure);
    const double gap = figure == 0 ? 0 : 1 - bound / figure;
    nd_summary_text(result, "minimized", NULL, is_delay ? "mean-delay" : "max-utilization");
    nd_summary_text(result, "status", "routing", isnan(gap) ? NULL : nd_gap_status(gap));
    nd_summary_number(result, "mean_delay_bound_s", "lower bound on mean delay", ND_TIME,
                      is_delay ? bound : NAN);
    nd_summary_number(result, "max_utilization_bound", "lower bound on utilization", ND_UTILIZATION,
                      is_delay ? NAN : bound);
    nd_summary_number(result, "minimized_gap", nd_gap_label(gap), ND_PROBABILITY, gap);
    nd_summary_number(result, "given_max_utilization", "utilization on given routes",
                      ND_UTILIZATION, given->max_utilization);
    nd_summary_number(result, "given_mean_delay_s", "mean delay on given routes", ND_TIME,
                      given->mean_delay_s);
    say_outcome(found, wanted, gap, result);
}

/* Swaps `routed` into the network, unless the search ended before it caught up with the given
 * routes. Those may break a hop limit, and are then no choice. */
static nd_status adopt(nd_network *network, const nd_reroute_options *options, nd_matrix *routed,
                       const findings *found, nd_result **built, nd_error *error) {
    nd_matrix *own = network->matrices.items;
    nd_totals given;
    nd_totals chosen;
    ND_TRY(find_totals(network, own, options->report.threads, &given, error));
    ND_TRY(find_totals(network, routed, options->report.threads, &chosen, error));
    findings kept = *found;
    const bool misses_room = options->aim == ND_LEAST_DELAY && isfinite(given.mean_delay_s);
    kept.aim = misses_room ? ND_LEAST_DELAY : found->aim;
    const bool keeps_given =
        figure_of(&given, kept.aim) < figure_of(&chosen, kept.aim) * (1 - ND_ROUTING_GAP) &&
        !has_hop_limits(own);
    if (!keeps_given) {
        const nd_matrix old = *own;
        *own = *routed;
        *routed = old;
        kept = *found;
    }
    ND_TRY(nd_eval_with(network, &options->report, built, error));
    report(&kept, options->aim, &given, figure_of(keeps_given ? &given : &chosen, kept.aim),
           *built);
    if (keeps_given) {
        nd_notes_add(&(*built)->warnings, "the given routes are kept: no better ones were found");
    }
    return ND_OK;
}

nd_status nd_reroute(nd_network *network, const nd_reroute_options *options, nd_result **result,
                     nd_error *error) {
    nd_matrix routed = {0};
    findings found = {0};
    nd_result *built = NULL;
    nd_status status = nd_matrix_copy(&routed, network->matrices.items)
                           ? find_routes(network, options, &routed, &found, error)
                           : ND_OUT_OF_MEMORY(error);
    if (status == ND_OK) {
        status = adopt(network, options, &routed, &found, &built, error);
    }
    nd_matrix_free(&routed);
    return nd_result_finish(built, status, result, error);
}
