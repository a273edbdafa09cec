/* netdim batch */
#include "command/batch/batch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text/number.h"
#include "command/network.h"
#include "command/options/output.h"
#include "command/options/parse.h"
#include "command/options/tables.h"

static const cli_option STUDY = {"study", "STUDY", "a study file, or - for standard input",
                                 .kind = CLI_INPUT_FILE};
static const cli_option OUT = {
    "out", "DIR", "keep each job's result here, and rerun only what is missing or changed",
    .kind = CLI_TEXT};
static const cli_option SHARD = {
    "shard", "I/N", "run only part I of N; without it, gather the parts", .kind = CLI_TEXT};

static bool names_file(const cli_value *value) {
    if (value->option->is_built_in != NULL && value->option->is_built_in(value->text)) {
        return false;
    }
    return value->option->kind == CLI_INPUT_FILE || value->option->kind == CLI_OUTPUT_FILE;
}

/* Jobs run at once, and perhaps again, so none can have a stream to itself. */
static nd_status resolve_file(const nd_job *job, cli_value *file, nd_pool *pool, nd_error *error) {
    const char *typed = file->text;
    file->text = nd_job_path(job, typed, pool);
    if (file->text == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    struct stat found;
    if (strcmp(typed, "-") == 0 || strcmp(typed, "/dev/stdout") == 0 ||
        (stat(file->text, &found) == 0 && !S_ISREG(found.st_mode) && !S_ISDIR(found.st_mode))) {
        return ND_FAIL(error, "a job cannot use \"%s\", which is a stream; name a file", typed);
    }
    if (strchr(typed, '*') != NULL && file->option->kind == CLI_INPUT_FILE &&
        stat(file->text, &found) != 0) {
        return ND_FAIL(error,
                       "no shell runs a job, so \"%.200s\" names no files; list them in \"for\"",
                       typed);
    }
    return ND_OK;
}

/* A job's words are often copied from a shell. */
static nd_status check_words(char *const *words, nd_error *error) {
    if (words[0] != NULL && strcmp(words[0], "netdim") == 0) {
        return ND_FAIL(error, "\"run\" holds the words after netdim; leave that one out");
    }
    for (char *const *word = words; *word != NULL; word++) {
        const bool is_name = word == words || strncmp(*word, "--", 2) == 0;
        if (is_name && (*word)[strcspn(*word, "= ")] == ' ') {
            return ND_FAIL(error, "\"%.80s\" is several words; make each an item of \"run\"",
                           *word);
        }
        if (strcmp(*word, ">") == 0 || strcmp(*word, "|") == 0) {
            return ND_FAIL(error, "no shell runs a job, so %s does nothing; give --output FILE",
                           *word);
        }
    }
    return ND_OK;
}

/* Free call->arguments.items whether or not it fails. */
static nd_status parse_job(const nd_job *job, nd_pool *pool, cli_call *call, nd_error *error) {
    *call = (cli_call){0};
    ND_TRY(check_words(job->words, error));
    ND_TRY(cli_parse(job->words, call, error));
    if (call->command == &CLI_BATCH) {
        return ND_FAIL(error, "a job cannot be a batch; list its jobs in this study");
    }
    for (int at = 0; at < call->arguments.count; at++) {
        cli_value *value = &call->arguments.items[at];
        if (value->option == &CLI_HELP || value->option == &CLI_VERSION ||
            strcmp(value->option->name, OUT.name) == 0) {
            return ND_FAIL(error, "--%s does not apply to a job", value->option->name);
        }
        ND_TRY(names_file(value) ? resolve_file(job, value, pool, error) : ND_OK);
    }
    return ND_OK;
}

static nd_status list_files(const nd_job *job, nd_pool *pool, nd_job_files *files,
                            nd_error *error) {
    cli_call call;
    const nd_status status = parse_job(job, pool, &call, error);
    files->items = status == ND_OK ? ND_NEW(pool, nd_job_file, call.arguments.count + 1) : NULL;
    for (int at = 0; files->items != NULL && at < call.arguments.count; at++) {
        const cli_value *value = &call.arguments.items[at];
        if (names_file(value)) {
            files->items[files->count++] =
                (nd_job_file){value->text, value->option->kind == CLI_OUTPUT_FILE};
        }
    }
    free(call.arguments.items);
    return pool->failed ? ND_OUT_OF_MEMORY(error) : status;
}

/* A command that has no --threads never looks for it. */
static nd_status answer_job(cli_call *call, const char *threads, const nd_watch *watch,
                            nd_result **result, nd_error *error) {
    if (!cli_given(&call->arguments, &CLI_THREADS)) {
        ND_TRY(cli_arguments_add(&call->arguments, &CLI_THREADS, threads, error));
    }
    ND_TRY(cli_check_output(&call->arguments, error));
    nd_result *built = NULL;
    ND_TRY(cli_call_run(call, watch, &built, error));
    return nd_result_finish(built, cli_deliver_to_file(&call->arguments, built, error), result,
                            error);
}

static nd_status run_job(const nd_job *job, int threads, const nd_watch *watch, nd_result **result,
                         nd_error *error) {
    char digits[ND_NUMBER_SIZE];
    nd_number_write(threads, digits);
    nd_pool pool = {0};
    cli_call call;
    nd_status status = parse_job(job, &pool, &call, error);
    if (status == ND_OK) {
        status = answer_job(&call, digits, watch, result, error);
    }
    free(call.arguments.items);
    nd_pool_free(&pool);
    return status;
}

static nd_status run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_batch_options options = {
        .runner = {list_files, run_job},
        .version = PACKAGE_VERSION,
        .folder = cli_text(arguments, &OUT),
        .report_path = cli_output_path(arguments),
        .limit_factor = cli_limit_factor(arguments),
        .shard = ND_WHOLE,
        .threads = (int)cli_number(arguments, &CLI_THREADS, 0),
        .watch = *watch,
    };
    ND_TRY(cli_require(arguments, &SHARD, &OUT, error));
    if (cli_given(arguments, &SHARD)) {
        ND_TRY(cli_placed(
            &SHARD, nd_shard_parse(cli_text(arguments, &SHARD), &options.shard, error), error));
    }
    return nd_batch(cli_text(arguments, &STUDY), &options, result, error);
}

static const cli_group RUN_OPTIONS = {
    "Run", (const cli_option *const[]){&OUT, &SHARD, &CLI_THREADS, NULL}};

const cli_command CLI_BATCH = {
    .name = "batch",
    .summary = "many runs, from one file",
    .description = "Run the jobs of a study in parallel, and gather their summaries in one table. "
                   "The exit status is the worst of theirs.",
    .example = "batch study.json --out results --output jobs.csv",
    .operand = &STUDY,
    .groups = {&RUN_OPTIONS},
    .run = run,
};
