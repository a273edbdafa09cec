/* nd_run and nd_run_on. With an onlooker, the command runs on a thread of its own, so the caller's
 * is free to report at a steady pace, whatever the work and its solvers are doing. */
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "base/system/plain_locale.h"
#include "command/options/output.h"
#include "command/options/parse.h"

enum { REPORT_EVERY_NS = 80000000, NS_PER_S = 1000000000 };

typedef struct {
    double done;
    char text[200];
} report;

typedef struct {
    const nd_network *network;
    const char *const *words;
    nd_watch watch;
    nd_status status;
    nd_result *result;
    nd_error error;
} job;

typedef struct {
    job *work;
    atomic_bool is_stopped;
    pthread_mutex_t lock; /* of what follows */
    pthread_cond_t end;
    bool has_ended;
    report latest;
} watched_job;

static nd_status answer(const nd_invocation *call, job *work) {
    ND_TRY(nd_check_silent(&call->arguments, &work->error));
    ND_TRY(nd_invoke(call, &work->watch, &work->result, &work->error));
    const char *table = nd_given_write_options(&call->arguments).table;
    return nd_result_finish(work->result, nd_result_check_table(work->result, table, &work->error),
                            &work->result, &work->error);
}

static nd_status run(job *work) {
    locale_t callers;
    ND_TRY(nd_plain_locale_enter(&callers, &work->error));
    nd_invocation call;
    nd_status status = nd_invocation_parse(work->words, work->network, &call, &work->error);
    if (status == ND_OK) {
        status = answer(&call, work);
    }
    free(call.arguments.items);
    nd_plain_locale_leave(callers);
    return status;
}

static void keep_report(void *context, double done, const char *text) {
    watched_job *watched = context;
    pthread_mutex_lock(&watched->lock);
    watched->latest.done = fmin(1, fmax(0, done));
    snprintf(watched->latest.text, sizeof watched->latest.text, "%s", text == NULL ? "" : text);
    pthread_mutex_unlock(&watched->lock);
}

static void *run_apart(void *context) {
    watched_job *watched = context;
    watched->work->status = run(watched->work);
    pthread_mutex_lock(&watched->lock);
    watched->has_ended = true;
    pthread_cond_signal(&watched->end);
    pthread_mutex_unlock(&watched->lock);
    return NULL;
}

/* False once the work has ended. */
static bool await_report(watched_job *watched, report *latest) {
    struct timespec until = {0};
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += (until.tv_nsec + REPORT_EVERY_NS) / NS_PER_S;
    until.tv_nsec = (until.tv_nsec + REPORT_EVERY_NS) % NS_PER_S;
    pthread_mutex_lock(&watched->lock);
    while (!watched->has_ended &&
           pthread_cond_timedwait(&watched->end, &watched->lock, &until) == 0) {
    }
    const bool goes_on = !watched->has_ended;
    *latest = watched->latest;
    pthread_mutex_unlock(&watched->lock);
    return goes_on;
}

static bool init_monotonic(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    if (pthread_condattr_init(&attributes) != 0) {
        return false;
    }
    const bool is_made = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC) == 0 &&
                         pthread_cond_init(condition, &attributes) == 0;
    pthread_condattr_destroy(&attributes);
    return is_made;
}

static nd_status run_watched(job *work, nd_progress *progress, void *context) {
    watched_job watched = {.work = work, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!init_monotonic(&watched.end)) {
        return ND_OUT_OF_MEMORY(&work->error);
    }
    atomic_store(&watched.is_stopped, !progress(context, 0, NULL));
    work->watch =
        (nd_watch){.interrupt = &watched.is_stopped, .progress = keep_report, .context = &watched};
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_apart, &watched) == 0) {
        report latest;
        while (!atomic_load(&watched.is_stopped) && await_report(&watched, &latest)) {
            const char *text = latest.text[0] == '\0' ? NULL : latest.text;
            atomic_store(&watched.is_stopped, !progress(context, latest.done, text));
        }
        pthread_join(thread, NULL);
    } else {
        work->status = ND_FAIL_SYSTEM(&work->error, "cannot start a thread");
    }
    work->watch = (nd_watch){0};
    pthread_cond_destroy(&watched.end);
    pthread_mutex_destroy(&watched.lock);
    return work->status;
}

nd_status nd_run_on(const nd_network *network, const char *const *arguments, nd_progress *progress,
                    void *context, nd_result **result, nd_error *error) {
    job work = {.network = network, .words = arguments};
    const nd_status status = progress == NULL ? run(&work) : run_watched(&work, progress, context);
    if (status != ND_OK) {
        nd_error_set(error, "%s", work.error.message);
    }
    *result = work.result;
    return status;
}

nd_status nd_run(const char *const *arguments, nd_result **result, nd_error *error) {
    return nd_run_on(NULL, arguments, NULL, NULL, result, error);
}
