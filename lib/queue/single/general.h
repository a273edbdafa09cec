/* The mean wait from two moments of the gaps between arrivals and of the service times. A cv2 is a
 * variance over the squared mean. Waits are in mean service times, and INFINITY when the queue is
 * saturated. */
#ifndef ND_QUEUE_SINGLE_GENERAL_H
#define ND_QUEUE_SINGLE_GENERAL_H

/* Kraemer and Langenbach-Belz (1976). At an arrival cv2 of 1 it is the Pollaczek-Khinchine formula,
 * exact for Poisson arrivals. */
double nd_gg1_wait(double utilization, double arrival_cv2, double service_cv2);

/* Allen and Cunneen's, as in Whitt's QNA (1983): the M/M/m wait times the mean of the two cv2. One
 * server is nd_gg1_wait, and INFINITY servers have no wait. */
double nd_ggm_wait(double load_erlangs, double servers, double arrival_cv2, double service_cv2);

#endif
