#include "io/foreign.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text/number.h"
#include "io/bare_numbers.h"

#define LEAST_UNLIMITED 1e30 /* the largest float is above it */
#define AMPLE_BPS 1e18
#define AMPLE_TRUNKS 1e6

static const char WORDS_THAT_MATTER[] =
    "|cap|capacity|capacities|bandwidth|bw|speed|rate|bitrate|throughput|bps|kbps|mbps|gbps|trunks"
    "|channels|cost|metric|weight|delay|latency|rtt|srlg|srlgs|srg|risk|duct|conduit|up|down|status"
    "|enabled|disabled|active|failed|demand|demands|traffic|load|";

bool nd_is_unlimited(const char *text) {
    double number = 0;
    const char *end = nd_number_scan(text, 0, &number);
    text += *text == '+';
    return (end != NULL && *end == '\0' && number >= LEAST_UNLIMITED) ||
           strcasecmp(text, "inf") == 0 || strcasecmp(text, "infinity") == 0;
}

void nd_link_set_unlimited(nd_network *network, nd_link *link, nd_traffic traffic) {
    link->fixed = true;
    if (traffic == ND_CALLS) {
        link->trunks = AMPLE_TRUNKS;
    } else {
        link->capacity_bps = AMPLE_BPS;
    }
    nd_notes_add(&network->assumptions, "a link of unlimited capacity is fixed at %s",
                 traffic == ND_CALLS ? "a million trunks" : "a million Tb/s");
}

nd_status nd_coordinate_parse(const char *text, double *value, nd_error *error) {
    return nd_is_bare(text, value) ? ND_OK : ND_FAIL(error, "\"%.60s\" is not a coordinate", text);
}

void nd_forget_positions(nd_network *network) {
    for (int node = 0; node < network->nodes.count; node++) {
        network->nodes.items[node].lat = network->nodes.items[node].lon = NAN;
    }
}

/* The letters up to a mark, a digit or the hump of camelCase. */
static int word_length(const char *text) {
    int length = 0;
    while (isalpha((unsigned char)text[length]) &&
           !(length > 0 && isupper((unsigned char)text[length]) &&
             islower((unsigned char)text[length - 1]))) {
        length++;
    }
    return length;
}

static bool matters(const char *word, int length) {
    for (const char *bar = WORDS_THAT_MATTER; bar[1] != '\0'; bar = strchr(bar + 1, '|')) {
        if (strncasecmp(bar + 1, word, (size_t)length) == 0 && bar[length + 1] == '|') {
            return true;
        }
    }
    return false;
}

bool nd_could_matter(const char *name) {
    while (*name != '\0') {
        const int length = word_length(name);
        if (length > 0 && matters(name, length)) {
            return true;
        }
        name += length > 0 ? length : 1;
    }
    return false;
}
