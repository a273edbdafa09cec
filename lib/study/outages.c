#include "study/outages.h"

#include <stdlib.h>
#include <string.h>

#include "model/forwarding/service.h"

/* The risk that stands for an item, or ND_NONE: a circuit goes by its first link. */
static int risk_of(const nd_risks *risks, nd_risk_kind kind, const char *id) {
    char name[ND_MAX_ID_LENGTH + 32];
    snprintf(name, sizeof name, "%s %s", ND_RISK_NAMES[kind], id);
    return nd_names_find(&risks->names, name);
}

static bool add_hazard(nd_outages *outages, int risk, double availability) {
    if (risk == ND_NONE || !(availability < 1)) {
        return true;
    }
    const double rarity = fabs(log(availability) - log1p(-availability));
    outages->mostly_down_count += availability < 0.5;
    return ND_PUSH(&outages->hazards, ((nd_hazard){risk, availability, rarity, 0}));
}

static bool add_circuit(nd_outages *outages, const nd_network *network, int risk) {
    const nd_span links = outages->risks.list.items[risk].links;
    double availability = NAN;
    bool is_in_service = false;
    for (int at = links.first; at < links.first + links.count; at++) {
        const int index = outages->risks.links.items[at];
        availability = fmin(availability, network->links.items[index].availability);
        is_in_service |= !nd_link_is_out(network, index);
    }
    outages->unrated_link_count += is_in_service && isnan(availability);
    return !is_in_service || add_hazard(outages, risk, availability);
}

static bool add_hazards(nd_outages *outages, const nd_network *network) {
    const nd_risks *risks = &outages->risks;
    bool has_room = true;
    for (int link = 0; link < network->links.count; link++) {
        const int risk = risk_of(risks, ND_LINK_RISK, nd_link_id(network, link));
        has_room &= risk == ND_NONE || add_circuit(outages, network, risk);
    }
    for (int node = 0; node < network->nodes.count; node++) {
        has_room &= network->nodes.items[node].is_down ||
                    add_hazard(outages, risk_of(risks, ND_NODE_RISK, nd_node_id(network, node)),
                               network->nodes.items[node].availability);
    }
    for (int group = 0; group < network->srlg_availabilities.count; group++) {
        has_room &=
            add_hazard(outages, risk_of(risks, ND_SRLG_RISK, nd_name(&network->srlg_ids, group)),
                       network->srlg_availabilities.items[group]);
    }
    return has_room;
}

bool nd_has_availabilities(const nd_network *network) {
    bool has_any = false;
    for (int link = 0; link < network->links.count; link++) {
        has_any |= !isnan(network->links.items[link].availability);
    }
    for (int node = 0; node < network->nodes.count; node++) {
        has_any |= !isnan(network->nodes.items[node].availability);
    }
    for (int group = 0; group < network->srlg_availabilities.count; group++) {
        has_any |= !isnan(network->srlg_availabilities.items[group]);
    }
    return has_any;
}

static int by_rarity(const void *first, const void *second) {
    const nd_hazard *one = first;
    const nd_hazard *other = second;
    const int order = (one->rarity > other->rarity) - (one->rarity < other->rarity);
    return order != 0 ? order : one->risk - other->risk;
}

static nd_heap heap_of(const nd_outages *outages) {
    return (nd_heap){outages->waiting.items, outages->waiting.count};
}

static bool offer(nd_outages *outages, nd_outage set) {
    if (!ND_RESERVE(&outages->waiting, 2) || !ND_PUSH(&outages->sets, set)) {
        return false;
    }
    nd_heap heap = heap_of(outages);
    nd_heap_push(&heap, set.rarity, outages->sets.count - 1);
    outages->waiting.count = heap.count;
    return true;
}

nd_status nd_outages_create(nd_outages *outages, const nd_network *network, nd_error *error) {
    static const bool KINDS[ND_RISK_KINDS] = {
        [ND_LINK_RISK] = true, [ND_NODE_RISK] = true, [ND_SRLG_RISK] = true};
    *outages = (nd_outages){.likeliest = 1};
    ND_TRY(nd_risks_add_each(&outages->risks, network, KINDS, error));
    ND_TRY_MEMORY(add_hazards(outages, network), error);
    if (outages->hazards.count > 0) {
        qsort(outages->hazards.items, (size_t)outages->hazards.count, sizeof(nd_hazard), by_rarity);
    }
    double later_odds = 0;
    for (int at = outages->hazards.count - 1; at >= 0; at--) {
        nd_hazard *hazard = &outages->hazards.items[at];
        later_odds += exp(-hazard->rarity) * (1 + later_odds);
        hazard->later_odds = later_odds;
        outages->likeliest *= fmax(hazard->availability, 1 - hazard->availability);
    }
    if (outages->likeliest < 1e-200) {
        return ND_FAIL(error, "so much is down at any time that no state is likely enough to "
                              "examine: check that each availability is the share of time up");
    }
    return ND_MEMORY_STATUS(offer(outages, (nd_outage){0, ND_NONE, ND_NONE}), error);
}

void nd_outages_free(nd_outages *outages) {
    nd_risks_free(&outages->risks);
    free(outages->hazards.items);
    free(outages->sets.items);
    free(outages->waiting.items);
}

static bool offer_with(nd_outages *outages, int rest, int last) {
    const double rarity = outages->sets.items[rest].rarity + outages->hazards.items[last].rarity;
    return offer(outages, (nd_outage){rarity, rest, last});
}

int nd_outages_next(nd_outages *outages) {
    nd_heap heap = heap_of(outages);
    const int taken = nd_heap_pop(&heap).node;
    outages->waiting.count = heap.count;
    const nd_outage set = outages->sets.items[taken];
    if (set.last + 1 == outages->hazards.count) {
        return taken;
    }
    const bool has_room = (set.rest == ND_NONE || offer_with(outages, set.rest, set.last + 1)) &&
                          offer_with(outages, taken, set.last + 1);
    return has_room ? taken : ND_NONE;
}

/* A waiting set leads to its rest with any of the exceptions from its last on. */
double nd_outages_left(const nd_outages *outages) {
    double left = 0;
    for (int at = 0; at < outages->waiting.count; at++) {
        const nd_outage *set = &outages->sets.items[outages->waiting.items[at].node];
        left += set->rest == ND_NONE ? 1
                                     : nd_outage_probability(outages, set->rest) *
                                           outages->hazards.items[set->last].later_odds;
    }
    return left;
}

int nd_outage_risks(const nd_outages *outages, int set, int *risks) {
    const nd_hazard *hazards = outages->hazards.items;
    int *const end = risks + outages->hazards.count;
    int *first = end;
    /* Both the exceptions and the list go from the last hazard to the first. */
    for (int at = outages->hazards.count - 1; at >= 0; at--) {
        const nd_outage *own = &outages->sets.items[set];
        at = outages->mostly_down_count > 0 ? at : own->last;
        if (at != ND_NONE && (at == own->last) == (hazards[at].availability >= 0.5)) {
            *--first = hazards[at].risk;
        }
        set = at == own->last ? own->rest : set;
    }
    memmove(risks, first, (size_t)(end - first) * sizeof *risks);
    return (int)(end - first);
}

const char *nd_outage_name(const nd_outages *outages, int set, nd_pool *pool) {
    nd_pool scratch = {0};
    int *risks = ND_NEW(&scratch, int, outages->hazards.count + 1);
    const int count = risks == NULL ? 0 : nd_outage_risks(outages, set, risks);
    const char *name = "nothing failed";
    for (int at = 0; at < count && name != NULL; at++) {
        const char *part = nd_name(&outages->risks.names, risks[at]);
        name = at == 0 ? part : nd_pool_format(&scratch, "%s + %s", name, part);
    }
    pool->failed |= scratch.failed;
    name = pool->failed || name == NULL ? NULL : nd_pool_text(pool, name, strlen(name));
    nd_pool_free(&scratch);
    return name;
}
