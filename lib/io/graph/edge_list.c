/* NetworkX's edge lists. A line has two nodes, and then a Python dictionary, a weight, or nothing.
 */
#include <string.h>

#include "base/text/number.h"
#include "io/formats.h"
#include "io/graph/graph.h"
#include "io/lists/both_ways.h"

enum { LINES_TO_DETECT = 3 };

static const char BLANKS[] = " \t";
static const char SPACE[] = " \t\r\n";
static const char SHAPE[] = "a line of an edge list has two nodes without spaces in their names, "
                            "and then a weight or a dictionary such as {'capacity': 100}";

typedef struct {
    nd_file_graph graph;
    nd_names nodes;
    bool has_bare_weights;
} edge_reader;

/* Two words alone may be a table's header, unless they are numbers. */
static bool is_edge(const char *line) {
    bool has_numbered_ends = true;
    for (int end = 0; end < 2; end++) {
        const size_t length = strcspn(line, " \t\r\n,;|\"{");
        if (length == 0 || strchr(" \r\n", line[length]) == NULL) {
            return false;
        }
        has_numbered_ends &= strspn(line, "0123456789") == length;
        line += length + strspn(line + length, " ");
    }
    if (*line == '{') {
        return line[1] == '}' || line[1] == '\'';
    }
    double weight = 0;
    const char *rest = nd_number_scan(line, 0, &weight);
    return rest == NULL ? has_numbered_ends && strchr("\r\n", *line) != NULL
                        : strchr("\r\n", rest[strspn(rest, BLANKS)]) != NULL;
}

/* NetworkX writes no comment, and one above bare numbers may be a table's header. */
bool nd_edge_list_detect(const char *head) {
    for (int count = 0; count < LINES_TO_DETECT && *head != '\0'; count++) {
        if (*head == '#' || !is_edge(head)) {
            return false;
        }
        head += strcspn(head, "\r\n");
        head += strspn(head, SPACE);
    }
    return true;
}

/* Cuts off the text before the first of `ends` that is outside quotes and brackets, or gives NULL.
 */
static char *cut(char **rest, const char *ends) {
    char *start = *rest + strspn(*rest, BLANKS);
    char quote = '\0';
    int depth = 0;
    for (char *at = start; *at != '\0'; at++) {
        if (quote != '\0') {
            if (*at == '\\' && at[1] != '\0') {
                at++;
            } else if (*at == quote) {
                quote = '\0';
            }
        } else if (*at == '\'' || *at == '"') {
            quote = *at;
        } else if (depth == 0 && strchr(ends, *at) != NULL) {
            *at = '\0';
            *rest = at + 1;
            return start;
        } else {
            depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
        }
    }
    return NULL;
}

/* Without its quotes and escapes, or the np.float64() that NumPy puts round it. */
static char *plain(char *text) {
    char *opening = strchr(text, '(');
    if (strncmp(text, "np.", 3) == 0 && opening != NULL) {
        text[strlen(text) - 1] = '\0';
        text = opening + 1;
    }
    if (*text != '\'' && *text != '"') {
        return text;
    }
    char *to = text + 1;
    for (const char *at = to; *at != '\0' && *at != *text; at++) {
        at += *at == '\\' && at[1] != '\0' && strchr("\\'\"", at[1]) != NULL;
        *to++ = *at;
    }
    *to = '\0';
    return text + 1;
}

static nd_status take_value(nd_file_graph *graph, int edge, const char *name, char *value) {
    if (strcmp(value, "None") == 0 || strcmp(value, "nan") == 0) {
        return ND_OK;
    }
    if (*value == '\0' || strchr("([{", *value) == NULL) {
        return nd_file_graph_set(graph, edge, name, plain(value));
    }
    if (!nd_file_graph_is_list(name)) {
        return nd_file_graph_set(graph, edge, name, NULL);
    }
    char *rest = value + 1;
    for (char *item = cut(&rest, ",)]}"); item != NULL; item = cut(&rest, ",)]}")) {
        ND_TRY(*item == '\0' ? ND_OK : nd_file_graph_set(graph, edge, name, plain(item)));
    }
    return ND_OK;
}

/* `rest` follows the opening brace. */
static nd_status take_dictionary(nd_file_graph *graph, int edge, char *rest) {
    const char *closing = strrchr(rest, '}');
    if (closing == NULL || closing[1 + strspn(closing + 1, BLANKS)] != '\0') {
        return ND_FAIL(graph->error, "%s", SHAPE);
    }
    while (rest + strspn(rest, BLANKS) < closing) {
        char *name = cut(&rest, ":");
        char *value = name == NULL ? NULL : cut(&rest, ",}");
        if (value == NULL) {
            return ND_FAIL(graph->error, "%s", SHAPE);
        }
        ND_TRY(take_value(graph, edge, plain(name), value));
    }
    return ND_OK;
}

static nd_status take_node(edge_reader *reader, const char *id) {
    const int known = nd_names_count(&reader->nodes);
    int node = nd_names_add(&reader->nodes, id);
    if (node != known) {
        return ND_MEMORY_STATUS(node != ND_NONE, reader->graph.error);
    }
    ND_TRY(nd_file_graph_add(&reader->graph, ND_GRAPH_NODE, &node));
    return nd_file_graph_put(&reader->graph, node, ND_ROLE_ID, id);
}

static char *cut_word(char **rest) {
    char *word = *rest + strspn(*rest, BLANKS);
    char *end = word + strcspn(word, BLANKS);
    *rest = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

static nd_status take_line(edge_reader *reader, char *line) {
    nd_file_graph *graph = &reader->graph;
    const char *from = cut_word(&line);
    const char *to = cut_word(&line);
    if (*from == '\0' || *from == '#') {
        return ND_OK;
    }
    ND_TRY(*to == '\0' ? ND_FAIL(graph->error, "%s", SHAPE) : take_node(reader, from));
    ND_TRY(take_node(reader, to));
    int edge = ND_NONE;
    ND_TRY(nd_file_graph_add(graph, ND_GRAPH_EDGE, &edge));
    ND_TRY(nd_file_graph_put(graph, edge, ND_ROLE_SOURCE, from));
    ND_TRY(nd_file_graph_put(graph, edge, ND_ROLE_TARGET, to));
    if (*line == '{') {
        return take_dictionary(graph, edge, line + 1);
    }
    const char *weight = cut_word(&line);
    if (*line != '\0') {
        return ND_FAIL(graph->error, "%s", SHAPE);
    }
    reader->has_bare_weights |= *weight != '\0';
    return *weight == '\0' ? ND_OK : nd_file_graph_set(graph, edge, "weight", weight);
}

static nd_status take_lines(edge_reader *reader) {
    nd_file_graph *graph = &reader->graph;
    char *line = NULL;
    ND_TRY(nd_source_line(graph->source, &line, graph->error));
    while (line != NULL) {
        ND_TRY(take_line(reader, line));
        ND_TRY(nd_source_line(graph->source, &line, graph->error));
    }
    graph->multiplicity = ND_MULTIGRAPH;
    ND_TRY(nd_file_graph_build(graph));
    nd_notes_add_if(&graph->network->warnings, reader->has_bare_weights,
                    "%s has no header, so its numbers are read as routing weights: if they are "
                    "capacities, put the line \"from to capacity\" above them",
                    graph->source->name);
    /* The file does not say whether its graph was directed, any more than a table does. */
    graph->source->blamed_line = 0;
    return nd_join_directions(graph->network, &(nd_link_table){.file = graph->source->name},
                              graph->options, graph->error);
}

nd_status nd_edge_list_read(nd_source *source, const nd_read_options *options, nd_network *network,
                            nd_error *error) {
    edge_reader reader = {0};
    nd_status status = nd_file_graph_start(&reader.graph, source, options, network, error);
    if (status == ND_OK) {
        status = take_lines(&reader);
    }
    nd_file_graph_free(&reader.graph);
    nd_names_free(&reader.nodes);
    return status;
}
