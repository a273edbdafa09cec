/* Growable arrays. A zeroed one is empty; free(array.items) releases it. */
#ifndef ND_BASE_ARRAY_H
#define ND_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* No node, link, flow or name. */
#define ND_NONE (-1)

#define ND_COUNT_OF(fixed) ((int)(sizeof(fixed) / sizeof((fixed)[0])))

#define ND_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        int count;                                                                                 \
        int room;                                                                                  \
    }

typedef ND_ARRAY(int) nd_ints;
typedef ND_ARRAY(double) nd_doubles;
typedef ND_ARRAY(char) nd_chars;

/* Each of these is false when memory runs out, and then leaves the array as it was. */
#define ND_RESERVE(array, extra)                                                                   \
    ((array)->room - (array)->count >= (extra) ||                                                  \
     nd_array_grow(&(array)->items, &(array)->room, (size_t)(array)->count + (size_t)(extra),      \
                   sizeof *(array)->items))

#define ND_PUSH(array, value)                                                                      \
    (ND_RESERVE(array, 1) && ((array)->items[(array)->count] = (value), ++(array)->count))

#define ND_APPEND(array, source, extra)                                                            \
    (ND_RESERVE(array, extra) &&                                                                   \
     nd_array_copy_in((array)->items, &(array)->count, source, extra, sizeof *(array)->items))

bool nd_array_grow(void *items_address, int *room, size_t needed, size_t item_size);
bool nd_array_copy_in(void *items, int *count, const void *source, int extra, size_t item_size);

#endif
