#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15, /* a whole number of so many digits is a double */
    EXACT_POWER = 22,  /* so is ten to this power */
    KEPT_DIGITS = 770, /* no later digit can change the rounding */
    LARGEST_EXPONENT = 100000
};

typedef struct {
    char digits[KEPT_DIGITS + 24]; /* without leading zeros; room for an exponent */
    int count;
    long exponent;
    uint64_t whole; /* the digits' value, while count <= EXACT_DIGITS */
} decimal;

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static const char *scan_digits(const char *at, decimal *number, bool after_point) {
    for (; is_digit(*at); at++) {
        if (number->count == KEPT_DIGITS) {
            number->exponent += !after_point;
            continue;
        }
        number->exponent -= after_point;
        if (number->count > 0 || *at != '0') {
            number->digits[number->count++] = *at;
            number->whole = number->whole * 10 + (uint64_t)(*at - '0');
        }
    }
    return at;
}

/* An E without digits is left alone: it may stand for erlangs. */
static const char *scan_exponent(const char *at, decimal *number) {
    if (*at != 'e' && *at != 'E') {
        return at;
    }
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digit)) {
        return at;
    }
    long exponent = 0;
    for (; is_digit(*digit); digit++) {
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + (*digit - '0') : exponent;
    }
    number->exponent += at[1] == '-' ? -exponent : exponent;
    return digit;
}

/* Clinger's exact case, else strtod on text without a point, which no locale reads otherwise. */
static double value_of(decimal *number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count == 0) {
        return 0;
    }
    if (number->count <= EXACT_DIGITS && labs(number->exponent) <= EXACT_POWER) {
        const double whole = (double)number->whole;
        return number->exponent < 0 ? whole / powers[-number->exponent]
                                    : whole * powers[number->exponent];
    }
    snprintf(number->digits + number->count, sizeof number->digits - (size_t)number->count, "e%ld",
             number->exponent);
    return strtod(number->digits, NULL);
}

const char *nd_number_scan(const char *text, int shift, double *value) {
    const char *at = text + (*text == '-' || *text == '+');
    if (!is_digit(at[0]) && !(at[0] == '.' && is_digit(at[1]))) {
        return NULL;
    }
    decimal number;
    number.count = 0;
    number.exponent = shift;
    number.whole = 0;
    at = scan_digits(at, &number, false);
    if (*at == '.') {
        at = scan_digits(at + 1, &number, true);
    }
    at = scan_exponent(at, &number);
    const double size = value_of(&number);
    *value = *text == '-' && size > 0 ? -size : size;
    return at;
}

static int write_digits(double value, int digits, char text[ND_NUMBER_SIZE]) {
    const int length = snprintf(text, ND_NUMBER_SIZE, "%.*g", digits, value);
    char *comma = strchr(text, ',');
    if (comma != NULL) {
        *comma = '.';
    }
    return length;
}

int nd_number_write(double value, char text[ND_NUMBER_SIZE]) {
    if (fabs(value) < 1e15 && value == trunc(value)) {
        return snprintf(text, ND_NUMBER_SIZE, "%lld", (long long)value);
    }
    for (int digits = EXACT_DIGITS; digits < 17; digits++) {
        const int length = write_digits(value, digits, text);
        double back = 0;
        if (nd_number_scan(text, 0, &back) != NULL && back == value) {
            return length;
        }
    }
    return write_digits(value, 17, text);
}
