#include "io/table/currency.h"

#include <string.h>
#include <strings.h>

#include "base/array.h"

static const nd_currency CURRENCIES[] = {
    {{"$", "USD", "US$"}, true},
    {{"\u00a3", "GBP"}, true},
    {{"\u00a5", "JPY", "CNY", "RMB"}, true},
    {{"\u20b9", "INR", "Rs"}, true},
    {{"\u20a9", "KRW"}, true},
    {{"\u20aa", "ILS"}, true},
    {{"AUD", "A$", "AU$"}, true},
    {{"NZD", "NZ$"}, true},
    {{"SGD", "S$"}, true},
    {{"HKD", "HK$"}, true},
    {{"MXN", "MX$"}, true},
    {{"CHF", "Fr.", "SFr."}, true},
    {{"\u20ac", "EUR", "euro", "euros"}, false},
    {{"CAD", "C$", "CA$"}, false},
    {{"BRL", "R$"}, false},
    {{"kr", "kr."}, false},
    {{"NOK"}, false},
    {{"SEK"}, false},
    {{"DKK"}, false},
    {{"z\u0142", "PLN"}, false},
    {{"K\u010d", "CZK"}, false},
    {{"Ft", "HUF"}, false},
    {{"\u20bd", "RUB"}, false},
    {{"\u20ba", "TRY"}, false},
    {{"ZAR"}, false},
};

static const char DIGITS[] = "0123456789";

const nd_currency *nd_currency_find(const char *word) {
    for (int at = 0; at < ND_COUNT_OF(CURRENCIES); at++) {
        const char *const *spellings = CURRENCIES[at].spellings;
        for (int way = 0; way < ND_COUNT_OF(CURRENCIES[at].spellings); way++) {
            if (spellings[way] != NULL && strcasecmp(word, spellings[way]) == 0) {
                return &CURRENCIES[at];
            }
        }
    }
    return NULL;
}

/* Among any spaces, the no-break ones too. */
static const nd_currency *currency_in(const char *text, size_t length) {
    char word[16];
    size_t used = 0;
    for (size_t at = 0; at < length && used + 1 < sizeof word; at++) {
        if (strncmp(text + at, "\u00a0", 2) == 0 || strncmp(text + at, "\u202f", 3) == 0) {
            at += text[at] == '\xc2' ? 1 : 2;
        } else if (text[at] != ' ') {
            word[used++] = text[at];
        }
    }
    word[used] = '\0';
    return used == 0 ? NULL : nd_currency_find(word);
}

const nd_currency *nd_currency_cut(char **text) {
    char *start = *text + strcspn(*text, DIGITS);
    if (*start == '\0') {
        return NULL;
    }
    char *end = start + strlen(start);
    while (strchr(DIGITS, end[-1]) == NULL) {
        end--;
    }
    const char *after = end + (strncmp(end, ",-", 2) == 0 || strncmp(end, ".-", 2) == 0 ? 2 : 0);
    const nd_currency *currency = NULL;
    if (start == *text) {
        currency = currency_in(after, strlen(after));
    } else if (*after == '\0') {
        currency = currency_in(*text, (size_t)(start - *text));
    }
    if (currency != NULL) {
        *text = start;
        *end = '\0';
    }
    return currency;
}
