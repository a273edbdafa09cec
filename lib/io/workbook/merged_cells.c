#include "io/workbook/merged_cells.h"

#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "io/table/table.h"

enum { WORD_SIZE = 64 };

/* A cell in the old text, without the quotes around it. */
typedef struct {
    const char *text;
    int length;
    bool is_quoted;
    bool is_wide; /* it spans several columns */
} cell;

typedef ND_ARRAY(cell) cells;

typedef struct {
    nd_cell_range range;
    cell value;
    bool is_total; /* the label of a row of totals */
} open_range;

typedef struct {
    nd_sheet_context *shared;
    nd_error *error;
    nd_chars text; /* the new one */
    cells row;
    cells above;            /* the upper part of a header that is several rows high */
    int header_end;         /* the last row of the header; 0 until it is met */
    ND_ARRAY(bool) is_used; /* by column: some cell has a value of its own */
    ND_ARRAY(open_range) open;
} spreader;

static const cell EMPTY = {.text = ""};

static const char *take_cell(const char *at, cell *taken) {
    if (*at != '"') {
        *taken = (cell){.text = at, .length = (int)strcspn(at, ",\n")};
        return at + taken->length;
    }
    const char *end = at + 1;
    while (*end != '\0' && (end[0] != '"' || end[1] == '"')) {
        end += 1 + (*end == '"');
    }
    *taken = (cell){.text = at + 1, .length = (int)(end - at) - 1, .is_quoted = true};
    return end + (*end != '\0');
}

/* Takes a line into `row`, and marks its columns as used. `filled` counts its values. */
static nd_status take_row(spreader *work, const char **at, int *filled) {
    *filled = work->row.count = 0;
    for (bool is_last = false; !is_last; *at += **at != '\0') {
        cell taken;
        *at = take_cell(*at, &taken);
        is_last = **at != ',';
        ND_TRY_MEMORY(ND_PUSH(&work->row, taken), work->error);
        if (work->is_used.count < work->row.count) {
            ND_TRY_MEMORY(ND_PUSH(&work->is_used, false), work->error);
        }
        work->is_used.items[work->row.count - 1] |= taken.length > 0;
        *filled += taken.length > 0;
    }
    return ND_OK;
}

static cell cell_at(const cells *row, int column) {
    return column < row->count ? row->items[column] : EMPTY;
}

static nd_status put_cell(cells *row, int column, cell value, nd_error *error) {
    while (row->count <= column) {
        ND_TRY_MEMORY(ND_PUSH(row, EMPTY), error);
    }
    row->items[column] = value;
    return ND_OK;
}

static const char *word_of(cell value, char room[WORD_SIZE]) {
    snprintf(room, WORD_SIZE, "%.*s", value.length < WORD_SIZE ? value.length : WORD_SIZE,
             value.text);
    return room;
}

static nd_status fill_range(spreader *work, const open_range *open, bool is_title) {
    const nd_cell_range *range = &open->range;
    const bool stays_one = is_title || open->is_total;
    for (int column = range->left; column <= range->right && column < work->is_used.count;
         column++) {
        const bool takes = column == range->left || (!stays_one && work->is_used.items[column]);
        ND_TRY(put_cell(&work->row, column, takes ? open->value : EMPTY, work->error));
        work->shared->empty_cells++;
    }
    return ND_OK;
}

/* Fills the row from the ranges that span it, and drops those that have ended. */
static nd_status fill_row(spreader *work, int row, bool has_one_value) {
    int kept = 0;
    for (int at = 0; at < work->open.count; at++) {
        const open_range open = work->open.items[at];
        if (open.range.bottom >= row) {
            ND_TRY(fill_range(work, &open, has_one_value && open.range.top == row));
            ND_TRY(nd_sheet_check_growth(work->shared, work->text.count, work->error));
            work->open.items[kept++] = open;
        }
    }
    work->open.count = kept;
    return kept > work->is_used.count
               ? ND_FAIL(work->error, "the sheet is damaged: its merged cells overlap")
               : ND_OK;
}

/* The first row with several values is a header if none is a number. It reaches as far down as its
 * merged cells. */
static int find_header_end(const spreader *work, int row) {
    for (int column = 0; column < work->row.count; column++) {
        if (work->row.items[column].length > 0 && nd_is_digit(*work->row.items[column].text)) {
            return row;
        }
    }
    int end = row;
    for (int at = 0; at < work->open.count; at++) {
        const nd_cell_range *range = &work->open.items[at].range;
        end = range->top == row && range->bottom > end ? range->bottom : end;
    }
    return end;
}

static bool is_unit(cell value) {
    char room[WORD_SIZE];
    word_of(value, room);
    return *room == '(' || *room == '[' || *room == '%' ||
           (value.length > 1 && nd_is_any_unit(room));
}

/* `second` may be empty. */
static nd_status write_cell(spreader *work, cell first, cell second) {
    if (first.length == 0) {
        return ND_OK;
    }
    const size_t quote = first.is_quoted || second.is_quoted;
    const size_t bracket =
        second.length > 0 && is_unit(second) && strchr("([", *second.text) == NULL;
    ND_TRY(nd_sheet_check_growth(work->shared, work->text.count, work->error));
    ND_TRY(nd_sheet_append(&work->text, "\"", quote, work->error));
    ND_TRY(nd_sheet_append(&work->text, first.text, (size_t)first.length, work->error));
    ND_TRY(nd_sheet_append(&work->text, " (", (second.length > 0) + bracket, work->error));
    ND_TRY(nd_sheet_append(&work->text, second.text, (size_t)second.length, work->error));
    ND_TRY(nd_sheet_append(&work->text, ")", bracket, work->error));
    return nd_sheet_append(&work->text, "\"", quote, work->error);
}

/* Of a heading over several columns only a unit carries down, unless units are all that follow. */
static nd_status write_heading(spreader *work, cell upper, cell lower) {
    if (lower.length == 0 || upper.text == lower.text) {
        return write_cell(work, upper, EMPTY);
    }
    if (upper.length == 0 || is_unit(upper)) {
        return write_cell(work, lower, upper);
    }
    if (!upper.is_wide || is_unit(lower)) {
        return write_cell(work, upper, lower);
    }
    char room[WORD_SIZE];
    const char *unit = strpbrk(word_of(upper, room), "([");
    upper.text += unit == NULL ? 0 : unit - room;
    upper.length = unit == NULL ? 0 : upper.length - (int)(unit - room);
    return write_cell(work, lower, upper);
}

static nd_status write_row(spreader *work) {
    const int width = work->row.count > work->above.count ? work->row.count : work->above.count;
    for (int column = 0; column < width; column++) {
        const cell value = cell_at(&work->row, column);
        ND_TRY(nd_sheet_append(&work->text, ",", column > 0, work->error));
        ND_TRY(work->above.count > 0 ? write_heading(work, cell_at(&work->above, column), value)
                                     : write_cell(work, value, EMPTY));
    }
    work->above.count = 0;
    return ND_OK;
}

/* The top of a high header waits for the next row with values, if the header has one. */
static nd_status spread_row(spreader *work, int row, int filled) {
    const bool starts_header = work->header_end == 0 && filled > 1;
    if (starts_header) {
        work->header_end = find_header_end(work, row);
    }
    if (filled == 0) {
        return row == work->header_end && work->above.count > 0 ? write_row(work) : ND_OK;
    }
    ND_TRY(fill_row(work, row, filled == 1 && work->above.count == 0));
    if (!starts_header || work->header_end == row) {
        return write_row(work);
    }
    return ND_MEMORY_STATUS(ND_APPEND(&work->above, work->row.items, work->row.count), work->error);
}

/* At its first row. One without a value adds nothing. */
static nd_status start_range(spreader *work, nd_cell_range range) {
    char room[WORD_SIZE];
    cell value = cell_at(&work->row, range.left);
    value.is_wide = range.right > range.left;
    const open_range open = {range, value, value.is_wide && nd_is_total(word_of(value, room))};
    return ND_MEMORY_STATUS(value.length == 0 || ND_PUSH(&work->open, open), work->error);
}

static nd_status spread(spreader *work, const char *text, const nd_cell_ranges *ranges) {
    int filled = 0;
    for (const char *at = text; *at != '\0';) {
        ND_TRY(take_row(work, &at, &filled));
    }
    ND_TRY(nd_sheet_append(&work->text, "", 0, work->error));
    for (int row = 1, next = 0; *text != '\0'; row++) {
        ND_TRY(take_row(work, &text, &filled));
        for (; next < ranges->count && ranges->items[next].top == row; next++) {
            ND_TRY(start_range(work, ranges->items[next]));
        }
        ND_TRY(spread_row(work, row, filled));
        ND_TRY(nd_sheet_append(&work->text, "\n", 1, work->error));
    }
    work->row.count = 0;
    return write_row(work); /* a header with nothing under it */
}

static int compare_tops(const void *one, const void *other) {
    return ((const nd_cell_range *)one)->top - ((const nd_cell_range *)other)->top;
}

nd_status nd_spread_merged_cells(nd_chars *text, nd_cell_ranges *ranges, nd_sheet_context *shared,
                                 nd_error *error) {
    qsort(ranges->items, (size_t)ranges->count, sizeof *ranges->items, compare_tops);
    spreader work = {.shared = shared, .error = error};
    const nd_status status = spread(&work, text->items, ranges);
    if (status == ND_OK) {
        const nd_chars old = *text;
        *text = work.text;
        work.text = old;
    }
    free(work.text.items);
    free(work.row.items);
    free(work.above.items);
    free(work.is_used.items);
    free(work.open.items);
    return status;
}
