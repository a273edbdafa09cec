#include "io/folders.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char DIGITS[] = "0123456789";

static bool is_folder(const char *path) {
    struct stat about;
    return strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

/* `folder` may be empty. */
static nd_status add_file(nd_paths *files, const char *folder, const char *name, nd_notes *warnings,
                          nd_error *error) {
    const size_t length = strlen(folder);
    const size_t size = length + strlen(name) + 2;
    char *path = ND_RESERVE(files, 1) ? malloc(size) : NULL;
    ND_TRY_MEMORY(path != NULL, error);
    snprintf(path, size, "%s%s%s", folder, length > 0 && folder[length - 1] != '/' ? "/" : "",
             name);
    if (is_folder(path)) {
        nd_notes_add(warnings, "the folders inside %s are not read", folder);
        free(path);
    } else {
        files->items[files->count++] = path;
    }
    return ND_OK;
}

static nd_status add_folder(nd_paths *files, const char *folder, const char *what,
                            nd_notes *warnings, nd_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, NULL);
    if (count < 0) {
        return errno == ENOMEM ? ND_OUT_OF_MEMORY(error)
                               : ND_FAIL(error, "%s: %s", folder, strerror(errno));
    }
    const int known = files->count;
    nd_status status = ND_OK;
    for (int at = 0; at < count; at++) {
        if (status == ND_OK && entries[at]->d_name[0] != '.') {
            status = add_file(files, folder, entries[at]->d_name, warnings, error);
        }
        free(entries[at]);
    }
    free((void *)entries);
    if (status == ND_OK && files->count == known) {
        return ND_FAIL(error, "%s: the folder has no files of %s", folder, what);
    }
    return status;
}

/* As strcmp, but a run of digits counts as its number. */
static int compare_naturally(const char *one, const char *other) {
    while (*one != '\0' || *other != '\0') {
        size_t length = 1;
        if (strspn(one, DIGITS) > 0 && strspn(other, DIGITS) > 0) {
            one += strspn(one, "0");
            other += strspn(other, "0");
            length = strspn(one, DIGITS);
            if (length != strspn(other, DIGITS)) {
                return length < strspn(other, DIGITS) ? -1 : 1;
            }
        }
        const int order = strncmp(one, other, length);
        if (order != 0) {
            return order;
        }
        one += length;
        other += length;
    }
    return 0;
}

static int compare_paths(const void *left, const void *right) {
    const char *one = *(char *const *)left;
    const char *other = *(char *const *)right;
    const int order = compare_naturally(one, other);
    return order != 0 ? order : strcmp(one, other);
}

nd_status nd_paths_list(nd_paths *files, const char *const *paths, int path_count, const char *what,
                        nd_notes *warnings, nd_error *error) {
    for (int at = 0; at < path_count; at++) {
        ND_TRY(is_folder(paths[at]) ? add_folder(files, paths[at], what, warnings, error)
                                    : add_file(files, "", paths[at], warnings, error));
    }
    if (files->count > 1) {
        qsort((void *)files->items, (size_t)files->count, sizeof *files->items, compare_paths);
    }
    return ND_OK;
}

void nd_paths_free(nd_paths *files) {
    for (int file = 0; file < files->count; file++) {
        free(files->items[file]);
    }
    free((void *)files->items);
}
