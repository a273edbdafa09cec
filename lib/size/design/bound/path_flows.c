/* From a whole solution of the program to paths, which are then checked without the solver. */
#include <math.h>
#include <string.h>

#include "base/text/number.h"
#include "size/design/bound/program.h"

/* Shares of a demand: a flow that is the solver's noise, and what may go missing as such. */
#define NOISE 1e-9
#define MOST_MISSING 1e-6

typedef struct {
    nd_program *program;
    const double *values;
    nd_routing *routing;
    double *flows; /* by arc: what is left of the commodity's, in the design's unit */
    double *loads; /* by arc */
    int *entries;  /* by node: the arc by which the search came */
    int *queue, *path;
} tracer;

/* The path of fewest hops over arcs that have flow left. Returns its length, or ND_NONE. */
static int find_path(const tracer *trace, const nd_demand *demand) {
    const nd_graph *graph = &trace->program->design->graph;
    nd_fewest_hops_tree(graph, &graph->in, demand->destination, trace->flows,
                        NOISE * demand->amount, trace->entries, trace->queue);
    int length = 0;
    int node = demand->source;
    for (; trace->entries[node] != ND_NONE; node = nd_graph_head(graph, trace->entries[node])) {
        trace->path[length++] = trace->entries[node];
    }
    return node == demand->destination ? length : ND_NONE;
}

static void trace_flows(const tracer *trace, int index) {
    const nd_demand *demand = &trace->program->design->demands[index];
    for (double left = demand->amount; left > NOISE * demand->amount;) {
        const int length = find_path(trace, demand);
        if (length == ND_NONE) {
            return;
        }
        double amount = left;
        for (int at = 0; at < length; at++) {
            amount = fmin(amount, trace->flows[trace->path[at]]);
        }
        for (int at = 0; at < length; at++) {
            trace->flows[trace->path[at]] -= amount;
        }
        trace->program->pool.failed |=
            !nd_routing_add(trace->routing, index, amount, trace->path, length);
        left -= amount;
    }
}

static void take_paths(const tracer *trace, const nd_commodity *commodity, int index) {
    const nd_program *program = trace->program;
    for (int at = 0; at < commodity->paths.count; at++) {
        const nd_span arcs = program->paths.items[commodity->paths.first + at];
        const double share = trace->values[commodity->first_column + at];
        if (share > NOISE) {
            trace->program->pool.failed |= !nd_routing_add(
                trace->routing, index, share * program->design->demands[index].amount,
                program->path_arcs.items + arcs.first, arcs.count);
        }
    }
}

/* Makes the path flows from `first` on add up to their demand, and loads them. False if they break
 * a limit. */
static bool settle_demand(const tracer *trace, const nd_demand *demand, int first) {
    const nd_design *design = trace->program->design;
    const nd_routing *routing = trace->routing;
    double sum = 0;
    for (int at = first; at < routing->path_flows.count; at++) {
        sum += routing->path_flows.items[at].amount;
    }
    bool is_sound = sum >= demand->amount * (1 - MOST_MISSING) &&
                    (!design->is_single_path || routing->path_flows.count == first + 1);
    for (int at = first; is_sound && at < routing->path_flows.count; at++) {
        nd_path_flow *path_flow = &routing->path_flows.items[at];
        const int *arcs = routing->arcs.items + path_flow->arcs.first;
        path_flow->amount = demand->amount * (path_flow->amount / sum);
        is_sound = nd_demand_allows(design, demand, arcs, path_flow->arcs.count);
        for (int hop = 0; hop < path_flow->arcs.count; hop++) {
            trace->loads[arcs[hop]] += path_flow->amount;
        }
    }
    return is_sound;
}

static bool trace_commodity(const tracer *trace, const nd_commodity *commodity) {
    const nd_program *program = trace->program;
    for (int arc = 0; !commodity->has_paths && arc < 2 * program->design->link_count; arc++) {
        trace->flows[arc] =
            trace->values[commodity->first_column + arc] * commodity->amount * program->unit;
    }
    for (int at = 0; at < commodity->demands.count; at++) {
        const int index = program->members[commodity->demands.first + at];
        const nd_demand *demand = &program->design->demands[index];
        const int first = trace->routing->path_flows.count;
        if (commodity->has_paths) {
            take_paths(trace, commodity, index);
        } else if (demand->choices.count == 0) {
            trace_flows(trace, index);
        }
        if (!settle_demand(trace, demand, first)) {
            return false;
        }
    }
    return true;
}

/* With the solution's modules. INFINITY if they do not carry the load. */
static double link_cost(const tracer *trace, int index) {
    const nd_program *program = trace->program;
    const nd_design_link *link = &program->design->links[index];
    const double *loads = trace->loads + 2L * index;
    const double load = link->is_shared ? loads[0] + loads[1] : fmax(loads[0], loads[1]);
    if (load == 0) {
        return 0;
    }
    double cost = link->setup_cost + link->routing_cost * (loads[0] + loads[1]);
    double capacity = link->free_load;
    for (int type = 0; type < link->module_count; type++) {
        const nd_supply supply =
            program->supplies.items[program->links[index].supplies.first + type];
        cost += trace->values[supply.column] * link->modules[type].cost;
        capacity += trace->values[supply.column] * link->modules[type].load;
    }
    if (!isnan(link->unit_cost)) {
        return cost + link->unit_cost * fmax(load - capacity, 0);
    }
    return nd_exceeds(load, capacity) ? INFINITY : cost;
}

nd_status nd_program_routing(nd_program *program, nd_routing *routing, nd_error *error) {
    const nd_design *design = program->design;
    nd_pool *pool = &program->pool;
    const tracer trace = {
        .program = program,
        .values = nd_lp_values(program->lp),
        .routing = routing,
        .flows = ND_NEW(pool, double, 2 * design->link_count),
        .loads = ND_NEW(pool, double, 2 * design->link_count),
        .entries = ND_NEW(pool, int, design->graph.node_count),
        .queue = ND_NEW(pool, int, design->graph.node_count),
        .path = ND_NEW(pool, int, design->graph.node_count),
    };
    bool is_sound = !pool->failed;
    for (int at = 0; is_sound && at < program->commodities.count; at++) {
        is_sound = trace_commodity(&trace, &program->commodities.items[at]);
    }
    for (int link = 0; is_sound && link < design->link_count; link++) {
        routing->cost += link_cost(&trace, link);
    }
    if (!is_sound || isinf(routing->cost)) {
        nd_routing_free(routing);
    }
    return pool->failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}
