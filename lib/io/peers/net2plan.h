/* What the parts of the Net2Plan reader share. net2plan.c walks the document, and the other two
 * files take its elements. Format 1 names items by position, and later formats by id. */
#ifndef ND_IO_PEERS_NET2PLAN_H
#define ND_IO_PEERS_NET2PLAN_H

#include "io/read.h"
#include "io/text/xml.h"
#include "io/units.h"

/* Demands wait for the end of the file, since their routes come after them all. */
typedef struct {
    double amount;
    double offered; /* the same, as the file writes it */
    double max_delay_s;
    int from, to; /* in node_keys */
    int name;     /* in demand_names, or ND_NONE */
    int first_route, last_route;
} nd_n2p_demand;

typedef struct {
    double carried;
    nd_span links; /* in route_links */
    int next;      /* of the same demand */
    int line;
} nd_n2p_route;

/* A node's place in a shared-risk group. */
typedef struct {
    int group; /* in group_ids */
    int next;  /* of the same node */
} nd_n2p_risk;

typedef struct {
    nd_source *source;
    const nd_read_options *options;
    nd_network *network;
    nd_traffic_unit capacity_unit, demand_unit;
    bool unit_is_known;

    nd_names node_keys, link_keys, demand_keys; /* the file's ids, or positions */
    nd_names node_names, demand_names, group_ids;
    nd_ints links; /* by key: the network's link, or ND_NONE for a dropped one */
    ND_ARRAY(nd_n2p_demand) demands;
    ND_ARRAY(nd_n2p_route) routes;
    nd_ints route_links;
    ND_ARRAY(nd_n2p_risk) risks;
    nd_ints first_risks; /* by node */
    nd_names unused_attributes;

    int layer_count;
    char layer_key[32], layer_name[64]; /* of the first, which is the one that is read */
    int skipped_depth;                  /* above 0 within an element that is passed over */
    int loop_count;
    int odd_occupation_line; /* of a route that occupies more or less than it carries, or 0 */
    bool has_resources, has_segments, is_planar;
} nd_n2p_reader;

typedef nd_status nd_n2p_taker(nd_n2p_reader *reader, const nd_xml_element *element,
                               nd_error *error);

/* Refuses what netdim cannot model, or warns that it is left out. `what` is a plural. */
nd_status nd_n2p_unsupported(nd_n2p_reader *reader, const char *what, nd_error *error);

/* The value of the first of the attributes, which end with NULL, that the element has. */
nd_status nd_n2p_require(const nd_xml_element *element, const char *const *names,
                         const char **value, nd_error *error);

/* The number of the item that an attribute refers to. */
nd_status nd_n2p_refer(const nd_xml_element *element, const char *name, const nd_names *keys,
                       int *number, nd_error *error);

/* Numbers the element, by its id or else by its position. */
nd_status nd_n2p_add_key(const nd_xml_element *element, nd_names *keys, nd_error *error);

/* A finite number of either sign. It stays as it is if the attribute is absent. */
nd_status nd_n2p_number(const nd_xml_element *element, const char *name, double *value,
                        nd_error *error);

/* Copies the next word of a list and moves past it. False at the end. */
bool nd_n2p_next_word(const char **list, char word[ND_MAX_ID_LENGTH + 1]);

/* net2plan_topology.c */
nd_n2p_taker nd_n2p_node, nd_n2p_link, nd_n2p_attribute;
nd_n2p_taker nd_n2p_group, nd_n2p_group_node, nd_n2p_group_link;
nd_status nd_n2p_finish_topology(nd_n2p_reader *reader, nd_error *error);

/* net2plan_traffic.c */
nd_n2p_taker nd_n2p_take_demand, nd_n2p_take_route, nd_n2p_route_link;
nd_status nd_n2p_finish_traffic(nd_n2p_reader *reader, nd_error *error);

#endif
