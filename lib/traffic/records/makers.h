/* The records that telephone systems write without a header, known by the shape of a row. */
#ifndef ND_TRAFFIC_RECORDS_MAKERS_H
#define ND_TRAFFIC_RECORDS_MAKERS_H

#include "io/table/table.h"

typedef struct {
    const char *const *names;
    int count;
    const char *maker;  /* of records that have no header; else NULL */
    const char *caveat; /* what its user should know; or NULL */
} nd_call_header;

/* The headings that the row at hand would have if it is a maker's record. Else NULL. */
const nd_call_header *nd_maker_header(const nd_table_reader *table);

#endif
