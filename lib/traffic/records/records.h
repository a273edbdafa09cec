/* Reading a table of call records or counts into a spool. */
#ifndef ND_TRAFFIC_RECORDS_RECORDS_H
#define ND_TRAFFIC_RECORDS_RECORDS_H

#include "traffic/files.h"
#include "traffic/records/sites.h"
#include "traffic/spool.h"
#include "traffic/traffic.h"

/* The share of rows that may be alike because two calls start and end in the same second. */
#define ND_ALIKE_BY_CHANCE 0.01

/* Start with a spool that has its size and the paths of the files, and the rest zeroed. */
typedef struct {
    nd_spool spool;
    nd_record_files files;
    nd_site_map map;
    nd_names groups;
    bool is_counts;
    bool lacks_calls;  /* it has usage alone */
    bool tells_losses; /* so the load is more than what was carried */
    bool has_dates;
    bool has_bare_seconds; /* a length had no unit, and nor had its heading */
    double rows, skipped_rows, internal_rows, other_day_rows, repeated_rows;
    int last_day;       /* of those that were picked */
    uint32_t period_ms; /* of the counts that have no length of their own */
} nd_records;

/* Adds what it assumed, and the rows that it could not count, to the result's notes. */
nd_status nd_records_read(const nd_traffic_options *options, nd_records *records, nd_result *result,
                          nd_error *error);

void nd_records_free(nd_records *records);

#endif
