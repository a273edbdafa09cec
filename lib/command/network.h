/* What the commands that take a network share: their options, and the network that these give. */
#ifndef ND_COMMAND_NETWORK_H
#define ND_COMMAND_NETWORK_H

#include "command/network_save.h"
#include "eval/report/eval.h"
#include "io/sndlib/sndlib_model.h"
#include "model/adjust.h"

extern const cli_option CLI_NETWORK; /* the operand */
extern const cli_option CLI_THREADS, CLI_ROUTING, CLI_GROWTH, CLI_YEARS;
extern const cli_group CLI_NETWORK_OPTIONS, CLI_TARGET_OPTIONS, CLI_PATH_OPTIONS;

/* Reads the network and applies the options to it. Leaves NULL if it fails. */
nd_status cli_read_network(const cli_arguments *arguments, nd_network **network, nd_error *error);

/* The same under an SNDlib model, which may be NULL. */
nd_status cli_read_modelled_network(const cli_arguments *arguments, const nd_sndlib_model *model,
                                    nd_network **network, nd_error *error);

/* For a command that takes --scale as a list: its factors, in `pool`, or a count of 0 if it is no
 * list; and the network without it. */
nd_status cli_scale_list(const cli_arguments *arguments, nd_pool *pool, const double **scales,
                         int *count, nd_error *error);
nd_status cli_read_unscaled_network(const cli_arguments *arguments, nd_network **network,
                                    nd_error *error);

nd_status cli_eval_options(const cli_arguments *arguments, nd_eval_options *options,
                           nd_error *error);

/* Whether --routing is optimal. */
bool cli_chooses_routes(const cli_arguments *arguments);

/* Both are 0 without --growth and --years. */
nd_status cli_read_growth(const cli_arguments *arguments, double *growth, int *years,
                          nd_error *error);

/* Whether --weight is given, and its rule. */
bool cli_weighting(const cli_arguments *arguments, nd_weighting *weighting);

#endif
