/* XML from a source, streamed through libxml2. Nothing outside the file is read, and a document
 * that declares entities is refused. Names are local, since namespaces vary. */
#ifndef ND_IO_TEXT_XML_H
#define ND_IO_TEXT_XML_H

#include "io/text/source.h"

enum { ND_XML_MAX_DEPTH = 64 };

/* An element. It lasts for one call of a visitor. */
typedef struct {
    const char *name;
    const char *parent;     /* "" for the root */
    const char *text;       /* at its end: what follows its last child, without space around it */
    nd_chars attributes;    /* at its start: names and values by turns, each terminated */
    const char *whole_text; /* `text` with the space around it */
    const char *lead;       /* at its start: the text since the last tag, as it stands */
} nd_xml_element;

typedef nd_status nd_xml_visitor(void *context, const nd_xml_element *element, nd_error *error);

/* Shows each element at its start and at its end, with the line of its start tag blamed. `end` may
 * be NULL. */
nd_status nd_xml_read(nd_source *source, nd_xml_visitor *start, nd_xml_visitor *end, void *context,
                      nd_error *error);

/* The attribute's value, or NULL. */
const char *nd_xml_attribute(const nd_xml_element *element, const char *name);

/* Whether the attribute is there, and is "1" or "true". */
bool nd_xml_is_true(const nd_xml_element *element, const char *name);

#endif
