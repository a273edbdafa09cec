/* The scenarios of a study: matrices x years x scales x (intact + failures), numbered in that
 * order. None is stored: each is worked out from its number. */
#ifndef ND_SCENARIO_SCENARIOS_H
#define ND_SCENARIO_SCENARIOS_H

#include "model/edits/growth.h"
#include "route/call_routes.h"
#include "route/packet_routes.h"
#include "route/risks.h"

enum { ND_MAX_DEPTH = 8 };

/* Zeroed: each matrix as it is. */
typedef struct {
    const char *const *failures; /* as nd_risks_add_named takes them */
    int failure_count;
    bool skips_unknown; /* a failure that names nothing here is left out, not refused */
    bool fail_each[ND_RISK_KINDS];
    int depth; /* up to so many risks strike at once; 0 counts as 1 */
    const double *scales;
    int scale_count;
    double growth; /* a year, of flows that have none of their own: 0.2 is 20% */
    int years;
} nd_scenario_options;

typedef struct {
    nd_packet_routes packets;
    nd_call_routes calls;
} nd_intact_routes;

typedef struct {
    const nd_network *network;
    nd_scenario_options options;
    nd_risks risks;
    double *ways;             /* [risks * (depth + 1) + strikes]: outages among the first risks */
    double outage_count;      /* the intact network among them */
    double count;             /* as a double, since it can be far too many to run */
    nd_intact_routes *intact; /* by matrix, for the first `intact_count` */
    int intact_count;
} nd_scenarios;

typedef struct {
    int number;
    int matrix;
    int year;
    double scale;
    double factor; /* the scale, and the study's growth until that year: see nd_flow_factor */
    int risk_count;
    int risks[ND_MAX_DEPTH]; /* a bundle's comes once for each member that it loses */
} nd_scenario;

/* What the scenario multiplies a flow by. */
static inline double nd_flow_factor(const nd_scenario *scenario, const nd_profile *profile) {
    return scenario->year == 0 || isnan(profile->growth)
               ? scenario->factor
               : scenario->scale * nd_growth_factor(profile->growth, scenario->year);
}

/* Free it even after a failure. */
nd_status nd_scenarios_create(nd_scenarios *scenarios, const nd_network *network,
                              const nd_scenario_options *options, nd_error *error);

/* The same for the failures that the network's targets name, whose list lives in `pool`. */
nd_status nd_scenarios_to_survive(nd_scenarios *scenarios, const nd_network *network, nd_pool *pool,
                                  nd_error *error);

void nd_scenarios_free(nd_scenarios *scenarios);

/* Numbers them afresh, once their risks have been changed. */
nd_status nd_scenarios_count(nd_scenarios *scenarios, nd_error *error);

/* Routes the matrices with nothing down, so that a scenario routes again only what it touches.
 * Their paths must not change after it. Does nothing a second time, or where it cannot pay. */
nd_status nd_scenarios_keep_routes(nd_scenarios *scenarios, int threads, nd_error *error);

/* Only while the count fits an int. O(depth * log risks). */
nd_scenario nd_scenario_at(const nd_scenarios *scenarios, int number);

/* Such as "base", "link AB + node X" or "busy, year 2, srlg duct". NULL if memory runs out. */
const char *nd_scenario_name(const nd_scenarios *scenarios, const nd_scenario *scenario,
                             nd_pool *pool);

/* What the scenario makes of the network: the one place that says what a failure does. It lives in
 * `pool`, whose `failed` tells of a failure. Its matrix is the one given, before the factor. Where
 * members are lost, its network is a shallow copy with the sizes that are left. Its targets are
 * those that hold in it. */
nd_state nd_scenario_state(const nd_scenarios *scenarios, const nd_scenario *scenario,
                           nd_pool *pool);

#endif
