#include "route/risks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "model/forwarding/bundles.h"
#include "model/forwarding/groups.h"
#include "model/forwarding/service.h"
#include "model/names/srlg_names.h"

/* Members by group: those of group g are members[starts[g]] up to members[starts[g + 1]]. */
typedef struct {
    int *starts, *members;
} grouping;

typedef struct {
    nd_risks *risks;
    const nd_network *network;
    grouping by_node, by_srlg, by_circuit; /* of links */
    nd_srlg_index srlgs;
    int *first_spellings; /* by srlg; only those have members */
    nd_chars name;        /* of the risk being built */
    int item_count;       /* in it */
    nd_pool pool;         /* `failed` stands for all of the building */
} builder;

static void enrol(grouping *groups, int group, int link, bool is_counting) {
    if (is_counting) {
        groups->starts[group + 2]++;
    } else {
        groups->members[groups->starts[group + 1]++] = link;
    }
}

static void enrol_links(builder *build, bool is_counting) {
    const nd_network *network = build->network;
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        enrol(&build->by_node, link->from, index, is_counting);
        enrol(&build->by_node, link->to, index, is_counting);
        for (int at = link->srlgs.first; at < link->srlgs.first + link->srlgs.count; at++) {
            enrol(&build->by_srlg, build->first_spellings[network->srlg_members.items[at]], index,
                  is_counting);
        }
        if (link->circuit != ND_NONE) {
            enrol(&build->by_circuit, link->circuit, index, is_counting);
        }
    }
}

static builder start_building(nd_risks *risks, const nd_network *network) {
    builder build = {.risks = risks, .network = network};
    grouping *groupings[] = {&build.by_node, &build.by_srlg, &build.by_circuit};
    const int group_counts[] = {network->nodes.count, nd_names_count(&network->srlg_ids),
                                nd_names_count(&network->circuit_ids)};
    for (int at = 0; at < ND_COUNT_OF(group_counts); at++) {
        groupings[at]->starts = ND_NEW(&build.pool, int, group_counts[at] + 2);
        groupings[at]->members =
            ND_NEW(&build.pool, int, nd_arc_count(network) + network->srlg_members.count);
    }
    build.first_spellings = ND_NEW(&build.pool, int, nd_names_count(&network->srlg_ids) + 1);
    build.pool.failed |= !nd_srlg_index_fill(&build.srlgs, network);
    if (build.pool.failed) {
        return build;
    }
    for (int group = 0; group < nd_names_count(&network->srlg_ids); group++) {
        build.first_spellings[group] =
            nd_srlg_find(&build.srlgs, nd_name(&network->srlg_ids, group));
    }
    enrol_links(&build, true);
    for (int at = 0; at < ND_COUNT_OF(group_counts); at++) {
        for (int group = 2; group < group_counts[at] + 2; group++) {
            groupings[at]->starts[group] += groupings[at]->starts[group - 1];
        }
    }
    enrol_links(&build, false);
    return build;
}

static nd_status end_building(builder *build, nd_status status, nd_error *error) {
    status = build->pool.failed ? ND_OUT_OF_MEMORY(error) : status;
    free(build->name.items);
    nd_srlg_index_free(&build->srlgs);
    nd_pool_free(&build->pool);
    return status;
}

static bool is_of_link(nd_risk_kind kind) {
    return kind == ND_LINK_RISK || kind == ND_MEMBER_RISK;
}

static const nd_names *ids_of(const nd_network *network, nd_risk_kind kind) {
    return kind == ND_NODE_RISK   ? &network->node_ids
           : kind == ND_SRLG_RISK ? &network->srlg_ids
                                  : &network->link_ids;
}

static void take_group(builder *build, const grouping *groups, int group) {
    build->pool.failed |= !ND_APPEND(&build->risks->links, groups->members + groups->starts[group],
                                     groups->starts[group + 1] - groups->starts[group]);
}

static void take_circuit(builder *build, int link) {
    const int circuit = build->network->links.items[link].circuit;
    if (circuit == ND_NONE) {
        build->pool.failed |= !ND_PUSH(&build->risks->links, link);
    } else {
        take_group(build, &build->by_circuit, circuit);
    }
}

/* The first link of its circuit, which names the failure of them all. */
static int leading_link(const builder *build, int link) {
    const int circuit = build->network->links.items[link].circuit;
    return circuit == ND_NONE ? link : build->by_circuit.members[build->by_circuit.starts[circuit]];
}

/* Takes a member from each bundle in the link's circuit. */
static void take_member(builder *build, int link) {
    nd_risks *risks = build->risks;
    const int first = risks->links.count;
    take_circuit(build, link);
    for (int at = first; at < risks->links.count; at++) {
        if (nd_link_is_bundle(&build->network->links.items[risks->links.items[at]])) {
            build->pool.failed |= !ND_PUSH(&risks->bundles, risks->links.items[at]);
        }
    }
    risks->links.count = first;
}

static void extend_name(builder *build, const char *text) {
    build->pool.failed |= !ND_APPEND(&build->name, text, (int)strlen(text));
}

/* Adds an item to the risk being built. */
static void take(builder *build, nd_risk_kind kind, int item) {
    if (kind == ND_LINK_RISK) {
        take_circuit(build, item);
    } else if (kind == ND_MEMBER_RISK) {
        take_member(build, item);
    } else if (kind == ND_NODE_RISK) {
        take_group(build, &build->by_node, item);
        build->pool.failed |= !ND_PUSH(&build->risks->nodes, item);
    } else {
        for (int at = build->by_srlg.starts[item]; at < build->by_srlg.starts[item + 1]; at++) {
            take_circuit(build, build->by_srlg.members[at]);
        }
    }
    extend_name(build, build->item_count++ > 0 ? " + " : "");
    extend_name(build, ND_RISK_NAMES[kind]);
    extend_name(build, " ");
    extend_name(build, nd_name(ids_of(build->network, kind), item));
}

static double most_strikes(const builder *build, nd_span bundles) {
    double spare = build->item_count == 1 && bundles.count > 0 ? INFINITY : 0;
    for (int at = bundles.first; at < bundles.first + bundles.count; at++) {
        const int link = build->risks->bundles.items[at];
        spare = fmin(spare, nd_spare_members_or_spans(&build->network->links.items[link]));
    }
    return spare + 1;
}

static bool has_link_in_service(const nd_network *network, const nd_ints *links, nd_span span) {
    for (int at = span.first; at < span.first + span.count; at++) {
        if (!nd_link_is_out(network, links->items[at])) {
            return true;
        }
    }
    return false;
}

/* What is down in every scenario cannot fail. */
static bool takes_anything(const builder *build, const nd_risk *risk) {
    const nd_risks *risks = build->risks;
    for (int at = risk->nodes.first; at < risk->nodes.first + risk->nodes.count; at++) {
        if (!build->network->nodes.items[risks->nodes.items[at]].is_down) {
            return true;
        }
    }
    return has_link_in_service(build->network, &risks->links, risk->links) ||
           has_link_in_service(build->network, &risks->bundles, risk->bundles);
}

/* Makes a risk of all that was taken since the last, unless that is known or nothing. */
static void end_risk(builder *build, bool is_wanted) {
    nd_risks *risks = build->risks;
    const nd_risk last =
        risks->list.count > 0 ? risks->list.items[risks->list.count - 1] : (nd_risk){0};
    const int links = last.links.first + last.links.count;
    const int nodes = last.nodes.first + last.nodes.count;
    const int bundles = last.bundles.first + last.bundles.count;
    nd_risk risk = {.links = {links, risks->links.count - links},
                    .nodes = {nodes, risks->nodes.count - nodes},
                    .bundles = {bundles, risks->bundles.count - bundles}};
    risk.most_strikes = most_strikes(build, risk.bundles);
    build->pool.failed |= !ND_PUSH(&build->name, '\0');
    if (build->pool.failed || !is_wanted || !takes_anything(build, &risk) ||
        nd_names_find(&risks->names, build->name.items) != ND_NONE) {
        risks->links.count = links;
        risks->nodes.count = nodes;
        risks->bundles.count = bundles;
    } else {
        build->pool.failed = nd_names_add(&risks->names, build->name.items) == ND_NONE ||
                             !ND_PUSH(&risks->list, risk);
    }
    build->name.count = build->item_count = 0;
}

nd_status nd_risks_add_each(nd_risks *risks, const nd_network *network,
                            const bool kinds[ND_RISK_KINDS], nd_error *error) {
    builder build = start_building(risks, network);
    for (nd_risk_kind kind = 0; kind < ND_RISK_KINDS; kind++) {
        const int count = kinds[kind] ? nd_names_count(ids_of(network, kind)) : 0;
        for (int item = 0; item < count && !build.pool.failed; item++) {
            if (is_of_link(kind) ? leading_link(&build, item) == item
                                 : kind != ND_NODE_RISK || !nd_is_group(network, item)) {
                take(&build, kind, item);
                end_risk(&build, true);
            }
        }
    }
    return end_building(&build, ND_OK, error);
}

/* The items of that name, by kind; returns how many kinds have one. A circuit counts as a link. */
static int look_up(const builder *build, const char *text, int items[ND_RISK_KINDS]) {
    int found = 0;
    for (nd_risk_kind kind = 0; kind < ND_RISK_KINDS; kind++) {
        const size_t length = strlen(ND_RISK_NAMES[kind]);
        const bool is_marked = strncmp(text, ND_RISK_NAMES[kind], length) == 0 &&
                               (text[length] == ':' || text[length] == ' ');
        const nd_names *ids = ids_of(build->network, kind);
        const char *id =
            is_marked && nd_names_find(ids, text) == ND_NONE ? text + length + 1 : text;
        if (kind == ND_MEMBER_RISK && id == text) { /* a bare id is the whole link */
            items[kind] = ND_NONE;
            continue;
        }
        const int circuit =
            is_of_link(kind) ? nd_names_find(&build->network->circuit_ids, id) : ND_NONE;
        items[kind] = nd_names_find(ids, id);
        if (kind == ND_NODE_RISK && items[kind] != ND_NONE &&
            nd_is_group(build->network, items[kind])) {
            items[kind] = ND_NONE;
        }
        /* Another spelling of a group yields to a link or a node of just that name. */
        if (kind == ND_SRLG_RISK && (items[kind] != ND_NONE || found == 0)) {
            items[kind] = nd_srlg_find(&build->srlgs, id);
        }
        if (items[kind] == ND_NONE && circuit != ND_NONE &&
            build->by_circuit.starts[circuit] < build->by_circuit.starts[circuit + 1]) {
            items[kind] = build->by_circuit.members[build->by_circuit.starts[circuit]];
        }
        found += items[kind] != ND_NONE;
    }
    return found;
}

bool nd_is_pair_of(const char *text, const char *first, const char *second) {
    const size_t length = strlen(first);
    if (strncmp(text, first, length) != 0) {
        return false;
    }
    const char *rest = text + length;
    return strcmp(rest, second) == 0 || strcmp(rest + strspn(rest, "-<>:/_ "), second) == 0;
}

void nd_suggest_link_by_ends(nd_suggestion *suggestion, const nd_network *network) {
    const char *text = suggestion->typed + (strncmp(suggestion->typed, "link:", 5) == 0 ? 5 : 0);
    /* Links that run the way that was typed come first. */
    for (int way = 0; way < 2; way++) {
        for (int arc = way; arc < nd_arc_count(network); arc += 2) {
            if (nd_is_pair_of(text, nd_node_id(network, nd_arc_tail(network, arc)),
                              nd_node_id(network, nd_arc_head(network, arc)))) {
                suggestion->nearest = nd_link_id(network, nd_arc_link(arc));
                return;
            }
        }
    }
}

static nd_status refuse_unknown(const nd_network *network, const char *text, nd_error *error) {
    const int node =
        nd_names_find(&network->node_ids, text + (strncmp(text, "node:", 5) == 0 ? 5 : 0));
    if (node != ND_NONE && nd_is_group(network, node)) {
        const int first = network->nodes.items[node].members.first;
        return ND_FAIL(error, "\"%s\" is a group: name its nodes, such as \"%s\"",
                       nd_node_id(network, node),
                       nd_node_id(network, network->group_members.items[first].node));
    }
    nd_suggestion suggestion = {.typed = text};
    if (strncmp(text, "member:", 7) == 0) {
        suggestion.typed += 7;
        nd_suggest_names(&suggestion, &network->link_ids);
        nd_suggest_link_by_ends(&suggestion, network);
        nd_error_unknown(error, "link", &suggestion);
        return ND_BAD_INPUT;
    }
    for (nd_risk_kind kind = 0; kind < ND_RISK_KINDS; kind++) {
        if (strcmp(text, ND_RISK_NAMES[kind]) == 0) {
            return ND_FAIL(error, "--fail takes an id; to fail each %s in turn, use --fail-each %s",
                           text, text);
        }
        nd_suggest_names(&suggestion, ids_of(network, kind));
    }
    nd_suggest_link_by_ends(&suggestion, network);
    if (suggestion.nearest == NULL) {
        return ND_FAIL(error,
                       "unknown link, node or srlg \"%.200s\" (--fail-each link,node,srlg lists "
                       "what can fail)",
                       text);
    }
    nd_error_unknown(error, "link, node or srlg", &suggestion);
    return ND_BAD_INPUT;
}

/* For the member that was taken last, from `first` on. */
static nd_status check_member(const builder *build, int link, int first, nd_error *error) {
    const nd_ints *bundles = &build->risks->bundles;
    const char *id = nd_link_id(build->network, link);
    if (first == bundles->count) {
        return ND_FAIL(
            error, "link \"%s\" is no bundle: give it \"members\", or fail all of it as link:%s",
            id, id);
    }
    const nd_risks *risks = build->risks;
    const nd_span last =
        risks->list.count > 0 ? risks->list.items[risks->list.count - 1].bundles : (nd_span){0, 0};
    int lost = 0;
    for (int at = last.first + last.count; at < bundles->count; at++) {
        lost += bundles->items[at] == bundles->items[first];
    }
    const double members = nd_member_count(&build->network->links.items[bundles->items[first]]);
    return lost > members ? ND_FAIL(error, "link \"%s\" has only %.0f members", id, members)
                          : ND_OK;
}

static nd_status take_named(builder *build, const char *text, nd_error *error) {
    int items[ND_RISK_KINDS];
    const int found = look_up(build, text, items);
    if (found > 1) {
        return ND_FAIL(error, "\"%s\" is ambiguous: put link:, node: or srlg: before it", text);
    }
    for (nd_risk_kind kind = 0; kind < ND_RISK_KINDS; kind++) {
        if (items[kind] != ND_NONE) {
            const int first = build->risks->bundles.count;
            take(build, kind, is_of_link(kind) ? leading_link(build, items[kind]) : items[kind]);
            return kind == ND_MEMBER_RISK ? check_member(build, items[kind], first, error) : ND_OK;
        }
    }
    return refuse_unknown(build->network, text, error);
}

nd_status nd_risks_add_named(nd_risks *risks, const nd_network *network, const char *text,
                             nd_error *error) {
    builder build = start_building(risks, network);
    char *rest = nd_pool_text(&build.pool, text, strlen(text));
    nd_status status = ND_OK;
    if (!build.pool.failed) {
        int items[ND_RISK_KINDS];
        const char *separators = look_up(&build, text, items) > 0 ? "" : "+,";
        for (char *part = NULL;
             status == ND_OK && (part = nd_next_part(&rest, separators)) != NULL;) {
            status = take_named(&build, part, error);
        }
        end_risk(&build, status == ND_OK);
    }
    return end_building(&build, status, error);
}

static nd_status check_bundles(const nd_risks *risks, nd_notes *warnings, nd_error *error) {
    if (risks->list.count == 0) {
        return ND_FAIL(
            error,
            "no link is a bundle, so there is no member to fail: give links "
            "\"members\", a capacity such as 4x100G or a \"trunk_step\", or ask for link or node");
    }
    nd_notes_add_if(warnings, risks->bundles.count == 0,
                    "no link is a bundle, so there is no member to fail");
    return ND_OK;
}

nd_status nd_risks_check_groups(const nd_risks *risks, const nd_network *network,
                                const bool kinds[ND_RISK_KINDS], nd_notes *warnings,
                                nd_error *error) {
    ND_TRY(kinds[ND_MEMBER_RISK] ? check_bundles(risks, warnings, error) : ND_OK);
    if (!kinds[ND_SRLG_RISK]) {
        return ND_OK;
    }
    for (int link = 0; link < network->links.count; link++) {
        if (network->links.items[link].srlgs.count > 0) {
            return nd_srlg_warn_of_names(network, warnings, error);
        }
    }
    if (risks->list.count == 0) {
        return ND_FAIL(error, "no link has an srlg, so there is no group to fail: give links that "
                              "share a duct the same \"srlg\", or ask for link or node");
    }
    nd_notes_add(warnings, "no link has an srlg, so there is no group to fail");
    return ND_OK;
}

void nd_risk_strike(const nd_risks *risks, int risk, bool *down_links, bool *down_nodes) {
    const nd_risk *struck = &risks->list.items[risk];
    for (int at = 0; at < struck->links.count; at++) {
        down_links[risks->links.items[struck->links.first + at]] = true;
    }
    for (int at = 0; down_nodes != NULL && at < struck->nodes.count; at++) {
        down_nodes[risks->nodes.items[struck->nodes.first + at]] = true;
    }
}

static void take_down_circuit(const nd_network *network, int link, bool *down_links) {
    const int circuit = network->links.items[link].circuit;
    down_links[link] = true;
    for (int other = 0; circuit != ND_NONE && other < network->links.count; other++) {
        down_links[other] |= network->links.items[other].circuit == circuit;
    }
}

/* By link; NULL if no member is lost. */
static const int *count_losses(const nd_risks *risks, const int *struck, int count, int link_count,
                               nd_pool *pool) {
    int *losses = NULL;
    for (int at = 0; at < count; at++) {
        const nd_span bundles = risks->list.items[struck[at]].bundles;
        losses = losses == NULL && bundles.count > 0 ? ND_NEW(pool, int, link_count) : losses;
        for (int taken = 0; losses != NULL && taken < bundles.count; taken++) {
            losses[risks->bundles.items[bundles.first + taken]]++;
        }
    }
    return losses;
}

const nd_network *nd_risks_take_members(const nd_risks *risks, const int *struck, int count,
                                        const nd_network *network, bool *down_links,
                                        nd_pool *pool) {
    const int *losses = count_losses(risks, struck, count, network->links.count, pool);
    if (losses == NULL) {
        return network;
    }
    nd_network *left = ND_NEW(pool, nd_network, 1);
    nd_link *links = ND_NEW(pool, nd_link, network->links.count);
    if (pool->failed) {
        return network;
    }
    *left = *network;
    left->links.items = links;
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *whole = &network->links.items[link];
        links[link] = *whole;
        if (losses[link] > 0 && losses[link] > nd_spare_members_or_spans(whole)) {
            take_down_circuit(network, link, down_links);
        } else if (losses[link] > 0) {
            links[link] = nd_link_less_members(network, whole, losses[link]);
        }
    }
    return left;
}

void nd_risks_free(nd_risks *risks) {
    free(risks->bundles.items);
    free(risks->list.items);
    free(risks->links.items);
    free(risks->nodes.items);
    nd_names_free(&risks->names);
    *risks = (nd_risks){0};
}
