#include "traffic/scratch.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system/stops.h"

static const char *scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder == NULL || *folder == '\0' ? "/tmp" : folder;
}

static nd_status fail_scratch(nd_error *error) {
    return ND_FAIL_SYSTEM(error, "a temporary file in %s: %s; set TMPDIR to a folder with room",
                          scratch_folder(), strerror(errno));
}

static nd_status open_scratch(FILE **file, nd_error *error) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/netdim-XXXXXX", scratch_folder());
    sigset_t before;
    nd_stops_hold(&before);
    const int descriptor = mkstemp(path);
    const nd_status status = descriptor < 0 ? fail_scratch(error) : ND_OK;
    if (descriptor >= 0) {
        unlink(path);
    }
    nd_stops_release(&before);
    ND_TRY(status);
    *file = fdopen(descriptor, "w+b");
    if (*file == NULL) {
        close(descriptor);
        return ND_OUT_OF_MEMORY(error);
    }
    return ND_OK;
}

nd_status nd_scratch_write(FILE **file, const void *items, size_t size, nd_error *error) {
    ND_TRY(*file == NULL ? open_scratch(file, error) : ND_OK);
    return fwrite(items, 1, size, *file) == size ? ND_OK : fail_scratch(error);
}

nd_status nd_scratch_read(FILE *file, int64_t offset, void *items, size_t size, nd_error *error) {
    return fflush(file) == 0 && pread(fileno(file), items, size, offset) == (ssize_t)size
               ? ND_OK
               : fail_scratch(error);
}
