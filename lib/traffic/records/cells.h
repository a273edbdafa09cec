/* The times, lengths and counts in the cells of one row. */
#ifndef ND_TRAFFIC_RECORDS_CELLS_H
#define ND_TRAFFIC_RECORDS_CELLS_H

#include "io/time/stamp.h"
#include "traffic/records/length.h"
#include "traffic/spool.h"
#include "traffic/zones.h"

/* A row whose dates or length may still be open to several readings. */
typedef struct {
    nd_call call;
    nd_stamp start, end;
    nd_call_times times;  /* but for its span */
    bool has_two_trunks;  /* the second has the call's second channel */
    double far_length_ms; /* of the second, if it came late; else NAN */
} nd_call_row;

/* Start with the first five set, and the rest zeroed. */
typedef struct {
    const nd_traffic_options *options;
    nd_table_reader *table;
    const nd_call_layout *layout;
    nd_zones *zones;
    int orders;     /* of day, month and year: those that fit every date so far */
    int order_line; /* of the date that last narrowed them */
    bool has_epoch, has_short_clock, has_bare_seconds, has_unit_column;
    bool ignores_date_column;
    nd_row_count unread_parts;
} nd_call_cells;

/* The start, with the date from its own column if it has none. */
nd_status nd_cells_start(nd_call_cells *in, nd_stamp *start, nd_error *error);

/* The end, the lengths and the count, of a row that has its start. */
nd_status nd_cells_times(nd_call_cells *in, nd_call_row *taken, nd_error *error);

/* NAN for a cell without a number. `bare_s` is the unit of the heading, or 0. */
nd_status nd_cells_length(nd_call_cells *in, int column, double bare_s, double *seconds,
                          nd_error *error);

/* Adds what was taken for granted to the result's notes. */
void nd_cells_report(const nd_call_cells *in, nd_result *result);

#endif
