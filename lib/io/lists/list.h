/* A table of links, flows, nodes or prices, or a square matrix, as it is being read into a network.
 * Others read such files through formats.h and lists.h. */
#ifndef ND_IO_LISTS_LIST_H
#define ND_IO_LISTS_LIST_H

#include <string.h>

#include "base/pool.h"
#include "base/text/words.h"
#include "io/lists/lists.h"
#include "io/read.h"
#include "io/table/choices.h"
#include "io/table/repeats.h"
#include "io/time/moments.h"
#include "io/units.h"
#include "model/names/keys.h"
#include "model/names/match.h"

enum { ND_MAX_LIST_KEYS = 48 };

/* A column that gives one key of the native file. */
typedef struct {
    int at; /* ND_NONE for a column that is absent */
    const char *key;
    nd_key number; /* without a name if the key is not numeric */
    nd_unit bare;
    const char *place; /* for messages: column "Rate" */
    int rank;          /* how plainly its heading gives the key: 0 is plainest */
    int unit_at;       /* if it has a column of units */
    bool has_unit_column, is_unit_stated, is_unit_assumed, is_doubted;
    bool is_in_multiples; /* as prices in thousands are */
    bool is_round_trip;   /* twice the delay */
    bool is_gauge;        /* SNMP's ifSpeed, which has a ceiling */
} nd_list_column;

typedef enum { ND_NOT_IN_SERVICE, ND_LOOSE_END, ND_POWER_CABLE, ND_OMISSIONS } nd_list_omission;

/* What a header says beyond the key of each column. */
typedef struct {
    const char **labels;     /* the headings, with any unit from the row under them */
    const char **namesakes;  /* by column: why it is not the key that it is named for, or NULL */
    nd_list_column twins[6]; /* further columns for keys that have one */
    int twin_count;
    bool varies_by_row; /* the unit or the column of some key does */
    bool mixes_traffic; /* one column has rates and loads */
    bool has_odd_number;

    bool is_of_circuits, is_of_cables; /* as NetBox exports them */
    int type_at;                       /* of a cable */
    int states[3], state_count;        /* the columns that say whether a link is in service */
    struct {
        int count, line; /* of the first */
    } left_out[ND_OMISSIONS];
    char first_state[72];
    bool has_kept_row;
} nd_list_meaning;

/* What the rows show while no header is found, for the refusal. */
typedef struct {
    nd_names cells; /* of the first of the widest rows */
    int width, line;
    int row_count, clock_count; /* all, and those with a time of day */
    const char *lone_end;       /* "from" or "to", if that row has one without the other */
    bool is_square, is_result, has_met_data;
} nd_list_sketch;

/* How a square matrix of traffic tells its nodes: by name, or by their numbers from 0. */
typedef enum {
    ND_NAMED_ROWS, /* and columns */
    ND_COUNTED_ROWS,
    ND_NAMED_COLUMNS, /* alone; the rows come in the same order */
    ND_COUNTED_COLUMNS,
    ND_NO_LABELS
} nd_square_labels;

/* The time stamps of a list of flows. A case is a value of the column `matrix`, or all the rows. */
typedef struct {
    nd_ints columns;
    nd_names cases;
    nd_ints case_of; /* by the table's matrices */
    int case_at_hand;
    int undated_line; /* of the first row without a stamp, or 0 */
    nd_moments moments;
} nd_list_times;

typedef struct {
    nd_table_reader table;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    nd_pool pool;

    nd_list_kind kind, likely_kind;
    nd_square_labels labels;
    bool is_link_square; /* the links come as a matrix of capacities */
    nd_list_sketch sketch;
    const char **headings;
    nd_list_meaning meaning;
    int width;
    char title_unit[32];   /* of traffic, if the sheet's name, a title or the corner gives one */
    bool takes_any_amount; /* no heading is known for one, so one with a unit of traffic will do */
    /* A node list has its id in `from`, and a square matrix its sources. */
    nd_list_column from, to, id, lat, lon, matrix;
    nd_list_column amounts[2]; /* by nd_traffic */
    nd_list_column others[ND_MAX_LIST_KEYS];
    int other_count;
    nd_ints untitled; /* columns without a heading that have been empty so far */

    nd_matcher matcher;
    int respelled_count;

    nd_names matrix_names; /* under `matrix`: those of the network's last matrices */
    int matrix_at;         /* of the row at hand */
    nd_list_times times;
    nd_chars last_cells; /* of `others` in the last flow, end to end */
    nd_chars scratch;
    nd_repeats repeats; /* of flows */
    int last_profile;
    int loop_count;
    bool has_assumed_rate;
} nd_list;

static inline bool nd_list_is_of_flows(nd_list_kind kind) {
    return kind == ND_FLOW_LIST || kind == ND_SQUARE;
}

/* keys.c: what headings mean */

/* In a list that netdim wrote, a heading means just what the key does. */
static inline bool nd_list_is_as_exported(const nd_list *list) {
    return list->width > 3 && nd_is(list->headings[0], "id") && nd_is(list->headings[1], "from") &&
           nd_is(list->headings[2], "to");
}

/* The key that a heading gives in that kind of list, or NULL. */
const char *nd_list_key(const char *text, nd_list_kind kind, nd_heading *heading);

/* The same by known spellings alone; and by its words too, which holds once the kind is known. */
const char *nd_list_spelled_key(const char *text, nd_list_kind kind, nd_heading *heading);
const char *nd_list_key_by_words(const char *text, nd_list_kind kind, nd_heading *heading);

/* Of the header, or until that is taken of the row at hand. NULL after the last. */
const char *nd_list_heading(const nd_list *list, int at);

/* The first of those that is among the spellings, or ND_NONE. */
int nd_list_find_heading(const nd_list *list, const char *spellings);

static inline bool nd_list_has_heading(const nd_list *list, const char *spellings) {
    return nd_list_find_heading(list, spellings) != ND_NONE;
}

static inline int nd_list_currency_column(const nd_list *list) {
    return list->kind == ND_PRICE_LIST ? nd_list_find_heading(list, "|currency|ccy|") : ND_NONE;
}

/* Whether the heading is the key itself, and no other spelling. */
bool nd_heading_is_key(const nd_heading *heading, const char *key);

/* NULL for a key that takes no number. */
const nd_key *nd_list_numeric_key(nd_list_kind kind, const char *key);

/* Whether one of those headings gives the key. */
bool nd_list_has_column(const nd_list *list, nd_list_kind kind, const char *key);

/* What to do about a column that is not read, in brackets; or "". */
const char *nd_list_advice(nd_list *list, const char *text);

/* kind.c: finding the header */

/* Reads up to the header and finds the kind; a list that could be of links or of flows is taken as
 * `likely`. Close the list even after a failure. */
nd_status nd_list_open(nd_list *list, nd_source *source, const nd_read_options *options,
                       nd_network *network, nd_list_kind likely, nd_error *error);
void nd_list_close(nd_list *list);

/* refusal.c: tables that are not what is wanted */

/* Adds the row at hand, which is no header, to the sketch. */
nd_status nd_list_sketch_row(nd_list *list);

/* Whether the row at hand heads call records or a result, which have ends as links do. */
bool nd_list_is_lookalike(nd_list *list);

/* Fails, with what the table looks like and what to do. */
nd_status nd_list_refuse(const nd_list *list, nd_list_kind wanted);

/* units.c */

/* Keeps the unit of traffic in a title, if it has one. */
void nd_list_take_title(nd_list *list, const char *title);

/* Refuses a matrix whose corner gives an amount of data, or of calls, for its unit. */
nd_status nd_list_check_corner(const nd_list *list, const char *corner);

/* Whether --unit, or else the title, makes the table one of calls. */
bool nd_list_is_all_calls(const nd_list *list);

/* Sets the unit of the column's bare numbers. `unit` is its heading's, or "". */
nd_status nd_list_settle_unit(nd_list *list, nd_list_column *column, const char *unit);

/* Warns that --unit overrides the unit in the heading, or for NULL in the title. */
void nd_list_warn_of_override(const nd_list *list, const char *heading);

/* Notes that a bare number was read in the unit that is assumed, and warns of one that is
 * unlikely in it. Refuses one that is impossible. */
nd_status nd_list_question_bare(nd_list *list, nd_list_column *column, const char *text);

/* unit_cells.c */

/* The cell of the row at hand, as the `unit` of a heading. */
nd_heading nd_list_unit_in(const nd_list *list, int at);

/* Reads the row under the header: into the labels if it holds units, and else to be read again. */
nd_status nd_list_take_unit_row(nd_list *list);

/* Gives each column of units to the column whose units it holds. */
void nd_list_take_unit_columns(nd_list *list, bool *is_read);

/* inventory.c */

/* Before the columns are taken, and after. */
void nd_list_find_inventory(nd_list *list);
nd_status nd_list_take_inventory(nd_list *list, bool *is_read);

/* Whether the row at hand is of a link that carries nothing. Those are reported after the last. */
bool nd_list_omits_row(nd_list *list);
nd_status nd_list_report_omissions(const nd_list *list);

/* cells.c */

/* Settles which column gives each key in the row at hand. Refuses two that differ. */
nd_status nd_list_settle_row(nd_list *list);

/* Into the item that the column's key belongs to. */
nd_status nd_list_take_number(nd_list *list, nd_list_column *column, void *item);

/* availability.c */

/* Whether the key is one of those that the next reads, all at once. */
bool nd_list_is_of_availability(const char *key);

/* Leaves it as it is if the row at hand gives none. */
nd_status nd_list_take_availability(nd_list *list, double *availability);

/* namesakes.c */

/* Why the cells from the row at hand on show that the column does not give the key, in brackets; or
 * NULL. */
nd_status nd_list_find_namesake(const nd_list *list, int at, const char *key, const char **reason);

/* header.c: the columns of the header, which is the row at hand */

nd_status nd_list_take_header(nd_list *list);

/* NULL, or one that is absent, if the table has none for the key. */
nd_list_column *nd_list_column_of(nd_list *list, const char *key);

/* Fails, since the column at `other` gives the same key. `more` goes on from that. */
nd_status nd_list_refuse_pair(const nd_list *list, const nd_list_column *column, int other,
                              const char *more);

/* The one kind of traffic that the table is about, as an nd_traffic, or ND_NONE. */
int nd_list_traffic(const nd_list *list);

/* rows.c: rows and cells */

/* To the next row, without the apostrophes that keep a spreadsheet from seeing formulas. */
nd_status nd_list_next(nd_list *list);

/* The same, past comments. */
nd_status nd_list_next_row(nd_list *list);

/* To the next row that holds an item. At the end, the row has no cells. */
nd_status nd_list_next_item(nd_list *list);

static inline const char *nd_list_cell(const nd_list *list, const nd_list_column *column) {
    return nd_table_text(&list->table, column->at);
}

/* Empty, a dash of any length, or what Python and databases write for no value. */
bool nd_list_is_blank(const char *text);

/* As pandas writes no value. Unlike a dash or "None", that is nobody's name. */
static inline bool nd_list_is_nan(const char *text) {
    return strcmp(text, "NaN") == 0 || strcmp(text, "nan") == 0 || strcmp(text, "<NA>") == 0;
}

void nd_list_warn_at_row(const nd_list *list, const char *what);

/* NULL if the row has none. */
const char *nd_list_row_id(const nd_list *list);

/* A copy of the cell, to be cut up, which lasts until the next. */
nd_status nd_list_copy_cell(nd_list *list, const nd_list_column *column, char **text);

/* Puts the column before a failure's message. */
nd_status nd_list_placed(const nd_list *list, const nd_list_column *column, nd_status status);

/* The same for a column that a table can do without, whose heading may mean something else. */
nd_status nd_list_placed_optional(const nd_list *list, const nd_list_column *column,
                                  nd_status status);

/* preview.c: the rows after the one at hand, as far as they are in the source's window */

typedef struct {
    nd_source source;
    nd_table_reader table;
    bool is_whole; /* they are all there */
} nd_list_preview;

/* Close the preview even after a failure. A row that cannot be read has no cells. */
nd_status nd_list_preview_open(const nd_list *list, nd_list_preview *preview);
nd_status nd_list_preview_next(const nd_list *list, nd_list_preview *preview);
void nd_list_preview_close(nd_list_preview *preview);

/* times.c */

/* Takes the columns of stamps among those that are not read yet. The header is at hand. */
nd_status nd_list_find_stamps(nd_list *list, bool *is_read);

/* Adds the time of the row at hand to the name of its case, which may be "". */
nd_status nd_list_name_sample(nd_list *list, char name[ND_MAX_ID_LENGTH + 1]);

/* After the last row. If no demand recurs the stamps are no samples, and the matrices from `first`
 * on are joined again, under `own_name`. */
nd_status nd_list_settle_times(nd_list *list, int first, int own_name);

/* bare_square.c and link_square.c */

/* Each sets the kind if the row at hand starts such a matrix. */
nd_status nd_list_find_bare_square(nd_list *list);
nd_status nd_list_find_link_square(nd_list *list);

/* Warns that a matrix follows the order of the nodes, or refuses if that is in doubt. */
nd_status nd_list_assume_order(nd_list *list);
nd_status nd_list_take_link_square(nd_list *list);

/* nodes.c */

/* The node of that name; else the only one that nd_match_node finds; else ND_NONE. */
nd_status nd_list_find_node(nd_list *list, const char *name, int *node);

/* The same with a warning for another spelling. An unknown node is added, or else refused. */
nd_status nd_list_take_node(nd_list *list, const char *name, bool may_add, int *node);

/* That, for both ends of the row at hand. */
nd_status nd_list_take_ends(nd_list *list, bool may_add, int *from, int *to);

/* links.c: all but the id and the ends of the row at hand. */
nd_status nd_list_take_link_keys(nd_list *list, nd_link *link);

/* Each takes all the rows under the header, and has a file of its own. Flows go into the network's
 * last matrix, and any more that they name. */
nd_status nd_list_take_nodes(nd_list *list);
nd_status nd_list_take_links(nd_list *list);
nd_status nd_list_take_flows(nd_list *list);
nd_status nd_list_take_prices(nd_list *list, nd_products *products);

#endif
