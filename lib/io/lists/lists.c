/* Networks, demands, nodes and prices from one table. */
#include "io/lists/lists.h"

#include "io/lists/join/join.h"
#include "io/lists/list.h"
#include "io/lists/slips.h"

static nd_status take_rows(nd_list *list, nd_products *products) {
    switch (list->kind) {
    case ND_NODE_LIST:
        return nd_list_take_nodes(list);
    case ND_LINK_LIST:
        return list->options->joins_links ? nd_list_join_links(list) : nd_list_take_links(list);
    case ND_PRICE_LIST:
        return nd_list_take_prices(list, products);
    default:
        return nd_list_take_flows(list);
    }
}

static nd_status take_table(nd_list *list, nd_list_kind wanted, nd_products *products) {
    if (list->kind != wanted && !(nd_list_is_of_flows(list->kind) && nd_list_is_of_flows(wanted))) {
        return nd_list_refuse(list, wanted);
    }
    ND_TRY(nd_list_take_header(list));
    ND_TRY(take_rows(list, products));
    nd_notes_add_if(&list->network->warnings, list->loop_count > 0,
                    "%s: %s from a node to itself are dropped: %d", list->table.source->name,
                    list->kind == ND_LINK_LIST ? "links" : "flows", list->loop_count);
    return ND_OK;
}

nd_status nd_list_read(nd_source *source, const nd_read_options *options, nd_network *network,
                       nd_list_kind wanted, nd_products *products, nd_error *error) {
    nd_list list;
    nd_status status = nd_list_open(&list, source, options, network, wanted, error);
    if (status == ND_OK) {
        status = take_table(&list, wanted, products);
    }
    nd_list_close(&list);
    return status;
}

nd_status nd_lists_read(nd_source *source, const nd_read_options *options, nd_network *network,
                        nd_error *error) {
    if (options->is_demands_only) {
        return nd_list_read(source, options, network, ND_FLOW_LIST, NULL, error);
    }
    ND_TRY(nd_list_read(source, options, network, ND_LINK_LIST, NULL, error));
    return options->has_node_list ? ND_OK : nd_check_spellings(network, 0, source->name, error);
}
