/* What an OSPF database implies but does not list: LANs without their LSA, and the paths of virtual
 * links. */
#include <stdlib.h>

#include "io/routers/topology.h"

/* That a router is on a LAN; or, with no router, that the LAN has an LSA. */
typedef struct {
    nd_word area, lan, router;
} claim;

static int compare_claims(const void *first, const void *second) {
    const claim *one = first;
    const claim *other = second;
    return nd_compare_keys((const int[]){one->area, one->lan, one->router},
                           (const int[]){other->area, other->lan, other->router}, 3);
}

static int list_claims(const nd_link_state *state, claim *claims) {
    int count = 0;
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        if (advert->is_lan && (!advert->is_summary || advert->is_purged)) {
            claims[count++] = (claim){advert->area, advert->origin, 0};
        }
        for (int place = 0; place < advert->adjacencies.count; place++) {
            const nd_adjacency *entry =
                &state->adjacencies.items[advert->adjacencies.first + place];
            if (entry->is_to_lan && !advert->is_annex && !advert->is_purged) {
                claims[count++] = (claim){advert->area, entry->neighbour, advert->origin};
            }
        }
    }
    qsort(claims, (size_t)count, sizeof *claims, compare_claims);
    return count;
}

nd_status nd_infer_lans(nd_topology *topology) {
    nd_link_state *state = topology->state;
    if (state->protocol != ND_OSPF) {
        return ND_OK;
    }
    claim *claims =
        ND_NEW(&topology->pool, claim, state->adverts.count + state->adjacencies.count + 1);
    ND_TRY_MEMORY(claims != NULL, topology->error);
    const int count = list_claims(state, claims);
    nd_examples inferred = {0};
    for (int first = 0, end = 0; first < count; first = end) {
        const claim *lan = &claims[first];
        state->is_open = false;
        if (lan->router != 0) {
            state->heading = (nd_advert){.area = lan->area, .origin = lan->lan, .is_lan = true};
            nd_link_state_add_advert(state);
            nd_examples_add(&inferred, "%s", nd_link_state_text(state, lan->lan));
        }
        for (; end < count && claims[end].area == lan->area && claims[end].lan == lan->lan; end++) {
            nd_link_state_add_adjacency(state)->neighbour = claims[end].router;
        }
    }
    nd_examples_note(
        &inferred, &topology->network->warnings,
        "LANs with no network LSA join the routers that name the same designated router");
    return ND_MEMORY_STATUS(!state->failed, topology->error);
}

static bool is_virtual(const nd_pair *pair) {
    return pair->sides[0] != NULL && pair->sides[0]->is_virtual && pair->sides[1]->is_virtual;
}

/* A virtual link has the address by which it leaves, so that tells the area; else any other area
 * that both ends are in does. 0 if the capture shows none. `has_far_end` is zeroed room by word. */
static nd_word transit_area(const nd_topology *topology, const nd_pair *tunnel, bool *has_far_end) {
    const nd_pair *end = topology->pairs + topology->pair_count;
    nd_word shared = 0;
    for (const nd_pair *pair = topology->pairs; pair < end; pair++) {
        has_far_end[pair->area] |=
            pair->ends[0] == tunnel->ends[1] || pair->ends[1] == tunnel->ends[1];
    }
    bool is_sure = false;
    for (const nd_pair *pair = topology->pairs; pair < end && !is_sure; pair++) {
        const int side = pair->ends[1] == tunnel->ends[0];
        if (pair->ends[side] == tunnel->ends[0] && pair->area != tunnel->area &&
            pair->sides[0] != NULL && has_far_end[pair->area]) {
            shared = pair->area;
            is_sure = pair->sides[side]->address == tunnel->sides[0]->address;
        }
    }
    for (const nd_pair *pair = topology->pairs; pair < end; pair++) {
        has_far_end[pair->area] = false;
    }
    return shared;
}

/* In its further areas, an adjacency may give the neighbour's address for its own (RFC 5185). */
static bool share_an_interface(const nd_pair *one, const nd_pair *other) {
    const nd_word address = one->sides[0]->address;
    return one->area != other->area && address != 0 && !is_virtual(one) && !is_virtual(other) &&
           (address == other->sides[0]->address || address == other->sides[1]->address);
}

/* The pairs are in order of their ends. */
static void warn_of_shared_interfaces(const nd_topology *topology) {
    const nd_pair *end = topology->pairs + topology->pair_count;
    nd_examples shared = {0};
    for (const nd_pair *one = topology->pairs; one < end; one++) {
        for (const nd_pair *other = one + 1;
             other < end && other->ends[0] == one->ends[0] && other->ends[1] == one->ends[1];
             other++) {
            if (share_an_interface(one, other)) {
                nd_examples_add(&shared, "%s to %s", nd_vertex_name(topology, one->ends[0]),
                                nd_vertex_name(topology, one->ends[1]));
                break;
            }
        }
    }
    nd_examples_note(&shared, &topology->network->warnings,
                     "links that are in several areas are read once for each, so add up their "
                     "loads and fail them together");
}

/* Traffic of the backbone may take any path through a transit area (RFC 2328, section 16.3). */
nd_status nd_place_virtual_links(nd_topology *topology) {
    if (topology->state->protocol != ND_OSPF) {
        return ND_OK;
    }
    const int word_count = nd_names_count(&topology->state->words) + 1;
    bool *scratch = ND_NEW(&topology->pool, bool, word_count);
    nd_word *backbones = ND_NEW(&topology->pool, nd_word, word_count); /* by transit area */
    ND_TRY_MEMORY(!topology->pool.failed, topology->error);
    warn_of_shared_interfaces(topology);
    nd_examples joined = {0};
    nd_examples kept = {0};
    const nd_pair *end = topology->pairs + topology->pair_count;
    for (nd_pair *pair = topology->pairs; pair < end; pair++) {
        if (!is_virtual(pair)) {
            continue;
        }
        const nd_word area = transit_area(topology, pair, scratch);
        if (area == 0) {
            nd_examples_add(&kept, "%s to %s", nd_vertex_name(topology, pair->ends[0]),
                            nd_vertex_name(topology, pair->ends[1]));
            continue;
        }
        if (backbones[area] == 0) {
            nd_examples_add(&joined, "%s", nd_link_state_text(topology->state, area));
        }
        backbones[area] = pair->area;
        pair->sides[0] = NULL;
    }
    for (nd_pair *pair = topology->pairs; pair < end; pair++) {
        pair->area = backbones[pair->area] != 0 ? backbones[pair->area] : pair->area;
    }
    nd_examples_note(&joined, &topology->network->warnings,
                     "areas that carry a virtual link are made part of the backbone, so flows "
                     "within them may leave them");
    nd_examples_note(
        &kept, &topology->network->warnings,
        "virtual links are read as links, since the area that they cross is not shown");
    return ND_OK;
}
