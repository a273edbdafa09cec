/* The two-way check: each router's account of an adjacency is paired with its neighbour's. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/routers/topology.h"
#include "io/text/input_limits.h"

enum { MOST_PARALLEL = 2000 }; /* each is compared with the others */

typedef struct {
    const nd_advert *advert;
    nd_adjacency *entry;
    nd_vertex from, to;
    bool is_taken;
} half;

typedef struct {
    half *items;
    int count;
} halves;

typedef struct {
    nd_topology *topology;
    bool *is_present; /* by word: of a router, and then of a LAN */
    nd_examples one_way, unknown, ipv6_only;
    bool lacks_hostnames;
} pairer;

enum { ENDS_KEYS = 2, GROUP_KEYS = 5, SIDE_KEYS, ALL_KEYS = 9 };

/* Annexes come first among the halves between two ends. */
static void fill_keys(const half *one, int keys[ALL_KEYS]) {
    const bool is_back = one->from > one->to;
    keys[0] = is_back ? one->to : one->from;
    keys[1] = is_back ? one->from : one->to;
    keys[2] = !one->entry->is_annex;
    keys[3] = one->entry->is_annex ? 0 : one->advert->level;
    keys[4] = one->entry->is_annex ? 0 : one->advert->area;
    keys[5] = is_back;
    keys[6] = one->entry->is_ipv6;
    keys[7] = one->entry->brevity;
    keys[8] = (int)fmin(one->entry->metric, 1e9);
}

static int compare_by(const half *one, const half *other, int key_count) {
    int keys[2][ALL_KEYS];
    fill_keys(one, keys[0]);
    fill_keys(other, keys[1]);
    return nd_compare_keys(keys[0], keys[1], key_count);
}

static int compare_halves(const void *first, const void *second) {
    const half *one = first;
    const half *other = second;
    const int order = compare_by(one, other, ALL_KEYS);
    return order != 0 ? order : (one->entry > other->entry) - (one->entry < other->entry);
}

/* Takes those at the front that agree in so many keys. */
static halves take_run(halves *rest, int key_count) {
    halves run = {rest->items, 0};
    while (run.count < rest->count &&
           compare_by(run.items, &run.items[run.count], key_count) == 0) {
        run.count++;
    }
    *rest = (halves){rest->items + run.count, rest->count - run.count};
    return run;
}

static bool *presence(const pairer *work, nd_vertex vertex) {
    return &work->is_present[2 * nd_vertex_word(vertex) + nd_is_lan_vertex(vertex)];
}

static void list_halves(pairer *work, halves *all) {
    const nd_link_state *state = work->topology->state;
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        const nd_vertex from = nd_vertex_of(advert->origin, advert->is_lan);
        *presence(work, from) |= !advert->is_annex;
        for (int place = 0; place < advert->adjacencies.count; place++) {
            nd_adjacency *entry = &state->adjacencies.items[advert->adjacencies.first + place];
            const nd_vertex to = nd_vertex_of(entry->neighbour, entry->is_to_lan);
            if (to != from && entry->neighbour != 0 && !(advert->is_lan && entry->is_to_lan)) {
                all->items[all->count++] = (half){advert, entry, from, to, false};
            }
        }
    }
    qsort(all->items, (size_t)all->count, sizeof *all->items, compare_halves);
}

static bool is_same(nd_word one, nd_word other) {
    return one != 0 && one == other;
}

static bool differ(nd_word one, nd_word other) {
    return one != 0 && other != 0 && one != other;
}

/* An entry whose facts outgrow a TLV goes on in another. Few routers have two ports on one LAN. */
static bool is_one_adjacency(const nd_adjacency *one, const nd_adjacency *other) {
    return !differ(one->address, other->address) &&
           (one->is_to_lan ? !differ(one->link_id, other->link_id)
                           : is_same(one->link_id, other->link_id));
}

/* Leaves what one end says once of each adjacency. */
static halves without_repeats(halves side) {
    halves kept = {side.items, 0};
    for (int at = 0; at < side.count; at++) {
        const nd_adjacency *entry = side.items[at].entry;
        bool is_repeat = entry->is_ipv6 != side.items->entry->is_ipv6 ||
                         entry->brevity != side.items->entry->brevity;
        for (int earlier = 0; earlier < kept.count; earlier++) {
            nd_adjacency *first = kept.items[earlier].entry;
            if (!is_repeat && is_one_adjacency(first, entry)) {
                nd_adjacency_add_facts(first, entry);
                is_repeat = true;
            }
        }
        if (!is_repeat) {
            kept.items[kept.count++] = side.items[at];
        }
    }
    return kept;
}

static void apply_annexes(halves annexes, halves side) {
    for (int annex = 0; annex < annexes.count; annex++) {
        const nd_adjacency *more = annexes.items[annex].entry;
        for (int at = 0; at < side.count && annexes.items[annex].from == side.items->from; at++) {
            nd_adjacency *entry = side.items[at].entry;
            if (is_same(more->address, entry->address) || is_same(more->link_id, entry->link_id) ||
                (side.count == 1 && !differ(more->address, entry->address) &&
                 !differ(more->link_id, entry->link_id))) {
                nd_adjacency_add_facts(entry, more);
            }
        }
    }
}

typedef enum { BY_LINK_ID, BY_ADDRESS, BY_SUBNET, BY_METRIC, BY_ORDER, ROUND_COUNT } round_kind;

/* Whether two IPv4 addresses are the two hosts of one /30 or /31. */
static bool share_subnet(const nd_link_state *state, nd_word one, nd_word other) {
    const char *texts[2] = {nd_link_state_text(state, one), nd_link_state_text(state, other)};
    const char *dots[2] = {strrchr(texts[0], '.'), strrchr(texts[1], '.')};
    if (dots[0] == NULL || dots[1] == NULL ||
        strncmp(texts[0], texts[1], (size_t)(dots[0] - texts[0]) + 1) != 0) {
        return false;
    }
    const long hosts[2] = {strtol(dots[0] + 1, NULL, 10), strtol(dots[1] + 1, NULL, 10)};
    return (hosts[0] ^ hosts[1]) == 1 || ((hosts[0] ^ hosts[1]) == 3 && hosts[0] % 4 % 3 != 0);
}

static bool face(const nd_link_state *state, const nd_adjacency *one, const nd_adjacency *back,
                 round_kind round) {
    if (round == BY_LINK_ID) {
        return is_same(one->link_id, back->far_link_id) && is_same(one->far_link_id, back->link_id);
    }
    if (round == BY_ADDRESS) {
        return is_same(one->address, back->far_address) || is_same(one->far_address, back->address);
    }
    /* Secondary addresses may make one end seem wrong, but not both. */
    if (differ(one->address, back->far_address) && differ(one->far_address, back->address)) {
        return false;
    }
    return round == BY_SUBNET ? share_subnet(state, one->address, back->address)
                              : round == BY_ORDER || one->metric == back->metric;
}

static void add_pair(nd_topology *topology, half *one, half *back) {
    one->is_taken = back->is_taken = true;
    topology->pairs[topology->pair_count++] = (nd_pair){
        {one->from, one->to}, {one->entry, back->entry}, one->advert->level, one->advert->area};
}

static void pair_sides(nd_topology *topology, halves near, halves far) {
    if (far.count > 0 && nd_is_lan_vertex(far.items->from)) { /* it lists a router only once */
        for (int at = 0; at < near.count; at++) {
            add_pair(topology, &near.items[at], far.items);
        }
        return;
    }
    for (round_kind round = 0; round < ROUND_COUNT; round++) {
        if (round == BY_METRIC && near.count == far.count) {
            continue; /* they are in order of metric */
        }
        for (half *one = near.items; one < near.items + near.count; one++) {
            for (half *back = far.items; !one->is_taken && back < far.items + far.count; back++) {
                if (!back->is_taken && face(topology->state, one->entry, back->entry, round)) {
                    add_pair(topology, one, back);
                }
            }
        }
    }
}

static void note_unpaired(pairer *work, halves side) {
    for (const half *one = side.items; one < side.items + side.count; one++) {
        if (!one->is_taken && !(nd_is_lan_vertex(one->from) && side.items->is_taken)) {
            work->lacks_hostnames |= !*presence(work, one->to) &&
                                     work->topology->state->aliases.count == 0 &&
                                     nd_is_system_id(nd_vertex_name(work->topology, one->to)) &&
                                     one->advert->hostname != 0;
            nd_examples_add(*presence(work, one->to) ? &work->one_way : &work->unknown, "%s to %s",
                            nd_vertex_name(work->topology, one->from),
                            nd_vertex_name(work->topology, one->to));
        }
    }
}

/* The halves between two ends in one level or area. */
static void pair_group(pairer *work, halves group, halves annexes, bool has_ipv4) {
    halves sides[2];
    for (int side = 0; side < 2; side++) {
        sides[side] = without_repeats(take_run(&group, SIDE_KEYS));
        apply_annexes(annexes, sides[side]);
    }
    for (int side = 0; side < 2; side++) {
        const half *first = sides[side].items;
        if (has_ipv4 && sides[side].count > 0 && first->entry->is_ipv6) {
            nd_examples_add(&work->ipv6_only, "%s to %s",
                            nd_vertex_name(work->topology, first->from),
                            nd_vertex_name(work->topology, first->to));
            return;
        }
    }
    pair_sides(work->topology, sides[0], sides[1]);
    note_unpaired(work, sides[0]);
    note_unpaired(work, sides[1]);
}

static bool has_ipv4_topology(halves all) {
    for (const half *one = all.items; one < all.items + all.count; one++) {
        if (!one->entry->is_ipv6 && !one->advert->is_lan && !one->entry->is_annex) {
            return true;
        }
    }
    return false;
}

static void explain(const pairer *work, bool has_ipv4) {
    nd_network *network = work->topology->network;
    nd_examples_note(&work->one_way, &network->warnings,
                     "one-way adjacencies are dropped, since the other end does not list them");
    nd_examples_note(
        &work->unknown, &network->warnings,
        "adjacencies are dropped whose other end is not in the capture, which may be cut short");
    nd_notes_add_if(&network->warnings, work->lacks_hostnames,
                    "some neighbours are known only by system id: add the output of \"show isis "
                    "hostname\" to the capture");
    nd_examples_note(&work->ipv6_only, &network->warnings,
                     "adjacencies that only the IPv6 topology has are dropped");
    nd_notes_add_if(&network->assumptions, !has_ipv4,
                    "the topology is that of IPv6, as the capture has no other");
}

nd_status nd_pair_adjacencies(nd_topology *topology) {
    const nd_link_state *state = topology->state;
    pairer work = {.topology = topology};
    halves all = {ND_NEW(&topology->pool, half, state->adjacencies.count + 1), 0};
    work.is_present = ND_NEW(&topology->pool, bool, 2 * (nd_names_count(&state->words) + 1));
    topology->pairs = ND_NEW(&topology->pool, nd_pair, state->adjacencies.count + 1);
    ND_TRY_MEMORY(!topology->pool.failed, topology->error);
    list_halves(&work, &all);
    const bool has_ipv4 = all.count == 0 || has_ipv4_topology(all);
    while (all.count > 0) {
        halves between = take_run(&all, ENDS_KEYS);
        ND_TRY(nd_check_count(between.count, MOST_PARALLEL, topology->options->limit_factor,
                              "entries between two routers", topology->error));
        const halves annexes =
            between.items->entry->is_annex ? take_run(&between, GROUP_KEYS) : (halves){0};
        while (between.count > 0) {
            pair_group(&work, take_run(&between, GROUP_KEYS), annexes, has_ipv4);
        }
    }
    explain(&work, has_ipv4);
    return ND_OK;
}
