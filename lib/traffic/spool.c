#include "traffic/spool.h"

#include <stdlib.h>

#include "traffic/scratch.h"

enum { BUFFERED_CALLS = 1024 };

static int compare_starts(const void *left, const void *right) {
    const nd_call *one = left;
    const nd_call *other = right;
    return one->start_ms != other->start_ms ? (one->start_ms > other->start_ms ? 1 : -1)
                                            : one->line - other->line;
}

static void sort_calls(nd_calls *calls) {
    for (int at = 1; at < calls->count; at++) {
        if (calls->items[at].start_ms < calls->items[at - 1].start_ms) {
            qsort(calls->items, (size_t)calls->count, sizeof *calls->items, compare_starts);
            return;
        }
    }
}

static nd_status write_run(nd_spool *spool, nd_error *error) {
    sort_calls(&spool->calls);
    const int64_t first = spool->runs.count == 0 ? 0 : spool->runs.items[spool->runs.count - 1].end;
    const nd_spool_run run = {.first = first, .end = first + spool->calls.count};
    ND_TRY_MEMORY(ND_PUSH(&spool->runs, run), error);
    const size_t size = (size_t)spool->calls.count * sizeof(nd_call);
    spool->calls.count = 0;
    return nd_scratch_write(&spool->file, spool->calls.items, size, error);
}

nd_status nd_spool_add(nd_spool *spool, const nd_call *call, nd_error *error) {
    ND_TRY(spool->calls.count == spool->run_size ? write_run(spool, error) : ND_OK);
    return ND_MEMORY_STATUS(ND_PUSH(&spool->calls, *call), error);
}

nd_status nd_spool_rewind(nd_spool *spool, nd_error *error) {
    sort_calls(&spool->calls);
    spool->at = 0;
    for (int at = 0; at < spool->runs.count; at++) {
        nd_spool_run *run = &spool->runs.items[at];
        run->next = run->first;
        run->at = run->buffer.count = 0;
        ND_TRY_MEMORY(ND_RESERVE(&run->buffer, BUFFERED_CALLS), error);
    }
    return ND_OK;
}

static nd_status refill(const nd_spool *spool, nd_spool_run *run, nd_error *error) {
    const int64_t offset = run->next * (int64_t)sizeof(nd_call);
    const int64_t left = run->end - run->next;
    run->at = 0;
    run->buffer.count = left < BUFFERED_CALLS ? (int)left : BUFFERED_CALLS;
    run->next += run->buffer.count;
    return nd_scratch_read(spool->file, offset, run->buffer.items,
                           (size_t)run->buffer.count * sizeof(nd_call), error);
}

/* There is a run for each million calls or so: too few for a heap to pay. */
nd_status nd_spool_next(nd_spool *spool, const nd_call **call, nd_error *error) {
    int *taken = &spool->at;
    *call = spool->at < spool->calls.count ? &spool->calls.items[spool->at] : NULL;
    for (int at = 0; at < spool->runs.count; at++) {
        nd_spool_run *run = &spool->runs.items[at];
        if (run->at == run->buffer.count && run->next < run->end) {
            ND_TRY(refill(spool, run, error));
        }
        if (run->at < run->buffer.count &&
            (*call == NULL || run->buffer.items[run->at].start_ms < (*call)->start_ms)) {
            *call = &run->buffer.items[run->at];
            taken = &run->at;
        }
    }
    *taken += *call != NULL;
    return ND_OK;
}

void nd_spool_free(nd_spool *spool) {
    for (int at = 0; at < spool->runs.count; at++) {
        free(spool->runs.items[at].buffer.items);
    }
    free(spool->runs.items);
    free(spool->calls.items);
    if (spool->file != NULL) {
        fclose(spool->file);
    }
    *spool = (nd_spool){0};
}
