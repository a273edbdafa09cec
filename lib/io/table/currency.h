/* The sign or code of a currency beside a price. Nothing is ever converted. */
#ifndef ND_IO_TABLE_CURRENCY_H
#define ND_IO_TABLE_CURRENCY_H

#include "base/text/quantity.h"

typedef struct {
    const char *spellings[4];
    bool has_decimal_point; /* wherever it is used */
} nd_currency;

/* The one that the whole word spells, in any letter case, or NULL. */
const nd_currency *nd_currency_find(const char *word);

/* Leaves the number alone of "$1,200", "1 200 €" or "kr 950,-". NULL if it has no currency. */
const nd_currency *nd_currency_cut(char **text);

/* The currency that a price or its heading has among its words, as it is spelt there: "$1,200",
 * "Price (EUR/month)". Empty if there is none. */
nd_currency_name nd_currency_named_in(const char *text);

/* Any short word or sign, known or not. */
nd_status nd_currency_parse(const char *text, nd_currency_name *name, nd_error *error);

#endif
