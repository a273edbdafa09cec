#include "size/size.h"

#include <math.h>
#include <string.h>

#include "eval/parts.h"
#include "size/plan.h"

typedef struct {
    nd_network *network;
    const nd_size_options *options;
    nd_size_problem problem;
    nd_plan plan;
    nd_result *result;
    nd_pool pool;
} sizing;

static bool has_link_or_mean_target(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (!isnan(nd_link_max_utilization(network, &network->links.items[link]))) {
            return true;
        }
    }
    return !isnan(network->targets.mean_delay_s);
}

/* Notes which kinds of traffic there are, and which of them a target applies to. */
static void find_layers(const nd_network *network, bool has_traffic[2], bool has_target[2]) {
    bool is_used[ND_MEASURE_COUNT];
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        is_used[measure] = nd_measure_is_used(network, measure);
    }
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_profile *profile = nd_flow_profile(matrix, flow);
            const double target = profile->traffic == ND_CALLS
                                      ? nd_flow_max_blocking(network, profile)
                                      : nd_flow_max_delay_s(network, profile);
            has_traffic[profile->traffic] = true;
            has_target[profile->traffic] |= !isnan(target);
            for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
                has_target[profile->traffic] |=
                    is_used[measure] && !isnan(nd_measure_target(network, profile, measure));
            }
        }
    }
    has_target[ND_PACKETS] |= has_traffic[ND_PACKETS] && has_link_or_mean_target(network);
}

static nd_status choose_layers(sizing *job, nd_error *error) {
    static const char *const OPTIONS[] = {
        [ND_PACKETS] = "--max-utilization, --max-delay or --mean-delay",
        [ND_CALLS] = "--max-blocking (or --max-wait, where they wait)"};
    bool has_traffic[2] = {false, false};
    bool *is_sized = job->plan.is_sized;
    find_layers(job->network, has_traffic, is_sized);
    if (!has_traffic[ND_PACKETS] && !has_traffic[ND_CALLS]) {
        return ND_FAIL(error, "the network has no flows to size for");
    }
    if (!is_sized[ND_PACKETS] && !is_sized[ND_CALLS]) {
        return ND_FAIL(error,
                       "no target applies to these flows%s: give %s for calls; %s for packets",
                       !has_traffic[ND_CALLS]     ? ", which are packets"
                       : !has_traffic[ND_PACKETS] ? ", which are calls"
                                                  : "",
                       OPTIONS[ND_CALLS], OPTIONS[ND_PACKETS]);
    }
    for (int traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (has_traffic[traffic] && !is_sized[traffic]) {
            nd_notes_add(&job->result->warnings, "%s are left as they are, for want of %s",
                         traffic == ND_CALLS ? "trunks" : "capacities", OPTIONS[traffic]);
        }
    }
    return ND_OK;
}

static void create_layer(sizing *job, nd_layer_plan *layer) {
    const nd_network *network = job->network;
    *layer = (nd_layer_plan){.feasible = true, .warnings = &job->result->warnings};
    layer->sizes = ND_NEW(&job->pool, double, network->links.count);
    layer->costs = ND_NEW(&job->pool, double, network->links.count);
    layer->module_counts = ND_NEW(&job->pool, double *, network->links.count);
    for (int link = 0; !job->pool.failed && link < network->links.count; link++) {
        layer->module_counts[link] =
            ND_NEW(&job->pool, double, network->links.items[link].modules.count);
    }
}

static nd_status prepare(sizing *job, nd_error *error) {
    const nd_network *network = job->network;
    nd_case *cases = ND_NEW(&job->pool, nd_case, network->matrices.count);
    nd_link *installed = ND_NEW(&job->pool, nd_link, network->links.count);
    job->plan.use_costs = ND_NEW(&job->pool, double, network->links.count);
    create_layer(job, &job->plan.layers[ND_PACKETS]);
    create_layer(job, &job->plan.layers[ND_CALLS]);
    if (job->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < network->links.count; link++) {
        installed[link] = network->links.items[link];
    }
    job->plan.installed = installed;
    job->plan.proof = job->options->proof;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        cases[matrix] = (nd_case){&network->matrices.items[matrix], NULL};
        ND_TRY(nd_check_modelled(network, cases[matrix].matrix, error));
    }
    job->problem = (nd_size_problem){.network = network,
                                     .cases = cases,
                                     .case_count = network->matrices.count,
                                     .threads = job->options->report.threads};
    return ND_OK;
}

static bool is_plain(const nd_size_problem *problem, nd_traffic traffic) {
    for (int index = 0; index < problem->case_count; index++) {
        const nd_matrix *matrix = problem->cases[index].matrix;
        if (!(traffic == ND_CALLS ? nd_has_plain_calls : nd_has_plain_packets)(problem->network,
                                                                               matrix)) {
            return false;
        }
    }
    return true;
}

static nd_status size_layer(sizing *job, nd_traffic traffic, double time_share, nd_error *error) {
    nd_layer_plan *layer = &job->plan.layers[traffic];
    job->problem.watch = nd_watch_share(&job->options->watch, time_share);
    if (!job->plan.is_sized[traffic]) {
        return ND_OK;
    }
    if (!is_plain(&job->problem, traffic)) {
        return nd_size_by_trial(&job->problem, traffic, layer, error);
    }
    return (traffic == ND_CALLS ? nd_size_trunks : nd_size_capacities)(&job->problem, layer, error);
}

static void install(sizing *job) {
    const nd_plan *plan = &job->plan;
    for (int index = 0; index < job->network->links.count; index++) {
        nd_link *link = &job->network->links.items[index];
        if (!link->fixed && plan->is_sized[ND_PACKETS]) {
            link->capacity_bps = plan->layers[ND_PACKETS].sizes[index];
        }
        if (!link->fixed && plan->is_sized[ND_CALLS]) {
            link->trunks = plan->layers[ND_CALLS].sizes[index];
        }
    }
}

/* Unrouted flows, and traffic that had no target, are not the sizer's doing. */
static bool plan_holds(const nd_plan *plan, const nd_evaluation *evaluation) {
    const nd_totals *totals = &evaluation->totals;
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        const nd_standing standing = evaluation->standings[flow];
        if ((standing == ND_MISSED || standing == ND_OVERLOADED) &&
            plan->is_sized[nd_flow_profile(evaluation->matrix, flow)->traffic]) {
            return false;
        }
    }
    return !plan->is_sized[ND_PACKETS] ||
           (totals->link_counts[ND_FINE] == evaluation->network->links.count &&
            !totals->mean_delay_missed);
}

/* With several cases a link pays for the one that uses it most. */
static void charge_for_use(const nd_evaluation *evaluation, double *use_costs) {
    for (int arc = 0; arc < nd_arc_count(evaluation->network); arc += 2) {
        const int index = nd_arc_link(arc);
        const nd_link *link = &evaluation->network->links.items[index];
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        if (load_bps > 0 || evaluation->blocking.offered_erlangs[index] > 0) {
            use_costs[index] =
                fmax(use_costs[index], link->setup_cost + link->routing_cost * load_bps / 1e6);
        }
    }
}

static void report_plan(sizing *job, const nd_evaluation *evaluation) {
    nd_result *result = job->result;
    const bool others_are_ok = result->ok;
    const char *cost =
        nd_plan_report(job->network, &job->plan, job->options->report.summary_only, result);
    nd_evaluation_report(evaluation, &job->options->report, result);
    if (cost != NULL) {
        nd_result_verdict(result, "%s %s", cost,
                          result->ok ? "Every target is met." : result->verdict);
    }
    result->ok &= others_are_ok;
    if (job->problem.case_count > 1) {
        nd_notes_add(&result->assumptions,
                     "the plan holds for each of %d matrices; loads and delays are those of \"%s\"",
                     job->problem.case_count,
                     nd_network_text(job->network, evaluation->matrix->name));
    }
}

/* The evaluator has the last word on every case. The first, which it sees last, is reported. */
static nd_status check_and_report(sizing *job, nd_error *error) {
    nd_status status = ND_OK;
    for (int index = job->problem.case_count - 1; index >= 0 && status == ND_OK; index--) {
        const nd_case *situation = &job->problem.cases[index];
        nd_evaluation evaluation;
        status = nd_evaluate(job->network, situation->matrix, situation->down, job->problem.threads,
                             &evaluation, error);
        if (status == ND_OK && !plan_holds(&job->plan, &evaluation)) {
            status = ND_FAIL_SYSTEM(error, "the plan failed its check, which is a fault in netdim");
        }
        if (status == ND_OK) {
            charge_for_use(&evaluation, job->plan.use_costs);
        }
        if (status == ND_OK && index == 0) {
            report_plan(job, &evaluation);
        } else if (status == ND_OK && evaluation.totals.flow_counts[ND_UNROUTED] > 0) {
            job->result->ok = false;
            nd_notes_add(&job->result->warnings, "matrix \"%s\" has flows with no path",
                         nd_network_text(job->network, situation->matrix->name));
        }
        nd_evaluation_free(&evaluation);
    }
    return status;
}

/* The sizers' warnings start at `first_reason`. */
static void report_infeasible(const sizing *job, int first_reason) {
    nd_result *result = job->result;
    const bool has_reason = nd_names_count(&result->warnings.lines) > first_reason;
    result->ok = false;
    nd_result_verdict(result, "No plan meets the targets%s%s.", has_reason ? ": " : "",
                      has_reason ? nd_name(&result->warnings.lines, first_reason) : "");
    nd_plan_report_infeasible(result);
    nd_add_assumptions(job->network, &job->network->matrices.items[0], result);
}

static nd_status run(sizing *job, nd_error *error) {
    ND_TRY(choose_layers(job, error));
    ND_TRY(prepare(job, error));
    const int earlier_warnings = nd_names_count(&job->result->warnings.lines);
    ND_TRY(size_layer(job, ND_PACKETS, job->plan.is_sized[ND_CALLS] ? 0.5 : 1, error));
    ND_TRY(size_layer(job, ND_CALLS, 1, error));
    if (!job->plan.layers[ND_PACKETS].feasible || !job->plan.layers[ND_CALLS].feasible) {
        report_infeasible(job, earlier_warnings);
        return ND_OK;
    }
    install(job);
    return check_and_report(job, error);
}

nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_result **result,
                       nd_error *error) {
    sizing job = {.network = network, .options = options, .result = nd_result_new("size")};
    nd_status status = job.result == NULL ? ND_OUT_OF_MEMORY(error) : run(&job, error);
    status = nd_result_finish(job.result, status, result, error);
    if (status != ND_OK && job.plan.installed != NULL && network->links.count > 0) {
        memcpy(network->links.items, job.plan.installed,
               (size_t)network->links.count * sizeof *network->links.items);
    }
    nd_pool_free(&job.pool);
    return status;
}

nd_status nd_size(nd_network *network, double time_limit_s, nd_result **result, nd_error *error) {
    *result = NULL;
    if (!(time_limit_s > 0)) {
        return ND_FAIL(error, "the time limit must be above 0");
    }
    const nd_size_options options = {.watch.deadline_s = nd_clock_s() + time_limit_s};
    return nd_size_with(network, &options, result, error);
}
