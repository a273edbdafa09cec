/* ASCII digits, whatever the locale. */
#ifndef ND_BASE_DIGITS_H
#define ND_BASE_DIGITS_H

#include <stdbool.h>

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

#endif
