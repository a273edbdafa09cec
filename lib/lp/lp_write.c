/* A program as text in CPLEX LP format, which GLPK, CBC, HiGHS, SCIP and Gurobi read too. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/system/output.h"
#include "base/text/number.h"
#include "lp/lp_model.h"

/* Some readers take no more than 255 characters a line. */
enum { TERMS_PER_LINE = 3 };

typedef struct {
    const nd_lp *lp;
    const char *comment;
} document;

static void write_number(double value, FILE *stream) {
    char text[ND_NUMBER_SIZE];
    if (isinf(value)) {
        fputs(value < 0 ? "-inf" : "+inf", stream);
    } else {
        nd_number_write(value, text);
        fputs(text, stream);
    }
}

static void write_column(const nd_lp *lp, int column, FILE *stream) {
    if (column < lp->columns.count && lp->columns.items[column].name != NULL) {
        fprintf(stream, " %s", lp->columns.items[column].name);
    } else {
        fprintf(stream, " x%d", column + 1);
    }
}

static void write_term(const nd_lp *lp, nd_term term, int place, FILE *stream) {
    fputs(place > 0 && place % TERMS_PER_LINE == 0 ? "\n   " : "", stream);
    fputs(term.coefficient < 0 ? " -" : " +", stream);
    if (fabs(term.coefficient) != 1) {
        fputc(' ', stream);
        write_number(fabs(term.coefficient), stream);
    }
    write_column(lp, term.column, stream);
}

/* The format has no empty sum, here or in a row. */
static void write_objective(const nd_lp *lp, FILE *stream) {
    int written = 0;
    fputs("Minimize\n cost:", stream);
    for (int j = 0; j < lp->columns.count; j++) {
        if (lp->columns.items[j].cost != 0) {
            write_term(lp, (nd_term){j, lp->columns.items[j].cost}, written++, stream);
        }
    }
    if (written == 0) {
        write_term(lp, (nd_term){0, 0}, 0, stream);
    }
    fputc('\n', stream);
}

static void write_side(const nd_lp *lp, int index, const char *suffix, const char *relation,
                       double limit, FILE *stream) {
    const nd_lp_row *row = &lp->rows.items[index];
    if (row->name != NULL) {
        fprintf(stream, " %s%s:", row->name, suffix);
    } else {
        fprintf(stream, " row%d%s:", index + 1, suffix);
    }
    for (int at = 0; at < row->count; at++) {
        write_term(lp, lp->terms.items[row->first + at], at, stream);
    }
    if (row->count == 0) {
        write_term(lp, (nd_term){0, 0}, 0, stream);
    }
    fprintf(stream, " %s ", relation);
    write_number(limit, stream);
    fputc('\n', stream);
}

/* Readers differ on ranges, so a range becomes two rows. */
static void write_rows(const nd_lp *lp, FILE *stream) {
    bool has_any = false;
    fputs("Subject To\n", stream);
    for (int i = 0; i < lp->rows.count; i++) {
        const nd_lp_row *row = &lp->rows.items[i];
        const bool is_equation = row->lower == row->upper;
        if (isfinite(row->lower)) {
            write_side(lp, i, "", is_equation ? "=" : ">=", row->lower, stream);
        }
        if (isfinite(row->upper) && !is_equation) {
            write_side(lp, i, isfinite(row->lower) ? "_most" : "", "<=", row->upper, stream);
        }
        has_any = has_any || isfinite(row->lower) || isfinite(row->upper);
    }
    if (!has_any) {
        write_term(lp, (nd_term){0, 0}, 0, stream);
        fputs(" >= 0\n", stream);
    }
}

static void write_domains(const nd_lp *lp, FILE *stream) {
    fputs("Bounds\n", stream);
    for (int j = 0; j < lp->columns.count; j++) {
        const nd_lp_column *column = &lp->columns.items[j];
        if (column->lower != 0 || isfinite(column->upper) || column->is_integer) {
            fputc(' ', stream);
            write_number(column->lower, stream);
            fputs(" <=", stream);
            write_column(lp, j, stream);
            fputs(" <= ", stream);
            write_number(column->upper, stream);
            fputc('\n', stream);
        }
    }
    const char *heading = "General\n";
    for (int j = 0; j < lp->columns.count; j++) {
        if (lp->columns.items[j].is_integer) {
            fputs(heading, stream);
            write_column(lp, j, stream);
            fputc('\n', stream);
            heading = "";
        }
    }
}

static nd_status write_document(const void *context, FILE *stream, nd_error *error) {
    const document *text = context;
    if (text->lp->fault != NULL) {
        return ND_FAIL_SYSTEM(error, "%s", text->lp->fault);
    }
    for (const char *line = text->comment; *line != '\0';) {
        const int length = (int)strcspn(line, "\n");
        fprintf(stream, "\\ %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
    write_objective(text->lp, stream);
    write_rows(text->lp, stream);
    write_domains(text->lp, stream);
    fputs("End\n", stream);
    return ND_OK;
}

nd_status nd_lp_write(const nd_lp *lp, const char *comment, const char *path, nd_error *error) {
    return nd_write_file(path, write_document, &(document){lp, comment}, error);
}
