#include <cJSON.h>
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "base/text/unicode.h"
#include "report/write.h"
#include "support/check.h"

enum { ID, RATE, DETAIL, UNKNOWN };

static const nd_column FLOW_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "flow"),
    [RATE] = ND_NUMBER_COLUMN("rate_bps", "rate", ND_RATE),
    [DETAIL] = ND_FLAG_COLUMN("detail", NULL),
    [UNKNOWN] = ND_NUMBER_COLUMN("delay_s", "delay", ND_TIME),
};
static const nd_column PATH_COLUMNS[] = {ND_LIST_COLUMN("links", "links")};

static nd_table *new_flows(void) {
    nd_result *result = nd_result_new("test");
    REQUIRE(result != NULL);
    nd_result_verdict(result, "All is well.");
    nd_summary_number(result, "mean_s", "mean", ND_TIME, 0.0025);
    nd_summary_number(result, "worst_s", "the worst", ND_TIME, INFINITY);
    return nd_result_add_table(result, "flows", FLOW_COLUMNS, ND_COUNT_OF(FLOW_COLUMNS));
}

static void add_flow(nd_table *flows, const char *id, double rate_bps) {
    nd_table_add_row(flows, rate_bps);
    nd_row_text(flows, ID, id);
    nd_row_number(flows, RATE, rate_bps);
    nd_row_number(flows, DETAIL, 1);
}

/* Two flows, of which the second has two paths. */
static nd_result *sample(void) {
    nd_table *flows = new_flows();
    nd_table *paths = nd_table_add_child(flows, "paths", PATH_COLUMNS, 1);
    add_flow(flows, "web", 1500);
    add_flow(flows, "東京", 2e9);
    for (int count = 1; count <= 2; count++) {
        nd_table_add_row(paths, 0);
        nd_row_list(paths, 0, (const char *const[]){"AB", "BC"}, count);
    }
    nd_notes_add(&flows->result->warnings, "take care");
    return flows->result;
}

/* Frees the result. The text lives until the next call. */
static const char *written(nd_result *result, nd_format format, const char *table) {
    static char text[1 << 20];
    FILE *stream = fmemopen(text, sizeof text, "w");
    REQUIRE(stream != NULL);
    REQUIRE_OK(
        nd_result_write_with(result, &(nd_write_options){format, table}, stream, &test_error));
    fclose(stream);
    nd_result_free(result);
    return text;
}

static nd_result *one_flow(const char *id) {
    nd_table *flows = new_flows();
    add_flow(flows, id, 1);
    return flows->result;
}

static nd_result *many_flows(int count) {
    nd_table *flows = new_flows();
    for (int flow = 1; flow <= count; flow++) {
        add_flow(flows, "f", flow);
    }
    return flows->result;
}

TEST(text_is_ranked_aligned_and_without_empty_columns) {
    CHECK_TEXT(written(sample(), ND_FORMAT_TEXT, NULL), "All is well.\n\n"
                                                        "  mean       2.5 ms\n"
                                                        "  the worst  unbounded\n\n"
                                                        "Flows\n"
                                                        "  flow      rate\n"
                                                        "  東京    2 Gb/s\n"
                                                        "  web   1.5 kb/s\n\n"
                                                        "Paths\n"
                                                        "  flow  links\n"
                                                        "  東京  AB\n"
                                                        "  東京  AB, BC\n\n"
                                                        "Warnings\n"
                                                        "  - take care\n");
}

TEST(text_cuts_a_long_table_unless_it_is_named) {
    CHECK_MENTIONS(written(many_flows(30), ND_FORMAT_TEXT, NULL),
                   " 19 b/s\n  ... and 18 more: --table flows shows all\n");
    CHECK_MENTIONS(written(many_flows(30), ND_FORMAT_TEXT, "flows"), " 1 b/s\n");
    CHECK_MENTIONS(written(many_flows(20), ND_FORMAT_TEXT, NULL), " 1 b/s\n");
}

TEST(text_keeps_a_number_with_its_unit_when_it_wraps) {
    nd_result *result = sample();
    nd_result_verdict(result, "%s 1 ms",
                      "The delay on the slowest path of the largest flow in "
                      "all of this network is");
    CHECK_MENTIONS(written(result, ND_FORMAT_TEXT, NULL), "network is 1 ms\n");
    result = sample();
    nd_result_verdict(result, "%s 12 ms",
                      "The delay on the slowest path of the largest flow in "
                      "all of this network is");
    CHECK_MENTIONS(written(result, ND_FORMAT_TEXT, NULL), "network is\n12 ms\n");
}

TEST(text_lets_no_control_through) {
    CHECK_MENTIONS(written(one_flow("a\033[2J\xc2\x9b\nb\xff"), ND_FORMAT_TEXT, NULL),
                   "a" ND_REPLACEMENT "[2J" ND_REPLACEMENT " b" ND_REPLACEMENT);
}

TEST(json_nests_children_and_has_null_for_the_unbounded) {
    const char *text = written(sample(), ND_FORMAT_JSON, NULL);
    CHECK_MENTIONS(text, "\"worst_s\": null");
    CHECK_MENTIONS(text, "{\"id\": \"web\", \"rate_bps\": 1500, \"detail\": true, "
                         "\"delay_s\": null, \"paths\": []}");
    CHECK_MENTIONS(text, "\"paths\": [{\"links\": [\"AB\"]}, {\"links\": [\"AB\", \"BC\"]}]}");
    CHECK_MENTIONS(written(sample(), ND_FORMAT_JSON, "paths"),
                   "{\"id\": \"東京\", \"links\": [\"AB\"]}");
    CHECK(strstr(written(sample(), ND_FORMAT_JSON, "summary"), "flows") == NULL);
}

TEST(json_replaces_each_byte_that_is_not_utf8) {
    /* An overlong slash, a surrogate, and a character that is cut short. */
    CHECK_MENTIONS(written(one_flow("\xc0\xaf \xed\xa0\x80 \xe6\x9d"), ND_FORMAT_JSON, NULL),
                   "\"\\ufffd\\ufffd \\ufffd\\ufffd\\ufffd \\ufffd\\ufffd\"");
}

TEST(json_reads_back_the_same_across_many_buffers) {
    enum { ROWS = 2000 };
    const char *id = "\"q\" \\ \t\n\x01 Zürich \xf0\x9f\x93\x9e";
    nd_table *flows = new_flows();
    nd_random random = {1};
    for (int row = 0; row < ROWS; row++) {
        add_flow(flows, id, ldexp(nd_random_unit(&random), row / 2 - 500));
    }
    cJSON *json = cJSON_Parse(written(flows->result, ND_FORMAT_JSON, NULL));
    REQUIRE(json != NULL);
    random = (nd_random){1};
    int row = 0;
    const cJSON *flow = NULL;
    cJSON_ArrayForEach(flow, cJSON_GetObjectItem(json, "flows")) {
        CHECK_TEXT(cJSON_GetStringValue(cJSON_GetObjectItem(flow, "id")), id);
        CHECK(cJSON_GetNumberValue(cJSON_GetObjectItem(flow, "rate_bps")) ==
              ldexp(nd_random_unit(&random), row / 2 - 500));
        row++;
    }
    CHECK(row == ROWS);
    cJSON_Delete(json);
}

TEST(json_keys_may_be_long_or_need_escapes) {
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("id", NULL), ND_NUMBER_COLUMN("a\"b", NULL, ND_NUMBER),
        ND_NUMBER_COLUMN("a_key_that_is_far_longer_than_any_that_is_in_use", NULL, ND_NUMBER)};
    nd_result *result = nd_result_new("test");
    REQUIRE(result != NULL);
    nd_table_add_row(nd_result_add_table(result, "odd", COLUMNS, ND_COUNT_OF(COLUMNS)), 0);
    CHECK_MENTIONS(written(result, ND_FORMAT_JSON, NULL),
                   "{\"id\": null, \"a\\\"b\": null, "
                   "\"a_key_that_is_far_longer_than_any_that_is_in_use\": null}");
}

TEST(csv_writes_one_table) {
    CHECK_TEXT(written(sample(), ND_FORMAT_CSV, NULL),
               "id,rate_bps,detail,delay_s\nweb,1500,true,\n東京,2000000000,true,\n");
    CHECK_TEXT(written(sample(), ND_FORMAT_CSV, "paths"), "id,links\n東京,AB\n東京,\"AB;BC\"\n");
    CHECK_TEXT(written(sample(), ND_FORMAT_CSV, "summary"), "mean_s,worst_s\n0.0025,\n");
}

TEST(csv_keeps_text_as_text) {
    CHECK_MENTIONS(written(one_flow("=1+1"), ND_FORMAT_CSV, NULL), "\n'=1+1,1,");
    CHECK_MENTIONS(written(one_flow("\t@x"), ND_FORMAT_CSV, NULL), "\n\"'\t@x\",1,");
    CHECK_MENTIONS(written(one_flow("a,\"b\"\nc"), ND_FORMAT_CSV, NULL), "\n\"a,\"\"b\"\"\nc\",1,");
}

TEST(an_unknown_format_or_table_and_a_full_stream_are_failures) {
    char room[16];
    FILE *stream = fmemopen(room, sizeof room, "w");
    REQUIRE(stream != NULL);
    nd_result *result = sample();
    CHECK_REFUSED(nd_result_write(result, "yaml", NULL, stream, &test_error), "text, json, csv");
    CHECK_REFUSED(
        nd_result_write_with(result, &(nd_write_options){.table = "flow"}, stream, &test_error),
        "summary, flows, paths");
    CHECK(ftell(stream) == 0);
    CHECK(nd_result_write(result, "json", NULL, stream, &test_error) == ND_SYSTEM_FAILURE);
    fclose(stream);
    nd_result_free(result);
}
