/* What one changed metric does to the cells of each destination: first to paths, then to traffic.
 *
 * Both spread through a plain queue, in which a node may come up again. So few nodes are touched
 * that this is quicker than a heap. The inner loops count and mask, and do not branch. */
#include "te/weights/igp.h"

#include "base/system/vector.h"

#define ABOVE_TIE (1 + ND_TIE_TOLERANCE)
#define BELOW_TIE (1 - ND_TIE_TOLERANCE)

/* One destination's repair. It is a local copy of all that it reads, to be kept in registers. */
typedef struct {
    const nd_igp *igp;
    nd_adjacency out, in;
    const uint64_t *bits;
    int destination;
    nd_igp_cell *cells;
    nd_saved_cell *saved;
    int saved_count;
    int *saved_at;
    int *waiting;
    bool *is_waiting;
    unsigned first, end, ring_mask;
} mender;

/* Before a cell is written. */
static inline void save(mender *mend, int node) {
    mend->saved[mend->saved_count] = (nd_saved_cell){mend->cells[node], mend->destination, node};
    const bool is_new = mend->saved_at[node] == 0;
    mend->saved_count += is_new;
    mend->saved_at[node] += is_new * mend->saved_count;
}

static inline void enqueue(mender *mend, int node) {
    mend->waiting[mend->end & mend->ring_mask] = node;
    mend->end += !mend->is_waiting[node];
    mend->is_waiting[node] = true;
}

static inline int dequeue(mender *mend) {
    const int node = mend->waiting[mend->first++ & mend->ring_mask];
    mend->is_waiting[node] = false;
    return node;
}

static inline bool accepts(const mender *mend, int node) {
    return nd_graph_has_transit(&mend->igp->graph, node) || mend->cells[node].distance == 0;
}

/* Gives a node a way that is shorter than its own, or as short. */
static inline void take_way(mender *mend, int node, uint64_t bit, double distance) {
    nd_igp_cell *cell = &mend->cells[node];
    save(mend, node);
    if (distance < cell->distance * BELOW_TIE) {
        cell->distance = distance;
        cell->next = bit;
        enqueue(mend, node);
    } else {
        cell->next |= bit;
    }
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
                take_way(mend, edge->node, mend->bits[edge->arc], onward + edge->weight);
            }
        }
    }
}

/* Takes a next hop from a node. If it was the last, the node gets all of its own back, at their new
 * distance, and the answer is true. */
static inline bool lose_way(mender *mend, int node, uint64_t bit, double distance) {
    nd_igp_cell *cell = &mend->cells[node];
    save(mend, node);
    cell->next &= ~bit;
    if (cell->next != 0) {
        return false;
    }
    cell->next = mend->saved[mend->saved_at[node] - 1].was.next;
    cell->distance = distance;
    return true;
}

static inline void seek_other_ways(mender *mend, int node) {
    const nd_edge *edges = mend->out.edges + mend->out.starts[node];
    const double limit = mend->cells[node].distance * ABOVE_TIE;
    uint64_t ways = 0;
    for (int at = mend->out.starts[node + 1] - mend->out.starts[node] - 1; at >= 0; at--) {
        ways = 2 * ways + (mend->cells[edges[at].node].distance + edges[at].weight < limit);
    }
    for (ways &= ~mend->cells[node].next; ways != 0; ways &= ways - 1) {
        const nd_edge *edge = &edges[__builtin_ctzll(ways)];
        const double distance = mend->cells[edge->node].distance + edge->weight;
        if (distance < mend->cells[node].distance * ABOVE_TIE && accepts(mend, edge->node)) {
            take_way(mend, node, ways & -ways, distance);
        }
    }
}

/* The nodes whose every path has the arc move back with it, and then look for other ways. */
static inline void lengthen(mender *mend, int tail, uint64_t bit, double distance) {
    int *moved = mend->igp->shortest.order;
    moved[0] = tail;
    int count = lose_way(mend, tail, bit, distance);
    for (int at = 0; at < count; at++) {
        const int node = moved[at];
        const nd_edge *end = mend->in.edges + mend->in.starts[node + 1];
        for (const nd_edge *edge = mend->in.edges + mend->in.starts[node]; edge < end; edge++) {
            if ((mend->cells[edge->node].next & mend->bits[edge->arc]) != 0 &&
                lose_way(mend, edge->node, mend->bits[edge->arc],
                         mend->cells[node].distance + edge->weight)) {
                moved[count++] = edge->node;
            }
        }
    }
    for (int at = 0; at < count; at++) {
        seek_other_ways(mend, moved[at]);
    }
}

static inline void send(mender *mend, const nd_edge *edge, double bps) {
    const nd_igp *igp = mend->igp;
    igp->bps[igp->offer->queues[edge->arc]] += bps;
    igp->arriving_bps[edge->node] += bps;
    enqueue(mend, edge->node);
}

/* Each router across a LAN is a next hop of its own. */
static int count_hops(const mender *mend, int node, bool as_before) {
    if (!mend->igp->graph.is_lan[node] || mend->cells[node].distance == 0) {
        return 1;
    }
    const int place = as_before ? mend->saved_at[node] : 0;
    return __builtin_popcountll(place > 0 ? mend->saved[place - 1].was.next
                                          : mend->cells[node].next);
}

static inline void split_by_hops(mender *mend, const nd_edge *edges, uint64_t next, double bps,
                                 bool as_before) {
    int hops = 0;
    for (uint64_t left = next; left != 0; left &= left - 1) {
        hops += count_hops(mend, edges[__builtin_ctzll(left)].node, as_before);
    }
    for (uint64_t left = next; left != 0; left &= left - 1) {
        const nd_edge *edge = &edges[__builtin_ctzll(left)];
        send(mend, edge, bps * count_hops(mend, edge->node, as_before) / hops);
    }
}

static inline void split(mender *mend, int node, uint64_t next, double bps, bool as_before) {
    const nd_edge *edges = mend->out.edges + mend->out.starts[node];
    if ((next & mend->igp->lan_bits[node]) != 0) {
        split_by_hops(mend, edges, next, bps, as_before);
        return;
    }
    if ((next & (next - 1)) != 0) {
        bps /= __builtin_popcountll(next);
    }
    for (; next != 0; next &= next - 1) {
        send(mend, &edges[__builtin_ctzll(next)], bps);
    }
}

/* A LAN's new next hops change the split of those who send into it. */
static inline void save_senders_into_lans(mender *mend) {
    for (int at = 0, count = mend->saved_count; at < count; at++) {
        const int node = mend->saved[at].node;
        if (mend->igp->graph.is_lan[node]) {
            for (int place = mend->in.starts[node]; place < mend->in.starts[node + 1]; place++) {
                save(mend, mend->in.edges[place].node);
            }
        }
    }
}

/* A node with new next hops takes its traffic off the old ones, and the difference runs on. */
static inline void move_traffic(mender *mend) {
    const nd_igp *igp = mend->igp;
    if (igp->graph.is_lan != NULL) {
        save_senders_into_lans(mend);
    }
    for (const nd_saved_cell *saved = mend->saved; saved < mend->saved + mend->saved_count;
         saved++) {
        const uint64_t next = mend->cells[saved->node].next;
        if (((next ^ saved->was.next) | (next & igp->lan_bits[saved->node])) != 0 &&
            saved->was.bps != 0) {
            split(mend, saved->node, saved->was.next, -saved->was.bps, true);
            split(mend, saved->node, next, saved->was.bps, false);
        }
    }
    while (mend->first != mend->end) {
        const int node = dequeue(mend);
        const double bps = igp->arriving_bps[node];
        igp->arriving_bps[node] = 0;
        if (bps != 0) {
            save(mend, node);
            mend->cells[node].bps += bps;
            split(mend, node, mend->cells[node].next, bps, false);
        }
    }
}

/* Lists the destinations to which the edge is on a shortest path, at the lower of its weights. */
static inline int find_affected(nd_igp *igp, int tail, int head, double weight) {
    int count = 0;
    const nd_igp_cell *cells = igp->cells;
    for (int index = 0; index < igp->offer->destination_count; index++) {
        igp->affected[count] = index;
        count += cells[head].distance + weight < cells[tail].distance * ABOVE_TIE;
        cells += igp->graph.node_count;
    }
    igp->work += igp->offer->destination_count / 16;
    return count;
}

ND_VECTORIZED void nd_igp_mend(nd_igp *igp, int arc, double former_weight) {
    const int tail = igp->graph.tails[arc];
    const nd_edge edge = igp->graph.out.edges[igp->out_places[arc]];
    const bool is_raised = edge.weight > former_weight;
    const int count = find_affected(igp, tail, edge.node, is_raised ? former_weight : edge.weight);
    mender mend = {.igp = igp,
                   .out = igp->graph.out,
                   .in = igp->graph.in,
                   .bits = igp->bits,
                   .saved_at = igp->saved_at,
                   .waiting = igp->waiting,
                   .is_waiting = igp->is_waiting,
                   .ring_mask = igp->ring_mask};
    for (int at = 0; at < count; at++) {
        if (!ND_RESERVE(&igp->journal, igp->graph.node_count + 1)) {
            igp->has_failed = true;
            return;
        }
        mend.destination = igp->affected[at];
        mend.cells = nd_cells_to(igp, mend.destination);
        mend.saved = igp->journal.items + igp->journal.count;
        mend.saved_count = 0;
        const double distance = mend.cells[edge.node].distance + edge.weight;
        if (is_raised && (mend.cells[tail].next & mend.bits[arc]) != 0) {
            lengthen(&mend, tail, mend.bits[arc], distance);
        } else if (!is_raised && accepts(&mend, edge.node)) {
            take_way(&mend, tail, mend.bits[arc], distance);
        }
        spread_shorter_ways(&mend);
        move_traffic(&mend);
        for (int place = 0; place < mend.saved_count; place++) {
            mend.saved_at[mend.saved[place].node] = 0;
        }
        igp->journal.count += mend.saved_count;
    }
}
