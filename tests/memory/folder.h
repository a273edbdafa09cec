/* The scratch folder that the runs work in, and what they write to "out" within it. */
#ifndef ND_TESTS_FOLDER_H
#define ND_TESTS_FOLDER_H

#include <stdbool.h>

#include "base/digest.h"

enum { FOLDER_MOST_FILES = 32 };

typedef struct {
    char path[128];
    nd_digest content;
    bool is_older;
} folder_file;

typedef struct {
    folder_file items[FOLDER_MOST_FILES];
    int count;
} folder_files;

/* Enters it. It has copies of tests/memory/inputs, tests/fuzz/seeds and tests/cli/network.xlsx,
 * and also links.csv.gz, utf-16.csv, line.csv, line-flows.csv and a folder of days. It is removed
 * at exit. */
void folder_enter(void);

/* Notes the files under "out", and empties it. */
void folder_take_output(folder_files *files);

/* Puts an older file in the place of each that lies directly in "out". */
void folder_put_older(const folder_files *files);

/* One of `files` that is not as expected, nor an older one that a failed run has left; or NULL. */
const char *folder_wrong_file(const folder_files *files, const folder_files *expected, bool failed);

/* One that `files` lacks, or NULL. A failed run need only keep the older ones. */
const char *folder_lost_file(const folder_files *files, const folder_files *expected, bool failed);

#endif
