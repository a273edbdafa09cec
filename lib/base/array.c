#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "base/array.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/pages.h"
#include <sys/mman.h>
#include <unistd.h>

enum { FIRST_ROOM = 8, HUGE_ARRAY_SIZE = 4 << 20 };

/* Filling a huge array is mostly page faults. The advice covers whole pages, since advice on part
 * of a mapping would split it, and realloc would then have to copy. It may be refused. */
static void ask_for_huge_pages(char *items, size_t size) {
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_ARRAY_SIZE) {
        const size_t before = (uintptr_t)items % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise(items - before, before + size, MADV_HUGEPAGE);
    }
#else
    (void)items;
    (void)size;
#endif
}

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
    ask_for_huge_pages(items, wanted * item_size);
    if (*room == 0) { /* reserved whole; one that keeps growing would have to be copied */
        nd_prefer_huge_pages(items, wanted * item_size);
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
