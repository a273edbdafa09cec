/* The curve that a page plots beside the answer about one group or queue: how a figure changes
 * around that answer. data/report/plots.js reads it. A failure sticks in the result. */
#ifndef ND_COMMAND_ERLANG_CURVE_H
#define ND_COMMAND_ERLANG_CURVE_H

#include "report/result.h"

/* Not finite where there is nothing to plot. */
typedef double nd_figure_at(const void *context, double along);

typedef struct {
    nd_column along, figure; /* the axes */
    double answer;           /* the place on `along` that the result is about */
    double target;           /* of the figure, or NAN */
    nd_figure_at *figure_at;
    const void *context;
} nd_curve;

/* Along servers, some whole steps each way from the answer. */
void nd_add_servers_curve(const nd_curve *curve, nd_result *result);

/* The same, of blocking against trunks. */
void nd_add_trunks_curve(nd_figure_at *blocking_with, const void *context, double trunks,
                         double target, nd_result *result);

/* From 0 up to `end`. */
void nd_add_load_curve(const nd_curve *curve, double end, nd_result *result);

#endif
