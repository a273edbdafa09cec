/* Saving a network in the native format, at no cost to the user's other files. */
#ifndef ND_COMMAND_NETWORK_SAVE_H
#define ND_COMMAND_NETWORK_SAVE_H

#include "command/options/option.h"

extern const nd_option_spec ND_SAVE_OPTION;

/* Refuses to have `writer` replace a file of the run, unless that is its own native network. */
nd_status nd_check_native_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                                 nd_error *error);

/* Ends a command as nd_result_finish does. The result takes the network over, and --save writes it.
 */
nd_status nd_keep_network(const nd_arguments *arguments, nd_network *network, nd_result *built,
                          nd_status status, nd_result **result, nd_error *error);

#endif
