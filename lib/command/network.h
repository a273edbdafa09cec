/* What the commands that take a network share: their options, and the network that these give. */
#ifndef ND_COMMAND_NETWORK_H
#define ND_COMMAND_NETWORK_H

#include "command/network_save.h"
#include "command/targets.h"
#include "eval/report/eval.h"
#include "io/read.h"
#include "io/sndlib/sndlib_model.h"
#include "model/edits/adjust.h"

extern const nd_option_spec ND_NETWORK_OPERAND; /* the operand */
extern const nd_option_spec ND_THREADS_OPTION, ND_ROUTING_OPTION, ND_GROWTH_OPTION, ND_YEARS_OPTION;
extern const nd_option_group ND_NETWORK_OPTIONS, ND_PATH_OPTIONS;

/* Reads the network and applies the options to it. Leaves NULL if it fails. */
nd_status nd_given_network(const nd_arguments *arguments, nd_network **network, nd_error *error);

/* The same under an SNDlib model, which may be NULL. */
nd_status nd_given_modelled_network(const nd_arguments *arguments, const nd_sndlib_model *model,
                                    nd_network **network, nd_error *error);

/* For a command that takes --scale as a list: its factors, in `pool`, or a count of 0 if it is no
 * list; and the network without it. */
nd_status nd_given_scales(const nd_arguments *arguments, nd_pool *pool, const double **scales,
                          int *count, nd_error *error);
nd_status nd_given_unscaled_network(const nd_arguments *arguments, nd_network **network,
                                    nd_error *error);

/* For a command that reads further tables. */
nd_read_options nd_given_read_options(const nd_arguments *arguments);

nd_status nd_given_eval_options(const nd_arguments *arguments, nd_eval_options *options,
                                nd_error *error);

/* Whether --routing is optimal. */
bool nd_chooses_routes(const nd_arguments *arguments);

/* Both are 0 without --growth and --years. */
nd_status nd_given_growth(const nd_arguments *arguments, double *growth, int *years,
                          nd_error *error);

/* Refuses --years if nothing would grow in them. */
nd_status nd_check_years(const nd_arguments *arguments, bool has_own_growth, nd_error *error);

/* Whether --weight is given, and its rule. */
bool nd_given_weighting(const nd_arguments *arguments, nd_weighting *weighting);

#endif
