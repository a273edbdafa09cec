#include "queue/erlang.h"

#include <math.h>

#include "base/number.h"
#include "queue/search.h"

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
