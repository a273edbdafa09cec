/* The person at the terminal: messages, a progress line and Ctrl-C. */
#ifndef SRC_TERMINAL_H
#define SRC_TERMINAL_H

#include "base/system/watch.h"

typedef struct {
    double next_draw_s;
} progress_line;

/* A watch that shows progress if standard error is a terminal. If the work is interruptible, the
 * first Ctrl-C sets the watch's interrupt, and the second ends the program. A signal
 * that ends it waits for the files that any thread is writing, and wipes the progress line. */
nd_watch terminal_watch_start(progress_line *progress, bool interruptible);

/* Writes "netdim: ", the prefix and the message as one line of standard error. */
void terminal_tell(const char *prefix, const char *message);

/* Wipes the progress line. */
void terminal_watch_end(void);

#endif
