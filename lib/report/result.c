#include "report/result.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *keep(nd_result *result, const char *text) {
    return text == NULL ? NULL : nd_pool_text(&result->pool, text, strlen(text));
}

nd_result *nd_result_new(const char *command) {
    nd_result *result = calloc(1, sizeof *result);
    if (result == NULL) {
        return NULL;
    }
    result->command = keep(result, command);
    result->ok = true;
    result->verdict = "";
    result->summary = (nd_table){.result = result, .name = "summary"};
    nd_table_add_row(&result->summary, 0);
    return result;
}

static void free_table(nd_table *table) {
    free(table->columns.items);
    free(table->cells.items);
    free(table->ranks.items);
    free(table->parent_rows.items);
}

static void free_tables(nd_tables *tables) {
    for (int table = 0; table < tables->count; table++) {
        free_table(tables->items[table]);
    }
    free(tables->items);
}

void nd_result_free(nd_result *result) {
    if (result == NULL) {
        return;
    }
    nd_network_free(result->network);
    free_table(&result->summary);
    free_tables(&result->tables);
    free_tables(&result->exhibits);
    nd_notes_free(&result->assumptions);
    nd_notes_free(&result->warnings);
    nd_pool_free(&result->pool);
    free(result);
}

nd_status nd_result_finish(nd_result *built, nd_status status, nd_result **result,
                           nd_error *error) {
    if (status == ND_OK && (built == NULL || built->pool.failed || built->assumptions.failed ||
                            built->warnings.failed)) {
        status = ND_OUT_OF_MEMORY(error);
    }
    if (status != ND_OK) {
        nd_result_free(built);
        built = NULL;
    }
    *result = built;
    return status;
}

int nd_result_exit_status(const nd_result *result) {
    if (result->failure != ND_OK) {
        return (int)result->failure;
    }
    return result->ok ? ND_OK : ND_EXIT_NOT_OK;
}

const nd_network *nd_result_network(const nd_result *result) {
    return result->network;
}

void nd_result_verdict(nd_result *result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *verdict = nd_pool_vformat(&result->pool, format, arguments);
    va_end(arguments);
    result->verdict = verdict == NULL ? "" : verdict;
}

void nd_result_say(nd_result *result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = nd_pool_vformat(&result->pool, format, arguments);
    va_end(arguments);
    if (sentence != NULL) {
        nd_result_verdict(result, "%s%s%s", result->verdict, *result->verdict ? " " : "", sentence);
    }
}

static bool is_usable(const nd_table *table) {
    return table != NULL && !table->result->pool.failed;
}

/* A failed result may still be searched, so no column lacks its key, nor one of the summary its
 * cell. */
static void add_column(nd_table *table, nd_column column) {
    column.key = keep(table->result, column.key);
    column.label = keep(table->result, column.label);
    table->result->pool.failed |= column.key == NULL || !ND_PUSH(&table->columns, column);
}

static void set_in_summary(nd_result *result, nd_column column, nd_cell cell) {
    nd_table *summary = &result->summary;
    if (!is_usable(summary)) {
        return;
    }
    const int known = nd_table_column(summary, column.key);
    if (known != ND_NONE) {
        summary->cells.items[known] = cell;
        return;
    }
    if (ND_PUSH(&summary->cells, cell)) {
        add_column(summary, column);
    } else {
        result->pool.failed = true;
    }
}

void nd_summary_number(nd_result *result, const char *key, const char *label, nd_quantity quantity,
                       double value) {
    set_in_summary(result, (nd_column)ND_NUMBER_COLUMN(key, label, quantity),
                   (nd_cell){.number = value});
}

void nd_summary_text(nd_result *result, const char *key, const char *label, const char *text) {
    set_in_summary(result, (nd_column)ND_TEXT_COLUMN(key, label),
                   (nd_cell){.text = keep(result, text)});
}

void nd_summary_flag(nd_result *result, const char *key, const char *label, bool flag) {
    set_in_summary(result, (nd_column)ND_FLAG_COLUMN(key, label), (nd_cell){.number = flag});
}

static nd_table *add_table(nd_result *result, bool is_exhibit, const char *name,
                           const nd_column *columns, int column_count) {
    nd_tables *tables = is_exhibit ? &result->exhibits : &result->tables;
    nd_table *table = ND_NEW(&result->pool, nd_table, 1);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    if (table == NULL || !ND_PUSH(tables, table)) {
        result->pool.failed = true;
        return NULL;
    }
    table->result = result;
    table->is_exhibit = is_exhibit;
    table->name = keep(result, name);
    for (int column = 0; column < column_count; column++) {
        add_column(table, columns[column]);
    }
    return table;
}

nd_table *nd_result_add_table(nd_result *result, const char *name, const nd_column *columns,
                              int column_count) {
    return add_table(result, false, name, columns, column_count);
}

nd_table *nd_result_add_exhibit(nd_result *result, const char *name, const nd_column *columns,
                                int column_count) {
    return add_table(result, true, name, columns, column_count);
}

nd_table *nd_result_add_first_table(nd_result *result, const char *name, const nd_column *columns,
                                    int column_count) {
    nd_table *table = nd_result_add_table(result, name, columns, column_count);
    for (int at = result->tables.count - 1; table != NULL && at > 0; at--) {
        result->tables.items[at] = result->tables.items[at - 1];
        result->tables.items[at - 1] = table;
    }
    return table;
}

nd_table *nd_table_add_child(nd_table *parent, const char *name, const nd_column *columns,
                             int column_count) {
    nd_table *child = is_usable(parent) ? add_table(parent->result, parent->is_exhibit, name,
                                                    columns, column_count)
                                        : NULL;
    if (child != NULL) {
        child->parent = parent;
    }
    return child;
}

static nd_cell absent_cell(nd_cell_type type) {
    if (type == ND_CELL_TEXT) {
        return (nd_cell){.text = NULL};
    }
    return type == ND_CELL_LIST ? (nd_cell){.list = NULL} : (nd_cell){.number = NAN};
}

void nd_table_add_row(nd_table *table, double rank) {
    if (!is_usable(table)) {
        return;
    }
    if (!ND_RESERVE(&table->cells, table->columns.count) ||
        !ND_PUSH(&table->ranks, isnan(rank) ? -INFINITY : rank) ||
        (table->parent != NULL &&
         !ND_PUSH(&table->parent_rows, nd_table_rows(table->parent) - 1))) {
        table->result->pool.failed = true;
        return;
    }
    for (int column = 0; column < table->columns.count; column++) {
        table->cells.items[table->cells.count++] = absent_cell(table->columns.items[column].type);
    }
}

static nd_cell *newest_cell(nd_table *table, int column) {
    assert(column >= 0 && column < table->columns.count && nd_table_rows(table) > 0);
    return &table->cells.items[table->cells.count - table->columns.count + column];
}

void nd_row_number(nd_table *table, int column, double number) {
    if (is_usable(table)) {
        newest_cell(table, column)->number = number;
    }
}

void nd_row_text(nd_table *table, int column, const char *text) {
    if (is_usable(table)) {
        newest_cell(table, column)->text = keep(table->result, text);
    }
}

void nd_row_list(nd_table *table, int column, const char *const *texts, int count) {
    const char **list =
        is_usable(table) ? ND_NEW(&table->result->pool, const char *, count + 1) : NULL;
    if (list == NULL) {
        return;
    }
    for (int at = 0; at < count; at++) {
        list[at] = keep(table->result, texts[at]);
    }
    newest_cell(table, column)->list = list;
}

int nd_by_rank(const void *first, const void *second) {
    const nd_ranked_row *one = first;
    const nd_ranked_row *other = second;
    if (one->rank != other->rank) {
        return one->rank > other->rank ? -1 : 1;
    }
    return one->row - other->row;
}

static nd_table *find_table(const nd_tables *tables, const char *name) {
    for (int table = 0; table < tables->count; table++) {
        if (tables->items[table]->name != NULL && strcmp(tables->items[table]->name, name) == 0) {
            return tables->items[table];
        }
    }
    return NULL;
}

const nd_table *nd_result_table(const nd_result *result, const char *name) {
    return strcmp(name, result->summary.name) == 0 ? &result->summary
                                                   : find_table(&result->tables, name);
}

int nd_table_column(const nd_table *table, const char *key) {
    for (int column = 0; column < table->columns.count; column++) {
        if (strcmp(table->columns.items[column].key, key) == 0) {
            return column;
        }
    }
    return ND_NONE;
}
