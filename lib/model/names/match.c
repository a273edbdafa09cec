#include "model/names/match.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/names/spellings.h"

/* The first letter of a key in an index. */
typedef enum {
    PLAIN_ID = 'p',
    HOST = 'h',
    SHORT_HOST = 's', /* with less of its domain */
    ALIAS = 'a',
    ADDRESS = 'd',
    EXACT_INTERFACE = 'x',
    INTERFACE = 'i',
    ENDS = 'e'
} key_kind;

typedef struct {
    char text[sizeof(nd_spelling) + 16];
} index_key;

/* `node` is the one within which the text is a name, or ND_NONE. */
static const char *make_key(index_key *key, key_kind kind, int node, const char *text) {
    snprintf(key->text, sizeof key->text, "%c%d %s", (char)kind, node, text);
    return key->text;
}

static int look_up(const nd_match_index *index, key_kind kind, int node, const char *text) {
    index_key key;
    const int number = nd_names_find(&index->keys, make_key(&key, kind, node, text));
    return number >= 0 && number < index->items.count ? index->items.items[number] : ND_NONE;
}

/* Where the key's item is kept, which is ND_NONE at first. NULL if memory runs out. */
static int *place_of(nd_match_index *index, key_kind kind, int node, const char *text) {
    index_key key;
    if (!ND_RESERVE(&index->items, 1)) {
        return NULL;
    }
    const int number = nd_names_add(&index->keys, make_key(&key, kind, node, text));
    if (number == index->items.count) {
        index->items.items[index->items.count++] = ND_NONE;
    }
    return number == ND_NONE ? NULL : &index->items.items[number];
}

static bool enter(nd_match_index *index, key_kind kind, const char *text, int item) {
    int *place = place_of(index, kind, ND_NONE, text);
    if (place != NULL) {
        *place = *place == ND_NONE || *place == item ? item : ND_AMBIGUOUS;
    }
    return place != NULL;
}

static void free_index(nd_match_index *index) {
    nd_names_free(&index->keys);
    free(index->items.items);
    *index = (nd_match_index){0};
}

void nd_matcher_forget_links(nd_matcher *matcher) {
    free_index(&matcher->arcs);
    matcher->next_parallel.count = 0;
    matcher->has_arcs = false;
}

void nd_matcher_free(nd_matcher *matcher) {
    free_index(&matcher->nodes);
    free_index(&matcher->arcs);
    free(matcher->next_parallel.items);
    *matcher = (nd_matcher){.network = matcher->network};
}

static bool is_given(const char *text) {
    return text != NULL && *text != '\0';
}

static bool enter_node(nd_matcher *matcher, int node) {
    const nd_network *network = matcher->network;
    const nd_node *item = &network->nodes.items[node];
    nd_spelling form;
    nd_spell_plainly(nd_node_id(network, node), &form);
    bool has_room = enter(&matcher->nodes, PLAIN_ID, form.text, node);
    nd_spell_host(nd_node_id(network, node), &form);
    has_room = has_room && enter(&matcher->nodes, HOST, form.text, node);
    for (bool is_whole = true; has_room && nd_cut_domain(&form, is_whole); is_whole = false) {
        has_room = enter(&matcher->nodes, SHORT_HOST, form.text, node);
    }
    const int aliases[] = {item->router_id, item->system_id, item->label.name};
    for (int at = 0; has_room && at < ND_COUNT_OF(aliases); at++) {
        const char *alias = nd_network_text(network, aliases[at]);
        if (is_given(alias)) {
            nd_spell_host(alias, &form);
            has_room = enter(&matcher->nodes, ALIAS, form.text, node);
        }
    }
    return has_room;
}

/* Two one-way links may share a port, which then stands for the one that leaves by it. */
static bool enter_arc(nd_matcher *matcher, key_kind kind, int node, const char *text, int arc) {
    int *place = place_of(&matcher->arcs, kind, node, text);
    if (place == NULL) {
        return false;
    }
    const bool exists = nd_arc_exists(matcher->network, arc);
    if (*place == ND_NONE || (*place >= 0 && exists && !nd_arc_exists(matcher->network, *place))) {
        *place = arc;
    } else if (*place >= 0 && exists == nd_arc_exists(matcher->network, *place)) {
        *place = ND_AMBIGUOUS;
    }
    return true;
}

static const nd_link_port *port_of(const nd_network *network, int arc) {
    return &network->links.items[nd_arc_link(arc)].ends[arc & 1];
}

static bool enter_port(nd_matcher *matcher, int arc) {
    const nd_network *network = matcher->network;
    const char *interface = nd_network_text(network, port_of(network, arc)->interface);
    const char *address = nd_network_text(network, port_of(network, arc)->address);
    const int node = nd_arc_tail(network, arc);
    nd_spelling form;
    if (is_given(interface)) {
        nd_spell_interface(interface, &form);
        if (!enter_arc(matcher, EXACT_INTERFACE, node, interface, arc) ||
            !enter_arc(matcher, INTERFACE, node, form.text, arc)) {
            return false;
        }
    }
    if (!is_given(address)) {
        return true;
    }
    nd_spell_address(address, &form);
    return enter_arc(matcher, ADDRESS, node, form.text, arc) &&
           enter_arc(matcher, ADDRESS, ND_NONE, form.text, arc);
}

static bool enter_ends(nd_matcher *matcher, int arc) {
    char head[16];
    snprintf(head, sizeof head, "%d", nd_arc_head(matcher->network, arc));
    int *first = place_of(&matcher->arcs, ENDS, nd_arc_tail(matcher->network, arc), head);
    if (first != NULL) {
        matcher->next_parallel.items[arc] = *first;
        *first = arc;
    }
    return first != NULL;
}

static bool index_arcs(nd_matcher *matcher) {
    const nd_network *network = matcher->network;
    if (matcher->has_arcs) {
        return true;
    }
    nd_matcher_forget_links(matcher);
    bool has_room = ND_RESERVE(&matcher->next_parallel, nd_arc_count(network));
    for (int arc = nd_arc_count(network) - 1; has_room && arc >= 0; arc--) {
        has_room = enter_ends(matcher, arc) && enter_port(matcher, arc);
    }
    for (int link = 0; has_room && link < network->links.count; link++) {
        nd_spelling form;
        nd_spell_plainly(nd_link_id(network, link), &form);
        has_room = enter(&matcher->arcs, PLAIN_ID, form.text, link);
    }
    matcher->has_arcs = has_room;
    return has_room;
}

nd_status nd_match_node_id(nd_matcher *matcher, const char *name, int *node, nd_error *error) {
    *node = nd_names_find(&matcher->network->node_ids, name);
    if (*node != ND_NONE) {
        return ND_OK;
    }
    for (; matcher->indexed_nodes < matcher->network->nodes.count; matcher->indexed_nodes++) {
        ND_TRY_MEMORY(enter_node(matcher, matcher->indexed_nodes), error);
    }
    nd_spelling form;
    nd_spell_plainly(name, &form);
    *node = look_up(&matcher->nodes, PLAIN_ID, ND_NONE, form.text);
    return ND_OK;
}

/* One name must be the start of the other: r1.lon is not r1.par. */
static int find_host(const nd_match_index *nodes, const char *name) {
    nd_spelling form;
    nd_spell_host(name, &form);
    int node = look_up(nodes, HOST, ND_NONE, form.text);
    node = node != ND_NONE ? node : look_up(nodes, SHORT_HOST, ND_NONE, form.text);
    node = node != ND_NONE ? node : look_up(nodes, ALIAS, ND_NONE, form.text);
    for (bool is_whole = true; node == ND_NONE && nd_cut_domain(&form, is_whole);
         is_whole = false) {
        node = look_up(nodes, HOST, ND_NONE, form.text);
        node = node != ND_NONE ? node : look_up(nodes, ALIAS, ND_NONE, form.text);
    }
    return node;
}

nd_status nd_match_node(nd_matcher *matcher, const char *name, int *node, nd_error *error) {
    ND_TRY(nd_match_node_id(matcher, name, node, error));
    if (*node == ND_NONE) {
        *node = find_host(&matcher->nodes, name);
    }
    if (*node == ND_NONE && strpbrk(name, ".:") != NULL) {
        nd_spelling form;
        nd_spell_address(name, &form);
        ND_TRY_MEMORY(index_arcs(matcher), error);
        const int arc = look_up(&matcher->arcs, ADDRESS, ND_NONE, form.text);
        *node = arc < 0 ? arc : nd_arc_tail(matcher->network, arc);
    }
    return ND_OK;
}

nd_status nd_match_first_arc(nd_matcher *matcher, int from, int to, int *arc, nd_error *error) {
    char head[16];
    ND_TRY_MEMORY(index_arcs(matcher), error);
    snprintf(head, sizeof head, "%d", to);
    *arc = look_up(&matcher->arcs, ENDS, from, head);
    return ND_OK;
}

static bool differ(const char *one, const char *other, void (*spell)(const char *, nd_spelling *)) {
    nd_spelling forms[2];
    if (!is_given(one) || !is_given(other)) {
        return false;
    }
    spell(one, &forms[0]);
    spell(other, &forms[1]);
    return strcmp(forms[0].text, forms[1].text) != 0;
}

bool nd_end_contradicts(const nd_network *network, int arc, const nd_end_clues *end) {
    const nd_link_port *port = port_of(network, arc);
    return differ(end->interface, nd_network_text(network, port->interface), nd_spell_interface) ||
           differ(end->address, nd_network_text(network, port->address), nd_spell_address);
}

/* A row's clues, with the node of each device: negative if it has none. */
typedef struct {
    const nd_matcher *matcher;
    const nd_link_clues *clues;
    int nodes[2];
} search;

/* The far end of a port on a LAN may be given as any router there. */
static bool fits_devices(const search *in, int arc) {
    const nd_network *network = in->matcher->network;
    for (int end = 0; end < 2; end++) {
        const int node = nd_arc_tail(network, arc ^ end);
        const bool is_other_known = in->nodes[!end] == nd_arc_head(network, arc ^ end);
        if (in->nodes[end] >= 0 && in->nodes[end] != node &&
            !(network->nodes.items[node].role == ND_LAN && is_other_known)) {
            return false;
        }
    }
    return true;
}

static int find_by_id(const search *in) {
    const nd_network *network = in->matcher->network;
    int link = nd_names_find(&network->link_ids, in->clues->id);
    if (link == ND_NONE) {
        nd_spelling form;
        nd_spell_plainly(in->clues->id, &form);
        link = look_up(&in->matcher->arcs, PLAIN_ID, ND_NONE, form.text);
    }
    if (link < 0) {
        return link;
    }
    if (fits_devices(in, 2 * link)) {
        return 2 * link;
    }
    return fits_devices(in, 2 * link + 1) ? 2 * link + 1 : ND_NONE;
}

/* The arc that leaves by that end. */
static int find_by_port(const search *in, int end) {
    const nd_match_index *arcs = &in->matcher->arcs;
    const nd_end_clues *clues = &in->clues->ends[end];
    const int node = in->nodes[end];
    nd_spelling form;
    int arc = ND_NONE;
    if (is_given(clues->address)) {
        nd_spell_address(clues->address, &form);
        arc = look_up(arcs, ADDRESS, node < 0 ? ND_NONE : node, form.text);
    }
    if (arc >= 0 || node < 0 || !is_given(clues->interface)) {
        return arc;
    }
    int named = look_up(arcs, EXACT_INTERFACE, node, clues->interface);
    if (named == ND_NONE) {
        nd_spell_interface(clues->interface, &form);
        named = look_up(arcs, INTERFACE, node, form.text);
    }
    return named == ND_NONE ? arc : named;
}

static int find_by_ends(const search *in, int first) {
    const nd_network *network = in->matcher->network;
    int found[2] = {ND_NONE, ND_NONE}; /* by whether the arc exists */
    for (int arc = first; arc != ND_NONE && found[true] != ND_AMBIGUOUS;
         arc = nd_match_next_arc(in->matcher, arc)) {
        if (!nd_end_contradicts(network, arc, &in->clues->ends[0]) &&
            !nd_end_contradicts(network, arc ^ 1, &in->clues->ends[1])) {
            int *place = &found[nd_arc_exists(network, arc)];
            *place = *place == ND_NONE ? arc : ND_AMBIGUOUS;
        }
    }
    return found[true] != ND_NONE ? found[true] : found[false];
}

nd_status nd_match_arc(nd_matcher *matcher, const nd_link_clues *clues, int *arc, nd_error *error) {
    search in = {matcher, clues, {ND_NONE, ND_NONE}};
    ND_TRY_MEMORY(index_arcs(matcher), error);
    for (int end = 0; end < 2; end++) {
        if (is_given(clues->ends[end].device)) {
            ND_TRY(nd_match_node(matcher, clues->ends[end].device, &in.nodes[end], error));
        }
    }
    *arc = is_given(clues->id) ? find_by_id(&in) : ND_NONE;
    bool is_in_doubt =
        *arc == ND_AMBIGUOUS || in.nodes[0] == ND_AMBIGUOUS || in.nodes[1] == ND_AMBIGUOUS;
    for (int end = 0; *arc < 0 && end < 2; end++) {
        const int leaving = find_by_port(&in, end);
        is_in_doubt |= leaving == ND_AMBIGUOUS;
        *arc = leaving >= 0 && fits_devices(&in, leaving ^ end) ? leaving ^ end : ND_NONE;
    }
    if (*arc < 0 && in.nodes[0] >= 0 && in.nodes[1] >= 0) {
        ND_TRY(nd_match_first_arc(matcher, in.nodes[0], in.nodes[1], arc, error));
        *arc = find_by_ends(&in, *arc);
    }
    *arc = *arc == ND_NONE && is_in_doubt ? ND_AMBIGUOUS : *arc;
    return ND_OK;
}
