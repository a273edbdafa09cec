#include "study/sweep_parts.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/digest.h"
#include "base/system/output.h"
#include "io/native/native.h"

/* A part holds its header, a flag for each scenario, the worst cases, and the totals of the
 * scenarios that are done. */
typedef struct {
    nd_digest check; /* of the rest */
    int done_count;
} part_header;

typedef struct {
    part_header header;
    bool *is_done;
    nd_worst *worst;
    nd_totals *totals;
} part;

typedef struct {
    const nd_sweep *sweep;
    part content;
} part_to_write;

static nd_status digest_network(const nd_network *network, nd_digest *digest, nd_error *error) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    ND_TRY_MEMORY(stream != NULL, error);
    nd_status status = nd_native_write(network, stream, error);
    const bool is_short = ferror(stream) != 0;
    if ((fclose(stream) != 0 || is_short || text == NULL) && status == ND_OK) {
        status = ND_OUT_OF_MEMORY(error);
    }
    if (status == ND_OK) {
        nd_digest_add(digest, text, size);
    }
    free(text);
    return status;
}

/* How the names of this sweep's parts begin, or with a shard the name of its part. */
static nd_status name_part(const nd_sweep *sweep, const nd_shard *shard, char name[80],
                           nd_error *error) {
    const nd_scenarios *scenarios = sweep->scenarios;
    const nd_scenario_options *options = &scenarios->options;
    const double numbers[] = {options->depth, options->growth, options->years, sizeof(nd_totals),
                              sweep->lanes == NULL ? 1 : ND_LANES};
    nd_digest digest = {0};
    nd_digest_add_text(&digest, PACKAGE_VERSION);
    nd_digest_add(&digest, numbers, sizeof numbers);
    nd_digest_add(&digest, options->scales, (size_t)options->scale_count * sizeof(double));
    nd_digest_add(&digest, scenarios->risks.names.text.items,
                  (size_t)scenarios->risks.names.text.count);
    ND_TRY(digest_network(scenarios->network, &digest, error));
    const int length = snprintf(name, 80, "sweep-%s-", nd_digest_show(&digest).text);
    if (shard != NULL) {
        snprintf(name + length, (size_t)(80 - length), "%d-of-%d.part", shard->index + 1,
                 shard->count);
    }
    return ND_OK;
}

static nd_digest check_of(const nd_sweep *sweep, const part *content) {
    nd_digest digest = {0};
    nd_digest_add(&digest, content->is_done, (size_t)sweep->count);
    nd_digest_add(&digest, content->worst, sweep->worst.count * sizeof(nd_worst));
    nd_digest_add(&digest, content->totals, (size_t)content->header.done_count * sizeof(nd_totals));
    return digest;
}

static nd_status write_part(const void *context, FILE *stream, nd_error *error) {
    const part_to_write *job = context;
    const part *content = &job->content;
    (void)error;
    fwrite(&content->header, sizeof content->header, 1, stream);
    fwrite(content->is_done, sizeof(bool), (size_t)job->sweep->count, stream);
    fwrite(content->worst, sizeof(nd_worst), job->sweep->worst.count, stream);
    fwrite(content->totals, sizeof(nd_totals), (size_t)content->header.done_count, stream);
    return ND_OK;
}

nd_status nd_sweep_part_save(const nd_sweep *sweep, const char *folder, nd_shard shard,
                             nd_error *error) {
    char name[80];
    ND_TRY(name_part(sweep, &shard, name, error));
    nd_pool pool = {0};
    part_to_write job;
    memset(&job, 0, sizeof job); /* its padding goes into the file */
    job.sweep = sweep;
    job.content.is_done = sweep->is_done;
    job.content.worst = sweep->worst.items;
    job.content.totals = ND_NEW(&pool, nd_totals, sweep->count);
    const char *path = nd_pool_format(&pool, "%s/%s", folder, name);
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    if (status == ND_OK) {
        for (int scenario = 0; scenario < sweep->count; scenario++) {
            if (sweep->is_done[scenario]) {
                job.content.totals[job.content.header.done_count++] = sweep->totals[scenario];
            }
        }
        job.content.header.check = check_of(sweep, &job.content);
        status = nd_write_file(path, write_part, &job, error);
    }
    nd_pool_free(&pool);
    return status;
}

static bool read_items(FILE *stream, void *items, size_t size, size_t count) {
    return fread(items, size, count, stream) == count;
}

static bool read_part(const nd_sweep *sweep, FILE *stream, part *content) {
    const part_header *header = &content->header;
    if (!read_items(stream, &content->header, sizeof *header, 1) || header->done_count < 0 ||
        header->done_count > sweep->count ||
        !read_items(stream, content->is_done, sizeof(bool), (size_t)sweep->count) ||
        !read_items(stream, content->worst, sizeof(nd_worst), sweep->worst.count) ||
        !read_items(stream, content->totals, sizeof(nd_totals), (size_t)header->done_count)) {
        return false;
    }
    const nd_digest check = check_of(sweep, content);
    return memcmp(&check, &header->check, sizeof check) == 0;
}

/* False if memory runs out. A part that cannot be read for another reason is worked out again. */
static bool merge_file(nd_sweep *sweep, const char *path, part *content) {
    FILE *stream = path == NULL ? NULL : fopen(path, "rb");
    if (stream == NULL) {
        return path != NULL && errno != ENOMEM;
    }
    if (read_part(sweep, stream, content)) {
        for (int scenario = 0, at = 0; scenario < sweep->count; scenario++) {
            if (content->is_done[scenario]) {
                sweep->totals[scenario] = content->totals[at++];
                sweep->is_done[scenario] = true;
            }
        }
        for (size_t item = 0; item < sweep->worst.count; item++) {
            nd_worst_merge(&sweep->worst.items[item], content->worst[item]);
        }
    }
    fclose(stream);
    return true;
}

nd_status nd_sweep_parts_load(nd_sweep *sweep, const char *folder, nd_shard shard,
                              nd_error *error) {
    char start[80];
    ND_TRY(name_part(sweep, shard.count > 1 ? &shard : NULL, start, error));
    DIR *listing = opendir(folder);
    if (listing == NULL) {
        return ND_FAIL_SYSTEM(error, "%s: %s", folder, strerror(errno));
    }
    nd_pool pool = {0};
    part content = {.is_done = ND_NEW(&pool, bool, sweep->count)};
    content.worst = ND_NEW(&pool, nd_worst, sweep->worst.count);
    content.totals = ND_NEW(&pool, nd_totals, sweep->count);
    for (const struct dirent *entry = NULL; !pool.failed && (entry = readdir(listing)) != NULL;) {
        if (strncmp(entry->d_name, start, strlen(start)) == 0) {
            const char *path = nd_pool_format(&pool, "%s/%s", folder, entry->d_name);
            pool.failed = !merge_file(sweep, path, &content);
        }
    }
    closedir(listing);
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    nd_pool_free(&pool);
    return status;
}
