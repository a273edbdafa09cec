/* `netdim size --routing weights`: metrics and capacities together.
 *
 * Capacities are proposed, metrics are tuned to fit them, and the sizer prices the routes that
 * result. The cheapest plan wins, and the first is that of buying alone. */
#ifndef ND_SIZE_TUNED_TUNED_H
#define ND_SIZE_TUNED_TUNED_H

#include "size/size.h"
#include "te/tune/problem.h"

/* The watch and threads are those of `options`. */
nd_status nd_size_and_tune(nd_network *network, const nd_size_options *options,
                           const nd_tune_options *limits, nd_size_answer *answer, nd_error *error);

#endif
