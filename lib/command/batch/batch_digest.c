/* Files are known by their content: times change with a copy, and differ between machines. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command/batch/batch_work.h"

enum { PIECE_SIZE = 1 << 15 };

static bool add_file(nd_digest *digest, const char *path) {
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return false;
    }
    char piece[PIECE_SIZE];
    size_t size = sizeof piece;
    while (size == sizeof piece) {
        size = fread(piece, 1, sizeof piece, stream);
        nd_digest_add(digest, piece, size);
    }
    const bool is_whole = !ferror(stream);
    fclose(stream);
    return is_whole;
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

/* Not alphasort, which follows the locale. */
static int by_name(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

static bool add_entry(nd_digest *digest, const char *folder, const char *name) {
    char path[PATH_MAX];
    struct stat found;
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= PATH_MAX) {
        return false;
    }
    nd_digest_add_text(digest, name);
    return stat(path, &found) == 0 && (!S_ISREG(found.st_mode) || add_file(digest, path));
}

static bool add_folder(nd_digest *digest, const char *path) {
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_visible, by_name);
    bool is_whole = count >= 0;
    for (int at = 0; at < count; at++) {
        is_whole = is_whole && add_entry(digest, path, entries[at]->d_name);
        free(entries[at]);
    }
    free((void *)entries);
    return is_whole;
}

bool nd_digest_add_path(nd_digest *digest, const char *path) {
    struct stat found;
    if (stat(path, &found) != 0) {
        const bool is_absent = errno == ENOENT;
        nd_digest_add_text(digest, "absent");
        return is_absent;
    }
    nd_digest_add_text(digest, S_ISDIR(found.st_mode) ? "folder" : "file");
    return S_ISDIR(found.st_mode) ? add_folder(digest, path) : add_file(digest, path);
}
