#include "sim/simulate.h"

#include <math.h>

#include "eval/report/exhibit.h"
#include "eval/report/keys.h"
#include "eval/report/parts.h"
#include "sim/simulation.h"

#define ROUND_GROWTH 1.26 /* of the simulated time, from one look at the precision to the next */
#define LEAST_WARM_UPS 5  /* in a run that stops by itself, so that it has two eras to compare */
#define MOST_BINNED_FLOWS 1000 /* that get a percentile without asking for it */

const char *const ND_HOLDING_NAMES[] = {"exponential", "fixed", "lognormal", NULL};

/* The work still to do goes as the square of the precision still to gain. */
static void show_progress(const nd_simulation *simulation, nd_traffic traffic,
                          const nd_watch *watch, double allowed_s) {
    const double precision = simulation->layers[traffic].precision;
    const double ratio = simulation->options->precision / precision;
    const double done = fmax(ratio * ratio, 1 - nd_watch_left_s(watch) / allowed_s);
    char text[96];
    snprintf(text, sizeof text, "%s: precision %s", traffic == ND_CALLS ? "calls" : "packets",
             nd_show(ND_PROBABILITY, isinf(precision) ? NAN : precision).text);
    nd_watch_report(watch, fmin(done, 1), text);
}

/* Runs until the precision is reached, the watch expires or a link floods. The precision must hold
 * at two looks in a row: stopping at the first would favour intervals that are narrow by luck. */
static nd_status run_rounds(nd_simulation *simulation, nd_traffic traffic, const nd_watch *watch,
                            nd_error *error) {
    nd_sim_layer *layer = &simulation->layers[traffic];
    nd_replications *runs = &layer->runs;
    const double allowed_s = nd_watch_left_s(watch);
    double look_s = LEAST_WARM_UPS * runs->warm_up_s;
    int passed = 0;
    layer->precision = INFINITY;
    while (passed < 2 && runs->flooded_link == ND_NONE && !nd_watch_expired(watch)) {
        ND_TRY(nd_replications_step(runs, look_s, error));
        if (runs->now_s >= look_s) {
            layer->precision = nd_sim_precision(simulation, traffic);
            const bool holds = layer->precision <= simulation->options->precision &&
                               nd_sim_is_steady(simulation, traffic);
            passed = holds ? passed + 1 : 0;
            look_s *= ROUND_GROWTH;
        }
        show_progress(simulation, traffic, watch, allowed_s);
    }
    layer->stop = nd_stop_reason(watch, passed == 2, false);
    layer->precision = nd_sim_precision(simulation, traffic);
    return ND_OK;
}

static bool measures_any(const nd_simulation *simulation, nd_traffic traffic) {
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        if (nd_flow_profile(simulation->matrix, flow)->traffic == traffic &&
            nd_sim_measures_flow(simulation, flow)) {
            return true;
        }
    }
    return false;
}

static nd_status start_layer(nd_simulation *simulation, nd_traffic traffic, nd_error *error) {
    const nd_network *network = simulation->network;
    const nd_simulate_options *options = simulation->options;
    nd_sim_layer *layer = &simulation->layers[traffic];
    const bool is_call = traffic == ND_CALLS;
    const int flow_count = simulation->matrix->flows.count;
    layer->runs = (nd_replications){
        .engine = is_call ? &ND_CALL_ENGINE : &ND_PACKET_ENGINE,
        .flow_count = flow_count,
        .link_tally_count = is_call ? network->links.count
                                    : simulation->packet_routes.level_count * nd_arc_count(network),
        .has_bins = !is_call && (flow_count <= MOST_BINNED_FLOWS ||
                                 nd_measure_is_used(network, ND_PERCENTILE_DELAY)),
        .threads = options->threads};
    const nd_sim_setup setup = {&simulation->call_routes, &simulation->packet_routes,
                                options->holding, options->holding_cv2};
    return nd_replications_start(&layer->runs, &setup, layer->settling_s, options->seed, error);
}

/* A link that floods is tamed, and the run starts again for the flows that keep clear of it. */
static nd_status run_layer(nd_simulation *simulation, nd_traffic traffic, const nd_watch *watch,
                           nd_error *error) {
    nd_sim_layer *layer = &simulation->layers[traffic];
    for (;;) {
        ND_TRY(nd_sim_survey(simulation, traffic, error));
        if (!measures_any(simulation, traffic)) {
            return ND_OK;
        }
        ND_TRY(start_layer(simulation, traffic, error));
        ND_TRY(run_rounds(simulation, traffic, watch, error));
        const int link = layer->runs.flooded_link;
        if (link == ND_NONE) {
            return ND_OK;
        }
        if (layer->unstable[link]) {
            return ND_FAIL(error,
                           "link %s holds too much at once to simulate: scale the traffic and the "
                           "sizes down together",
                           nd_link_id(simulation->network, link));
        }
        nd_replications_free(&layer->runs);
        layer->stop = ND_NOT_RUN;
        nd_sim_tame(simulation, traffic, link);
    }
}

static nd_status prepare(nd_simulation *simulation, nd_error *error) {
    const nd_network *tamed = simulation->tamed = nd_network_copy(simulation->network);
    ND_TRY_MEMORY(tamed != NULL, error);
    const nd_matrix *matrix = &tamed->matrices.items[0];
    nd_pool *pool = &simulation->pool;
    ND_TRY(nd_call_routes_find(ND_INTACT(tamed, matrix), &simulation->call_routes, error));
    ND_TRY(nd_packet_routes_find(ND_INTACT(tamed, matrix), simulation->options->threads,
                                 &simulation->packet_routes, error));
    ND_TRY(nd_loads_find(&simulation->loads, &simulation->packet_routes, pool, error));
    nd_hop_delays_create(&simulation->hops, &simulation->loads, pool);
    simulation->onward = ND_NEW(pool, nd_onward_delay, nd_place_count(&simulation->packet_routes));
    simulation->meets = ND_NEW(pool, unsigned char, matrix->flows.count);
    simulation->slowest_gap_s = ND_NEW(pool, nd_interval, matrix->flows.count);
    simulation->layers[ND_PACKETS].unstable = ND_NEW(pool, bool, tamed->links.count);
    simulation->layers[ND_CALLS].unstable = ND_NEW(pool, bool, tamed->links.count);
    return ND_MEMORY_STATUS(!pool->failed, error);
}

static nd_status run_and_report(nd_simulation *simulation, nd_result *result, nd_error *error) {
    const nd_watch *watch = &simulation->options->watch;
    ND_TRY(prepare(simulation, error));
    const nd_watch for_calls =
        nd_watch_share(watch, nd_matrix_has(simulation->matrix, ND_PACKETS) ? 0.5 : 1);
    ND_TRY(run_layer(simulation, ND_CALLS, &for_calls, error));
    ND_TRY(run_layer(simulation, ND_PACKETS, watch, error));
    nd_sim_find_slowest_paths(simulation);
    ND_TRY_MEMORY(!simulation->pool.failed, error);
    nd_sim_add_summary(simulation, result);
    if (!simulation->options->summary_only) {
        nd_sim_add_tables(simulation, result);
    }
    nd_drop_keys_of_unused_models(result, simulation->network,
                                  nd_matrix_has(simulation->matrix, ND_PACKETS));
    if (simulation->options->for_page && simulation->model != NULL) {
        nd_exhibit_evaluation(simulation->model, true, result);
    } else if (simulation->options->for_page) {
        nd_exhibit_network(simulation->network, result);
    }
    return ND_OK;
}

/* A network that no model covers is simulated all the same. */
static nd_status consult_model(nd_simulation *simulation, nd_evaluation *model, nd_result *result,
                               nd_error *error) {
    const nd_network *network = simulation->network;
    const nd_status status = nd_evaluate(ND_INTACT(network, simulation->matrix),
                                         simulation->options->threads, model, error);
    if (status == ND_OK) {
        simulation->model = model;
        nd_add_assumptions(network, simulation->matrix, result);
    } else if (status == ND_BAD_INPUT || model->blocking.is_unsettled) {
        nd_notes_append(&result->assumptions, &network->assumptions);
        nd_notes_append(&result->warnings, &network->warnings);
        nd_notes_add(&result->warnings, "there are no model values to compare with: %s",
                     error->message);
    }
    return status == ND_BAD_INPUT || model->blocking.is_unsettled ? ND_OK : status;
}

nd_status nd_simulate(const nd_network *network, const nd_simulate_options *options,
                      nd_result **result, nd_error *error) {
    nd_simulation simulation = {
        .network = network, .matrix = &network->matrices.items[0], .options = options};
    nd_evaluation model = {0};
    nd_result *built = nd_result_new("simulate");
    nd_status status = built == NULL ? ND_OUT_OF_MEMORY(error) : ND_OK;
    if (!(nd_percentile(network) > 0 && nd_percentile(network) < 1)) {
        status = ND_FAIL(error, "the percentile must be above 0 and under 100%%, such as 99.9%%");
    }
    status = status == ND_OK ? consult_model(&simulation, &model, built, error) : status;
    status = status == ND_OK ? run_and_report(&simulation, built, error) : status;
    nd_replications_free(&simulation.layers[ND_CALLS].runs);
    nd_replications_free(&simulation.layers[ND_PACKETS].runs);
    nd_call_routes_free(&simulation.call_routes);
    nd_packet_routes_free(&simulation.packet_routes);
    nd_network_free(simulation.tamed);
    nd_pool_free(&simulation.pool);
    nd_evaluation_free(&model);
    return nd_result_finish(built, status, result, error);
}
