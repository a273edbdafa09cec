/* Engset's loss formula: trunks shared by so few sources that each call in progress makes the next
 * less likely. For whole counts, any holding times and any load; the cost grows as the square root
 * of the servers. */
#ifndef ND_QUEUE_GROUPS_ENGSET_H
#define ND_QUEUE_GROUPS_ENGSET_H

#include "queue/groups/erlang.h"

/* The share of time that every server is busy. `idle_load` is what one idle source offers. */
nd_loss nd_engset_time_loss(double idle_load, double sources, double servers);

/* The share of calls that are lost: a caller sees the group as the other sources load it. */
nd_loss nd_engset_call_loss(double idle_load, double sources, double servers);

/* All sources' load A, from idle load = A / (S - A (1 - B)), and back, for A < S. */
double nd_engset_load(double idle_load, double sources, double servers);
double nd_engset_idle_load(double load_erlangs, double sources, double servers);

#endif
