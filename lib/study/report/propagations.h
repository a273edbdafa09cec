/* The propagation of flows in their worst scenarios. A sweep does not keep it, so those scenarios
 * are evaluated again, as many as a moment allows. */
#ifndef ND_STUDY_REPORT_PROPAGATIONS_H
#define ND_STUDY_REPORT_PROPAGATIONS_H

#include "scenario/sweep.h"

typedef struct {
    const nd_sweep *sweep;
    nd_pool *pool;            /* its `failed` tells of a failure */
    const double **by_flow_s; /* by scenario; NULL until one is wanted */
    int found_count;
    int worst_scenario; /* always has room */
    bool is_wanted, is_cut;
} nd_propagations;

/* NAN once too many scenarios have been asked for. */
double nd_propagation_in(nd_propagations *known, int scenario, int flow);

/* Says so if that happened. */
void nd_propagations_note(const nd_propagations *known, nd_notes *assumptions);

#endif
