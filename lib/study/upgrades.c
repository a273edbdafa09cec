#include "study/upgrades.h"

#include <math.h>

#include "eval/report/parts.h"

/* Solving afresh for each link takes links * hops * some 40 steps. */
#define MOST_EXACT_WORK 2e7
/* The same with widths or overflow, where each trunk is a step too, and no solve starts warm. */
#define MOST_ATTEMPT_WORK 1e8

enum { ID, TRUNKS, BLOCKING, IMPLIED_COST, SAVED_ERLANGS };

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [IMPLIED_COST] = ND_NUMBER_COLUMN("implied_cost", "implied cost", ND_NUMBER),
    [SAVED_ERLANGS] = ND_NUMBER_COLUMN("saved_erlangs", "saved by one more trunk", ND_LOAD),
};

/* The implied cost is what the last trunk saves, to first order; the next saves in proportion to
 * what it takes off the link's blocking. */
static double estimated_saving(double offered, double trunks, double implied_cost) {
    const double blocking = nd_erlang_b(offered, trunks);
    const double last_gain = nd_erlang_b(offered, trunks - 1) - blocking;
    return last_gain > 0 ? implied_cost * (blocking - nd_erlang_b(offered, trunks + 1)) / last_gain
                         : 0;
}

static bool can_solve_afresh(const nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    double steps = evaluation->call_routes.links.count;
    if (evaluation->blocking.attempts == NULL) {
        return network->links.count * steps <= MOST_EXACT_WORK;
    }
    steps *= 10;
    for (int link = 0; link < network->links.count; link++) {
        steps += fmax(network->links.items[link].trunks, 0);
    }
    return network->links.count * steps * evaluation->blocking.iterations <= MOST_ATTEMPT_WORK;
}

static double without_noise(double gain) {
    return fabs(gain) < ND_TINY_BLOCKING ? 0 : gain;
}

/* `trunks` and `costs` are scratch, by link. */
static nd_status add_trunk_rows(const nd_evaluation *evaluation, nd_blocking *trial, double *trunks,
                                double *costs, nd_table *table, nd_error *error) {
    const nd_network *network = evaluation->network;
    const bool is_plain = evaluation->blocking.attempts == NULL;
    const bool is_exact = can_solve_afresh(evaluation);
    nd_losing_trunks(network, trunks);
    ND_TRY(nd_blocking_create(trial, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_solve(trial, trunks, error));
    if (is_plain) {
        nd_blocking_implied_costs(trial, costs);
    }
    const double lost = nd_lost_erlangs(trial);
    for (int link = 0; link < network->links.count; link++) {
        const double offered = evaluation->blocking.offered_erlangs[link];
        const double blocking = evaluation->blocking.loss[link].blocking;
        if (!(trunks[link] > 0)) {
            continue;
        }
        double saved = is_plain ? estimated_saving(offered, trunks[link], costs[link]) : NAN;
        /* A smaller saving would drown in what the solver leaves. */
        if (is_exact && (!is_plain || offered * blocking > lost * 1e-6)) {
            trunks[link]++;
            ND_TRY(nd_blocking_solve(trial, trunks, error));
            trunks[link]--;
            saved = lost - nd_lost_erlangs(trial);
        }
        nd_table_add_row(table, saved);
        nd_row_text(table, ID, nd_link_id(network, link));
        nd_row_number(table, TRUNKS, trunks[link]);
        nd_row_number(table, BLOCKING, blocking);
        nd_row_number(table, IMPLIED_COST, is_plain ? without_noise(costs[link]) : NAN);
        nd_row_number(table, SAVED_ERLANGS, without_noise(saved));
    }
    if (!is_exact && table != NULL) {
        nd_notes_add(&table->result->assumptions, "what one more trunk saves is %s",
                     is_plain ? "estimated from its implied cost"
                              : "not worked out, as the network is too large");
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
