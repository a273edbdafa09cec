/* Calls that are burstier than random ones, on one group of trunks: Wilkinson's equivalent random
 * method (1956). They are taken as the overflow of the one group that gives their mean and their
 * peakedness, which is found exactly. So the loss is exact if that is where they come from. */
#ifndef ND_QUEUE_GROUPS_PEAKED_H
#define ND_QUEUE_GROUPS_PEAKED_H

#include "queue/groups/erlang.h"

/* Beyond these, rounding hides the equivalent group. */
#define ND_MOST_PEAKED_ERLANGS 1e8
#define ND_MOST_PEAKEDNESS 1e3

/* `peakedness` is 1 or more: the variance over the mean of the trunks that the calls would hold in
 * an unlimited group. */
nd_loss nd_peaked_loss(double load_erlangs, double peakedness, double servers);

/* The offered load of a carried one: INFINITY if the servers cannot carry so much. */
double nd_peaked_offered(double carried_erlangs, double peakedness, double servers);

#endif
