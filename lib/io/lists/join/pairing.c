/* Which link each row of a second table is about. */
#include "io/lists/join/join.h"

#include "model/names/spellings.h"

enum { MOST_PARALLEL = 256 }; /* rows of two nodes that are compared with each other */

bool nd_numbers_agree(const nd_link *one, const nd_link *other) {
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        if (!nd_key_agrees(key, one, other)) {
            return false;
        }
    }
    return true;
}

static bool is_member_port(const char *interface) {
    return *interface != '\0' && !nd_names_bundle(interface);
}

static bool leaves_by_bundle(const nd_network *network, int arc) {
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const char *interface = nd_network_text(network, link->ends[arc & 1].interface);
    return link->members > 1 || (interface != NULL && nd_names_bundle(interface));
}

/* The network knows a bundle by its own name, and an inventory by those of its members. */
static nd_status find_bundle(nd_list *list, nd_joined_row *row) {
    nd_link_clues clues = row->clues;
    int arc = ND_NONE;
    bool is_named = false;
    for (int end = 0; end < 2; end++) {
        if (nd_names_bundle(row->bundles[end])) {
            clues.ends[end].interface = row->bundles[end];
            is_named = true;
        } else if (is_member_port(clues.ends[end].interface)) {
            clues.ends[end].interface = "";
        }
    }
    ND_TRY(nd_match_arc(&list->matcher, &clues, &arc, list->error));
    if (arc >= 0 && (is_named || leaves_by_bundle(list->network, arc) ||
                     leaves_by_bundle(list->network, arc ^ 1))) {
        row->arc = arc;
    }
    return ND_OK;
}

static nd_status find_arc(nd_list *list, nd_joined_row *row) {
    nd_link_clues clues = row->clues;
    if (*clues.id == '\0' && row->facts.circuit != ND_NONE) {
        clues.id = nd_name(&list->network->circuit_ids, row->facts.circuit);
    }
    ND_TRY(nd_match_arc(&list->matcher, &clues, &row->arc, list->error));
    return row->arc < 0 ? find_bundle(list, row) : ND_OK;
}

/* An id alone does not show which end is which. */
static bool is_end_sure(const nd_network *network, const nd_joined_row *row, int end) {
    const int arc = row->arc ^ end;
    const nd_end_clues address = {.address = row->clues.ends[end].address};
    return *address.address != '\0' &&
           network->links.items[nd_arc_link(arc)].ends[arc & 1].address != 0 &&
           !nd_end_contradicts(network, arc, &address);
}

/* OSPF knows a router only by its id. A row that found its link by an address names the router. */
static nd_status learn_names(nd_list *list, const nd_joined_row *row, int *count) {
    nd_network *network = list->network;
    if (row->arc < 0 || !(is_end_sure(network, row, 0) || is_end_sure(network, row, 1))) {
        return ND_OK;
    }
    for (int end = 0; end < 2; end++) {
        const char *device = row->clues.ends[end].device;
        nd_node *node = &network->nodes.items[nd_arc_tail(network, row->arc ^ end)];
        int known = ND_NONE;
        ND_TRY(nd_match_node(&list->matcher, device, &known, list->error));
        if (*device != '\0' && known == ND_NONE && node->role == ND_ROUTER &&
            node->label.name == 0) {
            ND_TRY(nd_network_add_text(network, device, &node->label.name, list->error));
            ++*count;
        }
    }
    return ND_OK;
}

static nd_status find_arcs(nd_link_join *join) {
    nd_list *list = join->list;
    int named_count = 0;
    for (int at = 0; at < join->rows.count; at++) {
        ND_TRY(find_arc(list, &join->rows.items[at]));
        ND_TRY(learn_names(list, &join->rows.items[at], &named_count));
    }
    if (named_count == 0) {
        return ND_OK;
    }
    nd_notes_add(&list->network->assumptions,
                 "%s: routers that are named by the rows with their addresses: %d",
                 list->table.source->name, named_count);
    nd_matcher_free(&list->matcher);
    for (int at = 0; at < join->rows.count; at++) {
        ND_TRY(find_arc(list, &join->rows.items[at]));
    }
    return ND_OK;
}

/* The rows and the links of two nodes that nothing tells apart. Arcs leave the lower node. */
typedef struct {
    int arcs[MOST_PARALLEL], rows[MOST_PARALLEL];
    bool is_back[MOST_PARALLEL]; /* by row */
    int arc_count, row_count;
} rivals;

static bool are_links_alike(const nd_network *network, const rivals *set) {
    const nd_link *first = &network->links.items[nd_arc_link(set->arcs[0])];
    for (int at = 0; at < set->arc_count; at++) {
        const int arc = set->arcs[at];
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        if (link->srlgs.count > 0 || link->mode != ND_DUPLEX || link->is_down != first->is_down ||
            link->area != first->area || link->level != first->level ||
            nd_arc_weight(network, arc) != nd_arc_weight(network, set->arcs[0]) ||
            !nd_numbers_agree(link, first)) {
            return false;
        }
    }
    return true;
}

static bool are_rows_alike(const nd_link_join *join, const rivals *set) {
    const nd_ints *groups = &join->list->network->srlg_members;
    const nd_link *first = &join->rows.items[set->rows[0]].facts;
    for (int at = 1; at < set->row_count; at++) {
        const nd_link *facts = &join->rows.items[set->rows[at]].facts;
        if (!nd_numbers_agree(facts, first) || facts->is_down != first->is_down ||
            facts->srlgs.count != first->srlgs.count ||
            (first->srlgs.count > 0 &&
             memcmp(&groups->items[facts->srlgs.first], &groups->items[first->srlgs.first],
                    (size_t)first->srlgs.count * sizeof(int)) != 0)) {
            return false;
        }
    }
    return true;
}

static bool is_same_port(const char *one, const char *other) {
    nd_spelling forms[2];
    nd_spell_interface(one, &forms[0]);
    nd_spell_interface(other, &forms[1]);
    return *one != '\0' && strcmp(forms[0].text, forms[1].text) == 0;
}

/* By an id, a bundle or an interface that they share. */
static bool are_of_one_link(const nd_joined_row *one, const nd_joined_row *other, bool is_turned) {
    return (*one->clues.id != '\0' && strcmp(one->clues.id, other->clues.id) == 0) ||
           is_same_port(one->bundles[0], other->bundles[is_turned]) ||
           is_same_port(one->clues.ends[0].interface, other->clues.ends[is_turned].interface) ||
           is_same_port(one->clues.ends[1].interface, other->clues.ends[!is_turned].interface);
}

/* Numbers the links that the rows describe, and gives their count. */
static int number_links(const nd_link_join *join, const rivals *set, int *numbers) {
    int count = 0;
    for (int at = 0; at < set->row_count; at++) {
        int earlier = 0;
        while (earlier < at && !are_of_one_link(&join->rows.items[set->rows[at]],
                                                &join->rows.items[set->rows[earlier]],
                                                set->is_back[at] != set->is_back[earlier])) {
            earlier++;
        }
        numbers[at] = earlier < at ? numbers[earlier] : count++;
    }
    return count;
}

/* Where each end lists its own ports, and nothing says which faces which. */
static bool number_by_end(const rivals *set, int *numbers) {
    int counts[2] = {0, 0};
    for (int at = 0; at < set->row_count; at++) {
        numbers[at] = counts[set->is_back[at]]++;
    }
    return counts[0] == set->arc_count && counts[1] == set->arc_count;
}

/* Only where the order makes no difference: the links are alike, or the rows are. */
static void pair_in_order(nd_link_join *join, const rivals *set) {
    nd_network *network = join->list->network;
    int numbers[MOST_PARALLEL];
    if (set->arc_count == 0) {
        return;
    }
    const bool rows_are_alike = are_rows_alike(join, set);
    const bool links_are_alike = set->arc_count == 1 || are_links_alike(network, set);
    const bool fits = number_links(join, set, numbers) == set->arc_count ||
                      (rows_are_alike && number_by_end(set, numbers));
    if (!fits || !(rows_are_alike || links_are_alike)) {
        return;
    }
    for (int at = 0; at < set->row_count; at++) {
        nd_joined_row *row = &join->rows.items[set->rows[at]];
        row->arc = set->arcs[numbers[at]] ^ set->is_back[at];
        row->is_port_unsure = !links_are_alike;
    }
    nd_notes_add_if(
        &network->assumptions, set->arc_count > 1,
        "%s: where parallel links are alike, or their rows are, they are paired in order",
        join->list->table.source->name);
}

static nd_status find_ends(nd_list *list, const nd_joined_row *row, int ends[2]) {
    ND_TRY(nd_match_node(&list->matcher, row->clues.ends[0].device, &ends[0], list->error));
    return nd_match_node(&list->matcher, row->clues.ends[1].device, &ends[1], list->error);
}

static bool suits_a_row(const nd_link_join *join, const rivals *set, int arc) {
    for (int at = 0; at < set->row_count; at++) {
        const nd_end_clues *ends = join->rows.items[set->rows[at]].clues.ends;
        const int leaving = arc ^ set->is_back[at];
        if (nd_end_contradicts(join->list->network, leaving, &ends[0]) ||
            nd_end_contradicts(join->list->network, leaving ^ 1, &ends[1])) {
            return false;
        }
    }
    return true;
}

/* `first` starts a chain of rows with the same two nodes. */
static nd_status pair_rivals(nd_link_join *join, int first) {
    nd_list *list = join->list;
    rivals set = {.arc_count = 0};
    int ends[2] = {ND_NONE, ND_NONE};
    for (int row = first; row != ND_NONE; row = join->rows.items[row].next) {
        if (set.row_count == MOST_PARALLEL) {
            return ND_OK;
        }
        ND_TRY(find_ends(list, &join->rows.items[row], ends));
        set.is_back[set.row_count] = ends[0] > ends[1];
        set.rows[set.row_count++] = row;
    }
    const bool is_back = ends[0] > ends[1];
    int arc = ND_NONE;
    ND_TRY(nd_match_first_arc(&list->matcher, ends[is_back], ends[!is_back], &arc, list->error));
    for (; arc != ND_NONE; arc = nd_match_next_arc(&list->matcher, arc)) {
        if (set.arc_count == MOST_PARALLEL) {
            return ND_OK;
        }
        if (join->first_rows[nd_arc_link(arc)] == ND_NONE && suits_a_row(join, &set, arc)) {
            set.arcs[set.arc_count++] = arc;
        }
    }
    pair_in_order(join, &set);
    return ND_OK;
}

static nd_status pair_parallel_rows(nd_link_join *join, nd_names *pairs) {
    nd_list *list = join->list;
    int *firsts = ND_NEW(&list->pool, int, join->rows.count); /* by pair */
    ND_TRY_MEMORY(firsts != NULL, list->error);
    for (int at = join->rows.count - 1; at >= 0; at--) {
        nd_joined_row *row = &join->rows.items[at];
        int ends[2] = {ND_NONE, ND_NONE};
        ND_TRY(row->arc == ND_AMBIGUOUS ? find_ends(list, row, ends) : ND_OK);
        if (ends[0] >= 0 && ends[1] >= 0) {
            const bool is_back = ends[0] > ends[1];
            const int known = nd_names_count(pairs);
            const int pair = nd_names_add_pair(pairs, ends[is_back], ends[!is_back]);
            ND_TRY_MEMORY(pair != ND_NONE, list->error);
            row->next = pair < known ? firsts[pair] : ND_NONE;
            firsts[pair] = at;
        }
    }
    for (int pair = 0; pair < nd_names_count(pairs); pair++) {
        ND_TRY(pair_rivals(join, firsts[pair]));
    }
    return ND_OK;
}

static void chain_rows(nd_link_join *join) {
    for (int link = 0; link < join->list->network->links.count; link++) {
        join->first_rows[link] = ND_NONE;
    }
    for (int at = join->rows.count - 1; at >= 0; at--) {
        nd_joined_row *row = &join->rows.items[at];
        if (row->arc >= 0) {
            row->next = join->first_rows[nd_arc_link(row->arc)];
            join->first_rows[nd_arc_link(row->arc)] = at;
        }
    }
}

/* The arc beside this one, on the one-way link that is the other half of its circuit. */
static nd_status find_other_half(nd_list *list, int arc, int *half) {
    const nd_network *network = list->network;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    *half = ND_NONE;
    if (link->mode != ND_ONE_WAY || link->circuit == ND_NONE) {
        return ND_OK;
    }
    ND_TRY(nd_match_first_arc(&list->matcher, nd_arc_tail(network, arc), nd_arc_head(network, arc),
                              half, list->error));
    while (*half != ND_NONE &&
           ((*half & 1) == (arc & 1) ||
            network->links.items[nd_arc_link(*half)].circuit != link->circuit)) {
        *half = nd_match_next_arc(&list->matcher, *half);
    }
    return ND_OK;
}

/* A row that names no link by its id holds for both halves, unless the other has its own. */
static nd_status copy_to_other_halves(nd_link_join *join) {
    for (int at = 0, count = join->rows.count; at < count; at++) {
        nd_joined_row row = join->rows.items[at];
        if (row.arc >= 0 &&
            nd_names_find(&join->list->network->link_ids, row.clues.id) == ND_NONE) {
            ND_TRY(find_other_half(join->list, row.arc, &row.arc));
            if (row.arc >= 0 && join->first_rows[nd_arc_link(row.arc)] == ND_NONE) {
                ND_TRY_MEMORY(ND_PUSH(&join->rows, row), join->list->error);
            }
        }
    }
    return ND_OK;
}

nd_status nd_pair_rows(nd_link_join *join) {
    nd_list *list = join->list;
    join->first_rows = ND_NEW(&list->pool, int, list->network->links.count + 1);
    ND_TRY_MEMORY(join->first_rows != NULL, list->error);
    ND_TRY(find_arcs(join));
    chain_rows(join);
    nd_names pairs = {0};
    const nd_status status = pair_parallel_rows(join, &pairs);
    nd_names_free(&pairs);
    ND_TRY(status);
    chain_rows(join);
    ND_TRY(copy_to_other_halves(join));
    chain_rows(join);
    return ND_OK;
}
