/* Reading a network from a file of any format, which is found from the content. */
#ifndef ND_IO_READ_H
#define ND_IO_READ_H

#include "base/text/quantity.h"
#include "io/table/table.h"
#include "io/unmatched.h"
#include "model/network.h"

/* Zeroed: as the file says. */
typedef struct {
    const char *unit;         /* of bare rates in any format but the native one, or "erlang" */
    const nd_held_file *held; /* the network, whose path is then only a name; or NULL */
    const char *statistic;    /* of samples in time, or NULL */
    nd_decimal decimal;
    nd_table_choices *choices;           /* --column and --where, or NULL */
    nd_unmatched *unmatched;             /* gets what --links cannot join; or NULL */
    const char *sheet;                   /* of a workbook */
    const char *instance, *level, *area; /* the part of a capture of routers to read */
    double limit_factor;                 /* see input_limits.h */
    bool skips_unsupported; /* what netdim cannot model is left out with a warning, not refused */
    bool keeps_admissible_paths, keeps_hop_limits; /* of SNDlib: as `paths` and `max_hops` */
    /* What else the run will do, which settles some doubts about a file. */
    bool has_link_mode, makes_links_one_way, has_node_list, has_demands, has_catalogue;
    bool has_links_table;
    bool joins_links;     /* nd_network_read_links sets it for the reader of lists */
    bool is_demands_only; /* nd_read_demands_file sets it for the reader of a format */
} nd_read_options;

/* nd_network_read, with options. */
nd_status nd_network_read_with(const char *path, const nd_read_options *options,
                               nd_network **network, nd_error *error);

/* Whether the head of a file shows the native format. Bad input is no failure. */
nd_status nd_file_is_native(const char *path, bool *is_native, nd_error *error);

/* Fills the network's last matrix from one file, which may add more. Callers use demands.h. */
nd_status nd_read_demands_file(const char *path, const nd_read_options *options,
                               nd_network *network, nd_error *error);

/* Gives the nodes their positions and names, from a table. */
nd_status nd_network_read_nodes(nd_network *network, const char *path,
                                const nd_read_options *options, nd_error *error);

/* Adds to its links what a second table says of them. */
nd_status nd_network_read_links(nd_network *network, const char *path,
                                const nd_read_options *options, nd_error *error);

/* Replaces its tunnels with those of a table. */
nd_status nd_network_read_tunnels(nd_network *network, const char *path,
                                  const nd_read_options *options, nd_error *error);

#endif
