/* The order in which to make the changes, so that one can stop half-way. */
#ifndef ND_TE_TUNE_ORDER_H
#define ND_TE_TUNE_ORDER_H

#include "te/tune/steps.h"

typedef struct {
    nd_steps steps;
    int *order; /* of the steps; those from `count` on are left out */
    int count;
    bool is_safest; /* no order has a lower highest step */
} nd_change_order;

/* Each next step is the one that leaves the lowest peak, of as many as can be tried. Once the watch
 * has expired, the rest have no peak. Free it even after a failure. */
nd_status nd_order_changes(nd_change_order *changes, const nd_tune_problem *problem,
                           const nd_tuning *tuning, const nd_watch *watch, nd_error *error);

/* Ends the list at the earliest of its lowest steps that the judge accepts; if none is better than
 * the start, nothing is left. Gives the score. */
nd_status nd_end_changes(nd_change_order *changes, const nd_watch *watch, nd_tune_score *score,
                         nd_error *error);

static inline nd_change_step *nd_change_at(const nd_change_order *changes, int place) {
    return &changes->steps.items[changes->order[place]];
}

static inline bool nd_is_above_start(const nd_tune_problem *problem, double peak) {
    return peak > problem->given.peak * (1 + 1e-9);
}

#endif
