/* The files that an option names, one by one or by their folders. */
#ifndef ND_IO_FOLDERS_H
#define ND_IO_FOLDERS_H

#include "base/notes.h"

typedef ND_ARRAY(char *) nd_paths; /* owns them */

/* In natural order: day2 before day10. `what` they hold is for messages. Free the list even after a
 * failure. */
nd_status nd_paths_list(nd_paths *files, const char *const *paths, int path_count, const char *what,
                        nd_notes *warnings, nd_error *error);
void nd_paths_free(nd_paths *files);

#endif
