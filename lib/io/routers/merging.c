/* Pairs that are one link: those of the two levels of IS-IS, and those of a LAN of two routers. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "io/routers/topology.h"

enum { LAN_KEYS = 1, ENDS_KEYS, ALL_KEYS = 4 };

static int compare_by(const nd_pair *one, const nd_pair *other, int key_count) {
    const int keys[2][ALL_KEYS] = {{one->ends[1], one->ends[0], one->levels, one->area},
                                   {other->ends[1], other->ends[0], other->levels, other->area}};
    return nd_compare_keys(keys[0], keys[1], key_count);
}

static int compare_pairs(const void *first, const void *second) {
    const nd_pair *one = first;
    const nd_pair *other = second;
    const int order = compare_by(one, other, ALL_KEYS);
    return order != 0 ? order
                      : (one->sides[0] > other->sides[0]) - (one->sides[0] < other->sides[0]);
}

/* Also forgets the pairs that have become part of others. */
static void sort_pairs(nd_topology *topology) {
    int count = 0;
    for (int at = 0; at < topology->pair_count; at++) {
        if (topology->pairs[at].sides[0] != NULL) {
            topology->pairs[count++] = topology->pairs[at];
        }
    }
    topology->pair_count = count;
    qsort(topology->pairs, (size_t)count, sizeof *topology->pairs, compare_pairs);
}

static nd_pair *end_of_run(const nd_topology *topology, nd_pair *first, int key_count) {
    nd_pair *end = first;
    while (end < topology->pairs + topology->pair_count && compare_by(first, end, key_count) == 0) {
        end++;
    }
    return end;
}

/* Each level elects its own router to speak for a LAN, so a LAN may have two names. Marks by which
 * those of level 1 are known again: a router's address on it, and the set of its routers. */
typedef struct {
    nd_names marks;
    nd_ints lans; /* by mark; ND_NONE once a LAN of level 2 has taken it */
    bool failed;
} lan_index;

/* Level 1 leaves the mark, and level 2 takes it: the LAN that left it, or ND_NONE. */
static nd_vertex use_mark(lan_index *index, const nd_pair *pair, int first, int second) {
    const int mark = nd_names_add_pair(&index->marks, first, second);
    if (mark == ND_NONE || (mark == index->lans.count && !ND_PUSH(&index->lans, ND_NONE)) ||
        mark >= index->lans.count) {
        index->failed = true;
        return ND_NONE;
    }
    const nd_vertex found = index->lans.items[mark];
    index->lans.items[mark] = pair->levels == 1 ? pair->ends[1] : ND_NONE;
    return found;
}

static void index_lan(lan_index *index, nd_pair *first, const nd_pair *end) {
    uint64_t members = 0;
    nd_vertex twin = ND_NONE;
    for (const nd_pair *pair = first; pair < end; pair++) {
        if (pair->levels != first->levels) {
            return; /* it has one name in both */
        }
        members = members * 0x9e3779b97f4a7c15U + (uint64_t)pair->ends[0];
    }
    for (const nd_pair *pair = first; pair < end; pair++) {
        if (pair->sides[0]->address != 0) {
            const nd_vertex found = use_mark(index, pair, pair->ends[0], pair->sides[0]->address);
            twin = found != ND_NONE ? found : twin;
        }
    }
    if (first->sides[0]->address == 0) {
        twin = use_mark(index, first, ND_LAN_VERTEX + (int)(members >> 35),
                        (int)(members & INT32_MAX));
    }
    for (nd_pair *pair = first; pair < end && pair->levels == 2 && twin != ND_NONE; pair++) {
        pair->ends[1] = twin;
    }
}

static nd_status unite_lans(nd_topology *topology) {
    lan_index index = {0};
    for (int level = 1; level <= 2; level++) {
        nd_pair *end = NULL;
        for (nd_pair *first = topology->pairs; first < topology->pairs + topology->pair_count;
             first = end) {
            end = end_of_run(topology, first, LAN_KEYS);
            if (nd_is_lan_vertex(first->ends[1]) && first->levels == level) {
                index_lan(&index, first, end);
            }
        }
    }
    nd_names_free(&index.marks);
    free(index.lans.items);
    return ND_MEMORY_STATUS(!index.failed, topology->error);
}

/* Routers prefer level 1, so its metrics are those in use if it reaches every router. */
static nd_status find_ruling_level(nd_topology *topology, int *level) {
    const nd_link_state *state = topology->state;
    bool *is_in_first = ND_NEW(&topology->pool, bool, nd_names_count(&state->words) + 1);
    ND_TRY_MEMORY(is_in_first != NULL, topology->error);
    *level = 1;
    for (int at = 0; at < state->adverts.count; at++) { /* which are in order of level */
        const nd_advert *advert = &state->adverts.items[at];
        is_in_first[advert->origin] |= advert->level == 1;
        *level = advert->is_lan || is_in_first[advert->origin] ? *level : 2;
    }
    return ND_OK;
}

/* 2 if the two are surely one link, 0 if they are not, else 1. */
static int likeness(const nd_pair *one, const nd_pair *other) {
    const nd_adjacency *sides[2] = {one->sides[0], other->sides[0]};
    if (sides[0]->link_id != 0 && sides[1]->link_id != 0) {
        return sides[0]->link_id == sides[1]->link_id ? 2 : 0;
    }
    if (sides[0]->address != 0 && sides[1]->address != 0) {
        return sides[0]->address == sides[1]->address ? 2 : 0;
    }
    return 1;
}

/* The one that stays gains what only the other says, as often only one level has TE. */
static void absorb(const nd_topology *topology, nd_pair *kept, nd_pair *other,
                   nd_examples *unequal) {
    if (kept->sides[0]->metric != other->sides[0]->metric ||
        (kept->sides[1]->metric != other->sides[1]->metric && !nd_is_lan_vertex(kept->ends[1]))) {
        nd_examples_add(unequal, "%s to %s", nd_vertex_name(topology, kept->ends[0]),
                        nd_vertex_name(topology, kept->ends[1]));
    }
    nd_adjacency_add_facts(kept->sides[0], other->sides[0]);
    nd_adjacency_add_facts(kept->sides[1], other->sides[1]);
    kept->levels += other->levels;
    other->levels = 0;
    other->sides[0] = NULL;
}

static void merge_run(const nd_topology *topology, nd_pair *first, const nd_pair *end, int ruling,
                      nd_examples *unequal) {
    for (int least = 2; least > 0; least--) {
        for (nd_pair *one = first; one < end; one++) {
            for (nd_pair *other = first; one->levels == ruling && other < end; other++) {
                if (other->levels == 3 - ruling && likeness(one, other) >= least) {
                    absorb(topology, one, other, unequal);
                }
            }
        }
    }
}

nd_status nd_merge_levels(nd_topology *topology) {
    nd_examples unequal = {0};
    int ruling = 0;
    sort_pairs(topology);
    ND_TRY(unite_lans(topology));
    ND_TRY(find_ruling_level(topology, &ruling));
    sort_pairs(topology);
    nd_pair *end = NULL;
    for (nd_pair *first = topology->pairs; first < topology->pairs + topology->pair_count;
         first = end) {
        end = end_of_run(topology, first, ENDS_KEYS);
        merge_run(topology, first, end, ruling, &unequal);
    }
    nd_examples_note(&unequal, &topology->network->warnings,
                     ruling == 1
                         ? "links whose metrics differ by level have those of level 1 (--level)"
                         : "links whose metrics differ by level have those of level 2 (--level)");
    return ND_OK;
}

void nd_shorten_lans(nd_topology *topology) {
    sort_pairs(topology);
    nd_pair *end = NULL;
    for (nd_pair *first = topology->pairs; first < topology->pairs + topology->pair_count;
         first = end) {
        end = end_of_run(topology, first, LAN_KEYS);
        if (!nd_is_lan_vertex(first->ends[1])) {
            continue;
        }
        if (first->ends[0] == end[-1].ends[0]) { /* it leads nowhere */
            for (nd_pair *pair = first; pair < end; pair++) {
                pair->sides[0] = NULL;
            }
        } else if (end - first == 2) {
            first->ends[1] = first[1].ends[0];
            first->sides[1] = first[1].sides[0];
            first->levels &= first[1].levels;
            first[1].sides[0] = NULL;
        }
    }
    sort_pairs(topology);
}

typedef struct {
    const char *names[3]; /* of the ends, and the address of the first */
    int place;
    nd_pair pair;
} named_pair;

static int compare_named(const void *first, const void *second) {
    const named_pair *one = first;
    const named_pair *other = second;
    for (int at = 0; at < ND_COUNT_OF(one->names); at++) {
        const int order = strcmp(one->names[at], other->names[at]);
        if (order != 0) {
            return order;
        }
    }
    return one->place - other->place;
}

nd_status nd_sort_pairs_by_name(nd_topology *topology) {
    named_pair *named = ND_NEW(&topology->pool, named_pair, topology->pair_count + 1);
    ND_TRY_MEMORY(named != NULL, topology->error);
    for (int at = 0; at < topology->pair_count; at++) {
        const nd_pair *pair = &topology->pairs[at];
        const bool is_turned =
            !nd_is_lan_vertex(pair->ends[1]) && strcmp(nd_vertex_name(topology, pair->ends[0]),
                                                       nd_vertex_name(topology, pair->ends[1])) > 0;
        named[at] = (named_pair){.place = at, .pair = *pair};
        for (int end = 0; end < 2; end++) {
            named[at].pair.ends[end] = pair->ends[end ^ is_turned];
            named[at].pair.sides[end] = pair->sides[end ^ is_turned];
            named[at].names[end] = nd_vertex_name(topology, named[at].pair.ends[end]);
        }
        named[at].names[2] = nd_link_state_text(topology->state, named[at].pair.sides[0]->address);
    }
    qsort(named, (size_t)topology->pair_count, sizeof *named, compare_named);
    for (int at = 0; at < topology->pair_count; at++) {
        topology->pairs[at] = named[at].pair;
    }
    return ND_OK;
}
