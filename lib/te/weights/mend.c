/* What one changed metric does to the cells of each destination: first to paths, then to traffic.
 *
 * Both spread through a plain queue, in which a node may come up again. So few nodes are touched
 * that this is quicker than a heap. */
#include "base/system/vector.h"
#include "te/weights/igp.h"

#define ABOVE_TIE (1 + ND_TIE_TOLERANCE)
#define BELOW_TIE (1 - ND_TIE_TOLERANCE)

/* One destination's repair. */
typedef struct {
    const nd_igp *igp;
    bool is_plain; /* there is no LAN, no wide node and none that bars transit */
    nd_adjacency out, in;
    int destination;
    nd_igp_cell *cells;
    nd_saved_cell *saved;
    int saved_count;
    unsigned first, end; /* of the queue */
    double hopeless;
    int suspect; /* the last queue to have been fuller than that */
} mender;

/* Before a cell is written. It counts, and does not branch. */
static inline nd_igp_cell *save(mender *mend, int cell) {
    int *saved_at = &mend->igp->saved_at[cell];
    mend->saved[mend->saved_count] = (nd_saved_cell){mend->cells[cell], mend->destination, cell};
    const bool is_new = *saved_at == 0;
    mend->saved_count += is_new;
    *saved_at += is_new * mend->saved_count;
    return &mend->cells[cell];
}

static inline uint64_t former_next(const mender *mend, int cell) {
    const int place = mend->igp->saved_at[cell];
    return place > 0 ? mend->saved[place - 1].was.next : mend->cells[cell].next;
}

static inline void enqueue(mender *mend, int node) {
    const nd_igp *igp = mend->igp;
    igp->waiting[mend->end & igp->ring_mask] = node;
    mend->end += !igp->is_waiting[node];
    igp->is_waiting[node] = true;
}

static inline int dequeue(mender *mend) {
    const int node = mend->igp->waiting[mend->first++ & mend->igp->ring_mask];
    mend->igp->is_waiting[node] = false;
    return node;
}

static inline bool accepts(const mender *mend, int node) {
    return mend->is_plain || nd_graph_has_transit(&mend->igp->graph, node) ||
           mend->cells[node].distance == 0;
}

/* The cells that hold a node's bits. */
static inline nd_span holders_of(const mender *mend, int node) {
    return mend->is_plain || mend->igp->more_cells[node].count == 0 ? (nd_span){node, 1}
                                                                    : mend->igp->more_cells[node];
}

static inline int holder_of(const mender *mend, int node, int arc) {
    return mend->is_plain ? node : mend->igp->holders[arc];
}

static inline bool forwards(const mender *mend, int node, int arc) {
    return (mend->cells[holder_of(mend, node, arc)].next & mend->igp->bits[arc]) != 0;
}

/* Gives a node a way that is shorter than its own, or as short. */
static inline void take_way(mender *mend, int node, int arc, double distance) {
    nd_igp_cell *cell = save(mend, node);
    const nd_span holders = holders_of(mend, node);
    for (int at = 0; holders.first != node && at < holders.count; at++) {
        save(mend, holders.first + at);
    }
    if (distance < cell->distance * BELOW_TIE) {
        cell->distance = distance;
        for (int at = 0; at < holders.count; at++) {
            mend->cells[holders.first + at].next = 0;
        }
        enqueue(mend, node);
    }
    mend->cells[holder_of(mend, node, arc)].next |= mend->igp->bits[arc];
}

static inline void spread_shorter_ways(mender *mend) {
    while (mend->first != mend->end) {
        const int node = dequeue(mend);
        if (!accepts(mend, node)) {
            continue;
        }
        const double onward = mend->cells[node].distance;
        const nd_edge *end = mend->in.edges + mend->in.starts[node + 1];
        for (const nd_edge *edge = mend->in.edges + mend->in.starts[node]; edge < end; edge++) {
            if (onward + edge->weight < mend->cells[edge->node].distance * ABOVE_TIE) {
                take_way(mend, edge->node, edge->arc, onward + edge->weight);
            }
        }
    }
}

/* Takes a next hop from a node. If it was the last, the node gets them all back, at their new
 * distance, and the answer is true. */
static inline bool lose_way(mender *mend, int node, int arc, double distance) {
    nd_igp_cell *cell = save(mend, node);
    const nd_span holders = holders_of(mend, node);
    (holders.first == node ? cell : save(mend, mend->igp->holders[arc]))->next &=
        ~mend->igp->bits[arc];
    for (int at = holders.first; at < holders.first + holders.count; at++) {
        if (mend->cells[at].next != 0) {
            return false;
        }
    }
    for (int at = holders.first; at < holders.first + holders.count; at++) {
        mend->cells[at].next = former_next(mend, at);
    }
    cell->distance = distance;
    return true;
}

static inline void seek_other_ways(mender *mend, int node) {
    const nd_span holders = holders_of(mend, node);
    const nd_edge *end = mend->out.edges + mend->out.starts[node + 1];
    const nd_edge *edges = mend->out.edges + mend->out.starts[node];
    for (int word = 0; word < holders.count;
         word++, edges += word < holders.count ? ND_CELL_EDGES : 0) {
        const double limit = mend->cells[node].distance * ABOVE_TIE;
        uint64_t ways = 0;
        for (int at = word + 1 < holders.count ? ND_CELL_EDGES : (int)(end - edges); at-- > 0;) {
            ways = 2 * ways + (mend->cells[edges[at].node].distance + edges[at].weight < limit);
        }
        for (ways &= ~mend->cells[holders.first + word].next; ways != 0; ways &= ways - 1) {
            const nd_edge *edge = &edges[__builtin_ctzll(ways)];
            const double distance = mend->cells[edge->node].distance + edge->weight;
            if (distance < mend->cells[node].distance * ABOVE_TIE && accepts(mend, edge->node)) {
                take_way(mend, node, edge->arc, distance);
            }
        }
    }
}

/* The nodes whose every path has the arc move back with it, and then look for other ways. */
static inline void lengthen(mender *mend, int tail, int arc, double distance) {
    int *moved = mend->igp->shortest.order;
    moved[0] = tail;
    int count = lose_way(mend, tail, arc, distance);
    for (int at = 0; at < count; at++) {
        const int node = moved[at];
        const nd_edge *end = mend->in.edges + mend->in.starts[node + 1];
        for (const nd_edge *edge = mend->in.edges + mend->in.starts[node]; edge < end; edge++) {
            if (forwards(mend, edge->node, edge->arc) &&
                lose_way(mend, edge->node, edge->arc, mend->cells[node].distance + edge->weight)) {
                moved[count++] = edge->node;
            }
        }
    }
    for (int at = 0; at < count; at++) {
        seek_other_ways(mend, moved[at]);
    }
}

static inline bool is_hopeless(const mender *mend, int queue) {
    return mend->igp->bps[queue] * mend->igp->offer->per_bps[queue] > mend->hopeless;
}

static inline void send(mender *mend, const nd_edge *edge, double bps) {
    const nd_igp *igp = mend->igp;
    const int queue = igp->offer->queues[edge->arc];
    igp->bps[queue] += bps;
    mend->suspect = is_hopeless(mend, queue) ? queue : mend->suspect;
    igp->arriving_bps[edge->node] += bps;
    enqueue(mend, edge->node);
}

static uint64_t next_of(const mender *mend, int cell, bool as_before) {
    return as_before ? former_next(mend, cell) : mend->cells[cell].next;
}

/* The next hops that an edge leads to: each router across a LAN is one. */
static int count_hops(const mender *mend, const nd_edge *edge, bool as_before) {
    const nd_igp *igp = mend->igp;
    if ((next_of(mend, igp->holders[edge->arc], as_before) & igp->bits[edge->arc]) == 0) {
        return 0;
    }
    if (!nd_is_lan(igp, edge->node) || mend->cells[edge->node].distance == 0) {
        return 1;
    }
    const nd_span holders = holders_of(mend, edge->node);
    int hops = 0;
    for (int at = holders.first; at < holders.first + holders.count; at++) {
        hops += __builtin_popcountll(next_of(mend, at, as_before));
    }
    return hops;
}

static inline void split_by_hops(mender *mend, int node, double bps, bool as_before) {
    const nd_edge *edges = nd_edges_from(mend->igp, node);
    const nd_edge *end = edges + nd_degree(mend->igp, node);
    int total = 0;
    for (const nd_edge *edge = edges; edge < end; edge++) {
        total += count_hops(mend, edge, as_before);
    }
    for (const nd_edge *edge = edges; edge < end; edge++) {
        const int hops = count_hops(mend, edge, as_before);
        if (hops > 0) {
            send(mend, edge, bps * hops / total);
        }
    }
}

static inline bool is_uneven(const mender *mend, int node, uint64_t next) {
    return !mend->is_plain && (next & mend->igp->uneven_bits[node]) != 0;
}

static inline void split(mender *mend, int node, uint64_t next, double bps, bool as_before) {
    if (is_uneven(mend, node, next)) {
        split_by_hops(mend, node, bps, as_before);
        return;
    }
    if ((next & (next - 1)) != 0) {
        bps /= __builtin_popcountll(next);
    }
    for (const nd_edge *edges = mend->out.edges + mend->out.starts[node]; next != 0;
         next &= next - 1) {
        send(mend, &edges[__builtin_ctzll(next)], bps);
    }
}

/* A LAN's new next hops change the split of those who send into it. */
static inline void save_senders_into_lans(mender *mend) {
    for (int at = 0, count = mend->saved_count; at < count; at++) {
        const int node = mend->saved[at].cell;
        if (node < mend->igp->graph.node_count && nd_is_lan(mend->igp, node)) {
            for (int place = mend->in.starts[node]; place < mend->in.starts[node + 1]; place++) {
                save(mend, mend->in.edges[place].node);
            }
        }
    }
}

/* A node with new next hops takes its traffic off the old ones, and the difference runs on. */
static inline void move_traffic(mender *mend) {
    const nd_igp *igp = mend->igp;
    if (!mend->is_plain) {
        save_senders_into_lans(mend);
    }
    for (const nd_saved_cell *saved = mend->saved; saved < mend->saved + mend->saved_count;
         saved++) {
        const uint64_t next = mend->cells[saved->cell].next;
        if (saved->was.bps != 0 &&
            (next != saved->was.next || is_uneven(mend, saved->cell, next))) {
            split(mend, saved->cell, saved->was.next, -saved->was.bps, true);
            split(mend, saved->cell, next, saved->was.bps, false);
        }
    }
    while (mend->first != mend->end) {
        const int node = dequeue(mend);
        const double bps = igp->arriving_bps[node];
        igp->arriving_bps[node] = 0;
        if (bps != 0) {
            save(mend, node)->bps += bps;
            split(mend, node, mend->cells[node].next, bps, false);
        }
    }
}

/* Lists the destinations to which an edge of that weight is on a shortest path. */
static inline int find_affected(nd_igp *igp, int tail, int head, double weight) {
    int count = 0;
    for (int index = 0; index < igp->offer->destination_count; index++) {
        const nd_igp_cell *cells = nd_cells_to(igp, index);
        igp->affected[count] = index;
        count += cells[head].distance + weight < cells[tail].distance * ABOVE_TIE;
    }
    igp->work += igp->offer->destination_count / 16;
    return count;
}

static inline void mend_destination(mender *mend, int tail, const nd_edge *edge, bool is_raised) {
    const double distance = mend->cells[edge->node].distance + edge->weight;
    if (is_raised && forwards(mend, tail, edge->arc)) {
        lengthen(mend, tail, edge->arc, distance);
    } else if (!is_raised && accepts(mend, edge->node)) {
        take_way(mend, tail, edge->arc, distance);
    }
    spread_shorter_ways(mend);
    move_traffic(mend);
    for (int at = 0; at < mend->saved_count; at++) {
        mend->igp->saved_at[mend->saved[at].cell] = 0;
    }
}

static inline bool mend_all(nd_igp *igp, int arc, double former_weight, mender mend) {
    const int tail = igp->graph.tails[arc];
    const nd_edge edge = igp->graph.out.edges[igp->out_places[arc]];
    const bool is_raised = edge.weight > former_weight;
    const int count = find_affected(igp, tail, edge.node, is_raised ? former_weight : edge.weight);
    for (int at = 0; at < count; at++) {
        if (!ND_RESERVE(&igp->journal, igp->cell_count + 1)) {
            igp->has_failed = true;
            return false;
        }
        mend.destination = igp->affected[at];
        mend.cells = nd_cells_to(igp, mend.destination);
        mend.saved = igp->journal.items + igp->journal.count;
        mend.saved_count = 0;
        mend_destination(&mend, tail, &edge, is_raised);
        igp->journal.count += mend.saved_count;
        if (is_hopeless(&mend, mend.suspect)) {
            return false;
        }
    }
    return true;
}

/* The plain case is compiled apart, without the tests that it does not need. */
ND_VECTORIZED static bool mend_in_vectors(nd_igp *igp, int arc, double former_weight,
                                          double hopeless) {
    mender mend = {.igp = igp, .out = igp->graph.out, .in = igp->graph.in, .hopeless = hopeless};
    if (igp->graph.is_lan != NULL || igp->graph.bars_transit != NULL ||
        igp->cell_count > igp->graph.node_count) {
        return mend_all(igp, arc, former_weight, mend);
    }
    mend.is_plain = true;
    return mend_all(igp, arc, former_weight, mend);
}

bool nd_igp_mend(nd_igp *igp, int arc, double former_weight, double hopeless) {
    return mend_in_vectors(igp, arc, former_weight, hopeless);
}
