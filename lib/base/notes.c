#include "base/notes.h"

#include "base/pool.h"

ND_PRINTF(2, 0) static void add_line(nd_notes *notes, const char *format, va_list arguments) {
    nd_pool pool = {0};
    const char *line = nd_pool_vformat(&pool, format, arguments);
    notes->failed |= line == NULL || nd_names_add(&notes->lines, line) == ND_NONE;
    nd_pool_free(&pool);
}

void nd_notes_add(nd_notes *notes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_line(notes, format, arguments);
    va_end(arguments);
}

void nd_notes_add_if(nd_notes *notes, bool applies, const char *format, ...) {
    if (applies) {
        va_list arguments;
        va_start(arguments, format);
        add_line(notes, format, arguments);
        va_end(arguments);
    }
}

void nd_notes_append(nd_notes *notes, const nd_notes *more) {
    notes->failed |= more->failed || !nd_names_copy(&notes->lines, &more->lines);
}

void nd_notes_free(nd_notes *notes) {
    nd_names_free(&notes->lines);
    notes->failed = false;
}
