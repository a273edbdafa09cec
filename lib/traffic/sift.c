#include "traffic/sift.h"

#include <stdlib.h>
#include <string.h>

#include "io/time/stamp.h"

typedef struct {
    double rows, repeats;
    double joined_repeats; /* that follow another, or begin or end the file */
    bool follows_new_row, ends_in_lone_repeat;
    int line, earlier_line; /* of the first repeat, and of the row that it repeats */
} file_evidence;

typedef struct {
    nd_records *records;
    file_evidence *files;
    nd_calls moment; /* the calls with one start */
    nd_spool *kept;  /* NULL while the evidence is gathered */
} sifting;

static nd_status replace_spool(nd_records *records, nd_spool *kept, nd_status status) {
    nd_spool_free(&records->spool);
    records->spool = *kept;
    return status;
}

static nd_status keep_from(nd_records *records, int first_day, nd_spool *kept, nd_error *error) {
    const nd_call *call = NULL;
    ND_TRY(nd_spool_rewind(&records->spool, error));
    ND_TRY(nd_spool_next(&records->spool, &call, error));
    while (call != NULL) {
        if (call->start_ms >= (int64_t)first_day * ND_DAY_MS) {
            ND_TRY(nd_spool_add(kept, call, error));
        } else {
            records->other_day_rows += !call->is_extra;
        }
        ND_TRY(nd_spool_next(&records->spool, &call, error));
    }
    return ND_OK;
}

nd_status nd_keep_last_days(nd_records *records, int day_count, nd_notes *assumptions,
                            nd_error *error) {
    const int first_day = records->last_day - day_count + 1;
    nd_notes_add(assumptions, "--last is from %s to %s, where the records end",
                 nd_date_show(first_day).text, nd_date_show(records->last_day).text);
    nd_spool kept = {.run_size = records->spool.run_size};
    return replace_spool(records, &kept, keep_from(records, first_day, &kept, error));
}

/* The channels lie over the counts, so those are compared too. */
static int compare_contents(const nd_call *one, const nd_call *other) {
    if (one->length_ms != other->length_ms || one->is_extra != other->is_extra) {
        return one->length_ms != other->length_ms ? (one->length_ms > other->length_ms ? 1 : -1)
                                                  : one->is_extra - other->is_extra;
    }
    const int order = memcmp(one->groups, other->groups, sizeof one->groups);
    return order != 0 ? order : memcmp(one->channels, other->channels, sizeof one->channels);
}

static int compare_calls(const void *one, const void *other) {
    const int order = compare_contents(one, other);
    return order != 0 ? order : ((const nd_call *)one)->line - ((const nd_call *)other)->line;
}

static void note_row(file_evidence *file, const nd_call *call, const nd_call *repeated) {
    file->rows++;
    if (repeated != NULL && file->repeats++ == 0) {
        file->line = call->line;
        file->earlier_line = repeated->line;
    }
    file->joined_repeats += repeated != NULL && !file->follows_new_row;
    file->ends_in_lone_repeat = repeated != NULL && file->follows_new_row;
    file->follows_new_row = repeated == NULL;
}

static bool overlaps(const file_evidence *file) {
    return file->repeats > 0 &&
           2 * (file->joined_repeats + file->ends_in_lone_repeat) >= file->repeats;
}

/* Of calls that are alike, as many are new as the file with the most of them has. */
static nd_status sift_moment(sifting *state, nd_error *error) {
    nd_call *calls = state->moment.items;
    qsort(calls, (size_t)state->moment.count, sizeof *calls, compare_calls);
    int first = 0;
    int most = 0;
    int in_file = 0;
    int previous_file = ND_NONE;
    for (int at = 0; at < state->moment.count; at++) {
        const nd_call *call = &calls[at];
        const int file = nd_file_of_line(&state->records->files, call->line);
        if (compare_contents(&calls[first], call) != 0) {
            first = at;
            most = 0;
        }
        in_file = at > first && file == previous_file ? in_file + 1 : 1;
        previous_file = file;
        const bool is_repeat = in_file <= most;
        most = is_repeat ? most : in_file;
        if (state->kept == NULL) {
            if (!call->is_extra && !(state->records->is_counts && call->counted.usage == 0)) {
                note_row(&state->files[file], call, is_repeat ? &calls[first] : NULL);
            }
        } else if (is_repeat && overlaps(&state->files[file])) {
            state->records->repeated_rows += !call->is_extra;
        } else {
            ND_TRY(nd_spool_add(state->kept, call, error));
        }
    }
    state->moment.count = 0;
    return ND_OK;
}

static nd_status sift(sifting *state, nd_error *error) {
    nd_spool *spool = &state->records->spool;
    const nd_call *call = NULL;
    ND_TRY(nd_spool_rewind(spool, error));
    ND_TRY(nd_spool_next(spool, &call, error));
    while (call != NULL) {
        const int64_t start_ms = call->start_ms;
        ND_TRY_MEMORY(ND_PUSH(&state->moment, *call), error);
        ND_TRY(nd_spool_next(spool, &call, error));
        ND_TRY(call == NULL || call->start_ms != start_ms ? sift_moment(state, error) : ND_OK);
    }
    return ND_OK;
}

static nd_status judge_files(sifting *state, nd_result *result, nd_error *error) {
    nd_records *records = state->records;
    const nd_record_files *files = &records->files;
    const file_evidence *example = NULL;
    ND_TRY(sift(state, error));
    for (const file_evidence *file = state->files; file < state->files + files->paths->count;
         file++) {
        if (overlaps(file)) {
            example = example == NULL ? file : example;
        } else if (file->repeats > ND_ALIKE_BY_CHANCE * file->rows) {
            nd_notes_add(&result->warnings,
                         "%s is like %s (%.0f such in that file), and both count: if two switches "
                         "log one call, leave one side out with --where",
                         nd_line_show(files, file->line).text,
                         nd_line_show(files, file->earlier_line).text, file->repeats);
        }
    }
    nd_notes_add(&result->assumptions,
                 "the %d files are added up, but a stretch of rows that two have counts once",
                 files->paths->count);
    if (example == NULL) {
        return ND_OK;
    }
    nd_spool kept = {.run_size = records->spool.run_size};
    state->kept = &kept;
    const nd_status status = replace_spool(records, &kept, sift(state, error));
    state->kept = NULL;
    nd_notes_add(&result->warnings,
                 "the files overlap: %.0f row%s left out for being in an earlier file too, as %s "
                 "is on %s",
                 records->repeated_rows, nd_plural_is(records->repeated_rows),
                 nd_line_show(files, example->line).text,
                 nd_line_show(files, example->earlier_line).text);
    return status;
}

nd_status nd_drop_overlaps(nd_records *records, nd_result *result, nd_error *error) {
    sifting state = {.records = records,
                     .files = calloc((size_t)records->files.paths->count, sizeof *state.files)};
    const nd_status status =
        state.files == NULL ? ND_OUT_OF_MEMORY(error) : judge_files(&state, result, error);
    free(state.files);
    free(state.moment.items);
    return status;
}
