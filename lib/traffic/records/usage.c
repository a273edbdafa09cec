#include "traffic/records/usage.h"

#include <math.h>
#include <string.h>

#include "base/text/digits.h"

enum { MOST_TRUNKS = 10000000 };

const char *const ND_USAGE_UNITS[] = {"erlangs", "ccs", "seconds", "minutes", "hours", NULL};

/* In the same order. Erlangs are no amount until the interval's length is known. */
static const struct {
    const char *spellings;
    double seconds;
} UNITS[] = {
    {"|e|erl|erlang|erlangs|", 0}, {"|ccs|", 100},
    {"|s|sec|secs|seconds|", 1},   {"|min|mins|minutes|mou|", 60},
    {"|h|hr|hrs|hours|", 3600},
};

static int unit_named(const char *word) {
    const nd_heading heading = nd_heading_of(word);
    for (int unit = 0; *heading.name != '\0' && unit < ND_COUNT_OF(UNITS); unit++) {
        if (nd_heading_is(&heading, UNITS[unit].spellings)) {
            return unit;
        }
    }
    return ND_NONE;
}

/* From the brackets or the last word, which the name then loses unless it is the only one. */
static int take_unit(nd_heading *heading) {
    char *joint = strrchr(heading->name, '_');
    const int unit = unit_named(joint == NULL ? heading->name : joint + 1);
    if (unit != ND_NONE && joint != NULL) {
        *joint = '\0';
    }
    return unit != ND_NONE ? unit : unit_named(heading->unit);
}

int nd_usage_find(const nd_call_header *head) {
    for (int column = 0; column < head->count; column++) {
        nd_heading heading = nd_heading_of(head->names[column]);
        const bool has_unit = take_unit(&heading) != ND_NONE;
        if (strchr(head->names[column], '%') == NULL &&
            (nd_heading_is(&heading, "|usage|total_usage|trunk_usage|carried_traffic|carried_load|"
                                     "traffic_carried|erlangs|erlang|erl|ccs|mou|") ||
             (has_unit && nd_heading_is(&heading, "|carried|traffic|load|")))) {
            return column;
        }
    }
    return ND_NONE;
}

nd_status nd_usage_settle(const nd_call_header *head, const nd_traffic_options *options,
                          nd_call_layout *layout, nd_notes *assumptions, nd_error *error) {
    int *columns = layout->columns;
    const char *name = head->names[columns[ND_USAGE_COLUMN]];
    nd_heading heading = nd_heading_of(name);
    const int unit =
        options->usage_unit != NULL ? unit_named(options->usage_unit) : take_unit(&heading);
    if (unit == ND_NONE) {
        return ND_FAIL(error,
                       "\"%.60s\" does not tell its unit: give --usage-unit erlangs, ccs, seconds, "
                       "minutes or hours",
                       name);
    }
    layout->usage_unit_s = UNITS[unit].seconds;
    nd_notes_add(assumptions, "the usage is the carried load, in %s", ND_USAGE_UNITS[unit]);
    if (columns[ND_OVERFLOW_COLUMN] != ND_NONE && columns[ND_COUNT_COLUMN] != ND_NONE) {
        heading = nd_heading_of(head->names[columns[ND_COUNT_COLUMN]]);
        layout->counts_seizures =
            strstr(heading.name, "seiz") != NULL || strstr(heading.name, "carried") != NULL;
        columns[ND_TRUNKS_COLUMN] = ND_NONE;
        nd_notes_add(assumptions,
                     "the count %s the calls that overflowed, which would have lasted as long as "
                     "the others, and did not try again",
                     layout->counts_seizures ? "leaves out" : "includes");
    } else if (columns[ND_TRUNKS_COLUMN] != ND_NONE) {
        columns[ND_OVERFLOW_COLUMN] = ND_NONE;
        nd_notes_add(assumptions,
                     "the offered load is that of which the trunks in \"%.60s\" carry the usage, "
                     "by Erlang B",
                     head->names[columns[ND_TRUNKS_COLUMN]]);
    } else if (columns[ND_OVERFLOW_COLUMN] != ND_NONE) {
        return ND_FAIL(error, "overflow tells the offered load only beside the peg count: name "
                              "that with --count, or add a column of trunks");
    }
    return ND_OK;
}

/* NAN for a cell without a number. */
static nd_status read_number(nd_call_cells *in, nd_column_role role, double *value,
                             nd_error *error) {
    const int column = in->layout->columns[role];
    *value = NAN;
    if (!nd_has_digit(nd_table_text(in->table, column))) {
        return ND_OK;
    }
    ND_TRY(nd_table_quantity(in->table, column, ND_NUMBER, ND_BASE_UNIT, value, error));
    return *value >= 0 && *value <= 1e9
               ? ND_OK
               : ND_FAIL(error, "\"%.40s\" is out of range for one interval",
                         nd_table_text(in->table, column));
}

nd_status nd_usage_read(nd_call_cells *in, nd_call *call, nd_error *error) {
    const nd_call_layout *layout = in->layout;
    double usage = NAN;
    double calls = NAN;
    double lost = NAN;
    double trunks = NAN;
    ND_TRY(read_number(in, ND_USAGE_COLUMN, &usage, error));
    ND_TRY(read_number(in, ND_COUNT_COLUMN, &calls, error));
    ND_TRY(read_number(in, ND_OVERFLOW_COLUMN, &lost, error));
    ND_TRY(read_number(in, ND_TRUNKS_COLUMN, &trunks, error));
    if (layout->columns[ND_COUNT_COLUMN] == ND_NONE) {
        calls = usage; /* stands in, to tell busy days from quiet ones */
    }
    if (lost > 0 && !isnan(calls)) {
        calls += layout->counts_seizures ? lost : 0;
        if (lost >= calls) {
            return ND_FAIL(
                error,
                "%.0f of %.0f calls overflow, so the usage tells no offered load: if the "
                "count leaves them out, head it \"seizures\"; else leave the row out "
                "with --where",
                lost, calls);
        }
        usage *= calls / (calls - lost);
    }
    if (trunks > MOST_TRUNKS) {
        return ND_FAIL(error, "%.0f trunks are too many", trunks);
    }
    call->is_in_erlangs = layout->usage_unit_s == 0;
    call->counted.calls = isnan(usage) ? NAN : calls;
    call->counted.usage = call->is_in_erlangs ? usage : usage * layout->usage_unit_s;
    call->trunks = trunks > 0 ? (uint32_t)trunks : 0;
    return ND_OK;
}
