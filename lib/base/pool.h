/* Allocations that are released together. A zeroed pool is empty.
 *
 * A failure sticks, so a function takes all that it needs and tests `failed` once. */
#ifndef ND_BASE_POOL_H
#define ND_BASE_POOL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

typedef struct {
    struct nd_pool_block *blocks;
    char *spare; /* the unused end of the block that small allocations share */
    size_t spare_size;
    bool failed;
} nd_pool;

/* `count` zeroed items of a type, or NULL. */
#define ND_NEW(pool, type, count) ((type *)nd_pool_alloc(pool, (size_t)(count), sizeof(type)))

void *nd_pool_alloc(nd_pool *pool, size_t count, size_t item_size);

/* A terminated copy of `length` bytes, or NULL. */
char *nd_pool_text(nd_pool *pool, const char *text, size_t length);

char *nd_pool_format(nd_pool *pool, const char *format, ...) ND_PRINTF(2, 3);
char *nd_pool_vformat(nd_pool *pool, const char *format, va_list arguments) ND_PRINTF(2, 0);

/* Takes over all that `other` holds, and its failure, and leaves it empty. */
void nd_pool_adopt(nd_pool *pool, nd_pool *other);

/* Leaves the pool empty. The pool may itself live in its own memory. */
void nd_pool_free(nd_pool *pool);

#endif
