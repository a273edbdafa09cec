/* The files of data/ that are built into the library, so that it needs no path to find them.
 * To add one, list it under `embedded_files` in data/local.mk. */
#ifndef ND_BASE_DATA_H
#define ND_BASE_DATA_H

typedef struct {
    const char *name; /* within data/: "catalogues/t1.json". NULL ends the table */
    const char *text; /* terminated */
    int size;
} nd_data_file;

extern const nd_data_file ND_DATA_FILES[];

/* NULL if there is none of that name. */
const nd_data_file *nd_data_find(const char *name);

#endif
