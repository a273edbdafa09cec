/* The rows of a second table, and the links, that found no partner. */
#ifndef ND_IO_UNMATCHED_H
#define ND_IO_UNMATCHED_H

#include "base/array.h"
#include "base/pool.h"

typedef struct {
    const char *file;
    int line; /* of a row; 0 for a link */
    const char *name, *reason;
} nd_unmatched_item;

/* Zeroed is empty. */
typedef struct {
    ND_ARRAY(nd_unmatched_item) list;
    nd_pool pool; /* for the texts */
} nd_unmatched;

#endif
