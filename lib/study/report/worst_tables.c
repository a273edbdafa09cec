/* The tables `links`, `trunks` and `flows`: the worst case of each, and the scenario behind it. */
#include "study/report/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "eval/judge.h"
#include "eval/report/class_table.h"
#include "eval/report/keys.h"
#include "eval/report/parts.h"
#include "model/targets.h"
#include "model/voice.h"
#include "study/report/availability.h"
#include "study/report/moves.h"
#include "study/report/propagations.h"

/* Every table starts with the first three, and has the CAUSE_COLUMNS. */
enum { ID, FROM, TO };
enum { STATUS = TO + 1, CAPACITY, UTILIZATION, WORST_LOAD, BEFORE_UTILIZATION, WORST_UTILIZATION };
enum { TRUNKS = TO + 1, BLOCKING, BEFORE_BLOCKING, WORST_BLOCKING };
enum {
    CLASS = STATUS + 1,
    BEFORE_DELAY,
    WORST_DELAY,
    PROPAGATION,
    TARGET_DELAY,
    BEFORE_LOST,
    WORST_LOST,
    TARGET_BLOCKING
};
enum { MEASURES = TARGET_BLOCKING + 1, FLOW_CAUSE = MEASURES + ND_MEASURE_COUNT };

#define CAUSE_COLUMNS                                                                              \
    ND_TEXT_COLUMN("worst_scenario", "in scenario"),                                               \
        ND_NUMBER_COLUMN("exhausted_year", "runs out in year", ND_COUNT)

static const nd_column LINK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", NULL),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
    [WORST_LOAD] = ND_NUMBER_COLUMN("worst_load_bps", "worst load", ND_RATE),
    [BEFORE_UTILIZATION] = ND_NUMBER_COLUMN("before_worst_utilization", "was", ND_UTILIZATION),
    [WORST_UTILIZATION] = ND_NUMBER_COLUMN("worst_utilization", "at worst", ND_UTILIZATION),
    CAUSE_COLUMNS,
};

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", NULL),
    [TO] = ND_TEXT_COLUMN("to", NULL),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [BEFORE_BLOCKING] = ND_NUMBER_COLUMN("before_worst_blocking", "was", ND_PROBABILITY),
    [WORST_BLOCKING] = ND_NUMBER_COLUMN("worst_blocking", "at worst", ND_PROBABILITY),
    CAUSE_COLUMNS,
    ND_TEXT_COLUMN("status", "status"), /* only where something is down */
};

enum { TRUNK_STATUS = ND_COUNT_OF(TRUNK_COLUMNS) - 1 };

static const nd_column FLOW_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "flow"),
    [FROM] = ND_TEXT_COLUMN("from", NULL),
    [TO] = ND_TEXT_COLUMN("to", NULL),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [CLASS] = ND_TEXT_COLUMN("class", "class"),
    [BEFORE_DELAY] = ND_NUMBER_COLUMN("before_worst_delay_s", "was", ND_TIME),
    [WORST_DELAY] = ND_NUMBER_COLUMN("worst_delay_s", "worst delay", ND_TIME),
    [PROPAGATION] = ND_NUMBER_COLUMN("propagation_s", "propagation", ND_TIME),
    [TARGET_DELAY] = ND_NUMBER_COLUMN("target_delay_s", "target", ND_TIME),
    [BEFORE_LOST] = ND_NUMBER_COLUMN("before_worst_blocking", "was", ND_PROBABILITY),
    [WORST_LOST] = ND_NUMBER_COLUMN("worst_blocking", "worst blocking", ND_PROBABILITY),
    [TARGET_BLOCKING] = ND_NUMBER_COLUMN("target_blocking", "target", ND_PROBABILITY),
    [FLOW_CAUSE] = CAUSE_COLUMNS,
};

typedef struct {
    const nd_study *study, *earlier_study;
    const nd_sweep *sweep, *before;
    const nd_network *network;
    const nd_table *flows;
    const char **scenario_names; /* each made when it is first needed */
    nd_class_tally classes;
    nd_availability_cells availability; /* each without a table if the study has none */
    nd_move_cells moves;
    nd_propagations propagations;
    nd_pool scratch;
} reporter;

static void start_row(reporter *report, nd_table *table, const char *id, int from, int to,
                      const nd_worst *worst, double rank) {
    const nd_scenarios *scenarios = report->sweep->scenarios;
    const bool runs_out = scenarios->options.years > 0 && worst->exhausted_year != ND_NONE;
    nd_table_add_row(table, rank);
    nd_row_text(table, ID, id);
    nd_row_text(table, FROM, nd_node_id(report->network, from));
    nd_row_text(table, TO, nd_node_id(report->network, to));
    if (table == NULL || worst->scenario == ND_NONE) {
        return;
    }
    const char **name = &report->scenario_names[worst->scenario];
    if (*name == NULL) {
        const nd_scenario scenario = nd_scenario_at(scenarios, worst->scenario);
        *name = nd_scenario_name(scenarios, &scenario, &report->scratch);
    }
    const int cause = table == report->flows ? FLOW_CAUSE : table->columns.count - 2;
    nd_row_text(table, cause, *name);
    nd_row_number(table, cause + 1, runs_out ? (double)worst->exhausted_year : NAN);
}

/* The link of that id before the changes, or ND_NONE. */
static int earlier_link(const reporter *report, int link) {
    return report->before == NULL ? ND_NONE
                                  : nd_names_find(&report->before->scenarios->network->link_ids,
                                                  nd_link_id(report->network, link));
}

static double worst_utilization(const nd_sweep *sweep, int arc) {
    const nd_network *network = sweep->scenarios->network;
    const double capacity_bps = network->links.items[nd_arc_link(arc)].capacity_bps;
    return capacity_bps > 0 && nd_arc_exists(network, arc)
               ? (sweep->worst.arcs[arc].value + nd_arc_voice_bps(network, arc)) / capacity_bps
               : NAN;
}

static void add_link_row(reporter *report, const nd_evaluation *first, int arc, nd_table *table) {
    const nd_network *network = report->network;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const nd_worst *worst = &report->sweep->worst.arcs[arc];
    /* Its highest load need not be the one that misses, where failures have a target of their own.
     */
    const nd_standing standing = nd_link_standing(network, link, worst->value) == ND_OVERLOADED
                                     ? ND_OVERLOADED
                                 : worst->exhausted_year != ND_NONE ? ND_MISSED
                                                                    : ND_FINE;
    const double utilization = worst_utilization(report->sweep, arc);
    const int earlier = earlier_link(report, nd_arc_link(arc));
    start_row(report, table, nd_link_id(network, nd_arc_link(arc)), nd_arc_tail(network, arc),
              nd_arc_head(network, arc), worst, nd_link_rank(standing, utilization, worst->value));
    nd_row_text(table, STATUS,
                nd_link_is_out(network, nd_arc_link(arc)) ? "down" : ND_STANDING_NAMES[standing]);
    nd_row_number(table, CAPACITY, link->capacity_bps);
    nd_row_number(table, UTILIZATION, first->utilization[arc]);
    nd_row_number(
        table, WORST_LOAD,
        nd_worst_load_bps(&report->sweep->worst, report->sweep->scenarios, arc, &report->scratch));
    nd_row_number(table, WORST_UTILIZATION, utilization);
    if (earlier != ND_NONE) {
        nd_row_number(table, BEFORE_UTILIZATION,
                      worst_utilization(report->before, 2 * earlier + (arc & 1)));
    }
}

static void add_trunk_row(reporter *report, const nd_evaluation *first, int index,
                          nd_table *table) {
    const nd_link *link = &report->network->links.items[index];
    const nd_worst *worst = &report->sweep->worst.trunks[index];
    const int earlier = earlier_link(report, index);
    start_row(report, table, nd_link_id(report->network, index), link->from, link->to, worst,
              worst->value);
    nd_row_number(table, TRUNKS, link->trunks);
    nd_row_number(table, BLOCKING, link->trunks > 0 ? first->blocking.loss[index].blocking : NAN);
    nd_row_number(table, WORST_BLOCKING, nd_worst_figure(worst));
    if (earlier != ND_NONE) {
        nd_row_number(table, BEFORE_BLOCKING,
                      nd_worst_figure(&report->before->worst.trunks[earlier]));
    }
}

/* Flows of one id in several matrices are one flow, shown as in the matrix where it fares worst. */
typedef struct {
    nd_worst worst;
    int matrix, flow;
    nd_worst measures[ND_MEASURE_COUNT];
    const nd_downtime *downtime; /* or NULL */
    int in_failure;              /* its number in the matrix of the moves, or ND_NONE */
} merged_flow;

typedef struct {
    ND_ARRAY(merged_flow) flows;
    nd_names ids;
} merged_flows;

static bool merge_flow(merged_flows *merged, const char *id, merged_flow flow) {
    const int number = nd_names_add(&merged->ids, id);
    if (number == ND_NONE || number == merged->flows.count) {
        return number != ND_NONE && ND_PUSH(&merged->flows, flow);
    }
    merged_flow *known = &merged->flows.items[number];
    nd_worst_merge(&known->worst, flow.worst);
    known->in_failure = flow.in_failure == ND_NONE ? known->in_failure : flow.in_failure;
    if (flow.downtime != NULL &&
        (known->downtime == NULL || flow.downtime->down > known->downtime->down)) {
        known->downtime = flow.downtime;
    }
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (flow.measures[measure].value > known->measures[measure].value) {
            known->measures[measure] = flow.measures[measure];
        }
    }
    if (flow.worst.scenario != ND_NONE && known->worst.scenario == flow.worst.scenario) {
        known->matrix = flow.matrix;
        known->flow = flow.flow;
    }
    return true;
}

static merged_flow flow_alone(const nd_study *study, int matrix, int flow) {
    const nd_sweep *sweep = &study->sweep;
    merged_flow own = {.worst = sweep->worst.flows[matrix][flow],
                       .matrix = matrix,
                       .flow = flow,
                       .downtime = nd_downtime_of(study, matrix, flow),
                       .in_failure =
                           matrix == study->moves.failed.scenario.matrix ? flow : ND_NONE};
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        nd_worst *const *seen = sweep->worst.measures[measure];
        own.measures[measure] = seen == NULL ? ND_WORST_OF_NONE : seen[matrix][flow];
    }
    return own;
}

static bool merge_flows(const nd_study *study, merged_flows *merged) {
    const nd_network *network = study->scenarios.network;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            nd_flow_name name;
            if (!merge_flow(merged, nd_flow_id(network, matrix, flow, &name),
                            flow_alone(study, index, flow))) {
                return false;
            }
        }
    }
    return true;
}

static double flow_value(const nd_worst *worst, bool is_call) {
    return is_call && nd_worst_standing(worst) == ND_UNROUTED ? 1 : nd_worst_figure(worst);
}

/* After the flow's row, which names its scenario. */
static void count_in_class(reporter *report, const merged_flow *merged) {
    const int scenario = merged->worst.scenario;
    nd_flow_outcome outcome = {
        .matrix = &report->network->matrices.items[merged->matrix],
        .flow = merged->flow,
        .is_idle = scenario == ND_NONE,
        .is_in_failure = scenario != ND_NONE &&
                         nd_scenario_at(report->sweep->scenarios, scenario).risk_count > 0,
        .standing = nd_worst_standing(&merged->worst),
        .figure = nd_worst_figure(&merged->worst),
        .scenario = scenario == ND_NONE ? NULL : report->scenario_names[scenario]};
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        outcome.measures[measure] = nd_worst_figure(&merged->measures[measure]);
    }
    nd_class_tally_count(&report->classes, &outcome);
}

static double target_of(const nd_network *network, const nd_profile *profile) {
    return profile->traffic == ND_CALLS ? nd_flow_max_blocking(network, profile)
                                        : nd_flow_max_delay_s(network, profile);
}

/* That of the flow's worst scenario; but if it meets that and misses the other, the other. */
static double shown_target(const reporter *report, const nd_profile *profile,
                           const nd_worst *worst) {
    const double usual = target_of(report->network, profile);
    if (!nd_has_failure_targets(&report->network->targets) || worst->scenario == ND_NONE) {
        return usual;
    }
    const nd_network failed = nd_network_in_failure(report->network);
    const double in_failure = target_of(&failed, profile);
    const bool is_intact =
        nd_scenario_at(report->sweep->scenarios, worst->scenario).risk_count == 0;
    const double own = is_intact ? usual : in_failure;
    const double other = is_intact ? in_failure : usual;
    const double figure = nd_worst_figure(worst);
    return nd_worst_standing(worst) == ND_MISSED && !nd_misses(figure, own) &&
                   nd_misses(figure, other)
               ? other
               : own;
}

static void add_further_cells(reporter *report, const merged_flow *now, const merged_flow *was) {
    if (report->availability.table != NULL) {
        nd_set_availability_cells(&report->availability, now->downtime,
                                  was == NULL ? NULL : was->downtime);
    }
    if (report->moves.table != NULL && now->in_failure != ND_NONE) {
        nd_set_move_cells(&report->moves, now->in_failure);
    }
}

/* Where the study finds availability, the least available flows come first. */
static double rank_of(const merged_flow *merged, double usual_rank) {
    return merged->downtime == NULL ? usual_rank : merged->downtime->down;
}

static void add_flow_row(reporter *report, const merged_flow *merged, const merged_flows *earlier,
                         nd_table *table) {
    const nd_network *network = report->network;
    const nd_matrix *matrix = &network->matrices.items[merged->matrix];
    const nd_flow *flow = &matrix->flows.items[merged->flow];
    const nd_profile *profile = nd_flow_profile(matrix, merged->flow);
    const bool is_call = profile->traffic == ND_CALLS;
    const nd_standing standing = nd_worst_standing(&merged->worst);
    const double value = flow_value(&merged->worst, is_call);
    const double target = shown_target(report, profile, &merged->worst);
    nd_flow_name name;
    const char *id = nd_flow_id(network, matrix, merged->flow, &name);
    const int known = report->before == NULL ? ND_NONE : nd_names_find(&earlier->ids, id);
    start_row(report, table, id, flow->from, flow->to, &merged->worst,
              rank_of(merged, nd_flow_rank(standing, flow->amount, value, target)));
    nd_row_text(table, STATUS,
                nd_flow_is_out(network, flow) ? "down" : ND_STANDING_NAMES[standing]);
    nd_row_text(table, CLASS, nd_network_text(network, profile->class_name));
    nd_row_number(table, is_call ? WORST_LOST : WORST_DELAY, value);
    if (isinf(value)) {
        nd_row_number(
            table, PROPAGATION,
            nd_propagation_in(&report->propagations, merged->worst.scenario, merged->flow));
    }
    nd_row_number(table, is_call ? TARGET_BLOCKING : TARGET_DELAY, target);
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        nd_row_number(table, MEASURES + measure, nd_worst_figure(&merged->measures[measure]));
    }
    const merged_flow *was =
        known != ND_NONE && earlier->flows.items != NULL ? &earlier->flows.items[known] : NULL;
    if (was != NULL) {
        nd_row_number(table, is_call ? BEFORE_LOST : BEFORE_DELAY,
                      flow_value(&was->worst, is_call));
    }
    add_further_cells(report, merged, was);
}

static void add_flow_rows(reporter *report, nd_table *table) {
    merged_flows now = {0};
    merged_flows earlier = {0};
    const bool merges = report->network->matrices.count > 1;
    report->scratch.failed |=
        (merges && !merge_flows(report->study, &now)) ||
        (report->before != NULL && !merge_flows(report->earlier_study, &earlier));
    const int count = merges ? now.flows.count : report->network->matrices.items[0].flows.count;
    report->scratch.failed |=
        table != NULL && !ND_RESERVE(&table->cells, (long long)count * table->columns.count);
    for (int flow = 0; flow < count && !report->scratch.failed; flow++) {
        const merged_flow shown =
            merges ? now.flows.items[flow] : flow_alone(report->study, 0, flow);
        add_flow_row(report, &shown, &earlier, table);
        if (report->classes.rows != NULL) {
            count_in_class(report, &shown);
        }
    }
    free(now.flows.items);
    free(earlier.flows.items);
    nd_names_free(&now.ids);
    nd_names_free(&earlier.ids);
}

static nd_table *add_flows_table(reporter *report, int max_paths, nd_result *result) {
    const nd_study *study = report->study;
    nd_column
        columns[ND_COUNT_OF(FLOW_COLUMNS) + ND_AVAILABILITY_COLUMN_COUNT + ND_MOVE_COLUMN_COUNT];
    const bool has_availability = study->availability.flows != NULL;
    const bool has_moves = study->moves.has_moved != NULL;
    const int first_of_moves =
        ND_COUNT_OF(FLOW_COLUMNS) + (has_availability ? ND_AVAILABILITY_COLUMN_COUNT : 0);
    const int move_count = ND_MOVE_COLUMN_COUNT - (max_paths > 0 ? 0 : ND_PATH_COUNT_COLUMN_COUNT);
    memcpy(columns, FLOW_COLUMNS, sizeof FLOW_COLUMNS);
    memcpy(columns + ND_COUNT_OF(FLOW_COLUMNS), ND_AVAILABILITY_COLUMNS,
           sizeof ND_AVAILABILITY_COLUMNS);
    memcpy(columns + first_of_moves, ND_MOVE_COLUMNS, sizeof ND_MOVE_COLUMNS);
    nd_worst_measure_columns(columns + MEASURES);
    nd_table *table = nd_result_add_table(result, "flows", columns,
                                          first_of_moves + (has_moves ? move_count : 0));
    report->flows = table;
    if (has_availability) {
        report->availability =
            (nd_availability_cells){study, report->earlier_study, table, ND_COUNT_OF(FLOW_COLUMNS),
                                    .pool = &report->scratch};
    }
    if (has_moves) {
        report->moves =
            (nd_move_cells){&study->moves, table, first_of_moves, .max_paths = max_paths};
        nd_move_cells_start(&report->moves, &report->scratch);
    }
    return table;
}

void nd_add_worst_tables(const nd_study *study, const nd_study *before, const nd_evaluation *first,
                         int max_paths, nd_result *result) {
    const nd_sweep *sweep = &study->sweep;
    const nd_network *network = sweep->scenarios->network;
    reporter report = {.study = study,
                       .earlier_study = before,
                       .sweep = sweep,
                       .before = before == NULL ? NULL : &before->sweep,
                       .network = network};
    report.scenario_names = ND_NEW(&report.scratch, const char *, sweep->count);
    nd_table *links = nd_result_add_table(result, "links", LINK_COLUMNS, ND_COUNT_OF(LINK_COLUMNS));
    const bool has_status = nd_has_link_out(network);
    nd_table *trunks =
        nd_result_add_table(result, "trunks", TRUNK_COLUMNS, TRUNK_STATUS + has_status);
    nd_table *flows = add_flows_table(&report, max_paths, result);
    const bool shows_links = nd_shows_layer(network, ND_PACKETS);
    const bool shows_trunks = nd_shows_layer(network, ND_CALLS);
    for (int arc = 0; arc < nd_arc_count(network) && !report.scratch.failed; arc++) {
        if (shows_links && nd_arc_exists(network, arc)) {
            add_link_row(&report, first, arc, links);
        }
        if (shows_trunks && (arc & 1) == 0) {
            add_trunk_row(&report, first, nd_arc_link(arc), trunks);
            if (has_status) {
                nd_row_text(trunks, TRUNK_STATUS,
                            nd_link_is_out(network, nd_arc_link(arc)) ? "down" : "up");
            }
        }
    }
    report.classes =
        nd_class_tally_start(network, network->matrices.items, network->matrices.count, result);
    report.propagations = (nd_propagations){.sweep = sweep, .pool = &report.scratch};
    add_flow_rows(&report, flows);
    nd_drop_flow_keys(flows, network, report.propagations.is_wanted);
    nd_propagations_note(&report.propagations, &result->assumptions);
    nd_class_tally_report(&report.classes, true);
    nd_warn_of_cut_paths(max_paths, report.moves.cut_count, result);
    result->pool.failed |= report.scratch.failed;
    nd_pool_free(&report.scratch);
}
