/* A matrix is a set of flows. A network may have millions, so a flow holds only its ends and its
 * amount, and shares the rest with its like, as a profile. */
#ifndef ND_MODEL_MATRIX_H
#define ND_MODEL_MATRIX_H

#include <math.h>

#include "base/error.h"
#include "base/names.h"

enum { ND_MAX_FLOWS = 50000000, ND_MAX_ID_LENGTH = 255 };

#define ND_DEFAULT_PACKET_SIZE 1000.0

/* A run of items in another array. */
typedef struct {
    int first, count;
} nd_span;

/* The user's `name` and `note`, as numbers for nd_network_text. Zeroed, there are none. */
typedef struct {
    int name, note;
} nd_label;

typedef enum { ND_PACKETS, ND_CALLS } nd_traffic;

/* See measures.h. */
typedef enum {
    ND_PERCENTILE_DELAY,
    ND_PACKET_LOSS,
    ND_WAIT,
    ND_WAIT_PROBABILITY,
    ND_MEASURE_COUNT
} nd_measure;

#define ND_NO_MEASURES                                                                             \
    { NAN, NAN, NAN, NAN }

typedef struct {
    nd_span arcs; /* in matrix->path_arcs, from the flow's source to its destination */
    double share; /* as given; those of one flow add to about 1. Unused on an overflow path */
    nd_label label;
} nd_path;

typedef struct {
    nd_traffic traffic;
    double packet_size; /* bytes; NAN: ND_DEFAULT_PACKET_SIZE */
    double size_cv2, arrival_cv2;
    double priority;
    double max_delay_s;
    double width;
    double max_blocking;
    double hold_s;
    double max_hops;               /* of a path that netdim chooses */
    double growth;                 /* a year; NAN: that of the study. See growth.h */
    double most[ND_MEASURE_COUNT]; /* targets */
    nd_span paths, overflow;       /* in matrix->paths */
    nd_span via;                   /* in matrix->waypoints */
    int class_name;                /* for nd_network_text; 0 for none. See classes.h */
    unsigned own_keys;             /* a bit for each of nd_flow_keys that the flow itself gives */
    nd_label label;
} nd_profile;

typedef struct {
    double amount; /* b/s or erlangs */
    int from, to;
    int profile;
    int id; /* in matrix->flow_ids; or -k for the k-th flow without one between its nodes */
} nd_flow;

typedef struct {
    int name; /* for nd_network_text */
    int note;
    ND_ARRAY(nd_flow) flows;
    ND_ARRAY(nd_profile) profiles;
    ND_ARRAY(nd_path) paths;
    nd_ints path_arcs;
    nd_ints waypoints; /* nodes */
    nd_names flow_ids;
} nd_matrix;

/* A profile with every default. */
nd_profile nd_profile_of(nd_traffic traffic);

static inline double nd_packet_bytes(const nd_profile *profile) {
    return isnan(profile->packet_size) ? ND_DEFAULT_PACKET_SIZE : profile->packet_size;
}

static inline const nd_profile *nd_flow_profile(const nd_matrix *matrix, int flow) {
    return &matrix->profiles.items[matrix->flows.items[flow].profile];
}

/* The number of an equal, recent profile, or of a new one. */
nd_status nd_matrix_add_profile(nd_matrix *matrix, const nd_profile *profile, int *number,
                                nd_error *error);

/* Appends `flow`, whose own `id` is ignored; `id` may be NULL. Refuses a repeated id and a flow
 * from a node to itself. Call nd_matrix_finish after the last. */
nd_status nd_matrix_add_flow(nd_matrix *matrix, const char *id, nd_flow flow, nd_error *error);

/* Adds the flows of another matrix of the same network. Refuses a repeated id. */
nd_status nd_matrix_append(nd_matrix *matrix, const nd_matrix *more, nd_error *error);

/* Tells apart the flows without an id that join the same nodes. O(flows + nodes). */
nd_status nd_matrix_finish(nd_matrix *matrix, int node_count, nd_error *error);

/* Lists the flows by destination, else in order: those to node n are order[starts[n]] up to
 * order[starts[n + 1]]. `starts` comes zeroed, with node_count + 1 items. */
void nd_matrix_by_destination(const nd_matrix *matrix, int node_count, int *starts, int *order);

typedef struct {
    char text[2 * ND_MAX_ID_LENGTH + 24];
} nd_flow_name;

/* The flow's id. Without one it is FROM-to-TO, then FROM-to-TO#2, written into `room`. */
const char *nd_flow_id(const nd_network *network, const nd_matrix *matrix, int flow,
                       nd_flow_name *room);

bool nd_matrix_has(const nd_matrix *matrix, nd_traffic traffic);

/* Into a zeroed matrix. False if memory runs out; the copy must be freed either way. */
bool nd_matrix_copy(nd_matrix *copy, const nd_matrix *matrix);

void nd_matrix_free(nd_matrix *matrix);

/* Refuses an id that is empty or longer than ND_MAX_ID_LENGTH bytes. */
nd_status nd_id_check(const char *id, nd_error *error);

#endif
