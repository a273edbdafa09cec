#include "io/lists/join/join.h"

#include <stdlib.h>

enum { MOST_EXAMPLES = 3 };

static const char *const BUNDLE_HEADINGS[2] = {
    "|lag|bundle|lag_name|bundle_name|lag_interface|parent|parent_interface|parent_lag|port_"
    "channel|member_of|lag_a|a_lag|a_end_lag|local_lag|from_lag|bundle_a|a_bundle|a_end_bundle|"
    "local_bundle|from_bundle|",
    "|lag_b|lag_z|b_lag|z_lag|b_end_lag|z_end_lag|remote_lag|to_lag|bundle_b|bundle_z|b_bundle|z_"
    "bundle|b_end_bundle|z_end_bundle|remote_bundle|to_bundle|"};

bool nd_list_identifies_links(const nd_list *list) {
    return list->table.cells.count > 1 &&
           (nd_list_has_column(list, ND_LINK_LIST, "id") ||
            nd_list_has_column(list, ND_LINK_LIST, "circuit") ||
            nd_list_has_column(list, ND_LINK_LIST, "from_address") ||
            ((nd_list_has_column(list, ND_LINK_LIST, "from") ||
              nd_list_has_heading(list, ND_DEVICE_HEADINGS)) &&
             nd_list_has_column(list, ND_LINK_LIST, "from_interface")));
}

static const char *keep_cell(nd_list *list, const nd_list_column *column) {
    const char *text = column == NULL ? "" : nd_list_cell(list, column);
    const char *kept = nd_list_is_blank(text) ? "" : nd_pool_text(&list->pool, text, strlen(text));
    return kept == NULL ? "" : kept;
}

/* A column of interfaces may hold their types, such as 10GBASE-LR, and an address may be a
 * street's. */
static nd_end_clues keep_end(nd_list *list, const char *end, const char *interface,
                             const char *address) {
    nd_end_clues clues = {keep_cell(list, nd_list_column_of(list, end)),
                          keep_cell(list, nd_list_column_of(list, interface)),
                          keep_cell(list, nd_list_column_of(list, address))};
    const size_t figures = strspn(clues.interface, "0123456789");
    if (figures > 0 && clues.interface[figures] != '\0' && strchr(clues.interface, '/') == NULL) {
        clues.interface = "";
    }
    if (clues.address[strspn(clues.address, "0123456789abcdefABCDEF.:/ ")] != '\0') {
        clues.address = "";
    }
    return clues;
}

static nd_status take_row(nd_link_join *join, const nd_list_column bundles[2]) {
    nd_list *list = join->list;
    nd_joined_row row = {.facts = nd_link_between(ND_NONE, ND_NONE),
                         .clues = {keep_cell(list, &list->id),
                                   {keep_end(list, "from", "from_interface", "from_address"),
                                    keep_end(list, "to", "to_interface", "to_address")}},
                         .bundles = {keep_cell(list, &bundles[0]), keep_cell(list, &bundles[1])},
                         .line = list->table.source->blamed_line,
                         .next = ND_NONE};
    ND_TRY(nd_list_take_link_keys(list, &row.facts));
    ND_TRY(nd_list_take_ratings(list, &row.facts, &join->ratings));
    for (int at = 0; at < list->other_count; at++) {
        row.stated |= (uint64_t)!nd_list_is_blank(nd_list_cell(list, &list->others[at])) << at;
    }
    return ND_MEMORY_STATUS(!list->pool.failed && ND_PUSH(&join->rows, row), list->error);
}

int nd_list_bundle_column(const nd_list *list, int end) {
    return list->options->joins_links ? nd_list_find_heading(list, BUNDLE_HEADINGS[end]) : ND_NONE;
}

static nd_status take_rows(nd_link_join *join) {
    nd_list *list = join->list;
    const nd_list_column bundles[2] = {{.at = nd_list_bundle_column(list, 0)},
                                       {.at = nd_list_bundle_column(list, 1)}};
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        ND_TRY(take_row(join, bundles));
        ND_TRY(nd_list_next_item(list));
    }
    return join->rows.count > 0 ? ND_OK : ND_FAIL(list->error, "it has a header, but no links");
}

typedef struct {
    char text[240];
} phrase;

static phrase describe(const nd_link_clues *clues) {
    phrase name = {""};
    nd_join(name.text, sizeof name.text, "", "%.60s", clues->id);
    for (int end = 0; end < 2; end++) {
        const nd_end_clues *at = &clues->ends[end];
        const char *port = *at->interface != '\0' ? at->interface : at->address;
        if (*at->device != '\0' || *port != '\0') {
            nd_join(name.text, sizeof name.text, end == 0 ? ": " : " to ", "%.48s%s%.32s",
                    at->device, *at->device != '\0' && *port != '\0' ? " " : "", port);
        }
    }
    return name;
}

static nd_status explain(nd_list *list, const nd_joined_row *row, phrase *reason) {
    for (int end = 0; end < 2; end++) {
        const char *device = row->clues.ends[end].device;
        int node = 0;
        ND_TRY(*device == '\0' ? ND_OK : nd_match_node(&list->matcher, device, &node, list->error));
        if (node < 0) {
            snprintf(reason->text, sizeof reason->text, "\"%.60s\" %s", device,
                     node == ND_NONE ? "is no node" : "could be several nodes");
            return ND_OK;
        }
    }
    snprintf(reason->text, sizeof reason->text, "%s",
             row->arc == ND_NONE ? "no link fits"
                                 : "several links fit: give its id or address, or a row for each");
    return ND_OK;
}

/* Those of one kind: rows, or links. */
typedef struct {
    int count;
    char examples[600];
} tally;

static nd_status leave(nd_list *list, tally *left, int line, const char *name, const char *reason) {
    nd_unmatched *all = list->options->unmatched;
    if (left->count++ < MOST_EXAMPLES && line > 0) {
        nd_join(left->examples, sizeof left->examples, "; ", "line %d (%.100s), where %s", line,
                name, reason);
    } else if (left->count <= MOST_EXAMPLES) {
        nd_join(left->examples, sizeof left->examples, ", ", "\"%.100s\"", name);
    }
    if (all == NULL) {
        return ND_OK;
    }
    const nd_unmatched_item item = {nd_pool_format(&all->pool, "%s", list->table.source->name),
                                    line, nd_pool_format(&all->pool, "%s", name),
                                    nd_pool_format(&all->pool, "%s", reason)};
    return ND_MEMORY_STATUS(!all->pool.failed && ND_PUSH(&all->list, item), list->error);
}

static void warn_of(nd_list *list, const tally *left, int total, const char *what) {
    nd_notes_add_if(&list->network->warnings, left->count > 0, "%s: %d of %d %s: %s%s",
                    list->table.source->name, left->count, total, what, left->examples,
                    left->count > MOST_EXAMPLES ? ", ... (all are in the table \"unmatched\")"
                                                : "");
}

static nd_status report_unmatched(const nd_link_join *join) {
    nd_list *list = join->list;
    tally rows = {0};
    tally links = {0};
    for (int at = 0; at < join->rows.count; at++) {
        const nd_joined_row *row = &join->rows.items[at];
        phrase reason;
        if (row->arc < 0) {
            ND_TRY(explain(list, row, &reason));
            ND_TRY(leave(list, &rows, row->line, describe(&row->clues).text, reason.text));
        }
    }
    if (rows.count == join->rows.count) {
        return ND_FAIL(list->error, "no row fits a link of the network, such as \"%.60s\": %s",
                       list->network->links.count > 0 ? nd_link_id(list->network, 0) : "",
                       rows.examples);
    }
    for (int link = 0; link < list->network->links.count; link++) {
        if (join->first_rows[link] == ND_NONE) {
            ND_TRY(leave(list, &links, 0, nd_link_id(list->network, link), "no row fits"));
        }
    }
    warn_of(list, &rows, join->rows.count, "rows found no link, and are left out");
    warn_of(list, &links, list->network->links.count, "links have no row");
    return ND_OK;
}

static nd_status join_rows(nd_link_join *join) {
    const int row_count = join->rows.count;
    ND_TRY(nd_pair_rows(join));
    ND_TRY(nd_add_row_facts(join));
    ND_TRY(nd_list_rate_groups(join->list, &join->ratings));
    join->rows.count = row_count; /* without the copies that pairing made */
    join->list->table.source->blamed_line = 0;
    return report_unmatched(join);
}

nd_status nd_list_join_links(nd_list *list) {
    nd_link_join join = {.list = list};
    nd_status status = take_rows(&join);
    status = status == ND_OK ? join_rows(&join) : status;
    free(join.rows.items);
    free(join.ratings.items);
    return status;
}
