/* The formats of files of networks and of demands. Each has a line in the table of read.c. */
#ifndef ND_IO_FORMATS_H
#define ND_IO_FORMATS_H

#include "io/read.h"
#include "io/text/source.h"
#include "io/wrong_file.h"

/* Whether a file is of the format, from its head, which starts at its first visible letter. */
typedef bool nd_format_detector(const char *head);

/* A reader fills a new network. With `is_demands_only`, it fills the last matrix of one that has
 * its nodes and links, and may add more matrices. The caller finishes the matrices, and puts the
 * blamed line in a failure. */
typedef nd_status nd_format_reader(nd_source *source, const nd_read_options *options,
                                   nd_network *network, nd_error *error);

nd_format_detector nd_native_detect, nd_sndlib_xml_detect, nd_sndlib_text_detect,
    nd_net2plan_detect, nd_repetita_graph_detect, nd_repetita_demands_detect, nd_rocketfuel_detect,
    nd_edge_list_detect, nd_pyntm_detect, nd_graphml_detect, nd_gml_detect;
nd_format_reader nd_native_read, nd_sndlib_xml_read, nd_sndlib_text_read, nd_net2plan_read,
    nd_repetita_read, nd_repetita_read_demands, nd_rocketfuel_read, nd_edge_list_read,
    nd_pyntm_read, nd_graphml_read, nd_gml_read;

/* A terminal capture, whose head may be any text. */
nd_format_detector nd_routers_detect;
nd_format_reader nd_routers_read;

/* A flow collector's bytes between sites. */
nd_format_detector nd_flow_totals_detect;
nd_format_reader nd_flow_totals_read;

/* Lists and square matrices, which nd_table_detect finds. */
nd_format_reader nd_lists_read;

/* A JSON file's head may not tell: this reader then looks further, and passes a native file on. */
nd_format_detector nd_node_link_detect;
nd_format_reader nd_node_link_read;

#endif
