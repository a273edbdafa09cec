/* The mixed-integer program of a design, as the files behind nd_design_prove share it.
 *
 * It is built in two steps. Capacities and loads come first, and with cuts already give a bound.
 * Flows then tie the loads to the demands. */
#ifndef ND_SIZE_DESIGN_BOUND_PROGRAM_H
#define ND_SIZE_DESIGN_BOUND_PROGRAM_H

#include "lp/lp.h"
#include "size/design/design.h"

/* A column that buys capacity. */
typedef struct {
    int column;
    double load; /* that each of its units carries, in the program's unit */
    bool is_whole;
} nd_supply;

typedef struct {
    nd_span supplies;  /* its modules come first, in order */
    double given_load; /* carried with no column at all, in the program's unit */
    int setup;         /* a column, or ND_NONE */
} nd_program_link;

/* Demands of one source that flow together. Its columns are shares of its amount. */
typedef struct {
    nd_span demands; /* in program->members */
    int source;
    double amount;    /* in the program's unit */
    int first_column; /* of one for each arc, or for each of its paths */
    bool has_paths;   /* then it is one demand */
    nd_span paths;    /* in program->paths */
} nd_commodity;

typedef struct {
    const nd_design *design;
    nd_lp *lp;
    double unit;            /* of load, a power of two */
    double total;           /* of all demands, in that unit */
    nd_program_link *links; /* the load of arc a is column a */
    ND_ARRAY(nd_supply) supplies;
    ND_ARRAY(nd_commodity) commodities;
    int *members;            /* demands, by commodity */
    ND_ARRAY(nd_span) paths; /* in path_arcs */
    nd_ints path_arcs;
    int loose_count; /* demands whose limits on paths the program does not hold */
    bool has_flows;
    nd_pool pool; /* its `failed` stands for the arrays too */
} nd_program;

/* capacities.c. Free the program even after a failure. */
nd_status nd_program_create(nd_program *program, const nd_design *design, nd_error *error);
void nd_program_free(nd_program *program);

/* Whether an arc can carry anything, at some price. */
bool nd_design_can_use(const nd_design *design, int arc);

/* flows.c */

/* Forms the commodities anew, and returns how many columns their flows would take. Demands stand
 * alone if `is_apart`, or if their paths are few enough to list: at most `most_paths`. Else they
 * join by source, and may be split. With a `most_paths` of 0, choices are ignored too. */
double nd_program_group(nd_program *program, bool is_apart, int most_paths);
void nd_program_add_flows(nd_program *program);
bool nd_demand_allows(const nd_design *design, const nd_demand *demand, const int *arcs, int count);

/* Breadth first from `root`, over the arcs whose `room` is above `least`. Sets `entries`, by node,
 * to the arc by which it is reached, or ND_NONE. `queue` is scratch by node. */
void nd_fewest_hops_tree(const nd_graph *graph, const nd_adjacency *edges, int root,
                         const double *room, double least, int *entries, int *queue);

/* cuts.c */

typedef struct nd_cutter nd_cutter;

/* In the program's pool. NULL if memory runs out. */
nd_cutter *nd_cutter_new(nd_program *program);

/* Adds rows that the last relaxation violates, but no whole solution. Returns how many. */
int nd_cutter_run(nd_cutter *cutter, const nd_watch *watch);

/* path_flows.c: the routing of the last whole solution, checked and priced without the solver.
 * It stays empty unless it fits and keeps every limit. */
nd_status nd_program_routing(nd_program *program, nd_routing *routing, nd_error *error);

#endif
