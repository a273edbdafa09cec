/* The sizings of a series: the targets that they vary, and how they share its time. */
#ifndef ND_SIZE_SERIES_SIZINGS_H
#define ND_SIZE_SERIES_SIZINGS_H

#include "numeric/gap.h"
#include "size/report/plan.h"
#include "size/series/series.h"

typedef struct {
    const char *words; /* "mean delay" */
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

double nd_aim_figure(const nd_totals *totals, nd_aim aim);

/* Fails if the network has no traffic of the kind that the aim is about. */
nd_status nd_aim_check(const nd_network *network, nd_aim aim, nd_error *error);

typedef struct {
    nd_size_options options; /* with the watch of the whole series */
    double start_s;
    double needed_s; /* by a sizing, however little time it is given */
    int cut_count;   /* of sizings that used up their part of the time */
    char stage[96];  /* shown before the sizer's own progress */
} nd_series;

nd_series nd_series_start(const nd_size_options *options);

/* Whether one more sizing would keep to the time limit. */
bool nd_series_has_time(const nd_series *series);

/* nd_sizing_run in that share of the time that is left; with 0, takes the sizer's first plan. */
nd_status nd_series_size(nd_series *series, nd_sizing **sizing, double time_share, nd_error *error);

/* A verdict for a sizing whose cost or bound comes from others of the series. */
void nd_series_say_cost(const nd_sizing *sizing, const char *subject, nd_result *result);

/* nd_sizing_finish, with a warning if time bore on the answer. */
nd_status nd_series_finish(const nd_series *series, nd_sizing *sizing, nd_result *built,
                           nd_status status, nd_network *network, nd_size_answer *answer,
                           nd_error *error);

#endif
