#include "study/upgrades.h"

#include <math.h>

/* Solving afresh for each link takes links * hops * some 40 steps. */
#define MOST_EXACT_WORK 2e7
#define STEP_UP 1.1

enum { ID };
enum { CAPACITY = ID + 1, UTILIZATION, SAVED_PER_BPS, SAVED };
enum { TRUNKS = ID + 1, BLOCKING, IMPLIED_COST, SAVED_ERLANGS };

static const nd_column CAPACITY_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
    [SAVED_PER_BPS] = ND_NUMBER_COLUMN("saved_s_per_bps", NULL, ND_NUMBER),
    [SAVED] = ND_NUMBER_COLUMN("saved_by_a_tenth_s", "mean delay saved by 10% more", ND_TIME),
};

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [IMPLIED_COST] = ND_NUMBER_COLUMN("implied_cost", "implied cost", ND_NUMBER),
    [SAVED_ERLANGS] = ND_NUMBER_COLUMN("saved_erlangs", "saved by one more trunk", ND_LOAD),
};

/* The packets that a link holds, waiting or being sent, and how fast that falls with capacity. */
typedef struct {
    double packets, fall_per_bps;
} backlog;

static backlog backlog_of(const nd_evaluation *evaluation, int link, double capacity_bps) {
    const nd_loads *loads = &evaluation->loads;
    backlog held = {0, 0};
    for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
        held.packets += loads->bps[arc] / capacity_bps;
        held.fall_per_bps += loads->bps[arc] / (capacity_bps * capacity_bps);
        for (int level = 0; level < loads->level_count; level++) {
            const double packets_per_s = loads->level_packets_per_s[level * loads->arc_count + arc];
            const nd_queue_load load = nd_queue_load_of(loads, evaluation->network, arc, level);
            const double waiting =
                packets_per_s > 0 ? packets_per_s * nd_queue_wait_s(&load, capacity_bps) : 0;
            if (isinf(waiting)) {
                return (backlog){INFINITY, INFINITY};
            }
            if (waiting > 0) {
                held.packets += waiting;
                held.fall_per_bps += waiting / (capacity_bps - load.ahead_bps) +
                                     waiting / (capacity_bps - load.through_bps);
            }
        }
    }
    return held;
}

static double routed_packets_per_s(const nd_packet_routes *routes) {
    double sum = 0;
    for (int index = 0; index < routes->bundles.count; index++) {
        const nd_bundle *bundle = &routes->bundles.items[index];
        for (int at = 0; at < bundle->flow_count; at++) {
            sum += routes->matrix->flows.items[bundle->flows[at]].amount * bundle->share /
                   routes->classes[bundle->packet_class].bits;
        }
    }
    return sum;
}

/* By Little's law the mean delay is the packets held over the packets sent. */
static void add_capacity_rows(const nd_evaluation *evaluation, nd_table *table) {
    const nd_network *network = evaluation->network;
    const double packets_per_s = routed_packets_per_s(&evaluation->packet_routes);
    for (int arc = 0; arc < nd_arc_count(network) && packets_per_s > 0; arc += 2) {
        const int link = nd_arc_link(arc);
        const double capacity_bps = network->links.items[link].capacity_bps;
        if (!(capacity_bps > 0)) {
            continue;
        }
        const backlog now = backlog_of(evaluation, link, capacity_bps);
        const backlog wider = backlog_of(evaluation, link, capacity_bps * STEP_UP);
        nd_table_add_row(table, now.fall_per_bps);
        nd_row_text(table, ID, nd_link_id(network, link));
        nd_row_number(table, CAPACITY, capacity_bps);
        nd_row_number(table, UTILIZATION,
                      fmax(evaluation->utilization[arc], evaluation->utilization[arc + 1]));
        nd_row_number(table, SAVED_PER_BPS, now.fall_per_bps / packets_per_s);
        nd_row_number(table, SAVED, (now.packets - wider.packets) / packets_per_s);
    }
}

static double lost_erlangs(const nd_blocking *blocking) {
    const nd_call_routes *routes = blocking->routes;
    double lost = 0;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        lost += nd_route_erlangs(routes, route) * nd_route_blocking(blocking, route);
    }
    return lost;
}

/* The implied cost is what the last trunk saves, to first order; the next saves in proportion to
 * what it takes off the link's blocking. */
static double estimated_saving(double offered, double trunks, double implied_cost) {
    const double blocking = nd_erlang_b(offered, trunks);
    const double last_gain = nd_erlang_b(offered, trunks - 1) - blocking;
    return last_gain > 0 ? implied_cost * (blocking - nd_erlang_b(offered, trunks + 1)) / last_gain
                         : 0;
}

/* `trunks` and `costs` are scratch, by link. */
static nd_status add_trunk_rows(const nd_evaluation *evaluation, nd_blocking *trial, double *trunks,
                                double *costs, nd_table *table, nd_error *error) {
    const nd_network *network = evaluation->network;
    const bool is_exact =
        (double)network->links.count * evaluation->call_routes.links.count <= MOST_EXACT_WORK;
    for (int link = 0; link < network->links.count; link++) {
        trunks[link] = network->links.items[link].trunks;
    }
    ND_TRY(nd_blocking_create(trial, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_solve(trial, trunks, error));
    nd_blocking_implied_costs(trial, costs);
    const double lost = lost_erlangs(trial);
    for (int link = 0; link < network->links.count; link++) {
        const double offered = evaluation->blocking.offered_erlangs[link];
        const double blocking = evaluation->blocking.loss[link].blocking;
        if (!(trunks[link] > 0)) {
            continue;
        }
        double saved = estimated_saving(offered, trunks[link], costs[link]);
        /* A smaller saving would drown in what the solver leaves. */
        if (is_exact && offered * blocking > lost * 1e-6) {
            trunks[link]++;
            ND_TRY(nd_blocking_solve(trial, trunks, error));
            trunks[link]--;
            saved = lost - lost_erlangs(trial);
        }
        nd_table_add_row(table, saved);
        nd_row_text(table, ID, nd_link_id(network, link));
        nd_row_number(table, TRUNKS, trunks[link]);
        nd_row_number(table, BLOCKING, blocking);
        nd_row_number(table, IMPLIED_COST, costs[link]);
        nd_row_number(table, SAVED_ERLANGS, saved);
    }
    if (!is_exact && table != NULL) {
        nd_notes_add(&table->result->assumptions,
                     "what one more trunk saves is estimated from its implied cost");
    }
    return ND_OK;
}

nd_status nd_upgrades_report(const nd_evaluation *evaluation, nd_result *result, nd_error *error) {
    add_capacity_rows(evaluation, nd_result_add_table(result, "capacity_gains", CAPACITY_COLUMNS,
                                                      ND_COUNT_OF(CAPACITY_COLUMNS)));
    nd_table *table =
        nd_result_add_table(result, "trunk_gains", TRUNK_COLUMNS, ND_COUNT_OF(TRUNK_COLUMNS));
    if (evaluation->call_routes.routes.count == 0) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    nd_blocking trial = {0};
    double *trunks = ND_NEW(&scratch, double, evaluation->network->links.count);
    double *costs = ND_NEW(&scratch, double, evaluation->network->links.count);
    const nd_status status = scratch.failed
                                 ? ND_OUT_OF_MEMORY(error)
                                 : add_trunk_rows(evaluation, &trial, trunks, costs, table, error);
    nd_blocking_free(&trial);
    nd_pool_free(&scratch);
    return status;
}
