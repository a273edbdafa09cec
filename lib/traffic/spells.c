#include "traffic/spells.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_GAP_MS = 21 * ND_DAY_MS, /* no clock changes back so soon */
    MOST_SPELLS = 2000,
    /* Clocks are changed between 22:00 and 04:00. */
    NIGHTFALL_MS = 22 * ND_HOUR_MS,
    NIGHT_MS = 6 * ND_HOUR_MS,
    WIDEST_OFFSETS_MS = 26 * ND_HOUR_MS,
};

nd_status nd_spells_add(nd_spells *spells, int zone, int64_t shown_ms, nd_error *error) {
    nd_spell joined = {zone, shown_ms, shown_ms};
    for (int at = spells->count - 1; at >= 0; at--) {
        const nd_spell spell = spells->items[at];
        if (spell.zone == zone && spell.first_ms - LONGEST_GAP_MS <= shown_ms &&
            shown_ms <= spell.last_ms + LONGEST_GAP_MS) {
            joined.first_ms = spell.first_ms < joined.first_ms ? spell.first_ms : joined.first_ms;
            joined.last_ms = spell.last_ms > joined.last_ms ? spell.last_ms : joined.last_ms;
            spells->items[at] = spells->items[--spells->count];
        }
    }
    if (spells->count == MOST_SPELLS) {
        return ND_FAIL(error,
                       "the times fall in over %d zones or stretches that are weeks apart, which "
                       "is the limit: check the dates, or write them all without a zone",
                       MOST_SPELLS);
    }
    return ND_MEMORY_STATUS(ND_PUSH(spells, joined), error);
}

/* The first moment from then on at which a clock may be changed. */
static int64_t next_night_ms(int64_t shown_ms) {
    const int64_t nightfall_ms =
        nd_floor_divide(shown_ms - NIGHTFALL_MS, ND_DAY_MS) * ND_DAY_MS + NIGHTFALL_MS;
    return shown_ms <= nightfall_ms + NIGHT_MS ? shown_ms : nightfall_ms + ND_DAY_MS;
}

/* Nearly all are changed early on a Sunday. */
static int64_t next_sunday_night_ms(int64_t shown_ms) {
    const int64_t night_ms = next_night_ms(shown_ms);
    const int evening = (int)nd_floor_divide(night_ms - NIGHTFALL_MS, ND_DAY_MS);
    const int days_left = (ND_SATURDAY - nd_weekday(evening) + ND_DAYS_A_WEEK) % ND_DAYS_A_WEEK;
    return night_ms + (int64_t)days_left * ND_DAY_MS;
}

/* As with ET and EDT, or Ireland's GMT and IST. */
static bool may_be_one_clock(const char *name, const char *other) {
    return (name[0] == other[0] && strchr(name, '/') == NULL) ||
           (strcmp(name, "GMT") == 0 && strcmp(other, "IST") == 0) ||
           (strcmp(name, "IST") == 0 && strcmp(other, "GMT") == 0);
}

bool nd_spells_are_apart(const nd_zone_list *zones, const nd_spell *one, const nd_spell *other) {
    const nd_spell *early = one->first_ms <= other->first_ms ? one : other;
    const nd_spell *late = early == one ? other : one;
    return late->first_ms - early->last_ms > WIDEST_OFFSETS_MS ||
           (may_be_one_clock(zones->items[one->zone].name, zones->items[other->zone].name) &&
            next_night_ms(early->last_ms) <= late->first_ms + ND_HOUR_MS);
}

/* The spells of one offset, whatever its names, in UTC. */
typedef struct {
    int minutes;
    int64_t first_ms, last_ms;
    int64_t unused_since_ms, unused_until_ms; /* the ends of its neighbours */
} offset_use;

typedef ND_ARRAY(offset_use) offset_uses;

static int compare_uses(const void *left, const void *right) {
    const offset_use *one = left;
    const offset_use *other = right;
    return one->minutes != other->minutes
               ? one->minutes - other->minutes
               : (one->first_ms > other->first_ms) - (one->first_ms < other->first_ms);
}

static void join_uses(offset_uses *uses) {
    qsort(uses->items, (size_t)uses->count, sizeof *uses->items, compare_uses);
    offset_use *kept = uses->items;
    for (int at = 1; at < uses->count; at++) {
        offset_use use = uses->items[at];
        if (use.minutes != kept->minutes) {
            *++kept = use;
        } else if (use.first_ms <= kept->last_ms + LONGEST_GAP_MS) {
            kept->last_ms = use.last_ms > kept->last_ms ? use.last_ms : kept->last_ms;
        } else {
            kept->unused_until_ms = use.first_ms;
            use.unused_since_ms = kept->last_ms;
            *++kept = use;
        }
    }
    uses->count = (int)(kept - uses->items) + 1;
}

static bool is_used_at(const offset_uses *uses, int minutes, int64_t utc_ms) {
    for (const offset_use *use = uses->items; use < uses->items + uses->count; use++) {
        if (use->minutes == minutes && use->first_ms <= utc_ms && utc_ms <= use->last_ms) {
            return true;
        }
    }
    return false;
}

/* When London and Paris change together, +00:00 gives way to +02:00 and +01:00 stays in use. */
static bool gives_way(const offset_uses *uses, const offset_use *old, const offset_use *new,
                      nd_clock_change *change) {
    const int difference = new->minutes - old->minutes;
    if (difference == 0 || difference % 60 != 0 || old->unused_until_ms <= new->first_ms ||
        new->unused_since_ms >= old->last_ms) {
        return false;
    }
    const int64_t offset_ms = (int64_t)old->minutes * ND_MINUTE_MS;
    /* Zones that change at the same hour by their own clocks do so one after the other. */
    const int64_t latest_ms = new->first_ms + (int64_t)(abs(difference) - 60) * ND_MINUTE_MS;
    const int64_t first_ms = next_night_ms(old->last_ms + 1 + offset_ms) - offset_ms;
    const int64_t usual_ms = next_sunday_night_ms(old->last_ms + 1 + offset_ms) - offset_ms;
    if (first_ms > latest_ms) {
        return false;
    }
    *change = (nd_clock_change){.utc_ms = usual_ms <= latest_ms ? usual_ms : first_ms,
                                .from = old->minutes,
                                .to = new->minutes,
                                .step = difference > 0 ? 60 : -60,
                                .ends = {(int)(old - uses->items), (int)(new - uses->items)}};
    int between = old->minutes + change->step;
    while (between != new->minutes && is_used_at(uses, between, change->utc_ms)) {
        between += change->step;
    }
    return between == new->minutes;
}

static int compare_changes(const void *left, const void *right) {
    const nd_clock_change *one = left;
    const nd_clock_change *other = right;
    return one->utc_ms != other->utc_ms ? (one->utc_ms > other->utc_ms ? 1 : -1)
           : one->from != other->from   ? one->from - other->from
                                        : one->to - other->to;
}

/* Whether no other change has the same old (0) or new (1) end. */
static bool is_alone_at(const nd_clock_changes *changes, const nd_clock_change *change, int end) {
    int count = 0;
    for (int at = 0; at < changes->count; at++) {
        count += changes->items[at].ends[end] == change->ends[end];
    }
    return count == 1;
}

/* When -08:00 and -06:00 give way to -07:00 and -05:00, it is not -06:00 that becomes -07:00, as
 * -08:00 can become nothing else. */
static void drop_rivals(nd_clock_changes *changes) {
    for (int at = 0; at < changes->count; at++) {
        const nd_clock_change sure = changes->items[at];
        if (is_alone_at(changes, &sure, 0) == is_alone_at(changes, &sure, 1)) {
            continue;
        }
        int kept = 0;
        for (int other = 0; other < changes->count; other++) {
            const nd_clock_change change = changes->items[other];
            if ((change.ends[0] == sure.ends[0]) == (change.ends[1] == sure.ends[1])) {
                changes->items[kept++] = change;
            }
        }
        changes->count = kept;
        at = -1;
    }
}

static bool add_changes(const offset_uses *uses, nd_clock_changes *changes) {
    const offset_use *end = uses->items + uses->count;
    for (const offset_use *old = uses->items; old < end; old++) {
        for (const offset_use *new = uses->items; new < end; new ++) {
            nd_clock_change change;
            if (gives_way(uses, old, new, &change) && !ND_PUSH(changes, change)) {
                return false;
            }
        }
    }
    if (changes->count > 1) {
        drop_rivals(changes);
        qsort(changes->items, (size_t)changes->count, sizeof *changes->items, compare_changes);
    }
    return true;
}

bool nd_clock_changes_find(const nd_zone_list *zones, const nd_spells *spells,
                           nd_clock_changes *changes) {
    offset_uses uses = {0};
    bool has_room = true;
    for (int at = 0; at < spells->count && has_room; at++) {
        const nd_spell *spell = &spells->items[at];
        const nd_zone *zone = &zones->items[spell->zone];
        const int64_t offset_ms = (int64_t)zone->minutes * ND_MINUTE_MS;
        const offset_use use = {zone->minutes, spell->first_ms - offset_ms,
                                spell->last_ms - offset_ms, INT64_MIN, INT64_MAX};
        has_room = !zone->has_offset || ND_PUSH(&uses, use);
    }
    if (has_room && uses.count > 1) {
        join_uses(&uses);
        has_room = add_changes(&uses, changes);
    }
    free(uses.items);
    return has_room;
}

static bool moves(const nd_clock_change *change, int minutes) {
    const int steps = (minutes - change->from) / change->step;
    return minutes == change->from + steps * change->step && steps >= 0 &&
           steps < (change->to - change->from) / change->step;
}

int nd_clock_follow(const nd_clock_changes *changes, int minutes, int64_t known_utc_ms,
                    int64_t utc_ms) {
    for (int at = 0; at < changes->count; at++) {
        const nd_clock_change *ahead = &changes->items[at];
        const nd_clock_change *behind = &changes->items[changes->count - 1 - at];
        if (known_utc_ms < ahead->utc_ms && ahead->utc_ms <= utc_ms && moves(ahead, minutes)) {
            minutes += ahead->step;
        }
        if (utc_ms < behind->utc_ms && behind->utc_ms <= known_utc_ms &&
            moves(behind, minutes - behind->step)) {
            minutes -= behind->step;
        }
    }
    return minutes;
}
