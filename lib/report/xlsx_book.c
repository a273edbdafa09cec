#include "report/xlsx_book.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum {
    CREATED = 315532800,     /* 1980, as the archive's members: one result gives the same bytes */
    SMALL_PARTS_SIZE = 65536 /* styles, theme and the like */
};

/* The library holds one row, of up to 16,384 cells, and then a compressor. */
enum { WORKING_MEMORY_SIZE = 8 << 20 };

static void fail(nd_xlsx_book *book, int cause) {
    if (book->sink->failure == 0) {
        book->sink->failure = cause != 0 ? cause : EIO;
        book->sink->failed_folder = cause == ENOMEM ? NULL : book->folder;
    }
}

/* False if this or anything before it has failed. */
static bool make_sure_of_memory(nd_xlsx_book *book) {
    void *volatile block = malloc(WORKING_MEMORY_SIZE); /* else the compiler drops the call */
    if (block == NULL) {
        fail(book, ENOMEM);
    }
    free(block);
    return book->sink->failure == 0;
}

/* Where the system can name an open file, it leaves the folder at once, so that not even a killed
 * run leaves it behind. */
static bool create_archive(nd_xlsx_book *book) {
    snprintf(book->path, sizeof book->path, "%s/netdim-XXXXXX", book->folder);
    book->archive = mkstemp(book->path);
    if (book->archive < 0) {
        fail(book, errno);
        return false;
    }
    char alias[32];
    snprintf(alias, sizeof alias, "/proc/self/fd/%d", book->archive);
    book->is_listed = access(alias, W_OK) != 0 || unlink(book->path) != 0;
    if (!book->is_listed) {
        memcpy(book->path, alias, sizeof alias);
    }
    return true;
}

bool nd_xlsx_open(nd_xlsx_book *book, nd_sink *sink) {
    const char *folder = getenv("TMPDIR");
    *book = (nd_xlsx_book){.sink = sink, .folder = folder != NULL && *folder ? folder : "/tmp"};
    if (!create_archive(book) || !make_sure_of_memory(book)) {
        return false;
    }
    lxw_workbook_options options = {.constant_memory = true, .tmpdir = (char *)book->folder};
    book->workbook = workbook_new_opt(book->path, &options);
    if (book->workbook == NULL ||
        workbook_set_properties(book->workbook, &(lxw_doc_properties){.created = CREATED}) != 0) {
        fail(book, ENOMEM);
    }
    return sink->failure == 0;
}

lxw_worksheet *nd_xlsx_add_sheet(nd_xlsx_book *book, const char *name) {
    if (!make_sure_of_memory(book)) {
        return NULL;
    }
    lxw_worksheet *sheet = workbook_add_worksheet(book->workbook, name);
    if (sheet == NULL) {
        fail(book, errno);
    }
    return sheet;
}

void nd_xlsx_check(nd_xlsx_book *book, const lxw_worksheet *sheet, lxw_error outcome) {
    if (outcome != LXW_NO_ERROR) {
        fail(book, outcome == LXW_ERROR_MEMORY_MALLOC_FAILED ? ENOMEM : EINVAL);
    } else if (ferror(sheet->optimize_tmpfile)) {
        fail(book, errno);
    }
}

/* A sheet's rows are copied into its part, and that is packed into the archive, which at worst is
 * as large as all the parts. Each file of rows is released once it has been copied. */
static void make_sure_of_room(nd_xlsx_book *book) {
    off_t size = SMALL_PARTS_SIZE;
    lxw_worksheet *sheet = NULL;
    LXW_FOREACH_WORKSHEET(sheet, book->workbook) {
        if (fflush(sheet->optimize_tmpfile) != 0) {
            fail(book, errno);
            return;
        }
        size += ftello(sheet->optimize_tmpfile);
    }
    const int cause = posix_fallocate(book->archive, 0, size);
    if (cause != 0 && cause != EINVAL && cause != EOPNOTSUPP) {
        fail(book, cause);
    } else if (ftruncate(book->archive, 0) != 0) {
        fail(book, errno);
    }
    book->workbook->options.use_zip64 = size > INT32_MAX;
}

/* Freeing a workbook does not close its files of rows. */
static void abandon(lxw_workbook *workbook) {
    lxw_worksheet *sheet = NULL;
    LXW_FOREACH_WORKSHEET(sheet, workbook) {
        fclose(sheet->optimize_tmpfile);
        sheet->optimize_tmpfile = NULL;
    }
    lxw_workbook_free(workbook);
}

/* Whether an XML part ends by closing the element that it starts with. */
static bool is_whole(zip_file_t *part) {
    enum { KEPT = 64 };
    char text[KEPT + ND_SINK_SIZE + 1] = "";
    char root[32] = "";
    size_t length = 0;
    zip_int64_t count = 0;
    while ((count = zip_fread(part, text + length, ND_SINK_SIZE)) > 0) {
        length += (size_t)count;
        text[length] = '\0';
        if (root[0] == '\0' && sscanf(text, "<?%*[^>]> <%31[^ >]", root) != 1) {
            return false;
        }
        if (length > KEPT) {
            memmove(text, text + length - KEPT, KEPT + 1);
            length = KEPT;
        }
    }
    char closing[sizeof root + 3];
    snprintf(closing, sizeof closing, "</%s>", root);
    return count == 0 && strstr(text, closing) != NULL;
}

/* Not zip_open, which loses a descriptor if memory runs out. */
static zip_t *open_archive(const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return NULL;
    }
    zip_source_t *bytes = zip_source_filep_create(file, 0, -1, NULL);
    if (bytes == NULL) {
        fclose(file);
        return NULL;
    }
    zip_t *archive = zip_open_from_source(bytes, ZIP_RDONLY, NULL);
    if (archive == NULL) {
        zip_source_free(bytes);
    }
    return archive;
}

/* Another program may have taken the room in the meantime. */
static void check_parts(nd_xlsx_book *book) {
    errno = 0; /* libzip reports some failed allocations as damage */
    zip_t *archive = open_archive(book->path);
    if (archive == NULL) {
        fail(book, errno == ENOMEM ? ENOMEM : EIO);
        return;
    }
    for (zip_int64_t at = 0; at < zip_get_num_entries(archive, 0); at++) {
        zip_file_t *part = zip_fopen_index(archive, (zip_uint64_t)at, 0);
        if (part == NULL || !is_whole(part)) {
            fail(book, errno == ENOMEM ? ENOMEM : EIO);
        }
        if (part != NULL) {
            zip_fclose(part);
        }
    }
    zip_discard(archive);
}

static void send_archive(nd_xlsx_book *book) {
    char bytes[ND_SINK_SIZE];
    ssize_t count = 0;
    while (book->sink->failure == 0 && (count = read(book->archive, bytes, sizeof bytes)) > 0) {
        nd_sink_bytes(book->sink, bytes, (size_t)count);
    }
    if (count < 0) {
        fail(book, errno);
    }
}

void nd_xlsx_close(nd_xlsx_book *book) {
    if (make_sure_of_memory(book)) {
        make_sure_of_room(book);
    }
    if (book->sink->failure != 0 && book->workbook != NULL) {
        abandon(book->workbook);
    } else if (book->sink->failure == 0 && workbook_close(book->workbook) != LXW_NO_ERROR) {
        fail(book, errno);
    }
    if (book->sink->failure == 0) {
        check_parts(book);
        send_archive(book);
    }
    if (book->is_listed) {
        unlink(book->path);
    }
    if (book->archive >= 0) {
        close(book->archive);
    }
}
