/* Saving a network in the native format, at no cost to the user's other files. */
#ifndef ND_COMMAND_NETWORK_SAVE_H
#define ND_COMMAND_NETWORK_SAVE_H

#include "command/options/option.h"

extern const cli_option CLI_SAVE;

/* Refuses to have `writer` replace a file of the run, unless that is its own native network. */
nd_status cli_check_native_spares(const cli_arguments *arguments, const cli_option *writer,
                                  nd_error *error);

/* Does nothing without --save. */
nd_status cli_save_network(const cli_arguments *arguments, const nd_network *network,
                           nd_error *error);

#endif
