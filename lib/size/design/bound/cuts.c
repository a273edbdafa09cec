/* Rows that whole modules obey and fractions need not. All but partitions round a row of the
 * form "capacity + flow that goes elsewhere >= demand" (mixed-integer rounding). See Raack, Koster,
 * Orlowski and Wessäly, "On cut-based inequalities for capacitated network design polyhedra",
 * Networks 57 (2011). */
#include <string.h>

#include "numeric/sets.h"
#include "size/design/bound/cutter.h"

/* Flows on one link. */

/* The commodity's share on either arc. Without loops, it is on only one of them. */
static double share_terms(nd_cutter *cutter, const nd_commodity *commodity, int link,
                          double coefficient, bool writes) {
    const nd_program *program = cutter->program;
    if (!commodity->has_paths) {
        return nd_cut_term(cutter, commodity->first_column + 2 * link, coefficient, writes) +
               nd_cut_term(cutter, commodity->first_column + 2 * link + 1, coefficient, writes);
    }
    double sum = 0;
    for (int path = 0; path < commodity->paths.count; path++) {
        const nd_span arcs = program->paths.items[commodity->paths.first + path];
        for (int at = 0; at < arcs.count; at++) {
            if (nd_arc_link(program->path_arcs.items[arcs.first + at]) == link) {
                sum += nd_cut_term(cutter, commodity->first_column + path, coefficient, writes);
                break;
            }
        }
    }
    return sum;
}

/* A commodity that uses a link needs its set-up and a module there, however large that is. */
static int cut_links(nd_cutter *cutter) {
    nd_program *program = cutter->program;
    int count = 0;
    for (int link = 0; link < cutter->links; link++) {
        const nd_commodity *worst = NULL;
        double most = 10 * ND_LEAST_VIOLATION;
        for (int at = 0; at < program->commodities.count; at++) {
            const nd_commodity *commodity = &program->commodities.items[at];
            const double violation =
                share_terms(cutter, commodity, link, 1, false) -
                nd_capacity_terms(cutter, link, &(nd_rounding){commodity->amount, 1, 1}, 1, false) -
                program->links[link].given_load / commodity->amount;
            worst = violation > most ? commodity : worst;
            most = fmax(most, violation);
        }
        if (worst != NULL) {
            share_terms(cutter, worst, link, -1, true);
            nd_capacity_terms(cutter, link, &(nd_rounding){worst->amount, 1, 1}, 1, true);
            nd_lp_end_row(program->lp, -program->links[link].given_load / worst->amount, INFINITY);
            count++;
        }
    }
    return count;
}

/* Partitions: to join k parts that talk to each other takes k - 1 links. */

/* At least 1 for a link that is used. INFINITY if no whole column tells. */
static double use_terms(nd_cutter *cutter, int link, bool writes) {
    const nd_program_link *own = &cutter->program->links[link];
    const bool needs_module =
        own->given_load == 0 && isnan(cutter->program->design->links[link].unit_cost);
    if (needs_module) {
        return nd_capacity_terms(cutter, link, &(nd_rounding){1e-12, 1, 1}, 1, writes);
    }
    return own->setup != ND_NONE ? nd_cut_term(cutter, own->setup, 1, writes) : INFINITY;
}

static bool is_between_parts(const nd_cutter *cutter, int link) {
    const int *ends = cutter->graph->tails + 2L * link;
    return nd_set_of(cutter->parts, ends[0]) != nd_set_of(cutter->parts, ends[1]);
}

static int count_terminal_parts(nd_cutter *cutter) {
    bool *is_counted = cutter->best_inside;
    int count = 0;
    memset(is_counted, 0, (size_t)cutter->nodes * sizeof *is_counted);
    for (int node = 0; node < cutter->nodes; node++) {
        const int part = nd_set_of(cutter->parts, node);
        count += cutter->is_terminal[node] && !is_counted[part];
        is_counted[part] |= cutter->is_terminal[node];
    }
    return count;
}

/* Joins the ends of the most used link, again and again, and tries each partition on the way. */
static int cut_partitions(nd_cutter *cutter) {
    int count = 0;
    nd_sets_reset(cutter->parts, cutter->nodes);
    for (int link = 0; link < cutter->links; link++) {
        cutter->weights[link] = use_terms(cutter, link, false);
    }
    for (double worst = ND_LEAST_VIOLATION;;) {
        const int need = count_terminal_parts(cutter) - 1;
        int heaviest = ND_NONE;
        double sum = 0;
        for (int link = 0; link < cutter->links; link++) {
            if (is_between_parts(cutter, link)) {
                sum += cutter->weights[link];
                const bool leads =
                    heaviest < 0 || cutter->weights[link] > cutter->weights[heaviest];
                heaviest = leads ? link : heaviest;
            }
        }
        if (heaviest == ND_NONE) {
            return count;
        }
        if (need - sum > worst) {
            for (int link = 0; link < cutter->links; link++) {
                use_terms(cutter, link, is_between_parts(cutter, link));
            }
            nd_lp_end_row(cutter->program->lp, need, INFINITY);
            worst = 1.5 * (need - sum);
            count++;
        }
        nd_sets_join(cutter->parts, cutter->graph->tails[2L * heaviest],
                     nd_graph_head(cutter->graph, 2 * heaviest));
    }
}

/* The sizes of modules that the solution buys most, each a divisor. */
static void choose_divisors(nd_cutter *cutter) {
    const nd_program *program = cutter->program;
    cutter->divisor_count = 0;
    while (cutter->divisor_count < ND_MOST_DIVISORS) {
        double best = 0;
        double best_score = -1;
        for (int at = 0; at < program->supplies.count; at++) {
            const nd_supply supply = program->supplies.items[at];
            bool is_new = supply.is_whole;
            for (int known = 0; known < cutter->divisor_count; known++) {
                is_new = is_new && cutter->divisors[known] != supply.load;
            }
            const double score =
                (fmin(cutter->values[supply.column], 1) + 0.01) * nd_random_unit(&cutter->random);
            best = is_new && score > best_score ? supply.load : best;
            best_score = is_new ? fmax(best_score, score) : best_score;
        }
        if (best == 0) {
            break;
        }
        cutter->divisors[cutter->divisor_count++] = best;
    }
    if (cutter->divisor_count == 0) {
        cutter->divisors[cutter->divisor_count++] = program->total;
    }
}

int nd_cutter_run(nd_cutter *cutter, const nd_watch *watch) {
    cutter->values = nd_lp_values(cutter->program->lp);
    choose_divisors(cutter);
    const int count = nd_cut_sets(cutter, watch) + cut_partitions(cutter);
    return count + (cutter->program->has_flows ? cut_links(cutter) : 0);
}

/* The terminals are the nodes that demands tie to the source of the first. */
static void read_demands(nd_cutter *cutter) {
    const nd_design *design = cutter->program->design;
    nd_sets_reset(cutter->parts, cutter->nodes);
    for (int at = 0; at < design->demand_count; at++) {
        const nd_demand *demand = &design->demands[at];
        const double amount =
            demand->source == demand->destination ? 0 : demand->amount / cutter->program->unit;
        cutter->matrix[demand->source * cutter->nodes + demand->destination] += amount;
        cutter->sent[demand->source] += amount;
        cutter->received[demand->destination] += amount;
        nd_sets_join(cutter->parts, demand->source, demand->destination);
    }
    const int first_part = nd_set_of(cutter->parts, design->demands->source);
    for (int node = 0; node < cutter->nodes; node++) {
        cutter->is_terminal[node] = nd_set_of(cutter->parts, node) == first_part;
        cutter->node_keys[node] = nd_random_bits(&cutter->random);
    }
}

nd_cutter *nd_cutter_new(nd_program *program) {
    const nd_design *design = program->design;
    const int nodes = design->graph.node_count;
    nd_pool *pool = &program->pool;
    nd_cutter *cutter = ND_NEW(pool, nd_cutter, 1);
    const nd_cutter made = {
        .program = program,
        .graph = &design->graph,
        .nodes = nodes,
        .links = design->link_count,
        .matrix = ND_NEW(pool, double, (size_t)nodes *(size_t)nodes),
        .sent = ND_NEW(pool, double, nodes),
        .received = ND_NEW(pool, double, nodes),
        .is_open = ND_NEW(pool, bool, 2 * design->link_count),
        .is_inside = ND_NEW(pool, bool, nodes),
        .best_inside = ND_NEW(pool, bool, nodes),
        .to_inside = ND_NEW(pool, double, nodes),
        .from_inside = ND_NEW(pool, double, nodes),
        .node_keys = ND_NEW(pool, uint64_t, nodes),
        .seen = ND_NEW(pool, uint64_t, ND_SEEN_SLOTS),
        .free_at = ND_NEW(pool, int, nodes),
        .weights = ND_NEW(pool, double, design->link_count),
        .parts = ND_NEW(pool, int, nodes),
        .is_terminal = ND_NEW(pool, bool, nodes),
    };
    if (pool->failed) {
        return NULL;
    }
    *cutter = made;
    int shared_arcs = 0;
    for (int arc = 0; arc < 2 * design->link_count; arc++) {
        cutter->is_open[arc] = nd_design_can_use(design, arc);
        shared_arcs += design->links[nd_arc_link(arc)].is_shared;
    }
    cutter->is_shared = shared_arcs > design->link_count;
    read_demands(cutter);
    return cutter;
}
