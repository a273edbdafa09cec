#include "io/table/repeats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/text/quantity.h"

enum { SLOT_BITS = 15, SLOTS = 1 << SLOT_BITS, MOST_HELD = SLOTS / 2 };

static uint64_t hash_of_row(const nd_table_reader *table) {
    const char *first = table->cells.items[0];
    const char *last = table->cells.items[table->cells.count - 1];
    return XXH3_64bits(first, (size_t)(last - first) + strlen(last));
}

/* The low bits choose the sample, and the high ones the slot. */
static bool is_sampled(const nd_repeats *repeats, uint64_t hash) {
    return hash != 0 && (hash & ((UINT64_C(1) << repeats->thinning) - 1)) == 0;
}

/* False if it was there already. */
static bool insert(nd_repeats *repeats, uint64_t hash) {
    size_t slot = (size_t)(hash >> (64 - SLOT_BITS));
    while (repeats->hashes[slot] != 0 && repeats->hashes[slot] != hash) {
        slot = (slot + 1) % SLOTS;
    }
    const bool is_new = repeats->hashes[slot] == 0;
    repeats->hashes[slot] = hash;
    repeats->held += is_new;
    return is_new;
}

/* Makes the table, or halves the sample that has filled it. */
static nd_status make_room(nd_repeats *repeats, nd_error *error) {
    uint64_t *old = repeats->hashes;
    uint64_t *fresh = calloc(SLOTS, sizeof *fresh);
    ND_TRY_MEMORY(fresh != NULL, error);
    repeats->hashes = fresh;
    repeats->held = 0;
    repeats->thinning += old != NULL;
    for (int slot = 0; old != NULL && slot < SLOTS; slot++) {
        if (is_sampled(repeats, old[slot])) {
            insert(repeats, old[slot]);
        }
    }
    free(old);
    return ND_OK;
}

nd_status nd_repeats_add(nd_repeats *repeats, const nd_table_reader *table, nd_error *error) {
    while (repeats->hashes == NULL || repeats->held == MOST_HELD) {
        ND_TRY(make_room(repeats, error));
    }
    const uint64_t hash = hash_of_row(table);
    if (is_sampled(repeats, hash) && !insert(repeats, hash)) {
        repeats->line = repeats->count == 0 ? table->source->blamed_line : repeats->line;
        repeats->count += ldexp(1, repeats->thinning);
    }
    return ND_OK;
}

void nd_repeats_warn(const nd_repeats *repeats, double by_chance, const char *file,
                     nd_notes *warnings) {
    if (repeats->count > by_chance) {
        nd_notes_add(warnings,
                     "%s:%d: the row repeats an earlier one in every cell (%s%s such in all), and "
                     "both count: if they were pasted twice, delete the repeats",
                     file, repeats->line, repeats->thinning > 0 ? "about " : "",
                     nd_show(ND_COUNT, repeats->count).text);
    }
}

void nd_repeats_free(nd_repeats *repeats) {
    free(repeats->hashes);
    *repeats = (nd_repeats){0};
}
