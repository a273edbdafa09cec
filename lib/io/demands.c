#include "io/demands.h"

#include <string.h>

#include "base/text/digits.h"
#include "io/folders.h"

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

/* Without the extension. The end of load-1.5 or tm.0042 is none. */
static int stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    const bool has_extension = dot != NULL && dot != name && !nd_is_digit(dot[1]);
    return (int)(has_extension ? (size_t)(dot - name) : strlen(name));
}

static nd_status read_files(nd_network *network, const nd_paths *files,
                            const nd_read_options *options, nd_error *error) {
    while (network->matrices.count > 0) {
        nd_matrix_free(&network->matrices.items[--network->matrices.count]);
    }
    for (int file = 0; file < files->count; file++) {
        const char *path = files->items[file];
        const char *name = strcmp(path, "-") == 0 ? ND_BASE_MATRIX : file_name(path);
        char stem[ND_MAX_ID_LENGTH + 1];
        snprintf(stem, sizeof stem, "%.*s", stem_length(name), name);
        ND_TRY(nd_network_add_matrix_apart(network, *stem == '\0' ? path : stem, error));
        ND_TRY(nd_read_demands_file(path, options, network, error));
    }
    return ND_OK;
}

nd_status nd_network_read_demands(nd_network *network, const char *const *paths, int path_count,
                                  const nd_read_options *options, nd_error *error) {
    nd_paths files = {0};
    nd_status status =
        nd_paths_list(&files, paths, path_count, "demands", &network->warnings, error);
    if (status == ND_OK && files.count > 0) {
        status = read_files(network, &files, options, error);
    }
    nd_paths_free(&files);
    return status;
}
