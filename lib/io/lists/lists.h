/* Lists of links, flows, nodes and prices, beyond what formats.h declares. */
#ifndef ND_IO_LISTS_LISTS_H
#define ND_IO_LISTS_LISTS_H

#include "io/catalogue/products.h"
#include "io/formats.h"
#include "io/workbook/workbook.h"

/* Gives a network's nodes their positions and names. */
nd_format_reader nd_lists_read_nodes;

/* As an nd_format_reader, over the sheets, each of which it loads into the source. Each sheet of
 * flows is a matrix, unless it is the only one of its kind of traffic. One that holds no such list
 * is named in a warning. */
typedef nd_status nd_workbook_reader(nd_workbook *workbook, nd_source *source,
                                     const nd_read_options *options, nd_network *network,
                                     nd_error *error);

nd_workbook_reader nd_workbook_read, nd_workbook_read_demands, nd_workbook_read_nodes;

/* A list of prices, in text or among the sheets. The network keeps its names and notes. */
nd_status nd_lists_read_prices(nd_source *source, const nd_read_options *options,
                               nd_network *network, nd_products *products, nd_error *error);
nd_status nd_workbook_read_prices(nd_workbook *workbook, nd_source *source,
                                  const nd_read_options *options, nd_network *network,
                                  nd_products *products, nd_error *error);

#endif
