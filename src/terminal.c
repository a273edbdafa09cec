#include "terminal.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/unicode.h"

#define QUIET_START_S 0.3 /* quick work shows no progress */
#define REDRAW_S 0.1
#define WIPE_LINE "\r\033[K"

enum { BAR_WIDTH = 20, USUAL_COLUMNS = 80, LONGEST_LINE = 200 };

static atomic_bool interrupted;

void cli_tell(const char *prefix, const char *message) {
    nd_sink sink = {.stream = stderr};
    nd_sink_text(&sink, "netdim: ");
    nd_sink_text(&sink, prefix);
    nd_sink_printable(&sink, message, strlen(message));
    nd_sink_byte(&sink, '\n');
    nd_sink_finish(&sink, NULL);
}

static int terminal_columns(void) {
    struct winsize size = {0};
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : USUAL_COLUMNS;
}

static void draw_progress(void *context, double done, const char *text) {
    cli_progress *progress = context;
    const double now_s = nd_clock_s();
    if (now_s < progress->next_draw_s) {
        return;
    }
    *progress = (cli_progress){.next_draw_s = now_s + REDRAW_S, .drawn = true};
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

static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupted, true);
}

/* A shell has its background jobs ignore Ctrl-C, and that is left so. */
static void catch_interrupt(void) {
    struct sigaction action = {0};
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
        action.sa_handler = note_interrupt;
        action.sa_flags = (int)(SA_RESETHAND | SA_RESTART);
        sigaction(SIGINT, &action, NULL);
    }
}

nd_watch cli_watch_start(cli_progress *progress, bool interruptible) {
    *progress = (cli_progress){.next_draw_s = nd_clock_s() + QUIET_START_S};
    if (interruptible) {
        catch_interrupt();
    }
    const char *terminal = getenv("TERM");
    const bool can_draw =
        isatty(STDERR_FILENO) && terminal != NULL && strcmp(terminal, "dumb") != 0;
    return (nd_watch){
        .interrupt = &interrupted,
        .progress = can_draw ? draw_progress : NULL,
        .context = progress,
    };
}

void cli_watch_end(const cli_progress *progress) {
    if (progress->drawn) {
        fputs(WIPE_LINE, stderr);
    }
}
