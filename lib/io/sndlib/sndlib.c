#include "io/sndlib/sndlib.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text/number.h"
#include "base/text/suggest.h"
#include "io/foreign.h"
#include "io/formats.h"
#include "model/paths.h"

enum { MEGA = 6 };

static const char *const ITEM_NAMES[] = {"", "node", "link", "demand"};

nd_status nd_sndlib_refuse_kind(const char *kind, nd_error *error) {
    return ND_FAIL(error, "it is an SNDlib %.40s file, not a network: give the network's own file",
                   kind);
}

nd_status nd_sndlib_start(nd_sndlib *builder, const nd_read_options *options, nd_network *network,
                          nd_error *error) {
    *builder = (nd_sndlib){.network = network,
                           .unit = {ND_PACKETS, {MEGA, 1, 1}},
                           .is_demands_only = options->is_demands_only,
                           .keeps_paths = options->keeps_admissible_paths,
                           .keeps_hop_limits = options->keeps_hop_limits,
                           .chosen_unit = options->unit};
    return options->unit == NULL ? ND_OK
                                 : nd_traffic_unit_parse(options->unit, &builder->unit, error);
}

static bool parse_unit(const char *text, nd_traffic_unit *unit) {
    static const char *const names[] = {"BITSPERSEC", "KBITPERSEC", "MBITPERSEC", "GBITPERSEC"};
    for (int power = 0; power < ND_COUNT_OF(names); power++) {
        if (strcasecmp(text, names[power]) == 0) {
            *unit = (nd_traffic_unit){ND_PACKETS, {3 * power, 1, 1}};
            return true;
        }
    }
    return nd_traffic_unit_parse(text, unit, NULL) == ND_OK;
}

nd_status nd_sndlib_declare_unit(nd_sndlib *builder, const char *text, nd_error *error) {
    nd_traffic_unit declared;
    const bool is_known = parse_unit(text, &declared);
    if (is_known && declared.traffic == ND_PACKETS &&
        nd_overrides_rate(builder->chosen_unit, declared.unit)) {
        nd_warn_of_override(&builder->network->warnings, builder->chosen_unit, "the SNDlib file");
    }
    if (builder->chosen_unit != NULL || *text == '\0') {
        return ND_OK;
    }
    if ((!builder->is_demands_only && builder->network->links.count > 0) ||
        nd_last_matrix(builder->network)->flows.count > 0) {
        return ND_FAIL(error, "the unit comes after numbers that are in it: move it to the top");
    }
    if (!is_known) {
        return ND_FAIL(error, "the unit \"%.60s\" is not known: say what it is with --unit", text);
    }
    builder->unit = declared;
    builder->unit_is_declared = true;
    return ND_OK;
}

nd_status nd_sndlib_begin(nd_sndlib *builder, nd_sndlib_item item, const char *id,
                          nd_error *error) {
    if (builder->item != ND_SNDLIB_NONE) {
        return ND_FAIL(error, "a %s starts inside it", ITEM_NAMES[item]);
    }
    if (id == NULL) {
        return ND_FAIL(error, "a %s has no id", ITEM_NAMES[item]);
    }
    if (item == ND_SNDLIB_DEMAND && builder->network->nodes.count == 0) {
        return nd_refuse_as_network(error);
    }
    ND_TRY(nd_id_check(id, error));
    snprintf(builder->id, sizeof builder->id, "%s", id);
    builder->item = item;
    builder->link = nd_link_between(ND_NONE, ND_NONE);
    builder->module = (nd_module){.capacity_bps = NAN, .cost = NAN};
    builder->x = builder->y = builder->value = builder->max_hops = NAN;
    return ND_OK;
}

static bool is_passed_over(const nd_sndlib *builder) {
    return builder->is_demands_only && builder->item != ND_SNDLIB_DEMAND;
}

static bool is_calls(const nd_sndlib *builder) {
    return builder->unit.traffic == ND_CALLS;
}

static nd_status parse_amount(const nd_sndlib *builder, const char *text, double *amount,
                              nd_error *error) {
    return nd_quantity_parse_in(is_calls(builder) ? ND_LOAD : ND_RATE, text, builder->unit.unit,
                                amount, error);
}

/* 0 stands for "not sized yet". */
static nd_status set_installed(nd_sndlib *builder, const char *text, nd_error *error) {
    double size = 0;
    if (!is_calls(builder)) {
        ND_TRY(parse_amount(builder, text, &size, error));
        builder->link.capacity_bps = size > 0 ? size : NAN;
        return ND_OK;
    }
    ND_TRY(nd_quantity_parse(ND_NUMBER, text, &size, error));
    builder->has_part_trunks |= size != floor(size);
    builder->link.trunks = size > 0 ? floor(size) : NAN;
    return nd_quantity_check(ND_COUNT, floor(size), error);
}

static nd_status set_cost(nd_sndlib *builder, nd_sndlib_field field, const char *text,
                          nd_error *error) {
    const nd_unit unit = builder->unit.unit;
    double cost = 0;
    ND_TRY(nd_quantity_parse(ND_NUMBER, text, &cost, error));
    if (field == ND_SNDLIB_MODULE_COST) {
        builder->module.cost = cost;
    } else if (is_calls(builder)) {
        return ND_OK;
    } else if (field == ND_SNDLIB_SETUP_COST) {
        builder->link.setup_cost = cost;
    } else if (field == ND_SNDLIB_INSTALLED_COST) {
        builder->has_installed_costs |= cost > 0;
    } else {
        /* From the price of one of the file's units to that of one Mb/s. */
        nd_number_scan(text, MEGA - unit.shift, &cost);
        builder->link.routing_cost = cost * unit.divisor / unit.factor;
    }
    return ND_OK;
}

static nd_status set_hop_limit(nd_sndlib *builder, const char *text, nd_error *error) {
    if (strcasecmp(text, "UNLIMITED") == 0) {
        return ND_OK;
    }
    double hops = 0;
    ND_TRY(nd_quantity_parse(ND_COUNT, text, &hops, error));
    if (!builder->keeps_hop_limits) {
        builder->has_hop_limits = true;
        return ND_OK;
    }
    builder->max_hops = hops;
    return hops > 0 ? ND_OK : ND_FAIL(error, "a hop limit must be above 0, or UNLIMITED");
}

nd_status nd_sndlib_set(nd_sndlib *builder, nd_sndlib_field field, const char *text,
                        nd_error *error) {
    const nd_names *nodes = &builder->network->node_ids;
    double routing_unit = 0;
    if (is_passed_over(builder)) {
        return ND_OK;
    }
    switch (field) {
    case ND_SNDLIB_X:
        return nd_coordinate_parse(text, &builder->x, error);
    case ND_SNDLIB_Y:
        return nd_coordinate_parse(text, &builder->y, error);
    case ND_SNDLIB_SOURCE:
        return nd_names_require(nodes, "node", text, &builder->link.from, error);
    case ND_SNDLIB_TARGET:
        return nd_names_require(nodes, "node", text, &builder->link.to, error);
    case ND_SNDLIB_INSTALLED:
        return set_installed(builder, text, error);
    case ND_SNDLIB_MODULE_CAPACITY:
        return parse_amount(builder, text, &builder->module.capacity_bps, error);
    case ND_SNDLIB_VALUE:
        return parse_amount(builder, text, &builder->value, error);
    case ND_SNDLIB_ROUTING_UNIT:
        ND_TRY(nd_quantity_parse(ND_NUMBER, text, &routing_unit, error));
        builder->has_routing_units |= routing_unit != 1;
        return ND_OK;
    case ND_SNDLIB_HOP_LIMIT:
        return set_hop_limit(builder, text, error);
    default:
        return set_cost(builder, field, text, error);
    }
}

nd_status nd_sndlib_end_module(nd_sndlib *builder, nd_error *error) {
    if (is_passed_over(builder)) {
        return ND_OK;
    }
    const nd_module module = builder->module;
    builder->module.capacity_bps = builder->module.cost = NAN;
    if (isnan(module.capacity_bps) || isnan(module.cost)) {
        return ND_FAIL(error, "a module needs a capacity and a cost");
    }
    return is_calls(builder) ? ND_OK
                             : nd_link_add_module(builder->network, &builder->link, module, error);
}

static nd_status add_node(nd_sndlib *builder, nd_error *error) {
    if (nd_names_find(&builder->network->node_ids, builder->id) != ND_NONE) {
        return ND_FAIL(error, "another node has this id");
    }
    if (isnan(builder->x) != isnan(builder->y)) {
        return ND_FAIL(error, "it has only one of its two coordinates");
    }
    int node = ND_NONE;
    ND_TRY(nd_network_add_node(builder->network, builder->id, &node, error));
    builder->network->nodes.items[node].lat = builder->y;
    builder->network->nodes.items[node].lon = builder->x;
    builder->has_pixels |= fabs(builder->y) > 90 || fabs(builder->x) > 180;
    return ND_OK;
}

static nd_status add_link_or_demand(nd_sndlib *builder, nd_error *error) {
    nd_link *link = &builder->link;
    if (link->from == ND_NONE || link->to == ND_NONE) {
        return ND_FAIL(error, "it needs a source and a target");
    }
    if (link->from == link->to) {
        builder->loop_count++;
        return ND_OK;
    }
    if (builder->item == ND_SNDLIB_LINK) {
        link->fixed = !is_calls(builder) && link->modules.count == 0;
        return nd_network_add_link(builder->network, builder->id, link, error);
    }
    if (isnan(builder->value)) {
        return ND_FAIL(error, "it needs a demandValue");
    }
    nd_matrix *matrix = nd_last_matrix(builder->network);
    nd_profile profile = nd_profile_of(builder->unit.traffic);
    profile.max_hops = builder->max_hops;
    nd_flow flow = {.amount = builder->value, .from = link->from, .to = link->to};
    ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, error));
    return nd_matrix_add_flow(matrix, builder->id, flow, error);
}

nd_status nd_sndlib_end(nd_sndlib *builder, nd_error *error) {
    if (!is_passed_over(builder)) {
        ND_TRY(builder->item == ND_SNDLIB_NODE ? add_node(builder, error)
                                               : add_link_or_demand(builder, error));
    }
    ND_TRY(nd_sndlib_end_paths(builder, builder->id, error));
    builder->item = ND_SNDLIB_NONE;
    return ND_OK;
}

nd_status nd_sndlib_extend_path(nd_sndlib *builder, const char *link_id, nd_error *error) {
    int link = ND_NONE;
    if (!builder->keeps_paths) {
        builder->has_paths = true;
        return ND_OK;
    }
    if (link_id != NULL) {
        ND_TRY(nd_names_require(&builder->network->link_ids, "link", link_id, &link, error));
    }
    return ND_MEMORY_STATUS(ND_PUSH(&builder->path_links, link), error);
}

nd_status nd_sndlib_end_paths(nd_sndlib *builder, const char *demand_id, nd_error *error) {
    nd_ints *links = &builder->path_links;
    nd_matrix *matrix = nd_last_matrix(builder->network);
    int index = ND_NONE; /* every demand has an id, so ids are numbered as the flows are */
    if (links->count == 0) {
        return ND_OK;
    }
    ND_TRY(nd_names_require(&matrix->flow_ids, "demand", demand_id, &index, error));
    nd_flow *flow = &matrix->flows.items[index];
    nd_profile profile = *nd_flow_profile(matrix, index);
    if (profile.paths.count > 0) {
        return ND_FAIL(error, "its admissible paths are listed twice");
    }
    profile.paths.first = matrix->paths.count;
    for (int first = 0, end = 0; end < links->count; end++) {
        if (links->items[end] == ND_NONE) {
            ND_TRY(nd_matrix_add_path(builder->network, matrix, flow, links->items + first,
                                      end - first, (nd_path){.share = NAN}, error));
            profile.paths.count++;
            first = end + 1;
        }
    }
    links->count = 0;
    ND_TRY(nd_matrix_settle_shares(matrix, profile.paths, error));
    return nd_matrix_add_profile(matrix, &profile, &flow->profile, error);
}

static void list_assumptions(const nd_sndlib *builder) {
    nd_notes *notes = &builder->network->assumptions;
    nd_notes_add_if(
        notes, builder->chosen_unit == NULL && !builder->unit_is_declared,
        "the file declares no unit: its demands and capacities are read as Mb/s (--unit)");
    nd_notes_add_if(
        notes, is_calls(builder) && !builder->is_demands_only,
        "demands are erlangs and capacities are trunks, at 1 per trunk; the file's modules and "
        "costs are left out");
    nd_notes_add_if(
        notes, builder->has_pixels,
        "the file's coordinates are not latitudes and longitudes, so links have no length or "
        "propagation delay");
    nd_notes_add_if(notes, builder->has_paths, "the file's admissible paths are ignored");
    nd_notes_add_if(notes, builder->has_hop_limits, "the file's hop limits are ignored");
    nd_notes_add_if(notes, builder->has_routing_units,
                    "the file's routing units are taken to be 1");
    nd_notes_add_if(notes, builder->has_installed_costs,
                    "the cost of pre-installed capacity is left out");
    nd_notes_add_if(notes, builder->has_part_trunks, "capacities are rounded down to whole trunks");
}

nd_status nd_sndlib_finish(nd_sndlib *builder, nd_status status, nd_error *error) {
    nd_network *network = builder->network;
    free(builder->path_links.items);
    if (status != ND_OK) {
        if (builder->item != ND_SNDLIB_NONE) {
            nd_error_place(error, "%s \"%s\"", ITEM_NAMES[builder->item], builder->id);
        }
        return status;
    }
    if (network->nodes.count == 0) {
        return ND_FAIL(error, "it lists no nodes");
    }
    if (builder->is_demands_only) {
        builder->has_pixels = false;
    } else if (network->links.count == 0 && nd_last_matrix(network)->flows.count > 0) {
        return nd_refuse_as_network(error);
    }
    for (int node = 0; builder->has_pixels && node < network->nodes.count; node++) {
        network->nodes.items[node].lat = network->nodes.items[node].lon = NAN;
    }
    nd_notes_add_if(&network->warnings, builder->loop_count > 0,
                    "links and demands from a node to itself are dropped: %d", builder->loop_count);
    list_assumptions(builder);
    return ND_OK;
}
