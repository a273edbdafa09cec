#include "base/array.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_ROOM = 8 };

bool nd_array_grow(void *items_address, int *room, size_t needed, size_t item_size) {
    if (needed > INT_MAX) {
        return false;
    }
    size_t wanted = (size_t)*room * 2 + FIRST_ROOM;
    wanted = wanted < needed ? needed : wanted;
    wanted = wanted > INT_MAX ? INT_MAX : wanted;
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, wanted * item_size);
    if (items == NULL) {
        return false;
    }
    memcpy(items_address, &items, sizeof items);
    *room = (int)wanted;
    return true;
}

bool nd_array_copy_in(void *items, int *count, const void *source, int extra, size_t item_size) {
    if (extra > 0) {
        memcpy((char *)items + (size_t)*count * item_size, source, (size_t)extra * item_size);
        *count += extra;
    }
    return true;
}
