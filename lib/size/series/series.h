/* Questions that take a series of sizings: the best plan for a budget, cost against target, and
 * orders by year. Like nd_size_with, each changes `network` only if it finds a plan, and the
 * time limit in `options` is for the whole series. */
#ifndef ND_SIZE_SERIES_SERIES_H
#define ND_SIZE_SERIES_SERIES_H

#include "size/size.h"

/* The target that a series varies. */
typedef enum { ND_AIM_MEAN_DELAY, ND_AIM_DELAY, ND_AIM_BLOCKING, ND_AIM_UTILIZATION } nd_aim;

/* As their options are named; ends with NULL. */
extern const char *const ND_AIM_NAMES[];

nd_quantity nd_aim_quantity(nd_aim aim);

/* The plan of at most that cost with the least value of `aim`, and every other target met. */
nd_status nd_size_for_budget(nd_network *network, const nd_size_options *options, nd_aim aim,
                             double budget, nd_size_answer *answer, nd_error *error);

/* The cost at each of the targets; or, with a count of 0, at some around the network's own. The
 * plan is for the network's own target, else for the first. */
nd_status nd_size_tradeoff(nd_network *network, const nd_size_options *options, nd_aim aim,
                           const double *targets, int count, nd_size_answer *answer,
                           nd_error *error);

/* What to add in each year from 0 to `years`, as flows grow by their own share or by `growth`.
 * Leaves the sizes and demands of the last year in `network`. */
nd_status nd_size_by_year(nd_network *network, const nd_size_options *options, double growth,
                          int years, nd_size_answer *answer, nd_error *error);

#endif
