/* What a protocol makes of a channel: retransmission, a window, and dividing a message. */
#ifndef ND_QUEUE_SINGLE_PROTOCOLS_H
#define ND_QUEUE_SINGLE_PROTOCOLS_H

#include <stdbool.h>

typedef struct {
    double mean_s;
    double cv2;
} nd_arq_service;

/* How long a frame holds the line, when each try fails with probability `error` (< 1) and each
 * failure adds `retry_s`. */
nd_arq_service nd_arq_service_of(double frame_s, double retry_s, double error);

enum { ND_MOST_WINDOW = 100000000 };

/* A sender that always has data, and equal hops that carry nothing else. */
typedef struct {
    double hops;
    double service_s;     /* of a packet at one hop */
    double propagation_s; /* the rest of the round trip, in which nothing queues */
    bool is_constant;     /* else service times are exponential, and drawn anew at each hop */
} nd_window_path;

typedef struct {
    double window; /* packets */
    double throughput_per_s;
    double wait_s; /* over all hops */
    double round_trip_s;
} nd_window;

/* These take time in proportion to the window, and go no further than ND_MOST_WINDOW. */
nd_window nd_window_at(const nd_window_path *path, double window);

/* The least window that gives this throughput. */
nd_window nd_window_for(const nd_window_path *path, double throughput_per_s);

/* The least window with the most power: throughput over round-trip time. */
nd_window nd_window_best(const nd_window_path *path);

/* Dispersity routing (Maxemchuk 1975): a message goes as one part on each of `channels` independent
 * M/M/1 queues, and has arrived when `needed` parts have. Its mean time, in mean times of a part.
 */
double nd_dispersity_factor(int channels, int needed);

#endif
