/* Cutting text into rows and cells. table_numbers.c reads the numbers. */
#include "io/table/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "io/table/choices.h"
#include "io/table/table_hints.h"

enum { SAMPLED_ROWS = 200 };

static const char SEPARATORS[] = "\t;|,";

bool nd_table_detect(const char *head) {
    return *head != '<' && *head != '{' &&
           (strpbrk(head, SEPARATORS) != NULL || nd_table_find_gap(head, 0) > 0);
}

/* How many of the first rows a separator cuts, outside quotes. A comma between digits may be part
 * of a number, so a row with no other counts for `doubtful`. */
static double rows_cut(const char *text, char separator, double doubtful) {
    double count = 0;
    for (int row = 0; row < SAMPLED_ROWS && *text != '\0'; row++) {
        bool is_quoted = false;
        double weight = 0;
        for (char before = '\0'; *text != '\0' && (is_quoted || (*text != '\n' && *text != '\r'));
             before = *text++) {
            is_quoted ^= *text == '"';
            if (!is_quoted && *text == separator && weight < 1) {
                weight =
                    separator == ',' && nd_is_digit(before) && nd_is_digit(text[1]) ? doubtful : 1;
            }
        }
        count += weight;
        text += strspn(text, "\r\n");
    }
    return count;
}

/* Of those that cut as many rows the earlier wins, since a comma is often part of a cell. */
static char find_separator(const char *text) {
    char best = ',';
    double most = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        const double count = rows_cut(text, *separator, 0.25);
        if (count > most) {
            best = *separator;
            most = count;
        }
    }
    return best;
}

nd_status nd_table_open(nd_table_reader *table, nd_source *source, nd_decimal decimal,
                        nd_error *error) {
    *table = (nd_table_reader){.source = source, .decimal = decimal};
    const char *text = nd_source_text(source);
    /* Excel's own way to name the separator. */
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] != '\0' && strchr("\r\n", text[5]) != NULL) {
        char *line = NULL;
        table->separator = text[4];
        ND_TRY(nd_source_line(source, &line, error));
    } else if (source->sheet != NULL) {
        table->separator = ',';
    } else {
        table->separator = find_separator(text);
    }
    table->is_decimal_given = decimal != ND_DECIMAL_UNKNOWN;
    return ND_MEMORY_STATUS(nd_table_gather_hints(table), error);
}

void nd_table_allow_spaces(nd_table_reader *table) {
    const char *text = nd_source_text(table->source);
    const bool is_ever_cut = rows_cut(text, table->separator, 0) > 0;
    if (table->source->sheet == NULL) {
        table->gap = nd_table_find_gap(text, rows_cut(text, table->separator, is_ever_cut));
    }
    if (table->gap > 0) {
        table->separator = '\t';
        table->hints.count = 0;
        nd_table_bare_header(table->source->window.items + table->source->at, table->gap);
    }
}

void nd_table_close(nd_table_reader *table) {
    free(table->cells.items);
    free(table->hints.items);
    free(table->choosing.columns.items);
    nd_pool_free(&table->choosing.pool);
    *table = (nd_table_reader){0};
}

/* The bytes of a space at `text`: the no-break one too, but never the separator. */
static int space_at(const char *text, char separator) {
    if (*text == ' ' || *text == '\t') {
        return *text != separator;
    }
    return text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

static char *skip_spaces(char *text, char separator) {
    for (int size = 0; (size = space_at(text, separator)) > 0;) {
        text += size;
    }
    return text;
}

static void trim_end(const char *start, char *end) {
    while (end > start) {
        if (end[-1] == ' ' || end[-1] == '\t') {
            end--;
        } else if (end[-1] == '\xa0' && end - start > 1 && end[-2] == '\xc2') {
            end -= 2;
        } else {
            break;
        }
    }
    *end = '\0';
}

/* The length of the row at `text`, whose quoted cells may hold line ends. A quote opens a cell only
 * at its start: elsewhere it is an inch mark. */
static int row_length(const char *text, char separator, bool *is_open) {
    const size_t plain = strcspn(text, "\"\r\n");
    *is_open = false;
    if (text[plain] != '"') {
        return (int)plain;
    }
    const char *at = text;
    for (bool may_open = true; *at != '\0' && *at != '\n' && *at != '\r'; at++) {
        if (*at == '"' && may_open) {
            at = strchr(at + 1, '"');
            if (at == NULL) {
                *is_open = true;
                return (int)strlen(text);
            }
        } else if (*at != ' ') {
            may_open = *at == separator;
        }
    }
    return (int)(at - text);
}

/* Takes the next row's text out of the source. NULL after the last. */
static nd_status take_row(nd_table_reader *table, char **row, nd_error *error) {
    nd_source *source = table->source;
    bool is_open = false;
    source->blamed_line = source->line;
    int length = row_length(nd_source_text(source), table->separator, &is_open);
    while (length + 1 >= nd_source_size(source) && !nd_source_ended(source)) {
        /* Doubling the window keeps a very long row from being measured again and again. */
        for (const int wanted = 2 * length + 2;
             nd_source_size(source) < wanted && !nd_source_ended(source);) {
            ND_TRY(nd_source_more(source, error));
        }
        length = row_length(nd_source_text(source), table->separator, &is_open);
    }
    if (is_open) {
        return ND_FAIL(error, "a cell opens with a quote that is never closed");
    }
    *row = nd_source_take_line(source, length);
    return ND_OK;
}

/* Where a quoted cell ends that has a quote within it left single: at a quote that comes last, or
 * before the next quoted cell. NULL if the cell is well formed, or has no such end. */
static char *end_of_bare_quotes(char *cell, char separator) {
    char *quote = strchr(cell + 1, '"');
    while (quote != NULL && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    if (quote == NULL || *skip_spaces(quote + 1, separator) == separator ||
        *skip_spaces(quote + 1, separator) == '\0') {
        return NULL;
    }
    quote = strchr(cell + 1, '"');
    while (quote != NULL && quote[1] != '\0' && (quote[1] != separator || quote[2] != '"')) {
        quote = strchr(quote + 1, '"');
    }
    return quote;
}

/* Unquotes the cell at `*cell` in place, and leaves `*next` at the separator or the row's end. */
static nd_status cut_quoted(nd_table_reader *table, char **cell, char **next, nd_error *error) {
    char *end = table->has_bare_quotes ? end_of_bare_quotes(*cell, table->separator) : NULL;
    if (end != NULL) {
        *end = '\0';
        *next = end + 1;
        ++*cell;
        return ND_OK;
    }
    char *from = *cell + 1;
    char *to = *cell;
    for (; *from != '\0' && (from[0] != '"' || from[1] == '"'); from++) {
        from += *from == '"';
        table->source->line += *from == '\n' && table->source->sheet == NULL;
        *to++ = *from;
    }
    *next = skip_spaces(from + (*from == '"'), table->separator);
    if (**next != '\0' && **next != table->separator) {
        return ND_FAIL(error,
                       "cell %d has text after its closing quote: write a quote inside it as \"\"",
                       table->cells.count + 1);
    }
    trim_end(*cell, to);
    *cell = skip_spaces(*cell, '\0');
    return ND_OK;
}

/* The same for the usual quoted cell, on one line and with no quote inside. False for another. */
static bool cut_simply_quoted(char separator, char **cell, char **next) {
    char *quote = strchr(*cell + 1, '"');
    if (quote == NULL || quote[1] != separator || separator == '"') {
        return false;
    }
    memmove(*cell, *cell + 1, (size_t)(quote - *cell - 1));
    trim_end(*cell, quote - 1);
    *cell = skip_spaces(*cell, '\0');
    *next = quote + 1;
    return true;
}

static nd_status cut_cells(nd_table_reader *table, char *row, nd_error *error) {
    const char separator = table->separator;
    const bool is_one_line = strchr(row, '\n') == NULL;
    int filled_count = 0;
    for (bool is_last = false; !is_last; row++) {
        char *cell = skip_spaces(row, separator);
        if (*cell == '"') {
            if (!is_one_line || !cut_simply_quoted(separator, &cell, &row)) {
                ND_TRY(cut_quoted(table, &cell, &row, error));
            }
            is_last = *row == '\0';
        } else {
            for (row = cell; *row != separator && *row != '\0';) {
                row++;
            }
            is_last = *row == '\0';
            trim_end(cell, row);
        }
        if (table->cells.count == ND_MAX_COLUMNS) {
            return ND_FAIL(error, "more than %d columns, which is the limit", ND_MAX_COLUMNS);
        }
        ND_TRY_MEMORY(ND_PUSH(&table->cells, cell), error);
        filled_count = *cell == '\0' ? filled_count : table->cells.count;
    }
    table->cells.count = filled_count;
    return ND_OK;
}

nd_status nd_table_next_of_all(nd_table_reader *table, nd_error *error) {
    if (table->is_held) {
        table->is_held = false;
        return ND_OK;
    }
    for (table->cells.count = 0; table->cells.count == 0;) {
        char *row = NULL;
        ND_TRY(take_row(table, &row, error));
        if (row == NULL) {
            table->source->blamed_line = 0;
            break;
        }
        if (table->gap > 0) {
            nd_table_mark_gaps(row, table->gap);
        }
        ND_TRY(cut_cells(table, row, error));
    }
    table->is_counted = false;
    return table->choosing.choices == NULL ? ND_OK : nd_table_show_keys(table, error);
}

nd_status nd_table_next(nd_table_reader *table, nd_error *error) {
    for (bool is_wanted = false; !is_wanted;) {
        ND_TRY(nd_table_next_of_all(table, error));
        if (!table->choosing.filters) {
            break;
        }
        ND_TRY(nd_table_judge_row(table, &is_wanted, error));
    }
    return ND_OK;
}
