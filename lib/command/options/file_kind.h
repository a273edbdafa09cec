/* Which command a file is for, as far as a look at it tells. It serves hints alone. */
#ifndef ND_COMMAND_OPTIONS_FILE_KIND_H
#define ND_COMMAND_OPTIONS_FILE_KIND_H

#include "command/options/command.h"

typedef struct {
    const char *name;          /* "a study" */
    const nd_command *command; /* that reads it; NULL for a result */
} nd_file_kind;

/* A regular one, which can be read again. */
bool nd_is_file(const char *path);

/* NULL if it is not known. A network is known only by reading all of it, if `tries_network`. */
const nd_file_kind *nd_file_kind_of(const char *path, bool tries_network);

#endif
