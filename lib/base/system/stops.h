/* Signals to stop wait while a temporary file has a name, so that they leave none behind. */
#ifndef ND_BASE_SYSTEM_STOPS_H
#define ND_BASE_SYSTEM_STOPS_H

#include <signal.h>
#include <stdbool.h>

enum { ND_STOP_SIGNAL_COUNT = 6 };

extern const int ND_STOP_SIGNALS[ND_STOP_SIGNAL_COUNT];

/* Blocks them in this thread, until the release. Holds do not nest. */
void nd_stops_hold(sigset_t *before);
void nd_stops_release(const sigset_t *before);

/* Called before each hold and after each release. Another thread can still take the signal, and
 * only the program can prevent that: one that runs several threads defines this, in place of the
 * library's, which does nothing. */
void nd_stops_notice(bool is_holding);

#endif
