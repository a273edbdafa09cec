/* The library as another program sees it: through netdim.h alone. */
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "support/check.h"

#define OPTIONS(...) ((const nd_option[]){__VA_ARGS__, {NULL, NULL}})

/* By any table of Erlang B, 10 erlangs at 1% blocking take 18 trunks. */
static const char PAIR[] =
    "{'netdim': 1, 'links': [{'from': 'A', 'to': 'B', 'trunks': 15}],"
    " 'flows': [{'from': 'A', 'to': 'B', 'erlangs': 10, 'max_blocking': 0.01}]}";

/* 15 b/s from A to C, directly at 10 for each 10 b/s and 25 for 20, or by way of B at 1 + 1. */
static const char TRIANGLE[] =
    "{'netdim': 1, 'targets': {'max_utilization': 1}, 'links': ["
    " {'from': 'A', 'to': 'C', 'modules': [{'capacity': 10, 'cost': 10},"
    "                                      {'capacity': 20, 'cost': 25}]},"
    " {'from': 'A', 'to': 'B', 'modules': [{'capacity': 10, 'cost': 1}]},"
    " {'from': 'B', 'to': 'C', 'modules': [{'capacity': 10, 'cost': 1}]}],"
    " 'flows': [{'from': 'A', 'to': 'C', 'rate': 15}]}";

static char paths[3][32];

static void remove_files(void) {
    for (int slot = 0; slot < 3; slot++) {
        unlink(paths[slot]);
    }
}

/* Writes one of three files, with ' standing for ", and gives its path. */
static const char *file(int slot, const char *text) {
    if (paths[slot][0] == '\0') {
        snprintf(paths[slot], sizeof paths[slot], "/tmp/netdim-api-XXXXXX");
        close(mkstemp(paths[slot]));
        atexit(remove_files);
    }
    FILE *stream = fopen(paths[slot], "w");
    REQUIRE(stream != NULL);
    for (const char *at = text; *at != '\0'; at++) {
        fputc(*at == '\'' ? '"' : *at, stream);
    }
    REQUIRE(fclose(stream) == 0);
    return paths[slot];
}

static nd_network *network_of(const char *text, const nd_option *options) {
    nd_network *network = NULL;
    REQUIRE_OK(nd_network_read(file(0, text), options, &network, &test_error));
    return network;
}

static nd_result *evaluated(const char *text, const nd_option *reading, const nd_option *options) {
    nd_network *network = network_of(text, reading);
    nd_result *result = NULL;
    REQUIRE_OK(nd_eval(network, options, &result, &test_error));
    nd_network_free(network);
    return result;
}

static nd_result *sized(const char *text, const nd_option *options) {
    nd_network *network = network_of(text, NULL);
    nd_result *result = NULL;
    REQUIRE_OK(nd_size(network, options, &result, &test_error));
    nd_network_free(network);
    return result;
}

static double cost_of(const char *text, const nd_option *options) {
    nd_result *result = sized(text, options);
    const double cost = nd_result_number(result, "summary", 0, "cost");
    nd_result_free(result);
    return cost;
}

/* The caller frees it. */
static char *written(const nd_result *result, const char *format, const char *table) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream != NULL);
    REQUIRE_OK(nd_result_write(result, format, table, stream, &test_error));
    fclose(stream);
    return text;
}

static bool has_note(const nd_result *result, nd_note_kind kind, const char *part) {
    const char *note = NULL;
    for (int index = 0; (note = nd_result_note(result, kind, index)) != NULL; index++) {
        if (strstr(note, part) != NULL) {
            return true;
        }
    }
    return false;
}

TEST(the_header_has_the_version_of_the_package) {
    char dotted[32];
    snprintf(dotted, sizeof dotted, "%d.%d.%d", ND_VERSION_NUMBER / 1000000,
             ND_VERSION_NUMBER / 1000 % 1000, ND_VERSION_NUMBER % 1000);
    CHECK_TEXT(dotted, PACKAGE_VERSION);
    CHECK_TEXT(ND_VERSION, PACKAGE_VERSION);
    CHECK_TEXT(nd_version(), PACKAGE_VERSION);
}

TEST(lists_are_read_with_their_demands_nodes_unit_and_decimal_mark) {
    const char *demands = file(1, "from;to;rate\nA;B;1,250\n");
    const char *nodes = file(2, "id;lat;lon\nA;0;0\nB;0;90\n");
    nd_result *result = evaluated(
        "from;to;capacity\nA;B;5\n",
        OPTIONS({"demands", demands}, {"nodes", nodes}, {"unit", "Gb/s"}, {"decimal", "comma"}),
        OPTIONS({"threads", "1"}));
    CHECK_NEAR(nd_result_number(result, "links", 0, "load_bps"), 1.25e9, TO_ROUNDING);
    const double quarter_of_the_equator_s = 6371 * M_PI / 2 * 5e-6;
    CHECK_NEAR(nd_result_number(result, "flows", 0, "delay_s"),
               quarter_of_the_equator_s + 8000 / (5e9 - 1.25e9), TO_FORMULA);
    nd_result_free(result);
}

TEST(a_plan_holds_for_each_file_of_demands) {
    const nd_option *options = OPTIONS({"demands", file(1, "from,to,rate\nA,B,3\nB,C,8\n")},
                                       {"demands", file(2, "from,to,rate\nA,B,7\nB,C,1\n")});
    nd_network *network = network_of("from,to\nA,B\nB,C\n", options);
    nd_result *result = NULL;
    REQUIRE_OK(nd_network_set_target(network, "max_utilization", 0.5, &test_error));
    REQUIRE_OK(nd_size(network, NULL, &result, &test_error));
    CHECK_NEAR(nd_result_number(result, "summary", 0, "cost"), 2 * (7 + 8), TO_ITERATION);
    nd_result_free(result);
    nd_network_free(network);
}

TEST(bad_demands_leave_no_network) {
    nd_network *network = NULL;
    const char *demands = file(1, "from,to,rate\nA,Z,1\n");
    CHECK_REFUSED(
        nd_network_read(file(0, PAIR), OPTIONS({"demands", demands}), &network, &test_error),
        demands);
    CHECK(network == NULL);
}

TEST(each_option_of_size_changes_the_plan) {
    CHECK(cost_of(PAIR, OPTIONS({"time-limit", "2 min"})) == 18);
    CHECK(cost_of(PAIR, OPTIONS({"keep-installed", NULL})) == 18 - 15);
    CHECK(cost_of(TRIANGLE, OPTIONS({"routing", "given"}, {"modules", "any"})) == 10 + 10);
    CHECK(cost_of(TRIANGLE, OPTIONS({"modules", "one"})) == 25);
    CHECK(cost_of(TRIANGLE, OPTIONS({"survive", "link"})) == 20 + 2 + 2);
    CHECK(cost_of(TRIANGLE, OPTIONS({"routing", "optimal"})) == 2 + 2);
    CHECK(cost_of(TRIANGLE, OPTIONS({"routing", "optimal"}, {"modules", "one"})) == 10 + 1 + 1);
    CHECK(cost_of(TRIANGLE, OPTIONS({"routing", "optimal"}, {"modules", "one"},
                                    {"single-path", NULL})) == 25);
}

TEST(a_plan_keeps_the_failures_that_it_survives) {
    nd_network *network = network_of(TRIANGLE, NULL);
    const nd_option *const options[] = {OPTIONS({"survive", "link"}), NULL,
                                        OPTIONS({"survive", "none"})};
    const double costs[] = {20 + 2 + 2, 20 + 2 + 2, 10 + 10};
    nd_result *result = NULL;
    CHECK_REFUSED(nd_size(network, OPTIONS({"survive", "srlg"}), &result, &test_error), "srlg");
    REQUIRE_OK(nd_eval(network, NULL, &result, &test_error));
    CHECK(!has_note(result, ND_ASSUMPTION, "survive"));
    nd_result_free(result);
    for (int at = 0; at < 3; at++) {
        REQUIRE_OK(nd_size(network, options[at], &result, &test_error));
        CHECK(nd_result_number(result, "summary", 0, "cost") == costs[at]);
        nd_result_free(result);
    }
    nd_network_free(network);
}

TEST(a_wrong_option_is_refused_by_name) {
    static const struct {
        nd_option option;
        const char *message;
    } CASES[] = {
        {{"time_limit", "1"}, "unknown option \"time_limit\" (did you mean \"time-limit\"?)"},
        {{"unit", "kb/s"}, "unit is an option of another function"},
        {{"time-limit", NULL}, "time-limit: it needs a value"},
        {{"time-limit", "0"}, "time-limit: must be more than 0"},
        {{"threads", "1.5"}, "threads: 1.5 is not a whole number"},
        {{"keep-installed", "false"}, "keep-installed: it takes no value"},
        {{"modules", "two"}, "any, one"},
        {{"single-path", NULL}, "--single-path needs --routing optimal"},
    };
    nd_network *network = network_of(PAIR, NULL);
    for (size_t at = 0; at < sizeof CASES / sizeof *CASES; at++) {
        nd_result *result = (nd_result *)network;
        CHECK_REFUSED(nd_size(network, OPTIONS(CASES[at].option), &result, &test_error),
                      CASES[at].message);
        CHECK(result == NULL);
        CHECK(nd_size(network, OPTIONS(CASES[at].option), &result, NULL) == ND_BAD_INPUT);
    }
    nd_network_free(network);
}

TEST(the_verdict_warnings_and_assumptions_can_be_read) {
    nd_result *result = sized(PAIR, OPTIONS({"survive", "link"}));
    CHECK(!nd_result_ok(result));
    CHECK_MENTIONS(nd_result_note(result, ND_VERDICT, 0), "The plan costs 18");
    CHECK(nd_result_note(result, ND_VERDICT, 1) == NULL);
    CHECK(has_note(result, ND_WARNING, "A-B"));
    CHECK(has_note(result, ND_ASSUMPTION, "Erlang") && !has_note(result, ND_WARNING, "Erlang"));
    CHECK(nd_result_note(result, ND_WARNING, -1) == NULL);
    nd_result_free(result);
}

/* Holds a table's listed keys against the heading of its CSV. */
static void check_keys(const nd_result *result, const char *table) {
    char *csv = written(result, "csv", table);
    csv[strcspn(csv, "\n")] = '\0';
    int index = 0;
    char *rest = NULL;
    for (char *key = strtok_r(csv, ",", &rest); key != NULL; key = strtok_r(NULL, ",", &rest)) {
        CHECK_TEXT(nd_result_key(result, table, index++), key);
    }
    CHECK(nd_result_key(result, table, index) == NULL);
    free(csv);
}

TEST(every_table_and_key_is_listed) {
    nd_result *result = sized(TRIANGLE, NULL);
    char names[256] = "";
    const char *table = NULL;
    for (int index = 0; (table = nd_result_table_name(result, index)) != NULL; index++) {
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s ", table);
        check_keys(result, table);
    }
    CHECK(strncmp(names, "summary plan ", 13) == 0);
    CHECK_MENTIONS(names, " modules ");
    CHECK_MENTIONS(names, " flows ");
    CHECK(nd_result_table_name(result, -1) == NULL);
    CHECK(nd_result_key(result, "absent", 0) == NULL && nd_result_key(result, "plan", -1) == NULL);
    nd_result_free(result);
}

TEST(a_module_names_its_link) {
    nd_result *result = sized(TRIANGLE, NULL);
    CHECK(nd_result_rows(result, "modules") == 1);
    CHECK_TEXT(nd_result_text(result, "modules", 0, "id"), "A-C");
    CHECK(nd_result_number(result, "modules", 0, "count") == 2);
    CHECK(isnan(nd_result_number(result, "modules", 0, "id")));
    CHECK(nd_result_text(result, "modules", 1, "id") == NULL);
    nd_result_free(result);
}

TEST(a_result_made_for_a_page_keeps_its_routes) {
    nd_result *results[] = {evaluated(PAIR, NULL, NULL),
                            evaluated(PAIR, NULL, OPTIONS({"format", "html"}))};
    size_t sizes[2];
    for (int at = 0; at < 2; at++) {
        char *page = written(results[at], "html", NULL);
        CHECK_MENTIONS(page, "</html>");
        sizes[at] = strlen(page);
        free(page);
        nd_result_free(results[at]);
    }
    CHECK(sizes[1] > sizes[0]);
}

typedef struct {
    const nd_network *shared;
    const char *path;
    double blocking, cost;
} thread_job;

static void *work(void *context) {
    thread_job *job = context;
    nd_network *own = NULL;
    nd_result *state = NULL;
    nd_result *plan = NULL;
    if (nd_eval(job->shared, NULL, &state, NULL) == ND_OK &&
        nd_network_read(job->path, NULL, &own, NULL) == ND_OK &&
        nd_size(own, NULL, &plan, NULL) == ND_OK) {
        job->blocking = nd_result_number(state, "summary", 0, "max_blocking");
        job->cost = nd_result_number(plan, "summary", 0, "cost");
    }
    nd_result_free(plan);
    nd_result_free(state);
    nd_network_free(own);
    return NULL;
}

TEST(threads_share_one_network_and_size_their_own) {
    enum { THREADS = 4 };
    nd_network *shared = network_of(PAIR, NULL);
    const char *path = file(1, TRIANGLE);
    thread_job jobs[THREADS];
    pthread_t threads[THREADS];
    for (int at = 0; at < THREADS; at++) {
        jobs[at] = (thread_job){.shared = shared, .path = path};
        REQUIRE(pthread_create(&threads[at], NULL, work, &jobs[at]) == 0);
    }
    for (int at = 0; at < THREADS; at++) {
        pthread_join(threads[at], NULL);
        CHECK_NEAR(jobs[at].blocking, 0.0365, 1e-3); /* of 10 erlangs on 15 trunks, by the table */
        CHECK(jobs[at].cost == 20);
    }
    nd_network_free(shared);
}
