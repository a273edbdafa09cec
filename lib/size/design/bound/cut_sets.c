/* Cut sets: the links that leave a set of nodes must carry its demands in whole modules. A tabu
 * search over the sets finds those whose row is violated. */
#include <string.h>

#include "base/text/number.h"
#include "size/design/bound/cutter.h"

enum { WALK_STEPS = 12, TABU_STEPS = 5, LEAST_WALKS = 150, MOST_CUTS_OF_A_KIND = 150 };
#define LEAST_FRACTION 1e-5

/* Which traffic across a cut is counted. */
typedef enum { OUTWARD = 1, INWARD = 2, BOTH_WAYS = 3 } crossing;

/* False if there is nothing to round. `slack` is by how much a plan may fall short. */
static bool round_up(double demand, double slack, double divisor, nd_rounding *rule) {
    const double units = (demand - slack) / divisor;
    *rule = (nd_rounding){divisor, fmin(demand / divisor - ceil(units) + 1, 1), ceil(units)};
    return demand > slack && units < 1e5 && rule->fraction > LEAST_FRACTION;
}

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
static double crossing_terms(nd_cutter *cutter, int link, crossing way, const nd_rounding *rule,
                             bool writes) {
    int arcs[2];
    const int times = times_across(cutter, link, way, arcs);
    if (times == 0) {
        return 0;
    }
    const double load =
        cutter->values[arcs[0]] + (arcs[1] == ND_NONE ? 0 : cutter->values[arcs[1]]);
    if (cutter->program->has_flows && cutter->program->links[link].given_load == 0 &&
        load * nd_flow_coefficient(rule) <
            nd_capacity_terms(cutter, link, rule, times, false) - 1e-6) {
        return nd_cut_term(cutter, arcs[0], nd_flow_coefficient(rule), writes) +
               (arcs[1] == ND_NONE
                    ? 0
                    : nd_cut_term(cutter, arcs[1], nd_flow_coefficient(rule), writes));
    }
    return nd_capacity_terms(cutter, link, rule, times, writes);
}

typedef struct {
    crossing way;
    nd_rounding rule;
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
    cut best = {.violation = ND_LEAST_VIOLATION};
    uint64_t *slot = &cutter->seen[cutter->key % ND_SEEN_SLOTS];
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
    const nd_rounding typical = {divisor, 0.5, INFINITY};
    for (int link = 0; link < cutter->links; link++) {
        cutter->weights[link] = nd_supply_terms(cutter, link, &typical, 1, false) +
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
    cut best = {.violation = ND_LEAST_VIOLATION};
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
    if (best.violation <= ND_LEAST_VIOLATION) {
        return false;
    }
    memcpy(cutter->is_inside, cutter->best_inside, size);
    for (int link = 0; link < cutter->links; link++) {
        crossing_terms(cutter, link, best.way, &best.rule, true);
    }
    nd_lp_end_row(cutter->program->lp, best.rule.need, INFINITY);
    return true;
}

/* Single nodes first, then walks from pairs and from larger sets. */
int nd_cut_sets(nd_cutter *cutter, const nd_watch *watch) {
    const int nodes = cutter->nodes;
    const int walks = nodes + (int)fmin(LEAST_WALKS + nodes, nodes * nodes);
    int count = 0;
    memset(cutter->seen, 0, ND_SEEN_SLOTS * sizeof *cutter->seen);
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
