/* A heap that refuses requests on demand, and counts what is not given back.
 *
 * A request is any malloc, calloc or realloc in the process, so also those of cJSON, libxml2, GLPK,
 * libzip, zlib and the C library; any text taken from an nd_pool; any addition to an ND_ARRAY; and
 * any new thread. So that the requests of a run repeat exactly, a thread runs to its end when it is
 * made, and the clock gains one second each time that it is read. */
#ifndef ND_TESTS_HEAP_H
#define ND_TESTS_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* Is asked about each request, numbered from 1, with the bytes that would then be in use. What it
 * allocates is not counted. */
typedef bool heap_refuses(void *context, int request, size_t total_size);

typedef struct {
    int request_count;
    int leaked_blocks; /* an open FILE or DIR is one */
    int leaked_descriptors;
    bool lost_refused_block; /* one of the leaked is a block that realloc was refused for */
} heap_account;

void heap_watch(heap_refuses *refuses, void *context);
heap_account heap_stop_watching(void);

#endif
