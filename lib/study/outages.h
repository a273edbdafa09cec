/* The states of independent risks, the likeliest first.
 *
 * In the likeliest state each risk does what it mostly does. Any other is a set of exceptions to
 * that, whose odds multiply. With the risks sorted by those odds, a set has two successors: its
 * last exception moves on by one, or the next joins it. That reaches every set once, and never from
 * a less likely one, so a heap gives them in order. */
#ifndef ND_STUDY_OUTAGES_H
#define ND_STUDY_OUTAGES_H

#include "numeric/heap.h"
#include "route/risks.h"

typedef struct {
    int risk;
    double availability; /* above 0 and below 1 */
    double rarity;       /* -log of the odds of its exception */
    double later_odds;   /* summed over all sets of this and later exceptions, but the empty one */
} nd_hazard;

/* A set of exceptions. The empty one is number 0. */
typedef struct {
    double rarity; /* the sum of theirs */
    int rest;      /* the set without its last */
    int last;      /* a hazard */
} nd_outage;

typedef struct {
    nd_risks risks;
    ND_ARRAY(nd_hazard) hazards;
    int mostly_down_count;
    int unrated_link_count; /* circuits in service that have no availability */
    double likeliest;       /* the probability of set 0 */
    ND_ARRAY(nd_outage) sets;
    ND_ARRAY(nd_heap_entry) waiting; /* a heap of sets */
} nd_outages;

/* Over the links, nodes and groups in service that have an availability. A circuit has the lowest
 * of its links'. Free it even after a failure. */
nd_status nd_outages_create(nd_outages *outages, const nd_network *network, nd_error *error);
void nd_outages_free(nd_outages *outages);

bool nd_has_availabilities(const nd_network *network);

/* Takes the next set, while any are waiting. ND_NONE if memory runs out. O(log sets). */
int nd_outages_next(nd_outages *outages);

static inline double nd_outage_probability(const nd_outages *outages, int set) {
    return outages->likeliest * exp(-outages->sets.items[set].rarity);
}

/* The probability of all that are not yet taken: a sum, so it keeps its digits. O(sets). */
double nd_outages_left(const nd_outages *outages);

/* Writes the risks that are down, the likeliest first, and returns how many. `risks` needs room for
 * every hazard. */
int nd_outage_risks(const nd_outages *outages, int set, int *risks);

/* Such as "link AB + node X", or "nothing failed". NULL if memory runs out. */
const char *nd_outage_name(const nd_outages *outages, int set, nd_pool *pool);

#endif
