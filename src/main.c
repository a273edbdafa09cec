/* The program: what nd_run does, with standard output, a progress line and Ctrl-C. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system/output.h"
#include "command/options/completion.h"
#include "command/options/output.h"
#include "command/options/parse.h"
#include "terminal.h"

static nd_status write_text(const void *text, FILE *stream, nd_error *error) {
    (void)error;
    fputs(text, stream);
    return ND_OK;
}

static nd_status check_terminal(const nd_arguments *arguments, nd_error *error) {
    const char *path = nd_output_path(arguments);
    if (nd_given_write_options(arguments).format == ND_FORMAT_XLSX &&
        (path == NULL || strcmp(path, "/dev/stdout") == 0) && isatty(STDOUT_FILENO)) {
        return ND_FAIL(error, "a terminal cannot show a workbook; add --output FILE.xlsx");
    }
    return ND_OK;
}

/* The verdict too, when it is the only thing that would explain exit status 1. */
static void tell_notes(const nd_result *result) {
    const char *warning = NULL;
    for (int at = 0; (warning = nd_result_note(result, ND_WARNING, at)) != NULL; at++) {
        terminal_tell("warning: ", warning);
    }
    if (!result->ok) {
        terminal_tell("", result->verdict);
    }
}

static nd_status show(const nd_arguments *arguments, const nd_result *result, nd_error *error) {
    if (nd_asks_about(arguments)) {
        return nd_write_file("-", write_text, result->verdict, error);
    }
    ND_TRY(nd_output_path(arguments) == NULL ? nd_deliver(arguments, result, error) : ND_OK);
    if (!nd_format_holds_notes(nd_given_write_options(arguments).format)) {
        tell_notes(result);
    }
    return ND_OK;
}

static nd_status answer(const nd_invocation *call, nd_result **result, nd_error *error) {
    ND_TRY(check_terminal(&call->arguments, error));
    progress_line progress;
    const nd_watch watch = terminal_watch_start(&progress, call->command->interruptible);
    const nd_status status = nd_invoke(call, &watch, result, error);
    terminal_watch_end();
    return status == ND_OK ? show(&call->arguments, *result, error) : status;
}

int main(int argc, char **argv) {
    /* A limit on file size is then a failed write, which is reported and cleaned up. */
    signal(SIGXFSZ, SIG_IGN);

    char *const *words = argv + (argc > 0);
    nd_error error = {""};
    if (nd_asks_to_complete(words)) {
        return (int)nd_write_file("-", nd_complete, words, &error);
    }
    nd_invocation call;
    nd_result *result = NULL;
    nd_status status = nd_invocation_parse((const char *const *)words, NULL, &call, &error);
    if (status == ND_OK) {
        status = answer(&call, &result, &error);
    }
    if (status != ND_OK) {
        terminal_tell("", error.message);
    }
    const int exit_status = status == ND_OK ? nd_result_exit_status(result) : (int)status;
    nd_result_free(result);
    free(call.arguments.items);
    return exit_status;
}
