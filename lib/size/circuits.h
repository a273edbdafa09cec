/* Sizing the two halves of a circuit alike.
 *
 * Where their terms allow, a circuit is folded: its first half gets the prices of both, and the
 * second follows it for nothing. That is exact. Other halves are sized apart, which gives a bound,
 * and the smaller is then raised. */
#ifndef ND_SIZE_CIRCUITS_H
#define ND_SIZE_CIRCUITS_H

#include "size/layer.h"

typedef struct {
    nd_network network; /* with links and modules of its own */
    int *halves;        /* by link: the other half of a folded circuit, or ND_NONE */
} nd_folded;

/* Folds in `pool` what it can of the circuits in `halves`. */
nd_status nd_fold_circuits(nd_folded *folded, const nd_network *network, const int *halves,
                           nd_traffic traffic, bool keeps_installed, nd_pool *pool,
                           nd_error *error);

/* Runs the sizer that suits the models: the one by trial unless they are plain. `halves` is as
 * nd_find_halves gives it. */
nd_status nd_size_circuits(const nd_size_problem *problem, const int *halves, nd_traffic traffic,
                           bool is_plain, nd_layer_plan *plan, nd_error *error);

void nd_warn_of_unlike_halves(const nd_network *network, const int *halves,
                              const nd_layer_plan *plan);

#endif
