/* Rows that whole modules obey and fractions need not. All but the last kind round a row of the
 * form "capacity + flow that goes elsewhere >= demand" (mixed-integer rounding). See Raack, Koster,
 * Orlowski and Wessäly, "On cut-based inequalities for capacitated network design polyhedra",
 * Networks 57 (2011). */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/random.h"
#include "size/design_program.h"

enum { MOST_DIVISORS = 6, WALK_STEPS = 12, TABU_STEPS = 5, SEEN_SLOTS = 1 << 14 };
enum { LEAST_WALKS = 150, MOST_CUTS_OF_A_KIND = 150 };
#define LEAST_VIOLATION 2e-3
#define LEAST_FRACTION 1e-5

/* Which traffic across a cut is counted. */
typedef enum { OUTWARD = 1, INWARD = 2, BOTH_WAYS = 3 } crossing;

struct nd_cutter {
    nd_program *program;
    const nd_graph *graph;
    const double *values;
    int nodes, links;
    double *matrix;          /* [source * nodes + destination], in the program's unit */
    double *sent, *received; /* by node: to and from all others */
    bool *is_open;           /* by arc */
    bool is_shared;          /* most links are */
    double divisors[MOST_DIVISORS];
    int divisor_count;
    /* The set of nodes on one side of the cut. */
    bool *is_inside, *best_inside;
    double *to_inside, *from_inside; /* by node: its demands */
    double outward, inward;
    uint64_t key, *node_keys, *seen;
    int *free_at;    /* by node: the step from which it may change sides again */
    double *weights; /* by link */
    int *parts;      /* by node */
    bool *is_terminal;
    nd_random random;
};

/* Divides a row by `divisor` and rounds its right side up to `need`. */
typedef struct {
    double divisor, fraction, need;
} rounding;

/* False if there is nothing to round. `slack` is by how much a plan may fall short. */
static bool round_up(double demand, double slack, double divisor, rounding *rule) {
    const double units = (demand - slack) / divisor;
    *rule = (rounding){divisor, fmin(demand / divisor - ceil(units) + 1, 1), ceil(units)};
    return demand > slack && units < 1e5 && rule->fraction > LEAST_FRACTION;
}

static double flow_coefficient(const rounding *rule) {
    return 1 / (rule->divisor * rule->fraction);
}

static double supply_coefficient(const rounding *rule, nd_supply supply, int times) {
    if (!supply.is_whole) {
        return times * supply.load * flow_coefficient(rule);
    }
    const double units = times * supply.load / rule->divisor;
    return fmin(floor(units) + fmin((units - floor(units)) / rule->fraction, 1), rule->need);
}

static double term(nd_cutter *cutter, int column, double coefficient, bool writes) {
    if (writes) {
        nd_program_term(cutter->program, column, coefficient);
    }
    return coefficient * cutter->values[column];
}

/* This and the like return the value of some terms, and if `writes` put them in the row. */
static double supply_terms(nd_cutter *cutter, int link, const rounding *rule, int times,
                           bool writes) {
    const nd_span span = cutter->program->links[link].supplies;
    double sum = 0;
    for (int at = span.first; at < span.first + span.count; at++) {
        const nd_supply supply = cutter->program->supplies.items[at];
        if (writes || cutter->values[supply.column] > 0) {
            sum += term(cutter, supply.column, supply_coefficient(rule, supply, times), writes);
        }
    }
    return sum;
}

/* A link's set-up alone meets the need, if its capacity does no better. */
static double link_terms(nd_cutter *cutter, int link, const rounding *rule, int times,
                         bool writes) {
    const int setup = cutter->program->links[link].setup;
    if (setup != ND_NONE &&
        rule->need * cutter->values[setup] < supply_terms(cutter, link, rule, times, false)) {
        return term(cutter, setup, rule->need, writes);
    }
    return supply_terms(cutter, link, rule, times, writes);
}

/* Cut sets. */

static void move_node(nd_cutter *cutter, int node) {
    const double sign = cutter->is_inside[node] ? -1 : 1;
    const double within = cutter->to_inside[node] + cutter->from_inside[node];
    cutter->outward += sign * (cutter->sent[node] - within);
    cutter->inward += sign * (cutter->received[node] - within);
    cutter->is_inside[node] = !cutter->is_inside[node];
    cutter->key ^= cutter->node_keys[node];
    for (int other = 0; other < cutter->nodes; other++) {
        cutter->to_inside[other] += sign * cutter->matrix[other * cutter->nodes + node];
        cutter->from_inside[other] += sign * cutter->matrix[node * cutter->nodes + other];
    }
}

static void clear_set(nd_cutter *cutter) {
    for (int node = 0; node < cutter->nodes; node++) {
        cutter->is_inside[node] = false;
        cutter->to_inside[node] = cutter->from_inside[node] = 0;
        cutter->free_at[node] = 0;
    }
    cutter->outward = cutter->inward = 0;
    cutter->key = 0;
}

/* How many times a link's capacity serves the traffic counted, and on which arcs. */
static int times_across(const nd_cutter *cutter, int link, crossing way, int arcs[2]) {
    const int *ends = cutter->graph->tails + 2L * link;
    if (cutter->is_inside[ends[0]] == cutter->is_inside[ends[1]]) {
        return 0;
    }
    const int out = 2 * link + cutter->is_inside[ends[1]];
    int count = 0;
    arcs[0] = arcs[1] = ND_NONE;
    if (way != INWARD && cutter->is_open[out]) {
        arcs[count++] = out;
    }
    if (way != OUTWARD && cutter->is_open[out ^ 1]) {
        arcs[count++] = out ^ 1;
    }
    return count == 2 && cutter->program->design->links[link].is_shared ? 1 : count;
}

/* A link counts by its capacity or by its load, whichever is less. */
static double crossing_terms(nd_cutter *cutter, int link, crossing way, const rounding *rule,
                             bool writes) {
    int arcs[2];
    const int times = times_across(cutter, link, way, arcs);
    if (times == 0) {
        return 0;
    }
    const double load =
        cutter->values[arcs[0]] + (arcs[1] == ND_NONE ? 0 : cutter->values[arcs[1]]);
    if (cutter->program->has_flows && cutter->program->links[link].given_load == 0 &&
        load * flow_coefficient(rule) < link_terms(cutter, link, rule, times, false) - 1e-6) {
        return term(cutter, arcs[0], flow_coefficient(rule), writes) +
               (arcs[1] == ND_NONE ? 0 : term(cutter, arcs[1], flow_coefficient(rule), writes));
    }
    return link_terms(cutter, link, rule, times, writes);
}

typedef struct {
    crossing way;
    rounding rule;
    double violation;
} cut;

static void try_crossing(nd_cutter *cutter, crossing way, cut *best) {
    double demand = (way != INWARD ? cutter->outward : 0) + (way != OUTWARD ? cutter->inward : 0);
    const double slack = 2 * ND_TOLERANCE * demand + 1e-11 * cutter->program->total;
    for (int link = 0; link < cutter->links; link++) {
        int arcs[2];
        demand -= times_across(cutter, link, way, arcs) * cutter->program->links[link].given_load;
    }
    for (int at = 0; at <= cutter->divisor_count; at++) {
        cut own = {.way = way};
        if (round_up(demand, slack, at < cutter->divisor_count ? cutter->divisors[at] : demand,
                     &own.rule)) {
            own.violation = own.rule.need;
            for (int link = 0; link < cutter->links && own.violation > best->violation; link++) {
                own.violation -= crossing_terms(cutter, link, way, &own.rule, false);
            }
            *best = own.violation > best->violation ? own : *best;
        }
    }
}

/* The most violated row of the set, unless it was seen in this round. */
static cut try_set(nd_cutter *cutter) {
    cut best = {.violation = LEAST_VIOLATION};
    uint64_t *slot = &cutter->seen[cutter->key % SEEN_SLOTS];
    if (*slot != cutter->key) {
        *slot = cutter->key;
        try_crossing(cutter, BOTH_WAYS, &best);
        try_crossing(cutter, OUTWARD, &best);
        try_crossing(cutter, INWARD, &best);
    }
    return best;
}

/* The node whose move leaves the cut shortest of whole modules, by the links' weights. */
static int best_move(nd_cutter *cutter, double divisor, int step) {
    int best = ND_NONE;
    double best_score = -INFINITY;
    for (int node = 0; node < cutter->nodes; node++) {
        double added = 0;
        bool is_at_cut = false;
        for (int at = cutter->graph->out.starts[node]; at < cutter->graph->out.starts[node + 1];
             at++) {
            const nd_edge edge = cutter->graph->out.edges[at];
            const bool crosses = cutter->is_inside[edge.node] != cutter->is_inside[node];
            added += (crosses ? -1 : 1) * cutter->weights[nd_arc_link(edge.arc)];
            is_at_cut = is_at_cut || crosses;
        }
        const double sign = cutter->is_inside[node] ? -1 : 1;
        const double within = cutter->to_inside[node] + cutter->from_inside[node];
        const double out = cutter->outward + sign * (cutter->sent[node] - within);
        const double in = cutter->inward + sign * (cutter->received[node] - within);
        const double units = (cutter->is_shared ? out + in : fmax(out, in)) / divisor;
        const double score = ceil(units - 1e-7) - added + 0.05 * nd_random_unit(&cutter->random);
        if (is_at_cut && units > 1e-9 && cutter->free_at[node] <= step && score > best_score) {
            best = node;
            best_score = score;
        }
    }
    return best;
}

static void weigh_links(nd_cutter *cutter, double divisor) {
    const rounding typical = {divisor, 0.5, INFINITY};
    for (int link = 0; link < cutter->links; link++) {
        cutter->weights[link] = supply_terms(cutter, link, &typical, 1, false) +
                                cutter->program->links[link].given_load / divisor;
    }
}

/* Starts from a node and up to `spread` others near it. */
static void seed_set(nd_cutter *cutter, int node, int spread) {
    const nd_adjacency *out = &cutter->graph->out;
    clear_set(cutter);
    move_node(cutter, node);
    for (int step = 0; step < spread && out->starts[node + 1] > out->starts[node]; step++) {
        const int degree = out->starts[node + 1] - out->starts[node];
        node = out->edges[out->starts[node] + nd_random_below(&cutter->random, degree)].node;
        if (!cutter->is_inside[node]) {
            move_node(cutter, node);
        }
    }
}

/* Tabu search from the set. Adds the most violated row on its way. */
static bool walk_sets(nd_cutter *cutter, double divisor, int steps) {
    const size_t size = (size_t)cutter->nodes * sizeof(bool);
    cut best = {.violation = LEAST_VIOLATION};
    for (int step = 0;; step++) {
        const cut own = try_set(cutter);
        if (own.violation > best.violation) {
            best = own;
            memcpy(cutter->best_inside, cutter->is_inside, size);
        }
        const int node = step < steps ? best_move(cutter, divisor, step) : ND_NONE;
        if (node == ND_NONE) {
            break;
        }
        move_node(cutter, node);
        cutter->free_at[node] = step + TABU_STEPS;
    }
    if (best.violation <= LEAST_VIOLATION) {
        return false;
    }
    memcpy(cutter->is_inside, cutter->best_inside, size);
    for (int link = 0; link < cutter->links; link++) {
        crossing_terms(cutter, link, best.way, &best.rule, true);
    }
    nd_program_row(cutter->program, best.rule.need, INFINITY);
    return true;
}

/* Single nodes first, then walks from pairs and from larger sets. */
static int cut_sets(nd_cutter *cutter, const nd_watch *watch) {
    const int nodes = cutter->nodes;
    const int walks = nodes + (int)fmin(LEAST_WALKS + nodes, nodes * nodes);
    int count = 0;
    memset(cutter->seen, 0, SEEN_SLOTS * sizeof *cutter->seen);
    for (int walk = 0;
         walk < walks && count < nodes + MOST_CUTS_OF_A_KIND && !nd_watch_expired(watch); walk++) {
        const int pick = nd_random_below(&cutter->random, cutter->divisor_count);
        const int spread =
            walk < 2 * nodes ? walk / nodes : nd_random_below(&cutter->random, nodes);
        weigh_links(cutter, cutter->divisors[pick]);
        seed_set(cutter, walk % nodes, spread);
        count += walk_sets(cutter, cutter->divisors[pick], walk < nodes ? 0 : WALK_STEPS);
    }
    return count;
}

/* Flows on one link. */

/* The commodity's share on either arc. Without loops, it is on only one of them. */
static double share_terms(nd_cutter *cutter, const nd_commodity *commodity, int link,
                          double coefficient, bool writes) {
    const nd_program *program = cutter->program;
    if (!commodity->has_paths) {
        return term(cutter, commodity->first_column + 2 * link, coefficient, writes) +
               term(cutter, commodity->first_column + 2 * link + 1, coefficient, writes);
    }
    double sum = 0;
    for (int path = 0; path < commodity->paths.count; path++) {
        const nd_span arcs = program->paths.items[commodity->paths.first + path];
        for (int at = 0; at < arcs.count; at++) {
            if (nd_arc_link(program->path_arcs.items[arcs.first + at]) == link) {
                sum += term(cutter, commodity->first_column + path, coefficient, writes);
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
        double most = 10 * LEAST_VIOLATION;
        for (int at = 0; at < program->commodities.count; at++) {
            const nd_commodity *commodity = &program->commodities.items[at];
            const double violation =
                share_terms(cutter, commodity, link, 1, false) -
                link_terms(cutter, link, &(rounding){commodity->amount, 1, 1}, 1, false) -
                program->links[link].given_load / commodity->amount;
            worst = violation > most ? commodity : worst;
            most = fmax(most, violation);
        }
        if (worst != NULL) {
            share_terms(cutter, worst, link, -1, true);
            link_terms(cutter, link, &(rounding){worst->amount, 1, 1}, 1, true);
            nd_program_row(program, -program->links[link].given_load / worst->amount, INFINITY);
            count++;
        }
    }
    return count;
}

/* Partitions: to join k parts that talk to each other takes k - 1 links. */

static void join_parts(nd_cutter *cutter, int one, int other) {
    const int kept = cutter->parts[one];
    const int gone = cutter->parts[other];
    for (int node = 0; kept != gone && node < cutter->nodes; node++) {
        cutter->parts[node] = cutter->parts[node] == gone ? kept : cutter->parts[node];
    }
}

static void split_parts(nd_cutter *cutter) {
    for (int node = 0; node < cutter->nodes; node++) {
        cutter->parts[node] = node;
    }
}

/* At least 1 for a link that is used. INFINITY if no whole column tells. */
static double use_terms(nd_cutter *cutter, int link, bool writes) {
    const nd_program_link *own = &cutter->program->links[link];
    const bool needs_module =
        own->given_load == 0 && isnan(cutter->program->design->links[link].unit_cost);
    if (needs_module) {
        return link_terms(cutter, link, &(rounding){1e-12, 1, 1}, 1, writes);
    }
    return own->setup != ND_NONE ? term(cutter, own->setup, 1, writes) : INFINITY;
}

static bool is_between_parts(const nd_cutter *cutter, int link) {
    const int *ends = cutter->graph->tails + 2L * link;
    return cutter->parts[ends[0]] != cutter->parts[ends[1]];
}

static int count_terminal_parts(nd_cutter *cutter) {
    bool *is_counted = cutter->best_inside;
    int count = 0;
    memset(is_counted, 0, (size_t)cutter->nodes * sizeof *is_counted);
    for (int node = 0; node < cutter->nodes; node++) {
        count += cutter->is_terminal[node] && !is_counted[cutter->parts[node]];
        is_counted[cutter->parts[node]] |= cutter->is_terminal[node];
    }
    return count;
}

/* Joins the ends of the most used link, again and again, and tries each partition on the way. */
static int cut_partitions(nd_cutter *cutter) {
    int count = 0;
    split_parts(cutter);
    for (int link = 0; link < cutter->links; link++) {
        cutter->weights[link] = use_terms(cutter, link, false);
    }
    for (double worst = LEAST_VIOLATION;;) {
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
            nd_program_row(cutter->program, need, INFINITY);
            worst = 1.5 * (need - sum);
            count++;
        }
        join_parts(cutter, cutter->graph->tails[2L * heaviest],
                   nd_graph_head(cutter->graph, 2 * heaviest));
    }
}

/* The sizes of modules that the solution buys most, each a divisor. */
static void choose_divisors(nd_cutter *cutter) {
    const nd_program *program = cutter->program;
    cutter->divisor_count = 0;
    while (cutter->divisor_count < MOST_DIVISORS) {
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
    const int count = cut_sets(cutter, watch) + cut_partitions(cutter);
    return count + (cutter->program->has_flows ? cut_links(cutter) : 0);
}

/* The terminals are the nodes that demands tie to the source of the first. */
static void read_demands(nd_cutter *cutter) {
    const nd_design *design = cutter->program->design;
    split_parts(cutter);
    for (int at = 0; at < design->demand_count; at++) {
        const nd_demand *demand = &design->demands[at];
        const double amount =
            demand->source == demand->destination ? 0 : demand->amount / cutter->program->unit;
        cutter->matrix[demand->source * cutter->nodes + demand->destination] += amount;
        cutter->sent[demand->source] += amount;
        cutter->received[demand->destination] += amount;
        join_parts(cutter, demand->source, demand->destination);
    }
    for (int node = 0; node < cutter->nodes; node++) {
        cutter->is_terminal[node] = cutter->parts[node] == cutter->parts[design->demands->source];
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
        .seen = ND_NEW(pool, uint64_t, SEEN_SLOTS),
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
