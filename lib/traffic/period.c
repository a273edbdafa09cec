#include "traffic/period.h"

#include "traffic/stamp.h"

nd_status nd_period_find(nd_records *records, nd_source *source, nd_notes *assumptions,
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
    nd_notes_add(assumptions, "each count is for the %s from its time on",
                 nd_show(ND_TIME, (double)shortest / 1000).text);
    return ND_OK;
}
