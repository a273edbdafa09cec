/* Nokia SR OS: show router ospf database detail, and opaque-database detail. */
#include "io/routers/ospf/rules.h"

static const nd_ospf_rule RULES[] = {
    {"Rtr %w OSPFv2 Instance %n %*Database", {OSPF_DATABASE, OSPF_VRF, OSPF_INSTANCE}},
    {"OSPFv2 (%n) %*Database", {OSPF_DATABASE, OSPF_INSTANCE}},
    {"OSPF Link State Database (", {OSPF_DATABASE}},
    {"Rtr %w OSPFv3 Instance %n %*Database", {OSPF_VERSION_3}},
    {"OSPFv3 (%n) %*Database", {OSPF_VERSION_3}},
    {"%w %w %w %w %n 0x%w 0x",
     {OSPF_LSA, OSPF_TYPE, OSPF_AREA, OSPF_ID, OSPF_ADVERTISER, OSPF_AGE, OSPF_SEQUENCE}},
    {"Area Id : %w Adv Router Id : %w", {OSPF_LSA, OSPF_AREA, OSPF_ADVERTISER}},
    {"Link State Id : %w %*LSA Type : %w", {OSPF_ID, OSPF_TYPE}},
    {"Link State Id : %w", {OSPF_ID}},
    {"LSA Type : %w", {OSPF_TYPE}},
    {"Sequence No : %w", {OSPF_SEQUENCE}},
    {"Age : %n", {OSPF_AGE}},
    {"Flags : %*Link Count : %n", {OSPF_LINK_COUNT}},
    {"Link Type (%n) : %w", {OSPF_SKIP, OSPF_LINK_TYPE}},
    {"%w Rtr Id (%n) : %w I/F %*: %w", {OSPF_SKIP, OSPF_SKIP, OSPF_NEIGHBOUR, OSPF_ADDRESS}},
    {"Network (%n) : %w", {OSPF_SKIP, OSPF_NEIGHBOUR}},
    {"No of TOS (%*Metric-0 (%n) : %n", {OSPF_SKIP, OSPF_METRIC}},
    {"Router Id (%n) : %w Router Id (%n) : %w",
     {OSPF_SKIP, OSPF_ATTACHED, OSPF_SKIP, OSPF_ATTACHED}},
    {"Router Id (%n) : %w", {OSPF_SKIP, OSPF_ATTACHED}},

    {"Sub-TLV: %*LINK_TYPE : %w", {OSPF_LINK_TYPE}},
    {"Sub-TLV: %*LINK_ID : %w", {OSPF_NEIGHBOUR}},
    {"Sub-TLV: %*LOC_IP_ADDR : %w", {OSPF_ADDRESS}},
    {"Sub-TLV: %*REM_IP_ADDR : %w", {OSPF_FAR_ADDRESS}},
    {"Sub-TLV: %*MAX_BDWTH :", {OSPF_BANDWIDTH}},
    {"Sub-TLV: %*SRLG", {OSPF_SRLG_BLOCK}},
    {0},
};

const nd_ospf_dialect ND_OSPF_NOKIA = {
    RULES,
    "run \"show router ospf database detail\" and \"show router ospf opaque-database detail\""};
