/* FRRouting: show isis hostname, and show isis database detail. */
#include "io/routers/isis/rules.h"

const nd_isis_rule ND_ISIS_FRR[] = {
    {"Area Address:%$", {ISIS_END}},
    {"Area Addresses:%$", {ISIS_END}},
    {"Area %w:%$", {ISIS_INSTANCE}},
    {"IS-IS Level-%n link-state database", {ISIS_LEVEL}},
    {"%n LSPs%$", {ISIS_TOTAL}},
    {"TE Router ID: %w", {ISIS_ROUTER_ID}},
    {"Extended Reachability: %w (Metric: %n)", {ISIS_ENTRY, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"MT Reachability: %w (Metric: %n)", {ISIS_ENTRY, ISIS_IPV6, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"IS Reachability: %w (Metric: %n)", {ISIS_ENTRY, ISIS_NARROW, ISIS_NEIGHBOUR, ISIS_METRIC}},
    {"Local Interface IP Address(es): %w", {ISIS_ADDRESS}},
    {"Remote Interface IP Address(es): %w", {ISIS_FAR_ADDRESS}},
    {"Local Interface IPv6 Address(es): %w", {ISIS_ADDRESS}},
    {"Remote Interface IPv6 Address(es): %w", {ISIS_FAR_ADDRESS}},
    {"Link Local ID: %n", {ISIS_LINK_ID}},
    {"Link Remote ID: %n", {ISIS_FAR_LINK_ID}},
    {"Maximum Bandwidth:", {ISIS_BANDWIDTH}},
    {"Shared Risk Link Group: Neighbor %w", {ISIS_ANNEX, ISIS_NEIGHBOUR}},
    {"SRLG Values:", {ISIS_SRLGS}},
    {"%w Average Link Delay: %n", {ISIS_SKIP, ISIS_DELAY}},
    {"%w Min/Max Link Delay: %n", {ISIS_SKIP, ISIS_DELAY}},
    {0},
};
