/* Listing a flow's paths one by one, as a table under `flows`. */
#ifndef ND_EVAL_REPORT_PATH_LIST_H
#define ND_EVAL_REPORT_PATH_LIST_H

#include "eval/evaluation.h"

typedef struct nd_path_list nd_path_list;

/* Adds the table. In `pool`; NULL if memory runs out. O(steps + flows). */
nd_path_list *nd_path_list_create(const nd_evaluation *evaluation, int max_paths, nd_table *flows,
                                  const char *name, nd_pool *pool);

/* Lists up to `max_paths`, in file order, under the newest row of `flows`. Returns how many paths
 * the flow has in all. */
double nd_path_list_add(nd_path_list *list, int flow);

/* Of so many flows that have more than were listed, if any. */
void nd_warn_of_cut_paths(int max_paths, int flow_count, nd_result *result);

#endif
