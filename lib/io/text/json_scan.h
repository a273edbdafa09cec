/* Finding where a JSON value ends, in a stream. For json.c.
 *
 * cJSON needs the whole of a value, and says neither what is wrong nor on which line an item was.
 * So the grammar (RFC 8259) is checked here first. */
#ifndef ND_IO_TEXT_JSON_SCAN_H
#define ND_IO_TEXT_JSON_SCAN_H

#include "io/text/source.h"

enum { ND_JSON_MAX_DEPTH = 64 };

/* Takes white space, and gives the letter after it, 0 at the end. Blames its line. */
nd_status nd_json_peek(nd_source *source, char *letter, nd_error *error);

/* Fails with: expected WANTED, not what was found. */
nd_status nd_json_unexpected(const char *wanted, char found, nd_error *error);

/* Takes a value. It is the `length` bytes before the source's text until the next read. Appends
 * the line of each value within it, in order, to `lines`. */
nd_status nd_json_scan(nd_source *source, int *length, nd_ints *lines, nd_error *error);

/* Takes a value of any size, and appends its text to `copy`. */
nd_status nd_json_scan_into(nd_source *source, nd_chars *copy, nd_error *error);

#endif
