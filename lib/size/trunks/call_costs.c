#include "size/trunks/call_costs.h"

#include <math.h>
#include <string.h>

#include "eval/calls/mutual.h"
#include "model/tariff.h"
#include "size/trunks/trunks.h"

static nd_status raise_costs(const nd_call_routes *routes, const double *trunks, double *costs,
                             nd_error *error) {
    const nd_network *network = routes->network;
    nd_blocking blocking;
    nd_status status = nd_blocking_create(&blocking, routes, error);
    status = status == ND_OK ? nd_blocking_solve(&blocking, trunks, error) : status;
    nd_notes unheard = {0}; /* the audit gives the same warnings */
    if (status == ND_OK) {
        status = nd_mutual_correct(&blocking, trunks, ND_MUTUAL_SAMPLED, &unheard, error);
    }
    nd_notes_free(&unheard);
    for (int index = 0; status == ND_OK && index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        const double carried =
            fmin(blocking.offered_erlangs[index] * blocking.loss[index].passing, link->trunks);
        costs[index] = fmax(costs[index], carried * nd_erlang_price(link));
    }
    nd_blocking_free(&blocking);
    return status;
}

nd_status nd_find_call_costs(const nd_network *network, double *costs, nd_error *error) {
    nd_pool pool = {0};
    double *trunks = ND_NEW(&pool, double, network->links.count);
    ND_TRY_MEMORY(trunks != NULL, error);
    nd_losing_trunks(network, trunks);
    memset(costs, 0, (size_t)network->links.count * sizeof *costs);
    nd_status status = ND_OK;
    for (int matrix = 0; status == ND_OK && matrix < network->matrices.count; matrix++) {
        nd_call_routes routes;
        status = nd_call_routes_find(ND_INTACT(network, &network->matrices.items[matrix]), &routes,
                                     error);
        if (status == ND_OK && routes.routes.count > 0) {
            status = raise_costs(&routes, trunks, costs, error);
        }
        nd_call_routes_free(&routes);
    }
    nd_pool_free(&pool);
    return status;
}

/* A route loses at most all that its flow may lose. */
static void add_least_costs(const nd_call_routes *routes, double *costs) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const nd_profile *profile = nd_flow_profile(routes->matrix, route->flow);
        const double lost = nd_flow_max_blocking(routes->network, profile) * ND_LENIENT;
        const double carried = routes->matrix->flows.items[route->flow].amount * profile->width *
                               fmax(route->share - lost, 0);
        for (int hop = 0; profile->overflow.count == 0 && hop < route->hops.count; hop++) {
            const int link = routes->links.items[route->hops.first + hop];
            costs[link] += carried * nd_erlang_price(&routes->network->links.items[link]);
        }
    }
}

nd_status nd_least_call_cost(const nd_network *network, double *least, nd_error *error) {
    nd_pool pool = {0};
    double *own = ND_NEW(&pool, double, network->links.count);
    double *most = ND_NEW(&pool, double, network->links.count);
    nd_status status = ND_MEMORY_STATUS(!pool.failed, error);
    *least = 0;
    for (int matrix = 0; status == ND_OK && matrix < network->matrices.count; matrix++) {
        nd_call_routes routes;
        status = nd_call_routes_find(ND_INTACT(network, &network->matrices.items[matrix]), &routes,
                                     error);
        if (status == ND_OK) {
            add_least_costs(&routes, own);
        }
        for (int link = 0; link < network->links.count; link++) {
            most[link] = fmax(most[link], own[link]);
            own[link] = 0;
        }
        nd_call_routes_free(&routes);
    }
    for (int link = 0; status == ND_OK && link < network->links.count; link++) {
        *least += most[link];
    }
    nd_pool_free(&pool);
    return status;
}

bool nd_trunks_can_save(const nd_network *network) {
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            if (nd_flow_profile(matrix, flow)->overflow.count > 0) {
                return nd_has_call_prices(network);
            }
        }
    }
    return false;
}
