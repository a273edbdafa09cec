/* A job's record is removed before it runs and written last, so a kill at any moment leaves either
 * a finished job or one that runs again. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system/parallel.h"
#include "command/batch/batch_work.h"

typedef struct {
    nd_batch_work *work;
    nd_pool *pools; /* by worker */
    int thread_count;
    int *pending; /* the jobs of this pass */
    int threads_per_job;
    int shard_size;
    atomic_int settled_count;
    atomic_flag is_reporting;
} batch_run;

static void set_failure(nd_batch_job *job, nd_status status, const nd_error *cause, nd_pool *pool) {
    job->outcome = (nd_job_outcome){.exit_status = (int)status,
                                    .message = nd_pool_format(pool, "%s", cause->message)};
}

static void report_progress(batch_run *run) {
    if (!atomic_flag_test_and_set(&run->is_reporting)) {
        const int done = atomic_load(&run->settled_count);
        char text[64];
        snprintf(text, sizeof text, "%d of %d jobs", done, run->shard_size);
        nd_watch_report(&run->work->options->watch, (double)done / run->shard_size, text);
        atomic_flag_clear(&run->is_reporting);
    }
}

/* While a long job runs, its own reports keep the batch's on show. */
static void relay_progress(void *run, double done, const char *text) {
    (void)done;
    (void)text;
    report_progress(run);
}

static void settle(batch_run *run, nd_batch_job *job) {
    job->is_settled = true;
    atomic_fetch_add(&run->settled_count, 1);
    report_progress(run);
}

static bool stamp_files(const nd_batch_job *job, bool outputs, nd_digest *stamp) {
    bool is_whole = true;
    for (int at = 0; at < job->files.count; at++) {
        const nd_job_file *file = &job->files.items[at];
        is_whole &= file->is_output != outputs || nd_digest_add_path(stamp, file->path);
    }
    return is_whole;
}

/* By the words as the study has them, so that the study and its results can be moved. */
static bool stamp_inputs(nd_batch_job *job, const char *version) {
    nd_digest_add_text(&job->input_stamp, version);
    for (char *const *word = job->job->words; *word != NULL; word++) {
        nd_digest_add_text(&job->input_stamp, *word);
    }
    return stamp_files(job, false, &job->input_stamp);
}

/* What the job wrote counts too, so that a file that was lost or changed is made again. */
static bool stamp_all(const nd_batch_job *job, nd_digest *stamp) {
    *stamp = job->input_stamp;
    return stamp_files(job, true, stamp) && nd_digest_add_path(stamp, job->result_path);
}

/* A file left by an earlier run must not pass for the one that was to be written. */
static nd_status check_needs(const nd_batch_work *work, const nd_batch_job *job, nd_error *error) {
    for (int at = 0; at < job->need_count; at++) {
        const nd_batch_job *writer = &work->jobs[work->needs.items[job->first_need + at]];
        if (writer->outcome.exit_status > ND_EXIT_NOT_OK || writer->outcome.skipped_output) {
            return ND_FAIL(error, "not run: job \"%s\" did not write the file that it reads",
                           writer->job->name);
        }
    }
    return ND_OK;
}

/* Settles the job if it is not to be run, and else clears away what is out of date. */
static nd_status look_up(void *context, int task, int worker, nd_error *error) {
    batch_run *run = context;
    nd_batch_job *job = &run->work->jobs[run->pending[task]];
    nd_pool *pool = &run->pools[worker];
    nd_error cause;
    if (check_needs(run->work, job, &cause) != ND_OK) {
        set_failure(job, ND_BAD_INPUT, &cause, pool);
    }
    if (job->record_path != NULL) {
        nd_digest stamp;
        errno = 0;
        const bool is_stamped = stamp_inputs(job, run->work->options->version);
        if (job->outcome.exit_status != ND_OK || !is_stamped || !stamp_all(job, &stamp) ||
            !nd_job_record_load(job->record_path, &stamp, &job->outcome, pool)) {
            if (errno == ENOMEM) {
                return ND_OUT_OF_MEMORY(error); /* the result may well be up to date */
            }
            unlink(job->record_path);
            unlink(job->result_path);
        }
        job->record_path = is_stamped ? job->record_path : NULL;
    }
    if (job->outcome.is_reused || job->outcome.exit_status != ND_OK) {
        settle(run, job);
    }
    return ND_MEMORY_STATUS(!pool->failed, error);
}

static nd_status save(const nd_batch_job *job, const nd_result *result, nd_error *error) {
    if (job->result_path == NULL) {
        return ND_OK;
    }
    ND_TRY(nd_job_result_save(job->result_path, result, error));
    nd_digest stamp;
    errno = 0;
    if (job->record_path == NULL || !stamp_all(job, &stamp)) {
        return ND_MEMORY_STATUS(errno != ENOMEM, error);
    }
    return nd_job_record_save(job->record_path, &stamp, &job->outcome, error);
}

/* Writing a file puts a new one in its place, which so has another number. 0 if there is none. */
static ino_t file_number(const nd_job_file *file) {
    struct stat found;
    return stat(file->path, &found) == 0 ? found.st_ino : 0;
}

static nd_status run_and_save(batch_run *run, nd_batch_job *job, nd_pool *pool, nd_error *error) {
    const nd_job_files *files = &job->files;
    ino_t *old_numbers = ND_NEW(pool, ino_t, files->count + 1);
    ND_TRY_MEMORY(old_numbers != NULL, error);
    for (int at = 0; at < files->count; at++) {
        old_numbers[at] = file_number(&files->items[at]);
    }
    const nd_watch *whole = &run->work->options->watch;
    const nd_watch watch = {.interrupt = whole->interrupt,
                            .progress = whole->progress != NULL ? relay_progress : NULL,
                            .context = run};
    nd_result *result = NULL;
    ND_TRY(run->work->options->runner.run(job->job, run->threads_per_job, &watch, &result, error));
    for (int at = 0; at < files->count; at++) {
        job->outcome.skipped_output |=
            files->items[at].is_output && file_number(&files->items[at]) == old_numbers[at];
    }
    nd_job_outcome_take(&job->outcome, result, pool);
    nd_status status = pool->failed ? ND_OUT_OF_MEMORY(error) : nd_watch_check(whole, error);
    if (status == ND_OK) {
        status = save(job, result, error);
    }
    nd_result_free(result);
    return status;
}

static nd_status run_job(void *context, int task, int worker, nd_error *error) {
    batch_run *run = context;
    nd_batch_job *job = &run->work->jobs[run->pending[task]];
    nd_pool *pool = &run->pools[worker];
    nd_error cause = {""};
    const nd_status status = run_and_save(run, job, pool, &cause);
    if (status != ND_OK) {
        set_failure(job, status, &cause, pool);
    }
    settle(run, job);
    return pool->failed ? ND_OUT_OF_MEMORY(error)
                        : nd_watch_check(&run->work->options->watch, error);
}

/* With fewer jobs than threads, the jobs share out the rest. */
static nd_status run_pass(batch_run *run, int wave, nd_task *task, nd_error *error) {
    int count = 0;
    for (int number = 0; number < run->work->count; number++) {
        const nd_batch_job *job = &run->work->jobs[number];
        if (job->is_in_shard && job->wave == wave && !job->is_settled) {
            run->pending[count++] = number;
        }
    }
    const int workers = nd_worker_count(run->thread_count, count);
    run->threads_per_job = run->thread_count / workers;
    return nd_parallel_for(count, workers, task, run, error);
}

static nd_status run_waves(nd_batch_work *work, nd_error *error) {
    batch_run run = {.work = work,
                     .thread_count = nd_worker_count(work->options->threads, ND_MOST_JOBS),
                     .is_reporting = ATOMIC_FLAG_INIT};
    run.pools = ND_NEW(&work->pool, nd_pool, run.thread_count);
    run.pending = ND_NEW(&work->pool, int, work->count);
    ND_TRY_MEMORY(!work->pool.failed, error);
    for (int number = 0; number < work->count; number++) {
        run.shard_size += work->jobs[number].is_in_shard;
    }
    nd_status status = ND_OK;
    for (int wave = 0; wave < work->wave_count && status == ND_OK; wave++) {
        status = run_pass(&run, wave, look_up, error);
        if (status == ND_OK) {
            status = run_pass(&run, wave, run_job, error);
        }
    }
    for (int worker = 0; worker < run.thread_count; worker++) {
        nd_pool_adopt(&work->pool, &run.pools[worker]);
    }
    return status;
}

static void prepare(nd_batch_work *work, nd_batch_job *job) {
    const char *folder = work->options->folder;
    if (folder != NULL) {
        const char *name = job->job->file_name;
        job->result_path = nd_pool_format(&work->pool, "%s/%s.result.json", folder, name);
        job->record_path = nd_pool_format(&work->pool, "%s/.%s.record", folder, name);
    }
    nd_error cause = {""};
    const nd_status status =
        work->options->runner.list_files(job->job, &work->pool, &job->files, &cause);
    if (status != ND_OK) {
        set_failure(job, status, &cause, &work->pool);
    }
}

static nd_status run_study(nd_batch_work *work, const char *study_path, nd_error *error) {
    ND_TRY(nd_jobs_read(study_path, work->options->limit_factor, &work->study, error));
    if (work->options->folder != NULL) {
        ND_TRY(nd_shard_folder_make(work->options->folder, error));
    }
    work->count = work->study.list.count;
    work->jobs = ND_NEW(&work->pool, nd_batch_job, work->count);
    for (int number = 0; number < work->count && !work->pool.failed; number++) {
        work->jobs[number].job = &work->study.list.items[number];
        prepare(work, &work->jobs[number]);
    }
    ND_TRY_MEMORY(!work->pool.failed, error);
    ND_TRY(nd_batch_order(work, study_path, error));
    return run_waves(work, error);
}

nd_status nd_batch(const char *study_path, const nd_batch_options *options, nd_result **result,
                   nd_error *error) {
    nd_batch_work work = {.options = options};
    const nd_status status = run_study(&work, study_path, error);
    nd_result *built = status == ND_OK ? nd_result_new("batch") : NULL;
    if (built != NULL) {
        nd_batch_report(&work, built);
    }
    free(work.needs.items);
    nd_jobs_free(&work.study);
    nd_pool_free(&work.pool);
    return nd_result_finish(built, status, result, error);
}
