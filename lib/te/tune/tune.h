/* `netdim tune`: the bound, a search, and the check and report of what it found. */
#ifndef ND_TE_TUNE_TUNE_H
#define ND_TE_TUNE_TUNE_H

#include "eval/report/eval.h"
#include "te/tune/problem.h"

/* Leaves the network tuned. */
nd_status nd_tune(nd_network *network, const nd_tune_options *options,
                  const nd_eval_options *report, nd_result **result, nd_error *error);

/* For what follows a search: a moment longer than `watch`, even if that has ended. */
nd_watch nd_tune_closing_watch(const nd_watch *watch);

#endif
