#include "io/sheet.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "io/xml.h"

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 }; /* Excel's own limits */

typedef struct {
    const nd_sheet_context *shared;
    nd_chars *text;
    int line, column; /* where the text ends */
    int cell_column;
    char type[12];
    const nd_cell_format *format; /* NULL if the cell has none */
    bool has_formula, has_value;
    nd_chars value;
} sheet_reader;

nd_status nd_sheet_append(nd_chars *text, const char *more, size_t size, nd_error *error) {
    if ((size_t)text->count + size > (size_t)ND_MAX_SHEET_MIB << 20) {
        return ND_FAIL(error, "it holds over %d MiB, which is the limit for a workbook",
                       ND_MAX_SHEET_MIB);
    }
    if (!ND_RESERVE(text, (int)size + 1) || !ND_APPEND(text, more, (int)size)) {
        return ND_OUT_OF_MEMORY(error);
    }
    text->items[text->count] = '\0';
    return ND_OK;
}

/* The attribute or text as a whole number below `limit`, or ND_NONE. */
static int index_in(const char *text, int limit) {
    double number = -1;
    const char *end = text == NULL ? NULL : nd_number_scan(text, 0, &number);
    return end != NULL && *end == '\0' && number >= 0 && number < limit ? (int)number : ND_NONE;
}

static nd_status start_row(sheet_reader *reader, const char *number, nd_error *error) {
    const int row = number == NULL ? reader->line + 1 : index_in(number, MOST_ROWS + 1);
    if (row <= reader->line || row > MOST_ROWS) {
        return ND_FAIL(error, "the sheet is damaged: its rows are out of order");
    }
    for (; reader->line < row; reader->line++) {
        ND_TRY(nd_sheet_append(reader->text, "\n", reader->line > 0, error));
    }
    reader->column = 0;
    reader->cell_column = ND_NONE;
    return ND_OK;
}

static nd_status start_cell(sheet_reader *reader, const nd_xml_element *cell, nd_error *error) {
    const char *place = nd_xml_attribute(cell, "r");
    const char *type = nd_xml_attribute(cell, "t");
    const int style = index_in(nd_xml_attribute(cell, "s"), reader->shared->styles.count);
    int column = place == NULL ? reader->cell_column + 2 : 0;
    for (; place != NULL && *place >= 'A' && *place <= 'Z' && column <= MOST_COLUMNS; place++) {
        column = column * 26 + (*place - 'A' + 1);
    }
    if (column - 1 <= reader->cell_column || column > MOST_COLUMNS) {
        return ND_FAIL(error, "the sheet is damaged: the cells of row %d are out of order",
                       reader->line);
    }
    reader->cell_column = column - 1;
    snprintf(reader->type, sizeof reader->type, "%s", type == NULL ? "n" : type);
    reader->format = style == ND_NONE ? NULL : &reader->shared->styles.items[style];
    reader->has_formula = reader->has_value = false;
    reader->value.count = 0;
    return nd_sheet_append(&reader->value, "", 0, error);
}

static nd_status on_start(void *context, const nd_xml_element *element, nd_error *error) {
    if (strcmp(element->name, "row") == 0) {
        return start_row(context, nd_xml_attribute(element, "r"), error);
    }
    return strcmp(element->name, "c") == 0 ? start_cell(context, element, error) : ND_OK;
}

static nd_status cell_text(const sheet_reader *reader, char room[ND_CELL_TEXT_SIZE],
                           const char **text, nd_error *error) {
    const nd_sheet_context *shared = reader->shared;
    *text = reader->value.items;
    if (reader->has_formula && (!reader->has_value || (**text == '\0' && *reader->type == 'n'))) {
        *text = "#formula: open and save to calculate";
    } else if (strcmp(reader->type, "s") == 0 && reader->has_value) {
        const int string = index_in(*text, shared->string_starts.count);
        if (string == ND_NONE) {
            return ND_FAIL(error, "the sheet is damaged: row %d has text that is missing",
                           reader->line);
        }
        *text = shared->strings.items + shared->string_starts.items[string];
    } else if (strcmp(reader->type, "b") == 0 && reader->has_value) {
        *text = strcmp(*text, "0") == 0 ? "false" : "true";
    } else if (strcmp(reader->type, "n") == 0 && reader->format != NULL) {
        *text = nd_cell_text(reader->format, *text, shared->counts_from_1904, room);
    }
    return ND_OK;
}

static nd_status end_cell(sheet_reader *reader, nd_error *error) {
    char room[ND_CELL_TEXT_SIZE];
    const char *text = NULL;
    ND_TRY(cell_text(reader, room, &text, error));
    if (text == NULL || *text == '\0') {
        return ND_OK;
    }
    for (; reader->column < reader->cell_column; reader->column++) {
        ND_TRY(nd_sheet_append(reader->text, ",", 1, error));
    }
    const size_t quote = strpbrk(text, ",\"\r\n") != NULL;
    ND_TRY(nd_sheet_append(reader->text, "\"", quote, error));
    while (*text != '\0') {
        const size_t length = strcspn(text, "\"");
        ND_TRY(nd_sheet_append(reader->text, text, length, error));
        ND_TRY(nd_sheet_append(reader->text, "\"\"", text[length] == '"' ? 2 : 0, error));
        text += length + (text[length] == '"');
    }
    return nd_sheet_append(reader->text, "\"", quote, error);
}

static nd_status on_end(void *context, const nd_xml_element *element, nd_error *error) {
    sheet_reader *reader = context;
    const bool is_text = strcmp(element->name, "t") == 0 && strcmp(element->parent, "rPh") != 0;
    if (is_text || strcmp(element->name, "v") == 0) {
        reader->has_value = true;
        return nd_sheet_append(&reader->value, element->whole_text, strlen(element->whole_text),
                               error);
    }
    reader->has_formula |= strcmp(element->name, "f") == 0;
    return strcmp(element->name, "c") == 0 ? end_cell(reader, error) : ND_OK;
}

nd_status nd_sheet_to_text(nd_source *xml, const nd_sheet_context *shared, nd_chars *text,
                           nd_error *error) {
    sheet_reader reader = {.shared = shared, .text = text, .cell_column = ND_NONE};
    nd_status status = nd_sheet_append(text, "", 0, error);
    if (status == ND_OK) {
        status = nd_xml_read(xml, on_start, on_end, &reader, error);
    }
    free(reader.value.items);
    return status;
}
