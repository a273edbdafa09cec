/* One sizing of a network, and its outcome. Reports are made from these, and only at the end. */
#ifndef ND_SIZE_SIZING_H
#define ND_SIZE_SIZING_H

#include "size/audit.h"
#include "size/size.h"

/* A whole plan, of trunks and capacities. */
typedef struct {
    nd_link *installed; /* the links as they were */
    bool keeps_installed;
    bool is_sized[2]; /* by nd_traffic: whether a target asked for that layer */
    nd_layer_plan layers[2];
    double *use_costs;  /* by link: set-up and routing */
    double *call_costs; /* by link: of the calls that it carries */
} nd_plan;

/* The trunks or b/s that a link pays for; NAN in a layer that is not sized. */
double nd_plan_bought(const nd_plan *plan, int link, nd_traffic traffic);

double nd_plan_link_cost(const nd_plan *plan, int link);

typedef enum { ND_PLAN_INFEASIBLE, ND_PLAN_FEASIBLE, ND_PLAN_OPTIMAL } nd_plan_status;

typedef enum {
    ND_ROUTES_GIVEN, /* no others were looked for */
    ND_ROUTES_KEPT,  /* no cheaper ones were found */
    ND_ROUTES_CHOSEN,
    ND_ROUTES_TUNED /* by new metrics */
} nd_plan_routes;

typedef struct {
    nd_network *network; /* its own copy; a plan is installed in it */
    nd_plan_status status;
    nd_stop stop;
    double cost;          /* INFINITY if there is no plan */
    double lower_bound;   /* at most the cost; NAN if there is no proof */
    double baseline_cost; /* link by link, or on the given routes if others were tried; or NAN */
    nd_plan_routes routes;
    bool no_routing_fits; /* proven */
    nd_plan plan;
    nd_audit audit; /* zeroed if there is no plan */
    nd_notes warnings;
    int first_reason; /* the first warning that a sizer gave: why there is no plan */
    nd_pool pool;
} nd_sizing;

/* With a copy of the network, which the caller may change before the run. In it, links that are
 * down or unlimited are fixed, until nd_sizing_finish. NULL if memory runs out.
 */
nd_sizing *nd_sizing_new(const nd_network *network);
void nd_sizing_free(nd_sizing *sizing);

/* Sizes on the given routes, whatever the options say of them. */
nd_status nd_sizing_on_given_routes(nd_sizing *sizing, const nd_size_options *options,
                                    nd_error *error);

/* design/routing.c: the same; but with `chooses_routes` it finds routes too, and puts in `*sizing`
 * one whose network lists them. */
nd_status nd_sizing_run(nd_sizing **sizing, const nd_size_options *options, nd_error *error);

/* Sets the figures of a sizing that has a plan, and the status that follows from them. */
void nd_sizing_set_costs(nd_sizing *sizing, double cost, double lower_bound, double baseline_cost);

/* Whether it has a plan that serves every flow, in every case. */
static inline bool nd_sizing_serves_all(const nd_sizing *sizing) {
    return sizing->status != ND_PLAN_INFEASIBLE && nd_audit_is_clean(&sizing->audit);
}

/* Ends a question with the sizing that answers it and the result `built`, and frees the sizing,
 * which may be NULL after a failure. If it has a plan, its network replaces `network`. */
nd_status nd_sizing_finish(nd_sizing *sizing, nd_result *built, nd_status status,
                           nd_network *network, nd_size_answer *answer, nd_error *error);

/* Warns of links that the given routes leave unbuilt. */
void nd_warn_of_unbuilt_links(const nd_network *network, nd_notes *warnings);

#endif
