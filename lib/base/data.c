#include "base/data.h"

#include <string.h>

const nd_data_file *nd_data_find(const char *name) {
    for (const nd_data_file *file = ND_DATA_FILES; file->name != NULL; file++) {
        if (strcmp(file->name, name) == 0) {
            return file;
        }
    }
    return NULL;
}
