/* The failures through which a plan or a tuning must hold. */
#ifndef ND_COMMAND_SURVIVAL_H
#define ND_COMMAND_SURVIVAL_H

#include "command/options/option.h"

extern const nd_option_spec ND_SURVIVE_OPTION, ND_ALSO_FAIL_OPTION, ND_SURVIVE_DEPTH_OPTION;

/* Puts those options among the network's targets. */
nd_status nd_given_survival(const nd_arguments *arguments, nd_network *network, nd_error *error);

#endif
