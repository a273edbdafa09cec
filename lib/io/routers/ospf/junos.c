/* Junos: show ospf database extensive. */
#include "io/routers/ospf/rules.h"

static const nd_ospf_rule RULES[] = {
    {"OSPF database, Area %w", {OSPF_DATABASE, OSPF_AREA}},
    {"OSPF link state database, Area %w", {OSPF_DATABASE, OSPF_AREA}},
    {"OSPF3 database", {OSPF_VERSION_3}},
    {"Instance: %w%$", {OSPF_VRF}},
    {"OpaqArea*%w %w 0x%w %n 0x",
     {OSPF_LSA, OSPF_OPAQUE, OSPF_ID, OSPF_ADVERTISER, OSPF_SEQUENCE, OSPF_AGE}},
    {"%w *%w %w 0x%w %n 0x",
     {OSPF_LSA, OSPF_TYPE, OSPF_ID, OSPF_ADVERTISER, OSPF_SEQUENCE, OSPF_AGE}},
    {"%w %w %w 0x%w %n 0x",
     {OSPF_LSA, OSPF_TYPE, OSPF_ID, OSPF_ADVERTISER, OSPF_SEQUENCE, OSPF_AGE}},
    {"bits %w, link count %n", {OSPF_SKIP, OSPF_LINK_COUNT}},
    {"id %w, data %w, Type %w", {OSPF_NEIGHBOUR, OSPF_ADDRESS, OSPF_LINK_TYPE}},
    {"Topology count: %n, Default metric: %n", {OSPF_SKIP, OSPF_METRIC}},
    {"TOS count %n, TOS 0 metric %n", {OSPF_SKIP, OSPF_METRIC}},
    {"attached router %w", {OSPF_ATTACHED}},

    {"Link type (1), length", {OSPF_NEXT_LINE, OSPF_LINK_TYPE}},
    {"Link ID (2), length", {OSPF_NEXT_LINE, OSPF_NEIGHBOUR}},
    {"Link Data (3), length", {OSPF_NEXT_LINE, OSPF_ADDRESS}},
    {"LocIfAdr (3), length", {OSPF_NEXT_LINE, OSPF_ADDRESS}},
    {"RemIfAdr (4), length", {OSPF_NEXT_LINE, OSPF_FAR_ADDRESS}},
    {"MaxBW (6), length", {OSPF_NEXT_LINE, OSPF_BANDWIDTH}},
    {"Local %n, Remote %n", {OSPF_LINK_ID, OSPF_FAR_LINK_ID}},
    {"%w (16), length", {OSPF_SRLG_BLOCK}},
    {0},
};

const nd_ospf_dialect ND_OSPF_JUNOS = {RULES, "run \"show ospf database extensive\""};
