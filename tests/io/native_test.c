#include <math.h>
#include <string.h>

#include "io/files.h"
#include "model/names/keys.h"
#include "support/check.h"
#include "support/networks.h"

#define LINK(keys) "{'netdim':1,\n'links':[{'from':'A','to':'B',\n" keys "}]}"
#define FLOW(keys)                                                                                 \
    "{'flows':[\n{'from':'A','to':'B',\n" keys "}],\n'netdim':1,'links':[{'from':'A','to':'B'}]}"

TEST(faults_are_named_with_their_line) {
    static const char *const cases[][2] = {
        {LINK("'capacty':1"), ":3: link from \"A\" to \"B\": unknown key \"capacty\" (did you"},
        {LINK("'to':'C'"), ":3: the key \"to\" is given twice"},
        {LINK("'weight':1e999"), ":3: 1e999 is too large"},
        {LINK("'note':'\\u0000'"), ":3: text cannot hold"},
        {LINK("'capacity':10G"), ":3: 10G is not a JSON value"},
        {LINK("'weight':1,"), ":3: expected a key"},
        {LINK("'weight':1") "\nx", ":4: more text"},
        {LINK("'cost_per_mbps':1,'modules':[{'capacity':1,'cost':1}]"), "keep one price"},
        {FLOW("'rate':1,'width':2"), ":3: flow from \"A\" to \"B\": \"width\" is for"},
        {FLOW("'rate':1,'erlangs':2"), "both"},
        {FLOW("'note':''"), ":2: flow from \"A\" to \"B\": it needs"},
        {FLOW("'rate':1,'paths':[{'nodes':['B','A']}]"), "starts at"},
        {FLOW("'rate':1,'paths':[{'links':['A-B'],'share':0.5}]"), "add to 0.5"},
        {"{'links':[{'novel':1}],'netdim':2}", "newer"},
        {"{'netdim':1,'links':[", "cut short"},
        {" \n", "empty"},
    };
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        CHECK_REFUSED(read_text(cases[at][0], NULL, NULL), cases[at][1]);
    }
    char deep[200] = "{'note':";
    memset(deep + strlen(deep), '[', 100);
    CHECK_REFUSED(read_text(deep, NULL, NULL), "nested");
}

TEST(a_file_with_every_kind_of_key_is_saved_as_it_was) {
    static const char text[] =
        "{\n  'netdim': 1,\n  'name': 'a\\n\\\\',\n"
        "  'targets': {'max_blocking': '0.1%', 'max_utilization': '120%', 'note': 't'},\n"
        "  'models': {'loss': 'thinned', 'delay': 'qna'},\n"
        "  'nodes': [\n    {'id': 'B', 'lat': -1.5, 'lon': 2, 'name': 'b'},\n    {'id': 'A'}\n  "
        "],\n"
        "  'links': [\n    {'id': 'l', 'from': 'A', 'to': 'B', 'mode': 'shared', 'capacity': 0, "
        "'delay': '1.1 ms', 'fixed': true, 'circuit': 'c', 'srlg': ['x', 'y'], "
        "'modules': [{'capacity': '2.5 Gb/s', 'cost': 3, 'name': 'm'}]}\n  ],\n"
        "  'flows': [\n    {'from': 'B', 'to': 'A', 'erlangs': 2, 'paths': [{'links': ['l']}], "
        "'overflow': [{'links': ['l'], 'note': 'o'}]}\n  ],\n"
        "  'matrices': [\n    {'name': 'peak', 'note': 'p', 'flows': [\n"
        "      {'id': 'f', 'from': 'A', 'to': 'B', 'rate': '64 kb/s', 'packet_size': '200 B'}\n"
        "    ]}\n  ]\n}\n";
    nd_network *network = NULL;
    REQUIRE_OK(read_text(text, NULL, &network));
    char before[sizeof text];
    snprintf(before, sizeof before, "%.*s", (int)sizeof text - 1, scratch_text());
    REQUIRE_OK(nd_network_save(network, scratch_path(), &test_error));
    CHECK_TEXT(scratch_text(), before);
    nd_network_free(network);
}

TEST(keys_come_in_any_order) {
    nd_network *network = NULL;
    REQUIRE_OK(
        read_text("{'$schema':'s','matrices':[{'flows':[{'from':1,'to':2,'rate':5}],'name':'m'}],"
                  "'links':[{'from':1,'to':2}],'netdim':1,'nodes':[{'id':2}]}",
                  NULL, &network));
    CHECK_TEXT(nd_node_id(network, 0), "2");
    CHECK(own_flows(network)->flows.count == 0 && network->matrices.items[1].flows.count == 1);
    nd_network_free(network);
}

static void check_first_node(const char *id) {
    nd_network *network = NULL;
    REQUIRE_OK(nd_network_read(scratch_path(), NULL, &network, &test_error));
    CHECK_TEXT(nd_node_id(network, 0), id);
    nd_network_free(network);
}

TEST(encodings_give_the_same_names) {
    static const char latin[] = "{\"netdim\":1,\"links\":[{\"from\":\"\xe9\",\"to\":\"B\"}]}";
    write_scratch(latin, strlen(latin));
    check_first_node("\u00e9");
    for (size_t order = 0; order < 2; order++) {
        char wide[2 * sizeof latin] = {0};
        wide[order] = '\xff';
        wide[1 - order] = '\xfe';
        for (size_t at = 0; latin[at] != '\0'; at++) {
            wide[2 + 2 * at + order] = latin[at];
        }
        write_scratch(wide, sizeof wide);
        check_first_node("\u00e9");
        write_scratch(wide + 2, sizeof wide - 2);
        check_first_node("\u00e9");
    }
    REQUIRE_OK(read_text("\xef\xbb\xbf" LINK("'weight':2"), NULL, NULL));
}

static void check_same(const nd_network *one, const nd_network *other) {
    REQUIRE(one->links.count == other->links.count);
    REQUIRE(own_flows(one)->flows.count == own_flows(other)->flows.count);
    for (int link = 0; link < one->links.count; link++) {
        CHECK_TEXT(nd_link_id(one, link), nd_link_id(other, link));
        for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
            CHECK(nd_key_agrees(key, &one->links.items[link], &other->links.items[link]));
        }
    }
    for (int at = 0; at < own_flows(one)->flows.count; at++) {
        const nd_flow *flow = &own_flows(one)->flows.items[at];
        const nd_flow *twin = &own_flows(other)->flows.items[at];
        CHECK(flow->amount == twin->amount && flow->from == twin->from && flow->to == twin->to &&
              flow->id == twin->id);
    }
}

/* The files are larger than the window, so items are cut by its edge. */
TEST(save_then_load_changes_nothing) {
    for (uint64_t seed = 1; seed <= 5; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, 30, 400);
        for (int link = 0; link < network->links.count; link++) {
            for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
                const double digits =
                    link % 2 ? 1 + nd_random_below(&random, 999) : nd_random_unit(&random);
                const double value = digits * pow(10, nd_random_below(&random, 20) - 9);
                (void)nd_key_set(key, &network->links.items[link], value, NULL); /* if it fits */
            }
            nd_link *own = &network->links.items[link];
            own->min_members = fmin(own->min_members, own->members);
        }
        add_random_flows(network, &random, ND_PACKETS, 200, 1e9);
        add_random_flows(network, &random, ND_CALLS, 200, 50);
        nd_network *loaded = NULL;
        REQUIRE_OK(nd_network_save(network, scratch_path(), &test_error));
        REQUIRE_OK(nd_network_read(scratch_path(), NULL, &loaded, &test_error));
        check_same(network, loaded);
        nd_network_free(network);
        nd_network_free(loaded);
    }
}
