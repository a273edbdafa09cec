/* One name for each router. A capture may call it by its system id in one place, by its host name
 * in another, and by the first letters of that in a third. */
#include <stdio.h>
#include <string.h>

#include "io/routers/topology.h"

enum { AMBIGUOUS = -1, SHORTEST_CUT_NAME = 14 };

typedef struct {
    nd_link_state *state;
    int word_count;   /* that the tables cover */
    nd_word *names;   /* by alias */
    nd_word *systems; /* by name */
    nd_word *owners;  /* by address */
} directory;

static void enter(nd_word *table, nd_word key, nd_word value) {
    if (key != 0 && value != 0) {
        table[key] = table[key] == 0 || table[key] == value ? value : AMBIGUOUS;
    }
}

static nd_word look_up(const directory *known, const nd_word *table, nd_word key) {
    return key < known->word_count && table[key] > 0 ? table[key] : 0;
}

static nd_word router_name(const directory *known, nd_word word) {
    const nd_word name = look_up(known, known->names, word);
    return name != 0 ? name : word;
}

/* A pseudonode is ROUTER.NUMBER. */
static nd_word lan_name(const directory *known, nd_word word) {
    char shown[ND_CAPTURE_WORD_SIZE];
    char name[2 * ND_CAPTURE_WORD_SIZE];
    snprintf(shown, sizeof shown, "%s", nd_link_state_text(known->state, word));
    char *dot = strrchr(shown, '.');
    if (dot == NULL || known->state->protocol != ND_ISIS) {
        return word;
    }
    *dot = '\0';
    const nd_word router = router_name(known, nd_link_state_word(known->state, shown));
    snprintf(name, sizeof name, "%s.%s", nd_link_state_text(known->state, router), dot + 1);
    return nd_link_state_word(known->state, name);
}

static void learn_cut_names(directory *known, nd_word hostname) {
    char start[ND_CAPTURE_WORD_SIZE];
    snprintf(start, sizeof start, "%s", nd_link_state_text(known->state, hostname));
    for (size_t length = strlen(start); length-- > SHORTEST_CUT_NAME;) {
        start[length] = '\0';
        enter(known->names, nd_names_find(&known->state->words, start) + 1, hostname);
    }
}

/* What the chosen adverts say comes before the tables of host names, which cover all instances. */
static void learn_names(directory *known) {
    const nd_link_state *state = known->state;
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        if (!advert->is_lan && !advert->is_purged) {
            enter(known->names, advert->origin, advert->hostname);
            enter(known->names, advert->system_id, advert->hostname);
            learn_cut_names(known, advert->hostname);
        }
    }
    for (int at = 0; at < state->aliases.count; at++) {
        const nd_alias *alias = &state->aliases.items[at];
        const nd_word name = router_name(known, alias->name);
        if (known->names[alias->alias] == 0) {
            enter(known->names, alias->alias, name);
        }
    }
}

static void rename_origins(directory *known) {
    nd_link_state *state = known->state;
    for (nd_word word = 1; word < known->word_count; word++) {
        if (nd_is_system_id(nd_link_state_text(state, word))) {
            enter(known->systems, router_name(known, word), word);
        }
    }
    for (int at = 0; at < state->adverts.count; at++) {
        nd_advert *advert = &state->adverts.items[at];
        advert->origin = (advert->is_lan ? lan_name : router_name)(known, advert->origin);
        if (advert->system_id == 0) {
            advert->system_id = look_up(known, known->systems, advert->origin);
        }
        for (int entry = 0; !advert->is_lan && entry < advert->adjacencies.count; entry++) {
            enter(known->owners,
                  state->adjacencies.items[advert->adjacencies.first + entry].address,
                  advert->origin);
        }
    }
}

static nd_word neighbour_name(const directory *known, const nd_adjacency *entry) {
    if (entry->is_to_lan) {
        return lan_name(known, entry->neighbour);
    }
    const nd_word owner = look_up(known, known->owners, entry->far_address);
    return known->names[entry->neighbour] == AMBIGUOUS && owner != 0
               ? owner
               : router_name(known, entry->neighbour);
}

nd_status nd_settle_names(nd_topology *topology) {
    nd_link_state *state = topology->state;
    directory known = {.state = state, .word_count = nd_names_count(&state->words) + 1};
    known.names = ND_NEW(&topology->pool, nd_word, known.word_count);
    known.systems = ND_NEW(&topology->pool, nd_word, known.word_count);
    known.owners = ND_NEW(&topology->pool, nd_word, known.word_count);
    ND_TRY_MEMORY(!topology->pool.failed, topology->error);
    learn_names(&known);
    rename_origins(&known);
    for (int at = 0; at < state->adjacencies.count; at++) {
        state->adjacencies.items[at].neighbour =
            neighbour_name(&known, &state->adjacencies.items[at]);
    }
    return ND_MEMORY_STATUS(!state->failed, topology->error);
}
