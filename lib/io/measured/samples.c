#include "io/measured/samples.h"

#include <stdlib.h>

#include "base/text/number.h"
#include "base/text/words.h"
#include "io/lists/list.h"

#define WRAP_32 4294967296.0
#define WRAP_64 18446744073709551616.0
#define MOST_BPS 1e30

nd_instant nd_instant_at(double seconds) {
    nd_instant time = {0, {seconds, seconds, seconds}};
    memcpy(&time.mark, &seconds, sizeof time.mark);
    return time;
}

static nd_status settle_way(nd_samples *samples, const char *name, nd_way *way) {
    *way = *way == ND_NO_WAY ? samples->given->way : *way;
    if (*way != ND_NO_WAY) {
        return ND_OK;
    }
    const char *slash = strrchr(samples->path, '/');
    *way = nd_meaning_of(slash == NULL ? samples->path : slash + 1).way;
    if (*way != ND_INWARD && *way != ND_OUTWARD) {
        return ND_FAIL(samples->error,
                       "\"%.100s\" could be traffic in or out: give --load-direction, or put in or "
                       "out in the file's name",
                       name);
    }
    nd_notes_add(&samples->network->assumptions, "%s holds what interfaces %s, as its name says",
                 samples->file, *way == ND_INWARD ? "receive" : "send");
    return ND_OK;
}

static bool names_counter(const char *unit) {
    return nd_is(unit, "counter") || nd_is(unit, "counter32");
}

nd_status nd_check_load_unit(const char *unit, nd_error *error) {
    nd_unit rate;
    return unit == NULL || names_counter(unit) || nd_unit_parse(ND_RATE, unit, &rate)
               ? ND_OK
               : ND_FAIL(error,
                         "--load-unit: expected a unit such as b/s or B/s, counter or counter32, "
                         "not \"%.40s\"",
                         unit);
}

/* --load-unit overrides a name, and --unit only fills in for one. */
static void settle_scale(const nd_samples *samples, bool is_graph, nd_meaning *meaning) {
    const char *own = samples->given->unit;
    const char *common = samples->options->unit;
    nd_unit unit;
    if (names_counter(own)) {
        meaning->scale = nd_is(own, "counter") ? ND_COUNTER : ND_COUNTER_32;
        meaning->unit = ND_BYTES_A_SECOND;
    } else if (own != NULL && nd_unit_parse(ND_RATE, own, &unit)) {
        nd_notes_add_if(&samples->network->warnings,
                        meaning->scale == ND_RATES && !nd_same_unit(unit, meaning->unit),
                        "--load-unit %s overrides the unit that %s gives", own, samples->file);
        meaning->scale = ND_RATES;
        meaning->unit = unit;
    } else if (is_graph && meaning->scale != ND_UNSTATED) {
        meaning->scale = ND_RATES;
    } else if (common != NULL && nd_unit_parse(ND_RATE, common, &unit) &&
               (meaning->scale == ND_UNSTATED ||
                (meaning->scale == ND_BYTES && unit.factor == 8))) {
        meaning->scale = ND_RATES;
        meaning->unit = unit;
    }
}

static int rank_of(const nd_samples *samples, const nd_meaning *meaning) {
    const nd_consolidation wanted =
        samples->statistic.kind == ND_OF_PEAK ? ND_HIGHEST : ND_AVERAGED;
    return 2 * (meaning->consolidation != wanted) + (meaning->scale == ND_COUNTER_32);
}

static nd_status set_aside(nd_samples *samples, nd_names *names, const char *name) {
    return ND_MEMORY_STATUS(nd_names_add(names, name) != ND_NONE, samples->error);
}

nd_status nd_samples_open(nd_samples *samples, const nd_series_label *label, int *series) {
    nd_meaning meaning = label->meaning;
    *series = ND_NONE;
    if (meaning.is_other || meaning.way == ND_BOTH_WAYS || meaning.consolidation == ND_LOWEST) {
        return set_aside(samples, &samples->others, label->name);
    }
    if (label->arc < 0) {
        return set_aside(samples, label->arc == ND_NONE ? &samples->unmatched : &samples->ambiguous,
                         label->name);
    }
    ND_TRY(settle_way(samples, label->name, &meaning.way));
    if (!label->is_settled) {
        settle_scale(samples, label->is_graph, &meaning);
    }
    const bool is_by_custom = meaning.scale == ND_UNSTATED && label->custom != NULL &&
                              nd_unit_parse(ND_RATE, label->custom, &meaning.unit);
    meaning.scale = is_by_custom ? ND_RATES : meaning.scale;
    const bool is_inward = meaning.way == ND_INWARD;
    const nd_series made = {.scale = meaning.scale,
                            .to_bps = pow(10, meaning.unit.shift) * meaning.unit.factor,
                            .is_graph = label->is_graph,
                            .arc = label->arc ^ is_inward,
                            .end = is_inward ? ND_AT_HEAD : ND_AT_TAIL,
                            .rank = rank_of(samples, &meaning),
                            .name = nd_pool_format(&samples->pool, "%.200s", label->name),
                            .file = samples->file};
    char key[1200];
    snprintf(key, sizeof key, "%d %d %d %d %.1000s", made.arc, (int)made.end, (int)made.scale,
             made.rank, label->key);
    ND_TRY_MEMORY(!samples->pool.failed && ND_RESERVE(&samples->series, 1), samples->error);
    *series = nd_names_add(&samples->keys, key);
    ND_TRY_MEMORY(*series != ND_NONE, samples->error);
    if (*series == samples->series.count) {
        samples->series.items[samples->series.count++] = made;
    }
    samples->series.items[*series].to_bps = made.to_bps;
    samples->series.items[*series].custom = is_by_custom ? label->custom : NULL;
    return ND_OK;
}

/* Of the readings of a date such as 03/04/2026, the one that keeps two samples closest. */
static double seconds_between(const nd_instant *from, const nd_instant *to) {
    double least = NAN;
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        const double span = to->seconds[order] - from->seconds[order];
        least = isnan(least) || fabs(span) < fabs(least) ? span : least;
    }
    return least;
}

static nd_status tally(nd_samples *samples, nd_series *series, double bps, double weight) {
    if (!(bps < MOST_BPS)) {
        return ND_FAIL(samples->error, "\"%s\" has a sample that is too large", series->name);
    }
    return ND_MEMORY_STATUS(nd_sample_set_add(&series->tally, &samples->statistic, bps, weight),
                            samples->error);
}

/* A counter that falls has wrapped, or else was reset at an unknown time, which leaves a gap. */
static nd_status count(nd_samples *samples, nd_series *series, double span, double value) {
    const int heading = span > 0 ? 1 : -1;
    if (isnan(span) || span == 0 || series->heading == -heading) {
        series->turns += series->last_file == samples->file_number;
        series->heading = 0;
        return ND_OK;
    }
    series->heading = heading;
    const double earlier = span > 0 ? series->last_value : value;
    const double seconds = fabs(span);
    const double most =
        samples->network->links.items[nd_arc_link(series->arc)].capacity_bps * seconds / 8;
    const bool is_narrow = series->scale == ND_COUNTER_32 && earlier < WRAP_32;
    double bytes = (value - series->last_value) * heading;
    series->may_wrap_unseen |= is_narrow && !(most < WRAP_32);
    series->rises += bytes > 0;
    if (bytes < 0) {
        bytes += is_narrow ? WRAP_32 : WRAP_64;
        if (bytes < 0 || bytes > most || bytes > WRAP_64 / 1024) {
            series->falls++;
            return ND_OK;
        }
    }
    return tally(samples, series, bytes * series->to_bps / seconds, seconds);
}

static nd_status add(nd_samples *samples, nd_series *series, const nd_instant *time, double value) {
    const bool is_first = series->last_file == 0;
    nd_status status = ND_OK;
    if (!is_first && time->mark == series->last_time.mark) {
        series->clashes += value != series->last_value;
        if (value == series->last_value || series->scale > ND_RATES) {
            return ND_OK;
        }
    }
    if (series->scale <= ND_RATES) {
        series->rises += !is_first && value > series->last_value;
        status = tally(samples, series, value, 1);
    } else if (!is_first) {
        status = count(samples, series, seconds_between(&series->last_time, time), value);
    }
    series->steps += !is_first;
    series->last_time = *time;
    series->last_value = value;
    series->last_file = samples->file_number;
    return status;
}

nd_status nd_samples_add(nd_samples *samples, int series, const nd_instant *time, double value) {
    nd_series *to = &samples->series.items[series];
    if (isnan(value)) {
        to->gaps++;
        return ND_OK;
    }
    if (value < 0 && !to->is_graph) {
        return ND_FAIL(samples->error, "\"%s\" has a negative sample, %g: leave a gap empty",
                       to->name, value);
    }
    if (to->custom != NULL && value != 0) {
        nd_notes_add(&samples->network->warnings,
                     "%s gives no unit, so its bare numbers are read as %s: for bytes a second, "
                     "give --load-unit B/s (--unit does the same for every file)",
                     samples->file, to->custom);
        to->custom = NULL;
    }
    if (to->scale == ND_UNSTATED && value != 0) {
        return ND_FAIL(samples->error,
                       "\"%s\" could be bits or bytes: give --load-unit b/s or B/s%s (--unit does "
                       "the same for every file)",
                       to->name, to->is_graph ? "" : ", or counter for raw counts of bytes");
    }
    return add(samples, to, time, to->scale > ND_RATES ? value : fabs(value) * to->to_bps);
}

/* LibreNMS writes bits a second in powers of 1024, as "1.16 GiBbps". */
static bool is_binary_rate(const char *unit, double *factor) {
    static const char PREFIXES[] = "KMGT";
    const char *prefix = *unit == '\0' ? NULL : strchr(PREFIXES, *unit);
    *factor = prefix == NULL ? 1 : pow(1024, (double)(prefix - PREFIXES + 1));
    return prefix == NULL ? nd_is(unit, "Bbps") : nd_is(unit + 1, "iBbps");
}

static bool is_gap(const char *text) {
    const nd_heading word = nd_heading_of(text);
    return nd_list_is_blank(text) || nd_heading_is(&word, "|nan|u|n/a|na|null|inf|undefined|");
}

nd_status nd_samples_add_text(nd_samples *samples, int series, const nd_instant *time,
                              const char *text) {
    double value = NAN;
    const char *rest = nd_number_scan(text, 0, &value);
    if (rest != NULL ? *rest == '\0' : is_gap(text)) {
        return nd_samples_add(samples, series, time, rest == NULL ? NAN : value);
    }
    nd_series *to = &samples->series.items[series];
    double factor = 1;
    if (to->scale > ND_RATES) {
        return ND_FAIL(samples->error,
                       "\"%s\": expected a count of bytes, not \"%.40s\": if these are rates, give "
                       "--load-unit",
                       to->name, text);
    }
    if (rest == NULL || value < 0 || !is_binary_rate(rest + strspn(rest, " "), &factor)) {
        factor = 1;
        ND_TRY(nd_quantity_parse(ND_RATE, text + (to->is_graph && *text == '-'), &value,
                                 samples->error));
    }
    return add(samples, to, time, value * factor);
}

nd_status nd_samples_add_load(nd_samples *samples, int arc, double bps) {
    const nd_series_label label = {.key = "",
                                   .name = nd_link_id(samples->network, nd_arc_link(arc)),
                                   .arc = arc,
                                   .meaning = {ND_OUTWARD, ND_RATES, .unit = ND_BASE_UNIT},
                                   .is_settled = true};
    const nd_instant time = nd_instant_at(samples->file_number);
    int series = ND_NONE;
    ND_TRY(nd_samples_open(samples, &label, &series));
    return nd_samples_add(samples, series, &time, bps);
}

void nd_samples_free(nd_samples *samples) {
    for (int at = 0; at < samples->series.count; at++) {
        nd_sample_set_free(&samples->series.items[at].tally);
    }
    free(samples->series.items);
    nd_names_free(&samples->keys);
    nd_names_free(&samples->unmatched);
    nd_names_free(&samples->ambiguous);
    nd_names_free(&samples->others);
    nd_matcher_free(&samples->matcher);
    nd_pool_free(&samples->pool);
}
