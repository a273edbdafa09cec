/* ASCII digits, whatever the locale. */
#ifndef ND_BASE_TEXT_DIGITS_H
#define ND_BASE_TEXT_DIGITS_H

#include <stdbool.h>
#include <string.h>

static inline bool nd_is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* How many the text starts with. */
static inline int nd_digits_at(const char *text) {
    int count = 0;
    while (nd_is_digit(text[count])) {
        count++;
    }
    return count;
}

/* The text's length, less the fraction of a whole number that was written as 101.0. */
static inline size_t nd_length_without_zero_fraction(const char *text) {
    const char *end = text + nd_digits_at(text);
    const bool has_one =
        end > text && end[0] == '.' && end[1] == '0' && end[1 + strspn(end + 1, "0")] == '\0';
    return has_one ? (size_t)(end - text) : strlen(text);
}

#endif
