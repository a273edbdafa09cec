/* The parts of the trunk sizer.
 *
 * The attenuation of a link is -log(1 - B). It adds along a path, and at a given load it is convex
 * in the trunks. A group is one link in one case, numbered case * link_count + link. Sizes are
 * counted in steps; a fixed link has one step of its own size, at no cost. */
#ifndef ND_SIZE_TRUNKS_TRUNKS_H
#define ND_SIZE_TRUNKS_TRUNKS_H

#include <math.h>

#include "base/random.h"
#include "base/text/number.h"
#include "eval/calls/blocking.h"
#include "size/layer.h"

/* What proofs allow over a target: its tolerance, and as much again for rounding. */
#define ND_LENIENT (1 + 2 * ND_TOLERANCE)

typedef struct {
    double step_trunks; /* NAN for a fixed link without a count, which blocks nothing */
    double step_cost;
    double least, most; /* steps; more than `most` would change no blocking */
    double kept_trunks; /* steps come on top of these */
} nd_trunk_link;

static inline double nd_trunks_at(const nd_trunk_link *link, double steps) {
    return link->kept_trunks + steps * link->step_trunks;
}

/* A flow that has a target, in one case. */
typedef struct {
    int situation; /* the case */
    nd_span routes;
    nd_span terms;
    double target;
} nd_trunk_demand;

/* A demand on a group. */
typedef struct {
    int group, demand;
    double share;
    double least_slope; /* the demand's blocking is at least the sum of this times attenuation */
} nd_trunk_term;

typedef struct {
    nd_call_routes routes;
    nd_blocking blocking;
    int *demand_of_route; /* or ND_NONE */
} nd_trunk_case;

/* Sizes, and how they stand. Between evaluations the loads are held as they were. */
typedef struct {
    double *steps;                 /* by link */
    double *offered, *attenuation; /* by group */
    double *slack;                 /* by demand: the attenuation that it can still bear */
} nd_trunk_plan;

typedef struct {
    const nd_size_problem *problem;
    int link_count, group_count;
    nd_trunk_link *links;
    nd_ints open_links; /* those whose size is to be chosen */
    nd_trunk_case *cases;
    double *full_erlangs; /* by group, unthinned */
    ND_ARRAY(nd_trunk_demand) demands;
    ND_ARRAY(nd_trunk_term) terms;
    int *user_starts; /* the terms on group g are users[user_starts[g]] up to the next start */
    nd_trunk_term *users;
    double hop_count; /* of all routes */
    double cost_step; /* every plan costs a multiple of it; 0 if there is none */

    double *best_steps; /* the cheapest plan that is known to meet the targets */
    double best_cost;   /* INFINITY while there is none */
    double bound;       /* proven; INFINITY if no plan exists */
    double work;        /* done so far, in about nanoseconds: limits on it repeat, unlike time */
    bool cut_short;     /* a step ran out of its share of the time */
    double *trunks;     /* scratch by link */
    nd_status status;   /* a failure sticks, and stops every search */
    nd_error *error;
    nd_pool pool;
} nd_trunk_sizer;

/* Whether a program is beyond a method that manages so many links. Each matrix brings rows of its
 * own, and about ten of them double the work of the simplex method. */
static inline bool nd_trunk_is_large(const nd_trunk_sizer *sizer, int most_links) {
    const int further_matrices = sizer->problem->network->matrices.count - 1;
    return sizer->open_links.count * (1 + further_matrices / 10.0) > most_links;
}

/* What holds for every plan that meets the targets with sizes in given ranges. */
typedef struct {
    double *least, *most;    /* steps, by link */
    double *floor, *ceiling; /* attenuation, by group */
    /* By group: at an attenuation y it is offered at least offered + carried * exp(y). */
    double *offered, *carried;
    double *most_offered, *next_ceiling; /* scratch by group */
    int missed; /* the demand that narrowing found to be out of reach, or ND_NONE */
} nd_trunk_box;

/* Multipliers: a plan that meets the targets has sum of price * attenuation <= allowance. */
typedef struct {
    double *by_group;
    double allowance;
} nd_trunk_prices;

static inline double nd_attenuation_of(double blocking) {
    return blocking < 1 ? -log1p(-blocking) : INFINITY;
}

static inline double nd_blocking_of(double attenuation) {
    return -expm1(-attenuation);
}

/* model.c. Free the sizer even after a failure. */
nd_status nd_trunk_sizer_create(nd_trunk_sizer *sizer, const nd_size_problem *problem,
                                nd_error *error);
void nd_trunk_sizer_free(nd_trunk_sizer *sizer);
/* After a failure, at the time limit, and once the gap is closed. */
bool nd_trunk_stopped(nd_trunk_sizer *sizer);
double nd_trunk_attenuation(nd_trunk_sizer *sizer, int link, double erlangs, double steps);
/* The fewest steps in the link's range that keep to an attenuation, or else the most. */
double nd_trunk_steps_for(nd_trunk_sizer *sizer, int link, double erlangs, double attenuation);
double nd_trunk_cost(const nd_trunk_sizer *sizer, const double *steps);
/* Each keeps what it is given only if it is better. */
void nd_trunk_record_plan(nd_trunk_sizer *sizer, const double *steps);
void nd_trunk_record_bound(nd_trunk_sizer *sizer, double bound);

/* plan.c */
nd_trunk_plan nd_trunk_plan_new(nd_trunk_sizer *sizer);
/* Solves the loss model for plan->steps. True, and recorded, if every target is met. */
bool nd_trunk_evaluate(nd_trunk_sizer *sizer, nd_trunk_plan *plan);
/* Adds to plan->steps until the targets are met, then takes away what is spare. */
void nd_trunk_settle(nd_trunk_sizer *sizer, nd_trunk_plan *plan);
/* Local search from the best plan, for an amount of work without a gain. */
void nd_trunk_exchange(nd_trunk_sizer *sizer, double patience);
/* Takes from links without a price what the best plan does not need. */
void nd_trunk_trim_free_links(nd_trunk_sizer *sizer, nd_trunk_plan *plan);

/* box.c. A new box holds every plan. */
nd_trunk_box nd_trunk_box_new(nd_trunk_sizer *sizer);
void nd_trunk_box_copy(const nd_trunk_sizer *sizer, nd_trunk_box *copy, const nd_trunk_box *box);
/* The least attenuation that a group can have with so many steps, or fewer. */
double nd_trunk_box_floor(nd_trunk_sizer *sizer, const nd_trunk_box *box, int group, double steps);
/* False if no plan in the box meets the targets. */
bool nd_trunk_box_narrow(nd_trunk_sizer *sizer, nd_trunk_box *box, int rounds);

/* program.c. The first proposes plan->steps for the loads of an evaluated plan, with `box` as
 * scratch. The second records a bound. A node limit of 0 solves the relaxation alone. */
bool nd_trunk_propose(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_trunk_box *box,
                      int node_limit);
void nd_trunk_prove(nd_trunk_sizer *sizer, const nd_trunk_box *box, int node_limit,
                    nd_trunk_prices *prices);

/* exact.c. Searches the whole box, and so closes the gap, unless the work runs out. */
void nd_trunk_search(nd_trunk_sizer *sizer, const nd_trunk_box *box, const nd_trunk_prices *prices,
                     double work_limit);

#endif
