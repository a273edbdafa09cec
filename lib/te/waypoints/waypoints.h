/* The search over the waypoints of flows. */
#ifndef ND_TE_WAYPOINTS_WAYPOINTS_H
#define ND_TE_WAYPOINTS_WAYPOINTS_H

#include "te/tune/problem.h"

nd_tune_search nd_search_waypoints;

#endif
