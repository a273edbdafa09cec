/* `netdim size`: the cheapest trunks and capacities that meet the targets. */
#ifndef ND_SIZE_SIZE_H
#define ND_SIZE_SIZE_H

#include "base/system/watch.h"
#include "eval/report/eval.h"

/* Zeroed: from scratch, on the given routes. */
typedef struct {
    nd_watch watch;
    nd_eval_options report;
    bool keeps_installed;       /* sizes only grow, and only what is added costs */
    bool is_one_module;         /* a link takes at most one module */
    bool chooses_routes;        /* and lists them in the network */
    bool is_single_path;        /* it splits no flow */
    bool keeps_to_listed_paths; /* a flow that lists paths takes only those */
    bool is_one_year; /* of orders by year, which need the additions, and give the warnings */
    const char *export_path; /* where to write the program for another solver, or NULL */
} nd_size_options;

typedef struct {
    nd_result *result; /* NULL after a failure */
    bool has_plan;     /* only then has the network changed */
} nd_size_answer;

/* nd_size, with options. */
nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_size_answer *answer,
                       nd_error *error);

#endif
