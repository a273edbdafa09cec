/* Every case in which a plan must hold: each matrix on the intact network, and then through each
 * failure. A case is only a number until it is needed. */
#ifndef ND_SIZE_CASES_H
#define ND_SIZE_CASES_H

#include "eval/evaluation.h"
#include "route/risks.h"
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
    nd_risks risks;
    int count;
    int *halves;                   /* by link: the other direction of its circuit, or ND_NONE */
    nd_waiver *waivers;            /* by case */
    bool *down_links, *down_nodes; /* of the case last struck */
    nd_pool pool;
} nd_cases;

/* Free them even after a failure. */
nd_status nd_cases_create(nd_cases *cases, const nd_network *network,
                          const bool survives[ND_RISK_KINDS], nd_error *error);
void nd_cases_free(nd_cases *cases);

/* ND_NONE for the intact network. */
static inline int nd_case_risk(const nd_cases *cases, int number) {
    return number % (cases->risks.list.count + 1) - 1;
}

static inline const nd_matrix *nd_case_matrix(const nd_cases *cases, int number) {
    return &cases->network->matrices.items[number / (cases->risks.list.count + 1)];
}

/* "base", "link AB", or with several matrices "noon, link AB". NULL if memory runs out. */
const char *nd_case_name(nd_cases *cases, int number);

/* The case as a sizer takes it, eased if it has been. Valid until the next call. */
nd_state nd_case_strike(nd_cases *cases, int number);

/* Waives the delay targets of the flows that miss them in `ample`, an evaluation of the case with
 * all the capacity there can be. False if there are none, or memory ran out. */
bool nd_case_ease(nd_cases *cases, int number, const nd_evaluation *ample);

/* Whether one kind of traffic meets its targets. Flows with no path are not a sizer's doing. */
bool nd_layer_holds(const nd_evaluation *evaluation, nd_traffic traffic);

/* Sizes one layer for all the cases, with the sizer that suits its models. `terms` is a problem
 * without cases. Sets the waivers. */
nd_status nd_size_for_cases(nd_cases *cases, const nd_size_problem *terms, nd_traffic traffic,
                            nd_layer_plan *plan, nd_error *error);

#endif
