/* Users' text on its way out: any bytes in, valid UTF-8 out. */
#ifndef ND_BASE_UNICODE_H
#define ND_BASE_UNICODE_H

#include <stdint.h>

#include "base/sink.h"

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

#endif
