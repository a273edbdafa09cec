#include "route/repair.h"

#include <string.h>

#include "base/system/parallel.h"

typedef struct {
    nd_shortest shortest;
    nd_step *steps;
    nd_pool kept;
} finder;

typedef struct {
    const nd_graph *graph;
    const bool *wanted;
    nd_shortest_graph *graphs;
    finder *finders;
} finding_job;

static nd_status find_one(void *context, int destination, int worker, nd_error *error) {
    const finding_job *job = context;
    finder *own = &job->finders[worker];
    if (!job->wanted[destination]) {
        return ND_OK;
    }
    nd_shortest_find(&own->shortest, job->graph, destination);
    int count = 0;
    for (int rank = own->shortest.reached_count - 1; rank > 0; rank--) {
        count += nd_steps_from(job->graph, own->shortest.distances, own->shortest.order[rank],
                               own->steps + count);
    }
    double *distances = ND_NEW(&own->kept, double, job->graph->node_count);
    nd_step *steps = ND_NEW(&own->kept, nd_step, count);
    if (own->kept.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    memcpy(distances, own->shortest.distances, (size_t)job->graph->node_count * sizeof *distances);
    memcpy(steps, own->steps, (size_t)count * sizeof *steps);
    job->graphs[destination] = (nd_shortest_graph){distances, steps, count};
    return ND_OK;
}

nd_status nd_shortest_graphs_find(const nd_graph *graph, const bool *wanted, int threads,
                                  nd_pool *pool, nd_shortest_graph *graphs, nd_error *error) {
    const int worker_count = nd_worker_count(threads, graph->node_count);
    nd_pool scratch = {0};
    finding_job job = {graph, wanted, graphs, ND_NEW(&scratch, finder, worker_count)};
    for (int worker = 0; job.finders != NULL && worker < worker_count; worker++) {
        nd_shortest_create(&job.finders[worker].shortest, graph, &scratch);
        job.finders[worker].steps = ND_NEW(&scratch, nd_step, graph->arc_count + 1);
    }
    const nd_status status =
        scratch.failed ? ND_OUT_OF_MEMORY(error)
                       : nd_parallel_for(graph->node_count, worker_count, find_one, &job, error);
    for (int worker = 0; job.finders != NULL && worker < worker_count; worker++) {
        nd_pool_adopt(pool, &job.finders[worker].kept);
    }
    nd_pool_free(&scratch);
    return status;
}

/* Each cut-off node starts at its best way out to a node that is not. */
static void seed(const nd_graph *failed, const int *cut_off, int count, double *distances,
                 nd_heap *heap) {
    for (int at = 0; at < count; at++) {
        distances[cut_off[at]] = INFINITY;
    }
    for (int at = 0; at < count; at++) {
        const int node = cut_off[at];
        double best = INFINITY;
        for (int out = failed->out.starts[node]; out < failed->out.starts[node + 1]; out++) {
            const nd_edge *edge = &failed->out.edges[out];
            const double via = distances[edge->node] + edge->weight;
            best = failed->usable[edge->arc] && via < best ? via : best;
        }
        if (best < INFINITY) {
            nd_heap_push(heap, best, node);
        }
    }
    for (int at = 0; at < heap->count; at++) {
        distances[heap->entries[at].node] = heap->entries[at].distance;
    }
}

int nd_repair(const nd_graph *failed, const nd_shortest_graph *intact, const int *cut_off,
              int cut_off_count, nd_shortest *work, nd_step *steps) {
    double *distances = work->distances;
    nd_heap heap = {work->heap.entries, 0};
    int step_count = 0;
    seed(failed, cut_off, cut_off_count, distances, &heap);
    while (heap.count > 0) {
        const nd_heap_entry nearest = nd_heap_pop(&heap);
        if (nearest.distance > distances[nearest.node]) {
            continue;
        }
        step_count += nd_steps_from(failed, distances, nearest.node, steps + step_count);
        /* No failure shortens a path, so only cut-off nodes can improve. */
        for (int in = failed->in.starts[nearest.node];
             cut_off_count > 1 && in < failed->in.starts[nearest.node + 1]; in++) {
            const nd_edge *edge = &failed->in.edges[in];
            const double via = nearest.distance + edge->weight;
            if (via < distances[edge->node] && failed->usable[edge->arc]) {
                distances[edge->node] = via;
                nd_heap_push(&heap, via, edge->node);
            }
        }
    }
    for (int at = 0; at < cut_off_count; at++) {
        distances[cut_off[at]] = intact->distances[cut_off[at]];
    }
    return step_count;
}
