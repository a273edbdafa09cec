/* netdim queue network: stations that pass customers on to each other. */
#include <math.h>
#include <string.h>

#include "command/options/tables.h"
#include "command/queue/queue.h"
#include "io/native/stations.h"

static const nd_option_spec NETWORK_FILE = {
    "file", "FILE", "the stations and the routes between them, in JSON", .kind = ND_INPUT_FILE};
static const nd_option_spec POPULATION = {"population",
                                          "N",
                                          "customers in a closed network, in place of the file's",
                                          .kind = ND_QUANTITY,
                                          .quantity = ND_COUNT,
                                          .positive = true};

enum { ID, UTILIZATION, THROUGHPUT, VISITS, IN_SYSTEM, IN_QUEUE, TIME, WAIT, ARRIVAL_CV2, COLUMNS };

static const nd_column STATION_COLUMNS[COLUMNS] = {
    [ID] = ND_TEXT_COLUMN("id", "station"),
    [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
    [THROUGHPUT] = ND_NUMBER_COLUMN("throughput_per_s", "throughput", ND_FREQUENCY),
    [VISITS] = ND_NUMBER_COLUMN("visits", "visits", ND_NUMBER),
    [IN_SYSTEM] = ND_NUMBER_COLUMN("mean_in_system", "present", ND_NUMBER),
    [IN_QUEUE] = ND_NUMBER_COLUMN("mean_in_queue", NULL, ND_NUMBER),
    [TIME] = ND_NUMBER_COLUMN("mean_time_s", "time a visit", ND_TIME),
    [WAIT] = ND_NUMBER_COLUMN("mean_wait_s", "wait", ND_TIME),
    [ARRIVAL_CV2] = ND_NUMBER_COLUMN("arrival_cv2", NULL, ND_NUMBER),
};

typedef struct {
    nd_queue_figures whole;
    int bottleneck;
    int unstable_count;
} totals;

static totals add_stations(const nd_stations *network, const nd_station_figures *figures,
                           nd_result *result) {
    nd_table *table = nd_result_add_table(result, "stations", STATION_COLUMNS, COLUMNS);
    totals sums = {.whole.empty_probability = NAN};
    for (int at = 0; at < network->stations.count; at++) {
        const nd_station *station = &network->stations.items[at];
        const nd_station_figures *own = &figures[at];
        const double present = own->mean_in_queue + own->throughput_per_s * station->service_s;
        nd_table_add_row(table, own->utilization);
        nd_row_text(table, ID, nd_name(&network->ids, at));
        nd_row_number(table, UTILIZATION, isinf(station->servers) ? NAN : own->utilization);
        nd_row_number(table, THROUGHPUT, own->throughput_per_s);
        nd_row_number(table, VISITS, own->visits);
        nd_row_number(table, IN_SYSTEM, present);
        nd_row_number(table, IN_QUEUE, own->mean_in_queue);
        nd_row_number(table, TIME, own->mean_wait_s + station->service_s);
        nd_row_number(table, WAIT, own->mean_wait_s);
        nd_row_number(table, ARRIVAL_CV2, own->arrival_cv2);
        sums.whole.mean_in_system += present;
        sums.whole.mean_in_queue += own->mean_in_queue;
        sums.unstable_count += isinf(own->mean_wait_s) ? 1 : 0;
        if (own->utilization > sums.whole.utilization) {
            sums.whole.utilization = own->utilization;
            sums.bottleneck = at;
        }
    }
    sums.whole.unstable = sums.unstable_count > 0;
    return sums;
}

/* `entering_per_s` is the rate of arrivals, or of cycles. */
static void add_summary(const nd_stations *network, totals *sums, double entering_per_s,
                        nd_result *result) {
    nd_queue_figures *whole = &sums->whole;
    whole->mean_time_s = whole->mean_in_system / entering_per_s;
    whole->mean_wait_s = whole->mean_in_queue / entering_per_s;
    nd_queue_summary(result, whole);
    nd_summary_text(result, "bottleneck", "bottleneck",
                    whole->utilization > 0 ? nd_name(&network->ids, sums->bottleneck) : NULL);
}

static double departures_per_s(const nd_stations *network, const nd_station_figures *figures) {
    double leaving = 0;
    for (int at = 0; at < network->stations.count; at++) {
        leaving += figures[at].throughput_per_s;
    }
    for (int at = 0; at < network->routes.count; at++) {
        const nd_station_route *route = &network->routes.items[at];
        leaving -= route->share * figures[route->from].throughput_per_s;
    }
    return fmax(0, leaving);
}

static void report_open(const nd_stations *network, const nd_station_figures *figures,
                        nd_result *result) {
    double arrivals_per_s = 0;
    bool is_jackson = true;
    for (int at = 0; at < network->stations.count; at++) {
        const nd_station *station = &network->stations.items[at];
        arrivals_per_s += station->arrival_per_s;
        is_jackson = is_jackson && station->arrival_cv2 == 1 &&
                     (station->service_cv2 == 1 || isinf(station->servers));
    }
    totals sums = add_stations(network, figures, result);
    const bool unstable = sums.whole.unstable;
    sums.whole.throughput_per_s = unstable ? departures_per_s(network, figures) : arrivals_per_s;
    add_summary(network, &sums, arrivals_per_s, result);
    nd_summary_number(result, "saturation_rate_per_s", "saturates at", ND_FREQUENCY,
                      unstable ? NAN : arrivals_per_s / sums.whole.utilization);
    nd_notes_add(&result->assumptions, "%s",
                 is_jackson ? "a Jackson network: Poisson arrivals, exponential service wherever "
                              "customers queue, and routes chosen at random"
                            : "QNA, an approximation from two moments: routes are chosen at "
                              "random, and a cv2 that is not given is 1");
    if (unstable) {
        nd_result_verdict(result,
                          "Unstable at %d station%s: %s is offered %s of what it can serve.",
                          sums.unstable_count, nd_plural(sums.unstable_count),
                          nd_name(&network->ids, sums.bottleneck),
                          nd_show(ND_UTILIZATION, sums.whole.utilization).text);
        nd_notes_add(&result->assumptions, "an unstable station passes on only what it can serve");
    } else {
        nd_result_verdict(result, "A customer spends %s in the network.",
                          nd_show(ND_TIME, sums.whole.mean_time_s).text);
    }
}

static void report_closed(const nd_stations *network, const nd_station_figures *figures,
                          nd_result *result) {
    totals sums = add_stations(network, figures, result);
    sums.whole.throughput_per_s = figures[0].throughput_per_s;
    sums.whole.mean_in_system = network->population;
    add_summary(network, &sums, sums.whole.throughput_per_s, result);
    double response_s = 0;
    for (int at = 1; at < network->stations.count; at++) {
        response_s +=
            figures[at].visits * (figures[at].mean_wait_s + network->stations.items[at].service_s);
    }
    const nd_throughput_bounds bounds = nd_stations_bounds(network, figures);
    nd_summary_number(result, "mean_response_s", "response time", ND_TIME, response_s);
    nd_summary_number(result, "min_throughput_per_s", "throughput at worst", ND_FREQUENCY,
                      bounds.least_per_s);
    nd_summary_number(result, "max_throughput_per_s", "throughput at best", ND_FREQUENCY,
                      bounds.most_per_s);
    nd_summary_number(result, "saturation_population", "saturating population", ND_NUMBER,
                      bounds.saturation_population);
    nd_notes_add(&result->assumptions,
                 "a closed network: exponential service wherever customers queue, and routes "
                 "chosen at random");
    nd_notes_add(&result->assumptions,
                 "a cycle starts at the first station, %s; the response time is the rest of it",
                 nd_name(&network->ids, 0));
    nd_result_verdict(result, "With %.0f customer%s the throughput is %s, and a cycle takes %s.",
                      network->population, nd_plural(network->population),
                      nd_show(ND_FREQUENCY, sums.whole.throughput_per_s).text,
                      nd_show(ND_TIME, sums.whole.mean_time_s).text);
}

static nd_status solve(const char *path, const nd_stations *network, nd_result *result,
                       nd_error *error) {
    nd_station_figures *figures =
        ND_NEW(&result->pool, nd_station_figures, network->stations.count);
    ND_TRY_MEMORY(figures != NULL, error);
    const bool is_closed = network->population > 0;
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    int culprit = ND_NONE;
    const nd_status status = is_closed ? nd_stations_solve_closed(network, figures, &culprit, error)
                                       : nd_stations_solve_open(network, figures, &culprit, error);
    if (status == ND_OK) {
        (is_closed ? report_closed : report_open)(network, figures, result);
    } else if (culprit == ND_NONE) {
        nd_error_place(error, "%s", name);
    } else {
        nd_error_place(error, "%s:%d: station \"%.100s\"", name,
                       network->stations.items[culprit].line, nd_name(&network->ids, culprit));
    }
    return status;
}

static nd_status answer(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    const char *path = nd_given_text(arguments, &NETWORK_FILE);
    nd_stations network = {0};
    nd_status status = nd_stations_read(path, nd_given_limit_factor(arguments), &network,
                                        &result->assumptions, error);
    if (status == ND_OK && network.population == 0 && nd_given(arguments, &POPULATION)) {
        status = ND_FAIL(error, "--population: %s is an open network, which has none", path);
    }
    if (status == ND_OK) {
        network.population = nd_given_number(arguments, &POPULATION, network.population);
        status = solve(path, &network, result, error);
    }
    nd_stations_free(&network);
    return status;
}

static const nd_option_group OPTIONS = {"Options",
                                        (const nd_option_spec *const[]){&POPULATION, NULL}};

const nd_command ND_QUEUE_NETWORK = {
    .name = "queue network",
    .summary = "a network of queues, open or closed",
    .description = "Solve a network of queues: an open one exactly (Jackson) or from two moments "
                   "(QNA), and a closed one by mean value analysis.",
    .example = "queue network stations.json",
    .operand = &NETWORK_FILE,
    .groups = {&OPTIONS},
    .answer = answer,
};
