/* The person at the terminal: messages, a progress line and Ctrl-C. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "base/system/watch.h"

typedef struct {
    double next_draw_s;
} cli_progress;

/* A watch that shows progress if standard error is a terminal. If the work is interruptible, the
 * first Ctrl-C sets the watch's interrupt, and the second ends the program. A signal
 * that ends it waits for the files that any thread is writing, and wipes the progress line. */
nd_watch cli_watch_start(cli_progress *progress, bool interruptible);

/* Wipes the progress line. */
void cli_watch_end(void);

#endif
