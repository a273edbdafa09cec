/* netdim queue birth-death, little and poisson. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "command/queue/queue.h"
#include "queue/groups/poisson.h"
#include "queue/single/birth_death.h"
#include "queue/single/kendall.h"

static const nd_option_spec BIRTHS = {"births", "RATE,...", "from 0 to 1, from 1 to 2, and so on",
                                      .kind = ND_TEXT};
static const nd_option_spec DEATHS = {"deaths", "RATE,...", "from 1 to 0, from 2 to 1, and so on",
                                      .kind = ND_TEXT};
static const nd_option_spec SERVERS = {"servers",
                                       "N",
                                       "those beyond so many are waiting (1)",
                                       .kind = ND_QUANTITY,
                                       .quantity = ND_COUNT,
                                       .positive = true};
static const nd_option_spec MEAN_IN_SYSTEM = {"mean-in-system", "N", "mean number present",
                                              .kind = ND_QUANTITY, .quantity = ND_NUMBER};
static const nd_option_spec MEAN_TIME = {"mean-time", "TIME", "mean time that each is present",
                                         .kind = ND_QUANTITY, .quantity = ND_TIME};
static const nd_option_spec PERIOD = {"period", "TIME", "in which arrivals are counted",
                                      .kind = ND_QUANTITY, .quantity = ND_TIME};
static const nd_option_spec COUNT = {"count", "N", "the number of arrivals that is asked about",
                                     .kind = ND_QUANTITY, .quantity = ND_COUNT};

static nd_status parse_rates(char *list, bool positive, nd_doubles *rates, nd_error *error) {
    for (const char *part = NULL; (part = nd_next_part(&list, ",")) != NULL;) {
        double rate = 0;
        nd_status status = nd_quantity_parse(ND_FREQUENCY, part, &rate, error);
        if (status == ND_OK && positive && rate == 0) {
            status = ND_FAIL(error, "must be more than 0; the first is the rate from 1 to 0");
        }
        if (status != ND_OK) {
            nd_error_place(error, "rate %d", rates->count + 1);
            return status;
        }
        ND_TRY_MEMORY(ND_PUSH(rates, rate), error);
    }
    return ND_OK;
}

static nd_status read_rates(const nd_arguments *arguments, const nd_option_spec *option,
                            nd_doubles *rates, nd_error *error) {
    if (!nd_given(arguments, option)) {
        return ND_FAIL(error, "give --births and --deaths, such as --births 3,2,1 --deaths 2,2,4");
    }
    char *list = strdup(nd_given_text(arguments, option));
    const nd_status status =
        list == NULL ? ND_OUT_OF_MEMORY(error) : parse_rates(list, option == &DEATHS, rates, error);
    free(list);
    return nd_option_placed(option, status, error);
}

static nd_status report_chain(const nd_birth_death *chain, nd_result *result, nd_error *error) {
    const int states = chain->steps + 1;
    double *probabilities = calloc(2 * (size_t)states, sizeof *probabilities);
    ND_TRY_MEMORY(probabilities != NULL, error);
    const nd_queue_figures figures = nd_birth_death_solve(chain, probabilities);
    nd_result_verdict(result, "The chain holds %s on average, and is full %s of the time.",
                      nd_show(ND_NUMBER, figures.mean_in_system).text,
                      nd_show(ND_PROBABILITY, probabilities[chain->steps]).text);
    nd_queue_summary(result, &figures);
    result->is_summary_main = true;
    double *tails = probabilities + states;
    for (int state = chain->steps; state > 0; state--) {
        tails[state - 1] = fmin(tails[state] + probabilities[state], 1);
    }
    nd_table *table = nd_queue_add_states(result);
    for (int state = 0; state < states; state++) {
        nd_queue_add_state(table, state, probabilities[state], tails[state]);
    }
    free(probabilities);
    return ND_OK;
}

static nd_status answer_chain(const nd_arguments *arguments, nd_doubles *births, nd_doubles *deaths,
                              nd_result *result, nd_error *error) {
    ND_TRY(read_rates(arguments, &BIRTHS, births, error));
    ND_TRY(read_rates(arguments, &DEATHS, deaths, error));
    if (births->count != deaths->count) {
        return ND_FAIL(error, "--births has %d rate%s and --deaths %d; give one of each for a step",
                       births->count, nd_plural(births->count), deaths->count);
    }
    nd_notes_add_if(&result->assumptions, !nd_given(arguments, &SERVERS),
                    "one is in service, and the others wait (--servers)");
    const nd_birth_death chain = {births->items, deaths->items, births->count,
                                  nd_given_number(arguments, &SERVERS, 1)};
    return report_chain(&chain, result, error);
}

static nd_status birth_death(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    nd_doubles births = {0};
    nd_doubles deaths = {0};
    const nd_status status = answer_chain(arguments, &births, &deaths, result, error);
    free(births.items);
    free(deaths.items);
    return status;
}

static nd_status little(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    double rate = nd_given_number(arguments, &ND_ARRIVAL_RATE, NAN);
    double present = nd_given_number(arguments, &MEAN_IN_SYSTEM, NAN);
    double time_s = nd_given_number(arguments, &MEAN_TIME, NAN);
    if (!isnan(rate) + !isnan(present) + !isnan(time_s) != 2) {
        return ND_FAIL(error, "give exactly two of --arrival-rate, --mean-in-system, --mean-time");
    }
    present = isnan(present) ? rate * time_s : present;
    rate = isnan(rate) ? present / time_s : rate;
    time_s = isnan(time_s) ? present / rate : time_s;
    if (!isfinite(rate) || !isfinite(present) || !isfinite(time_s)) {
        return ND_FAIL(error, "these leave the third figure unknown or unbounded; give a rate or "
                              "time above 0");
    }
    nd_result_verdict(result, "Arrivals at %s that stay %s keep %s in the system.",
                      nd_show(ND_FREQUENCY, rate).text, nd_show(ND_TIME, time_s).text,
                      nd_show(ND_NUMBER, present).text);
    nd_summary_number(result, "arrival_rate_per_s", "arrival rate", ND_FREQUENCY, rate);
    nd_summary_number(result, "mean_in_system", "mean in system", ND_NUMBER, present);
    nd_summary_number(result, "mean_time_s", "mean time", ND_TIME, time_s);
    nd_notes_add(&result->assumptions, "these are long-run means, and count only those who enter");
    return ND_OK;
}

static nd_status poisson(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    const double period_s = nd_given_number(arguments, &PERIOD, NAN);
    const double mean = nd_given_number(arguments, &ND_ARRIVAL_RATE, NAN) * period_s;
    const double count = nd_given_number(arguments, &COUNT, NAN);
    if (isnan(mean) || isnan(count)) {
        return ND_FAIL(error, "give --arrival-rate, --period and --count");
    }
    if (fmax(mean, count) > ND_MOST_CUSTOMERS) {
        return ND_FAIL(error, "too many arrivals to count; the most is %g", ND_MOST_CUSTOMERS);
    }
    const double exactly = nd_poisson_term(mean, count);
    const double more = nd_poisson_above(mean, count);
    nd_result_verdict(result, "The chance of exactly %s arrival%s in %s is %s, and of more %s.",
                      nd_show(ND_COUNT, count).text, nd_plural(count),
                      nd_show(ND_TIME, period_s).text, nd_show(ND_PROBABILITY, exactly).text,
                      nd_show(ND_PROBABILITY, more).text);
    nd_summary_number(result, "mean_count", "mean count", ND_NUMBER, mean);
    nd_summary_number(result, "count", "count", ND_COUNT, count);
    nd_summary_number(result, "probability", "probability of it", ND_PROBABILITY, exactly);
    nd_summary_number(result, "cumulative_probability", "of it or fewer", ND_PROBABILITY,
                      nd_poisson_at_most(mean, count));
    nd_summary_number(result, "tail_probability", "of more", ND_PROBABILITY, more);
    nd_notes_add(&result->assumptions, "arrivals are independent, at a steady rate");
    return ND_OK;
}

static const nd_option_group CHAIN_GROUP = {
    "Chain", (const nd_option_spec *const[]){&BIRTHS, &DEATHS, &SERVERS, NULL}};
static const nd_option_group LITTLE_GROUP = {
    "Any two",
    (const nd_option_spec *const[]){&ND_ARRIVAL_RATE, &MEAN_IN_SYSTEM, &MEAN_TIME, NULL}};
static const nd_option_group POISSON_GROUP = {
    "Arrivals", (const nd_option_spec *const[]){&ND_ARRIVAL_RATE, &PERIOD, &COUNT, NULL}};

const nd_command ND_QUEUE_BIRTH_DEATH = {
    .name = "queue birth-death",
    .summary = "a queue whose rates depend on how many are in it",
    .description = "Solve a finite chain whose rates depend on how many are in the system.",
    .example = "queue birth-death --births 3,2,1 --deaths 2,2,4",
    .groups = {&CHAIN_GROUP},
    .answer = birth_death,
};

const nd_command ND_QUEUE_LITTLE = {
    .name = "queue little",
    .summary = "Little's law: the number present is rate times time",
    .description = "Give two of the arrival rate, the mean number present and the mean time, and "
                   "Little's law gives the third.",
    .example = "queue little --mean-in-system 20 --arrival-rate 40/h",
    .groups = {&LITTLE_GROUP},
    .answer = little,
};

const nd_command ND_QUEUE_POISSON = {
    .name = "queue poisson",
    .summary = "the chance of so many random arrivals in a period",
    .description = "Give the chance of so many random arrivals in a period, and of more.",
    .example = "queue poisson --arrival-rate 11/min --period 15min --count 180",
    .groups = {&POISSON_GROUP},
    .answer = poisson,
};
