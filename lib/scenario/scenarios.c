#include "scenario/scenarios.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Far beyond any forecast, and low enough that sums and squares of demands stay finite. */
#define LARGEST_FACTOR 1e30

/* Routes are kept for matrices until they hold this many steps, hops and flows in all. */
#define MOST_KEPT_ITEMS 2e7

static const double UNSCALED = 1;

/* The outages of so many strikes among the first risks. Exact while it fits a double's digits. */
static double *ways_of(const nd_scenarios *scenarios, int risk_count, int strikes) {
    return &scenarios->ways[(size_t)risk_count * (size_t)(scenarios->options.depth + 1) +
                            (size_t)strikes];
}

nd_status nd_scenarios_count(nd_scenarios *scenarios, nd_error *error) {
    const int depth = scenarios->options.depth;
    const int risk_count = scenarios->risks.list.count;
    free(scenarios->ways);
    scenarios->outage_count = 0;
    scenarios->ways = calloc(((size_t)risk_count + 1) * (size_t)(depth + 1), sizeof(double));
    ND_TRY_MEMORY(scenarios->ways != NULL, error);
    *ways_of(scenarios, 0, 0) = 1;
    for (int strikes = 0; strikes <= depth; strikes++) {
        for (int risk = 0; risk < risk_count; risk++) {
            const int most = (int)fmin(strikes, scenarios->risks.list.items[risk].most_strikes);
            for (int own = 0; own <= most; own++) {
                *ways_of(scenarios, risk + 1, strikes) += *ways_of(scenarios, risk, strikes - own);
            }
        }
        scenarios->outage_count += *ways_of(scenarios, risk_count, strikes);
    }
    scenarios->count = scenarios->outage_count * scenarios->options.scale_count *
                       (scenarios->options.years + 1.0) * scenarios->network->matrices.count;
    return ND_OK;
}

nd_status nd_scenarios_create(nd_scenarios *scenarios, const nd_network *network,
                              const nd_scenario_options *options, nd_error *error) {
    *scenarios = (nd_scenarios){.network = network, .options = *options};
    nd_scenario_options *own = &scenarios->options;
    own->depth = own->depth < 1 ? 1 : own->depth;
    if (own->scale_count == 0) {
        own->scales = &UNSCALED;
        own->scale_count = 1;
    }
    if (own->depth > ND_MAX_DEPTH) {
        return ND_FAIL(error, "a depth of %d is over the limit of %d: lower --depth", own->depth,
                       ND_MAX_DEPTH);
    }
    if (own->years > 0 && nd_growth_factor(nd_growth_range_of(network, own->growth).most,
                                           own->years) > LARGEST_FACTOR) {
        return ND_FAIL(
            error,
            "%d years of that growth multiply the traffic by more than %g: give fewer --years",
            own->years, LARGEST_FACTOR);
    }
    for (int named = 0; named < own->failure_count; named++) {
        const nd_status status =
            nd_risks_add_named(&scenarios->risks, network, own->failures[named], error);
        ND_TRY(status == ND_BAD_INPUT && own->skips_unknown ? ND_OK : status);
    }
    ND_TRY(nd_risks_add_each(&scenarios->risks, network, own->fail_each, error));
    return nd_scenarios_count(scenarios, error);
}

nd_status nd_scenarios_keep_routes(nd_scenarios *scenarios, int threads, nd_error *error) {
    const nd_network *network = scenarios->network;
    /* With fewer scenarios to a matrix, routing it once more costs what it saves. */
    if (scenarios->intact != NULL || scenarios->count < 3.0 * network->matrices.count) {
        return ND_OK;
    }
    scenarios->intact = calloc((size_t)network->matrices.count, sizeof *scenarios->intact);
    ND_TRY_MEMORY(scenarios->intact != NULL, error);
    for (double items = 0;
         items < MOST_KEPT_ITEMS && scenarios->intact_count < network->matrices.count;) {
        const nd_matrix *matrix = &network->matrices.items[scenarios->intact_count];
        nd_intact_routes *routes = &scenarios->intact[scenarios->intact_count++];
        ND_TRY(nd_packet_routes_find(ND_INTACT(network, matrix), threads, &routes->packets, error));
        ND_TRY(nd_call_routes_find(ND_INTACT(network, matrix), &routes->calls, error));
        items += matrix->flows.count + (double)routes->calls.links.count;
        for (int at = 0; at < routes->packets.aggregates.count; at++) {
            items += routes->packets.aggregates.items[at].step_count;
        }
    }
    return ND_OK;
}

nd_status nd_scenarios_to_survive(nd_scenarios *scenarios, const nd_network *network, nd_pool *pool,
                                  nd_error *error) {
    const nd_names *named = &network->named_failures;
    const char **failures = ND_NEW(pool, const char *, nd_names_count(named));
    ND_TRY_MEMORY(!pool->failed, error);
    nd_scenario_options options = {.failures = failures,
                                   .depth = (int)fmin(fmax(network->targets.depth, 1), INT_MAX)};
    for (; options.failure_count < nd_names_count(named); options.failure_count++) {
        failures[options.failure_count] = nd_name(named, options.failure_count);
    }
    memcpy(options.fail_each, network->targets.survives, sizeof options.fail_each);
    return nd_scenarios_create(scenarios, network, &options, error);
}

void nd_scenarios_free(nd_scenarios *scenarios) {
    for (int matrix = 0; matrix < scenarios->intact_count; matrix++) {
        nd_packet_routes_free(&scenarios->intact[matrix].packets);
        nd_call_routes_free(&scenarios->intact[matrix].calls);
    }
    free(scenarios->intact);
    free(scenarios->ways);
    nd_risks_free(&scenarios->risks);
}

/* Outages go by their number of strikes, then by their highest risk, then by how often that
 * strikes. Without bundles this is the combinatorial number system. */
static void find_outage(const nd_scenarios *scenarios, double rank, nd_scenario *scenario) {
    int high = scenarios->risks.list.count;
    while (rank >= *ways_of(scenarios, high, scenario->risk_count)) {
        rank -= *ways_of(scenarios, high, scenario->risk_count++);
    }
    for (int left = scenario->risk_count; left > 0;) {
        int low = 0;
        while (high - low > 1) {
            const int middle = low + (high - low) / 2;
            *(*ways_of(scenarios, middle, left) <= rank ? &low : &high) = middle;
        }
        do {
            rank -= *ways_of(scenarios, low, left);
            scenario->risks[--left] = low;
        } while (rank >= *ways_of(scenarios, low, left));
        high = low;
    }
}

nd_scenario nd_scenario_at(const nd_scenarios *scenarios, int number) {
    const nd_scenario_options *options = &scenarios->options;
    const int outage_count = (int)scenarios->outage_count;
    const int level = number / outage_count;
    const int period = level / options->scale_count;
    nd_scenario scenario = {.number = number,
                            .matrix = period / (options->years + 1),
                            .year = period % (options->years + 1),
                            .scale = options->scales[level % options->scale_count]};
    scenario.factor = scenario.scale * nd_growth_factor(options->growth, scenario.year);
    find_outage(scenarios, number % outage_count, &scenario);
    return scenario;
}

static const char *joined(nd_pool *pool, const char *name, const char *joint, const char *part) {
    if (pool->failed) {
        return NULL;
    }
    return nd_pool_format(pool, "%s%s%s", name == NULL ? "" : name, name == NULL ? "" : joint,
                          part);
}

const char *nd_scenario_name(const nd_scenarios *scenarios, const nd_scenario *scenario,
                             nd_pool *pool) {
    const nd_network *network = scenarios->network;
    const char *name = NULL;
    if (network->matrices.count > 1) {
        name = joined(pool, name, "",
                      nd_network_text(network, network->matrices.items[scenario->matrix].name));
    }
    if (scenario->year > 0) {
        name = joined(pool, name, ", ", nd_pool_format(pool, "year %d", scenario->year));
    }
    if (scenario->scale != 1) {
        name = joined(pool, name, ", ", nd_pool_format(pool, "scale %.10g", scenario->scale));
    }
    for (int at = 0; at < scenario->risk_count; at++) {
        name = joined(pool, name, at == 0 ? ", " : " + ",
                      nd_name(&scenarios->risks.names, scenario->risks[at]));
    }
    return name == NULL && !pool->failed ? "base" : name;
}

nd_state nd_scenario_state(const nd_scenarios *scenarios, const nd_scenario *scenario,
                           nd_pool *pool) {
    const nd_network *network = scenarios->network;
    nd_state state = {.network = network, .matrix = &network->matrices.items[scenario->matrix]};
    if (scenario->matrix < scenarios->intact_count) {
        state.known_packets = &scenarios->intact[scenario->matrix].packets;
        state.known_calls = &scenarios->intact[scenario->matrix].calls;
    }
    if (scenario->risk_count > 0) {
        bool *down_links = ND_NEW(pool, bool, network->links.count);
        bool *down_nodes = ND_NEW(pool, bool, network->nodes.count);
        for (int at = 0; at < scenario->risk_count && !pool->failed; at++) {
            nd_risk_strike(&scenarios->risks, scenario->risks[at], down_links, down_nodes);
        }
        state.network = nd_risks_take_members(&scenarios->risks, scenario->risks,
                                              scenario->risk_count, network, down_links, pool);
        state.down_links = down_links;
        state.down_nodes = down_nodes;
    }
    return nd_state_with_targets(state, pool);
}
