/* Lists of links, flows, nodes and prices, beyond what formats.h declares. */
#ifndef ND_IO_LISTS_LISTS_H
#define ND_IO_LISTS_LISTS_H

#include "io/catalogue/products.h"
#include "io/formats.h"
#include "io/workbook/workbook.h"

typedef enum {
    ND_NO_TABLE,
    ND_NODE_LIST,
    ND_LINK_LIST,
    ND_FLOW_LIST,
    ND_SQUARE,
    ND_PRICE_LIST,
    ND_TUNNEL_LIST /* told by the name of its sheet, or by an option: see tunnels.h */
} nd_list_kind;

/* Reads one table, which must be of that kind. `products` is for a list of prices, whose names and
 * notes the network keeps. */
nd_status nd_list_read(nd_source *source, const nd_read_options *options, nd_network *network,
                       nd_list_kind wanted, nd_products *products, nd_error *error);

/* The same over the sheets, each of which it loads into the source. Each sheet of flows is a
 * matrix, unless it is the only one of its kind of traffic. One that holds no such list is named in
 * a warning. */
nd_status nd_workbook_read(nd_workbook *workbook, nd_source *source, const nd_read_options *options,
                           nd_network *network, nd_list_kind wanted, nd_products *products,
                           nd_error *error);

#endif
