#include "study/upgrades.h"

#include <math.h>
#include <stdlib.h>

#include "eval/calls/mutual.h"

/* Solving afresh for each link takes links * hops * some 40 steps. */
#define MOST_EXACT_WORK 2e7
/* The same with widths or overflow, where each trunk is a step too, and no solve starts warm. */
#define MOST_ATTEMPT_WORK 1e8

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
    if (nd_has_mutual_overflow(&evaluation->blocking)) {
        return false; /* the model would understate a saving, and a sample's noise drown it */
    }
    if (evaluation->blocking.attempts == NULL) {
        return network->links.count * steps <= MOST_EXACT_WORK;
    }
    steps *= 10;
    for (int link = 0; link < network->links.count; link++) {
        const double trunks = network->links.items[link].trunks;
        steps += isfinite(trunks) ? trunks : 0;
    }
    return network->links.count * steps * evaluation->blocking.iterations <= MOST_ATTEMPT_WORK;
}

/* `trunks` and `costs` are scratch, by link. */
static nd_status add_trunk_gains(const nd_evaluation *evaluation, nd_blocking *trial,
                                 double *trunks, double *costs, nd_upgrades *upgrades,
                                 nd_error *error) {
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
        const nd_trunk_gain gain = {link, trunks[link], blocking, is_plain ? costs[link] : NAN,
                                    saved};
        ND_TRY_MEMORY(ND_PUSH(&upgrades->trunks, gain), error);
    }
    upgrades->trunk_savings = is_exact   ? ND_GAINS_SOLVED
                              : is_plain ? ND_GAINS_ESTIMATED
                                         : ND_GAINS_UNKNOWN;
    return ND_OK;
}

nd_status nd_upgrades_find(const nd_evaluation *evaluation, nd_upgrades *upgrades,
                           nd_error *error) {
    *upgrades = (nd_upgrades){0};
    ND_TRY(nd_find_capacity_gains(evaluation, upgrades, error));
    if (evaluation->call_routes.routes.count == 0) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    nd_blocking trial = {0};
    double *trunks = ND_NEW(&scratch, double, evaluation->network->links.count);
    double *costs = ND_NEW(&scratch, double, evaluation->network->links.count);
    const nd_status status =
        scratch.failed ? ND_OUT_OF_MEMORY(error)
                       : add_trunk_gains(evaluation, &trial, trunks, costs, upgrades, error);
    nd_blocking_free(&trial);
    nd_pool_free(&scratch);
    return status;
}

void nd_upgrades_free(nd_upgrades *upgrades) {
    free(upgrades->capacities.items);
    free(upgrades->trunks.items);
}
