/* Saving a network as people would type it: an item a line, with units, without defaults. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/output.h"
#include "io/native/members_text.h"
#include "io/native/native.h"
#include "model/forwarding/classes.h"
#include "model/forwarding/groups.h"
#include "model/forwarding/srlg_availability.h"
#include "model/forwarding/tunnels.h"
#include "model/names/node_keys.h"
#include "model/names/text_keys.h"
#include "model/targets.h"
#include "model/tariff.h"

enum { MOST_CHARACTERS_WITH_UNIT = 9 }; /* a longer number reads no better with one */

typedef struct {
    FILE *stream;
    const nd_network *network;
    const char *separator; /* before the next key */
    const char *between;   /* between the keys of the current object */
} writer;

/* For each quantity, the first that is not larger than a value is used. */
static const struct {
    nd_quantity quantity;
    int shift;
    double from;
    const char *suffix;
} UNITS[] = {
    {ND_RATE, 12, 1e12, " Tb/s"},    {ND_RATE, 9, 1e9, " Gb/s"},  {ND_RATE, 6, 1e6, " Mb/s"},
    {ND_RATE, 3, 1e3, " kb/s"},      {ND_TIME, 0, 1, " s"},       {ND_TIME, -3, 1e-4, " ms"},
    {ND_TIME, -6, 1e-9, " us"},      {ND_LENGTH, 0, 1e-3, " km"}, {ND_SIZE, 0, 1, " B"},
    {ND_UTILIZATION, -2, 0, "%"},    {ND_GROWTH, -2, -1, "%"},    {ND_AVAILABILITY, -2, 1e-6, "%"},
    {ND_PROBABILITY, -2, 1e-6, "%"},
};

static void put_text(FILE *stream, const char *text) {
    putc_unlocked('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        if (*at < ' ' || *at == 0x7f) {
            fprintf(stream, *at == '\n' ? "\\n" : "\\u%04x", *at);
            continue;
        }
        if (*at == '"' || *at == '\\') {
            putc_unlocked('\\', stream);
        }
        putc_unlocked(*at, stream);
    }
    putc_unlocked('"', stream);
}

/* Whether `digits` times 10^-shift has a short form, `scaled`, that reads back as `value`. */
static bool scale_exactly(double value, const char *digits, int shift,
                          char scaled[ND_NUMBER_SIZE]) {
    double number = 0;
    nd_number_scan(digits, -shift, &number);
    const int length = nd_number_write(number, scaled);
    nd_number_scan(scaled, shift, &number);
    return length <= MOST_CHARACTERS_WITH_UNIT && number == value;
}

bool nd_quantity_write(nd_quantity quantity, double value, char text[ND_QUANTITY_SIZE]) {
    char digits[ND_NUMBER_SIZE];
    char scaled[ND_NUMBER_SIZE];
    if (quantity == ND_COUNT && isinf(value)) {
        snprintf(text, ND_QUANTITY_SIZE, ND_UNLIMITED);
        return true;
    }
    nd_number_write(value, digits);
    int unit = 0;
    while (unit < ND_COUNT_OF(UNITS) &&
           (UNITS[unit].quantity != quantity || value < UNITS[unit].from)) {
        unit++;
    }
    if (unit < ND_COUNT_OF(UNITS) && scale_exactly(value, digits, UNITS[unit].shift, scaled)) {
        snprintf(text, ND_QUANTITY_SIZE, "%s%s", scaled, UNITS[unit].suffix);
        return true;
    }
    /* Bare, it would be refused as a slip. */
    if ((quantity == ND_UTILIZATION || quantity == ND_GROWTH) && value > 1) {
        snprintf(text, ND_QUANTITY_SIZE, "%se2%%", digits);
        return true;
    }
    memcpy(text, digits, strlen(digits) + 1);
    return false;
}

static void put_quantity(FILE *stream, nd_quantity quantity, double value) {
    char text[ND_QUANTITY_SIZE];
    if (nd_quantity_write(quantity, value, text)) {
        put_text(stream, text);
    } else {
        fputs(text, stream);
    }
}

static void put_key(writer *out, const char *key) {
    fputs(out->separator, out->stream);
    put_text(out->stream, key);
    fputs(": ", out->stream);
    out->separator = out->between;
}

/* Nothing, for NULL. */
static void put_text_key(writer *out, const char *key, const char *text) {
    if (text != NULL) {
        put_key(out, key);
        put_text(out->stream, text);
    }
}

static void put_quantity_key(writer *out, const char *key, nd_quantity quantity, double value) {
    put_key(out, key);
    put_quantity(out->stream, quantity, value);
}

static void put_changed_keys(writer *out, const nd_key *keys, const void *item,
                             const void *defaults) {
    for (const nd_key *key = keys; key->name != NULL; key++) {
        if (!nd_key_agrees(key, item, defaults) && !isnan(nd_key_get(key, item))) {
            put_quantity_key(out, key->name, key->quantity, nd_key_get(key, item));
        }
    }
}

static void put_text_keys(writer *out, const nd_text_key *keys, const void *item) {
    for (const nd_text_key *key = keys; key->name != NULL; key++) {
        put_text_key(out, key->name, nd_text_key_get(out->network, key, item));
    }
}

static void put_label(writer *out, nd_label label) {
    put_text_key(out, "name", nd_network_text(out->network, label.name));
    put_text_key(out, "note", nd_network_text(out->network, label.note));
}

/* An object on one line. */
static writer open_object(const writer *out) {
    fputc('{', out->stream);
    return (writer){out->stream, out->network, "", ", "};
}

static void close_object(writer *object, nd_label label) {
    put_label(object, label);
    fputc('}', object->stream);
}

/* What comes before item `index` of a list on one line. */
static void put_comma(const writer *out, int index) {
    fputs(index > 0 ? ", " : "", out->stream);
}

/* The same, for a list with an item a line. */
static void start_line(const writer *out, int index, const char *indent) {
    fputs(index > 0 ? ",\n  " : "\n  ", out->stream);
    fputs(indent, out->stream);
}

static void open_list(writer *out, const char *key) {
    put_key(out, key);
    fputc('[', out->stream);
}

static void close_lines(const writer *out, int count, const char *indent) {
    fprintf(out->stream, "%s%s]", count > 0 ? "\n" : "", count > 0 ? indent : "");
}

static void put_node(const writer *out, int index) {
    const nd_node *node = &out->network->nodes.items[index];
    writer object = open_object(out);
    put_text_key(&object, "id", nd_node_id(out->network, index));
    if (!isnan(node->lat) && !isnan(node->lon)) {
        put_quantity_key(&object, "lat", ND_NUMBER, node->lat);
        put_quantity_key(&object, "lon", ND_NUMBER, node->lon);
    }
    for (const nd_node_flag *flag = ND_NODE_FLAGS; flag->name != NULL; flag++) {
        if (flag->get(node) != flag->usual) {
            put_key(&object, flag->name);
            fputs(flag->usual ? "false" : "true", out->stream);
        }
    }
    for (const nd_key *key = ND_NODE_KEYS; key->name != NULL; key++) {
        if (!isnan(nd_key_get(key, node))) {
            put_quantity_key(&object, key->name, key->quantity, nd_key_get(key, node));
        }
    }
    put_text_keys(&object, ND_NODE_TEXT_KEYS, node);
    close_object(&object, node->label);
}

static void put_group(const writer *out, int index) {
    const nd_node *group = &out->network->nodes.items[index];
    const nd_group_member *members = out->network->group_members.items + group->members.first;
    writer object = open_object(out);
    put_text_key(&object, "id", nd_node_id(out->network, index));
    open_list(&object, "nodes");
    for (int at = 0; at < group->members.count; at++) {
        put_comma(out, at);
        put_text(out->stream, nd_node_id(out->network, members[at].node));
    }
    fputc(']', out->stream);
    if (!isnan(members->share)) {
        open_list(&object, "shares");
        for (int at = 0; at < group->members.count; at++) {
            put_comma(out, at);
            put_quantity(out->stream, ND_RATIO, members[at].share);
        }
        fputc(']', out->stream);
    }
    close_object(&object, group->label);
}

static void put_nodes(writer *out, bool are_groups) {
    int count = 0;
    open_list(out, are_groups ? "groups" : "nodes");
    for (int index = 0; index < out->network->nodes.count; index++) {
        if (nd_is_group(out->network, index) == are_groups) {
            start_line(out, count++, "  ");
            (are_groups ? put_group : put_node)(out, index);
        }
    }
    close_lines(out, count, "  ");
}

static void put_modules(writer *out, nd_span modules) {
    open_list(out, "modules");
    for (int at = 0; at < modules.count; at++) {
        const nd_module *module = &out->network->modules.items[modules.first + at];
        put_comma(out, at);
        writer object = open_object(out);
        put_quantity_key(&object, "capacity", ND_RATE, module->capacity_bps);
        put_quantity_key(&object, "cost", ND_NUMBER, module->cost);
        close_object(&object, module->label);
    }
    fputc(']', out->stream);
}

static void put_risks(writer *out, const nd_link *link) {
    const nd_network *network = out->network;
    if (link->circuit != ND_NONE) {
        put_text_key(out, "circuit", nd_name(&network->circuit_ids, link->circuit));
    }
    if (link->srlgs.count == 0) {
        return;
    }
    open_list(out, "srlg");
    for (int at = 0; at < link->srlgs.count; at++) {
        put_comma(out, at);
        put_text(out->stream,
                 nd_name(&network->srlg_ids, network->srlg_members.items[link->srlgs.first + at]));
    }
    fputc(']', out->stream);
}

static void put_link(const writer *out, int index) {
    const nd_link *link = &out->network->links.items[index];
    nd_link defaults = nd_link_between(link->from, link->to);
    if (link->modules.count > 0) {
        defaults.cost_per_mbps = link->cost_per_mbps; /* it does not count */
    }
    writer object = open_object(out);
    put_text_key(&object, "id", nd_link_id(out->network, index));
    put_text_key(&object, "from", nd_node_id(out->network, link->from));
    put_text_key(&object, "to", nd_node_id(out->network, link->to));
    put_text_key(&object, "mode", link->mode == ND_DUPLEX ? NULL : ND_LINK_MODE_NAMES[link->mode]);
    put_changed_keys(&object, ND_LINK_KEYS, link, &defaults);
    put_text_key(&object, "codec", nd_network_text(out->network, link->codec));
    nd_members_text members;
    put_text_key(&object, "member_capacities", nd_members_write(out->network, link, &members));
    if (link->fixed) {
        put_key(&object, "fixed");
        fputs("true", out->stream);
    }
    if (link->is_down) {
        put_key(&object, "down");
        fputs("true", out->stream);
    }
    if (link->waiting) {
        put_key(&object, "waiting");
        fputs("true", out->stream);
    }
    put_risks(&object, link);
    if (link->modules.count > 0) {
        put_modules(&object, link->modules);
    }
    put_text_keys(&object, ND_LINK_TEXT_KEYS, link);
    close_object(&object, link->label);
}

static void put_tunnel(const writer *out, int index) {
    const nd_tunnel *tunnel = &out->network->tunnels.items[index];
    const nd_tunnel defaults = nd_tunnel_between(tunnel->from, tunnel->to);
    writer object = open_object(out);
    put_text_key(&object, "id", nd_tunnel_id(out->network, index));
    put_text_key(&object, "from", nd_node_id(out->network, tunnel->from));
    put_text_key(&object, "to", nd_node_id(out->network, tunnel->to));
    put_changed_keys(&object, ND_TUNNEL_KEYS, tunnel, &defaults);
    close_object(&object, tunnel->label);
}

/* By links, which stay clear where nodes have parallel ones. */
static void put_path(const writer *out, const nd_matrix *matrix, const nd_path *path,
                     bool has_share) {
    writer object = open_object(out);
    open_list(&object, "links");
    for (int at = 0; at < path->arcs.count; at++) {
        const int arc = matrix->path_arcs.items[path->arcs.first + at];
        put_comma(out, at);
        put_text(out->stream, nd_link_id(out->network, nd_arc_link(arc)));
    }
    fputc(']', out->stream);
    if (has_share && !isnan(path->share)) {
        put_quantity_key(&object, "share", ND_RATIO, path->share);
    }
    close_object(&object, path->label);
}

static void put_paths(writer *out, const nd_matrix *matrix, nd_span paths, bool is_overflow) {
    if (paths.count == 0) {
        return;
    }
    open_list(out, is_overflow ? "overflow" : "paths");
    for (int at = 0; at < paths.count; at++) {
        const nd_path *path = &matrix->paths.items[paths.first + at];
        put_comma(out, at);
        put_path(out, matrix, path, !is_overflow && (paths.count > 1 || path->share != 1));
    }
    fputc(']', out->stream);
}

static void put_via(writer *out, const nd_matrix *matrix, nd_span via) {
    if (via.count == 0) {
        return;
    }
    open_list(out, "via");
    for (int at = 0; at < via.count; at++) {
        put_comma(out, at);
        put_text(out->stream, nd_node_id(out->network, matrix->waypoints.items[via.first + at]));
    }
    fputc(']', out->stream);
}

static void put_flow(const writer *out, const nd_matrix *matrix, int index) {
    const nd_flow *flow = &matrix->flows.items[index];
    const nd_profile *profile = nd_flow_profile(matrix, index);
    const nd_profile defaults = nd_profile_unsaid(out->network, profile);
    const nd_key *amount = nd_amount_key(profile->traffic);
    writer object = open_object(out);
    put_text_key(&object, "id", flow->id >= 0 ? nd_name(&matrix->flow_ids, flow->id) : NULL);
    put_text_key(&object, "from", nd_node_id(out->network, flow->from));
    put_text_key(&object, "to", nd_node_id(out->network, flow->to));
    put_quantity_key(&object, amount->name, amount->quantity, flow->amount);
    put_text_key(&object, "class", nd_network_text(out->network, profile->class_name));
    put_changed_keys(&object, nd_flow_keys(profile->traffic), profile, &defaults);
    put_via(&object, matrix, profile->via);
    put_paths(&object, matrix, profile->paths, false);
    put_paths(&object, matrix, profile->overflow, true);
    close_object(&object, profile->label);
}

static void put_class(const writer *out, int index) {
    const nd_profile *keys = &out->network->classes.items[index].keys;
    writer object = open_object(out);
    put_text_key(&object, "id", nd_class_id(out->network, index));
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        for (const nd_key *key = nd_flow_keys(traffic); key->name != NULL; key++) {
            if (key == nd_class_key(key->name) && !isnan(nd_key_get(key, keys))) {
                put_quantity_key(&object, key->name, key->quantity, nd_key_get(key, keys));
            }
        }
    }
    close_object(&object, keys->label);
}

static void put_flows(writer *out, const nd_matrix *matrix, const char *indent) {
    open_list(out, "flows");
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        start_line(out, flow, indent);
        put_flow(out, matrix, flow);
    }
    close_lines(out, matrix->flows.count, indent);
}

static void put_further_matrices(writer *out) {
    const int count = out->network->matrices.count - 1;
    if (count == 0) {
        return;
    }
    open_list(out, "matrices");
    for (int at = 0; at < count; at++) {
        const nd_matrix *matrix = &out->network->matrices.items[at + 1];
        start_line(out, at, "  ");
        writer object = open_object(out);
        put_label(&object, (nd_label){matrix->name, matrix->note});
        put_flows(&object, matrix, "    ");
        fputc('}', out->stream);
    }
    close_lines(out, count, "  ");
}

static void put_items(writer *out, const char *key, int count, void (*put)(const writer *, int)) {
    open_list(out, key);
    for (int index = 0; index < count; index++) {
        start_line(out, index, "  ");
        put(out, index);
    }
    close_lines(out, count, "  ");
}

static bool has_label(nd_label label) {
    return label.name != 0 || label.note != 0;
}

static void put_named_failures(writer *out) {
    const nd_names *failures = &out->network->named_failures;
    if (nd_names_count(failures) == 0) {
        return;
    }
    open_list(out, "fail");
    for (int at = 0; at < nd_names_count(failures); at++) {
        put_comma(out, at);
        put_text(out->stream, nd_name(failures, at));
    }
    fputc(']', out->stream);
}

static void put_targets(writer *out) {
    const nd_targets *targets = &out->network->targets;
    const nd_targets none = nd_no_targets();
    const bool has_failures = nd_any_risk_kind(targets->survives);
    bool has_any = nd_has_failures_to_survive(out->network) || has_label(targets->label);
    for (const nd_key *key = ND_TARGET_KEYS; key->name != NULL; key++) {
        has_any |= !nd_key_agrees(key, targets, &none);
    }
    if (has_any) {
        put_key(out, "targets");
        writer object = open_object(out);
        put_changed_keys(&object, ND_TARGET_KEYS, targets, &none);
        if (has_failures) {
            put_text_key(&object, "survive", nd_risk_kinds_show(targets->survives).text);
        }
        put_named_failures(&object);
        close_object(&object, targets->label);
    }
}

static void put_models(writer *out) {
    const nd_models *models = &out->network->models;
    const char *loss = models->loss == ND_FIXED_POINT ? NULL : ND_LOSS_MODEL_NAMES[models->loss];
    const char *delay = models->delay == ND_KLEINROCK ? NULL : ND_DELAY_MODEL_NAMES[models->delay];
    if (loss != NULL || delay != NULL || models->holds_calls || has_label(models->label)) {
        put_key(out, "models");
        writer object = open_object(out);
        put_text_key(&object, "loss", loss);
        put_text_key(&object, "delay", delay);
        put_text_key(&object, "call_routes", models->holds_calls ? ND_CALL_ROUTES_NAMES[1] : NULL);
        close_object(&object, models->label);
    }
}

/* A failed write sticks in the stream, where nd_write_file finds it. */
/* False if memory runs out. */
static bool put_srlgs(writer *out) {
    const nd_network *network = out->network;
    nd_ints groups = {0};
    const bool is_listed = nd_list_rated_srlgs(network, &groups);
    if (groups.count > 0) {
        open_list(out, "srlgs");
        for (int at = 0; at < groups.count; at++) {
            start_line(out, at, "  ");
            writer object = open_object(out);
            put_text_key(&object, "id", nd_name(&network->srlg_ids, groups.items[at]));
            put_quantity_key(&object, "availability", ND_AVAILABILITY,
                             network->srlg_availabilities.items[groups.items[at]]);
            close_object(&object, (nd_label){0});
        }
        close_lines(out, groups.count, "  ");
    }
    free(groups.items);
    return is_listed;
}

nd_status nd_native_write(const void *context, FILE *stream, nd_error *error) {
    const nd_network *network = context;
    writer out = {stream, network, "{\n  ", ",\n  "};
    flockfile(stream);
    put_quantity_key(&out, "netdim", ND_COUNT, ND_NATIVE_VERSION);
    put_label(&out, network->label);
    put_text_key(&out, "currency", *network->currency.text == '\0' ? NULL : network->currency.text);
    put_targets(&out);
    put_models(&out);
    if (network->classes.count > 0) {
        put_items(&out, "classes", network->classes.count, put_class);
    }
    put_nodes(&out, false);
    put_items(&out, "links", network->links.count, put_link);
    const bool has_srlgs = put_srlgs(&out);
    if (nd_has_groups(network)) {
        put_nodes(&out, true);
    }
    if (network->tunnels.count > 0) {
        put_items(&out, "tunnels", network->tunnels.count, put_tunnel);
    }
    if (nd_network_find_matrix(network, ND_BASE_MATRIX) != 0) {
        put_text_key(&out, "flows_name", nd_network_text(network, network->matrices.items[0].name));
    }
    put_flows(&out, &network->matrices.items[0], "  ");
    put_further_matrices(&out);
    fputs("\n}\n", stream);
    funlockfile(stream);
    return ND_MEMORY_STATUS(has_srlgs, error);
}

nd_status nd_check_amounts(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        if (nd_quantity_check(ND_NUMBER, matrix->flows.items[flow].amount, error) != ND_OK) {
            nd_flow_name room;
            nd_error_place(error, "cannot save flow \"%s\"",
                           nd_flow_id(network, matrix, flow, &room));
            return ND_BAD_INPUT;
        }
    }
    return ND_OK;
}

nd_status nd_network_save(const nd_network *network, const char *path, nd_error *error) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(nd_check_amounts(network, &network->matrices.items[matrix], error));
    }
    return nd_write_file(path, nd_native_write, network, error);
}
