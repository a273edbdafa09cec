/* The text of a file, as every reader gets it: UTF-8 in a window that moves along the file. */
#ifndef ND_IO_TEXT_SOURCE_H
#define ND_IO_TEXT_SOURCE_H

#include "base/data.h"
#include "base/pool.h"
#include "io/text/decoder.h"

typedef struct {
    const char *name;    /* for messages */
    nd_decoder *decoder; /* NULL if all the text is in the window */
    nd_chars window;     /* followed by a zero byte, and holding none */
    int at;              /* the first byte of the window that is not yet taken */
    int line;            /* of that byte, from 1 */
    int blamed_line;     /* what a failure names; 0 for the file as a whole */
    const char *sheet;   /* of a workbook, if the text is one, as CSV with a line for each row */
    double limit_factor; /* see input_limits.h; may be set once the source is open */
    double item_count;   /* so far, in a format whose items are not lines */
    const int *link_count, *matrix_count; /* made of the text so far; NULL if it gives none */
    const nd_unpacking *unpacking;        /* NULL if the file is not packed */
    nd_pool pool;                         /* for a name that was made up */
} nd_source;

/* Opens a file, or standard input for "-", with about its first 64 kB in the window. Close the
 * source even after a failure. */
nd_status nd_source_open(nd_source *source, const char *path, nd_error *error);
void nd_source_close(nd_source *source);

/* The same, for a file that is built into the library. */
nd_status nd_source_open_data(nd_source *source, const nd_data_file *file, nd_error *error);

/* The same with an empty window: of a file, and of any stream, which the source takes over. */
nd_status nd_source_open_raw(nd_source *source, const char *path, const nd_held_file *held,
                             nd_error *error);
nd_status nd_source_start(nd_source *source, const char *name, nd_bytes bytes, nd_error *error);

/* What is in the window and not yet taken. Reading more may move it. */
static inline const char *nd_source_text(const nd_source *source) {
    return source->window.items + source->at;
}

static inline int nd_source_size(const nd_source *source) {
    return source->window.count - source->at;
}

/* Whether the window reaches the end of the file. */
bool nd_source_ended(const nd_source *source);

/* Refuses a packed file that has outgrown the limits. nd_source_more does this too. */
nd_status nd_source_check_unpacked(const nd_source *source, nd_error *error);

/* Refuses that many links of a packed file, for a reader that holds them back from the network. */
nd_status nd_source_check_links(const nd_source *source, int count, nd_error *error);

/* Drops what was taken, and adds more to the window unless it has ended. */
nd_status nd_source_more(nd_source *source, nd_error *error);

/* Takes a line and blames it. It comes without its LF, CRLF or CR, may be changed in place, and
 * lasts until the next read. NULL after the last. */
nd_status nd_source_line(nd_source *source, char **line, nd_error *error);

/* Puts "FILE:LINE: " before a failure's message. */
void nd_source_place(const nd_source *source, nd_error *error);

/* Closes the source. If `status` is a failure, it is placed first. */
nd_status nd_source_finish(nd_source *source, nd_status status, nd_error *error);

/* Takes a line that is `length` long, and its end, out of the window. NULL if that is empty. */
char *nd_source_take_line(nd_source *source, int length);

#endif
