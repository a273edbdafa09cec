/* The loads of one scenario, kept up to date as metrics are tried, kept and taken back.
 *
 * For each destination and node, a cell holds the distance, the next hops and the traffic. A trial
 * mends the cells that it touches (mend.c), and a journal puts them back. Unlike route/repair.h,
 * which starts from the intact network each time, changes add up, and only traffic that moves is
 * followed.
 *
 * There are no cells with areas or levels, or where they would not fit in memory. Then each trial
 * routes everything afresh. */
#ifndef ND_TE_WEIGHTS_IGP_H
#define ND_TE_WEIGHTS_IGP_H

#include "route/paths/areas.h"
#include "te/weights/offer.h"

/* A move changes at most two links, in both directions. */
enum { ND_MOST_EDITS = 4 };

typedef struct {
    int arc;
    double weight;
} nd_edit;

typedef struct {
    int count;
    nd_edit edits[ND_MOST_EDITS]; /* of distinct arcs */
} nd_move;

enum { ND_CELL_EDGES = 64 };

/* A node with more edges than `next` has bits is wide. Its own `next` is 1 if it has a next hop,
 * and its bits are in further cells, which come after those of the nodes. */
typedef struct {
    double distance;
    double bps;    /* that starts at the node or enters it */
    uint64_t next; /* a bit for each of the node's edges that it forwards over */
} nd_igp_cell;

typedef struct {
    nd_igp_cell was;
    int destination, cell;
} nd_saved_cell;

typedef struct {
    const nd_offer *offer;
    nd_graph graph;     /* with edges of its own */
    double *bps;        /* by queue */
    nd_igp_cell *cells; /* [destination * cell_count + node], or NULL */
    int cell_count;
    int64_t work; /* so far, in units of a cell that is mended */

    int *out_places, *in_places; /* by arc, in the graph's edges */
    uint64_t *bits;              /* by arc: its bit in `next`; 0 if it is down */
    int *holders;                /* by arc: the cell that has that bit */
    nd_span *more_cells;         /* by node; none unless it is wide */
    uint64_t *uneven_bits;       /* by node: of edges that enter a LAN; all if it is wide */
    double lan_exit_weight;      /* see route/graph.h */

    double *kept_bps; /* what a trial is taken back to */
    nd_move undoing;  /* with the weights of edges */
    ND_ARRAY(nd_saved_cell) journal;
    bool has_failed; /* memory ran out, and the loads are no longer right */

    /* Scratch by node or cell. */
    int *saved_at; /* in the journal, from 1 */
    int *waiting;  /* a ring of `ring_mask` + 1 */
    unsigned ring_mask;
    bool *is_waiting;
    double *arriving_bps, *onward_s;
    int *affected; /* destinations */
    nd_shortest shortest;
    nd_areas *areas;
    bool *forwards;
    nd_step *steps;
    nd_pool pool;
} nd_igp;

/* With cells if they are wanted and can serve. It must not move. Free it even after a failure. */
nd_status nd_igp_create(nd_igp *igp, const nd_offer *offer, bool wants_cells, nd_error *error);

void nd_igp_free(nd_igp *igp);

/* Routes everything afresh, on metrics by arc. */
void nd_igp_set(nd_igp *igp, const double *weights);

/* Makes a move, which must then be kept or taken back. It may be given up half-way once a queue is
 * fuller than `hopeless`; the answer is then false, and it must be taken back. */
bool nd_igp_attempt(nd_igp *igp, const nd_move *move, double hopeless);

static inline void nd_igp_try(nd_igp *igp, const nd_move *move) {
    nd_igp_attempt(igp, move, INFINITY);
}

void nd_igp_keep(nd_igp *igp);
void nd_igp_take_back(nd_igp *igp);

/* Whether the move on trial keeps to the offer's ceilings and, with cells, its limits of delay. */
bool nd_igp_keeps_limits(nd_igp *igp);

/* For nd_igp_attempt, once the edges of an arc that is up have their new weight. */
bool nd_igp_mend(nd_igp *igp, int arc, double former_weight, double hopeless);

static inline nd_igp_cell *nd_cells_to(const nd_igp *igp, int destination) {
    return igp->cells + (size_t)destination * (size_t)igp->cell_count;
}

/* Whether the arc is a next hop of its tail. */
static inline bool nd_forwards(const nd_igp *igp, const nd_igp_cell *cells, int arc) {
    return (cells[igp->holders[arc]].next & igp->bits[arc]) != 0;
}

static inline bool nd_is_lan(const nd_igp *igp, int node) {
    return igp->graph.is_lan != NULL && igp->graph.is_lan[node];
}

static inline const nd_edge *nd_edges_from(const nd_igp *igp, int node) {
    return igp->graph.out.edges + igp->graph.out.starts[node];
}

static inline int nd_degree(const nd_igp *igp, int node) {
    return igp->graph.out.starts[node + 1] - igp->graph.out.starts[node];
}

#endif
