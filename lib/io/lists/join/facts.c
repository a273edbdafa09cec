/* What the rows of a second table say of each link: of its directions, its members, or all of it.
 */
#include "io/lists/join/join.h"

#include <math.h>

#include "io/catalogue/codecs.h"
#include "model/forwarding/bundles.h"
#include "model/names/spellings.h"

enum { KEY_ROOM = 32 };

/* Something to warn of, once for the table. */
typedef struct {
    int count;
    char example[200];
} oddity;

typedef struct {
    const nd_link_join *join;
    nd_list *list;
    nd_network *network;
    int link;                  /* at hand */
    oddity replaced[KEY_ROOM]; /* by place in ND_LINK_KEYS */
    oddity uneven, bundled, repeated;
} adder;

#define EACH_ROW(row, in)                                                                          \
    const nd_joined_row *(row) = row_at(in, (in)->join->first_rows[(in)->link]);                   \
    (row) != NULL;                                                                                 \
    (row) = row_at(in, (row)->next)

static const nd_joined_row *row_at(const adder *in, int at) {
    return at == ND_NONE ? NULL : &in->join->rows.items[at];
}

static nd_link *link_of(const adder *in) {
    return &in->network->links.items[in->link];
}

static bool states(const adder *in, const nd_joined_row *row, const char *key) {
    for (int at = 0; at < in->list->other_count; at++) {
        const char *own = in->list->others[at].key;
        if (row->stated >> at & 1 &&
            (nd_is(own, key) || (nd_is(key, "availability") && nd_list_is_of_availability(own)) ||
             (nd_is(key, "capacity") && nd_is(own, "member_capacities")))) {
            return true;
        }
    }
    return false;
}

static void count_oddity(const adder *in, oddity *kind, const char *detail) {
    if (kind->count++ == 0) {
        snprintf(kind->example, sizeof kind->example, "\"%.80s\"%.100s",
                 nd_link_id(in->network, in->link), detail);
    }
}

static bool differ(double one, double other) {
    return fabs(one - other) > 1e-9 * fabs(one);
}

static nd_status refuse_rows(const adder *in, const nd_key *key, const nd_joined_row *first,
                             const nd_joined_row *second) {
    in->list->table.source->blamed_line = second->line;
    return ND_FAIL(
        in->list->error,
        "this row and line %d are both of the link \"%.80s\", and differ in %s: mend one, "
        "leave one out with --where, or if they are members, name their interfaces",
        first->line, nd_link_id(in->network, in->link), key->name);
}

/* `old` is what the network says, if it is not the default. */
static void note_change(adder *in, const nd_key *key, double old, double value) {
    const nd_link usual = nd_link_between(0, 0);
    if (!isnan(old) && old != nd_key_get(key, &usual) && differ(old, value)) {
        char detail[100];
        snprintf(detail, sizeof detail, " (%.40s, not %.40s)", nd_show(key->quantity, value).text,
                 nd_show(key->quantity, old).text);
        count_oddity(in, &in->replaced[(key - ND_LINK_KEYS) % KEY_ROOM], detail);
    }
}

static nd_status add_number(adder *in, const nd_key *key) {
    const bool is_measured = key->quantity == ND_TIME || key->quantity == ND_LENGTH;
    const nd_joined_row *chosen = NULL;
    for (EACH_ROW(row, in)) {
        const double value = nd_key_get(key, &row->facts);
        if (!states(in, row, key->name) || isnan(value)) {
            continue;
        }
        if (chosen != NULL && differ(nd_key_get(key, &chosen->facts), value)) {
            if (!is_measured) {
                return refuse_rows(in, key, chosen, row);
            }
            count_oddity(in, &in->uneven, "");
        }
        chosen = chosen == NULL || value > nd_key_get(key, &chosen->facts) ? row : chosen;
    }
    if (chosen != NULL) {
        note_change(in, key, nd_key_get(key, link_of(in)), nd_key_get(key, &chosen->facts));
        nd_key_copy(key, link_of(in), &chosen->facts);
    }
    return ND_OK;
}

/* A row's metric is that of leaving its first end. It holds for the way back too if no row gives
 * that, unless the row is about one port. */
static nd_status add_weights(adder *in) {
    const nd_key *key = nd_key_find(ND_LINK_KEYS, "weight");
    const nd_joined_row *givers[2] = {NULL, NULL};
    double weights[2] = {nd_arc_weight(in->network, 2 * in->link),
                         nd_arc_weight(in->network, 2 * in->link + 1)};
    for (EACH_ROW(row, in)) {
        for (int back = 0; back < 2; back++) {
            const int way = (row->arc & 1) ^ back;
            const double value = back && !isnan(row->facts.reverse_weight)
                                     ? row->facts.reverse_weight
                                     : row->facts.weight;
            if (!states(in, row, back ? "reverse_weight" : "weight")) {
                continue;
            }
            if (givers[way] != NULL && differ(weights[way], value)) {
                return refuse_rows(in, key, givers[way], row);
            }
            givers[way] = row;
            weights[way] = value;
        }
    }
    const int given = givers[0] == NULL;
    const nd_joined_row *row = givers[given];
    if (row == NULL) {
        return ND_OK;
    }
    const nd_end_clues *ends = row->clues.ends;
    const bool is_of_port =
        *ends[1].device == '\0' && (*ends[0].interface != '\0' || *ends[0].address != '\0');
    if (givers[!given] == NULL && !is_of_port && states(in, row, "weight")) {
        weights[!given] = weights[given];
    }
    const int changed = !differ(link_of(in)->weight, weights[0]) && link_of(in)->mode != ND_ONE_WAY;
    note_change(in, key, nd_arc_weight(in->network, 2 * in->link + changed), weights[changed]);
    link_of(in)->weight = weights[0];
    link_of(in)->reverse_weight =
        weights[1] == weights[0] || link_of(in)->mode == ND_ONE_WAY ? NAN : weights[1];
    return ND_OK;
}

static const nd_end_clues *clues_at(const nd_joined_row *row, int end) {
    return &row->clues.ends[end ^ (row->arc & 1)];
}

/* A bundle's own row, and that of a port's unit, is no member's. */
static const char *member_name(const nd_joined_row *row, int end) {
    const char *interface = clues_at(row, end)->interface;
    return nd_names_bundle(interface) || strpbrk(interface, ",;") != NULL ? "" : interface;
}

/* The members that the rows name at one end. */
typedef struct {
    nd_names ports;
    const nd_joined_row *rows[ND_MAX_MEMBER_KINDS * 4];
    int count;
} member_rows;

static nd_status list_members(const adder *in, int end, member_rows *members) {
    const nd_key *key = nd_key_find(ND_LINK_KEYS, "capacity");
    for (EACH_ROW(row, in)) {
        nd_spelling form;
        nd_spell_interface(member_name(row, end), &form);
        const int number = *form.text == '\0' ? 0 : nd_names_add(&members->ports, form.text);
        ND_TRY_MEMORY(number != ND_NONE, in->list->error);
        if (*form.text == '\0') {
            continue;
        }
        if (number == ND_COUNT_OF(members->rows)) {
            return ND_FAIL(in->list->error, "more than %d rows are members of the link \"%.80s\"",
                           number, nd_link_id(in->network, in->link));
        }
        if (number == members->count) {
            members->rows[members->count++] = row;
        } else if (differ(members->rows[number]->facts.capacity_bps, row->facts.capacity_bps)) {
            return refuse_rows(in, key, members->rows[number], row);
        } else if (!isnan(row->facts.capacity_bps)) {
            members->rows[number] = row;
        }
    }
    return ND_OK;
}

static nd_status add_members(adder *in, const member_rows *members) {
    nd_link *link = link_of(in);
    nd_bundle bundle = {0};
    int unsized = 0;
    for (int at = 0; at < members->count; at++) {
        const double bps = members->rows[at]->facts.capacity_bps;
        in->list->table.source->blamed_line = members->rows[at]->line;
        unsized += !(bps > 0);
        if (unsized > 0 && unsized <= at) {
            return ND_FAIL(in->list->error,
                           "only some members of the link \"%.80s\" have a capacity: give each one",
                           nd_link_id(in->network, in->link));
        }
        ND_TRY(bps > 0 ? nd_bundle_add(&bundle, (nd_member_kind){1, bps}, in->list->error) : ND_OK);
    }
    count_oddity(in, &in->bundled, "");
    if (unsized > 0) {
        link->member_kinds.count = link->members == unsized ? link->member_kinds.count : 0;
        link->members = unsized;
        return ND_OK;
    }
    note_change(in, nd_key_find(ND_LINK_KEYS, "capacity"), link->capacity_bps,
                nd_bundle_bps(&bundle));
    return nd_link_set_members(in->network, link, &bundle, in->list->error);
}

/* For a link whose rows are each about all of it. */
static nd_status add_size(adder *in) {
    nd_link *link = link_of(in);
    const nd_link before = *link;
    ND_TRY(add_number(in, nd_key_find(ND_LINK_KEYS, "capacity")));
    ND_TRY(add_number(in, nd_key_find(ND_LINK_KEYS, "members")));
    if (link->capacity_bps != before.capacity_bps || link->members != before.members) {
        link->member_kinds.count = 0;
    }
    int counts[2] = {0, 0};
    for (EACH_ROW(row, in)) {
        if (row->facts.member_kinds.count > 0) {
            link->member_kinds = row->facts.member_kinds;
            link->members = row->facts.members;
        }
        counts[row->arc & 1] += states(in, row, "capacity");
    }
    if (counts[0] > 1 || counts[1] > 1) {
        count_oddity(in, &in->repeated, "");
    }
    return ND_OK;
}

/* A link of several members has the name of its bundle, or none: one member's counters are not the
 * link's. */
static nd_status add_ports(const adder *in, bool has_members) {
    for (EACH_ROW(row, in)) {
        for (int end = 0; end < 2 && !row->is_port_unsure; end++) {
            const nd_end_clues *clues = clues_at(row, end);
            nd_link_port *port = &link_of(in)->ends[end];
            const char *bundle = row->bundles[end ^ (row->arc & 1)];
            const char *name = nd_names_bundle(bundle) ? bundle : clues->interface;
            if (port->interface == 0 && *name != '\0' && (!has_members || nd_names_bundle(name))) {
                ND_TRY(nd_network_add_text(in->network, name, &port->interface, in->list->error));
            }
            if (port->address == 0 && *clues->address != '\0') {
                ND_TRY(nd_network_add_text(in->network, clues->address, &port->address,
                                           in->list->error));
            }
        }
    }
    return ND_OK;
}

/* The row of a bundle itself speaks for its members. */
static bool has_row_of_whole(const adder *in) {
    for (EACH_ROW(row, in)) {
        if (row->facts.members > 1) {
            return true;
        }
    }
    return false;
}

static nd_status add_size_and_ports(adder *in) {
    member_rows ends[2] = {{.count = 0}, {.count = 0}};
    nd_status status = list_members(in, 0, &ends[0]);
    status = status == ND_OK ? list_members(in, 1, &ends[1]) : status;
    nd_names_free(&ends[0].ports);
    nd_names_free(&ends[1].ports);
    ND_TRY(status);
    const member_rows *members = &ends[ends[1].count > ends[0].count];
    ND_TRY(members->count > 1 && !has_row_of_whole(in) ? add_members(in, members) : add_size(in));
    return add_ports(in, members->count > 1);
}

/* Risk groups add up. Of the other keys that are no numbers, the last row's holds. */
static nd_status add_words(const adder *in, const nd_joined_row *row) {
    nd_network *network = in->network;
    nd_link *link = link_of(in);
    const nd_link *facts = &row->facts;
    for (int at = 0; at < facts->srlgs.count; at++) {
        char id[ND_MAX_ID_LENGTH + 1];
        snprintf(id, sizeof id, "%s",
                 nd_name(&network->srlg_ids, network->srlg_members.items[facts->srlgs.first + at]));
        ND_TRY(nd_link_add_srlg(network, link, id, in->list->error));
    }
    if (states(in, row, "modules") || states(in, row, "cost_per_mbps")) {
        link->modules = facts->modules;
    }
    link->mode = states(in, row, "mode") ? facts->mode : link->mode;
    link->fixed = states(in, row, "fixed") ? facts->fixed : link->fixed;
    link->waiting = states(in, row, "waiting") ? facts->waiting : link->waiting;
    link->is_down = states(in, row, "down") ? facts->is_down : link->is_down;
    link->codec = states(in, row, "codec") ? facts->codec : link->codec;
    link->area = facts->area != 0 ? facts->area : link->area;
    link->level = facts->level != 0 ? facts->level : link->level;
    link->label.name = facts->label.name != 0 ? facts->label.name : link->label.name;
    link->label.note = facts->label.note != 0 ? facts->label.note : link->label.note;
    if (link->mode == ND_ONE_WAY && link->circuit == ND_NONE) {
        link->circuit = facts->circuit;
    }
    return ND_OK;
}

static nd_status add_to_link(adder *in) {
    static const char *const APART[] = {"capacity", "members", "weight", "reverse_weight", NULL};
    ND_TRY(add_size_and_ports(in));
    ND_TRY(add_weights(in));
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        ND_TRY(nd_is_listed(key->name, APART) ? ND_OK : add_number(in, key));
    }
    for (EACH_ROW(row, in)) {
        in->list->table.source->blamed_line = row->line;
        ND_TRY(add_words(in, row));
    }
    ND_TRY(nd_link_rate_calls(in->network, link_of(in), in->list->error));
    return nd_link_check_members(in->network, link_of(in), in->list->error);
}

static void tell(const adder *in, nd_notes *notes, const oddity *kind, const char *what) {
    nd_notes_add_if(notes, kind->count > 0, "%s: %s: %d, such as %s", in->list->table.source->name,
                    what, kind->count, kind->example);
}

nd_status nd_add_row_facts(nd_link_join *join) {
    nd_network *network = join->list->network;
    adder in = {.join = join, .list = join->list, .network = network};
    for (in.link = 0; in.link < network->links.count; in.link++) {
        ND_TRY(join->first_rows[in.link] == ND_NONE ? ND_OK : add_to_link(&in));
    }
    for (int at = 0; ND_LINK_KEYS[at].name != NULL; at++) {
        char what[96];
        snprintf(what, sizeof what, "links whose %s replaces another in the network",
                 ND_LINK_KEYS[at].name);
        tell(&in, &network->warnings, &in.replaced[at % KEY_ROOM], what);
    }
    tell(&in, &network->warnings, &in.uneven,
         "lengths and delays on which rows differ, so that the largest is taken");
    tell(&in, &network->warnings, &in.repeated,
         "links whose capacity is repeated, and counts once unless each row names an interface of "
         "its own");
    tell(&in, &network->assumptions, &in.bundled,
         "links with rows for several interfaces, which are read as the members of a bundle");
    nd_matcher_forget_links(&join->list->matcher);
    return ND_OK;
}
