/* Orders by year. Each year buys the cheapest addition to the year before. All the orders together
 * are one way to serve the last year, so the bound for that year, sized at once, holds for them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/edits/growth.h"
#include "model/tariff.h"
#include "size/series/sizings.h"

#define LARGEST_FACTOR 1e9

typedef struct {
    int year, link;
    nd_link_purchase bought;
} link_order;

typedef struct {
    const nd_network *network;
    double growth;
    int years;
    bool has_own_growth, has_falling_flows;
    nd_series series;
    nd_sizing *at_once; /* for the last year; NULL if there was no time */
    nd_sizing *latest;
    int latest_year;  /* whose demands the latest has */
    int order_year;   /* in which it is bought */
    int served_count; /* of years */
    ND_ARRAY(link_order) orders;
    nd_bill bill;
    nd_result *result;
} schedule;

/* Sizes a copy of `network` for each flow at its most, from `first` to `last` years later. */
static nd_status size_grown(schedule *job, const nd_network *network, int first, int last,
                            double time_share, nd_sizing **sizing, nd_error *error) {
    *sizing = nd_sizing_new(network);
    ND_TRY_MEMORY(*sizing != NULL, error);
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_matrix_grow(&(*sizing)->network->matrices.items[matrix], job->growth, first, last);
    }
    return nd_series_size(&job->series, sizing, time_share, error);
}

/* NAN for a size that the link does not have. */
static double added(const nd_sizing *sizing, int link, nd_traffic traffic) {
    const double size = nd_size_of(&sizing->network->links.items[link], traffic);
    return isnan(size) ? NAN : fmax(0, nd_plan_bought(&sizing->plan, link, traffic));
}

static void note_orders(schedule *job) {
    const nd_sizing *sizing = job->latest;
    for (int link = 0; link < sizing->network->links.count; link++) {
        link_order order = {job->order_year,
                            link,
                            {added(sizing, link, ND_PACKETS), added(sizing, link, ND_CALLS), NULL,
                             nd_plan_link_cost(&sizing->plan, link)}};
        if (order.bought.capacity_bps > 0 || order.bought.trunks > 0 || order.bought.cost > 0) {
            order.bought.parts = nd_plan_parts(sizing, link, &job->bill.pool);
            job->bill.pool.failed |= !ND_PUSH(&job->orders, order);
        }
    }
    nd_bill_add(&job->bill, sizing);
}

/* Orders in `year` what the demands of `horizon` need. */
static nd_status size_year(schedule *job, int year, int horizon, nd_error *error) {
    nd_sizing *before = job->latest;
    snprintf(job->series.stage, sizeof job->series.stage, "year %d of %d", year, job->years);
    const nd_status status = size_grown(job, year == 0 ? job->network : before->network,
                                        year - job->latest_year, horizon - job->latest_year,
                                        1.0 / (job->years - horizon + 2), &job->latest, error);
    nd_sizing_free(before);
    ND_TRY(status);
    job->order_year = year;
    job->latest_year = horizon;
    job->series.options.keeps_installed = true;
    if (job->latest->status != ND_PLAN_INFEASIBLE) {
        note_orders(job);
        job->served_count = horizon + 1;
    }
    return ND_MEMORY_STATUS(!job->bill.pool.failed, error);
}

/* Once time is short, one order covers all the years that are left. */
static nd_status size_years(schedule *job, nd_error *error) {
    int year = 0;
    do {
        const bool has_time =
            nd_watch_left_s(&job->series.options.watch) > 2 * job->series.needed_s;
        ND_TRY(size_year(job, year, has_time ? year : job->years, error));
        year++;
    } while (job->latest->status != ND_PLAN_INFEASIBLE && job->served_count <= job->years);
    return ND_OK;
}

/* A link may take one module in each year, so the bound allows it any number. */
static nd_status size_at_once(schedule *job, const nd_size_options *options, nd_error *error) {
    job->series.options.keeps_installed = options->keeps_installed;
    job->series.options.is_one_module = false;
    snprintf(job->series.stage, sizeof job->series.stage, "all years at once");
    return size_grown(job, job->network, job->years, job->years, 1, &job->at_once, error);
}

static void add_orders(const schedule *job, nd_result *result) {
    enum { YEAR, ID, CAPACITY, TRUNKS, PARTS, COST };
    static const nd_column COLUMNS[] = {
        [YEAR] = ND_NUMBER_COLUMN("year", "year", ND_COUNT),
        [ID] = ND_TEXT_COLUMN("id", "link"),
        [CAPACITY] = ND_NUMBER_COLUMN("added_capacity_bps", "add", ND_RATE),
        [TRUNKS] = ND_NUMBER_COLUMN("added_trunks", "add trunks", ND_COUNT),
        [PARTS] = ND_TEXT_COLUMN("parts", "made of"),
        [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
    };
    nd_table *table = nd_result_add_first_table(result, "orders", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < job->orders.count; at++) {
        const link_order *order = &job->orders.items[at];
        nd_table_add_row(table, 0);
        nd_row_number(table, YEAR, order->year);
        nd_row_text(table, ID, nd_link_id(job->network, order->link));
        nd_row_number(table, CAPACITY, order->bought.capacity_bps);
        nd_row_number(table, TRUNKS, order->bought.trunks);
        nd_row_text(table, PARTS, order->bought.parts);
        nd_row_number(table, COST, order->bought.cost);
    }
}

/* Of the orders of one year, which start at `*at`; moves that past them. */
static double cost_in_year(const schedule *job, int year, int *at) {
    double cost = 0;
    for (; *at < job->orders.count && job->orders.items[*at].year == year; ++*at) {
        cost += job->orders.items[*at].bought.cost;
    }
    return cost;
}

static void add_years(const schedule *job, nd_result *result) {
    enum { YEAR, FACTOR, LINKS, COST, TOTAL };
    static const nd_column COLUMNS[] = {
        [YEAR] = ND_NUMBER_COLUMN("year", "year", ND_COUNT),
        [FACTOR] = ND_NUMBER_COLUMN("scale", "demand factor", ND_NUMBER),
        [LINKS] = ND_NUMBER_COLUMN("orders", "orders", ND_COUNT),
        [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
        [TOTAL] = ND_NUMBER_COLUMN("cumulative_cost", "so far", ND_COST),
    };
    nd_table *table = nd_result_add_first_table(result, "years", COLUMNS, ND_COUNT_OF(COLUMNS));
    double total = 0;
    for (int year = 0, at = 0; year < job->served_count; year++) {
        const int first = at;
        const double cost = cost_in_year(job, year, &at);
        total += cost;
        nd_table_add_row(table, 0);
        nd_row_number(table, YEAR, year);
        nd_row_number(table, FACTOR,
                      job->has_own_growth ? nd_overall_growth(job->network, job->growth, year)
                                          : nd_growth_factor(job->growth, year));
        nd_row_number(table, LINKS, at - first);
        nd_row_number(table, COST, cost);
        nd_row_number(table, TOTAL, total);
    }
}

static void say_cost(const schedule *job, nd_result *result) {
    if (job->latest->status == ND_PLAN_INFEASIBLE) {
        nd_summary_number(result, "cost_at_once", NULL, ND_COST, NAN);
        nd_result_say(result, "That is in year %d.", job->latest_year);
        return;
    }
    /* Where flows fall, what serves the last year need not serve the others. */
    const double at_once =
        job->at_once != NULL && !job->has_falling_flows && isfinite(job->at_once->cost)
            ? job->at_once->cost
            : NAN;
    nd_series_say_cost(job->latest, "The orders of all years cost", result);
    nd_summary_number(result, "cost_at_once", "cost if bought at once", ND_COST, at_once);
    if (at_once < job->latest->cost * (1 - 1e-4)) {
        nd_result_say(result, "Buying for year %d at once would cost %s.", job->years,
                      nd_show_in(result->currency, ND_COST, at_once).text);
    }
}

static void add_notes(const schedule *job, const nd_size_options *options, nd_result *result) {
    nd_notes_add_if(&result->warnings, job->latest_year > job->order_year,
                    "time ran out, so the order of year %d covers all later years",
                    job->order_year);
    if (!options->chooses_routes) {
        nd_warn_of_unbuilt_links(job->network, &result->warnings);
    }
    nd_notes_add_if(&result->warnings, job->latest_year > job->order_year && job->has_falling_flows,
                    "flows that fall are kept as they are in year %d", job->order_year);
    nd_assume_growth(job->network, job->growth, job->years, &result->assumptions);
    nd_notes_add(&result->assumptions,
                 "demand grows by %s a year, at today's prices; each year buys its own cheapest "
                 "addition; loads and delays are those of year %d",
                 job->has_own_growth ? "each flow's share" : nd_show(ND_GROWTH, job->growth).text,
                 job->latest_year);
    nd_notes_add_if(&result->assumptions, !options->keeps_installed,
                    "year 0 is sized from scratch");
}

/* The latest sizing comes to stand for all the orders. */
static nd_status run(schedule *job, const nd_size_options *options, nd_error *error) {
    ND_TRY(size_years(job, error));
    if (job->latest->status != ND_PLAN_INFEASIBLE) {
        double total = 0;
        for (int year = 0, at = 0; year < job->served_count; year++) {
            total += cost_in_year(job, year, &at);
        }
        ND_TRY(nd_series_has_time(&job->series) ? size_at_once(job, options, error) : ND_OK);
        nd_sizing_set_costs(job->latest, total,
                            job->at_once == NULL ? NAN : job->at_once->lower_bound, NAN);
    }
    ND_TRY(nd_sizing_report(job->latest, &job->bill, &job->series.options, &job->result, error));
    add_orders(job, job->result);
    add_years(job, job->result);
    say_cost(job, job->result);
    add_notes(job, options, job->result);
    return ND_OK;
}

nd_status nd_size_by_year(nd_network *network, const nd_size_options *options, double growth,
                          int years, nd_size_answer *answer, nd_error *error) {
    if (nd_has_call_prices(network)) {
        return ND_FAIL(error, "--years adds up orders that are paid once, and prices for calls "
                              "recur: size each year by itself, with --scale");
    }
    *answer = (nd_size_answer){0};
    const nd_growth_range range = nd_growth_range_of(network, growth);
    if (!(nd_growth_factor(range.most, years) <= LARGEST_FACTOR)) {
        return ND_FAIL(error, "demand would grow more than a billionfold: give fewer years");
    }
    schedule job = {.network = network,
                    .growth = growth,
                    .years = years,
                    .has_own_growth = nd_has_own_growth(network),
                    .has_falling_flows = range.least < 0,
                    .series = nd_series_start(options),
                    .bill.installed = network->links.items};
    job.series.options.report.summary_only = false;
    job.series.options.is_one_year = true;
    const nd_status status = run(&job, options, error);
    nd_sizing_free(job.at_once);
    free(job.orders.items);
    nd_bill_free(&job.bill);
    return nd_series_finish(&job.series, job.latest, job.result, status, network, answer, error);
}
