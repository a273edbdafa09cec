/* Flows that were measured at several times: the rows of each time are a matrix. */
#include "io/lists/list.h"

#include <stdlib.h>

#include "base/text/digits.h"
#include "io/time/stamps.h"

enum { SAMPLED_ROWS = 20 };

/* `votes` is by column: its cells that are stamps, less those that are not. */
static nd_status count_stamps(nd_list *list, int *votes) {
    nd_list_preview preview;
    nd_status status = nd_list_preview_open(list, &preview);
    for (int row = 0; status == ND_OK && row < SAMPLED_ROWS; row++) {
        status = nd_list_preview_next(list, &preview);
        for (int at = 0; at < list->width; at++) {
            const char *text = nd_table_text(&preview.table, at);
            votes[at] += nd_list_is_blank(text) ? 0 : nd_is_stamp(text) ? 1 : -1;
        }
    }
    nd_list_preview_close(&preview);
    return status;
}

static nd_status take_stamps_from(nd_list *list, nd_time_heading least, const int *votes,
                                  bool *is_read) {
    nd_list_times *times = &list->times;
    for (int at = 0; at < list->width; at++) {
        const nd_time_heading heading = nd_time_heading_of(list->meaning.labels[at]);
        if (!is_read[at] && heading >= least && (heading == ND_TIME_STAMP || votes[at] > 0)) {
            is_read[at] = list->kind == ND_FLOW_LIST;
            ND_TRY_MEMORY(ND_PUSH(&times->columns, at), list->error);
        }
    }
    return ND_OK;
}

nd_status nd_list_find_stamps(nd_list *list, bool *is_read) {
    if (list->kind != ND_FLOW_LIST && list->kind != ND_LINK_LIST) {
        return ND_OK;
    }
    int *votes = ND_NEW(&list->pool, int, list->width);
    ND_TRY(votes == NULL ? ND_OUT_OF_MEMORY(list->error) : count_stamps(list, votes));
    ND_TRY(take_stamps_from(list, ND_TIME_UNKNOWN, votes, is_read));
    return list->times.columns.count > 0 || list->kind == ND_LINK_LIST
               ? ND_OK
               : take_stamps_from(list, ND_TIME_RECORD, votes, is_read);
}

nd_status nd_list_name_sample(nd_list *list, char name[ND_MAX_ID_LENGTH + 1]) {
    nd_list_times *times = &list->times;
    times->case_at_hand = nd_names_add(&times->cases, name);
    const size_t bare = strlen(name);
    for (int at = 0; at < times->columns.count; at++) {
        const char *stamp = nd_table_text(&list->table, times->columns.items[at]);
        const size_t used = strlen(name);
        if (!nd_list_is_blank(stamp) && used + strlen(stamp) < ND_MAX_ID_LENGTH) {
            snprintf(name + used, ND_MAX_ID_LENGTH + 1 - used, "%s%.*s", used > 0 ? " " : "",
                     (int)nd_length_without_zero_fraction(stamp), stamp);
        }
    }
    if (strlen(name) == bare && times->undated_line == 0) {
        times->undated_line = list->table.source->blamed_line;
    }
    const size_t start = bare + (name[bare] == ' ' && bare > 0);
    const char *spelling = nd_moments_add(&times->moments, name + start);
    ND_TRY_MEMORY(spelling != NULL, list->error);
    snprintf(name + start, ND_MAX_ID_LENGTH + 1 - start, "%s", spelling);
    if (*name == '\0') {
        snprintf(name, ND_MAX_ID_LENGTH + 1, "undated");
    }
    return ND_MEMORY_STATUS(times->case_at_hand != ND_NONE, list->error);
}

typedef struct {
    int of_case, from, to, matrix;
} sample;

static int compare_demands(const sample *one, const sample *other) {
    if (one->of_case != other->of_case) {
        return one->of_case - other->of_case;
    }
    return one->from != other->from ? one->from - other->from : one->to - other->to;
}

static int compare_samples(const void *left, const void *right) {
    const int order = compare_demands(left, right);
    return order != 0 ? order : ((const sample *)left)->matrix - ((const sample *)right)->matrix;
}

typedef struct {
    double demand_count; /* pairs of nodes, in each case */
    double sample_count; /* those, at each time */
} census;

static nd_status take_census(nd_list *list, int first, census *found) {
    ND_ARRAY(sample) samples = {0};
    bool has_room = true;
    for (int at = 0; at < list->times.case_of.count; at++) {
        const nd_matrix *matrix = &list->network->matrices.items[first + at];
        for (int flow = 0; has_room && flow < matrix->flows.count; flow++) {
            const nd_flow *item = &matrix->flows.items[flow];
            const sample made = {list->times.case_of.items[at], item->from, item->to, at};
            has_room = ND_PUSH(&samples, made);
        }
    }
    if (samples.count > 1) {
        qsort(samples.items, (size_t)samples.count, sizeof *samples.items, compare_samples);
    }
    for (int at = 0; at < samples.count; at++) {
        const sample *item = &samples.items[at];
        found->demand_count += at == 0 || compare_demands(item - 1, item) != 0;
        found->sample_count += at == 0 || compare_samples(item - 1, item) != 0;
    }
    free(samples.items);
    return ND_MEMORY_STATUS(has_room, list->error);
}

/* Each case keeps one matrix. Cases are numbered as they came, so none lies after its first time.
 */
static nd_status join_times(nd_list *list, int first, int own_name) {
    nd_network *network = list->network;
    nd_matrix *matrices = network->matrices.items + first;
    int case_count = 0;
    for (int at = 0; at < list->times.case_of.count; at++) {
        const int of_case = list->times.case_of.items[at];
        nd_matrix moved = matrices[at];
        matrices[at] = (nd_matrix){0};
        if (of_case == case_count) {
            matrices[case_count++] = moved;
        } else {
            const nd_status status = nd_matrix_append(&matrices[of_case], &moved, list->error);
            nd_matrix_free(&moved);
            ND_TRY(status);
        }
    }
    network->matrices.count = first + case_count;
    matrices[0].name = list->matrix.at == ND_NONE ? own_name : matrices[0].name;
    for (int at = 0; list->matrix.at != ND_NONE && at < case_count; at++) {
        const char *name = nd_name(&list->times.cases, at);
        if (nd_network_find_matrix(network, name) == ND_NONE) {
            ND_TRY(nd_network_add_text(network, name, &matrices[at].name, list->error));
        }
    }
    return ND_OK;
}

static nd_status keep_times_apart(nd_list *list, const census *found, const char *column) {
    const int count = list->times.case_of.count;
    const double usual_count = found->demand_count / nd_names_count(&list->times.cases);
    const char *file = list->table.source->name;
    if (list->times.undated_line > 0) {
        list->table.source->blamed_line = list->times.undated_line;
        return ND_FAIL(list->error, "%s: the row has no time, as the others do: fill it in",
                       column);
    }
    if (list->options->statistic != NULL) {
        return ND_OK; /* each demand is taken by itself */
    }
    if (usual_count > 1 && found->sample_count <= count) {
        return ND_FAIL(list->error,
                       "%s: demands recur at several times, but no two share a timestamp, so it is "
                       "unknown which flow together: round the times to their interval, or delete "
                       "the column to add all the rows up",
                       column);
    }
    if (found->sample_count < 0.75 * usual_count * count) {
        nd_notes_add(
            &list->network->warnings,
            "%s: %s: a time has on average only %.3g of the %.3g demands, and the rest are "
            "0 then: if they were polled moments apart, round the times to their interval",
            file, column, found->sample_count / count, usual_count);
    }
    nd_notes_add(&list->network->assumptions, "%s: %s parts the rows into %d matrices, one a time",
                 file, column, count);
    return ND_OK;
}

typedef struct {
    double time_ms;
    nd_matrix matrix;
} dated_matrix;

static int compare_dates(const void *left, const void *right) {
    const dated_matrix *one = left;
    const dated_matrix *other = right;
    return one->time_ms != other->time_ms ? (one->time_ms < other->time_ms ? -1 : 1)
                                          : one->matrix.name - other->matrix.name;
}

/* With one case, the matrices are numbered as the moments are. */
static nd_status sort_by_time(nd_list *list, int first) {
    const int count = list->times.case_of.count;
    nd_matrix *matrices = list->network->matrices.items + first;
    if (!nd_moments_have_order(&list->times.moments) || list->times.moments.firsts.count != count) {
        return ND_OK;
    }
    dated_matrix *dated = ND_NEW(&list->pool, dated_matrix, count);
    ND_TRY_MEMORY(dated != NULL, list->error);
    for (int at = 0; at < count; at++) {
        dated[at] = (dated_matrix){nd_moment_ms(&list->times.moments, at), matrices[at]};
    }
    qsort(dated, (size_t)count, sizeof *dated, compare_dates);
    for (int at = 0; at < count; at++) {
        matrices[at] = dated[at].matrix;
    }
    return ND_OK;
}

nd_status nd_list_settle_times(nd_list *list, int first, int own_name) {
    const nd_list_times *times = &list->times;
    if (times->case_of.count == 0) {
        return ND_OK;
    }
    const int at = times->columns.items[0];
    char column[80];
    snprintf(column, sizeof column, "column \"%.60s\"", list->headings[at]);
    if (*list->headings[at] == '\0') {
        snprintf(column, sizeof column, "column %d", at + 1);
    }
    census found = {0};
    ND_TRY(take_census(list, first, &found));
    if (found.sample_count > found.demand_count) {
        ND_TRY(keep_times_apart(list, &found, column));
        return list->matrix.at == ND_NONE ? sort_by_time(list, first) : ND_OK;
    }
    nd_notes_add_if(&list->network->warnings, times->case_of.count > nd_names_count(&times->cases),
                    "%s: %s has several times, but no demand has two, so all flow at once: "
                    "rename it \"matrix\" if each time is a case of its own",
                    list->table.source->name, column);
    return join_times(list, first, own_name);
}
