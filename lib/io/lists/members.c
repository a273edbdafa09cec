#include "io/lists/members.h"

#include "model/forwarding/bundles.h"

/* A mark before just three digits groups them, unless the table has it for its decimals. */
static void write_with_points(const char *cell, nd_decimal decimal, char *plain) {
    for (; *cell != '\0'; cell++) {
        const bool is_mark = *cell == ',' || *cell == '.';
        const bool may_group = is_mark && strspn(cell + 1, "0123456789") == 3;
        if (!may_group || decimal == (*cell == ',' ? ND_DECIMAL_COMMA : ND_DECIMAL_POINT)) {
            *plain++ = (char)(is_mark ? '.' : *cell);
        } else if (decimal != ND_DECIMAL_COMMA && decimal != ND_DECIMAL_POINT) {
            *plain++ = *cell;
        }
    }
    *plain = '\0';
}

nd_status nd_list_take_bundle(nd_list *list, nd_list_column *column, nd_link *link) {
    char *text = NULL;
    nd_bundle bundle;
    ND_TRY(nd_list_copy_cell(list, column, &text));
    write_with_points(text, list->table.decimal, text);
    ND_TRY(nd_list_placed(list, column, nd_bundle_parse(text, column->bare, &bundle, list->error)));
    const char *times = strpbrk(text, "xX*");
    if (column->is_unit_assumed && times != NULL && bundle.kind_count == 1) {
        ND_TRY(nd_list_question_bare(list, column, times + 1 + strspn(times + 1, " ")));
    }
    return nd_link_state_members(list->network, link, &bundle, list->error);
}

/* Of the interfaces in a list such as "et-0/0/1, et-0/0/2"; 0 if the cell is no such list. */
static int count_interfaces(const char *cell) {
    int count = 0;
    while (*(cell += strspn(cell, ",; \r\n")) != '\0') {
        const size_t length = strcspn(cell, ",;\r\n");
        const size_t first_digit = strcspn(cell, "0123456789");
        if (first_digit >= length || strchr("0123456789+-.", *cell) != NULL ||
            memchr(cell + first_digit, ' ', length - first_digit) != NULL ||
            memchr(cell + first_digit, '-', length - first_digit) != NULL) {
            return 0;
        }
        cell += length;
        count++;
    }
    return count;
}

nd_status nd_list_take_members(nd_list *list, nd_list_column *column, nd_link *link) {
    const char *cell = nd_list_cell(list, column);
    const int listed = nd_is(column->key, "members") ? count_interfaces(cell) : 0;
    if (nd_is(cell, "0")) { /* an inventory's word for a link that is no bundle */
        return ND_OK;
    }
    return listed > 0 ? nd_key_set(&column->number, link, listed, list->error)
                      : nd_list_take_number(list, column, link);
}

void nd_list_total_members(nd_list *list, nd_link *link) {
    if (link->members == 1 || link->member_kinds.count > 0 || !(link->capacity_bps > 0)) {
        return;
    }
    const nd_list_column *column = nd_list_column_of(list, "capacity");
    if (column == NULL || nd_list_is_as_exported(list)) {
        return;
    }
    const char *heading = list->headings[column->at];
    const nd_heading words = nd_heading_of(heading);
    const bool is_of_each = strstr(words.name, "member") != NULL;
    link->capacity_bps *= is_of_each ? link->members : 1;
    nd_notes_add(&list->network->assumptions,
                 is_of_each ? "%s: \"%.40s\" is read as the rate of each member of a bundle"
                            : "%s: \"%.40s\" is read as the total of a bundle; for the rate of "
                              "each member, call it \"member speed\"",
                 list->table.source->name, heading);
}
