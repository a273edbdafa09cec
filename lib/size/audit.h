/* The evaluator's last word on a plan as it is saved, in every case. */
#ifndef ND_SIZE_AUDIT_H
#define ND_SIZE_AUDIT_H

#include "size/cases.h"

/* What no plan can mend: a matrix whose flows lack paths, or a failure that is not ridden out. */
typedef struct {
    const nd_matrix *matrix;
    int failure;        /* ND_NONE with nothing down */
    const char *reason; /* why a target is out of reach; NULL if flows are cut off instead */
    int cut_off_count, cut_off_flow; /* how many, and the first */
} nd_shortfall;

typedef struct {
    nd_evaluation first; /* the first matrix with nothing down */
    int case_count, failure_count;
    nd_totals worst;        /* over the cases; its maxima alone are set */
    nd_totals worst_intact; /* the same, over those in which nothing has failed */
    const char *worst_case;
    ND_ARRAY(nd_shortfall) shortfalls; /* in the order of the cases; one at most for a failure */
    const char **unprotected;          /* by failure: its name if it has a shortfall, else NULL */
    int unprotected_count;
    bool has_unrouted_matrix; /* other than the first */
    double *routing_costs;    /* by link */
    bool *is_used;            /* by link: it, or the other half of its circuit */
    nd_pool pool;
} nd_audit;

/* For the network of the cases, with the plan installed. Fails if a layer that `is_sized` (by
 * nd_traffic) does not hold. The audit outlives the cases; free it even after a failure. */
nd_status nd_audit_plan(const nd_cases *cases, const bool is_sized[2], nd_audit *audit,
                        nd_error *error);

void nd_audit_free(nd_audit *audit);

/* Whether every flow is served and every target met, in every case. */
static inline bool nd_audit_is_clean(const nd_audit *audit) {
    return audit->first.totals.ok && audit->shortfalls.count == 0;
}

#endif
