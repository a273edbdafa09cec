#include <string.h>

#include "model/names/match.h"
#include "model/names/spellings.h"
#include "support/check.h"
#include "support/networks.h"

static bool are_alike(const char *one, const char *other) {
    nd_spelling forms[2];
    nd_spell_interface(one, &forms[0]);
    nd_spell_interface(other, &forms[1]);
    return strcmp(forms[0].text, forms[1].text) == 0;
}

TEST(interfaces_are_known_by_their_short_names) {
    static const char *const GROUPS[][4] = {
        {"GigabitEthernet0/1", "Gi0/1", "gig 0/1", "GE0/1"},
        {"GigabitEthernet0/1.10", "Gi0/1.10", "g0/1.10", "GigE0/1.10"},
        {"TenGigE0/1", "Te0/1", "TenGigabitEthernet0/1", "10GE0/1"},
        {"TwoGigabitEthernet0/1", "Tw0/1", "Two0/1", "tw 0/1"},
        {"TwentyFiveGigE0/1", "Twe0/1", "TF0/1", "25GE0/1"},
        {"HundredGigE0/1", "Hu0/1", "100GE0/1", "HundredGigabitEthernet0/1"},
        {"FortyGigE0/1", "Fo0/1", "40GE0/1", "FortyGigabitEthernet0/1"},
        {"FourHundredGigE0/1", "FH0/1", "400GE0/1", "Fou0/1"},
        {"Ethernet1/1", "Et1/1", "ethernet-1/1", "e1-1"},
        {"Port-channel1", "Po1", "port-channel 1", "PortChannel1"},
        {"Bundle-Ether1", "BE1", "bundle-ether 1", "Bundle-Ethernet1"},
        {"POS1", "pos1", "Pos 1", "POS1.0"},
        {"xe-0/1", "xe-0/1.0", "XE-0/1", "xe0/1"},
        {"1/1/1", "1/1/1", "1/1/1", "1/1/1.0"},
    };
    for (int one = 0; one < 4 * ND_COUNT_OF(GROUPS); one++) {
        for (int other = 0; other < one; other++) {
            CHECK(are_alike(GROUPS[one / 4][one % 4], GROUPS[other / 4][other % 4]) ==
                  (one / 4 == other / 4));
        }
    }
    CHECK(nd_names_bundle("ae0.0") && nd_names_bundle("Eth-Trunk2") && !nd_names_bundle("Et1"));
}

static int node_of(nd_matcher *matcher, const char *name) {
    int node = 99;
    CHECK(nd_match_node(matcher, name, &node, NULL) == ND_OK);
    return node;
}

TEST(a_host_is_found_with_or_without_its_domain_unless_two_fit) {
    nd_network *network = new_network();
    add_link(network, "r1.lon.example.net", "r1.par.example.net");
    add_link(network, "Edge-re0", "10.0.0.1");
    nd_matcher matcher = {.network = network};
    CHECK(node_of(&matcher, "R1.LON") == 0);
    CHECK(node_of(&matcher, "r1-re1.par.example.net.") == 1);
    CHECK(node_of(&matcher, "r1") == ND_AMBIGUOUS);
    CHECK(node_of(&matcher, "r1.ams.example.net") == ND_NONE);
    CHECK(node_of(&matcher, "edge.example.net") == 2);
    CHECK(node_of(&matcher, "10.0.0") == ND_NONE);
    CHECK(node_of(&matcher, "10.0.0.1.5") == ND_NONE);
    nd_matcher_free(&matcher);
    nd_network_free(network);
}

static int arc_of(nd_matcher *matcher, nd_link_clues clues) {
    int arc = 99;
    CHECK(nd_match_arc(matcher, &clues, &arc, NULL) == ND_OK);
    return arc;
}

TEST(parallel_links_are_told_apart_by_id_interface_or_address) {
    nd_network *network = new_network();
    nd_link *link = add_link(network, "A", "B");
    CHECK(nd_network_add_text(network, "Gi0/1", &link->ends[1].interface, NULL) == ND_OK);
    link = add_link(network, "A", "B");
    CHECK(nd_network_add_text(network, "10.0.0.1/30", &link->ends[0].address, NULL) == ND_OK);
    add_link(network, "B", "C");
    nd_matcher matcher = {.network = network};
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{.device = "c"}, {.device = "b"}}}) == 5);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{.device = "A"}, {.device = "C"}}}) == ND_NONE);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{.device = "A"}, {.device = "B"}}}) ==
          ND_AMBIGUOUS);
    CHECK(arc_of(&matcher, (nd_link_clues){.id = "a-b#2", .ends = {{.device = "B"}}}) == 3);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{"b.lab", "GigabitEthernet0/1", NULL}}}) == 1);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{"B", "Gi0/2", NULL}, {.device = "A"}}}) == 3);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{.address = "10.0.0.1"}}}) == 2);
    CHECK(arc_of(&matcher, (nd_link_clues){.ends = {{.address = "10.0.0.1"}, {.device = "C"}}}) ==
          ND_NONE);
    CHECK(node_of(&matcher, "10.0.0.1") == 0);
    nd_matcher_free(&matcher);
    nd_network_free(network);
}
