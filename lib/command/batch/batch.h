/* Running the jobs of a study, in parallel, into one table. */
#ifndef ND_COMMAND_BATCH_BATCH_H
#define ND_COMMAND_BATCH_BATCH_H

#include "base/system/watch.h"
#include "command/batch/jobs.h"
#include "scenario/shard.h"

typedef struct {
    const char *path; /* as seen from the working folder */
    bool is_output;
} nd_job_file;

typedef struct {
    nd_job_file *items;
    int count;
} nd_job_files;

/* What a job's words mean is the caller's business. A failure of either is that job's alone. */
typedef struct {
    /* Lists, in the pool, all that the job would read and write. */
    nd_status (*list_files)(const nd_job *job, nd_pool *pool, nd_job_files *files, nd_error *error);
    /* Is called from several threads at once. `threads` is the job's share of them. */
    nd_status (*run)(const nd_job *job, int threads, const nd_watch *watch, nd_result **result,
                     nd_error *error);
} nd_job_runner;

typedef struct {
    nd_job_runner runner;
    const char *version;     /* results of another are not reused */
    const char *folder;      /* where results are kept; NULL for nowhere */
    const char *report_path; /* where the caller will write the result, or NULL */
    double limit_factor;     /* for the study file: see input_limits.h */
    nd_shard shard;
    int threads;    /* 0: the cores available */
    nd_watch watch; /* a job that is cut short leaves no record */
} nd_batch_options;

/* Fails only if the study as a whole cannot be run. The result's `failure` is the worst of the
 * jobs'. */
nd_status nd_batch(const char *study_path, const nd_batch_options *options, nd_result **result,
                   nd_error *error);

#endif
