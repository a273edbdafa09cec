/* The targets while something has failed, and the failures through which a plan must meet them. */
#ifndef ND_MODEL_TARGETS_H
#define ND_MODEL_TARGETS_H

#include "base/pool.h"
#include "model/network.h"

bool nd_has_failure_targets(const nd_targets *targets);

/* The usual targets, with those for failures in their place where there are any. */
nd_targets nd_targets_in_failure(const nd_targets *targets);

/* A shallow copy with those targets. A link or flow with a target of its own keeps it. */
nd_network nd_network_in_failure(const nd_network *network);

/* Whether a plan is to meet the targets through any failure. */
bool nd_has_failures_to_survive(const nd_network *network);

/* `text` is checked only when the failure is made, since it may name what is read later. */
nd_status nd_network_name_failure(nd_network *network, const char *text, nd_error *error);

/* The options that ask for those failures, such as "--survive link --fail AB+CD --depth 2", where
 * `each` is the one for kinds. NULL if memory runs out. */
const char *nd_failure_options(const nd_network *network, const char *each, nd_pool *pool);

#endif
