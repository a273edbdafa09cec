#include <math.h>

#include "io/files.h"
#include "support/check.h"
#include "support/networks.h"

static const char TEXT[] =
    "?SNDlib native format; type: network; version: 1.0\r\n"
    "META (\n unit = KBITPERSEC\n origin = a (b\n)\n# comment\n"
    "NODES (\n A&B ( 10 50 )\n C ( -3.5 40 )\n)\n"
    "LINKS (\n L ( A&B C ) 30 0 2 7 ( 155 9 )\n M ( C A&B ) 0 0 0 0 ( )\n)\n"
    "DEMANDS (\n D ( C A&B ) 1 12.5 UNLIMITED\n)\nADMISSIBLE_PATHS ( D ( P ( L ) ) )\n";

static const char XML[] =
    "\n<?xml version='1.0' encoding='ISO-8859-1'?>"
    "<network xmlns='http://sndlib.zib.de/network'><meta><unit>KBITPERSEC</unit></meta>"
    "<networkStructure><nodes><node id='A&amp;B'><coordinates><x>10</x><y>50</y></coordinates>"
    "</node><node id='C'/></nodes><links><link id='L'><source>A&amp;B</source><target> C </target>"
    "<preInstalledModule><capacity>30</capacity><cost>0</cost></preInstalledModule>"
    "<routingCost>2</routingCost><setupCost>7</setupCost><additionalModules><addModule>"
    "<capacity>155</capacity><cost>9</cost></addModule></additionalModules></link>"
    "<link id='M'><source>C</source><target>A&amp;B</target></link></links></networkStructure>"
    "<demands><demand id='D'><source>C</source><target>A&amp;B</target>"
    "<demandValue>12.5</demandValue></demand></demands></network>";

TEST(both_sndlib_formats_give_the_same_network) {
    for (int format = 0; format < 2; format++) {
        nd_network *network = NULL;
        REQUIRE_OK(read_text(format == 0 ? TEXT : XML, NULL, &network));
        REQUIRE(network->links.count == 2 && network->modules.count == 1);
        const nd_link *links = network->links.items;
        CHECK_TEXT(nd_node_id(network, 0), "A&B");
        CHECK(network->nodes.items[0].lat == 50 && network->nodes.items[0].lon == 10);
        CHECK(links[0].capacity_bps == 30e3 && links[0].setup_cost == 7 && !links[0].fixed);
        CHECK(links[0].routing_cost == 2000);
        CHECK(isnan(links[1].capacity_bps) && links[1].fixed);
        CHECK(network->modules.items[0].capacity_bps == 155e3);
        CHECK(own_flows(network)->flows.items[0].amount == 12500);
        nd_network_free(network);
    }
}

TEST(erlang_unit_makes_trunks_and_drops_prices) {
    nd_network *network = NULL;
    REQUIRE_OK(read_text(TEXT, "erlang", &network));
    const nd_link *links = network->links.items;
    CHECK(links[0].trunks == 30 && isnan(links[0].capacity_bps) && links[0].setup_cost == 0);
    CHECK(network->modules.count == 0 && !links[1].fixed);
    CHECK(nd_flow_profile(own_flows(network), 0)->traffic == ND_CALLS);
    CHECK(own_flows(network)->flows.items[0].amount == 12.5);
    nd_network_free(network);
}

TEST(one_point_out_of_range_makes_all_pixels) {
    nd_network *network = NULL;
    REQUIRE_OK(read_text("NODES ( A ( 1 2 ) B ( 300 400 ) )", NULL, &network));
    CHECK(isnan(network->nodes.items[0].lat));
    nd_network_free(network);
}

TEST(sndlib_faults_are_named) {
    static const char *const cases[][2] = {
        {"?SNDlib native format; type: model; version: 1.0\n", "model file"},
        {"<model xmlns='http://sndlib.zib.de/model'/>", "model file"},
        {"NODES ( A )\nLINKS ( L ( A Z )", ":2: link \"L\": unknown node \"Z\""},
        {"NODES ( A", "cut short"},
        {"<network>\n<networkStructure><nodes>", "cut short"},
        {"<network><networkStructure>\n<nods/>", ":2: unknown element <nods>"},
        {"<!DOCTYPE network [<!ENTITY e 'x'>]><network><networkStructure>&e;", "entity \"e\""},
    };
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        CHECK_REFUSED(read_text(cases[at][0], NULL, NULL), cases[at][1]);
    }
    CHECK_REFUSED(read_text(TEXT, "parsec", NULL), "not a unit");
}
