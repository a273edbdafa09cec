#include "queue/groups/erlang.h"

#include <math.h>

#include "base/text/number.h"
#include "numeric/search.h"

typedef struct {
    double load_erlangs;
    double blocking;
} question;

static bool servers_suffice(double servers, const void *context) {
    const question *asked = context;
    return !nd_exceeds(nd_erlang_b(asked->load_erlangs, servers), asked->blocking);
}

/* Square-root staffing: with a + z sqrt(a) servers, B is near the normal density at z over
 * sqrt(a). Where no z >= 0 gives so much, the servers are the carried load and about 1/B more. */
static double guess_servers(double load, double blocking) {
    const double density = blocking * sqrt(2 * M_PI * load);
    if (density >= 1) {
        return (1 - blocking) * (load + fmin(1 / blocking, sqrt(load)));
    }
    const double z_squared = -2 * log(density);
    return load + sqrt(z_squared * load) + fmin(z_squared / 6, load);
}

double nd_erlang_b_servers(double load_erlangs, double blocking) {
    if (!(load_erlangs >= 0 && isfinite(load_erlangs) && blocking > 0)) {
        return NAN;
    }
    if (load_erlangs == 0) {
        return 0;
    }
    const question asked = {load_erlangs, blocking};
    return nd_least_whole(servers_suffice, &asked, guess_servers(load_erlangs, blocking));
}

typedef struct {
    double load_erlangs, servers, retry;
} retrial;

/* First attempts are all attempts less the repeated ones, and rise with them. */
static bool has_no_more_first_attempts(double attempts, const void *context) {
    const retrial *asked = context;
    const double passing = nd_erlang_b_loss(attempts, asked->servers).passing;
    return attempts * (1 - asked->retry + asked->retry * passing) <= asked->load_erlangs;
}

double nd_erlang_b_attempts(double load_erlangs, double servers, double retry) {
    if (retry == 0 || load_erlangs == 0) {
        return load_erlangs;
    }
    if (retry == 1 && !nd_exceeds(servers, load_erlangs)) {
        return INFINITY;
    }
    const retrial asked = {load_erlangs, servers, retry};
    return nd_greatest_real(has_no_more_first_attempts, &asked);
}
