/* A routing that is changed a few demands at a time: they are lifted off their paths and laid again
 * on the cheapest, and the change is then kept or taken back.
 *
 * Costs rise in steps, which gives a search nothing to follow. So it works on a smoothed cost, in
 * which a link may carry a little more than it has at a steep price, and in which every unit pays
 * something on every link, to leave room for others. The true cost is kept beside it. */
#ifndef ND_SIZE_DESIGN_STATE_H
#define ND_SIZE_DESIGN_STATE_H

#include "base/random.h"
#include "numeric/heap.h"
#include "size/design/cost_curves.h"

typedef struct {
    /* The price of a unit too many, in the link's own unit prices: on the links that are
     * `in_focus` (by link), and on the others. */
    double ramp, other_ramp;
    const bool *in_focus;
    double linear_price; /* and of each unit carried */
} nd_smoothing;

typedef struct {
    double loads[2];               /* by direction; a shared link has all in the first */
    double free_load;              /* up to which the smoothed cost does not rise */
    double smooth_cost, true_cost; /* without linear prices and routing costs */
    double excess;                 /* what nothing that can be bought would carry */
    int breakpoint;
} nd_link_state;

typedef struct {
    double ramp, linear_price; /* the linear price includes the routing cost */
    double overload_price;
    double stress;  /* steepens the ramp: it builds up while the link is over a breakpoint */
    double cap;     /* during a change: more load than this is as good as forbidden */
    double prepaid; /* and up to this, free */
    int side_mask;  /* of an arc, to index `loads` */
    bool is_journaled;
} nd_link_terms;

/* The paths of a demand, end to end: for each its amount, its hop count and its arcs. */
typedef struct {
    ND_ARRAY(double) amounts;
    nd_ints hops;
    int version; /* rises with each change */
} nd_demand_paths;

typedef struct {
    int demand, version;
} nd_link_user;

typedef struct {
    ND_ARRAY(nd_link_user) entries; /* some are out of date */
    int limit;                      /* at which those are cleared out */
} nd_link_users;

typedef struct {
    int link;
    nd_link_state before;
} nd_journal_entry;

typedef struct {
    const nd_design_costs *costs;
    const nd_design *design;
    nd_link_state *links;
    nd_link_terms *terms;
    nd_link_users *users;
    nd_demand_paths *paths;
    double true_cost;
    int overloaded_count;
    /* The change at hand. */
    nd_ints lifted;
    bool *is_lifted; /* by demand */
    nd_routing laid; /* its cost is not used */
    nd_journal_entry *journal;
    int journal_count;
    /* For the search of a path. */
    double *distances;
    int *last_arcs, *path;
    nd_heap_entry *heap_entries;
    double estimate_scale;
    double work; /* arcs looked at so far */
    nd_random random;
    bool failed; /* memory ran out; sticks */
    nd_pool pool;
} nd_design_state;

/* With nothing routed. False if memory runs out; free it either way. */
bool nd_design_state_create(nd_design_state *state, const nd_design_costs *costs, uint64_t seed);
void nd_design_state_free(nd_design_state *state);

/* Between changes. Each call also adds to the stress of the links that are stretched, and eases the
 * others. O(links). */
void nd_design_smooth(nd_design_state *state, nd_smoothing smoothing);

/* The smoothed cost of a link at a load, without linear prices. */
static inline double nd_smooth_cost(const nd_cost_curve *curve, const nd_link_terms *terms,
                                    int breakpoint, double load) {
    if (breakpoint == 0) {
        return 0;
    }
    const nd_breakpoint below = curve->breakpoints[breakpoint - 1];
    if (breakpoint == curve->breakpoint_count) {
        return below.cost + terms->overload_price * (load - below.load);
    }
    const double stretched = below.cost + terms->ramp * (load - below.load);
    return stretched < curve->breakpoints[breakpoint].cost ? stretched
                                                           : curve->breakpoints[breakpoint].cost;
}

static inline double nd_link_load(const nd_link_state *link) {
    return link->loads[0] > link->loads[1] ? link->loads[0] : link->loads[1];
}

/* Whether it is cheaper to stretch the breakpoint below than to buy the one that the load needs. */
static inline bool nd_link_is_stretched(const nd_link_state *link) {
    return link->smooth_cost < link->true_cost;
}

/* Takes a demand off its paths, unless it is off already. */
void nd_design_lift(nd_design_state *state, int demand);

/* A random demand on the link that is not lifted, or ND_NONE if none is soon found. */
int nd_design_pick_user(nd_design_state *state, int link);

/* Puts part of a lifted demand on a path. Its parts must come one after another. */
void nd_design_lay(nd_design_state *state, int demand, double amount, const int *arcs,
                   int hop_count);

/* Lays all of a lifted demand on the cheapest paths. False if it has none. (paths.c) */
bool nd_design_route(nd_design_state *state, int demand);

/* What the change so far adds to the smoothed cost. */
double nd_design_rise(const nd_design_state *state);

/* One of these ends a change. */
void nd_design_keep(nd_design_state *state);
void nd_design_undo(nd_design_state *state);

/* Between changes: replaces `routing` by the state's; and the other way round. */
void nd_design_save(nd_design_state *state, nd_routing *routing);
void nd_design_load(nd_design_state *state, const nd_routing *routing);

#endif
