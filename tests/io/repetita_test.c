#include <math.h>
#include <string.h>

#include "io/demands.h"
#include "io/files.h"
#include "support/check.h"

static const char GRAPH[] = "NODES 3\r\nlabel x y\r\nA 0 0\r\nB 0 0\r\nA 0 0\r\n\r\n"
                            "EDGES 6\nlabel src dest weight bw delay\n"
                            "thin 0 1 1 10 5\nfat 0 1 2 40 250\nfat_back 1 0 3 40 250\n"
                            "thin_back 1 0 1 10 5\nlone 1 2 1 10 5\nloop 2 2 1 10 5\n";

static nd_status read_demands(const char *text, nd_network *network) {
    const char *path = scratch_path();
    write_scratch(text, strlen(text));
    return nd_network_read_demands(network, &path, 1, &(nd_read_options){0}, NULL);
}

TEST(parallel_repetita_edges_pair_with_their_like) {
    nd_network *network = NULL;
    REQUIRE_OK(read_text(GRAPH, NULL, &network));
    REQUIRE(network->nodes.count == 3 && network->links.count == 5);
    const nd_link *links = network->links.items;
    CHECK(links[1].mode == ND_ONE_WAY && links[1].weight == 2);
    CHECK(links[1].capacity_bps == 40e3 && links[1].delay_s == 250e-6);
    CHECK(links[0].circuit == links[3].circuit && links[1].circuit == links[2].circuit);
    CHECK(links[0].circuit != links[1].circuit && links[4].circuit == ND_NONE);
    CHECK(isnan(network->nodes.items[0].lat));
    nd_network_free(network);
}

TEST(repetita_demands_keep_repeats_and_drop_loops) {
    nd_network *network = NULL;
    REQUIRE_OK(read_text(GRAPH, NULL, &network));
    REQUIRE_OK(read_demands("DEMANDS 3\nlabel src dest bw\nd 0 1 7\nd 0 2 1.5\nd 1 1 9", network));
    const nd_matrix *matrix = &network->matrices.items[0];
    REQUIRE(network->matrices.count == 1 && matrix->flows.count == 2);
    CHECK(matrix->flows.items[1].to == 2 && matrix->flows.items[1].amount == 1500);
    CHECK(strcmp(nd_name(&matrix->flow_ids, 1), "d#2") == 0);
    nd_network_free(network);
}

TEST(faulty_repetita_demands_are_refused) {
    static const char *const faulty[] = {"DEMANDS 2\nd 0 1 7\n", "DEMANDS 0\nd 0 1 7\n",
                                         "DEMANDS 1\nd 0 3 7\n", "DEMANDS 1\nd 0 1 -7\n",
                                         "DEMANDS 1\nd 0 1\n",   GRAPH};
    for (int at = 0; at < ND_COUNT_OF(faulty); at++) {
        nd_network *network = NULL;
        REQUIRE_OK(read_text(GRAPH, NULL, &network));
        CHECK(read_demands(faulty[at], network) == ND_BAD_INPUT);
        nd_network_free(network);
    }
}
