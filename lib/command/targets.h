/* The options that give a network, or one of its classes, its targets. */
#ifndef ND_COMMAND_TARGETS_H
#define ND_COMMAND_TARGETS_H

#include "command/options/option.h"
#include "model/network.h"

extern const nd_option_group ND_TARGET_OPTIONS;

/* Targets that are not given stay as the network has them. */
nd_status nd_set_given_targets(const nd_arguments *arguments, nd_network *network, nd_error *error);

#endif
