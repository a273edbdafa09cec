#include "base/system/watch.h"

#include <math.h>
#include <stddef.h>
#include <time.h>

double nd_clock_s(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double nd_watch_left_s(const nd_watch *watch) {
    if (watch->interrupt != NULL && atomic_load(watch->interrupt)) {
        return 0;
    }
    return watch->deadline_s == 0 ? INFINITY : fmax(0, watch->deadline_s - nd_clock_s());
}

nd_watch nd_watch_share(const nd_watch *watch, double share) {
    nd_watch part = *watch;
    if (watch->deadline_s != 0) {
        part.deadline_s = nd_clock_s() + share * nd_watch_left_s(watch);
    }
    return part;
}

void nd_watch_report(const nd_watch *watch, double done, const char *text) {
    if (watch->progress != NULL) {
        watch->progress(watch->context, done, text);
    }
}
