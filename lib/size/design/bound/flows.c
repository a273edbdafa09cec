/* The part of a design's program that carries the demands: over any arcs, or on listed paths. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/number.h"
#include "size/design/bound/program.h"

enum { STEPS_PER_PATH = 200, NAME_SIZE = 16 };
enum { MOST_EXPORTED_PATHS = 1000, MOST_EXPORTED_COLUMNS = 3000000 };

bool nd_demand_allows(const nd_design *design, const nd_demand *demand, const int *arcs,
                      int count) {
    for (int at = 0; at < count; at++) {
        if (!nd_design_can_use(design, arcs[at])) {
            return false;
        }
    }
    return count <= demand->max_hops && nd_graph_lets_through(&design->graph, arcs, count) &&
           !nd_exceeds(nd_design_propagation_s(design, arcs, count), demand->max_propagation_s);
}

static bool is_limited(const nd_design *design, const nd_demand *demand) {
    return demand->max_hops < design->graph.node_count - 1 || isfinite(demand->max_propagation_s);
}

static void keep_path(nd_program *program, const int *arcs, int count) {
    const nd_span path = {program->path_arcs.count, count};
    program->pool.failed |=
        !ND_APPEND(&program->path_arcs, arcs, count) || !ND_PUSH(&program->paths, path);
}

typedef struct {
    int *arcs, *next_edges; /* by depth */
    bool *is_visited;       /* by node */
    int most_paths;
} path_walk;

/* Depth first, every path without a loop that keeps the limits. False if there are too many. */
static bool list_paths(nd_program *program, const nd_demand *demand, const path_walk *walk) {
    const nd_graph *graph = &program->design->graph;
    const int end = program->paths.count + walk->most_paths;
    memset(walk->is_visited, 0, (size_t)graph->node_count * sizeof *walk->is_visited);
    walk->is_visited[demand->source] = true;
    walk->next_edges[0] = graph->out.starts[demand->source];
    int depth = 0;
    for (int step = 0; depth >= 0 && step < STEPS_PER_PATH * walk->most_paths; step++) {
        const int node = depth == 0 ? demand->source : nd_graph_head(graph, walk->arcs[depth - 1]);
        if (node == demand->destination) {
            keep_path(program, walk->arcs, depth);
        }
        if (program->paths.count > end) {
            return false;
        }
        if (node == demand->destination || walk->next_edges[depth] == graph->out.starts[node + 1]) {
            walk->is_visited[node] = false;
            depth--;
            continue;
        }
        const nd_edge edge = graph->out.edges[walk->next_edges[depth]++];
        walk->arcs[depth] = edge.arc;
        if (!walk->is_visited[edge.node] &&
            nd_demand_allows(program->design, demand, walk->arcs, depth + 1)) {
            walk->is_visited[edge.node] = true;
            walk->next_edges[++depth] = graph->out.starts[edge.node];
        }
    }
    return depth < 0;
}

/* Whether all of the demand's paths could be listed. */
static bool find_paths(nd_program *program, const nd_demand *demand, const path_walk *walk) {
    const nd_design *design = program->design;
    const int paths_before = program->paths.count;
    const int arcs_before = program->path_arcs.count;
    if (walk->most_paths > 0 && demand->choices.count > 0) {
        for (int at = 0; at < demand->choices.count; at++) {
            const nd_span arcs = design->choices[demand->choices.first + at].arcs;
            if (nd_demand_allows(design, demand, design->choice_arcs + arcs.first, arcs.count)) {
                keep_path(program, design->choice_arcs + arcs.first, arcs.count);
            }
        }
        return true;
    }
    if (walk->most_paths > 0 && is_limited(design, demand) && list_paths(program, demand, walk)) {
        return true;
    }
    program->paths.count = paths_before;
    program->path_arcs.count = arcs_before;
    return false;
}

/* The demand's commodity. `joint` holds, by source, one more than that of demands that flow
 * together. */
static int commodity_for(nd_program *program, int index, bool is_apart, const path_walk *walk,
                         int *joint) {
    const nd_design *design = program->design;
    const nd_demand *demand = &design->demands[index];
    nd_commodity own = {.source = demand->source, .paths.first = program->paths.count};
    own.has_paths = find_paths(program, demand, walk);
    own.paths.count = program->paths.count - own.paths.first;
    program->loose_count +=
        !own.has_paths && is_limited(design, demand) && !(is_apart && design->is_single_path);
    if (!own.has_paths && !is_apart) {
        if (joint[demand->source] > 0) {
            return joint[demand->source] - 1;
        }
        joint[demand->source] = program->commodities.count + 1;
    }
    program->pool.failed |= !ND_PUSH(&program->commodities, own);
    return program->commodities.count - 1;
}

static void list_members(nd_program *program, const int *owners) {
    int first = 0;
    for (int at = 0; at < program->commodities.count; at++) {
        nd_span *members = &program->commodities.items[at].demands;
        const int count = members->count;
        *members = (nd_span){first, 0};
        first += count;
    }
    for (int demand = 0; demand < program->design->demand_count; demand++) {
        nd_commodity *owner = &program->commodities.items[owners[demand]];
        program->members[owner->demands.first + owner->demands.count++] = demand;
        owner->amount += program->design->demands[demand].amount / program->unit;
    }
}

double nd_program_group(nd_program *program, bool is_apart, int most_paths) {
    const nd_design *design = program->design;
    const int nodes = design->graph.node_count;
    nd_pool *pool = &program->pool;
    const path_walk walk = {ND_NEW(pool, int, nodes + 1), ND_NEW(pool, int, nodes + 1),
                            ND_NEW(pool, bool, nodes), most_paths};
    int *joint = ND_NEW(pool, int, nodes);
    int *owners = ND_NEW(pool, int, design->demand_count);
    program->commodities.count = program->paths.count = program->path_arcs.count = 0;
    program->loose_count = 0;
    for (int demand = 0; !pool->failed && demand < design->demand_count; demand++) {
        owners[demand] = commodity_for(program, demand, is_apart, &walk, joint);
        if (program->paths.count > MOST_EXPORTED_COLUMNS) {
            return INFINITY;
        }
        if (!pool->failed) {
            program->commodities.items[owners[demand]].demands.count++;
        }
    }
    if (pool->failed) {
        return INFINITY;
    }
    list_members(program, owners);
    double columns = program->paths.count;
    for (int at = 0; at < program->commodities.count; at++) {
        columns += program->commodities.items[at].has_paths ? 0 : 2 * design->link_count;
    }
    return columns;
}

static const nd_demand *member(const nd_program *program, const nd_commodity *commodity, int at) {
    return &program->design->demands[program->members[commodity->demands.first + at]];
}

static void add_paths(nd_program *program, const nd_commodity *commodity, const char *name) {
    for (int at = 0; at < commodity->paths.count; at++) {
        nd_lp_add_term(program->lp,
                       nd_lp_add_column(program->lp, 0, 0, 1, program->design->is_single_path), 1);
        nd_lp_name(program->lp, "path_%s_p%d", name, at + 1);
    }
    nd_lp_end_row(program->lp, 1, 1);
    nd_lp_name(program->lp, "carry_%s", name);
}

/* Exact for a single path; for a demand that is split, they hold for the mean of its paths. */
static void add_limits(nd_program *program, const nd_commodity *commodity, const char *name) {
    const nd_design *design = program->design;
    const nd_demand *demand = member(program, commodity, 0);
    if (demand->max_hops < design->graph.node_count - 1) {
        for (int arc = 0; arc < 2 * design->link_count; arc++) {
            nd_lp_add_term(program->lp, commodity->first_column + arc, 1);
        }
        nd_lp_end_row(program->lp, -INFINITY, demand->max_hops);
        nd_lp_name(program->lp, "hops_%s", name);
    }
    if (isfinite(demand->max_propagation_s)) {
        for (int arc = 0; arc < 2 * design->link_count; arc++) {
            nd_lp_add_term(program->lp, commodity->first_column + arc,
                           1e3 * design->links[nd_arc_link(arc)].propagation_s);
        }
        nd_lp_end_row(program->lp, -INFINITY, 1e3 * demand->max_propagation_s);
        nd_lp_name(program->lp, "propagation_ms_%s", name);
    }
}

typedef struct {
    double *shares;       /* by node: zero between commodities */
    int *entries, *queue; /* by node */
    double *room;         /* by arc: 1 if the commodity may use it */
} flow_scratch;

void nd_fewest_hops_tree(const nd_graph *graph, const nd_adjacency *edges, int root,
                         const double *room, double least, int *entries, int *queue) {
    for (int node = 0; node < graph->node_count; node++) {
        entries[node] = ND_NONE;
    }
    queue[0] = root;
    for (int next = 0, count = 1; next < count; next++) {
        for (int at = edges->starts[queue[next]]; at < edges->starts[queue[next] + 1]; at++) {
            const nd_edge edge = edges->edges[at];
            if (edge.node != root && entries[edge.node] == ND_NONE && room[edge.arc] > least) {
                entries[edge.node] = edge.arc;
                queue[count++] = edge.node;
            }
        }
    }
}

static void settle_last_row(const nd_program *program, int column) {
    nd_lp_pivot(program->lp, column, nd_lp_row_count(program->lp) - 1);
}

/* The source's row would follow from the rest. */
static void add_arc_flows(nd_program *program, const nd_commodity *commodity, const char *name,
                          const flow_scratch *scratch) {
    double *shares = scratch->shares;
    const nd_design *design = program->design;
    const nd_graph *graph = &design->graph;
    const bool is_alone = commodity->demands.count == 1;
    for (int arc = 0; arc < 2 * design->link_count; arc++) {
        const int tail = graph->tails[arc];
        scratch->room[arc] = nd_design_can_use(design, arc) &&
                             (tail == commodity->source || nd_graph_has_transit(graph, tail)) &&
                             nd_graph_head(graph, arc) != commodity->source;
        nd_lp_add_column(program->lp, 0, 0, scratch->room[arc], is_alone && design->is_single_path);
        nd_lp_name(program->lp, "flow_%s_l%d%s", name, nd_arc_link(arc) + 1, arc % 2 ? "r" : "");
    }
    for (int at = 0; at < commodity->demands.count; at++) {
        const nd_demand *demand = member(program, commodity, at);
        shares[demand->destination] += demand->amount / program->unit / commodity->amount;
    }
    /* The solver starts from flows along this tree. */
    nd_fewest_hops_tree(graph, &graph->out, commodity->source, scratch->room, 0, scratch->entries,
                        scratch->queue);
    for (int node = 0; node < graph->node_count; node++) {
        if (node != commodity->source) {
            for (int at = graph->in.starts[node]; at < graph->in.starts[node + 1]; at++) {
                nd_lp_add_term(program->lp, commodity->first_column + graph->in.edges[at].arc, 1);
            }
            for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
                nd_lp_add_term(program->lp, commodity->first_column + graph->out.edges[at].arc, -1);
            }
            nd_lp_end_row(program->lp, shares[node], shares[node]);
            nd_lp_name(program->lp, "balance_%s_n%d", name, node + 1);
        }
        if (scratch->entries[node] != ND_NONE) {
            settle_last_row(program, commodity->first_column + scratch->entries[node]);
        }
        shares[node] = 0;
    }
    if (is_alone) {
        add_limits(program, commodity, name);
    }
}

static void add_load_row(nd_program *program, int arc) {
    nd_lp_add_term(program->lp, arc, -1);
    for (int index = 0; index < program->commodities.count; index++) {
        const nd_commodity *commodity = &program->commodities.items[index];
        if (!commodity->has_paths) {
            nd_lp_add_term(program->lp, commodity->first_column + arc, commodity->amount);
        }
        for (int path = 0; path < commodity->paths.count; path++) {
            const nd_span arcs = program->paths.items[commodity->paths.first + path];
            for (int at = 0; at < arcs.count; at++) {
                if (program->path_arcs.items[arcs.first + at] == arc) {
                    nd_lp_add_term(program->lp, commodity->first_column + path, commodity->amount);
                }
            }
        }
    }
    nd_lp_end_row(program->lp, 0, 0);
    settle_last_row(program, arc);
    nd_lp_name(program->lp, "sum_l%d%s", nd_arc_link(arc) + 1, arc % 2 ? "r" : "");
}

void nd_program_add_flows(nd_program *program) {
    const int count = program->design->graph.node_count;
    const flow_scratch scratch = {ND_NEW(&program->pool, double, count),
                                  ND_NEW(&program->pool, int, count),
                                  ND_NEW(&program->pool, int, count),
                                  ND_NEW(&program->pool, double, 2 * program->design->link_count)};
    nd_lp_reset_basis(program->lp);
    if (program->pool.failed) {
        return;
    }
    for (int index = 0; index < program->commodities.count; index++) {
        nd_commodity *commodity = &program->commodities.items[index];
        const bool is_alone = commodity->demands.count == 1;
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "%c%d", is_alone ? 'd' : 's',
                 1 + (is_alone ? program->members[commodity->demands.first] : commodity->source));
        commodity->first_column = nd_lp_column_count(program->lp);
        if (commodity->has_paths) {
            add_paths(program, commodity, name);
        } else {
            add_arc_flows(program, commodity, name, &scratch);
        }
    }
    for (int arc = 0; arc < 2 * program->design->link_count; arc++) {
        add_load_row(program, arc);
    }
    program->has_flows = true;
}

static nd_status write_program(nd_program *program, const char *path, nd_error *error) {
    const double columns =
        nd_program_group(program, program->design->is_single_path, MOST_EXPORTED_PATHS);
    if (columns > MOST_EXPORTED_COLUMNS && !program->pool.failed) {
        return ND_FAIL(error,
                       "the program would have over %d variables, too many to export; "
                       "leave out --export-lp, or use fewer flows",
                       MOST_EXPORTED_COLUMNS);
    }
    nd_program_add_flows(program);
    const char *comment = nd_pool_format(
        &program->pool,
        "Routes and capacities of least cost, from netdim.\n"
        "Numbered from 1: l link (r: its reverse direction), t module type, n node, d demand,\n"
        "s all other demands of a source node, p path. Flows and paths are shares of their\n"
        "demands. Loads are in units of %.0f (bit/s, or erlangs for calls) / %.0f.\n"
        "A module counts for the load that it may carry, up to the sum of all demands.\n"
        "Left out: queueing delay and blocking, except as they lower that load; and limits on\n"
        "the hops or propagation of each path, for %d demands that have too many paths to list.",
        fmax(program->unit, 1), fmax(1 / program->unit, 1), program->loose_count);
    return program->pool.failed ? ND_OUT_OF_MEMORY(error)
                                : nd_lp_write(program->lp, comment, path, error);
}

nd_status nd_design_export(const nd_design *design, const char *path, nd_error *error) {
    nd_program program;
    nd_status status = nd_program_create(&program, design, error);
    if (status == ND_OK) {
        status = write_program(&program, path, error);
    }
    nd_program_free(&program);
    return status;
}
