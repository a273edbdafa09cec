/* Cisco's layout of show ip ospf database, which Arista EOS and FRRouting follow. */
#include "io/routers/ospf/rules.h"

static const nd_ospf_rule RULES[] = {
    {"OSPF Router with ID (%w) (%w ID %w%*VRF %w",
     {OSPF_DATABASE, OSPF_SKIP, OSPF_SKIP, OSPF_INSTANCE, OSPF_VRF}},
    {"OSPF Router with ID (%w) (%w ID %w",
     {OSPF_DATABASE, OSPF_NO_VRF, OSPF_SKIP, OSPF_SKIP, OSPF_INSTANCE}},
    {"OSPF Router with ID (", {OSPF_DATABASE}},
    {"OSPFv3 Router with ID", {OSPF_VERSION_3}},
    {"OSPFv3 %w address-family", {OSPF_VERSION_3}},
    {"Area Scoped Link State Database", {OSPF_VERSION_3}},
    {"OSPF Instance: %n", {OSPF_INSTANCE}},
    {"VRF Name: %w", {OSPF_VRF}},
    {"%w %*Link States (Area %w", {OSPF_LSA, OSPF_SECTION, OSPF_AREA}},
    {"%w %*Link States%$", {OSPF_LSA, OSPF_SECTION}},
    {"%w %*(Area %w)%$", {OSPF_LSA, OSPF_SECTION, OSPF_AREA}},
    {"%w %w %n 0x%w 0x", {OSPF_LSA, OSPF_LISTED, OSPF_ADVERTISER, OSPF_AGE, OSPF_SEQUENCE}},

    {"LS age: %*MAXAGE", {OSPF_LSA, OSPF_PURGED}},
    {"LS age: %n", {OSPF_LSA, OSPF_AGE}},
    {"LS Type: %w", {OSPF_TYPE}},
    {"Link State ID: %w", {OSPF_ID}},
    {"Advertising Router: %w", {OSPF_ADVERTISER}},
    {"LS Seq Number : %w", {OSPF_SEQUENCE}},
    {"Number of Links : %n", {OSPF_LINK_COUNT}},
    {"Attached Router : %w", {OSPF_ATTACHED}},
    {"Link connected to: another %w", {OSPF_LINK_TYPE}},
    {"Link connected to: a %w", {OSPF_LINK_TYPE}},
    {"Link connected to: %w", {OSPF_LINK_TYPE}},
    {"(Link ID) %*: %w", {OSPF_NEIGHBOUR}},
    {"(Link Data) %*: %w", {OSPF_ADDRESS}},
    {"(Link Data) %w", {OSPF_ADDRESS}},
    {"TOS 0 Metric%*: %n", {OSPF_METRIC}},

    {"Link connected to %w", {OSPF_LINK_TYPE}},
    {"Link-Type : %w", {OSPF_LINK_TYPE}},
    {"Link Type : %w", {OSPF_LINK_TYPE}},
    {"Link-ID : %w", {OSPF_NEIGHBOUR}},
    {"Link ID : %*%w%$", {OSPF_NEIGHBOUR}},
    {"Link Data : %w", {OSPF_ADDRESS}},
    {"Interface Address : %w", {OSPF_ADDRESS}},
    {"Neighbor Address : %w", {OSPF_FAR_ADDRESS}},
    {"Local Interface IP Address(es)", {OSPF_NEXT_LINE, OSPF_ADDRESS}},
    {"Remote Interface IP Address(es)", {OSPF_NEXT_LINE, OSPF_FAR_ADDRESS}},
    {"Local Interface ID : %n", {OSPF_LINK_ID}},
    {"Remote Interface ID : %n", {OSPF_FAR_LINK_ID}},
    {"Maximum Bandwidth :", {OSPF_BANDWIDTH}},
    {"Maximum link BW:", {OSPF_BANDWIDTH}},
    {"%w Average Link Delay: %n", {OSPF_SKIP, OSPF_DELAY}},
    {"Unidir%*Link Delay : %n", {OSPF_DELAY}},
    {"Number of SRLGs", {OSPF_SRLG_BLOCK}},
    {"Shared Risk Link Group", {OSPF_SRLG_BLOCK}},
    {0},
};

const nd_ospf_dialect ND_OSPF_CISCO = {
    RULES, "run \"show ip ospf database router\", and the same with network and opaque-area; on "
           "NX-OS add \"detail\", and on IOS XR leave out \"ip\""};
