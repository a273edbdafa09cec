/* The one result that every command fills and every writer reads: a verdict, a summary, tables,
 * assumptions and warnings.
 *
 * Building never fails on the spot. Lack of memory sticks, later calls do nothing (they accept the
 * NULL table that it leaves), and nd_result_finish reports it. */
#ifndef ND_REPORT_RESULT_H
#define ND_REPORT_RESULT_H

#include "base/array.h"
#include "base/notes.h"
#include "base/pool.h"
#include "base/text/quantity.h"
#include "netdim.h"

typedef enum {
    ND_CELL_NUMBER, /* NAN is unknown and INFINITY unbounded; JSON has null for both */
    ND_CELL_TEXT,   /* NULL is absent */
    ND_CELL_FLAG,   /* a number: 0, 1 or NAN */
    ND_CELL_LIST,   /* of texts */
} nd_cell_type;

typedef struct {
    const char *key;   /* in JSON and CSV; ends with its unit. Fixed for good once released */
    const char *label; /* for people. NULL: a detail that the text report leaves out */
    nd_cell_type type;
    nd_quantity quantity; /* of a number */
} nd_column;

#define ND_NUMBER_COLUMN(key, label, quantity)                                                     \
    { key, label, ND_CELL_NUMBER, quantity }
#define ND_TEXT_COLUMN(key, label)                                                                 \
    { key, label, ND_CELL_TEXT, ND_NUMBER }
#define ND_FLAG_COLUMN(key, label)                                                                 \
    { key, label, ND_CELL_FLAG, ND_NUMBER }
#define ND_LIST_COLUMN(key, label)                                                                 \
    { key, label, ND_CELL_LIST, ND_NUMBER }

typedef union {
    double number;
    const char *text;
    const char *const *list; /* ends with NULL */
} nd_cell;

typedef struct nd_table {
    nd_result *result;
    const char *name;
    bool is_detail;              /* the text report shows it only when it is asked for */
    bool is_of_summary;          /* people are shown it beside the summary */
    bool is_whole;               /* the text report never cuts it */
    const struct nd_table *grid; /* an exhibit that the text report shows in its place */
    bool is_exhibit;
    ND_ARRAY(nd_column) columns;
    ND_ARRAY(nd_cell) cells; /* row by row */
    nd_doubles ranks;        /* by row: the text report shows the highest first, else in order */
    /* A child's rows each belong to a row of the parent, as paths do to flows. JSON nests them
     * under the child's name; flat formats put the parent's first column before them. */
    const struct nd_table *parent;
    nd_ints parent_rows; /* by row, never falling */
} nd_table;

typedef ND_ARRAY(nd_table *) nd_tables;

enum { ND_EXIT_NOT_OK = 1 }; /* between ND_OK and the failures */

struct nd_result {
    const char *command;
    bool ok;
    nd_status failure;         /* the worst among parts that failed while others were answered */
    const char *verdict;       /* one or two sentences that answer the question */
    bool is_summary_main;      /* it holds the answer, so CSV writes it unless a table is named */
    nd_table summary;          /* one row */
    const char *question;      /* the command line, if there was one */
    const char *input;         /* the name of the file that it is about, likewise */
    nd_currency_name currency; /* of its costs */
    nd_network *network;       /* that the command ended with, or NULL */
    nd_tables tables;
    nd_tables
        exhibits; /* what only a page shows, such as a map's nodes: no script relies on them */
    nd_notes assumptions, warnings;
    nd_pool pool; /* holds every text; `failed` stands for the whole result */
};

/* An empty result that is ok, or NULL if memory runs out. */
nd_result *nd_result_new(const char *command);

/* Ends the building. Hands the result over if `status` is ND_OK and memory did not run out; else
 * frees it and leaves NULL. Accepts NULL, as lack of memory. */
nd_status nd_result_finish(nd_result *built, nd_status status, nd_result **result, nd_error *error);

/* The first replaces the verdict, and the second adds a sentence to it. */
void nd_result_verdict(nd_result *result, const char *format, ...) ND_PRINTF(2, 3);
void nd_result_say(nd_result *result, const char *format, ...) ND_PRINTF(2, 3);

/* Each appends a key to the summary, or replaces it. Texts are copied, here and below. */
void nd_summary_number(nd_result *result, const char *key, const char *label, nd_quantity quantity,
                       double value);
void nd_summary_text(nd_result *result, const char *key, const char *label, const char *text);
void nd_summary_flag(nd_result *result, const char *key, const char *label, bool flag);

/* Tables are written in the order in which they are added; CSV writes the first by default. */
nd_table *nd_result_add_table(nd_result *result, const char *name, const nd_column *columns,
                              int column_count);
nd_table *nd_result_add_first_table(nd_result *result, const char *name, const nd_column *columns,
                                    int column_count);
nd_table *nd_result_add_exhibit(nd_result *result, const char *name, const nd_column *columns,
                                int column_count);
nd_table *nd_table_add_child(nd_table *parent, const char *name, const nd_column *columns,
                             int column_count);

/* Starts a row, with every cell absent. A child's row belongs to its parent's newest. */
void nd_table_add_row(nd_table *table, double rank);

/* Each sets a cell of the newest row. Name the columns with an enum. */
void nd_row_number(nd_table *table, int column, double number);
void nd_row_text(nd_table *table, int column, const char *text);
void nd_row_list(nd_table *table, int column, const char *const *texts, int count);

static inline int nd_table_rows(const nd_table *table) {
    return table->ranks.count;
}

static inline nd_cell nd_table_cell(const nd_table *table, int row, int column) {
    return table->cells.items[row * table->columns.count + column];
}

typedef struct {
    double rank;
    int row;
} nd_ranked_row;

/* For qsort: the highest rank first, and ties in the order of the rows. */
int nd_by_rank(const void *first, const void *second);

/* NULL or ND_NONE if there is none. "summary" names the summary. */
const nd_table *nd_result_table(const nd_result *result, const char *name);
int nd_table_column(const nd_table *table, const char *key);

#endif
