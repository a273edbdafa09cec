/* From the series to one reading for each end of each arc, and what is doubtful about them. */
#include "io/measured/samples.h"

#include "base/text/number.h"
#include "base/text/words.h"

enum { MOST_NAMED = 12, TELLING_STEPS = 4, LONG_RISE = 12 };

/* Polls at the two ends are moments apart, and may count frames differently. */
#define USUAL_DISAGREEMENT 0.1
#define NEGLIGIBLE_SHARE 0.001

/* The first few of many things, for one sentence. */
typedef struct {
    char text[4000];
    int count;
} roll;

static void enrol(roll *named, const char *name) {
    if (named->count++ < MOST_NAMED) {
        nd_join(named->text, sizeof named->text, "; ", "%.300s", name);
    }
}

static void report(nd_notes *notes, const char *what, const roll *named) {
    nd_notes_add_if(notes, named->count > 0, "%s (%d): %s%s", what, named->count, named->text,
                    named->count > MOST_NAMED ? "; ..." : "");
}

static void report_names(nd_notes *notes, const char *what, const nd_names *names) {
    roll named = {"", 0};
    for (int at = 0; at < nd_names_count(names); at++) {
        enrol(&named, nd_name(names, at));
    }
    report(notes, what, &named);
}

static nd_status check_times(const nd_samples *samples, const nd_series *series) {
    /* A few come of the hour that clocks repeat in autumn. */
    if (10.0 * series->clashes > series->steps) {
        return ND_FAIL(samples->error,
                       "%s: \"%s\" has several values for one time: keep one with --where, or add "
                       "a column of times",
                       series->file, series->name);
    }
    if (10.0 * series->turns > series->steps) {
        return ND_FAIL(samples->error, "%s: \"%s\" is a counter, so sort its samples by time",
                       series->file, series->name);
    }
    if (series->scale > ND_RATES && series->last_file > 0 && series->steps == 0) {
        nd_notes_add(&samples->network->warnings,
                     "%s: a counter with one sample gives no rate: export two times or more",
                     series->file);
    }
    return ND_OK;
}

/* Counters seldom fall, and rates do half the time. */
static nd_status check_counters(const nd_samples *samples, nd_scale scale) {
    const nd_series *first = NULL;
    double rises = 0;
    double falls = 0;
    for (int at = 0; at < samples->series.count; at++) {
        const nd_series *series = &samples->series.items[at];
        if (series->scale == scale && series->last_file > 0) {
            first = first == NULL ? series : first;
            rises += series->rises;
            falls += series->falls;
        }
    }
    const bool is_named = scale != ND_BYTES;
    if (first == NULL || (is_named && samples->given->unit != NULL)) {
        return ND_OK;
    }
    if (is_named ? falls >= TELLING_STEPS && 2 * falls > rises
                 : rises < TELLING_STEPS || 10 * falls > rises) {
        return ND_FAIL(samples->error,
                       "%s: \"%s\" could be a counter or a rate: give --load-unit counter, "
                       "counter32 or B/s",
                       first->file, first->name);
    }
    nd_notes_add_if(&samples->network->assumptions, !is_named,
                    "the bytes in %s keep rising, so they are read as counters (--load-unit)",
                    first->file);
    return ND_OK;
}

static void describe_series(const nd_samples *samples) {
    roll reset = {"", 0};
    roll narrow = {"", 0};
    roll rising = {"", 0};
    double most = 0;
    double gaps = 0;
    for (int at = 0; at < samples->series.count; at++) {
        const nd_series *series = &samples->series.items[at];
        most = fmax(most, series->tally.count);
        gaps += series->gaps;
        if (series->falls > 0) {
            enrol(&reset, series->name);
        }
        if (series->may_wrap_unseen) {
            enrol(&narrow, series->name);
        }
        if (series->scale == ND_RATES && series->steps >= LONG_RISE &&
            series->rises == series->steps) {
            enrol(&rising, series->name);
        }
    }
    nd_network *network = samples->network;
    nd_notes_add_if(&network->assumptions, most > 1,
                    "each load is the %s of its own samples, of which there are up to %.0f "
                    "(--statistic)",
                    samples->statistic.name, most);
    nd_notes_add_if(&network->assumptions, gaps > 0 && most > 1,
                    "%.0f gap%s left out of the samples, and not taken as 0", gaps,
                    nd_plural_is(gaps));
    report(&network->assumptions, "counters that were reset, where one interval is left out",
           &reset);
    report(&network->warnings,
           "32-bit counters that can wrap unseen between samples, and so read too low; export "
           "ifHCInOctets and ifHCOutOctets",
           &narrow);
    report(&network->warnings,
           "rates that only ever rise; if they are counters, give --load-unit counter", &rising);
}

/* `takers` is by end and arc: the series that gives the reading. */
static void take_readings(nd_samples *samples, const nd_series **takers, nd_measured *measured) {
    roll doubled = {"", 0};
    for (int at = 0; at < samples->series.count; at++) {
        nd_series *series = &samples->series.items[at];
        const double bps = nd_sample_set_value(&series->tally, &samples->statistic);
        if (isnan(bps) || !nd_arc_exists(samples->network, series->arc)) {
            continue;
        }
        double *reading = &measured->arc_bps[series->end][series->arc];
        const nd_series **taker = &takers[ND_READING_ENDS * series->arc + (int)series->end];
        const bool is_tie = *taker != NULL && (*taker)->rank == series->rank;
        if (is_tie && bps != *reading) {
            char text[600];
            snprintf(text, sizeof text, "%.120s at %s and %.120s at %s", (*taker)->name,
                     nd_show(ND_RATE, *reading).text, series->name, nd_show(ND_RATE, bps).text);
            enrol(&doubled, text);
        }
        if (*taker == NULL || series->rank < (*taker)->rank || (is_tie && bps > *reading)) {
            *taker = series;
            *reading = bps;
        }
    }
    report(&samples->network->warnings,
           "two series for one interface, of which the higher is taken", &doubled);
}

typedef struct {
    roll silent, overfull, disputed;
    int measured_count;
} findings;

static void check_arc(const nd_network *network, const nd_measured *measured, int arc,
                      findings *found) {
    const double sent = measured->arc_bps[ND_AT_TAIL][arc];
    const double received = measured->arc_bps[ND_AT_HEAD][arc];
    const double higher = fmax(sent, received);
    const double capacity = network->links.items[nd_arc_link(arc)].capacity_bps;
    char name[200];
    char text[400];
    snprintf(name, sizeof name, "%.60s from %.60s to %.60s", nd_link_id(network, nd_arc_link(arc)),
             nd_node_id(network, nd_arc_tail(network, arc)),
             nd_node_id(network, nd_arc_head(network, arc)));
    found->measured_count += !isnan(higher);
    if (isnan(higher)) {
        enrol(&found->silent, name);
    }
    if (nd_exceeds(higher, capacity)) {
        snprintf(text, sizeof text, "%s, %s of %s", name, nd_show(ND_RATE, higher).text,
                 nd_show(ND_RATE, capacity).text);
        enrol(&found->overfull, text);
    }
    if (fabs(sent - received) > fmax(USUAL_DISAGREEMENT * higher, NEGLIGIBLE_SHARE * capacity)) {
        snprintf(text, sizeof text, "%s, %s sent and %s received", name,
                 nd_show(ND_RATE, sent).text, nd_show(ND_RATE, received).text);
        enrol(&found->disputed, text);
    }
}

static nd_status refuse_as_empty(const nd_samples *samples) {
    const nd_names *names =
        nd_names_count(&samples->unmatched) > 0 ? &samples->unmatched : &samples->ambiguous;
    if (samples->series.count == 0 && nd_names_count(names) > 0) {
        return ND_FAIL(samples->error,
                       "%s: no series matches one link, and the first is \"%.100s\": each needs a "
                       "device and an interface that the network has, and --links adds those",
                       samples->file, nd_name(names, 0));
    }
    return ND_FAIL(samples->error,
                   "%s: no link's traffic is measured: export bits or bytes in and out, and for "
                   "counters two times or more",
                   samples->file);
}

nd_status nd_samples_finish(nd_samples *samples, nd_measured *measured) {
    nd_network *network = samples->network;
    for (int at = 0; at < samples->series.count; at++) {
        ND_TRY(check_times(samples, &samples->series.items[at]));
    }
    ND_TRY(check_counters(samples, ND_BYTES));
    ND_TRY(check_counters(samples, ND_COUNTER));
    ND_TRY(check_counters(samples, ND_COUNTER_32));
    const nd_series **takers =
        ND_NEW(&samples->pool, const nd_series *, ND_READING_ENDS *nd_arc_count(network));
    ND_TRY_MEMORY(takers != NULL, samples->error);
    take_readings(samples, takers, measured);
    findings found = {0};
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        if (nd_arc_exists(network, arc)) {
            check_arc(network, measured, arc, &found);
        }
    }
    if (found.measured_count == 0 && samples->has_ports) {
        return refuse_as_empty(samples);
    }
    describe_series(samples);
    nd_notes *warnings = &network->warnings;
    report(warnings, "loads above the capacity; check the unit (--load-unit) and the capacity",
           &found.overfull);
    report(warnings, "links whose two ends disagree", &found.disputed);
    report_names(warnings, "series that match no link", &samples->unmatched);
    report_names(warnings, "series that match several links", &samples->ambiguous);
    report_names(&network->assumptions, "series that are not traffic one way, and are not read",
                 &samples->others);
    if (samples->has_ports) {
        report(warnings, "links with no series", &found.silent);
    }
    return ND_MEMORY_STATUS(!warnings->failed && !network->assumptions.failed, samples->error);
}
