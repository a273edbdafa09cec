#include "route/paths/repair.h"

#include <string.h>

#include "base/system/parallel.h"

typedef struct {
    nd_shortest shortest;
    nd_step *steps;
    nd_pool kept;
} finder;

typedef struct {
    const nd_graph *graph;
    const nd_leg *legs;
    nd_shortest_graph *graphs;
    finder *finders;
} finding_job;

static nd_status find_one(void *context, int index, int worker, nd_error *error) {
    const finding_job *job = context;
    finder *own = &job->finders[worker];
    const nd_leg *leg = &job->legs[index];
    if (leg->count == 0) {
        return ND_OK;
    }
    nd_shortest_find_nearest(&own->shortest, job->graph, leg->items, leg->count);
    int count = 0;
    for (int rank = own->shortest.reached_count - 1; rank >= leg->count; rank--) {
        count += nd_steps_from(job->graph, own->shortest.distances, own->shortest.order[rank],
                               own->steps + count);
    }
    double *distances = ND_NEW(&own->kept, double, job->graph->node_count);
    nd_step *steps = ND_NEW(&own->kept, nd_step, count);
    ND_TRY_MEMORY(!own->kept.failed, error);
    memcpy(distances, own->shortest.distances, (size_t)job->graph->node_count * sizeof *distances);
    memcpy(steps, own->steps, (size_t)count * sizeof *steps);
    job->graphs[index] = (nd_shortest_graph){distances, steps, count};
    return ND_OK;
}

nd_status nd_shortest_graphs_find(const nd_graph *graph, const nd_leg *legs, int count, int threads,
                                  nd_pool *pool, nd_shortest_graph *graphs, nd_error *error) {
    const int worker_count = nd_worker_count(threads, count);
    nd_pool scratch = {0};
    finding_job job = {graph, legs, graphs, ND_NEW(&scratch, finder, worker_count)};
    for (int worker = 0; job.finders != NULL && worker < worker_count; worker++) {
        nd_shortest_create(&job.finders[worker].shortest, graph, &scratch);
        job.finders[worker].steps = ND_NEW(&scratch, nd_step, graph->step_room);
    }
    const nd_status status = scratch.failed
                                 ? ND_OUT_OF_MEMORY(error)
                                 : nd_parallel_for(count, worker_count, find_one, &job, error);
    for (int worker = 0; job.finders != NULL && worker < worker_count; worker++) {
        nd_pool_adopt(pool, &job.finders[worker].kept);
    }
    nd_pool_free(&scratch);
    return status;
}

/* Each cut-off node starts at its best way out to a node that is not. */
static void seed(const nd_graph *changed, const int *cut_off, int count, double *distances,
                 nd_heap *heap) {
    for (int at = 0; at < count; at++) {
        distances[cut_off[at]] = INFINITY;
    }
    for (int at = 0; at < count; at++) {
        const int node = cut_off[at];
        double best = INFINITY;
        for (int out = changed->out.starts[node]; out < changed->out.starts[node + 1]; out++) {
            const nd_edge *edge = &changed->out.edges[out];
            const double via = distances[edge->node] + edge->weight;
            const bool is_open =
                nd_node_accepts(changed, distances, edge->node) & changed->usable[edge->arc];
            const double offer = is_open ? via : INFINITY;
            best = offer < best ? offer : best;
        }
        if (best < INFINITY) {
            nd_heap_push(heap, best, node);
        }
    }
    for (int at = 0; at < heap->count; at++) {
        distances[heap->entries[at].node] = heap->entries[at].distance;
    }
}

/* Cuts off the tail of an arc, if the arc now starts a path as short as its own. */
static bool gains_path(const nd_graph *changed, const double *distances, const nd_edge *edge,
                       nd_damage *damage) {
    const int tail = changed->tails[edge->arc];
    const nd_edge outward = {edge->weight, nd_graph_head(changed, edge->arc), edge->arc};
    if (damage->is_cut_off[tail] ||
        !nd_edge_forwards(changed, distances, distances[tail], &outward)) {
        return false;
    }
    damage->is_cut_off[tail] = true;
    damage->cut_off[damage->cut_off_count++] = tail;
    return true;
}

static void take_reweighted(const nd_graph *changed, const double *distances, nd_damage *damage) {
    for (int at = 0; at < damage->cut_off_count; at++) {
        damage->is_cut_off[damage->cut_off[at]] = true;
    }
    for (int at = 0; at < damage->reweighted_count; at++) {
        const int *starts = &changed->out.starts[changed->tails[damage->reweighted[at]]];
        for (int out = starts[0]; out < starts[1]; out++) {
            if (changed->out.edges[out].arc == damage->reweighted[at]) {
                gains_path(changed, distances, &changed->out.edges[out], damage);
            }
        }
    }
}

/* Offers the distance of a node that is settled to the nodes before it. */
static void relax(const nd_graph *changed, int node, nd_damage *damage, double *distances,
                  nd_heap *heap) {
    const bool may_gain = damage->reweighted_count > 0;
    const nd_edge *end = changed->in.edges + changed->in.starts[node + 1];
    for (const nd_edge *edge = changed->in.edges + changed->in.starts[node]; edge < end; edge++) {
        const double via = distances[node] + edge->weight;
        const bool is_new = may_gain && gains_path(changed, distances, edge, damage);
        if (via < distances[edge->node] && changed->usable[edge->arc]) {
            distances[edge->node] = via;
            nd_heap_push(heap, via, edge->node);
        } else if (is_new) {
            nd_heap_push(heap, distances[edge->node], edge->node);
        }
    }
}

int nd_repair(const nd_graph *changed, const nd_shortest_graph *intact, nd_damage *damage,
              nd_shortest *work, nd_step *steps) {
    const bool may_gain = damage->reweighted_count > 0;
    double *distances = work->distances;
    nd_heap heap = {work->heap.entries, 0};
    int step_count = 0;
    if (may_gain) {
        take_reweighted(changed, distances, damage);
    }
    seed(changed, damage->cut_off, damage->cut_off_count, distances, &heap);
    while (heap.count > 0) {
        const nd_heap_entry nearest = nd_heap_pop(&heap);
        if (nearest.distance > distances[nearest.node]) {
            continue;
        }
        step_count += nd_steps_from(changed, distances, nearest.node, steps + step_count);
        /* No failure shortens a path, so a node that it cuts off alone can help no other. */
        if ((may_gain || damage->cut_off_count > 1) &&
            nd_graph_has_transit(changed, nearest.node)) {
            relax(changed, nearest.node, damage, distances, &heap);
        }
    }
    for (int at = 0; at < damage->cut_off_count; at++) {
        const int node = damage->cut_off[at];
        distances[node] = intact->distances[node];
        if (may_gain) {
            damage->is_cut_off[node] = false;
        }
    }
    return step_count;
}
