#include "traffic/zones.h"

#include <stdlib.h>
#include <string.h>

#include "io/time/zone_names.h"
#include "traffic/scratch.h"

enum { CALLS_AT_ONCE = 256 };

#define UNKNOWN_OFFSET                                                                             \
    "the zone \"%s\" does not tell its offset from UTC, and %s in %s: write the offset in its "    \
    "place, such as +05:30 or -06:00"

typedef struct {
    nd_call call;
    int64_t zone; /* wide, so that no padding is written */
} held_call;

/* The clock on which all calls are put. */
typedef struct {
    const nd_zone *zone;
    int64_t known_utc_ms;
    nd_clock_changes changes;
    int moved_count;
    const nd_zone *first_moved;
    bool has_changed;
} file_clock;

typedef struct {
    char text[ND_ZONE_NAME_SIZE + 24];
} zone_text;

static nd_zone zone_of(const nd_stamp *stamp, int line) {
    nd_zone zone = {.minutes = stamp->zone_minutes, .has_offset = stamp->has_zone, .line = line};
    memcpy(zone.name, stamp->zone_name, sizeof zone.name);
    return zone;
}

static zone_text show(const nd_zone *zone) {
    zone_text shown;
    const bool has_name = zone->name[0] != '\0';
    snprintf(shown.text, sizeof shown.text, "%s", zone->name);
    if (zone->has_offset) {
        snprintf(shown.text, sizeof shown.text, "%s%s%c%02d:%02d%s", zone->name,
                 has_name ? " (" : "", zone->minutes < 0 ? '-' : '+', abs(zone->minutes) / 60,
                 abs(zone->minutes) % 60, has_name ? ")" : "");
    }
    return shown;
}

static bool names_zone(const nd_stamp *stamp) {
    return stamp->has_zone || stamp->zone_name[0] != '\0';
}

static nd_status find_place(nd_zones *zones, const char *name, const nd_place **found,
                            nd_error *error) {
    for (int at = 0; at < zones->places.count; at++) {
        if (strcmp(zones->places.items[at]->name, name) == 0) {
            *found = zones->places.items[at];
            return ND_OK;
        }
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    nd_place *place = ND_RESERVE(&zones->places, 1) ? calloc(1, sizeof *place) : NULL;
    ND_TRY_MEMORY(place != NULL, error);
    *found = zones->places.items[zones->places.count++] = place;
    return nd_place_load(name, place, error);
}

nd_status nd_zones_choose(nd_zones *zones, const char *clock, const char *usual, nd_error *error) {
    zones->is_clock_given = clock != NULL;
    ND_TRY(usual == NULL ? ND_OK : find_place(zones, usual, &zones->usual, error));
    return clock == NULL ? ND_OK : find_place(zones, clock, &zones->clock, error);
}

nd_status nd_zones_locate(nd_zones *zones, int day, nd_stamp *stamp, nd_error *error) {
    const nd_place *place = names_zone(stamp) ? NULL : zones->usual;
    if (!stamp->has_zone && stamp->zone_name[0] != '\0' && nd_zone_is_place(stamp->zone_name)) {
        ND_TRY(find_place(zones, stamp->zone_name, &place, error));
    }
    if (place == NULL) {
        return ND_OK;
    }
    zones->clock = zones->clock == NULL && zones->list.count == 0 ? place : zones->clock;
    if (stamp->orders == 0 && place != zones->clock && place->changes.count > 1) {
        return ND_FAIL(error, "a time in %s needs its date to tell its offset: give --date",
                       place->name);
    }
    stamp->zone_minutes =
        (short)nd_place_minutes_shown(place, (int64_t)day * ND_DAY_MS + stamp->time_ms);
    stamp->has_zone = true;
    stamp->zone_name[0] = '\0';
    return ND_OK;
}

static nd_status add_on_clock(nd_zones *zones, nd_call call, const nd_stamp *start,
                              nd_error *error) {
    const nd_place *clock = zones->clock;
    short minutes = start->zone_minutes;
    if (!start->has_zone && strcmp(start->zone_name, clock->abbreviation) == 0) {
        return zones->take(zones->context, &call, error);
    }
    if (!start->has_zone && !nd_zone_settle(start->zone_name, clock->abbreviation, &minutes)) {
        return ND_FAIL(error, UNKNOWN_OFFSET, start->zone_name, "hours are counted", clock->name);
    }
    const int step =
        nd_place_minutes(clock, call.start_ms - (int64_t)minutes * ND_MINUTE_MS) - minutes;
    call.start_ms += (int64_t)step * ND_MINUTE_MS;
    zones->moved_count += step != 0 && !call.is_extra;
    return zones->take(zones->context, &call, error);
}

static void note_unread(nd_zones *zones, const char *cell) {
    const bool has_one = zones->unread[0][0] != '\0';
    if (zones->unread[1][0] == '\0' &&
        strncmp(zones->unread[0], cell, ND_ZONE_NAME_SIZE - 1) != 0) {
        snprintf(zones->unread[has_one], ND_ZONE_NAME_SIZE, "%s", cell);
    }
}

void nd_zones_complete(nd_zones *zones, const char *cell, nd_stamp *stamp) {
    if (*cell == '\0' || !stamp->has_time || names_zone(stamp)) {
        return;
    }
    nd_stamp zoned = *stamp;
    const bool is_whole = *nd_zone_read(cell, &zoned) == '\0';
    /* A "zone" may be a tariff's: a region such as West, or a dialling code such as +1. */
    const bool is_plain =
        zoned.zone_name[0] == '\0' ? strlen(cell) > 3 || *cell == 'Z'
        : zoned.has_zone           ? strcmp(zoned.zone_name, "WEST") != 0
                         : nd_zone_is_shared(zoned.zone_name) || nd_zone_is_place(zoned.zone_name);
    if (is_whole && is_plain) {
        *stamp = zoned;
        zones->uses_column = true;
    } else if (strchr(cell, '/') != NULL || strchr("+-0", *cell) != NULL) {
        note_unread(zones, cell);
    }
}

nd_status nd_zones_join(nd_stamp *start, nd_stamp *end, nd_error *error) {
    if (!names_zone(start) || !names_zone(end) || (start->has_zone && end->has_zone) ||
        strcmp(start->zone_name, end->zone_name) == 0) {
        return ND_OK;
    }
    nd_stamp *unknown = start->has_zone ? end : start;
    const nd_stamp *other = unknown == start ? end : start;
    unknown->has_zone =
        nd_zone_settle(unknown->zone_name, other->zone_name, &unknown->zone_minutes);
    const nd_zone zone = zone_of(other, 0);
    return unknown->has_zone ? ND_OK
                             : ND_FAIL(error, UNKNOWN_OFFSET, unknown->zone_name,
                                       "the call's other end is", show(&zone).text);
}

/* A name has one offset or none, so either tells a zone. */
static int find_zone(const nd_zone_list *list, const nd_stamp *stamp) {
    int at = 0;
    while (at < list->count &&
           (strcmp(list->items[at].name, stamp->zone_name) != 0 ||
            (stamp->zone_name[0] == '\0' && list->items[at].minutes != stamp->zone_minutes))) {
        at++;
    }
    return at;
}

nd_status nd_zones_add(nd_zones *zones, const nd_call *call, const nd_stamp *start,
                       nd_error *error) {
    if (!names_zone(start)) {
        zones->zoneless_line = zones->zoneless_line > 0 ? zones->zoneless_line : call->line;
        return zones->take(zones->context, call, error);
    }
    if (zones->clock != NULL) {
        return add_on_clock(zones, *call, start, error);
    }
    zones->first_ms = zones->list.count == 0 ? call->start_ms : zones->first_ms;
    const int zone = find_zone(&zones->list, start);
    if (zone == zones->list.count && !ND_PUSH(&zones->list, zone_of(start, call->line))) {
        return ND_OUT_OF_MEMORY(error);
    }
    ND_TRY(nd_spells_add(&zones->spells, zone, call->start_ms, error));
    if (zones->list.count == 1) {
        return zones->take(zones->context, call, error);
    }
    const held_call held = {*call, zone};
    zones->held_count++;
    return nd_scratch_write(&zones->held, &held, sizeof held, error);
}

static void settle_names(nd_zone_list *list) {
    for (nd_zone *zone = list->items; zone < list->items + list->count; zone++) {
        for (int at = 0; at < list->count && !zone->has_offset; at++) {
            zone->has_offset = nd_zone_settle(zone->name, list->items[at].name, &zone->minutes);
        }
    }
}

/* Rows whose offset is unknown stay as they are, which is sound only while they are alone. */
static nd_status check_names(const nd_zones *zones, nd_source *source, nd_notes *warnings,
                             nd_error *error) {
    const nd_spell *end = zones->spells.items + zones->spells.count;
    for (const nd_spell *spell = zones->spells.items; spell < end; spell++) {
        const nd_zone *zone = &zones->list.items[spell->zone];
        if (zone->has_offset) {
            continue;
        }
        for (const nd_spell *other = zones->spells.items; other < end; other++) {
            if (other->zone != spell->zone && !nd_spells_are_apart(&zones->list, spell, other)) {
                source->blamed_line = zone->line;
                return ND_FAIL(error, UNKNOWN_OFFSET, zone->name, "rows of the same days are",
                               show(&zones->list.items[other->zone]).text);
            }
        }
        nd_notes_add(warnings,
                     "the zone \"%s\" does not tell its offset from UTC, so its rows keep the "
                     "times that they show (the first on %s)",
                     zone->name, nd_line_show(zones->files, zone->line).text);
    }
    return ND_OK;
}

/* The first row's, or if its offset is unknown, that of the first zone that has one. */
static file_clock choose_clock(const nd_zones *zones) {
    int zone = 0;
    while (zone + 1 < zones->list.count && !zones->list.items[zone].has_offset) {
        zone++;
    }
    int64_t shown_ms = zones->first_ms;
    for (int at = 0; zone > 0 && at < zones->spells.count; at++) {
        const nd_spell *spell = &zones->spells.items[at];
        shown_ms = spell->zone == zone ? spell->first_ms : shown_ms;
    }
    const nd_zone *chosen = &zones->list.items[zone];
    return (file_clock){.zone = chosen,
                        .known_utc_ms = shown_ms - (int64_t)chosen->minutes * ND_MINUTE_MS};
}

static void put_on_clock(file_clock *clock, const nd_zone *zone, nd_call *call) {
    if (!zone->has_offset) {
        return;
    }
    const int64_t utc_ms = call->start_ms - (int64_t)zone->minutes * ND_MINUTE_MS;
    const int minutes =
        nd_clock_follow(&clock->changes, clock->zone->minutes, clock->known_utc_ms, utc_ms);
    call->start_ms = utc_ms + (int64_t)minutes * ND_MINUTE_MS;
    clock->has_changed |= minutes != clock->zone->minutes;
    if (minutes != zone->minutes && clock->moved_count++ == 0) {
        clock->first_moved = zone;
    }
}

static nd_status release_calls(const nd_zones *zones, file_clock *clock, nd_error *error) {
    held_call held[CALLS_AT_ONCE];
    for (int64_t first = 0; first < zones->held_count; first += CALLS_AT_ONCE) {
        const int64_t left = zones->held_count - first;
        const int count = left < CALLS_AT_ONCE ? (int)left : CALLS_AT_ONCE;
        ND_TRY(nd_scratch_read(zones->held, first * (int64_t)sizeof *held, held,
                               (size_t)count * sizeof *held, error));
        for (int at = 0; at < count; at++) {
            put_on_clock(clock, &zones->list.items[held[at].zone], &held[at].call);
            ND_TRY(zones->take(zones->context, &held[at].call, error));
        }
    }
    return ND_OK;
}

static void report(const nd_zones *zones, const file_clock *clock, nd_result *result) {
    if (clock->moved_count > 0) {
        nd_notes_add(&result->warnings,
                     "times are on the clock of %s, %s, to which %d row%s moved from other "
                     "zones, such as %s",
                     nd_line_show(zones->files, clock->zone->line).text, show(clock->zone).text,
                     clock->moved_count, nd_plural_is(clock->moved_count),
                     show(clock->first_moved).text);
    }
    for (int at = 0; clock->moved_count > 0 && at < zones->list.count; at++) {
        const nd_zone *zone = &zones->list.items[at];
        if (zone->has_offset && zone->name[0] != '\0') {
            nd_notes_add(&result->assumptions, "times are read in the zone %s", show(zone).text);
        }
    }
    nd_notes_add_if(&result->assumptions, clock->has_changed,
                    "an offset from UTC that moves by an hour overnight is a change to or from "
                    "summer time, and the hours of the day move with it");
}

static void report_column(const nd_zones *zones, nd_result *result) {
    nd_notes_add_if(&result->assumptions, zones->uses_column,
                    "each time is in the zone of its row's column of zones");
    if (zones->unread[1][0] != '\0') {
        nd_notes_add(&result->warnings,
                     "the zones \"%s\" and \"%s\" are not used: if their rows are on different "
                     "clocks, write offsets such as +01:00 in that column",
                     zones->unread[0], zones->unread[1]);
    }
}

static void report_place(const nd_zones *zones, nd_result *result) {
    const char *name = zones->clock->name;
    nd_notes_add(&result->assumptions, "hours are counted on the clock of %s", name);
    nd_notes_add_if(
        &result->warnings, zones->moved_count > 0 && !zones->is_clock_given,
        "%.0f row%s moved from other zones to the clock of %s: --timezone chooses another",
        zones->moved_count, nd_plural_is(zones->moved_count), name);
    if (zones->zoneless_line > 0) {
        nd_notes_add(&result->warnings,
                     "times that name no zone, as on %s, are taken to be in %s already: if they "
                     "are not, give --from-timezone, such as UTC",
                     nd_line_show(zones->files, zones->zoneless_line).text, name);
    }
}

nd_status nd_zones_finish(nd_zones *zones, nd_source *source, nd_result *result, nd_error *error) {
    report_column(zones, result);
    if (zones->clock != NULL) {
        report_place(zones, result);
    }
    if (zones->list.count > 0 && zones->zoneless_line > 0) {
        nd_notes_add(&result->warnings,
                     "%s names its zone and %s does not: rows without one are taken to "
                     "be on the same clock",
                     nd_line_show(zones->files, zones->list.items[0].line).text,
                     nd_line_show(zones->files, zones->zoneless_line).text);
    }
    if (zones->list.count < 2) {
        return ND_OK;
    }
    settle_names(&zones->list);
    ND_TRY(check_names(zones, source, &result->warnings, error));
    file_clock clock = choose_clock(zones);
    const nd_status status = nd_clock_changes_find(&zones->list, &zones->spells, &clock.changes)
                                 ? release_calls(zones, &clock, error)
                                 : ND_OUT_OF_MEMORY(error);
    report(zones, &clock, result);
    free(clock.changes.items);
    return status;
}

void nd_zones_free(nd_zones *zones) {
    for (int at = 0; at < zones->places.count; at++) {
        free(zones->places.items[at]->changes.items);
        free(zones->places.items[at]);
    }
    free((void *)zones->places.items);
    free(zones->list.items);
    free(zones->spells.items);
    if (zones->held != NULL) {
        fclose(zones->held);
    }
}
