/* The reader of IS-IS databases: it finds the rule for a line, and takes its steps. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/words.h"
#include "io/routers/isis/rules.h"
#include "io/routers/link_state.h"

/* The first rule that fits is taken. A pattern of Arista's would fit a line of Junos too. */
static const nd_isis_rule *const VENDORS[] = {ND_ISIS_CISCO,  ND_ISIS_NXOS, ND_ISIS_JUNOS,
                                              ND_ISIS_ARISTA, ND_ISIS_FRR,  ND_ISIS_HUAWEI,
                                              ND_ISIS_NOKIA};

enum { WIDE, NARROW, BRIEF }; /* brevities */
enum { HEX = 16, USUAL_LEVEL = 2 };

typedef struct {
    int lsp_count; /* since the level's heading */
    /* A router's LSPs come together and in order, and its name may be cut short in their ids. */
    nd_word shown_name, full_name;
    int place, first_advert;
    bool has_entry; /* lines belong to the last adjacency, until one is no further in than this: */
    int entry_indent;
    bool is_flat; /* or until one is less far in */
    bool lists_ipv6, lists_srlgs, lists_hostnames;
    bool has_brief_entries, has_flags;
    nd_adjacency spare;
} isis_reader;

/* A line that a rule fits. */
typedef struct {
    nd_link_state *state;
    isis_reader *reader;
    const nd_capture_line *shown;
    nd_capture_match match;
} reading;

/* The length of NAME in NAME.00 or NAME.00-00, or 0 if the text has another shape. */
static size_t name_length(const char *text, bool has_fragment) {
    const char *shape = has_fragment ? ".xx-xx" : ".xx";
    size_t length = strlen(text);
    length -= length > 0 && strchr("*+", text[length - 1]) != NULL; /* the router's own */
    if (length <= strlen(shape)) {
        return 0;
    }
    length -= strlen(shape);
    for (size_t at = 0; shape[at] != '\0'; at++) {
        if (shape[at] == 'x' ? !isxdigit((unsigned char)text[length + at])
                             : text[length + at] != shape[at]) {
            return 0;
        }
    }
    return length;
}

static nd_word word_for(nd_link_state *state, const char *name, int pseudonode) {
    char text[2 * ND_CAPTURE_WORD_SIZE];
    snprintf(text, sizeof text, pseudonode == 0 ? "%s" : "%s.%02x", name, pseudonode);
    return nd_link_state_word(state, text);
}

/* Cuts NAME.00 down to its name, and gives the number. */
static int take_pseudonode(char *id, bool has_fragment) {
    char *dot = id + name_length(id, has_fragment);
    *dot = '\0';
    return (int)strtol(dot + 1, NULL, HEX);
}

static void start_lsp(nd_link_state *state, isis_reader *reader, char *id) {
    const int fragment = (int)strtol(strrchr(id, '-') + 1, NULL, HEX);
    const int pseudonode = take_pseudonode(id, true);
    const nd_word shown = nd_link_state_word(state, id);
    const int place = pseudonode * HEX * HEX + fragment;
    if (shown != reader->shown_name || place <= reader->place) {
        reader->shown_name = reader->full_name = shown;
        reader->first_advert = state->adverts.count;
    }
    reader->place = place;
    reader->lsp_count++;
    reader->has_entry = reader->lists_ipv6 = reader->lists_hostnames = false;
    const nd_word origin =
        word_for(state, nd_link_state_text(state, reader->full_name), pseudonode);
    nd_advert *advert = nd_link_state_add_advert(state);
    advert->origin = origin;
    advert->level = advert->level == 0 ? USUAL_LEVEL : advert->level;
    advert->is_lan = pseudonode != 0;
    advert->part = fragment;
    advert->is_summary = true;
}

static void set_hostname(nd_link_state *state, isis_reader *reader, const char *name) {
    nd_advert *advert = nd_link_state_advert(state);
    if (!state->is_open || advert->is_lan || advert->hostname != 0) {
        return;
    }
    advert->hostname = nd_link_state_word(state, name);
    const char *shown = nd_link_state_text(state, reader->shown_name);
    if (strncmp(name, shown, strlen(shown)) == 0 && reader->full_name != advert->hostname) {
        reader->full_name = advert->hostname;
        for (int at = reader->first_advert; at < state->adverts.count; at++) {
            state->adverts.items[at].origin = reader->full_name;
        }
    }
}

/* The first that is given stays. */
static void set_word(nd_link_state *state, nd_word *word, const char *text) {
    if (*word == 0 && !nd_is(text, "0") && !nd_is(text, "0.0.0.0")) {
        *word = nd_link_state_word(state, text);
    }
}

/* The same, but one of IPv4 comes before one of IPv6. */
static void set_address(nd_link_state *state, nd_word *word, const char *text) {
    if (strchr(text, '.') != NULL && strchr(nd_link_state_text(state, *word), ':') != NULL) {
        *word = 0;
    }
    set_word(state, word, text);
}

static void set_number(double *number, double value) {
    *number = isnan(*number) ? value : *number;
}

/* As OV, Overload or DBOverload, or as the third of 0/0/1. */
static bool shows_overload(const char *flags) {
    nd_capture_match bits;
    return nd_mentions(flags, "ov") ||
           (nd_capture_matches(flags, "%*%n/%n/%n", &bits) && bits.numbers[2] == 1);
}

static void add_srlgs(nd_link_state *state, const char *list) {
    while (*list != '\0') {
        nd_capture_match item;
        if (nd_capture_matches(list, "[%n]", &item)) { /* a place in the list */
            list = item.rest;
        } else if (nd_capture_matches(list, "%n", &item)) {
            nd_link_state_add_srlg(state, item.words[0]);
            list = item.rest;
        } else {
            list++;
        }
    }
}

static nd_adjacency *entry_of(const reading *line) {
    return line->reader->has_entry ? nd_link_state_adjacency(line->state) : &line->reader->spare;
}

static void start_entry(const reading *line, nd_isis_step step) {
    isis_reader *reader = line->reader;
    nd_adjacency *entry = nd_link_state_add_adjacency(line->state);
    entry->is_annex = step == ISIS_ANNEX;
    entry->is_ipv6 = step == ISIS_LISTED && reader->lists_ipv6;
    reader->has_entry = true;
    reader->entry_indent = line->shown->is_shifted ? reader->entry_indent : line->shown->indent;
    reader->is_flat = false;
    reader->lists_srlgs = false;
}

static void take_mark(const reading *line, nd_isis_step step) {
    isis_reader *reader = line->reader;
    if (step == ISIS_ENTRY || step == ISIS_ANNEX || step == ISIS_LISTED) {
        start_entry(line, step);
    } else if (step == ISIS_NARROW || step == ISIS_BRIEF) {
        entry_of(line)->brevity = step == ISIS_NARROW ? NARROW : BRIEF;
        reader->has_brief_entries |= step == ISIS_BRIEF;
    } else if (step == ISIS_BLOCK || step == ISIS_IPV6_BLOCK) {
        reader->lists_ipv6 = step == ISIS_IPV6_BLOCK;
        reader->has_entry = false;
    }
    reader->is_flat |= step == ISIS_FLAT;
    reader->lists_srlgs |= step == ISIS_SRLG_BLOCK;
    entry_of(line)->is_ipv6 |= step == ISIS_IPV6;
}

static void take_rest(const reading *line, nd_isis_step step) {
    const char *rest = line->match.rest;
    nd_advert *advert = nd_link_state_advert(line->state);
    if (step == ISIS_BANDWIDTH) {
        set_number(&entry_of(line)->capacity_bps, nd_capture_bandwidth(rest));
    } else if (step == ISIS_SRLGS || step == ISIS_MORE_SRLGS) {
        if (line->reader->has_entry && (step == ISIS_SRLGS || line->reader->lists_srlgs)) {
            add_srlgs(line->state, step == ISIS_SRLGS ? rest : line->shown->text);
        }
    } else {
        /* A purged LSP has no life left, or shows in brackets how long it will be kept. */
        advert->is_purged |= step == ISIS_LIFE_AND_FLAGS &&
                             (*rest == '(' || (rest[0] == '0' && strchr(" /(", rest[1]) != NULL));
        advert->is_overloaded |= shows_overload(rest);
        line->reader->has_flags = true;
    }
}

static bool is_no_name(const char *name) {
    return nd_is_listed(name, (const char *const[]){"null", "Base", "master", "Default", NULL});
}

static void take_heading(const reading *line, nd_isis_step step, const char *word, double number) {
    nd_link_state *state = line->state;
    if (step == ISIS_INSTANCE) {
        state->heading.instance = is_no_name(word) ? 0 : nd_link_state_word(state, word);
    } else if (step == ISIS_VRF) {
        state->heading.vrf = is_no_name(word) ? 0 : nd_link_state_word(state, word);
    } else if (step == ISIS_LEVEL) {
        state->heading.level = number == 1 ? 1 : 2;
        line->reader->lsp_count = 0;
    } else if (state->heading.level != 0) {
        nd_notes_add_if(
            &state->warnings, number > line->reader->lsp_count,
            "line %d counts %.0f LSPs, but the capture shows %d of them: it is cut short",
            state->line, number, line->reader->lsp_count);
    }
    state->is_open = false;
}

static void take_lsp_fact(const reading *line, nd_isis_step step, char *word, double number) {
    nd_link_state *state = line->state;
    nd_advert *advert = nd_link_state_advert(state);
    if (step == ISIS_LSP) {
        start_lsp(state, line->reader, word);
    } else if (step == ISIS_OWN_LEVEL) {
        advert->level = number == 1 ? 1 : 2;
    } else if (step == ISIS_SYSTEM_LSP) {
        word[name_length(word, true) > 0 ? name_length(word, true) : strlen(word)] = '\0';
        set_word(state, &advert->system_id, word);
    } else if (step == ISIS_SEQUENCE || step == ISIS_HEX_SEQUENCE) {
        advert->sequence = step == ISIS_SEQUENCE ? number : (double)strtoull(word, NULL, HEX);
    } else if (step == ISIS_LIFE) {
        advert->is_purged = number == 0;
    } else if (step == ISIS_HOSTNAME) {
        set_hostname(state, line->reader, word);
    } else {
        set_word(state, step == ISIS_AREA ? &advert->area_address : &advert->router_id, word);
    }
}

static void take_entry_fact(const reading *line, nd_isis_step step, char *word, double number) {
    nd_adjacency *entry = entry_of(line);
    if (step == ISIS_TOPOLOGY) {
        line->reader->lists_ipv6 = number != 0;
    } else if (step == ISIS_NEIGHBOUR) {
        const int pseudonode = take_pseudonode(word, false);
        entry->neighbour = word_for(line->state, word, pseudonode);
        entry->is_to_lan = pseudonode != 0;
    } else if (step == ISIS_METRIC) {
        set_number(&entry->metric, number);
    } else if (step == ISIS_DELAY) {
        set_number(&entry->delay_s, number / 1e6);
    } else if (step == ISIS_ADDRESS || step == ISIS_FAR_ADDRESS) {
        set_address(line->state, step == ISIS_ADDRESS ? &entry->address : &entry->far_address,
                    word);
    } else {
        set_word(line->state, step == ISIS_LINK_ID ? &entry->link_id : &entry->far_link_id, word);
    }
}

static void take_steps(reading *line, const nd_isis_rule *rule) {
    int place = 0;
    for (int at = 0; at < ND_ISIS_MOST_STEPS && rule->steps[at] != ISIS_END; at++) {
        const nd_isis_step step = rule->steps[at];
        if (step < ISIS_FLAGS) {
            take_mark(line, step);
        } else if (step < ISIS_SKIP) {
            take_rest(line, step);
        } else if (step >= ISIS_TOPOLOGY) {
            take_entry_fact(line, step, line->match.words[place], line->match.numbers[place]);
        } else if (step >= ISIS_LSP) {
            take_lsp_fact(line, step, line->match.words[place], line->match.numbers[place]);
        } else if (step != ISIS_SKIP) {
            take_heading(line, step, line->match.words[place], line->match.numbers[place]);
        }
        place += step >= ISIS_SKIP;
    }
}

static bool holds(const nd_isis_rule *rule, const char *text, bool is_nested,
                  nd_capture_match *match) {
    if (!nd_capture_matches(text, rule->pattern, match)) {
        return false;
    }
    int place = 0;
    for (int at = 0; at < ND_ISIS_MOST_STEPS; at++) {
        const nd_isis_step step = rule->steps[at];
        if ((step == ISIS_NESTED && !is_nested) ||
            ((step == ISIS_LSP || step == ISIS_NEIGHBOUR) &&
             name_length(match->words[place], step == ISIS_LSP) == 0)) {
            return false;
        }
        place += step >= ISIS_SKIP;
    }
    return true;
}

static const nd_isis_rule *find_rule(const char *text, bool is_nested, nd_capture_match *match) {
    const int first = tolower((unsigned char)*text);
    for (int vendor = 0; vendor < ND_COUNT_OF(VENDORS); vendor++) {
        for (const nd_isis_rule *rule = VENDORS[vendor]; rule->pattern != NULL; rule++) {
            if ((*rule->pattern == '%' || tolower((unsigned char)*rule->pattern) == first) &&
                holds(rule, text, is_nested, match)) {
                return rule;
            }
        }
    }
    return NULL;
}

static bool has_step(const nd_isis_rule *rule, nd_isis_step step) {
    for (int at = 0; rule != NULL && at < ND_ISIS_MOST_STEPS; at++) {
        if (rule->steps[at] == step) {
            return true;
        }
    }
    return false;
}

/* Every other file is asked too, so most lines are turned away before the rules are tried. */
static bool knows(const char *text) {
    nd_capture_match match;
    if (strstr(text, "atabase") == NULL && strstr(text, ".00-00") == NULL) {
        return false;
    }
    const nd_isis_rule *rule = find_rule(text, false, &match);
    return has_step(rule, ISIS_LEVEL) || has_step(rule, ISIS_LSP);
}

/* A row has a system id and then a name, perhaps with a level before or between them. */
static void take_hostname_row(nd_link_state *state, const char *text) {
    nd_capture_match row;
    while (nd_capture_matches(text, " %w ", &row)) {
        text = row.rest;
        char *id = row.words[0] + (*row.words[0] == '*');
        id[strcspn(id, "*")] = '\0';
        if (nd_is_system_id(id)) {
            nd_capture_match name;
            const char *last = strrchr(text, ' ');
            const bool has_level =
                last != NULL && nd_capture_matches(text, "L%n", &name) && name.rest == last;
            if (nd_capture_matches(has_level ? last : text + (*text == '*'), " %w", &name)) {
                nd_link_state_add_alias(state, id, name.words[0]);
            }
            return;
        }
    }
}

/* Junos names its instance only in the command. */
static void take_command(nd_link_state *state, isis_reader *reader, const char *command) {
    nd_capture_match match;
    nd_notes_add_if(&state->warnings, reader->has_brief_entries && !reader->has_flags,
                    "the detail of Junos shows no overload bits or bandwidths: capture \"show isis "
                    "database extensive\"");
    state->heading.instance = state->heading.vrf = 0;
    if (nd_capture_matches(command, "show isis database%* instance %w", &match) &&
        !is_no_name(match.words[0])) {
        state->heading.vrf = nd_link_state_word(state, match.words[0]);
    }
    reader->lists_hostnames = false;
}

static void take(nd_link_state *state, void *memory, const nd_capture_line *shown) {
    isis_reader *reader = memory;
    if (shown->command != NULL) {
        take_command(state, reader, shown->command);
    }
    if (shown->command != NULL || *shown->text == '\0') {
        return;
    }
    reading line;
    line.state = state;
    line.reader = reader;
    line.shown = shown;
    const bool is_nested =
        reader->has_entry &&
        (shown->is_shifted || shown->indent + reader->is_flat > reader->entry_indent);
    const nd_isis_rule *rule = find_rule(shown->text, is_nested, &line.match);
    if (rule != NULL) {
        take_steps(&line, rule);
        nd_link_state_advert(state)->is_summary &= has_step(rule, ISIS_LSP);
    } else if (nd_capture_matches(shown->text, "%*System ID %*Hostname", &line.match)) {
        reader->lists_hostnames = true;
        state->is_open = false;
    } else if (reader->lists_hostnames) {
        take_hostname_row(state, shown->text);
    } else {
        reader->has_entry = is_nested;
    }
}

const nd_capture_reader ND_ISIS_READER = {ND_ISIS, knows, sizeof(isis_reader), take};
