/* What a flow may be judged by, beyond its mean delay or its blocking. Each is declared once here,
 * and that serves the judge, the tables, the studies and the optimizer. */
#ifndef ND_MODEL_MEASURES_H
#define ND_MODEL_MEASURES_H

#include "base/text/quantity.h"
#include "model/network.h"

#define ND_DEFAULT_PERCENTILE 0.99

typedef struct {
    const char *key;        /* of a flow's value in a result */
    const char *target_key; /* of its target in a result */
    const char *worst_key;  /* of the worst over flows, or over scenarios */
    const char *label;
    nd_traffic traffic;
    nd_quantity quantity;
} nd_measure_names;

extern const nd_measure_names ND_MEASURES[ND_MEASURE_COUNT];

/* The flow's own target, else the network's; NAN for none, and for the other kind of traffic. */
double nd_measure_target(const nd_network *network, const nd_profile *profile, nd_measure measure);

/* Whether any link, flow or target calls for it. If not, packets are never lost, calls never wait,
 * and no percentile is worked out. O(links + profiles). */
bool nd_measure_is_used(const nd_network *network, nd_measure measure);

/* The share of packets that a percentile delay covers. */
double nd_percentile(const nd_network *network);

#endif
