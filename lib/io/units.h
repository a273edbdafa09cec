/* What the bare demands and capacities of a foreign file stand for. */
#ifndef ND_IO_UNITS_H
#define ND_IO_UNITS_H

#include "base/quantity.h"
#include "model/matrix.h"

typedef struct {
    nd_traffic traffic; /* for calls, capacities are trunks */
    nd_unit unit;       /* of a rate, or of a load */
} nd_traffic_unit;

/* A unit of rate, such as "Mb/s", or of load, such as "erlang". */
nd_status nd_traffic_unit_parse(const char *text, nd_traffic_unit *unit, nd_error *error);

#endif
