/* One group of trunks or agents: of its load, its servers and its targets, any two give the third.
 *
 * A model is a function from a group to its figures. Solving and judging are the same for all. */
#ifndef ND_QUEUE_GROUP_H
#define ND_QUEUE_GROUP_H

#include <stdbool.h>

typedef enum {
    ND_GROUP_BLOCKING,
    ND_GROUP_CARRIED_ERLANGS,
    ND_GROUP_WAIT_PROBABILITY,
    ND_GROUP_MEAN_WAIT_S,
    ND_GROUP_SERVICE_LEVEL,
    ND_GROUP_OCCUPANCY,
    ND_GROUP_FIGURE_COUNT
} nd_group_figure;

/* NAN stands for what is not given. */
typedef struct {
    double load_erlangs;
    double servers;
    double step;     /* servers that are sought come in multiples of this */
    double hold_s;   /* mean holding time */
    double within_s; /* the wait that the service level allows */
    /* Ceilings, but for the service level's, which is a floor. A figure with a target must not get
     * worse with more servers, nor better with more load. */
    double targets[ND_GROUP_FIGURE_COUNT];
} nd_group;

typedef struct {
    bool unstable;                       /* the queue grows without end */
    double value[ND_GROUP_FIGURE_COUNT]; /* NAN where the model or the group does not tell */
} nd_group_figures;

/* With no load nothing is lost and nobody waits, even with no servers. */
typedef nd_group_figures nd_group_model(const nd_group *group);

nd_group_model nd_group_erlang_b;
nd_group_model nd_group_erlang_c;

/* Nothing given, and a step of 1. */
nd_group nd_group_blank(void);

/* Fills in whichever is NAN: the fewest servers, or the most load, that is stable and meets every
 * target. Returns the figures of the group as it then is. */
nd_group_figures nd_group_solve(nd_group_model *model, nd_group *group);

/* Whether a figure is on the wrong side of its target, beyond ND_TOLERANCE. */
bool nd_group_misses(const nd_group *group, const nd_group_figures *figures,
                     nd_group_figure figure);

#endif
