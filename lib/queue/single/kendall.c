#include "queue/single/kendall.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text/number.h"
#include "base/text/quantity.h"
#include "base/text/split.h"
#include "numeric/search.h"
#include "queue/single/general.h"

enum { LONGEST_NOTATION = 63 };

static nd_status parse_process(const char *part, bool *markov, double *cv2, nd_error *error) {
    *markov = strcasecmp(part, "M") == 0;
    double stages = 0;
    if (*markov || strcasecmp(part, "D") == 0) {
        *cv2 = *markov;
    } else if (strcasecmp(part, "G") == 0 || strcasecmp(part, "GI") == 0) {
        *cv2 = NAN;
    } else if (toupper((unsigned char)part[0]) == 'E' &&
               nd_quantity_parse(ND_COUNT, part + 1, &stages, error) == ND_OK && stages >= 1) {
        *cv2 = 1 / stages;
        *markov = stages == 1;
    } else {
        return ND_FAIL(error,
                       "\"%s\" is no distribution; write M (exponential), D (constant), E2, E3... "
                       "(Erlang) or G (general)",
                       part);
    }
    return ND_OK;
}

static nd_status parse_count(const char *part, const char *what, double *count, nd_error *error) {
    if (strcasecmp(part, "inf") == 0 || strcasecmp(part, "infinity") == 0 ||
        strcmp(part, "∞") == 0) {
        *count = INFINITY;
    } else if (isalpha((unsigned char)part[0]) && part[1] == '\0') {
        *count = NAN;
    } else if (nd_quantity_parse(ND_COUNT, part, count, error) != ND_OK || *count < 1 ||
               *count > ND_MOST_PLACES) {
        return ND_FAIL(error, "the %s must be a whole number from 1 to %.0f, inf, or a letter",
                       what, ND_MOST_PLACES);
    }
    return ND_OK;
}

nd_status nd_kendall_parse(const char *notation, nd_kendall *queue, nd_error *error) {
    *queue = (nd_kendall){.arrival_rate = NAN,
                          .service_time_s = NAN,
                          .places = INFINITY,
                          .sources = INFINITY,
                          .within_s = NAN};
    for (int target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        queue->targets[target] = NAN;
    }
    char copy[LONGEST_NOTATION + 1];
    const bool fits = snprintf(copy, sizeof copy, "%s", notation) <= LONGEST_NOTATION;
    char *rest = copy;
    const char *arrivals = nd_next_part(&rest, "/");
    const char *service = nd_next_part(&rest, "/");
    const char *servers = nd_next_part(&rest, "/");
    const char *places = nd_next_part(&rest, "/");
    const char *sources = nd_next_part(&rest, "/");
    if (!fits || servers == NULL || nd_next_part(&rest, "/") != NULL) {
        return ND_FAIL(error, "write ARRIVALS/SERVICE/SERVERS[/PLACES[/SOURCES]], such as M/M/1, "
                              "M/M/2/10 or M/M/2/8/8");
    }
    ND_TRY(parse_process(arrivals, &queue->poisson, &queue->arrival_cv2, error));
    ND_TRY(parse_process(service, &queue->exponential, &queue->service_cv2, error));
    ND_TRY(parse_count(servers, "servers", &queue->servers, error));
    if (sources != NULL) {
        ND_TRY(parse_count(sources, "sources", &queue->sources, error));
    }
    /* As in M/M/2//8 and M/M/2/N/N, there may be a place for every source. */
    const bool has_room_for_all =
        sources != NULL &&
        (*places == '\0' || (isnan(queue->sources) && strcmp(places, sources) == 0));
    if (places != NULL && !has_room_for_all) {
        ND_TRY(parse_count(places, "places", &queue->places, error));
        queue->no_waiting = isnan(queue->places) && strcmp(servers, places) == 0;
    }
    return ND_OK;
}

double nd_kendall_places(const nd_kendall *queue) {
    return queue->no_waiting ? queue->servers : queue->places;
}

bool nd_kendall_is_markov(const nd_kendall *queue) {
    return queue->poisson &&
           (queue->exponential || queue->no_waiting || queue->places == queue->servers);
}

static nd_queue_figures markov_figures(const nd_kendall *queue, const nd_markov_queue *chain) {
    nd_queue_figures figures =
        nd_queue_from_wait(queue->arrival_rate * chain->passing, queue->service_time_s,
                           queue->servers, chain->mean_wait * queue->service_time_s);
    figures.utilization = fmin(figures.utilization, 1);
    figures.blocking = chain->blocking;
    figures.empty_probability = nd_markov_state(chain, 0);
    return figures;
}

static nd_kendall_answer with_values(nd_kendall_answer answer, double waiting, double late) {
    answer.value[ND_QUEUE_BLOCKING] = answer.figures.blocking;
    answer.value[ND_QUEUE_MEAN_TIME_S] = answer.figures.mean_time_s;
    answer.value[ND_QUEUE_MEAN_WAIT_S] = answer.figures.mean_wait_s;
    answer.value[ND_QUEUE_UTILIZATION] = answer.figures.utilization;
    answer.value[ND_QUEUE_WAIT_PROBABILITY] = waiting;
    answer.value[ND_QUEUE_SERVICE_LEVEL] = 1 - late;
    return answer;
}

static nd_kendall_answer solve_closed(const nd_kendall *queue) {
    const double service_s = queue->service_time_s;
    const nd_population chain = nd_population_solve(queue->arrival_rate * service_s, queue->servers,
                                                    nd_kendall_places(queue), queue->sources);
    const double wait = chain.queued == 0 ? 0 : chain.queued / chain.busy;
    nd_kendall_answer answer = {.has_chain = true, .is_closed = true, .population = chain};
    answer.figures = nd_queue_from_wait(queue->arrival_rate * chain.admitted, service_s,
                                        queue->servers, wait * service_s);
    answer.figures.utilization = fmin(answer.figures.utilization, 1);
    answer.figures.blocking = chain.blocking;
    answer.figures.empty_probability = nd_kendall_state(&answer, 0);
    return with_values(
        answer, chain.wait_probability,
        isnan(queue->within_s) ? NAN : nd_population_late(&chain, queue->within_s / service_s));
}

nd_kendall_answer nd_kendall_solve(const nd_kendall *queue) {
    if (isfinite(queue->sources)) {
        return solve_closed(queue);
    }
    const double service_s = queue->service_time_s;
    const double load = queue->arrival_rate * service_s;
    const double places = nd_kendall_places(queue);
    const bool unstable = isinf(places) && nd_queue_saturated(load, queue->servers);
    nd_kendall_answer answer = {.has_chain = nd_kendall_is_markov(queue) && !unstable};
    double waiting = unstable ? 1 : NAN;
    double late = isnan(queue->within_s) ? NAN : waiting;
    if (answer.has_chain) {
        answer.chain = nd_mmmn(load, queue->servers, places);
        answer.figures = markov_figures(queue, &answer.chain);
        waiting = answer.chain.wait_probability;
        if (!isnan(queue->within_s)) {
            late = nd_markov_late(&answer.chain, queue->within_s / service_s);
        }
    } else {
        const double wait =
            nd_ggm_wait(load, queue->servers, queue->arrival_cv2, queue->service_cv2);
        answer.figures =
            nd_queue_from_wait(queue->arrival_rate, service_s, queue->servers, wait * service_s);
        if (queue->poisson && queue->servers == 1 && !unstable) {
            waiting = load;
        }
    }
    return with_values(answer, waiting, late);
}

double nd_kendall_state(const nd_kendall_answer *answer, double count) {
    return answer->is_closed ? nd_population_between(&answer->population, count, count)
                             : nd_markov_state(&answer->chain, count);
}

double nd_kendall_above(const nd_kendall_answer *answer, double count) {
    return answer->is_closed ? nd_population_between(&answer->population, count + 1, INFINITY)
                             : nd_markov_above(&answer->chain, count);
}

double nd_kendall_wait_percentile(const nd_kendall_answer *answer, double share) {
    return answer->is_closed ? nd_population_wait_percentile(&answer->population, share)
                             : nd_markov_wait_percentile(&answer->chain, share);
}

static bool misses_by(const nd_kendall *queue, const nd_kendall_answer *answer,
                      nd_queue_target target, double tolerance) {
    const double value = answer->value[target];
    const double limit = queue->targets[target];
    return target == ND_QUEUE_SERVICE_LEVEL ? limit > value * (1 + tolerance)
                                            : value > limit * (1 + tolerance);
}

bool nd_kendall_misses(const nd_kendall *queue, const nd_kendall_answer *answer,
                       nd_queue_target target) {
    return misses_by(queue, answer, target, ND_TOLERANCE);
}

/* A rate is found with no tolerance, so that it lands on the target and not just past it. */
static bool is_acceptable(const nd_kendall *queue, double tolerance) {
    if (queue->arrival_rate * queue->service_time_s > ND_MOST_CUSTOMERS) {
        return false;
    }
    const nd_kendall_answer answer = nd_kendall_solve(queue);
    bool acceptable = !answer.figures.unstable;
    for (nd_queue_target target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        acceptable = acceptable && !misses_by(queue, &answer, target, tolerance);
    }
    return acceptable;
}

static bool bears_arrival_rate(double rate, const void *context) {
    nd_kendall queue = *(const nd_kendall *)context;
    queue.arrival_rate = rate;
    return is_acceptable(&queue, 0);
}

static bool bears_service_time(double time_s, const void *context) {
    nd_kendall queue = *(const nd_kendall *)context;
    queue.service_time_s = time_s;
    return is_acceptable(&queue, 0);
}

/* A search that only the limit on the load has ended found no bound. */
static double unless_unbounded(double found, double other_factor) {
    return found * other_factor > ND_MOST_CUSTOMERS / 2 ? INFINITY : found;
}

double nd_kendall_find_arrival_rate(nd_kendall *queue) {
    const double rate = nd_greatest_real(bears_arrival_rate, queue);
    return queue->arrival_rate = unless_unbounded(rate, queue->service_time_s);
}

double nd_kendall_find_service_time(nd_kendall *queue) {
    const double time_s = nd_greatest_real(bears_service_time, queue);
    return queue->service_time_s = unless_unbounded(time_s, queue->arrival_rate);
}

static bool are_enough_servers(double servers, const void *context) {
    nd_kendall queue = *(const nd_kendall *)context;
    queue.servers = fmin(servers, fmin(queue.places, ND_MOST_PLACES));
    return servers >= 1 && is_acceptable(&queue, ND_TOLERANCE);
}

static bool are_enough_places(double places, const void *context) {
    const nd_kendall *queue = context;
    const double load = queue->arrival_rate * queue->service_time_s;
    if (places < queue->servers) {
        return false;
    }
    const double blocking =
        isfinite(queue->sources)
            ? nd_population_solve(load, queue->servers, places, queue->sources).blocking
            : nd_mmmn(load, queue->servers, fmin(places, ND_MOST_PLACES)).blocking;
    return !nd_exceeds(blocking, queue->targets[ND_QUEUE_BLOCKING]);
}

static double least_count(nd_condition *meets, const nd_kendall *queue) {
    return meets(ND_MOST_PLACES, queue) ? nd_least_whole(meets, queue, 1) : INFINITY;
}

double nd_kendall_find_servers(nd_kendall *queue) {
    return queue->servers = least_count(are_enough_servers, queue);
}

double nd_kendall_find_places(nd_kendall *queue) {
    return queue->places = least_count(are_enough_places, queue);
}
