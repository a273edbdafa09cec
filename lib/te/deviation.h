/* Routing packets over given capacities: the state that the steps of reroute.c share.
 *
 * A queue is a direction of a link, numbered as its arc; a shared link has one, its even arc. */
#ifndef ND_TE_DEVIATION_H
#define ND_TE_DEVIATION_H

#include "base/system/watch.h"
#include "numeric/gap.h"
#include "route/paths/graph.h"
#include "route/paths/shortest.h"
#include "te/path_flows.h"

/* A routing this close to its bound is optimal. The search aims at a tenth of it. */
#define ND_ROUTING_GAP ND_CLOSED_GAP

typedef struct {
    double capacity_bps; /* 0 if the arc has no queue of its own */
    double load_bps;
    double empty_s; /* propagation, and the time to send a packet */
    double price;   /* of one more b/s */
} nd_priced_queue;

/* Scratch for the cheapest paths to one destination. */
typedef struct {
    nd_shortest tree;
    double *layer_distances; /* by node, twice */
    int *layer_arcs;         /* [(hops - 1) * node_count + node] */
    int most_hops;           /* the largest limit that can bind */
    bool has_layers;
    int *path; /* the arcs of the last one found */
    int path_length;
} nd_path_search;

typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    const nd_watch *watch;
    nd_graph graph;
    int *queue_of;           /* by arc */
    nd_priced_queue *queues; /* by arc */
    double residual_bits;    /* the mean rest of a packet that is being sent */
    int *order, *starts;     /* the flows by destination */
    double routed_bps;
    nd_routing routing, spare; /* a path flow's `demand` is its flow */
    nd_path_search search;
    int *marks, *gaining, *losing; /* by arc: see nd_deviation_compare */
    int gaining_count, losing_count;
    double peak_bound, delay_bound_s; /* proven */
    nd_pool pool;
} nd_deviation;

/* deviation_paths.c */

/* Puts each flow of the first matrix that has a rate and a path on its fastest one. Refuses a
 * `max_hops` that no path keeps to. Free the state even after a failure. */
nd_status nd_deviation_start(nd_deviation *state, const nd_network *network, double packet_bits,
                             const nd_watch *watch, nd_error *error);
void nd_deviation_free(nd_deviation *state);

/* Gives each flow an empty path flow on its cheapest path, if that undercuts its others by more
 * than `least_gain`. `least_cost` is what all traffic would pay on such paths. Raises `peak_bound`.
 */
nd_status nd_deviation_extend(nd_deviation *state, double least_gain, bool keeps_empty,
                              double *least_cost, nd_error *error);

/* Sums the loads afresh, and gives the highest utilization. */
double nd_deviation_load(nd_deviation *state);

double nd_path_flow_price(const nd_deviation *state, const nd_path_flow *path_flow);

/* Lists the queues that gain, and those that lose, when traffic moves between two path flows. */
void nd_deviation_compare(nd_deviation *state, const nd_path_flow *from, const nd_path_flow *to);

/* The path flows of one flow, from its first; and the fullest of them. */
nd_span nd_path_flows_at(const nd_routing *routing, int first);
nd_path_flow *nd_fullest_path_flow(const nd_routing *routing, nd_span path_flows);

/* deviation.c */

/* Lowers the peak utilization to near its least, or until it is under `enough`. */
nd_status nd_deviation_spread(nd_deviation *state, double enough, nd_error *error);

/* From a routing that fills no link, to that of least mean delay. */
nd_status nd_deviation_least_delay(nd_deviation *state, nd_error *error);

/* deviation_peak.c: from any routing to that of least peak utilization. */
nd_status nd_deviation_least_peak(nd_deviation *state, nd_error *error);

#endif
