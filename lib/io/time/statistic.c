#include "io/time/statistic.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/number.h"

nd_status nd_statistic_parse(const char *text, nd_statistic *statistic, nd_error *error) {
    *statistic = (nd_statistic){ND_OF_PEAK, 100, "max"};
    if (strcasecmp(text, "max") == 0 || strcasecmp(text, "peak") == 0) {
        return ND_OK;
    }
    if (strcasecmp(text, "mean") == 0 || strcasecmp(text, "average") == 0) {
        *statistic = (nd_statistic){ND_OF_MEAN, 0, "mean"};
        return ND_OK;
    }
    const char *end = (*text == 'p' || *text == 'P') && nd_is_digit(text[1])
                          ? nd_number_scan(text + 1, 0, &statistic->percent)
                          : NULL;
    if (end == NULL || *end != '\0' || statistic->percent < 1 || statistic->percent > 100) {
        return ND_FAIL(error,
                       "--statistic: expected max, mean or a percentile from p1 to p100, such as "
                       "p95, not \"%.40s\"",
                       text);
    }
    statistic->kind = ND_OF_RANK;
    snprintf(statistic->name, sizeof statistic->name, "p%.20s", text + 1);
    return ND_OK;
}

static void sift_down(double *heap, int count, int at) {
    const double moved = heap[at];
    while (at < count / 2) {
        int child = 2 * at + 1;
        child += child + 1 < count && heap[child + 1] < heap[child];
        if (heap[child] >= moved) {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = moved;
}

/* The least of the `top` highest, which gather in a heap at the front. */
static double least_of_highest(double *samples, int count, int top) {
    for (int at = top / 2 - 1; at >= 0; at--) {
        sift_down(samples, top, at);
    }
    for (int at = top; at < count; at++) {
        const double sample = samples[at];
        if (sample > samples[0]) {
            samples[at] = samples[0];
            samples[0] = sample;
            sift_down(samples, top, 0);
        }
    }
    return samples[0];
}

double nd_sample_set_value(nd_sample_set *tally, const nd_statistic *statistic) {
    if (tally->count == 0) {
        return NAN;
    }
    if (statistic->kind != ND_OF_RANK) {
        return statistic->kind == ND_OF_PEAK ? tally->peak : tally->sum / tally->weight;
    }
    /* 0.1% of 1,000 is one sample, though 100 - 99.9 is a little under 0.1. */
    const int dropped = (int)(tally->count * (100 - statistic->percent) / 100 + 1e-6);
    return least_of_highest(tally->kept.items, tally->kept.count, dropped + 1);
}

void nd_sample_set_free(nd_sample_set *tally) {
    free(tally->kept.items);
    *tally = (nd_sample_set){0};
}

typedef struct {
    nd_sample_set tally;
    int last_matrix;
    int twin; /* the next demand that has the same key within one matrix */
} demand;

typedef struct {
    nd_names keys;
    nd_ints firsts, latests; /* by key: its first demand, and the one that was last met */
    ND_ARRAY(demand) demands;
} census;

/* ND_NONE if memory runs out. */
static int key_of(census *seen, const nd_matrix *matrix, const nd_flow *flow) {
    const nd_profile *profile = &matrix->profiles.items[flow->profile];
    char text[ND_MAX_ID_LENGTH + 64];
    snprintf(text, sizeof text, "%d %d %d %d %s", flow->from, flow->to, (int)profile->traffic,
             profile->class_name, flow->id >= 0 ? nd_name(&matrix->flow_ids, flow->id) : "");
    const int key = nd_names_add(&seen->keys, text);
    const bool has_room = key < seen->firsts.count ||
                          (ND_PUSH(&seen->firsts, ND_NONE) && ND_PUSH(&seen->latests, ND_NONE));
    return has_room ? key : ND_NONE;
}

/* Flows that are alike within a matrix are told apart by their order. */
static demand *demand_of(census *seen, int key, int matrix) {
    if (key == ND_NONE || !ND_RESERVE(&seen->demands, 1)) {
        return NULL;
    }
    demand *all = seen->demands.items;
    int *latest = &seen->latests.items[key];
    int *next = *latest != ND_NONE && all[*latest].last_matrix == matrix ? &all[*latest].twin
                                                                         : &seen->firsts.items[key];
    if (*next == ND_NONE) {
        *next = seen->demands.count++;
        all[*next] = (demand){.twin = ND_NONE};
    }
    *latest = *next;
    all[*next].last_matrix = matrix;
    return &all[*next];
}

/* Tallies a matrix's flows, and moves those that are new to the first matrix. */
static nd_status take_matrix(census *seen, nd_network *network, int at,
                             const nd_statistic *statistic, nd_error *error) {
    nd_matrix *matrix = &network->matrices.items[at];
    int new_count = 0;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_flow item = matrix->flows.items[flow];
        demand *found = demand_of(seen, key_of(seen, matrix, &item), at);
        ND_TRY_MEMORY(found != NULL && nd_sample_set_add(&found->tally, statistic, item.amount, 1),
                      error);
        if (found->tally.count == 1) {
            matrix->flows.items[new_count++] = item;
        }
    }
    matrix->flows.count = new_count;
    return at == 0 || new_count == 0 ? ND_OK
                                     : nd_matrix_append(network->matrices.items, matrix, error);
}

static nd_status reduce(census *seen, nd_network *network, const nd_statistic *statistic,
                        nd_error *error) {
    const int count = network->matrices.count;
    for (int at = 0; at < count; at++) {
        ND_TRY(take_matrix(seen, network, at, statistic, error));
    }
    while (network->matrices.count > 1) {
        nd_matrix_free(&network->matrices.items[--network->matrices.count]);
    }
    nd_matrix *matrix = network->matrices.items;
    int gapped_count = 0;
    for (int at = 0; at < seen->demands.count; at++) {
        nd_sample_set *tally = &seen->demands.items[at].tally;
        matrix->flows.items[at].amount = nd_sample_set_value(tally, statistic);
        gapped_count += tally->count < count;
    }
    nd_notes_add(&network->assumptions,
                 "each demand is the %s of its own samples in %d matrices, and all flow at once",
                 statistic->name, count);
    nd_notes_add_if(&network->assumptions, gapped_count > 0,
                    "%d demand%s missing from some matrices: a gap is no sample, and not 0",
                    gapped_count, nd_plural_is(gapped_count));
    matrix->note = 0;
    ND_TRY(nd_network_add_text(network, statistic->name, &matrix->name, error));
    return nd_matrix_finish(matrix, network->nodes.count, error);
}

nd_status nd_network_reduce_matrices(nd_network *network, const nd_statistic *statistic,
                                     nd_error *error) {
    if (network->matrices.count == 1) {
        return ND_OK;
    }
    census seen = {0};
    const nd_status status = reduce(&seen, network, statistic, error);
    for (int at = 0; at < seen.demands.count; at++) {
        nd_sample_set_free(&seen.demands.items[at].tally);
    }
    free(seen.demands.items);
    free(seen.firsts.items);
    free(seen.latests.items);
    nd_names_free(&seen.keys);
    return status;
}
