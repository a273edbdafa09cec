/* One group of trunks or agents: of its load, its servers and its targets, any two give the third.
 *
 * A model is a function from a group to its figures. Solving and judging are the same for all. */
#ifndef ND_QUEUE_GROUPS_GROUP_H
#define ND_QUEUE_GROUPS_GROUP_H

#include <stdbool.h>

typedef enum {
    ND_GROUP_OFFERED_ERLANGS,
    ND_GROUP_ROSTERED, /* the staff who keep the servers at work, after shrinkage */
    ND_GROUP_BLOCKING,
    ND_GROUP_TIME_CONGESTION,
    ND_GROUP_IDLE_LOAD_ERLANGS,
    ND_GROUP_ATTEMPTED_ERLANGS, /* offered, with the retries */
    ND_GROUP_CARRIED_ERLANGS,
    ND_GROUP_WAIT_PROBABILITY,
    ND_GROUP_MEAN_WAIT_S,
    ND_GROUP_SERVICE_LEVEL,
    ND_GROUP_ABANDONMENT,
    ND_GROUP_OCCUPANCY,
    ND_GROUP_BANDWIDTH_BPS,
    ND_GROUP_LINES,
    ND_GROUP_FIGURE_COUNT
} nd_group_figure;

typedef enum {
    ND_LOAD_OFFERED,
    ND_LOAD_CARRIED,         /* for Erlang B */
    ND_LOAD_PER_IDLE_SOURCE, /* for Engset */
} nd_load_basis;

/* The work grows with the lines. */
#define ND_MOST_LINES 1e7

/* NAN stands for what is not given. */
typedef struct {
    double load_erlangs;
    nd_load_basis basis; /* of that load */
    double servers;
    double step;       /* servers that are sought come in multiples of this */
    double hold_s;     /* mean holding time */
    double retry;      /* Erlang B: the share of blocked attempts that are made again */
    double peakedness; /* Erlang B, without retries: variance over mean, 1 or more */
    double call_bps;   /* Erlang B */
    double sources;    /* Engset */
    double within_s;   /* Erlang C: the wait that the service level allows */
    double patience_s; /* Erlang C: the mean wait after which a caller hangs up */
    double lines;      /* Erlang C: the most calls present; servers beyond them are of no use */
    double shrinkage;  /* Erlang C: the share of paid time that is not spent on calls */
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
nd_group_model nd_group_engset;

/* Nothing given, a step of 1, random calls and no retries. */
nd_group nd_group_blank(void);

int nd_group_target_count(const nd_group *group);

/* For Erlang C: whether it has a target of blocking and no lines. Its figures are then those of the
 * fewest lines that meet that, as more make every other figure worse; if none do, it is unstable.
 */
bool nd_group_seeks_lines(const nd_group *group);

/* Fills in whichever is NAN: the fewest servers, or the most load, that is stable and meets every
 * target. Returns the figures of the group as it then is. The servers are INFINITY if none
 * are enough, and the load if none is too much. */
nd_group_figures nd_group_solve(nd_group_model *model, nd_group *group);

/* Whether a figure is on the wrong side of its target, beyond ND_TOLERANCE. */
bool nd_group_misses(const nd_group *group, const nd_group_figures *figures,
                     nd_group_figure figure);

#endif
