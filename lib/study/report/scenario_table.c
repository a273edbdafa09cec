/* The table `scenarios`, the most harmful first. */
#include "study/report/tables.h"

#include <math.h>
#include <string.h>

enum {
    NAME,
    BEFORE_STATUS,
    STATUS,
    UNROUTED_BPS,
    UNROUTED_ERLANGS,
    BEFORE_UTILIZATION,
    UTILIZATION,
    BUSIEST,
    MEAN_DELAY,
    BEFORE_DELAY,
    DELAY,
    MEAN_BLOCKING,
    BEFORE_BLOCKING,
    BLOCKING,
    MISSED,
    OVERLOADED,
    UNROUTED,
    UNPLACED,
    FAILED_NODE_BPS,
    FAILED_NODE_ERLANGS,
    FAILURES,
    MATRIX,
    YEAR,
    SCALE,
    MEASURES,
    COLUMN_COUNT = MEASURES + ND_MEASURE_COUNT
};

static const nd_column COLUMNS[] = {
    [NAME] = ND_TEXT_COLUMN("name", "scenario"),
    [BEFORE_STATUS] = ND_TEXT_COLUMN("before_status", "was"),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [UNROUTED_BPS] = ND_NUMBER_COLUMN("unrouted_bps", "stranded", ND_RATE),
    [UNROUTED_ERLANGS] = ND_NUMBER_COLUMN("unrouted_erlangs", "stranded", ND_LOAD),
    [BEFORE_UTILIZATION] = ND_NUMBER_COLUMN("before_max_utilization", "was", ND_UTILIZATION),
    [UTILIZATION] = ND_NUMBER_COLUMN("max_utilization", "utilization", ND_UTILIZATION),
    [BUSIEST] = ND_TEXT_COLUMN("busiest_link", "on link"),
    [MEAN_DELAY] = ND_NUMBER_COLUMN("mean_delay_s", NULL, ND_TIME),
    [BEFORE_DELAY] = ND_NUMBER_COLUMN("before_worst_delay_s", "was", ND_TIME),
    [DELAY] = ND_NUMBER_COLUMN("worst_delay_s", "worst delay", ND_TIME),
    [MEAN_BLOCKING] = ND_NUMBER_COLUMN("mean_blocking", "mean blocking", ND_PROBABILITY),
    [BEFORE_BLOCKING] = ND_NUMBER_COLUMN("before_max_blocking", "was", ND_PROBABILITY),
    [BLOCKING] = ND_NUMBER_COLUMN("max_blocking", "worst blocking", ND_PROBABILITY),
    [MISSED] = ND_NUMBER_COLUMN("missed", "flows that miss", ND_COUNT),
    [OVERLOADED] = ND_NUMBER_COLUMN("overloaded", NULL, ND_COUNT),
    [UNROUTED] = ND_NUMBER_COLUMN("unrouted", NULL, ND_COUNT),
    [UNPLACED] = ND_NUMBER_COLUMN("unplaced_tunnels", "tunnels unplaced", ND_COUNT),
    [FAILED_NODE_BPS] = ND_NUMBER_COLUMN("failed_node_bps", "of failed nodes", ND_RATE),
    [FAILED_NODE_ERLANGS] = ND_NUMBER_COLUMN("failed_node_erlangs", "of failed nodes", ND_LOAD),
    [FAILURES] = ND_LIST_COLUMN("failures", NULL),
    [MATRIX] = ND_TEXT_COLUMN("matrix", NULL),
    [YEAR] = ND_NUMBER_COLUMN("year", NULL, ND_COUNT),
    [SCALE] = ND_NUMBER_COLUMN("scale", NULL, ND_RATIO),
};

static void add_totals(const nd_network *network, const nd_totals *totals, nd_table *table) {
    nd_row_text(table, STATUS, ND_STANDING_NAMES[nd_totals_standing(totals)]);
    nd_row_number(table, UNROUTED_BPS, totals->unrouted_bps);
    nd_row_number(table, UNROUTED_ERLANGS, totals->unrouted_erlangs);
    nd_row_number(table, UTILIZATION, totals->max_utilization);
    if (totals->busiest_arc != ND_NONE) {
        nd_row_text(table, BUSIEST, nd_link_id(network, nd_arc_link(totals->busiest_arc)));
    }
    nd_row_number(table, MEAN_DELAY, totals->mean_delay_s);
    nd_row_number(table, DELAY, totals->worst_delay_s);
    nd_row_number(table, MEAN_BLOCKING, totals->mean_blocking);
    nd_row_number(table, BLOCKING, totals->max_blocking);
    nd_row_number(table, MISSED, totals->flow_counts[ND_MISSED]);
    nd_row_number(table, OVERLOADED, totals->flow_counts[ND_OVERLOADED]);
    nd_row_number(table, UNROUTED, totals->flow_counts[ND_UNROUTED]);
    nd_row_number(table, UNPLACED, totals->unplaced_tunnels);
    nd_row_number(table, FAILED_NODE_BPS, totals->failed_node_bps);
    nd_row_number(table, FAILED_NODE_ERLANGS, totals->failed_node_erlangs);
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        nd_row_number(table, MEASURES + measure, totals->worst_measures[measure]);
    }
}

/* Fills `names` with the scenarios' names, and `numbers` with the first scenario of each. */
static void index_by_name(const nd_sweep *sweep, nd_names *names, int *numbers, nd_pool *pool) {
    for (int number = sweep->count - 1; number >= 0 && !pool->failed; number--) {
        const nd_scenario scenario = nd_scenario_at(sweep->scenarios, number);
        const char *name = nd_scenario_name(sweep->scenarios, &scenario, pool);
        const int known = name == NULL ? ND_NONE : nd_names_add(names, name);
        if (known == ND_NONE) {
            pool->failed = true;
        } else {
            numbers[known] = number;
        }
    }
}

/* Returns the scenario's name. */
static const char *add_row(const nd_sweep *sweep, int number, nd_table *table, nd_pool *pool) {
    const nd_network *network = sweep->scenarios->network;
    const nd_scenario scenario = nd_scenario_at(sweep->scenarios, number);
    const char *name = nd_scenario_name(sweep->scenarios, &scenario, pool);
    nd_table_add_row(table, 0);
    nd_row_text(table, NAME, name);
    nd_row_text(table, MATRIX,
                nd_network_text(network, network->matrices.items[scenario.matrix].name));
    const char *failures[ND_MAX_DEPTH];
    for (int at = 0; at < scenario.risk_count; at++) {
        failures[at] = nd_name(&sweep->scenarios->risks.names, scenario.risks[at]);
    }
    nd_row_list(table, FAILURES, failures, scenario.risk_count);
    nd_row_number(table, YEAR, scenario.year);
    nd_row_number(table, SCALE, scenario.scale);
    add_totals(network, &sweep->totals[number], table);
    return name;
}

static void add_before(const nd_totals *totals, nd_table *table) {
    nd_row_text(table, BEFORE_STATUS, ND_STANDING_NAMES[nd_totals_standing(totals)]);
    nd_row_number(table, BEFORE_UTILIZATION, totals->max_utilization);
    nd_row_number(table, BEFORE_DELAY, totals->worst_delay_s);
    nd_row_number(table, BEFORE_BLOCKING, totals->max_blocking);
}

/* People need not see a column of noughts. */
static void hide_if_all_zero(nd_table *table, int column) {
    for (int row = 0; row < nd_table_rows(table); row++) {
        if (nd_table_cell(table, row, column).number != 0) {
            return;
        }
    }
    table->columns.items[column].label = NULL;
}

void nd_worst_measure_columns(nd_column columns[ND_MEASURE_COUNT]) {
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        const nd_measure_names *names = &ND_MEASURES[measure];
        columns[measure] =
            (nd_column)ND_NUMBER_COLUMN(names->worst_key, names->label, names->quantity);
    }
}

nd_table *nd_add_scenarios_table(nd_result *result) {
    nd_column columns[COLUMN_COUNT];
    memcpy(columns, COLUMNS, sizeof COLUMNS);
    nd_worst_measure_columns(columns + MEASURES);
    return nd_result_add_table(result, "scenarios", columns, COLUMN_COUNT);
}

void nd_fill_scenarios_table(const nd_sweep *sweep, const nd_sweep *before, nd_table *table) {
    if (table == NULL) {
        return;
    }
    nd_result *result = table->result;
    nd_pool scratch = {0};
    nd_names earlier = {0};
    const nd_ranked_row *ranked = nd_sweep_rank(sweep, &scratch);
    int *earlier_numbers = ND_NEW(&scratch, int, before == NULL ? 0 : before->count);
    if (before != NULL) {
        index_by_name(before, &earlier, earlier_numbers, &scratch);
    }
    for (int place = 0; place < sweep->count && !scratch.failed; place++) {
        const char *name = add_row(sweep, ranked[place].row, table, &scratch);
        const int known = name == NULL ? ND_NONE : nd_names_find(&earlier, name);
        if (before != NULL && known != ND_NONE) {
            add_before(&before->totals[earlier_numbers[known]], table);
        }
    }
    result->pool.failed |= scratch.failed;
    static const int OFTEN_ZERO[] = {UNROUTED_BPS, UNROUTED_ERLANGS, MISSED, FAILED_NODE_BPS,
                                     FAILED_NODE_ERLANGS};
    for (int at = 0; !result->pool.failed && at < ND_COUNT_OF(OFTEN_ZERO); at++) {
        hide_if_all_zero(table, OFTEN_ZERO[at]);
    }
    nd_names_free(&earlier);
    nd_pool_free(&scratch);
}
