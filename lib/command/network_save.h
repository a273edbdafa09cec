/* Saving a network in the native format, at no cost to the user's other files. */
#ifndef ND_COMMAND_NETWORK_SAVE_H
#define ND_COMMAND_NETWORK_SAVE_H

#include "command/options/option.h"

extern const nd_option_spec ND_SAVE_OPTION;

/* Refuses to have `writer` replace a file of the run, unless that is its own native network. */
nd_status nd_check_native_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                                 nd_error *error);

/* Does nothing without --save. */
nd_status nd_keep_network(const nd_arguments *arguments, const nd_network *network,
                          nd_error *error);

#endif
