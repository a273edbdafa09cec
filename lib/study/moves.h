/* One failure beside the same traffic on the intact network, and the flows that it moves. */
#ifndef ND_STUDY_MOVES_H
#define ND_STUDY_MOVES_H

#include "scenario/snapshot.h"
#include "scenario/sweep.h"

typedef struct {
    nd_snapshot intact, failed;
    /* By flow: it is still carried, with other shares on some link. NULL if nothing fails. */
    bool *has_moved;
    int moved_count; /* of those with traffic */
    nd_pool pool;
} nd_moves;

/* For the most harmful scenario of a finished sweep in which something fails. It must not move.
 * Free it even after a failure. */
nd_status nd_moves_find(nd_moves *moves, const nd_sweep *sweep, nd_error *error);
void nd_moves_free(nd_moves *moves);

#endif
