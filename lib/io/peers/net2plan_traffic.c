/* The demands and routes of a Net2Plan file. */
#include <math.h>

#include "base/pool.h"
#include "base/text/number.h"
#include "io/foreign.h"
#include "io/peers/net2plan.h"
#include "model/paths.h"

/* Amounts that differ by less than this share are taken for one, rounded by a solver. */
#define ROUNDING 1e-3

static bool differ(double one, double other) {
    return fabs(one - other) > ROUNDING * fmax(one, other);
}

static nd_status read_demand_extras(nd_n2p_reader *reader, const nd_xml_element *element,
                                    nd_n2p_demand *demand, nd_error *error) {
    static const char latency_name[] = "maximumAcceptableE2EWorstCaseLatencyInMs";
    const char *latency = nd_xml_attribute(element, latency_name);
    double latency_ms = 0;
    double growth = 0;
    if (latency != NULL && !nd_is_unlimited(latency)) {
        ND_TRY(nd_n2p_number(element, latency_name, &latency_ms, error));
    }
    ND_TRY(nd_n2p_number(element, "offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth", &growth,
                         error));
    const bool is_calls = reader->demand_unit.traffic == ND_CALLS;
    const char *class = nd_xml_attribute(element, "qosType");
    demand->max_delay_s = latency_ms > 0 && !is_calls ? latency_ms / 1000 : NAN;
    if (growth != 0 || (class != NULL && *class != '\0') || (is_calls && latency_ms > 0)) {
        nd_notes_add(&reader->network->warnings,
                     "the demands' growth factors and QoS types, and latency limits on calls, are "
                     "not used");
    }
    const char *name = nd_xml_attribute(element, "name");
    if (name == NULL || *name == '\0' || nd_names_find(&reader->demand_names, name) != ND_NONE) {
        return ND_OK;
    }
    ND_TRY(nd_id_check(name, error));
    demand->name = nd_names_add(&reader->demand_names, name);
    return ND_MEMORY_STATUS(demand->name != ND_NONE, error);
}

nd_status nd_n2p_take_demand(nd_n2p_reader *reader, const nd_xml_element *element,
                             nd_error *error) {
    static const char *const names[] = {"offeredTraffic", "offeredTrafficInErlangs", NULL};
    const nd_traffic_unit unit = reader->demand_unit;
    nd_n2p_demand demand = {.name = ND_NONE, .first_route = ND_NONE, .last_route = ND_NONE};
    const char *text = NULL;
    if (reader->demands.count == ND_MAX_FLOWS) {
        return ND_FAIL(error, "more than %d demands, which is the limit", ND_MAX_FLOWS);
    }
    ND_TRY(nd_n2p_add_key(element, &reader->demand_keys, error));
    ND_TRY(nd_n2p_refer(element, "ingressNodeId", &reader->node_keys, &demand.from, error));
    ND_TRY(nd_n2p_refer(element, "egressNodeId", &reader->node_keys, &demand.to, error));
    ND_TRY(nd_n2p_require(element, names, &text, error));
    ND_TRY(nd_quantity_parse(ND_NUMBER, text, &demand.offered, error));
    ND_TRY(nd_quantity_parse_in(unit.traffic == ND_CALLS ? ND_LOAD : ND_RATE, text, unit.unit,
                                &demand.amount, error));
    ND_TRY(read_demand_extras(reader, element, &demand, error));
    return ND_MEMORY_STATUS(ND_PUSH(&reader->demands, demand), error);
}

/* Extends the last route. What is not a link of the network is passed over. */
static nd_status add_hop(nd_n2p_reader *reader, const char *key, nd_error *error) {
    const int number = nd_names_find(&reader->link_keys, key);
    if (number == ND_NONE && !reader->has_resources) {
        return ND_FAIL(error, "no link has the id \"%.60s\"", key);
    }
    if (number == ND_NONE || reader->links.items[number] == ND_NONE) {
        return ND_OK;
    }
    reader->routes.items[reader->routes.count - 1].links.count++;
    return ND_MEMORY_STATUS(ND_PUSH(&reader->route_links, reader->links.items[number]), error);
}

nd_status nd_n2p_route_link(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *key = NULL;
    ND_TRY(nd_n2p_require(element, (const char *const[]){"id", NULL}, &key, error));
    return add_hop(reader, key, error);
}

/* A lightpath of 100 Gb/s may take one slot of a fibre, and a 1+1 backup takes what it does not
 * carry. In netdim a link's load is the traffic on it. */
static nd_status check_occupation(nd_n2p_reader *reader, const nd_xml_element *element,
                                  double carried, nd_error *error) {
    static const char *const names[] = {"currentLinksAndResourcesOccupationIfNotFailing",
                                        "occupiedLinkCapacityIfNotFailing", "occupiedCapacity",
                                        NULL};
    const nd_unit of_demands = reader->demand_unit.unit;
    const nd_unit of_links = reader->capacity_unit.unit;
    const double expected = carried * pow(10, of_demands.shift - of_links.shift) *
                            (of_demands.factor / of_links.factor) *
                            (of_links.divisor / of_demands.divisor);
    const char *list = NULL;
    char word[ND_MAX_ID_LENGTH + 1];
    if (nd_n2p_require(element, names, &list, NULL) != ND_OK) {
        return ND_OK;
    }
    while (nd_n2p_next_word(&list, word)) {
        double occupied = 0;
        if (nd_number_scan(word, 0, &occupied) == NULL) {
            return ND_FAIL(error, "the occupation \"%.60s\" is not a number", word);
        }
        if (occupied >= 0 && differ(occupied, expected)) {
            reader->odd_occupation_line = reader->source->blamed_line;
        }
    }
    return ND_OK;
}

static nd_status append_route(nd_n2p_reader *reader, nd_n2p_demand *demand, double carried,
                              nd_error *error) {
    const int number = reader->routes.count;
    const nd_n2p_route route = {
        carried, {reader->route_links.count, 0}, ND_NONE, reader->source->blamed_line};
    ND_TRY_MEMORY(ND_PUSH(&reader->routes, route), error);
    *(demand->last_route == ND_NONE ? &demand->first_route
                                    : &reader->routes.items[demand->last_route].next) = number;
    demand->last_route = number;
    return ND_OK;
}

static bool is_all_links(const nd_n2p_reader *reader, const char *list) {
    char key[ND_MAX_ID_LENGTH + 1];
    while (nd_n2p_next_word(&list, key)) {
        if (nd_names_find(&reader->link_keys, key) == ND_NONE) {
            return false;
        }
    }
    return true;
}

/* In format 4, seqLinks is the path that the route was made with. It serves only a route that is
 * now on a protection segment, since those are left out. */
static const char *current_links(const nd_n2p_reader *reader, const nd_xml_element *route) {
    const char *list = nd_xml_attribute(route, "currentPath");
    if (list != NULL) {
        return list;
    }
    list = nd_xml_attribute(route, "currentSeqLinksAndProtectionSegments");
    const bool is_usable = list != NULL && (!reader->has_segments || is_all_links(reader, list));
    return is_usable ? list : nd_xml_attribute(route, "seqLinks");
}

nd_status nd_n2p_take_route(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    static const char *const traffic_names[] = {"currentCarriedTrafficIfNotFailing",
                                                "carriedTrafficIfNotFailing", "carriedTraffic",
                                                "carriedTrafficInErlangs", NULL};
    if (reader->options->is_demands_only) {
        nd_notes_add(&reader->network->warnings,
                     "the routes in %s are not read, as the links come from another file",
                     reader->source->name);
        reader->skipped_depth = 1;
        return ND_OK;
    }
    int demand = ND_NONE;
    const char *text = NULL;
    double carried = 0;
    ND_TRY(nd_n2p_refer(element, "demandId", &reader->demand_keys, &demand, error));
    ND_TRY(nd_n2p_require(element, traffic_names, &text, error));
    ND_TRY(nd_quantity_parse(ND_NUMBER, text, &carried, error));
    ND_TRY(check_occupation(reader, element, carried, error));
    ND_TRY(append_route(reader, &reader->demands.items[demand], carried, error));
    const char *list = current_links(reader, element);
    char key[ND_MAX_ID_LENGTH + 1];
    while (nd_n2p_next_word(&list, key)) {
        ND_TRY(add_hop(reader, key, error));
    }
    return ND_OK;
}

static nd_status add_path(nd_n2p_reader *reader, const nd_flow *flow, const nd_n2p_route *route,
                          nd_error *error) {
    if (route->links.count == 0) {
        return ND_FAIL(error, "the route has no links");
    }
    return nd_matrix_add_path(reader->network, nd_last_matrix(reader->network), flow,
                              reader->route_links.items + route->links.first, route->links.count,
                              (nd_path){.share = route->carried}, error);
}

/* The demand is shared among its routes as their traffic is. */
static nd_status add_paths(nd_n2p_reader *reader, const nd_n2p_demand *demand, const nd_flow *flow,
                           nd_span *paths, nd_error *error) {
    nd_matrix *matrix = nd_last_matrix(reader->network);
    const int first = matrix->paths.count;
    double carried = 0;
    for (int at = demand->first_route; at != ND_NONE; at = reader->routes.items[at].next) {
        const nd_n2p_route *route = &reader->routes.items[at];
        reader->source->blamed_line = route->line;
        const nd_status status = add_path(reader, flow, route, error);
        if (status == ND_BAD_INPUT) {
            ND_TRY(nd_n2p_unsupported(reader, "routes that loop or do not join their ends", error));
        } else {
            ND_TRY(status);
            carried += route->carried;
        }
    }
    reader->source->blamed_line = 0;
    *paths = (nd_span){first, matrix->paths.count - first};
    for (int at = first; at < matrix->paths.count; at++) {
        double *share = &matrix->paths.items[at].share;
        *share = carried > 0 ? *share / carried : 1.0 / paths->count;
    }
    nd_notes_add_if(&reader->network->warnings, differ(carried, demand->offered),
                    "some demands offer more or less than their routes carry: all that is offered "
                    "is shared among the routes, or takes shortest paths if there are none");
    return ND_OK;
}

/* By name if the network has every name, else by position. */
static nd_status match_nodes(const nd_n2p_reader *reader, int *nodes, nd_error *error) {
    nd_network *network = reader->network;
    const int count = nd_names_count(&reader->node_names);
    const char *stranger = NULL;
    for (int node = 0; node < count && stranger == NULL; node++) {
        nodes[node] = nd_names_find(&network->node_ids, nd_name(&reader->node_names, node));
        stranger = nodes[node] == ND_NONE ? nd_name(&reader->node_names, node) : NULL;
    }
    if (stranger == NULL) {
        return ND_OK;
    }
    if (count != network->nodes.count) {
        return ND_FAIL(error,
                       "the network has no node \"%s\", and the file's %d nodes cannot be matched "
                       "by order with the network's %d",
                       stranger, count, network->nodes.count);
    }
    for (int node = 0; node < count; node++) {
        nodes[node] = node;
    }
    nd_notes_add(&network->warnings,
                 "the nodes of %s are matched with the network's by order, not by name: its first "
                 "is \"%s\" and its last is \"%s\"",
                 reader->source->name, nd_node_id(network, 0), nd_node_id(network, count - 1));
    return ND_OK;
}

static nd_status add_flows(nd_n2p_reader *reader, int *nodes, nd_error *error) {
    nd_matrix *matrix = nd_last_matrix(reader->network);
    ND_TRY(match_nodes(reader, nodes, error));
    for (int at = 0; at < reader->demands.count; at++) {
        const nd_n2p_demand *demand = &reader->demands.items[at];
        nd_flow flow = {
            .amount = demand->amount, .from = nodes[demand->from], .to = nodes[demand->to]};
        if (flow.from == flow.to) {
            reader->loop_count++;
            continue;
        }
        nd_profile profile = nd_profile_of(reader->demand_unit.traffic);
        profile.max_delay_s = demand->max_delay_s;
        if (reader->routes.count > 0) {
            ND_TRY(add_paths(reader, demand, &flow, &profile.paths, error));
        }
        ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, error));
        const bool is_named = demand->name != ND_NONE;
        ND_TRY(nd_matrix_add_flow(
            matrix, is_named ? nd_name(&reader->demand_names, demand->name) : NULL, flow, error));
    }
    return ND_OK;
}

nd_status nd_n2p_finish_traffic(nd_n2p_reader *reader, nd_error *error) {
    /* Told last, since a further layer is the likely cause and the plainer message. */
    if (reader->odd_occupation_line > 0) {
        reader->source->blamed_line = reader->odd_occupation_line;
        ND_TRY(nd_n2p_unsupported(reader, "occupations of links that differ from a route's traffic",
                                  error));
        reader->source->blamed_line = 0;
    }
    nd_pool pool = {0};
    int *nodes = ND_NEW(&pool, int, nd_names_count(&reader->node_names));
    const nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(error) : add_flows(reader, nodes, error);
    nd_pool_free(&pool);
    return status;
}
