/* What the bare demands and capacities of a foreign file stand for. */
#ifndef ND_IO_UNITS_H
#define ND_IO_UNITS_H

#include "base/notes.h"
#include "base/text/quantity.h"
#include "model/matrix.h"

typedef struct {
    nd_traffic traffic; /* for calls, capacities are trunks */
    nd_unit unit;       /* of a rate, or of a load */
} nd_traffic_unit;

/* A unit of rate, such as "Mb/s", or of load, such as "erlang". */
nd_status nd_traffic_unit_parse(const char *text, nd_traffic_unit *unit, nd_error *error);

bool nd_same_unit(nd_unit one, nd_unit other);

/* Whether --unit, which is `given` or NULL, is another rate than the one that a file states. */
bool nd_overrides_rate(const char *given, nd_unit stated);
void nd_warn_of_override(nd_notes *warnings, const char *given, const char *what);

/* Whether the key of a link is a price of capacity, which a unit of load leaves out. */
bool nd_is_capacity_price(const char *key);

#endif
