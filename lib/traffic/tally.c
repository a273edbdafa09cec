#include "traffic/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/quantity.h"
#include "io/time/stamp.h"
#include "queue/groups/erlang.h"

/* So many calls, coming at random, all stay away less than once in a hundred times. */
#define TELLING_ABSENCE 4.6

typedef struct {
    int64_t time_ms;
    double erlangs; /* negative for a release */
    int load;
} event;

typedef struct {
    uint64_t key; /* of channel and group; 0 in a free slot */
    int64_t until_ms;
} held_channel;

typedef struct {
    nd_tally *tally;
    ND_ARRAY(event) events; /* a heap of what is yet to happen */
    held_channel *channels; /* open addressing */
    size_t slot_count, used_slots;
} sweep;

static int quarter_of_day(int64_t quarter) {
    return (int)(quarter - ND_QUARTERS * nd_floor_divide(quarter, ND_QUARTERS));
}

static int compare_days(const void *day, const void *item) {
    return *(const int *)day - ((const nd_day_load *)item)->day;
}

static void rank_in_month(nd_group_load *load, int month) {
    double *peaks = load->month_peaks;
    if (month != load->month) {
        memset(peaks, 0, sizeof load->month_peaks);
        load->month = month;
    }
    double usage = load->peak.usage;
    for (int rank = 0; rank < ND_NORMAL_LOAD_RANK; rank++) {
        const double lower = fmin(usage, peaks[rank]);
        peaks[rank] = fmax(usage, peaks[rank]);
        usage = lower;
    }
    load->normal_usage = fmax(load->normal_usage, peaks[ND_NORMAL_LOAD_RANK - 1]);
    load->high_usage = fmax(load->high_usage, peaks[ND_HIGH_LOAD_RANK - 1]);
}

static void close_day(nd_tally *tally, nd_group_load *load) {
    nd_day_load *day = load->peak.usage == 0
                           ? NULL
                           : bsearch(&load->peak_day, tally->days.items, (size_t)tally->days.count,
                                     sizeof *day, compare_days);
    if (day != NULL) {
        load->peak_usage_sum += load->peak.usage;
        rank_in_month(load, day->month);
        day->peak = load == tally->loads ? load->peak : day->peak;
    }
    load->peak = (nd_busy_hour){0};
}

/* Offers the hour that ends with `quarter` as the peak of the day on which it starts. */
static void close_quarter(nd_tally *tally, nd_group_load *load, int64_t quarter) {
    double *recent = load->recent;
    load->usage[quarter_of_day(quarter)] += recent[3];
    if (recent[0] > 0) {
        const int day = (int)nd_floor_divide(quarter - 3, ND_QUARTERS);
        if (day != load->peak_day) {
            close_day(tally, load);
            load->peak_day = day;
        }
        const double usage = recent[0] + recent[1] + recent[2] + recent[3];
        if (nd_exceeds(usage, load->peak.usage)) {
            load->peak = (nd_busy_hour){usage, quarter_of_day(quarter - 3)};
        }
    }
    memmove(recent, recent + 1, 3 * sizeof *recent);
    recent[3] = 0;
}

static bool is_idle(const nd_group_load *load) {
    return load->concurrent == 0 &&
           load->recent[0] + load->recent[1] + load->recent[2] + load->recent[3] == 0;
}

/* An idle stretch is passed in one step, however long it is. */
static void advance(nd_tally *tally, nd_group_load *load, int64_t time_ms) {
    while (!is_idle(load) && load->now_ms < time_ms) {
        const int64_t quarter = nd_floor_divide(load->now_ms, ND_QUARTER_MS);
        const int64_t end_ms = (quarter + 1) * ND_QUARTER_MS;
        const int64_t step_ms = (end_ms < time_ms ? end_ms : time_ms) - load->now_ms;
        load->recent[3] += load->erlangs * (double)step_ms;
        load->now_ms += step_ms;
        if (load->now_ms == end_ms) {
            close_quarter(tally, load, quarter);
        }
    }
    load->now_ms = time_ms;
}

static void apply(nd_tally *tally, event change) {
    nd_group_load *load = &tally->loads[change.load];
    advance(tally, load, change.time_ms);
    load->concurrent += change.erlangs > 0 ? 1 : -1;
    load->erlangs = load->concurrent == 0 ? 0 : load->erlangs + change.erlangs;
    if (load->concurrent > load->peak_concurrent) {
        load->peak_concurrent = load->concurrent;
    }
}

/* A trunk that is released can be seized at the same instant. */
static bool is_before(const event *one, const event *other) {
    return one->time_ms != other->time_ms ? one->time_ms < other->time_ms
                                          : one->erlangs < other->erlangs;
}

static bool schedule(sweep *state, event change) {
    if (!ND_RESERVE(&state->events, 1)) {
        return false;
    }
    event *heap = state->events.items;
    int at = state->events.count++;
    for (; at > 0 && is_before(&change, &heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = change;
    return true;
}

static void run_until(sweep *state, int64_t time_ms) {
    event *heap = state->events.items;
    while (state->events.count > 0 && heap[0].time_ms <= time_ms) {
        apply(state->tally, heap[0]);
        const int count = --state->events.count;
        int at = 0;
        for (int child = 1; child < count; at = child, child = 2 * at + 1) {
            child += child + 1 < count && is_before(&heap[child + 1], &heap[child]);
            if (!is_before(&heap[child], &heap[count])) {
                break;
            }
            heap[at] = heap[child];
        }
        heap[at] = heap[count];
    }
}

static held_channel *slot_of(const sweep *state, uint64_t key) {
    size_t at = (size_t)(key * 0x9e3779b97f4a7c15U >> 32) & (state->slot_count - 1);
    while (state->channels[at].key != 0 && state->channels[at].key != key) {
        at = (at + 1) & (state->slot_count - 1);
    }
    return &state->channels[at];
}

/* Forgets the channels that were released, so that the table follows the calls in progress. */
static bool renew_channels(sweep *state, int64_t now_ms) {
    size_t slot_count = 4096;
    while (slot_count < 3 * (size_t)state->events.count) {
        slot_count *= 2;
    }
    held_channel *old = state->channels;
    const size_t old_count = state->slot_count;
    held_channel *channels = calloc(slot_count, sizeof *channels);
    if (channels == NULL) {
        return false;
    }
    state->channels = channels;
    state->slot_count = slot_count;
    state->used_slots = 0;
    for (size_t at = 0; at < old_count; at++) {
        if (old[at].key != 0 && old[at].until_ms > now_ms) {
            *slot_of(state, old[at].key) = old[at];
            state->used_slots++;
        }
    }
    free(old);
    return true;
}

/* Adds to a load the part of a call for which its channel was not held already. */
static bool hold_channel(sweep *state, int load, uint64_t channel, const nd_call *call) {
    const int64_t end_ms = call->start_ms + call->length_ms;
    int64_t held_ms = call->start_ms;
    if (channel != 0) {
        if (2 * state->used_slots >= state->slot_count && !renew_channels(state, call->start_ms)) {
            return false;
        }
        const uint64_t key = (channel ^ channel >> 29) * (2 * (uint64_t)load + 1);
        held_channel *slot = slot_of(state, key);
        state->used_slots += slot->key == 0;
        held_ms = slot->key != 0 && slot->until_ms > held_ms ? slot->until_ms : held_ms;
        *slot = (held_channel){key, held_ms > end_ms ? held_ms : end_ms};
    }
    if (held_ms == call->start_ms) {
        state->tally->loads[load].calls++;
        apply(state->tally, (event){held_ms, 1, load});
        return schedule(state, (event){end_ms, -1, load});
    }
    state->tally->merged_rows += load == 0 && !call->is_extra;
    return held_ms >= end_ms || (schedule(state, (event){held_ms, 1, load}) &&
                                 schedule(state, (event){end_ms, -1, load}));
}

/* Spreads the load of an interval's calls evenly over it. */
static bool hold_count(sweep *state, int load, const nd_call *call, double erlangs) {
    if (erlangs == 0) {
        return true;
    }
    state->tally->loads[load].calls += call->counted.calls;
    apply(state->tally, (event){call->start_ms, erlangs, load});
    return schedule(state, (event){call->start_ms + call->length_ms, -erlangs, load});
}

static bool is_same_month(int day, int other) {
    return strncmp(nd_date_show(day).text, nd_date_show(other).text, strlen("2026-03")) == 0;
}

static bool count_day(nd_tally *tally, const nd_call *call, double calls, bool has_load) {
    nd_day_load day = {
        .day = (int)nd_floor_divide(call->start_ms, ND_DAY_MS), .line = call->line, .calls = calls};
    const int count = tally->days.count;
    if (count > 0 && tally->days.items[count - 1].day == day.day) {
        tally->days.items[count - 1].calls += calls;
        return true;
    }
    if (!has_load) {
        return true;
    }
    /* A month goes by the place of its first day in the list. */
    day.month = count > 0 && is_same_month(tally->days.items[count - 1].day, day.day)
                    ? tally->days.items[count - 1].month
                    : count;
    tally->fullest_month_days += count - day.month >= tally->fullest_month_days;
    return ND_PUSH(&tally->days, day);
}

static nd_status take_count(sweep *state, const nd_records *records, nd_call count,
                            nd_error *error) {
    count.length_ms = count.length_ms > 0 ? count.length_ms : records->period_ms;
    const double usage = count.counted.usage;
    const double carried = count.is_in_erlangs ? usage : usage * 1000 / count.length_ms;
    if (count.trunks > 0 && carried >= count.trunks) {
        return ND_FAIL(error,
                       "%s: a usage of %s fills all %u trunks, so it tells no offered load: check "
                       "--usage-unit and --period, or give --count and --overflow",
                       nd_line_show(&records->files, count.line).text,
                       nd_show(ND_LOAD, carried).text, count.trunks);
    }
    const double erlangs =
        count.trunks > 0 && carried > 0 ? nd_erlang_b_attempts(carried, count.trunks, 1) : carried;
    const int group = count.groups[0];
    return ND_MEMORY_STATUS(count_day(state->tally, &count, count.counted.calls, erlangs > 0) &&
                                hold_count(state, 0, &count, erlangs) &&
                                (group == ND_NONE || hold_count(state, 1 + group, &count, erlangs)),
                            error);
}

static bool take_call(sweep *state, const nd_call *call) {
    const int *groups = call->groups;
    const double *calls = &state->tally->loads[0].calls;
    const double known_calls = *calls;
    return hold_channel(state, 0, call->channels[0], call) &&
           count_day(state->tally, call, *calls - known_calls, *calls > known_calls) &&
           (groups[0] == ND_NONE || hold_channel(state, 1 + groups[0], call->channels[0], call)) &&
           (groups[1] == ND_NONE || hold_channel(state, 1 + groups[1], call->channels[1], call));
}

static void note_service(nd_tally *tally, const nd_call *call, bool is_counts) {
    if (tally->days.count == 0 || (is_counts && call->counted.usage == 0)) {
        return;
    }
    for (int leg = 0; leg < 2; leg++) {
        if (call->groups[leg] != ND_NONE) {
            nd_group_load *load = &tally->loads[1 + call->groups[leg]];
            load->last_day = tally->days.count - 1;
            load->first_day = load->first_day == ND_NONE ? load->last_day : load->first_day;
        }
    }
}

/* A group with few calls may lack them on the first or last days by chance. Those days count.
 * Among thousands of groups some always do, so there it takes more to tell. */
static void settle_service(nd_group_load *load, int day_count, int group_count) {
    const double telling = TELLING_ABSENCE + log(fmax(1, group_count / 10.0));
    const double daily_calls =
        load->first_day == ND_NONE ? 0 : load->calls / nd_days_in_service(load);
    if (daily_calls * load->first_day < telling) {
        load->first_day = 0;
    }
    if (daily_calls * (day_count - 1 - load->last_day) < telling) {
        load->last_day = day_count - 1;
    }
}

static nd_status take_calls(sweep *state, nd_records *records, nd_error *error) {
    nd_tally *tally = state->tally;
    const nd_call *call = NULL;
    nd_call previous = {.start_ms = INT64_MIN};
    ND_TRY(nd_spool_rewind(&records->spool, error));
    ND_TRY(nd_spool_next(&records->spool, &call, error));
    while (call != NULL) {
        run_until(state, call->start_ms);
        ND_TRY(records->is_counts ? take_count(state, records, *call, error)
                                  : ND_MEMORY_STATUS(take_call(state, call), error));
        note_service(tally, call, records->is_counts);
        tally->repeated_counts += records->is_counts && call->start_ms == previous.start_ms &&
                                  call->groups[0] == previous.groups[0];
        previous = *call;
        ND_TRY(nd_spool_next(&records->spool, &call, error));
    }
    run_until(state, INT64_MAX);
    for (int load = 0; load < tally->load_count; load++) {
        advance(tally, &tally->loads[load], INT64_MAX);
        close_day(tally, &tally->loads[load]);
        settle_service(&tally->loads[load], tally->days.count, tally->load_count - 1);
    }
    return ND_OK;
}

nd_status nd_tally_records(nd_records *records, nd_tally *tally, nd_error *error) {
    tally->load_count = 1 + nd_names_count(&records->groups);
    tally->loads = calloc((size_t)tally->load_count, sizeof *tally->loads);
    ND_TRY_MEMORY(tally->loads != NULL, error);
    for (int load = 0; load < tally->load_count; load++) {
        tally->loads[load].first_day = ND_NONE;
    }
    sweep state = {.tally = tally};
    const nd_status status = take_calls(&state, records, error);
    free(state.events.items);
    free(state.channels);
    return status;
}

void nd_tally_free(nd_tally *tally) {
    free(tally->loads);
    free(tally->days.items);
    *tally = (nd_tally){0};
}

double nd_hour_usage(const nd_group_load *load, int first_quarter) {
    double usage = 0;
    for (int quarter = first_quarter; quarter < first_quarter + 4; quarter++) {
        usage += load->usage[quarter % ND_QUARTERS];
    }
    return usage;
}

nd_busy_hour nd_busy_hour_of(const nd_group_load *load) {
    nd_busy_hour best = {0};
    for (int first = 0; first < ND_QUARTERS; first++) {
        const double usage = nd_hour_usage(load, first);
        if (load->usage[first] > 0 && nd_exceeds(usage, best.usage)) {
            best = (nd_busy_hour){usage, first};
        }
    }
    return best;
}

double nd_group_erlangs(const nd_group_load *load, double usage) {
    return usage / ((double)ND_HOUR_MS * nd_days_in_service(load));
}

double nd_mean_hold_s(const nd_group_load *load) {
    double usage = 0;
    for (int quarter = 0; quarter < ND_QUARTERS; quarter++) {
        usage += load->usage[quarter];
    }
    return load->calls > 0 ? usage / 1000 / load->calls : NAN;
}
