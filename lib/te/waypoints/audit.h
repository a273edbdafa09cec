/* Holding a setting to every scenario and target, and bringing into the views what it breaks. */
#ifndef ND_TE_WAYPOINTS_AUDIT_H
#define ND_TE_WAYPOINTS_AUDIT_H

#include "te/waypoints/layout.h"

typedef struct {
    double peak; /* over all scenarios; INFINITY if a target is lost or the watch ended the work */
    bool has_taught; /* the views have changed, so the layout is only fit to be freed */
} nd_audit;

/* Takes the worst scenarios as given into view. */
nd_status nd_audit_start(nd_views *views, const nd_watch *watch, nd_error *error);

/* Of the layout's setting, whose peak in the views is `seen`. A policy that is itself too slow is
 * taken out of the layout's changes. */
nd_status nd_audit_layout(nd_views *views, nd_layout *layout, double seen, const nd_watch *watch,
                          nd_audit *audit, nd_error *error);

#endif
