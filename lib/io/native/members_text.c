#include "io/native/members_text.h"

#include <stdio.h>

const char *nd_members_write(const nd_network *network, const nd_link *link,
                             nd_members_text *room) {
    if (link->member_kinds.count < 2) {
        return NULL;
    }
    size_t length = 0;
    for (int at = 0; at < link->member_kinds.count; at++) {
        const nd_member_kind kind = network->member_kinds.items[link->member_kinds.first + at];
        char rate[ND_QUANTITY_SIZE];
        const bool has_unit = nd_quantity_write(ND_RATE, kind.capacity_bps, rate);
        length += (size_t)snprintf(room->text + length, sizeof room->text - length, "%s%.0fx%s%s",
                                   at > 0 ? " + " : "", kind.count, rate, has_unit ? "" : " b/s");
    }
    return room->text;
}
