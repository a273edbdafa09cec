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

static inline bool nd_has_digit(const char *text) {
    return nd_is_digit(*text) || strpbrk(text, "0123456789") != NULL;
}

/* Of `width` digits. */
static inline int nd_number_at(const char *text, int width) {
    int number = 0;
    for (int at = 0; at < width; at++) {
        number = 10 * number + text[at] - '0';
    }
    return number;
}

/* Passes .25 or ,25 if it is there, and gives it in thousandths. */
static inline const char *nd_read_fraction(const char *text, int *thousandths) {
    *thousandths = 0;
    if ((*text != '.' && *text != ',') || !nd_is_digit(text[1])) {
        return text;
    }
    text++;
    for (int weight = 100; nd_is_digit(*text); text++, weight /= 10) {
        *thousandths += weight * (*text - '0');
    }
    return text;
}

/* The text's length, less the fraction of a whole number that was written as 101.0. */
static inline size_t nd_length_without_zero_fraction(const char *text) {
    const char *end = text + nd_digits_at(text);
    const bool has_one =
        end > text && end[0] == '.' && end[1] == '0' && end[1 + strspn(end + 1, "0")] == '\0';
    return has_one ? (size_t)(end - text) : strlen(text);
}

#endif
