#include "size/report/plan.h"

#include <math.h>

#include "eval/report/keys.h"
#include "numeric/gap.h"
#include "size/report/bill.h"

enum {
    ID,
    FROM,
    TO,
    OLD_CAPACITY,
    ADDED_CAPACITY,
    CAPACITY,
    OLD_TRUNKS,
    ADDED_TRUNKS,
    TRUNKS,
    PARTS,
    COST
};
enum { MODULE_CAPACITY, MODULE_COUNT, MODULE_COST, MODULE_NAME };

static const nd_column COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [OLD_CAPACITY] = ND_NUMBER_COLUMN("installed_capacity_bps", "was", ND_RATE),
    [ADDED_CAPACITY] = ND_NUMBER_COLUMN("added_capacity_bps", "added", ND_RATE),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [OLD_TRUNKS] = ND_NUMBER_COLUMN("installed_trunks", "was", ND_COUNT),
    [ADDED_TRUNKS] = ND_NUMBER_COLUMN("added_trunks", "added", ND_COUNT),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [PARTS] = ND_TEXT_COLUMN("parts", "made of"),
    [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_NUMBER),
};

static const nd_column MODULE_COLUMNS[] = {
    [MODULE_CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [MODULE_COUNT] = ND_NUMBER_COLUMN("count", "count", ND_COUNT),
    [MODULE_COST] = ND_NUMBER_COLUMN("cost", "cost", ND_NUMBER),
    [MODULE_NAME] = ND_TEXT_COLUMN("name", "name"),
};

typedef struct {
    double cost, lower_bound, baseline;
    bool is_rerouted;
} plan_costs;

static double link_cost(const nd_plan *plan, int link) {
    return plan->layers[ND_PACKETS].costs[link] + plan->layers[ND_CALLS].costs[link] +
           plan->use_costs[link];
}

static plan_costs costs_of(const nd_network *network, const nd_plan *plan) {
    plan_costs costs = {0};
    for (int link = 0; link < network->links.count; link++) {
        costs.cost += link_cost(plan, link);
        costs.lower_bound += plan->use_costs[link];
    }
    costs.baseline = costs.lower_bound + plan->layers[ND_PACKETS].baseline_cost +
                     plan->layers[ND_CALLS].baseline_cost;
    costs.lower_bound += plan->layers[ND_PACKETS].lower_bound + plan->layers[ND_CALLS].lower_bound;
    if (plan->proof != NULL) {
        costs.lower_bound = plan->proof->lower_bound;
        costs.baseline = plan->proof->baseline_cost;
        costs.is_rerouted = true;
    }
    return costs;
}

double nd_plan_bought(const nd_plan *plan, int link, nd_traffic traffic) {
    const nd_link *installed = &plan->installed[link];
    if (!plan->is_sized[traffic]) {
        return NAN;
    }
    const double kept = plan->keeps_installed ? fmax(nd_size_of(installed, traffic), 0) : 0;
    return installed->fixed ? 0 : plan->layers[traffic].sizes[link] - kept;
}

static const char *add_part(nd_pool *pool, const char *parts, double count, const char *part) {
    return nd_pool_format(pool, "%s%s%s \u00d7 %s", parts == NULL ? "" : parts,
                          parts == NULL ? "" : " + ", nd_show(ND_COUNT, count).text, part);
}

/* Adds the link's modules to their table, and returns them in words. */
static const char *add_parts(const nd_network *network, const nd_plan *plan, int index,
                             nd_table *modules, nd_pool *pool) {
    const nd_link *link = &network->links.items[index];
    const char *parts = NULL;
    if (link->fixed) {
        return "fixed";
    }
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module *module = &network->modules.items[link->modules.first + at];
        const double count = plan->layers[ND_PACKETS].module_counts[index][at];
        if (count > 0) {
            nd_table_add_row(modules, 0);
            nd_row_number(modules, MODULE_CAPACITY, module->capacity_bps);
            nd_row_number(modules, MODULE_COUNT, count);
            nd_row_number(modules, MODULE_COST, count * module->cost);
            nd_row_text(modules, MODULE_NAME, nd_network_text(network, module->label.name));
            parts = add_part(pool, parts, count, nd_show(ND_RATE, module->capacity_bps).text);
        }
    }
    const double trunks = nd_plan_bought(plan, index, ND_CALLS);
    if (link->trunk_step > 1 && trunks > 0) {
        parts = add_part(pool, parts, trunks / link->trunk_step,
                         nd_show(ND_COUNT, link->trunk_step).text);
    }
    return parts;
}

/* Returns the table `plan`. */
static nd_table *add_tables(nd_result *result, nd_table **modules) {
    nd_table *table = nd_result_add_table(result, "plan", COLUMNS, ND_COUNT_OF(COLUMNS));
    *modules = nd_table_add_child(table, "modules", MODULE_COLUMNS, ND_COUNT_OF(MODULE_COLUMNS));
    if (*modules != NULL) {
        (*modules)->is_detail = true; /* people read them as `parts` */
    }
    return table;
}

static void add_rows(const nd_network *network, const nd_plan *plan, nd_result *result) {
    const nd_link *was = plan->proof == NULL ? plan->installed : plan->proof->given_links;
    nd_table *modules = NULL;
    nd_table *table = add_tables(result, &modules);
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        nd_table_add_row(table, link_cost(plan, index));
        nd_row_text(table, ID, nd_link_id(network, index));
        nd_row_text(table, FROM, nd_node_id(network, link->from));
        nd_row_text(table, TO, nd_node_id(network, link->to));
        nd_row_number(table, OLD_CAPACITY, was[index].capacity_bps);
        nd_row_number(table, CAPACITY, link->capacity_bps);
        nd_row_number(table, OLD_TRUNKS, was[index].trunks);
        nd_row_number(table, TRUNKS, link->trunks);
        nd_row_number(table, ADDED_CAPACITY, nd_plan_bought(plan, index, ND_PACKETS));
        nd_row_number(table, ADDED_TRUNKS, nd_plan_bought(plan, index, ND_CALLS));
        nd_row_text(table, PARTS, add_parts(network, plan, index, modules, &result->pool));
        nd_row_number(table, COST, link_cost(plan, index));
    }
}

/* A bound a rounding error above the cost is the cost. */
static void add_summary(nd_result *result, plan_costs costs) {
    const double bound = costs.lower_bound > costs.cost ? costs.cost : costs.lower_bound;
    const double gap = nd_gap(costs.cost, bound);
    nd_summary_text(result, "status", "status",
                    isnan(costs.cost) ? "infeasible" : nd_gap_status(gap));
    nd_summary_number(result, "cost", "cost", ND_NUMBER, costs.cost);
    nd_summary_number(result, "lower_bound", "lower bound", ND_NUMBER, bound);
    nd_summary_number(result, "gap", nd_gap_label(gap), ND_PROBABILITY, gap);
    nd_summary_number(result, "baseline_cost",
                      costs.is_rerouted ? "cost on given routes" : "cost link by link", ND_NUMBER,
                      costs.baseline);
    nd_summary_number(result, "saving", NULL, ND_NUMBER, costs.baseline - costs.cost);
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
    if (plan->proof == NULL) {
        nd_notes_add(assumptions, "routes stay as they are");
    }
}

const char *nd_plan_report(const nd_network *network, const nd_plan *plan, bool summary_only,
                           nd_result *result) {
    nd_pool *pool = &result->pool;
    const plan_costs costs = costs_of(network, plan);
    add_summary(result, costs);
    assume_prices(network, plan, &result->assumptions);
    if (!summary_only) {
        add_rows(network, plan, result);
        nd_materials bill = {0};
        nd_materials_add_plan(&bill, network, plan);
        nd_materials_report(&bill, result);
        nd_materials_free(&bill);
    }
    const char *proof = nd_gap_words(pool, ND_NUMBER, costs.cost, costs.lower_bound);
    const double saving = costs.baseline - costs.cost;
    const char *comparison =
        saving > ND_CLOSED_GAP * costs.cost
            ? nd_pool_format(pool, " It saves %s (%s) over %s.", nd_show(ND_NUMBER, saving).text,
                             nd_show(ND_PROBABILITY, saving / costs.baseline).text,
                             plan->proof == NULL ? "sizing link by link" : "the given routes")
            : "";
    return pool->failed ? NULL
                        : nd_pool_format(pool, "The plan costs %s, %s.%s",
                                         nd_show(ND_NUMBER, costs.cost).text, proof, comparison);
}

void nd_plan_report_infeasible(const nd_network *network, const nd_size_options *options,
                               nd_result *result) {
    nd_table *modules = NULL;
    result->ok = false;
    add_summary(result, (plan_costs){NAN, NAN, NAN, false});
    add_tables(result, &modules);
    nd_materials_report(&(nd_materials){0}, result);
    nd_blank_report(network, &options->report, result);
    if (network->matrices.count > 1 || nd_any_risk_kind(network->targets.survives)) {
        nd_summary_number(result, "scenarios", NULL, ND_COUNT, NAN);
        nd_summary_text(result, "worst_scenario", NULL, NULL);
    }
    if (nd_any_risk_kind(network->targets.survives)) {
        nd_summary_number(result, "unprotected", NULL, ND_COUNT, NAN);
    }
}

void nd_plan_drop_keys(const nd_network *network, const nd_size_options *options,
                       nd_result *result) {
    const char *stem = options->keeps_installed || options->is_one_year ? NULL : "added_";
    nd_drop_keys_of_unused_models(result, network, false);
    nd_drop_keys(result, &stem, 1);
}
