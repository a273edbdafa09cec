/* Every command, reader and writer, as memory runs out. To be quick, it
 * refuses one request for each pair of call sites (SWEEP_NEW_CALLS). In the environment:
 *   MEMORY_EXHAUSTIVE=1  refuses every request
 *   MEMORY_RUNS=TEXT     keeps to the lines of inputs/runs.txt that hold TEXT, and shows counts */
#include <string.h>

#include "base/system/output.h"
#include "memory/folder.h"
#include "memory/sweep.h"
#include "support/check.h"

enum { MOST_WORDS = 48, LINE_SIZE = 512 };

typedef struct {
    const nd_result *result;
    const char *format;
} report;

static nd_status write_report(const void *context, FILE *stream, nd_error *error) {
    const report *asked = context;
    return nd_result_write(asked->result, asked->format, NULL, stream, error);
}

/* A batch reports even if jobs ran out of memory, so its report is written here, and only if none
 * did. */
static nd_status run_command(const char **words, int count, const char *path, nd_error *error) {
    const bool is_batch = count > 0 && strcmp(words[0], "batch") == 0;
    words[count] = is_batch ? NULL : "-o";
    words[count + 1] = path;
    nd_result *result = NULL;
    nd_status status = nd_run(words, &result, error);
    if (status == ND_OK && nd_result_exit_status(result) == ND_SYSTEM_FAILURE) {
        status = ND_FAIL_SYSTEM(error, "%s", nd_result_note(result, ND_VERDICT, 0));
    }
    if (status == ND_OK && is_batch) {
        status =
            nd_write_file(path, write_report, &(report){result, strrchr(path, '.') + 1}, error);
    }
    nd_result_free(result);
    return status;
}

static nd_status run_words(char *text, int number, nd_error *error) {
    char output[LINE_SIZE];
    snprintf(output, sizeof output, "out/%d.json", number);
    char *own_output = strstr(text, " -o "); /* it ends the command */
    if (own_output != NULL) {
        snprintf(output, sizeof output, "%s", own_output + strlen(" -o "));
        *own_output = '\0';
    }
    const char *words[MOST_WORDS + 3] = {0};
    char *rest = NULL;
    int count = 0;
    for (char *word = strtok_r(text, " ", &rest); word != NULL && count < MOST_WORDS;
         word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    return run_command(words, count, output, error);
}

static nd_status run_line(const void *line, nd_error *error) {
    char copy[LINE_SIZE];
    snprintf(copy, sizeof copy, "%s", (const char *)line);
    char *rest = NULL;
    int number = 0;
    for (char *text = strtok_r(copy, "|", &rest); text != NULL; text = strtok_r(NULL, "|", &rest)) {
        ND_TRY(run_words(text, ++number, error));
    }
    return ND_OK;
}

TEST(commands_run_out_of_memory_cleanly) {
    static char runs[1 << 16];
    folder_enter();
    FILE *file = fopen("runs.txt", "r");
    REQUIRE(file != NULL);
    CHECK(fread(runs, 1, sizeof runs - 1, file) > 0 && feof(file));
    fclose(file);
    const char *wanted = getenv("MEMORY_RUNS");
    char *rest = NULL;
    for (char *line = strtok_r(runs, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (line[0] != '#' && (wanted == NULL || strstr(line, wanted) != NULL)) {
            const bool is_bad = line[0] == '!';
            check_sweep(line, SWEEP_NEW_CALLS, run_line, line + is_bad,
                        is_bad ? ND_BAD_INPUT : ND_OK);
        }
    }
}

TEST(a_workbook_is_written_whole_or_not_at_all_under_any_ceiling) {
    static const char LINE[] = "eval both.json --paths --threads 1 -o out/result.xlsx";
    folder_enter();
    check_sweep(LINE, SWEEP_CEILINGS, run_line, LINE, ND_OK);
}
