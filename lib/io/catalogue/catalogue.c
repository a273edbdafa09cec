#include "io/catalogue/catalogue.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/text/words.h"
#include "io/lists/lists.h"
#include "io/native/native.h"
#include "io/table/currency.h"
#include "model/geometry.h"

#define FOLDER "catalogues/"

typedef struct {
    nd_source source;
    nd_network *network; /* keeps the labels */
    const char *key;     /* of the member being read */
    bool has_version;
    nd_label label;
    nd_products products;
} catalogue;

static nd_status read_label(catalogue *prices, const char *key, const cJSON *value, nd_label *label,
                            nd_error *error) {
    if (value == NULL) {
        return ND_OK;
    }
    nd_setting setting;
    ND_TRY(nd_native_setting(&prices->source, key, value, &setting, error));
    return nd_label_set(prices->network, label, setting, error);
}

static nd_status read_product(catalogue *prices, const cJSON *item, bool is_span, nd_error *error) {
    const char *size_key = is_span ? "trunks" : "capacity";
    const char *const keys[] = {size_key, "cost", "cost_per_km", "name", "note", NULL};
    nd_product read = {0};
    double *size = is_span ? &read.trunks : &read.capacity_bps;
    nd_source *source = &prices->source;
    const cJSON *member = NULL;
    ND_TRY(nd_json_check_object(source, item, keys, error));
    ND_TRY(read_label(prices, "name", nd_json_find(item, "name"), &read.label, error));
    ND_TRY(read_label(prices, "note", nd_json_find(item, "note"), &read.label, error));
    ND_TRY(nd_json_require(source, item, size_key, &member, error));
    ND_TRY(nd_json_quantity(source, member, is_span ? ND_COUNT : ND_RATE, size, error));
    if (*size == 0) {
        return ND_FAIL(error, "%s: it must be above 0", size_key);
    }
    ND_TRY(nd_json_require(source, item, "cost", &member, error));
    ND_TRY(nd_json_quantity(source, member, ND_NUMBER, &read.cost, error));
    member = nd_json_find(item, "cost_per_km");
    ND_TRY(member == NULL ? ND_OK
                          : nd_json_quantity(source, member, ND_NUMBER, &read.cost_per_km, error));
    return nd_products_add(&prices->products, &read, error);
}

static nd_status read_module(void *context, const cJSON *item, nd_error *error) {
    return read_product(context, item, false, error);
}

static nd_status read_member(void *context, const cJSON *value, nd_error *error) {
    catalogue *prices = context;
    if (strcmp(prices->key, "netdim") == 0) {
        prices->has_version = cJSON_IsNumber(value) && value->valuedouble == ND_NATIVE_VERSION;
        return ND_OK;
    }
    if (cJSON_IsNull(value) || strcmp(prices->key, "$schema") == 0) {
        return ND_OK;
    }
    if (strcmp(prices->key, "currency") == 0) {
        return nd_native_read_currency(&prices->source, value, prices->network, error);
    }
    if (strcmp(prices->key, "span") == 0) {
        return read_product(prices, value, true, error);
    }
    return read_label(prices, prices->key, value, &prices->label, error);
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    static const char *const keys[] = {"netdim", "modules", "span",    "currency",
                                       "name",   "note",    "$schema", NULL};
    catalogue *prices = context;
    ND_TRY(nd_check_outer_key(key, keys, error));
    prices->key = key;
    return strcmp(key, "modules") == 0 ? nd_json_each(source, read_module, prices, error)
                                       : nd_json_value(source, read_member, prices, error);
}

static nd_status refuse_name(nd_error *error) {
    char names[256] = "";
    for (const nd_data_file *file = ND_DATA_FILES; file->name != NULL; file++) {
        if (strncmp(file->name, FOLDER, strlen(FOLDER)) == 0) {
            const char *name = file->name + strlen(FOLDER);
            nd_join(names, sizeof names, ", ", "%.*s", (int)strcspn(name, "."), name);
        }
    }
    return ND_FAIL(error, "it is neither a file nor a built-in catalogue (%s)", names);
}

static const nd_data_file *find_built_in(const char *name) {
    char data_name[64];
    snprintf(data_name, sizeof data_name, FOLDER "%s.json", name);
    return nd_data_find(data_name);
}

bool nd_catalogue_is_built_in(const char *name) {
    return find_built_in(name) != NULL;
}

static nd_status open_catalogue(nd_source *source, const char *name, double limit_factor,
                                nd_workbook **workbook, nd_error *error) {
    const nd_data_file *built_in = find_built_in(name);
    if (built_in != NULL) {
        return nd_source_open_data(source, built_in, error);
    }
    if (strpbrk(name, "/.") == NULL && strcmp(name, "-") != 0 && access(name, F_OK) != 0) {
        source->name = name;
        return refuse_name(error);
    }
    return nd_source_open_any(source, name, NULL, limit_factor, workbook, error);
}

static nd_status read_json(catalogue *prices, nd_error *error) {
    ND_TRY(nd_json_document(&prices->source, take_member, prices, error));
    prices->source.blamed_line = 0;
    if (!prices->has_version) {
        return ND_FAIL(error, "a catalogue needs the key \"netdim\": %d", ND_NATIVE_VERSION);
    }
    if (prices->products.module_count == 0 && prices->products.span.trunks == 0) {
        return ND_FAIL(error, "a catalogue needs \"modules\" or a \"span\"");
    }
    return ND_OK;
}

static nd_status read_catalogue(catalogue *prices, nd_workbook *workbook,
                                const nd_read_options *options, nd_error *error) {
    nd_source *source = &prices->source;
    if (workbook != NULL) {
        return nd_workbook_read(workbook, source, options, prices->network, ND_PRICE_LIST,
                                &prices->products, error);
    }
    return nd_native_detect(nd_source_text(source) + strspn(nd_source_text(source), " \t\r\n"))
               ? read_json(prices, error)
               : nd_list_read(source, options, prices->network, ND_PRICE_LIST, &prices->products,
                              error);
}

static nd_status price_of(const nd_product *item, const nd_network *network, int link,
                          double *price, nd_error *error) {
    const double length_km =
        item->cost_per_km == 0 ? 0 : nd_link_length_km(network, &network->links.items[link]);
    if (isnan(length_km)) {
        return ND_FAIL(error,
                       "link \"%s\" has no length to price it by: give it one, or give its nodes "
                       "latitudes and longitudes, or use a catalogue without \"cost_per_km\"",
                       nd_link_id(network, link));
    }
    *price = item->cost + item->cost_per_km * length_km;
    return isfinite(*price)
               ? ND_OK
               : ND_FAIL(error, "the price of link \"%s\" is too large", nd_link_id(network, link));
}

static nd_status price_link(const catalogue *prices, int index, nd_error *error) {
    nd_network *network = prices->network;
    nd_link *link = &network->links.items[index];
    if (prices->products.module_count > 0) {
        link->modules = (nd_span){0};
    }
    for (int at = 0; at < prices->products.module_count; at++) {
        const nd_product *item = &prices->products.modules[at];
        nd_module module = {.capacity_bps = item->capacity_bps, .label = item->label};
        ND_TRY(price_of(item, network, index, &module.cost, error));
        ND_TRY(nd_link_add_module(network, link, module, error));
    }
    if (prices->products.span.trunks > 0) {
        double price = 0;
        ND_TRY(price_of(&prices->products.span, network, index, &price, error));
        link->trunk_step = prices->products.span.trunks;
        link->cost_per_trunk = price / prices->products.span.trunks;
    }
    return ND_OK;
}

static void warn_of_unpriced(const catalogue *prices, const char *name) {
    nd_network *network = prices->network;
    const nd_traffic unpriced = prices->products.module_count == 0 ? ND_PACKETS : ND_CALLS;
    if (prices->products.module_count > 0 && prices->products.span.trunks > 0) {
        return;
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_notes_add_if(&network->warnings,
                        nd_matrix_has(&network->matrices.items[matrix], unpriced),
                        "the catalogue %s has no %s the links' own prices", name,
                        unpriced == ND_CALLS ? "span: trunks keep" : "modules: capacity keeps");
    }
}

static nd_status price_links(const catalogue *prices, const char *name, nd_error *error) {
    nd_network *network = prices->network;
    const char *note = nd_network_text(network, prices->label.note);
    nd_notes_add(&network->assumptions, "links are priced by the catalogue %s%s%s", name,
                 note == NULL ? "" : ", ", note == NULL ? "" : note);
    bool has_one_way = false;
    int fixed_count = 0;
    for (int link = 0; link < network->links.count; link++) {
        if (network->links.items[link].fixed) {
            fixed_count++;
        } else {
            has_one_way |= network->links.items[link].mode == ND_ONE_WAY;
            ND_TRY(price_link(prices, link, error));
        }
    }
    nd_notes_add_if(&network->assumptions, has_one_way,
                    "each one-way link pays the catalogue's full price");
    nd_notes_add_if(&network->warnings, fixed_count > 0,
                    "fixed links take nothing from the catalogue: %d", fixed_count);
    warn_of_unpriced(prices, name);
    return ND_MEMORY_STATUS(!network->assumptions.failed && !network->warnings.failed, error);
}

static void warn_of_two_currencies(nd_network *network, nd_currency_name own, const char *name) {
    const char *listed = network->currency.text;
    const nd_currency *known = nd_currency_find(listed);
    nd_notes_add_if(&network->warnings,
                    *own.text != '\0' && *listed != '\0' && strcmp(own.text, listed) != 0 &&
                        (known == NULL || known != nd_currency_find(own.text)),
                    "the catalogue %s is in %s and the network's own costs are in %s: any of those "
                    "that remain are added without conversion",
                    name, listed, own.text);
}

nd_status nd_network_apply_catalogue(nd_network *network, const char *name,
                                     const nd_read_options *options, nd_error *error) {
    catalogue prices = {.network = network};
    const nd_currency_name own = network->currency;
    network->currency = (nd_currency_name){""};
    nd_workbook *workbook = NULL;
    nd_status status =
        open_catalogue(&prices.source, name, options->limit_factor, &workbook, error);
    if (status == ND_OK) {
        status = read_catalogue(&prices, workbook, options, error);
    }
    status = nd_source_finish(&prices.source, status, error);
    if (workbook != NULL && *network->currency.text == '\0') {
        network->currency = nd_workbook_currency(workbook);
    }
    nd_workbook_close(workbook);
    warn_of_two_currencies(network, own, name);
    return status == ND_OK ? price_links(&prices, name, error) : status;
}
