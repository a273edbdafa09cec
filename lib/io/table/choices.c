#include "io/table/choices.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/suggest.h"
#include "base/text/unicode.h"
#include "base/text/words.h"

enum { MOST_KEPT_HEADINGS = 200, FOLDED_SIZE = 1024 };

static const char *trimmed(nd_pool *pool, const char *text, size_t length) {
    for (; length > 0 && *text == ' '; length--) {
        text++;
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    return nd_pool_text(pool, text, length);
}

static nd_status add_choice(nd_table_choices *choices, nd_table_choice choice, nd_error *error) {
    return ND_MEMORY_STATUS(!choices->pool.failed && ND_PUSH(&choices->list, choice), error);
}

nd_status nd_choose_column(nd_table_choices *choices, const char *typed, nd_error *error) {
    const char *mark = strchr(typed, '=');
    if (mark == NULL || mark == typed || mark[1] == '\0') {
        return ND_FAIL(error, "\"%.80s\" is not KEY=HEADING, such as capacity=Size", typed);
    }
    const nd_table_choice choice = {.kind = ND_COLUMN_CHOICE,
                                    .typed = typed,
                                    .heading = trimmed(&choices->pool, mark + 1, strlen(mark + 1)),
                                    .text = trimmed(&choices->pool, typed, (size_t)(mark - typed))};
    return add_choice(choices, choice, error);
}

nd_status nd_choose_rows(nd_table_choices *choices, const char *typed, nd_error *error) {
    const char *mark = strchr(typed, '=');
    const bool is_unequal = mark != NULL && mark > typed && mark[-1] == '!';
    char value[FOLDED_SIZE];
    if (mark == NULL || mark - is_unequal == typed || mark[-1] == '<' || mark[-1] == '>') {
        return ND_FAIL(
            error, "\"%.80s\" is not COLUMN=VALUE or COLUMN!=VALUE, such as State=active", typed);
    }
    if (nd_fold(mark + 1 + (mark[1] == '='), ND_FOLD_CASE, value, sizeof value) >= sizeof value) {
        return ND_FAIL(error, "the value is longer than %d bytes", FOLDED_SIZE - 1);
    }
    const nd_table_choice choice = {
        .kind = is_unequal ? ND_WHERE_UNEQUAL : ND_WHERE_EQUAL,
        .typed = typed,
        .heading = trimmed(&choices->pool, typed, (size_t)(mark - is_unequal - typed)),
        .text = trimmed(&choices->pool, value, strlen(value))};
    return add_choice(choices, choice, error);
}

static nd_status refuse_unused(const nd_table_choices *choices, const nd_table_choice *choice,
                               nd_error *error) {
    const int count = nd_names_count(&choices->headings);
    if (count == 0) {
        return ND_FAIL(error, "it is for tables, and this run reads none");
    }
    if (choice->kind == ND_COLUMN_CHOICE && !choice->is_key_known) {
        return ND_FAIL(error,
                       "\"%.60s\" is no key of a table that this run reads: the key comes first, "
                       "as in capacity=Size; see netdim-formats(7)",
                       choice->text);
    }
    char listed[200] = "";
    nd_suggestion suggestion = {.typed = choice->heading};
    for (int at = 0; at < count; at++) {
        nd_join(listed, sizeof listed, ", ", "%s", nd_name(&choices->headings, at));
        nd_suggest(&suggestion, nd_name(&choices->headings, at));
    }
    return ND_FAIL(error, "no table%s has a column \"%.60s\"; %s %s%s",
                   choice->kind == ND_COLUMN_CHOICE ? " that takes this key" : "", choice->heading,
                   suggestion.nearest != NULL ? "the nearest is" : "the headings are",
                   suggestion.nearest != NULL ? suggestion.nearest : listed,
                   suggestion.nearest == NULL && strlen(listed) + 1 == sizeof listed ? "..." : "");
}

nd_status nd_check_choices_used(const nd_table_choices *choices, nd_error *error) {
    for (int at = 0; choices != NULL && at < choices->list.count; at++) {
        const nd_table_choice *choice = &choices->list.items[at];
        if (!choice->is_used) {
            const nd_status status = refuse_unused(choices, choice, error);
            nd_error_place(error, "--%s %.80s",
                           choice->kind == ND_COLUMN_CHOICE ? "column" : "where", choice->typed);
            return status;
        }
    }
    return ND_OK;
}

void nd_table_choices_free(nd_table_choices *choices) {
    free(choices->list.items);
    nd_notes_free(&choices->assumptions);
    nd_names_free(&choices->headings);
    nd_pool_free(&choices->pool);
}

void nd_table_choose(nd_table_reader *table, nd_table_choices *choices, nd_key_test *knows,
                     const void *context) {
    table->choosing.choices = choices != NULL && choices->list.count > 0 ? choices : NULL;
    table->choosing.knows = knows;
    table->choosing.context = context;
}

/* 2 for the very text, and 1 for the same words, with or without the unit. */
static int likeness(const char *written, const char *typed, const nd_heading *words) {
    if (strcmp(written, typed) == 0) {
        return 2;
    }
    const nd_heading heading = nd_heading_of(written);
    return *words->name != '\0' && strcmp(heading.name, words->name) == 0 &&
           (*words->unit == '\0' || strcasecmp(heading.unit, words->unit) == 0);
}

static nd_chosen_column find_column(const char *const *headings, int count, const char *typed) {
    const nd_heading words = nd_heading_of(typed);
    nd_chosen_column found = {.at = ND_NONE};
    int best = 1;
    for (int at = 0; at < count; at++) {
        const int score = likeness(headings[at], typed, &words);
        if (score > best || (score == best && found.at == ND_NONE)) {
            found = (nd_chosen_column){.at = at, .written = headings[at]};
            best = score;
        } else if (score == best) {
            found.is_repeated = true;
        }
    }
    return found;
}

/* In brackets, at its end, or all of it. */
static nd_heading unit_of(const char *text) {
    static const nd_quantity QUANTITIES[] = {ND_RATE, ND_LENGTH, ND_TIME, ND_LOAD};
    nd_heading heading = nd_heading_of(text);
    nd_unit unit;
    for (int at = 0; at < ND_COUNT_OF(QUANTITIES) && *heading.unit == '\0'; at++) {
        if (strlen(text) > 1 && nd_unit_parse(QUANTITIES[at], text, &unit)) {
            snprintf(heading.unit, sizeof heading.unit, "%.31s", text);
        } else {
            nd_heading_unit(&heading, QUANTITIES[at], &unit);
        }
    }
    return heading;
}

static bool is_known(const nd_table_reader *table, const nd_table_choice *choice) {
    return choice->kind == ND_COLUMN_CHOICE && table->choosing.knows != NULL &&
           table->choosing.knows(table->choosing.context, choice->text);
}

static nd_status find_columns(nd_table_reader *table, const char *const *headings, int count,
                              nd_error *error) {
    nd_table_choosing *choosing = &table->choosing;
    choosing->columns.count = 0;
    for (int at = 0; at < choosing->choices->list.count; at++) {
        const nd_table_choice *choice = &choosing->choices->list.items[at];
        const nd_chosen_column column = choice->kind != ND_COLUMN_CHOICE || is_known(table, choice)
                                            ? find_column(headings, count, choice->heading)
                                            : (nd_chosen_column){.at = ND_NONE};
        ND_TRY_MEMORY(ND_PUSH(&choosing->columns, column), error);
    }
    return ND_OK;
}

bool nd_table_is_chosen(const nd_table_reader *table, int column) {
    const nd_table_choosing *choosing = &table->choosing;
    for (int at = 0; column != ND_NONE && at < choosing->columns.count; at++) {
        if (choosing->columns.items[at].at == column &&
            choosing->choices->list.items[at].kind == ND_COLUMN_CHOICE) {
            return true;
        }
    }
    return false;
}

const char *nd_table_written_heading(const nd_table_reader *table, int column) {
    for (int at = 0; at < table->choosing.columns.count; at++) {
        if (table->choosing.columns.items[at].at == column &&
            table->choosing.choices->list.items[at].kind == ND_COLUMN_CHOICE) {
            return table->choosing.columns.items[at].written;
        }
    }
    return nd_table_text(table, column);
}

/* The key keeps the heading's unit, unless it has its own. */
static nd_status rename_column(nd_table_reader *table, int column, const char *key,
                               nd_error *error) {
    nd_pool *pool = &table->choosing.pool;
    char **cells = table->cells.items;
    const nd_heading own = unit_of(key);
    const nd_heading written = unit_of(cells[column]);
    char *name = *own.unit != '\0' || *written.unit == '\0'
                     ? nd_pool_format(pool, "%s", key)
                     : nd_pool_format(pool, "%s (%s)", key, written.unit);
    ND_TRY_MEMORY(name != NULL, error);
    cells[column] = name;
    for (int at = 0; at < table->cells.count; at++) {
        if (!nd_table_is_chosen(table, at) && strcmp(unit_of(cells[at]).name, own.name) == 0) {
            name = nd_pool_format(pool, "other %s", cells[at]);
            ND_TRY_MEMORY(name != NULL, error);
            cells[at] = name;
        }
    }
    return ND_OK;
}

nd_status nd_table_show_keys(nd_table_reader *table, nd_error *error) {
    const nd_table_choosing *choosing = &table->choosing;
    if (choosing->has_header) {
        return ND_OK;
    }
    ND_TRY(find_columns(table, (const char *const *)table->cells.items, table->cells.count, error));
    for (int at = 0; at < choosing->columns.count; at++) {
        const nd_table_choice *choice = &choosing->choices->list.items[at];
        if (choice->kind == ND_COLUMN_CHOICE && choosing->columns.items[at].at != ND_NONE) {
            ND_TRY(rename_column(table, choosing->columns.items[at].at, choice->text, error));
        }
    }
    return ND_OK;
}

static nd_status check_column(const nd_table_choosing *choosing, int at, nd_error *error) {
    const nd_table_choice *choice = &choosing->choices->list.items[at];
    const nd_chosen_column *column = &choosing->columns.items[at];
    const bool is_of_key = choice->kind == ND_COLUMN_CHOICE;
    if (column->is_repeated) {
        return ND_FAIL(error, "--%s %.80s: several columns are headed so: rename one",
                       is_of_key ? "column" : "where", choice->typed);
    }
    for (int earlier = 0; is_of_key && earlier < at; earlier++) {
        const nd_table_choice *other = &choosing->choices->list.items[earlier];
        const int other_at = choosing->columns.items[earlier].at;
        if (other->kind == ND_COLUMN_CHOICE && other_at != ND_NONE &&
            (other_at == column->at) != (strcasecmp(other->text, choice->text) == 0)) {
            return ND_FAIL(error, "--column %.80s and --column %.80s both fit this table: keep one",
                           other->typed, choice->typed);
        }
    }
    return ND_OK;
}

static nd_status keep_headings(nd_table_reader *table, const char *const *headings, int count,
                               nd_error *error) {
    nd_names *kept = &table->choosing.choices->headings;
    for (int at = 0; at < count && nd_names_count(kept) < MOST_KEPT_HEADINGS; at++) {
        const char *text =
            nd_table_is_chosen(table, at) ? nd_table_written_heading(table, at) : headings[at];
        ND_TRY_MEMORY(*text == '\0' || nd_names_add(kept, text) != ND_NONE, error);
    }
    return ND_OK;
}

static nd_status settle(nd_table_reader *table, const char *const *headings, int count,
                        nd_error *error) {
    nd_table_choosing *choosing = &table->choosing;
    choosing->has_header = true;
    for (int at = 0; at < choosing->columns.count; at++) {
        nd_table_choice *choice = &choosing->choices->list.items[at];
        nd_chosen_column *column = &choosing->columns.items[at];
        const bool is_of_rows = choice->kind != ND_COLUMN_CHOICE;
        if (is_of_rows && column->at == ND_NONE) { /* it may go by the key that --column gave it */
            *column = find_column(headings, count, choice->heading);
        }
        choice->is_key_known |= is_known(table, choice);
        if (column->at != ND_NONE) {
            ND_TRY(check_column(choosing, at, error));
            choice->is_used = true;
            choosing->filters |= is_of_rows;
        }
    }
    return keep_headings(table, headings, count, error);
}

nd_status nd_table_take_header(nd_table_reader *table, nd_error *error) {
    return table->choosing.choices == NULL
               ? ND_OK
               : settle(table, (const char *const *)table->cells.items, table->cells.count, error);
}

nd_status nd_table_take_headings(nd_table_reader *table, const char *const *headings, int count,
                                 nd_error *error) {
    nd_table_choosing *choosing = &table->choosing;
    if (choosing->choices == NULL) {
        return ND_OK;
    }
    ND_TRY(find_columns(table, headings, count, error));
    for (int at = 0; at < choosing->columns.count; at++) {
        const nd_table_choice *choice = &choosing->choices->list.items[at];
        const bool is_number = choice->heading[nd_digits_at(choice->heading)] == '\0';
        const long number = is_number ? strtol(choice->heading, NULL, 10) : 0;
        if (choice->kind != ND_COLUMN_CHOICE && number >= 1 && number <= count) {
            choosing->columns.items[at] = (nd_chosen_column){.at = (int)number - 1};
        }
    }
    return settle(table, headings, count, error);
}

static bool is_value(const char *cell, const char *value) {
    if (strcasecmp(cell, value) == 0) {
        return true;
    }
    const char *at = cell;
    while (*at >= ' ' && *at <= '~' && !(at[0] == ' ' && at[1] == ' ')) {
        at++;
    }
    char folded[FOLDED_SIZE];
    return *at != '\0' && nd_fold(cell, ND_FOLD_CASE, folded, sizeof folded) < sizeof folded &&
           strcmp(folded, value) == 0;
}

/* Several values for one column are alternatives. */
static bool has_any_value(const nd_table_reader *table, int column) {
    const nd_table_choosing *choosing = &table->choosing;
    for (int at = 0; at < choosing->columns.count; at++) {
        const nd_table_choice *choice = &choosing->choices->list.items[at];
        if (choice->kind == ND_WHERE_EQUAL && choosing->columns.items[at].at == column &&
            is_value(nd_table_text(table, column), choice->text)) {
            return true;
        }
    }
    return false;
}

/* The choice that leaves out the row at hand, or NULL. */
static const nd_table_choice *find_objection(const nd_table_reader *table) {
    const nd_table_choosing *choosing = &table->choosing;
    for (int at = 0; at < choosing->columns.count; at++) {
        const nd_table_choice *choice = &choosing->choices->list.items[at];
        const int column = choosing->columns.items[at].at;
        if (column != ND_NONE && choice->kind != ND_COLUMN_CHOICE &&
            (choice->kind == ND_WHERE_EQUAL
                 ? !has_any_value(table, column)
                 : is_value(nd_table_text(table, column), choice->text))) {
            return choice;
        }
    }
    return NULL;
}

static nd_status report_rows(const nd_table_reader *table, nd_error *error) {
    const nd_table_choosing *choosing = &table->choosing;
    if (choosing->kept_count == 0 && choosing->left_count > 0) {
        return ND_FAIL(error, "--where leaves no row: the first fails %s", choosing->first_left);
    }
    nd_notes *notes = &choosing->choices->assumptions;
    nd_notes_add(notes, "%s: --where leaves out %.0f of %.0f rows", table->source->name,
                 choosing->left_count, choosing->left_count + choosing->kept_count);
    return ND_MEMORY_STATUS(!notes->failed, error);
}

nd_status nd_table_judge_row(nd_table_reader *table, bool *is_wanted, nd_error *error) {
    nd_table_choosing *choosing = &table->choosing;
    if (table->cells.count == 0) {
        *is_wanted = true;
        return report_rows(table, error);
    }
    const nd_table_choice *objection = find_objection(table);
    *is_wanted = objection == NULL;
    if (objection == NULL) {
        choosing->kept_count += !table->is_counted;
    } else if (choosing->left_count++ == 0) {
        const int column = choosing->columns.items[objection - choosing->choices->list.items].at;
        snprintf(choosing->first_left, sizeof choosing->first_left, "%.60s, as it has \"%.40s\"",
                 objection->typed, nd_table_text(table, column));
    }
    table->is_counted = true;
    return ND_OK;
}
