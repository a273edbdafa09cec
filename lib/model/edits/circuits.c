#include "model/edits/circuits.h"

#include <math.h>
#include <stdlib.h>

#include "base/pool.h"

/* In falling order of weight: links pair only if a leading run of these agrees. */
enum { LOW_END, HIGH_END, CAPACITY, TRUNKS, WEIGHT, DELAY, TRAIT_COUNT };

typedef struct {
    double traits[TRAIT_COUNT];
    bool is_backward;
    int link;
} candidate;

static candidate candidate_of(const nd_network *network, int index, int trait_count) {
    const nd_link *link = &network->links.items[index];
    const double traits[TRAIT_COUNT] = {fmin(link->from, link->to),
                                        fmax(link->from, link->to),
                                        link->capacity_bps,
                                        link->trunks,
                                        link->weight,
                                        link->delay_s};
    candidate made = {.is_backward = link->from > link->to, .link = index};
    for (int trait = 0; trait < trait_count; trait++) {
        made.traits[trait] = isnan(traits[trait]) ? -1 : traits[trait];
    }
    return made;
}

static int compare_traits(const candidate *one, const candidate *other) {
    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        if (one->traits[trait] != other->traits[trait]) {
            return one->traits[trait] < other->traits[trait] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_candidates(const void *left, const void *right) {
    const candidate *one = left;
    const candidate *other = right;
    const int order = compare_traits(one, other);
    if (order != 0) {
        return order;
    }
    return one->is_backward != other->is_backward ? one->is_backward - other->is_backward
                                                  : one->link - other->link;
}

static nd_status join(nd_network *network, int one, int other, nd_error *error) {
    const int circuit =
        nd_names_add(&network->circuit_ids, nd_link_id(network, one < other ? one : other));
    network->links.items[one].circuit = network->links.items[other].circuit = circuit;
    return ND_MEMORY_STATUS(circuit != ND_NONE, error);
}

static nd_status pair_alike(nd_network *network, int trait_count, candidate *list,
                            nd_error *error) {
    int count = 0;
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *item = &network->links.items[link];
        if (item->mode == ND_ONE_WAY && item->circuit == ND_NONE) {
            list[count++] = candidate_of(network, link, trait_count);
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_candidates);
    /* In a run of like links the forward ones come first, and wait for a backward one. */
    for (int at = 0, waiting = 0; at < count; at++) {
        if (compare_traits(&list[waiting], &list[at]) != 0) {
            waiting = at;
        }
        if (list[at].is_backward && !list[waiting].is_backward) {
            ND_TRY(join(network, list[waiting++].link, list[at].link, error));
        }
    }
    return ND_OK;
}

nd_status nd_network_pair_circuits(nd_network *network, nd_error *error) {
    static const int trait_counts[] = {DELAY + 1, TRUNKS + 1, HIGH_END + 1};
    nd_pool pool = {0};
    candidate *list = ND_NEW(&pool, candidate, network->links.count);
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    for (int round = 0; status == ND_OK && round < ND_COUNT_OF(trait_counts); round++) {
        status = pair_alike(network, trait_counts[round], list, error);
    }
    nd_pool_free(&pool);
    return status;
}

nd_status nd_find_halves(const nd_network *network, int *halves, nd_error *error) {
    nd_pool pool = {0};
    candidate *list = ND_NEW(&pool, candidate, network->links.count);
    ND_TRY_MEMORY(!pool.failed, error);
    int count = 0;
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *item = &network->links.items[link];
        halves[link] = ND_NONE;
        if (item->mode == ND_ONE_WAY && item->circuit != ND_NONE) {
            list[count] = candidate_of(network, link, HIGH_END + 1);
            list[count++].traits[HIGH_END + 1] = item->circuit;
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_candidates);
    for (int at = 0, forward = 0; at < count; at++) {
        if (compare_traits(&list[forward], &list[at]) != 0) {
            forward = at;
        }
        if (list[at].is_backward && !list[forward].is_backward) {
            halves[list[at].link] = list[forward].link;
            halves[list[forward++].link] = list[at].link;
        }
    }
    nd_pool_free(&pool);
    return ND_OK;
}
