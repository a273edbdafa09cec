/* One annealing chain: a setting of the metrics, routed in each scenario of the working set.
 *
 * Its cost is the sum, over their queues, of a steep convex function of utilization. That follows
 * the peak, but also rewards relief of the queues just below it. */
#ifndef ND_TE_WEIGHTS_CHAIN_H
#define ND_TE_WEIGHTS_CHAIN_H

#include "base/random.h"
#include "te/weights/igp.h"

enum { ND_MOST_WORKING = 48 };

/* A scenario of the working set, as a chain has it. */
typedef struct {
    nd_igp igp;
    double *stresses; /* by queue: a factor of its cost, which grows while it stays at the peak */
    double cost, peak;
    double tried_cost, tried_peak;
} nd_view;

/* A queue that moves are aimed at. */
typedef struct {
    double cost_so_far; /* with those before it */
    int view, queue;
} nd_hot_queue;

/* A setting, and how good it is. */
typedef struct {
    double *weights; /* by arc */
    double peak;
    int change_count;
} nd_setting;

typedef struct {
    const nd_tune_problem *problem;
    nd_random random;
    int view_count;
    nd_view *views[ND_MOST_WORKING]; /* from malloc */
    nd_setting now;
    nd_setting best; /* of the last stage */
    int *changed;    /* the arcs whose metrics are not those given */
    double *given;   /* by arc */
    double cost;
    double sharpness, level; /* of the cost: see nd_stage. A queue at the level costs 1 */
    ND_ARRAY(nd_hot_queue) hot;
    int64_t turns, moves; /* not every turn finds a move to try */
    int64_t work;
    nd_pool pool;
} nd_chain;

/* A stretch of annealing at one temperature. */
typedef struct {
    double sharpness;   /* a queue that is fuller by 1% costs about so many percent more */
    double temperature; /* as a share of the cost */
    double stress; /* by how much of itself the cost of a queue at the peak grows, now and then */
    int64_t work;
    double seconds; /* after which it ends, even with work left */
    /* A move that takes the peak below this and the chain's best is put to the judge; or 0. */
    double judged_below;
    nd_watch watch;
} nd_stage;

/* With the given metrics and no view. Free it even after a failure. */
nd_status nd_chain_create(nd_chain *chain, const nd_tune_problem *problem, uint64_t seed,
                          nd_error *error);

void nd_chain_free(nd_chain *chain);

/* Puts a view in a place that is taken, or is the next. nd_chain_set must follow. */
nd_status nd_chain_view(nd_chain *chain, int place, const nd_offer *offer, bool wants_cells,
                        nd_error *error);

/* Takes up a setting without routing it, which is enough before nd_chain_anneal. */
void nd_chain_place(nd_chain *chain, const double *weights);

/* Routes afresh. `weights` may be the chain's own. */
void nd_chain_set(nd_chain *chain, const double *weights);

/* Makes a move if no queue then goes above `peak`, and the limits are kept. */
bool nd_chain_try_below(nd_chain *chain, const nd_move *move, double peak);

nd_status nd_chain_anneal(nd_chain *chain, const nd_stage *stage, nd_error *error);

/* Whether memory has run out in a move. */
bool nd_chain_has_failed(const nd_chain *chain);

/* A lower peak, or the same with fewer changes. */
static inline bool nd_setting_is_better(const nd_setting *setting, const nd_setting *than) {
    return setting->peak < than->peak * (1 - 1e-9) || (setting->peak <= than->peak * (1 + 1e-12) &&
                                                       setting->change_count < than->change_count);
}

void nd_setting_copy(nd_setting *copy, const nd_setting *setting, int arc_count);

#endif
