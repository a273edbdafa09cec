#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/demands.h"
#include "io/files.h"
#include "support/check.h"

#define TWO_GML_NODES "graph [ node [ id 0 ] node [ id 1 ] "

static nd_network *read_graph(const char *text, const char *unit) {
    nd_network *network = NULL;
    REQUIRE_OK(read_text(text, unit, &network));
    return network;
}

static bool says(const nd_notes *notes, const char *part) {
    for (int line = 0; line < nd_names_count(&notes->lines); line++) {
        if (strstr(nd_name(&notes->lines, line), part) != NULL) {
            return true;
        }
    }
    return false;
}

TEST(graphml_has_defaults_and_edges_before_nodes) {
    nd_network *network = read_graph(
        "<graphml><key id='c' for='edge' attr.name='Bandwidth'><default>40</default></key>"
        "<key id='r' for='edge' attr.name='LinkSpeedRaw'/><key id='d' attr.name='delay_ms'/>"
        "<key id='label'/><key id='colour'/><graph edgedefault='directed'>"
        "<edge id='up' source='a' target='b'><data key='d'>2</data></edge>"
        "<edge source='b' target='a'><data key='colour'>red</data></edge>"
        "<edge source='a' target='b' directed='false'><data key='r'>622e6</data></edge>"
        "<edge source='a' target='a'/><node id='a'><data key='label'>Rome</data></node>"
        "<node id='b'><data key='label'>Rome</data></node></graph></graphml>",
        NULL);
    const nd_link *links = network->links.items;
    REQUIRE(network->nodes.count == 2 && network->links.count == 3);
    CHECK_TEXT(nd_node_id(network, 1), "Rome#b");
    CHECK_TEXT(nd_link_id(network, 0), "up");
    CHECK(links[0].capacity_bps == 40e6 && links[0].delay_s == 0.002);
    CHECK(links[0].mode == ND_ONE_WAY && links[0].circuit != ND_NONE);
    CHECK(links[0].circuit == links[1].circuit);
    CHECK(links[2].mode == ND_DUPLEX && links[2].capacity_bps == 622e6);
    CHECK(says(&network->warnings, "self-loops") && says(&network->assumptions, "used: colour"));
    nd_network_free(network);
}

TEST(yed_drawings_have_labels_groups_and_arrows) {
    nd_network *network = read_graph(
        "<graphml xmlns:y='y'><key id='g' yfiles.type='nodegraphics'/>"
        "<graph edgedefault='directed'><node id='box'><graph><node id='n0'><data key='g'>"
        "<y:ShapeNode><y:NodeLabel>Core\n1<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel>"
        "</y:ShapeNode></data></node></graph></node>"
        "<node id='n1'><data key='g'><y:NodeLabel/><y:NodeLabel>Edge</y:NodeLabel></data></node>"
        "<edge source='n0' target='n1'><data key='g'><y:Arrows source='none' target='none'/>"
        "</data></edge><edge source='n0' target='n1'><data key='g'>"
        "<y:Arrows source='none' target='standard'/></data></edge></graph></graphml>",
        NULL);
    REQUIRE(network->nodes.count == 2 && network->links.count == 2);
    CHECK_TEXT(nd_link_id(network, 0), "Core 1-Edge");
    CHECK(network->links.items[0].mode == ND_DUPLEX && network->links.items[1].mode == ND_ONE_WAY);
    nd_network_free(network);
}

TEST(hyperedges_are_refused_unless_skipped) {
    nd_network *network = NULL;
    CHECK_REFUSED(read_text("<graphml><graph><node id='a'/><hyperedge><endpoint node='a'/>"
                            "</hyperedge></graph></graphml>",
                            NULL, NULL),
                  "hyperedges");
    REQUIRE_OK(nd_network_read_with(scratch_path(), &(nd_read_options){.skips_unsupported = true},
                                    &network, &test_error));
    CHECK(says(&network->warnings, "hyperedges"));
    nd_network_free(network);
}

TEST(gml_has_entities_lists_and_native_keys) {
    nd_network *network = read_graph(
        "# a comment\nCreator 'me' graph\n[ node [ id 0 label 'K&#246;ln &amp; B&eacute;&#x7a; "
        "AT&T'"
        " Latitude 50.9 Longitude -6.5 graphics [ Line [ x 1 ] ] ] node [ id 1 ]\n"
        "edge [ source 0 target 1 capacity '10 Gb/s' mode 'shared' trunk_step 24 delay NAN\n"
        "srlg 'duct;bridge' srlg 'river' max_utilization '80%' fixed 1 ] ]",
        "kb/s");
    const nd_link *link = network->links.items;
    CHECK_TEXT(nd_node_id(network, 0), "K\u00f6ln & B\u00e9z AT&T");
    CHECK(network->nodes.items[0].lat == 50.9 && network->nodes.items[0].lon == -6.5);
    CHECK(link->capacity_bps == 1e10 && link->mode == ND_SHARED && link->trunk_step == 24);
    CHECK(link->srlgs.count == 3 && link->max_utilization == 0.8 && link->fixed);
    CHECK(isnan(link->delay_s));
    nd_network_free(network);
}

TEST(bare_capacities_are_trunks_in_erlangs) {
    nd_network *network = read_graph(TWO_GML_NODES "edge [ source 0 target 1 bw 30 ] ]", "erlang");
    CHECK(network->links.items[0].trunks == 30 && isnan(network->links.items[0].capacity_bps));
    nd_network_free(network);
}

TEST(faulty_graphs_are_refused_with_their_cause) {
    static const char *const cases[][2] = {
        {TWO_GML_NODES "\nedge [ source 0 target 7 ] ]", ":2: unknown node"},
        {TWO_GML_NODES "edge [ source 0 ] ]", "a source and a target"},
        {TWO_GML_NODES "edge [ source 0 target 1 bw 1 bw 2 ] ]", "keep one"},
        {TWO_GML_NODES "edge [ source 0 target 1 bw -1 ] ]", "negative"},
        {TWO_GML_NODES "node [ id 1 ] ]", "another node"},
        {TWO_GML_NODES "node [ id 2 lat 91 lon 0 ] ]", "not a latitude"},
        {TWO_GML_NODES "node [ label 'open ] ]", "closing quote"},
        {TWO_GML_NODES, "cut short"},
        {"<graphml><graph><node id='a'><data key='x'/></node></graph></graphml>", "<key>"},
        {"// mine\n{'netdim': 1, 'links': []}", "no comments"},
        {"{'nodes': [], 'links': [], 'edges': []}", "keep one"},
        {"{'links': [{'source': 'A', 'to': 'B'}], 'netdim': 1}", "unknown key"},
    };
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        CHECK_REFUSED(read_text(cases[at][0], NULL, NULL), cases[at][1]);
    }
    char deep[400] = "graph [ ";
    for (size_t length = strlen(deep); length + 2 < sizeof deep; length += 2) {
        deep[length] = 'a';
        deep[length + 1] = '[';
    }
    CHECK_REFUSED(read_text(deep, NULL, NULL), "nested more than");
}

TEST(topohub_demands_serve_another_network) {
    static const char topohub[] =
        "{\"graph\": {\"demands\": {\"0\": {\"1\": 2.5, \"0\": 9}}},"
        "\"edges\": [{\"source\": 0, \"target\": 1, \"dist\": 70}], \"nodes\": ["
        "{\"name\": \"B\", \"pos\": [18, 54], \"id\": 0}, {\"name\": \"A\", \"id\": 1}]}";
    nd_network *network = read_graph(topohub, NULL);
    CHECK(network->links.items[0].length_km == 70 && network->nodes.items[0].lat == 54);
    CHECK(nd_last_matrix(network)->flows.count == 1);
    nd_network_free(network);

    network = read_graph("{'links': [{'from': 'A', 'to': 'B'}], 'netdim': 1}", NULL);
    const char *path = scratch_path();
    write_scratch(topohub, strlen(topohub));
    REQUIRE_OK(nd_network_read_demands(network, &path, 1, &(nd_read_options){0}, &test_error));
    const nd_flow *flow = nd_last_matrix(network)->flows.items;
    CHECK(flow->from == 1 && flow->to == 0 && flow->amount == 2.5e6);
    nd_network_free(network);
}

TEST(json_is_told_apart_after_a_long_list_of_nodes) {
    enum { NODES = 20000 };
    static const char *const endings[] = {
        "\"links\": [{\"source\": \"n0\", \"target\": \"n1\"}]",
        "\"links\": [{\"source\": 0, \"target\": 1}]",
        "\"links\": [{\"from\": \"n0\", \"to\": \"n1\"}], \"netdim\": 1"};
    static char text[20 * NODES];
    for (int at = 0; at < ND_COUNT_OF(endings); at++) {
        size_t length = (size_t)snprintf(text, sizeof text, "{\"nodes\": [");
        for (int node = 0; node < NODES; node++) {
            length +=
                (size_t)snprintf(text + length, sizeof text - length, "{\"id\": \"n%d\"},", node);
        }
        snprintf(text + length - 1, sizeof text - length, "], %s}", endings[at]);
        nd_network *network = NULL;
        write_scratch(text, strlen(text));
        REQUIRE_OK(nd_network_read(scratch_path(), NULL, &network, &test_error));
        CHECK(network->nodes.count == NODES);
        CHECK_TEXT(nd_link_id(network, 0), "n0-n1");
        nd_network_free(network);
    }
}
