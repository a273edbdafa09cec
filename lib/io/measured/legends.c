/* Finding a link in free text: a legend, a graph's title, an item's name or a file's. */
#include "io/measured/samples.h"

#include <ctype.h>

#include "base/text/digits.h"
#include "base/text/words.h"

enum { TEXT_SIZE = 512, MOST_WORDS = 5 };

static const char GAPS[] = " \t,;:|_()[]\">";

typedef struct {
    nd_samples *samples;
    char text[TEXT_SIZE]; /* what is found in it is blanked */
    char device[TEXT_SIZE], interface[TEXT_SIZE];
    int arc;
} search;

/* Sets `is_found`, if the phrase is what is sought. */
typedef nd_status phrase_test(search *in, const char *phrase, bool *is_found);

/* Past so many words; NULL if there are fewer. */
static char *end_of_words(char *text, int count) {
    for (int word = 0; word < count; word++) {
        text += strspn(text, GAPS);
        if (*text == '\0') {
            return NULL;
        }
        text += strcspn(text, GAPS);
    }
    return text;
}

/* Tries each run of words, from the left and the longest first, and blanks the first that passes.
 */
static nd_status seek(search *in, phrase_test *test, bool *is_found) {
    *is_found = false;
    for (char *start = in->text; *(start += strspn(start, GAPS)) != '\0';
         start += strcspn(start, GAPS)) {
        for (int count = MOST_WORDS; count > 0; count--) {
            const char *end = end_of_words(start, count);
            if (end == NULL) {
                continue;
            }
            char phrase[TEXT_SIZE];
            snprintf(phrase, sizeof phrase, "%.*s", (int)(end - start), start);
            ND_TRY(test(in, phrase, is_found));
            if (*is_found) {
                memset(start, ' ', (size_t)(end - start));
                return ND_OK;
            }
        }
    }
    return ND_OK;
}

static nd_status is_node(search *in, const char *phrase, bool *is_found) {
    int node = ND_NONE;
    /* All that follows a host's first dot would pass for its domain. */
    const char *dot = strchr(phrase, '.');
    if (dot == NULL || strpbrk(dot, GAPS) == NULL) {
        ND_TRY(nd_match_node(&in->samples->matcher, phrase, &node, in->samples->error));
    } else {
        ND_TRY(nd_match_node_id(&in->samples->matcher, phrase, &node, in->samples->error));
    }
    *is_found = node >= 0;
    return ND_OK;
}

static nd_status is_device(search *in, const char *phrase, bool *is_found) {
    ND_TRY(is_node(in, phrase, is_found));
    snprintf(in->device, sizeof in->device, "%s", *is_found ? phrase : "");
    return ND_OK;
}

static nd_status match(search *in, nd_link_clues clues, bool *is_found) {
    ND_TRY(nd_match_arc(&in->samples->matcher, &clues, &in->arc, in->samples->error));
    *is_found = in->arc != ND_NONE;
    return ND_OK;
}

/* A file's name has Gi0-1 or Gi0_1 for Gi0/1. */
static nd_status is_interface(search *in, const char *phrase, bool *is_found) {
    char name[TEXT_SIZE];
    snprintf(name, sizeof name, "%s", phrase);
    const nd_link_clues clues = {.ends = {{in->device, name, NULL}}};
    ND_TRY(match(in, clues, is_found));
    for (char *at = name + 1; !*is_found && *at != '\0'; at++) {
        if ((*at == '-' || *at == '_') && nd_is_digit(at[-1]) && nd_is_digit(at[1])) {
            *at = '/';
        }
    }
    return *is_found ? ND_OK : match(in, clues, is_found);
}

/* The interface of no link: it keeps "r1 Gi0/9 (customer of r2)" from being the link to r2. */
static nd_status is_like_interface(search *in, const char *phrase, bool *is_found) {
    bool names_node = false;
    ND_TRY(is_node(in, phrase, &names_node));
    *is_found = !names_node && strpbrk(phrase, GAPS) == NULL && isalpha((unsigned char)*phrase) &&
                nd_has_digit(phrase);
    snprintf(in->interface, sizeof in->interface, "%s", *is_found ? phrase : "");
    return ND_OK;
}

static nd_status is_neighbour(search *in, const char *phrase, bool *is_found) {
    ND_TRY(is_node(in, phrase, is_found));
    return !*is_found ? ND_OK
                      : match(in,
                              (nd_link_clues){
                                  .ends = {{in->device, in->interface, NULL}, {.device = phrase}}},
                              is_found);
}

static nd_status is_link(search *in, const char *phrase, bool *is_found) {
    return match(in, (nd_link_clues){.id = phrase}, is_found);
}

/* `is_directed`: the text names a link or its two ends, and so a way. */
static nd_status find_arc(search *in, bool *is_directed) {
    bool is_found = false;
    *is_directed = false;
    for (char *arrow = in->text; (arrow = strstr(arrow, "->")) != NULL;) {
        *arrow = ' ';
    }
    ND_TRY(seek(in, is_device, &is_found));
    if (!is_found) {
        return seek(in, is_link, is_directed);
    }
    ND_TRY(seek(in, is_interface, &is_found));
    if (is_found) {
        return ND_OK;
    }
    ND_TRY(seek(in, is_like_interface, &is_found));
    ND_TRY(seek(in, is_neighbour, is_directed));
    *is_directed &= !is_found;
    return ND_OK;
}

static void stem_of(const char *path, char *stem, size_t size) {
    const char *slash = strrchr(path, '/');
    snprintf(stem, size, "%s", slash == NULL ? path : slash + 1);
    for (char *dot = NULL; (dot = strrchr(stem, '.')) != NULL && dot > stem;) {
        const nd_heading ending = nd_heading_of(dot + 1);
        if (!nd_heading_is(&ending, "|gz|xml|json|csv|tsv|txt|xlsx|rrd|")) {
            break;
        }
        *dot = '\0';
    }
}

nd_status nd_samples_open_legend(nd_samples *samples, const char *legend, const nd_graph *graph,
                                 int column, int *series) {
    const char *title = graph->title;
    char stem[TEXT_SIZE / 2];
    stem_of(samples->path, stem, sizeof stem);
    search in = {samples, .arc = ND_NONE};
    bool is_directed = false;
    char name[TEXT_SIZE];
    snprintf(name, sizeof name, "%.250s", legend);
    snprintf(in.text, sizeof in.text, "%s", name);
    ND_TRY(find_arc(&in, &is_directed));
    const nd_meaning own = nd_meaning_of(in.text);
    if (in.arc == ND_NONE && (*in.device == '\0' || *title != '\0')) {
        snprintf(name, sizeof name, "%.250s: %.250s", *title != '\0' ? title : stem, legend);
        snprintf(in.text, sizeof in.text, "%s", name);
        ND_TRY(find_arc(&in, &is_directed));
    }
    char key[TEXT_SIZE + 16];
    snprintf(key, sizeof key, "%s %d", legend, *title != '\0' || *legend == '\0' ? column : 0);
    nd_series_label label = {key, name, in.arc, own, .is_graph = graph->is_of_rrd};
    nd_meaning_add(&label.meaning, graph->axis);
    if (label.meaning.way == ND_NO_WAY && is_directed && *title == '\0' && *legend != '\0') {
        label.meaning.way = ND_OUTWARD;
    }
    /* Beside its traffic a graph has lines for totals and percentiles. */
    label.meaning.is_other |= *title != '\0' && column > 1 && label.meaning.way == ND_NO_WAY;
    samples->has_ports = true;
    return nd_samples_open(samples, &label, series);
}

nd_status nd_samples_place_item(nd_samples *samples, const char *device, const char *item,
                                nd_series_label *label) {
    search in = {samples, .arc = ND_NONE};
    snprintf(in.device, sizeof in.device, "%s", device);
    snprintf(in.text, sizeof in.text, "%s", item);
    /* The interface's description stands in brackets, and may hold any word. */
    char *open = strchr(in.text, '(');
    const char *close = open == NULL ? NULL : strstr(open, "): ");
    if (close != NULL) {
        memset(open, ' ', (size_t)(close - open));
    }
    bool is_found = false;
    if (label->arc == ND_NONE) {
        ND_TRY(seek(&in, is_interface, &is_found));
        label->arc = in.arc;
    }
    nd_meaning meaning = nd_meaning_of(in.text);
    /* Zabbix's key names the counter that is polled, and not what is stored. */
    if (strncmp(item, "net.if.", 7) == 0) {
        meaning.scale = ND_UNSTATED;
    }
    meaning.is_other |=
        meaning.way == ND_NO_WAY && label->meaning.way == ND_NO_WAY && meaning.unknown_words > 0;
    nd_meaning_add(&label->meaning, meaning);
    return ND_OK;
}
