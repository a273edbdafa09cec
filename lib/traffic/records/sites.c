#include "traffic/records/sites.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "io/workbook/workbook.h"
#include "model/matrix.h"

enum { LONGEST_PREFIX = 63, STRAY_START = 4, MOST_STRAY_STARTS = 20000 };

#define NO_SITE "(unmatched)"
#define ANY_NUMBER "*"
#define ANY_INTERNATIONAL "+"

typedef struct {
    char text[LONGEST_PREFIX + 1];
    int length;
    bool is_international; /* it was written with + or 00 */
} plain_number;

/* The 5550100 of "Desk" <sip:5550100@host>. */
static const char *pass_address(const char *text) {
    const char *bracket = strchr(text, '<');
    text = bracket == NULL ? text : bracket + 1;
    if (strncasecmp(text, "sip:", 4) == 0 || strncasecmp(text, "tel:", 4) == 0) {
        return text + 4;
    }
    return strncasecmp(text, "sips:", 5) == 0 ? text + 5 : text;
}

/* +44 (0)20 7946-0000 and 0044 20 7946 0000 are both 442079460000. A name loses its capitals. */
static void make_plain(const char *text, plain_number *number) {
    int length = 0;
    bool has_letters = false;
    number->is_international = false;
    for (text = nd_is_digit(*text) || *text == '+' ? text : pass_address(text);
         length < LONGEST_PREFIX && *text != '\0'; text++) {
        const unsigned char mark = (unsigned char)*text;
        if (nd_is_digit(*text)) {
            number->text[length++] = *text;
        } else if (mark == '+' && length == 0) {
            number->is_international = true;
        } else if (mark == '@' || mark == '>' || mark == ';') {
            break;
        } else if (length > 0 && strncmp(text, "(0)", 3) == 0) {
            text += 2;
        } else if (mark == 0xc2 && (unsigned char)text[1] == 0xa0) { /* a no-break space */
            text++;
        } else if (has_letters || strchr(" -./()'", mark) == NULL) {
            number->text[length++] = (char)tolower(mark);
            has_letters = true;
        }
        if (length == 2 && !number->is_international && memcmp(number->text, "00", 2) == 0) {
            number->is_international = true;
            length = 0;
        }
    }
    number->text[length] = '\0';
    number->length = length;
}

static nd_status add_prefix(nd_site_map *map, const char *written, const char *site,
                            nd_error *error) {
    plain_number prefix;
    make_plain(written, &prefix);
    if (*site == '\0' || (prefix.length == 0 && !prefix.is_international)) {
        return ND_FAIL(error, "a row needs a prefix and a site: " ANY_NUMBER
                              " is the prefix for all other numbers");
    }
    ND_TRY(nd_id_check(site, error));
    /* 4420* and 4420xxxx are 4420. */
    const int digits = nd_digits_at(prefix.text);
    if (digits > 0 && prefix.text[digits + (int)strspn(prefix.text + digits, "x*")] == '\0') {
        prefix.text[digits] = '\0';
        prefix.length = digits;
    }
    const int number = nd_names_add(&map->sites, site);
    const int at =
        nd_names_add(&map->prefixes, prefix.length > 0 ? prefix.text : ANY_INTERNATIONAL);
    ND_TRY_MEMORY(number != ND_NONE && at != ND_NONE, error);
    ND_TRY_MEMORY(at < map->prefix_sites.count || ND_PUSH(&map->prefix_sites, number), error);
    map->lengths |= UINT64_C(1) << prefix.length;
    return map->prefix_sites.items[at] == number
               ? ND_OK
               : ND_FAIL(error, "the prefix %.64s is given to %s already: keep one of its rows",
                         written, nd_name(&map->sites, map->prefix_sites.items[at]));
}

static int find_column(const nd_table_reader *table, const char *const spellings[2]) {
    for (int tier = 0; tier < 2; tier++) {
        for (int column = 0; column < table->cells.count; column++) {
            const nd_heading heading = nd_heading_of(table->cells.items[column]);
            if (nd_heading_is(&heading, spellings[tier])) {
                return column;
            }
        }
    }
    return ND_NONE;
}

static nd_status read_rows(nd_table_reader *table, nd_site_map *map, nd_error *error) {
    static const char *const PREFIX[] = {"|prefix|number_prefix|dial_prefix|",
                                         "|number|code|area_code|dialling_code|dialing_code|"};
    static const char *const SITE[] = {"|site|site_name|", "|node|office|location|branch|name|"};
    ND_TRY(nd_table_next(table, error));
    const int prefix = find_column(table, PREFIX);
    const int site = find_column(table, SITE);
    if (prefix == ND_NONE || site == ND_NONE) {
        return ND_FAIL(error, "a map needs the headings prefix and site in its first row");
    }
    ND_TRY(nd_table_next(table, error));
    while (table->cells.count > 0) {
        ND_TRY(add_prefix(map, nd_table_text(table, prefix), nd_table_text(table, site), error));
        ND_TRY(nd_table_next(table, error));
    }
    return map->lengths != 0 ? ND_OK : ND_FAIL(error, "there are no prefixes under the header");
}

nd_status nd_site_map_read(const nd_traffic_options *options, nd_site_map *map, nd_notes *warnings,
                           nd_error *error) {
    nd_source source;
    nd_table_reader table = {0};
    const nd_table_input input = {NULL, options->limit_factor, warnings};
    nd_status status = nd_source_open_table(&source, options->map, input, error);
    status = status == ND_OK ? nd_table_open(&table, &source, ND_DECIMAL_POINT, error) : status;
    status = status == ND_OK ? read_rows(&table, map, error) : status;
    nd_table_close(&table);
    return nd_source_finish(&source, status, error);
}

static int find_longest(const nd_site_map *map, char *text, int length) {
    int prefix = ND_NONE;
    for (; length > 0 && prefix == ND_NONE; length--) {
        if (map->lengths >> length & 1) {
            const char cut = text[length];
            text[length] = '\0';
            prefix = nd_names_find(&map->prefixes, text);
            text[length] = cut;
        }
    }
    return prefix;
}

static int find_prefix(const nd_site_map *map, plain_number *number) {
    int prefix = find_longest(map, number->text, number->length);
    /* North America's way abroad comes second, since elsewhere 011 begins area codes. */
    if (prefix == ND_NONE && strncmp(number->text, "011", 3) == 0) {
        prefix = find_longest(map, number->text + 3, number->length - 3);
    }
    if (prefix == ND_NONE && number->is_international) {
        prefix = nd_names_find(&map->prefixes, ANY_INTERNATIONAL);
    }
    return prefix != ND_NONE ? prefix : nd_names_find(&map->prefixes, ANY_NUMBER);
}

static bool count_stray(nd_site_map *map, const char *written, plain_number *number) {
    number->text[nd_digits_at(number->text) > 0 ? STRAY_START : number->length] = '\0';
    const bool is_listed = map->strays.count < MOST_STRAY_STARTS ||
                           nd_names_find(&map->stray_starts, number->text) != ND_NONE;
    const int at = nd_names_add(&map->stray_starts, is_listed ? number->text : "(others)");
    if (at == map->strays.count) {
        const nd_stray_numbers first = {nd_pool_text(&map->pool, written, strlen(written)), 0};
        if (first.example == NULL || !ND_PUSH(&map->strays, first)) {
            return false;
        }
    }
    if (at != ND_NONE) {
        map->strays.items[at].count++;
    }
    return at != ND_NONE;
}

nd_status nd_site_of(nd_site_map *map, const char **name, nd_error *error) {
    if (map->lengths == 0) {
        return ND_OK;
    }
    plain_number number;
    make_plain(*name, &number);
    const int prefix = find_prefix(map, &number);
    if (prefix != ND_NONE) {
        *name = nd_name(&map->sites, map->prefix_sites.items[prefix]);
        return ND_OK;
    }
    ND_TRY_MEMORY(count_stray(map, *name, &number), error);
    map->stray_rows += !map->is_row_stray;
    map->is_row_stray = true;
    *name = NO_SITE;
    return ND_OK;
}

void nd_site_map_report(const nd_site_map *map, nd_result *result) {
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("prefix", "begins with"),
        ND_TEXT_COLUMN("example", "example"),
        ND_NUMBER_COLUMN("count", "times", ND_COUNT),
    };
    nd_table *table = nd_result_add_table(result, "unmatched", COLUMNS, ND_COUNT_OF(COLUMNS));
    const nd_stray_numbers *commonest = map->strays.items;
    for (int at = 0; at < map->strays.count; at++) {
        const nd_stray_numbers *stray = &map->strays.items[at];
        commonest = stray->count > commonest->count ? stray : commonest;
        nd_table_add_row(table, stray->count);
        nd_row_text(table, 0, nd_name(&map->stray_starts, at));
        nd_row_text(table, 1, stray->example);
        nd_row_number(table, 2, stray->count);
    }
    if (map->strays.count > 0) {
        nd_notes_add(
            &result->warnings,
            "%.0f row%s a number that matches no prefix, such as \"%.60s\", and count%s at "
            "the site " NO_SITE ": add prefixes to the map, or " ANY_NUMBER
            " for all other numbers",
            map->stray_rows, map->stray_rows == 1 ? " has" : "s have", commonest->example,
            map->stray_rows == 1 ? "s" : "");
    }
}

void nd_site_map_free(nd_site_map *map) {
    nd_names_free(&map->prefixes);
    nd_names_free(&map->sites);
    nd_names_free(&map->stray_starts);
    free(map->prefix_sites.items);
    free(map->strays.items);
    nd_pool_free(&map->pool);
}
