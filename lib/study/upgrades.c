#include "study/upgrades.h"

#include <math.h>

/* Solving afresh for each link takes links * hops * some 40 steps. */
#define MOST_EXACT_WORK 2e7

enum { ID };
enum { TRUNKS = ID + 1, BLOCKING, IMPLIED_COST, SAVED_ERLANGS };

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [IMPLIED_COST] = ND_NUMBER_COLUMN("implied_cost", "implied cost", ND_NUMBER),
    [SAVED_ERLANGS] = ND_NUMBER_COLUMN("saved_erlangs", "saved by one more trunk", ND_LOAD),
};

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
    ND_TRY(nd_add_capacity_gains(evaluation, result, error));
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
