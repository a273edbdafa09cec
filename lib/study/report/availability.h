/* What a study says of availability. A failure sticks in the result. */
#ifndef ND_STUDY_REPORT_AVAILABILITY_H
#define ND_STUDY_REPORT_AVAILABILITY_H

#include "study/report/summary.h"

/* In the verdict, summary, assumptions and warnings. `before` is NULL without changes. */
void nd_say_availability(const nd_study *study, nd_result *result);
void nd_add_availability_summary(const nd_study *study, const nd_study *before, nd_result *result);

/* NULL for a flow without traffic, which is not judged, and in a study without availability. */
const nd_downtime *nd_downtime_of(const nd_study *study, int matrix, int flow);

enum { ND_AVAILABILITY_COLUMN_COUNT = 5 };
extern const nd_column ND_AVAILABILITY_COLUMNS[ND_AVAILABILITY_COLUMN_COUNT];

/* Those columns of `flows`. */
typedef struct {
    const nd_study *study, *before;
    nd_table *table;
    int first_column;
    const char **outage_names; /* each made when it is first needed */
    nd_pool *pool;
} nd_availability_cells;

/* In the newest row. Either may be NULL. */
void nd_set_availability_cells(nd_availability_cells *cells, const nd_downtime *now,
                               const nd_downtime *before);

#endif
