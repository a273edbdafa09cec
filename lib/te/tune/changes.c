#include "te/tune/report.h"

enum { STEP, LINK, FLOW, FROM, TO, INTERFACE, OLD_WEIGHT, WEIGHT, OLD_VIA, VIA, PEAK, RISES };

static const nd_column COLUMNS[] = {
    ND_NUMBER_COLUMN("step", "step", ND_COUNT),
    ND_TEXT_COLUMN("link", "link"),
    ND_TEXT_COLUMN("flow", "flow"),
    ND_TEXT_COLUMN("from", "from"),
    ND_TEXT_COLUMN("to", "to"),
    ND_TEXT_COLUMN("interface", "interface"),
    ND_NUMBER_COLUMN("weight_before", "metric was", ND_NUMBER),
    ND_NUMBER_COLUMN("weight", "metric", ND_COUNT),
    ND_LIST_COLUMN("via_before", "was via"),
    ND_LIST_COLUMN("via", "via"),
    ND_NUMBER_COLUMN("max_utilization", "then highest", ND_UTILIZATION),
    ND_FLAG_COLUMN("above_start", NULL)};

int nd_count_changes(const nd_change_order *changes) {
    int count = changes->count;
    for (int place = 0; place < changes->count; place++) {
        count += nd_change_at(changes, place)->arcs[1] != ND_NONE;
    }
    return count;
}

static void start_row(const nd_change_order *changes, int place, int from, int to,
                      nd_table *table) {
    const nd_tune_problem *problem = changes->steps.problem;
    const double peak = nd_change_at(changes, place)->peak;
    nd_table_add_row(table, 0);
    nd_row_number(table, STEP, place + 1);
    nd_row_text(table, FROM, nd_node_id(problem->network, from));
    nd_row_text(table, TO, nd_node_id(problem->network, to));
    nd_row_number(table, PEAK, peak);
    nd_row_number(table, RISES, isnan(peak) ? NAN : (double)nd_is_above_start(problem, peak));
}

static void add_metric(const nd_change_order *changes, int place, int arc, nd_table *table) {
    const nd_network *network = changes->steps.problem->network;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    start_row(changes, place, nd_arc_tail(network, arc), nd_arc_head(network, arc), table);
    nd_row_text(table, LINK, nd_link_id(network, nd_arc_link(arc)));
    nd_row_text(table, INTERFACE, nd_network_text(network, link->ends[arc & 1].interface));
    nd_row_number(table, OLD_WEIGHT, nd_arc_weight(network, arc));
    nd_row_number(table, WEIGHT, changes->steps.tuning->weights[arc]);
}

static void put_nodes(const nd_network *network, const int *nodes, int count, nd_table *table,
                      int column) {
    const char *names[ND_MOST_WAYPOINTS] = {0};
    for (int at = 0; at < count; at++) {
        names[at] = nd_node_id(network, nodes[at]);
    }
    nd_row_list(table, column, names, count);
}

static void add_steering(const nd_change_order *changes, int place, nd_table *table) {
    const nd_tune_problem *problem = changes->steps.problem;
    const nd_steering *steering =
        &changes->steps.tuning->steerings.items[nd_change_at(changes, place)->steering];
    const nd_policy *policy = &problem->policies[steering->policy];
    const nd_matrix *matrix = &problem->network->matrices.items[policy->matrix];
    const nd_flow *flow = &matrix->flows.items[policy->flow];
    const nd_span via = nd_flow_profile(matrix, policy->flow)->via;
    nd_flow_name name;
    start_row(changes, place, flow->from, flow->to, table);
    nd_row_text(table, FLOW, nd_flow_id(problem->network, matrix, policy->flow, &name));
    if (via.count > 0) {
        put_nodes(problem->network, matrix->waypoints.items + via.first, via.count, table, OLD_VIA);
    }
    put_nodes(problem->network, steering->nodes, steering->count, table, VIA);
}

static void say_of_steps(const nd_change_order *changes, nd_result *result) {
    int highest = ND_NONE;
    int unknown_count = 0;
    double peak = changes->steps.problem->given.peak;
    for (int place = 0; place < changes->count; place++) {
        const double own = nd_change_at(changes, place)->peak;
        unknown_count += isnan(own) != 0;
        if (own > peak && nd_is_above_start(changes->steps.problem, own)) {
            highest = place;
            peak = own;
        }
    }
    nd_summary_number(result, "max_step_utilization",
                      highest == ND_NONE ? NULL : "highest on the way", ND_UTILIZATION,
                      unknown_count > 0 ? NAN : peak);
    if (highest != ND_NONE) {
        nd_notes_add(&result->warnings,
                     "step %d goes above the start, to %s, and %s: make the changes together, or "
                     "at a quiet hour",
                     highest + 1, nd_show(ND_UTILIZATION, peak).text,
                     changes->is_safest ? "no order of these changes stays lower"
                                        : "no safer order was found");
    }
    nd_notes_add_if(&result->warnings, unknown_count > 0,
                    "time ran out before %d of the steps could be put in a safe order: raise "
                    "--time-limit, or lower --max-changes",
                    unknown_count);
}

void nd_report_changes(const nd_change_order *changes, bool summary_only, nd_result *result) {
    nd_summary_number(result, "changes", "changes", ND_COUNT, nd_count_changes(changes));
    say_of_steps(changes, result);
    if (summary_only) {
        return;
    }
    nd_table *table = nd_result_add_table(result, "changes", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int place = 0; place < changes->count; place++) {
        const nd_change_step *step = nd_change_at(changes, place);
        for (int at = 0; at < 2 && step->arcs[at] != ND_NONE; at++) {
            add_metric(changes, place, step->arcs[at], table);
        }
        if (step->steering != ND_NONE) {
            add_steering(changes, place, table);
        }
    }
}
