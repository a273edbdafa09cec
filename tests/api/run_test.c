/* nd_run and its kin, held to the program on the example of every command. */
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum { MOST_WORDS = 40, MOST_COMMANDS = 64, LINE_SIZE = 512 };

/* By any table of Erlang B, 10 erlangs at 1% blocking take 18 trunks. */
static const char NETWORK[] =
    "{\"netdim\": 1, \"links\": ["
    "{\"from\": \"A\", \"to\": \"B\", \"trunks\": 5, \"cost_per_trunk\": 1}],"
    " \"flows\": [{\"from\": \"A\", \"to\": \"B\", \"erlangs\": 10, \"hold\": 180}]}";

static char folder[] = "/tmp/netdim-run-XXXXXX";

static int shell(const char *line) {
    const int status = system(line); /* NOLINT(cert-env33-c): the test's own words */
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void remove_folder(void) {
    char line[LINE_SIZE];
    snprintf(line, sizeof line, "rm -r %s", folder);
    shell(line);
}

static void write_file(const char *path, const char *text) {
    FILE *stream = fopen(path, "w");
    REQUIRE(stream != NULL && fputs(text, stream) >= 0 && fclose(stream) == 0);
}

/* It has the files that the examples name. */
static void enter_folder(void) {
    if (strstr(folder, "XXXXXX") == NULL) {
        return;
    }
    REQUIRE(mkdtemp(folder) != NULL && chdir(folder) == 0);
    atexit(remove_folder);
    write_file("network.json", NETWORK);
    write_file("loads.csv", "from,to,load\nA,B,2 Mb/s\nB,A,1 Mb/s\n");
    REQUIRE(
        shell("cp \"$SOURCE_DIR\"/tests/fuzz/seeds/* "
              "\"$SOURCE_DIR\"/tests/memory/inputs/modules.json "
              "\"$SOURCE_DIR\"/tests/memory/inputs/kite.json . && cp asterisk.csv Master.csv") ==
        0);
}

static nd_network *parsed(const char *text, const nd_option *options) {
    nd_network *network = NULL;
    REQUIRE_OK(nd_network_parse(text, strlen(text), "typed", options, &network, &test_error));
    return network;
}

/* The exit status and the JSON of a line, which the caller frees; or NULL. With a network, the
 * line's own is left out. */
static char *answer(const nd_network *network, const char *line) {
    char copy[LINE_SIZE];
    snprintf(copy, sizeof copy, "%s", line);
    const char *words[MOST_WORDS] = {0};
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(copy, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest)) {
        if (network == NULL ||
            (strcmp(word, "network.json") != 0 && strcmp(word, "kite.json") != 0)) {
            words[count++] = word;
        }
    }
    nd_result *result = NULL;
    char *text = NULL;
    size_t size = 0;
    if (nd_run_on(network, words, NULL, NULL, &result, NULL) == ND_OK) {
        FILE *stream = open_memstream(&text, &size);
        nd_result_write(result, "json", NULL, stream, NULL);
        fprintf(stream, "%d\n", nd_result_exit_status(result));
        fclose(stream);
    }
    nd_result_free(result);
    return text;
}

typedef struct {
    char lines[MOST_COMMANDS][LINE_SIZE];
    bool takes_network[MOST_COMMANDS];
    char *answers[MOST_COMMANDS];
    int count;
} examples;

/* A batch that keeps its results would tell a second run from the first, and network.json has no
 * packets. */
static const char *line_for(const char *example) {
    static const char *const lines[] = {"batch study.json", "tune kite.json --max-changes 2",
                                        "estimate kite.json --loads loads.csv --save model.json"};
    for (size_t at = 0; at < sizeof lines / sizeof *lines; at++) {
        if (strncmp(example, lines[at], strcspn(lines[at], " ") + 1) == 0) {
            return lines[at];
        }
    }
    return example;
}

static void list_examples(examples *all) {
    enter_folder();
    nd_result *list = NULL;
    REQUIRE_OK(nd_list_commands(&list, &test_error));
    all->count = 0;
    for (int row = 0; row < nd_result_rows(list, "commands"); row++) {
        const char *example = nd_result_text(list, "commands", row, "example");
        if (nd_result_number(list, "commands", row, "runnable") == 1) {
            REQUIRE(example != NULL && all->count < MOST_COMMANDS);
            all->takes_network[all->count] =
                nd_result_number(list, "commands", row, "takes_network") == 1;
            snprintf(all->lines[all->count++], LINE_SIZE, "%s", line_for(example));
        }
    }
    nd_result_free(list);
    REQUIRE(all->count > 20 && all->count + 2 <= MOST_COMMANDS);
    /* libxml2 and GLPK have state of their own. */
    snprintf(all->lines[all->count++], LINE_SIZE, "%s", "convert graph.graphml --save graph.json");
    snprintf(all->lines[all->count++], LINE_SIZE, "%s",
             "size modules.json --routing optimal --max-utilization 80%");
}

static void *answer_all(void *context) {
    examples *all = context;
    for (int at = 0; at < all->count; at++) {
        all->answers[at] = answer(NULL, all->lines[at]);
    }
    return NULL;
}

TEST(every_command_answers_as_the_program_does_and_prints_nothing) {
    static examples all;
    list_examples(&all);
    fflush(stdout);
    const int streams[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    const int trap = open("printed", O_WRONLY | O_CREAT, 0600);
    REQUIRE(dup2(trap, STDOUT_FILENO) >= 0 && dup2(trap, STDERR_FILENO) >= 0);
    answer_all(&all);
    free(answer(NULL, "size --help"));
    free(answer(NULL, "eval absent.json"));
    free(answer(NULL, "eval network.json --max-blocking 1% --max-delay 5 --format csv -o -"));
    fflush(stdout);
    REQUIRE(dup2(streams[0], STDOUT_FILENO) >= 0 && dup2(streams[1], STDERR_FILENO) >= 0);
    struct stat printed;
    CHECK(fstat(trap, &printed) == 0 && printed.st_size == 0);
    close(trap);
    close(streams[0]);
    close(streams[1]);

    for (int at = 0; at < all.count; at++) {
        char line[2 * LINE_SIZE];
        snprintf(line, sizeof line, "{ \"$NETDIM\" %.500s --format json; echo $?; } | cmp - answer",
                 all.lines[at]);
        write_file("answer", all.answers[at] == NULL ? "" : all.answers[at]);
        check_that(shell(line) == 0, __FILE__, __LINE__, all.lines[at]);
        free(all.answers[at]);
    }
}

TEST(threads_run_every_command_at_once) {
    enum { THREADS = 3 };
    static examples all[THREADS];
    pthread_t threads[THREADS];
    for (int at = 0; at < THREADS; at++) {
        list_examples(&all[at]);
        REQUIRE(pthread_create(&threads[at], NULL, answer_all, &all[at]) == 0);
    }
    for (int at = 0; at < THREADS; at++) {
        pthread_join(threads[at], NULL);
    }
    for (int line = 0; line < all->count; line++) {
        char *alone = answer(NULL, all->lines[line]);
        REQUIRE(alone != NULL);
        for (int at = 0; at < THREADS; at++) {
            CHECK_TEXT(all[at].answers[line], alone);
            free(all[at].answers[line]);
        }
        free(alone);
    }
}

TEST(a_network_stands_for_its_file_and_is_not_changed) {
    static examples all;
    list_examples(&all);
    nd_network *network = parsed(NETWORK, NULL);
    nd_network *kite = NULL;
    REQUIRE_OK(nd_network_read("kite.json", NULL, &kite, &test_error));
    REQUIRE_OK(nd_network_save(network, "before.json", &test_error));
    for (int at = 0; at < all.count; at++) {
        char *loaded = answer(strstr(all.lines[at], "kite.json") ? kite : network, all.lines[at]);
        CHECK((loaded != NULL) == all.takes_network[at]);
        if (loaded != NULL) {
            char *named = answer(NULL, all.lines[at]);
            CHECK_TEXT(loaded, named);
            free(named);
        }
        free(loaded);
    }
    REQUIRE_OK(nd_network_save(network, "after.json", &test_error));
    CHECK(shell("cmp before.json after.json") == 0);
    nd_network_free(kite);
    nd_network_free(network);
}

TEST(a_plan_is_ready_for_the_next_question) {
    nd_network *network = parsed(NETWORK, NULL);
    nd_result *plan = NULL;
    nd_result *state = NULL;
    REQUIRE_OK(
        nd_run_on(network, WORDS("size", "--max-blocking=1%"), NULL, NULL, &plan, &test_error));
    nd_network_free(network);
    REQUIRE_OK(nd_run_on(nd_result_network(plan), WORDS("eval", "--scale=2"), NULL, NULL, &state,
                         &test_error));
    CHECK(nd_result_number(state, "trunks", 0, "trunks") == 18);
    CHECK(nd_result_exit_status(plan) == 0 && nd_result_exit_status(state) == 1);
    nd_result_free(plan);
    nd_result_free(state);
}

TEST(files_are_written_and_streams_refused) {
    enter_folder();
    nd_result *result = NULL;
    REQUIRE_OK(nd_run(WORDS("eval", "network.json", "-o", "own.html"), &result, &test_error));
    nd_result_free(result);
    CHECK(shell("\"$NETDIM\" eval network.json --format html | cmp - own.html") == 0);
    CHECK_REFUSED(
        nd_run(WORDS("eval", "network.json", "--save", "-", "-o", "x.txt"), &result, &test_error),
        "no standard stream");
    CHECK_REFUSED(nd_run(WORDS("eval", "network.json", "-o", "/dev/stderr"), &result, &test_error),
                  "no standard stream");
    CHECK_REFUSED(nd_run(WORDS("eval", "network.json", "--table", "absent"), &result, &test_error),
                  "no table");
    CHECK(result == NULL);
    REQUIRE_OK(nd_run(WORDS("erlang", "b", "--help"), &result, &test_error));
    CHECK_MENTIONS(nd_result_note(result, ND_VERDICT, 0), "Usage: netdim erlang b");
    CHECK(nd_result_network(result) == NULL);
    nd_result_free(result);
}

TEST(what_cannot_apply_to_a_loaded_network_is_refused) {
    nd_network *network = parsed(NETWORK, NULL);
    nd_result *result = NULL;
    CHECK_REFUSED(nd_run_on(network, WORDS("eval", "other.json"), NULL, NULL, &result, &test_error),
                  "leave out other.json");
    CHECK_REFUSED(
        nd_run_on(network, WORDS("eval", "--unit=kb/s"), NULL, NULL, &result, &test_error),
        "--unit is for reading");
    CHECK_REFUSED(nd_run_on(network, WORDS("erlang", "b"), NULL, NULL, &result, &test_error),
                  "takes no network");
    nd_network_free(network);
}

TEST(text_is_parsed_with_the_options_of_reading) {
    const nd_option options[] = {{"unit", "kb/s"}, {"uniform", "1k"}, {"scale", "2"}, {NULL, NULL}};
    nd_network *network = parsed("from,to,capacity\nA,B,8\n", options);
    nd_result *result = NULL;
    REQUIRE_OK(nd_eval(network, NULL, &result, &test_error));
    CHECK(nd_result_number(result, "links", 0, "utilization") == 0.25);
    nd_result_free(result);
    nd_network_free(network);
    CHECK_REFUSED(nd_network_parse(NETWORK, 20, "typed", NULL, &network, &test_error), "typed");
    CHECK_REFUSED(nd_network_parse(NULL, 0, NULL, NULL, &network, &test_error), "it is empty");
    CHECK(network == NULL);
}

typedef struct {
    pthread_t caller;
    int calls_left;
    bool is_wrong;
} onlooker;

static bool look_on(void *context, double done, const char *text) {
    onlooker *seen = context;
    seen->is_wrong |= !pthread_equal(pthread_self(), seen->caller) || !(done >= 0 && done <= 1) ||
                      (text != NULL && *text == '\0') || seen->calls_left <= 0;
    return --seen->calls_left > 0;
}

static nd_status run_for(int calls, const char *const *words, nd_result **result) {
    enter_folder();
    onlooker seen = {pthread_self(), calls, false};
    const nd_status status = nd_run_on(NULL, words, look_on, &seen, result, &test_error);
    CHECK(!seen.is_wrong && seen.calls_left == 0);
    return status;
}

/* Left alone, it would run for an hour. */
TEST(a_search_that_is_stopped_gives_its_best_so_far) {
    nd_result *result = NULL;
    REQUIRE_OK(run_for(
        4, WORDS("simulate", "network.json", "--precision=1e-9", "--time-limit=1h", "--threads=2"),
        &result));
    CHECK(nd_result_rows(result, "flows") == 1);
    nd_result_free(result);
}

TEST(other_work_that_is_stopped_fails_and_keeps_nothing) {
    nd_result *result = NULL;
    CHECK(run_for(1, WORDS("whatif", "network.json", "-o", "never.txt"), &result) ==
          ND_SYSTEM_FAILURE);
    CHECK_MENTIONS(test_error.message, "stopped");
    CHECK(result == NULL && access("never.txt", F_OK) != 0);

    write_file("long.json",
               "{\"netdim\": 1, \"jobs\": [{\"name\": \"long\", \"run\": [\"simulate\", "
               "\"network.json\", \"--precision=1e-9\", \"--time-limit=1h\"]}]}");
    CHECK(run_for(3, WORDS("batch", "long.json", "--out", "kept"), &result) == ND_SYSTEM_FAILURE);
    CHECK(access("kept/long.result.json", F_OK) != 0);
}
