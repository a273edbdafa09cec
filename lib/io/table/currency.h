/* The sign or code of a currency beside a price. Costs have no unit, so it is only told apart. */
#ifndef ND_IO_TABLE_CURRENCY_H
#define ND_IO_TABLE_CURRENCY_H

#include <stdbool.h>

typedef struct {
    const char *spellings[4];
    bool has_decimal_point; /* wherever it is used */
} nd_currency;

/* The one that the whole word spells, in any letter case, or NULL. */
const nd_currency *nd_currency_find(const char *word);

/* Leaves the number alone of "$1,200", "1 200 €" or "kr 950,-". NULL if it has no currency. */
const nd_currency *nd_currency_cut(char **text);

#endif
