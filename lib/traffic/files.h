/* The files of a study. Their lines are numbered right through, so one number tells a row's file
 * too. */
#ifndef ND_TRAFFIC_FILES_H
#define ND_TRAFFIC_FILES_H

#include "io/folders.h"

typedef struct {
    const nd_paths *paths;
    nd_ints lines_before; /* by file, as far as they have been opened */
} nd_record_files;

int nd_file_of_line(const nd_record_files *files, int line);

typedef struct {
    char text[280];
} nd_line_text;

/* "line 5", or among several files "line 5 of march.csv". */
nd_line_text nd_line_show(const nd_record_files *files, int line);

#endif
