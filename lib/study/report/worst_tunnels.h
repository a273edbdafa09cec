#ifndef ND_STUDY_REPORT_WORST_TUNNELS_H
#define ND_STUDY_REPORT_WORST_TUNNELS_H

#include "scenario/sweep.h"

/* Adds nothing for a network without tunnels. */
void nd_add_worst_tunnels(const nd_sweep *sweep, nd_result *result);

#endif
