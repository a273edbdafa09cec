/* Tables whose cells are parted by spaces, as programs print them. */
#include "io/table/table_hints.h"

#include <stddef.h>
#include <string.h>

#include "base/text/digits.h"

enum { SAMPLED_ROWS = 200, MOST_COUNTED = 1024 };

/* As "(ms)" after a heading, or "Gb/s" after a number: it belongs to the word before it. */
static bool is_unit_after(const char *before, const char *word) {
    char text[16];
    snprintf(text, sizeof text, "%.*s", (int)strcspn(word, " \r\n"), word);
    nd_unit unit;
    return *word == '(' || *word == '[' ||
           (nd_is_digit(*before) && (strcmp(text, "ms") == 0 || strcmp(text, "km") == 0 ||
                                     (strlen(text) > 2 && (nd_unit_parse(ND_RATE, text, &unit) ||
                                                           nd_unit_parse(ND_LOAD, text, &unit)))));
}

/* The spaces that end the cell at `cell`, or else the end of its line. */
static const char *end_of_cell(const char *cell, int gap) {
    const char *at = cell;
    if (*at == '"') {
        at += 1 + strcspn(at + 1, "\"\r\n");
    }
    for (;;) {
        at += strcspn(at, " \r\n");
        const int run = (int)strspn(at, " ");
        if (run == 0 || (run >= gap && (run > 1 || !is_unit_after(cell, at + 1)))) {
            return at;
        }
        at += run;
    }
}

/* 0 for a comment, and for a rule drawn under the header. */
static int count_cells(const char *row, int gap) {
    const char *at = row + strspn(row, " ");
    int count = 0;
    if (*at == '#' || strchr("\r\n", at[strspn(at, "-=+ ")]) != NULL) {
        return 0;
    }
    for (; strchr("\r\n", *at) == NULL; at += strspn(at, " ")) {
        at = end_of_cell(at, gap);
        count++;
    }
    return count;
}

/* How many of the first rows agree on a number of cells, if most do. */
static int rows_agreeing(const char *text, int gap) {
    int counts[MOST_COUNTED] = {0};
    int most = 0;
    int rows = 0;
    for (int line = 0; line < SAMPLED_ROWS && *text != '\0'; line++) {
        const int width = count_cells(text, gap);
        rows += width > 0;
        if (width > 1 && ++counts[width % MOST_COUNTED] > most) {
            most++;
        }
        text += strcspn(text, "\r\n");
        text += strspn(text, "\r\n");
    }
    return most > 1 && 2 * most >= rows ? most : 0;
}

int nd_table_find_gap(const char *text, double rows_otherwise_cut) {
    const int narrow = rows_agreeing(text, 1);
    const int wide = rows_agreeing(text, 2);
    if (2 * rows_otherwise_cut >= (narrow > wide ? narrow : wide)) {
        return 0;
    }
    return wide > narrow ? 2 : 1;
}

static char *next_line(char *line) {
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n");
}

void nd_table_bare_header(char *text, int gap) {
    while (*text == '#' && *next_line(text) == '#') {
        text = next_line(text);
    }
    const char *row = next_line(text);
    const int width = count_cells(row, gap);
    if (*text == '#' && count_cells(text + 1, gap) == width) {
        *text = ' ';
    } else if (count_cells(text, gap) == width - 1 &&
               end_of_cell(row + strspn(row, " "), gap) - row < (ptrdiff_t)strspn(text, " ")) {
        *text = '\t';
    }
}

void nd_table_mark_gaps(char *row, int gap) {
    char *at = row + strspn(row, " \t");
    if (count_cells(row, gap) == 0) {
        *row = '\0';
        return;
    }
    while (strchr("\r\n", *at) == NULL) {
        at += end_of_cell(at, gap) - at;
        if (*at == ' ') {
            *at++ = '\t';
        }
        at += strspn(at, " ");
    }
}
