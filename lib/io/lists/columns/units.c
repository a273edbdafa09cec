/* The unit of a table's bare numbers: from --unit, a heading, a title, or else by custom. */
#include "io/lists/list.h"

#include <ctype.h>
#include <math.h>

#include "base/text/digits.h"
#include "base/text/unicode.h"
#include "io/bare_numbers.h"
#include "io/lists/columns/heading_words.h"
#include "io/table/currency.h"

static const char GAPS[] = " _,;:=()[]\\\r\n";

/* Moves `*rest` past its next word, which it copies. False after the last. */
static bool next_word(const char **rest, char word[32]) {
    *rest += strspn(*rest, GAPS);
    const int length = (int)strcspn(*rest, GAPS);
    snprintf(word, 32, "%.*s", length, *rest);
    *rest += length;
    return length > 0;
}

static bool is_traffic_unit(const char *word) {
    nd_traffic_unit unit;
    return nd_traffic_unit_parse(word, &unit, NULL) == ND_OK && strncmp(word, "bit", 3) != 0;
}

/* As in "Busy hour (Gb/s)", but not in "Plan E" or "The 100 Gb/s ring". */
void nd_list_take_title(nd_list *list, const char *title) {
    const nd_heading heading = nd_heading_of(title);
    char word[sizeof list->title_unit];
    char folded[512];
    bool follows_amount = false;
    nd_fold(title, ND_FOLD_FORMS, folded, sizeof folded);
    for (const char *rest = folded; next_word(&rest, word);) {
        nd_unit_from_capitals(folded, word);
        const bool stands_out = strcmp(word, heading.unit) == 0 || strcmp(word, title) == 0;
        const bool is_clear = strlen(word) > 2 || (stands_out && strcmp(word, "E") == 0) ||
                              (stands_out && strlen(word) == 2 && word[1] == 'b');
        if (is_clear && (stands_out || !follows_amount) && is_traffic_unit(word)) {
            memcpy(list->title_unit, word, sizeof word);
        }
        const bool is_year = strncmp(word, "20", 2) == 0 && nd_digits_at(word) == 4;
        follows_amount = nd_is_digit(*word) && !is_year && *rest == ' ';
    }
}

/* As GB, Gb/day and minutes are. */
static bool is_volume(char *word) {
    const nd_heading heading = nd_heading_of(word);
    nd_unit unit;
    word[strcspn(word, "/")] = '\0';
    return nd_heading_is(&heading, "|minutes|calls/h|calls/hour|calls/day|bhca|pps|%|") ||
           (strlen(word) > 1 &&
            (nd_unit_parse(ND_SIZE, word, &unit) || nd_unit_parse(ND_RATE, word, &unit)));
}

nd_status nd_list_check_corner(const nd_list *list, const char *corner) {
    char word[32];
    const bool is_settled = list->options->unit != NULL || list->title_unit[0] != '\0';
    for (const char *rest = corner; !is_settled && next_word(&rest, word);) {
        if (!is_traffic_unit(word) && is_volume(word)) {
            return ND_FAIL(list->error,
                           "the corner, \"%.40s\", gives no unit of traffic: convert the matrix to "
                           "a busy hour's rate or load, and write Mb/s or erlangs there",
                           corner);
        }
    }
    return ND_OK;
}

bool nd_list_is_all_calls(const nd_list *list) {
    nd_unit unit;
    const char *given = list->options->unit;
    return nd_unit_parse(ND_LOAD, given != NULL ? given : list->title_unit, &unit);
}

/* Of a rate or a load: --unit, else the heading's, else the title's, else Mb/s or erlangs. */
static void settle_traffic_unit(nd_list *list, nd_list_column *column, bool is_declared) {
    const nd_quantity quantity = column->number.quantity;
    const char *file = list->table.source->name;
    const char *given = list->options->unit;
    nd_unit unit;
    const bool is_titled = !is_declared && nd_unit_parse(quantity, list->title_unit, &unit);
    column->bare = is_titled ? unit : column->bare;
    if (given != NULL && nd_unit_parse(quantity, given, &unit)) {
        if ((is_declared || is_titled) && !nd_same_unit(unit, column->bare)) {
            nd_list_warn_of_override(list, is_titled ? NULL : list->headings[column->at]);
        }
        column->bare = unit;
    } else if (is_titled) {
        nd_notes_add(&list->network->assumptions, "bare numbers in %s are %s, as its title says",
                     file, list->title_unit);
    } else if (!is_declared && quantity == ND_RATE) {
        column->bare = (nd_unit){6, 1, 1};
        column->is_unit_assumed = true;
    }
}

void nd_list_warn_of_override(const nd_list *list, const char *heading) {
    char what[256];
    snprintf(what, sizeof what, "%.160s, \"%.60s\"", list->table.source->name,
             heading == NULL ? list->title_unit : heading);
    nd_warn_of_override(&list->network->warnings, list->options->unit, what);
}

/* From a price for that unit, which follows a stroke, to one for the key's own. */
static nd_unit unit_of_price(const char *key, const char *text) {
    const bool is_by_rate = nd_is(key, "cost_per_mbps");
    nd_unit per;
    if (*text != '/' || (!is_by_rate && !nd_is(key, "cost_per_km")) ||
        !nd_unit_parse(is_by_rate ? ND_RATE : ND_LENGTH, text + 1, &per)) {
        return ND_BASE_UNIT;
    }
    return (nd_unit){(is_by_rate ? 6 : 0) - per.shift, per.divisor, per.factor};
}

/* The letters and digits in a heading's brackets, up to any stroke, without a currency's code. */
static nd_heading word_in_brackets(const char *heading) {
    const nd_heading whole = nd_heading_of(heading);
    nd_heading word = {"", ""};
    size_t length = 0;
    for (const char *at = whole.unit; *at != '\0' && *at != '/'; at++) {
        if (isalnum((unsigned char)*at)) {
            word.name[length++] = (char)tolower((unsigned char)*at);
        }
    }
    const char code[] = {word.name[0], word.name[1], word.name[2], '\0'};
    if (length > 3 && nd_currency_find(word.name + length - 3) != NULL) {
        word.name[length - 3] = '\0';
    } else if (length > 3 && nd_currency_find(code) != NULL) {
        memmove(word.name, word.name + 3, length - 2);
    }
    return word;
}

/* As in "Circuits (E1)", "Trunks (x30)", "Lines (10G)" or "Cost ($k)". */
static bool counts_in_multiples(const char *heading) {
    const nd_heading word = word_in_brackets(heading);
    double bps = 0;
    return nd_heading_is(&word, "|k|m|mn|000|000s|1000|1000s|thousand|thousands|million|millions|"
                                "e1|e1s|t1|t1s|pri|pris|span|spans|per_e1|per_t1|per_pri|"
                                "per_span|") ||
           (word.name[0] == 'x' && nd_is_digit(word.name[1])) ||
           (nd_quantity_parse(ND_RATE, word.name, &bps, NULL) == ND_OK && bps >= 1e6);
}

/* Prices that are all in thousands still give the right plan, so they only get a warning. */
static nd_status check_multiples(const nd_list *list, const nd_list_column *column) {
    const char *heading = list->headings[column->at];
    const bool is_count = column->number.quantity == ND_COUNT;
    if ((!is_count && strstr(column->key, "cost") == NULL) || !counts_in_multiples(heading)) {
        return ND_OK;
    }
    if (is_count) {
        return ND_FAIL(list->error,
                       "%s: \"%s\" counts one by one: multiply the numbers out, and remove the "
                       "brackets",
                       column->place, column->key);
    }
    nd_notes_add(&list->network->warnings,
                 "%s: %s: the prices are read as they stand, whatever is in the brackets: "
                 "multiply them out, and remove that",
                 list->table.source->name, column->place);
    return ND_OK;
}

static bool is_commit_rate(const char *text) {
    const nd_heading heading = nd_heading_of(text);
    return nd_heading_is(&heading, "|commit_rate|");
}

/* The unit of a speed whose heading is a field's name in SNMP or NetBox; or "". */
static const char *unit_by_custom(const nd_list *list, nd_list_column *column) {
    const char *text = list->headings[column->at];
    const bool is_of_mib =
        nd_heading_has_word(text, "|if|") && nd_heading_has_word(text, "|speed|");
    const bool is_high = nd_heading_has_word(text, is_of_mib ? "|high|" : "|ifhighspeed|");
    column->is_gauge = !is_high && (is_of_mib || nd_heading_has_word(text, "|ifspeed|"));
    if (column->is_gauge || is_high) {
        return column->is_gauge ? "b/s" : "Mb/s";
    }
    if (list->meaning.is_of_circuits && is_commit_rate(text)) {
        nd_notes_add(&list->network->assumptions,
                     "bare commit rates in %s are kb/s, as NetBox writes them",
                     list->table.source->name);
        return "kb/s";
    }
    return "";
}

static void note_reading(const nd_list *list, nd_list_column *column) {
    const char *text = list->meaning.labels[column->at];
    nd_heading heading;
    column->is_round_trip =
        nd_is(column->key, "delay") && (nd_heading_tells(text, ND_ROUND_TRIP, &heading) ||
                                        nd_heading_has_word(text, "|rtt|trip|"));
    if (column->is_round_trip) {
        nd_notes_add(&list->network->assumptions, "a link's delay is half of \"%.40s\"",
                     list->headings[column->at]);
    }
    if (column->number.quantity == ND_RATE &&
        (strstr(text, "B/S") != NULL || strstr(text, "BPS") != NULL)) {
        nd_notes_add(&list->network->assumptions, "\"%.40s\" is in bits, not bytes", text);
    }
}

/* Prices in thousands are not in the currency itself. */
static void keep_currency(const nd_list *list, nd_list_column *column) {
    if (strstr(column->key, "cost") == NULL) {
        return;
    }
    const char *heading = list->meaning.labels[column->at];
    column->is_in_multiples = counts_in_multiples(heading);
    if (*list->network->currency.text == '\0' && !column->is_in_multiples) {
        list->network->currency = nd_currency_named_in(heading);
    }
}

nd_status nd_list_settle_unit(nd_list *list, nd_list_column *column, const char *unit) {
    const nd_quantity quantity = column->number.quantity;
    unit = *unit == '\0' && quantity == ND_RATE ? unit_by_custom(list, column) : unit;
    nd_unit found = ND_BASE_UNIT;
    const bool is_declared = *unit != '\0' && nd_unit_parse(quantity, unit, &found);
    /* A cost may be in any currency, but a buffer is packets and nothing else. */
    const bool is_free =
        quantity == ND_NUMBER ||
        (quantity == ND_COUNT && (!nd_is(column->key, "buffer") || strchr("pP", *unit) != NULL));
    if (*unit != '\0' && !is_declared && !is_free) {
        return ND_FAIL(list->error, "%s: \"%s\" is not a unit of %s: %s", column->place, unit,
                       column->key,
                       quantity == ND_RATE ? "write one such as Mb/s, or MB/s for bytes"
                                           : "mend it, or leave it out");
    }
    ND_TRY(check_multiples(list, column));
    note_reading(list, column);
    keep_currency(list, column);
    column->is_unit_stated = is_declared;
    column->bare = is_declared ? found : unit_of_price(column->key, unit);
    column->is_unit_assumed = !is_declared && (quantity == ND_LENGTH || quantity == ND_TIME ||
                                               quantity == ND_PROBABILITY);
    if (column->is_unit_assumed && nd_is(column->key, "packet_time")) {
        /* As telephones and gateways give it. No packet holds a second of speech. */
        column->is_unit_assumed = !nd_unit_parse(ND_TIME, "ms", &column->bare);
        nd_notes_add(&list->network->assumptions, "a packet time without a unit is in ms");
    }
    if (quantity == ND_RATE || quantity == ND_LOAD) {
        settle_traffic_unit(list, column, is_declared);
    }
    return ND_OK;
}

static bool has_only_trunks(const nd_network *network) {
    bool has_trunks = false;
    for (int link = 0; link < network->links.count; link++) {
        if (!isnan(network->links.items[link].capacity_bps)) {
            return false;
        }
        has_trunks |= !isnan(network->links.items[link].trunks);
    }
    return has_trunks;
}

static void note_bare_rate(const nd_list *list) {
    nd_network *network = list->network;
    nd_notes_add(&network->assumptions, "bare rates in tables are read as Mb/s (--unit)");
    if (nd_list_is_of_flows(list->kind) && has_only_trunks(network)) {
        nd_notes_add(&network->warnings,
                     "%s: its bare numbers are read as Mb/s, though the links have only trunks: if "
                     "they are calls, write (erlangs) in the %s",
                     list->table.source->name, list->kind == ND_SQUARE ? "corner" : "heading");
    }
}

/* Bare numbers that are odd in the unit assumed, and those that no network has. */
typedef struct {
    nd_quantity quantity;
    const char *key; /* NULL for any */
    double odd, impossible;
    const char *assumed, *likelier;
} magnitude;

static const magnitude MAGNITUDES[] = {
    {ND_RATE, NULL, 1e6, 1e7, "Mb/s", "(b/s), (kb/s) or (Mb/s), or give --unit"},
    {ND_TIME, "delay", 1, 1, "seconds", "(ms), (us) or (s)"},
    /* Half way round the earth; up to a geostationary satellite and down. */
    {ND_LENGTH, NULL, 2e4, 1e5, "km", "(m) or (km)"},
};

static nd_status question_magnitude(nd_list *list, const nd_list_column *column, const char *text,
                                    double number) {
    for (int at = 0; at < ND_COUNT_OF(MAGNITUDES); at++) {
        const magnitude *limit = &MAGNITUDES[at];
        if (limit->quantity != column->number.quantity || number < limit->odd ||
            (limit->key != NULL && !nd_is(column->key, limit->key))) {
            continue;
        }
        /* A list that netdim wrote has its lengths in km, whatever they are. */
        if (number >= limit->impossible &&
            !(limit->quantity == ND_LENGTH && nd_list_is_as_exported(list))) {
            return ND_FAIL(list->error,
                           "%s: %.30s has no unit, and is too large to be %s: end the heading "
                           "with %s",
                           column->place, text, limit->assumed, limit->likelier);
        }
        nd_notes_add_if(&list->network->warnings, !list->meaning.has_odd_number,
                        "%s:%d: %s: %.30s has no unit, and is large for %s, as which it is read: "
                        "end the heading with %s",
                        list->table.source->name, list->table.source->blamed_line, column->place,
                        text, limit->assumed, limit->likelier);
        list->meaning.has_odd_number = true;
    }
    return ND_OK;
}

nd_status nd_list_question_bare(nd_list *list, nd_list_column *column, const char *text) {
    const bool is_rate = column->number.quantity == ND_RATE;
    double number = 0;
    /* A table may have millions of rates, most of which show at a glance that they are small. */
    const char *rest = text + nd_digits_at(text);
    if ((is_rate && list->has_assumed_rate && rest - text < 7 &&
         (*rest == '\0' || strpbrk(rest, "eE+") == NULL)) ||
        !nd_is_bare(text, &number)) {
        return ND_OK;
    }
    if (is_rate && list->kind == ND_LINK_LIST && is_commit_rate(list->headings[column->at])) {
        return ND_FAIL(list->error,
                       "%s: %.30s could be kb/s, as in NetBox, or Mb/s: end the heading with "
                       "(kb/s) or (Mb/s), or give --unit",
                       column->place, text);
    }
    ND_TRY(question_magnitude(list, column, text, number));
    if (is_rate) {
        list->has_assumed_rate = true;
        note_bare_rate(list);
    } else if (!column->is_doubted &&
               nd_is_unlikely(column->key, column->number.quantity, number)) {
        column->is_doubted = true;
        nd_notes_add(&list->network->warnings,
                     "%s:%d: %s: %s has no unit, so it is read as %s to the heading",
                     list->table.source->name, list->table.source->blamed_line, column->place, text,
                     column->number.quantity == ND_TIME
                         ? "seconds; if you meant milliseconds, add (ms)"
                         : "a share of 1; if you meant per cent, add (%)");
    }
    return ND_OK;
}
