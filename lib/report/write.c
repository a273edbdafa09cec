#include "report/write.h"

#include <string.h>

#include "base/system/plain_locale.h"
#include "base/text/suggest.h"
#include "base/text/words.h"
#include "report/formats.h"

const char *const ND_FORMAT_NAMES[] = {
    [ND_FORMAT_TEXT] = "text", [ND_FORMAT_JSON] = "json", [ND_FORMAT_CSV] = "csv",
    [ND_FORMAT_HTML] = "html", [ND_FORMAT_XLSX] = "xlsx", NULL};

static const struct {
    nd_format_writer *write;
    bool holds_notes;
} FORMATS[] = {
    [ND_FORMAT_TEXT] = {nd_write_text_report, true},
    [ND_FORMAT_JSON] = {nd_write_json_report, true},
    [ND_FORMAT_CSV] = {nd_write_csv_report, false},
    [ND_FORMAT_HTML] = {nd_write_html_report, true},
    [ND_FORMAT_XLSX] = {nd_write_xlsx_report, true},
};

bool nd_format_holds_notes(nd_format format) {
    return FORMATS[format].holds_notes;
}

nd_status nd_result_check_table(const nd_result *result, const char *name, nd_error *error) {
    if (name == NULL || nd_result_table(result, name) != NULL) {
        return ND_OK;
    }
    char listed[256] = "summary";
    for (int table = 0; table < result->tables.count; table++) {
        nd_join(listed, sizeof listed, ", ", "%s", result->tables.items[table]->name);
    }
    return ND_FAIL(error, "the result has no table \"%.200s\"; it has: %s", name, listed);
}

nd_status nd_result_write_with(const nd_result *result, const nd_write_options *options,
                               FILE *stream, nd_error *error) {
    ND_TRY(nd_result_check_table(result, options->table, error));
    const nd_table *only = options->table == NULL ? NULL : nd_result_table(result, options->table);
    locale_t callers;
    ND_TRY(nd_plain_locale_enter(&callers, error));
    nd_sink sink = {.stream = stream};
    FORMATS[options->format].write(result, only, &sink);
    nd_plain_locale_leave(callers);
    return nd_sink_finish(&sink, error);
}

nd_status nd_result_write(const nd_result *result, const char *format, const char *table,
                          FILE *stream, nd_error *error) {
    int choice = 0;
    ND_TRY(nd_choose(ND_FORMAT_NAMES, format, &choice, error));
    const nd_write_options options = {.format = (nd_format)choice, .table = table};
    return nd_result_write_with(result, &options, stream, error);
}
