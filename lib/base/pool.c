#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/pages.h"

enum { SHARED_BLOCK_SIZE = 16384 };

struct nd_pool_block {
    struct nd_pool_block *next;
    max_align_t data[];
};

/* Arrays get a block each, so that the sanitizers see an overrun. */
void *nd_pool_alloc(nd_pool *pool, size_t count, size_t item_size) {
    struct nd_pool_block *block = NULL;
    if (count <= SIZE_MAX / 2 / item_size) {
        block = calloc(1, sizeof *block + count * item_size);
    }
    if (block == NULL) {
        pool->failed = true;
        return NULL;
    }
    nd_prefer_huge_pages(block->data, count * item_size);
    block->next = pool->blocks;
    pool->blocks = block;
    return block->data;
}

static char *take_chars(nd_pool *pool, size_t size) {
    if (size > SHARED_BLOCK_SIZE / 4) {
        return ND_NEW(pool, char, size);
    }
    if (size > pool->spare_size) {
        char *fresh = ND_NEW(pool, char, SHARED_BLOCK_SIZE);
        if (fresh == NULL) {
            return NULL;
        }
        pool->spare = fresh;
        pool->spare_size = SHARED_BLOCK_SIZE;
    }
    char *taken = pool->spare;
    pool->spare += size;
    pool->spare_size -= size;
    return taken;
}

char *nd_pool_text(nd_pool *pool, const char *text, size_t length) {
    char *copy = take_chars(pool, length + 1);
    if (copy != NULL) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}

char *nd_pool_vformat(nd_pool *pool, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = length < 0 ? NULL : take_chars(pool, (size_t)length + 1);
    if (text == NULL) {
        pool->failed = true;
        return NULL;
    }
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *nd_pool_format(nd_pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = nd_pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

void nd_pool_adopt(nd_pool *pool, nd_pool *other) {
    struct nd_pool_block **end = &other->blocks;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = pool->blocks;
    pool->blocks = other->blocks;
    pool->failed |= other->failed;
    *other = (nd_pool){0};
}

void nd_pool_free(nd_pool *pool) {
    struct nd_pool_block *block = pool->blocks;
    *pool = (nd_pool){0};
    while (block != NULL) {
        struct nd_pool_block *next = block->next;
        free(block);
        block = next;
    }
}
