/* What the two solvers of the trunk program share: program.c and dual.c. */
#ifndef ND_SIZE_TRUNKS_PROGRAM_H
#define ND_SIZE_TRUNKS_PROGRAM_H

#include "lp/lp.h"
#include "size/trunks/trunks.h"

typedef struct {
    double steps, height;
} nd_trunk_point;

typedef struct {
    nd_trunk_sizer *sizer;
    const nd_trunk_box *box;
    const double *limits; /* by demand when proposing; NULL when proving */
    nd_lp *lp;
    ND_ARRAY(nd_trunk_point) points;
    nd_span *curves;    /* by group: a lower convex hull, level beyond its last point */
    int *worst_demand;  /* by link */
    double *worst_miss; /* by link */
    int *row_of_demand; /* plus 1; 0 for none */
    nd_term *row;       /* scratch */
    double *values;     /* by column: the last solution, or the start */
    bool searching;
    nd_pool pool;
} nd_trunk_program;

/* The attenuation of a group that has a curve, as a share of its ceiling. */
double nd_trunk_height(const nd_trunk_program *model, int group, double steps);

/* Fills model->row, whose sum must not exceed 1. Returns its length. */
int nd_trunk_write_demand(const nd_trunk_program *model, int demand);

/* A bound on the cost above that of the least sizes. Leaves in model->values sizes that nearly meet
 * the demands. */
double nd_trunk_ascend(nd_trunk_program *model, const nd_watch *watch);

#endif
