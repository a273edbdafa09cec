#include "io/lists/rated_groups.h"

#include <math.h>

#include "base/text/split.h"
#include "model/forwarding/srlg_availability.h"

static nd_status add_rating(nd_list *list, int name, char *text, nd_group_ratings *ratings) {
    nd_group_rating rating = {.name = name, .line = list->table.source->blamed_line};
    if (nd_list_is_blank(text)) {
        return ND_OK;
    }
    char *comma = strchr(text, ',');
    if (comma != NULL) {
        *comma = '.'; /* a share has no thousands */
    }
    ND_TRY(nd_key_parse(&ND_SRLG_AVAILABILITY_KEY, &rating.availability, text, ND_BASE_UNIT,
                        list->error));
    return ND_MEMORY_STATUS(ND_PUSH(ratings, rating), list->error);
}

static nd_status take_cell(nd_list *list, const nd_list_column *column, nd_span groups,
                           nd_group_ratings *ratings) {
    const int *names = list->network->srlg_members.items;
    char *rest = NULL;
    int at = 0;
    ND_TRY(nd_list_copy_cell(list, column, &rest));
    for (char *text = NULL; (text = nd_next_part(&rest, ";")) != NULL; at++) {
        ND_TRY(at < groups.count ? add_rating(list, names[groups.first + at], text, ratings)
                                 : ND_OK);
    }
    return at == groups.count
               ? ND_OK
               : ND_FAIL(list->error,
                         "the link is in %d risk group%s: give a figure for each, with ; between",
                         groups.count, nd_plural(groups.count));
}

nd_status nd_list_take_ratings(nd_list *list, const nd_link *link, nd_group_ratings *ratings) {
    const nd_list_column *column = nd_list_column_of(list, "srlg_availability");
    if (column == NULL || nd_list_is_blank(nd_list_cell(list, column))) {
        return ND_OK;
    }
    if (link->srlgs.count == 0) {
        nd_notes_add(&list->network->warnings, "%s: %s is not read for links without an \"srlg\"",
                     list->table.source->name, column->place);
        return ND_OK;
    }
    return nd_list_placed_optional(list, column, take_cell(list, column, link->srlgs, ratings));
}

static nd_status rate_group(nd_list *list, const nd_srlg_index *index, nd_group_rating rating) {
    const char *name = nd_name(&list->network->srlg_ids, rating.name);
    double *known = NULL;
    ND_TRY(nd_srlg_availability_place(list->network, index, name, &known, list->error));
    if (!isnan(*known) && fabs(*known - rating.availability) > 1e-14) {
        list->table.source->blamed_line = rating.line;
        return ND_FAIL(list->error,
                       "the risk group \"%s\" has another availability in a row above: give it "
                       "one, or leave this one blank",
                       name);
    }
    *known = rating.availability;
    return ND_OK;
}

nd_status nd_list_rate_groups(nd_list *list, const nd_group_ratings *ratings) {
    if (ratings->count == 0) {
        return ND_OK;
    }
    nd_srlg_index index = {0};
    nd_status status = ND_MEMORY_STATUS(nd_srlg_index_fill(&index, list->network), list->error);
    for (int at = 0; status == ND_OK && at < ratings->count; at++) {
        status = rate_group(list, &index, ratings->items[at]);
    }
    nd_srlg_index_free(&index);
    return status;
}
