/* Networks, demands, nodes and prices from the sheets of a workbook. */
#include "io/lists/lists.h"

#include <strings.h>

#include "io/lists/list.h"
#include "io/lists/slips.h"
#include "io/lists/tunnels.h"
#include "io/wrong_file.h"

typedef struct {
    nd_list_kind kind;
    int traffic; /* its only kind, or ND_NONE */
    bool is_empty, is_square, has_matrices;
} sheet_survey;

typedef struct {
    nd_workbook *workbook;
    nd_source *source;
    const nd_read_options *options;
    nd_network *network;
    nd_products *products;
    nd_error *error;
    const char *file;
    const nd_names *names;
    int count;
    sheet_survey *sheets;
    int chosen; /* by --sheet, or ND_NONE */
} book_reader;

/* A sheet's name decides where its header does not. */
static nd_list_kind likely_kind(const char *name, nd_list_kind usual) {
    if (nd_mentions(name, "link") || nd_mentions(name, "trunk")) {
        return ND_LINK_LIST;
    }
    if (nd_mentions(name, "flow") || nd_mentions(name, "demand") || nd_mentions(name, "traffic") ||
        nd_mentions(name, "voice") || nd_mentions(name, "call")) {
        return ND_FLOW_LIST;
    }
    return nd_mentions(name, "node") || nd_mentions(name, "site") ? ND_NODE_LIST : usual;
}

static nd_status survey_sheet(const book_reader *book, int sheet, nd_list_kind likely) {
    ND_TRY(nd_workbook_load(book->workbook, sheet, book->source, book->error));
    const char *text = nd_source_text(book->source);
    if (likely == ND_LINK_LIST && sheet == 0 && strncmp(text, "verdict,", 8) == 0) {
        return nd_refuse_result(book->error);
    }
    const bool is_empty = text[strspn(text, ",\n")] == '\0';
    nd_list list;
    const nd_status status =
        nd_list_open(&list, book->source, book->options, book->network, likely, book->error);
    book->sheets[sheet] = (sheet_survey){
        .kind = list.kind,
        .traffic = status == ND_OK ? nd_list_traffic(&list) : ND_NONE,
        .is_empty = is_empty,
        .is_square = list.sketch.is_square,
        .has_matrices = status == ND_OK && nd_list_has_column(&list, ND_FLOW_LIST, "matrix")};
    nd_list_close(&list);
    return status;
}

static nd_status read_sheet(const book_reader *book, int sheet, nd_list_kind kind) {
    ND_TRY(nd_workbook_load(book->workbook, sheet, book->source, book->error));
    nd_workbook_warn(book->workbook, &book->network->warnings);
    if (kind == ND_TUNNEL_LIST) {
        return nd_tunnel_list_read(book->source, book->options, book->network, book->error);
    }
    return nd_list_read(book->source, book->options, book->network, kind, book->products,
                        book->error);
}

static nd_status blame_file(const book_reader *book, nd_status status) {
    book->source->name = book->file;
    book->source->blamed_line = 0;
    return status;
}

/* The first sheet of that kind after `previous`, or ND_NONE. */
static int next_sheet(const book_reader *book, nd_list_kind kind, int previous) {
    for (int sheet = previous + 1; sheet < book->count; sheet++) {
        const nd_list_kind found = book->sheets[sheet].kind;
        if (found == kind || (kind == ND_FLOW_LIST && found == ND_SQUARE)) {
            return sheet;
        }
    }
    return ND_NONE;
}

/* By what is wrong with the likeliest sheet: one that is so named, a matrix, or the first. */
static nd_status refuse_book(const book_reader *book, nd_list_kind wanted) {
    int likeliest = ND_NONE;
    int best = 0;
    for (int sheet = 0; sheet < book->count; sheet++) {
        const sheet_survey *survey = &book->sheets[sheet];
        const bool is_so_named = likely_kind(nd_name(book->names, sheet), ND_NO_TABLE) == wanted;
        const int score = survey->is_empty ? 0 : 1 + survey->is_square + 2 * is_so_named;
        likeliest = score > best ? sheet : likeliest;
        best = score > best ? score : best;
    }
    return likeliest == ND_NONE ? blame_file(book, ND_FAIL(book->error, "it is empty"))
                                : read_sheet(book, likeliest, wanted);
}

/* Each has links that the other's traffic cannot take. */
static nd_status read_layers(const book_reader *book, const int sheets[2]) {
    nd_network *network = book->network;
    for (int layer = 0; layer < 2; layer++) {
        const bool is_calls = book->sheets[sheets[layer]].traffic == ND_CALLS;
        int link = network->links.count;
        ND_TRY(read_sheet(book, sheets[layer], ND_LINK_LIST));
        for (; link < network->links.count; link++) {
            nd_link *item = &network->links.items[link];
            *(is_calls ? &item->capacity_bps : &item->trunks) = 0;
        }
        nd_notes_add(&network->assumptions, "the links of %s carry only %s", book->source->name,
                     is_calls ? "calls" : "packets");
    }
    return ND_OK;
}

/* Reads the chosen sheet if it is of that kind, else the only one. */
static nd_status read_only_sheet(const book_reader *book, nd_list_kind kind, bool is_needed) {
    if (book->chosen != ND_NONE && book->sheets[book->chosen].kind == kind) {
        return read_sheet(book, book->chosen, kind);
    }
    const int first = next_sheet(book, kind, ND_NONE);
    if (first == ND_NONE) {
        return is_needed ? refuse_book(book, kind) : ND_OK;
    }
    const int second = next_sheet(book, kind, first);
    if (second == ND_NONE) {
        return read_sheet(book, first, kind);
    }
    const int one = book->sheets[first].traffic;
    const int other = book->sheets[second].traffic;
    const bool are_layers = one != ND_NONE && other != ND_NONE && one != other &&
                            next_sheet(book, kind, second) == ND_NONE &&
                            !book->options->joins_links;
    if (are_layers && kind == ND_LINK_LIST) {
        return read_layers(book, (const int[]){first, second});
    }
    if (are_layers && kind == ND_PRICE_LIST) {
        ND_TRY(read_sheet(book, first, kind));
        return read_sheet(book, second, kind);
    }
    static const char *const ITEMS[] = {
        [ND_NODE_LIST] = "nodes:",
        [ND_LINK_LIST] = "links: if one has flows, put \"traffic\" in its name; else",
        [ND_PRICE_LIST] = "prices:"};
    return blame_file(book, ND_FAIL(book->error,
                                    "the sheets \"%s\" and \"%s\" both list %s join them, or give "
                                    "--sheet to read one alone",
                                    nd_name(book->names, first), nd_name(book->names, second),
                                    ITEMS[kind]));
}

/* A square matrix can be told only once the nodes are known. */
static nd_status survey_again(const book_reader *book, int sheet) {
    const sheet_survey *survey = &book->sheets[sheet];
    if (survey->kind == ND_PRICE_LIST && !book->options->has_catalogue) {
        nd_notes_add(&book->network->warnings,
                     "%s[%s] is not read: for its prices, give the workbook with --catalogue too",
                     book->file, nd_name(book->names, sheet));
    }
    if (survey->kind != ND_NO_TABLE || survey->is_empty) {
        return ND_OK;
    }
    ND_TRY(survey_sheet(book, sheet, ND_FLOW_LIST));
    if (survey->kind == ND_NO_TABLE && survey->is_square) {
        nd_notes_add(&book->network->warnings,
                     "%s is not read: it looks like a matrix, but its names are not those of the "
                     "nodes; use the same in both",
                     book->source->name);
    } else if (survey->kind == ND_NO_TABLE) {
        nd_notes_add(&book->network->warnings,
                     "%s is not read: it has no header of links, flows or nodes",
                     book->source->name);
    }
    return ND_OK;
}

/* A sheet that is the only one of its kind of traffic, beside some of the other kind, is part of
 * each of their matrices. ND_NONE if there is no such. */
static int find_shared_sheet(const book_reader *book) {
    int counts[2] = {0, 0};
    int lasts[2] = {ND_NONE, ND_NONE};
    for (int sheet = ND_NONE; (sheet = next_sheet(book, ND_FLOW_LIST, sheet)) != ND_NONE;) {
        const sheet_survey *survey = &book->sheets[sheet];
        if (survey->traffic == ND_NONE || survey->has_matrices) {
            return ND_NONE;
        }
        counts[survey->traffic]++;
        lasts[survey->traffic] = sheet;
    }
    if (counts[ND_CALLS] == 1 && counts[ND_PACKETS] > 0) {
        return lasts[ND_CALLS];
    }
    return counts[ND_PACKETS] == 1 && counts[ND_CALLS] > 0 ? lasts[ND_PACKETS] : ND_NONE;
}

static void swap_with_last(nd_network *network, int matrix) {
    const nd_matrix last = *nd_last_matrix(network);
    *nd_last_matrix(network) = network->matrices.items[matrix];
    network->matrices.items[matrix] = last;
}

/* A sheet is read into the last matrix, so the one that is meant goes there for the while. */
static nd_status read_shared_sheet(const book_reader *book, int shared, int matrix) {
    nd_network *network = book->network;
    const int count = network->matrices.count;
    swap_with_last(network, matrix);
    ND_TRY(read_sheet(book, shared, ND_FLOW_LIST));
    if (network->matrices.count > count) {
        return ND_FAIL(book->error,
                       "its flows are at several times, and those of another sheet go with them: "
                       "put both in one table, with columns \"rate\" and \"erlangs\"");
    }
    swap_with_last(network, matrix);
    return ND_OK;
}

static nd_status read_matrix(const book_reader *book, int sheet, int shared) {
    const int first = book->network->matrices.count - 1;
    ND_TRY(read_sheet(book, sheet, ND_FLOW_LIST));
    if (shared == ND_NONE) {
        return ND_OK;
    }
    for (int matrix = first; matrix < book->network->matrices.count; matrix++) {
        ND_TRY(read_shared_sheet(book, shared, matrix));
    }
    nd_notes_add(&book->network->assumptions, "the %s of %s go with the flows of every other sheet",
                 book->sheets[shared].traffic == ND_CALLS ? "calls" : "packets",
                 book->source->name);
    return ND_OK;
}

static nd_status read_flow_sheets(const book_reader *book, bool is_needed) {
    int count = 0;
    for (int sheet = 0; sheet < book->count; sheet++) {
        ND_TRY(survey_again(book, sheet));
        count += nd_list_is_of_flows(book->sheets[sheet].kind);
    }
    if (count == 0) {
        return is_needed ? refuse_book(book, ND_FLOW_LIST) : ND_OK;
    }
    const int shared = find_shared_sheet(book);
    int read_count = 0;
    for (int sheet = ND_NONE; (sheet = next_sheet(book, ND_FLOW_LIST, sheet)) != ND_NONE;) {
        const char *name = nd_name(book->names, sheet);
        if (sheet == shared) {
            continue;
        }
        if (read_count++ > 0) {
            ND_TRY(nd_network_add_matrix_apart(book->network, name, book->error));
        } else if (count - (shared != ND_NONE) > 1) {
            ND_TRY(nd_network_rename_last_matrix(book->network, name, book->error));
        }
        ND_TRY(read_matrix(book, sheet, shared));
    }
    return ND_OK;
}

/* A sheet that is named for tunnels may be of IPsec or GRE, and so hold the only links or flows. */
static void find_tunnel_sheets(const book_reader *book, nd_list_kind wanted) {
    bool has_wanted = wanted == ND_TUNNEL_LIST;
    for (int sheet = ND_NONE; (sheet = next_sheet(book, wanted, sheet)) != ND_NONE;) {
        has_wanted |= !nd_names_tunnels(nd_name(book->names, sheet));
    }
    for (int sheet = 0; has_wanted && sheet < book->count; sheet++) {
        if (nd_names_tunnels(nd_name(book->names, sheet)) && !book->sheets[sheet].is_empty &&
            sheet != book->chosen) {
            book->sheets[sheet].kind = ND_TUNNEL_LIST;
        }
    }
}

static nd_status read_tunnel_sheets(const book_reader *book, bool is_needed) {
    if (is_needed && next_sheet(book, ND_TUNNEL_LIST, ND_NONE) == ND_NONE) {
        return book->count == 1
                   ? read_sheet(book, 0, ND_TUNNEL_LIST)
                   : blame_file(book, ND_FAIL(book->error, "no sheet is of tunnels: put "
                                                           "\"tunnels\" or \"LSPs\" in its name"));
    }
    for (int sheet = ND_NONE; (sheet = next_sheet(book, ND_TUNNEL_LIST, sheet)) != ND_NONE;) {
        if (is_needed || !book->options->skips_unsupported) {
            ND_TRY(read_sheet(book, sheet, ND_TUNNEL_LIST));
        } else {
            nd_notes_add(&book->network->warnings, "the tunnels of %s[%s] are left out", book->file,
                         nd_name(book->names, sheet));
        }
    }
    return ND_OK;
}

static nd_status read_network(const book_reader *book) {
    const nd_list_kind chosen =
        book->chosen == ND_NONE ? ND_NO_TABLE : book->sheets[book->chosen].kind;
    ND_TRY(chosen == ND_LINK_LIST ? ND_OK : read_only_sheet(book, ND_NODE_LIST, false));
    const int listed_count = book->network->nodes.count;
    ND_TRY(read_only_sheet(book, ND_LINK_LIST, true));
    if (!book->options->has_node_list) {
        ND_TRY(nd_check_spellings(book->network, listed_count, book->file, book->error));
    }
    if (chosen == ND_LINK_LIST) {
        return ND_OK;
    }
    ND_TRY(read_tunnel_sheets(book, false));
    return book->chosen == ND_NONE || chosen == ND_NODE_LIST || chosen == ND_PRICE_LIST
               ? read_flow_sheets(book, false)
               : read_sheet(book, book->chosen, ND_FLOW_LIST);
}

/* --sheet holds for each workbook of a run, but is meant for one. */
static nd_status find_chosen(book_reader *book, nd_list_kind wanted) {
    const nd_read_options *options = book->options;
    for (int sheet = 0; options->sheet != NULL && sheet < book->count; sheet++) {
        book->chosen =
            strcasecmp(options->sheet, nd_name(book->names, sheet)) == 0 ? sheet : book->chosen;
    }
    const bool must_have_it =
        wanted == ND_FLOW_LIST ||
        (wanted == ND_LINK_LIST && !options->has_demands &&
         (options->joins_links ? book->count > 1 : !options->has_links_table));
    if (options->sheet != NULL && book->chosen == ND_NONE && must_have_it) {
        /* Refuses the name, and lists the others. */
        return nd_workbook_choose(book->workbook, options->sheet, book->source, book->error);
    }
    return ND_OK;
}

static nd_status read_sheets(book_reader *book, nd_list_kind wanted) {
    ND_TRY(find_chosen(book, wanted));
    if (book->chosen != ND_NONE && wanted == ND_FLOW_LIST) {
        return read_sheet(book, book->chosen, wanted);
    }
    for (int sheet = 0; sheet < book->count; sheet++) {
        const char *name = nd_name(book->names, sheet);
        const nd_list_kind usual = wanted == ND_TUNNEL_LIST ? ND_FLOW_LIST : wanted;
        ND_TRY(survey_sheet(book, sheet, book->count == 1 ? usual : likely_kind(name, usual)));
    }
    find_tunnel_sheets(book, wanted);
    if (wanted == ND_TUNNEL_LIST) {
        return read_tunnel_sheets(book, true);
    }
    if (wanted == ND_LINK_LIST && !book->options->joins_links) {
        return read_network(book);
    }
    return wanted == ND_FLOW_LIST ? read_flow_sheets(book, true)
                                  : read_only_sheet(book, wanted, true);
}

nd_status nd_workbook_read(nd_workbook *workbook, nd_source *source, const nd_read_options *options,
                           nd_network *network, nd_list_kind wanted, nd_products *products,
                           nd_error *error) {
    const nd_names *names = nd_workbook_sheets(workbook);
    nd_pool pool = {0};
    book_reader book = {.workbook = workbook,
                        .source = source,
                        .options = options,
                        .network = network,
                        .products = products,
                        .error = error,
                        .file = source->name,
                        .names = names,
                        .count = nd_names_count(names),
                        .sheets = ND_NEW(&pool, sheet_survey, nd_names_count(names)),
                        .chosen = ND_NONE};
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : read_sheets(&book, wanted);
    nd_pool_free(&pool);
    return status;
}
