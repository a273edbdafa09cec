/* What the simulators of calls and of packets have in common: each is one replication, which can be
 * run on and on, and counts what happens. They share the evaluator's routes and none of its
 * formulas. */
#ifndef ND_SIM_ENGINE_H
#define ND_SIM_ENGINE_H

#include <math.h>
#include <stdint.h>

#include "route/call_routes.h"
#include "route/packet_routes.h"

/* Of a flow or a link, over a stretch of time. A call or packet counts once its fate is known. */
typedef struct {
    double offered, lost;
    double waited; /* calls that did */
    /* Summed over those not lost. For packets the delay: of a flow from end to end, of a link the
     * wait before sending. For calls the wait. */
    double time_s;
    double busy; /* of a link: seconds of sending, or trunk-seconds */
} nd_sim_tally;

/* Delays on a log scale: bin b starts at 2^(b / ND_BINS_PER_OCTAVE) times a flow's `bin_floor_s`
 * above its least possible delay. Each has what is under or over it at its ends. */
enum { ND_BINS_PER_OCTAVE = 8, ND_DELAY_BINS = 160 };

/* The engine adds to these. */
typedef struct {
    nd_sim_tally *flows; /* by flow of the matrix */
    nd_sim_tally *links; /* calls: by link. Packets: [level * arc_count + arc] */
    uint32_t *bins;      /* packets: [flow * ND_DELAY_BINS + bin], or NULL if not wanted */
    double events;
} nd_sim_tallies;

typedef enum { ND_HOLD_EXPONENTIAL, ND_HOLD_FIXED, ND_HOLD_LOGNORMAL } nd_holding;

typedef struct {
    const nd_call_routes *calls;
    const nd_packet_routes *packets;
    nd_holding holding;
    double holding_cv2; /* of the lognormal */
} nd_sim_setup;

/* A flow without `hold` keeps its calls so long, on average. */
#define ND_SIM_DEFAULT_HOLD_S 180.0

static inline double nd_sim_hold_s(const nd_profile *profile) {
    return isnan(profile->hold_s) ? ND_SIM_DEFAULT_HOLD_S : profile->hold_s;
}

/* Flows with no traffic or no path, or over a link that is not sized, are left out. */
typedef struct {
    /* What all replications share, read-only, in `pool`. */
    nd_status (*prepare)(const nd_sim_setup *setup, nd_pool *pool, const void **model,
                         nd_error *error);
    /* About how many events a simulated second brings. */
    double (*events_per_s)(const void *model);
    /* An empty network at time 0, or NULL if memory runs out. */
    void *(*start)(const void *model, uint64_t seed);
    /* Runs up to that time. Where the stretches are cut changes nothing. If a queue grows past any
     * sensible length it stops for good and sets `*flooded_link`, which is otherwise left alone. */
    nd_status (*advance)(void *replication, double until_s, nd_sim_tallies *tallies,
                         int *flooded_link, nd_error *error);
    void (*free)(void *replication);
} nd_sim_engine;

extern const nd_sim_engine ND_CALL_ENGINE, ND_PACKET_ENGINE;

/* The delay at a place, perhaps fractional, in a flow's bins. `model` is the packet engine's. */
double nd_bin_delay_s(const void *model, int flow, double bin);

#endif
