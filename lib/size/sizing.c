#include "size/size.h"

#include <math.h>
#include <string.h>

#include "eval/judge.h"
#include "eval/report/parts.h"
#include "size/circuits.h"
#include "size/report/findings.h"
#include "size/report/plan.h"

/* Time kept back to check and report each flow, which tells only on very large matrices. */
#define CLOSING_S_PER_FLOW 3e-6

typedef struct {
    nd_network *network;
    const nd_size_options *options;
    nd_cases cases;
    nd_plan plan;
    nd_audit audit;
    nd_solved_program last_program;
    nd_result *result;
    nd_pool pool;
} sizing;

static nd_status choose_layers(sizing *job, nd_error *error) {
    static const char *const OPTIONS[] = {
        [ND_PACKETS] = "--max-utilization, --max-delay or --mean-delay",
        [ND_CALLS] = "--max-blocking (or --max-mean-wait, where they wait)"};
    bool has_traffic[2] = {false, false};
    bool *is_sized = job->plan.is_sized;
    nd_find_layers(job->network, has_traffic, is_sized);
    if (!has_traffic[ND_PACKETS] && !has_traffic[ND_CALLS]) {
        return ND_FAIL(error, "the network has no flows to size for: " ND_HOW_TO_ADD_FLOWS);
    }
    if (!is_sized[ND_PACKETS] && !is_sized[ND_CALLS]) {
        if (!has_traffic[ND_CALLS] && job->network->targets.max_blocking > 0) {
            return ND_FAIL(
                error,
                "a blocking target is for calls, and these flows are packets: if they are "
                "calls, write (erlangs) in their heading, or give --unit erlang; else give %s",
                OPTIONS[ND_PACKETS]);
        }
        const bool has_idle_loss = job->network->targets.most[ND_PACKET_LOSS] > 0;
        return ND_FAIL(error,
                       "no target applies to these flows%s: give %s for calls; %s for packets%s",
                       !has_traffic[ND_CALLS]     ? ", which are packets"
                       : !has_traffic[ND_PACKETS] ? ", which are calls"
                                                  : "",
                       OPTIONS[ND_CALLS], OPTIONS[ND_PACKETS],
                       has_idle_loss ? " (a loss target needs links with a \"buffer\")" : "");
    }
    for (int traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (has_traffic[traffic] && !is_sized[traffic]) {
            nd_notes_add(&job->result->warnings, "%s are left as they are, for want of %s",
                         traffic == ND_CALLS ? "trunks" : "capacities", OPTIONS[traffic]);
        }
    }
    return ND_OK;
}

void nd_warn_of_unbuilt_links(const nd_network *network, nd_notes *warnings) {
    bool has_traffic[2] = {false, false};
    bool is_sized[2] = {false, false};
    nd_find_layers(network, has_traffic, is_sized);
    int count = 0;
    int first = ND_NONE;
    for (int index = network->links.count - 1; index >= 0; index--) {
        const nd_link *link = &network->links.items[index];
        if (!link->fixed && ((is_sized[ND_PACKETS] && !nd_link_is_built(link, ND_PACKETS)) ||
                             (is_sized[ND_CALLS] && !nd_link_is_built(link, ND_CALLS)))) {
            count++;
            first = index;
        }
    }
    if (count > 0) {
        nd_notes_add(warnings,
                     "a size of 0 keeps %d link%s unbuilt (%s%s): leave the size out to route over "
                     "%s, or use --routing optimal",
                     count, nd_plural(count), count > 1 ? "such as " : "",
                     nd_link_id(network, first), count > 1 ? "them" : "it");
    }
}

static nd_status check_options(const sizing *job, nd_error *error) {
    const nd_size_options *options = job->options;
    nd_notes *warnings = &job->result->warnings;
    if (!options->chooses_routes && !options->is_one_year) {
        nd_warn_of_unbuilt_links(job->network, warnings);
    }
    if (options->is_one_module &&
        (job->network->modules.count == 0 || !job->plan.is_sized[ND_PACKETS])) {
        nd_notes_add(warnings, "no link is sized in modules, so --modules one has no effect");
    }
    return nd_risks_check_groups(&job->cases.risks, job->network, job->network->targets.survives,
                                 warnings, error);
}

static nd_status prepare(sizing *job, nd_error *error) {
    const nd_network *network = job->network;
    nd_link *installed = ND_NEW(&job->pool, nd_link, network->links.count);
    job->plan.use_costs = ND_NEW(&job->pool, double, network->links.count);
    job->plan.layers[ND_PACKETS] = nd_layer_plan_new(network, &job->result->warnings, &job->pool);
    job->plan.layers[ND_CALLS] = nd_layer_plan_new(network, &job->result->warnings, &job->pool);
    if (job->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < network->links.count; link++) {
        installed[link] = network->links.items[link];
    }
    job->plan.installed = installed;
    job->plan.proof = job->options->proof;
    job->plan.keeps_installed = job->options->keeps_installed;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(nd_check_modelled(network, &network->matrices.items[matrix], error));
    }
    return nd_cases_create(&job->cases, network, network->targets.survives, error);
}

/* Where routes are chosen, the program that chooses them is written instead. */
static bool exports_program(const nd_size_options *options) {
    return options->export_path != NULL && !options->chooses_routes;
}

static nd_status size_layer(sizing *job, nd_traffic traffic, double time_share, nd_error *error) {
    if (!job->plan.is_sized[traffic]) {
        return ND_OK;
    }
    nd_watch watch = job->options->watch;
    if (watch.deadline_s != 0) {
        watch.deadline_s -= fmin(CLOSING_S_PER_FLOW * job->network->matrices.items[0].flows.count,
                                 nd_watch_left_s(&watch) / 2);
    }
    const bool exports = exports_program(job->options);
    const nd_size_problem terms = {.network = job->network,
                                   .threads = job->options->report.threads,
                                   .last_program = exports ? &job->last_program : NULL,
                                   .watch = nd_watch_share(&watch, time_share),
                                   .keeps_installed = job->options->keeps_installed,
                                   .is_one_module = job->options->is_one_module};
    nd_layer_plan *plan = &job->plan.layers[traffic];
    ND_TRY(nd_size_for_cases(&job->cases, &terms, traffic, plan, error));
    if (plan->feasible) {
        nd_warn_of_unlike_halves(job->network, job->cases.halves, plan);
    }
    return ND_OK;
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

static void charge_for_use(nd_plan *plan, const nd_audit *audit) {
    for (int index = 0; index < audit->first.network->links.count; index++) {
        const nd_link *link = &plan->installed[index];
        const bool is_set_up =
            plan->keeps_installed && (link->capacity_bps > 0 || link->trunks > 0);
        plan->use_costs[index] = audit->routing_costs[index] +
                                 (audit->is_used[index] && !is_set_up ? link->setup_cost : 0);
    }
}

/* The sizers' warnings start at `first_reason`. */
static void report_infeasible(const sizing *job, int first_reason) {
    nd_result *result = job->result;
    const bool has_reason = nd_names_count(&result->warnings.lines) > first_reason;
    nd_result_verdict(result, "No plan meets the targets%s%s.", has_reason ? ": " : "",
                      has_reason ? nd_name(&result->warnings.lines, first_reason) : "");
    nd_plan_report_infeasible(job->network, job->options, result);
    if (exports_program(job->options)) {
        nd_notes_add(&result->warnings, "there is no plan, so nothing was written to %s",
                     job->options->export_path);
    }
}

static nd_status run(sizing *job, nd_error *error) {
    ND_TRY(choose_layers(job, error));
    ND_TRY(prepare(job, error));
    ND_TRY(check_options(job, error));
    const int earlier_warnings = nd_names_count(&job->result->warnings.lines);
    ND_TRY(size_layer(job, ND_PACKETS, job->plan.is_sized[ND_CALLS] ? 0.5 : 1, error));
    ND_TRY(size_layer(job, ND_CALLS, 1, error));
    if (!job->plan.layers[ND_PACKETS].feasible || !job->plan.layers[ND_CALLS].feasible) {
        report_infeasible(job, earlier_warnings);
        return ND_OK;
    }
    if (exports_program(job->options)) {
        ND_TRY(nd_solved_program_write(&job->last_program, job->options->export_path, error));
    }
    install(job);
    const nd_eval_options *report = &job->options->report;
    ND_TRY(nd_audit_plan(&job->cases, job->plan.is_sized, report->threads, &job->audit, error));
    charge_for_use(&job->plan, &job->audit);
    const char *cost = nd_plan_report(job->network, &job->plan, report->summary_only, job->result);
    nd_audit_report(&job->audit, cost, report, job->result);
    return ND_OK;
}

nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_result **result,
                       nd_error *error) {
    sizing job = {.network = network, .options = options, .result = nd_result_new("size")};
    nd_status status = job.result == NULL ? ND_OUT_OF_MEMORY(error) : run(&job, error);
    if (status == ND_OK) {
        nd_plan_drop_keys(network, options, job.result);
    }
    status = nd_result_finish(job.result, status, result, error);
    if (status != ND_OK && job.plan.installed != NULL && network->links.count > 0) {
        memcpy(network->links.items, job.plan.installed,
               (size_t)network->links.count * sizeof *network->links.items);
    }
    nd_lp_free(job.last_program.lp);
    nd_audit_free(&job.audit);
    nd_cases_free(&job.cases);
    nd_pool_free(&job.pool);
    return status;
}
