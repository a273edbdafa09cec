/* --column and --where: what the user says of the columns and rows of all the tables of a run.
 *
 * A reader calls nd_table_choose before its first row. Until it calls nd_table_take_header, any row
 * could be the header, and shows the keys in place of the chosen headings. After that,
 * nd_table_next passes over the rows that are not wanted. */
#ifndef ND_IO_TABLE_CHOICES_H
#define ND_IO_TABLE_CHOICES_H

#include "base/notes.h"
#include "io/table/table.h"

typedef enum { ND_COLUMN_CHOICE, ND_WHERE_EQUAL, ND_WHERE_UNEQUAL } nd_choice_kind;

typedef struct {
    nd_choice_kind kind;
    const char *typed, *heading;
    const char *text; /* the key, or the value with its case folded */
    bool is_used;
    bool is_key_known; /* to some table */
} nd_table_choice;

/* Zeroed is empty. */
struct nd_table_choices {
    ND_ARRAY(nd_table_choice) list;
    nd_notes assumptions; /* how many rows were left out */
    nd_names headings;    /* that were met, for a refusal */
    nd_pool pool;
};

/* From KEY=HEADING, and from COLUMN=VALUE or COLUMN!=VALUE. The text is not copied. */
nd_status nd_choose_column(nd_table_choices *choices, const char *typed, nd_error *error);
nd_status nd_choose_rows(nd_table_choices *choices, const char *typed, nd_error *error);

/* After the last table: refuses a choice that applied to none. `choices` may be NULL. */
nd_status nd_check_choices_used(const nd_table_choices *choices, nd_error *error);

void nd_table_choices_free(nd_table_choices *choices);

/* `choices` may be NULL. A column is renamed only to a key that the reader knows. */
void nd_table_choose(nd_table_reader *table, nd_table_choices *choices, nd_key_test *knows,
                     const void *context);

/* The row at hand is the header. */
nd_status nd_table_take_header(nd_table_reader *table, nd_error *error);

/* The same for a table whose headings may not be in the file. A column may be given by number. */
nd_status nd_table_take_headings(nd_table_reader *table, const char *const *headings, int count,
                                 nd_error *error);

/* While the header is at hand: a heading as the file has it. */
const char *nd_table_written_heading(const nd_table_reader *table, int column);

/* Whether --column names it, so that it wins over another of the same meaning. */
bool nd_table_is_chosen(const nd_table_reader *table, int column);

/* For table.c: the first for each row that is read, and the second for each that is given out. */
nd_status nd_table_show_keys(nd_table_reader *table, nd_error *error);
nd_status nd_table_judge_row(nd_table_reader *table, bool *is_wanted, nd_error *error);

#endif
