/* The search for the cheapest routing of a design, beside the proof of a bound. */
#ifndef ND_SIZE_DESIGN_SEARCH_H
#define ND_SIZE_DESIGN_SEARCH_H

#include "base/system/stop.h"
#include "size/design/design.h"

/* `relaxed` is a design that no plan undercuts: `design` itself if that is exact, or NULL for none.
 * `best` is empty if some demand has no path within its limits, or time ran out before each had
 * one. Free it even after a failure. Unless the time limit ends it, the answer is the same every
 * time, whatever the threads. */
nd_status nd_design_search(const nd_design *design, const nd_design *relaxed, int threads,
                           const nd_watch *watch, nd_routing *best, double *lower_bound,
                           nd_stop *stop, nd_error *error);

#endif
