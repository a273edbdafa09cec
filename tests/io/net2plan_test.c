#include <math.h>
#include <stdio.h>

#include "io/files.h"
#include "model/geometry.h"
#include "support/check.h"

/* Format 6: two links from A to B, of which the second is paired with the one back. */
static nd_status read_design(const char *in_layer, const char *after, nd_network **network) {
    char text[4096];
    snprintf(text, sizeof text,
             "<network version='6'><node id='2' name='A' xCoord='0' yCoord='0'/>"
             "<node id='3' name='B' xCoord='500' yCoord='0'/>"
             "<layer id='1' name='IP' linkCapacityUnitsName='Gbps'>"
             "<link id='4' originNodeId='2' destinationNodeId='3' capacity='10' lengthInKm='300' "
             "propagationSpeedInKmPerSecond='300000'>"
             "<attribute key='ospf-linkWeight' value='7'/></link>"
             "<link id='5' originNodeId='2' destinationNodeId='3' capacity='0' lengthInKm='400' "
             "bidirectionalPairId='6'/>"
             "<link id='6' originNodeId='3' destinationNodeId='2' capacity='10' lengthInKm='400' "
             "bidirectionalPairId='5' propagationSpeedInKmPerSecond='-1'/>"
             "<demand id='7' ingressNodeId='2' egressNodeId='3' offeredTraffic='4' "
             "maximumAcceptableE2EWorstCaseLatencyInMs='5'/>%s</layer>%s</network>",
             in_layer, after);
    return read_text(text, NULL, network);
}

TEST(net2plan_links_keep_their_pairs_speeds_weights_and_risks) {
    nd_network *network = NULL;
    REQUIRE_OK(read_design("", "<srg links='4 6'/><srg nodes='3'/>", &network));
    REQUIRE(network->links.count == 3);
    const nd_link *links = network->links.items;
    CHECK(links[0].mode == ND_ONE_WAY && links[0].capacity_bps == 10e9 && links[0].weight == 7);
    CHECK(isnan(links[1].capacity_bps) && isnan(network->nodes.items[0].lat));
    CHECK(links[0].circuit == ND_NONE && links[1].circuit != ND_NONE);
    CHECK(links[1].circuit == links[2].circuit);
    CHECK_NEAR(nd_link_propagation_s(network, &links[0]), 1e-3, TO_ROUNDING);
    CHECK_NEAR(nd_link_propagation_s(network, &links[1]), 2e-3, TO_ROUNDING);
    CHECK(nd_link_propagation_s(network, &links[2]) == 0);
    CHECK(links[0].srlgs.count == 2 && links[1].srlgs.count == 1 && links[2].srlgs.count == 2);
    nd_network_free(network);
}

TEST(net2plan_routes_share_their_demand) {
    nd_network *network = NULL;
    REQUIRE_OK(read_design("<sourceRouting><route demandId='7' carriedTraffic='1' seqLinks='4'/>"
                           "<route demandId='7' currentCarriedTrafficIfNotFailing='3' "
                           "currentPath='5'/></sourceRouting>",
                           "", &network));
    const nd_matrix *matrix = &network->matrices.items[0];
    REQUIRE(matrix->flows.count == 1 && nd_flow_profile(matrix, 0)->paths.count == 2);
    CHECK(matrix->flows.items[0].amount == 4e9 && nd_flow_profile(matrix, 0)->max_delay_s == 5e-3);
    CHECK(matrix->paths.items[0].share == 0.25 && matrix->paths.items[1].share == 0.75);
    CHECK(nd_names_count(&network->warnings.lines) == 0);
    nd_network_free(network);
}

TEST(net2plan_features_and_faults_are_refused_by_name) {
    static const char *const cases[][3] = {
        {"", "<layer name='WDM'/>", "WDM"},
        {"", "<resource/>", "resources"},
        {"", "<srg links='9'/>", "no link has the id"},
        {"", "<node id='2'/>", "another has the id"},
        {"", "<node id='9' isUp='false'/>", "saved failures"},
        {"<multicastDemand/>", "", "multicast"},
        {"<protectionSegment/>", "", "protection segments"},
        {"<hopByHopRouting><forwardingRule/></hopByHopRouting>", "", "forwarding rules"},
        {"<novelty/>", "", "<novelty>"},
        {"<demand id='8' ingressNodeId='2' egressNodeId='9'/>", "", "egressNodeId"},
        {"<route demandId='7' carriedTraffic='4' seqLinks='4 6 5'/>", "", "loop"},
        {"<route demandId='7' carriedTraffic='4' occupiedCapacity='1'/>", "", "occupations"},
    };
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        CHECK_REFUSED(read_design(cases[at][0], cases[at][1], NULL), cases[at][2]);
    }
}
