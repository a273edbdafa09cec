/* The rows of one file, and what all the files of a study have in common. */
#ifndef ND_TRAFFIC_RECORDS_ROWS_H
#define ND_TRAFFIC_RECORDS_ROWS_H

#include "traffic/records/length.h"
#include "traffic/records/records.h"
#include "traffic/zones.h"

/* What is said of rows. All but the last keep a row from counting. */
typedef enum {
    ND_ROW_NO_TIME,
    ND_ROW_NO_LENGTH,
    ND_ROW_ZERO_LENGTH,
    ND_ROW_BACKWARDS,
    ND_ROW_ENDLESS,
    ND_ROW_VERY_LONG,
    ND_ROW_REMARKS
} nd_row_remark;

/* Its lines are numbered through all files. */
typedef struct {
    const nd_traffic_options *options;
    nd_records *records;
    nd_result *result;
    nd_zones zones;
    nd_row_count remarks[ND_ROW_REMARKS];
    int orders;          /* of day, month and year: those that fit every file so far */
    int known_orders;    /* the same from an earlier reading, for a file that does not tell; or 0 */
    bool has_open_dates; /* the file at hand was refused for want of that */
    int dateless_line;
    int first_day, last_day; /* of the rows on days that were not chosen */
    int doubtful_rows, short_number_rows;
    bool has_call_ids, has_segments, needs_period, is_by_trunk;
} nd_reading_of_records;

/* Reads the newest of the records' files. A failure blames its line in the source. */
nd_status nd_records_read_file(nd_reading_of_records *all, nd_source *source, nd_error *error);

#endif
