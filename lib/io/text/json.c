#include "io/text/json.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "io/text/json_scan.h"

enum { FEW_KEYS = 24 }; /* up to here, comparing all pairs beats a table */

/* A value's line is kept in `valueint`, which cJSON has deprecated and does not need. */
void nd_json_blame(nd_source *source, const cJSON *value) {
    source->blamed_line = value->valueint;
}

static nd_status repeated(const char *key, nd_error *error) {
    return ND_FAIL(error, "the key \"%.200s\" is given twice", key);
}

static nd_status add_key(nd_names *seen, const char *key, nd_error *error) {
    const int known = nd_names_count(seen);
    const int number = nd_names_add(seen, key);
    ND_TRY_MEMORY(number != ND_NONE, error);
    return number < known ? repeated(key, error) : ND_OK;
}

static nd_status check_against_earlier(const cJSON *object, const cJSON *member, nd_error *error) {
    for (const cJSON *other = object->child; other != member; other = other->next) {
        if (other->string[0] == member->string[0] && strcmp(other->string, member->string) == 0) {
            return repeated(member->string, error);
        }
    }
    return ND_OK;
}

static nd_status check_keys(nd_source *source, const cJSON *object, nd_error *error) {
    const bool has_few = cJSON_GetArraySize(object) <= FEW_KEYS;
    nd_names seen = {0};
    nd_status status = ND_OK;
    for (const cJSON *member = object->child; member && status == ND_OK; member = member->next) {
        nd_json_blame(source, member);
        status = has_few ? check_against_earlier(object, member, error)
                         : add_key(&seen, member->string, error);
    }
    nd_names_free(&seen);
    return status;
}

/* Walks the tree in the order of the text. An object is checked once its members have lines. */
static nd_status mark_lines(nd_source *source, cJSON *value, const nd_ints *lines,
                            nd_error *error) {
    cJSON *parents[ND_JSON_MAX_DEPTH];
    int depth = 0;
    for (int at = 0; at < lines->count && value != NULL; at++) {
        value->valueint = lines->items[at];
        if (value->child != NULL) {
            parents[depth++] = value;
            value = value->child;
            continue;
        }
        while (value->next == NULL && depth > 0) {
            value = parents[--depth];
            ND_TRY(cJSON_IsObject(value) ? check_keys(source, value, error) : ND_OK);
        }
        value = value->next;
    }
    return ND_OK;
}

/* The grammar is sound by now, which leaves cJSON two reasons to fail. */
static nd_status explain_failure(const char *text, int length, nd_error *error) {
    for (int at = 0; at + 2 < length; at++) {
        if (text[at] == '\\' && text[at + 1] == 'u' && strchr("dD", text[at + 2]) != NULL) {
            return ND_FAIL(error, "a \\u escape is half of a surrogate pair");
        }
    }
    return ND_OUT_OF_MEMORY(error);
}

/* Every parse writes cJSON's global error position, even one that succeeds. */
static cJSON *parse_in_turn(const char *text, int length) {
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    cJSON *tree = cJSON_ParseWithLength(text, (size_t)length);
    pthread_mutex_unlock(&turn);
    return tree;
}

/* The caller deletes the tree even after a failure. `lines` is a workspace. */
static nd_status parse(nd_source *source, nd_ints *lines, cJSON **tree, nd_error *error) {
    int length = 0;
    lines->count = 0;
    ND_TRY(nd_json_scan(source, &length, lines, error));
    const char *text = nd_source_text(source) - length;
    *tree = parse_in_turn(text, length);
    if (*tree == NULL) {
        return explain_failure(text, length, error);
    }
    ND_TRY(mark_lines(source, *tree, lines, error));
    nd_json_blame(source, *tree);
    return ND_OK;
}

typedef struct {
    nd_json_visitor *visit;
    void *context;
    nd_ints lines;
} viewer;

static nd_status show(void *context, nd_source *source, const char *key, nd_error *error) {
    (void)key;
    viewer *view = context;
    cJSON *tree = NULL;
    nd_status status = parse(source, &view->lines, &tree, error);
    if (status == ND_OK) {
        status = view->visit(view->context, tree, error);
    }
    cJSON_Delete(tree);
    return status;
}

nd_status nd_json_value(nd_source *source, nd_json_visitor *visit, void *context, nd_error *error) {
    viewer view = {.visit = visit, .context = context};
    const nd_status status = show(&view, source, NULL, error);
    free(view.lines.items);
    return status;
}

nd_status nd_json_each(nd_source *source, nd_json_visitor *visit, void *context, nd_error *error) {
    viewer view = {.visit = visit, .context = context};
    const nd_status status = nd_json_list(source, show, &view, error);
    free(view.lines.items);
    return status;
}

static nd_status expect(nd_source *source, char wanted, const char *words, nd_error *error) {
    char letter = '\0';
    ND_TRY(nd_json_peek(source, &letter, error));
    if (letter != wanted) {
        return nd_json_unexpected(words, letter, error);
    }
    source->at++;
    return ND_OK;
}

/* From after the opening bracket to after `closer`. */
static nd_status take_items(nd_source *source, char closer, nd_json_taker *take, void *context,
                            nd_error *error) {
    char letter = '\0';
    ND_TRY(nd_json_peek(source, &letter, error));
    for (bool is_first = true; letter != closer; is_first = false) {
        if (!is_first) {
            ND_TRY(expect(source, ',', closer == '}' ? "',' or '}'" : "',' or ']'", error));
        }
        ND_TRY(take(context, source, NULL, error));
        ND_TRY(nd_json_peek(source, &letter, error));
    }
    source->at++;
    return ND_OK;
}

nd_status nd_json_list(nd_source *source, nd_json_taker *take, void *context, nd_error *error) {
    ND_TRY(expect(source, '[', "a list in [ ]", error));
    return take_items(source, ']', take, context, error);
}

typedef struct {
    nd_json_taker *take;
    void *context;
    nd_names keys;
} member_reader;

static nd_status keep_key(void *keys, const cJSON *key, nd_error *error) {
    return add_key(keys, key->valuestring, error);
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    member_reader *reader = context;
    char letter = '\0';
    ND_TRY(nd_json_peek(source, &letter, error));
    if (letter != '"') {
        return nd_json_unexpected("a key in double quotes", letter, error);
    }
    ND_TRY(nd_json_value(source, keep_key, &reader->keys, error));
    ND_TRY(expect(source, ':', "':'", error));
    key = nd_name(&reader->keys, nd_names_count(&reader->keys) - 1);
    return reader->take(reader->context, source, key, error);
}

nd_status nd_json_object(nd_source *source, nd_json_taker *take, void *context, nd_error *error) {
    ND_TRY(expect(source, '{', "an object in { }", error));
    member_reader reader = {.take = take, .context = context};
    const nd_status status = take_items(source, '}', take_member, &reader, error);
    nd_names_free(&reader.keys);
    return status;
}

nd_status nd_json_document(nd_source *source, nd_json_taker *take, void *context, nd_error *error) {
    char letter = '\0';
    ND_TRY(nd_json_object(source, take, context, error));
    ND_TRY(nd_json_peek(source, &letter, error));
    if (letter != '\0') {
        return ND_FAIL(error, "more text follows the closing '}'");
    }
    source->blamed_line = 0;
    return ND_OK;
}

nd_status nd_json_hold(nd_source *source, nd_source *held, nd_error *error) {
    *held = (nd_source){
        .name = source->name, .line = source->line, .limit_factor = source->limit_factor};
    ND_TRY(nd_json_scan_into(source, &held->window, error));
    ND_TRY_MEMORY(ND_RESERVE(&held->window, 1), error);
    held->window.items[held->window.count] = '\0';
    return ND_OK;
}

nd_status nd_json_resume(nd_source *source, nd_source *held, const char *key, nd_json_taker *take,
                         void *context, nd_error *error) {
    nd_source rest = *source;
    *source = *held;
    const nd_status status = take(context, source, key, error);
    rest.blamed_line = source->blamed_line;
    nd_source_close(source);
    *held = (nd_source){0};
    *source = rest;
    return status;
}
