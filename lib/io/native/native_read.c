/* The outline of a native file: its sections, in whatever order they come. */
#include <stdlib.h>
#include <string.h>

#include "io/formats.h"
#include "io/lists/slips.h"
#include "io/native/native.h"
#include "io/native/native_tunnels.h"
#include "io/table/currency.h"

/* Those up to TUNNELS refer to the ones before, and are held back until those are read. */
typedef enum {
    FILE_VERSION,
    NODES,
    LINKS,
    FLOWS,
    MATRICES,
    SRLGS,
    TUNNELS,
    TARGETS,
    GROUPS,
    MODELS,
    NAME,
    NOTE,
    SCHEMA,
    FLOWS_NAME,
    CLASSES,
    CURRENCY,
    SECTION_COUNT
} section;

static const char *const SECTION_KEYS[] = {
    "netdim", "nodes", "links", "flows",   "matrices",   "srlgs",   "tunnels",  "targets", "groups",
    "models", "name",  "note",  "$schema", "flows_name", "classes", "currency", NULL};

typedef struct {
    nd_native_reader items;
    int own_matrix; /* the one that "flows" fills */
    int own_name;   /* in a file of demands, for nd_network_text */
    const char *file;
    bool has_node_list; /* in another file */
    section current;
    bool is_read[SECTION_COUNT];
    nd_source held[TUNNELS + 1];
    nd_source held_groups; /* until the links are read */
} file_reader;

typedef struct {
    nd_native_reader *items;
    bool is_named;
    nd_label label;
    const char *key;
    nd_source held_flows; /* if they came before the name */
} matrix_reader;

static section section_of(const char *key) {
    section found = FILE_VERSION;
    while (strcmp(SECTION_KEYS[found], key) != 0) {
        found++;
    }
    return found;
}

static nd_status check_version(const cJSON *value, nd_error *error) {
    if (cJSON_IsNumber(value) && value->valuedouble > ND_NATIVE_VERSION) {
        return ND_FAIL(error,
                       "the file is in format %g, and this netdim reads format %d: use a newer "
                       "netdim",
                       value->valuedouble, ND_NATIVE_VERSION);
    }
    if (!cJSON_IsNumber(value) || value->valuedouble != ND_NATIVE_VERSION) {
        return ND_FAIL(error, "\"netdim\" is the version of the format, and must be the number %d",
                       ND_NATIVE_VERSION);
    }
    return ND_OK;
}

static nd_status read_failures(file_reader *reader, const cJSON *list, nd_error *error) {
    for (const cJSON *item = list->child; item != NULL; item = item->next) {
        char room[ND_NUMBER_SIZE];
        const char *text = NULL;
        ND_TRY(nd_json_in_key(list, nd_json_id(reader->items.source, item, room, &text, error),
                              error));
        ND_TRY(nd_targets_set(reader->items.network, nd_setting_of("fail", text), error));
    }
    return ND_OK;
}

static nd_status read_settings(file_reader *reader, const cJSON *object, nd_error *error) {
    nd_source *source = reader->items.source;
    ND_TRY(nd_json_expect(source, object, cJSON_Object, "an object in { }", error));
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        nd_setting setting;
        if (cJSON_IsNull(member)) {
            nd_json_blame(source, member);
            ND_TRY(reader->current == TARGETS ? nd_targets_check_key(member->string, error)
                                              : nd_models_check_key(member->string, error));
        } else if (reader->current == TARGETS && strcmp(member->string, "fail") == 0 &&
                   cJSON_IsArray(member)) {
            ND_TRY(read_failures(reader, member, error));
        } else {
            ND_TRY(nd_native_setting(source, member->string, member, &setting, error));
            ND_TRY(reader->current == TARGETS
                       ? nd_targets_set(reader->items.network, setting, error)
                       : nd_models_set(reader->items.network, setting, error));
        }
    }
    return ND_OK;
}

static nd_status name_own_flows(file_reader *reader, const cJSON *value, nd_error *error) {
    nd_network *network = reader->items.network;
    char room[ND_NUMBER_SIZE];
    const char *name = NULL;
    ND_TRY(nd_json_id(reader->items.source, value, room, &name, error));
    ND_TRY(nd_id_check(name, error));
    if (reader->items.is_demands_only) {
        return nd_network_add_text(network, name, &reader->own_name, error);
    }
    if (nd_network_find_matrix(network, name) > 0) {
        return ND_FAIL(error, "another matrix is named \"%s\"", name);
    }
    return nd_network_add_text(network, name, &network->matrices.items[0].name, error);
}

nd_status nd_native_read_currency(nd_source *source, const cJSON *value, nd_network *network,
                                  nd_error *error) {
    ND_TRY(nd_json_expect(source, value, cJSON_String, "a currency such as \"EUR\"", error));
    nd_json_blame(source, value);
    return nd_currency_parse(value->valuestring, &network->currency, error);
}

static nd_status read_small_section(void *context, const cJSON *value, nd_error *error) {
    file_reader *reader = context;
    const char *key = SECTION_KEYS[reader->current];
    if (reader->current == FILE_VERSION) {
        return check_version(value, error);
    }
    if (reader->current == SCHEMA || cJSON_IsNull(value) ||
        (reader->items.is_demands_only && reader->current != FLOWS_NAME)) {
        return ND_OK;
    }
    if (reader->current == CURRENCY) {
        return nd_native_read_currency(reader->items.source, value, reader->items.network, error);
    }
    if (reader->current == FLOWS_NAME) {
        return name_own_flows(reader, value, error);
    }
    if (reader->current == TARGETS || reader->current == MODELS) {
        const nd_status status = read_settings(reader, value, error);
        if (status != ND_OK) {
            nd_error_place(error, "%s", key);
        }
        return status;
    }
    nd_setting setting;
    ND_TRY(nd_native_setting(reader->items.source, key, value, &setting, error));
    return nd_label_set(reader->items.network, &reader->items.network->label, setting, error);
}

static nd_status read_matrix_label(void *context, const cJSON *value, nd_error *error) {
    matrix_reader *reader = context;
    nd_network *network = reader->items->network;
    char room[ND_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_json_id(reader->items->source, value, room, &text, error));
    if (strcmp(reader->key, "note") == 0) {
        return nd_network_add_text(network, text, &reader->label.note, error);
    }
    reader->is_named = true;
    return reader->items->is_demands_only ? nd_network_add_matrix_apart(network, text, error)
                                          : nd_network_add_matrix(network, text, error);
}

static nd_status take_matrix_member(void *context, nd_source *source, const char *key,
                                    nd_error *error) {
    static const char *const keys[] = {"name", "note", "flows", NULL};
    matrix_reader *reader = context;
    ND_TRY(nd_json_check_key(key, keys, error));
    if (nd_is_label_key(key)) {
        reader->key = key;
        return nd_json_value(source, read_matrix_label, reader, error);
    }
    if (!reader->is_named) {
        return nd_json_hold(source, &reader->held_flows, error);
    }
    reader->items->matrix = reader->items->network->matrices.count - 1;
    return nd_json_each(source, nd_native_read_flow, reader->items, error);
}

static nd_status read_matrix(matrix_reader *reader, nd_source *source, nd_error *error) {
    ND_TRY(nd_json_object(source, take_matrix_member, reader, error));
    if (!reader->is_named) {
        return ND_FAIL(error, "the matrix that ends here needs a \"name\"");
    }
    nd_network *network = reader->items->network;
    network->matrices.items[network->matrices.count - 1].note = reader->label.note;
    if (reader->held_flows.window.count == 0) {
        return ND_OK;
    }
    return nd_json_resume(source, &reader->held_flows, "flows", take_matrix_member, reader, error);
}

static nd_status take_matrix(void *context, nd_source *source, const char *key, nd_error *error) {
    (void)key;
    matrix_reader reader = {.items = context};
    const nd_status status = read_matrix(&reader, source, error);
    nd_source_close(&reader.held_flows);
    return status;
}

static nd_status pass_over(void *context, const cJSON *value, nd_error *error) {
    (void)context;
    (void)value;
    (void)error;
    return ND_OK;
}

static nd_status read_groups(void *context, nd_source *source, const char *key, nd_error *error) {
    file_reader *reader = context;
    (void)key;
    if (reader->items.is_demands_only) {
        return nd_json_each(source, pass_over, NULL, error);
    }
    if (!reader->is_read[LINKS]) {
        return nd_json_hold(source, &reader->held_groups, error);
    }
    reader->items.may_await_groups = false;
    return nd_json_each(source, nd_native_read_group, &reader->items, error);
}

static nd_status read_links(file_reader *reader, nd_source *source, nd_error *error) {
    nd_network *network = reader->items.network;
    const int listed_count = network->nodes.count;
    ND_TRY(nd_json_each(source, nd_native_read_link, &reader->items, error));
    return reader->has_node_list ? ND_OK
                                 : nd_check_spellings(network, listed_count, reader->file, error);
}

static nd_status read_section(void *context, nd_source *source, const char *key, nd_error *error) {
    file_reader *reader = context;
    reader->current = section_of(key);
    reader->is_read[reader->current] = true;
    reader->items.matrix = reader->own_matrix;
    if (reader->items.is_demands_only &&
        (reader->current == NODES || reader->current == LINKS || reader->current == SRLGS)) {
        return nd_json_each(source, pass_over, NULL, error);
    }
    switch (reader->current) {
    case NODES:
        return nd_json_each(source, nd_native_read_node, &reader->items, error);
    case LINKS:
        return read_links(reader, source, error);
    case GROUPS:
        return read_groups(reader, source, key, error);
    case FLOWS:
        return nd_json_each(source, nd_native_read_flow, &reader->items, error);
    case CLASSES:
        return nd_native_read_classes(&reader->items, source, error);
    case TUNNELS:
        return nd_json_each(source,
                            reader->items.is_demands_only ? pass_over : nd_native_read_tunnel,
                            &reader->items, error);
    case SRLGS:
        return nd_native_read_srlgs(&reader->items, source, error);
    case MATRICES:
        return nd_json_list(source, take_matrix, &reader->items, error);
    default:
        return nd_json_value(source, read_small_section, reader, error);
    }
}

static nd_status take_section(void *context, nd_source *source, const char *key, nd_error *error) {
    file_reader *reader = context;
    ND_TRY(nd_check_outer_key(key, SECTION_KEYS, error));
    const section part = section_of(key);
    const bool is_early =
        part != FILE_VERSION && part <= TUNNELS &&
        (!reader->is_read[part - 1] || (part == FLOWS && reader->held_groups.window.count > 0));
    if (is_early && !reader->items.is_demands_only) {
        return nd_json_hold(source, &reader->held[part], error);
    }
    return read_section(reader, source, key, error);
}

static bool has_section(const file_reader *reader, section part) {
    return reader->is_read[part] || reader->held[part].window.count > 0;
}

static nd_status check_sections(const file_reader *reader, nd_error *error) {
    const bool has_flows = has_section(reader, FLOWS) || has_section(reader, MATRICES);
    if (reader->items.is_demands_only) {
        return has_flows ? ND_OK : ND_FAIL(error, "a file of demands needs the key \"flows\"");
    }
    if (has_section(reader, LINKS)) {
        return ND_OK;
    }
    return has_flows ? nd_refuse_as_network(error)
                     : ND_FAIL(error, "a network file needs the key \"links\"");
}

static nd_status read_file(file_reader *reader, nd_source *source, nd_error *error) {
    ND_TRY(nd_json_document(source, take_section, reader, error));
    if (!reader->is_read[FILE_VERSION]) {
        return ND_FAIL(error, "a network file needs the key \"netdim\": %d", ND_NATIVE_VERSION);
    }
    ND_TRY(check_sections(reader, error));
    for (int part = NODES; part <= TUNNELS; part++) {
        if (part == FLOWS && reader->held_groups.window.count > 0) {
            ND_TRY(
                nd_json_resume(source, &reader->held_groups, "groups", read_groups, reader, error));
        }
        if (reader->held[part].window.count > 0) {
            ND_TRY(nd_json_resume(source, &reader->held[part], SECTION_KEYS[part], read_section,
                                  reader, error));
        }
    }
    return nd_native_check_awaited(&reader->items, 0, error);
}

bool nd_native_detect(const char *head) {
    return *head == '{';
}

/* For a file of demands whose flows are all under "matrices". */
static void drop_if_empty(nd_network *network, int own) {
    nd_matrix *matrix = &network->matrices.items[own];
    const int further = network->matrices.count - 1 - own;
    if (matrix->flows.count == 0 && further > 0) {
        nd_matrix_free(matrix);
        memmove(matrix, matrix + 1, (size_t)further * sizeof *matrix);
        network->matrices.count--;
    }
}

/* Demands go by their file's name, which does not do for one matrix among several. */
static void keep_own_name(nd_network *network, const file_reader *reader) {
    const char *name = nd_network_text(network, reader->own_name);
    if (name != NULL && network->matrices.count > reader->own_matrix + 1 &&
        nd_network_find_matrix(network, name) == ND_NONE) {
        network->matrices.items[reader->own_matrix].name = reader->own_name;
    }
}

nd_status nd_native_read(nd_source *source, const nd_read_options *options, nd_network *network,
                         nd_error *error) {
    file_reader reader = {.items = {.source = source,
                                    .network = network,
                                    .may_await_groups = !options->is_demands_only,
                                    .is_demands_only = options->is_demands_only},
                          .file = source->name,
                          .has_node_list = options->has_node_list,
                          .own_matrix = network->matrices.count - 1};
    const nd_status status = read_file(&reader, source, error);
    for (int part = 0; part < ND_COUNT_OF(reader.held); part++) {
        nd_source_close(&reader.held[part]);
    }
    nd_source_close(&reader.held_groups);
    free(reader.items.awaited.items);
    nd_link_finder_free(&reader.items.finder);
    free(reader.items.path_links.items);
    if (status == ND_OK && options->is_demands_only) {
        keep_own_name(network, &reader);
        drop_if_empty(network, reader.own_matrix);
    }
    if (options->unit != NULL) {
        nd_notes_add(&network->assumptions,
                     "the unit %s does not apply to a native file, whose bare rates are b/s",
                     options->unit);
    }
    return status;
}
