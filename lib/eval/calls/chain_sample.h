/* The shares of the time for which routes are closed, from a run of the chain. Arrivals are random,
 * so these are also the shares of the calls. The seed is fixed and the work is counted in events:
 * the same network always gives the same figures. */
#ifndef ND_EVAL_CALLS_CHAIN_SAMPLE_H
#define ND_EVAL_CALLS_CHAIN_SAMPLE_H

#include "eval/calls/jump_chain.h"

/* A run would span too few holding times of more traffic than this. */
#define ND_MOST_SAMPLED_ERLANGS 5e4

typedef struct {
    double *refused; /* by route: it is closed, and so are those before it */
    double *closed;  /* by hop: it is closed, and so are the routes before its own */
    double *noise;   /* by last route: the standard error of `refused` */
    double events;
} nd_chain_sample;

typedef struct {
    const bool *wanted; /* by route: those whose blocking is sought */
    bool may_jam;       /* the run then starts from a jam, and goes on to the end */
    bool seeks_verdict; /* it is enough to know whether the flows meet their targets */
} nd_sample_aim;

/* Runs until the aim is reached, or for some 30 million events. In `pool`, whose `failed` tells of
 * a failure. */
nd_chain_sample nd_chain_sample_take(const nd_jump_chain *chain, const nd_call_routes *routes,
                                     nd_sample_aim aim, nd_pool *pool);

#endif
