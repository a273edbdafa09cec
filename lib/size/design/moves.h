/* The changes that the search tries. Each lifts some demands and lays them again. Some aim at a
 * link's size: they hold it a breakpoint lower, or shut it, and may treat a breakpoint nearby as
 * paid for. */
#ifndef ND_SIZE_DESIGN_MOVES_H
#define ND_SIZE_DESIGN_MOVES_H

#include "size/design/state.h"

typedef struct {
    nd_design_state state;
    /* The links at which changes start. */
    int *focus;
    int focus_count;
    bool *in_focus;
    double resize_share; /* of the changes */
    double shut_share;   /* of those */
    int marked[3];       /* the links with a cap or a prepaid breakpoint */
    int marked_count;
} nd_mover;

/* False if memory runs out; free its state either way. */
bool nd_mover_create(nd_mover *mover, const nd_design_costs *costs, uint64_t seed);

/* A patch of about so many links, grown at random from one; or every link. */
void nd_mover_focus(nd_mover *mover, int wanted);

/* Lays every demand of an empty state. False if one has no path, or time runs out. */
bool nd_mover_start(nd_mover *mover, const nd_watch *watch);

/* Tries one change, and keeps it by Metropolis's rule. */
bool nd_mover_try(nd_mover *mover, double temperature);

#endif
