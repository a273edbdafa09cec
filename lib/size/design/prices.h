/* Prohibitive prices, which would hide the others from the search and from the solver.
 *
 * They are lowered to a cap that is still far over any plan that does without them. A lower price
 * keeps a bound true, and a plan that pays none of them costs what it did. */
#ifndef ND_SIZE_DESIGN_PRICES_H
#define ND_SIZE_DESIGN_PRICES_H

#include "size/design/design.h"

/* The least sum over `above` that pays for all the capacity there is use for, but for items that
 * each cost far more than that sum. INFINITY if there is none, or `pool` fails. */
double nd_design_ordinary_spend(const nd_design *design, double above, nd_pool *pool);

/* A view of the design with the prices capped that dwarf that sum. NULL if `pool` fails. */
const nd_design *nd_design_capped(const nd_design *design, double ordinary_spend, nd_pool *pool);

#endif
