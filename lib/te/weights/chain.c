#include "te/weights/chain.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/vector.h"
#include "te/tune/judge.h"
#include "te/weights/moves.h"

#define POWER 64.0 /* of the cost; see `sixty_fourth_power` */
#define MOST_STRESS 1e4
#define EASING_SHARE 0.125 /* how fast a stress fades, beside how fast it grows */
#define AT_PEAK 0.999      /* the share of it from which a queue is stressed */
#define HOPELESS_SHARE 0.1 /* of the cost: a trial ends once it has put so much on one queue */
#define LEVEL_DRIFT 1.05   /* how far the peak may leave the level */
#define LEAST_HOT 1e-3     /* as a share of the cost of the fullest queue */

enum { MOVES_PER_AIM = 64, WORK_PER_LOOK = 20000, JUDGE_WORK_PER_NODE = 16 };

nd_status nd_chain_create(nd_chain *chain, const nd_tune_problem *problem, uint64_t seed,
                          nd_error *error) {
    const int arcs = nd_arc_count(problem->network);
    *chain = (nd_chain){.problem = problem, .random = {seed}, .sharpness = POWER};
    chain->now.weights = ND_NEW(&chain->pool, double, arcs);
    chain->best.weights = ND_NEW(&chain->pool, double, arcs);
    chain->given = ND_NEW(&chain->pool, double, arcs);
    chain->changed = ND_NEW(&chain->pool, int, arcs);
    ND_TRY_MEMORY(!chain->pool.failed, error);
    for (int arc = 0; arc < arcs; arc++) {
        chain->now.weights[arc] = chain->given[arc] = nd_arc_weight(problem->network, arc);
    }
    return ND_OK;
}

void nd_chain_free(nd_chain *chain) {
    for (int place = 0; place < chain->view_count; place++) {
        nd_igp_free(&chain->views[place]->igp);
        free(chain->views[place]);
    }
    free(chain->hot.items);
    nd_pool_free(&chain->pool);
}

nd_status nd_chain_view(nd_chain *chain, int place, const nd_offer *offer, bool wants_cells,
                        nd_error *error) {
    if (place < chain->view_count) {
        nd_igp_free(&chain->views[place]->igp);
    } else {
        chain->views[place] = malloc(sizeof(nd_view));
        ND_TRY_MEMORY(chain->views[place] != NULL, error);
        chain->view_count++;
    }
    nd_view *view = chain->views[place];
    ND_TRY(nd_igp_create(&view->igp, offer, wants_cells, error));
    view->stresses = ND_NEW(&view->igp.pool, double, offer->queue_count);
    ND_TRY_MEMORY(view->stresses != NULL, error);
    for (int queue = 0; queue < offer->queue_count; queue++) {
        view->stresses[queue] = 1;
    }
    return ND_MEMORY_STATUS(ND_RESERVE(&chain->hot, chain->view_count * offer->queue_count), error);
}

bool nd_chain_has_failed(const nd_chain *chain) {
    bool has_failed = false;
    for (int place = 0; place < chain->view_count; place++) {
        has_failed |= chain->views[place]->igp.has_failed;
    }
    return has_failed;
}

void nd_setting_copy(nd_setting *copy, const nd_setting *setting, int arc_count) {
    memcpy(copy->weights, setting->weights, (size_t)arc_count * sizeof *copy->weights);
    copy->peak = setting->peak;
    copy->change_count = setting->change_count;
}

static inline double sixty_fourth_power(double base) {
    const double fourth = (base * base) * (base * base);
    const double sixteenth = (fourth * fourth) * (fourth * fourth);
    return (sixteenth * sixteenth) * (sixteenth * sixteenth);
}

/* Nearly exp(sharpness * (utilization / level - 1)), in arithmetic that is the same everywhere. The
 * floor keeps it clear of numbers that are too small to be quick. */
static inline double queue_cost(double utilization, double slope, double intercept) {
    const double base = utilization * slope + intercept;
    return sixty_fourth_power(base > 0.25 ? base : 0.25);
}

/* One pass over all queues is quicker than a list of those that changed, and cannot drift. */
ND_VECTORIZED static void weigh(const nd_chain *chain, nd_view *view) {
    const double *bps = view->igp.bps;
    const double *stresses = view->stresses;
    const double *per_bps = view->igp.offer->per_bps;
    const double slope = chain->sharpness / POWER / chain->level;
    const double intercept = 1 - chain->sharpness / POWER;
    double costs[ND_QUEUE_LANES] = {0};
    double peaks[ND_QUEUE_LANES] = {0};
    for (int first = 0; first < view->igp.offer->queue_count; first += ND_QUEUE_LANES) {
        for (int lane = 0; lane < ND_QUEUE_LANES; lane++) {
            const double utilization = bps[first + lane] * per_bps[first + lane];
            costs[lane] += stresses[first + lane] * queue_cost(utilization, slope, intercept);
            peaks[lane] = utilization > peaks[lane] ? utilization : peaks[lane];
        }
    }
    view->tried_cost = view->tried_peak = 0;
    for (int lane = 0; lane < ND_QUEUE_LANES; lane++) {
        view->tried_cost += costs[lane];
        view->tried_peak = peaks[lane] > view->tried_peak ? peaks[lane] : view->tried_peak;
    }
}

static void adopt_weighings(nd_chain *chain) {
    chain->cost = chain->now.peak = 0;
    for (int place = 0; place < chain->view_count; place++) {
        nd_view *view = chain->views[place];
        view->cost = view->tried_cost;
        view->peak = view->tried_peak;
        chain->cost += view->cost;
        chain->now.peak = view->peak > chain->now.peak ? view->peak : chain->now.peak;
    }
}

static void set_level(nd_chain *chain, double level) {
    chain->level = level > 0 ? level : 1;
    for (int place = 0; place < chain->view_count; place++) {
        weigh(chain, chain->views[place]);
    }
    adopt_weighings(chain);
}

static void set_weight(nd_chain *chain, int arc, double weight) {
    nd_setting *now = &chain->now;
    if (now->weights[arc] == chain->given[arc] && weight != chain->given[arc]) {
        chain->changed[now->change_count++] = arc;
    } else if (now->weights[arc] != chain->given[arc] && weight == chain->given[arc]) {
        int at = 0;
        while (chain->changed[at] != arc) {
            at++;
        }
        chain->changed[at] = chain->changed[--now->change_count];
    }
    now->weights[arc] = weight;
}

void nd_chain_place(nd_chain *chain, const double *weights) {
    for (int arc = 0; arc < nd_arc_count(chain->problem->network); arc++) {
        set_weight(chain, arc, weights[arc]);
    }
}

void nd_chain_set(nd_chain *chain, const double *weights) {
    nd_chain_place(chain, weights);
    for (int place = 0; place < chain->view_count; place++) {
        nd_igp_set(&chain->views[place]->igp, chain->now.weights);
        chain->views[place]->igp.work = 0;
    }
    set_level(chain, 1);
    set_level(chain, chain->now.peak);
}

/* A queue that stays at the peak costs ever more, until it pays to relieve it by filling others. */
static void stress_fullest(nd_chain *chain, double stress) {
    for (int place = 0; place < chain->view_count; place++) {
        const nd_igp *igp = &chain->views[place]->igp;
        double *stresses = chain->views[place]->stresses;
        for (int queue = 0; queue < igp->graph.arc_count; queue++) {
            const double utilization = igp->bps[queue] * igp->offer->per_bps[queue];
            stresses[queue] = utilization >= chain->now.peak * AT_PEAK
                                  ? fmin(stresses[queue] * (1 + stress), MOST_STRESS)
                                  : 1 + (stresses[queue] - 1) * (1 - stress * EASING_SHARE);
        }
    }
    set_level(chain, chain->level);
}

static void list_hot_queues(nd_chain *chain) {
    const double slope = chain->sharpness / POWER / chain->level;
    const double intercept = 1 - chain->sharpness / POWER;
    const double least = chain->now.peak * fmax(0, 1 + log(LEAST_HOT) / chain->sharpness);
    double sum = 0;
    chain->hot.count = 0;
    for (int place = 0; place < chain->view_count; place++) {
        const nd_igp *igp = &chain->views[place]->igp;
        for (int queue = 0; queue < igp->graph.arc_count; queue++) {
            const double utilization = igp->bps[queue] * igp->offer->per_bps[queue];
            if (utilization > least) {
                sum += chain->views[place]->stresses[queue] *
                       queue_cost(utilization, slope, intercept);
                chain->hot.items[chain->hot.count++] = (nd_hot_queue){sum, place, queue};
            }
        }
    }
}

/* The view that a move is aimed at comes first. */
static nd_view *view_in_turn(const nd_chain *chain, int first, int turn) {
    return chain->views[turn == 0 ? first : turn - (turn <= first)];
}

static nd_view *try_in_view(nd_chain *chain, nd_view *view, const nd_move *move, double hopeless) {
    if (nd_igp_attempt(&view->igp, move, hopeless)) {
        weigh(chain, view);
    } else {
        view->tried_cost = view->tried_peak = INFINITY;
    }
    chain->work += view->igp.work;
    view->igp.work = 0;
    return view;
}

static void take_back(nd_chain *chain, int first, int count) {
    for (int turn = 0; turn < count; turn++) {
        nd_igp_take_back(&view_in_turn(chain, first, turn)->igp);
    }
}

static bool keeps_limits(nd_chain *chain) {
    bool keeps = true;
    for (int place = 0; keeps && place < chain->view_count; place++) {
        keeps = nd_igp_keeps_limits(&chain->views[place]->igp);
    }
    return keeps;
}

static void keep(nd_chain *chain, const nd_move *move) {
    for (int place = 0; place < chain->view_count; place++) {
        nd_igp_keep(&chain->views[place]->igp);
    }
    for (int at = 0; at < move->count; at++) {
        set_weight(chain, move->edits[at].arc, move->edits[at].weight);
    }
    adopt_weighings(chain);
    if (chain->now.peak > chain->level * LEVEL_DRIFT ||
        chain->now.peak * LEVEL_DRIFT < chain->level) {
        set_level(chain, chain->now.peak);
    }
}

bool nd_chain_try_below(nd_chain *chain, const nd_move *move, double peak) {
    int tried = 0;
    bool is_below = true;
    while (is_below && tried < chain->view_count) {
        is_below = try_in_view(chain, chain->views[tried++], move, INFINITY)->tried_peak <= peak;
    }
    if (!is_below || !keeps_limits(chain)) {
        take_back(chain, 0, tried);
        return false;
    }
    keep(chain, move);
    return true;
}

/* Makes a move if it raises the cost by no more than `allowance`. It is given up as soon as the
 * views so far exceed that, though later ones might have made up for them. */
static bool try_within(nd_chain *chain, const nd_move *move, int first, double allowance) {
    const double hopeless = fmax(chain->level, chain->now.peak) *
                            (1 + log(2 + HOPELESS_SHARE * chain->cost) / chain->sharpness);
    double rise = 0;
    int tried = 0;
    do {
        const nd_view *view =
            try_in_view(chain, view_in_turn(chain, first, tried++), move, hopeless);
        rise += view->tried_cost - view->cost;
    } while (rise <= allowance && tried < chain->view_count);
    if (!(rise <= allowance) || !keeps_limits(chain)) {
        take_back(chain, first, tried);
        return false;
    }
    keep(chain, move);
    return true;
}

/* Takes the setting in hand for the best. If the judge is asked and refuses it, makes `undoing`. */
static nd_status claim_best(nd_chain *chain, const nd_stage *stage, const nd_move *undoing,
                            nd_error *error) {
    const nd_tune_problem *problem = chain->problem;
    nd_tune_score score = {.keeps_targets = true};
    if (chain->now.peak < stage->judged_below) {
        const nd_offer *offer = chain->views[0]->igp.offer;
        ND_TRY(
            nd_tune_judge(problem, &(nd_tuning){.weights = chain->now.weights}, 1, &score, error));
        chain->work += (int64_t)JUDGE_WORK_PER_NODE * problem->scenario_count *
                       offer->graph.node_count * offer->destination_count;
    }
    if (score.keeps_targets) {
        nd_setting_copy(&chain->best, &chain->now, nd_arc_count(problem->network));
    } else {
        nd_chain_try_below(chain, undoing, INFINITY);
    }
    return ND_OK;
}

static nd_status make_move(nd_chain *chain, const nd_stage *stage, nd_error *error) {
    nd_move move = {0};
    const int view = nd_propose_move(chain, &move);
    chain->turns++;
    chain->work += 4;
    if (move.count == 0) {
        return ND_OK;
    }
    chain->moves++;
    nd_move undoing = move;
    for (int at = 0; at < move.count; at++) {
        undoing.edits[at].weight = chain->now.weights[move.edits[at].arc];
    }
    const double share = -stage->temperature * log(1 - nd_random_unit(&chain->random));
    if (try_within(chain, &move, view, chain->cost * share) &&
        nd_setting_is_better(&chain->now, &chain->best)) {
        return claim_best(chain, stage, &undoing, error);
    }
    return ND_OK;
}

nd_status nd_chain_anneal(nd_chain *chain, const nd_stage *stage, nd_error *error) {
    const double end_s = nd_clock_s() + stage->seconds;
    chain->sharpness = stage->sharpness;
    nd_chain_set(chain, chain->now.weights);
    nd_setting_copy(&chain->best, &chain->now, nd_arc_count(chain->problem->network));
    chain->best.peak = fmax(chain->best.peak, stage->judged_below);
    chain->work = 0;
    int64_t next_look = 0;
    for (int64_t turn = 0; chain->work < stage->work; turn++) {
        if (chain->work >= next_look) {
            next_look = chain->work + WORK_PER_LOOK;
            if (nd_watch_expired(&stage->watch) || nd_clock_s() > end_s) {
                break;
            }
        }
        if (turn % MOVES_PER_AIM == 0) {
            stress_fullest(chain, stage->stress);
            list_hot_queues(chain);
        }
        if (chain->hot.count == 0 || nd_tune_is_at_bound(chain->problem, chain->best.peak)) {
            break;
        }
        ND_TRY(make_move(chain, stage, error));
    }
    return ND_MEMORY_STATUS(!nd_chain_has_failed(chain), error);
}
