#include "size/report/plan.h"

#include <math.h>

#include "eval/report/keys.h"
#include "model/targets.h"
#include "model/tariff.h"
#include "numeric/gap.h"
#include "size/report/findings.h"

static void add_summary(const nd_sizing *sizing, nd_result *result) {
    static const char *const STATUS_NAMES[] = {[ND_PLAN_INFEASIBLE] = "infeasible",
                                               [ND_PLAN_FEASIBLE] = "feasible",
                                               [ND_PLAN_OPTIMAL] = "optimal"};
    const double gap = nd_gap(sizing->cost, sizing->lower_bound);
    nd_summary_text(result, "status", "status", STATUS_NAMES[sizing->status]);
    nd_summary_number(result, "cost", "cost", ND_COST, sizing->cost);
    nd_summary_number(result, "lower_bound", "lower bound", ND_COST, sizing->lower_bound);
    nd_summary_number(result, "gap", nd_gap_label(gap), ND_PROBABILITY, gap);
    nd_summary_number(result, "baseline_cost",
                      sizing->routes == ND_ROUTES_GIVEN ? "cost link by link"
                                                        : "cost on given routes",
                      ND_COST, sizing->baseline_cost);
    nd_summary_number(result, "saving", NULL, ND_COST, sizing->baseline_cost - sizing->cost);
}

static void add_currency(const nd_network *network, nd_result *result) {
    result->currency = network->currency;
    if (*network->currency.text != '\0') {
        nd_summary_text(result, "currency", NULL, network->currency.text);
    }
}

/* Without a plan, the figures are blank. */
static void add_call_costs(const nd_network *network, const nd_plan *plan, nd_result *result) {
    if (!nd_has_call_prices(network)) {
        return;
    }
    double trunk_cost = plan == NULL ? NAN : 0;
    double call_cost = trunk_cost;
    for (int index = 0; plan != NULL && index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        trunk_cost += plan->layers[ND_CALLS].costs[index];
        call_cost += plan->call_costs[index];
        nd_notes_add_if(&result->assumptions, link->cost_per_minute > 0,
                        "an erlang carried in the busy hour is billed as %.10g minutes%s",
                        nd_minutes_per_erlang(link),
                        isnan(link->minutes_per_erlang)
                            ? ": 22 days of six busy hours each (--minutes-per-erlang changes it)"
                            : "");
    }
    nd_summary_number(result, "trunk_cost", "cost of trunks", ND_COST, trunk_cost);
    nd_summary_number(result, "call_cost", "cost of calls", ND_COST, call_cost);
    nd_notes_add(&result->assumptions, "calls are paid for with nothing failed%s",
                 network->matrices.count > 1 ? ", each link's in its own busiest matrix" : "");
}

static void assume_prices(const nd_network *network, const nd_plan *plan, nd_notes *assumptions) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (plan->layers[ND_CALLS].costs[index] > 0 && link->cost_per_trunk == 1) {
            nd_notes_add(assumptions, "a trunk costs 1 where no cost_per_trunk is given");
        }
        if (plan->layers[ND_PACKETS].costs[index] > 0 && link->modules.count == 0 &&
            link->cost_per_mbps == 1) {
            nd_notes_add(assumptions,
                         "capacity costs 1 per Mb/s where no cost_per_mbps or modules are given");
        }
    }
    nd_notes_add(assumptions, "%s",
                 plan->keeps_installed ? "what is installed stays, and only additions cost"
                                       : "links are sized from scratch");
}

/* NULL if memory runs out. */
static const char *cost_in_words(const nd_sizing *sizing, nd_pool *pool) {
    const char *proof =
        nd_gap_words(pool, sizing->network->currency, ND_COST, sizing->cost, sizing->lower_bound);
    const double saving = sizing->baseline_cost - sizing->cost;
    const char *comparison =
        saving > ND_CLOSED_GAP * sizing->cost
            ? nd_pool_format(pool, " It saves %s (%s) over %s.",
                             nd_show_in(sizing->network->currency, ND_COST, saving).text,
                             nd_show(ND_PROBABILITY, saving / sizing->baseline_cost).text,
                             sizing->routes == ND_ROUTES_GIVEN   ? "sizing link by link"
                             : sizing->routes == ND_ROUTES_TUNED ? "buying alone"
                                                                 : "the given routes")
            : "";
    return pool->failed
               ? NULL
               : nd_pool_format(pool, "The plan costs %s, %s.%s",
                                nd_show_in(sizing->network->currency, ND_COST, sizing->cost).text,
                                proof, comparison);
}

static void drop_unused_keys(const nd_network *network, const nd_size_options *options,
                             nd_result *result) {
    const char *stem = options->keeps_installed || options->is_one_year ? NULL : "added_";
    nd_drop_keys_of_unused_models(result, network, false);
    nd_drop_keys(result, &stem, 1);
}

static void report_plan(const nd_sizing *sizing, const nd_bill *bill,
                        const nd_size_options *options, nd_result *result) {
    add_summary(sizing, result);
    add_call_costs(sizing->network, &sizing->plan, result);
    add_currency(sizing->network, result);
    assume_prices(sizing->network, &sizing->plan, &result->assumptions);
    nd_notes_add_if(&result->assumptions, sizing->routes == ND_ROUTES_GIVEN,
                    "routes stay as they are");
    if (bill != NULL) {
        nd_bill_report(bill, sizing->network, result);
    } else if (!options->report.summary_only) {
        nd_bill own = {.installed = sizing->plan.installed};
        nd_bill_add(&own, sizing);
        nd_bill_report(&own, sizing->network, result);
        nd_bill_free(&own);
    }
    nd_audit_report(&sizing->audit, cost_in_words(sizing, &result->pool), &options->report, result);
    if (sizing->routes == ND_ROUTES_KEPT) {
        nd_notes_add(&result->assumptions,
                     "routes stay as they are, since none cheaper were found");
    } else if (sizing->routes == ND_ROUTES_CHOSEN) {
        nd_notes_add(&result->assumptions, "routes are chosen with the sizes, and %s",
                     options->is_single_path ? "no flow is split" : "a packet flow may be split");
    }
    drop_unused_keys(sizing->network, options, result);
}

void nd_plan_report_blank(const nd_network *network, const nd_size_options *options,
                          nd_result *result) {
    result->ok = false;
    add_summary(&(nd_sizing){.cost = NAN, .lower_bound = NAN, .baseline_cost = NAN}, result);
    add_call_costs(network, NULL, result);
    add_currency(network, result);
    nd_bill_report(&(nd_bill){0}, network, result);
    nd_blank_report(network, &options->report, result);
    if (network->matrices.count > 1 || nd_has_failures_to_survive(network)) {
        nd_summary_number(result, "scenarios", NULL, ND_COUNT, NAN);
        nd_summary_text(result, "worst_scenario", NULL, NULL);
    }
    if (nd_has_failures_to_survive(network)) {
        nd_summary_number(result, "unprotected", NULL, ND_COUNT, NAN);
    }
    drop_unused_keys(network, options, result);
}

static void report_no_plan(const nd_sizing *sizing, const nd_size_options *options,
                           nd_result *result) {
    const nd_names *said = &sizing->warnings.lines;
    const bool has_reason = nd_names_count(said) > sizing->first_reason;
    const nd_network *network = sizing->network;
    /* A failure that no plan rides out is given up, so none of them is the cause. */
    const bool blames_intact =
        sizing->routes == ND_ROUTES_GIVEN && (nd_has_failures_to_survive(network));
    nd_result_verdict(result, "No plan meets the targets%s%s%s.",
                      blames_intact ? ", even in the intact network" : "", has_reason ? ": " : "",
                      has_reason ? nd_name(said, sizing->first_reason) : "");
    nd_plan_report_blank(sizing->network, options, result);
    if (sizing->routes != ND_ROUTES_GIVEN) {
        nd_notes_add(
            &result->warnings,
            sizing->no_routing_fits
                ? "no routing fits the capacities that can be had"
                : "no other routing that meets the targets was found, though one may exist");
    } else if (options->export_path != NULL) {
        nd_notes_add(&result->warnings, "there is no plan, so nothing was written to %s",
                     options->export_path);
    }
}

nd_status nd_sizing_report(const nd_sizing *sizing, const nd_bill *bill,
                           const nd_size_options *options, nd_result **built, nd_error *error) {
    *built = nd_result_new("size");
    ND_TRY_MEMORY(*built != NULL, error);
    nd_notes_append(&(*built)->warnings, &sizing->warnings);
    if (sizing->status == ND_PLAN_INFEASIBLE) {
        report_no_plan(sizing, options, *built);
    } else {
        report_plan(sizing, bill, options, *built);
    }
    return ND_OK;
}
