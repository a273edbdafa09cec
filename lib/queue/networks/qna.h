/* How the variability of a stream changes as it is merged, served and split: W. Whitt, "The
 * Queueing Network Analyzer", Bell System Technical Journal 62 (1983), section IV.
 *
 * cv2 is the squared coefficient of variation of the times between arrivals. Each formula is exact
 * for Poisson streams and exponential service, and linear in the cv2 that goes in. A utilization
 * above 1 counts as 1. */
#ifndef ND_QUEUE_NETWORKS_QNA_H
#define ND_QUEUE_NETWORKS_QNA_H

/* The streams that meet at one queue, their rates in any one unit. Start from {0}. */
typedef struct {
    double rate;
    double rate_squared;
    double rate_times_cv2;
} nd_qna_merge;

void nd_qna_merge_add(nd_qna_merge *merge, double rate, double cv2);

/* How much of the streams' mean departure from a cv2 of 1 outlasts the merging: 0 to 1. */
double nd_qna_merge_weight(const nd_qna_merge *merge, double utilization);

/* The cv2 of the merged stream, as a queue of this utilization feels it; 1 if there is none. */
double nd_qna_merge_cv2(const nd_qna_merge *merge, double utilization);

/* The cv2 of what is left when each arrival is kept with probability `share`. */
double nd_qna_split_cv2(double cv2, double share);

/* The cv2 of the departures from a queue with a finite number of servers. */
double nd_qna_departure_cv2(double arrival_cv2, double service_cv2, double utilization,
                            double servers);

#endif
