#include "io/export/convert.h"

#include <cJSON.h>
#include <math.h>
#include <string.h>

#include "files.h"
#include "io/settings.h"
#include "io/text_settings.h"
#include "support/check.h"
#include "support/networks.h"

enum { TRIALS = 15, SCHEMA_ROOM = 65536, PATH_ROOM = 4096 };

static double random_value(nd_random *random, nd_quantity quantity) {
    if (quantity == ND_COUNT) {
        return 1 + nd_random_below(random, 2000);
    }
    const double share = nd_random_below(random, 2) == 0
                             ? 0.001 * (1 + nd_random_below(random, 999))
                             : nd_random_unit(random);
    if (quantity == ND_GROWTH) {
        return 1.9 * share - 0.9;
    }
    const bool is_share =
        quantity == ND_UTILIZATION || quantity == ND_PROBABILITY || quantity == ND_AVAILABILITY;
    return is_share ? share : share * pow(10, nd_random_below(random, 11));
}

static void vary(nd_random *random, const nd_key *keys, void *item) {
    for (const nd_key *key = keys; key->name != NULL; key++) {
        if (nd_random_below(random, 3) == 0) {
            REQUIRE_OK(nd_key_set(key, item, random_value(random, key->quantity), &test_error));
        }
    }
}

static void vary_link(nd_random *random, nd_network *network, nd_link *link) {
    static const char *const SETTINGS[][2] = {
        {"mode", "shared"},
        {"mode", "one-way"},
        {"fixed", "true"},
        {"waiting", "true"},
        {"srlg", "duct;a b"},
        {"modules", "10G@1.5;1.7@2"},
        {"name", "<\"K\u00f6ln\", &amp;>"},
        {"circuit", "c1"},
        {"note", "=1+1"},
    };
    vary(random, ND_LINK_KEYS, link);
    link->min_members = fmin(link->min_members, link->members);
    for (int at = 0; at < ND_COUNT_OF(SETTINGS); at++) {
        char value[ND_MAX_ID_LENGTH];
        snprintf(value, sizeof value, "%s", SETTINGS[at][1]);
        if (nd_random_below(random, 4) == 0) {
            REQUIRE_OK(nd_link_set_text(network, link, SETTINGS[at][0], value, &test_error));
        }
    }
}

static nd_network *random_network(nd_random *random, nd_traffic traffic) {
    nd_network *network = random_topology(random, 5, 3);
    for (int node = 0; node < network->nodes.count; node++) {
        network->nodes.items[node].lat = 180 * nd_random_unit(random) - 90;
        network->nodes.items[node].lon = 360 * nd_random_unit(random) - 180;
    }
    for (int link = 0; link < network->links.count; link++) {
        vary_link(random, network, &network->links.items[link]);
    }
    add_random_flows(network, random, traffic, 4, 1e4);
    for (int profile = 0; profile < own_flows(network)->profiles.count; profile++) {
        vary(random, nd_flow_keys(traffic), &own_flows(network)->profiles.items[profile]);
    }
    return network;
}

/* For a key of NULL, the count of whole items. */
static int reported_lost(const nd_result *result, const char *item, const char *key) {
    const nd_table *lost = nd_result_table(result, "lost");
    for (int row = 0; row < nd_table_rows(lost); row++) {
        const char *named = nd_table_cell(lost, row, 1).text;
        if (strcmp(nd_table_cell(lost, row, 0).text, item) == 0 &&
            (named == NULL || key == NULL ? named == key : strcmp(named, key) == 0)) {
            return (int)nd_table_cell(lost, row, 2).number;
        }
    }
    return 0;
}

static int count_changed(nd_fields *before, nd_fields *after, int field) {
    int changed = 0;
    for (int item = 0; item < before->item_count; item++) {
        const char *old = nd_field_text(before, field, item);
        const char *read = nd_field_text(after, field, item);
        changed += old != NULL && (read == NULL || strcmp(old, read) != 0);
    }
    return changed;
}

static int count_renamed(const nd_result *result, const char *item) {
    const nd_table *renamed = nd_result_table(result, "renamed");
    int count = 0;
    for (int row = 0; row < nd_table_rows(renamed); row++) {
        count += strcmp(nd_table_cell(renamed, row, 0).text, item) == 0;
    }
    return count;
}

/* Each key differs on just as many items as the result says. */
static void compare(const nd_network *network, const nd_network *read, nd_item_kind kind,
                    const nd_result *result) {
    const char *item = (const char *const[]){"node", "link", "flow"}[kind];
    nd_fields before;
    nd_fields after;
    nd_fields_open(&before, network, kind);
    nd_fields_open(&after, read, kind);
    const int dropped = reported_lost(result, item, NULL);
    REQUIRE(after.item_count == before.item_count - dropped);
    for (int field = 0; dropped == 0 && field < before.count; field++) {
        const char *key = before.list[field].name;
        const int lost =
            field == 0 ? count_renamed(result, item) : reported_lost(result, item, key);
        check_that(count_changed(&before, &after, field) == lost, __FILE__, __LINE__, key);
    }
    REQUIRE_OK(nd_fields_close(&before, &test_error));
    REQUIRE_OK(nd_fields_close(&after, &test_error));
}

static void check_round_trips(nd_file_format format) {
    nd_random random = {format};
    for (int trial = 0; trial < TRIALS; trial++) {
        nd_network *network = random_network(&random, trial % 3 == 0 ? ND_CALLS : ND_PACKETS);
        const nd_conversion conversion = {.format = format, .path = scratch_path()};
        nd_network *read = NULL;
        nd_result *result = NULL;
        REQUIRE_OK(nd_convert(network, &conversion, &result, &test_error));
        REQUIRE_OK(nd_network_read(scratch_path(), NULL, &read, &test_error));
        for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
            if (format != ND_TO_CSV || kind != ND_NODE_ITEMS) { /* links imply their nodes */
                compare(network, read, (nd_item_kind)kind, result);
            }
        }
        nd_result_free(result);
        nd_network_free(read);
        nd_network_free(network);
    }
}

TEST(json_comes_back_the_same) {
    check_round_trips(ND_TO_JSON);
}

TEST(sndlib_comes_back_but_for_what_is_reported) {
    check_round_trips(ND_TO_SNDLIB_XML);
    check_round_trips(ND_TO_SNDLIB_TEXT);
}

TEST(csv_links_come_back_the_same) {
    check_round_trips(ND_TO_CSV);
}

TEST(graphml_comes_back_but_for_what_is_reported) {
    check_round_trips(ND_TO_GRAPHML);
}

static cJSON *read_schema(void) {
    static char text[SCHEMA_ROOM];
    char path[PATH_ROOM];
    const char *top = getenv("SOURCE_DIR");
    snprintf(path, sizeof path, "%s/data/schemas/network.schema.json", top != NULL ? top : ".");
    FILE *file = fopen(path, "r");
    REQUIRE(file != NULL);
    const size_t size = fread(text, 1, sizeof text, file);
    fclose(file);
    return cJSON_ParseWithLength(text, size);
}

static const cJSON *schema_keys(const cJSON *schema, const char *item) {
    return cJSON_GetObjectItem(cJSON_GetObjectItem(cJSON_GetObjectItem(schema, "$defs"), item),
                               "properties");
}

/* Only the native file holds what routers say of themselves, so those keys are no fields. */
static int count_router_keys(const cJSON *keys) {
    static const char *const NAMES[] = {"router_id",    "system_id",      "area",
                                        "level",        "from_interface", "to_interface",
                                        "from_address", "to_address",     NULL};
    int count = 0;
    for (const char *const *name = NAMES; *name != NULL; name++) {
        count += cJSON_HasObjectItem(keys, *name);
    }
    return count;
}

TEST(the_schema_has_the_keys_of_the_reader) {
    cJSON *schema = read_schema();
    nd_network *network = new_network();
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        const cJSON *keys =
            schema_keys(schema, (const char *const[]){"node", "link", "flow"}[kind]);
        nd_fields fields;
        nd_fields_open(&fields, network, (nd_item_kind)kind);
        CHECK(cJSON_GetArraySize(keys) == fields.count + count_router_keys(keys));
        for (int field = 0; field < fields.count; field++) {
            const char *key = fields.list[field].name;
            check_that(cJSON_HasObjectItem(keys, key), __FILE__, __LINE__, key);
            REQUIRE_OK(kind == ND_LINK_ITEMS ? nd_link_check_key(key, &test_error) : ND_OK);
            REQUIRE_OK(kind == ND_FLOW_ITEMS ? nd_flow_check_key(key, ND_CALLS, &test_error)
                                             : ND_OK);
        }
        REQUIRE_OK(nd_fields_close(&fields, &test_error));
    }
    int count = 4; /* with name and note */
    CHECK(cJSON_HasObjectItem(schema_keys(schema, "targets"), "fail"));
    CHECK(cJSON_HasObjectItem(schema_keys(schema, "targets"), "survive"));
    for (const nd_key *key = ND_TARGET_KEYS; key->name != NULL; key++, count++) {
        CHECK(cJSON_HasObjectItem(schema_keys(schema, "targets"), key->name));
    }
    CHECK(cJSON_GetArraySize(schema_keys(schema, "targets")) == count);
    nd_network_free(network);
    cJSON_Delete(schema);
}
