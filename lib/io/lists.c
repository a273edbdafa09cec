/* Networks, demands and nodes from one table, or from the sheets of a workbook. */
#include "io/lists.h"

#include <string.h>
#include <strings.h>

#include "io/list.h"

static bool is_of_flows(nd_list_kind kind) {
    return kind == ND_FLOW_LIST || kind == ND_SQUARE;
}

static nd_status refuse_kind(nd_list_kind found, nd_list_kind wanted, nd_error *error) {
    if (wanted == ND_NODE_LIST) {
        return ND_FAIL(error, "it is not a list of nodes, with a header such as id,lat,lon");
    }
    if (found == ND_NODE_LIST) {
        return ND_FAIL(error, "it is a list of nodes: give it with --nodes");
    }
    if (found == ND_LINK_LIST) {
        return ND_FAIL(error, "it is a list of links, and holds no demands");
    }
    if (found == ND_FLOW_LIST) {
        return nd_refuse_as_network(error);
    }
    return wanted == ND_LINK_LIST
               ? ND_FAIL(error, "it is not a network in a format that netdim reads: a list of "
                                "links needs a header such as from,to,capacity, and a matrix "
                                "goes with --demands; see netdim-formats(7)")
               : ND_FAIL(error, "it is not a set of demands in a format that netdim reads: a list "
                                "needs a header such as from,to,rate, and a matrix a corner cell "
                                "and then the network's nodes; see netdim-formats(7)");
}

static nd_status read_table(nd_source *source, const nd_read_options *options, nd_network *network,
                            nd_list_kind wanted, nd_error *error) {
    nd_list list;
    nd_status status = nd_list_open(&list, source, options, network, wanted, error);
    if (status == ND_OK) {
        const bool fits = list.kind == wanted || (is_of_flows(list.kind) && is_of_flows(wanted));
        status = fits ? nd_list_read(&list) : refuse_kind(list.kind, wanted, error);
    }
    nd_list_close(&list);
    if (status == ND_OK && wanted == ND_LINK_LIST && network->links.count == 0) {
        return ND_FAIL(error, "it has a header, but no links");
    }
    return status;
}

nd_status nd_lists_read(nd_source *source, const nd_read_options *options, nd_network *network,
                        nd_error *error) {
    return read_table(source, options, network, ND_LINK_LIST, error);
}

nd_status nd_lists_read_demands(nd_source *source, const nd_read_options *options,
                                nd_network *network, nd_error *error) {
    return read_table(source, options, network, ND_FLOW_LIST, error);
}

nd_status nd_lists_read_nodes(nd_source *source, const nd_read_options *options,
                              nd_network *network, nd_error *error) {
    return read_table(source, options, network, ND_NODE_LIST, error);
}

typedef struct {
    nd_workbook *workbook;
    nd_source *source;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    const char *file;
    const nd_names *names;
    nd_list_kind *kinds; /* by sheet */
    bool *is_empty;
    int chosen; /* by --sheet, or ND_NONE */
} book_reader;

static bool mentions(const char *name, const char *word) {
    for (; *name != '\0'; name++) {
        if (strncasecmp(name, word, strlen(word)) == 0) {
            return true;
        }
    }
    return false;
}

/* A sheet's name decides where its header does not. */
static nd_list_kind likely_kind(const char *name, nd_list_kind usual) {
    if (mentions(name, "link")) {
        return ND_LINK_LIST;
    }
    if (mentions(name, "flow") || mentions(name, "demand") || mentions(name, "traffic")) {
        return ND_FLOW_LIST;
    }
    return mentions(name, "node") || mentions(name, "site") ? ND_NODE_LIST : usual;
}

static nd_status find_kind(const book_reader *book, int sheet, nd_list_kind likely) {
    ND_TRY(nd_workbook_load(book->workbook, sheet, book->source, book->error));
    const char *text = nd_source_text(book->source);
    book->is_empty[sheet] = text[strspn(text, ",\n")] == '\0';
    nd_list list;
    const nd_status status =
        nd_list_open(&list, book->source, book->options, book->network, likely, book->error);
    book->kinds[sheet] = list.kind;
    nd_list_close(&list);
    return status;
}

static nd_status read_sheet(const book_reader *book, int sheet, nd_list_kind kind) {
    ND_TRY(nd_workbook_load(book->workbook, sheet, book->source, book->error));
    return read_table(book->source, book->options, book->network, kind, book->error);
}

static nd_status blame_file(const book_reader *book, nd_status status) {
    book->source->name = book->file;
    book->source->blamed_line = 0;
    return status;
}

/* Reads the chosen sheet if it is of that kind, else the only one. */
static nd_status read_only_sheet(const book_reader *book, nd_list_kind kind, bool is_needed) {
    const char *items = kind == ND_LINK_LIST ? "links" : "nodes";
    if (book->chosen != ND_NONE && book->kinds[book->chosen] == kind) {
        return read_sheet(book, book->chosen, kind);
    }
    int found = ND_NONE;
    for (int sheet = 0; sheet < nd_names_count(book->names); sheet++) {
        if (book->kinds[sheet] == kind && found != ND_NONE) {
            return blame_file(book, ND_FAIL(book->error,
                                            "the sheets \"%s\" and \"%s\" both list %s: give "
                                            "--sheet with one",
                                            nd_name(book->names, found),
                                            nd_name(book->names, sheet), items));
        }
        found = book->kinds[sheet] == kind ? sheet : found;
    }
    if (found == ND_NONE && is_needed) {
        return blame_file(
            book, ND_FAIL(book->error, "no sheet lists %s, under a header such as %s", items,
                          kind == ND_LINK_LIST ? "from, to, capacity" : "id, lat, lon"));
    }
    return found == ND_NONE ? ND_OK : read_sheet(book, found, kind);
}

static nd_status read_flow_sheets(const book_reader *book, bool is_needed) {
    nd_network *network = book->network;
    int count = 0;
    for (int sheet = 0; sheet < nd_names_count(book->names); sheet++) {
        /* A square matrix can be told only now that the nodes are known. */
        if (book->kinds[sheet] == ND_NO_TABLE && !book->is_empty[sheet]) {
            ND_TRY(find_kind(book, sheet, ND_FLOW_LIST));
        }
        count += is_of_flows(book->kinds[sheet]);
        if (book->kinds[sheet] == ND_NO_TABLE && !book->is_empty[sheet]) {
            nd_notes_add(&network->warnings,
                         "%s is not read: it has no header of links, flows or nodes",
                         book->source->name);
        }
    }
    if (count == 0 && is_needed) {
        return blame_file(book, refuse_kind(ND_NO_TABLE, ND_FLOW_LIST, book->error));
    }
    bool is_first = true;
    for (int sheet = 0; sheet < nd_names_count(book->names); sheet++) {
        const char *name = nd_name(book->names, sheet);
        if (!is_of_flows(book->kinds[sheet])) {
            continue;
        }
        if (!is_first) {
            ND_TRY(nd_network_add_matrix_apart(network, name, book->error));
        } else if (count > 1 && nd_network_find_matrix(network, name) == ND_NONE) {
            ND_TRY(nd_network_add_text(network, name, &nd_last_matrix(network)->name, book->error));
        }
        is_first = false;
        ND_TRY(read_sheet(book, sheet, ND_FLOW_LIST));
    }
    return ND_OK;
}

static nd_status read_network(const book_reader *book) {
    const nd_list_kind chosen = book->chosen == ND_NONE ? ND_NO_TABLE : book->kinds[book->chosen];
    if (chosen == ND_LINK_LIST) {
        return read_sheet(book, book->chosen, ND_LINK_LIST);
    }
    ND_TRY(read_only_sheet(book, ND_NODE_LIST, false));
    ND_TRY(read_only_sheet(book, ND_LINK_LIST, true));
    return book->chosen == ND_NONE || chosen == ND_NODE_LIST
               ? read_flow_sheets(book, false)
               : read_sheet(book, book->chosen, ND_FLOW_LIST);
}

static nd_status read_sheets(book_reader *book, nd_list_kind wanted) {
    const char *choice = book->options->sheet;
    for (int sheet = 0; sheet < nd_names_count(book->names); sheet++) {
        const char *name = nd_name(book->names, sheet);
        book->chosen = choice != NULL && strcasecmp(choice, name) == 0 ? sheet : book->chosen;
    }
    if (choice != NULL && book->chosen == ND_NONE && wanted != ND_NODE_LIST) {
        /* Refuses the name, and lists the others. */
        return nd_workbook_choose(book->workbook, choice, book->source, book->error);
    }
    if (book->chosen != ND_NONE && wanted == ND_FLOW_LIST) {
        return read_sheet(book, book->chosen, wanted);
    }
    for (int sheet = 0; sheet < nd_names_count(book->names); sheet++) {
        const bool is_alone = nd_names_count(book->names) == 1;
        ND_TRY(find_kind(book, sheet,
                         is_alone ? wanted : likely_kind(nd_name(book->names, sheet), wanted)));
    }
    if (wanted == ND_LINK_LIST) {
        return read_network(book);
    }
    return wanted == ND_NODE_LIST ? read_only_sheet(book, wanted, true)
                                  : read_flow_sheets(book, true);
}

static nd_status read_book(book_reader book, nd_list_kind wanted) {
    nd_pool pool = {0};
    book.file = book.source->name;
    book.names = nd_workbook_sheets(book.workbook);
    book.kinds = ND_NEW(&pool, nd_list_kind, nd_names_count(book.names));
    book.is_empty = ND_NEW(&pool, bool, nd_names_count(book.names));
    book.chosen = ND_NONE;
    const nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(book.error) : read_sheets(&book, wanted);
    nd_pool_free(&pool);
    return status;
}

static book_reader book_of(nd_workbook *workbook, nd_source *source, const nd_read_options *options,
                           nd_network *network, nd_error *error) {
    return (book_reader){.workbook = workbook,
                         .source = source,
                         .options = options,
                         .network = network,
                         .error = error};
}

nd_status nd_workbook_read(nd_workbook *workbook, nd_source *source, const nd_read_options *options,
                           nd_network *network, nd_error *error) {
    return read_book(book_of(workbook, source, options, network, error), ND_LINK_LIST);
}

nd_status nd_workbook_read_demands(nd_workbook *workbook, nd_source *source,
                                   const nd_read_options *options, nd_network *network,
                                   nd_error *error) {
    return read_book(book_of(workbook, source, options, network, error), ND_FLOW_LIST);
}

nd_status nd_workbook_read_nodes(nd_workbook *workbook, nd_source *source,
                                 const nd_read_options *options, nd_network *network,
                                 nd_error *error) {
    return read_book(book_of(workbook, source, options, network, error), ND_NODE_LIST);
}
