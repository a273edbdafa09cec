/* Every case in which a plan must hold: the scenarios of each matrix, intact and through each
 * failure, with what is waived in them. */
#ifndef ND_SIZE_CASES_H
#define ND_SIZE_CASES_H

#include "eval/evaluation.h"
#include "scenario/scenarios.h"
#include "size/layer.h"

/* What is given up in a failure that no plan can ride out. */
typedef struct {
    const nd_matrix
        *eased;         /* the matrix without the delay targets that are out of reach; or NULL */
    bool is_dropped[2]; /* by nd_traffic: not sized for at all */
    const char *reason; /* NULL if nothing is given up */
} nd_waiver;

typedef struct {
    const nd_network *network;
    nd_scenarios scenarios;
    int count;
    int threads;
    int *halves;        /* by link: the other direction of its circuit, or ND_NONE */
    nd_waiver *waivers; /* by case */
    nd_pool pool;
} nd_cases;

/* For the failures that the network is to survive. Free them even after a failure. */
nd_status nd_cases_create(nd_cases *cases, const nd_network *network, int threads, nd_error *error);
void nd_cases_free(nd_cases *cases);

/* Finds the single failures afresh, for the bundles that `view` has: the network, or a copy of it
 * with other members. A failure keeps its waivers. */
nd_status nd_cases_take_bundles(nd_cases *cases, const nd_network *view, nd_error *error);

/* The number of what has failed in it, a risk or several at once; ND_NONE for the intact network.
 */
int nd_case_failure(const nd_cases *cases, int number);

/* The case as a sizer takes it: eased if it has been. It lives in `pool`, whose `failed` tells of a
 * failure. */
nd_state nd_case_state(const nd_cases *cases, int number, nd_pool *pool);

/* Is given the evaluation of a case, even one that ended in `status`. Calls come from several
 * threads at once. */
typedef nd_status nd_case_reader(void *context, int number, nd_evaluation *evaluation,
                                 nd_status status, nd_error *error);

/* Evaluates those cases on all cores, with the sizes of `sized`. */
nd_status nd_cases_evaluate(const nd_cases *cases, const nd_ints *numbers, const nd_network *sized,
                            nd_case_reader *read, void *context, nd_error *error);

/* Waives the delay targets of the flows that miss them in `ample`, an evaluation of the case with
 * all the capacity there can be. The pool of the cases tells of a failure. */
void nd_case_ease(nd_cases *cases, int number, const nd_evaluation *ample);

/* Whether one kind of traffic meets its targets. Flows with no path are not a sizer's doing. */
bool nd_layer_holds(const nd_evaluation *evaluation, nd_traffic traffic);

/* Sizes one layer for all the cases, with the sizer that suits its models. `terms` is a problem
 * without cases. Sets the waivers. */
nd_status nd_size_for_cases(nd_cases *cases, const nd_size_problem *terms, nd_traffic traffic,
                            nd_layer_plan *plan, nd_error *error);

#endif
