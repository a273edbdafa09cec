/* Huawei: display ospf lsdb router and network, and display ospf mpls-te. */
#include "io/routers/ospf/rules.h"

static const nd_ospf_rule RULES[] = {
    {"OSPF Process %w with Router ID", {OSPF_DATABASE, OSPF_INSTANCE}},
    {"OSPFv3 Process", {OSPF_VERSION_3}},
    {"Area : %w%$", {OSPF_LSA, OSPF_AREA}},
    {"Area ID : %w%$", {OSPF_LSA, OSPF_AREA}},
    {"%w %w %w %n %n 8%w %n%$", {OSPF_LSA, OSPF_TYPE, OSPF_ID, OSPF_ADVERTISER, OSPF_AGE}},
    {"Type : %w%$", {OSPF_LSA, OSPF_TYPE}},
    {"Ls id : %w", {OSPF_ID}},
    {"Adv rtr : %w", {OSPF_ADVERTISER}},
    {"Ls age : %n", {OSPF_AGE}},
    {"seq# : %w", {OSPF_SEQUENCE}},
    {"Link count : %n", {OSPF_LINK_COUNT}},
    {"* Link ID: %w", {OSPF_NEIGHBOUR}},
    {"Data : %w", {OSPF_ADDRESS}},
    {"Metric : %n%$", {OSPF_METRIC}},

    {"Lsa Type : Opq-Area", {OSPF_LSA, OSPF_OPAQUE}},
    {"Opaque Id : %w", {OSPF_ID}},
    {"Advertising Router Id : %w", {OSPF_ADVERTISER}},
    {"Lsa age : %n", {OSPF_AGE}},
    {"Local Interface Address : %w", {OSPF_ADDRESS}},
    {"Remote Interface Address : %w", {OSPF_FAR_ADDRESS}},
    {0},
};

const nd_ospf_dialect ND_OSPF_HUAWEI = {
    RULES,
    "run \"display ospf lsdb router\", \"display ospf lsdb network\" and \"display ospf mpls-te\""};
