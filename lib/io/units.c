#include "io/units.h"

#include <string.h>

nd_status nd_traffic_unit_parse(const char *text, nd_traffic_unit *unit, nd_error *error) {
    unit->traffic = nd_unit_parse(ND_LOAD, text, &unit->unit) ? ND_CALLS : ND_PACKETS;
    if (unit->traffic == ND_CALLS || nd_unit_parse(ND_RATE, text, &unit->unit)) {
        return ND_OK;
    }
    return ND_FAIL(error, "\"%.60s\" is not a unit of traffic, such as Mb/s, kb/s or erlang", text);
}

bool nd_same_unit(nd_unit one, nd_unit other) {
    return one.shift == other.shift && one.factor == other.factor && one.divisor == other.divisor;
}

bool nd_overrides_rate(const char *given, nd_unit stated) {
    nd_unit unit;
    return given != NULL && nd_unit_parse(ND_RATE, given, &unit) && !nd_same_unit(unit, stated);
}

void nd_warn_of_override(nd_notes *warnings, const char *given, const char *what) {
    nd_notes_add(warnings,
                 "--unit %s overrides the unit in %s: if that one is right, leave --unit out, and "
                 "state the unit in the files that lack it",
                 given, what);
}

bool nd_is_capacity_price(const char *key) {
    return strcmp(key, "modules") == 0 || strcmp(key, "cost_per_mbps") == 0 ||
           strcmp(key, "setup_cost") == 0 || strcmp(key, "routing_cost") == 0;
}
