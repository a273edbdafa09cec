/* One sizing of a series, made on a copy of the network in a part of the series' time. */
#ifndef ND_SIZE_SERIES_SIZINGS_H
#define ND_SIZE_SERIES_SIZINGS_H

#include "numeric/gap.h"
#include "size/series/series.h"

typedef struct {
    const char *words;      /* "mean delay" */
    const char *figure_key; /* in the evaluator's summary */
    const char *target_key, *bound_key;
    nd_traffic traffic;
    nd_quantity quantity;
    double tightest, usual, loosest; /* the range that a search covers, and where it starts */
} nd_aim_facts;

/* By nd_aim. */
enum { ND_AIM_COUNT = ND_AIM_UTILIZATION + 1 };
extern const nd_aim_facts ND_AIMS[ND_AIM_COUNT];

/* The network's target for flows or links that have none of their own. */
double *nd_aim_target(nd_network *network, nd_aim aim);

/* Fails if the network has no traffic of the kind that the aim is about. */
nd_status nd_aim_check(const nd_network *network, nd_aim aim, nd_error *error);

typedef struct {
    nd_size_options options; /* with the watch of the whole series */
    double start_s;
    double needed_s; /* by a sizing, however little time it is given */
    int cut_count;   /* of sizings that used up their part of the time */
    char stage[96];  /* shown before the sizer's own progress */
} nd_series;

/* Zeroed is empty. */
typedef struct {
    nd_network *network;
    nd_result *result;
    double cost;        /* INFINITY if there is no plan */
    double lower_bound; /* NAN if there is no proof */
    int unprotected;    /* failures through which it does not meet the targets */
} nd_attempt;

nd_series nd_series_start(const nd_size_options *options);

/* Whether one more sizing would keep to the time limit. */
bool nd_series_has_time(const nd_series *series);

/* Starts an empty attempt with a copy, for the caller to change. Free it even after a failure. */
nd_status nd_attempt_copy(nd_attempt *attempt, const nd_network *network, nd_error *error);

/* Sizes the copy in that share of the time that is left; with 0, takes the sizer's first plan. */
nd_status nd_attempt_size(nd_attempt *attempt, nd_series *series, double time_share,
                          nd_error *error);

/* Frees `kept`, and moves `attempt` into it. */
void nd_attempt_keep(nd_attempt *kept, nd_attempt *attempt);

/* Makes the attempt the answer, if `status` is ND_OK, and frees it. */
nd_status nd_attempt_finish(nd_attempt *attempt, const nd_series *series, nd_status status,
                            nd_network *network, nd_result **result, nd_error *error);

void nd_attempt_free(nd_attempt *attempt);

/* Gives the attempt's summary and verdict another cost and bound, and no baseline. */
void nd_attempt_restate(nd_attempt *attempt, const char *subject, double cost, double lower_bound);

#endif
