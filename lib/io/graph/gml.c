/* GML (Himsolt, "GML: A portable Graph File Format"): keys, each with a number, a string or a list
 * of more keys in [ ]. Strings hold HTML entities. */
#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/formats.h"
#include "io/graph/graph.h"

enum { MAX_DEPTH = 64, LONGEST_KEY = 255, LONGEST_ENTITY = 10, LAST_CODE = 0x10ffff };

/* The depths of the lists that matter. */
enum { IN_FILE, IN_GRAPH, IN_ITEM, IN_ATTRIBUTE };

static const char SPACE[] = " \t\r\n";
static const char WORD_ENDS[] = " \t\r\n[]\"";

typedef enum { END, OPEN, CLOSE, WORD, STRING } token;

typedef struct {
    nd_file_graph graph;
    nd_error *error;
    const char *rest; /* of the line at hand; NULL after the last */
    token token;
    nd_chars text; /* of a word or a string */
    char key[LONGEST_KEY + 1];
    int depth;
    int skipped_from; /* the depth of the list whose content is passed over, or 0 */
    int item;
    bool has_graph, is_yed;
    int arrow_count; /* of the edge at hand */
} gml_reader;

static nd_status next_line(gml_reader *reader) {
    char *line = NULL;
    ND_TRY(nd_source_line(reader->graph.source, &line, reader->error));
    reader->rest = line;
    return ND_OK;
}

/* The character that NAME stands for in &NAME;, or 0. */
static long entity_code(const char *name) {
    if (*name != '#') {
        const htmlEntityDesc *entity = htmlEntityLookup((const xmlChar *)name);
        return entity == NULL ? 0 : (long)entity->value;
    }
    const bool is_hex = name[1] == 'x' || name[1] == 'X';
    char *end = NULL;
    const long code = strtol(name + 1 + is_hex, &end, is_hex ? 16 : 10);
    const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return *end == '\0' && code > 0 && code <= LAST_CODE && !is_surrogate ? code : 0;
}

/* In place: no entity is shorter than its UTF-8. An ampersand that starts none stays. */
static void decode_entities(char *text) {
    char *out = text;
    while (*text != '\0') {
        char name[LONGEST_ENTITY + 1] = "";
        int length = 0;
        while (*text == '&' && length < LONGEST_ENTITY && !strchr(";", text[length + 1])) {
            name[length] = text[length + 1];
            length++;
        }
        const long code = length > 0 && text[length + 1] == ';' ? entity_code(name) : 0;
        if (code == 0) {
            *out++ = *text++;
        } else {
            out += xmlCopyCharMultiByte((xmlChar *)out, (int)code);
            text += length + 2;
        }
    }
    *out = '\0';
}

static nd_status take_up_to(gml_reader *reader, const char *ends) {
    const int length = (int)strcspn(reader->rest, ends);
    ND_TRY_MEMORY(ND_APPEND(&reader->text, reader->rest, length) && ND_PUSH(&reader->text, '\0'),
                  reader->error);
    reader->rest += length;
    return ND_OK;
}

static nd_status take_string(gml_reader *reader) {
    const int first_line = reader->graph.source->blamed_line;
    ND_TRY(take_up_to(reader, "\""));
    while (*reader->rest != '"') {
        reader->text.items[reader->text.count - 1] = '\n';
        ND_TRY(next_line(reader));
        if (reader->rest == NULL || reader->text.count > ND_MAX_ITEM_MIB << 20) {
            reader->graph.source->blamed_line = first_line;
            return ND_FAIL(reader->error, "the string that starts here has no closing quote");
        }
        ND_TRY(take_up_to(reader, "\""));
    }
    reader->rest++;
    decode_entities(reader->text.items);
    return ND_OK;
}

static nd_status advance(gml_reader *reader) {
    reader->token = END;
    reader->text.count = 0;
    while (reader->rest != NULL) {
        reader->rest += strspn(reader->rest, SPACE);
        const char letter = *reader->rest;
        if (letter == '\0' || letter == '#') {
            ND_TRY(next_line(reader));
        } else if (letter == '[' || letter == ']') {
            reader->token = letter == '[' ? OPEN : CLOSE;
            reader->rest++;
            return ND_OK;
        } else {
            reader->token = letter == '"' ? STRING : WORD;
            reader->rest += letter == '"';
            return letter == '"' ? take_string(reader) : take_up_to(reader, WORD_ENDS);
        }
    }
    return ND_OK;
}

static bool has_key(const gml_reader *reader, const char *key) {
    return strcasecmp(reader->key, key) == 0;
}

static nd_status open_list(gml_reader *reader) {
    nd_file_graph *graph = &reader->graph;
    const int outer = reader->depth++;
    if (outer == MAX_DEPTH) {
        return ND_FAIL(reader->error, "nested more than %d deep, which is the limit", MAX_DEPTH);
    }
    if (reader->skipped_from > 0 || (outer == IN_ITEM && has_key(reader, "graphics"))) {
        return ND_OK;
    }
    if (outer == IN_FILE && has_key(reader, "graph") && !reader->has_graph) {
        reader->has_graph = true;
        return ND_OK;
    }
    if (outer == IN_GRAPH && (has_key(reader, "node") || has_key(reader, "edge"))) {
        reader->arrow_count = 0;
        return nd_file_graph_add(graph, has_key(reader, "node") ? ND_GRAPH_NODE : ND_GRAPH_EDGE,
                                 &reader->item);
    }
    if (outer == IN_GRAPH && nd_file_graph_defaults_item(reader->key) != ND_NONE) {
        reader->item = nd_file_graph_defaults_item(reader->key);
        return ND_OK;
    }
    reader->skipped_from = reader->depth;
    if (outer == IN_FILE && has_key(reader, "graph")) {
        return nd_file_graph_unsupported(graph, "graphs after the first");
    }
    if (outer == IN_GRAPH && has_key(reader, "hyperedge")) {
        return nd_file_graph_unsupported(graph, "hyperedges");
    }
    return outer > IN_ITEM ? ND_OK : nd_file_graph_set(graph, reader->item, reader->key, NULL);
}

static nd_status close_list(gml_reader *reader) {
    if (reader->depth == IN_FILE) {
        return ND_FAIL(reader->error, "this ']' closes nothing");
    }
    if (reader->depth == IN_ITEM && reader->skipped_from == 0) {
        if (reader->is_yed && reader->arrow_count != 1) {
            nd_file_graph_draw_both_ways(&reader->graph, reader->item);
        }
        reader->item = ND_GRAPH_WHOLE;
    }
    if (reader->depth-- == reader->skipped_from) {
        reader->skipped_from = 0;
    }
    return ND_OK;
}

static nd_status take_item_value(gml_reader *reader, const char *text) {
    nd_file_graph *graph = &reader->graph;
    nd_file_graph_item *item = &graph->items.items[reader->item];
    if (has_key(reader, "id")) {
        return nd_file_graph_put(graph, reader->item, ND_ROLE_ID, text);
    }
    if (item->kind == ND_GRAPH_EDGE && (has_key(reader, "source") || has_key(reader, "target"))) {
        return nd_file_graph_put(graph, reader->item,
                                 has_key(reader, "source") ? ND_ROLE_SOURCE : ND_ROLE_TARGET, text);
    }
    if (has_key(reader, "isGroup")) {
        item->is_group = strcmp(text, "0") != 0;
        return ND_OK;
    }
    return nd_file_graph_set(graph, reader->item, reader->key, text);
}

static nd_status take_value(gml_reader *reader, const char *text) {
    if (reader->depth == IN_FILE) {
        reader->is_yed |= has_key(reader, "Creator") && strcmp(text, "yFiles") == 0;
    } else if (reader->depth == IN_ITEM) {
        return take_item_value(reader, text);
    } else if (reader->depth == IN_ATTRIBUTE) {
        const bool is_arrow = has_key(reader, "sourceArrow") || has_key(reader, "targetArrow");
        reader->arrow_count += is_arrow && strcmp(text, "none") != 0;
    } else if (has_key(reader, "directed")) {
        reader->graph.is_directed = strcmp(text, "1") == 0;
        if (!reader->graph.is_directed && strcmp(text, "0") != 0) {
            return ND_FAIL(reader->error, "\"directed\" is 0 or 1, not \"%.60s\"", text);
        }
    } else if (has_key(reader, "multigraph")) {
        reader->graph.multiplicity = strcmp(text, "0") == 0 ? ND_SIMPLE_GRAPH : ND_MULTIGRAPH;
    } else {
        return nd_file_graph_set(&reader->graph, ND_GRAPH_WHOLE, reader->key, text);
    }
    return ND_OK;
}

static nd_status take_pair(gml_reader *reader) {
    const char *key = reader->token == OPEN ? "[" : reader->text.items;
    if (reader->token != WORD || isdigit((unsigned char)*key) || strlen(key) > LONGEST_KEY) {
        return ND_FAIL(reader->error, "expected a key, not \"%.60s\": is a value or quote missing?",
                       key);
    }
    snprintf(reader->key, sizeof reader->key, "%s", key);
    ND_TRY(advance(reader));
    if (reader->token == END || reader->token == CLOSE) {
        return ND_FAIL(reader->error, "\"%.60s\" has no value", reader->key);
    }
    if (reader->token == OPEN) {
        return open_list(reader);
    }
    return reader->skipped_from > 0 ? ND_OK : take_value(reader, reader->text.items);
}

static nd_status read_file(gml_reader *reader) {
    ND_TRY(advance(reader));
    while (reader->token != END) {
        ND_TRY(reader->token == CLOSE ? close_list(reader) : take_pair(reader));
        ND_TRY(advance(reader));
    }
    if (reader->depth > IN_FILE) {
        return ND_FAIL(reader->error, "the file ends before a ']': is it cut short?");
    }
    return nd_file_graph_build(&reader->graph);
}

/* "graph [", after any comments and a few words such as: Creator "yFiles" Version 2.2 */
bool nd_gml_detect(const char *head) {
    enum { MOST_WORDS = 16 };
    static const char opening[] = "graph";
    for (int words = 0; words < MOST_WORDS && *head != '\0'; head += strspn(head, SPACE)) {
        if (*head == '#') {
            head += strcspn(head, "\r\n");
            continue;
        }
        const bool is_graph = strncasecmp(head, opening, strlen(opening)) == 0 &&
                              strcspn(head, WORD_ENDS) == strlen(opening);
        head += *head == '"' ? 1 + strcspn(head + 1, "\"") : strcspn(head, " \t\r\n[");
        head += *head == '"';
        if (head[strspn(head, SPACE)] == '[') {
            const char *first = head + strspn(head, " \t\r\n[");
            return is_graph && strchr(WORD_ENDS, first[strcspn(first, " \t\r\n[],;")]) != NULL;
        }
        words++;
    }
    return false;
}

nd_status nd_gml_read(nd_source *source, const nd_read_options *options, nd_network *network,
                      nd_error *error) {
    gml_reader reader = {.error = error, .rest = ""};
    nd_status status = nd_file_graph_start(&reader.graph, source, options, network, error);
    if (status == ND_OK) {
        status = read_file(&reader);
    }
    nd_file_graph_free(&reader.graph);
    free(reader.text.items);
    return status;
}
