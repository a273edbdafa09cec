/* Capacities that might be bought, as a problem of tuning in which a peak of 1 just fits. */
#ifndef ND_SIZE_TUNED_PROPOSAL_H
#define ND_SIZE_TUNED_PROPOSAL_H

#include "size/modules.h"
#include "size/size.h"
#include "te/tune/problem.h"

typedef struct {
    const nd_network *given;
    nd_tune_options limits;
    nd_size_problem terms;
    nd_catalogue *catalogues; /* by link that has modules */
    int *halves;              /* by link */
    double *capacities_bps;   /* by link: the proposal */
    double usual_fill;        /* of a link without a target for utilization */
    nd_network view;
    nd_tune_problem problem; /* as last posed */
    nd_pool pool;
} nd_proposal;

/* Free it even after a failure. */
nd_status nd_proposal_create(nd_proposal *proposal, const nd_network *given,
                             const nd_size_options *options, const nd_tune_options *limits,
                             nd_error *error);
void nd_proposal_free(nd_proposal *proposal);

/* Whether its size is for the plan to choose. */
bool nd_proposal_may_size(const nd_proposal *proposal, int link);

/* The capacities of a plan; or with NULL, ample ones. */
void nd_propose_plan(nd_proposal *proposal, const nd_network *plan);

/* What comes free, on the links that have any. The others stay as they are. */
void nd_propose_installed(nd_proposal *proposal);

/* One step cheaper on a link and its other half. False if there is none. */
bool nd_propose_less(nd_proposal *proposal, int link);

/* One step more where the bound's prices say that it helps most for its cost. False if none can. */
bool nd_propose_more(nd_proposal *proposal);

/* A little more on every link but this one and its other half, where that costs under `saving`.
 * False if it does nowhere. */
bool nd_propose_more_elsewhere(nd_proposal *proposal, int spared, double saving);

/* Makes `problem`, with the metrics of `weighted`. */
nd_status nd_proposal_pose(nd_proposal *proposal, const nd_network *weighted, nd_error *error);

#endif
