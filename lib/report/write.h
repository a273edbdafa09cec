/* Writing a result. To add a format: write its nd_format_writer, and list it here and in
 * write.c. */
#ifndef ND_REPORT_WRITE_H
#define ND_REPORT_WRITE_H

#include "report/result.h"

typedef enum {
    ND_FORMAT_TEXT,
    ND_FORMAT_JSON,
    ND_FORMAT_CSV,
    ND_FORMAT_HTML,
    ND_FORMAT_XLSX
} nd_format;

extern const char *const ND_FORMAT_NAMES[];

/* Zeroed: text, with every table. */
typedef struct {
    nd_format format;
    const char *table; /* the one table to write; "summary" leaves the tables out */
} nd_write_options;

/* Refuses a name, other than NULL, that is of no table. */
nd_status nd_result_check_table(const nd_result *result, const char *name, nd_error *error);

/* nd_result_write, with options. Refuses an unknown table before it writes anything. */
nd_status nd_result_write_with(const nd_result *result, const nd_write_options *options,
                               FILE *stream, nd_error *error);

/* False if the format has no place for the verdict, assumptions and warnings. */
bool nd_format_holds_notes(nd_format format);

#endif
