#include "memory/folder.h"

#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "support/check.h"

enum { MOST_BYTES = 1 << 20, OPEN_FOLDERS = 8, LINE_LINKS = 202 };

static const char OLDER[] = "an older file";

static char scratch[PATH_MAX];
static char bytes[MOST_BYTES];
static folder_files *taken; /* nftw passes no context */

static size_t read_bytes(const char *path) {
    const int descriptor = open(path, O_RDONLY);
    const ssize_t size = read(descriptor, bytes, sizeof bytes);
    if (size < 0 || size == MOST_BYTES || close(descriptor) != 0) {
        abort();
    }
    return (size_t)size;
}

/* By zlib's modes: "wT" is plain. */
static void write_bytes(const char *path, const char *mode, const void *content, size_t size) {
    gzFile file = gzopen(path, mode);
    REQUIRE(file != NULL && gzfwrite(content, 1, size, file) == size && gzclose(file) == Z_OK);
}

static void copy_in(const char *source_folder, const char *pattern) {
    char whole[PATH_MAX];
    glob_t found;
    snprintf(whole, sizeof whole, "%s/tests/%s", source_folder, pattern);
    REQUIRE(glob(whole, 0, NULL, &found) == 0);
    for (size_t at = 0; at < found.gl_pathc; at++) {
        const char *path = found.gl_pathv[at];
        write_bytes(strrchr(path, '/') + 1, "wT", bytes, read_bytes(path));
    }
    globfree(&found);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about;
    if (kind == FTW_F && taken != NULL) {
        if (taken->count == FOLDER_MOST_FILES) {
            abort();
        }
        const size_t size = read_bytes(path);
        folder_file *file = &taken->items[taken->count++];
        *file = (folder_file){.is_older = size == sizeof OLDER && memcmp(bytes, OLDER, size) == 0};
        nd_digest_add(&file->content, bytes, size);
        snprintf(file->path, sizeof file->path, "%s", path);
    }
    return place->level == 0 ? 0 : remove(path);
}

static void remove_scratch(void) {
    nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    rmdir(scratch);
}

/* More links than the sizer of trunks hands to the simplex method. */
static void make_line(void) {
    FILE *links = fopen("line.csv", "w");
    FILE *flows = fopen("line-flows.csv", "w");
    REQUIRE(links != NULL && flows != NULL);
    fputs("from,to\n", links);
    fputs("from,to,erlangs\n", flows);
    for (int node = 0; node < LINE_LINKS; node++) {
        fprintf(links, "n%d,n%d\n", node, node + 1);
        fprintf(flows, "n%d,n%d,9\n", node > 0 ? node - 1 : 0, node + 1);
    }
    REQUIRE(fclose(links) == 0 && fclose(flows) == 0);
}

static void make_inputs(void) {
    static const char WIDE[] = "\xff\xfe"
                               "f\0r\0o\0m\0,\0t\0o\0\n\0A\0,\0\xe9\0\n";
    write_bytes("utf-16.csv", "wT", WIDE, sizeof WIDE);
    write_bytes("links.csv.gz", "w", bytes, read_bytes("links.csv"));
    REQUIRE(mkdir("out", 0777) == 0 && mkdir("days", 0777) == 0);
    REQUIRE(mkdir("days/older", 0777) == 0);
    write_bytes("days/monday.tsv", "wT", bytes, read_bytes("matrix.tsv"));
    write_bytes("days/tuesday.tsv", "wT", bytes, read_bytes("matrix.tsv"));
}

void folder_enter(void) {
    if (scratch[0] != '\0') {
        return;
    }
    char source_folder[PATH_MAX / 2];
    char *found = getenv("SOURCE_DIR") == NULL ? NULL : realpath(getenv("SOURCE_DIR"), NULL);
    REQUIRE(found != NULL);
    snprintf(source_folder, sizeof source_folder, "%s", found);
    free(found);
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/netdim-memory-XXXXXX", parent == NULL ? "/tmp" : parent);
    REQUIRE(mkdtemp(scratch) != NULL && chdir(scratch) == 0);
    atexit(remove_scratch);
    setenv("TZ", "UTC0", 1); /* else libzip's every mktime renews a block that stays */
    copy_in(source_folder, "memory/inputs/*");
    copy_in(source_folder, "fuzz/seeds/*");
    copy_in(source_folder, "cli/network.xlsx");
    make_inputs();
    make_line();
}

void folder_take_output(folder_files *files) {
    files->count = 0;
    taken = files;
    if (nftw("out", remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0) {
        abort();
    }
    taken = NULL;
}

static bool has_older(const folder_file *file) {
    return strchr(file->path, '/') == strrchr(file->path, '/');
}

void folder_put_older(const folder_files *files) {
    for (int at = 0; at < files->count; at++) {
        if (has_older(&files->items[at])) {
            const int descriptor = creat(files->items[at].path, 0666);
            if (write(descriptor, OLDER, sizeof OLDER) < 0 || close(descriptor) != 0) {
                abort();
            }
        }
    }
}

static const folder_file *find_file(const folder_files *files, const char *path) {
    for (int at = 0; at < files->count; at++) {
        if (strcmp(files->items[at].path, path) == 0) {
            return &files->items[at];
        }
    }
    return NULL;
}

const char *folder_wrong_file(const folder_files *files, const folder_files *expected,
                              bool failed) {
    for (const folder_file *file = files->items; file < files->items + files->count; file++) {
        const folder_file *right = find_file(expected, file->path);
        if (!(failed && file->is_older) &&
            (right == NULL || memcmp(&file->content, &right->content, sizeof(nd_digest)) != 0)) {
            return file->path;
        }
    }
    return NULL;
}

const char *folder_lost_file(const folder_files *files, const folder_files *expected, bool failed) {
    for (int at = 0; at < expected->count; at++) {
        const folder_file *file = &expected->items[at];
        if ((!failed || has_older(file)) && find_file(files, file->path) == NULL) {
            return file->path;
        }
    }
    return NULL;
}
