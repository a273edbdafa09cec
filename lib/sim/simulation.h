/* A simulation in hand, as its parts share it. */
#ifndef ND_SIM_SIMULATION_H
#define ND_SIM_SIMULATION_H

#include "base/system/stop.h"
#include "eval/evaluation.h"
#include "sim/replications.h"
#include "sim/simulate.h"

/* Without a lower target, a probability that is shown to be under this needs no more digits. */
#define ND_NEGLIGIBLE 1e-3

/* What a flow's paths meet. */
enum {
    ND_MEETS_LOSS = 1,
    ND_MEETS_WAIT = 2,
    ND_MEETS_UNSTABLE = 4,
    ND_MEETS_UNSIZED = 8,
    ND_MEETS_NO_PATH = 16,
};

/* A flow's figures: the measures, and then these. */
enum { ND_SIM_DELAY = ND_MEASURE_COUNT, ND_SIM_WORST_DELAY, ND_SIM_BLOCKING, ND_SIM_FIGURE_COUNT };

/* The run of one kind of traffic. */
typedef struct {
    nd_replications runs;
    bool *unstable;    /* by link */
    double settling_s; /* how long the empty start may be felt */
    double burst;      /* how many losses or waits may come together */
    nd_stop stop;
    double precision; /* reached by the least precise flow */
} nd_sim_layer;

typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    const nd_simulate_options *options;
    nd_network *tamed; /* what is simulated: a copy whose unstable queues are bounded */
    nd_packet_routes packet_routes;
    nd_call_routes call_routes;
    nd_loads loads;
    const nd_evaluation *model; /* NULL if no model covers the network */
    nd_sim_layer layers[2];     /* by nd_traffic */
    unsigned char *meets;       /* by flow */
    nd_interval *slowest_gap_s; /* by flow: from its mean delay to that of its slowest path */
    nd_hop_delays hops;         /* scratch, as is the next */
    nd_onward_delay *onward;
    nd_pool pool;
} nd_simulation;

/* survey.c: what is known before a run. */

/* Bounds the link's queue, so that it goes on feeding the rest of the network. */
void nd_sim_tame(nd_simulation *simulation, nd_traffic traffic, int link);

/* Tames the links whose load alone shows them unstable, and fills `meets` and the layer's
 * `settling_s` and `burst`. */
nd_status nd_sim_survey(nd_simulation *simulation, nd_traffic traffic, nd_error *error);

/* Whether it has traffic, and a path whose links are all sized and stable. */
bool nd_sim_measures_flow(const nd_simulation *simulation, int flow);

/* figures.c: what a run has shown so far. */

typedef struct {
    nd_interval busy; /* the utilization, or the erlangs carried */
    nd_interval wait_s, wait_probability, loss;
} nd_link_figures;

bool nd_sim_has_figure(const nd_simulation *simulation, int flow, int figure);
nd_interval nd_sim_flow_figure(const nd_simulation *simulation, int flow, int figure);

/* NAN for none. */
double nd_sim_flow_target(const nd_simulation *simulation, int flow, int figure);

/* For calls either arc names the link. A `level` of ND_NONE takes all priorities. */
nd_link_figures nd_sim_link_figures(const nd_simulation *simulation, nd_traffic traffic, int arc,
                                    int level);

/* Over all packets. */
nd_interval nd_sim_mean_delay_s(const nd_simulation *simulation);

/* Of the least precise figure that matters. */
double nd_sim_precision(const nd_simulation *simulation, nd_traffic traffic);

/* Whether the two eras that count agree on the network's delay and loss. */
bool nd_sim_is_steady(const nd_simulation *simulation, nd_traffic traffic);

/* Fills `slowest_gap_s`, after the packets have run. */
void nd_sim_find_slowest_paths(nd_simulation *simulation);

/* tables.c and summary.c: the result. */

/* From best to worst. */
typedef enum {
    ND_SIM_NO_TARGET,
    ND_SIM_MET,
    ND_SIM_TOO_CLOSE,
    ND_SIM_UNKNOWN,
    ND_SIM_MISSED,
    ND_SIM_OVERLOADED,
    ND_SIM_UNROUTED,
} nd_sim_verdict;

nd_sim_verdict nd_sim_judge(nd_interval interval, double target);
nd_sim_verdict nd_sim_flow_verdict(const nd_simulation *simulation, int flow);
nd_sim_verdict nd_sim_arc_verdict(const nd_simulation *simulation, int arc);
void nd_sim_add_tables(const nd_simulation *simulation, nd_result *result);
void nd_sim_add_summary(const nd_simulation *simulation, nd_result *result);

#endif
