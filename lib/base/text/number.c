#include "base/text/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"

enum {
    EXACT_DIGITS = 15,  /* a whole number of so many digits is a double */
    EXACT_POWER = 22,   /* so is ten to this power */
    ENOUGH_DIGITS = 17, /* to tell any two doubles apart */
    KEPT_DIGITS = 770,  /* no later digit can change the rounding */
    LARGEST_EXPONENT = 100000
};

typedef struct {
    char digits[KEPT_DIGITS + 24]; /* without leading zeros; room for an exponent */
    int count;
    long exponent;
    uint64_t whole; /* the digits' value, while count <= EXACT_DIGITS */
} decimal;

static const char *scan_digits(const char *at, decimal *number, bool after_point) {
    for (; nd_is_digit(*at); at++) {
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
    if (!nd_is_digit(*digit)) {
        return at;
    }
    long exponent = 0;
    for (; nd_is_digit(*digit); digit++) {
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
    if (!nd_is_digit(at[0]) && !(at[0] == '.' && nd_is_digit(at[1]))) {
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

/* The plain way, for any value. */
static int write_by_trial(double value, char text[ND_NUMBER_SIZE]) {
    for (int digits = EXACT_DIGITS; digits < ENOUGH_DIGITS; digits++) {
        const int length = write_digits(value, digits, text);
        double back = 0;
        if (nd_number_scan(text, 0, &back) != NULL && back == value) {
            return length;
        }
    }
    return write_digits(value, ENOUGH_DIGITS, text);
}

/* The last `count` digits of `whole`, two at a time. Returns their end. */
static char *put_digits(char *at, uint64_t whole, int count) {
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    int left = count;
    for (; left >= 2; left -= 2, whole /= 100) {
        memcpy(at + left - 2, PAIRS + whole % 100 * 2, 2);
    }
    if (left == 1) {
        *at = (char)('0' + whole % 10);
    }
    return at + count;
}

static char *put_whole(char *at, uint64_t whole) {
    int count = 1;
    for (uint64_t limit = 10; limit <= whole; limit *= 10) {
        count++;
    }
    return put_digits(at, whole, count);
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

static const uint64_t LEAST_OF_17_DIGITS = 10000000000000000U;
static const uint64_t LEADING_BIT = (uint64_t)1 << 52;

/* A double, exactly: scaled / 2^shift has 17 digits before its point, and the first of them stands
 * for 10^exponent. The next double is `gap` further, on the same scale. */
typedef struct {
    wide scaled, gap;
    int shift, exponent;
    bool is_power_of_two; /* then the double below is half as far */
} expansion;

static wide power_of_five(int exponent) {
    static const uint64_t POWERS[] = {1,           5,           25,        125,        625,
                                      3125,        15625,       78125,     390625,     1953125,
                                      9765625,     48828125,    244140625, 1220703125, 6103515625,
                                      30517578125, 152587890625};
    return (wide)POWERS[exponent / 2] * POWERS[exponent - exponent / 2];
}

/* From 1e-15 to 1e15, where 53 bits times the power of five fit in 128. */
static expansion expand(double size) {
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const int binary_exponent = (int)(bits >> 52) - 1023;
    const uint64_t mantissa = bits % LEADING_BIT + LEADING_BIT;
    /* 1233 / 4096 is log10(2), so this is right or one too high; the 16 makes it round down. */
    const int exponent = (binary_exponent * 1233 + 16 * 4096) / 4096 - 15;
    const int tens = ENOUGH_DIGITS - 1 - exponent;
    const wide gap = power_of_five(tens);
    expansion number = {mantissa * gap, gap, 52 - binary_exponent - tens, exponent,
                        mantissa == LEADING_BIT};
    if (number.scaled >> number.shift < LEAST_OF_17_DIGITS) {
        number.scaled *= 5;
        number.gap *= 5;
        number.shift--;
        number.exponent--;
    }
    return number;
}

/* Rounds the 17 digits to a multiple of `step`, a tie to even. True if that reads back the same. */
static inline bool round_to(const expansion *number, uint64_t step, uint64_t *digits) {
    const uint64_t steps = (uint64_t)(number->scaled >> number->shift) / step;
    const wide below = number->scaled - ((wide)(steps * step) << number->shift);
    const wide above = ((wide)step << number->shift) - below;
    const bool goes_up = above < below || (above == below && steps % 2 == 1);
    *digits = (steps + goes_up) * step;
    return (goes_up ? above * 2 : below * (number->is_power_of_two ? 4 : 2)) < number->gap;
}

/* As %g lays out 17 digits, the first of which stands for 10^exponent. */
static char *lay_out(char *at, uint64_t digits, int exponent) {
    const bool is_scientific = exponent < -4;
    if (exponent < 0 && !is_scientific) {
        *at++ = '0';
        *at++ = '.';
        at = put_digits(put_digits(at, 0, -exponent - 1), digits, ENOUGH_DIGITS);
    } else {
        const size_t before_point = is_scientific ? 1 : (size_t)exponent + 1;
        put_digits(at + 1, digits, ENOUGH_DIGITS);
        memmove(at, at + 1, before_point);
        at[before_point] = '.';
        at += ENOUGH_DIGITS + 1;
    }
    while (at[-1] == '0') {
        at--;
    }
    at -= at[-1] == '.';
    return is_scientific ? put_digits(stpcpy(at, "e-"), (uint64_t)-exponent, 2) : at;
}

/* The text of write_by_trial, in whole-number arithmetic. NULL outside the range of that. */
static char *put_fraction(char *at, double size) {
    if (!(size >= 1e-15 && size < 1e15)) {
        return NULL;
    }
    const expansion number = expand(size);
    uint64_t digits = 0;
    if (!round_to(&number, 100, &digits) && !round_to(&number, 10, &digits)) {
        round_to(&number, 1, &digits);
    }
    const bool carries = digits == 10 * LEAST_OF_17_DIGITS;
    return lay_out(at, carries ? LEAST_OF_17_DIGITS : digits, number.exponent + carries);
}
#else
#define put_fraction(at, size) NULL
#endif

int nd_number_write(double value, char text[ND_NUMBER_SIZE]) {
    const double size = fabs(value);
    text[0] = '-';
    char *start = text + (value < 0);
    const bool is_whole = size < 1e15 && size == (double)(int64_t)size;
    char *end = is_whole ? put_whole(start, (uint64_t)size) : put_fraction(start, size);
    if (end == NULL) {
        return write_by_trial(value, text);
    }
    *end = '\0';
    return (int)(end - text);
}
