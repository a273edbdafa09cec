/* The network: nodes, links, sets of flows, and the targets and models in force.
 *
 * Everything lives in flat arrays and is named by its index. Numbers are in base units, and one
 * that the user left out is NAN unless it has a default. netdim-network(5) gives the meanings. */
#ifndef ND_MODEL_NETWORK_H
#define ND_MODEL_NETWORK_H

#include "base/names.h"
#include "base/notes.h"
#include "base/text/quantity.h"
#include "model/matrix.h"
#include "model/risk_kinds.h"
#include "netdim.h"

enum { ND_MAX_NODES = 1000000, ND_MAX_LINKS = 10000000 };

/* A group has no links. It is a node so that a flow can name it as an end. */
typedef enum { ND_ROUTER, ND_LAN, ND_NODE_GROUP } nd_node_role;

typedef struct {
    int node;
    double share; /* of the traffic from its group; NAN in a group of equal parts */
} nd_group_member;

typedef struct {
    double lat, lon; /* degrees */
    double availability;
    nd_node_role role;
    bool bars_transit;              /* it sends and receives, and carries nothing else */
    bool is_down;                   /* in every scenario */
    nd_span members;                /* of a group, in network->group_members */
    int router_id, system_id, area; /* for nd_network_text; the area is that of IS-IS */
    nd_label label;
} nd_node;

typedef enum { ND_DUPLEX, ND_ONE_WAY, ND_SHARED } nd_link_mode;

typedef struct {
    double capacity_bps;
    double cost;
    nd_label label;
} nd_module;

/* So many members of a bundle, each of this capacity. */
typedef struct {
    double count, capacity_bps;
} nd_member_kind;

/* Where a link meets a router: numbers for nd_network_text. */
typedef struct {
    int interface, address;
} nd_link_port;

typedef struct {
    int from, to;
    nd_link_mode mode;
    bool fixed;
    bool waiting;        /* calls that find its trunks busy wait, and are not lost */
    bool is_down;        /* in every scenario */
    double capacity_bps; /* NAN: not sized yet. 0: not built */
    double trunks;       /* the same. INFINITY: it never blocks, and is not sized */
    double delay_s, length_km;
    double weight;
    double reverse_weight;       /* from `to` to `from`; NAN: the same. See nd_arc_weight */
    double members, min_members; /* of a bundle, whose total is `capacity_bps` */
    nd_span member_kinds;        /* in network->member_kinds, the largest first; none: all equal */
    double reservable;           /* the share of the capacity that tunnels may take */
    double availability;
    double buffer;
    double reserve;
    double max_utilization;
    double cost_per_trunk, trunk_step;
    double cost_per_erlang, cost_per_minute, minutes_per_erlang; /* see tariff.h */
    double cost_per_mbps;                                        /* counts only without modules */
    double setup_cost, routing_cost;
    nd_span modules;      /* in network->modules */
    nd_span srlgs;        /* in network->srlg_members */
    int circuit;          /* in network->circuit_ids, or ND_NONE */
    nd_link_port ends[2]; /* at `from` and at `to`, so an arc leaves by ends[arc & 1] */
    int codec;            /* for nd_network_text. See voice.h */
    double packet_time_s; /* NAN: the codec's usual one */
    double call_bps;      /* follows from those two; 0 without a codec */
    int area, level;      /* for nd_network_text. A level of IS-IS is 1, 2 or 1-2 */
    nd_label label;
} nd_link;

/* An RSVP-TE tunnel. It has no path of its own: each scenario places it afresh. */
typedef struct {
    int from, to;
    double bandwidth_bps; /* NAN: its part of the traffic between its ends */
    double priority;      /* the lowest is placed first */
    nd_label label;
} nd_tunnel;

/* A class of service. */
typedef struct {
    int name;        /* for nd_network_text */
    bool is_listed;  /* and not just named by a flow */
    nd_profile keys; /* of both kinds of traffic, NAN where it gives none; and its label */
} nd_class;

/* For each flow or link that has none of its own. */
typedef struct {
    double max_blocking;
    double max_delay_s;
    double max_utilization;
    double mean_delay_s;
    double most[ND_MEASURE_COUNT];
    double percentile;
    double failure_max_blocking, failure_max_delay_s, failure_max_utilization; /* NAN: as usual */
    bool survives[ND_RISK_KINDS]; /* a plan meets them through any one failure of these kinds */
    double depth;                 /* and through any so many of the failures at once; NAN: 1 */
    nd_label label;
} nd_targets;

nd_targets nd_no_targets(void);

typedef enum { ND_FIXED_POINT, ND_THINNED, ND_INDEPENDENT } nd_loss_model;
typedef enum { ND_KLEINROCK, ND_QNA } nd_delay_model;

typedef struct {
    nd_loss_model loss;
    nd_delay_model delay;
    bool holds_calls; /* to their routes in a failure, where otherwise they are rerouted */
    nd_label label;
} nd_models;

/* While a plan is being made, tunnels are placed on the capacities of its last draft, so that they
 * stay put as sizes are tried. They may overbook a link that is not fixed: it will grow. */
typedef struct {
    const nd_link *links; /* NULL at all other times */
    bool allows_detours;  /* a tunnel overbooks only if no path has room */
} nd_draft;

struct nd_network {
    nd_names node_ids, link_ids; /* numbered as the nodes and links are */
    ND_ARRAY(nd_node) nodes;
    ND_ARRAY(nd_link) links;
    ND_ARRAY(nd_module) modules;
    ND_ARRAY(nd_member_kind) member_kinds;
    ND_ARRAY(nd_group_member) group_members;
    nd_names tunnel_ids;
    ND_ARRAY(nd_tunnel) tunnels;
    nd_draft draft;
    nd_doubles srlg_availabilities; /* by group, as far as it reaches */
    nd_names srlg_ids, circuit_ids;
    nd_ints srlg_members;         /* numbers in srlg_ids, a span for each link */
    ND_ARRAY(nd_matrix) matrices; /* never empty: the first holds the network's own flows */
    ND_ARRAY(nd_class) classes;
    nd_currency_name currency; /* of every cost */
    nd_targets targets;
    nd_names named_failures; /* that a plan survives too, as the user spelt them */
    nd_models models;
    nd_names texts; /* what labels point to */
    nd_label label;
    nd_notes assumptions, warnings; /* from reading; every result repeats them */
};

#define ND_BASE_MATRIX "base"

/* Empty but for a matrix named ND_BASE_MATRIX. NULL if memory runs out. */
nd_network *nd_network_new(void);

/* A deep copy, or NULL if memory runs out. */
nd_network *nd_network_copy(const nd_network *network);

/* Finds the node, or adds it without coordinates. */
nd_status nd_network_add_node(nd_network *network, const char *id, int *node, nd_error *error);

/* A link with every default. */
nd_link nd_link_between(int from, int to);

/* Appends the link. Without an id (NULL) it is named FROM-TO, then FROM-TO#2. Refuses a repeated id
 * and a link from a node to itself. */
nd_status nd_network_add_link(nd_network *network, const char *id, const nd_link *link,
                              nd_error *error);

/* These extend a link that is being described or is already in the network. */
nd_status nd_link_add_module(nd_network *network, nd_link *link, nd_module module, nd_error *error);
nd_status nd_link_add_srlg(nd_network *network, nd_link *link, const char *id, nd_error *error);

/* Appends an empty matrix, which may move the others. Refuses a repeated name. */
nd_status nd_network_add_matrix(nd_network *network, const char *name, nd_error *error);

/* The same, where a repeated name becomes NAME#2. */
nd_status nd_network_add_matrix_apart(nd_network *network, const char *name, nd_error *error);

/* Leaves it as it is if a matrix has that name. */
nd_status nd_network_rename_last_matrix(nd_network *network, const char *name, nd_error *error);

/* The matrix of that name, or ND_NONE. */
int nd_network_find_matrix(const nd_network *network, const char *name);

static inline nd_matrix *nd_last_matrix(nd_network *network) {
    return &network->matrices.items[network->matrices.count - 1];
}

/* Keeps the text of a name or note, and gives the number that a label holds. */
nd_status nd_network_add_text(nd_network *network, const char *text, int *number, nd_error *error);

/* The text for a label's number, or NULL for none. */
const char *nd_network_text(const nd_network *network, int number);

static inline const char *nd_node_id(const nd_network *network, int node) {
    return nd_name(&network->node_ids, node);
}

static inline const char *nd_link_id(const nd_network *network, int link) {
    return nd_name(&network->link_ids, link);
}

/* An arc is one direction of a link: 2 * link goes from `from` to `to`, 2 * link + 1 back. */
static inline int nd_arc_count(const nd_network *network) {
    return 2 * network->links.count;
}

static inline int nd_arc_link(int arc) {
    return arc >> 1;
}

static inline int nd_arc_tail(const nd_network *network, int arc) {
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    return arc & 1 ? link->to : link->from;
}

static inline int nd_arc_head(const nd_network *network, int arc) {
    return nd_arc_tail(network, arc ^ 1);
}

/* False for the way back on a one-way link. */
static inline bool nd_arc_exists(const nd_network *network, int arc) {
    return !(arc & 1) || network->links.items[nd_arc_link(arc)].mode != ND_ONE_WAY;
}

static inline double nd_arc_weight(const nd_network *network, int arc) {
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    return arc & 1 && !isnan(link->reverse_weight) ? link->reverse_weight : link->weight;
}

/* Its trunks or its capacity. */
static inline double nd_size_of(const nd_link *link, nd_traffic traffic) {
    return traffic == ND_CALLS ? link->trunks : link->capacity_bps;
}

/* Whether the link carries that kind of traffic: it does unless its size for it is 0. */
static inline bool nd_link_is_built(const nd_link *link, nd_traffic traffic) {
    return nd_size_of(link, traffic) != 0;
}

/* 0 if there are no links. */
double nd_largest_weight(const nd_network *network);

/* The target that holds: the item's own, else the network's, else NAN. */
double nd_link_max_utilization(const nd_network *network, const nd_link *link);
double nd_flow_max_delay_s(const nd_network *network, const nd_profile *profile);
double nd_flow_max_blocking(const nd_network *network, const nd_profile *profile);

#endif
