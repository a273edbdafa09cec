/* The targets while something has failed, and the failures through which a plan must meet them. */
#ifndef ND_MODEL_TARGETS_H
#define ND_MODEL_TARGETS_H

#include "model/network.h"

bool nd_has_failure_targets(const nd_targets *targets);

/* The usual targets, with those for failures in their place where there are any. */
nd_targets nd_targets_in_failure(const nd_targets *targets);

/* A shallow copy with those targets. A link or flow with a target of its own keeps it. */
nd_network nd_network_in_failure(const nd_network *network);

#endif
