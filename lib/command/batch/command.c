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

static const nd_option_spec STUDY = {"study", "STUDY", "a study file, or - for standard input",
                                     .kind = ND_INPUT_FILE};
static const nd_option_spec OUT = {
    "out", "DIR", "keep each job's result here, and rerun only what is missing or changed",
    .kind = ND_TEXT};
static const nd_option_spec SHARD = {
    "shard", "I/N", "run only part I of N; without it, gather the parts", .kind = ND_TEXT};

static bool names_file(const nd_argument *value) {
    if (value->option->is_built_in != NULL && value->option->is_built_in(value->text)) {
        return false;
    }
    return value->option->kind == ND_INPUT_FILE || value->option->kind == ND_OUTPUT_FILE;
}

/* Jobs run at once, and perhaps again, so none can have a stream to itself. */
static nd_status resolve_file(const nd_job *job, nd_argument *file, nd_pool *pool,
                              nd_error *error) {
    const char *typed = file->text;
    file->text = nd_job_path(job, typed, pool);
    ND_TRY_MEMORY(file->text != NULL, error);
    struct stat found;
    if (strcmp(typed, "-") == 0 || strcmp(typed, "/dev/stdout") == 0 ||
        (stat(file->text, &found) == 0 && !S_ISREG(found.st_mode) && !S_ISDIR(found.st_mode))) {
        return ND_FAIL(error, "a job cannot use \"%s\", which is a stream; name a file", typed);
    }
    if (strchr(typed, '*') != NULL && file->option->kind == ND_INPUT_FILE &&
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
static nd_status parse_job(const nd_job *job, nd_pool *pool, nd_invocation *call, nd_error *error) {
    *call = (nd_invocation){0};
    ND_TRY(check_words(job->words, error));
    ND_TRY(nd_invocation_parse((const char *const *)job->words, NULL, call, error));
    if (call->command == &ND_BATCH_COMMAND) {
        return ND_FAIL(error, "a job cannot be a batch; list its jobs in this study");
    }
    for (int at = 0; at < call->arguments.count; at++) {
        nd_argument *value = &call->arguments.items[at];
        if (value->option == &ND_HELP_OPTION || value->option == &ND_VERSION_OPTION ||
            strcmp(value->option->name, OUT.name) == 0) {
            return ND_FAIL(error, "--%s does not apply to a job", value->option->name);
        }
        ND_TRY(names_file(value) ? resolve_file(job, value, pool, error) : ND_OK);
    }
    return ND_OK;
}

static nd_status list_files(const nd_job *job, nd_pool *pool, nd_job_files *files,
                            nd_error *error) {
    nd_invocation call;
    const nd_status status = parse_job(job, pool, &call, error);
    files->items = status == ND_OK ? ND_NEW(pool, nd_job_file, call.arguments.count + 1) : NULL;
    for (int at = 0; files->items != NULL && at < call.arguments.count; at++) {
        const nd_argument *value = &call.arguments.items[at];
        if (names_file(value)) {
            files->items[files->count++] =
                (nd_job_file){value->text, value->option->kind == ND_OUTPUT_FILE};
        }
    }
    free(call.arguments.items);
    return pool->failed ? ND_OUT_OF_MEMORY(error) : status;
}

/* A command that has no --threads never looks for it. */
static nd_status answer_job(nd_invocation *call, const char *threads, const nd_watch *watch,
                            nd_result **result, nd_error *error) {
    if (!nd_given(&call->arguments, &ND_THREADS_OPTION)) {
        ND_TRY(nd_arguments_add(&call->arguments, &ND_THREADS_OPTION, threads, error));
    }
    nd_result *built = NULL;
    ND_TRY(nd_invoke(call, watch, &built, error));
    nd_notes_add_if(&built->warnings, nd_shapes_no_file(&call->arguments),
                    "--format and --table do nothing in a job without --output");
    return nd_result_finish(built, ND_OK, result, error);
}

static nd_status run_job(const nd_job *job, int threads, const nd_watch *watch, nd_result **result,
                         nd_error *error) {
    char digits[ND_NUMBER_SIZE];
    nd_number_write(threads, digits);
    nd_pool pool = {0};
    nd_invocation call;
    nd_status status = parse_job(job, &pool, &call, error);
    if (status == ND_OK) {
        status = answer_job(&call, digits, watch, result, error);
    }
    free(call.arguments.items);
    nd_pool_free(&pool);
    return status;
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_batch_options options = {
        .runner = {list_files, run_job},
        .version = PACKAGE_VERSION,
        .folder = nd_given_text(arguments, &OUT),
        .report_path = nd_output_path(arguments),
        .limit_factor = nd_given_limit_factor(arguments),
        .shard = ND_WHOLE,
        .threads = (int)nd_given_number(arguments, &ND_THREADS_OPTION, 0),
        .watch = *watch,
    };
    ND_TRY(nd_require(arguments, &SHARD, &OUT, error));
    if (nd_given(arguments, &SHARD)) {
        ND_TRY(nd_option_placed(
            &SHARD, nd_shard_parse(nd_given_text(arguments, &SHARD), &options.shard, error),
            error));
    }
    return nd_batch(nd_given_text(arguments, &STUDY), &options, result, error);
}

static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&OUT, &SHARD, &ND_THREADS_OPTION, NULL}};

const nd_command ND_BATCH_COMMAND = {
    .name = "batch",
    .summary = "many runs, from one file",
    .description = "Run the jobs of a study in parallel, and gather their summaries in one table. "
                   "The exit status is the worst of theirs.",
    .example = "batch study.json --out results --output jobs.csv",
    .operand = &STUDY,
    .groups = {&RUN_OPTIONS},
    .run = run,
};
