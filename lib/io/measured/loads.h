/* What the counters of a network say: the rate on each arc, and at each node's customers. */
#ifndef ND_IO_MEASURED_LOADS_H
#define ND_IO_MEASURED_LOADS_H

#include "io/measured/meaning.h"
#include "io/read.h"

/* The end of an arc whose counter gave a reading. One that names no end counts as the tail's. */
typedef enum { ND_AT_TAIL, ND_AT_HEAD, ND_READING_ENDS } nd_reading_end;

/* In b/s, and NAN where nothing was measured. */
typedef struct {
    double *arc_bps[ND_READING_ENDS]; /* by arc */
    double *sent_bps, *received_bps;  /* by node: what enters the network there, and leaves it */
} nd_measured;

/* With nothing measured, in `pool`. */
nd_status nd_measured_create(const nd_network *network, nd_pool *pool, nd_measured *measured,
                             nd_error *error);

typedef struct {
    const char *const *paths; /* files, or folders of them */
    int path_count;
    const char *unit; /* --load-unit, or NULL */
    nd_way way;       /* of series that do not say */
} nd_load_options;

/* Each adds what its files measure. The network only gains assumptions and warnings. */
nd_status nd_read_loads(const nd_load_options *given, const nd_read_options *options,
                        nd_network *network, nd_measured *measured, nd_error *error);
nd_status nd_read_totals(const char *path, const nd_read_options *options, nd_network *network,
                         nd_measured *measured, nd_error *error);

#endif
