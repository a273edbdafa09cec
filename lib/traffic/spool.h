/* Calls, taken in any order and given back by their start: an external merge sort. */
#ifndef ND_TRAFFIC_SPOOL_H
#define ND_TRAFFIC_SPOOL_H

#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

/* One row: a call, or the calls of an interval. */
typedef struct {
    int64_t start_ms; /* since 1970 */
    union {
        uint64_t channels[2]; /* hashes of the names of its two legs; 0 for none */
        struct {
            double calls, usage; /* in erlang-seconds, unless `is_in_erlangs` */
        } counted;
    };
    uint32_t length_ms;
    int groups[2]; /* by leg, or ND_NONE */
    int line;      /* see files.h */
    union {
        uint32_t call;   /* a hash that the rows of one call on a channel share; 0 for none */
        uint32_t trunks; /* that carried the usage, if that is yet to be made an offered load */
    };
    bool is_in_erlangs;
    bool is_extra; /* no row of its own: a second trunk, or the wait between two rows */
} nd_call;

typedef ND_ARRAY(nd_call) nd_calls;

/* A sorted stretch of the file, and what of it is in memory. */
typedef struct {
    int64_t first, next, end;
    nd_calls buffer;
    int at;
} nd_spool_run;

/* Start with {.run_size = …}: the most calls that are sorted in memory. */
typedef struct {
    int run_size;
    nd_calls calls;
    int at;
    FILE *file;
    ND_ARRAY(nd_spool_run) runs;
} nd_spool;

nd_status nd_spool_add(nd_spool *spool, const nd_call *call, nd_error *error);

/* Ends the adding, and goes to the earliest call. May be called again. */
nd_status nd_spool_rewind(nd_spool *spool, nd_error *error);

/* NULL after the last. The call lasts until the next read. */
nd_status nd_spool_next(nd_spool *spool, const nd_call **call, nd_error *error);

void nd_spool_free(nd_spool *spool);

#endif
