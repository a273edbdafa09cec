#include "io/lists/slips.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "base/text/digits.h"
#include "numeric/sets.h"

enum { MOST_TYPED_NODES = 2000, MOST_NAMED_SLIPS = 5, SHORTEST_WORD = 4 };

typedef struct {
    int from, to;
} node_pair;

static int compare_pairs(const void *left, const void *right) {
    const node_pair *one = left;
    const node_pair *other = right;
    return one->from != other->from ? one->from - other->from : one->to - other->to;
}

static void warn_of_mirrored(nd_network *network, node_pair *pairs, int count, const char *file) {
    int mirrored_count = 0;
    node_pair example = {0};
    qsort(pairs, (size_t)count, sizeof *pairs, compare_pairs);
    for (int at = 0; at < count; at++) {
        const node_pair back = {pairs[at].to, pairs[at].from};
        if (back.to < back.from && (at == 0 || compare_pairs(&pairs[at - 1], &pairs[at]) != 0) &&
            bsearch(&back, pairs, (size_t)count, sizeof *pairs, compare_pairs) != NULL) {
            example = mirrored_count++ == 0 ? pairs[at] : example;
        }
    }
    if (mirrored_count > 0) {
        nd_notes_add(
            &network->warnings,
            "%s: %d link%s listed both ways, such as \"%s\" to \"%s\" and back, in rows that "
            "are read as parallel links, each the other's spare: if they are one link, "
            "delete the row back. If not, keep the ends in one order",
            file, mirrored_count, nd_plural_is(mirrored_count), nd_node_id(network, example.from),
            nd_node_id(network, example.to));
    }
}

nd_status nd_check_mirrored_links(nd_network *network, int first, const char *file,
                                  nd_error *error) {
    nd_pool pool = {0};
    node_pair *pairs = ND_NEW(&pool, node_pair, network->links.count - first + 1);
    ND_TRY_MEMORY(!pool.failed, error);
    int count = 0;
    for (int at = first; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        if (link->mode != ND_ONE_WAY) {
            pairs[count++] = (node_pair){link->from, link->to};
        }
    }
    warn_of_mirrored(network, pairs, count, file);
    nd_pool_free(&pool);
    return ND_OK;
}

/* `lasts` comes zeroed, by source and kind of traffic, and holds a flow's number + 1. */
static int count_repeats(const nd_matrix *matrix, const int *order, int *lasts, nd_flow *example) {
    int count = 0;
    for (int at = 0; at < matrix->flows.count; at++) {
        const nd_flow *flow = &matrix->flows.items[order[at]];
        if (flow->id >= 0) {
            continue;
        }
        int *last = &lasts[2 * flow->from + (int)nd_flow_profile(matrix, order[at])->traffic];
        const nd_flow *other = *last == 0 ? NULL : &matrix->flows.items[*last - 1];
        if (other != NULL && other->to == flow->to && other->profile == flow->profile) {
            *example = count++ == 0 ? *flow : *example;
        }
        *last = order[at] + 1;
    }
    return count;
}

nd_status nd_check_repeated_flows(nd_network *network, int first, const char *file,
                                  nd_error *error) {
    const int node_count = network->nodes.count;
    nd_flow example = {0};
    int count = 0;
    for (int at = first; at < network->matrices.count; at++) {
        const nd_matrix *matrix = &network->matrices.items[at];
        nd_pool pool = {0};
        int *starts = ND_NEW(&pool, int, node_count + 1);
        int *lasts = ND_NEW(&pool, int, 2 * node_count + 1);
        int *order = ND_NEW(&pool, int, matrix->flows.count + 1);
        const bool has_room = !pool.failed;
        if (has_room) {
            nd_matrix_by_destination(matrix, node_count, starts, order);
            count += count_repeats(matrix, order, lasts, &example);
        }
        nd_pool_free(&pool);
        ND_TRY_MEMORY(has_room, error);
    }
    if (count > 0) {
        nd_notes_add(
            &network->warnings,
            "%s: rows that repeat a demand are added up (%d, such as \"%s\" to \"%s\"): if "
            "they are samples, head the column that tells them apart \"time\" or "
            "\"matrix\"; if they flow at once, give them ids",
            file, count, nd_node_id(network, example.from), nd_node_id(network, example.to));
    }
    return ND_OK;
}

/* A link whose circuit an earlier one has, and which is not the way back of that one; or NULL.
 * `firsts` comes zeroed, by circuit. */
static const nd_link *find_odd_circuit(const nd_network *network, int first,
                                       const nd_link **firsts) {
    for (int at = first; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        const nd_link *other = link->circuit == ND_NONE ? NULL : firsts[link->circuit];
        if (other != NULL && (other->from != link->to || other->to != link->from)) {
            return link;
        }
        if (other == NULL && link->circuit != ND_NONE) {
            firsts[link->circuit] = link;
        }
    }
    return NULL;
}

nd_status nd_check_circuits(nd_network *network, int first, bool is_meant, const char *file,
                            nd_error *error) {
    nd_pool pool = {0};
    const nd_link **firsts =
        ND_NEW(&pool, const nd_link *, nd_names_count(&network->circuit_ids) + 1);
    ND_TRY_MEMORY(!pool.failed, error);
    const nd_link *odd = find_odd_circuit(network, first, firsts);
    nd_pool_free(&pool);
    if (odd == NULL) {
        return ND_OK;
    }
    const char *id = nd_name(&network->circuit_ids, odd->circuit);
    if (is_meant || odd->mode == ND_ONE_WAY) {
        nd_notes_add(&network->warnings,
                     "%s: all the links with the circuit \"%s\" fail together, though they are not "
                     "one link's two directions: if it is a type of line, rename \"circuit\" to "
                     "\"note\"",
                     file, id);
        return ND_OK;
    }
    nd_notes_add(&network->warnings,
                 "%s: \"circuit\" is not read, since it pairs the two directions of one link, and "
                 "several links have \"%s\": rename it \"note\", or \"srlg\" if they fail together",
                 file, id);
    for (int at = first; at < network->links.count; at++) {
        network->links.items[at].circuit = ND_NONE;
    }
    return ND_OK;
}

static bool is_letter(char byte) {
    return isalpha((unsigned char)byte) || (unsigned char)byte >= 0x80;
}

static bool continues_letter(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* What is left of a name without the start and the end that it shares with another. */
typedef struct {
    const char *text;
    int letter_count;
    int word_length; /* in bytes, with the letters on either side */
    bool has_digit;
} difference;

static difference difference_in(const char *name, int start, int end) {
    difference found = {.text = name + start};
    for (int at = start; at < end; at++) {
        found.letter_count += !continues_letter(name[at]);
        found.has_digit |= nd_is_digit(name[at]);
    }
    while (start > 0 && is_letter(name[start - 1])) {
        start--;
    }
    while (is_letter(name[end])) {
        end++;
    }
    found.word_length = end - start;
    return found;
}

static void find_differences(const char *one, const char *other, difference found[2]) {
    int start = 0;
    int ends[2] = {(int)strlen(one), (int)strlen(other)};
    while (one[start] != '\0' && one[start] == other[start]) {
        start++;
    }
    while (start > 0 && continues_letter(one[start])) {
        start--;
    }
    while (ends[0] > start && ends[1] > start && one[ends[0] - 1] == other[ends[1] - 1]) {
        ends[0]--;
        ends[1]--;
    }
    found[0] = difference_in(one, start, ends[0]);
    found[1] = difference_in(other, start, ends[1]);
}

/* A letter is added, left out, changed or swapped; where the two are `apart`, also a word added.
 * Names that differ by a number, a short code or a capital, as CoreA and CoreB do, are a series. */
static bool is_slip(const char *one, const char *other, bool are_apart) {
    difference left[2];
    find_differences(one, other, left);
    const difference *more = &left[left[1].letter_count > left[0].letter_count];
    const difference *less = &left[more == left];
    if (more->has_digit || less->has_digit || less->word_length < SHORTEST_WORD - 1 ||
        more->word_length < SHORTEST_WORD) {
        return false;
    }
    if (more->letter_count == 1) {
        return !isupper((unsigned char)*more->text) || !isupper((unsigned char)*less->text);
    }
    const bool is_swap = more->letter_count == 2 && less->letter_count == 2 &&
                         more->text[0] == less->text[1] && more->text[1] == less->text[0];
    return is_swap || (are_apart && less->letter_count == 0);
}

typedef struct {
    int *parts;     /* by node: disjoint sets */
    int *degrees;   /* how many links end there */
    int *neighbors; /* the other end of the last of those */
    bool *is_named; /* in a warning */
} node_survey;

static void survey_nodes(const nd_network *network, const node_survey *nodes) {
    nd_sets_reset(nodes->parts, network->nodes.count);
    for (int at = 0; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        nd_sets_join(nodes->parts, link->from, link->to);
        nodes->degrees[link->from]++;
        nodes->degrees[link->to]++;
        nodes->neighbors[link->from] = link->to;
        nodes->neighbors[link->to] = link->from;
    }
}

static bool warn_of_spelling(nd_network *network, const node_survey *nodes, int node,
                             const char *file) {
    const int part = nd_set_of(nodes->parts, node);
    for (int other = 0; !nodes->is_named[node] && other < network->nodes.count; other++) {
        const bool are_apart = nd_set_of(nodes->parts, other) != part;
        const bool is_stray = nodes->degrees[node] == 1 && nodes->neighbors[node] != other;
        if (other != node && (are_apart || is_stray) &&
            nodes->degrees[node] <= nodes->degrees[other] &&
            is_slip(nd_node_id(network, node), nd_node_id(network, other), are_apart)) {
            nd_notes_add(&network->warnings,
                         "%s: \"%s\" and \"%s\" are two nodes, %s: if they are one place, spell "
                         "them alike; if not, list the nodes",
                         file, nd_node_id(network, node), nd_node_id(network, other),
                         are_apart ? "with no path between them" : "the first on only one link");
            nodes->is_named[other] = true;
            return true;
        }
    }
    return false;
}

nd_status nd_check_spellings(nd_network *network, int first, const char *file, nd_error *error) {
    const int count = network->nodes.count;
    if (count > MOST_TYPED_NODES || first == count) {
        return ND_OK;
    }
    nd_pool pool = {0};
    const node_survey nodes = {ND_NEW(&pool, int, count), ND_NEW(&pool, int, count),
                               ND_NEW(&pool, int, count), ND_NEW(&pool, bool, count)};
    const bool has_room = !pool.failed;
    if (has_room) {
        survey_nodes(network, &nodes);
        for (int node = first, named = 0; node < count && named < MOST_NAMED_SLIPS; node++) {
            named += warn_of_spelling(network, &nodes, node, file);
        }
    }
    nd_pool_free(&pool);
    return ND_MEMORY_STATUS(has_room, error);
}
