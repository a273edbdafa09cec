/* What is remembered of a job that has run, and the record on disk that lets a rerun reuse it. */
#ifndef ND_COMMAND_BATCH_JOB_OUTCOME_H
#define ND_COMMAND_BATCH_JOB_OUTCOME_H

#include "base/digest.h"
#include "report/result.h"

typedef struct {
    int exit_status;
    const char *message; /* the verdict, or why it failed */
    nd_column *columns;  /* of its summary */
    nd_cell *cells;
    int column_count;
    const char **warnings;
    int warning_count;
    bool skipped_output; /* as sizing does, when there is no plan to save */
    bool is_reused;
} nd_job_outcome;

/* Copies into the pool, where lack of memory sticks. */
void nd_job_outcome_take(nd_job_outcome *outcome, const nd_result *result, nd_pool *pool);

/* Writes a result whole, as JSON. */
nd_status nd_job_result_save(const char *path, const nd_result *result, nd_error *error);

/* `stamp` stands for all that the outcome depends on. */
nd_status nd_job_record_save(const char *path, const nd_digest *stamp,
                             const nd_job_outcome *outcome, nd_error *error);

/* False if the record is absent or damaged, or has another stamp. */
bool nd_job_record_load(const char *path, const nd_digest *stamp, nd_job_outcome *outcome,
                        nd_pool *pool);

#endif
