#include "command/options/output.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/system/output.h"
#include "command/options/tables.h"

static const nd_option_spec FORMAT = {
    "format", "FORMAT", "of the result; by default as the name of --output ends, else text",
    .kind = ND_CHOICE, .choices = ND_FORMAT_NAMES};
static const nd_option_spec OUTPUT = {"output",
                                      "FILE",
                                      "write the result to a file",
                                      .kind = ND_OUTPUT_FILE,
                                      .letter = 'o',
                                      .spellings = "|out|out_file|output_file|"};
static const nd_option_spec SUMMARY = {"summary", NULL, "leave the tables out", .kind = ND_FLAG};
static const nd_option_spec TABLE = {"table", "NAME", "show this table alone, and whole",
                                     .kind = ND_TEXT};
const nd_option_spec ND_HELP_OPTION = {"help", NULL, "show this help", .kind = ND_FLAG,
                                       .letter = 'h'};
const nd_option_spec ND_VERSION_OPTION = {"version", NULL, "show the version", .kind = ND_FLAG};

static const nd_option_spec *const COMMON[] = {&FORMAT,
                                               &OUTPUT,
                                               &SUMMARY,
                                               &TABLE,
                                               &ND_RAISE_LIMITS_OPTION,
                                               &ND_HELP_OPTION,
                                               &ND_VERSION_OPTION,
                                               NULL};
const nd_option_group ND_COMMON_OPTIONS = {"Every command", COMMON};

bool nd_asks_about(const nd_arguments *arguments) {
    return nd_given(arguments, &ND_HELP_OPTION) || nd_given(arguments, &ND_VERSION_OPTION);
}

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static const char *result_path(const nd_arguments *arguments) {
    return nd_given(arguments, &OUTPUT) ? nd_given_text(arguments, &OUTPUT) : "-";
}

const char *nd_output_path(const nd_arguments *arguments) {
    return is_standard(result_path(arguments)) ? NULL : result_path(arguments);
}

static const char *ending_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot == NULL ? "" : dot + 1;
}

/* ND_NONE if the name ends in no format. */
static int implied_format(const char *path) {
    for (int format = 0; ND_FORMAT_NAMES[format] != NULL; format++) {
        if (strcasecmp(ending_of(path), ND_FORMAT_NAMES[format]) == 0) {
            return format;
        }
    }
    return strcasecmp(ending_of(path), "htm") == 0 ? ND_FORMAT_HTML : ND_NONE;
}

static nd_format choose_format(const nd_arguments *arguments) {
    const int implied = implied_format(result_path(arguments));
    return (nd_format)nd_given_choice(arguments, &FORMAT,
                                      implied == ND_NONE ? ND_FORMAT_TEXT : implied);
}

static bool is_same_node(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

static bool find_folder(const char *path, struct stat *found) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(base_name(path) - path), path);
    return stat(folder, found) == 0;
}

/* They need not exist yet. A device, such as /dev/null, may be named twice. */
static bool is_same_file(const char *one, const char *other) {
    struct stat first;
    struct stat second;
    if (stat(one, &first) == 0 && stat(other, &second) == 0) {
        return S_ISREG(first.st_mode) && is_same_node(&first, &second);
    }
    return strcmp(base_name(one), base_name(other)) == 0 && find_folder(one, &first) &&
           find_folder(other, &second) && is_same_node(&first, &second);
}

/* A slip in a folder's name should not cost the user a long run. */
static nd_status check_folder(const nd_argument *file, nd_error *error) {
    struct stat found;
    if (!find_folder(file->text, &found) && errno == ENOENT) {
        return ND_FAIL(error, "--%s: there is no folder %.*s", file->option->name,
                       (int)(base_name(file->text) - file->text), file->text);
    }
    return ND_OK;
}

static bool has_foreign_ending(const char *path) {
    const nd_heading ending = nd_heading_of(ending_of(base_name(path)));
    return nd_heading_is(
        &ending,
        "|pdf|doc|docx|pptx|xls|ods|png|svg|tsv|xml|yaml|yml|gml|graphml|xlsm|dot|gv|n2p|gz|zip|");
}

/* A file whose name promises another format would only fail to open. */
static nd_status check_ending(const nd_arguments *arguments, const nd_argument *file,
                              nd_error *error) {
    const int implied = implied_format(file->text);
    if (file->option == &OUTPUT && !nd_given(arguments, &FORMAT) &&
        has_foreign_ending(file->text)) {
        return ND_FAIL(error,
                       "--output: no result is written as .%s; end the name in .html (which prints "
                       "well), .xlsx, .csv, .json or .txt (a network is written by --save)",
                       ending_of(file->text));
    }
    if (file->option->is_json &&
        (has_foreign_ending(file->text) || (implied != ND_NONE && implied != ND_FORMAT_JSON))) {
        return ND_FAIL(error,
                       "--%s writes a network in JSON: end the name in .json (--output writes the "
                       "result, and netdim convert other formats)",
                       file->option->name);
    }
    return ND_OK;
}

static bool is_folder(const char *path) {
    struct stat found;
    return *base_name(path) == '\0' || (stat(path, &found) == 0 && S_ISDIR(found.st_mode));
}

/* --out and --output are easily taken for each other. */
static nd_status check_file_or_folder(const nd_argument *value, nd_error *error) {
    if (value->option == &OUTPUT && !is_standard(value->text) && is_folder(value->text)) {
        return ND_FAIL(
            error,
            "--output: %.200s is a folder; name a file (the folder of batch and whatif is --out)",
            value->text);
    }
    if (strcmp(value->option->name, "out") == 0 && !is_folder(value->text) &&
        (implied_format(value->text) != ND_NONE ||
         strcasecmp(ending_of(value->text), "txt") == 0)) {
        return ND_FAIL(error,
                       "--out names a folder for finished work; to write the result to a file, "
                       "give --output %.200s",
                       value->text);
    }
    return ND_OK;
}

static nd_status check_apart(const nd_argument *file, const char *result, nd_error *error) {
    if (is_standard(result) || is_standard(file->text)) {
        if (file->option->kind == ND_OUTPUT_FILE && strcmp(result, file->text) == 0) {
            return ND_FAIL(error,
                           "--%s - and the result would both go to standard output; add --output "
                           "FILE",
                           file->option->name);
        }
    } else if (is_same_file(file->text, result)) {
        return ND_FAIL(error, "--output would overwrite %s with the result; name another file",
                       file->text);
    }
    return ND_OK;
}

nd_status nd_check_output(const nd_arguments *arguments, nd_error *error) {
    ND_TRY(nd_exclude(arguments, &SUMMARY, &TABLE, error));
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *value = &arguments->items[at];
        const nd_option_kind kind = value->option->kind;
        ND_TRY(check_file_or_folder(value, error));
        if (kind == ND_OUTPUT_FILE) {
            ND_TRY(check_folder(value, error));
            ND_TRY(check_ending(arguments, value, error));
        }
        if ((kind == ND_INPUT_FILE || kind == ND_OUTPUT_FILE) && value->option != &OUTPUT) {
            ND_TRY(check_apart(value, result_path(arguments), error));
        }
    }
    return ND_OK;
}

nd_status nd_check_silent(const nd_arguments *arguments, nd_error *error) {
    static const char *const STREAMS[] = {"-", "/dev/stdout", "/dev/stderr", "/dev/fd/1",
                                          "/dev/fd/2"};
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *file = &arguments->items[at];
        if (file->option->kind != ND_OUTPUT_FILE ||
            (file->option == &OUTPUT && is_standard(file->text))) {
            continue;
        }
        for (int stream = 0; stream < ND_COUNT_OF(STREAMS); stream++) {
            if (strcmp(file->text, STREAMS[stream]) == 0) {
                return ND_FAIL(error,
                               "--%s %s: the library writes to no standard stream; name a file",
                               file->option->name, file->text);
            }
        }
    }
    return ND_OK;
}

static bool is_file_in(const char *path, const char *folder) {
    struct stat own;
    struct stat other;
    return stat(path, &own) == 0 && find_folder(path, &own) && stat(folder, &other) == 0 &&
           is_same_node(&own, &other);
}

nd_status nd_check_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                          const char *path, nd_error *error) {
    for (int at = 0; at < arguments->count && !is_standard(path); at++) {
        const nd_argument *value = &arguments->items[at];
        const nd_option_kind kind = value->option->kind;
        if (value->option == writer || (kind != ND_INPUT_FILE && kind != ND_OUTPUT_FILE)) {
            continue;
        }
        const char *other = is_standard(value->text) ? "/dev/stdin" : value->text;
        if (is_same_file(path, other) || is_file_in(path, other)) {
            return ND_FAIL(error, "--%s would overwrite %s, which this run %s; choose another name",
                           writer->name, path, kind == ND_INPUT_FILE ? "reads" : "also writes");
        }
    }
    return ND_OK;
}

static const char *chosen_table(const nd_arguments *arguments) {
    return nd_given(arguments, &SUMMARY) ? "summary" : nd_given_text(arguments, &TABLE);
}

bool nd_wants_table(const nd_arguments *arguments, const char *name) {
    const char *chosen = chosen_table(arguments);
    return chosen != NULL && strcmp(chosen, name) == 0;
}

bool nd_leaves_out(const nd_arguments *arguments, const char *name) {
    const char *chosen = chosen_table(arguments);
    return chosen == NULL ? choose_format(arguments) == ND_FORMAT_CSV : strcmp(chosen, name) != 0;
}

bool nd_wants_page(const nd_arguments *arguments) {
    return choose_format(arguments) == ND_FORMAT_HTML;
}

/* For a reader who did not run it, and who has no use for folders, threads or formats. */
void nd_note_question(const char *command, const nd_arguments *arguments, nd_result *result) {
    const char *question = command;
    for (int at = 0; at < arguments->count && question != NULL; at++) {
        const nd_option_spec *option = arguments->items[at].option;
        const char *text = option->kind == ND_FLAG ? "" : arguments->items[at].text;
        if (option == &FORMAT || option == &OUTPUT || strcmp(option->name, "threads") == 0) {
            continue;
        }
        if ((option->kind == ND_INPUT_FILE || option->kind == ND_OUTPUT_FILE) &&
            *base_name(text) != '\0') {
            text = base_name(text);
        }
        const bool is_named = !arguments->items[at].is_operand;
        if (!is_named && option->kind == ND_INPUT_FILE && result->input == NULL &&
            !is_standard(text)) {
            result->input = nd_pool_text(&result->pool, text, strlen(text));
        }
        const char *quote = strchr(text, ' ') == NULL ? "" : "'";
        question = nd_pool_format(&result->pool, "%s%s%s%s%s%s%s", question, is_named ? " --" : "",
                                  is_named ? option->name : "", *text == '\0' ? "" : " ", quote,
                                  text, quote);
    }
    result->question = question;
}

typedef struct {
    const nd_result *result;
    nd_write_options options;
} delivery;

static nd_status write_result(const void *context, FILE *stream, nd_error *error) {
    const delivery *asked = context;
    return nd_result_write_with(asked->result, &asked->options, stream, error);
}

nd_write_options nd_given_write_options(const nd_arguments *arguments) {
    return (nd_write_options){.format = choose_format(arguments), .table = chosen_table(arguments)};
}

nd_status nd_deliver(const nd_arguments *arguments, const nd_result *result, nd_error *error) {
    const delivery asked = {result, nd_given_write_options(arguments)};
    return nd_write_file(result_path(arguments), write_result, &asked, error);
}

bool nd_shapes_no_file(const nd_arguments *arguments) {
    return nd_output_path(arguments) == NULL &&
           (nd_given(arguments, &FORMAT) || nd_given(arguments, &TABLE));
}
