/* A local search for a setting under a given peak, with at most so many changes.
 *
 * Each step takes a queue that is over its limit and moves the best of a few flows that cross it.
 * If that makes one change too many, the one that earns least is undone. A queue that stays over
 * gains weight, until it is worth straining others to relieve it. */
#ifndef ND_TE_WAYPOINTS_WALKER_H
#define ND_TE_WAYPOINTS_WALKER_H

#include "te/waypoints/detours.h"

/* A setting, with its peak in the views. */
typedef struct {
    nd_steerings changes;
    double peak; /* INFINITY if it is over a ceiling */
} nd_record;

typedef struct {
    double enough; /* peaks up to this are equally good, and fewer changes are then better */
    double reach;  /* above that, the share of the way there that the walker tries at once */
    int64_t work;  /* for one walk */
    const nd_watch *watch;
} nd_errand;

typedef struct {
    nd_layout layout;
    nd_detours detours;
    nd_random random;
    nd_record best;
    int *strained;
    int strained_count;
    int64_t step;
    int64_t *free_at; /* by policy: the step from which it may move again */
} nd_walker;

/* It must stay where it is. Free it even if the layout's pool has failed. */
void nd_walker_create(nd_walker *walker, const nd_views *views, uint64_t seed);
void nd_walker_free(nd_walker *walker);

/* Goes to a setting, which becomes its best. */
void nd_walker_start(nd_walker *walker, const nd_steerings *changes);

/* Finds what is strained, and makes the setting its best if it is better. Tells whether it was. */
bool nd_walker_look(nd_walker *walker, double enough);

void nd_walk(nd_walker *walker, const nd_errand *errand);

/* Takes out of its best each waypoint, and each change, that a peak of `enough` does not need. */
void nd_walker_tidy(nd_walker *walker, double enough, const nd_watch *watch);

bool nd_record_is_better(double peak, int count, const nd_record *than, double enough);

/* False if memory runs out. */
bool nd_record_set(nd_record *record, const nd_steerings *changes, double peak);

#endif
