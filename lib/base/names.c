#include "base/names.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_SLOT_COUNT = 16 };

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

/* The slot that holds the name, or the empty one where it belongs. */
static uint64_t *slot_of(const nd_names *names, const char *name, uint32_t hash) {
    const size_t mask = names->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        const uint64_t slot = names->slots[at];
        if (slot == 0 ||
            (slot >> 32 == hash && strcmp(nd_name(names, number_in(slot)), name) == 0)) {
            return &names->slots[at];
        }
    }
}

static bool double_slots(nd_names *names) {
    const size_t count = names->slot_count == 0 ? FIRST_SLOT_COUNT : names->slot_count * 2;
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

int nd_names_find(const nd_names *names, const char *name) {
    return names->slot_count == 0 ? ND_NONE : number_in(*slot_of(names, name, hash_of(name)));
}

int nd_names_add(nd_names *names, const char *name) {
    const int number = nd_names_count(names);
    if ((size_t)number * 3 >= names->slot_count * 2 && !double_slots(names)) {
        return ND_NONE;
    }
    const uint32_t hash = hash_of(name);
    uint64_t *slot = slot_of(names, name, hash);
    if (*slot != 0) {
        return number_in(*slot);
    }
    const size_t size = strlen(name) + 1;
    const int start = names->text.count;
    if (size > INT_MAX || !ND_RESERVE(&names->starts, 1) ||
        !ND_APPEND(&names->text, name, (int)size)) {
        return ND_NONE;
    }
    names->starts.items[names->starts.count++] = start;
    *slot = (uint64_t)hash << 32 | (uint32_t)(number + 1);
    return number;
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
