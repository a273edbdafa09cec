/* Choosing routes and sizes together, for one kind of traffic: the problem, stripped to demands and
 * to what it costs to carry a load on each link. */
#ifndef ND_SIZE_DESIGN_DESIGN_H
#define ND_SIZE_DESIGN_DESIGN_H

#include "base/system/watch.h"
#include "route/paths/graph.h"
#include "te/path_flows.h"

/* So much load can be carried for so much. */
typedef struct {
    double load, cost;
} nd_breakpoint;

/* A link's load is that of its fuller direction, or of both if it is shared. */
typedef struct {
    bool is_shared;
    double free_load;    /* what is installed carries */
    double setup_cost;   /* if it carries anything */
    double routing_cost; /* for each unit carried, in either direction */
    /* More load than `free_load` is bought by the unit, or else as modules; with neither it cannot
     * be. A price that is absent is NAN. */
    double unit_cost;
    const nd_breakpoint *modules;
    int module_count;
    double propagation_s;
} nd_design_link;

typedef struct {
    double amount; /* above 0 */
    int source, destination;
    double max_hops, max_propagation_s; /* of each of its paths; INFINITY for no limit */
    nd_span choices;                    /* in design->choices: the only paths that it may take */
} nd_demand;

typedef struct {
    nd_graph graph; /* every arc that may be built; its weights are not used */
    int link_count, demand_count;
    nd_design_link *links;
    nd_demand *demands;
    const nd_path *choices; /* their arcs are in `choice_arcs` */
    const int *choice_arcs;
    bool is_one_module;  /* a link takes at most one */
    bool is_single_path; /* no demand is split */
    nd_pool pool;
} nd_design;

double nd_design_total(const nd_design *design); /* of the demands */
double nd_design_propagation_s(const nd_design *design, const int *arcs, int hop_count);

/* program.c: the mixed-integer program. */

typedef struct {
    double lower_bound; /* proven; INFINITY if no routing fits */
    nd_routing routing; /* one that is cheaper than `upper_bound`, or empty */
} nd_design_proof;

/* Bounds the cost, and on a small network may find the optimum. `upper_bound` is the cost of a
 * known routing, or INFINITY. It stops by itself, the same way every time, unless time runs out
 * first; it always gives some bound. Free proof->routing even after a failure. */
nd_status nd_design_prove(const nd_design *design, double upper_bound, const nd_watch *watch,
                          nd_design_proof *proof, nd_error *error);

/* flows.c: writes the program for another solver, in CPLEX LP format. */
nd_status nd_design_export(const nd_design *design, const char *path, nd_error *error);

#endif
