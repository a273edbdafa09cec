#include "base/text/suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text/words.h"

enum { LONGEST_WORD = 63 };

static int least(int one, int other) {
    return one < other ? one : other;
}

static bool same_letter(char one, char other) {
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Insertions, deletions, changes and swaps of neighbours (optimal string alignment). */
static int edit_distance(const char *one, int one_length, const char *other, int other_length) {
    int rows[3][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= one_length; i++) {
        int *row = rows[i % 3];
        const int *above = rows[(i + 2) % 3];
        for (int j = 0; j <= other_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !same_letter(one[i - 1], other[j - 1]));
            if (i > 1 && j > 1 && same_letter(one[i - 1], other[j - 2]) &&
                same_letter(one[i - 2], other[j - 1])) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[one_length % 3][other_length];
}

void nd_suggest(nd_suggestion *suggestion, const char *known) {
    const int typed_length = (int)strnlen(suggestion->typed, LONGEST_WORD);
    const int known_length = (int)strnlen(known, LONGEST_WORD);
    const int shorter = least(typed_length, known_length);
    const int distance = edit_distance(suggestion->typed, typed_length, known, known_length);
    const bool is_part =
        shorter >= 3 && (strstr(known, suggestion->typed) || strstr(suggestion->typed, known));
    const bool is_near = is_part || distance <= (shorter + 1) / 3;
    if (is_near && (suggestion->nearest == NULL || distance < suggestion->distance)) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

void nd_suggest_names(nd_suggestion *suggestion, const nd_names *known) {
    for (int number = 0; number < nd_names_count(known); number++) {
        nd_suggest(suggestion, nd_name(known, number));
    }
}

void nd_error_unknown(nd_error *error, const char *what, const nd_suggestion *suggestion) {
    if (suggestion->nearest == NULL) {
        nd_error_set(error, "unknown %s \"%.200s\"", what, suggestion->typed);
    } else {
        nd_error_set(error, "unknown %s \"%.200s\" (did you mean \"%.200s\"?)", what,
                     suggestion->typed, suggestion->nearest);
    }
}

nd_status nd_names_require(const nd_names *known, const char *what, const char *typed, int *number,
                           nd_error *error) {
    *number = nd_names_find(known, typed);
    if (*number != ND_NONE) {
        return ND_OK;
    }
    nd_suggestion suggestion = {.typed = typed};
    nd_suggest_names(&suggestion, known);
    nd_error_unknown(error, what, &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_choose(const char *const *choices, const char *typed, int *choice, nd_error *error) {
    char listed[400] = "";
    for (int at = 0; choices[at] != NULL; at++) {
        if (strcasecmp(choices[at], typed) == 0) {
            *choice = at;
            return ND_OK;
        }
        nd_join(listed, sizeof listed, ", ", "%s", choices[at]);
    }
    return ND_FAIL(error, "\"%.200s\" is not one of: %s", typed, listed);
}
