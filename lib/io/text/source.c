#include "io/text/source.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

nd_status nd_source_start(nd_source *source, const char *name, nd_bytes bytes, nd_error *error) {
    *source = (nd_source){.name = name, .line = 1, .unpacking = bytes.unpacking};
    ND_TRY(nd_decoder_open(bytes, &source->decoder, error));
    ND_TRY_MEMORY(ND_RESERVE(&source->window, 1), error);
    source->window.items[0] = '\0';
    return ND_OK;
}

nd_status nd_source_open_raw(nd_source *source, const char *path, const nd_held_file *held,
                             nd_error *error) {
    *source = (nd_source){.name = strcmp(path, "-") == 0 ? "standard input" : path};
    nd_bytes bytes;
    const nd_status status = nd_bytes_open(&bytes, path, held, error);
    if (status != ND_OK) {
        nd_bytes_close(&bytes);
        return status;
    }
    return nd_source_start(source, source->name, bytes, error);
}

nd_status nd_source_open(nd_source *source, const char *path, nd_error *error) {
    ND_TRY(nd_source_open_raw(source, path, NULL, error));
    return nd_source_more(source, error);
}

nd_status nd_source_open_data(nd_source *source, const nd_data_file *file, nd_error *error) {
    *source = (nd_source){.name = file->name, .line = 1};
    ND_TRY_MEMORY(ND_APPEND(&source->window, file->text, file->size + 1), error);
    source->window.count = file->size;
    return ND_OK;
}

void nd_source_close(nd_source *source) {
    nd_decoder_close(source->decoder);
    free(source->window.items);
    nd_pool_free(&source->pool);
    *source = (nd_source){0};
}

bool nd_source_ended(const nd_source *source) {
    return source->decoder == NULL || nd_decoder_ended(source->decoder);
}

/* Each takes a few packed bytes, and hundreds in memory. A year has 105,120 five-minute samples. */
enum { MOST_PACKED_LINKS = 1000000, MOST_PACKED_MATRICES = 150000 };

nd_status nd_source_check_links(const nd_source *source, int count, nd_error *error) {
    return source->unpacking == NULL
               ? ND_OK
               : nd_check_count(count, MOST_PACKED_LINKS, source->limit_factor,
                                "links in a packed file", error);
}

nd_status nd_source_check_unpacked(const nd_source *source, nd_error *error) {
    const double count = source->line > source->item_count ? source->line : source->item_count;
    if (source->unpacking == NULL) {
        return ND_OK;
    }
    ND_TRY(source->link_count == NULL ? ND_OK
                                      : nd_source_check_links(source, *source->link_count, error));
    ND_TRY(source->matrix_count == NULL
               ? ND_OK
               : nd_check_count(*source->matrix_count, MOST_PACKED_MATRICES, source->limit_factor,
                                "matrices in a packed file", error));
    return nd_check_unpacked(*source->unpacking, count, source->limit_factor, error);
}

nd_status nd_source_more(nd_source *source, nd_error *error) {
    if (nd_source_ended(source)) {
        return ND_OK;
    }
    ND_TRY(nd_check_item_size(nd_source_size(source), source->limit_factor, error));
    ND_TRY(nd_source_check_unpacked(source, error));
    if (source->line > INT_MAX / 2) {
        return ND_FAIL(error, "more than %d lines, which is the limit", INT_MAX / 2);
    }
    if (source->at > 0) {
        memmove(source->window.items, nd_source_text(source), (size_t)nd_source_size(source));
        source->window.count -= source->at;
        source->at = 0;
    }
    const nd_status status = nd_decoder_read(source->decoder, &source->window, error);
    source->window.items[source->window.count] = '\0';
    if (status != ND_OK) {
        source->blamed_line = 0; /* the fault lies somewhere ahead */
    }
    return status;
}

char *nd_source_take_line(nd_source *source, int length) {
    assert(length <= nd_source_size(source));
    if (nd_source_size(source) == 0) {
        return NULL;
    }
    char *line = source->window.items + source->at;
    source->at +=
        length + (line[length] != '\0') + (line[length] == '\r' && line[length + 1] == '\n');
    source->line++;
    line[length] = '\0';
    return line;
}

nd_status nd_source_line(nd_source *source, char **line, nd_error *error) {
    source->blamed_line = source->line;
    int length = (int)strcspn(nd_source_text(source), "\r\n");
    /* One byte past the line's end must be seen, to tell CR from CRLF. */
    while (length + 1 >= nd_source_size(source) && !nd_source_ended(source)) {
        ND_TRY(nd_source_more(source, error));
        length += (int)strcspn(nd_source_text(source) + length, "\r\n");
    }
    *line = nd_source_take_line(source, length);
    return ND_OK;
}

void nd_source_place(const nd_source *source, nd_error *error) {
    if (source->blamed_line > 0) {
        nd_error_place(error, "%s:%d", source->name, source->blamed_line);
    } else {
        nd_error_place(error, "%s", source->name);
    }
}

nd_status nd_source_finish(nd_source *source, nd_status status, nd_error *error) {
    if (status != ND_OK) {
        nd_source_place(source, error);
    }
    nd_source_close(source);
    return status;
}
