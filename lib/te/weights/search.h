/* What the rounds of the search share: the chains, the working set, and the best setting.
 *
 * The chains see only a working set of the scenarios. A setting becomes the best once it has been
 * checked in all of them, and those in which it fares worse join the set. */
#ifndef ND_TE_WEIGHTS_SEARCH_H
#define ND_TE_WEIGHTS_SEARCH_H

#include "te/weights/chain.h"

/* So many chains run whatever the threads, until it is clear that the time limit will end it. */
enum { ND_FIRST_CHAINS = 2, ND_MOST_CHAINS = 64 };

typedef struct {
    const nd_tune_problem *problem;
    int chain_count;
    nd_chain chains[ND_MOST_CHAINS];
    int working_count;
    nd_offer working[ND_MOST_WORKING];
    nd_setting best;
    /* The judge has refused a setting that the chains' own limits let pass, so they now ask it. */
    bool is_strict;
    int refusals;
    double check_s; /* the longest that a check has taken */
    double *peaks;  /* by scenario, from the last sweep */
    nd_pool pool;
} nd_search;

/* The best is the setting that was given. It must not move. Free it even after a failure. */
nd_status nd_search_create(nd_search *search, const nd_tune_problem *problem, nd_error *error);

void nd_search_free(nd_search *search);

/* A chain for each thread, as far as memory is to be spent on them. */
nd_status nd_search_use_every_thread(nd_search *search, nd_error *error);

/* Checks a setting, and takes it if it is better than the best. If it `is_tidier`, its peak may be
 * higher by rounding. Chains must be set again after it. */
nd_status nd_search_submit(nd_search *search, const nd_setting *setting, bool is_tidier,
                           nd_error *error);

/* Takes out of the best setting every change that earns nothing. */
nd_status nd_search_tidy(nd_search *search, const nd_watch *watch, nd_error *error);

/* The work of routing one scenario afresh. */
static inline int64_t nd_search_routing_work(const nd_search *search) {
    return (int64_t)2 * search->working[0].graph.node_count * search->working[0].destination_count;
}

#endif
