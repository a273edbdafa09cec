#include "queue/groups/engset.h"

#include <float.h>
#include <math.h>

#include "numeric/search.h"

/* The states' weights are C(S, k) idle_load^k (Iversen, Teletraffic Engineering, chapter 5). They
 * are summed down from the full group's, until they no longer count or they overflow. */
nd_loss nd_engset_time_loss(double idle_load, double sources, double servers) {
    if (servers > sources) {
        return (nd_loss){0, 1};
    }
    double term = 1;
    double odds = 0;
    for (long long idle = 0; (double)idle < servers && term > odds * DBL_EPSILON * DBL_EPSILON;
         idle++) {
        const double busy = servers - (double)idle;
        term *= busy / (sources - busy + 1) / idle_load;
        odds += term;
    }
    return isinf(odds) ? (nd_loss){0, 1} : (nd_loss){1 / (1 + odds), odds / (1 + odds)};
}

nd_loss nd_engset_call_loss(double idle_load, double sources, double servers) {
    return nd_engset_time_loss(idle_load, sources - 1, servers);
}

double nd_engset_load(double idle_load, double sources, double servers) {
    return sources / (1 / idle_load + nd_engset_call_loss(idle_load, sources, servers).passing);
}

typedef struct {
    double load_erlangs, sources, servers;
} question;

static bool offers_no_more(double idle_load, const void *context) {
    const question *asked = context;
    return nd_engset_load(idle_load, asked->sources, asked->servers) <= asked->load_erlangs;
}

double nd_engset_idle_load(double load_erlangs, double sources, double servers) {
    const question asked = {load_erlangs, sources, servers};
    return load_erlangs == 0 ? 0 : nd_greatest_real(offers_no_more, &asked);
}
