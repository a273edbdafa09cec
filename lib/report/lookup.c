/* Reading a result through netdim.h. A child table stands alone here, as it does in CSV. */
#include <math.h>
#include <string.h>

#include "report/formats.h"

bool nd_result_ok(const nd_result *result) {
    return result->ok;
}

static const char *note_at(const nd_notes *notes, int index) {
    return index >= 0 && index < nd_names_count(&notes->lines) ? nd_name(&notes->lines, index)
                                                               : NULL;
}

const char *nd_result_note(const nd_result *result, nd_note_kind kind, int index) {
    switch (kind) {
    case ND_VERDICT:
        return index == 0 ? result->verdict : NULL;
    case ND_WARNING:
        return note_at(&result->warnings, index);
    case ND_ASSUMPTION:
        return note_at(&result->assumptions, index);
    }
    return NULL;
}

const char *nd_result_table_name(const nd_result *result, int index) {
    if (index < 0 || index > result->tables.count) {
        return NULL;
    }
    return index == 0 ? result->summary.name : result->tables.items[index - 1]->name;
}

static const char *key_at(const nd_table *table, int index) {
    const bool is_there = table != NULL && index >= 0 && index < nd_flat_column_count(table);
    return is_there ? nd_flat_column(table, index)->key : NULL;
}

const char *nd_result_key(const nd_result *result, const char *table, int index) {
    return key_at(nd_result_table(result, table), index);
}

int nd_result_rows(const nd_result *result, const char *table) {
    const nd_table *found = nd_result_table(result, table);
    return found == NULL ? 0 : nd_table_rows(found);
}

/* The cell's column if the cell is there and of the type, a flag counting as a number. */
static int find_column(const nd_table *table, int row, const char *key, nd_cell_type type) {
    if (table == NULL || row < 0 || row >= nd_table_rows(table)) {
        return ND_NONE;
    }
    for (int column = 0; column < nd_flat_column_count(table); column++) {
        const nd_column *known = nd_flat_column(table, column);
        const nd_cell_type held = known->type == ND_CELL_FLAG ? ND_CELL_NUMBER : known->type;
        if (held == type && strcmp(known->key, key) == 0) {
            return column;
        }
    }
    return ND_NONE;
}

double nd_result_number(const nd_result *result, const char *table, int row, const char *key) {
    const nd_table *found = nd_result_table(result, table);
    const int column = find_column(found, row, key, ND_CELL_NUMBER);
    return column == ND_NONE ? NAN : nd_flat_cell(found, row, column).number;
}

const char *nd_result_text(const nd_result *result, const char *table, int row, const char *key) {
    const nd_table *found = nd_result_table(result, table);
    const int column = find_column(found, row, key, ND_CELL_TEXT);
    return column == ND_NONE ? NULL : nd_flat_cell(found, row, column).text;
}
