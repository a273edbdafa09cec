#include <signal.h>
#include <stdlib.h>

#include "base/system/output.h"
#include "command/options/completion.h"
#include "command/options/help.h"
#include "command/options/output.h"
#include "command/options/parse.h"
#include "report/result.h"
#include "terminal.h"

/* An answer that is not ok. A failure exits with its nd_status. */
enum { EXIT_NOT_OK = 1 };

static nd_status write_help(const void *command, FILE *stream, nd_error *error) {
    (void)error;
    nd_help(command, stream);
    return ND_OK;
}

static nd_status write_text(const void *text, FILE *stream, nd_error *error) {
    (void)error;
    fputs(text, stream);
    return ND_OK;
}

/* Leaves no result if help or the version was asked for. */
static nd_status answer(const nd_invocation *call, nd_result **result, nd_error *error) {
    if (nd_given(&call->arguments, &ND_HELP_OPTION)) {
        return nd_write_file("-", write_help, call->command, error);
    }
    if (nd_given(&call->arguments, &ND_VERSION_OPTION)) {
        return nd_write_file("-", write_text, "netdim " PACKAGE_VERSION "\n", error);
    }
    ND_TRY(nd_check_output(&call->arguments, error));
    progress_line progress;
    const nd_watch watch = terminal_watch_start(&progress, call->command->interruptible);
    const nd_status status = nd_invoke(call, &watch, result, error);
    terminal_watch_end();
    return status == ND_OK ? nd_deliver(&call->arguments, *result, error) : status;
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
    nd_status status = nd_invocation_parse(words, &call, &error);
    if (status == ND_OK) {
        status = answer(&call, &result, &error);
    }
    const bool ok = result == NULL || nd_result_ok(result);
    const nd_status failure = result == NULL ? ND_OK : result->failure;
    nd_result_free(result);
    free(call.arguments.items);
    if (status != ND_OK) {
        terminal_tell("", error.message);
        return (int)status;
    }
    if (failure != ND_OK) {
        return (int)failure;
    }
    return ok ? EXIT_SUCCESS : EXIT_NOT_OK;
}
