/* Writing a file whole or not at all. */
#ifndef ND_BASE_SYSTEM_OUTPUT_H
#define ND_BASE_SYSTEM_OUTPUT_H

#include "base/error.h"

typedef nd_status nd_writer(const void *context, FILE *stream, nd_error *error);

/* Has `write` fill a new file beside `path`, which takes its place once it is safely on the disk.
 * "-" is standard output. Any failure to write is reported, and leaves an older file as it was.
 * Signals to stop wait meanwhile, so that they leave no temporary file. */
nd_status nd_write_file(const char *path, nd_writer *write, const void *context, nd_error *error);

#endif
