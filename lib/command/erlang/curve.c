#include "command/erlang/curve.h"

#include <math.h>

enum { ALONG, FIGURE, TARGET, IS_ANSWER };
enum { MOST_STEPS = 20, LEAST_REACH = 6 };

static nd_table *start_curve(const nd_curve *curve, nd_result *result) {
    const nd_column columns[] = {
        [ALONG] = ND_NUMBER_COLUMN("along", curve->along.label, curve->along.quantity),
        [FIGURE] = ND_NUMBER_COLUMN("figure", curve->figure.label, curve->figure.quantity),
        [TARGET] = ND_NUMBER_COLUMN("target", NULL, curve->figure.quantity),
        [IS_ANSWER] = ND_FLAG_COLUMN("answer", NULL)};
    return nd_result_add_exhibit(result, "curve", columns, ND_COUNT_OF(columns));
}

static void add_point(const nd_curve *curve, double along, nd_table *table) {
    nd_table_add_row(table, 0);
    nd_row_number(table, ALONG, along);
    nd_row_number(table, FIGURE, curve->figure_at(curve->context, along));
    nd_row_number(table, TARGET, curve->target);
    nd_row_number(table, IS_ANSWER, along == curve->answer);
}

void nd_add_servers_curve(const nd_curve *curve, nd_result *result) {
    if (!isfinite(curve->answer)) {
        return;
    }
    /* A group's figures change over a few times the square root of its size. */
    const double reach = fmax(LEAST_REACH, 2 * sqrt(curve->answer));
    const double stride = ceil(reach / MOST_STEPS);
    const int steps = (int)(reach / stride);
    nd_table *table = start_curve(curve, result);
    for (int step = -steps; step <= steps; step++) {
        if (curve->answer + step * stride > 0) {
            add_point(curve, curve->answer + step * stride, table);
        }
    }
}

void nd_add_trunks_curve(nd_figure_at *blocking_with, const void *context, double trunks,
                         double target, nd_result *result) {
    const nd_curve curve = {.along = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
                            .figure = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
                            .answer = trunks,
                            .target = target,
                            .figure_at = blocking_with,
                            .context = context};
    nd_add_servers_curve(&curve, result);
}

void nd_add_load_curve(const nd_curve *curve, double end, nd_result *result) {
    if (!(isfinite(end) && end > 0)) {
        return;
    }
    nd_table *table = start_curve(curve, result);
    double last = 0;
    for (int step = 1; step <= 2 * MOST_STEPS; step++) {
        const double along = end * step / (2 * MOST_STEPS);
        if (last < curve->answer && curve->answer < along) {
            add_point(curve, curve->answer, table);
        }
        add_point(curve, along, table);
        last = along;
    }
    if (last < curve->answer) {
        add_point(curve, curve->answer, table);
    }
}
