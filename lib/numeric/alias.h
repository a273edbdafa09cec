/* Drawing one of many choices, by weight, in constant time. */
#ifndef ND_NUMERIC_ALIAS_H
#define ND_NUMERIC_ALIAS_H

#include "base/random.h"

/* A cell of Walker's alias table, which picks among any number of weighted choices in one step. */
typedef struct {
    double keep; /* the chance that a draw of this cell stays with it */
    int other;   /* where it goes otherwise */
} nd_alias;

/* The first cell at or after `from` that is short of 1, or that is not; else `count`. */
static inline int nd_alias_scan(const nd_alias *cells, int count, int from, int is_short) {
    while (from < count && (cells[from].keep < 1) != is_short) {
        from++;
    }
    return from;
}

/* Fills `count` cells from as many weights, which are not negative and not all 0. Linear time and
 * no workspace: one scan finds the short cells, and another the full ones that top them up. */
static inline void nd_alias_fill(nd_alias *cells, const double *weights, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += weights[i];
    }
    for (int i = 0; i < count; i++) {
        cells[i] = (nd_alias){weights[i] / sum * count, i};
    }
    int scanned = nd_alias_scan(cells, count, 0, 1);
    int giver = nd_alias_scan(cells, count, 0, 0);
    for (int taker = scanned; taker < count && giver < count;) {
        cells[taker].other = giver;
        cells[giver].keep -= 1 - cells[taker].keep;
        int gave = giver;
        if (cells[gave].keep < 1) {
            giver = nd_alias_scan(cells, count, giver + 1, 0);
        }
        if (giver != gave && gave < scanned) {
            taker = gave;
        } else {
            taker = scanned = nd_alias_scan(cells, count, scanned + 1, 1);
        }
    }
}

/* The choice that `unit`, uniform in [0, 1), stands for. */
static inline int nd_alias_at(const nd_alias *cells, int count, double unit) {
    double place = unit * count;
    int cell = (int)place < count ? (int)place : count - 1;
    int other = cells[cell].other;
    /* By arithmetic, since a branch on it could not be predicted. */
    return other + ((cell - other) & -(place - cell < cells[cell].keep));
}

static inline int nd_alias_pick(const nd_alias *cells, int count, nd_random *random) {
    return nd_alias_at(cells, count, nd_random_unit(random));
}

#endif
