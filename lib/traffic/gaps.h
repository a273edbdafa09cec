/* A call that hunts, queues or is passed on has several rows, and holds its trunk between them. */
#ifndef ND_TRAFFIC_GAPS_H
#define ND_TRAFFIC_GAPS_H

#include "traffic/spool.h"

/* Adds a row for each gap between two rows of one call, which overlaps both.
 * With `has_segments`, rows of a call that show the same start follow one another.
 * It takes memory for the calls of the last two hours. */
nd_status nd_gaps_fill(nd_spool *spool, bool has_segments, nd_error *error);

#endif
