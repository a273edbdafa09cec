/* `netdim size`: the cheapest trunks and capacities that meet the targets. */
#ifndef ND_SIZE_SIZE_H
#define ND_SIZE_SIZE_H

#include "base/watch.h"
#include "eval/eval.h"

typedef struct {
    nd_watch watch;
    nd_eval_options report;
} nd_size_options;

/* nd_size, with options. `network` changes only if a plan is found. */
nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_result **result,
                       nd_error *error);

#endif
