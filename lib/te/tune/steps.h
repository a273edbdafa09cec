/* The changes of a setting, and the peak with any part of them made. */
#ifndef ND_TE_TUNE_STEPS_H
#define ND_TE_TUNE_STEPS_H

#include "te/tune/problem.h"

/* What is changed at one go: an arc's metric with that of its twin, or one steering. */
typedef struct {
    int arcs[2];  /* ND_NONE where there is none */
    int steering; /* in the setting, or ND_NONE */
    bool is_made;
    double peak; /* once it and those before it are made; NAN if that is not known */
} nd_change_step;

typedef struct {
    const nd_tune_problem *problem;
    const nd_tuning *tuning;
    nd_change_step *items;
    int count;
    double peak_work;                /* of nd_steps_peak, in the units of nd_scenario_work */
    struct nd_scenario_loads *loads; /* by scenario, or NULL: see step_loads.c */
    nd_pool pool;
} nd_steps;

/* None is made yet. Free them even after a failure. */
nd_status nd_steps_create(nd_steps *steps, const nd_tune_problem *problem, const nd_tuning *tuning,
                          nd_error *error);
void nd_steps_free(nd_steps *steps);

/* Lets nd_steps_peak be quick, if memory and the watch allow. Call it while none is made. */
nd_status nd_steps_prepare(nd_steps *steps, const nd_watch *watch, nd_error *error);

void nd_steps_set(nd_steps *steps, int step, bool is_made);

typedef struct {
    double peak;
    double soft_peak; /* it also counts the arcs that come near the peak, where those are known */
} nd_steps_load;

nd_status nd_steps_peak(const nd_steps *steps, nd_steps_load *load, nd_error *error);

/* The same, once they are prepared. */
nd_status nd_steps_read_loads(const nd_steps *steps, nd_steps_load *load, nd_error *error);

/* Undoes nd_steps_prepare, so that nd_steps_set costs nothing. */
void nd_steps_drop_loads(nd_steps *steps);

/* Fills a zeroed `part` with the steps that are made. Free it even after a failure. */
nd_status nd_steps_tuning(const nd_steps *steps, nd_tuning *part, nd_error *error);

#endif
