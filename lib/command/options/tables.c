#include "command/options/tables.h"

#include <stdlib.h>

#include "report/result.h"

const nd_option_spec ND_DECIMAL_OPTION = {
    "decimal", "MARK", "the decimal mark in tables (default: as their numbers show)", ND_CHOICE,
    .choices = ND_DECIMAL_NAMES};
const nd_option_spec ND_SHEET_OPTION = {"sheet", "NAME", "the sheet of a workbook to read",
                                        .kind = ND_TEXT};
const nd_option_spec ND_RAISE_LIMITS_OPTION = {
    "raise-limits", "FACTOR",  "multiply the limits on the size of input files",
    ND_QUANTITY,    ND_NUMBER, .positive = true};
const nd_option_spec ND_COLUMN_OPTION = {"column", "KEY=HEADING",
                                         "the column of a table that gives a key: capacity=Size",
                                         ND_TEXT, .repeatable = true};
const nd_option_spec ND_WHERE_OPTION = {"where", "COLUMN=VALUE",
                                        "read only these rows of a table; also COLUMN!=VALUE",
                                        ND_TEXT, .repeatable = true};

nd_status nd_reading_start(nd_reading *reading, nd_arguments *arguments, nd_error *error) {
    *reading = (nd_reading){0};
    arguments->reading = reading;
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *value = &arguments->items[at];
        if (value->option == &ND_COLUMN_OPTION || value->option == &ND_WHERE_OPTION) {
            const nd_status status = value->option == &ND_COLUMN_OPTION
                                         ? nd_choose_column(&reading->choices, value->text, error)
                                         : nd_choose_rows(&reading->choices, value->text, error);
            ND_TRY(nd_option_placed(value->option, status, error));
        }
    }
    return ND_OK;
}

void nd_reading_free(nd_reading *reading) {
    nd_table_choices_free(&reading->choices);
    free(reading->unmatched.list.items);
    nd_pool_free(&reading->unmatched.pool);
}

static void list_unmatched(const nd_unmatched *unmatched, nd_result *result) {
    enum { KIND, NAME, REASON, FILE_NAME, LINE };
    static const nd_column COLUMNS[] = {[KIND] = ND_TEXT_COLUMN("kind", "unmatched"),
                                        [NAME] = ND_TEXT_COLUMN("name", "name"),
                                        [REASON] = ND_TEXT_COLUMN("reason", "reason"),
                                        [FILE_NAME] = ND_TEXT_COLUMN("file", "file"),
                                        [LINE] = ND_NUMBER_COLUMN("line", "line", ND_COUNT)};
    nd_table *table = nd_result_add_table(result, "unmatched", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < unmatched->list.count; at++) {
        const nd_unmatched_item *item = &unmatched->list.items[at];
        nd_table_add_row(table, item->line > 0);
        nd_row_text(table, KIND, item->line > 0 ? "row" : "link");
        nd_row_text(table, NAME, item->name);
        nd_row_text(table, REASON, item->reason);
        nd_row_text(table, FILE_NAME, item->file);
        nd_row_number(table, LINE, item->line > 0 ? item->line : (double)NAN);
    }
}

nd_status nd_reading_report(const nd_reading *reading, nd_result *result, nd_error *error) {
    nd_notes_append(&result->assumptions, &reading->choices.assumptions);
    if (reading->unmatched.list.count > 0) {
        list_unmatched(&reading->unmatched, result);
    }
    return nd_check_choices_used(&reading->choices, error);
}

double nd_given_limit_factor(const nd_arguments *arguments) {
    return nd_given_number(arguments, &ND_RAISE_LIMITS_OPTION, 1);
}

nd_decimal nd_given_decimal(const nd_arguments *arguments) {
    return (nd_decimal)(ND_DECIMAL_POINT + nd_given_choice(arguments, &ND_DECIMAL_OPTION, ND_NONE));
}
