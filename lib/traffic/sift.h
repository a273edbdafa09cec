/* The rows to leave out that are known only when every file has been read. */
#ifndef ND_TRAFFIC_SIFT_H
#define ND_TRAFFIC_SIFT_H

#include "traffic/records/records.h"

/* Drops the days before the last `day_count` on which the records end. */
nd_status nd_keep_last_days(nd_records *records, int day_count, nd_notes *assumptions,
                            nd_error *error);

/* Drops the rows that an earlier file has too, where exports overlap: there such rows follow one
 * another. Those that are alike here and there, by chance, stay. Says what it found. */
nd_status nd_drop_overlaps(nd_records *records, nd_result *result, nd_error *error);

#endif
