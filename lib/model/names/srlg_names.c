#include "model/names/srlg_names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/unicode.h"

enum { MOST_NAMED_GROUPS = 5 };

/* Round a name in a list that Python printed, such as ['duct', 'bridge']. */
static const char WRAPPING[] = " []{}'\"";
static const char TUPLE_WRAPPING[] = " ()'\"";

static bool means_none(const char *name) {
    static const char *const WORDS[] = {"", "-", "\u2013", "\u2014", "n/a", "none", "nan", "null"};
    for (int at = 0; at < ND_COUNT_OF(WORDS); at++) {
        if (strcasecmp(name, WORDS[at]) == 0) {
            return true;
        }
    }
    return false;
}

/* The bytes of a separator at `at`, in the name that starts at `name`. A stroke is part of a name
 * such as ge-0/0/1, and a space parts only numbers. */
static size_t separator_at(const char *name, const char *at) {
    static const char *const WIDE[] = {"\uff0c", "\uff1b", "\u3001", "\uff5c", "\uff0f"};
    const bool follows_number = at > name && name + nd_digits_at(name) == at;
    if (*at == ' ') {
        return follows_number && at[strspn(at, " 0123456789")] == '\0';
    }
    if (*at == '/') {
        const bool is_within_numbers = at > name && nd_is_digit(at[-1]) && nd_is_digit(at[1]);
        return follows_number ||
               !(is_within_numbers || (at == name + 1 && strncasecmp(name, "n/a", 3) == 0));
    }
    for (int mark = 0; mark < ND_COUNT_OF(WIDE); mark++) {
        if (strncmp(at, WIDE[mark], strlen(WIDE[mark])) == 0) {
            return strlen(WIDE[mark]);
        }
    }
    return strchr(ND_SRLG_SEPARATORS, *at) != NULL;
}

/* Moves `list` past its next name. One that is too long for an id is cut, but stays too long. */
static void next_name(const char **list, const char *wrapping, char name[ND_MAX_ID_LENGTH + 2]) {
    const char *start = *list + strspn(*list, wrapping);
    const char *end = start;
    while (*end != '\0' && separator_at(start, end) == 0) {
        end++;
    }
    *list = *end == '\0' ? end : end + separator_at(start, end);
    while (end > start && strchr(wrapping, end[-1]) != NULL) {
        end--;
    }
    snprintf(name, ND_MAX_ID_LENGTH + 2, "%.*s", (int)(end - start), start);
}

static const char *wrapping_of(const char *list) {
    if (*list == '(' && list[strlen(list) - 1] == ')') {
        return TUPLE_WRAPPING;
    }
    return *list == '[' || *list == '{' ? WRAPPING : " ";
}

nd_status nd_link_add_srlgs(nd_network *network, nd_link *link, const char *list, nd_error *error) {
    const char *wrapping = wrapping_of(list);
    const int known = link->srlgs.count;
    const bool has_stroke = strchr(list, '/') != NULL;
    while (*list != '\0') {
        char name[ND_MAX_ID_LENGTH + 2];
        next_name(&list, wrapping, name);
        ND_TRY(means_none(name) ? ND_OK : nd_link_add_srlg(network, link, name, error));
        if (has_stroke && link->srlgs.count > known && *list != '\0' && list[-1] == '/') {
            nd_notes_add(&network->warnings, "a stroke in \"srlg\" parts two groups: where it is "
                                             "part of one name, write a hyphen");
        }
    }
    return ND_OK;
}

bool nd_srlg_is_listable(const char *name) {
    char first[ND_MAX_ID_LENGTH + 2];
    const char *list = name;
    next_name(&list, wrapping_of(name), first);
    return strcmp(first, name) == 0 && !means_none(name);
}

nd_srlg_key nd_srlg_key_of(const char *name) {
    nd_srlg_key key;
    nd_fold(name, ND_FOLD_CASE, key.text, sizeof key.text);
    key.text[nd_length_without_zero_fraction(key.text)] = '\0';
    char *to = key.text;
    for (const char *from = key.text; *from != '\0';) {
        const size_t marks = strspn(from, " -_.:#");
        const bool follows_digit = to > key.text && nd_is_digit(to[-1]);
        from += marks;
        /* 1-12 is not 11-2, but 07 is 7. */
        if (marks > 0 && follows_digit && nd_is_digit(*from)) {
            *to++ = '-';
        } else if (marks == 0 && !follows_digit && *from == '0' && nd_is_digit(from[1])) {
            from++;
        } else if (marks == 0) {
            *to++ = *from++;
        }
    }
    *to = '\0';
    return key;
}

bool nd_srlg_index_fill(nd_srlg_index *index, const nd_network *network) {
    for (int group = 0; group < nd_names_count(&network->srlg_ids); group++) {
        const int key =
            nd_names_add(&index->keys, nd_srlg_key_of(nd_name(&network->srlg_ids, group)).text);
        if (key == ND_NONE || (key == index->firsts.count && !ND_PUSH(&index->firsts, group))) {
            return false;
        }
    }
    return true;
}

void nd_srlg_index_free(nd_srlg_index *index) {
    nd_names_free(&index->keys);
    free(index->firsts.items);
}

int nd_srlg_find(const nd_srlg_index *index, const char *name) {
    const int key = nd_names_find(&index->keys, nd_srlg_key_of(name).text);
    return key == ND_NONE ? ND_NONE : index->firsts.items[key];
}

/* Another group whose name starts or ends this one, as "duct" does "duct + bridge"; or ND_NONE. */
static int group_within(const nd_srlg_index *index, const char *name) {
    static const char MARKS[] = " +&" ND_SRLG_SEPARATORS;
    const int own = nd_srlg_find(index, name);
    for (const char *at = strpbrk(name, MARKS); at != NULL; at = strpbrk(at + 1, MARKS)) {
        char head[ND_MAX_ID_LENGTH + 1];
        snprintf(head, sizeof head, "%.*s", (int)(at - name), name);
        const int found[] = {nd_srlg_find(index, head), nd_srlg_find(index, at + 1)};
        for (int side = 0; side < ND_COUNT_OF(found); side++) {
            if (found[side] != ND_NONE && found[side] != own) {
                return found[side];
            }
        }
    }
    return ND_NONE;
}

nd_status nd_srlg_warn_of_names(const nd_network *network, nd_notes *warnings, nd_error *error) {
    const nd_names *ids = &network->srlg_ids;
    nd_srlg_index index = {0};
    const bool has_room = nd_srlg_index_fill(&index, network);
    int respelled_count = 0;
    int doubted_count = 0;
    for (int group = 0; has_room && group < nd_names_count(ids); group++) {
        const char *name = nd_name(ids, group);
        const int first = nd_srlg_find(&index, name);
        const int part = group_within(&index, name);
        if (first != group && respelled_count++ < MOST_NAMED_GROUPS) {
            nd_notes_add(warnings, "the srlg \"%s\" is taken as \"%s\"", name, nd_name(ids, first));
        }
        if (part != ND_NONE && doubted_count++ < MOST_NAMED_GROUPS) {
            nd_notes_add(warnings,
                         "the srlg \"%s\" is one group, and does not fail with \"%s\": if it is a "
                         "list, part its names with semicolons",
                         name, nd_name(ids, part));
        }
    }
    nd_srlg_index_free(&index);
    return ND_MEMORY_STATUS(has_room, error);
}
