#include "base/system/stops.h"

#include <stddef.h>

const int ND_STOP_SIGNALS[ND_STOP_SIGNAL_COUNT] = {SIGHUP,  SIGINT,  SIGQUIT,
                                                   SIGTERM, SIGALRM, SIGXCPU};

__attribute__((weak)) void nd_stops_notice(bool is_holding) {
    (void)is_holding;
}

void nd_stops_hold(sigset_t *before) {
    sigset_t held;
    sigemptyset(&held);
    for (int at = 0; at < ND_STOP_SIGNAL_COUNT; at++) {
        sigaddset(&held, ND_STOP_SIGNALS[at]);
    }
    nd_stops_notice(true);
    pthread_sigmask(SIG_BLOCK, &held, before);
}

void nd_stops_release(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
    nd_stops_notice(false);
}
