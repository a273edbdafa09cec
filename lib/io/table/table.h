/* The one reader of tables: CSV, TSV and their kin, or a sheet of a workbook, a row at a time.
 *
 * It finds the separator, trims cells, passes over blank rows, and reads numbers with either
 * decimal mark. A failure leaves its row blamed in the source. */
#ifndef ND_IO_TABLE_TABLE_H
#define ND_IO_TABLE_TABLE_H

#include "base/text/quantity.h"
#include "io/table/currency.h"
#include "io/text/source.h"

typedef enum { ND_DECIMAL_UNKNOWN, ND_DECIMAL_POINT, ND_DECIMAL_COMMA } nd_decimal;

/* "point", "comma", NULL: from ND_DECIMAL_POINT on. */
extern const char *const ND_DECIMAL_NAMES[];

enum { ND_MAX_COLUMNS = 200000 };

/* See choices.h. */
typedef struct nd_table_choices nd_table_choices;
typedef bool nd_key_test(const void *context, const char *key);

typedef struct {
    int at; /* or ND_NONE */
    bool is_repeated;
    const char *written; /* its heading, while the header is at hand */
} nd_chosen_column;

typedef struct {
    nd_table_choices *choices; /* NULL if there are none */
    nd_key_test *knows;
    const void *context;
    ND_ARRAY(nd_chosen_column) columns; /* by choice */
    bool has_header, filters;
    double kept_count, left_count;
    char first_left[128];
    nd_pool pool;
} nd_table_choosing;

typedef struct {
    nd_source *source;
    char separator;
    int gap; /* where spaces part the cells, the fewest that do; else 0 */
    /* The row at hand. Its cells lie in order in one text, may be changed in place, and last until
     * the next read. Empty ones at its end are left out, so there are none after the last row. */
    ND_ARRAY(char *) cells;
    bool is_held;         /* the next read gives this row again */
    bool has_bare_quotes; /* its writer may not double a quote within a quoted cell */
    nd_decimal decimal;
    bool is_decimal_given;
    int decimal_line;            /* of the cell that settled it */
    nd_ints hints;               /* by column: the nd_decimal that the head of the file shows */
    const nd_currency *currency; /* of its prices so far, or NULL */
    nd_table_choosing choosing;
    bool is_counted; /* the row at hand, among those that --where has judged */
} nd_table_reader;

/* Whether the head of a file could be a table at all. */
bool nd_table_detect(const char *head);

/* `decimal` is the user's choice, if there is one. Close the reader even after a failure. */
nd_status nd_table_open(nd_table_reader *table, nd_source *source, nd_decimal decimal,
                        nd_error *error);
void nd_table_close(nd_table_reader *table);

/* Before the first row, for a table that cannot have just one column: spaces may part its cells. */
void nd_table_allow_spaces(nd_table_reader *table);

/* Moves to the next row that is not blank. At the end, the row has no cells. */
nd_status nd_table_next(nd_table_reader *table, nd_error *error);

/* The same whatever --where says, for the row under the header, which may be of units. */
nd_status nd_table_next_of_all(nd_table_reader *table, nd_error *error);

/* Has the next read give the row at hand again. */
static inline void nd_table_hold(nd_table_reader *table) {
    table->is_held = true;
}

/* "" for a column that the row lacks, and for ND_NONE. */
static inline const char *nd_table_text(const nd_table_reader *table, int column) {
    return column >= 0 && column < table->cells.count ? table->cells.items[column] : "";
}

/* The first column of the row at hand that is not empty; 0 if it has no cells. */
static inline int nd_table_first_filled(const nd_table_reader *table) {
    int column = 0;
    while (column < table->cells.count && *table->cells.items[column] == '\0') {
        column++;
    }
    return column;
}

enum { ND_CELL_NUMBER_SIZE = 96 };

/* The cell with its leading number in plain form: "1.234,5 Mb/s" gives "1234.5 Mb/s". Other text
 * comes as it is. The answer may lie in `room`. Refuses what is open to two readings, as "1,500" is
 * when no other cell tells, and names --decimal. */
nd_status nd_table_plain(nd_table_reader *table, int column, char room[ND_CELL_NUMBER_SIZE],
                         const char **text, nd_error *error);

/* The same for a price, whose currency is cut from the cell. Refuses a second currency. */
nd_status nd_table_price(nd_table_reader *table, int column, char room[ND_CELL_NUMBER_SIZE],
                         const char **text, nd_error *error);

/* The plain form, read as a quantity whose bare numbers are in the unit `bare`. */
nd_status nd_table_quantity(nd_table_reader *table, int column, nd_quantity quantity, nd_unit bare,
                            double *value, nd_error *error);

/* A column's heading, taken apart: "Rate (Mbit/s)" has the name "rate" and the unit "Mbit/s". */
typedef struct {
    char name[64]; /* folded, with one _ for each run of spaces and marks */
    char unit[32]; /* what stood in ( ) or [ ], or "" */
} nd_heading;

nd_heading nd_heading_of(const char *text);

/* A heading all in capitals cannot show bytes, so under it MB/S becomes Mb/s. */
void nd_unit_from_capitals(const char *heading, char *unit);

/* Whether the name is among spellings such as "|from|source|a_end|". Each _ is optional. */
bool nd_heading_is(const nd_heading *heading, const char *spellings);

/* The unit that the heading gives for the quantity, in brackets or as the end of its name, as in
 * "capacity_mbps" or "Rate Mb/s"; in that case the name loses it. False if it gives none. */
bool nd_heading_unit(nd_heading *heading, nd_quantity quantity, nd_unit *unit);

/* Whether a cell is the name of a row or a column of totals. */
bool nd_is_total(const char *text);

#endif
