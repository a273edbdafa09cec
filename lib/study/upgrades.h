/* Where to spend next: what a little more of each link would gain. */
#ifndef ND_STUDY_UPGRADES_H
#define ND_STUDY_UPGRADES_H

#include "eval/evaluation.h"

/* Of the mean over all packets. `loss` is NAN without buffers. */
typedef struct {
    double delay_s, loss;
} nd_saving;

typedef struct {
    int link;
    double saved_s_per_bps;
    nd_saving by_a_tenth;
} nd_capacity_gain;

typedef struct {
    int link;
    double trunks, blocking;
    double implied_cost;  /* NAN with widths or overflow */
    double saved_erlangs; /* by one more trunk; NAN if that is too much work */
} nd_trunk_gain;

typedef struct {
    ND_ARRAY(nd_capacity_gain) capacities;
    const char *obstacle; /* why there are none of those, with buffers or qna; or NULL */
    ND_ARRAY(nd_trunk_gain) trunks;
    enum { ND_GAINS_SOLVED, ND_GAINS_ESTIMATED, ND_GAINS_UNKNOWN } trunk_savings;
} nd_upgrades;

/* Free them even after a failure. */
nd_status nd_upgrades_find(const nd_evaluation *evaluation, nd_upgrades *upgrades, nd_error *error);
void nd_upgrades_free(nd_upgrades *upgrades);

/* capacity_gains.c: the part for packets. */
nd_status nd_find_capacity_gains(const nd_evaluation *evaluation, nd_upgrades *upgrades,
                                 nd_error *error);

#endif
