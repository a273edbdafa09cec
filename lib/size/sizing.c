#include "size/sizing.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "eval/judge.h"
#include "eval/report/parts.h"
#include "model/targets.h"
#include "model/tariff.h"
#include "model/voice.h"
#include "numeric/gap.h"
#include "size/circuits.h"
#include "size/spares.h"
#include "size/trunks/call_costs.h"
#include "size/tunnels.h"
#include "size/voice.h"

/* Time kept back to check and report each flow, which tells only on very large matrices. */
#define CLOSING_S_PER_FLOW 3e-6

typedef struct {
    nd_sizing *sizing;
    nd_network *network;
    nd_plan *plan;
    const nd_size_options *options;
    nd_cases cases;
    nd_solved_program last_program;
    bool are_calls_proven; /* no other trunks make a cheaper total with the calls */
} task;

double nd_plan_bought(const nd_plan *plan, int link, nd_traffic traffic) {
    const nd_link *installed = &plan->installed[link];
    if (!plan->is_sized[traffic]) {
        return NAN;
    }
    const double kept = plan->keeps_installed ? fmax(nd_size_of(installed, traffic), 0) : 0;
    return installed->fixed ? 0 : plan->layers[traffic].sizes[link] - kept;
}

double nd_plan_link_cost(const nd_plan *plan, int link) {
    return plan->layers[ND_PACKETS].costs[link] + plan->layers[ND_CALLS].costs[link] +
           plan->use_costs[link] + plan->call_costs[link];
}

static nd_status choose_layers(task *job, nd_error *error) {
    static const char *const OPTIONS[] = {
        [ND_PACKETS] = "--max-utilization, --max-delay or --mean-delay",
        [ND_CALLS] = "--max-blocking (or --max-mean-wait, where they wait)"};
    bool has_traffic[2] = {false, false};
    bool *is_sized = job->plan->is_sized;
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
        if (nd_has_failure_targets(&job->network->targets) &&
            !nd_has_failures_to_survive(job->network)) {
            return ND_FAIL(
                error,
                "the only targets are for failures, and nothing fails: give --survive or --fail");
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
    /* Calls over IP need capacity, though no packets ask for any. */
    is_sized[ND_PACKETS] |= !has_traffic[ND_PACKETS] && nd_has_voice(job->network);
    for (int traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (has_traffic[traffic] && !is_sized[traffic]) {
            nd_notes_add(&job->sizing->warnings, "%s are left as they are, for want of %s",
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

static nd_status check_options(const task *job, nd_error *error) {
    const nd_size_options *options = job->options;
    nd_notes *warnings = &job->sizing->warnings;
    ND_TRY(nd_check_member_survival(&job->cases, job->plan->is_sized, error));
    if (!options->chooses_routes && !options->is_one_year) {
        nd_warn_of_unbuilt_links(job->network, warnings);
    }
    nd_notes_add_if(warnings,
                    !options->chooses_routes && job->plan->is_sized[ND_PACKETS] &&
                        job->network->tunnels.count > 0,
                    "tunnels move with the capacities, so the search proves nothing: other sizes "
                    "may place them otherwise, and do better");
    if (options->is_one_module &&
        (job->network->modules.count == 0 || !job->plan->is_sized[ND_PACKETS])) {
        nd_notes_add(warnings, "no link is sized in modules, so --modules one has no effect");
    }
    const bool *survives = job->network->targets.survives;
    /* Bundles are yet to be made, so only groups can be lacking. */
    const bool groups[ND_RISK_KINDS] = {[ND_SRLG_RISK] = survives[ND_SRLG_RISK]};
    return nd_risks_check_groups(&job->cases.scenarios.risks, job->network, groups, warnings,
                                 error);
}

static nd_status prepare(task *job, nd_error *error) {
    const nd_network *network = job->network;
    nd_pool *pool = &job->sizing->pool;
    nd_link *installed = ND_NEW(pool, nd_link, network->links.count);
    job->plan->use_costs = ND_NEW(pool, double, network->links.count);
    job->plan->call_costs = ND_NEW(pool, double, network->links.count);
    job->plan->layers[ND_PACKETS] = nd_layer_plan_new(network, &job->sizing->warnings, pool);
    job->plan->layers[ND_CALLS] = nd_layer_plan_new(network, &job->sizing->warnings, pool);
    ND_TRY_MEMORY(!pool->failed, error);
    for (int link = 0; link < network->links.count; link++) {
        installed[link] = network->links.items[link];
    }
    if (job->plan->is_sized[ND_PACKETS]) {
        nd_open_voice_links(job->network);
    }
    job->plan->installed = installed;
    job->plan->keeps_installed = job->options->keeps_installed;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(nd_check_modelled(network, &network->matrices.items[matrix], error));
    }
    return nd_cases_create(&job->cases, network, job->options->report.threads, error);
}

/* First the targets, and then what the calls cost. */
static nd_status size_with_call_prices(task *job, const nd_size_problem *terms, nd_layer_plan *plan,
                                       nd_error *error) {
    nd_size_problem first = *terms;
    first.watch = nd_watch_share(&terms->watch, 0.25);
    ND_TRY(nd_size_for_cases(&job->cases, &first, ND_CALLS, plan, error));
    if (plan->feasible) {
        ND_TRY(nd_buy_trunks_that_pay(&job->cases, terms, plan, &job->are_calls_proven, error));
    }
    if (nd_has_voice(job->network)) { /* the proof knows no capacities */
        job->are_calls_proven = false;
        plan->lower_bound = NAN;
    }
    return ND_OK;
}

static nd_status size_layer(task *job, nd_traffic traffic, double time_share, nd_error *error) {
    if (!job->plan->is_sized[traffic]) {
        return ND_OK;
    }
    nd_watch watch = job->options->watch;
    if (watch.deadline_s != 0) {
        watch.deadline_s -= fmin(CLOSING_S_PER_FLOW * job->network->matrices.items[0].flows.count,
                                 nd_watch_left_s(&watch) / 2);
    }
    const bool exports = job->options->export_path != NULL;
    const nd_size_problem terms = {.network = job->network,
                                   .threads = job->options->report.threads,
                                   .last_program = exports ? &job->last_program : NULL,
                                   .watch = nd_watch_share(&watch, time_share),
                                   .keeps_installed = job->options->keeps_installed,
                                   .is_one_module = job->options->is_one_module,
                                   .loses_spans = traffic == ND_CALLS &&
                                                  job->network->targets.survives[ND_MEMBER_RISK]};
    nd_layer_plan *plan = &job->plan->layers[traffic];
    if (traffic == ND_PACKETS && job->network->targets.survives[ND_MEMBER_RISK]) {
        ND_TRY(nd_size_with_spares(job->network, &job->cases, &terms, plan, error));
    } else if (traffic == ND_PACKETS && job->network->tunnels.count > 0) {
        ND_TRY(nd_size_with_tunnels(job->network, &job->cases, &terms, plan, error));
    } else if (traffic == ND_CALLS && nd_trunks_can_save(job->network)) {
        ND_TRY(size_with_call_prices(job, &terms, plan, error));
    } else {
        ND_TRY(nd_size_for_cases(&job->cases, &terms, traffic, plan, error));
    }
    job->sizing->stop = nd_worse_stop(job->sizing->stop, plan->stop);
    if (plan->feasible) {
        nd_warn_of_unlike_halves(job->network, job->cases.halves, plan);
    }
    return ND_OK;
}

static nd_status size_layers(task *job, nd_error *error) {
    const bool *is_sized = job->plan->is_sized;
    if (!is_sized[ND_PACKETS] || !is_sized[ND_CALLS] || !nd_has_voice(job->network)) {
        ND_TRY(size_layer(job, ND_PACKETS, is_sized[ND_CALLS] ? 0.5 : 1, error));
        return size_layer(job, ND_CALLS, 1, error);
    }
    nd_price_voice(job->network);
    ND_TRY(size_layer(job, ND_CALLS, 0.5, error));
    ND_TRY(nd_settle_voice(job->network, &job->cases, job->plan, error));
    return job->plan->layers[ND_CALLS].feasible ? size_layer(job, ND_PACKETS, 1, error) : ND_OK;
}

static nd_status install(task *job, nd_error *error) {
    const nd_plan *plan = job->plan;
    for (int index = 0; index < job->network->links.count; index++) {
        nd_link *link = &job->network->links.items[index];
        if (!link->fixed && plan->is_sized[ND_PACKETS]) {
            ND_TRY(nd_install_capacity(job->network, &plan->installed[index], index,
                                       plan->keeps_installed, &plan->layers[ND_PACKETS], error));
        }
        if (!link->fixed && plan->is_sized[ND_CALLS]) {
            link->trunks = plan->layers[ND_CALLS].sizes[index];
        }
    }
    return ND_OK;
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

void nd_sizing_set_costs(nd_sizing *sizing, double cost, double lower_bound, double baseline_cost) {
    sizing->cost = cost;
    /* A bound a rounding error above the cost is the cost. */
    sizing->lower_bound = lower_bound > cost ? cost : lower_bound;
    sizing->baseline_cost = baseline_cost;
    sizing->status =
        nd_gap(cost, lower_bound) <= ND_CLOSED_GAP ? ND_PLAN_OPTIMAL : ND_PLAN_FEASIBLE;
}

static void add_up_costs(nd_sizing *sizing) {
    const nd_layer_plan *packets = &sizing->plan.layers[ND_PACKETS];
    const nd_layer_plan *calls = &sizing->plan.layers[ND_CALLS];
    double cost = 0;
    double use_cost = 0;
    for (int link = 0; link < sizing->network->links.count; link++) {
        cost += nd_plan_link_cost(&sizing->plan, link);
        use_cost += sizing->plan.use_costs[link];
    }
    nd_sizing_set_costs(sizing, cost, use_cost + (packets->lower_bound + calls->lower_bound),
                        use_cost + packets->baseline_cost + calls->baseline_cost);
}

/* Where the calls' cost depends on the sizes, a bound has only the least that it can be. */
static nd_status charge_for_calls(task *job, nd_error *error) {
    nd_sizing *sizing = job->sizing;
    ND_TRY(nd_find_call_costs(job->network, job->plan->call_costs, error));
    double cost = 0;
    for (int link = 0; link < job->network->links.count; link++) {
        cost += job->plan->call_costs[link];
    }
    double least = cost;
    if (job->plan->is_sized[ND_CALLS] && !job->are_calls_proven) {
        ND_TRY(nd_least_call_cost(job->network, &least, error));
    }
    nd_sizing_set_costs(sizing, sizing->cost + cost, sizing->lower_bound + least, NAN);
    return ND_OK;
}

static nd_status run(task *job, nd_error *error) {
    const nd_size_options *options = job->options;
    nd_sizing *sizing = job->sizing;
    nd_plan *plan = job->plan;
    ND_TRY(choose_layers(job, error));
    ND_TRY(prepare(job, error));
    ND_TRY(check_options(job, error));
    sizing->first_reason = nd_names_count(&sizing->warnings.lines);
    ND_TRY(size_layers(job, error));
    if (!plan->layers[ND_PACKETS].feasible || !plan->layers[ND_CALLS].feasible) {
        return ND_OK;
    }
    if (options->export_path != NULL) {
        ND_TRY(nd_solved_program_write(&job->last_program, options->export_path, error));
    }
    ND_TRY(install(job, error));
    if (plan->is_sized[ND_CALLS] && job->network->targets.survives[ND_MEMBER_RISK]) {
        ND_TRY(nd_cases_take_bundles(&job->cases, job->network, error));
    }
    ND_TRY(nd_audit_plan(&job->cases, plan->is_sized, &sizing->audit, error));
    charge_for_use(plan, &sizing->audit);
    add_up_costs(sizing);
    return nd_has_call_prices(job->network) ? charge_for_calls(job, error) : ND_OK;
}

nd_status nd_sizing_on_given_routes(nd_sizing *sizing, const nd_size_options *options,
                                    nd_error *error) {
    assert(sizing->plan.installed == NULL); /* it runs once */
    task job = {
        .sizing = sizing, .network = sizing->network, .plan = &sizing->plan, .options = options};
    const nd_status status = run(&job, error);
    nd_lp_free(job.last_program.lp);
    nd_cases_free(&job.cases);
    return status == ND_OK && sizing->warnings.failed ? ND_OUT_OF_MEMORY(error) : status;
}

nd_sizing *nd_sizing_new(const nd_network *network) {
    nd_sizing *sizing = malloc(sizeof *sizing);
    if (sizing == NULL) {
        return NULL;
    }
    *sizing = (nd_sizing){.network = nd_network_copy(network),
                          .cost = INFINITY,
                          .lower_bound = NAN,
                          .baseline_cost = NAN};
    if (sizing->network == NULL) {
        free(sizing);
        return NULL;
    }
    for (int link = 0; link < network->links.count; link++) {
        sizing->network->links.items[link].fixed |=
            nd_link_is_out(network, link) || nd_has_unlimited_trunks(&network->links.items[link]);
    }
    return sizing;
}

void nd_sizing_free(nd_sizing *sizing) {
    if (sizing != NULL) {
        nd_audit_free(&sizing->audit);
        nd_notes_free(&sizing->warnings);
        nd_pool_free(&sizing->pool);
        nd_network_free(sizing->network);
        free(sizing);
    }
}
