#include "io/text/xml.h"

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

enum { MOST_ATTRIBUTES = 256, MOST_NAMES = 100000 };

/* How far the text has been searched for attributes, ahead of the parser. */
typedef struct {
    enum { IN_TEXT, AFTER_BRACKET, AFTER_BANG, IN_TAG } place;
    char quote;        /* that is open, or 0 */
    int count;         /* of the tag at hand */
    int default_count; /* in all <!ATTLIST>, which any element may get */
    bool is_attlist;
} tag_survey;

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
    tag_survey tags;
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

bool nd_xml_is_true(const nd_xml_element *element, const char *name) {
    const char *value = nd_xml_attribute(element, name);
    return value != NULL && (*value == '1' || *value == 't');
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
    reader->source->item_count++;
    if (reader->depth == ND_XML_MAX_DEPTH) {
        return ND_FAIL(reader->error, "nested more than %d deep, which is the limit",
                       ND_XML_MAX_DEPTH);
    }
    ND_TRY_MEMORY(ND_PUSH(&reader->text, '\0'), reader->error);
    reader->attributes.count = reader->text.count = 0;
    for (; attribute_count > 0; attribute_count--, attributes += 5) {
        ND_TRY_MEMORY(
            add_attribute(&reader->attributes, attributes[0], attributes[3], attributes[4]),
            reader->error);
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
    ND_TRY_MEMORY(ND_RESERVE(text, length + 2) && ND_PUSH(text, '\0') &&
                      ND_APPEND(text, text->items, length) && ND_PUSH(text, '\0'),
                  reader->error);
    text->count = 0;
    reader->source->blamed_line = reader->lines[reader->depth--];
    const char *trimmed = text->items + start + strspn(text->items + start, SPACE);
    const nd_xml_element element = {name, reader->names[reader->depth], trimmed, {0}, text->items,
                                    ""};
    return reader->end == NULL ? ND_OK : reader->end(reader->context, &element, reader->error);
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
    reader->status =
        nd_check_item_size(reader->text.count, reader->source->limit_factor, reader->error);
    if (reader->status == ND_OK && !ND_APPEND(&reader->text, text, length)) {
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
    } else if (strstr(fault->message, "Huge input") != NULL ||
               strstr(fault->message, "XML_PARSE_HUGE") != NULL) {
        reader->status = ND_FAIL(
            reader->error,
            "one tag or comment is over 10 MB, which is the limit: --raise-limits 10 lifts it");
    } else if (fault->code == XML_ERR_DOCUMENT_END && reader->depth > 0) {
        reader->status = ND_FAIL(reader->error, "the file ends inside <%.60s>: is it cut short?",
                                 reader->names[reader->depth]);
    } else {
        reader->status = ND_FAIL(reader->error, "bad XML: %.*s", (int)strcspn(fault->message, "\n"),
                                 fault->message);
    }
}

static void survey_letter(tag_survey *tags, char letter) {
    if (letter == '<') { /* which no value may hold */
        *tags = (tag_survey){.place = AFTER_BRACKET, .default_count = tags->default_count};
    } else if (tags->place == AFTER_BRACKET) {
        tags->place = letter == '!' ? AFTER_BANG : IN_TAG;
    } else if (tags->place == AFTER_BANG) {
        tags->is_attlist = letter == 'A';
        tags->place = tags->is_attlist ? IN_TAG : IN_TEXT;
    } else if (tags->quote != '\0') {
        tags->quote = (char)(letter == tags->quote ? '\0' : tags->quote);
    } else if (letter == '>') {
        tags->place = IN_TEXT;
    } else if (tags->place == IN_TAG && (letter == '"' || letter == '\'')) {
        tags->quote = letter;
        ++*(tags->is_attlist ? &tags->default_count : &tags->count);
    }
}

/* Before 2.12, libxml2 takes time in the square of a tag's attributes, and only then shows it. */
static nd_status check_attributes(xml_reader *reader) {
    tag_survey tags = reader->tags;
    int most = 0;
    for (const char *at = nd_source_text(reader->source); *at != '\0'; at++) {
        survey_letter(&tags, *at);
        most = tags.count > most ? tags.count : most;
    }
    reader->tags = tags;
    return nd_check_count(most + tags.default_count, MOST_ATTRIBUTES, reader->source->limit_factor,
                          "attributes in one element", reader->error);
}

/* Its table of names slows down likewise. */
static nd_status check_names(const xml_reader *reader) {
#if LIBXML_VERSION >= 21400
    const int count = xmlDictSize(xmlCtxtGetDict(reader->parser));
#else
    const int count = xmlDictSize(reader->parser->dict);
#endif
    return nd_check_count(count, MOST_NAMES, reader->source->limit_factor,
                          "names of elements and attributes", reader->error);
}

static bool is_well_formed(xmlParserCtxt *parser) {
#if LIBXML_VERSION >= 21400
    return (xmlCtxtGetStatus(parser) & XML_STATUS_NOT_WELL_FORMED) == 0;
#else
    return parser->wellFormed != 0;
#endif
}

/* The parser makes a document for a declared entity, and leaves it to the caller. */
static void free_parser(xmlParserCtxt *parser) {
#if LIBXML_VERSION >= 21400
    xmlFreeDoc(xmlCtxtGetDocument(parser));
#else
    xmlFreeDoc(parser->myDoc);
#endif
    xmlFreeParserCtxt(parser);
}

static nd_status feed(xml_reader *reader) {
    nd_source *source = reader->source;
    /* XML allows no space before its declaration, but pasting leaves some. */
    for (int left = (int)strspn(nd_source_text(source), SPACE); left > 0; left--) {
        reader->skipped_lines += source->window.items[source->at++] == '\n';
    }
    for (;;) {
        const bool is_last = nd_source_ended(source);
        ND_TRY(check_attributes(reader));
        xmlParseChunk(reader->parser, nd_source_text(source), nd_source_size(source), is_last);
        source->at = source->window.count;
        ND_TRY(reader->status);
        ND_TRY(check_names(reader));
        if (is_last) {
            source->blamed_line = 0;
            return is_well_formed(reader->parser) ? ND_OK : ND_FAIL(reader->error, "bad XML");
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
    ND_TRY_MEMORY(reader->parser != NULL, reader->error);
    /* The source has decoded the text, whatever encoding it declares. */
    const int huge = reader->source->limit_factor > 1 ? XML_PARSE_HUGE : 0;
    const int options = huge | XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_IGNORE_ENC;
#if LIBXML_VERSION >= 21300
    xmlCtxtSetOptions(reader->parser, options);
    xmlCtxtSetErrorHandler(reader->parser, on_fault, reader);
#else
    xmlCtxtUseOptions(reader->parser, options);
#endif
    const nd_status status = feed(reader);
    free_parser(reader->parser);
    return status;
}

nd_status nd_xml_read(nd_source *source, nd_xml_visitor *start, nd_xml_visitor *end, void *context,
                      nd_error *error) {
    xml_reader reader = {source, start, end, context, error, .names = {""}};
    static pthread_once_t once = PTHREAD_ONCE_INIT; /* two threads may not set it up at once */
    pthread_once(&once, xmlInitParser);
#if LIBXML_VERSION >= 21300
    const nd_status status = parse(&reader);
#else
    /* Some failed allocations go to this thread's handler, not the parser's, and it would print. */
    const xmlStructuredErrorFunc usual = xmlStructuredError;
    void *usual_context = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(&reader, on_fault);
    const nd_status status = parse(&reader);
    xmlSetStructuredErrorFunc(usual_context, usual);
#endif
    free(reader.text.items);
    free(reader.attributes.items);
    return status;
}
