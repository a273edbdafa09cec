#include "command/batch/jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "base/text/suggest.h"
#include "io/text/json_fields.h"

enum { LONGEST_FILE_NAME = 200 }; /* leaves room for an ending, in the 255 bytes of most systems */

#define KEY_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

typedef struct {
    nd_jobs *jobs;
    nd_source source;
    const char *folder;
    nd_names taken; /* file names in lower case */
    nd_chars text;  /* a workspace */
    bool has_version;
} study_reader;

/* One parameter of a grid. */
typedef struct {
    const char *name;
    const char **values;
    int count;
} axis;

/* One item of "jobs". */
typedef struct {
    const cJSON *name, *run;
    axis *axes;
    int axis_count;
    int line;
} job_pattern;

static nd_status refuse_placeholder(const nd_job *job, const char *key, size_t length,
                                    nd_error *error) {
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)length, key);
    nd_suggestion suggestion = {.typed = typed};
    for (int at = 0; at < job->parameter_count; at++) {
        nd_suggest(&suggestion, job->parameters[at].name);
    }
    if (suggestion.nearest != NULL) {
        return ND_FAIL(error, "{%s} is not in \"for\" (did you mean {%s}?)", typed,
                       suggestion.nearest);
    }
    return ND_FAIL(error, "{%s} is not in \"for\"; add it there, or write {{ for a brace", typed);
}

/* `*text` is at an opening brace, and is left after the closing one. */
static nd_status take_placeholder(const nd_job *job, const char **text, const char **value,
                                  nd_error *error) {
    const char *key = *text + 1;
    const size_t length = strcspn(key, "}");
    if (key[length] == '\0') {
        return ND_FAIL(error, "a { is not closed; write {{ for a brace");
    }
    for (int at = 0; at < job->parameter_count; at++) {
        const nd_parameter *parameter = &job->parameters[at];
        if (strncmp(parameter->name, key, length) == 0 && parameter->name[length] == '\0') {
            *value = parameter->value;
            *text = key + length + 1;
            return ND_OK;
        }
    }
    return refuse_placeholder(job, key, length, error);
}

static nd_status keep_text(study_reader *reader, char **kept, nd_error *error) {
    const char *text = reader->text.count > 0 ? reader->text.items : "";
    *kept = nd_pool_text(&reader->jobs->pool, text, (size_t)reader->text.count);
    return ND_MEMORY_STATUS(*kept != NULL, error);
}

/* Puts the job's values in place of each {parameter}. A value is not looked into again. */
static nd_status fill_in(study_reader *reader, const nd_job *job, const cJSON *word, char **filled,
                         nd_error *error) {
    char digits[ND_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_json_id(&reader->source, word, digits, &text, error));
    reader->text.count = 0;
    while (*text != '\0') {
        const char *piece = text;
        int length = 1;
        if (text[0] == '{' && text[1] != '{') {
            ND_TRY(take_placeholder(job, &text, &piece, error));
            length = (int)strlen(piece);
        } else {
            text += (text[0] == '{' || text[0] == '}') && text[1] == text[0] ? 2 : 1;
        }
        if (length > 0 && !ND_APPEND(&reader->text, piece, length)) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    return keep_text(reader, filled, error);
}

/* As in a URL, so that two names never give one file. A first dot would hide the file. */
static bool escape_name(const char *name, char escaped[LONGEST_FILE_NAME + 4]) {
    int length = 0;
    for (const char *at = name; *at != '\0' && length <= LONGEST_FILE_NAME; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte < ' ' || strchr("%/\\:*?\"<>|\x7f", byte) != NULL || (at == name && byte == '.')) {
            length += snprintf(escaped + length, sizeof "%00", "%%%02X", byte);
        } else {
            escaped[length++] = *at;
        }
    }
    escaped[length] = '\0';
    return length > 0 && length <= LONGEST_FILE_NAME;
}

/* Some file systems ignore case, and a study should run on any. */
static nd_status claim_name(study_reader *reader, nd_job *job, nd_error *error) {
    char escaped[LONGEST_FILE_NAME + 4];
    if (!escape_name(job->name, escaped)) {
        return ND_FAIL(error, "a job's name must have 1 to %d bytes: \"%.60s\"", LONGEST_FILE_NAME,
                       job->name);
    }
    job->file_name = nd_pool_text(&reader->jobs->pool, escaped, strlen(escaped));
    for (char *at = escaped; *at != '\0'; at++) {
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    }
    const int number = nd_names_add(&reader->taken, escaped);
    ND_TRY_MEMORY(number != ND_NONE && job->file_name != NULL, error);
    if (number < reader->jobs->list.count) {
        return ND_FAIL(error,
                       "two jobs are named \"%s\" (the first on line %d); names must differ by "
                       "more than case, so put each {parameter} in the name",
                       job->name, reader->jobs->list.items[number].line);
    }
    return ND_OK;
}

/* The last parameter varies fastest. */
static nd_status add_job(study_reader *reader, const job_pattern *pattern, int combination,
                         nd_error *error) {
    nd_pool *pool = &reader->jobs->pool;
    nd_parameter *parameters = ND_NEW(pool, nd_parameter, pattern->axis_count + 1);
    char **words = ND_NEW(pool, char *, cJSON_GetArraySize(pattern->run) + 1);
    ND_TRY_MEMORY(!pool->failed, error);
    for (int at = pattern->axis_count - 1; at >= 0; at--) {
        const axis *along = &pattern->axes[at];
        parameters[at] = (nd_parameter){along->name, along->values[combination % along->count]};
        combination /= along->count;
    }
    nd_job job = {.folder = reader->folder,
                  .words = words,
                  .parameters = parameters,
                  .parameter_count = pattern->axis_count,
                  .line = pattern->line};
    for (const cJSON *word = pattern->run->child; word != NULL; word = word->next) {
        ND_TRY(fill_in(reader, &job, word, words++, error));
    }
    char *name = NULL;
    ND_TRY(fill_in(reader, &job, pattern->name, &name, error));
    job.name = name;
    ND_TRY(claim_name(reader, &job, error));
    return ND_MEMORY_STATUS(ND_PUSH(&reader->jobs->list, job), error);
}

static nd_status read_axis(study_reader *reader, const cJSON *list, axis *along, nd_error *error) {
    nd_pool *pool = &reader->jobs->pool;
    ND_TRY(nd_json_expect(&reader->source, list, cJSON_Array, "a list of values in [ ]", error));
    if (list->string[0] == '\0' || list->string[strspn(list->string, KEY_LETTERS)] != '\0') {
        return ND_FAIL(error, "\"%.60s\": name a parameter with letters, digits, _ and -",
                       list->string);
    }
    if (list->child == NULL) {
        return ND_FAIL(error, "\"%.60s\" has no values, so the job would never run", list->string);
    }
    along->name = nd_pool_format(pool, "%s", list->string);
    along->values = ND_NEW(pool, const char *, cJSON_GetArraySize(list));
    for (const cJSON *item = list->child; item != NULL && !pool->failed; item = item->next) {
        char digits[ND_NUMBER_SIZE];
        const char *value = NULL;
        ND_TRY(
            nd_json_in_key(list, nd_json_id(&reader->source, item, digits, &value, error), error));
        along->values[along->count++] = nd_pool_format(pool, "%s", value);
    }
    return ND_MEMORY_STATUS(!pool->failed, error);
}

/* Counts the jobs before it makes any. `grid` is NULL for one job. */
static nd_status read_grid(study_reader *reader, const cJSON *grid, job_pattern *pattern,
                           int *job_count, nd_error *error) {
    double count = 1;
    if (grid != NULL) {
        ND_TRY(nd_json_expect(&reader->source, grid, cJSON_Object, "an object in { }", error));
        pattern->axes = ND_NEW(&reader->jobs->pool, axis, cJSON_GetArraySize(grid) + 1);
        ND_TRY_MEMORY(pattern->axes != NULL, error);
        for (const cJSON *list = grid->child; list != NULL; list = list->next) {
            ND_TRY(read_axis(reader, list, &pattern->axes[pattern->axis_count], error));
            count *= pattern->axes[pattern->axis_count++].count;
        }
    }
    if (reader->jobs->list.count + count > ND_MOST_JOBS) {
        reader->source.blamed_line = pattern->line;
        return ND_FAIL(error, "this makes %s jobs in all, over the limit of %s; split the study",
                       nd_show(ND_COUNT, reader->jobs->list.count + count).text,
                       nd_show(ND_COUNT, ND_MOST_JOBS).text);
    }
    *job_count = (int)count;
    return ND_OK;
}

static nd_status read_pattern(void *context, const cJSON *item, nd_error *error) {
    static const char *const KEYS[] = {"name", "run", "for", "note", NULL};
    study_reader *reader = context;
    nd_source *source = &reader->source;
    ND_TRY(nd_json_check_object(source, item, KEYS, error));
    job_pattern pattern = {.line = source->blamed_line};
    ND_TRY(nd_json_require(source, item, "name", &pattern.name, error));
    if (cJSON_IsString(pattern.name) && strpbrk(pattern.name->valuestring, "/\\") != NULL) {
        return ND_FAIL(error, "\"%.100s\": a job's name is not a path; leave out the slashes",
                       pattern.name->valuestring);
    }
    ND_TRY(nd_json_require(source, item, "run", &pattern.run, error));
    ND_TRY(nd_json_expect(source, pattern.run, cJSON_Array,
                          "a list of words, such as [\"eval\", \"network.json\"]", error));
    int count = 0;
    ND_TRY(read_grid(reader, nd_json_find(item, "for"), &pattern, &count, error));
    for (int combination = 0; combination < count; combination++) {
        ND_TRY(add_job(reader, &pattern, combination, error));
    }
    return ND_OK;
}

static nd_status read_setting(void *is_version, const cJSON *value, nd_error *error) {
    if (*(const bool *)is_version && cJSON_GetNumberValue(value) != 1) {
        return ND_FAIL(error, "\"netdim\" must be 1, the only version of the study file");
    }
    return ND_OK;
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    static const char *const KEYS[] = {"netdim", "jobs", "name", "note", NULL};
    study_reader *reader = context;
    ND_TRY(nd_json_check_key(key, KEYS, error));
    if (strcmp(key, "jobs") == 0) {
        return nd_json_each(source, read_pattern, reader, error);
    }
    bool is_version = strcmp(key, "netdim") == 0;
    reader->has_version |= is_version;
    return nd_json_value(source, read_setting, &is_version, error);
}

static nd_status read_study(study_reader *reader, nd_error *error) {
    ND_TRY(nd_json_document(&reader->source, take_member, reader, error));
    if (!reader->has_version) {
        return ND_FAIL(error, "\"netdim\": 1 is missing; see netdim-study(5)");
    }
    if (reader->jobs->list.count == 0) {
        return ND_FAIL(error, "there are no \"jobs\"; see netdim-study(5)");
    }
    return ND_OK;
}

nd_status nd_jobs_read(const char *path, double limit_factor, nd_jobs *jobs, nd_error *error) {
    *jobs = (nd_jobs){0};
    const char *slash = strrchr(path, '/');
    study_reader reader = {
        .jobs = jobs,
        .folder = nd_pool_text(&jobs->pool, path, slash == NULL ? 0 : (size_t)(slash - path) + 1),
    };
    ND_TRY_MEMORY(reader.folder != NULL, error);
    nd_status status = nd_source_open(&reader.source, path, error);
    reader.source.limit_factor = limit_factor;
    jobs->source_name = reader.source.name;
    if (status == ND_OK) {
        status = read_study(&reader, error);
    }
    if (status != ND_OK) {
        nd_source_place(&reader.source, error);
    }
    nd_source_close(&reader.source);
    nd_names_free(&reader.taken);
    free(reader.text.items);
    return status;
}

void nd_jobs_free(nd_jobs *jobs) {
    free(jobs->list.items);
    nd_pool_free(&jobs->pool);
}

const char *nd_job_path(const nd_job *job, const char *path, nd_pool *pool) {
    return nd_pool_format(pool, "%s%s", path[0] == '/' ? "" : job->folder, path);
}
