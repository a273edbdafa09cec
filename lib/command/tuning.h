/* The limits on a search over metrics, for tune and size. */
#ifndef ND_COMMAND_TUNING_H
#define ND_COMMAND_TUNING_H

#include "command/options/option.h"
#include "te/tune/problem.h"

extern const nd_option_spec ND_MAX_CHANGES_OPTION, ND_SYMMETRIC_OPTION, ND_MAX_WEIGHT_OPTION,
    ND_FREEZE_OPTION, ND_SEARCH_SEED_OPTION;

/* Sets those, and the threads. The list of what is frozen lives in `pool`. */
nd_status nd_given_tuning_limits(const nd_arguments *arguments, nd_pool *pool,
                                 nd_tune_options *options, nd_error *error);

#endif
