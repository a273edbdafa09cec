/* Erlang's loss (B) and delay (C) formulas for one group, and their inverses.
 *
 * nd_erlang_b and nd_erlang_c themselves are public, in netdim.h. Servers may be fractional. The
 * formulas are right to 1e-12 of their value down to DBL_MIN, at a cost that does not grow with the
 * group. A negative or non-finite load or server count gives NAN. */
#ifndef ND_QUEUE_GROUPS_ERLANG_H
#define ND_QUEUE_GROUPS_ERLANG_H

#include "netdim.h"

/* B and 1 - B, each to full relative precision: in overload 1 - B is the small one. */
typedef struct {
    double blocking;
    double passing;
} nd_loss;

/* No servers block everything, even at no load. */
nd_loss nd_erlang_b_loss(double load_erlangs, double servers);

/* The fewest whole servers whose blocking does not exceed `blocking` (> 0), by nd_exceeds. No load
 * needs none. */
double nd_erlang_b_servers(double load_erlangs, double blocking);

/* The load of all attempts, when the share `retry` of those that are blocked is made again, late
 * enough to arrive at random. With a `retry` of 1 every call gets through in the end, so this is
 * also the offered load of a carried one: INFINITY if the servers cannot carry so much. */
double nd_erlang_b_attempts(double load_erlangs, double servers, double retry);

/* The wait of a call in an M/M/m queue: none, or else exponential. Times are in mean holding
 * times. With no more servers than load the queue grows without end: every call waits, for ever. */
typedef struct {
    double waiting;    /* C */
    double immediate;  /* 1 - C, to full relative precision */
    double drain_rate; /* servers - load, or 0: one over the mean wait of the calls that wait */
} nd_wait;

nd_wait nd_erlang_c_wait(double load_erlangs, double servers);

/* Over all calls, those that do not wait included. */
double nd_wait_mean(nd_wait wait);

/* The share of calls that wait no longer than `holds`: the service level. */
double nd_wait_within(nd_wait wait, double holds);

#endif
