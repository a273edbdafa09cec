/* nd_heading, declared in table.h. */
#include "io/table/table.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text/unicode.h"

static bool is_word_letter(char letter) {
    return isalnum((unsigned char)letter) || (unsigned char)letter >= 0x80 || letter == '/' ||
           letter == '%';
}

void nd_unit_from_capitals(const char *heading, char *unit) {
    char *shouted = strstr(unit, "B/S");
    if (shouted != NULL && strpbrk(heading, "abcdefghijklmnopqrstuvwxyz") == NULL) {
        shouted[0] = 'b';
        shouted[2] = 's';
    }
}

/* `text` has its forms folded. */
static nd_heading take_apart(const char *text) {
    nd_heading heading = {"", ""};
    char name[sizeof heading.name];
    const size_t name_size = strcspn(text, "([");
    size_t length = 0;
    for (size_t at = 0; at < name_size && length + 2 < sizeof name; at++) {
        if (!is_word_letter(text[at])) {
            continue;
        }
        if (length > 0 && !is_word_letter(text[at - 1])) {
            name[length++] = '_';
        }
        name[length++] = text[at];
    }
    name[length] = '\0';
    nd_fold(name, ND_FOLD_CASE, heading.name, sizeof heading.name);
    const char *unit = text + name_size + (text[name_size] != '\0');
    unit += strncasecmp(unit, "in ", 3) == 0 ? 3 : 0;
    length = 0;
    for (; *unit != '\0' && *unit != ')' && *unit != ']' && length + 1 < sizeof heading.unit;
         unit++) {
        if (*unit != ' ') {
            heading.unit[length++] = *unit;
        }
    }
    /* Lower case would turn bytes into bits, so such a unit is lifted out of the name as it is. */
    const char *bytes = strstr(text, "B/s") != NULL ? strstr(text, "B/s") : strstr(text, "Bps");
    char *last = strrchr(heading.name, '_');
    if (length == 0 && bytes != NULL && bytes > text && bytes[3] == '\0' && last != NULL) {
        snprintf(heading.unit, sizeof heading.unit, "%s",
                 bytes - (isalpha((unsigned char)bytes[-1]) != 0));
        *last = '\0';
    }
    return heading;
}

nd_heading nd_heading_of(const char *text) {
    char folded[256];
    nd_fold(text, ND_FOLD_FORMS, folded, sizeof folded);
    nd_heading heading = take_apart(folded);
    nd_unit_from_capitals(folded, heading.unit);
    return heading;
}

bool nd_heading_is(const nd_heading *heading, const char *spellings) {
    for (const char *bar = spellings; bar != NULL && bar[1] != '\0'; bar = strchr(bar + 1, '|')) {
        const char *name = heading->name;
        const char *spelled = bar + 1;
        for (;; name++, spelled++) {
            name += *name == '_';
            spelled += *spelled == '_';
            if (*name == '\0' || *name != *spelled) {
                break;
            }
        }
        if (*name == '\0' && *spelled == '|') {
            return true;
        }
    }
    return false;
}

bool nd_heading_unit(nd_heading *heading, nd_quantity quantity, nd_unit *unit) {
    if (heading->unit[0] != '\0') {
        return nd_unit_parse(quantity, heading->unit, unit);
    }
    char *last = strrchr(heading->name, '_');
    nd_unit found;
    /* One letter after a name is more often a label, as in "node_b", than a prefix. */
    if (last == NULL || (quantity == ND_RATE && last[2] == '\0') ||
        !nd_unit_parse(quantity, last + 1, &found)) {
        return false;
    }
    *unit = found;
    snprintf(heading->unit, sizeof heading->unit, "%.31s", last + 1);
    last -= last - heading->name > 3 && strncmp(last - 3, "_in", 3) == 0 ? 3 : 0;
    *last = '\0';
    return true;
}

bool nd_is_total(const char *text) {
    const nd_heading heading = nd_heading_of(text);
    return nd_heading_is(&heading, "|total|totals|sum|grand_total|sub_total|row_total|column_total|"
                                   "summe|gesamt|totale|totaal|");
}
