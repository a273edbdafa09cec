/* SNDlib's native text format for networks: sections of words and brackets, with # comments. */
#include <string.h>
#include <strings.h>

#include "base/text/suggest.h"
#include "io/formats.h"
#include "io/sndlib/sndlib.h"

static const char HEADER[] = "?SNDlib native format";

typedef enum { META, NODES, LINKS, DEMANDS, ADMISSIBLE_PATHS } section;
static const char *const SECTION_NAMES[] = {"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS",
                                            NULL};

typedef struct {
    nd_source *source;
    nd_sndlib builder;
    char *rest;                      /* of the line, after `word`; NULL at the end */
    char word[ND_MAX_ID_LENGTH + 1]; /* the next to be used; empty at the end */
    nd_error *error;
} text_reader;

static nd_status advance(text_reader *reader) {
    reader->word[0] = '\0';
    while (reader->rest != NULL) {
        reader->rest += strspn(reader->rest, " \t");
        if (*reader->rest != '\0' && *reader->rest != '#') {
            const size_t length =
                strchr("()", *reader->rest) != NULL ? 1 : strcspn(reader->rest, " \t()");
            if (length > ND_MAX_ID_LENGTH) {
                return ND_FAIL(reader->error, "a word is longer than %d bytes", ND_MAX_ID_LENGTH);
            }
            memcpy(reader->word, reader->rest, length);
            reader->word[length] = '\0';
            reader->rest += length;
            break;
        }
        ND_TRY(nd_source_line(reader->source, &reader->rest, reader->error));
    }
    return ND_OK;
}

static bool is_at(const text_reader *reader, char bracket) {
    return reader->word[0] == bracket;
}

static nd_status unexpected(const text_reader *reader, const char *wanted) {
    if (is_at(reader, '\0')) {
        return ND_FAIL(reader->error, "the file ends where %s should come: is it cut short?",
                       wanted);
    }
    return ND_FAIL(reader->error, "expected %s, not \"%.60s\"", wanted, reader->word);
}

static nd_status require_value(const text_reader *reader, const char *wanted) {
    const bool is_value = !is_at(reader, '\0') && !is_at(reader, '(') && !is_at(reader, ')');
    return is_value ? ND_OK : unexpected(reader, wanted);
}

static nd_status require_bracket(const text_reader *reader, char bracket) {
    return is_at(reader, bracket) ? ND_OK : unexpected(reader, bracket == '(' ? "'('" : "')'");
}

static nd_status take_bracket(text_reader *reader, char bracket) {
    ND_TRY(require_bracket(reader, bracket));
    return advance(reader);
}

static nd_status use_field(text_reader *reader, nd_sndlib_field field) {
    ND_TRY(require_value(reader, "a value"));
    return nd_sndlib_set(&reader->builder, field, reader->word, reader->error);
}

static nd_status take_field(text_reader *reader, nd_sndlib_field field) {
    ND_TRY(use_field(reader, field));
    return advance(reader);
}

static nd_status take_pair(text_reader *reader, nd_sndlib_field first, nd_sndlib_field second) {
    ND_TRY(take_bracket(reader, '('));
    ND_TRY(take_field(reader, first));
    ND_TRY(take_field(reader, second));
    return take_bracket(reader, ')');
}

/* id [( longitude latitude )] */
static nd_status take_node(text_reader *reader) {
    return is_at(reader, '(') ? take_pair(reader, ND_SNDLIB_X, ND_SNDLIB_Y) : ND_OK;
}

/* id ( source target ) capacity cost routing_cost setup_cost ( {capacity cost}* ) */
static nd_status take_link(text_reader *reader) {
    ND_TRY(take_pair(reader, ND_SNDLIB_SOURCE, ND_SNDLIB_TARGET));
    ND_TRY(take_field(reader, ND_SNDLIB_INSTALLED));
    ND_TRY(take_field(reader, ND_SNDLIB_INSTALLED_COST));
    ND_TRY(take_field(reader, ND_SNDLIB_ROUTING_COST));
    ND_TRY(take_field(reader, ND_SNDLIB_SETUP_COST));
    ND_TRY(take_bracket(reader, '('));
    while (!is_at(reader, ')')) {
        ND_TRY(take_field(reader, ND_SNDLIB_MODULE_CAPACITY));
        ND_TRY(take_field(reader, ND_SNDLIB_MODULE_COST));
        ND_TRY(nd_sndlib_end_module(&reader->builder, reader->error));
    }
    return advance(reader);
}

/* id ( source target ) routing_unit value max_path_length */
static nd_status take_demand(text_reader *reader) {
    ND_TRY(take_pair(reader, ND_SNDLIB_SOURCE, ND_SNDLIB_TARGET));
    ND_TRY(take_field(reader, ND_SNDLIB_ROUTING_UNIT));
    ND_TRY(take_field(reader, ND_SNDLIB_VALUE));
    return take_field(reader, ND_SNDLIB_HOP_LIMIT);
}

static nd_status take_items(text_reader *reader, nd_sndlib_item item,
                            nd_status (*take)(text_reader *)) {
    ND_TRY(advance(reader));
    while (!is_at(reader, ')')) {
        const int first_line = reader->source->blamed_line;
        ND_TRY(require_value(reader, "an id or ')'"));
        ND_TRY(nd_sndlib_begin(&reader->builder, item, reader->word, reader->error));
        ND_TRY(advance(reader));
        ND_TRY(take(reader));
        const int next_line = reader->source->blamed_line;
        reader->source->blamed_line = first_line;
        ND_TRY(nd_sndlib_end(&reader->builder, reader->error));
        reader->source->blamed_line = next_line;
    }
    return ND_OK;
}

/* The value in `unit = value`, if the text starts so; else NULL. */
static const char *unit_in(const char *text, bool needs_sign) {
    if (strncasecmp(text, "unit", 4) != 0 || strchr("= \t", text[4]) == NULL) {
        return NULL;
    }
    text += 4 + strspn(text + 4, " \t");
    return needs_sign && *text != '=' ? NULL : text + strspn(text, " \t=");
}

/* A line of `key = value`, where a value is free text. The section's first line may also hold more
 * keys, and its closing bracket. */
static nd_status take_meta_line(text_reader *reader, bool is_first) {
    char *const key = reader->rest - strlen(reader->word);
    char *at = key;
    for (int depth = 0; *at != '\0' && *at != '#'; at++) {
        const bool may_be_key = at == key || (is_first && (at[-1] == ' ' || at[-1] == '\t'));
        const char *value = may_be_key ? unit_in(at, at != key) : NULL;
        if (value != NULL) {
            char unit[64];
            snprintf(unit, sizeof unit, "%.*s", (int)strcspn(value, " \t#)"), value);
            ND_TRY(nd_sndlib_declare_unit(&reader->builder, unit, reader->error));
        }
        depth += (*at == '(') - (*at == ')');
        if (depth < 0 && (is_first || (at[-1] == ' ' && at[1 + strspn(at + 1, " \t")] == '\0'))) {
            break;
        }
    }
    reader->rest = at;
    return advance(reader);
}

static nd_status take_meta(text_reader *reader) {
    const int first_line = reader->source->blamed_line;
    ND_TRY(advance(reader));
    while (!is_at(reader, ')')) {
        ND_TRY(require_value(reader, "a key or ')'"));
        ND_TRY(take_meta_line(reader, reader->source->blamed_line == first_line));
    }
    return ND_OK;
}

/* id ( link* ) */
static nd_status take_path(text_reader *reader) {
    ND_TRY(require_value(reader, "an id or ')'"));
    ND_TRY(advance(reader));
    ND_TRY(take_bracket(reader, '('));
    while (!is_at(reader, ')')) {
        ND_TRY(require_value(reader, "a link or ')'"));
        ND_TRY(nd_sndlib_extend_path(&reader->builder, reader->word, reader->error));
        ND_TRY(advance(reader));
    }
    ND_TRY(nd_sndlib_extend_path(&reader->builder, NULL, reader->error));
    return advance(reader);
}

/* demand ( path* ) */
static nd_status take_demand_paths(text_reader *reader) {
    nd_sndlib *builder = &reader->builder;
    ND_TRY(require_value(reader, "a demand or ')'"));
    memcpy(builder->id, reader->word, sizeof builder->id);
    builder->item = ND_SNDLIB_DEMAND;
    ND_TRY(advance(reader));
    ND_TRY(take_bracket(reader, '('));
    while (!is_at(reader, ')')) {
        ND_TRY(take_path(reader));
    }
    ND_TRY(nd_sndlib_end_paths(builder, builder->id, reader->error));
    builder->item = ND_SNDLIB_NONE;
    return advance(reader);
}

static nd_status take_paths(text_reader *reader) {
    ND_TRY(advance(reader));
    while (!is_at(reader, ')')) {
        ND_TRY(take_demand_paths(reader));
    }
    return ND_OK;
}

/* From its name to its closing bracket. */
static nd_status take_section(text_reader *reader) {
    int name = 0;
    ND_TRY(nd_choose(SECTION_NAMES, reader->word, &name, reader->error));
    ND_TRY(advance(reader));
    ND_TRY(require_bracket(reader, '('));
    switch ((section)name) {
    case META:
        return take_meta(reader);
    case NODES:
        return take_items(reader, ND_SNDLIB_NODE, take_node);
    case LINKS:
        return take_items(reader, ND_SNDLIB_LINK, take_link);
    case DEMANDS:
        return take_items(reader, ND_SNDLIB_DEMAND, take_demand);
    default:
        return take_paths(reader);
    }
}

/* ?SNDlib native format; type: network; version: 1.0 */
static nd_status take_header(text_reader *reader) {
    char *type = strstr(reader->rest, "type:");
    if (type != NULL) {
        type += strlen("type:");
        type += strspn(type, " \t");
        type[strcspn(type, "; \t")] = '\0';
        if (strcasecmp(type, "network") != 0) {
            return nd_sndlib_refuse_kind(type, reader->error);
        }
    }
    reader->rest += strlen(reader->rest);
    return advance(reader);
}

static nd_status take_file(text_reader *reader) {
    ND_TRY(nd_source_line(reader->source, &reader->rest, reader->error));
    ND_TRY(advance(reader));
    if (is_at(reader, '?')) {
        ND_TRY(take_header(reader));
    }
    while (!is_at(reader, '\0')) {
        ND_TRY(take_section(reader));
        ND_TRY(advance(reader));
    }
    reader->source->blamed_line = 0;
    return ND_OK;
}

/* Files that people write often lack the header. */
bool nd_sndlib_text_detect(const char *head) {
    while (*head == '#') {
        head += strcspn(head, "\r\n");
        head += strspn(head, " \t\r\n");
    }
    for (int name = META; name <= DEMANDS; name++) {
        const size_t length = strlen(SECTION_NAMES[name]);
        if (strncmp(head, SECTION_NAMES[name], length) == 0) {
            return head[length + strspn(head + length, " \t")] == '(';
        }
    }
    return strncasecmp(head, HEADER, strlen(HEADER)) == 0;
}

nd_status nd_sndlib_text_read(nd_source *source, const nd_read_options *options,
                              nd_network *network, nd_error *error) {
    text_reader reader = {.source = source, .error = error};
    ND_TRY(nd_sndlib_start(&reader.builder, options, network, error));
    return nd_sndlib_finish(&reader.builder, take_file(&reader), error);
}
