/* What the readers of GraphML, GML and node-link JSON share: a graph whose nodes and edges have
 * attributes of any name. These come in any order, so they are collected first and built last. */
#ifndef ND_IO_GRAPH_GRAPH_H
#define ND_IO_GRAPH_GRAPH_H

#include "io/read.h"
#include "io/units.h"

typedef enum { ND_GRAPH_WHOLE, ND_GRAPH_NODE, ND_GRAPH_EDGE, ND_GRAPH_KINDS } nd_file_graph_kind;

/* What a value stands for. ND_ROLE_LINK_KEY + k is ND_LINK_KEYS[k], and for a node
 * nd_node_key_name(k). */
typedef enum {
    ND_ROLE_NONE,
    ND_ROLE_ID,
    ND_ROLE_SOURCE,
    ND_ROLE_TARGET,
    ND_ROLE_LABEL,
    ND_ROLE_NAME,
    ND_ROLE_NOTE,
    ND_ROLE_MODE,
    ND_ROLE_FIXED,
    ND_ROLE_WAITING,
    ND_ROLE_DOWN,
    ND_ROLE_CODEC,
    ND_ROLE_CIRCUIT,
    ND_ROLE_MODULES,
    ND_ROLE_MEMBER_CAPACITIES,
    ND_ROLE_SRLG,
    ND_ROLE_SPEED_UNIT,
    ND_ROLE_LAT,
    ND_ROLE_LON,
    ND_ROLE_X,
    ND_ROLE_Y,
    ND_ROLE_LINK_KEY,
    ND_ROLE_NODE_KEY = ND_ROLE_LINK_KEY,
    ND_ROLE_ROOM = 64
} nd_file_graph_role;

typedef struct {
    int role;
    int rank; /* of two attributes with one role, the lower counts */
    bool has_unit;
    bool is_used;
    bool is_zoo_speed; /* one of the Topology Zoo's two ways to give a speed */
    nd_unit unit;      /* that its name gives */
} nd_file_graph_attribute;

typedef struct {
    int role;
    int attribute; /* among those of the item's kind, or ND_NONE for the format's own syntax */
    int text;      /* in graph->texts */
    int line;
    int previous; /* of the same item, or ND_NONE */
} nd_file_graph_value;

typedef enum { ND_AS_GRAPH, ND_DIRECTED, ND_UNDIRECTED } nd_file_graph_direction;

typedef struct {
    nd_file_graph_kind kind;
    nd_file_graph_direction direction; /* of an edge */
    bool is_group; /* a box round other nodes: a node only if an edge ends at it */
    int line;
    int last_value;
} nd_file_graph_item;

/* Whether the file says that two nodes may have several edges. */
typedef enum { ND_UNDECLARED_GRAPH, ND_SIMPLE_GRAPH, ND_MULTIGRAPH } nd_file_graph_multiplicity;

typedef struct {
    nd_source *source;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    nd_file_graph_multiplicity multiplicity;
    bool is_directed;
    bool has_degrees; /* X and Y may be longitude and latitude */
    bool has_places;  /* an edge may give a node by its place in the list */
    /* The first, numbered by kind, are the graph itself and the defaults of nodes and of edges. */
    ND_ARRAY(nd_file_graph_item) items;
    int counts[ND_GRAPH_KINDS];
    ND_ARRAY(nd_file_graph_value) values;
    nd_chars texts;
    nd_names names[ND_GRAPH_KINDS];
    ND_ARRAY(nd_file_graph_attribute) attributes[ND_GRAPH_KINDS]; /* numbered as their names */
    nd_names node_ids; /* the file's, numbered as the network's nodes by nd_file_graph_build */
} nd_file_graph;

/* Free the graph even after a failure. */
nd_status nd_file_graph_start(nd_file_graph *graph, nd_source *source,
                              const nd_read_options *options, nd_network *network, nd_error *error);
void nd_file_graph_free(nd_file_graph *graph);

/* These three note the line that the source blames. */
nd_status nd_file_graph_add(nd_file_graph *graph, nd_file_graph_kind kind, int *item);

/* A value whose meaning the format fixes. An attribute with the same role counts before it. */
nd_status nd_file_graph_put(nd_file_graph *graph, int item, nd_file_graph_role role,
                            const char *text);

/* A value whose meaning is found from its name. NULL stands for one that is not a plain value. */
nd_status nd_file_graph_set(nd_file_graph *graph, int item, const char *name, const char *text);

/* Whether an attribute of this name may have many values. */
bool nd_file_graph_is_list(const char *name);

/* The item of defaults that NetworkX keeps under this attribute of the graph, or ND_NONE. */
int nd_file_graph_defaults_item(const char *name);

/* For an edge that a drawing shows with no arrow, or with two, whatever the graph says. */
void nd_file_graph_draw_both_ways(nd_file_graph *graph, int item);

/* Refuses what netdim cannot model, or warns that it is left out. */
nd_status nd_file_graph_unsupported(const nd_file_graph *graph, const char *what);

/* Names the attributes that had no effect in the assumptions, and warns of those that could have.
 */
void nd_file_graph_note_unused(const nd_file_graph *graph);

/* Fills the network. O(items log items). */
nd_status nd_file_graph_build(nd_file_graph *graph);

/* What a bare rate stands for: --unit, else Mb/s, which is then noted as an assumption. */
nd_status nd_file_graph_bare_unit(const nd_read_options *options, nd_network *network,
                                  nd_traffic_unit *unit, nd_error *error);

#endif
