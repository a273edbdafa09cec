/* Each scenario's loads, kept up to date as steps are made and undone. What steerings do adds up;
 * for metrics the routes are mended. */
#include <stdlib.h>

#include "base/system/parallel.h"
#include "scenario/sweep.h"
#include "te/tune/steps.h"
#include "te/weights/igp.h"

/* For the memory that they take: steps times scenarios, and scenarios times pairs of nodes. */
#define MOST_KEPT_SHIFTS 1e6
#define MOST_KEPT_CELLS 8e6

#define ARC_WORK 0.1       /* of a look at one utilization */
#define MENDING_SHARE 0.03 /* of the work of a scenario, to make a step and undo it */

enum { MOST_MENDED = 24 }; /* scenarios: a sweep is quicker for more */

typedef struct {
    int step, queue;
    double utilization; /* that the step adds */
} load_shift;

typedef struct nd_scenario_loads {
    double *utilization;         /* by arc; that of a shared link is under its first */
    ND_ARRAY(load_shift) shifts; /* by step */
    int *starts;                 /* by step, in those */
    nd_offer offer;              /* these two for metrics, in place of the above */
    nd_igp igp;
    bool is_ready;
} scenario_loads;

void nd_steps_drop_loads(nd_steps *steps) {
    for (int at = 0; steps->loads != NULL && at < steps->problem->scenario_count; at++) {
        free(steps->loads[at].shifts.items);
        nd_igp_free(&steps->loads[at].igp);
        nd_offer_free(&steps->loads[at].offer);
    }
    steps->loads = NULL;
}

typedef struct {
    const nd_steps *steps;
    const nd_network *tuned;
    const int *step_of;          /* by policy, from 1 */
    const double *given_weights; /* for metrics, in place of those two */
    const nd_watch *watch;
} preparation;

static load_shift shift_of(const nd_network *network, int step, int arc, double bps) {
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    return (load_shift){step, link->mode == ND_SHARED ? arc & ~1 : arc, bps / link->capacity_bps};
}

/* Notes what each steered flow puts on each arc. The flows as given are taken away, and all of
 * them make the loads to start from. */
static bool add_routes(const preparation *job, const nd_packet_routes *routes, int matrix,
                       bool is_given, scenario_loads *loads) {
    nd_pool pool = {0};
    double *at_place = ND_NEW(&pool, double, nd_place_count(routes));
    double *step_bps = ND_NEW(&pool, double, nd_most_steps(routes));
    for (int index = 0; !pool.failed && index < routes->aggregates.count; index++) {
        const nd_aggregate *all = &routes->aggregates.items[index];
        for (int at = is_given ? -1 : 0; at < all->flow_count; at++) {
            const int policy =
                at < 0 ? ND_NONE : job->steps->problem->policy_of[matrix][all->flows[at]];
            const int step = policy == ND_NONE ? ND_NONE : job->step_of[policy] - 1;
            if (at >= 0 && step == ND_NONE) {
                continue;
            }
            nd_aggregate part = *all;
            part.flows += at < 0 ? 0 : at;
            part.flow_count = at < 0 ? all->flow_count : 1;
            nd_aggregate_spread(routes, &part, NULL, at_place, step_bps);
            for (int hop = 0; hop < all->step_count; hop++) {
                load_shift own =
                    shift_of(routes->network, step, all->steps[hop].arc, step_bps[hop]);
                if (at < 0) {
                    loads->utilization[own.queue] += own.utilization;
                } else if (own.utilization > 0) {
                    own.utilization *= is_given ? -1 : 1;
                    pool.failed |= !ND_PUSH(&loads->shifts, own);
                }
            }
        }
    }
    const bool has_room = !pool.failed;
    nd_pool_free(&pool);
    return has_room;
}

static int by_step(const void *first, const void *second) {
    const load_shift *one = first;
    const load_shift *other = second;
    return one->step != other->step
               ? one->step - other->step
               : (one->utilization > other->utilization) - (one->utilization < other->utilization);
}

static nd_status find_shifts(const preparation *job, int number, nd_error *error) {
    const nd_scenarios *scenarios = &job->steps->problem->scenarios;
    const nd_scenario scenario = nd_scenario_at(scenarios, number);
    scenario_loads *loads = &job->steps->loads[number];
    nd_pool pool = {0};
    nd_state state = nd_scenario_state(scenarios, &scenario, &pool);
    nd_status status = ND_MEMORY_STATUS(!pool.failed, error);
    for (int turn = 0; status == ND_OK && turn < 2; turn++) {
        nd_packet_routes routes;
        status = nd_packet_routes_find(&state, 1, &routes, error);
        if (status == ND_OK && !add_routes(job, &routes, scenario.matrix, turn == 0, loads)) {
            status = ND_OUT_OF_MEMORY(error);
        }
        nd_packet_routes_free(&routes);
        state.matrix = &job->tuned->matrices.items[scenario.matrix];
        state.known_packets = NULL;
    }
    nd_pool_free(&pool);
    if (loads->shifts.count > 0) {
        qsort(loads->shifts.items, (size_t)loads->shifts.count, sizeof(load_shift), by_step);
    }
    for (int at = 0; at < loads->shifts.count; at++) {
        loads->starts[loads->shifts.items[at].step + 1]++;
    }
    for (int step = 0; step < job->steps->count; step++) {
        loads->starts[step + 1] += loads->starts[step];
    }
    return status;
}

static nd_status prepare_scenario(void *context, int number, int worker, nd_error *error) {
    (void)worker;
    const preparation *job = context;
    scenario_loads *loads = &job->steps->loads[number];
    loads->is_ready = !nd_watch_expired(job->watch);
    if (!loads->is_ready || job->tuned != NULL) {
        return loads->is_ready ? find_shifts(job, number, error) : ND_OK;
    }
    ND_TRY(nd_offer_create(&loads->offer, job->steps->problem, number, error));
    ND_TRY(nd_igp_create(&loads->igp, &loads->offer, true, error));
    nd_igp_set(&loads->igp, job->given_weights);
    return ND_OK;
}

static nd_status prepare_all(preparation *job, nd_error *error) {
    const nd_tune_problem *problem = job->steps->problem;
    const int count = problem->scenario_count;
    return nd_parallel_for(count, nd_worker_count(problem->options.threads, count),
                           prepare_scenario, job, error);
}

static nd_status prepare_steerings(nd_steps *steps, const nd_watch *watch, nd_error *error) {
    const nd_tune_problem *problem = steps->problem;
    int *step_of = ND_NEW(&steps->pool, int, problem->policy_count);
    for (int at = 0; at < problem->scenario_count; at++) {
        steps->loads[at].utilization = ND_NEW(&steps->pool, double, nd_arc_count(problem->network));
        steps->loads[at].starts = ND_NEW(&steps->pool, int, steps->count + 1);
    }
    ND_TRY_MEMORY(!steps->pool.failed, error);
    for (int step = 0; step < steps->count; step++) {
        step_of[steps->tuning->steerings.items[steps->items[step].steering].policy] = step + 1;
    }
    nd_network *tuned = NULL;
    ND_TRY(nd_tuned_copy(problem, steps->tuning, &tuned, error));
    const nd_status status = prepare_all(
        &(preparation){.steps = steps, .tuned = tuned, .step_of = step_of, .watch = watch}, error);
    nd_network_free(tuned);
    return status;
}

static nd_status prepare_metrics(nd_steps *steps, const nd_watch *watch, nd_error *error) {
    nd_tuning given = {0};
    ND_TRY(nd_tuning_start_weights(&given, steps->problem->network, error));
    const nd_status status = prepare_all(
        &(preparation){.steps = steps, .given_weights = given.weights, .watch = watch}, error);
    nd_tuning_free(&given);
    return status;
}

nd_status nd_steps_prepare(nd_steps *steps, const nd_watch *watch, nd_error *error) {
    const nd_network *network = steps->problem->network;
    const int count = steps->problem->scenario_count;
    const bool are_metrics = steps->tuning->weights != NULL;
    const double nodes = network->nodes.count;
    const bool fits = are_metrics
                          ? count <= MOST_MENDED && count * nodes * nodes <= MOST_KEPT_CELLS &&
                                nd_hierarchy_of(network) == ND_FLAT
                          : (double)count * steps->count <= MOST_KEPT_SHIFTS;
    if (steps->count < 2 || !fits) {
        return ND_OK;
    }
    steps->loads = ND_NEW(&steps->pool, scenario_loads, count);
    ND_TRY_MEMORY(!steps->pool.failed, error);
    ND_TRY(are_metrics ? prepare_metrics(steps, watch, error)
                       : prepare_steerings(steps, watch, error));
    for (int at = 0; at < count; at++) {
        if (!steps->loads[at].is_ready) {
            nd_steps_drop_loads(steps);
            return ND_OK;
        }
    }
    steps->peak_work = count * (ARC_WORK * nd_arc_count(network) +
                                (are_metrics ? MENDING_SHARE * nd_scenario_work(network) : 0));
    return ND_OK;
}

static nd_move move_of(const nd_steps *steps, const nd_change_step *step) {
    nd_move move = {0};
    for (; move.count < 2 && step->arcs[move.count] != ND_NONE; move.count++) {
        const int arc = step->arcs[move.count];
        move.edits[move.count] =
            (nd_edit){arc, step->is_made ? steps->tuning->weights[arc]
                                         : nd_arc_weight(steps->problem->network, arc)};
    }
    return move;
}

void nd_steps_set(nd_steps *steps, int step, bool is_made) {
    if (steps->items[step].is_made == is_made) {
        return;
    }
    steps->items[step].is_made = is_made;
    const nd_move move = move_of(steps, &steps->items[step]);
    for (int index = 0; steps->loads != NULL && index < steps->problem->scenario_count; index++) {
        scenario_loads *loads = &steps->loads[index];
        if (move.count > 0) {
            nd_igp_try(&loads->igp, &move);
            nd_igp_keep(&loads->igp);
            continue;
        }
        for (int at = loads->starts[step]; at < loads->starts[step + 1]; at++) {
            const load_shift *shift = &loads->shifts.items[at];
            loads->utilization[shift->queue] += is_made ? shift->utilization : -shift->utilization;
        }
    }
}

nd_status nd_steps_read_loads(const nd_steps *steps, nd_steps_load *load, nd_error *error) {
    const int arcs = nd_arc_count(steps->problem->network);
    const double scale = 1 / fmax(steps->problem->given.peak, 1e-30);
    double highest = 0;
    double sum = 0; /* of 16th powers */
    for (int index = 0; index < steps->problem->scenario_count; index++) {
        const scenario_loads *loads = &steps->loads[index];
        ND_TRY_MEMORY(!loads->igp.has_failed, error);
        for (int arc = 0; arc < arcs; arc++) {
            const double own = loads->utilization != NULL
                                   ? loads->utilization[arc]
                                   : loads->igp.bps[arc] * loads->offer.per_bps[arc];
            const double second = (own * scale) * (own * scale);
            const double eighth = (second * second) * (second * second);
            highest = own > highest ? own : highest;
            sum += eighth * eighth;
        }
    }
    *load = (nd_steps_load){highest, pow(sum, 1.0 / 16) / scale};
    return ND_OK;
}
