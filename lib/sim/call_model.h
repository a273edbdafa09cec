/* The calls of a network, laid out for the simulator. All replications share it, read-only. */
#ifndef ND_SIM_CALL_MODEL_H
#define ND_SIM_CALL_MODEL_H

#include "sim/engine.h"
#include "sim/variates.h"

typedef struct {
    const int *links, *links_end;
    double width, hold_s;
    int flow;         /* or ND_NONE if it crosses an unsized link: it then only loads the others */
    int waiting_link; /* its one link, if calls wait there; else ND_NONE */
    bool is_overflow;
    bool has_overflow; /* the calls that it blocks try the next route */
} nd_sim_route;

typedef struct {
    const nd_network *network;
    nd_sim_route *routes;
    int route_count;
    nd_alias *first_tries; /* picks the route of a new call */
    double calls_per_s;
    nd_holding holding;
    double sigma; /* of the lognormal */
    /* If all holding times are exponential with one mean, that mean; else 0. Each call is then as
     * likely as any other to end next, and none needs to know when it will. */
    double common_hold_s;
} nd_call_model;

/* The `prepare` of ND_CALL_ENGINE. */
nd_status nd_call_model_prepare(const nd_sim_setup *setup, nd_pool *pool, const void **prepared,
                                nd_error *error);

#endif
