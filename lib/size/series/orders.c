/* Orders by year. Each year buys the cheapest addition to the year before. All the orders together
 * are one way to serve the last year, so the bound for that year, sized at once, holds for them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "eval/judge.h"
#include "model/adjust.h"
#include "size/report/bill.h"
#include "size/series/sizings.h"

#define LARGEST_FACTOR 1e9

typedef struct {
    int year, link;
    double capacity_bps, trunks; /* added */
    const char *parts;
    double cost;
} link_order;

typedef struct {
    int link, turn;
    double capacity_bps, count, cost;
    const char *name;
} module_order;

typedef struct {
    const nd_network *network;
    double growth;
    int years;
    nd_series series;
    nd_attempt latest;
    int latest_year;  /* whose demands it has */
    int served_count; /* of years */
    ND_ARRAY(link_order) orders;
    ND_ARRAY(module_order) modules;
    nd_materials bill;
    nd_pool pool;
} schedule;

static void grow(nd_network *network, double factor) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_matrix_scale(&network->matrices.items[matrix], factor);
    }
}

static const char *keep_text(schedule *job, const char *text) {
    return text == NULL ? NULL : nd_pool_format(&job->pool, "%s", text);
}

static double added(double size, double earlier, bool was_kept) {
    return size - (was_kept && !isnan(earlier) ? earlier : 0);
}

static void note_links(schedule *job, int year, const nd_network *before, const nd_attempt *after) {
    bool has_traffic[2] = {false, false};
    bool is_sized[2] = {false, false};
    nd_find_layers(before, has_traffic, is_sized);
    for (int link = 0; link < before->links.count; link++) {
        const nd_link *was = &before->links.items[link];
        const nd_link *now = &after->network->links.items[link];
        const double cost = nd_result_number(after->result, "plan", link, "cost");
        const bool was_kept = job->series.options.keeps_installed || was->fixed;
        link_order order = {
            year,
            link,
            added(now->capacity_bps, was->capacity_bps, was_kept || !is_sized[ND_PACKETS]),
            added(now->trunks, was->trunks, was_kept || !is_sized[ND_CALLS]),
            NULL,
            cost};
        if (order.capacity_bps > 0 || order.trunks > 0 || cost > 0) {
            order.parts = keep_text(job, nd_result_text(after->result, "plan", link, "parts"));
            job->pool.failed |= !ND_PUSH(&job->orders, order);
        }
    }
}

static void note_modules(schedule *job, const nd_result *result) {
    const nd_table *table = nd_result_table(result, "modules");
    for (int row = 0; table != NULL && row < nd_table_rows(table); row++) {
        const module_order order = {table->parent_rows.items[row],
                                    job->modules.count,
                                    nd_result_number(result, "modules", row, "capacity_bps"),
                                    nd_result_number(result, "modules", row, "count"),
                                    nd_result_number(result, "modules", row, "cost"),
                                    keep_text(job, nd_result_text(result, "modules", row, "name"))};
        job->pool.failed |= !ND_PUSH(&job->modules, order);
    }
}

/* Orders in `year` what the demands of `horizon` need. */
static nd_status size_year(schedule *job, int year, int horizon, nd_error *error) {
    const nd_network *before = year == 0 ? job->network : job->latest.network;
    snprintf(job->series.stage, sizeof job->series.stage, "year %d of %d", year, job->years);
    nd_attempt attempt = {0};
    nd_status status = nd_attempt_copy(&attempt, before, error);
    if (status == ND_OK) {
        grow(attempt.network, pow(1 + job->growth, horizon - job->latest_year));
        status = nd_attempt_size(&attempt, &job->series, 1.0 / (job->years - horizon + 2), error);
    }
    if (status == ND_OK && isfinite(attempt.cost)) {
        note_links(job, year, before, &attempt);
        note_modules(job, attempt.result);
        nd_materials_add_result(&job->bill, attempt.result);
        job->served_count = horizon + 1;
    }
    nd_attempt_keep(&job->latest, &attempt);
    job->latest_year = horizon;
    job->series.options.keeps_installed = true;
    return status == ND_OK && job->pool.failed ? ND_OUT_OF_MEMORY(error) : status;
}

/* Once time is short, one order covers all the years that are left. */
static nd_status size_years(schedule *job, nd_error *error) {
    for (int year = 0; year == 0 || job->served_count <= job->years; year++) {
        const bool has_time =
            nd_watch_left_s(&job->series.options.watch) > 2 * job->series.needed_s;
        ND_TRY(size_year(job, year, has_time ? year : job->years, error));
        if (job->latest_year > year) {
            nd_notes_add(&job->latest.result->warnings,
                         "time ran out, so the order of year %d covers all later years", year);
        }
        if (isinf(job->latest.cost)) {
            break;
        }
    }
    return ND_OK;
}

/* A link may take one module in each year, so the bound allows it any number. */
static nd_status size_at_once(schedule *job, const nd_size_options *options, nd_attempt *attempt,
                              nd_error *error) {
    job->series.options.keeps_installed = options->keeps_installed;
    job->series.options.is_one_module = false;
    job->series.options.report.summary_only = true;
    job->series.options.report.for_page = false;
    snprintf(job->series.stage, sizeof job->series.stage, "all years at once");
    ND_TRY(nd_attempt_copy(attempt, job->network, error));
    grow(attempt->network, pow(1 + job->growth, job->years));
    return nd_attempt_size(attempt, &job->series, 1, error);
}

static void add_orders(const schedule *job, nd_result *result) {
    enum { YEAR, ID, CAPACITY, TRUNKS, PARTS, COST };
    static const nd_column COLUMNS[] = {
        [YEAR] = ND_NUMBER_COLUMN("year", "year", ND_COUNT),
        [ID] = ND_TEXT_COLUMN("id", "link"),
        [CAPACITY] = ND_NUMBER_COLUMN("added_capacity_bps", "add", ND_RATE),
        [TRUNKS] = ND_NUMBER_COLUMN("added_trunks", "add trunks", ND_COUNT),
        [PARTS] = ND_TEXT_COLUMN("parts", "made of"),
        [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_NUMBER),
    };
    nd_table *table = nd_result_add_first_table(result, "orders", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < job->orders.count; at++) {
        const link_order *order = &job->orders.items[at];
        nd_table_add_row(table, 0);
        nd_row_number(table, YEAR, order->year);
        nd_row_text(table, ID, nd_link_id(job->network, order->link));
        nd_row_number(table, CAPACITY, order->capacity_bps);
        nd_row_number(table, TRUNKS, order->trunks);
        nd_row_text(table, PARTS, order->parts);
        nd_row_number(table, COST, order->cost);
    }
}

/* Returns the total cost. */
static double add_years(const schedule *job, nd_result *result) {
    enum { YEAR, FACTOR, LINKS, COST, TOTAL };
    static const nd_column COLUMNS[] = {
        [YEAR] = ND_NUMBER_COLUMN("year", "year", ND_COUNT),
        [FACTOR] = ND_NUMBER_COLUMN("scale", "demand factor", ND_NUMBER),
        [LINKS] = ND_NUMBER_COLUMN("orders", "orders", ND_COUNT),
        [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_NUMBER),
        [TOTAL] = ND_NUMBER_COLUMN("cumulative_cost", "so far", ND_NUMBER),
    };
    nd_table *table = nd_result_add_first_table(result, "years", COLUMNS, ND_COUNT_OF(COLUMNS));
    double total = 0;
    for (int year = 0, at = 0; year < job->served_count; year++) {
        const int first = at;
        double cost = 0;
        for (; at < job->orders.count && job->orders.items[at].year == year; at++) {
            cost += job->orders.items[at].cost;
        }
        total += cost;
        nd_table_add_row(table, 0);
        nd_row_number(table, YEAR, year);
        nd_row_number(table, FACTOR, pow(1 + job->growth, year));
        nd_row_number(table, LINKS, at - first);
        nd_row_number(table, COST, cost);
        nd_row_number(table, TOTAL, total);
    }
    return total;
}

static nd_cell *cell_of(const nd_table *table, int row, const char *key) {
    return &table->cells.items[row * table->columns.count + nd_table_column(table, key)];
}

/* The sizer's table is of the last year's order; this makes it one of all years. */
static void total_plan(const schedule *job, nd_result *result) {
    const nd_table *plan = nd_result_edit_table(result, "plan");
    if (plan == NULL) {
        return;
    }
    for (int link = 0; link < job->network->links.count; link++) {
        cell_of(plan, link, "added_capacity_bps")->number *=
            0; /* stays absent if it is not sized */
        cell_of(plan, link, "added_trunks")->number *= 0;
        const nd_link *installed = &job->network->links.items[link];
        cell_of(plan, link, "installed_capacity_bps")->number = installed->capacity_bps;
        cell_of(plan, link, "installed_trunks")->number = installed->trunks;
        cell_of(plan, link, "parts")->text = installed->fixed ? "fixed" : NULL;
        cell_of(plan, link, "cost")->number = plan->ranks.items[link] = 0;
    }
    for (int at = 0; at < job->orders.count; at++) {
        const link_order *order = &job->orders.items[at];
        const char **parts = &cell_of(plan, order->link, "parts")->text;
        cell_of(plan, order->link, "added_capacity_bps")->number += order->capacity_bps;
        cell_of(plan, order->link, "added_trunks")->number += order->trunks;
        plan->ranks.items[order->link] += order->cost;
        cell_of(plan, order->link, "cost")->number += order->cost;
        if (order->parts != NULL && !job->network->links.items[order->link].fixed) {
            *parts = nd_pool_format(&result->pool, "%s%s%s", *parts == NULL ? "" : *parts,
                                    *parts == NULL ? "" : ", then ", order->parts);
        }
    }
}

static int by_link_then_turn(const void *one, const void *other) {
    const module_order *first = one;
    const module_order *second = other;
    return first->link != second->link ? first->link - second->link : first->turn - second->turn;
}

static void total_modules(schedule *job, nd_result *result) {
    nd_table *table = nd_result_edit_table(result, "modules");
    if (table == NULL || job->modules.count == 0) {
        return;
    }
    nd_table_clear(table);
    qsort(job->modules.items, (size_t)job->modules.count, sizeof *job->modules.items,
          by_link_then_turn);
    for (int at = 0; at < job->modules.count && !result->pool.failed; at++) {
        const module_order *order = &job->modules.items[at];
        nd_table_add_row(table, 0);
        nd_row_number(table, nd_table_column(table, "capacity_bps"), order->capacity_bps);
        nd_row_number(table, nd_table_column(table, "count"), order->count);
        nd_row_number(table, nd_table_column(table, "cost"), order->cost);
        nd_row_text(table, nd_table_column(table, "name"), order->name);
        if (!result->pool.failed) {
            table->parent_rows.items[at] = order->link;
        }
    }
}

static void report(schedule *job, const nd_attempt *at_once) {
    nd_result *result = job->latest.result;
    add_orders(job, result);
    const double total = add_years(job, result);
    nd_notes_add(&result->assumptions,
                 "demand grows by %s a year, at today's prices; each year buys its own cheapest "
                 "addition; loads and delays are those of year %d",
                 nd_show(ND_UTILIZATION, job->growth).text, job->latest_year);
    if (isinf(job->latest.cost)) {
        nd_summary_number(result, "cost_at_once", NULL, ND_NUMBER, NAN);
        nd_result_say(result, "That is in year %d.", job->latest_year);
        return;
    }
    total_plan(job, result);
    total_modules(job, result);
    nd_materials_report(&job->bill, result);
    nd_attempt_restate(&job->latest, "The orders of all years cost", total, at_once->lower_bound);
    nd_summary_number(result, "cost_at_once", "cost if bought at once", ND_NUMBER,
                      isfinite(at_once->cost) ? at_once->cost : NAN);
    if (at_once->cost < total * (1 - 1e-4)) {
        nd_result_say(result, "Buying for year %d at once would cost %s.", job->years,
                      nd_show(ND_NUMBER, at_once->cost).text);
    }
}

nd_status nd_size_by_year(nd_network *network, const nd_size_options *options, double growth,
                          int years, nd_result **result, nd_error *error) {
    *result = NULL;
    if (!(pow(1 + growth, years) <= LARGEST_FACTOR)) {
        return ND_FAIL(error, "demand would grow more than a billionfold: give fewer years");
    }
    schedule job = {
        .network = network, .growth = growth, .years = years, .series = nd_series_start(options)};
    job.series.options.report.summary_only = false; /* the orders are read from the tables */
    job.series.options.is_one_year = true;
    nd_attempt at_once = {.cost = INFINITY, .lower_bound = NAN};
    nd_status status = size_years(&job, error);
    if (status == ND_OK && isfinite(job.latest.cost) && nd_series_has_time(&job.series)) {
        status = size_at_once(&job, options, &at_once, error);
    }
    if (status == ND_OK) {
        report(&job, &at_once);
        if (!options->chooses_routes) {
            nd_warn_of_unbuilt_links(network, &job.latest.result->warnings);
        }
        if (!options->keeps_installed) {
            nd_notes_add(&job.latest.result->assumptions, "year 0 is sized from scratch");
        }
    }
    nd_attempt_free(&at_once);
    free(job.orders.items);
    free(job.modules.items);
    nd_materials_free(&job.bill);
    nd_pool_free(&job.pool);
    return nd_attempt_finish(&job.latest, &job.series, status, network, result, error);
}
