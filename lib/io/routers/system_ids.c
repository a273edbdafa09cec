/* FRRouting heads an LSP with a host name, but lists its neighbours by system id. Without its table
 * of host names, the two are joined by addresses, or else by the order of the LSPs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/routers/topology.h"

enum { ID_LENGTH = sizeof "0000.0000.0000" - 1, AMBIGUOUS = -1, LISTED_FOR_EACH_ONE_WAY = 10 };

typedef struct {
    char text[ID_LENGTH + 1];
} system_id;

/* The routers of one level. */
typedef struct {
    nd_names names; /* in the order of their LSPs */
    system_id *ids; /* that they list, sorted */
    int id_count;
    nd_names listed; /* pairs of ends */
    bool failed;
} census;

static const nd_adjacency *entry_at(const nd_link_state *state, const nd_advert *advert, int at) {
    return &state->adjacencies.items[advert->adjacencies.first + at];
}

/* That of the router, or of the one that speaks for the LAN. Empty if it is a host name. */
static system_id id_in(const nd_link_state *state, const nd_adjacency *entry) {
    system_id id;
    snprintf(id.text, sizeof id.text, "%s", nd_link_state_text(state, entry->neighbour));
    return nd_is_system_id(id.text) ? id : (system_id){""};
}

static void add_alias(nd_link_state *state, nd_word id, nd_word name) {
    state->failed |= !ND_PUSH(&state->aliases, ((nd_alias){id, name}));
}

static void join_by_address(nd_link_state *state, nd_word *owners) {
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        for (int place = 0; place < advert->adjacencies.count; place++) {
            nd_word *owner = &owners[entry_at(state, advert, place)->address];
            *owner = *owner == 0 || *owner == advert->origin ? advert->origin : AMBIGUOUS;
        }
    }
    for (int at = 0; at < state->adjacencies.count; at++) {
        const nd_adjacency *entry = &state->adjacencies.items[at];
        const nd_word owner = entry->far_address == 0 ? 0 : owners[entry->far_address];
        if (owner > 0 && nd_is_system_id(nd_link_state_text(state, entry->neighbour)) &&
            !nd_is_system_id(nd_link_state_text(state, owner))) {
            add_alias(state, entry->neighbour, owner);
        }
    }
}

static int compare_ids(const void *one, const void *other) {
    return strcmp(one, other);
}

static void count_routers(const nd_link_state *state, int level, census *routers) {
    int count = 0;
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        if (advert->level == level && !advert->is_lan && advert->adjacencies.count > 0) {
            routers->failed |=
                nd_names_add(&routers->names, nd_link_state_text(state, advert->origin)) == ND_NONE;
        }
        for (int place = 0; advert->level == level && place < advert->adjacencies.count; place++) {
            routers->ids[count++] = id_in(state, entry_at(state, advert, place));
        }
    }
    qsort(routers->ids, (size_t)count, sizeof *routers->ids, compare_ids);
    for (int at = 0; at < count; at++) {
        if (at == 0 || compare_ids(&routers->ids[at], &routers->ids[routers->id_count - 1]) != 0) {
            routers->ids[routers->id_count++] = routers->ids[at];
        }
    }
}

/* A number for a router by its place in the order, or for its LAN. */
static int end_at(int place, const char *name, bool is_lan) {
    return place * (UINT8_MAX + 1) + (is_lan ? (int)strtol(strrchr(name, '.') + 1, NULL, 16) : 0);
}

static int origin_end(const nd_link_state *state, const nd_advert *advert, const census *routers) {
    char name[ND_CAPTURE_WORD_SIZE];
    const char *origin = nd_link_state_text(state, advert->origin);
    snprintf(name, sizeof name, "%.*s",
             (int)(strlen(origin) - (advert->is_lan ? strlen(".00") : 0)), origin);
    return end_at(nd_names_find(&routers->names, name), origin, advert->is_lan);
}

/* The order is trusted only if it makes nearly every adjacency two-way. */
static bool is_borne_out(const nd_link_state *state, int level, census *routers) {
    nd_names either_way = {0};
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        for (int place = 0; advert->level == level && place < advert->adjacencies.count; place++) {
            const nd_adjacency *entry = entry_at(state, advert, place);
            const system_id id = id_in(state, entry);
            const system_id *found =
                bsearch(&id, routers->ids, (size_t)routers->id_count, sizeof id, compare_ids);
            const int from = origin_end(state, advert, routers);
            const int to = end_at((int)(found - routers->ids),
                                  nd_link_state_text(state, entry->neighbour), entry->is_to_lan);
            routers->failed |= nd_names_add_pair(&routers->listed, from, to) == ND_NONE ||
                               nd_names_add_pair(&either_way, from < to ? from : to,
                                                 from < to ? to : from) == ND_NONE;
        }
    }
    const int count = nd_names_count(&routers->listed);
    const int one_way_count = 2 * nd_names_count(&either_way) - count;
    nd_names_free(&either_way);
    return one_way_count <= count / LISTED_FOR_EACH_ONE_WAY && !routers->failed;
}

static void join_by_order(nd_link_state *state, int level, system_id *room) {
    census routers = {.ids = room};
    count_routers(state, level, &routers);
    if (!routers.failed && routers.id_count > 0 && routers.id_count <= ND_MAX_NODES &&
        *routers.ids->text != '\0' && routers.id_count == nd_names_count(&routers.names) &&
        is_borne_out(state, level, &routers)) {
        for (int at = 0; at < routers.id_count; at++) {
            if (!nd_is_system_id(nd_name(&routers.names, at))) {
                nd_link_state_add_alias(state, routers.ids[at].text, nd_name(&routers.names, at));
            }
        }
    }
    state->failed |= routers.failed;
    nd_names_free(&routers.names);
    nd_names_free(&routers.listed);
}

nd_status nd_infer_system_ids(nd_topology *topology) {
    nd_link_state *state = topology->state;
    if (state->protocol != ND_ISIS) {
        return ND_OK;
    }
    nd_word *owners = ND_NEW(&topology->pool, nd_word, nd_names_count(&state->words) + 1);
    system_id *room = ND_NEW(&topology->pool, system_id, state->adjacencies.count + 1);
    ND_TRY_MEMORY(!topology->pool.failed, topology->error);
    join_by_address(state, owners);
    join_by_order(state, 1, room);
    join_by_order(state, 2, room);
    return ND_MEMORY_STATUS(!state->failed, topology->error);
}
