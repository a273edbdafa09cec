/* The collector behind every reader of loads. A reader names a series and hands over its samples;
 * the collector settles units, takes differences of counters, and keeps the statistic. */
#ifndef ND_IO_MEASURED_SAMPLES_H
#define ND_IO_MEASURED_SAMPLES_H

#include "io/measured/loads.h"
#include "io/measured/meaning.h"
#include "io/time/stamp.h"
#include "io/time/statistic.h"
#include "model/names/match.h"

/* When a sample was taken. Rates need only `mark`, which is the same for the same time. */
typedef struct {
    uint64_t mark;
    double seconds[ND_DATE_ORDERS]; /* by the order of a date's parts; NAN where that cannot be */
} nd_instant;

nd_instant nd_instant_at(double seconds);

/* What a reader knows of a series. */
typedef struct {
    const char *key;  /* the same in each file that goes on with it */
    const char *name; /* for messages */
    int arc;          /* that leaves by its interface; or ND_NONE or ND_AMBIGUOUS */
    nd_meaning meaning;
    bool is_graph;      /* it holds rates, and may be drawn below the axis */
    bool is_settled;    /* its reader has applied the options */
    const char *custom; /* the unit of bare numbers in such a file; NULL to ask */
} nd_series_label;

typedef struct {
    nd_sample_set tally;
    nd_scale scale; /* ND_BYTES is a counter if it behaves as one */
    double to_bps;
    nd_instant last_time;
    double last_value;
    int last_file; /* from 1; 0 before the first sample */
    int heading;   /* 1 if time runs forward, -1 if back, 0 at first */
    int steps, rises, falls, clashes, turns, gaps;
    bool is_graph, may_wrap_unseen;
    int arc; /* that it measures */
    nd_reading_end end;
    int rank; /* of several for one reading, the lowest is taken */
    const char *name, *file;
    const char *custom; /* if its bare numbers are in a unit that nobody stated */
} nd_series;

typedef struct {
    const nd_read_options *options;
    const nd_load_options *given;
    nd_network *network;
    nd_error *error;
    nd_statistic statistic;
    nd_matcher matcher;
    nd_pool pool;
    const char *file, *path; /* at hand; the first is for messages */
    int file_number;         /* from 1 */
    nd_names keys;
    ND_ARRAY(nd_series) series; /* by key */
    nd_names unmatched, ambiguous, others;
    bool has_ports; /* some file lists interfaces, and not links */
} nd_samples;

/* Of --load-unit, which may be NULL. */
nd_status nd_check_load_unit(const char *unit, nd_error *error);

/* Gives the series's number, or ND_NONE if it is of no use, as one that matches no link is. */
nd_status nd_samples_open(nd_samples *samples, const nd_series_label *label, int *series);

/* Whether nd_samples_add needs the seconds of an instant. */
static inline bool nd_is_counted(const nd_samples *samples, int series) {
    return samples->series.items[series].scale > ND_RATES;
}

/* A bare number in the series's own unit, or NAN for a gap. */
nd_status nd_samples_add(nd_samples *samples, int series, const nd_instant *time, double value);

/* The same for text, which may have a unit of its own. */
nd_status nd_samples_add_text(nd_samples *samples, int series, const nd_instant *time,
                              const char *text);

/* The one load that a file gives for an arc, or NAN. */
nd_status nd_samples_add_load(nd_samples *samples, int arc, double bps);

void nd_samples_free(nd_samples *samples);

/* readings.c: takes the statistics, and says what is doubtful or missing. */
nd_status nd_samples_finish(nd_samples *samples, nd_measured *measured);

/* Zeroed for a table without titles. */
typedef struct {
    char title[256];
    nd_meaning axis;
    bool is_of_rrd;
} nd_graph;

/* legends.c: the series that a legend names, with the title of its graph or else its file's name.
 * `column` tells equal legends apart. */
nd_status nd_samples_open_legend(nd_samples *samples, const char *legend, const nd_graph *graph,
                                 int column, int *series);

/* The same for a device's item, such as "Interface Gi0/1(to r2): Bits sent": fills in the arc, and
 * adds to the meaning. */
nd_status nd_samples_place_item(nd_samples *samples, const char *device, const char *item,
                                nd_series_label *label);

/* The readers. That of tables starts above the header, and leaves `is_known` false at the header of
 * a plain list of loads. */
nd_status nd_read_sample_table(nd_samples *samples, nd_table_reader *table, bool *is_known);
nd_key_test nd_is_sample_key;
bool nd_heads_plain_loads(const nd_table_reader *table);
nd_status nd_read_plain_loads(nd_samples *samples, nd_table_reader *table);
nd_status nd_read_prometheus(nd_samples *samples, nd_source *source);
nd_status nd_read_rrd_xml(nd_samples *samples, nd_source *source);
nd_status nd_read_rrd_json(nd_samples *samples, nd_source *source);
nd_status nd_read_zabbix(nd_samples *samples, nd_source *source);

#endif
