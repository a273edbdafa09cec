/* Huawei VRP: display isis lsdb verbose. */
#include "io/routers/isis/rules.h"

const nd_isis_rule ND_ISIS_HUAWEI[] = {
    {"Database information for ISIS(%w)", {ISIS_INSTANCE}},
    {"Level-%n Link State Database", {ISIS_LEVEL}},
    {"Total LSP(s): %n", {ISIS_TOTAL}},
    {"HOST NAME %w", {ISIS_HOSTNAME}},
    {"AREA ADDR %w", {ISIS_AREA}},
    {"Router ID %w%$", {ISIS_ROUTER_ID}},
    {"NBR ID %w COST: %n", {ISIS_ENTRY, ISIS_NARROW, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"+NBR ID %w COST: %n", {ISIS_ENTRY, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"+MT NBR ID %w COST: %n", {ISIS_ENTRY, ISIS_IPV6, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {0},
};
