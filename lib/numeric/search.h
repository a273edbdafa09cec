/* Inverting a formula: where a condition that changes only once, along [0, infinity), changes. */
#ifndef ND_NUMERIC_SEARCH_H
#define ND_NUMERIC_SEARCH_H

#include <stdbool.h>

typedef bool nd_condition(double value, const void *context);

/* The least whole number that meets a condition which all greater ones meet too; INFINITY if none
 * does. Takes about 2 log2 |answer - guess| tries. */
double nd_least_whole(nd_condition *meets, const void *context, double guess);

/* The same, above one whole number that fails and up to one that meets it. Neither is tried. */
double nd_bisect_whole(nd_condition *meets, const void *context, double failing, double meeting);

/* The least double from `low` up that meets such a condition, to the last digit. It is looked for
 * in steps that start at `step` and grow. From `ample` on, the condition is taken to be met. */
double nd_least_real(nd_condition *meets, const void *context, double low, double step,
                     double ample);

/* The greatest double that meets a condition which all smaller positive ones meet too: 0 if none
 * does, INFINITY if all do. Takes 64 tries. */
double nd_greatest_real(nd_condition *meets, const void *context);

#endif
