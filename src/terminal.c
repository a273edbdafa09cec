#include "terminal.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/system/stops.h"
#include "base/text/unicode.h"

#define QUIET_START_S 0.3 /* quick work shows no progress */
#define REDRAW_S 0.1
#define WIPE_LINE "\r\033[K"

enum { BAR_WIDTH = 20, USUAL_COLUMNS = 80, LONGEST_LINE = 200 };

/* What the signal handler shares with every thread. */
static atomic_bool is_interruptible, interrupted, has_drawn;
static atomic_int stop_signal;  /* that is to end the program; 0 for none */
static atomic_int holder_count; /* the threads that have a temporary file */

static int terminal_columns(void) {
    struct winsize size = {0};
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : USUAL_COLUMNS;
}

static void draw_progress(void *context, double done, const char *text) {
    progress_line *progress = context;
    const double now_s = nd_clock_s();
    if (now_s < progress->next_draw_s || atomic_load(&stop_signal) != 0) {
        return;
    }
    progress->next_draw_s = now_s + REDRAW_S;
    atomic_store(&has_drawn, true);
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '#', (size_t)(BAR_WIDTH * fmin(1, fmax(0, done))));
    char line[LONGEST_LINE];
    snprintf(line, sizeof line, "[%-*s] %s", BAR_WIDTH, bar, text == NULL ? "" : text);

    /* A line that wrapped could not be wiped. */
    const size_t room = (size_t)terminal_columns() - 1;
    nd_sink sink = {.stream = stderr};
    nd_sink_text(&sink, WIPE_LINE);
    nd_sink_printable(&sink, line, strnlen(line, room));
    nd_sink_finish(&sink, NULL);
}

static void wipe_progress(void) {
    if (atomic_exchange(&has_drawn, false)) {
        const ssize_t written = write(STDERR_FILENO, WIPE_LINE, sizeof WIPE_LINE - 1);
        (void)written; /* the terminal may have gone */
    }
}

/* By the signal itself, so that the shell knows why. */
static void stop_if_free(void) {
    const int number = atomic_load(&stop_signal);
    if (number != 0 && atomic_load(&holder_count) == 0) {
        wipe_progress();
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void take_signal(int number) {
    if (number != SIGINT || !atomic_load(&is_interruptible) ||
        atomic_exchange(&interrupted, true)) {
        atomic_store(&stop_signal, number);
        stop_if_free();
    }
}

/* After a signal to stop no file is begun, and the last thread to finish one ends the program. */
void nd_stops_notice(bool is_holding) {
    if (is_holding) {
        atomic_fetch_add(&holder_count, 1);
        if (atomic_load(&stop_signal) == 0) {
            return;
        }
    }
    atomic_fetch_sub(&holder_count, 1);
    stop_if_free();
    while (atomic_load(&stop_signal) != 0) {
        pause();
    }
}

/* A shell has its background jobs ignore Ctrl-C, as nohup does a hangup, and that is left so. */
static void catch_signals(void) {
    for (int at = 0; at < ND_STOP_SIGNAL_COUNT; at++) {
        struct sigaction action = {0};
        if (sigaction(ND_STOP_SIGNALS[at], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = take_signal;
            action.sa_flags = SA_RESTART;
            sigaction(ND_STOP_SIGNALS[at], &action, NULL);
        }
    }
}

nd_watch terminal_watch_start(progress_line *progress, bool interruptible) {
    *progress = (progress_line){.next_draw_s = nd_clock_s() + QUIET_START_S};
    atomic_store(&is_interruptible, interruptible);
    catch_signals();
    const char *terminal = getenv("TERM");
    const bool can_draw =
        isatty(STDERR_FILENO) && terminal != NULL && strcmp(terminal, "dumb") != 0;
    return (nd_watch){
        .interrupt = &interrupted,
        .progress = can_draw ? draw_progress : NULL,
        .context = progress,
    };
}

void terminal_watch_end(void) {
    wipe_progress();
}

void terminal_tell(const char *prefix, const char *message) {
    nd_sink sink = {.stream = stderr};
    nd_sink_text(&sink, "netdim: ");
    nd_sink_text(&sink, prefix);
    nd_sink_printable(&sink, message, strlen(message));
    nd_sink_byte(&sink, '\n');
    nd_sink_finish(&sink, NULL);
}
