#include <string.h>

#include "io/demands.h"
#include "io/files.h"
#include "model/names/keys.h"
#include "support/check.h"

static const char LINKS[] = "id,from,to\nAB,A,B\nBC,B,C\nAC,A,C\n";

static nd_status read_links(const char *text, nd_network **network) {
    write_scratch(text, strlen(text));
    return nd_network_read(scratch_path(), NULL, network, &test_error);
}

static nd_status read_flows(const char *text, nd_network **network) {
    const char *path = scratch_path();
    REQUIRE_OK(read_links(LINKS, network));
    write_scratch(text, strlen(text));
    return nd_network_read_demands(*network, &path, 1, &(nd_read_options){0}, &test_error);
}

static bool warns(const nd_network *network, const char *part) {
    for (int line = 0; line < nd_names_count(&network->warnings.lines); line++) {
        if (strstr(nd_name(&network->warnings.lines, line), part) != NULL) {
            return true;
        }
    }
    return false;
}

TEST(every_numeric_key_of_a_link_is_a_column) {
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        char text[80];
        nd_network *network = NULL;
        const bool is_share = key->quantity == ND_UTILIZATION || key->quantity == ND_AVAILABILITY;
        const char *unit = is_share ? "%" : key->quantity == ND_TIME ? "s" : "";
        snprintf(text, sizeof text, "from,to,%s\nA,B,7%s\n", key->name, unit);
        REQUIRE_OK(read_links(text, &network));
        const double seven = key->quantity == ND_RATE ? 7e6 : 7;
        CHECK_NEAR(nd_key_get(key, network->links.items), is_share ? 0.07 : seven, 0);
        nd_network_free(network);
    }
}

TEST(a_link_list_loses_nothing_in_silence) {
    nd_network *network = NULL;
    REQUIRE_OK(read_links("Core\n\nFrom,To,Capcity,Owner,SRLG,Modules,km\n"
                          "'=A,New York,1,x,duct;'-x,10G@5;40G@9,12\n"
                          "From,To,Capcity,Owner,SRLG,Modules,km\n"
                          "'=A,new  york\n'=A,'=A\nTotal,,1\n",
                          &network));
    REQUIRE(network->nodes.count == 2 && network->links.count == 2);
    CHECK_TEXT(nd_link_id(network, 1), "=A-New York#2");
    CHECK_TEXT(nd_name(&network->srlg_ids, 1), "-x");
    CHECK(network->links.items[0].modules.count == 2 && network->links.items[0].length_km == 12);
    CHECK(warns(network, "\"Capcity\" (did you mean \"capacity\"?), \"Owner\""));
    CHECK(warns(network, "\"new  york\"") && warns(network, "itself") && warns(network, "totals"));
    nd_network_free(network);
}

TEST(like_flows_share_a_profile_but_not_paths) {
    nd_network *network = NULL;
    REQUIRE_OK(read_flows("from,to,rate,erlangs,max_delay (ms),paths\nA,B,1,,5\nB,C,2,,5\n"
                          "A,B,,3\nA,C,1,,,AB+BC@25%;AC\n",
                          &network));
    const nd_matrix *matrix = network->matrices.items;
    REQUIRE(matrix->flows.count == 4 && matrix->profiles.count == 3);
    CHECK(nd_flow_profile(matrix, 1)->max_delay_s == 0.005);
    CHECK(nd_flow_profile(matrix, 2)->traffic == ND_CALLS && matrix->flows.items[2].amount == 3);
    CHECK(nd_flow_profile(matrix, 3)->paths.count == 2 && matrix->paths.items[1].share == 0.75);
    nd_network_free(network);
}

TEST(faulty_tables_of_flows_are_refused_with_their_cause) {
    static const char *const FAULTY[][2] = {
        {"from,to,rate\nA,B,1,5\n", "4 cells"},
        {"from,to,rate\nA,B,\n", "no amount"},
        {"from,to,rate\nA,D,1\n", "unknown node \"D\""},
        {"from,to,rate (furlongs)\nA,B,1\n", "furlongs"},
        {"from,to,rte\nA,B,1\n", "did you mean \"rate\""},
        {"from,to,traffic,demand\nA,B,1,2\n", "both give rate"},
        {"from,to,capacity\nA,B,1\n", "list of links"},
        {"from,to,rate,paths\nA,B,1,AB\nA,C,1,AB\n", ":3:"},
        {"A,B,1\nfrom,to,rate\nB,C,2\n", "header"},
        {",A,B\nA,,1\nA,,2\n", "two rows"},
        {",A,B,B\nA,,1,2\n", "two columns"},
    };
    for (int at = 0; at < ND_COUNT_OF(FAULTY); at++) {
        nd_network *network = NULL;
        CHECK_REFUSED(read_flows(FAULTY[at][0], &network), FAULTY[at][1]);
        nd_network_free(network);
    }
}
