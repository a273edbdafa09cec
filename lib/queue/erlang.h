/* Erlang's loss (B) and delay (C) formulas for one group, and their inverses.
 *
 * nd_erlang_b and nd_erlang_c themselves are public, in netdim.h. */
#ifndef ND_QUEUE_ERLANG_H
#define ND_QUEUE_ERLANG_H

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

#endif
