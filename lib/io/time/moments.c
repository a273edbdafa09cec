#include "io/time/moments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/time/stamp.h"

static double ms_of(const nd_stamp *stamp, unsigned orders) {
    int day = 0;
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        day = orders >> order & 1 ? stamp->days[order] : day;
    }
    return (double)day * ND_DAY_MS + stamp->time_ms - (double)stamp->zone_minutes * ND_MINUTE_MS;
}

/* "Mon 09:00" says more than its time of day, and a date with a sample's number has no time. */
static bool parse_whole(const char *text, nd_stamp *stamp) {
    if (!nd_stamp_parse(text, NULL, stamp)) {
        return false;
    }
    if (stamp->orders == 0) {
        return stamp->has_time && strchr(text, ':') != NULL &&
               text[strspn(text, "0123456789:")] == '\0';
    }
    return !stamp->has_time || strchr(text, ':') != NULL || strchr(text, ' ') == NULL;
}

static int add_moment(nd_moments *moments, const char *text) {
    char key[ND_MAX_ID_LENGTH + 2];
    nd_stamp stamp;
    if (parse_whole(text, &stamp)) {
        snprintf(key, sizeof key, "%.0f %d %d %s", ms_of(&stamp, stamp.orders), stamp.orders,
                 stamp.has_zone, stamp.zone_name);
        moments->unfit_orders |= ND_ANY_ORDER & ~(unsigned)stamp.orders;
    } else {
        snprintf(key, sizeof key, "\"%s", text);
        moments->unfit_orders = ND_ANY_ORDER;
    }
    return nd_names_add(&moments->keys, key);
}

const char *nd_moments_add(nd_moments *moments, const char *text) {
    const int spelling = nd_names_add(&moments->spellings, text);
    if (spelling == ND_NONE) {
        return NULL;
    }
    if (spelling == moments->moment_of.count) {
        const int moment = add_moment(moments, text);
        if (moment == ND_NONE || !ND_PUSH(&moments->moment_of, moment) ||
            (moment == moments->firsts.count && !ND_PUSH(&moments->firsts, spelling))) {
            return NULL;
        }
    }
    return nd_name(&moments->spellings, moments->firsts.items[moments->moment_of.items[spelling]]);
}

static double read_moment(const nd_moments *moments, int moment, unsigned orders) {
    nd_stamp stamp;
    const char *text = nd_name(&moments->spellings, moments->firsts.items[moment]);
    return parse_whole(text, &stamp) ? ms_of(&stamp, orders) : NAN;
}

bool nd_moments_have_order(const nd_moments *moments) {
    const unsigned orders = ND_ANY_ORDER & ~moments->unfit_orders;
    for (int moment = 0; moment < moments->firsts.count; moment++) {
        for (unsigned order = 1; order < orders; order *= 2) {
            if ((orders & order) != 0 &&
                read_moment(moments, moment, order) != nd_moment_ms(moments, moment)) {
                return false;
            }
        }
    }
    return orders != 0;
}

double nd_moment_ms(const nd_moments *moments, int moment) {
    return read_moment(moments, moment, ND_ANY_ORDER & ~moments->unfit_orders);
}

void nd_moments_free(nd_moments *moments) {
    nd_names_free(&moments->spellings);
    nd_names_free(&moments->keys);
    free(moments->moment_of.items);
    free(moments->firsts.items);
}
