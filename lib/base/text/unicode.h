/* Users' text, which may be any bytes: folded to be compared, or made safe to be shown. */
#ifndef ND_BASE_TEXT_UNICODE_H
#define ND_BASE_TEXT_UNICODE_H

#include <stdint.h>

#include "base/system/sink.h"

#define ND_REPLACEMENT "\xef\xbf\xbd" /* U+FFFD, which stands for what cannot be shown */

typedef struct {
    uint32_t code;
    size_t length; /* in bytes */
    bool valid;    /* if not, it is one stray byte */
} nd_character;

/* The character at the start of a terminated text. */
nd_character nd_character_at(const char *text);

/* Whether a terminal would act on it: controls, and the marks that reorder or break a line. */
bool nd_is_control(uint32_t code);

/* Writes the first `length` bytes of a terminated text so that they are safe on a terminal: tabs
 * and line ends become spaces, and other controls and stray bytes ND_REPLACEMENT. */
void nd_sink_printable(nd_sink *sink, const char *text, size_t length);

/* The terminal columns that nd_sink_printable fills. */
int nd_printable_width(const char *text, size_t length);

typedef enum {
    ND_FOLD_FORMS, /* capitals stay, as a unit needs them: MB/s is not Mb/s */
    ND_FOLD_CASE
} nd_folding;

/* The form in which two spellings of one name are the same bytes: full-width and other variant
 * letters are plain, accents follow their letters, dashes are hyphens, invisible marks are gone,
 * and white space is one space between words. As snprintf does, it writes what fits in `size` and
 * returns the whole length, which may exceed the text's. */
size_t nd_fold(const char *text, nd_folding folding, char *folded, size_t size);

/* The text itself if it is ASCII; else in `room`, with its full-width digits and units made plain.
 * NULL if that does not fit, or if a power, a fraction or a footnote's mark would become a digit.
 */
const char *nd_fold_number(const char *text, char *room, size_t size);

#endif
