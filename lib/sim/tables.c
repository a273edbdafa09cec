/* The verdicts on targets, and the tables `flows`, `links` and `trunks`. */
#include "sim/simulation.h"

#include <math.h>

#include "base/text/number.h"
#include "eval/judge.h"
#include "eval/packets/packet_models.h"
#include "eval/report/class_table.h"
#include "eval/report/parts.h"
#include "model/voice.h"

static const char *const VERDICT_NAMES[] = {NULL,     "met",        "too-close", "unknown",
                                            "missed", "overloaded", "unrouted"};

nd_sim_verdict nd_sim_judge(nd_interval interval, double target) {
    if (isnan(target)) {
        return ND_SIM_NO_TARGET;
    }
    if (isnan(interval.high)) {
        return ND_SIM_UNKNOWN;
    }
    if (nd_exceeds(interval.low, target)) {
        return ND_SIM_MISSED;
    }
    return isinf(interval.high) || nd_exceeds(interval.high, target) ? ND_SIM_TOO_CLOSE
                                                                     : ND_SIM_MET;
}

static nd_sim_verdict figure_verdict(const nd_simulation *simulation, int flow, int figure) {
    const double target = nd_sim_flow_target(simulation, flow, figure);
    if (isnan(target) || simulation->matrix->flows.items[flow].amount == 0) {
        return ND_SIM_NO_TARGET;
    }
    nd_interval interval = nd_sim_flow_figure(simulation, flow, figure);
    if (figure == ND_WAIT && isnan(interval.value)) {
        /* None was seen to wait. One that does waits less than a queue takes to settle. */
        interval.high = nd_sim_flow_figure(simulation, flow, ND_WAIT_PROBABILITY).high *
                        simulation->layers[ND_CALLS].settling_s;
    }
    return nd_sim_judge(interval, target);
}

nd_sim_verdict nd_sim_flow_verdict(const nd_simulation *simulation, int flow) {
    const int meets = simulation->meets[flow];
    if (nd_flow_is_out(simulation->network, &simulation->matrix->flows.items[flow])) {
        return ND_SIM_NO_TARGET;
    }
    if (simulation->matrix->flows.items[flow].amount > 0 &&
        meets & (ND_MEETS_NO_PATH | ND_MEETS_UNSTABLE)) {
        return meets & ND_MEETS_NO_PATH ? ND_SIM_UNROUTED : ND_SIM_OVERLOADED;
    }
    nd_sim_verdict worst = ND_SIM_NO_TARGET;
    for (int figure = 0; figure < ND_SIM_FIGURE_COUNT; figure++) {
        const nd_sim_verdict own = figure_verdict(simulation, flow, figure);
        worst = own > worst ? own : worst;
    }
    return worst;
}

static bool is_in_use(const nd_simulation *simulation, int arc) {
    return nd_queue_bps(&simulation->loads, simulation->network, arc) > 0 ||
           nd_arc_voice_bps(simulation->network, arc) > 0;
}

/* With the utilization of the whole link, of which voice keeps a part. */
static nd_link_figures arc_figures(const nd_simulation *simulation, int arc) {
    const nd_network *network = simulation->network;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const nd_interval unknown = nd_exactly(NAN);
    nd_link_figures figures = {nd_exactly(link->capacity_bps > 0 ? 0 : NAN), unknown, unknown,
                               unknown};
    if (nd_queue_bps(&simulation->loads, network, arc) > 0) {
        figures = nd_sim_link_figures(simulation, ND_PACKETS, arc, ND_NONE);
    }
    figures.busy = (nd_interval){nd_utilization_with_voice(network, link, figures.busy.value),
                                 nd_utilization_with_voice(network, link, figures.busy.low),
                                 nd_utilization_with_voice(network, link, figures.busy.high)};
    return figures;
}

nd_sim_verdict nd_sim_arc_verdict(const nd_simulation *simulation, int arc) {
    const nd_network *network = simulation->network;
    const double target = nd_link_max_utilization(network, &network->links.items[nd_arc_link(arc)]);
    if (!is_in_use(simulation, arc)) {
        return ND_SIM_NO_TARGET;
    }
    if (simulation->layers[ND_PACKETS].unstable[nd_arc_link(arc)] ||
        nd_link_standing(network, &network->links.items[nd_arc_link(arc)], 0) == ND_OVERLOADED) {
        return ND_SIM_OVERLOADED;
    }
    return nd_sim_judge(arc_figures(simulation, arc).busy, target);
}

/* Each figure takes these columns, of which the last two are for those that can have a target. */
enum { VALUE, LOW, HIGH, MODEL, TARGET, VERDICT, FIGURE_COLUMNS };
enum { ID, FROM, TO, STATUS, FIGURES };

typedef struct {
    const char *stem, *unit; /* of its keys */
    const char *label;       /* NULL: left out of the text report */
    nd_quantity quantity;
    const char *target_key;
} figure_names;

static int add_columns(nd_column *columns, const figure_names *names, nd_pool *pool) {
    const char *const keys[] = {nd_pool_format(pool, "%s%s", names->stem, names->unit),
                                nd_pool_format(pool, "%s_low%s", names->stem, names->unit),
                                nd_pool_format(pool, "%s_high%s", names->stem, names->unit),
                                nd_pool_format(pool, "model_%s%s", names->stem, names->unit),
                                names->target_key,
                                nd_pool_format(pool, "%s_verdict", names->stem)};
    const char *const labels[] = {names->label, "at least", "at most", "model", "target", NULL};
    const int count = names->target_key == NULL ? TARGET : FIGURE_COLUMNS;
    for (int at = 0; at < count; at++) {
        columns[at] = (nd_column){keys[at], names->label == NULL ? NULL : labels[at],
                                  at == VERDICT ? ND_CELL_TEXT : ND_CELL_NUMBER, names->quantity};
    }
    return count;
}

static nd_table *add_table(nd_result *result, const char *name, bool is_of_links,
                           const figure_names *figures, int figure_count) {
    nd_column columns[FIGURES + ND_SIM_FIGURE_COUNT * FIGURE_COLUMNS] = {
        ND_TEXT_COLUMN("id", is_of_links ? "link" : "flow"),
        ND_TEXT_COLUMN("from", is_of_links ? "from" : NULL),
        ND_TEXT_COLUMN("to", is_of_links ? "to" : NULL), ND_TEXT_COLUMN("status", "status")};
    int count = FIGURES;
    for (int at = 0; at < figure_count; at++) {
        count += add_columns(columns + count, &figures[at], &result->pool);
    }
    return nd_result_add_table(result, name, columns, count);
}

/* Each fills the columns from `column` on, and gives the next. */
static int put_figure(nd_table *table, int column, nd_interval interval, double model) {
    nd_row_number(table, column + VALUE, interval.value);
    nd_row_number(table, column + LOW, interval.low);
    nd_row_number(table, column + HIGH, interval.high);
    nd_row_number(table, column + MODEL, model);
    return column + TARGET;
}

static int put_target(nd_table *table, int column, double target, nd_sim_verdict verdict) {
    nd_row_number(table, column, target);
    nd_row_text(table, column + 1, VERDICT_NAMES[verdict]);
    return column + 2;
}

static void put_status(nd_table *table, nd_sim_verdict verdict) {
    nd_row_text(table, STATUS, verdict <= ND_SIM_MET ? "ok" : VERDICT_NAMES[verdict]);
}

static double rank_of(nd_sim_verdict verdict, double value) {
    return verdict + (value > 0 ? 1 - 1 / (1 + value) : 0);
}

static double model_figure(const nd_simulation *simulation, int flow, int figure) {
    const nd_evaluation *model = simulation->model;
    if (model == NULL || !nd_sim_has_figure(simulation, flow, figure)) {
        return NAN;
    }
    if (figure < ND_MEASURE_COUNT) {
        return nd_flow_measure(model, flow, (nd_measure)figure);
    }
    return figure == ND_SIM_WORST_DELAY ? model->worst[flow] : model->mean[flow];
}

/* In the order of the columns. */
static const int FLOW_FIGURES[ND_SIM_FIGURE_COUNT] = {
    ND_SIM_BLOCKING, ND_SIM_DELAY, ND_SIM_WORST_DELAY, ND_PERCENTILE_DELAY,
    ND_PACKET_LOSS,  ND_WAIT,      ND_WAIT_PROBABILITY};

static void add_flow_row(const nd_simulation *simulation, int flow, nd_table *table) {
    const nd_network *network = simulation->network;
    const nd_flow *item = &simulation->matrix->flows.items[flow];
    const nd_sim_verdict verdict = nd_sim_flow_verdict(simulation, flow);
    const int lead =
        nd_sim_has_figure(simulation, flow, ND_SIM_DELAY) ? ND_SIM_DELAY : ND_SIM_BLOCKING;
    nd_flow_name name;
    nd_table_add_row(table, rank_of(verdict, nd_sim_flow_figure(simulation, flow, lead).value));
    nd_row_text(table, ID, nd_flow_id(network, simulation->matrix, flow, &name));
    nd_row_text(table, FROM, nd_node_id(network, item->from));
    nd_row_text(table, TO, nd_node_id(network, item->to));
    put_status(table, verdict);
    int column = FIGURES;
    for (int at = 0; at < ND_SIM_FIGURE_COUNT; at++) {
        const int figure = FLOW_FIGURES[at];
        column = put_figure(table, column, nd_sim_flow_figure(simulation, flow, figure),
                            model_figure(simulation, flow, figure));
        if (figure != ND_SIM_DELAY) {
            column = put_target(table, column, nd_sim_flow_target(simulation, flow, figure),
                                figure_verdict(simulation, flow, figure));
        }
    }
}

static const char *label_if_used(const nd_network *network, nd_measure measure) {
    return nd_measure_is_used(network, measure) ? ND_MEASURES[measure].label : NULL;
}

static figure_names measure_names(const nd_network *network, nd_measure measure, const char *stem) {
    const nd_measure_names *names = &ND_MEASURES[measure];
    return (figure_names){stem, names->quantity == ND_TIME ? "_s" : "",
                          label_if_used(network, measure), names->quantity, names->target_key};
}

static void add_flows(const nd_simulation *simulation, nd_result *result) {
    const nd_network *network = simulation->network;
    bool has_delay_target = false;
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        has_delay_target |= !isnan(nd_sim_flow_target(simulation, flow, ND_SIM_WORST_DELAY));
    }
    const figure_names figures[] = {
        {"blocking", "", "blocking", ND_PROBABILITY, "target_blocking"},
        {"delay", "_s", "delay", ND_TIME, NULL},
        {"worst_delay", "_s", has_delay_target ? "slowest path" : NULL, ND_TIME, "target_delay_s"},
        measure_names(network, ND_PERCENTILE_DELAY, "percentile_delay"),
        measure_names(network, ND_PACKET_LOSS, "loss"),
        measure_names(network, ND_WAIT, "mean_wait"),
        measure_names(network, ND_WAIT_PROBABILITY, "wait_probability")};
    nd_table *table = add_table(result, "flows", false, figures, ND_COUNT_OF(figures));
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        add_flow_row(simulation, flow, table);
    }
}

/* Over all priorities, by packets. */
static double model_wait_s(const nd_evaluation *model, int arc) {
    const nd_loads *loads = &model->loads;
    const bool is_shared = model->network->links.items[nd_arc_link(arc)].mode == ND_SHARED;
    double packets_per_s = 0;
    double waiting = 0;
    for (int level = 0; level < loads->level_count; level++) {
        const int at = level * loads->arc_count;
        const double own = loads->level_packets_per_s[at + arc] +
                           (is_shared ? loads->level_packets_per_s[at + (arc ^ 1)] : 0);
        packets_per_s += own;
        waiting += own > 0 ? own * nd_arc_wait_s(model, arc, level) : 0;
    }
    return isnan(model->utilization[arc]) ? NAN : waiting / packets_per_s;
}

static void add_link_row(const nd_simulation *simulation, int arc, nd_table *table) {
    const nd_network *network = simulation->network;
    const nd_evaluation *model = simulation->model;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const nd_link_figures figures = arc_figures(simulation, arc);
    const nd_sim_verdict verdict = nd_sim_arc_verdict(simulation, arc);
    const double loss = model != NULL && model->queues != NULL ? model->queues[arc].loss : NAN;
    const double busy = model == NULL
                            ? NAN
                            : nd_utilization_with_voice(
                                  network, link,
                                  nd_busy_beside_voice(network, link, model->utilization[arc]) *
                                      (loss > 0 ? 1 - loss : 1));
    nd_start_link_row(table, network, arc, rank_of(verdict, figures.busy.value));
    put_status(table, verdict);
    int column = put_figure(table, FIGURES, figures.busy, busy);
    column = put_target(table, column,
                        nd_link_max_utilization(network, &network->links.items[nd_arc_link(arc)]),
                        verdict);
    column =
        put_figure(table, column, figures.wait_s, model == NULL ? NAN : model_wait_s(model, arc));
    put_figure(table, column, figures.loss, loss);
}

static void add_links(const nd_simulation *simulation, nd_result *result) {
    const nd_network *network = simulation->network;
    const figure_names figures[] = {
        {"utilization", "", "utilization", ND_UTILIZATION, "target_utilization"},
        {"mean_wait", "_s", "wait", ND_TIME, NULL},
        {"loss", "", label_if_used(network, ND_PACKET_LOSS), ND_PROBABILITY, NULL}};
    nd_table *table = add_table(result, "links", true, figures, ND_COUNT_OF(figures));
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        if (is_in_use(simulation, arc)) {
            add_link_row(simulation, arc, table);
        }
    }
}

static void add_trunk_row(const nd_simulation *simulation, int link, nd_table *table) {
    const nd_link *item = &simulation->network->links.items[link];
    const nd_link_figures figures = nd_sim_link_figures(simulation, ND_CALLS, 2 * link, ND_NONE);
    const nd_sim_verdict verdict =
        simulation->layers[ND_CALLS].unstable[link] ? ND_SIM_OVERLOADED : ND_SIM_NO_TARGET;
    double blocking = NAN;
    double carried = NAN;
    nd_group_wait wait = {NAN, NAN};
    if (simulation->model != NULL && item->trunks > 0) {
        const nd_blocking *model = &simulation->model->blocking;
        blocking = model->loss[link].blocking;
        carried = fmin(model->offered_erlangs[link] * model->loss[link].passing, item->trunks);
        wait = item->waiting ? model->waits[link] : wait;
    }
    nd_start_link_row(table, simulation->network, 2 * link, rank_of(verdict, figures.loss.value));
    put_status(table, verdict);
    int column = put_figure(table, FIGURES, figures.loss, blocking);
    column = put_figure(table, column, figures.busy, carried);
    column = put_figure(table, column, figures.wait_probability, wait.probability);
    put_figure(table, column, figures.wait_s, wait.mean_s);
}

static void add_trunks(const nd_simulation *simulation, nd_result *result) {
    const figure_names figures[] = {
        {"blocking", "", "blocking", ND_PROBABILITY, NULL},
        {"carried", "_erlangs", "carried", ND_LOAD, NULL},
        {"wait_probability", "", "share that waits", ND_PROBABILITY, NULL},
        {"mean_wait", "_s", "mean wait", ND_TIME, NULL}};
    nd_table *table = add_table(result, "trunks", true, figures, ND_COUNT_OF(figures));
    const bool has_calls = simulation->call_routes.routes.count > 0;
    for (int link = 0; has_calls && link < simulation->network->links.count; link++) {
        add_trunk_row(simulation, link, table);
    }
}

static nd_flow_outcome outcome_of(const nd_simulation *simulation, int flow) {
    static const nd_standing STANDINGS[] = {[ND_SIM_MISSED] = ND_MISSED,
                                            [ND_SIM_OVERLOADED] = ND_OVERLOADED,
                                            [ND_SIM_UNROUTED] = ND_UNROUTED};
    const nd_sim_verdict verdict = nd_sim_flow_verdict(simulation, flow);
    const bool is_call = nd_flow_profile(simulation->matrix, flow)->traffic == ND_CALLS;
    const bool is_in_doubt = verdict == ND_SIM_TOO_CLOSE || verdict == ND_SIM_UNKNOWN;
    nd_flow_outcome outcome = {
        .matrix = simulation->matrix,
        .flow = flow,
        .standing = STANDINGS[verdict],
        .doubt = is_in_doubt ? VERDICT_NAMES[verdict] : NULL,
        .figure =
            nd_sim_flow_figure(simulation, flow, is_call ? ND_SIM_BLOCKING : ND_SIM_WORST_DELAY)
                .value};
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        outcome.measures[measure] = nd_sim_flow_figure(simulation, flow, measure).value;
    }
    return outcome;
}

static void add_classes(const nd_simulation *simulation, nd_result *result) {
    nd_class_tally tally = nd_class_tally_start(simulation->network, simulation->matrix, 1, result);
    for (int flow = 0; tally.rows != NULL && flow < simulation->matrix->flows.count; flow++) {
        const nd_flow_outcome outcome = outcome_of(simulation, flow);
        nd_class_tally_count(&tally, &outcome);
    }
    nd_class_tally_report(&tally, false);
}

void nd_sim_add_tables(const nd_simulation *simulation, nd_result *result) {
    add_flows(simulation, result);
    add_links(simulation, result);
    add_trunks(simulation, result);
    add_classes(simulation, result);
}
