/* A table that is not the one wanted: what it looks like, and what to do about it. */
#include "io/lists/list.h"

#include <strings.h>

#include "base/text/digits.h"
#include "base/text/words.h"
#include "io/wrong_file.h"

enum { MOST_QUOTED = 4 };

/* As in 9:30, before the line's end. */
static bool has_clock(const char *text) {
    for (const char *at = text; *at != '\0' && *at != '\n' && *at != '\r'; at++) {
        if (nd_is_digit(at[0]) && at[1] == ':' && nd_digits_at(at + 2) == 2) {
            return true;
        }
    }
    return false;
}

bool nd_list_is_lookalike(nd_list *list) {
    list->sketch.is_result |=
        nd_list_has_heading(list, "|load_bps|") && nd_list_has_heading(list, "|utilization|");
    return list->sketch.is_result ||
           (nd_list_has_heading(list, "|duration|duration_s|call_duration|billsec|talk_time|") &&
            has_clock(nd_source_text(list->table.source)) &&
            !nd_list_has_column(list, ND_LINK_LIST, "capacity") &&
            !nd_list_has_column(list, ND_LINK_LIST, "trunks") &&
            !nd_list_has_column(list, ND_FLOW_LIST, "rate") &&
            !nd_list_has_column(list, ND_FLOW_LIST, "erlangs"));
}

/* It starts with a name from the row above, and has only amounts after that. */
static bool is_row_of_square(const nd_list *list) {
    const nd_table_reader *table = &list->table;
    int at = nd_table_first_filled(table);
    bool fits = nd_names_find(&list->sketch.cells, nd_table_text(table, at)) != ND_NONE;
    while (fits && ++at < table->cells.count) {
        const char *text = table->cells.items[at];
        fits = nd_is_digit(*text) || nd_list_is_blank(text) || strcasecmp(text, "x") == 0 ||
               strcasecmp(text, "n/a") == 0;
    }
    return fits;
}

static nd_status sketch_header(nd_list *list) {
    nd_list_sketch *sketch = &list->sketch;
    const bool has_from = nd_list_has_column(list, ND_LINK_LIST, "from");
    sketch->lone_end = NULL;
    if (has_from != nd_list_has_column(list, ND_LINK_LIST, "to")) {
        sketch->lone_end = has_from ? "from" : "to";
    }
    sketch->width = list->table.cells.count;
    sketch->line = list->table.source->blamed_line;
    nd_names_free(&sketch->cells);
    for (int at = 0; at < sketch->width; at++) {
        const char *text = list->table.cells.items[at];
        if (*text != '\0' && nd_names_add(&sketch->cells, text) == ND_NONE) {
            return ND_OUT_OF_MEMORY(list->error);
        }
    }
    return ND_OK;
}

nd_status nd_list_sketch_row(nd_list *list) {
    nd_list_sketch *sketch = &list->sketch;
    bool is_timed = false;
    for (int at = 0; at < list->table.cells.count; at++) {
        is_timed |= has_clock(list->table.cells.items[at]);
    }
    sketch->row_count++;
    sketch->clock_count += is_timed;
    sketch->is_square |= is_row_of_square(list);
    return !sketch->is_square && list->table.cells.count > sketch->width ? sketch_header(list)
                                                                         : ND_OK;
}

typedef struct {
    char text[MOST_QUOTED * 48];
} quotation;

static quotation quote_names(const nd_names *names) {
    quotation quoted = {""};
    const int count = nd_names_count(names);
    for (int at = 0; at < count && at < MOST_QUOTED; at++) {
        nd_join(quoted.text, sizeof quoted.text, ", ", "\"%.36s\"%s", nd_name(names, at),
                at + 1 == MOST_QUOTED && count > MOST_QUOTED ? ", ..." : "");
    }
    return quoted;
}

static nd_status refuse_header(const nd_list *list, nd_list_kind wanted) {
    const nd_list_sketch *sketch = &list->sketch;
    const char *example = wanted == ND_LINK_LIST ? "from,to,capacity" : "from,to,rate";
    if (sketch->width < 2) {
        return ND_FAIL(list->error,
                       "it has one column, where a table needs a header such as %s: part the cells "
                       "with commas, semicolons or tabs",
                       example);
    }
    if (sketch->lone_end != NULL) {
        return ND_FAIL(
            list->error,
            "line %d (%s) has a column for \"%s\", but none for the other end: name that "
            "with --column %s=HEADING",
            sketch->line, quote_names(&sketch->cells).text, sketch->lone_end,
            nd_is(sketch->lone_end, "to") ? "from" : "to");
    }
    return ND_FAIL(
        list->error,
        "no header names the two ends: line %d has %s. Give --column from=HEADING "
        "--column to=HEADING, or put a header such as %s above the rows%s; see netdim-formats(7)",
        sketch->line, quote_names(&sketch->cells).text, example,
        wanted == ND_LINK_LIST ? ". A matrix goes with --demands"
                               : ". A matrix needs a corner cell before its nodes");
}

static nd_status refuse_unknown(const nd_list *list, nd_list_kind wanted) {
    const nd_list_sketch *sketch = &list->sketch;
    if (sketch->is_result) {
        return nd_refuse_result(list->error);
    }
    if (sketch->clock_count > 0 && 2 * sketch->clock_count >= sketch->row_count &&
        sketch->width > 1) {
        return ND_FAIL(list->error, "it looks like call records: netdim traffic finds their busy "
                                    "hour, and its --save writes that as a network");
    }
    if (!sketch->is_square) {
        return refuse_header(list, wanted);
    }
    if (wanted == ND_LINK_LIST) {
        return ND_FAIL(list->error,
                       "it looks like a square matrix: give traffic with --demands, and "
                       "as the network a list of links, with a header such as "
                       "from,to,capacity");
    }
    return ND_FAIL(list->error,
                   "it looks like a square matrix, but the names on line %d (%s) are not the "
                   "network's nodes (%s): use the same names in both",
                   sketch->line, quote_names(&sketch->cells).text,
                   quote_names(&list->network->node_ids).text);
}

nd_status nd_list_refuse(const nd_list *list, nd_list_kind wanted) {
    nd_error *error = list->error;
    if (wanted == ND_NODE_LIST) {
        return ND_FAIL(error, "it is not a list of nodes, with a header such as id,lat,lon: name "
                              "other headings with --column");
    }
    if (wanted == ND_PRICE_LIST) {
        return ND_FAIL(error,
                       "it is not a list of prices, with a header such as name,capacity,cost "
                       "or name,trunks,cost: name other headings with --column");
    }
    if (list->options->joins_links) {
        return ND_FAIL(error,
                       "--links needs a table of links, with columns for the two ends, an id, a "
                       "device and its interface, or an address: name other headings with --column "
                       "from=HEADING, and likewise to, id, interface or address");
    }
    switch (list->kind) {
    case ND_NODE_LIST:
        return ND_FAIL(error, "it is a list of nodes: give it with --nodes");
    case ND_PRICE_LIST:
        return ND_FAIL(error, "it looks like a list of prices: give it with --catalogue. A list of "
                              "links or flows needs columns \"from\" and \"to\"");
    case ND_LINK_LIST:
        return ND_FAIL(error,
                       "it is a list of links, and holds no demands: give it as the network, "
                       "or name its column of traffic \"rate\" or \"erlangs\"");
    case ND_FLOW_LIST:
        return nd_refuse_as_network(error);
    default:
        return refuse_unknown(list, wanted);
    }
}
