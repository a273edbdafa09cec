#include "te/weights/moves.h"

/* Of the kinds of move. The rest divert traffic from a hot queue. */
#define RESTORE_CHANCE 0.02
#define RETUNE_CHANCE 0.1
#define BLIND_CHANCE 0.1

/* Within a diversion. */
#define AGAIN_CHANCE 0.6    /* that another is drawn, to take the smaller step */
#define HOPELESS_CHANCE 0.1 /* that it counts though its way round is too full */
#define BACK_CHANCE 0.6     /* that it starts one more hop before the hot arc */
#define ANY_WAY_CHANCE 0.2  /* that the way round need not be the shortest */
#define UNTIED_CHANCE 0.5   /* that it is one not yet in use */
#define PAST_TIE_CHANCE 0.3 /* that it takes all of the traffic, and not a share */
#define RAISE_CHANCE 0.5    /* that the old way is raised, and not the new one lowered */
#define ONWARD_CHANCE 0.3   /* that it is lowered one more hop along */

enum { LONGEST_WALK = 16, MOST_DRAWS = 24 };

/* A stretch of a shortest path that ends with a hot arc, listed backwards. */
typedef struct {
    const nd_igp *igp;
    const nd_igp_cell *cells;
    int count;
    int arcs[LONGEST_WALK];
    const nd_edge *round; /* another way from its start */
    double step;          /* by which that must gain on it */
} walk;

static bool happens(nd_chain *chain, double chance) {
    return nd_random_unit(&chain->random) < chance;
}

static void add_edit(const nd_chain *chain, int arc, double weight, nd_move *move) {
    for (int at = 0; at < move->count; at++) {
        if (move->edits[at].arc == arc) {
            return;
        }
    }
    if (weight != chain->now.weights[arc]) {
        move->edits[move->count++] = (nd_edit){arc, weight};
    }
}

void nd_move_restore(const nd_chain *chain, int arc, nd_move *move) {
    const int twin = chain->problem->twins[arc];
    add_edit(chain, arc, chain->given[arc], move);
    if (twin != ND_NONE) {
        add_edit(chain, twin, chain->given[twin], move);
    }
}

/* How many more metrics then differ from those given; it may be below 0. */
static int added_changes(const nd_chain *chain, const nd_move *move) {
    int added = 0;
    for (const nd_edit *edit = move->edits; edit < move->edits + move->count; edit++) {
        added += (edit->weight != chain->given[edit->arc]) -
                 (chain->now.weights[edit->arc] != chain->given[edit->arc]);
    }
    return added;
}

/* Changes a metric by at least `step`, as far as whole metrics allow. */
static void shift(const nd_chain *chain, int arc, double step, nd_move *move) {
    const nd_tune_problem *problem = chain->problem;
    const double wanted = chain->now.weights[arc] + step;
    const double whole = step > 0 ? ceil(wanted - 1e-6) : floor(wanted + 1e-6);
    const double weight = fmax(1, fmin(whole, problem->options.max_weight));
    if (problem->may_change[arc]) {
        add_edit(chain, arc, weight, move);
        if (problem->twins[arc] != ND_NONE) {
            add_edit(chain, problem->twins[arc], weight, move);
        }
    }
}

/* With a chance in proportion to its cost. */
static const nd_hot_queue *pick_hot_queue(nd_chain *chain) {
    const nd_hot_queue *hot = chain->hot.items;
    const double mark = nd_random_unit(&chain->random) * hot[chain->hot.count - 1].cost_so_far;
    for (int count = chain->hot.count; count > 1; count -= count / 2) {
        hot += hot[count / 2 - 1].cost_so_far <= mark ? count / 2 : 0;
    }
    return hot;
}

/* Lists in `affected` those whose traffic takes the arc. */
static int list_destinations(const nd_igp *igp, int arc) {
    int count = 0;
    for (int index = 0; index < igp->offer->destination_count; index++) {
        const nd_igp_cell *cells = nd_cells_to(igp, index);
        igp->affected[count] = index;
        count += nd_forwards(igp, cells, arc) & (cells[igp->graph.tails[arc]].bps > 0);
    }
    return count;
}

/* An arc by which traffic enters the node, or ND_NONE. */
static int pick_arc_into(nd_chain *chain, const walk *path, int node) {
    const nd_adjacency *in = &path->igp->graph.in;
    int picked = ND_NONE;
    for (int at = in->starts[node], seen = 0; at < in->starts[node + 1]; at++) {
        const nd_edge *edge = &in->edges[at];
        if (nd_forwards(path->igp, path->cells, edge->arc) &&
            nd_random_below(&chain->random, ++seen) == 0) {
            picked = edge->arc;
        }
    }
    return picked;
}

static void walk_back(nd_chain *chain, walk *path) {
    while (path->count < LONGEST_WALK && happens(chain, BACK_CHANCE)) {
        const int arc =
            pick_arc_into(chain, path, path->igp->graph.tails[path->arcs[path->count - 1]]);
        if (arc == ND_NONE) {
            return;
        }
        path->arcs[path->count++] = arc;
    }
}

static const nd_edge *first_next_hop(const walk *path, int node) {
    const nd_edge *edge = nd_edges_from(path->igp, node) + __builtin_ctzll(path->cells[node].next);
    while (!nd_forwards(path->igp, path->cells, edge->arc)) { /* only at a wide node */
        edge++;
    }
    return edge;
}

/* Another way from the start of the walk, and how much longer it is; mostly the least so. */
static const nd_edge *pick_way_round(nd_chain *chain, const walk *path, double *slack) {
    const nd_graph *graph = &path->igp->graph;
    const int taken = path->arcs[path->count - 1];
    const int node = graph->tails[taken];
    const bool takes_any = happens(chain, ANY_WAY_CHANCE);
    const bool skips_ties = happens(chain, UNTIED_CHANCE);
    const nd_edge *picked = NULL;
    for (int at = graph->out.starts[node], seen = 0; at < graph->out.starts[node + 1]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        const nd_igp_cell *onward = &path->cells[edge->node];
        const double more = onward->distance + edge->weight - path->cells[node].distance;
        const bool is_tie = nd_forwards(path->igp, path->cells, edge->arc);
        const bool comes_back = onward->next != 0 && first_next_hop(path, edge->node)->node == node;
        if (edge->arc == taken || isinf(more) || comes_back || (is_tie && skips_ties) ||
            (onward->distance > 0 && !nd_graph_has_transit(graph, edge->node))) {
            continue;
        }
        if (picked == NULL || (!takes_any && more < *slack)) {
            seen = 0;
        }
        if ((seen == 0 || takes_any || more == *slack) &&
            nd_random_below(&chain->random, ++seen) == 0) {
            picked = edge;
            *slack = is_tie ? 0 : more;
        }
    }
    return picked;
}

/* The edge, or one on the shortest paths after it. */
static int pick_arc_after(nd_chain *chain, const walk *path, const nd_edge *edge) {
    while (path->cells[edge->node].next != 0 && happens(chain, ONWARD_CHANCE)) {
        edge = first_next_hop(path, edge->node);
    }
    return edge->arc;
}

static double utilization_with(const nd_igp *igp, int arc, double bps) {
    const int queue = igp->offer->queues[arc];
    return (igp->bps[queue] + bps) * igp->offer->per_bps[queue];
}

/* Whether the way round, until it meets the old one after the hot arc, has room for the traffic.
 * This follows one path of each, at a small part of the cost of a trial. */
static bool has_room(const walk *path, double bps) {
    const double hot = utilization_with(path->igp, path->arcs[0], 0);
    int old = nd_graph_head(&path->igp->graph, path->arcs[0]);
    for (const nd_edge *edge = path->round; utilization_with(path->igp, edge->arc, bps) < hot;
         edge = first_next_hop(path, edge->node)) {
        while (path->cells[old].distance > path->cells[edge->node].distance) {
            old = first_next_hop(path, old)->node;
        }
        if (edge->node == old || path->cells[edge->node].next == 0) {
            return true;
        }
    }
    return false;
}

static bool draw_diversion(nd_chain *chain, walk *path) {
    walk_back(chain, path);
    path->round = pick_way_round(chain, path, &path->step);
    if (path->round == NULL) {
        return false;
    }
    const bool takes_all = path->step == 0 || happens(chain, PAST_TIE_CHANCE);
    const int start = path->igp->graph.tails[path->arcs[path->count - 1]];
    path->step += takes_all;
    return has_room(path, path->cells[start].bps * (takes_all && path->step > 1 ? 1 : 0.5)) ||
           happens(chain, HOPELESS_CHANCE);
}

/* A small step is the likelier to move no other traffic. False if none is found. */
static bool pick_diversion(nd_chain *chain, const nd_igp *igp, int arc, walk *picked) {
    const int count = list_destinations(igp, arc);
    bool has_one = false;
    for (int draw = 0; count > 0 && draw < MOST_DRAWS; draw++) {
        const int destination = igp->affected[nd_random_below(&chain->random, count)];
        walk path = {.igp = igp, .cells = nd_cells_to(igp, destination), .count = 1, .arcs = {arc}};
        chain->work += 4;
        if (draw_diversion(chain, &path)) {
            *picked = !has_one || path.step < picked->step ? path : *picked;
            has_one = true;
            if (!happens(chain, AGAIN_CHANCE)) {
                break;
            }
        }
    }
    return has_one;
}

/* Makes or breaks a tie, so that some traffic of a hot arc takes a way round it. */
static void divert(nd_chain *chain, const nd_igp *igp, int arc, nd_move *move) {
    walk path = {0};
    if (!pick_diversion(chain, igp, arc, &path)) {
        return;
    }
    double rise = path.step;
    if (!happens(chain, RAISE_CHANCE)) {
        const int lowered = pick_arc_after(chain, &path, path.round);
        shift(chain, lowered, -path.step, move);
        rise -= chain->now.weights[lowered] - 1;
    }
    if (rise > 0) {
        shift(chain, path.arcs[nd_random_below(&chain->random, path.count)], rise, move);
    }
}

/* From 1 up to a little more than the arc's own metric; small steps are the likelier. */
static double pick_step(nd_chain *chain, int arc) {
    const double unit = nd_random_unit(&chain->random);
    return 1 + floor(unit * unit * unit * (chain->now.weights[arc] + 2));
}

static int pick_changed(nd_chain *chain) {
    return chain->changed[nd_random_below(&chain->random, chain->now.change_count)];
}

static void nudge(nd_chain *chain, int arc, nd_move *move) {
    const double step = pick_step(chain, arc);
    shift(chain, arc, happens(chain, 0.5) ? step : -step, move);
}

static void relieve(nd_chain *chain, const nd_hot_queue *hot, nd_move *move) {
    const nd_igp *igp = &chain->views[hot->view]->igp;
    const bool is_shared = igp->offer->queues[hot->queue ^ 1] == hot->queue;
    const int arc = hot->queue + (is_shared && happens(chain, 0.5));
    if (igp->cells != NULL) {
        divert(chain, igp, arc, move);
    } else {
        shift(chain, arc, pick_step(chain, arc), move);
    }
}

/* A change that is one too many takes the place of another. */
static void keep_to_most_changes(nd_chain *chain, nd_move *move) {
    const int room = chain->problem->options.max_changes - chain->now.change_count;
    if (added_changes(chain, move) <= room) {
        return;
    }
    const int out = chain->now.change_count > 0 ? pick_changed(chain) : ND_NONE;
    bool may_swap = out != ND_NONE && move->count <= ND_MOST_EDITS - 2;
    for (int at = 0; may_swap && at < move->count; at++) {
        may_swap = move->edits[at].arc != out && move->edits[at].arc != chain->problem->twins[out];
    }
    if (may_swap) {
        nd_move_restore(chain, out, move);
    }
    if (added_changes(chain, move) > room) {
        move->count = 0;
    }
}

int nd_propose_move(nd_chain *chain, nd_move *move) {
    const nd_hot_queue *hot = pick_hot_queue(chain);
    const int arcs = nd_arc_count(chain->problem->network);
    if (chain->now.change_count > 0 && happens(chain, RESTORE_CHANCE)) {
        nd_move_restore(chain, pick_changed(chain), move);
    } else if (chain->now.change_count > 0 && happens(chain, RETUNE_CHANCE)) {
        nudge(chain, pick_changed(chain), move);
    } else if (happens(chain, BLIND_CHANCE)) {
        nudge(chain, nd_random_below(&chain->random, arcs), move);
    } else {
        relieve(chain, hot, move);
    }
    keep_to_most_changes(chain, move);
    return hot->view;
}
