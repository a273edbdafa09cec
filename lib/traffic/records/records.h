/* Reading a table of call records or counts into a spool. */
#ifndef ND_TRAFFIC_RECORDS_RECORDS_H
#define ND_TRAFFIC_RECORDS_RECORDS_H

#include "traffic/spool.h"
#include "traffic/traffic.h"

/* Start with a spool that has its size, and the rest zeroed. */
typedef struct {
    nd_spool spool;
    nd_names groups;
    bool is_counts;
    bool has_dates;
    bool has_bare_seconds; /* a length had no unit, and nor had its heading */
    double rows, skipped_rows, internal_rows, other_day_rows;
    uint32_t period_ms; /* of the counts that have no length of their own */
} nd_records;

/* Adds what it assumed, and the rows that it could not count, to the result's notes. */
nd_status nd_records_read(const char *path, const nd_traffic_options *options, nd_records *records,
                          nd_result *result, nd_error *error);

void nd_records_free(nd_records *records);

#endif
