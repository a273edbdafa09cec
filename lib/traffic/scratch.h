/* A temporary file, for what may not fit in memory. Closing it removes it. */
#ifndef ND_TRAFFIC_SCRATCH_H
#define ND_TRAFFIC_SCRATCH_H

#include <stdint.h>
#include <stdio.h>

#include "base/error.h"

/* Appends to a file in TMPDIR that has no name, and opens it first if `*file` is NULL. */
nd_status nd_scratch_write(FILE **file, const void *items, size_t size, nd_error *error);

nd_status nd_scratch_read(FILE *file, int64_t offset, void *items, size_t size, nd_error *error);

#endif
