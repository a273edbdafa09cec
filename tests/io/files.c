#include "io/files.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

#include "support/check.h"

static char folder[] = "/tmp/netdim-test-XXXXXX";
static char path[sizeof folder + 16];

static void remove_folder(void) {
    unlink(path);
    rmdir(folder);
}

const char *scratch_path(void) {
    if (path[0] == '\0') {
        REQUIRE(mkdtemp(folder) != NULL);
        snprintf(path, sizeof path, "%s/net", folder);
        atexit(remove_folder);
    }
    return path;
}

void write_scratch(const char *bytes, size_t size) {
    FILE *file = fopen(scratch_path(), "wb");
    REQUIRE(file != NULL);
    CHECK(fwrite(bytes, 1, size, file) == size);
    fclose(file);
}

const char *scratch_text(void) {
    static char text[8192];
    FILE *file = fopen(scratch_path(), "rb");
    REQUIRE(file != NULL);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

int scratch_folder_count(void) {
    DIR *listing = opendir(folder);
    REQUIRE(listing != NULL);
    int count = -2; /* . and .. */
    while (readdir(listing) != NULL) {
        count++;
    }
    closedir(listing);
    return count;
}

nd_status read_text(const char *text, const char *unit, nd_network **network) {
    char quoted[8192];
    snprintf(quoted, sizeof quoted, "%s", text);
    for (char *quote = strchr(quoted, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    write_scratch(quoted, strlen(quoted));
    nd_network *read = NULL;
    const nd_status status =
        nd_network_read_with(scratch_path(), &(nd_read_options){.unit = unit}, &read, &test_error);
    if (network != NULL) {
        *network = read;
    } else {
        nd_network_free(read);
    }
    return status;
}
