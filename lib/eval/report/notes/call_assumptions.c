/* What the models of calls take for granted. */
#include "eval/layers.h"

#include "model/forwarding/groups.h"

void nd_assume_calls(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    static const char *const MODELS[] = {
        [ND_FIXED_POINT] = "each link's load is thinned by the others (Erlang fixed point)",
        [ND_THINNED] = "each link's load is thinned by the links before it",
        [ND_INDEPENDENT] = "each link is offered its whole load, unthinned",
    };
    nd_notes *assumptions = &result->assumptions;
    bool has_exits = false;
    bool is_shortest = false;
    bool is_wide = false;
    bool overflows = false;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        has_exits |=
            profile->traffic == ND_CALLS && nd_is_group(network, matrix->flows.items[flow].to);
        is_shortest |= profile->traffic == ND_CALLS && profile->paths.count == 0;
        is_wide |= profile->width != 1;
        overflows |= profile->overflow.count > 0;
    }
    if (is_shortest) {
        nd_notes_add(assumptions, "calls take one shortest path by %s, ties going by file order",
                     nd_metric_name(network));
    }
    nd_notes_add(assumptions, "calls arrive at random, and a blocked call %s",
                 overflows ? "tries its overflow paths in order, and is then lost" : "is lost");
    nd_notes_add(assumptions, "%s", MODELS[network->models.loss]);
    nd_notes_add_if(assumptions, network->models.holds_calls,
                    "in a failure calls keep to their routes and overflow paths, and no others");
    nd_notes_add_if(assumptions, is_wide,
                    "calls of all widths share a link's trunks (Kaufman-Roberts), and "
                    "its load counts each call by its width");
    nd_notes_add_if(assumptions, overflows,
                    "overflow traffic is peaked (equivalent random method), and its "
                    "blocking is an approximation");
    nd_notes_add_if(assumptions, nd_measure_is_used(network, ND_WAIT),
                    "at a waiting link calls queue in order and never give up (Erlang "
                    "C); no route of several links is moved onto it");
    nd_notes_add_if(assumptions, has_exits,
                    "calls to a group go to its nearest live member, and try no other");
}
