#include "te/tune/steps.h"

#include <stdlib.h>

#include "base/system/parallel.h"
#include "scenario/sweep.h"
#include "te/tune/judge.h"

#define MOST_KEPT_SHIFTS 1e6 /* of steps times scenarios, for the memory that they take */
#define SWEEP_GAIN 10.0      /* over a full evaluation of each scenario */
#define SETUP_WORK 4000.0    /* of any evaluation */
#define ARC_WORK 0.05        /* of a look at one utilization */

typedef struct {
    int step, queue;
    double utilization; /* that the step adds */
} load_shift;

typedef struct nd_scenario_loads {
    double *utilization;         /* by arc; that of a shared link is under its first */
    ND_ARRAY(load_shift) shifts; /* by step */
    int *starts;                 /* by step, in those */
    bool is_ready;
} scenario_loads;

static bool is_changed(const nd_steps *steps, int arc) {
    return arc != ND_NONE && steps->problem->may_change[arc] &&
           steps->tuning->weights[arc] != nd_arc_weight(steps->problem->network, arc);
}

nd_status nd_steps_create(nd_steps *steps, const nd_tune_problem *problem, const nd_tuning *tuning,
                          nd_error *error) {
    const int arcs = tuning->weights == NULL ? 0 : nd_arc_count(problem->network);
    *steps = (nd_steps){.problem = problem, .tuning = tuning};
    steps->peak_work = SETUP_WORK + nd_scenario_work(problem->network) *
                                        (problem->network->matrices.count +
                                         (problem->scenario_count - 1) / SWEEP_GAIN);
    steps->items = ND_NEW(&steps->pool, nd_change_step, arcs + tuning->steerings.count);
    ND_TRY_MEMORY(!steps->pool.failed, error);
    for (int at = 0; at < tuning->steerings.count; at++) {
        steps->items[steps->count++] = (nd_change_step){{ND_NONE, ND_NONE}, at, false, NAN};
    }
    for (int arc = 0; arc < arcs; arc++) {
        const int twin = is_changed(steps, problem->twins[arc]) ? problem->twins[arc] : ND_NONE;
        if (is_changed(steps, arc) && (twin == ND_NONE || twin > arc)) {
            steps->items[steps->count++] = (nd_change_step){{arc, twin}, ND_NONE, false, NAN};
        }
    }
    return ND_OK;
}

static void drop_loads(nd_steps *steps) {
    for (int at = 0; steps->loads != NULL && at < steps->problem->scenario_count; at++) {
        free(steps->loads[at].shifts.items);
    }
    steps->loads = NULL;
}

void nd_steps_free(nd_steps *steps) {
    drop_loads(steps);
    nd_pool_free(&steps->pool);
}

typedef struct {
    const nd_steps *steps;
    const nd_network *tuned;
    const int *step_of; /* by policy, from 1 */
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

static nd_status prepare_scenario(void *context, int number, int worker, nd_error *error) {
    (void)worker;
    const preparation *job = context;
    if (nd_watch_expired(job->watch)) {
        return ND_OK;
    }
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
    loads->is_ready = true;
    return status;
}

nd_status nd_steps_prepare(nd_steps *steps, const nd_watch *watch, nd_error *error) {
    const nd_tune_problem *problem = steps->problem;
    const int count = problem->scenario_count;
    const int arcs = nd_arc_count(problem->network);
    if (steps->tuning->steerings.count == 0 || steps->tuning->weights != NULL ||
        (double)count * steps->count > MOST_KEPT_SHIFTS) {
        return ND_OK;
    }
    int *step_of = ND_NEW(&steps->pool, int, problem->policy_count);
    steps->loads = ND_NEW(&steps->pool, scenario_loads, count);
    for (int at = 0; !steps->pool.failed && at < count; at++) {
        steps->loads[at].utilization = ND_NEW(&steps->pool, double, arcs);
        steps->loads[at].starts = ND_NEW(&steps->pool, int, steps->count + 1);
    }
    ND_TRY_MEMORY(!steps->pool.failed, error);
    for (int step = 0; step < steps->count; step++) {
        step_of[steps->tuning->steerings.items[steps->items[step].steering].policy] = step + 1;
    }
    nd_network *tuned = NULL;
    ND_TRY(nd_tuned_copy(problem, steps->tuning, &tuned, error));
    preparation job = {steps, tuned, step_of, watch};
    const nd_status status = nd_parallel_for(
        count, nd_worker_count(problem->options.threads, count), prepare_scenario, &job, error);
    nd_network_free(tuned);
    for (int at = 0; at < count; at++) {
        if (!steps->loads[at].is_ready) {
            drop_loads(steps);
            return status;
        }
    }
    steps->peak_work = ARC_WORK * count * arcs;
    return status;
}

void nd_steps_set(nd_steps *steps, int step, bool is_made) {
    const double sign = (double)is_made - (double)steps->items[step].is_made;
    steps->items[step].is_made = is_made;
    for (int index = 0; steps->loads != NULL && index < steps->problem->scenario_count; index++) {
        scenario_loads *loads = &steps->loads[index];
        for (int at = loads->starts[step]; at < loads->starts[step + 1]; at++) {
            const load_shift *shift = &loads->shifts.items[at];
            loads->utilization[shift->queue] += sign * shift->utilization;
        }
    }
}

nd_status nd_steps_tuning(const nd_steps *steps, nd_tuning *part, nd_error *error) {
    const nd_tuning *whole = steps->tuning;
    if (whole->weights != NULL) {
        ND_TRY(nd_tuning_start_weights(part, steps->problem->network, error));
    }
    for (const nd_change_step *step = steps->items; step < steps->items + steps->count; step++) {
        if (step->is_made && step->steering != ND_NONE) {
            ND_TRY_MEMORY(ND_PUSH(&part->steerings, whole->steerings.items[step->steering]), error);
        }
        for (int at = 0; step->is_made && whole->weights != NULL && at < 2; at++) {
            if (step->arcs[at] != ND_NONE) {
                part->weights[step->arcs[at]] = whole->weights[step->arcs[at]];
            }
        }
    }
    return ND_OK;
}

nd_status nd_steps_peak(const nd_steps *steps, double *peak, nd_error *error) {
    if (steps->loads == NULL) {
        nd_tuning part = {0};
        nd_status status = nd_steps_tuning(steps, &part, error);
        status = status == ND_OK ? nd_tune_find_peak(steps->problem, &part, peak, error) : status;
        nd_tuning_free(&part);
        return status;
    }
    const int arcs = nd_arc_count(steps->problem->network);
    double highest = 0;
    for (int index = 0; index < steps->problem->scenario_count; index++) {
        const double *utilization = steps->loads[index].utilization;
        for (int arc = 0; arc < arcs; arc++) {
            highest = utilization[arc] > highest ? utilization[arc] : highest;
        }
    }
    *peak = highest;
    return ND_OK;
}
