#include "fuzz/harness.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command/batch/jobs.h"
#include "io/read.h"
#include "io/sndlib/sndlib_model.h"
#include "io/workbook/sheet.h"

int fuzz_accepted_count;

static char input_path[] = "/tmp/netdim-fuzz-XXXXXX";
static char network_path[] = "/tmp/netdim-fuzz-XXXXXX";

static const char NETWORK[] =
    "id,from,to,capacity,length,from_interface\nAB,A,B,1G,5,Gi0/1\nBC,B,C,1G,7,Gi0/2\n";

static void remove_files(void) {
    remove(input_path);
    remove(network_path);
}

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
        abort();
    }
}

static void make_files(void) {
    if (strstr(input_path, "XXXXXX") != NULL) {
        close(mkstemp(input_path));
        close(mkstemp(network_path));
        atexit(remove_files);
        write_file(network_path, NETWORK, strlen(NETWORK));
    }
}

static void judge(nd_status status, const nd_error *error) {
    fuzz_accepted_count += status == ND_OK;
    if (status != ND_OK && (status != ND_BAD_INPUT || error->message[0] == '\0')) {
        fprintf(stderr, "status %d for %s: %s\n", status, input_path, error->message);
        abort();
    }
}

static void write_result(const nd_result *result) {
    static const char *const FORMATS[] = {"text", "json", "csv"};
    FILE *nowhere = fopen("/dev/null", "w");
    for (int format = 0; format < ND_COUNT_OF(FORMATS); format++) {
        if (nowhere == NULL ||
            nd_result_write(result, FORMATS[format], NULL, nowhere, NULL) != ND_OK) {
            abort();
        }
    }
    fclose(nowhere);
}

static void run_command(const char *const *words) {
    nd_error error = {""};
    nd_result *result = NULL;
    judge(nd_run(words, &result, &error), &error);
    if (result != NULL) {
        write_result(result);
    }
    nd_result_free(result);
}

/* A study is read but not run, since its jobs may write anywhere. */
static void read_study(void) {
    nd_error error = {""};
    nd_jobs jobs;
    judge(nd_jobs_read(input_path, 1, &jobs, &error), &error);
    nd_jobs_free(&jobs);
}

/* Directly, since a zip archive's checksum would turn away every mutation. */
static void read_sheet(void) {
    char strings[] = "from\0to";
    int starts[] = {0, 5};
    nd_cell_format styles[] = {
        nd_cell_format_of_code("0.0,,\" Mb/s\""), {.kind = ND_DATE_CELL}, {.kind = ND_TIME_CELL}};
    nd_sheet_context shared = {{strings, 8, 8}, {starts, 2, 2}, {styles, 3, 3}, .limit_factor = 1};
    nd_notes warnings = {0};
    nd_error error = {""};
    nd_source source;
    nd_chars text = {0};
    const nd_status status = nd_source_open(&source, input_path, &error);
    judge(status == ND_OK ? nd_sheet_to_text(&source, &shared, "sheet", &text, &warnings, &error)
                          : status,
          &error);
    nd_notes_free(&warnings);
    nd_source_close(&source);
    free(text.items);
}

static void read_network(const nd_read_options *options) {
    nd_error error = {""};
    nd_network *network = NULL;
    judge(nd_network_read_with(input_path, options, &network, &error), &error);
    nd_network_free(network);
}

/* As a model, and as a network whose model asks for all that it holds. Neither is sized, since a
 * search may take long. */
static void read_sndlib_model(void) {
    const nd_read_options options = {.keeps_admissible_paths = true, .keeps_hop_limits = true};
    nd_error error = {""};
    nd_sndlib_model model;
    judge(nd_sndlib_model_read(input_path, 1, &model, &error), &error);
    read_network(&options);
}

/* One parser alone takes many times as many inputs a second. False for an unknown name. */
static bool read_only(const char *parser) {
    if (strcmp(parser, "stations") == 0) {
        run_command((const char *[]){"queue", "network", input_path, NULL});
    } else if (strcmp(parser, "loads") == 0) {
        run_command(
            (const char *[]){"estimate", network_path, "--threads=1", "--loads", input_path, NULL});
        run_command((const char *[]){"eval", network_path, "--demands", input_path,
                                     "--statistic=p95", NULL});
    } else if (strcmp(parser, "sndlib-model") == 0) {
        read_sndlib_model();
    } else if (strcmp(parser, "rocketfuel") == 0 || strcmp(parser, "node-link") == 0) {
        read_network(&(nd_read_options){0});
    } else {
        return false;
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char line[200] = "";
    memcpy(line, bytes, size < sizeof line ? size : sizeof line - 1);
    line[strcspn(line, "\n")] = '\0';
    const char *const commands[][10] = {
        {"eval", input_path, "--threads=1", "--paths", "--skip-unsupported"},
        {"eval", network_path, "--demands", input_path},
        {"eval", network_path, "--nodes", input_path},
        {"eval", network_path, "--catalogue", input_path},
        {"estimate", network_path, "--threads=1", "--loads", input_path},
        {"queue", "network", input_path},
        {"traffic", input_path, "--blocking=1%"},
        {"traffic", input_path, "--hold=3min"},
        {"whatif", network_path, "--uniform=1M", "--threads=1", "--set", line},
        {"whatif", network_path, "--threads=1", "--add-flow", line},
        {"whatif", network_path, "--threads=1", "--fail", line},
    };
    make_files();
    write_file(input_path, bytes, size);
    fuzz_accepted_count = 0;
    const char *parser = getenv("FUZZ_ONLY");
    if (parser != NULL && read_only(parser)) {
        return 0;
    }
    for (int command = 0; command < ND_COUNT_OF(commands); command++) {
        run_command(commands[command]);
    }
    read_study();
    read_sheet();
    read_sndlib_model();
    return 0;
}
