/* Distinct strings, numbered in the order in which they came. A zeroed table is empty. */
#ifndef ND_BASE_NAMES_H
#define ND_BASE_NAMES_H

#include <stdint.h>

#include "base/array.h"

typedef struct {
    nd_chars text;   /* the names end to end, each terminated */
    nd_ints starts;  /* into `text`, by number */
    uint64_t *slots; /* open addressing: hash in the high half, number + 1 in the low */
    size_t slot_count;
} nd_names;

static inline int nd_names_count(const nd_names *names) {
    return names->starts.count;
}

/* Valid until the next nd_names_add. */
static inline const char *nd_name(const nd_names *names, int number) {
    return names->text.items + names->starts.items[number];
}

/* The name's number, or ND_NONE. */
int nd_names_find(const nd_names *names, const char *name);

/* The name's number, which is the old count if it is new. ND_NONE if memory runs out. */
int nd_names_add(nd_names *names, const char *name);

/* The same for a pair of numbers, such as the ends of a link. */
int nd_names_add_pair(nd_names *names, int first, int second);

/* Into a zeroed table. False if memory runs out; the copy must be freed either way. */
bool nd_names_copy(nd_names *copy, const nd_names *names);

void nd_names_free(nd_names *names);

#endif
