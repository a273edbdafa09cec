#include "io/lists/columns/heading_words.h"

#include <ctype.h>
#include <string.h>

#include "base/text/unicode.h"

enum { MAX_WORDS = 10 };

typedef struct {
    nd_heading items[MAX_WORDS]; /* each word as a name, and as it is written in `unit` */
    int count;                   /* 0 for a text too long to be a heading */
} word_list;

#define PLACES                                                                                     \
    "|end|side|node|router|device|switch|host|hostname|system|site|pop|location|loc|city|office|"  \
    "exchange|clli|point|endpoint|termination|"
#define OF_LINK "|link|circuit|line|port|interface|if|intf|a|b|z|to|end|side|of|in|the|"
#define NEAR_WORDS "|a|1|from|source|src|origin|originating|local|near|ingress|head|start|"
#define FAR_WORDS                                                                                  \
    "|b|z|2|to|target|destination|dest|dst|terminating|remote|far|egress|tail|peer|neighbor|"      \
    "neighbour|"
#define STATISTICS "avg|average|mean|median|min|minimum|typical|measured|"

/* A heading needs a word of `names`, and one of `needs` if there are any. */
typedef struct {
    nd_topic topic;
    nd_quantity quantity;
    const char *names, *needs, *allows;
} word_rule;

static const word_rule RULES[] = {
    {ND_NEAR_END, ND_NUMBER, NEAR_WORDS, PLACES, "|name|id|"},
    {ND_NEAR_END, ND_NUMBER, "|from|source|src|origin|headend|", NULL, "|name|"},
    {ND_FAR_END, ND_NUMBER, FAR_WORDS, PLACES, "|name|id|"},
    {ND_FAR_END, ND_NUMBER, "|to|target|destination|dest|dst|tailend|", NULL, "|name|"},
    {ND_METRIC, ND_NUMBER, "|metric|weight|", NULL,
     OF_LINK "igp|ospf|ospfv|v|isis|is|routing|route|admin|wide|level|l|1|2|3|value|cost|"},
    {ND_METRIC, ND_NUMBER, "|cost|", "|igp|ospf|ospfv|isis|is|", OF_LINK "v|level|l|1|2|3|value|"},
    {ND_SPEED, ND_RATE, "|speed|capacity|bandwidth|bw|cir|cdr|bitrate|ifhighspeed|", NULL,
     OF_LINK "high|mib|snmp|total|installed|provisioned|configured|nominal|physical|access|commit|"
             "committed|contracted|max|maximum|lag|bundle|each|per|way|direction|"},
    {ND_SPEED, ND_RATE, "|rate|", "|commit|committed|line|port|link|circuit|interface|access|data|",
     OF_LINK "information|bit|"},
    {ND_ROUND_TRIP, ND_TIME, "|rtt|rtd|roundtrip|ping|", NULL,
     OF_LINK STATISTICS "delay|latency|time|round|trip|"},
    {ND_ROUND_TRIP, ND_TIME, "|round|two|2|", "|trip|way|",
     OF_LINK STATISTICS "delay|latency|time|propagation|"},
    {ND_ONE_WAY_DELAY, ND_TIME, "|delay|latency|owd|", NULL,
     OF_LINK STATISTICS "one|1|way|oneway|propagation|prop|fibre|fiber|"},
    {ND_DISTANCE, ND_LENGTH, "|length|distance|", NULL,
     OF_LINK "fibre|fiber|cable|route|span|path|total|"},
    {ND_TRUNK_COUNT, ND_COUNT, "|trunks|channels|", NULL, "|number|no|num|of|total|voice|count|"},
    {ND_TRUNK_COUNT, ND_COUNT, "|trunk|channel|", "|count|", "|voice|"},
    {ND_RISK_GROUPS, ND_NUMBER, "|srlg|srlgs|", NULL, "|id|ids|name|names|group|groups|list|"},
    {ND_RISK_GROUPS, ND_NUMBER, "|risk|", "|group|groups|", "|shared|link|id|ids|name|names|"},
    {ND_SERVICE_STATE, ND_NUMBER, "|status|", NULL,
     OF_LINK "oper|operational|admin|service|cable|lifecycle|"},
    {ND_SERVICE_STATE, ND_NUMBER, "|state|", "|link|circuit|oper|operational|admin|service|", "|"},
    {ND_TRAFFIC_AMOUNT, ND_RATE,
     "|traffic|demand|load|usage|rate|throughput|peak|offered|voice|data|", NULL,
     "|busy|hour|bh|avg|average|mean|total|forecast|measured|in|"},
    {ND_PRICE, ND_NUMBER, "|price|cost|charge|fee|mrc|", NULL,
     "|monthly|annual|yearly|recurring|rental|list|unit|net|per|month|year|in|"},
};

/* A stroke is part of "Mb/s", and a mark in "RTT/ms". */
static bool is_in_word(const unsigned char *at) {
    return isalnum(*at) || *at >= 0x80 || *at == '%' || (*at == '/' && tolower(at[1]) == 's');
}

/* A word ends at a mark, between a letter and a digit, and before a capital as in "ifSpeed". */
static size_t word_length(const unsigned char *text) {
    size_t length = 0;
    for (; is_in_word(text + length); length++) {
        const unsigned char last = text[length > 0 ? length - 1 : 0];
        const bool is_acronym =
            length == 2 && isupper(text[0]) && isupper(text[2]) && !islower(text[3]); /* PoP, UoM */
        const bool is_hump = isupper(text[length]) && islower(last) && !is_acronym;
        if (is_hump || !isdigit(last) != !isdigit(text[length])) {
            break;
        }
    }
    return length;
}

static bool is_unit_of_bytes(const char *text) {
    return *text != '\0' && (strncmp(text + 1, "B/s", 3) == 0 || strncmp(text + 1, "Bps", 3) == 0);
}

static word_list words_of(const char *text) {
    word_list words = {.count = 0};
    char folded[96];
    if (nd_fold(text, ND_FOLD_FORMS, folded, sizeof folded) >= sizeof folded) {
        return words;
    }
    for (const char *at = folded; *at != '\0';) {
        const size_t length = is_unit_of_bytes(at) && isalpha((unsigned char)*at)
                                  ? 4
                                  : word_length((const unsigned char *)at);
        if (length > 0 && words.count == MAX_WORDS) {
            words.count = 0;
            break;
        }
        if (length > 0) {
            nd_heading *word = &words.items[words.count++];
            snprintf(word->unit, sizeof word->unit, "%.*s", (int)length, at);
            nd_fold(word->unit, ND_FOLD_CASE, word->name, sizeof word->name);
        }
        at += length > 0 ? length : 1;
    }
    return words;
}

/* One letter is a unit only in brackets: "Speed B" is that of an end. */
static bool is_unit_for(const word_rule *rule, const nd_heading *word, const nd_heading *whole) {
    nd_unit unit;
    if (rule->topic == ND_PRICE) {
        return nd_currency_find(word->unit) != NULL;
    }
    return (word->unit[1] != '\0' || strcmp(word->unit, whole->unit) == 0) &&
           (nd_unit_parse(rule->quantity,
                          strstr(word->unit, "B/S") != NULL ? word->name : word->unit, &unit) ||
            (rule->topic == ND_TRAFFIC_AMOUNT && nd_unit_parse(ND_LOAD, word->name, &unit)));
}

/* As "ospfmetric" and "PORTSPEED" are: an allowed word, and a name. */
static bool is_run_together(const word_rule *rule, const nd_heading *word) {
    for (size_t cut = 2; cut < strlen(word->name); cut++) {
        nd_heading first = *word;
        nd_heading second = {"", ""};
        first.name[cut] = '\0';
        memcpy(second.name, word->name + cut, strlen(word->name + cut));
        if (nd_heading_is(&second, rule->names) && nd_heading_is(&first, rule->allows)) {
            return true;
        }
    }
    return false;
}

static bool follows(const word_rule *rule, const word_list *words, nd_heading *heading) {
    bool is_named = false;
    bool has_needed = rule->needs == NULL;
    const char *unit = NULL;
    for (int at = 0; at < words->count; at++) {
        const nd_heading *word = &words->items[at];
        if (nd_heading_is(word, rule->names) ||
            ((rule->topic == ND_METRIC || rule->topic == ND_SPEED) &&
             is_run_together(rule, word))) {
            is_named = true;
        } else if (nd_heading_is(word, rule->needs)) {
            has_needed = true;
        } else if (!nd_heading_is(word, rule->allows)) {
            if (unit != NULL || !is_unit_for(rule, word, heading)) {
                return false;
            }
            unit = word->unit;
        }
    }
    if (is_named && has_needed) {
        snprintf(heading->unit, sizeof heading->unit, "%s", unit == NULL ? "" : unit);
    }
    return is_named && has_needed;
}

bool nd_heading_tells(const char *text, nd_topic topic, nd_heading *heading) {
    const word_list words = words_of(text);
    *heading = nd_heading_of(text);
    /* "Bandwidth in (Mb/s)" is one direction of a measurement. */
    const char *last = strrchr(heading->name, '_');
    if (strncmp(heading->name, "in_", 3) == 0 || (last != NULL && strcmp(last, "_in") == 0)) {
        return false;
    }
    for (int at = 0; at < ND_COUNT_OF(RULES); at++) {
        if (RULES[at].topic == topic && follows(&RULES[at], &words, heading)) {
            nd_unit_from_capitals(text, heading->unit);
            return true;
        }
    }
    return false;
}

/* Of one word. A metric is that of leaving an end. */
static nd_metric_way way_of(const nd_heading *word) {
    if (nd_heading_is(word, "|reverse|rev|return|back|backward|backwards|")) {
        return ND_REVERSE_METRIC;
    }
    if (nd_heading_is(word, "|a|az|ab|a\u2192z|a\u2192b|forward|fwd|local|near|source|src|")) {
        return ND_FORWARD_METRIC;
    }
    return nd_heading_is(word, "|z|b|za|ba|z\u2192a|b\u2192a|remote|far|neighbor|neighbour|peer|"
                               "target|destination|dest|dst|")
               ? ND_FAR_END_METRIC
               : ND_NO_WAY_TOLD;
}

nd_metric_way nd_heading_metric_way(const char *text) {
    const word_list words = words_of(text);
    word_list rest = {.count = 0};
    nd_metric_way way = ND_NO_WAY_TOLD;
    for (int at = 0; at < words.count; at++) {
        const nd_metric_way told = way_of(&words.items[at]);
        const bool is_bound_there = at > 0 && nd_heading_is(&words.items[at - 1], "|to|");
        if (told == ND_REVERSE_METRIC || (way == ND_NO_WAY_TOLD && !is_bound_there)) {
            way = told;
        } else if (way == ND_NO_WAY_TOLD && told != ND_NO_WAY_TOLD) {
            way = told == ND_FORWARD_METRIC ? ND_FAR_END_METRIC : ND_FORWARD_METRIC;
        }
        if (told == ND_NO_WAY_TOLD && !nd_heading_is(&words.items[at], "|from|direction|")) {
            rest.items[rest.count++] = words.items[at];
        }
    }
    for (int at = 0; strchr(text, '<') == NULL && at < ND_COUNT_OF(RULES); at++) {
        nd_heading heading = {"", ""};
        if (RULES[at].topic == ND_METRIC && follows(&RULES[at], &rest, &heading)) {
            return way;
        }
    }
    return ND_NO_WAY_TOLD;
}

const char *nd_heading_port_key(const char *text) {
    static const char *const KEYS[2][2] = {{"from_interface", "to_interface"},
                                           {"from_address", "to_address"}};
    const word_list words = words_of(text);
    bool is_port = false;
    bool is_address = false;
    int end = ND_NONE;
    for (int at = 0; at < words.count; at++) {
        const nd_heading *word = &words.items[at];
        if (nd_heading_is(word, "|interface|port|intf|iface|int|if|ifname|ifdescr|")) {
            is_port = true;
        } else if (nd_heading_is(word, "|ip|ipv|address|addr|")) {
            is_address = true;
        } else if (end == ND_NONE && nd_heading_is(word, NEAR_WORDS)) {
            end = 0;
        } else if (end == ND_NONE && nd_heading_is(word, FAR_WORDS)) {
            end = 1;
        } else if (!nd_heading_is(word, "|end|side|name|descr|member|v|4|6|")) {
            return NULL;
        }
    }
    return is_port || is_address ? KEYS[is_address][end == 1] : NULL;
}

bool nd_heading_has_word(const char *text, const char *words) {
    const word_list own = words_of(text);
    for (int at = 0; at < own.count; at++) {
        if (nd_heading_is(&own.items[at], words)) {
            return true;
        }
    }
    return false;
}

bool nd_heading_is_of_units(const char *text, nd_heading *subject) {
    const word_list words = words_of(text);
    bool is_of_units = false;
    *subject = (nd_heading){"", ""};
    for (int at = 0; at < words.count; at++) {
        const size_t used = strlen(subject->name);
        if (nd_heading_is(&words.items[at], "|unit|units|uom|")) {
            /* "Unit price" is a price. */
            is_of_units = at + 1 == words.count || nd_heading_is(&words.items[at + 1], "|of|");
        } else if (!nd_heading_is(&words.items[at], "|of|measure|measurement|")) {
            snprintf(subject->name + used, sizeof subject->name - used, "%s%.31s",
                     used > 0 ? "_" : "", words.items[at].name);
        }
    }
    return is_of_units;
}
