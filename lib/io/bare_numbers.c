#include "io/bare_numbers.h"

#include <string.h>

#include "base/text/number.h"

#define LEAST_LIKELY_BPS 1e6
#define LONGEST_PROPAGATION_S 0.3 /* by way of a geostationary satellite */

bool nd_is_bare(const char *text, double *number) {
    const char *end = nd_number_scan(text, 0, number);
    return end != NULL && *end == '\0';
}

bool nd_is_unlikely(const char *name, nd_quantity quantity, double number) {
    if (quantity == ND_RATE) {
        return number > 0 && number < LEAST_LIKELY_BPS;
    }
    if (quantity == ND_PROBABILITY) {
        return strstr(name, "wait") == NULL && number >= ND_UNLIKELY_LOSS;
    }
    /* Calls are held, and wait, for many seconds. */
    if (quantity != ND_TIME || strstr(name, "delay") == NULL) {
        return false;
    }
    return strcmp(name, "delay") == 0 ? number > LONGEST_PROPAGATION_S : number >= 1;
}

static bool is_doubted(const nd_notes *warnings, const char *name) {
    const size_t length = strlen(name);
    for (int at = 0; at < nd_names_count(&warnings->lines); at++) {
        const char *line = nd_name(&warnings->lines, at);
        if (strncmp(line, name, length) == 0 && strstr(line + length, "has no unit") != NULL) {
            return true;
        }
    }
    return false;
}

void nd_doubt_bare(nd_notes *warnings, const char *name, nd_quantity quantity, const char *text) {
    double number = 0;
    if (!nd_is_bare(text, &number) || !nd_is_unlikely(name, quantity, number) ||
        is_doubted(warnings, name)) {
        return;
    }
    const bool is_rate = quantity == ND_RATE;
    nd_notes_add(warnings,
                 "%s: %.30s has no unit, so it is read as %s; if you meant %s, write %.30s%s", name,
                 text, is_rate ? "b/s" : "seconds", is_rate ? "Mb/s" : "milliseconds", text,
                 is_rate ? "Mb/s" : "ms");
}
