#include "base/names.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Labels that count up (d8, d9, d10) cannot repeat, and hashing a million of them misses the cache
 * each time. So a large table has no slots while its names ascend, and is searched by bisection. */
enum { FIRST_SLOT_COUNT = 16, LARGE_SLOT_COUNT = 1 << 15 };

/* FNV-1a, with a last mix so that the low bits depend on every byte. */
static uint32_t hash_of(const char *name) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (const unsigned char *byte = (const unsigned char *)name; *byte != 0; byte++) {
        hash = (hash ^ *byte) * 0x100000001b3U;
    }
    return (uint32_t)((hash ^ (hash >> 29)) * 0xbf58476d1ce4e5b9U >> 32);
}

static int number_in(uint64_t slot) {
    return (int)(uint32_t)slot - 1;
}

/* Names are short, so a call of strcmp costs more than the comparing. */
static bool is_same(const char *one, const char *other) {
    for (; *one == *other && *one != '\0'; one++) {
        other++;
    }
    return *one == *other;
}

/* The slot that holds the name, or the empty one where it belongs. */
static inline uint64_t *slot_of(const nd_names *names, const char *name, uint32_t hash) {
    const size_t mask = names->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        const uint64_t slot = names->slots[at];
        if (slot == 0 || (slot >> 32 == hash && is_same(nd_name(names, number_in(slot)), name))) {
            return &names->slots[at];
        }
    }
}

static bool double_slots(nd_names *names) {
    const size_t count = names->slot_count * 2;
    uint64_t *slots = calloc(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t old = 0; old < names->slot_count; old++) {
        if (names->slots[old] == 0) {
            continue;
        }
        size_t at = (names->slots[old] >> 32) & (count - 1);
        while (slots[at] != 0) {
            at = (at + 1) & (count - 1);
        }
        slots[at] = names->slots[old];
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = count;
    return true;
}

static size_t size_of(const nd_names *names, int number) {
    const bool is_last = number == nd_names_count(names) - 1;
    const int end = is_last ? names->text.count : names->starts.items[number + 1];
    return (size_t)(end - names->starts.items[number]);
}

/* Positive if `name` comes after the numbered one: by size, then by bytes. */
static int compare(const nd_names *names, const char *name, size_t size, int number) {
    const size_t other_size = size_of(names, number);
    if (size != other_size) {
        return size > other_size ? 1 : -1;
    }
    return memcmp(name, nd_name(names, number), size);
}

static bool all_ascend(const nd_names *names) {
    for (int number = 1; number < nd_names_count(names); number++) {
        if (compare(names, nd_name(names, number), size_of(names, number), number - 1) <= 0) {
            return false;
        }
    }
    return true;
}

static int bisect(const nd_names *names, const char *name) {
    const size_t size = strlen(name) + 1;
    int low = 0;
    int high = nd_names_count(names);
    while (low < high) {
        const int middle = low + (high - low) / 2;
        const int order = compare(names, name, size, middle);
        if (order == 0) {
            return middle;
        }
        if (order > 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return ND_NONE;
}

int nd_names_find(const nd_names *names, const char *name) {
    return names->slot_count == 0 ? bisect(names, name)
                                  : number_in(*slot_of(names, name, hash_of(name)));
}

static uint64_t slot_for(uint32_t hash, int number) {
    return (uint64_t)hash << 32 | (uint32_t)(number + 1);
}

static bool is_crowded(const nd_names *names, size_t slot_count) {
    return (size_t)nd_names_count(names) * 3 >= slot_count * 2;
}

static bool make_slots(nd_names *names) {
    size_t count = FIRST_SLOT_COUNT;
    while (is_crowded(names, count)) {
        count *= 2;
    }
    names->slots = calloc(count, sizeof *names->slots);
    if (names->slots == NULL) {
        return false;
    }
    names->slot_count = count;
    for (int number = 0; number < nd_names_count(names); number++) {
        const uint32_t hash = hash_of(nd_name(names, number));
        *slot_of(names, nd_name(names, number), hash) = slot_for(hash, number);
    }
    return true;
}

static int append(nd_names *names, const char *name, size_t size) {
    const int start = names->text.count;
    if (size > INT_MAX || !ND_RESERVE(&names->starts, 1) ||
        !ND_APPEND(&names->text, name, (int)size)) {
        return ND_NONE;
    }
    names->starts.items[names->starts.count] = start;
    return names->starts.count++;
}

static int add_to_slots(nd_names *names, const char *name, size_t size) {
    if (is_crowded(names, names->slot_count) &&
        !(names->slot_count == 0 ? make_slots(names) : double_slots(names))) {
        return ND_NONE;
    }
    const uint32_t hash = hash_of(name);
    uint64_t *slot = slot_of(names, name, hash);
    if (*slot == 0 && append(names, name, size) != ND_NONE) {
        *slot = slot_for(hash, nd_names_count(names) - 1);
    }
    return number_in(*slot);
}

int nd_names_add(nd_names *names, const char *name) {
    if (names->slot_count == LARGE_SLOT_COUNT && is_crowded(names, LARGE_SLOT_COUNT) &&
        all_ascend(names)) {
        free(names->slots);
        names->slots = NULL;
        names->slot_count = 0;
    }
    const size_t size = strlen(name) + 1;
    const int last = nd_names_count(names) - 1;
    const bool ascends =
        names->slot_count == 0 && last >= 0 && compare(names, name, size, last) > 0;
    return ascends ? append(names, name, size) : add_to_slots(names, name, size);
}

int nd_names_add_pair(nd_names *names, int first, int second) {
    char pair[32];
    snprintf(pair, sizeof pair, "%d %d", first, second);
    return nd_names_add(names, pair);
}

bool nd_names_copy(nd_names *copy, const nd_names *names) {
    for (int number = 0; number < nd_names_count(names); number++) {
        if (nd_names_add(copy, nd_name(names, number)) == ND_NONE) {
            return false;
        }
    }
    return true;
}

void nd_names_free(nd_names *names) {
    free(names->text.items);
    free(names->starts.items);
    free(names->slots);
    *names = (nd_names){0};
}
