/* Blocking where it differs between the calls on one link: those of several widths, and those that
 * overflow. For use inside eval/. */
#ifndef ND_EVAL_CALLS_ATTEMPTS_H
#define ND_EVAL_CALLS_ATTEMPTS_H

#include "eval/calls/blocking.h"
#include "numeric/anderson.h"
#include "queue/groups/multirate.h"

/* One link of one route. */
typedef struct {
    int route;
    int earlier, later; /* the same link's first and next hop in the sequence, or ND_NONE */
    unsigned sharers;   /* a bit for each route of the sequence with that link; 0 if only one */
    double erlangs;     /* offered to the link */
    double excess;      /* their peakedness, less 1 */
    nd_loss loss;
} nd_hop;

/* One route. The shares are of its flow's calls. */
typedef struct {
    nd_span sequence; /* the first route and its overflow routes, this among them */
    bool has_shared_link;
    bool is_sampled; /* the shares are then not those that its hops imply */
    double tried, carried, refused;
} nd_attempt;

/* The calls that one link refuses. */
typedef struct {
    double erlangs, excess;
    double arriving; /* scratch: those that come to the link being solved */
} nd_spill;

struct nd_attempts {
    bool has_overflow, has_circle;
    double sampled_events;
    nd_hop *hops;       /* as routes->links */
    int *link_hops;     /* as blocking->users */
    nd_attempt *routes; /* as routes->routes */
    nd_spill *spills;   /* by link */
    /* Scratch. */
    double *chances; /* by set of routes: that shared links close just these */
    nd_call_class *classes;
    nd_loss *class_losses;
    double *weights;
    double *point, *image; /* by hop: the log of its passing */
    nd_anderson history;
};

/* Sets blocking->attempts, if any route has a width or is an overflow. */
nd_status nd_attempts_create(nd_blocking *blocking, nd_error *error);

/* Sets the shares of the route's sequence from the losses of its hops. */
void nd_attempts_follow(const nd_blocking *blocking, int route);

/* Sets the losses of the link and its hops from what they are offered. */
void nd_attempts_solve_link(nd_blocking *blocking, int link);

/* Sets the load and the loss of the link from those of its hops. */
void nd_attempts_sum_link(nd_blocking *blocking, int link);

/* Whether a solution was reached. */
bool nd_attempts_solve(nd_blocking *blocking);

#endif
