#include "queue/groups/erlang.h"

#include <assert.h>
#include <math.h>

/* C = n B / (n - a + a B), for a < n (Cooper, Introduction to Queueing Theory, chapter 3). */
nd_wait nd_erlang_c_wait(double load_erlangs, double servers) {
    const nd_loss loss = nd_erlang_b_loss(load_erlangs, servers);
    if (isnan(loss.blocking)) {
        return (nd_wait){NAN, NAN, NAN};
    }
    if (load_erlangs >= servers) {
        return (nd_wait){1, 0, 0};
    }
    const double spare = servers - load_erlangs;
    const double waiting = servers * loss.blocking;
    const double immediate = spare * loss.passing;
    assert(waiting >= 0 && immediate >= 0);
    return (nd_wait){waiting / (waiting + immediate), immediate / (waiting + immediate), spare};
}

double nd_erlang_c(double load_erlangs, double servers) {
    return nd_erlang_c_wait(load_erlangs, servers).waiting;
}

double nd_wait_mean(nd_wait wait) {
    return wait.drain_rate == 0 ? INFINITY : wait.waiting / wait.drain_rate;
}

double nd_wait_within(nd_wait wait, double holds) {
    const double late = wait.waiting * exp(-wait.drain_rate * holds);
    return late < 0.5 ? 1 - late : wait.immediate - wait.waiting * expm1(-wait.drain_rate * holds);
}
