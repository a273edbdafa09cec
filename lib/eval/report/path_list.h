/* Listing a flow's paths one by one, as the table `paths` under `flows`. */
#ifndef ND_EVAL_REPORT_PATH_LIST_H
#define ND_EVAL_REPORT_PATH_LIST_H

#include "eval/evaluation.h"

typedef struct nd_path_list nd_path_list;

/* Adds the table. In `pool`; NULL if memory runs out. O(steps + flows). */
nd_path_list *nd_path_list_create(const nd_evaluation *evaluation, int max_paths, nd_table *flows,
                                  nd_pool *pool);

/* Lists up to `max_paths`, in file order, under the newest row of `flows`. Returns how many paths
 * the flow has in all. */
double nd_path_list_add(nd_path_list *list, int flow);

#endif
