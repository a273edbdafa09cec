#include "io/export/losses.h"
#include "model/forwarding/groups.h"
#include "model/names/text_keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/forwarding/srlg_availability.h"

enum { ITEM_COLUMN, KEY_COLUMN, COUNT_COLUMN };
enum { ID_COLUMN = 1, NEW_ID_COLUMN };
enum { SUFFIX_ROOM = 12, CHARACTER_ROOM = 4 };

static const char *const ITEM_NAMES[] = {"node", "link", "flow"};

static nd_table *add_detail(nd_result *result, const char *name, const nd_column columns[3]) {
    nd_table *table = nd_result_add_table(result, name, columns, 3);
    if (table != NULL) {
        table->is_detail = true;
    }
    return table;
}

static nd_table *add_renamed_table(nd_result *result) {
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("item", "item"), ND_TEXT_COLUMN("id", "id"),
                                        ND_TEXT_COLUMN("new_id", "written as")};
    return add_detail(result, "renamed", COLUMNS);
}

static nd_table *add_lost_table(nd_result *result) {
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("item", "item"),
                                        ND_TEXT_COLUMN("key", "key"),
                                        ND_NUMBER_COLUMN("count", "count", ND_COUNT)};
    return add_detail(result, "lost", COLUMNS);
}

void nd_report_no_losses(nd_result *result) {
    add_renamed_table(result);
    add_lost_table(result);
}

typedef struct {
    const nd_exporter *exporter;
    nd_table *table;
    const char *item;
    const nd_names *old_ids; /* those that fit are kept, so no new one may take their place */
    nd_names *ids;
    int last_suffix; /* never falls, so that many ids with one stem take linear time */
    int changed;
} renamer;

/* Readers trim the spaces around an id. */
static bool fits_in_id(const nd_exporter *exporter, const char *id, const char *at) {
    const nd_character character = nd_character_at(at);
    if (exporter->allows_in_id != NULL) {
        return exporter->allows_in_id(character);
    }
    return nd_is_quotable(character) && !nd_is_control(character.code) &&
           (*at != ' ' || (at > id && at[1] != '\0'));
}

static bool fits(const nd_exporter *exporter, const char *id) {
    const char *at = id;
    while (*at != '\0' && fits_in_id(exporter, id, at)) {
        at += nd_character_at(at).length;
    }
    return *at == '\0' && at - id <= ND_MAX_ID_LENGTH;
}

static void make_safe(renamer *names, const char *id, char safe[ND_MAX_ID_LENGTH + 1]) {
    size_t length = 0;
    for (const char *at = id;
         *at != '\0' && length <= ND_MAX_ID_LENGTH - SUFFIX_ROOM - CHARACTER_ROOM;) {
        const size_t size = nd_character_at(at).length;
        const bool is_kept = fits_in_id(names->exporter, id, at);
        memcpy(safe + length, is_kept ? at : "_", is_kept ? size : 1);
        length += is_kept ? size : 1;
        at += size;
    }
    safe[length] = '\0';
    while (nd_names_find(names->old_ids, safe) != ND_NONE ||
           nd_names_find(names->ids, safe) != ND_NONE) {
        snprintf(safe + length, SUFFIX_ROOM + 1, "_%d", ++names->last_suffix);
    }
}

/* Gives the id's new number, or ND_NONE if memory runs out. */
static int add_id(renamer *names, const char *id) {
    if (fits(names->exporter, id)) {
        return nd_names_add(names->ids, id);
    }
    char safe[ND_MAX_ID_LENGTH + 1];
    make_safe(names, id, safe);
    names->changed++;
    nd_table_add_row(names->table, 0);
    nd_row_text(names->table, ITEM_COLUMN, names->item);
    nd_row_text(names->table, ID_COLUMN, id);
    nd_row_text(names->table, NEW_ID_COLUMN, safe);
    return nd_names_add(names->ids, safe);
}

static nd_status rename_all(renamer *names, nd_result *result, nd_error *error) {
    for (int at = 0; at < nd_names_count(names->old_ids); at++) {
        ND_TRY_MEMORY(add_id(names, nd_name(names->old_ids, at)) != ND_NONE, error);
    }
    nd_notes_add_if(&result->warnings, names->changed > 0,
                    "%s cannot hold the id of %d %s%s: --table renamed lists the new ones",
                    names->exporter->title, names->changed, names->item, nd_plural(names->changed));
    return ND_OK;
}

static nd_status name_every_flow(renamer *names, nd_renamed *renamed, nd_error *error) {
    for (int index = 0; index < renamed->matrix.flows.count; index++) {
        nd_flow *flow = &renamed->matrix.flows.items[index];
        if (flow->id < 0) {
            nd_flow_name room;
            char safe[ND_MAX_ID_LENGTH + 1];
            make_safe(names, nd_flow_id(&renamed->network, &renamed->matrix, index, &room), safe);
            flow->id = nd_names_add(names->ids, safe);
            ND_TRY_MEMORY(flow->id != ND_NONE, error);
        }
    }
    return ND_OK;
}

nd_status nd_rename_for(const nd_exporter *exporter, const nd_network *network, nd_renamed *renamed,
                        nd_result *result, nd_error *error) {
    const nd_matrix *own = &network->matrices.items[0];
    ND_TRY_MEMORY(nd_matrix_copy(&renamed->matrix, own), error);
    nd_names_free(&renamed->matrix.flow_ids);
    renamed->network = *network;
    renamed->network.node_ids = renamed->network.link_ids = (nd_names){0};
    renamed->network.matrices.items = &renamed->matrix;
    renamed->network.matrices.count = 1;
    nd_table *table = add_renamed_table(result);
    renamer nodes = {exporter, table, "node", &network->node_ids, &renamed->network.node_ids, 1, 0};
    renamer links = {exporter, table, "link", &network->link_ids, &renamed->network.link_ids, 1, 0};
    renamer flows = {exporter, table, "flow", &own->flow_ids, &renamed->matrix.flow_ids, 1, 0};
    ND_TRY(rename_all(&nodes, result, error));
    ND_TRY(rename_all(&links, result, error));
    ND_TRY(exporter->holds_flows ? rename_all(&flows, result, error) : ND_OK);
    return exporter->needs_flow_ids ? name_every_flow(&flows, renamed, error) : ND_OK;
}

void nd_renamed_free(nd_renamed *renamed) {
    nd_names_free(&renamed->network.node_ids);
    nd_names_free(&renamed->network.link_ids);
    nd_matrix_free(&renamed->matrix);
}

typedef struct {
    const nd_exporter *exporter;
    nd_export *export;
    nd_result *result;
    nd_table *table;
} account;

/* `key` is NULL for whole items. */
static void add_loss(const account *losses, const char *item, const char *key, int count) {
    nd_table_add_row(losses->table, count);
    nd_row_text(losses->table, ITEM_COLUMN, item);
    nd_row_text(losses->table, KEY_COLUMN, key);
    nd_row_number(losses->table, COUNT_COLUMN, count);
}

/* `why` ends the sentence. */
static void lose_key(const account *losses, const char *item, const char *key, int count,
                     const char *why) {
    if (count > 0) {
        add_loss(losses, item, key, count);
        nd_notes_add(&losses->result->warnings, "%s cannot hold \"%s\" of %d %s%s%s",
                     losses->exporter->title, key, count, item, nd_plural(count), why);
    }
}

/* Of something that a network has once. */
static void lose_setting(const account *losses, const char *item, const char *key, bool is_set) {
    if (is_set) {
        add_loss(losses, item, key, 1);
        nd_notes_add(&losses->result->warnings, "%s cannot hold \"%s\" of the %s",
                     losses->exporter->title, key, item);
    }
}

static bool is_written(const account *losses, nd_item_kind kind, int item) {
    const nd_exporter *exporter = losses->exporter;
    return losses->export->has_kind[kind] &&
           (kind != ND_FLOW_ITEMS || exporter->holds_flow == NULL ||
            exporter->holds_flow(losses->export, item));
}

/* A group is written, if at all, as a key of its members. */
static bool is_group_item(const nd_fields *fields, int item) {
    return fields->kind == ND_NODE_ITEMS && nd_is_group(fields->network, item);
}

static bool is_kept_whole(const char *text) {
    while (*text != '\0' && nd_is_quotable(nd_character_at(text))) {
        text += nd_character_at(text).length;
    }
    return *text == '\0';
}

static void count_field(const account *losses, nd_fields *fields, int field) {
    const nd_exporter *exporter = losses->exporter;
    const char *key = fields->list[field].name;
    int dropped = 0;
    int unwritable = 0;
    int altered = 0;
    for (int item = 0; item < fields->item_count; item++) {
        if (!is_written(losses, fields->kind, item) || is_group_item(fields, item)) {
            continue;
        }
        const char *text = nd_field_text(fields, field, item);
        if (text == NULL && !fields->is_unwritable) {
            continue;
        }
        if (exporter->holds_key != NULL &&
            !exporter->holds_key(losses->export, fields->kind, key, item)) {
            dropped++;
        } else if (text == NULL) {
            unwritable++;
        } else {
            altered += !is_kept_whole(text);
        }
    }
    const char *item = ITEM_NAMES[fields->kind];
    lose_key(losses, item, key, dropped, "");
    lose_key(losses, item, key, unwritable, ": an id in the list has one of its marks (; + @)");
    lose_key(losses, item, key, altered, " as it is: control characters are replaced");
}

static void count_items(const account *losses, nd_item_kind kind) {
    nd_fields *fields = &losses->export->items[kind];
    int dropped = 0;
    for (int item = 0; item < fields->item_count; item++) {
        dropped += !is_written(losses, kind, item) && !is_group_item(fields, item);
    }
    if (dropped > 0) {
        const char *which = !losses->export->has_kind[kind] ? ""
                            : nd_has_groups(fields->network)
                                ? " from or to a group, or of calls beside those of packets"
                                : " of calls beside those of packets";
        add_loss(losses, ITEM_NAMES[kind], NULL, dropped);
        nd_notes_add(&losses->result->warnings, "%s cannot hold %d %s%s%s", losses->exporter->title,
                     dropped, ITEM_NAMES[kind], nd_plural(dropped), which);
    }
    for (int field = 0; field < fields->count; field++) {
        count_field(losses, fields, field);
    }
}

static void count_label(nd_label label, int counts[2]) {
    counts[0] += label.name != 0;
    counts[1] += label.note != 0;
}

static void count_path_labels(const nd_matrix *matrix, nd_span paths, int counts[2]) {
    for (int at = 0; at < paths.count; at++) {
        count_label(matrix->paths.items[paths.first + at].label, counts);
    }
}

/* No format has a place for the labels of a list's members. */
static void count_inner_labels(const account *losses) {
    const nd_network *network = losses->export->network;
    const nd_matrix *matrix = &network->matrices.items[0];
    int modules[2] = {0};
    int paths[2] = {0};
    int groups[2] = {0};
    for (int node = 0; node < network->nodes.count; node++) {
        if (nd_is_group(network, node)) {
            count_label(network->nodes.items[node].label, groups);
        }
    }
    for (int link = 0; link < network->links.count; link++) {
        const nd_span span = network->links.items[link].modules;
        for (int at = 0; at < span.count; at++) {
            count_label(network->modules.items[span.first + at].label, modules);
        }
    }
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        if (is_written(losses, ND_FLOW_ITEMS, flow)) {
            count_path_labels(matrix, nd_flow_profile(matrix, flow)->paths, paths);
            count_path_labels(matrix, nd_flow_profile(matrix, flow)->overflow, paths);
        }
    }
    lose_key(losses, "group", "name", groups[0], "");
    lose_key(losses, "group", "note", groups[1], "");
    lose_key(losses, "module", "name", modules[0], "");
    lose_key(losses, "module", "note", modules[1], "");
    lose_key(losses, "path", "name", paths[0], "");
    lose_key(losses, "path", "note", paths[1], "");
}

static void count_text_keys(const account *losses, const nd_network *network) {
    for (const nd_text_key *key = ND_NODE_TEXT_KEYS; key->name != NULL; key++) {
        int count = 0;
        for (int node = 0; node < network->nodes.count; node++) {
            count += nd_text_key_get(network, key, &network->nodes.items[node]) != NULL;
        }
        lose_key(losses, "node", key->name, losses->export->has_kind[ND_NODE_ITEMS] ? count : 0,
                 "");
    }
    for (const nd_text_key *key = ND_LINK_TEXT_KEYS; key->name != NULL; key++) {
        int count = 0;
        for (int link = 0; link < network->links.count; link++) {
            count += nd_text_key_get(network, key, &network->links.items[link]) != NULL;
        }
        lose_key(losses, "link", key->name, losses->export->has_kind[ND_LINK_ITEMS] ? count : 0,
                 "");
    }
}

static void lose_label(const account *losses, const char *item, nd_label label) {
    lose_setting(losses, item, "name", label.name != 0);
    lose_setting(losses, item, "note", label.note != 0);
}

/* Where a format holds such a key of a flow, each flow is written with its class's. */
static void count_classes(const account *losses, const nd_network *network) {
    int labels[2] = {0};
    int keyed_count = 0;
    for (int number = 0; number < network->classes.count; number++) {
        const nd_profile *keys = &network->classes.items[number].keys;
        bool has_keys = false;
        for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
            for (const nd_key *key = nd_flow_keys(traffic); key->name != NULL; key++) {
                has_keys |= !isnan(nd_key_get(key, keys));
            }
        }
        keyed_count += has_keys;
        count_label(keys->label, labels);
    }
    if (keyed_count + labels[0] + labels[1] > 0) {
        add_loss(losses, "class", NULL, network->classes.count);
        nd_notes_add(&losses->result->warnings, "%s cannot hold the list of classes%s",
                     losses->exporter->title,
                     losses->export->has_kind[ND_FLOW_ITEMS] && losses->exporter->holds_key == NULL
                         ? ": their keys are written as each flow's own"
                         : "");
    }
}

static void count_settings(const account *losses, const nd_network *network) {
    if (network->tunnels.count > 0 && !losses->export->has_tunnels) {
        add_loss(losses, "tunnel", NULL, network->tunnels.count);
        nd_notes_add(&losses->result->warnings,
                     "%s cannot hold %d tunnel%s: their flows will follow the IGP",
                     losses->exporter->title, network->tunnels.count,
                     nd_plural(network->tunnels.count));
    }
    const int further = network->matrices.count - 1;
    if (further > 0) {
        add_loss(losses, "matrix", NULL, further);
        nd_notes_add(&losses->result->warnings, "%s cannot hold %d further %s",
                     losses->exporter->title, further, further == 1 ? "matrix" : "matrices");
    }
    for (const nd_key *key = ND_TARGET_KEYS; key->name != NULL; key++) {
        lose_setting(losses, "targets", key->name, !isnan(nd_key_get(key, &network->targets)));
    }
    lose_setting(losses, "targets", "survive", nd_any_risk_kind(network->targets.survives));
    lose_setting(losses, "targets", "fail", nd_names_count(&network->named_failures) > 0);
    lose_label(losses, "targets", network->targets.label);
    lose_setting(losses, "models", "loss", network->models.loss != ND_FIXED_POINT);
    lose_setting(losses, "models", "delay", network->models.delay != ND_KLEINROCK);
    lose_setting(losses, "models", "call_routes", network->models.holds_calls);
    lose_label(losses, "models", network->models.label);
    /* A lone matrix is named after its file, whichever that is. */
    lose_setting(losses, "network", "flows_name",
                 further > 0 && nd_network_find_matrix(network, ND_BASE_MATRIX) != 0);
    lose_setting(losses, "network", "currency", *network->currency.text != '\0');
    lose_label(losses, "network", network->label);
}

static void count_srlgs(const account *losses, const nd_network *network) {
    nd_ints groups = {0};
    losses->result->pool.failed |= !nd_list_rated_srlgs(network, &groups);
    lose_key(losses, "srlg", "availability", groups.count, "");
    free(groups.items);
}

void nd_report_losses(const nd_exporter *exporter, nd_export *export, const nd_network *original,
                      nd_result *result) {
    const account losses = {exporter, export, result, add_lost_table(result)};
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        count_items(&losses, (nd_item_kind)kind);
    }
    count_inner_labels(&losses);
    count_text_keys(&losses, original);
    count_srlgs(&losses, original);
    count_settings(&losses, original);
    count_classes(&losses, original);
    if (exporter->warn != NULL) {
        exporter->warn(export, &result->warnings);
    }
}
