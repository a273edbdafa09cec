/* The table `flows`. */
#include "eval/report/parts.h"

#include <math.h>
#include <string.h>

#include "eval/bottleneck.h"
#include "eval/judge.h"
#include "eval/report/keys.h"
#include "eval/report/path_list.h"
#include "eval/report/propagation.h"

enum {
    ID,
    FROM,
    TO,
    CLASS,
    STATUS,
    RATE,
    DELAY,
    WORST_DELAY,
    PROPAGATION,
    TARGET_DELAY,
    ERLANGS,
    BLOCKING,
    TARGET_BLOCKING,
    MEASURES, /* each with its target after it */
    BOTTLENECK = MEASURES + 2 * ND_MEASURE_COUNT,
    PATH_COUNT /* last, as it comes only with the paths */
};

static const nd_column COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "flow"),
    [FROM] = ND_TEXT_COLUMN("from", NULL),
    [TO] = ND_TEXT_COLUMN("to", NULL),
    [CLASS] = ND_TEXT_COLUMN("class", "class"),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [RATE] = ND_NUMBER_COLUMN("rate_bps", "rate", ND_RATE),
    [DELAY] = ND_NUMBER_COLUMN("delay_s", "delay", ND_TIME),
    [WORST_DELAY] = ND_NUMBER_COLUMN("worst_delay_s", "slowest path", ND_TIME),
    [PROPAGATION] = ND_NUMBER_COLUMN("propagation_s", "propagation", ND_TIME),
    [TARGET_DELAY] = ND_NUMBER_COLUMN("target_delay_s", "target", ND_TIME),
    [ERLANGS] = ND_NUMBER_COLUMN("offered_erlangs", "offered", ND_LOAD),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [TARGET_BLOCKING] = ND_NUMBER_COLUMN("target_blocking", "target", ND_PROBABILITY),
    [BOTTLENECK] = ND_TEXT_COLUMN("bottleneck", "bottleneck"),
    [PATH_COUNT] = ND_NUMBER_COLUMN("path_count", "paths", ND_COUNT),
};

double nd_flow_rank(nd_standing standing, double amount, double value, double target) {
    if (standing >= ND_OVERLOADED || amount == 0) {
        return nd_rank(standing, amount);
    }
    return nd_rank(standing, isnan(target) ? value : value / target);
}

static void add_row(const nd_evaluation *evaluation, int flow, int bottleneck, nd_table *table) {
    const nd_network *network = evaluation->network;
    const nd_flow *item = &evaluation->matrix->flows.items[flow];
    const nd_profile *profile = nd_flow_profile(evaluation->matrix, flow);
    const bool is_call = profile->traffic == ND_CALLS;
    const nd_standing standing = evaluation->standings[flow];
    const bool is_out = nd_flow_is_out(network, item);
    const double value = is_out ? NAN : is_call ? evaluation->mean[flow] : evaluation->worst[flow];
    const double target =
        is_call ? nd_flow_max_blocking(network, profile) : nd_flow_max_delay_s(network, profile);
    nd_flow_name name;
    const nd_strain strain = nd_flow_strain(evaluation, flow);
    nd_table_add_row(table, nd_flow_rank(standing, item->amount, strain.value, strain.target));
    nd_row_text(table, ID, nd_flow_id(network, evaluation->matrix, flow, &name));
    nd_row_text(table, FROM, nd_node_id(network, item->from));
    nd_row_text(table, TO, nd_node_id(network, item->to));
    nd_row_text(table, CLASS, nd_network_text(network, profile->class_name));
    nd_row_text(table, STATUS, is_out ? "down" : ND_STANDING_NAMES[standing]);
    nd_row_text(table, BOTTLENECK, bottleneck == ND_NONE ? NULL : nd_link_id(network, bottleneck));
    nd_row_number(table, is_call ? ERLANGS : RATE, item->amount);
    nd_row_number(table, is_call ? BLOCKING : WORST_DELAY, value);
    nd_row_number(table, is_call ? TARGET_BLOCKING : TARGET_DELAY, target);
    if (!is_call) {
        nd_row_number(table, DELAY, evaluation->mean[flow]);
    }
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        nd_row_number(table, MEASURES + 2 * (int)measure,
                      nd_flow_measure(evaluation, flow, measure));
        nd_row_number(table, MEASURES + 2 * (int)measure + 1,
                      nd_measure_target(network, profile, measure));
    }
}

static nd_table *add_table(const nd_evaluation *evaluation, bool has_paths, nd_result *result) {
    nd_column columns[ND_COUNT_OF(COLUMNS)];
    memcpy(columns, COLUMNS, sizeof columns);
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        const nd_measure_names *names = &ND_MEASURES[measure];
        const bool is_used = evaluation->measures[measure] != NULL;
        columns[MEASURES + 2 * measure] =
            (nd_column)ND_NUMBER_COLUMN(names->key, is_used ? names->label : NULL, names->quantity);
        columns[MEASURES + 2 * measure + 1] = (nd_column)ND_NUMBER_COLUMN(
            names->target_key, is_used ? "target" : NULL, names->quantity);
    }
    return nd_result_add_table(result, "flows", columns, PATH_COUNT + has_paths);
}

void nd_add_flows_table(const nd_evaluation *evaluation, int max_paths, nd_result *result) {
    nd_pool scratch = {0};
    const int *bottlenecks =
        evaluation->is_blank ? NULL : nd_flow_bottlenecks(evaluation, &scratch);
    nd_table *table = add_table(evaluation, max_paths > 0, result);
    nd_path_list *paths =
        max_paths > 0 ? nd_path_list_create(evaluation, max_paths, table, "paths", &scratch) : NULL;
    const double *propagations_s = nd_has_unbounded_delay(&evaluation->totals)
                                       ? nd_flow_propagations_s(evaluation, &scratch)
                                       : NULL;
    int cut_count = 0;
    for (int flow = 0; bottlenecks != NULL && flow < evaluation->matrix->flows.count; flow++) {
        add_row(evaluation, flow, bottlenecks[flow], table);
        nd_row_number(table, PROPAGATION, propagations_s == NULL ? NAN : propagations_s[flow]);
        if (paths != NULL) {
            const double path_count = nd_path_list_add(paths, flow);
            nd_row_number(table, PATH_COUNT, path_count);
            cut_count += path_count > max_paths;
        }
    }
    nd_drop_flow_keys(table, evaluation->network, propagations_s != NULL);
    nd_warn_of_cut_paths(max_paths, cut_count, result);
    result->pool.failed |= scratch.failed;
    nd_pool_free(&scratch);
}
