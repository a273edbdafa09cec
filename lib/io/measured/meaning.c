#include "io/measured/meaning.h"

#include <ctype.h>

#include "base/text/words.h"
#include "io/table/table.h"

static const char IN_WORDS[] = "|in|inbound|incoming|input|ingress|rx|receive|received|recv|hcin|"
                               "inoctets|ifinoctets|ifhcinoctets|inbytes|inbits|";
static const char OUT_WORDS[] = "|out|outbound|outgoing|output|egress|tx|transmit|transmitted|sent|"
                                "hcout|outoctets|ifoutoctets|ifhcoutoctets|outbytes|outbits|";
static const char OTHER_WORDS[] =
    "|error|errors|errs|discard|discards|discarded|drop|drops|dropped|packet|packets|pkts|pps|"
    "ucast|unicast|multicast|broadcast|util|utilization|utilisation|percent|pct|%|status|speed|"
    "delta|prev|power|dbm|queue|percentile|protos|";
static const char PLAIN_WORDS[] = "|if|traffic|load|value|throughput|bandwidth|avg|average|mean|"
                                  "measured|per|total|counter|counters|";

typedef struct {
    nd_meaning meaning;
    bool has_bytes, has_bits, is_per_second;
    int shift; /* of "megabits" */
} reading;

static void take_way(reading *read, const nd_heading *word) {
    const bool is_first = read->meaning.word_count == 0;
    if (nd_heading_is(word, IN_WORDS) || (is_first && nd_heading_is(word, "|down|download|"))) {
        read->meaning.way |= ND_INWARD;
    } else if (nd_heading_is(word, OUT_WORDS) || (is_first && nd_heading_is(word, "|up|upload|"))) {
        read->meaning.way |= ND_OUTWARD;
    } else if (nd_heading_is(word, "|max|maximum|peak|")) {
        read->meaning.consolidation = ND_HIGHEST;
    } else if (nd_heading_is(word, "|min|minimum|")) {
        read->meaning.consolidation = ND_LOWEST;
    } else if (nd_heading_is(word, OTHER_WORDS)) {
        read->meaning.is_other = true;
    } else if (!nd_heading_is(word, PLAIN_WORDS)) {
        read->meaning.unknown_words++;
    }
}

/* As bytes, kbytes and megabytes are. */
static bool is_multiple(const char *word, const char *of, int *shift) {
    static const char *const PREFIXES[] = {"|in|out|ifin|ifout|ifhcin|ifhcout|", "|k|kilo|",
                                           "|m|mega|", "|g|giga|", "|t|tera|"};
    const char *found = strstr(word, of);
    if (found == NULL || (found[strlen(of)] != '\0' && !nd_is(found + strlen(of), "s"))) {
        return false;
    }
    nd_heading prefix = {"", ""};
    snprintf(prefix.name, sizeof prefix.name, "%.*s", (int)(found - word), word);
    for (int at = 0; at < ND_COUNT_OF(PREFIXES); at++) {
        if (found == word || nd_heading_is(&prefix, PREFIXES[at])) {
            *shift = 3 * at;
            return true;
        }
    }
    return false;
}

static bool is_rate_unit(const char *text, nd_unit *unit) {
    return (strchr(text, '/') != NULL || nd_mentions(text, "bps")) &&
           nd_unit_parse(ND_RATE, text, unit);
}

static void take_word(reading *read, const char *text, int length) {
    nd_heading word = {"", ""};
    snprintf(word.name, sizeof word.name, "%.*s", length, text);
    if (is_rate_unit(word.name, &read->meaning.unit)) {
        read->meaning.scale = ND_RATES;
        read->meaning.word_count++;
        return;
    }
    for (char *at = word.name; *at != '\0'; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    const bool is_bytes = is_multiple(word.name, "byte", &read->shift) ||
                          is_multiple(word.name, "octet", &read->shift);
    const bool is_bits = is_multiple(word.name, "bit", &read->shift);
    const bool is_pace = nd_heading_is(&word, "|rate|irate|s|sec|second|persec|");
    const int unknown = read->meaning.unknown_words;
    take_way(read, &word);
    read->meaning.unknown_words =
        is_bytes || is_bits || is_pace ? unknown : read->meaning.unknown_words;
    read->has_bytes |= is_bytes;
    read->has_bits |= is_bits;
    read->is_per_second |= is_pace;
    read->meaning.word_count++;
}

/* A word ends where its case rises, as in rxBytes, or at a stroke; but kB/s is one word. */
static int word_length(const char *text) {
    int whole = 0;
    while (isalpha((unsigned char)text[whole]) || text[whole] == '/') {
        whole++;
    }
    char copy[32];
    nd_unit unit;
    snprintf(copy, sizeof copy, "%.*s", whole, text);
    if (is_rate_unit(copy, &unit)) {
        return whole;
    }
    int length = 1;
    while (length < whole && text[length] != '/' &&
           !(islower((unsigned char)text[length - 1]) && isupper((unsigned char)text[length]))) {
        length++;
    }
    return length;
}

static nd_scale scale_of_bytes(const char *name) {
    if (nd_mentions(name, "ifinoctets") || nd_mentions(name, "ifoutoctets")) {
        return ND_COUNTER_32;
    }
    return nd_mentions(name, "ifhc") || nd_mentions(name, "_total") || nd_mentions(name, "counter")
               ? ND_COUNTER
               : ND_BYTES;
}

nd_meaning nd_meaning_of(const char *name) {
    reading read = {0};
    for (const char *at = name; *at != '\0';) {
        const int length = isalpha((unsigned char)*at) ? word_length(at) : 1;
        /* "Out (in Mb/s)" has one way. */
        const bool is_preposition = at > name && at[-1] == '(' && strncmp(at, "in ", 3) == 0;
        if ((isalpha((unsigned char)*at) && !is_preposition) || *at == '%') {
            take_word(&read, at, length);
        }
        at += length;
    }
    nd_meaning *meaning = &read.meaning;
    const nd_heading heading = nd_heading_of(name);
    /* Such as (Gb), or (MB/S) under capitals. */
    if (meaning->scale == ND_UNSTATED && strlen(heading.unit) > 1 &&
        nd_unit_parse(ND_RATE, heading.unit, &meaning->unit)) {
        meaning->scale = ND_RATES;
        meaning->unknown_words = 0;
    }
    if (meaning->scale == ND_RATES) {
        return *meaning;
    }
    if (read.has_bits || (read.has_bytes && read.is_per_second)) {
        meaning->scale = ND_RATES;
        meaning->unit = (nd_unit){read.shift, read.has_bits ? 1 : 8, 1};
    } else if (read.has_bytes) {
        meaning->scale = scale_of_bytes(name);
        meaning->unit = (nd_unit){read.shift, 8, 1};
    }
    return *meaning;
}

void nd_meaning_add(nd_meaning *meaning, nd_meaning more) {
    meaning->way = meaning->way == ND_NO_WAY ? more.way : meaning->way;
    if (meaning->scale == ND_UNSTATED || (meaning->scale == ND_BYTES && more.scale == ND_RATES)) {
        meaning->scale = more.scale;
        meaning->unit = more.unit;
    }
    meaning->consolidation =
        meaning->consolidation == ND_AVERAGED ? more.consolidation : meaning->consolidation;
    meaning->is_other |= more.is_other;
}
