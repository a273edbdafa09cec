/* Packets beyond the plain formulas: finite buffers, bursty arrivals and percentiles. */
#ifndef ND_EVAL_PACKETS_PACKET_MODELS_H
#define ND_EVAL_PACKETS_PACKET_MODELS_H

#include "eval/evaluation.h"

/* Finds the loads, queues, delays and measures on the routes that the evaluation holds, at the
 * capacities of its network. The arrays by flow must be zeroed. */
nd_status nd_time_packets(nd_evaluation *evaluation, nd_error *error);

/* The mean wait of a priority level at an arc, under the models in force. */
double nd_arc_wait_s(const nd_evaluation *evaluation, int arc, int level);

/* The share of an arc's packets that its buffer drops. NAN if a buffer has no capacity, and if an
 * unlimited one is overloaded. */
double nd_arc_loss(const nd_evaluation *evaluation, int arc);

/* Thins the `loads` by what buffers drop, and sets the `queues` of links that have one. */
nd_status nd_solve_buffers(nd_evaluation *evaluation, nd_error *error);

/* Of the wait of the packets that a buffer of so many `places` admits. */
nd_cumulants nd_buffer_wait_s(const nd_queue_load *load, double capacity_bps, double places);

/* What becomes of the packets that go from a place to the end of an aggregate. */
typedef struct {
    double lost, arriving; /* shares, each to full relative precision; `lost` may be NAN */
    double mean_s;         /* of those that arrive */
    bool meets_overload;
    int lossiest_arc; /* or ND_NONE */
    double lost_there;
} nd_fate;

/* Fills `fates` for the places of the aggregate. O(steps). */
void nd_aggregate_fates(const nd_evaluation *evaluation, const nd_aggregate *aggregate,
                        nd_fate *fates);

/* Sets each routed flow's loss, makes its mean delay that of the packets that arrive, and marks it
 * if it meets an overload. */
nd_status nd_find_losses(nd_evaluation *evaluation, nd_error *error);

/* Sets the `queues` by Whitt's QNA. */
nd_status nd_solve_burstiness(nd_evaluation *evaluation, nd_error *error);

/* Sets `waits_s`, and each routed flow's percentile delay. */
nd_status nd_find_percentiles(nd_evaluation *evaluation, nd_error *error);

/* After that: a path's delay with one more hop, and its percentile. A path starts from {0}. */
typedef struct {
    nd_cumulants waits_s;
    double sending_s, size_cv2; /* over all hops */
    double propagation_s;
} nd_path_delay;

nd_path_delay nd_path_delay_via(const nd_evaluation *evaluation, const nd_packet_class *packets,
                                int arc, nd_path_delay rest);
double nd_path_percentile_s(nd_quantile quantile, nd_path_delay delay);

#endif
