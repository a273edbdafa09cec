/* The rows under a header that hold items, and their cells. */
#include "io/lists/list.h"

#include <ctype.h>
#include <strings.h>

#include "base/text/digits.h"
#include "io/table/void_cell.h"

/* Whether an apostrophe at `text` keeps a spreadsheet from seeing a formula. */
static bool is_guard(const char *text) {
    if (*text != '\'') {
        return false;
    }
    const char next = text[1 + strspn(text + 1, " \t\r\n")];
    return next != '\0' && strchr("=+-@", next) != NULL;
}

nd_status nd_list_next(nd_list *list) {
    ND_TRY(nd_table_next(&list->table, list->error));
    for (int at = 0; at < list->table.cells.count; at++) {
        list->table.cells.items[at] += is_guard(list->table.cells.items[at]);
    }
    return ND_OK;
}

bool nd_list_is_blank(const char *text) {
    static const char *const WORDS[] = {"-",   "\u2013", "\u2014", "NaN",  "nan",
                                        "NaT", "<NA>",   "None",   "NULL", "null"};
    if (*text == '\0') {
        return true;
    }
    /* Every cell is asked, and names and numbers mostly tell by their first two bytes. */
    for (int at = 0; !nd_is_digit(text[0]) && !nd_is_digit(text[1]) && at < ND_COUNT_OF(WORDS);
         at++) {
        if (text[0] == WORDS[at][0] && text[1] == WORDS[at][1] && strcmp(text, WORDS[at]) == 0) {
            return true;
        }
    }
    return false;
}

void nd_list_warn_at_row(const nd_list *list, const char *what) {
    nd_notes_add(&list->network->warnings, "%s:%d: %s", list->table.source->name,
                 list->table.source->blamed_line, what);
}

static bool is_header_again(const nd_list *list) {
    for (int at = 0; at < list->width; at++) {
        const char *text = nd_table_text(&list->table, at);
        /* Every row is asked, and its first letter mostly tells. */
        if (tolower((unsigned char)*text) != tolower((unsigned char)*list->headings[at]) ||
            strcasecmp(text, list->headings[at]) != 0) {
            return false;
        }
    }
    return true;
}

static bool is_row_of_totals(const nd_list *list) {
    const char *from = nd_list_cell(list, &list->from);
    const char *to = nd_list_cell(list, &list->to);
    if (list->kind == ND_SQUARE || list->kind == ND_NODE_LIST) {
        return nd_names_find(&list->network->node_ids, from) == ND_NONE && nd_is_total(from);
    }
    return (nd_list_is_blank(from) || nd_list_is_blank(to)) &&
           (nd_is_total(from) || nd_is_total(to) || nd_is_total(nd_table_text(&list->table, 0)));
}

static nd_status check_has_value(const nd_list *list, const nd_list_column *column) {
    return nd_list_placed(list, column,
                          nd_check_cell_has_value(nd_list_cell(list, column), list->error));
}

/* A cell such as #N/A must not become a name. */
static nd_status check_values(const nd_list *list) {
    bool has_sign = false;
    for (int at = 0; at < list->table.cells.count; at++) {
        has_sign |= *list->table.cells.items[at] == '#';
    }
    if (!has_sign) {
        return ND_OK;
    }
    ND_TRY(check_has_value(list, &list->from));
    ND_TRY(check_has_value(list, &list->to));
    ND_TRY(check_has_value(list, &list->id));
    ND_TRY(check_has_value(list, &list->matrix));
    for (int at = 0; at < list->other_count; at++) {
        ND_TRY(strcmp(list->others[at].key, "note") == 0
                   ? ND_OK
                   : check_has_value(list, &list->others[at]));
    }
    return ND_OK;
}

static nd_status check_shape(nd_list *list) {
    const nd_table_reader *table = &list->table;
    if (table->cells.count > list->width) {
        return ND_FAIL(list->error,
                       "the row has %d cells and the header %d: give \"%.40s\" a heading, or quote "
                       "a cell that holds the separator",
                       table->cells.count, list->width, table->cells.items[table->cells.count - 1]);
    }
    for (int at = list->untitled.count - 1; at >= 0; at--) {
        const char *text = nd_table_text(table, list->untitled.items[at]);
        /* pandas and R number their rows in a first column without a heading. */
        const bool is_index = list->untitled.items[at] == 0 && text[nd_digits_at(text)] == '\0';
        if (*text != '\0' && !is_index) {
            nd_notes_add(&list->network->warnings, "%s: column %d has no heading, and is not read",
                         table->source->name, list->untitled.items[at] + 1);
            list->untitled.items[at] = list->untitled.items[--list->untitled.count];
        }
    }
    return ND_OK;
}

/* A comment, or the fence round a table that was pasted from Markdown. */
static bool is_remark(const nd_table_reader *table) {
    return table->cells.count == 1 &&
           (*table->cells.items[0] == '#' || strncmp(table->cells.items[0], "```", 3) == 0);
}

nd_status nd_list_next_row(nd_list *list) {
    do {
        ND_TRY(nd_list_next(list));
    } while (is_remark(&list->table));
    return ND_OK;
}

nd_status nd_list_next_item(nd_list *list) {
    for (;;) {
        ND_TRY(nd_list_next_row(list));
        if (list->table.cells.count == 0) {
            return nd_list_report_omissions(list);
        }
        if (is_row_of_totals(list)) {
            nd_list_warn_at_row(list, "a row of totals is skipped");
        } else if (!is_header_again(list)) {
            ND_TRY(check_shape(list));
            if (!nd_list_omits_row(list)) {
                ND_TRY(check_values(list));
                return nd_list_settle_row(list);
            }
        }
    }
}

const char *nd_list_row_id(const nd_list *list) {
    const char *id = nd_list_cell(list, &list->id);
    return *id == '\0' || nd_list_is_nan(id) ? NULL : id;
}

nd_status nd_list_placed(const nd_list *list, const nd_list_column *column, nd_status status) {
    if (status != ND_OK) {
        nd_error_place(list->error, "%s", column->place);
    }
    return status;
}

nd_status nd_list_placed_optional(const nd_list *list, const nd_list_column *column,
                                  nd_status status) {
    if (status == ND_BAD_INPUT && list->error != NULL) {
        const nd_error cause = *list->error;
        nd_error_set(list->error, "%s; if the column is not netdim's \"%s\", rename it",
                     cause.message, column->key);
    }
    return nd_list_placed(list, column, status);
}

/* Each item of a list may have its own guard. */
nd_status nd_list_copy_cell(nd_list *list, const nd_list_column *column, char **text) {
    const char *from = nd_list_cell(list, column);
    list->scratch.count = 0;
    ND_TRY_MEMORY(ND_RESERVE(&list->scratch, (int)strlen(from) + 1), list->error);
    char *to = *text = list->scratch.items;
    for (; *from != '\0'; from++) {
        *to++ = *from;
        from += *from == ';' && is_guard(from + 1);
    }
    *to = '\0';
    return ND_OK;
}
