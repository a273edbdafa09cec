#include "io/time/zoneinfo.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "io/time/scan.h"
#include "io/time/zone_names.h"

enum { HEADER_SIZE = 44, TYPE_SIZE = 6, MOST_BYTES = 1 << 16, HOUR_S = 3600, DAY_S = 24 * HOUR_S };

/* A file ends in a rule for the years after its list, which is worked out for these. */
enum { FIRST_YEAR = 1970, LAST_YEAR = 2200 };

/* The counts in a header. */
enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, TIMES, TYPES, CHARACTERS };

/* The `week`th Sunday (0) to Saturday of a month; the fifth is the last. */
typedef struct {
    int month, week, weekday, time_s;
} yearly_change;

static size_t count_of(const unsigned char *header, int what) {
    const unsigned char *at = header + 20 + 4 * (size_t)what;
    return (size_t)at[0] << 24 | (size_t)at[1] << 16 | (size_t)at[2] << 8 | at[3];
}

static int64_t signed_at(const unsigned char *bytes, int size) {
    uint64_t value = bytes[0] & 0x80 ? UINT64_MAX : 0;
    for (int at = 0; at < size; at++) {
        value = value << 8 | bytes[at];
    }
    return (int64_t)value;
}

static uint64_t block_size(const unsigned char *header, uint64_t time_size) {
    return HEADER_SIZE + count_of(header, TIMES) * (time_size + 1) +
           count_of(header, TYPES) * (uint64_t)TYPE_SIZE + count_of(header, CHARACTERS) +
           count_of(header, LEAPS) * (time_size + 4) + count_of(header, STANDARD_FLAGS) +
           count_of(header, UT_FLAGS);
}

static int take_number(const char **text) {
    const int width = nd_digits_at(*text) < 3 ? nd_digits_at(*text) : 3;
    *text += width;
    return nd_number_at(*text - width, width);
}

static bool take(const char **text, char mark) {
    const bool is_there = **text == mark;
    *text += is_there;
    return is_there;
}

static int take_seconds(const char **text) {
    const int sign = !take(text, '+') && take(text, '-') ? -1 : 1;
    int seconds = HOUR_S * take_number(text);
    for (int unit = 60; unit > 0 && take(text, ':'); unit /= 60) {
        seconds += unit * take_number(text);
    }
    return sign * seconds;
}

static void pass_name(const char **text) {
    *text += **text == '<' ? strcspn(*text, ">") : (size_t)nd_letters_at(*text);
    take(text, '>');
}

static bool take_change(const char **text, yearly_change *change) {
    if (!take(text, ',') || !take(text, 'M')) {
        return false;
    }
    change->month = take_number(text);
    change->week = take(text, '.') ? take_number(text) : 0;
    change->weekday = take(text, '.') ? take_number(text) : 0;
    change->time_s = take(text, '/') ? take_seconds(text) : 2 * HOUR_S;
    return change->month >= 1 && change->month <= 12 && change->week >= 1 && change->weekday < 7;
}

/* Since 1970. Years start in March here, which puts the leap day last. */
static int first_day_of(int year, int month) {
    const int years = year - (month < 3);
    return 365 * years + years / 4 - years / 100 + years / 400 +
           (153 * ((month + 9) % 12) + 2) / 5 - 719468;
}

static int64_t shown_s_of(const yearly_change *change, int year) {
    const int first = first_day_of(year, change->month);
    const int end = first_day_of(year + change->month / 12, change->month % 12 + 1);
    int day = first + (change->weekday + 13 - nd_weekday(first)) % 7 + 7 * (change->week - 1);
    day -= day >= end ? 7 : 0;
    return (int64_t)day * DAY_S + change->time_s;
}

static bool add_if_later(nd_place *place, nd_offset_change change) {
    return change.utc_s <= place->changes.items[place->changes.count - 1].utc_s ||
           ND_PUSH(&place->changes, change);
}

/* A rule is written as TZ is: CET-1CEST,M3.5.0,M10.5.0/3. False without memory. */
static bool follow_rule(const char *rule, nd_place *place) {
    snprintf(place->abbreviation, sizeof place->abbreviation, "%.*s", nd_letters_at(rule), rule);
    pass_name(&rule);
    const int standard_s = -take_seconds(&rule);
    pass_name(&rule);
    const int summer_s = *rule == ',' ? standard_s + HOUR_S : -take_seconds(&rule);
    yearly_change start;
    yearly_change end;
    if (!take_change(&rule, &start) || !take_change(&rule, &end)) {
        return true;
    }
    for (int year = FIRST_YEAR; year <= LAST_YEAR; year++) {
        const nd_offset_change both[] = {{shown_s_of(&start, year) - standard_s, summer_s},
                                         {shown_s_of(&end, year) - summer_s, standard_s}};
        const bool is_southern = both[1].utc_s < both[0].utc_s;
        if (!add_if_later(place, both[is_southern]) || !add_if_later(place, both[!is_southern])) {
            return false;
        }
    }
    return true;
}

static nd_status refuse_file(const nd_place *place, nd_error *error) {
    return ND_FAIL(error, "\"%s\" is not a time zone: name a place, such as Europe/Paris",
                   place->name);
}

/* The first block has times of 32 bits, and is passed over. A zero byte follows the file. */
static nd_status read_changes(const unsigned char *file, size_t size, nd_place *place,
                              nd_error *error) {
    if (size < HEADER_SIZE || memcmp(file, "TZif", 4) != 0 ||
        block_size(file, 4) + HEADER_SIZE > size) {
        return refuse_file(place, error);
    }
    const unsigned char *header = file + block_size(file, 4);
    if (block_size(file, 4) + block_size(header, 8) >= size || count_of(header, TYPES) == 0) {
        return refuse_file(place, error);
    }
    const size_t count = count_of(header, TIMES);
    const unsigned char *kinds = header + HEADER_SIZE + 8 * count;
    const unsigned char *types = kinds + count;
    const nd_offset_change first = {INT64_MIN, (int)signed_at(types, 4)};
    ND_TRY_MEMORY(ND_PUSH(&place->changes, first), error);
    for (size_t at = 0; at < count; at++) {
        if (kinds[at] >= count_of(header, TYPES)) {
            return refuse_file(place, error);
        }
        const nd_offset_change change = {signed_at(header + HEADER_SIZE + 8 * at, 8),
                                         (int)signed_at(types + TYPE_SIZE * (size_t)kinds[at], 4)};
        ND_TRY_MEMORY(add_if_later(place, change), error);
    }
    return ND_MEMORY_STATUS(follow_rule((const char *)header + block_size(header, 8) + 1, place),
                            error);
}

static nd_status read_file(const char *name, nd_place *place, nd_error *error) {
    const char *folder = getenv("TZDIR"); /* NOLINT(concurrency-mt-unsafe): nothing sets it */
    folder = folder == NULL || *folder == '\0' ? "/usr/share/zoneinfo" : folder;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return errno == ENOMEM ? ND_OUT_OF_MEMORY(error)
                               : ND_FAIL(error,
                                         "the time zone \"%.60s\" is not in %s, which the package "
                                         "tzdata fills: write it as Europe/Paris or +05:30",
                                         name, folder);
    }
    unsigned char *bytes = calloc(MOST_BYTES + 1, 1);
    const nd_status status =
        bytes == NULL ? ND_OUT_OF_MEMORY(error)
                      : read_changes(bytes, fread(bytes, 1, MOST_BYTES, file), place, error);
    free(bytes);
    fclose(file);
    return status;
}

nd_status nd_place_load(const char *name, nd_place *place, nd_error *error) {
    snprintf(place->name, sizeof place->name, "%s", name);
    nd_stamp stamp = {0};
    if (*nd_zone_read(name, &stamp) == '\0' && stamp.has_zone &&
        (stamp.zone_name[0] == '\0' || strcmp(stamp.zone_name, "UTC") == 0)) {
        const nd_offset_change only = {INT64_MIN, 60 * stamp.zone_minutes};
        return ND_MEMORY_STATUS(ND_PUSH(&place->changes, only), error);
    }
    return strchr(name, '.') != NULL ? refuse_file(place, error) : read_file(name, place, error);
}

int nd_place_minutes(const nd_place *place, int64_t utc_ms) {
    const int64_t utc_s = nd_floor_divide(utc_ms, 1000);
    int low = 0;
    for (int high = place->changes.count; high - low > 1;) {
        const int middle = (low + high) / 2;
        *(place->changes.items[middle].utc_s <= utc_s ? &low : &high) = middle;
    }
    return place->changes.items[low].offset_s / 60;
}

int nd_place_minutes_shown(const nd_place *place, int64_t shown_ms) {
    const int before = nd_place_minutes(place, shown_ms - ND_DAY_MS);
    const int after = nd_place_minutes(place, shown_ms - (int64_t)before * ND_MINUTE_MS);
    /* A time that the clock skips fits neither offset, and was read before it was put forward. */
    return after == before ||
                   nd_place_minutes(place, shown_ms - (int64_t)after * ND_MINUTE_MS) != after
               ? before
               : after;
}
