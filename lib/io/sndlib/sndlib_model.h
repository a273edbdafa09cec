/* SNDlib's model files, XML or text: the rules under which one of its networks is designed. */
#ifndef ND_IO_SNDLIB_SNDLIB_MODEL_H
#define ND_IO_SNDLIB_SNDLIB_MODEL_H

#include "model/network.h"

typedef enum {
    ND_ANY_MODULES,
    ND_ONE_MODULE,
    ND_SMALLEST_MODULE, /* any number of it */
    ND_LINEAR_CAPACITY
} nd_sndlib_capacities;

typedef struct {
    nd_link_mode link_mode;
    nd_sndlib_capacities capacities;
    bool has_setup_costs;
    bool is_single_path;
    bool has_admissible_paths;
    bool has_hop_limits;
} nd_sndlib_model;

/* Refuses by name a rule that netdim cannot keep. */
nd_status nd_sndlib_model_read(const char *path, double limit_factor, nd_sndlib_model *model,
                               nd_error *error);

/* Sets the links' modes and prices, drops hop limits that the model ignores, and without a target
 * lets links fill. The rules on modules and paths are left to the optimizer's options. */
nd_status nd_sndlib_model_apply(const nd_sndlib_model *model, nd_network *network, nd_error *error);

#endif
