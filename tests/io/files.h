/* Files for tests, in a temporary folder that is removed at exit. */
#ifndef ND_TESTS_IO_FILES_H
#define ND_TESTS_IO_FILES_H

#include "io/read.h"

/* The folder's one file. */
const char *scratch_path(void);
void write_scratch(const char *bytes, size_t size);

/* Valid until the next call. */
const char *scratch_text(void);
int scratch_folder_count(void);

/* Reads text in which ' stands for ". `network` may be NULL. */
nd_status read_text(const char *text, const char *unit, nd_network **network);

#endif
