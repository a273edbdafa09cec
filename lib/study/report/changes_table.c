#include "study/report/tables.h"

enum { ACTION, KIND, ID, KEY, BEFORE, AFTER };

static const nd_column COLUMNS[] = {
    [ACTION] = ND_TEXT_COLUMN("change", "change"),
    [KIND] = ND_TEXT_COLUMN("kind", "of"),
    [ID] = ND_TEXT_COLUMN("id", "id"),
    [KEY] = ND_TEXT_COLUMN("key", "key"),
    [BEFORE] = ND_TEXT_COLUMN("before", "before"),
    [AFTER] = ND_TEXT_COLUMN("after", "after"),
};

void nd_add_changes_table(const nd_edits *edits, nd_result *result) {
    nd_table *table = nd_result_add_table(result, "changes", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < edits->list.count; at++) {
        const nd_edit *edit = &edits->list.items[at];
        nd_table_add_row(table, 0);
        nd_row_text(table, ACTION, edit->action);
        nd_row_text(table, KIND, edit->kind);
        nd_row_text(table, ID, edit->id);
        nd_row_text(table, KEY, edit->key);
        nd_row_text(table, BEFORE, edit->before);
        nd_row_text(table, AFTER, edit->after);
    }
}
