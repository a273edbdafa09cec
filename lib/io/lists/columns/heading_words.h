/* What a heading means, from its words in any order: "OSPF metric", "Z-end router", "ifSpeed". */
#ifndef ND_IO_LISTS_COLUMNS_HEADING_WORDS_H
#define ND_IO_LISTS_COLUMNS_HEADING_WORDS_H

#include "io/table/table.h"

typedef enum {

    ND_NEAR_END,
    ND_FAR_END,
    ND_METRIC,
    ND_SPEED,
    ND_ONE_WAY_DELAY,
    ND_ROUND_TRIP,
    ND_DISTANCE,
    ND_TRUNK_COUNT,
    ND_RISK_GROUPS,
    ND_SERVICE_STATE,
    ND_TRAFFIC_AMOUNT,
    ND_PRICE
} nd_topic;

/* Whether the heading has a word that names the topic, and no word that could make it something
 * else: "Port speed" is a speed, and "Spare capacity" is not. If so, `heading` has its unit. */
bool nd_heading_tells(const char *text, nd_topic topic, nd_heading *heading);

typedef enum {
    ND_NO_WAY_TOLD,
    ND_FORWARD_METRIC, /* "A-Z metric" */
    ND_FAR_END_METRIC, /* "Metric Z", or "Z-A metric" */
    ND_REVERSE_METRIC  /* "Reverse metric" */
} nd_metric_way;

/* For a heading that names a metric and a direction. */
nd_metric_way nd_heading_metric_way(const char *text);

/* For a heading such as "Z-end port" or "Local IP": to_interface, from_address and so on; else
 * NULL. One that names no end is of the first. */
const char *nd_heading_port_key(const char *text);

/* Whether one of its words is among those, given as "|device|router|". */
bool nd_heading_has_word(const char *text, const char *words);

/* Whether it heads a column of units. `subject` gets its other words, such as "length", or "". */
bool nd_heading_is_of_units(const char *text, nd_heading *subject);

#endif
