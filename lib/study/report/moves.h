/* What a study says of the flows in one failure. A failure of memory sticks in the result. */
#ifndef ND_STUDY_REPORT_MOVES_H
#define ND_STUDY_REPORT_MOVES_H

#include "eval/report/path_list.h"
#include "study/report/summary.h"

void nd_add_moves_summary(const nd_study *study, nd_result *result);

enum { ND_MOVE_COLUMN_COUNT = 10, ND_PATH_COUNT_COLUMN_COUNT = 2 };

/* The counts of paths come last, and only with the paths. */
extern const nd_column ND_MOVE_COLUMNS[ND_MOVE_COLUMN_COUNT];

/* Those columns of `flows`, and the tables of paths under it. */
typedef struct {
    const nd_moves *moves;
    nd_table *table;
    int first_column;
    int max_paths; /* 0 for none */
    nd_path_list *paths, *intact_paths;
    int cut_count;
} nd_move_cells;

/* Once the first four fields are set. `pool` lasts until the end. */
void nd_move_cells_start(nd_move_cells *cells, nd_pool *pool);

/* In the newest row, for a flow of the failure's matrix. */
void nd_set_move_cells(nd_move_cells *cells, int flow);

#endif
