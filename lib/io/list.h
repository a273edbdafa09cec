/* A table of links, flows or nodes, or a square matrix, as it is being read into a network.
 *
 * list_header.c finds the kind and the columns, list_nodes.c finds nodes by their names, and
 * list_rows.c takes the rows. Others read such files through formats.h. */
#ifndef ND_IO_LIST_H
#define ND_IO_LIST_H

#include "base/pool.h"
#include "io/read.h"
#include "io/units.h"
#include "model/keys.h"

typedef enum { ND_NO_TABLE, ND_NODE_LIST, ND_LINK_LIST, ND_FLOW_LIST, ND_SQUARE } nd_list_kind;

enum { ND_MAX_LIST_KEYS = 32 };

/* A column that gives one key of the native file. */
typedef struct {
    int at;
    const char *key;
    nd_key number; /* without a name if the key is not numeric */
    nd_unit bare;
    const char *place; /* for messages: column "Rate" */
    bool is_unit_assumed;
    bool is_named_as_key; /* and not by another spelling */
} nd_list_column;

typedef struct {
    nd_table_reader table;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    nd_pool pool;

    nd_list_kind kind;
    const char **headings;
    int width;
    char title_unit[32]; /* of traffic, if a title above the header gives one */
    /* A node list has its id in `from`, and a square matrix its sources. */
    nd_list_column from, to, id, lat, lon;
    nd_list_column amounts[2]; /* by nd_traffic; `at` is ND_NONE for a column that is absent */
    nd_list_column others[ND_MAX_LIST_KEYS];
    int other_count;
    nd_ints untitled; /* columns without a heading that have been empty so far */

    nd_names folded_ids;  /* of the first `folded_count` nodes, without case or extra spaces */
    nd_ints folded_nodes; /* by number there; ND_NONE where several nodes fold alike */
    int folded_count;
    int respelled_count;

    nd_chars last_cells; /* of `others` in the last flow, end to end */
    int last_profile;
    int loop_count;
    bool has_assumed_unit;
} nd_list;

/* Reads up to the header and finds the kind; a list that could be of links or of flows is taken as
 * `likely`. Close the list even after a failure. */
nd_status nd_list_open(nd_list *list, nd_source *source, const nd_read_options *options,
                       nd_network *network, nd_list_kind likely, nd_error *error);
void nd_list_close(nd_list *list);

/* Finds the columns in the header, which is the row at hand. */
nd_status nd_list_take_header(nd_list *list);

/* Takes the header and all the rows. Flows go into the network's last matrix. */
nd_status nd_list_read(nd_list *list);

/* To the next row, without the apostrophes that keep a spreadsheet from seeing formulas. */
nd_status nd_list_next(nd_list *list);

/* Whether an apostrophe at `text` is one of those. */
bool nd_list_is_guard(const char *text);

/* The node of that name; else the only one that differs just by case or spacing; else ND_NONE. */
nd_status nd_list_find_node(nd_list *list, const char *name, int *node);

/* The same with a warning for another spelling. An unknown node is added, or else refused. */
nd_status nd_list_take_node(nd_list *list, const char *name, bool may_add, int *node);

/* Takes the row at hand of a node list. `listed` holds the ids of the rows above. */
nd_status nd_list_take_node_row(nd_list *list, bool has_links, nd_names *listed);

/* Puts the column before a failure's message. */
static inline nd_status nd_list_placed(const nd_list *list, const nd_list_column *column,
                                       nd_status status) {
    if (status != ND_OK) {
        nd_error_place(list->error, "%s", column->place);
    }
    return status;
}

#endif
