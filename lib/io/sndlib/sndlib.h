/* Building a network from the items of an SNDlib file, whether XML or text.
 *
 * An item is begun, given its fields as the file spells them, and ended. */
#ifndef ND_IO_SNDLIB_SNDLIB_H
#define ND_IO_SNDLIB_SNDLIB_H

#include "io/read.h"
#include "io/units.h"

typedef enum { ND_SNDLIB_NONE, ND_SNDLIB_NODE, ND_SNDLIB_LINK, ND_SNDLIB_DEMAND } nd_sndlib_item;

typedef enum {
    ND_SNDLIB_X,
    ND_SNDLIB_Y,
    ND_SNDLIB_SOURCE,
    ND_SNDLIB_TARGET,
    ND_SNDLIB_INSTALLED,
    ND_SNDLIB_INSTALLED_COST,
    ND_SNDLIB_ROUTING_COST,
    ND_SNDLIB_SETUP_COST,
    ND_SNDLIB_MODULE_CAPACITY,
    ND_SNDLIB_MODULE_COST,
    ND_SNDLIB_ROUTING_UNIT,
    ND_SNDLIB_VALUE,
    ND_SNDLIB_HOP_LIMIT
} nd_sndlib_field;

typedef struct {
    nd_network *network;
    bool is_demands_only; /* the network has its own nodes and links: the file's are passed over */
    nd_traffic_unit unit;
    const char *chosen_unit; /* by --unit, or NULL */
    bool unit_is_declared;
    bool has_pixels, has_paths, has_hop_limits, has_installed_costs, has_part_trunks;
    bool keeps_paths, keeps_hop_limits, has_routing_units;
    nd_ints path_links; /* of one demand; ND_NONE ends each path */
    int loop_count;
    /* The item that is being read. */
    nd_sndlib_item item;
    char id[ND_MAX_ID_LENGTH + 1];
    nd_link link; /* holds a demand's ends too */
    nd_module module;
    double x, y, value, max_hops;
} nd_sndlib;

nd_status nd_sndlib_start(nd_sndlib *builder, const nd_read_options *options, nd_network *network,
                          nd_error *error);

/* The file's own unit, such as MBITPERSEC. It yields to the user's. */
nd_status nd_sndlib_declare_unit(nd_sndlib *builder, const char *text, nd_error *error);

nd_status nd_sndlib_begin(nd_sndlib *builder, nd_sndlib_item item, const char *id, nd_error *error);
nd_status nd_sndlib_set(nd_sndlib *builder, nd_sndlib_field field, const char *text,
                        nd_error *error);
nd_status nd_sndlib_end_module(nd_sndlib *builder, nd_error *error);
nd_status nd_sndlib_end(nd_sndlib *builder, nd_error *error);

/* A demand's admissible paths: each link, then NULL after each path, then the demand once it has
 * been ended. */
nd_status nd_sndlib_extend_path(nd_sndlib *builder, const char *link_id, nd_error *error);
nd_status nd_sndlib_end_paths(nd_sndlib *builder, const char *demand_id, nd_error *error);

/* After reading ended with `status`: names the item that failed, or lists what was assumed. */
nd_status nd_sndlib_finish(nd_sndlib *builder, nd_status status, nd_error *error);

/* For SNDlib's other kinds of file: "model", "solution". */
nd_status nd_sndlib_refuse_kind(const char *kind, nd_error *error);

#endif
