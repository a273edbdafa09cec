/* The problem of sizing capacities, as the files of this folder share it.
 *
 * Routes are given, so loads and utilization targets are a floor under each link. A delay target is
 * a row: a sum of falling convex functions, each of one link's capacity, that must fit a budget.
 * There is a row for every path of every case, so one is made only when a plan violates it. */
#ifndef ND_SIZE_CAPACITY_MODEL_H
#define ND_SIZE_CAPACITY_MODEL_H

#include "eval/packets/delays.h"
#include "size/layer.h"
#include "size/modules.h"

/* So much capacity that packets neither wait nor take time to send. */
#define ND_AMPLE_BPS 1e40

/* Delays that differ by this share of their target differ by rounding alone. */
#define ND_DELAY_ROUNDING 1e-12

typedef enum {
    ND_PRICE_FIXED,   /* not to be resized */
    ND_PRICE_FREE,    /* capacity costs nothing, with or without modules */
    ND_PRICE_LINEAR,  /* by the b/s */
    ND_PRICE_MODULAR, /* by the module */
} nd_pricing;

typedef struct {
    nd_pricing pricing;
    double cost_per_bps; /* of a modular link: at the best value */
    nd_catalogue catalogue;
    double load_bps;   /* the most that one of its queues is offered in any case */
    double voice_bps;  /* of that load: kept for calls */
    double target_bps; /* the least capacity that meets the utilization target of each case */
    double kept_bps, most_bps;   /* what it has for nothing, and what it can be given */
    double lowest_bps;           /* no plan with less meets the targets */
    double baseline_bps;         /* enough for an equal part of every budget */
    int first_queue, first_term; /* heads of lists, or ND_NONE */
} nd_sized_link;

typedef struct {
    nd_packet_routes routes;
    nd_loads loads;
    double *packet_shares;   /* [level * arc_count + arc]: of all the packets that are sent */
    double packets_per_s;    /* that are sent */
    nd_hop_delays least;     /* with ample capacity wherever it can be bought */
    nd_hop_delays candidate; /* scratch */
    int *queue_numbers;      /* [level * arc_count + arc]: 1 + its number in `queues`, or 0 */
    int mean_row;            /* or ND_NONE */
    bool has_flow_targets;   /* of delay */
} nd_sized_case;

/* One level of one arc in one case. */
typedef struct {
    nd_queue_load load;
    int next; /* of the same link */
} nd_sized_queue;

/* `weight` times the wait in a queue, and the time to send `bits`. */
typedef struct {
    double weight, bits;
    int link, queue, row;
    int next; /* of the same link */
} nd_delay_term;

typedef struct {
    nd_span terms;   /* those of one link stand together */
    double budget_s; /* the target, less propagation and the delay of fixed links */
    double grace_s;  /* for rounding */
} nd_delay_row;

/* A plan is an array of capacities by link. */
typedef struct {
    const nd_size_problem *problem;
    const nd_network *network;
    int link_count;
    nd_sized_link *links;
    nd_sized_case *cases;
    ND_ARRAY(nd_sized_queue) queues;
    ND_ARRAY(nd_delay_term) terms;
    ND_ARRAY(nd_delay_row) rows;
    nd_names path_keys; /* a digest of each row, by row */
    nd_ints violated;   /* see nd_capacity_check */
    double *best_bps;   /* the cheapest plan that has passed the check */
    double best_cost, lower_bound;
    int place_count;         /* enough for the routes of every case */
    nd_onward_delay *onward; /* scratch by place */
    int *next_steps;         /* the same */
    bool cut_short;          /* a step ran out of its share of the time */
    bool failed;             /* memory ran out; sticks */
    nd_pool pool;
} nd_capacity_model;

/* model.c */

/* Routes and loads every case. Free the model even after a failure. */
nd_status nd_capacity_model_create(nd_capacity_model *model, const nd_size_problem *problem,
                                   nd_error *error);
void nd_capacity_model_free(nd_capacity_model *model);

/* The link whose capacity an arc has. */
static inline int nd_capacity_link(const nd_capacity_model *model, int arc) {
    return nd_leader_of(model->problem, nd_arc_link(arc));
}

/* What it takes to give a link at least this capacity. */
nd_mix nd_capacity_buy(const nd_sized_link *link, double need_bps);

/* The delay target of a flow; NAN if it has none, or no traffic. */
double nd_capacity_target_s(const nd_packet_routes *routes, int flow);

/* Whether the best plan is within this share of the bound. */
static inline bool nd_capacity_gap_within(const nd_capacity_model *model, double share) {
    return model->best_cost - model->lower_bound <= share * model->best_cost;
}

/* Keeps a proven bound if it is the best so far. */
void nd_capacity_raise_bound(nd_capacity_model *model, double bound);

/* limits.c */

/* Sets each link's `lowest_bps` and `baseline_bps`. False if no plan exists, with the reasons. */
bool nd_capacity_find_limits(nd_capacity_model *model, nd_notes *reasons);

/* rows.c */

/* Of a queue at what voice leaves of a capacity: `weight` times the wait, and the time to send
 * `bits`. */
static inline double nd_weighted_delay_s(const nd_queue_load *load, double weight, double bits,
                                         double capacity_bps) {
    return weight * nd_queue_wait_s(load, capacity_bps) + bits / fmax(capacity_bps, 0);
}

static inline double nd_term_delay_s(const nd_capacity_model *model, const nd_delay_term *term,
                                     double capacity_bps) {
    return nd_weighted_delay_s(&model->queues.items[term->queue].load, term->weight, term->bits,
                               capacity_bps - model->links[term->link].voice_bps);
}

static inline const nd_delay_term *nd_row_terms(const nd_capacity_model *model, int row) {
    return &model->terms.items[model->rows.items[row].terms.first];
}

/* What a plan leaves of a row's budget. */
double nd_row_spare_s(const nd_capacity_model *model, int row, const double *plan_bps);

/* Sets `groups`, by link, to the first link of those that known rows join it to. */
void nd_capacity_group_links(const nd_capacity_model *model, int *groups);

/* The mean delay of a case that no capacity can remove. */
double nd_capacity_least_mean_s(const nd_sized_case *sized);

/* Judges a plan by the evaluator's delays, and is true if it meets every delay target. Lists in
 * `violated` the row of the worst path of each aggregate that misses, and of each mean that does,
 * making those that are new. O(steps + flows) for each case. */
bool nd_capacity_check(nd_capacity_model *model, const double *plan_bps);

/* repair.c */

/* Rounds a candidate plan up to what can be bought, raises it until it meets the targets, and keeps
 * it if it is the best so far. False if it gives up, as when time is up and there is a plan. */
bool nd_capacity_offer(nd_capacity_model *model, double *plan_bps);

/* The same, and then takes away what the targets do not need. */
void nd_capacity_offer_trimmed(nd_capacity_model *model, double *plan_bps);

/* dual.c */

/* Solves the convex problem in which any capacity can be had at a link's best price, to a share
 * `precision` of what delay costs, and offers the result. It raises the bound, unless modular links
 * are held as in the plan `held_bps` (else NULL). */
void nd_capacity_solve_convex(nd_capacity_model *model, const double *held_bps, double precision,
                              const nd_watch *watch);

/* search.c */

/* Improves the plan and the bound of a network with modules, until they meet or time is up. */
nd_status nd_capacity_search_modules(nd_capacity_model *model, nd_error *error);

#endif
