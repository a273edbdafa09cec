#include "eval/report/class_table.h"

#include <math.h>
#include <string.h>

#include "eval/report/parts.h"
#include "model/forwarding/classes.h"
#include "model/targets.h"

enum {
    ID,
    STATUS,
    FLOWS,
    MISSING,
    OFFERED, /* these three for packets, and again for calls */
    WORST,
    TARGET,
    MEASURES = OFFERED + 6, /* each with its target after it */
    WORST_FLOW = MEASURES + 2 * ND_MEASURE_COUNT,
    SCENARIO
};

static const nd_column COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "class"),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [FLOWS] = ND_NUMBER_COLUMN("flows", "flows", ND_COUNT),
    [MISSING] = ND_NUMBER_COLUMN("missed", "miss", ND_COUNT),
    [OFFERED] = ND_NUMBER_COLUMN("offered_bps", "offered", ND_RATE),
    [WORST] = ND_NUMBER_COLUMN("worst_delay_s", "worst delay", ND_TIME),
    [TARGET] = ND_NUMBER_COLUMN("target_delay_s", "target", ND_TIME),
    ND_NUMBER_COLUMN("offered_erlangs", "offered", ND_LOAD),
    ND_NUMBER_COLUMN("worst_blocking", "worst blocking", ND_PROBABILITY),
    ND_NUMBER_COLUMN("target_blocking", "target", ND_PROBABILITY),
    [WORST_FLOW] = ND_TEXT_COLUMN("worst_flow", "worst flow"),
    [SCENARIO] = ND_TEXT_COLUMN("worst_scenario", "in scenario"),
};

/* The worst of some figures. One that is unknown makes it unknown, unless another is unbounded. */
typedef struct {
    double most;
    bool has_any, has_unknown;
} highest;

typedef struct nd_class_row {
    int flow_count, missing_count;
    bool has_traffic[2]; /* by nd_traffic, as are the next two */
    double offered[2];
    highest figures[2];
    highest measures[ND_MEASURE_COUNT];
    const char *doubt;
    nd_flow_outcome worst; /* without a matrix until a flow has traffic */
    double worst_rank;
} class_row;

static void raise_to(highest *seen, double figure) {
    seen->most = fmax(seen->most, figure);
    seen->has_any = true;
    seen->has_unknown |= isnan(figure);
}

static double value_of(highest seen) {
    return !seen.has_any || (seen.has_unknown && !isinf(seen.most)) ? NAN : seen.most;
}

static double target_of(const nd_network *network, const nd_profile *profile, bool is_in_failure) {
    const nd_network judged = is_in_failure ? nd_network_in_failure(network) : *network;
    return profile->traffic == ND_CALLS ? nd_flow_max_blocking(&judged, profile)
                                        : nd_flow_max_delay_s(&judged, profile);
}

static void offer(const nd_network *network, const nd_matrix *matrix, class_row *rows) {
    double offered[ND_MAX_CLASSES][2] = {0};
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        const int number = nd_class_of(network, profile);
        if (number != ND_NONE) {
            double *most = &rows[number].offered[profile->traffic];
            offered[number][profile->traffic] += matrix->flows.items[flow].amount;
            *most = fmax(*most, offered[number][profile->traffic]);
            rows[number].has_traffic[profile->traffic] = true;
        }
    }
}

nd_class_tally nd_class_tally_start(const nd_network *network, const nd_matrix *matrices,
                                    int matrix_count, nd_result *result) {
    const int count = network->classes.count;
    class_row *rows = count == 0 ? NULL : ND_NEW(&result->pool, class_row, count);
    for (int at = 0; rows != NULL && at < matrix_count; at++) {
        offer(network, &matrices[at], rows);
    }
    return (nd_class_tally){network, rows, result};
}

void nd_class_tally_count(nd_class_tally *tally, const nd_flow_outcome *outcome) {
    const nd_profile *profile = nd_flow_profile(outcome->matrix, outcome->flow);
    const double amount = outcome->matrix->flows.items[outcome->flow].amount;
    const int number = tally->rows == NULL ? ND_NONE : nd_class_of(tally->network, profile);
    if (number == ND_NONE) {
        return;
    }
    class_row *row = &tally->rows[number];
    row->flow_count++;
    if (amount == 0 || outcome->is_idle) {
        return;
    }
    row->missing_count += outcome->standing != ND_FINE;
    row->doubt = row->doubt != NULL ? row->doubt : outcome->doubt;
    if (outcome->standing != ND_UNROUTED || profile->traffic == ND_CALLS) {
        raise_to(&row->figures[profile->traffic],
                 outcome->standing == ND_UNROUTED ? 1 : outcome->figure);
    }
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (outcome->standing != ND_UNROUTED && ND_MEASURES[measure].traffic == profile->traffic) {
            raise_to(&row->measures[measure], outcome->measures[measure]);
        }
    }
    const double rank = nd_flow_rank(outcome->standing, amount, outcome->figure,
                                     target_of(tally->network, profile, outcome->is_in_failure));
    if (row->worst.matrix == NULL || rank > row->worst_rank) {
        row->worst = *outcome;
        row->worst_rank = rank;
    }
}

/* Its targets are those of a flow that gives none of its own, in the scenario of its worst flow. */
static void put_traffic(const nd_network *network, int number, const class_row *row,
                        nd_traffic traffic, nd_table *table) {
    const int shift = traffic == ND_CALLS ? TARGET + 1 - OFFERED : 0;
    nd_profile usual = nd_profile_of(traffic);
    nd_profile_join(network, &usual, number);
    nd_row_number(table, OFFERED + shift, row->offered[traffic]);
    nd_row_number(table, WORST + shift, value_of(row->figures[traffic]));
    nd_row_number(table, TARGET + shift, target_of(network, &usual, row->worst.is_in_failure));
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (ND_MEASURES[measure].traffic == traffic) {
            const int column = MEASURES + 2 * (int)measure;
            nd_row_number(table, column, value_of(row->measures[measure]));
            nd_row_number(table, column + 1, nd_measure_target(network, &usual, measure));
        }
    }
}

static void add_row(const nd_network *network, int number, const class_row *row, nd_table *table) {
    const nd_standing standing = row->worst.standing;
    nd_table_add_row(table, 0);
    nd_row_text(table, ID, nd_class_id(network, number));
    nd_row_text(table, STATUS,
                standing == ND_FINE && row->doubt != NULL ? row->doubt
                                                          : ND_STANDING_NAMES[standing]);
    nd_row_number(table, FLOWS, row->flow_count);
    nd_row_number(table, MISSING, row->missing_count);
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (row->has_traffic[traffic]) {
            put_traffic(network, number, row, traffic, table);
        }
    }
    if (row->worst.matrix != NULL) {
        nd_flow_name name;
        nd_row_text(table, WORST_FLOW,
                    nd_flow_id(network, row->worst.matrix, row->worst.flow, &name));
    }
    if (row->worst.scenario != NULL) {
        nd_row_text(table, SCENARIO, row->worst.scenario);
    }
}

static nd_table *add_table(const nd_network *network, bool has_scenarios, nd_result *result) {
    nd_column columns[ND_COUNT_OF(COLUMNS)];
    memcpy(columns, COLUMNS, sizeof columns);
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        const nd_measure_names *names = &ND_MEASURES[measure];
        const bool is_used = nd_measure_is_used(network, measure);
        columns[MEASURES + 2 * measure] = (nd_column)ND_NUMBER_COLUMN(
            names->worst_key, is_used ? names->label : NULL, names->quantity);
        columns[MEASURES + 2 * measure + 1] = (nd_column)ND_NUMBER_COLUMN(
            names->target_key, is_used ? "target" : NULL, names->quantity);
    }
    return nd_result_add_table(result, "classes", columns, SCENARIO + has_scenarios);
}

void nd_class_tally_report(const nd_class_tally *tally, bool has_scenarios) {
    nd_table *table =
        tally->rows == NULL ? NULL : add_table(tally->network, has_scenarios, tally->result);
    for (int number = 0; table != NULL && number < tally->network->classes.count; number++) {
        table->is_of_summary = true;
        add_row(tally->network, number, &tally->rows[number], table);
    }
}

void nd_add_classes_table(const nd_evaluation *evaluation, nd_result *result) {
    const nd_matrix *matrix = evaluation->matrix;
    const nd_totals *totals = &evaluation->totals;
    nd_class_tally tally = nd_class_tally_start(evaluation->network, matrix, 1, result);
    if (evaluation->is_blank && tally.rows != NULL) {
        add_table(evaluation->network, false, result);
        return;
    }
    for (int flow = 0; tally.rows != NULL && flow < matrix->flows.count; flow++) {
        const bool is_call = nd_flow_profile(matrix, flow)->traffic == ND_CALLS;
        nd_flow_outcome outcome = {.matrix = matrix,
                                   .flow = flow,
                                   .standing = evaluation->standings[flow],
                                   .figure =
                                       (is_call ? evaluation->mean : evaluation->worst)[flow]};
        outcome.is_idle = outcome.standing == ND_FINE && isnan(outcome.figure) &&
                          !(is_call ? totals->has_unknown_blocking : totals->has_unknown_delay);
        for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
            outcome.measures[measure] = nd_flow_measure(evaluation, flow, measure);
        }
        nd_class_tally_count(&tally, &outcome);
    }
    nd_class_tally_report(&tally, false);
}
