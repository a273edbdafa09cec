/* The reader of OSPF databases: it does what the vendors' rules say of each line. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/routers/ospf/rules.h"
#include "io/routers/topology.h"
#include "model/forwarding/area_id.h"

static const nd_ospf_dialect *const DIALECTS[] = {&ND_OSPF_CISCO, &ND_OSPF_JUNOS, &ND_OSPF_HUAWEI,
                                                  &ND_OSPF_NOKIA};

enum { MAX_AGE = 3600, DO_NOT_AGE = 0x8000, LARGEST_INDEX = 0xffffff };

typedef enum { OTHER_LSA, ROUTER_LSA, NETWORK_LSA, OPAQUE_LSA } lsa_type;
typedef enum { UNKNOWN_LINK, POINT_TO_POINT, TRANSIT, STUB, VIRTUAL } link_type;

typedef struct {
    const char *start;
    int value;
} spelling;

static const spelling LSA_TYPES[] = {{"router", ROUTER_LSA},
                                     {"net", NETWORK_LSA},
                                     {"opaq", OPAQUE_LSA},
                                     {"opq", OPAQUE_LSA},
                                     {"area", OPAQUE_LSA},
                                     {"type-10", OPAQUE_LSA},
                                     {0}};

static const spelling LINK_TYPES[] = {{"1", POINT_TO_POINT},      {"p", POINT_TO_POINT},
                                      {"router", POINT_TO_POINT}, {"2", TRANSIT},
                                      {"trans", TRANSIT},         {"broadcast", TRANSIT},
                                      {"multi", TRANSIT},         {"stub", STUB},
                                      {"virtual", VIRTUAL},       {0}};

/* Vendors give the parts of a heading, and of a router's link, in different orders. */
typedef struct {
    lsa_type type;
    nd_word id, advertiser;
    double sequence;
    bool is_purged;
    bool is_added;
    double links_due; /* of those that it says it has */
    struct {
        link_type type;
        nd_word neighbour, address;
    } link;
} lsa;

typedef struct {
    lsa lsa;
    lsa_type section;
    bool is_version_3;
    bool is_in_srlgs;
    nd_ospf_step next_line;
    nd_examples cut_short;
} reader;

static int spelt(const spelling *table, const char *word) {
    while (table->start != NULL && strncasecmp(word, table->start, strlen(table->start)) != 0) {
        table++;
    }
    return table->value;
}

/* Adds the LSA once it is known to be wanted, and keeps it up to date with its heading. */
static void update_advert(nd_link_state *state, lsa *at_hand) {
    uint32_t id = 0;
    if (!at_hand->is_added && at_hand->type != OTHER_LSA && at_hand->advertiser != 0 &&
        nd_area_id_parse(nd_link_state_text(state, at_hand->id), &id)) {
        nd_advert *advert = nd_link_state_add_advert(state);
        at_hand->is_added = true;
        advert->is_lan = at_hand->type == NETWORK_LSA;
        advert->is_annex = at_hand->type == OPAQUE_LSA;
        advert->is_summary = !advert->is_annex;
        advert->origin = advert->is_annex ? at_hand->advertiser : at_hand->id;
        advert->part = advert->is_annex ? (int)(id & INT32_MAX) : 0;
        if (at_hand->type == ROUTER_LSA && at_hand->advertiser != at_hand->id) { /* a host name */
            const nd_alias alias = {at_hand->advertiser, at_hand->id};
            state->failed |= !ND_PUSH(&state->aliases, alias);
        }
    }
    if (at_hand->is_added) {
        nd_link_state_advert(state)->sequence = at_hand->sequence;
        nd_link_state_advert(state)->is_purged = at_hand->is_purged;
    }
}

static void end_lsa(nd_link_state *state, reader *memory) {
    update_advert(state, &memory->lsa);
    if (memory->lsa.links_due > 0 && !memory->lsa.is_purged) {
        nd_examples_add(&memory->cut_short, "%s at line %d",
                        nd_link_state_text(state, memory->lsa.id),
                        nd_link_state_advert(state)->line);
    }
    memory->lsa = (lsa){.sequence = INT32_MIN};
    state->is_open = false;
}

static nd_word number_word(nd_link_state *state, double number) {
    char text[sizeof "4294967295"];
    snprintf(text, sizeof text, "%.0f", fmin(number, UINT32_MAX));
    return number > 0 ? nd_link_state_word(state, text) : 0;
}

/* An unnumbered interface gives its index in place of an address. */
static void set_address(nd_link_state *state, nd_word given, nd_word *address, nd_word *link_id) {
    uint32_t number = 0;
    if (!nd_area_id_parse(nd_link_state_text(state, given), &number)) {
        return;
    }
    if (number > LARGEST_INDEX) {
        *address = given;
    } else if (number > 0) {
        *link_id = number_word(state, number);
    }
}

static void end_router_link(nd_link_state *state, lsa *at_hand, double metric) {
    const link_type type = at_hand->link.type;
    if (type == UNKNOWN_LINK || at_hand->link.neighbour == 0) {
        return;
    }
    nd_advert *advert = nd_link_state_advert(state);
    advert->is_summary = false;
    if (type != STUB) {
        nd_adjacency *entry = nd_link_state_add_adjacency(state);
        entry->neighbour = at_hand->link.neighbour;
        entry->is_to_lan = type == TRANSIT;
        entry->is_virtual = type == VIRTUAL;
        entry->metric = metric;
        set_address(state, at_hand->link.address, &entry->address, &entry->link_id);
    } else if (at_hand->link.neighbour == at_hand->id) { /* traffic to it goes to this area */
        advert->area_address = advert->area;
    }
    at_hand->links_due--;
    memset(&at_hand->link, 0, sizeof at_hand->link);
}

static void take_router_step(nd_link_state *state, lsa *at_hand, nd_ospf_step step,
                             const char *word, double number) {
    if (step == OSPF_LINK_COUNT) {
        at_hand->links_due = number;
        nd_link_state_advert(state)->is_summary = false;
    } else if (step == OSPF_LINK_TYPE) {
        at_hand->link.type = (link_type)spelt(LINK_TYPES, word);
    } else if (step == OSPF_NEIGHBOUR) {
        at_hand->link.neighbour = nd_link_state_word(state, word);
    } else if (step == OSPF_ADDRESS) {
        at_hand->link.address = nd_link_state_word(state, word);
    } else if (step == OSPF_METRIC) {
        end_router_link(state, at_hand, number);
    }
}

static double bandwidth_of(const char *text) {
    nd_capture_match match;
    text += *text == ' ';
    if (nd_capture_matches(text, "%n ", &match) &&
        (*match.rest == '\0' || strcmp(match.rest, "Bps") == 0)) {
        char in_bytes[2 * ND_CAPTURE_WORD_SIZE];
        snprintf(in_bytes, sizeof in_bytes, "%s bytes/sec", match.words[0]);
        return nd_capture_bandwidth(in_bytes);
    }
    return nd_capture_bandwidth(text);
}

static void take_opaque_step(nd_link_state *state, nd_ospf_step step, const char *word,
                             double number) {
    nd_adjacency *entry = nd_link_state_adjacency(state);
    if (step == OSPF_LINK_TYPE) {
        nd_link_state_add_adjacency(state)->is_to_lan = spelt(LINK_TYPES, word) == TRANSIT;
    } else if (step == OSPF_NEIGHBOUR) {
        entry->neighbour = nd_link_state_word(state, word);
    } else if (step == OSPF_ADDRESS) {
        set_address(state, nd_link_state_word(state, word), &entry->address, &entry->link_id);
    } else if (step == OSPF_FAR_ADDRESS && !entry->is_to_lan) {
        set_address(state, nd_link_state_word(state, word), &entry->far_address,
                    &entry->far_link_id);
    } else if (step == OSPF_LINK_ID) {
        entry->link_id = number_word(state, number);
    } else if (step == OSPF_FAR_LINK_ID) {
        entry->far_link_id = number_word(state, number);
    } else if (step == OSPF_BANDWIDTH) {
        entry->capacity_bps = bandwidth_of(word);
    } else if (step == OSPF_DELAY && isnan(entry->delay_s)) {
        entry->delay_s = number / 1e6;
    }
}

static void take_body_step(nd_link_state *state, lsa *at_hand, nd_ospf_step step, const char *word,
                           double number) {
    if (!at_hand->is_added) {
        return;
    }
    if (at_hand->type == ROUTER_LSA) {
        take_router_step(state, at_hand, step, word, number);
    } else if (at_hand->type == OPAQUE_LSA) {
        take_opaque_step(state, step, word, number);
    } else if (step == OSPF_ATTACHED) {
        nd_link_state_advert(state)->is_summary = false;
        nd_link_state_add_adjacency(state)->neighbour = nd_link_state_word(state, word);
    }
}

/* Sequence numbers are signed, and start at 0x80000001. */
static double sequence_of(const char *word) {
    const uint32_t bits = (uint32_t)strtoull(word, NULL, 16);
    return bits > INT32_MAX ? bits - 0x1p32 : bits;
}

static void take_step(nd_link_state *state, reader *memory, nd_ospf_step step, const char *word,
                      double number) {
    lsa *at_hand = &memory->lsa;
    switch (step) {
    case OSPF_DATABASE:
    case OSPF_VERSION_3:
        memory->is_version_3 = step == OSPF_VERSION_3;
        end_lsa(state, memory);
        break;
    case OSPF_LSA:
        end_lsa(state, memory);
        break;
    case OSPF_OPAQUE:
        at_hand->type = OPAQUE_LSA;
        break;
    case OSPF_PURGED:
    case OSPF_AGE:
        at_hand->is_purged = step == OSPF_PURGED || fmod(number, DO_NOT_AGE) >= MAX_AGE;
        break;
    case OSPF_SRLG_BLOCK:
        memory->is_in_srlgs = at_hand->type == OPAQUE_LSA;
        break;
    case OSPF_INSTANCE:
        state->heading.instance = strcmp(word, "0") == 0 ? 0 : nd_link_state_word(state, word);
        break;
    case OSPF_NO_VRF:
        state->heading.vrf = 0;
        break;
    case OSPF_VRF:
        state->heading.vrf = strcmp(word, "Base") == 0 || strcmp(word, "master") == 0
                                 ? 0
                                 : nd_link_state_word(state, word);
        break;
    case OSPF_AREA:
        state->heading.area = nd_link_state_area(state, word);
        break;
    case OSPF_SECTION:
        memory->section = (lsa_type)spelt(LSA_TYPES, word);
        break;
    case OSPF_TYPE:
        at_hand->type = at_hand->is_added ? at_hand->type : (lsa_type)spelt(LSA_TYPES, word);
        break;
    case OSPF_LISTED:
    case OSPF_ID:
        at_hand->type = step == OSPF_LISTED ? memory->section : at_hand->type;
        at_hand->id = at_hand->id != 0 ? at_hand->id : nd_link_state_word(state, word);
        break;
    case OSPF_ADVERTISER:
        at_hand->advertiser = nd_link_state_word(state, word);
        break;
    case OSPF_SEQUENCE:
        at_hand->sequence = sequence_of(word);
        break;
    default:
        take_body_step(state, at_hand, step, word, number);
    }
}

static void follow(nd_link_state *state, reader *memory, const nd_ospf_rule *rule,
                   const nd_capture_match *match) {
    int place = 0;
    for (const nd_ospf_step *step = rule->steps; *step != OSPF_END; step++) {
        if (*step == OSPF_NEXT_LINE) {
            memory->next_line = *++step;
        } else if (*step >= OSPF_SKIP) {
            take_step(state, memory, *step, match->words[place], match->numbers[place]);
            place++;
        } else {
            take_step(state, memory, *step, match->rest, NAN);
        }
    }
    update_advert(state, &memory->lsa);
}

static bool starts_database(const nd_ospf_rule *rule) {
    return *rule->steps == OSPF_DATABASE || *rule->steps == OSPF_VERSION_3;
}

static const nd_ospf_rule *find_rule(const char *text, bool wants_start, nd_capture_match *match,
                                     const nd_ospf_dialect **dialect) {
    for (int at = 0; at < ND_COUNT_OF(DIALECTS); at++) {
        *dialect = DIALECTS[at];
        for (const nd_ospf_rule *rule = DIALECTS[at]->rules; rule->pattern != NULL; rule++) {
            if ((!wants_start || starts_database(rule)) &&
                nd_capture_matches(text, rule->pattern, match)) {
                return rule;
            }
        }
    }
    return NULL;
}

/* Such as "[1]: 123" or "10 20". False for a line that is past the list. */
static bool take_srlgs(nd_link_state *state, const char *text) {
    nd_capture_match match;
    if (nd_capture_matches(text, "Num%*SRLG", &match)) {
        return true;
    }
    text = nd_capture_matches(text, "[%n] :", &match) ? match.rest : text;
    if (text[strspn(text, "0123456789, ")] != '\0') {
        return false;
    }
    while (nd_capture_matches(text + strspn(text, ", "), "%w", &match)) {
        nd_link_state_add_srlg(state, match.words[0]);
        text = match.rest;
    }
    return true;
}

/* Junos names an instance only in the command. */
static void take_prompt(nd_link_state *state, reader *memory, const char *command) {
    nd_capture_match match;
    end_lsa(state, memory);
    nd_examples_note(
        &memory->cut_short, &state->warnings,
        "router LSAs show fewer links than they count, so the capture may be cut short");
    *memory = (reader){.lsa = memory->lsa};
    state->heading = (nd_advert){0};
    if (nd_capture_matches(command, "%*logical-system %w", &match)) {
        take_step(state, memory, OSPF_INSTANCE, match.words[0], NAN);
    }
    if (nd_capture_matches(command, "%*instance %w", &match)) {
        take_step(state, memory, OSPF_VRF, match.words[0], NAN);
    }
}

static void take_text(nd_link_state *state, reader *memory, const char *text) {
    nd_capture_match match = {.rest = text};
    const nd_ospf_dialect *dialect = NULL;
    const nd_ospf_rule *rule = find_rule(text, memory->is_version_3, &match, &dialect);
    if (rule != NULL) {
        follow(state, memory, rule, &match);
    }
    if (rule != NULL && starts_database(rule)) {
        state->advice = dialect->advice;
        state->has_version_3 |= memory->is_version_3;
    }
}

static void take(nd_link_state *state, void *kept, const nd_capture_line *line) {
    reader *memory = kept;
    nd_capture_match match;
    if (line->command != NULL) {
        take_prompt(state, memory, line->command);
    } else if (*line->text == '\0') {
        return;
    } else if (memory->next_line != OSPF_END) {
        const bool is_numbered = nd_capture_matches(line->text, "#%n: ", &match);
        take_step(state, memory, memory->next_line, is_numbered ? match.rest : line->text, NAN);
        memory->next_line = OSPF_END;
    } else if (!memory->is_in_srlgs || !take_srlgs(state, line->text)) {
        memory->is_in_srlgs = false;
        take_text(state, memory, line->text);
    }
}

static bool knows(const char *text) {
    nd_capture_match match;
    const nd_ospf_dialect *dialect = NULL;
    return find_rule(text, true, &match, &dialect) != NULL ||
           nd_capture_matches(text, "Router Link States (Area", &match) ||
           nd_capture_matches(text, "Router LSA for Area", &match) ||
           nd_capture_matches(text, "LS Type: Router", &match);
}

const nd_capture_reader ND_OSPF_READER = {ND_OSPF, knows, sizeof(reader), take};
