#include "io/xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError xml_fault;
#else
typedef xmlError xml_fault;
#endif

static const char SPACE[] = " \t\r\n";

typedef struct {
    nd_source *source;
    nd_xml_visitor *start, *end;
    void *context;
    nd_error *error;
    xmlParserCtxt *parser;
    nd_status status; /* the first failure, after which nothing is shown */
    int skipped_lines;
    int depth;
    const char *names[ND_XML_MAX_DEPTH + 1]; /* by depth; the parser keeps the text */
    int lines[ND_XML_MAX_DEPTH + 1];
    nd_chars text, attributes;
} xml_reader;

const char *nd_xml_attribute(const nd_xml_element *element, const char *name) {
    for (int at = 0; at < element->attributes.count;) {
        const char *key = element->attributes.items + at;
        const char *value = key + strlen(key) + 1;
        if (strcmp(key, name) == 0) {
            return value;
        }
        at += (int)(value - key) + (int)strlen(value) + 1;
    }
    return NULL;
}

static void blame_here(xml_reader *reader) {
    reader->source->blamed_line = reader->skipped_lines + xmlSAX2GetLineNumber(reader->parser);
}

/* Where entities are not substituted, libxml2 leaves an ampersand in a value as "&#38;". */
static bool add_attribute(nd_chars *attributes, const char *name, const char *value,
                          const char *end) {
    static const char ampersand[] = "&#38;";
    const int ampersand_length = (int)strlen(ampersand);
    if (!ND_APPEND(attributes, name, (int)strlen(name) + 1) ||
        !ND_RESERVE(attributes, (int)(end - value) + 1)) {
        return false;
    }
    while (value < end) {
        attributes->items[attributes->count++] = *value;
        const bool is_ampersand = end - value >= ampersand_length &&
                                  strncmp(value, ampersand, (size_t)ampersand_length) == 0;
        value += is_ampersand ? ampersand_length : 1;
    }
    attributes->items[attributes->count++] = '\0';
    return true;
}

/* libxml2 gives five pointers an attribute: name, prefix, namespace, value and its end. */
static nd_status open_element(xml_reader *reader, const char *name, int attribute_count,
                              const char **attributes) {
    blame_here(reader);
    if (reader->depth == ND_XML_MAX_DEPTH) {
        return ND_FAIL(reader->error, "nested more than %d deep, which is the limit",
                       ND_XML_MAX_DEPTH);
    }
    if (!ND_PUSH(&reader->text, '\0')) {
        return ND_OUT_OF_MEMORY(reader->error);
    }
    reader->attributes.count = reader->text.count = 0;
    for (; attribute_count > 0; attribute_count--, attributes += 5) {
        if (!add_attribute(&reader->attributes, attributes[0], attributes[3], attributes[4])) {
            return ND_OUT_OF_MEMORY(reader->error);
        }
    }
    const nd_xml_element element = {
        name, reader->names[reader->depth], "", reader->attributes, "", reader->text.items};
    reader->names[++reader->depth] = name;
    reader->lines[reader->depth] = reader->source->blamed_line;
    return reader->start(reader->context, &element, reader->error);
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int default_count, const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)default_count;
    xml_reader *reader = context;
    if (reader->status == ND_OK) {
        reader->status =
            open_element(reader, (const char *)name, attribute_count, (const char **)attributes);
    }
}

static nd_status close_element(xml_reader *reader, const char *name) {
    nd_chars *text = &reader->text;
    int length = text->count;
    while (length > 0 && strchr(SPACE, text->items[length - 1]) != NULL) {
        length--;
    }
    /* The trimmed text is copied after the whole. */
    const int start = text->count + 1;
    if (!ND_RESERVE(text, length + 2) || !ND_PUSH(text, '\0') ||
        !ND_APPEND(text, text->items, length) || !ND_PUSH(text, '\0')) {
        return ND_OUT_OF_MEMORY(reader->error);
    }
    text->count = 0;
    reader->source->blamed_line = reader->lines[reader->depth--];
    const char *trimmed = text->items + start + strspn(text->items + start, SPACE);
    const nd_xml_element element = {name, reader->names[reader->depth], trimmed, {0}, text->items,
                                    ""};
    return reader->end(reader->context, &element, reader->error);
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)prefix, (void)uri;
    xml_reader *reader = context;
    if (reader->status == ND_OK) {
        reader->status = close_element(reader, (const char *)name);
    }
}

static void on_text(void *context, const xmlChar *text, int length) {
    xml_reader *reader = context;
    if (reader->status != ND_OK) {
        return;
    }
    if (reader->text.count > ND_MAX_ITEM_MIB << 20) {
        reader->status = ND_FAIL(reader->error, "one element is over %d MiB, which is the limit",
                                 ND_MAX_ITEM_MIB);
    } else if (!ND_APPEND(&reader->text, text, length)) {
        reader->status = ND_OUT_OF_MEMORY(reader->error);
    }
}

static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      // NOLINTNEXTLINE(readability-non-const-parameter): libxml2 sets the type
                      const xmlChar *system_id, xmlChar *content) {
    (void)type, (void)public_id, (void)system_id, (void)content;
    xml_reader *reader = context;
    if (reader->status == ND_OK) {
        blame_here(reader);
        reader->status = ND_FAIL(reader->error,
                                 "it declares the entity \"%.60s\", and entities are not read: "
                                 "write their text in place",
                                 (const char *)name);
    }
    xmlStopParser(reader->parser);
}

static void on_fault(void *context, xml_fault *fault) {
    xml_reader *reader = context;
    if (reader->status != ND_OK || fault->level == XML_ERR_WARNING ||
        fault->domain == XML_FROM_NAMESPACE) {
        return;
    }
    reader->source->blamed_line = reader->skipped_lines + fault->line;
    if (fault->code == XML_ERR_NO_MEMORY || fault->message == NULL) {
        reader->status = ND_OUT_OF_MEMORY(reader->error);
    } else if (fault->code == XML_ERR_DOCUMENT_END && reader->depth > 0) {
        reader->status = ND_FAIL(reader->error, "the file ends inside <%.60s>: is it cut short?",
                                 reader->names[reader->depth]);
    } else {
        reader->status = ND_FAIL(reader->error, "bad XML: %.*s", (int)strcspn(fault->message, "\n"),
                                 fault->message);
    }
}

static nd_status feed(xml_reader *reader) {
    nd_source *source = reader->source;
    /* XML allows no space before its declaration, but pasting leaves some. */
    for (int left = (int)strspn(nd_source_text(source), SPACE); left > 0; left--) {
        reader->skipped_lines += source->window.items[source->at++] == '\n';
    }
    for (;;) {
        const bool is_last = nd_source_ended(source);
        xmlParseChunk(reader->parser, nd_source_text(source), nd_source_size(source), is_last);
        source->at = source->window.count;
        ND_TRY(reader->status);
        if (is_last) {
            source->blamed_line = 0;
            return reader->parser->wellFormed ? ND_OK : ND_FAIL(reader->error, "bad XML");
        }
        ND_TRY(nd_source_more(source, reader->error));
    }
}

static nd_status parse(xml_reader *reader) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .cdataBlock = on_text,
                             .entityDecl = on_entity,
                             .serror = on_fault};
    reader->parser = xmlCreatePushParserCtxt(&handler, reader, NULL, 0, NULL);
    if (reader->parser == NULL) {
        return ND_OUT_OF_MEMORY(reader->error);
    }
    /* The source has decoded the text, whatever encoding it declares. */
    xmlCtxtUseOptions(reader->parser, XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_IGNORE_ENC);
    const nd_status status = feed(reader);
    xmlFreeDoc(reader->parser->myDoc); /* made for a declared entity */
    xmlFreeParserCtxt(reader->parser);
    return status;
}

nd_status nd_xml_read(nd_source *source, nd_xml_visitor *start, nd_xml_visitor *end, void *context,
                      nd_error *error) {
    xml_reader reader = {source, start, end, context, error, .names = {""}};
    static pthread_once_t once = PTHREAD_ONCE_INIT; /* two threads may not set it up at once */
    pthread_once(&once, xmlInitParser);
    /* Some failed allocations go to this thread's handler, not the parser's, and it would print. */
    const xmlStructuredErrorFunc usual = xmlStructuredError;
    void *usual_context = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(&reader, on_fault);
    const nd_status status = parse(&reader);
    xmlSetStructuredErrorFunc(usual_context, usual);
    free(reader.text.items);
    free(reader.attributes.items);
    return status;
}
