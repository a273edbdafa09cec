#include "io/lists/both_ways.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/pool.h"
#include "model/names/keys.h"
#include "model/names/srlg_names.h"

/* Of parallel links, the rows with most in common pair first. */
typedef enum { BY_CIRCUIT, BY_EVERYTHING, BY_GROUPS, BY_SIZE, BY_ENDS, ROUND_COUNT } round_kind;

typedef struct {
    uint64_t likeness;
    bool is_backward;
    int link;
} candidate;

typedef struct {
    nd_network *network;
    const nd_link_table *table;
    const nd_read_options *options;
    nd_error *error;
    bool is_mirrored, takes_only_one_way;
    candidate *candidates;
    bool *is_paired, *is_merged; /* by link; one that is merged into another goes */
    int *arc_of;                 /* by link: where its forward arc is after the merging */
    int merged_count, one_way_count;
} joiner;

static uint64_t mixed(uint64_t hash, double value) {
    return XXH3_64bits_withSeed(&value, sizeof value, hash);
}

static uint64_t hash_of_ends(const nd_link *link) {
    return mixed(mixed(0, fmin(link->from, link->to)), fmax(link->from, link->to));
}

/* The hashes of opposite links cancel. */
bool nd_links_are_mirrored(const nd_network *network, int first) {
    uint64_t sum = 0;
    bool has_any = false;
    for (int at = first; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        if (link->mode != ND_ONE_WAY) {
            sum += link->from < link->to ? hash_of_ends(link) : -hash_of_ends(link);
            has_any = true;
        }
    }
    return has_any && sum == 0;
}

static uint64_t hash_of_groups(const nd_network *network, const nd_link *link) {
    uint64_t sum = 0;
    for (int at = link->srlgs.first; at < link->srlgs.first + link->srlgs.count; at++) {
        const nd_srlg_key key =
            nd_srlg_key_of(nd_name(&network->srlg_ids, network->srlg_members.items[at]));
        sum += XXH3_64bits(key.text, strlen(key.text));
    }
    return sum;
}

static uint64_t likeness_of(const nd_network *network, const nd_link *link, round_kind round) {
    uint64_t hash = mixed(mixed(hash_of_ends(link), link->mode), link->circuit);
    if (round != BY_CIRCUIT && round != BY_ENDS) {
        hash = mixed(mixed(hash, link->capacity_bps), link->trunks);
    }
    for (const nd_key *key = ND_LINK_KEYS; round == BY_EVERYTHING && key->name != NULL; key++) {
        hash = mixed(hash, nd_key_get(key, link));
    }
    return hash +
           (round == BY_EVERYTHING || round == BY_GROUPS ? hash_of_groups(network, link) : 0);
}

static int compare_candidates(const void *left, const void *right) {
    const candidate *one = left;
    const candidate *other = right;
    if (one->likeness != other->likeness) {
        return one->likeness < other->likeness ? -1 : 1;
    }
    return one->is_backward != other->is_backward ? one->is_backward - other->is_backward
                                                  : one->link - other->link;
}

static bool is_one_way(const joiner *join, const nd_link *link) {
    return join->options->has_link_mode ? join->options->makes_links_one_way
                                        : link->mode == ND_ONE_WAY;
}

static bool may_pair(const joiner *join, const nd_link *link, round_kind round) {
    if ((link->circuit != ND_NONE) != (round == BY_CIRCUIT)) {
        return false;
    }
    if (join->takes_only_one_way) {
        return link->mode == ND_ONE_WAY;
    }
    if (is_one_way(join, link)) {
        return !join->table->states_circuits || link->mode != ND_ONE_WAY;
    }
    /* In a table of two-way links, a row with an id of its own is a link of its own. */
    return !join->table->states_modes &&
           (round == BY_CIRCUIT || join->is_mirrored || !join->table->has_ids);
}

static bool is_weight(const nd_key *key) {
    return key->offset == offsetof(nd_link, weight) ||
           key->offset == offsetof(nd_link, reverse_weight);
}

/* Whether the row's reverse weight, if it has one, is the weight of the row back. */
static bool is_borne_out(const nd_link *link, const nd_link *back) {
    return isnan(link->reverse_weight) || link->reverse_weight == back->weight;
}

/* What only one of two rows gives holds for both. Returns a key on which they differ, or NULL.
 * Each may have a weight of its own. */
static const char *reconcile(const nd_network *network, nd_link *one, nd_link *back) {
    const char *differing = NULL;
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        if (is_weight(key)) {
            continue;
        }
        if (isnan(nd_key_get(key, one))) {
            nd_key_copy(key, one, back);
        } else if (isnan(nd_key_get(key, back))) {
            nd_key_copy(key, back, one);
        } else if (differing == NULL && !nd_key_agrees(key, one, back)) {
            differing = key->name;
        }
    }
    if (one->codec == 0 || back->codec == 0) {
        one->codec = back->codec = one->codec + back->codec;
    } else if (differing == NULL && one->codec != back->codec && one->call_bps != back->call_bps) {
        differing = "codec";
    }
    bool has_like_modules = one->modules.count == back->modules.count;
    for (int at = 0; has_like_modules && at < one->modules.count; at++) {
        const nd_module *own = &network->modules.items[one->modules.first + at];
        const nd_module *other = &network->modules.items[back->modules.first + at];
        has_like_modules = own->capacity_bps == other->capacity_bps && own->cost == other->cost;
    }
    return !has_like_modules               ? "modules"
           : one->fixed != back->fixed     ? "fixed"
           : one->is_down != back->is_down ? "down"
           : one->waiting != back->waiting ? "waiting"
                                           : differing;
}

static nd_status make_circuit(const joiner *join, int first, nd_link *one, nd_link *back) {
    if (one->circuit == ND_NONE) {
        one->circuit = back->circuit =
            nd_names_add(&join->network->circuit_ids, nd_link_id(join->network, first));
    }
    return ND_MEMORY_STATUS(one->circuit != ND_NONE, join->error);
}

static nd_status merge(joiner *join, nd_link *one, int second) {
    nd_network *network = join->network;
    const nd_link *back = &network->links.items[second];
    one->reverse_weight = back->weight == one->weight ? NAN : back->weight;
    one->label.name = one->label.name != 0 ? one->label.name : back->label.name;
    one->label.note = one->label.note != 0 ? one->label.note : back->label.note;
    for (int end = 0; end < 2; end++) {
        nd_link_port *port = &one->ends[end];
        port->interface = port->interface != 0 ? port->interface : back->ends[!end].interface;
        port->address = port->address != 0 ? port->address : back->ends[!end].address;
    }
    for (int at = back->srlgs.first; at < back->srlgs.first + back->srlgs.count; at++) {
        char id[ND_MAX_ID_LENGTH + 1];
        snprintf(id, sizeof id, "%s", nd_name(&network->srlg_ids, network->srlg_members.items[at]));
        ND_TRY(nd_link_add_srlg(network, one, id, join->error));
    }
    join->is_merged[second] = true;
    join->arc_of[second] = 2 * (int)(one - network->links.items) + 1;
    join->merged_count++;
    return ND_OK;
}

static nd_status refuse_pair(const joiner *join, const nd_link *link, const char *doubt) {
    return ND_FAIL(join->error, "\"%.60s\" to \"%.60s\" is listed both ways, %s",
                   nd_node_id(join->network, link->from), nd_node_id(join->network, link->to),
                   doubt);
}

static nd_status refuse_unlike(const joiner *join, const nd_link *link, const char *key) {
    char doubt[200];
    snprintf(doubt, sizeof doubt,
             "and the rows differ in %s: make them agree, or give --link-mode one-way. For "
             "parallel links, keep the ends in one order",
             key);
    return refuse_pair(join, link, doubt);
}

/* The second row of an id is named ID#2. */
static bool has_second_id(const joiner *join, int first, int second) {
    const char *id = nd_link_id(join->network, first);
    const char *other = nd_link_id(join->network, second);
    return join->table->has_ids &&
           (strncmp(id, other, strlen(id)) != 0 || strcmp(other + strlen(id), "#2") != 0);
}

static nd_status join_pair(joiner *join, int first, int second) {
    nd_link *one = &join->network->links.items[first];
    nd_link *back = &join->network->links.items[second];
    join->is_paired[first] = join->is_paired[second] = true;
    if (is_one_way(join, one)) {
        return make_circuit(join, first, one, back);
    }
    if (!is_borne_out(one, back) || !is_borne_out(back, one)) {
        return refuse_pair(join, one,
                           "and the reverse weight of one row is not the weight of the other: make "
                           "them agree. For parallel links, keep the ends in one order");
    }
    const char *differing = reconcile(join->network, one, back);
    if (join->options->has_link_mode || join->table->has_modes) {
        return differing == NULL ? merge(join, one, second) : refuse_unlike(join, one, differing);
    }
    if (!join->is_mirrored && one->circuit == ND_NONE) {
        return refuse_pair(join, one,
                           "but not every link is: give --link-mode duplex if a row back is the "
                           "same link, or --link-mode one-way if each row is one direction. For "
                           "parallel links, give ids or keep the ends in one order");
    }
    if (one->trunks > 0 && one->circuit == ND_NONE) {
        return refuse_pair(join, one,
                           "with trunks: give --link-mode duplex if the rows are one two-way "
                           "group, or --link-mode one-way if each has trunks of its own");
    }
    const bool is_like =
        differing == NULL && (one->weight == back->weight || !isnan(one->reverse_weight));
    if (is_like && (one->trunks > 0 || !has_second_id(join, first, second))) {
        return merge(join, one, second);
    }
    one->mode = back->mode = ND_ONE_WAY;
    one->reverse_weight = back->reverse_weight = NAN;
    join->one_way_count++;
    return make_circuit(join, first, one, back);
}

static nd_status pair_alike(joiner *join, round_kind round) {
    const nd_network *network = join->network;
    candidate *list = join->candidates;
    int count = 0;
    for (int at = join->table->first; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        if (!join->is_paired[at] && may_pair(join, link, round)) {
            list[count++] =
                (candidate){likeness_of(network, link, round), link->from > link->to, at};
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_candidates);
    /* In a run of like rows the forward ones come first, and wait for a backward one. */
    for (int at = 0, waiting = 0; at < count; at++) {
        waiting = list[waiting].likeness == list[at].likeness ? waiting : at;
        if (list[at].is_backward && !list[waiting].is_backward) {
            const int one = list[waiting++].link;
            const int other = list[at].link;
            ND_TRY(join_pair(join, one < other ? one : other, one < other ? other : one));
        }
    }
    return ND_OK;
}

static void move_paths(const joiner *join) {
    for (int matrix = 0; matrix < join->network->matrices.count; matrix++) {
        const nd_ints *arcs = &join->network->matrices.items[matrix].path_arcs;
        for (int at = 0; at < arcs->count; at++) {
            arcs->items[at] = join->arc_of[nd_arc_link(arcs->items[at])] ^ (arcs->items[at] & 1);
        }
    }
}

static nd_status drop_merged(const joiner *join) {
    nd_network *network = join->network;
    nd_names ids = {0};
    for (int at = 0; at < network->links.count; at++) {
        if (!join->is_merged[at] && nd_names_add(&ids, nd_link_id(network, at)) == ND_NONE) {
            nd_names_free(&ids);
            return ND_OUT_OF_MEMORY(join->error);
        }
    }
    for (int at = 0, kept = 0; at < network->links.count; at++) {
        if (join->is_merged[at]) {
            join->arc_of[at] = join->arc_of[nd_arc_link(join->arc_of[at])] + 1;
        } else {
            join->arc_of[at] = 2 * kept;
            network->links.items[kept++] = network->links.items[at];
        }
    }
    move_paths(join);
    network->links.count -= join->merged_count;
    nd_names_free(&network->link_ids);
    network->link_ids = ids;
    return ND_OK;
}

static void tell_of_pairs(const joiner *join, int count, const char *outcome) {
    nd_network *network = join->network;
    nd_notes_add_if(join->options->has_link_mode ? &network->assumptions : &network->warnings,
                    count > 0,
                    "%s: %d link%s listed both ways, and the two rows are read as %s "
                    "(--link-mode). For parallel links, keep the ends in one order",
                    join->table->file, count, nd_plural_is(count), outcome);
}

static nd_status join_all(joiner *join) {
    for (round_kind round = 0; round < ROUND_COUNT; round++) {
        ND_TRY(pair_alike(join, round));
    }
    tell_of_pairs(join, join->merged_count, "one two-way link");
    tell_of_pairs(join, join->one_way_count, "one-way links that fail together");
    return join->merged_count > 0 ? drop_merged(join) : ND_OK;
}

static nd_status join_links(nd_network *network, const nd_link_table *table,
                            const nd_read_options *options, bool takes_only_one_way,
                            nd_error *error) {
    nd_pool pool = {0};
    joiner join = {.network = network,
                   .table = table,
                   .options = options,
                   .error = error,
                   .is_mirrored = nd_links_are_mirrored(network, table->first),
                   .takes_only_one_way = takes_only_one_way,
                   .arc_of = ND_NEW(&pool, int, network->links.count),
                   .candidates = ND_NEW(&pool, candidate, network->links.count),
                   .is_paired = ND_NEW(&pool, bool, network->links.count),
                   .is_merged = ND_NEW(&pool, bool, network->links.count)};
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : join_all(&join);
    nd_pool_free(&pool);
    return status;
}

nd_status nd_join_directions(nd_network *network, const nd_link_table *table,
                             const nd_read_options *options, nd_error *error) {
    return join_links(network, table, options, false, error);
}

nd_status nd_join_one_way_links(nd_network *network, const char *file,
                                const nd_read_options *options, nd_error *error) {
    return options->has_link_mode && !options->makes_links_one_way
               ? join_links(network, &(nd_link_table){.file = file}, options, true, error)
               : ND_OK;
}
