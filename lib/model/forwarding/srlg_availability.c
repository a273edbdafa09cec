#include "model/forwarding/srlg_availability.h"

#include <stdlib.h>

#include "base/text/suggest.h"

const nd_key ND_SRLG_AVAILABILITY_KEY = {"availability", 0, ND_AVAILABILITY, true};

nd_status nd_srlg_availability_place(nd_network *network, const nd_srlg_index *index,
                                     const char *name, double **availability, nd_error *error) {
    const int group = nd_srlg_find(index, name);
    if (group == ND_NONE) {
        nd_suggestion suggestion = {.typed = name};
        nd_suggest_names(&suggestion, &network->srlg_ids);
        return suggestion.nearest == NULL
                   ? ND_FAIL(error, "no link is in it: name it in the \"srlg\" of its links")
                   : ND_FAIL(error, "no link is in it (did you mean \"%s\"?)", suggestion.nearest);
    }
    while (network->srlg_availabilities.count <= group) {
        ND_TRY_MEMORY(ND_PUSH(&network->srlg_availabilities, NAN), error);
    }
    *availability = &network->srlg_availabilities.items[group];
    return ND_OK;
}

/* `has_link` is by group. */
static bool mark_used(const nd_network *network, bool *has_link) {
    nd_srlg_index index = {0};
    const bool is_filled = nd_srlg_index_fill(&index, network);
    for (int link = 0; is_filled && link < network->links.count; link++) {
        const nd_span span = network->links.items[link].srlgs;
        for (int at = span.first; at < span.first + span.count; at++) {
            const char *name = nd_name(&network->srlg_ids, network->srlg_members.items[at]);
            has_link[nd_srlg_find(&index, name)] = true;
        }
    }
    nd_srlg_index_free(&index);
    return is_filled;
}

bool nd_list_rated_srlgs(const nd_network *network, nd_ints *groups) {
    if (network->srlg_availabilities.count == 0) {
        return true;
    }
    bool *has_link = calloc((size_t)nd_names_count(&network->srlg_ids), sizeof *has_link);
    bool has_room = has_link != NULL && mark_used(network, has_link);
    for (int group = 0; has_room && group < network->srlg_availabilities.count; group++) {
        has_room = !has_link[group] || isnan(network->srlg_availabilities.items[group]) ||
                   ND_PUSH(groups, group);
    }
    free(has_link);
    return has_room;
}
