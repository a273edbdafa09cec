/* A job that reads what another writes runs after it, and in the same shard. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command/batch/batch_work.h"
#include "numeric/sets.h"

typedef struct {
    nd_batch_work *work;
    nd_names outputs; /* by their true paths */
    nd_ints writers;  /* by output */
} file_index;

typedef struct {
    char text[PATH_MAX + NAME_MAX + 2];
} true_path;

/* One spelling for each file, which need not exist yet. */
static void find_true_path(const char *path, true_path *found) {
    if (realpath(path, found->text) != NULL) {
        return;
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    char folder[PATH_MAX];
    char true_folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    snprintf(found->text, sizeof found->text, "%s/%.*s",
             realpath(folder, true_folder) != NULL ? true_folder : folder, NAME_MAX, name);
}

static nd_status add_output(file_index *index, int job, const char *path, nd_error *error) {
    true_path found;
    find_true_path(path, &found);
    const int output = nd_names_add(&index->outputs, found.text);
    if (output != ND_NONE && output < index->writers.count) {
        return ND_FAIL(error, "job \"%s\" writes %s too; give each job a file of its own",
                       index->work->jobs[index->writers.items[output]].job->name, path);
    }
    return ND_MEMORY_STATUS(output != ND_NONE && ND_PUSH(&index->writers, job), error);
}

/* The job that writes the file, or ND_NONE. */
static int find_writer(const file_index *index, const true_path *path) {
    const int output = nd_names_find(&index->outputs, path->text);
    return output >= 0 && output < index->writers.count ? index->writers.items[output] : ND_NONE;
}

static nd_status add_need(nd_batch_work *work, int reader, int writer, const char *path,
                          nd_error *error) {
    nd_batch_job *jobs = work->jobs;
    if (writer == reader) {
        return ND_FAIL(error, "it would change its own input, %s; write somewhere else", path);
    }
    if (writer > reader) {
        return ND_FAIL(error, "it reads %s, which the later job \"%s\" writes; put that job first",
                       path, jobs[writer].job->name);
    }
    if (jobs[reader].wave <= jobs[writer].wave) {
        jobs[reader].wave = jobs[writer].wave + 1;
    }
    nd_sets_join(work->chains, reader, writer);
    jobs[reader].need_count++;
    return ND_MEMORY_STATUS(ND_PUSH(&work->needs, writer), error);
}

static bool is_directly_in(const char *folder, const char *path) {
    const size_t length = strlen(folder);
    return strncmp(folder, path, length) == 0 && strrchr(path, '/') == path + length;
}

static nd_status add_input(file_index *index, int job, const char *path, nd_error *error) {
    true_path found;
    find_true_path(path, &found);
    const int writer = find_writer(index, &found);
    if (writer != ND_NONE) {
        return add_need(index->work, job, writer, path, error);
    }
    struct stat about;
    const bool is_folder = stat(path, &about) == 0 && S_ISDIR(about.st_mode);
    for (int output = 0; is_folder && output < index->writers.count; output++) {
        if (is_directly_in(found.text, nd_name(&index->outputs, output))) {
            ND_TRY(add_need(index->work, job, index->writers.items[output], path, error));
        }
    }
    return ND_OK;
}

static nd_status add_files(file_index *index, bool outputs, nd_error *error) {
    nd_batch_work *work = index->work;
    for (int number = 0; number < work->count; number++) {
        nd_batch_job *job = &work->jobs[number];
        job->first_need = work->needs.count;
        for (int at = 0; at < job->files.count; at++) {
            const nd_job_file *file = &job->files.items[at];
            if (file->is_output != outputs) {
                continue;
            }
            const nd_status status =
                (outputs ? add_output : add_input)(index, number, file->path, error);
            if (status != ND_OK) {
                nd_error_place(error, "%s:%d: job \"%s\"", work->study.source_name, job->job->line,
                               job->job->name);
                return status;
            }
        }
    }
    return ND_OK;
}

static nd_status index_files(file_index *index, const char *study_path, nd_error *error) {
    ND_TRY(add_files(index, true, error));
    true_path study;
    find_true_path(study_path, &study);
    const int writer = find_writer(index, &study);
    if (writer != ND_NONE) {
        const nd_job *job = index->work->jobs[writer].job;
        return ND_FAIL(error, "%s:%d: job \"%s\" would overwrite the study; name another file",
                       study_path, job->line, job->name);
    }
    return add_files(index, false, error);
}

/* Neither may the report replace a job's file, nor become one of a folder of inputs. */
static nd_status check_report_path(const nd_batch_work *work, const char *path, nd_error *error) {
    true_path report;
    true_path found;
    find_true_path(path, &report);
    for (const nd_batch_job *job = work->jobs; job < work->jobs + work->count; job++) {
        for (int at = 0; at < job->files.count; at++) {
            const nd_job_file *file = &job->files.items[at];
            find_true_path(file->path, &found);
            if (strcmp(found.text, report.text) == 0 || is_directly_in(found.text, report.text)) {
                return ND_FAIL(error,
                               "--output would change %s, which job \"%s\" %s; name another file",
                               file->path, job->job->name, file->is_output ? "writes" : "reads");
            }
        }
    }
    return ND_OK;
}

/* Chains are dealt out in turn, since neighbours in a grid take about equally long. */
static void deal_out(nd_batch_work *work) {
    const nd_shard shard = work->options->shard;
    int chain_count = 0;
    for (int number = 0; number < work->count; number++) {
        nd_batch_job *job = &work->jobs[number];
        const int first = nd_set_of(work->chains, number);
        job->is_in_shard = first == number
                               ? shard.count <= 1 || chain_count++ % shard.count == shard.index
                               : work->jobs[first].is_in_shard;
        work->wave_count = job->wave < work->wave_count ? work->wave_count : job->wave + 1;
    }
}

nd_status nd_batch_order(nd_batch_work *work, const char *study_path, nd_error *error) {
    const char *report_path = work->options->report_path;
    ND_TRY(report_path == NULL ? ND_OK : check_report_path(work, report_path, error));
    work->chains = ND_NEW(&work->pool, int, work->count);
    ND_TRY_MEMORY(work->chains != NULL, error);
    nd_sets_reset(work->chains, work->count);
    file_index index = {.work = work};
    const nd_status status = index_files(&index, study_path, error);
    if (status == ND_OK) {
        deal_out(work);
    }
    nd_names_free(&index.outputs);
    free(index.writers.items);
    return status;
}
