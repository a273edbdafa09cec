#include "base/system/parallel.h"
#include "support/check.h"

enum { TASK_COUNT = 1000 };

static nd_status count_run(void *context, int task, int worker, nd_error *error) {
    ((int *)context)[task]++;
    return worker < 4 ? ND_OK : ND_FAIL(error, "worker %d", worker);
}

TEST(each_task_runs_once) {
    int runs[TASK_COUNT] = {0};
    REQUIRE_OK(nd_parallel_for(TASK_COUNT, 4, count_run, runs, &test_error));
    for (int task = 0; task < TASK_COUNT; task++) {
        CHECK(runs[task] == 1);
    }
}

static nd_status fail_late(void *context, int task, int worker, nd_error *error) {
    (void)context;
    (void)worker;
    return task < 500 ? ND_OK : ND_FAIL(error, "task %d", task);
}

TEST(the_lowest_failure_is_reported) {
    CHECK_REFUSED(nd_parallel_for(TASK_COUNT, 4, fail_late, NULL, &test_error), "task 500");
}
