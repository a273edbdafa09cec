#include "sim/replications.h"

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "base/system/parallel.h"

#define ERA_GROWTH 4
#define STEP_EVENTS 1e6           /* of all replications */
#define LEAST_WARM_UP_EVENTS 250. /* of each */

/* Each replication pays for its own warm-up and tallies, so a large network gets fewer. */
static int count_for(const nd_replications *runs, double warm_up_events) {
    const double flow_bytes =
        (double)(sizeof(nd_sim_tally) + (runs->has_bins ? ND_DELAY_BINS * sizeof(uint32_t) : 0));
    const double size = fmax(warm_up_events, runs->flow_count * flow_bytes);
    return size > 5e6   ? ND_FEW_REPLICATIONS
           : size > 1e6 ? ND_SOME_REPLICATIONS
                        : ND_MOST_REPLICATIONS;
}

static nd_sim_tallies new_tallies(nd_replications *runs) {
    /* The spare tallies keep two threads off one cache line. */
    enum { SPARE = 4 };
    return (nd_sim_tallies){
        .flows = ND_NEW(&runs->pool, nd_sim_tally, runs->flow_count + SPARE),
        .links = ND_NEW(&runs->pool, nd_sim_tally, runs->link_tally_count + SPARE),
        .bins = runs->has_bins
                    ? ND_NEW(&runs->pool, uint32_t, (size_t)runs->flow_count * ND_DELAY_BINS)
                    : NULL};
}

nd_status nd_replications_start(nd_replications *runs, const nd_sim_setup *setup, double warm_up_s,
                                uint64_t seed, nd_error *error) {
    runs->flooded_link = ND_NONE;
    ND_TRY(runs->engine->prepare(setup, &runs->pool, &runs->model, error));
    const double events_per_s = runs->engine->events_per_s(runs->model);
    if (!(events_per_s > 0 && isfinite(events_per_s))) {
        return ND_FAIL(error, "the traffic is too slight or too heavy to simulate");
    }
    runs->warm_up_s = runs->era_end_s = fmax(warm_up_s, LEAST_WARM_UP_EVENTS / events_per_s);
    runs->count = count_for(runs, runs->warm_up_s * events_per_s);
    nd_random seeds = {seed};
    for (nd_replication *run = runs->items; run < runs->items + runs->count; run++) {
        run->older = new_tallies(runs);
        run->newer = new_tallies(runs);
        run->flooded_link = ND_NONE;
        run->state = runs->engine->start(runs->model, nd_random_bits(&seeds));
        ND_TRY_MEMORY(run->state != NULL && !runs->pool.failed, error);
    }
    return ND_OK;
}

static void clear(const nd_replications *runs, nd_sim_tallies *tallies) {
    memset(tallies->flows, 0, (size_t)runs->flow_count * sizeof *tallies->flows);
    memset(tallies->links, 0, (size_t)runs->link_tally_count * sizeof *tallies->links);
    if (tallies->bins != NULL) {
        memset(tallies->bins, 0, (size_t)runs->flow_count * ND_DELAY_BINS * sizeof *tallies->bins);
    }
}

static void begin_era(nd_replications *runs) {
    const bool was_warm_up = !nd_replications_are_warm(runs);
    for (nd_replication *run = runs->items; run < runs->items + runs->count; run++) {
        const nd_sim_tallies dropped = run->older;
        run->older = run->newer;
        run->newer = dropped;
        clear(runs, &run->newer);
        if (was_warm_up) {
            clear(runs, &run->older);
        }
    }
    runs->older_from_s = was_warm_up ? runs->now_s : runs->newer_from_s;
    runs->newer_from_s = runs->now_s;
    runs->era_end_s *= ERA_GROWTH;
}

static nd_status advance(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    nd_replications *runs = context;
    nd_replication *run = &runs->items[task];
    nd_sim_tallies tallies = run->newer; /* its count of events is then this thread's own */
    const nd_status status =
        runs->engine->advance(run->state, runs->now_s, &tallies, &run->flooded_link, error);
    run->newer = tallies;
    return status;
}

nd_status nd_replications_step(nd_replications *runs, double until_s, nd_error *error) {
    if (runs->now_s >= runs->era_end_s) {
        begin_era(runs);
    }
    const double events_per_s = runs->count * runs->engine->events_per_s(runs->model);
    const double from_s = runs->now_s;
    runs->now_s = fmin(fmin(until_s, runs->era_end_s), from_s + STEP_EVENTS / events_per_s);
    const bool is_slight = (runs->now_s - from_s) * events_per_s < STEP_EVENTS / 50;
    const int workers = is_slight ? 1 : nd_worker_count(runs->threads, runs->count);
    ND_TRY(nd_parallel_for(runs->count, workers, advance, runs, error));
    for (int at = 0; at < runs->count && runs->flooded_link == ND_NONE; at++) {
        runs->flooded_link = runs->items[at].flooded_link;
    }
    return ND_OK;
}

double nd_replications_events(const nd_replications *runs) {
    double events = 0;
    for (int at = 0; at < runs->count; at++) {
        events += runs->items[at].older.events + runs->items[at].newer.events;
    }
    return events;
}

void nd_replications_free(nd_replications *runs) {
    for (int at = 0; at < runs->count; at++) {
        if (runs->items[at].state != NULL) {
            runs->engine->free(runs->items[at].state);
        }
    }
    nd_pool_free(&runs->pool);
    *runs = (nd_replications){0};
}
