#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#include "base/system/parallel.h"

#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_WORKERS = 256 };

typedef struct {
    nd_task *run;
    void *context;
    int task_count;
    locale_t locale; /* of the caller */
    atomic_int next_task;
    atomic_bool failed;
} task_queue;

typedef struct {
    task_queue *queue;
    pthread_t thread;
    int number;
    int last_task;
    nd_status status;
    nd_error error;
} worker;

/* A batch system often grants fewer cores than the machine has. */
static int available_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t granted;
    if (sched_getaffinity(0, sizeof granted, &granted) == 0) {
        return CPU_COUNT(&granted);
    }
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

int nd_worker_count(int threads, int task_count) {
    int count = threads > 0 ? threads : available_cores();
    count = count < task_count ? count : task_count;
    count = count < MOST_WORKERS ? count : MOST_WORKERS;
    return count > 1 ? count : 1;
}

static void *work(void *argument) {
    worker *self = argument;
    task_queue *queue = self->queue;
    uselocale(queue->locale);
    while (!atomic_load(&queue->failed)) {
        self->last_task = atomic_fetch_add(&queue->next_task, 1);
        if (self->last_task >= queue->task_count) {
            break;
        }
        self->status = queue->run(queue->context, self->last_task, self->number, &self->error);
        if (self->status != ND_OK) {
            atomic_store(&queue->failed, true);
        }
    }
    return NULL;
}

static nd_status first_failure(const worker *workers, int count, nd_error *error) {
    const worker *first = NULL;
    for (const worker *each = workers; each < workers + count; each++) {
        if (each->status != ND_OK && (first == NULL || each->last_task < first->last_task)) {
            first = each;
        }
    }
    if (first == NULL) {
        return ND_OK;
    }
    nd_error_set(error, "%s", first->error.message);
    return first->status;
}

nd_status nd_parallel_for(int task_count, int worker_count, nd_task *run, void *context,
                          nd_error *error) {
    task_queue queue = {
        .run = run, .context = context, .task_count = task_count, .locale = uselocale((locale_t)0)};
    worker *workers = calloc((size_t)worker_count, sizeof *workers);
    ND_TRY_MEMORY(workers != NULL, error);
    workers[0].queue = &queue;
    int started = 1;
    for (; started < worker_count; started++) {
        workers[started].queue = &queue;
        workers[started].number = started;
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0) {
            break; /* those that did start share the work */
        }
    }
    work(&workers[0]);
    for (int number = 1; number < started; number++) {
        pthread_join(workers[number].thread, NULL);
    }
    const nd_status status = first_failure(workers, started, error);
    free(workers);
    return status;
}
