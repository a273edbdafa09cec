/* Balancing all flows at once, for a network in which so many queues are full that relieving one
 * only strains the next.
 *
 * Queues get prices by the method of multipliers. One table of the cost of every leg then gives
 * each flow its cheapest waypoints, which it takes if that lowers the true cost. */
#ifndef ND_TE_WAYPOINTS_BALANCE_H
#define ND_TE_WAYPOINTS_BALANCE_H

#include "te/waypoints/walker.h"

/* Whether the table is small enough to be worth making often. */
bool nd_can_balance(const nd_views *views);

/* Starts from the network as given, and keeps what beats the walker's best. Prices that are more
 * `supple`, about 1, spread over more queues. Leaves the walker at its best. */
void nd_balance(nd_walker *walker, double supple, const nd_errand *errand);

#endif
