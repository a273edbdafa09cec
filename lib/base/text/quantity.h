/* Quantities as planners write them, in options and files alike: "10 Gb/s", "2 ms", "1%". */
#ifndef ND_BASE_TEXT_QUANTITY_H
#define ND_BASE_TEXT_QUANTITY_H

#include "base/error.h"

typedef enum {
    ND_NUMBER,       /* no unit: a weight */
    ND_COUNT,        /* a whole number */
    ND_RATE,         /* b/s */
    ND_SIZE,         /* bytes */
    ND_TIME,         /* seconds */
    ND_FREQUENCY,    /* per second */
    ND_LENGTH,       /* km */
    ND_LOAD,         /* erlangs */
    ND_PROBABILITY,  /* up to 100%; a bare 1 or more is taken for a slip, and refused */
    ND_UTILIZATION,  /* a bare number over 1 is taken for a slip, and refused */
    ND_RATIO,        /* any factor or percentage */
    ND_COST,         /* of a result, in its currency if it has one */
    ND_AVAILABILITY, /* a share of time, shown with all its nines */
    ND_GROWTH,       /* a share a year, above -100%; a bare number over 1 is refused */
} nd_quantity;

/* A unit's size in base units: factor * 10^shift / divisor. The power of ten is kept apart so that
 * "1.1 ms" is exactly 0.0011. */
typedef struct {
    int shift;
    double factor;
    double divisor;
} nd_unit;

#define ND_BASE_UNIT ((nd_unit){0, 1, 1})

/* Whether the whole of `text` is a unit of the quantity, such as "Mbit/s". */
bool nd_unit_parse(nd_quantity quantity, const char *text, nd_unit *unit);

/* Reads a finite quantity into base units. Only a growth may be negative. */
nd_status nd_quantity_parse(nd_quantity quantity, const char *text, double *value, nd_error *error);

/* The same, where a bare number is in the unit `bare`. */
nd_status nd_quantity_parse_in(nd_quantity quantity, const char *text, nd_unit bare, double *value,
                               nd_error *error);

/* The same checks, for a bare number in base units. */
nd_status nd_quantity_check(nd_quantity quantity, double value, nd_error *error);

typedef struct {
    char text[48];
} nd_shown;

/* For people: a scaled unit and about four digits. NAN is "-", an infinity "unbounded",
 * and what is too small to matter "almost 0".
 * `nd_show(...).text` lives to the end of the expression, so it can be an argument of printf. */
nd_shown nd_show(nd_quantity quantity, double value);

/* A sign or a code, such as $ or EUR. Empty if it is not known. */
typedef struct {
    char text[16];
} nd_currency_name;

/* As nd_show, where a cost has the currency: $1,200 or 1,200 EUR. */
nd_shown nd_show_in(nd_currency_name currency, nd_quantity quantity, double value);

#endif
