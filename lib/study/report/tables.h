/* The tables of a what-if study. A failure sticks in the result. */
#ifndef ND_STUDY_REPORT_TABLES_H
#define ND_STUDY_REPORT_TABLES_H

#include "scenario/sweep.h"
#include "study/changes/changes.h"
#include "study/report/summary.h"
#include "study/upgrades.h"

/* Fills a column for the worst of each measure. */
void nd_worst_measure_columns(nd_column columns[ND_MEASURE_COUNT]);

nd_table *nd_add_scenarios_table(nd_result *result);

/* `before` is the same study without the changes, or NULL if there are none. */
void nd_fill_scenarios_table(const nd_sweep *sweep, const nd_sweep *before, nd_table *table);

/* `links`, `trunks` and `flows`. `first` is the evaluation of the first scenario. With
 * `max_paths` above 0 each flow lists its paths, intact and in the failure of the moves. */
void nd_add_worst_tables(const nd_study *study, const nd_study *before, const nd_evaluation *first,
                         int max_paths, nd_result *result);

void nd_add_changes_table(const nd_edits *edits, nd_result *result);

/* `capacity_gains` and `trunk_gains`. */
void nd_add_upgrade_tables(const nd_evaluation *evaluation, const nd_upgrades *upgrades,
                           nd_result *result);

/* The exhibits of the network, and of its scenarios. */
nd_status nd_exhibit_scenarios(const nd_sweep *sweep, nd_result *result, nd_error *error);

#endif
