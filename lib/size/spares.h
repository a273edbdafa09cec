/* Plans in members: what each link must keep when it loses one, and the bundles that a plan makes.
 *
 * Losing a member leaves the routes as they are, so it asks only that what is left of one link be
 * enough. Each link's own need goes to the sizer, which buys no mix that falls short of it. */
#ifndef ND_SIZE_SPARES_H
#define ND_SIZE_SPARES_H

#include "size/cases.h"

/* Refuses what a plan through the loss of a member cannot be combined with. */
nd_status nd_check_member_survival(const nd_cases *cases, const bool is_sized[2], nd_error *error);

/* Fills `needs`, those of the terms, with what no plan can go under. Where no plan can meet them,
 * says why in `plan` and marks it so. */
nd_status nd_find_member_needs(const nd_cases *cases, const nd_size_problem *terms,
                               nd_member_need *needs, nd_layer_plan *plan, nd_error *error);

/* The capacity at which a link that is priced by the Mb/s has so much left; 0 if it has that now.
 */
double nd_floor_for_spare(const nd_size_problem *terms, int index, double left_bps);

/* Makes `link` what the plan makes of `installed`: its capacity, and its members. */
nd_status nd_install_capacity(nd_network *network, const nd_link *installed, int link,
                              bool keeps_installed, const nd_layer_plan *plan, nd_error *error);

/* spare_repair.c: as nd_size_for_cases, for packets, through the loss of each member too. `network`
 * is that of the cases and the terms. A plan is left installed in it, and the cases then have its
 * bundles. */
nd_status nd_size_with_spares(nd_network *network, nd_cases *cases, const nd_size_problem *terms,
                              nd_layer_plan *plan, nd_error *error);

#endif
