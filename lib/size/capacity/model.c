#include "size/capacity/model.h"

#include <math.h>
#include <stdlib.h>

#include "eval/judge.h"
#include "model/voice.h"

static void price_link(nd_capacity_model *model, int number) {
    const nd_link *link = &model->network->links.items[number];
    nd_sized_link *sized = &model->links[number];
    *sized = (nd_sized_link){.kept_bps = nd_kept_size(model->problem, number, ND_PACKETS),
                             .voice_bps = nd_voice_bps(model->network, link),
                             .most_bps = INFINITY,
                             .first_queue = ND_NONE,
                             .first_term = ND_NONE};
    if (link->fixed) {
        sized->pricing = ND_PRICE_FIXED;
        return;
    }
    sized->pricing = ND_PRICE_LINEAR;
    sized->cost_per_bps = link->cost_per_mbps / 1e6;
    if (link->modules.count > 0) {
        nd_catalogue_for(&sized->catalogue, model->problem, number, &model->pool);
        sized->most_bps = sized->catalogue.most_bps;
        sized->pricing = ND_PRICE_MODULAR;
        sized->cost_per_bps = model->pool.failed ? 0 : sized->catalogue.types[0].cost_per_bps;
    }
    if (sized->cost_per_bps == 0 && isinf(sized->most_bps)) {
        sized->pricing = ND_PRICE_FREE;
    }
}

/* The weights of the mean delay. Loads count packets by arc alone, so each level is loaded apart.
 */
static void share_packets(nd_capacity_model *model, nd_sized_case *sized) {
    const nd_packet_routes *routes = &sized->routes;
    nd_pool scratch = {0};
    nd_loads loads;
    nd_loads_create(&loads, routes, &scratch);
    double *at_place = ND_NEW(&scratch, double, nd_place_count(routes));
    for (int level = 0; level < routes->level_count && !scratch.failed; level++) {
        for (int at = 0; at < routes->aggregates.count; at++) {
            const nd_aggregate *aggregate = &routes->aggregates.items[at];
            if (routes->classes[aggregate->packet_class].level == level) {
                nd_loads_add(&loads, routes, aggregate, at_place);
            }
        }
        for (int arc = 0; arc < loads.arc_count; arc++) {
            sized->packet_shares[level * loads.arc_count + arc] =
                loads.packets_per_s[arc] / sized->packets_per_s;
            loads.packets_per_s[arc] = 0;
        }
    }
    model->failed |= scratch.failed;
    nd_pool_free(&scratch);
}

static void note_load(nd_sized_link *link, double load_bps, double max_utilization) {
    link->load_bps = fmax(link->load_bps, load_bps);
    if (load_bps > 0 && !isnan(max_utilization)) {
        link->target_bps = fmax(link->target_bps, load_bps / max_utilization);
    }
}

static nd_status load_case(nd_capacity_model *model, int number, nd_error *error) {
    const nd_state given = nd_state_without_failed_voice(
        nd_state_with_targets(nd_state_on(model->problem->cases[number], model->network),
                              &model->pool),
        &model->pool);
    const nd_network *network = given.network;
    nd_sized_case *sized = &model->cases[number];
    ND_TRY(nd_packet_routes_find(&given, model->problem->threads, &sized->routes, error));
    ND_TRY(nd_loads_find(&sized->loads, &sized->routes, &model->pool, error));
    const size_t queue_count = (size_t)sized->loads.level_count * (size_t)sized->loads.arc_count;
    sized->mean_row = ND_NONE;
    sized->has_flow_targets = !isnan(nd_tightest_delay_s(network, given.matrix, 1));
    sized->packets_per_s = nd_routed_packets_per_s(&sized->routes);
    sized->packet_shares = ND_NEW(&model->pool, double, queue_count);
    sized->queue_numbers = ND_NEW(&model->pool, int, queue_count);
    nd_hop_delays_create(&sized->least, &sized->loads, &model->pool);
    nd_hop_delays_create(&sized->candidate, &sized->loads, &model->pool);
    if (model->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < model->link_count; link++) {
        const nd_link *own = &network->links.items[link];
        nd_hop_delays_set(&sized->least, &sized->loads, network, link,
                          own->fixed ? own->capacity_bps : ND_AMPLE_BPS);
        const double forth_bps = sized->loads.bps[2 * (size_t)link];
        const double back_bps = sized->loads.bps[2 * (size_t)link + 1];
        note_load(&model->links[link],
                  nd_voice_bps(network, own) +
                      (own->mode == ND_SHARED ? forth_bps + back_bps : fmax(forth_bps, back_bps)),
                  nd_link_max_utilization(network, own));
    }
    if (!isnan(network->targets.mean_delay_s) && sized->packets_per_s > 0) {
        share_packets(model, sized);
    }
    return model->failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_capacity_model_create(nd_capacity_model *model, const nd_size_problem *problem,
                                   nd_error *error) {
    const nd_network *network = problem->network;
    *model = (nd_capacity_model){.problem = problem,
                                 .network = network,
                                 .link_count = network->links.count,
                                 .best_cost = INFINITY};
    model->links = ND_NEW(&model->pool, nd_sized_link, model->link_count);
    model->cases = ND_NEW(&model->pool, nd_sized_case, problem->case_count);
    model->best_bps = ND_NEW(&model->pool, double, model->link_count);
    for (int link = 0; link < model->link_count && !model->pool.failed; link++) {
        price_link(model, link);
    }
    if (model->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int number = 0; number < problem->case_count; number++) {
        ND_TRY(load_case(model, number, error));
        model->place_count =
            (int)fmax(model->place_count, nd_place_count(&model->cases[number].routes));
    }
    model->onward = ND_NEW(&model->pool, nd_onward_delay, model->place_count);
    model->next_steps = ND_NEW(&model->pool, int, model->place_count);
    return model->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

void nd_capacity_model_free(nd_capacity_model *model) {
    for (int at = 0; model->cases != NULL && at < model->problem->case_count; at++) {
        nd_packet_routes_free(&model->cases[at].routes);
    }
    free(model->queues.items);
    free(model->terms.items);
    free(model->rows.items);
    free(model->violated.items);
    nd_names_free(&model->path_keys);
    nd_pool_free(&model->pool);
}

nd_mix nd_capacity_buy(const nd_sized_link *link, double need_bps) {
    if (link->pricing == ND_PRICE_MODULAR) {
        return nd_cheapest_mix(&link->catalogue, need_bps, NULL);
    }
    const double cost = link->pricing == ND_PRICE_LINEAR
                            ? link->cost_per_bps * fmax(0, need_bps - link->kept_bps)
                            : 0;
    return (nd_mix){need_bps, cost, cost};
}

void nd_capacity_raise_bound(nd_capacity_model *model, double bound) {
    if (bound > model->lower_bound) {
        model->lower_bound = bound;
        nd_size_progress(&model->problem->watch, ND_PACKETS, model->best_cost, bound);
    }
}

double nd_capacity_target_s(const nd_packet_routes *routes, int flow) {
    return routes->matrix->flows.items[flow].amount > 0
               ? nd_flow_max_delay_s(routes->network, nd_flow_profile(routes->matrix, flow))
               : NAN;
}
