/* Independent tasks on several threads. */
#ifndef ND_BASE_SYSTEM_PARALLEL_H
#define ND_BASE_SYSTEM_PARALLEL_H

#include "base/error.h"

/* `worker` is below the worker count, and no two tasks run as one worker at once: use it to pick a
 * workspace. Which worker gets which task varies, so results must not depend on it. */
typedef nd_status nd_task(void *context, int task, int worker, nd_error *error);

/* How many workers `threads` (0: the cores available) gives for so many tasks; at least 1. */
int nd_worker_count(int threads, int task_count);

/* Runs tasks 0 .. task_count - 1, started in order. After a failure no more are started, and the
 * failure of the lowest task is returned. Worker 0 is the calling thread. */
nd_status nd_parallel_for(int task_count, int worker_count, nd_task *run, void *context,
                          nd_error *error);

#endif
