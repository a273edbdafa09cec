/* One value from samples in time. */
#ifndef ND_IO_TIME_STATISTIC_H
#define ND_IO_TIME_STATISTIC_H

#include "model/network.h"

typedef enum { ND_OF_RANK, ND_OF_PEAK, ND_OF_MEAN } nd_statistic_kind;

typedef struct {
    nd_statistic_kind kind;
    double percent; /* of ND_OF_RANK */
    char name[24];
} nd_statistic;

/* "p95" or any other percentile, "max" or "mean". */
nd_status nd_statistic_parse(const char *text, nd_statistic *statistic, nd_error *error);

/* Starts zeroed. Only a percentile keeps the samples. */
typedef struct {
    nd_doubles kept;
    double count, peak, sum, weight;
} nd_sample_set;

/* A sample is not negative. Its weight counts for the mean alone. False if memory runs out. */
static inline bool nd_sample_set_add(nd_sample_set *tally, const nd_statistic *statistic,
                                     double sample, double weight) {
    tally->count++;
    tally->peak = sample > tally->peak ? sample : tally->peak;
    tally->sum += sample * weight;
    tally->weight += weight;
    return statistic->kind != ND_OF_RANK || ND_PUSH(&tally->kept, sample);
}

/* NAN without samples. A percentile is the highest sample left when the top share is dropped. */
double nd_sample_set_value(nd_sample_set *tally, const nd_statistic *statistic);

void nd_sample_set_free(nd_sample_set *tally);

/* Leaves one matrix, in which each flow has the statistic of the matrices that list it. After a
 * failure the network can only be freed. */
nd_status nd_network_reduce_matrices(nd_network *network, const nd_statistic *statistic,
                                     nd_error *error);

#endif
