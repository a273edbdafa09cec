/* When each zone of a file is in use, and what that tells of summer time. Offsets that are in use
 * together are two zones; one that takes another's place overnight is a change of the clock. */
#ifndef ND_TRAFFIC_SPELLS_H
#define ND_TRAFFIC_SPELLS_H

#include "base/array.h"
#include "base/error.h"
#include "io/time/stamp.h"

typedef struct {
    char name[ND_ZONE_NAME_SIZE];
    short minutes;
    bool has_offset;
    int line; /* of its first row */
} nd_zone;

typedef ND_ARRAY(nd_zone) nd_zone_list;

/* The rows of one zone, with no long gap among them. Times are as they show them. */
typedef struct {
    int zone;
    int64_t first_ms, last_ms;
} nd_spell;

typedef ND_ARRAY(nd_spell) nd_spells;

/* Each clock from `from` up to but not including `to` moves by `step`. All are in minutes. */
typedef struct {
    int64_t utc_ms;
    int from, to, step;
    int ends[2]; /* numbers for the stretches of time that it ends and begins */
} nd_clock_change;

typedef ND_ARRAY(nd_clock_change) nd_clock_changes;

nd_status nd_spells_add(nd_spells *spells, int zone, int64_t shown_ms, nd_error *error);

/* Whether no row of the one can be at the same moment as a row of the other, whatever the offsets
 * that are unknown. */
bool nd_spells_are_apart(const nd_zone_list *zones, const nd_spell *one, const nd_spell *other);

/* In the order of time. False without memory. */
bool nd_clock_changes_find(const nd_zone_list *zones, const nd_spells *spells,
                           nd_clock_changes *changes);

/* The offset at `utc_ms` of the clock that had `minutes` at `known_utc_ms`. */
int nd_clock_follow(const nd_clock_changes *changes, int minutes, int64_t known_utc_ms,
                    int64_t utc_ms);

#endif
