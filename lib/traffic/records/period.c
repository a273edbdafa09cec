#include "traffic/records/period.h"

#include <stdlib.h>

#include "io/time/stamp.h"

enum { MOST_JITTER_MS = 30000 }; /* of a poller that stamps each count as it takes it */

typedef struct {
    int64_t start_ms;
    int line; /* 0 before the first */
} interval;

static nd_shown show_ms(int64_t length_ms) {
    return nd_show(ND_TIME, (double)length_ms / 1000);
}

static nd_status find_period(nd_records *records, nd_source *source, nd_notes *assumptions,
                             nd_error *error) {
    nd_spool *spool = &records->spool;
    const nd_call *call = NULL;
    int64_t shortest = 0;
    ND_TRY(nd_spool_rewind(spool, error));
    ND_TRY(nd_spool_next(spool, &call, error));
    for (int64_t previous = call == NULL ? 0 : call->start_ms; call != NULL;) {
        const int64_t step = call->start_ms - previous;
        if (step > 0 && shortest > 0 && step % shortest != 0 && shortest % step != 0) {
            source->blamed_line = call->line;
            return ND_FAIL(error, "the intervals are uneven: give their length with --period, or "
                                  "their ends with --end");
        }
        shortest = step > 0 && (shortest == 0 || step < shortest) ? step : shortest;
        previous = call->start_ms;
        ND_TRY(nd_spool_next(spool, &call, error));
    }
    if (shortest == 0 || shortest > ND_HOUR_MS) {
        return ND_FAIL(error, "no two counts are within an hour of each other: give the length of "
                              "an interval with --period");
    }
    records->period_ms = (uint32_t)shortest;
    nd_notes_add(assumptions, "each count is for the %s from its time on", show_ms(shortest).text);
    return ND_OK;
}

/* Groups may count at different minutes, so each has its own `latest` interval. */
static nd_status check_steps(nd_records *records, interval *latest, nd_source *source,
                             nd_notes *warnings, nd_error *error) {
    const int64_t period = records->period_ms;
    const int64_t jitter = period / 10 < MOST_JITTER_MS ? period / 10 : MOST_JITTER_MS;
    int64_t shortest = INT64_MAX;
    const nd_call *call = NULL;
    ND_TRY(nd_spool_rewind(&records->spool, error));
    ND_TRY(nd_spool_next(&records->spool, &call, error));
    while (call != NULL) {
        interval *before = &latest[call->groups[0] == ND_NONE ? 0 : 1 + call->groups[0]];
        const int64_t step = before->line == 0 ? INT64_MAX : call->start_ms - before->start_ms;
        if (step > jitter && step < period - jitter) {
            source->blamed_line = call->line;
            return ND_FAIL(error,
                           "--period is %s, but this count starts %s after that of %s: give "
                           "the length of one row's interval, or --group-by if they count "
                           "different trunks",
                           show_ms(period).text, show_ms(step).text,
                           nd_line_show(&records->files, before->line).text);
        }
        if (step > jitter) {
            *before = (interval){call->start_ms, call->line};
            shortest = step < shortest ? step : shortest;
        }
        ND_TRY(nd_spool_next(&records->spool, &call, error));
    }
    if (shortest > period + jitter && shortest < ND_DAY_MS / 2) {
        nd_notes_add(warnings,
                     "--period is %s, but the counts are at least %s apart: the time between them "
                     "is taken to have no calls",
                     show_ms(period).text, show_ms(shortest).text);
    }
    return ND_OK;
}

nd_status nd_period_settle(nd_records *records, nd_source *source, nd_result *result,
                           nd_error *error) {
    if (records->period_ms == 0) {
        return find_period(records, source, &result->assumptions, error);
    }
    interval *latest = calloc((size_t)nd_names_count(&records->groups) + 1, sizeof *latest);
    const nd_status status = latest == NULL
                                 ? ND_OUT_OF_MEMORY(error)
                                 : check_steps(records, latest, source, &result->warnings, error);
    free(latest);
    return status;
}
