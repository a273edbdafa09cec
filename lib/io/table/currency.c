#include "io/table/currency.h"

#include <ctype.h>
#include <stdio.h>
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
    const int first = *word | ('a' - 'A'); /* alike in both cases, and quicker to compare */
    for (int at = 0; at < ND_COUNT_OF(CURRENCIES); at++) {
        const char *const *spellings = CURRENCIES[at].spellings;
        for (int way = 0; way < ND_COUNT_OF(CURRENCIES[at].spellings); way++) {
            if (spellings[way] != NULL && (*spellings[way] | ('a' - 'A')) == first &&
                strcasecmp(word, spellings[way]) == 0) {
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

/* A word in its usual letter case, or empty if it is no currency. */
static nd_currency_name spelling_of(const char *word, size_t length) {
    nd_currency_name name = {""};
    char typed[sizeof name.text];
    snprintf(typed, sizeof typed, "%.*s", (int)length, word);
    const nd_currency *currency = nd_currency_find(typed);
    for (int way = 0; currency != NULL && way < ND_COUNT_OF(currency->spellings); way++) {
        if (currency->spellings[way] != NULL && strcasecmp(typed, currency->spellings[way]) == 0) {
            snprintf(name.text, sizeof name.text, "%s", currency->spellings[way]);
        }
    }
    return name;
}

static size_t gap_length(const char *text) {
    if (strncmp(text, "\u00a0", 2) == 0 || strncmp(text, "\u202f", 3) == 0) {
        return *text == '\xc2' ? 2 : 3;
    }
    return *text != '\0' && strchr("0123456789 _()[]/,.;*?-\"\\#", *text) != NULL;
}

nd_currency_name nd_currency_named_in(const char *text) {
    bool is_divisor = false; /* as the feet of "per ft" are */
    while (*text != '\0') {
        size_t length = 0;
        while (text[length] != '\0' && gap_length(text + length) == 0) {
            length++;
        }
        const bool has_stop =
            text[length] == '.' && strncasecmp(text + length - (length > 1 ? 2 : 0), "fr", 2) == 0;
        const nd_currency_name name = spelling_of(text, length + has_stop);
        if (*name.text != '\0' && !is_divisor) {
            return name;
        }
        is_divisor = text[length] == '/' || (length == 3 && strncasecmp(text, "per", 3) == 0) ||
                     (length == 0 && is_divisor);
        text += length + gap_length(text + length);
    }
    return (nd_currency_name){""};
}

nd_status nd_currency_parse(const char *text, nd_currency_name *name, nd_error *error) {
    bool is_word = strlen(text) < sizeof name->text;
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        is_word &= *at > 0x7f || isalpha(*at) || *at == '$' || *at == '.';
    }
    if (!is_word) {
        return ND_FAIL(error, "currency: \"%.40s\" is not a sign or a code, such as $ or EUR",
                       text);
    }
    snprintf(name->text, sizeof name->text, "%s", text);
    return ND_OK;
}
