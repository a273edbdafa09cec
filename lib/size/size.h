/* `netdim size`: the cheapest trunks and capacities that meet the targets. */
#ifndef ND_SIZE_SIZE_H
#define ND_SIZE_SIZE_H

#include "base/system/watch.h"
#include "eval/report/eval.h"
#include "route/risks.h"

/* What is known of plans on any routes, to be reported in place of that for the given ones. */
typedef struct {
    double lower_bound, baseline_cost; /* NAN for none */
    const nd_link *given_links; /* as they were before the unbuilt ones were opened to routes */
} nd_size_proof;

/* Zeroed: from scratch, on the given routes. */
typedef struct {
    nd_watch watch;
    nd_eval_options report;
    bool keeps_installed;       /* sizes only grow, and only what is added costs */
    bool is_one_module;         /* a link takes at most one module */
    bool chooses_routes;        /* for nd_size_and_route */
    bool is_single_path;        /* it splits no flow */
    bool keeps_to_listed_paths; /* a flow that lists paths takes only those */
    bool is_one_year; /* of orders by year, which need the additions, and give the warnings */
    const char *export_path;    /* where to write the program for another solver, or NULL */
    const nd_size_proof *proof; /* or NULL */
} nd_size_options;

/* nd_size, with options, on the given routes. `network` changes only if a plan is found. */
nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_result **result,
                       nd_error *error);

/* The same; but with `chooses_routes` it finds routes too, and lists them in the network. */
nd_status nd_size_and_route(nd_network *network, const nd_size_options *options, nd_result **result,
                            nd_error *error);

/* Warns of links that the given routes leave unbuilt. */
void nd_warn_of_unbuilt_links(const nd_network *network, nd_notes *warnings);

#endif
