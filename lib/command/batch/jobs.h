/* The jobs of a study file, netdim-study(5), with every grid spread out. */
#ifndef ND_COMMAND_BATCH_JOBS_H
#define ND_COMMAND_BATCH_JOBS_H

#include "base/array.h"
#include "base/pool.h"

enum { ND_MOST_JOBS = 100000 };

typedef struct {
    const char *name, *value;
} nd_parameter;

typedef struct {
    const char *name;
    const char *file_name; /* the name made safe for one folder; no two differ in case alone */
    const char *folder;    /* of the study, with its last slash; or "" */
    char *const *words;    /* those after "netdim"; ends with NULL */
    const nd_parameter *parameters;
    int parameter_count;
    int line;
} nd_job;

typedef struct {
    const char *source_name; /* for messages */
    ND_ARRAY(nd_job) list;
    nd_pool pool;
} nd_jobs;

/* Free the jobs even after a failure. */
nd_status nd_jobs_read(const char *path, double limit_factor, nd_jobs *jobs, nd_error *error);
void nd_jobs_free(nd_jobs *jobs);

/* A path that the job names, as seen from the working folder. NULL if memory runs out. */
const char *nd_job_path(const nd_job *job, const char *path, nd_pool *pool);

#endif
