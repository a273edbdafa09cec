#include "command/tuning.h"

#include <limits.h>

#include "command/network.h"

enum { WIDEST_METRIC = 16777215 }; /* of IS-IS */

const nd_option_spec ND_MAX_CHANGES_OPTION = {
    "max-changes", "N", "change no more metrics, each of one direction, or flows", ND_QUANTITY,
    .quantity = ND_COUNT};
const nd_option_spec ND_SYMMETRIC_OPTION = {
    "symmetric", NULL, "a changed link gets one metric for both directions", .kind = ND_FLAG};
const nd_option_spec ND_MAX_WEIGHT_OPTION = {
    "max-weight", "N",      "the highest metric to set (default: 65535)",
    ND_QUANTITY,  ND_COUNT, .positive = true};
const nd_option_spec ND_FREEZE_OPTION = {
    "freeze", "ID", "leave this link, node, flow or class alone", ND_TEXT, .repeatable = true};
const nd_option_spec ND_SEARCH_SEED_OPTION = {
    "seed", "N", "of the search's random choices (default: 1)", ND_QUANTITY, .quantity = ND_COUNT};

nd_status nd_given_tuning_limits(const nd_arguments *arguments, nd_pool *pool,
                                 nd_tune_options *options, nd_error *error) {
    if (nd_given_number(arguments, &ND_MAX_WEIGHT_OPTION, 0) > WIDEST_METRIC) {
        return ND_FAIL(error, "--max-weight: no IGP takes a metric above %d", WIDEST_METRIC);
    }
    options->max_changes =
        (int)fmin(nd_given_number(arguments, &ND_MAX_CHANGES_OPTION, INT_MAX), INT_MAX);
    options->max_weight =
        (int)nd_given_number(arguments, &ND_MAX_WEIGHT_OPTION, ND_USUAL_MAX_WEIGHT);
    options->is_symmetric = nd_given(arguments, &ND_SYMMETRIC_OPTION);
    options->seed = (uint64_t)nd_given_number(arguments, &ND_SEARCH_SEED_OPTION, 1);
    options->threads = (int)nd_given_number(arguments, &ND_THREADS_OPTION, 0);
    const char **frozen = ND_NEW(pool, const char *, arguments->count);
    ND_TRY_MEMORY(!pool->failed, error);
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &ND_FREEZE_OPTION, value)) != NULL;) {
        frozen[options->frozen_count++] = value->text;
    }
    options->frozen = frozen;
    return ND_OK;
}
