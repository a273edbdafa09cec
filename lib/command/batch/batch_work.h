/* What the files of nd_batch share. */
#ifndef ND_COMMAND_BATCH_BATCH_WORK_H
#define ND_COMMAND_BATCH_BATCH_WORK_H

#include "command/batch/batch.h"
#include "command/batch/job_outcome.h"

typedef struct {
    const nd_job *job;
    nd_job_files files;
    int first_need, need_count; /* in the batch's `needs` */
    int wave;                   /* later than those of the jobs that it needs */
    bool is_in_shard;
    bool is_settled; /* it has its outcome */
    const char *result_path, *record_path;
    nd_digest input_stamp;
    nd_job_outcome outcome;
} nd_batch_job;

typedef struct {
    const nd_batch_options *options;
    nd_jobs study;
    nd_batch_job *jobs;
    int count;
    nd_ints needs; /* for each job, those whose files it reads */
    int *chains;   /* disjoint sets of the jobs that must share a shard */
    int wave_count;
    nd_pool pool;
} nd_batch_work;

/* Sets the needs, waves and shards from the jobs' files. Refuses a study whose results would depend
 * on which job came first. */
nd_status nd_batch_order(nd_batch_work *work, const char *study_path, nd_error *error);

/* Adds the content of a file, or of the files in a folder. False if it cannot all be read; that it
 * is absent counts as content. */
bool nd_digest_add_path(nd_digest *digest, const char *path);

void nd_batch_report(const nd_batch_work *work, nd_result *result);

#endif
