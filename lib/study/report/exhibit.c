/* The scenarios, for a page: what is down in each and, as far as the limits go, its loads and
 * routes. The first scenario leads, and the others follow from the most harmful. */
#include "study/report/tables.h"

#include <math.h>

#include "eval/report/exhibit.h"
#include "route/paths/areas.h"
#include "scenario/snapshot.h"

/* These keep the extra work to a few seconds, and the page to a few megabytes. */
enum { MOST_OUTAGES = 5000, MOST_LINK_ROWS = 400000, MOST_ROUTE_ROWS = 1000000 };
#define MOST_WORK 5e7
#define OTHER_MODELS_SLOWDOWN 10

typedef struct {
    const nd_sweep *sweep;
    nd_table *outages, *down_links, *down_nodes;
    nd_state_tables states;
    nd_pool scratch;
} exhibition;

static void add_span(nd_table *table, const nd_ints *items, nd_span span) {
    for (int at = span.first; at < span.first + span.count; at++) {
        nd_table_add_row(table, 0);
        nd_row_number(table, 0, items->items[at]);
    }
}

/* The links that are down for want of members. */
static void add_lost_bundles(exhibition *job, const nd_scenario *scenario) {
    const nd_scenarios *scenarios = job->sweep->scenarios;
    const int link_count = scenarios->network->links.count;
    nd_pool pool = {0};
    bool *is_down = ND_NEW(&pool, bool, link_count);
    nd_risks_take_members(&scenarios->risks, scenario->risks, scenario->risk_count,
                          scenarios->network, is_down, &pool);
    for (int link = 0; !pool.failed && link < link_count; link++) {
        if (is_down[link]) {
            nd_table_add_row(job->down_links, 0);
            nd_row_number(job->down_links, 0, link);
        }
    }
    job->scratch.failed |= pool.failed;
    nd_pool_free(&pool);
}

static void add_outage(exhibition *job, const nd_scenario *scenario, const char *name) {
    const nd_risks *risks = &job->sweep->scenarios->risks;
    nd_table_add_row(job->outages, 0);
    nd_row_text(job->outages, 0, name);
    for (int at = 0; at < scenario->risk_count; at++) {
        const nd_risk *risk = &risks->list.items[scenario->risks[at]];
        add_span(job->down_links, &risks->links, risk->links);
        add_span(job->down_nodes, &risks->nodes, risk->nodes);
    }
    if (risks->bundles.count > 0) {
        add_lost_bundles(job, scenario);
    }
}

static int most_states(const nd_network *network) {
    const bool is_plain = nd_is_plain_packets(network, &network->matrices.items[0]) &&
                          nd_hierarchy_of(network) == ND_FLAT;
    const double work = nd_scenario_work(network) * (is_plain ? 1 : OTHER_MODELS_SLOWDOWN);
    return 2 + (int)fmin(MOST_WORK / work, MOST_LINK_ROWS / (nd_arc_count(network) + 1.0));
}

static int route_rows(const nd_state_tables *states) {
    const int tunnel_rows = states->tunnel_hops == NULL ? 0
                                                        : nd_table_rows(states->placements) +
                                                              nd_table_rows(states->tunnel_hops);
    return nd_table_rows(states->trips) + nd_table_rows(states->hops) + tunnel_rows;
}

static nd_status add_state(exhibition *job, const nd_scenario *scenario, const char *name,
                           nd_error *error) {
    nd_snapshot snapshot;
    const nd_status status =
        nd_snapshot_take(&snapshot, job->sweep->scenarios, scenario, job->sweep->threads, error);
    if (status == ND_OK) {
        nd_exhibit_state(&job->states, &snapshot.evaluation, name, scenario->matrix,
                         scenario->factor);
        if (route_rows(&job->states) < MOST_ROUTE_ROWS) {
            nd_exhibit_routes(&job->states, &snapshot.evaluation);
        }
    }
    nd_snapshot_free(&snapshot);
    return status;
}

static nd_status add_scenarios(exhibition *job, const nd_ranked_row *order, nd_error *error) {
    const nd_scenarios *scenarios = job->sweep->scenarios;
    const int state_count = most_states(scenarios->network);
    for (int place = -1; place < job->sweep->count && place < MOST_OUTAGES; place++) {
        if (place >= 0 && order[place].row == 0) {
            continue;
        }
        const nd_scenario scenario = nd_scenario_at(scenarios, place < 0 ? 0 : order[place].row);
        const char *name = nd_scenario_name(scenarios, &scenario, &job->scratch);
        add_outage(job, &scenario, name);
        if (nd_table_rows(job->states.states) < state_count) {
            ND_TRY(add_state(job, &scenario, name, error));
        }
    }
    return ND_OK;
}

nd_status nd_exhibit_scenarios(const nd_sweep *sweep, nd_result *result, nd_error *error) {
    static const nd_column NAME = ND_TEXT_COLUMN("name", NULL);
    static const nd_column INDEX = ND_NUMBER_COLUMN("index", NULL, ND_COUNT);
    exhibition job = {.sweep = sweep};
    job.states = nd_exhibit_network(sweep->scenarios->network, result);
    nd_exhibit_flows(sweep->scenarios->network, result);
    job.outages = nd_result_add_exhibit(result, "outages", &NAME, 1);
    job.down_links = nd_table_add_child(job.outages, "down_links", &INDEX, 1);
    job.down_nodes = nd_table_add_child(job.outages, "down_nodes", &INDEX, 1);
    const nd_ranked_row *order = nd_sweep_rank(sweep, &job.scratch);
    const nd_status status =
        order == NULL || result->pool.failed ? ND_OK : add_scenarios(&job, order, error);
    result->pool.failed |= job.scratch.failed;
    nd_pool_free(&job.scratch);
    return status;
}
