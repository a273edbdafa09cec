/* Cisco NX-OS: show isis database detail. */
#include "io/routers/isis/rules.h"

const nd_isis_rule ND_ISIS_NXOS[] = {
    {"IS-IS Process: %w LSP database VRF: %w", {ISIS_INSTANCE, ISIS_VRF}},
    {"Extended IS : %w Metric : %n", {ISIS_BLOCK, ISIS_LISTED, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"MtExtend IS : %w Metric : %n", {ISIS_IPV6_BLOCK, ISIS_LISTED, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"%w Metric : %n%$", {ISIS_LISTED, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"IP Neighbor Address : %w", {ISIS_FAR_ADDRESS}},
    {0},
};
