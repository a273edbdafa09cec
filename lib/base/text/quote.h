/* Users' text in CSV, XML and JSON, where it must stay text. */
#ifndef ND_BASE_TEXT_QUOTE_H
#define ND_BASE_TEXT_QUOTE_H

#include "base/text/unicode.h"

/* Whether CSV and XML keep it. Other controls, and stray bytes, are replaced. */
bool nd_is_quotable(nd_character character);

/* One field (RFC 4180), empty for NULL. An apostrophe goes before what looks like a formula. */
void nd_sink_csv_text(nd_sink *sink, const char *text);

/* One field of texts, which end with NULL, with semicolons between them. */
void nd_sink_csv_list(nd_sink *sink, const char *const *texts);

/* For an element's content, or an attribute in double quotes. */
void nd_sink_xml_text(nd_sink *sink, const char *text);

static inline bool nd_is_plain_in_json(char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

/* A string, with its quotes. */
void nd_sink_json_text(nd_sink *sink, const char *text);

#endif
