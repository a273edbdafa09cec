/* A stream of bytes: a file, unpacked if it is gzipped, or a member of a workbook. */
#ifndef ND_IO_TEXT_BYTES_H
#define ND_IO_TEXT_BYTES_H

#include "io/text/input_limits.h"

/* Zeroed is closed. */
typedef struct {
    /* Gives fewer than `size` bytes only at the end. */
    nd_status (*read)(void *state, char *buffer, size_t size, size_t *count, nd_error *error);
    void (*close)(void *state);
    void *state;
    const nd_unpacking *unpacking; /* kept up to date by `read`; NULL if nothing is packed */
} nd_bytes;

/* The content of a file that a caller holds. */
typedef struct {
    const char *bytes;
    size_t size;
} nd_held_file;

/* Reads `held`, or if that is NULL `path`, where "-" is standard input. Close the stream even after
 * a failure. */
nd_status nd_bytes_open(nd_bytes *bytes, const char *path, const nd_held_file *held,
                        nd_error *error);
void nd_bytes_close(nd_bytes *bytes);

#endif
