#include "queue/networks/balance.h"

#include <string.h>

#include "base/array.h"

/* Shares that were meant to add up to 1 miss it by less than this. */
#define ROUNDING 1e-13

static double *row_of(const nd_balance *balance, int station) {
    return balance->shares + (size_t)station * (size_t)balance->count;
}

nd_balance nd_balance_new(nd_pool *pool, int count) {
    return (nd_balance){count, ND_NEW(pool, double, (size_t)count *(size_t)count),
                        ND_NEW(pool, double, count), ND_NEW(pool, double, count)};
}

void nd_balance_clear(nd_balance *balance) {
    for (int at = 0; at < balance->count; at++) {
        memset(row_of(balance, at), 0, (size_t)balance->count * sizeof(double));
        balance->leaving[at] = 1;
        balance->flow[at] = 0;
    }
}

void nd_balance_route(nd_balance *balance, int from, int to, double share) {
    row_of(balance, from)[to] += share;
    const double left = balance->leaving[from] - share;
    balance->leaving[from] = left < ROUNDING ? 0 : left;
}

/* Routes what would pass the last station round it. Its diagonal then holds the share that does
 * not come straight back: a sum, as in Grassmann, Taksar and Heyman (1985), so nothing cancels. */
static bool bypass(nd_balance *balance, int last) {
    double *onward = row_of(balance, last);
    double moving = balance->leaving[last];
    for (int to = 0; to < last; to++) {
        moving += onward[to];
    }
    if (moving == 0) {
        return false;
    }
    onward[last] = moving;
    for (int from = 0; from < last; from++) {
        double *row = row_of(balance, from);
        const double through = row[last] / moving;
        if (through > 0) {
            for (int to = 0; to < last; to++) {
                row[to] += through * onward[to];
            }
            balance->leaving[from] += through * balance->leaving[last];
        }
        balance->flow[from] += balance->flow[last] * onward[from] / moving;
    }
    return true;
}

int nd_balance_solve(nd_balance *balance) {
    for (int last = balance->count - 1; last >= 0; last--) {
        if (!bypass(balance, last)) {
            return last;
        }
    }
    for (int from = 0; from < balance->count; from++) {
        const double *row = row_of(balance, from);
        balance->flow[from] /= row[from];
        for (int to = from + 1; to < balance->count; to++) {
            balance->flow[to] += balance->flow[from] * row[to];
        }
    }
    return ND_NONE;
}
