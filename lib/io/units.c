#include "io/units.h"

nd_status nd_traffic_unit_parse(const char *text, nd_traffic_unit *unit, nd_error *error) {
    unit->traffic = nd_unit_parse(ND_LOAD, text, &unit->unit) ? ND_CALLS : ND_PACKETS;
    if (unit->traffic == ND_CALLS || nd_unit_parse(ND_RATE, text, &unit->unit)) {
        return ND_OK;
    }
    return ND_FAIL(error, "\"%.60s\" is not a unit of traffic, such as Mb/s, kb/s or erlang", text);
}
