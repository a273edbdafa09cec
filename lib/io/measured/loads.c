/* Plain tables of loads by link, and of totals by node. */
#include "io/measured/loads.h"

#include <math.h>

#include "io/bare_numbers.h"
#include "io/lists/list.h"
#include "io/measured/samples.h"
#include "io/table/choices.h"
#include "io/workbook/workbook.h"

typedef enum { LINK, FROM, TO, LOAD, NODE, SENT, RECEIVED, FIELD_COUNT } field;

static const char *const SPELLINGS[FIELD_COUNT] = {
    [LINK] = "|id|link|link_id|",
    [FROM] = "|from|source|src|a_end|node_a|from_node|source_node|origin|",
    [TO] = "|to|destination|dest|dst|target|z_end|b_end|node_z|node_b|to_node|destination_node|",
    [LOAD] = "|load|rate|traffic|measured|throughput|",
    [NODE] = "|node|router|site|device|id|name|",
    [SENT] = "|sent|sends|ingress|originated|",
    [RECEIVED] = "|received|receives|egress|terminated|"};

typedef struct {
    nd_list list;
    nd_measured *measured; /* for totals */
    nd_samples *samples;   /* for loads */
    field first, last;     /* of this kind of table */
    int columns[FIELD_COUNT];
    nd_unit bare[FIELD_COUNT];
    bool is_unit_known[FIELD_COUNT];
    nd_names pairs;     /* the ends of arcs */
    int *first_of_pair; /* an arc */
    int *next_parallel; /* by arc */
    int *lines;         /* by arc or node: of its row, or 0 */
    bool *is_by_order;  /* by arc: its row names no link, and others run beside it */
} reader;

static const char *cell(const reader *in, field wanted) {
    return nd_table_text(&in->list.table, in->columns[wanted]);
}

static bool find_columns(reader *in) {
    const nd_table_reader *table = &in->list.table;
    for (field wanted = in->first; wanted <= in->last; wanted++) {
        in->columns[wanted] = ND_NONE;
        for (int at = table->cells.count - 1; at >= 0; at--) {
            nd_heading heading = nd_heading_of(table->cells.items[at]);
            nd_unit unit;
            nd_heading_unit(&heading, ND_RATE, &unit);
            in->columns[wanted] =
                nd_heading_is(&heading, SPELLINGS[wanted]) ? at : in->columns[wanted];
        }
    }
    const int *at = in->columns;
    return in->first == LINK
               ? at[FROM] != ND_NONE && at[TO] != ND_NONE && at[LOAD] != ND_NONE
               : at[NODE] != ND_NONE && (at[SENT] != ND_NONE || at[RECEIVED] != ND_NONE);
}

static nd_status take_unit(reader *in, field wanted) {
    const char *own = in->samples == NULL ? NULL : in->samples->given->unit;
    const char *given = in->list.options->unit;
    if (own != NULL) {
        in->is_unit_known[wanted] = true;
        return nd_unit_parse(ND_RATE, own, &in->bare[wanted])
                   ? ND_OK
                   : ND_FAIL(in->list.error, "--load-unit: a counter needs a column of times");
    }
    nd_heading heading = nd_heading_of(cell(in, wanted));
    const bool is_stated = nd_heading_unit(&heading, ND_RATE, &in->bare[wanted]);
    if (!is_stated && *heading.unit != '\0') {
        return ND_FAIL(in->list.error,
                       "column \"%.60s\": expected the unit of a rate, such as (Mb/s)",
                       cell(in, wanted));
    }
    in->is_unit_known[wanted] =
        is_stated || (given != NULL && nd_unit_parse(ND_RATE, given, &in->bare[wanted]));
    if (!in->is_unit_known[wanted]) {
        nd_unit_parse(ND_RATE, "Mb/s", &in->bare[wanted]);
    }
    return ND_OK;
}

static nd_status take_header(reader *in) {
    nd_list *list = &in->list;
    do {
        ND_TRY(nd_list_next_row(list));
    } while (list->table.cells.count > 0 && !find_columns(in));
    if (list->table.cells.count == 0) {
        list->table.source->blamed_line = 0;
        return ND_FAIL(list->error, "a table of totals needs a header such as node,sent "
                                    "(Mb/s),received (Mb/s): name other headings with --column");
    }
    list->width = list->table.cells.count;
    ND_TRY(take_unit(in, in->last));
    ND_TRY(in->first == LINK ? ND_OK : take_unit(in, SENT));
    return nd_table_take_header(&list->table, list->error);
}

/* NAN for an empty cell. */
static nd_status take_rate(reader *in, field wanted, double *bps) {
    nd_list *list = &in->list;
    double number = 0;
    *bps = NAN;
    if (nd_list_is_blank(cell(in, wanted))) {
        return ND_OK;
    }
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_table_plain(&list->table, in->columns[wanted], room, &text, list->error));
    nd_notes_add_if(&list->network->assumptions,
                    !in->is_unit_known[wanted] && nd_is_bare(text, &number) && number > 0,
                    "bare rates in %s are read as Mb/s (--unit)", list->table.source->name);
    return nd_quantity_parse_in(ND_RATE, text, in->bare[wanted], bps, list->error);
}

static nd_status index_arcs(reader *in) {
    const nd_network *network = in->list.network;
    const int count = nd_arc_count(network);
    in->first_of_pair = ND_NEW(&in->list.pool, int, count);
    in->next_parallel = ND_NEW(&in->list.pool, int, count);
    in->is_by_order = ND_NEW(&in->list.pool, bool, count);
    in->lines = ND_NEW(&in->list.pool, int, count + network->nodes.count);
    ND_TRY_MEMORY(!in->list.pool.failed, in->list.error);
    for (int arc = count - 1; arc >= 0; arc--) {
        if (nd_arc_exists(network, arc)) {
            const int known = nd_names_count(&in->pairs);
            const int pair =
                nd_names_add_pair(&in->pairs, nd_arc_tail(network, arc), nd_arc_head(network, arc));
            ND_TRY_MEMORY(pair != ND_NONE, in->list.error);
            in->next_parallel[arc] = pair < known ? in->first_of_pair[pair] : ND_NONE;
            in->first_of_pair[pair] = arc;
        }
    }
    return ND_OK;
}

/* Of several between two nodes: the one that the row names, or else the next without a row. */
static nd_status find_arc(reader *in, int from, int to, int *arc) {
    const nd_network *network = in->list.network;
    const int known = nd_names_count(&in->pairs);
    const int pair = nd_names_add_pair(&in->pairs, from, to);
    ND_TRY_MEMORY(pair != ND_NONE, in->list.error);
    if (pair == known) {
        return ND_FAIL(in->list.error, "no link leads from %s to %s: add it, or delete the row",
                       nd_node_id(network, from), nd_node_id(network, to));
    }
    const int named = nd_names_find(&network->link_ids, cell(in, LINK));
    const int first = in->first_of_pair[pair];
    for (*arc = first; *arc != ND_NONE; *arc = in->next_parallel[*arc]) {
        if (nd_arc_link(*arc) == named) {
            return ND_OK;
        }
    }
    *arc = first;
    while (in->lines[*arc] != 0 && in->next_parallel[*arc] != ND_NONE) {
        *arc = in->next_parallel[*arc];
    }
    in->is_by_order[*arc] = in->next_parallel[first] != ND_NONE;
    return ND_OK;
}

static nd_status claim_row(reader *in, int item, const char *what) {
    if (in->lines[item] != 0) {
        return ND_FAIL(in->list.error, "line %d gives the same %s: keep one", in->lines[item],
                       what);
    }
    in->lines[item] = in->list.table.source->blamed_line;
    return ND_OK;
}

static nd_status take_load(reader *in) {
    int from = ND_NONE;
    int to = ND_NONE;
    int arc = ND_NONE;
    ND_TRY(nd_list_take_node(&in->list, cell(in, FROM), false, &from));
    ND_TRY(nd_list_take_node(&in->list, cell(in, TO), false, &to));
    ND_TRY(find_arc(in, from, to, &arc));
    ND_TRY(claim_row(in, arc, "link in the same direction"));
    double bps = NAN;
    ND_TRY(take_rate(in, LOAD, &bps));
    return nd_samples_add_load(in->samples, arc, bps);
}

static nd_status take_total(reader *in) {
    int node = ND_NONE;
    ND_TRY(nd_list_take_node(&in->list, cell(in, NODE), false, &node));
    if (in->list.network->nodes.items[node].role != ND_ROUTER) {
        return ND_FAIL(in->list.error, "%s is no router, so it has no customers: delete the row",
                       nd_node_id(in->list.network, node));
    }
    ND_TRY(claim_row(in, node, "node"));
    ND_TRY(take_rate(in, SENT, &in->measured->sent_bps[node]));
    return take_rate(in, RECEIVED, &in->measured->received_bps[node]);
}

/* One row for several links may be their sum, or any one of them. */
static nd_status check_parallel_links(const reader *in) {
    const nd_network *network = in->list.network;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const int next = in->next_parallel[arc];
        if (in->is_by_order[arc] && next != ND_NONE && in->lines[next] == 0) {
            in->list.table.source->blamed_line = in->lines[arc];
            return ND_FAIL(in->list.error,
                           "several links lead from %s to %s: give each a row, or name the link "
                           "in a column \"id\"",
                           nd_node_id(network, nd_arc_tail(network, arc)),
                           nd_node_id(network, nd_arc_head(network, arc)));
        }
        nd_notes_add_if(&in->list.network->assumptions, in->is_by_order[arc],
                        "rows of parallel links in %s are in the order of the links",
                        in->list.table.source->name);
    }
    return ND_OK;
}

static bool is_row_of_sums(const reader *in) {
    const char *name = nd_table_text(&in->list.table, nd_table_first_filled(&in->list.table));
    return nd_is_total(name) && nd_names_find(&in->list.network->node_ids, name) == ND_NONE &&
           nd_names_find(&in->list.network->link_ids, name) == ND_NONE;
}

static nd_status take_rows(reader *in) {
    nd_list *list = &in->list;
    list->matcher.network = list->network;
    ND_TRY(take_header(in));
    ND_TRY(index_arcs(in));
    ND_TRY(nd_list_next_row(list));
    while (list->table.cells.count > 0) {
        if (list->table.cells.count > list->width) {
            return ND_FAIL(list->error, "the row has %d cells and the header %d",
                           list->table.cells.count, list->width);
        }
        if (is_row_of_sums(in)) {
            nd_list_warn_at_row(list, "a row of totals is skipped");
        } else {
            ND_TRY(in->first == LINK ? take_load(in) : take_total(in));
        }
        ND_TRY(nd_list_next_row(list));
    }
    return check_parallel_links(in);
}

static bool is_key_of_totals(const void *unused, const char *key) {
    (void)unused;
    const nd_heading heading = nd_heading_of(key);
    return nd_heading_is(&heading, "|node|sent|received|");
}

static nd_status read_table(const char *path, reader *in) {
    nd_list *list = &in->list;
    const nd_table_input input = {.limit_factor = list->options->limit_factor,
                                  .warnings = &list->network->warnings};
    nd_source source;
    nd_status status = nd_source_open_table(&source, path, input, list->error);
    if (status == ND_OK) {
        status = nd_table_open(&list->table, &source, list->options->decimal, list->error);
    }
    if (status == ND_OK) {
        nd_table_choose(&list->table, list->options->choices, is_key_of_totals, NULL);
        status = take_rows(in);
    }
    nd_names_free(&in->pairs);
    nd_error *error = list->error;
    nd_list_close(list);
    return nd_source_finish(&source, status, error);
}

bool nd_heads_plain_loads(const nd_table_reader *table) {
    reader in = {{.table = *table}, .first = LINK, .last = LOAD};
    return find_columns(&in);
}

/* The list borrows the table. */
nd_status nd_read_plain_loads(nd_samples *samples, nd_table_reader *table) {
    reader in = {{.table = *table,
                  .options = samples->options,
                  .network = samples->network,
                  .error = samples->error},
                 .samples = samples,
                 .first = LINK,
                 .last = LOAD};
    const nd_status status = take_rows(&in);
    *table = in.list.table;
    in.list.table = (nd_table_reader){0};
    nd_names_free(&in.pairs);
    nd_list_close(&in.list);
    return status;
}

nd_status nd_read_totals(const char *path, const nd_read_options *options, nd_network *network,
                         nd_measured *measured, nd_error *error) {
    reader in = {{.options = options, .network = network, .error = error},
                 measured,
                 .first = NODE,
                 .last = RECEIVED};
    return read_table(path, &in);
}

static double *unknown_rates(nd_pool *pool, int count) {
    double *rates = ND_NEW(pool, double, count);
    for (int at = 0; rates != NULL && at < count; at++) {
        rates[at] = NAN;
    }
    return rates;
}

nd_status nd_measured_create(const nd_network *network, nd_pool *pool, nd_measured *measured,
                             nd_error *error) {
    for (int end = 0; end < ND_READING_ENDS; end++) {
        measured->arc_bps[end] = unknown_rates(pool, nd_arc_count(network));
    }
    measured->sent_bps = unknown_rates(pool, network->nodes.count);
    measured->received_bps = unknown_rates(pool, network->nodes.count);
    return ND_MEMORY_STATUS(!pool->failed, error);
}
