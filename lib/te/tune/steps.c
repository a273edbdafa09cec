#include "te/tune/steps.h"

#include "scenario/sweep.h"
#include "te/tune/judge.h"

#define SWEEP_GAIN 10.0   /* over a full evaluation of each scenario */
#define SETUP_WORK 4000.0 /* of any evaluation */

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

void nd_steps_free(nd_steps *steps) {
    nd_steps_drop_loads(steps);
    nd_pool_free(&steps->pool);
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

nd_status nd_steps_peak(const nd_steps *steps, nd_steps_load *load, nd_error *error) {
    if (steps->loads != NULL) {
        return nd_steps_read_loads(steps, load, error);
    }
    nd_tuning part = {0};
    nd_status status = nd_steps_tuning(steps, &part, error);
    if (status == ND_OK) {
        status = nd_tune_find_peak(steps->problem, &part, &load->peak, error);
        load->soft_peak = load->peak;
    }
    nd_tuning_free(&part);
    return status;
}
