/* The least peak utilization, by column generation. A flow rests on its fullest path flow, and a
 * column is the share that moves to another, so flows with one path add nothing to the program. */
#include <stdlib.h>

#include "lp/lp.h"
#include "te/deviation.h"

#define ROUNDING_SHARE 1e-10 /* of a flow: the solver's noise */
#define TIE_WEIGHT 1e-8      /* of the prices: among free paths, prefer the emptier */

typedef ND_ARRAY(nd_term) term_list;

typedef struct {
    nd_deviation *state;
    double peak; /* the unit of column 0, which is the peak */
    nd_lp *lp;
    term_list *terms;    /* by queue */
    double *resting_bps; /* by queue: the load with every flow on its fullest path flow */
    int *rows;           /* by queue */
    int *columns;        /* by path flow; 0 for a flow's fullest */
    nd_term *shares;     /* by path flow, as scratch */
    nd_pool pool;
} program;

static double flow_bps(const nd_deviation *state, const nd_path_flow *path_flow) {
    return state->matrix->flows.items[path_flow->demand].amount;
}

/* Enters a column in the rows of some queues. `moved_bps` is what it now holds. */
static void add_terms(program *model, const int *queues, int count, nd_term term,
                      double moved_bps) {
    for (int at = 0; at < count; at++) {
        const int queue = queues[at];
        const double unit_bps = model->state->queues[queue].capacity_bps * model->peak;
        const nd_term scaled = {term.column, term.coefficient / unit_bps};
        model->pool.failed |= !ND_PUSH(&model->terms[queue], scaled);
        model->resting_bps[queue] -= moved_bps;
    }
}

static void add_flow(program *model, nd_span path_flows) {
    nd_deviation *state = model->state;
    const nd_path_flow *fullest = nd_fullest_path_flow(&state->routing, path_flows);
    const double rate_bps = flow_bps(state, fullest);
    int count = 0;
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        const nd_path_flow *path_flow = &state->routing.path_flows.items[at];
        if (path_flow != fullest) {
            const int column = model->columns[at] = nd_lp_add_column(model->lp, 0, 0, 1, false);
            model->shares[count++] = (nd_term){column, 1};
            nd_deviation_compare(state, fullest, path_flow);
            add_terms(model, state->gaining, state->gaining_count, (nd_term){column, rate_bps},
                      path_flow->amount);
            add_terms(model, state->losing, state->losing_count, (nd_term){column, -rate_bps},
                      -path_flow->amount);
        }
    }
    if (count > 1) {
        nd_lp_add_row(model->lp, model->shares, count, -INFINITY, 1);
    }
}

static bool build(program *model) {
    const nd_deviation *state = model->state;
    const int arcs = state->graph.arc_count;
    model->lp = nd_lp_new();
    model->terms = ND_NEW(&model->pool, term_list, arcs);
    model->resting_bps = ND_NEW(&model->pool, double, arcs);
    model->rows = ND_NEW(&model->pool, int, arcs);
    model->columns = ND_NEW(&model->pool, int, state->routing.path_flows.count);
    model->shares = ND_NEW(&model->pool, nd_term, state->routing.path_flows.count);
    if (model->lp == NULL || model->pool.failed) {
        return false;
    }
    const nd_term peak = {nd_lp_add_column(model->lp, 1, 0, INFINITY, false), -1};
    for (int first = 0; first < state->routing.path_flows.count;) {
        const nd_span path_flows = nd_path_flows_at(&state->routing, first);
        add_flow(model, path_flows);
        first += path_flows.count;
    }
    for (int arc = 0; arc < arcs; arc++) {
        const nd_priced_queue *queue = &state->queues[arc];
        term_list *terms = &model->terms[arc];
        model->resting_bps[arc] += queue->load_bps;
        model->pool.failed |= !ND_PUSH(terms, peak);
        if (queue->capacity_bps > 0) {
            const double resting = model->resting_bps[arc] / (queue->capacity_bps * model->peak);
            model->rows[arc] =
                nd_lp_add_row(model->lp, terms->items, terms->count, -INFINITY, -resting);
        }
        free(terms->items);
    }
    return !model->pool.failed;
}

static void take_shares(const program *model, nd_span path_flows) {
    const double *values = nd_lp_values(model->lp);
    nd_path_flow *all = model->state->routing.path_flows.items;
    double moved = 0;
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        moved += model->columns[at] > 0 ? values[model->columns[at]] : 0;
    }
    double total = 0;
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        const double share = model->columns[at] > 0 ? values[model->columns[at]] : 1 - moved;
        all[at].amount = share > ROUNDING_SHARE ? share : 0;
        total += all[at].amount;
    }
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        all[at].amount *= flow_bps(model->state, &all[at]) / total;
    }
}

/* The routing, and the multipliers as prices. */
static void take_solution(const program *model) {
    nd_deviation *state = model->state;
    for (int first = 0; first < state->routing.path_flows.count;) {
        const nd_span path_flows = nd_path_flows_at(&state->routing, first);
        take_shares(model, path_flows);
        first += path_flows.count;
    }
    const double peak = nd_deviation_load(state);
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        nd_priced_queue *queue = &state->queues[arc];
        if (queue->capacity_bps > 0) {
            const double fullness = 0.1 / (1.1 - queue->load_bps / (queue->capacity_bps * peak));
            const double tie = TIE_WEIGHT * fullness * fullness / state->graph.arc_count;
            queue->price =
                (fabs(nd_lp_dual(model->lp, model->rows[arc])) + tie) / queue->capacity_bps;
        }
    }
}

static nd_status solve(nd_deviation *state, double peak, bool *is_solved, nd_error *error) {
    program model = {.state = state, .peak = peak};
    nd_lp_outcome outcome = {.state = ND_LP_UNKNOWN};
    const nd_status status = build(&model) ? nd_lp_relax(model.lp, state->watch, &outcome, error)
                                           : ND_OUT_OF_MEMORY(error);
    *is_solved = status == ND_OK && outcome.state == ND_LP_OPTIMAL;
    if (*is_solved) {
        take_solution(&model);
    }
    nd_lp_free(model.lp);
    nd_pool_free(&model.pool);
    return status;
}

nd_status nd_deviation_least_peak(nd_deviation *state, nd_error *error) {
    const double aim = ND_ROUTING_GAP / 10;
    double peak = nd_deviation_load(state);
    bool goes_on = true;
    while (goes_on && peak - state->peak_bound > aim * peak && !nd_watch_expired(state->watch)) {
        nd_watch_report(state->watch, state->peak_bound / peak, "lowering the peak utilization");
        ND_TRY(solve(state, peak, &goes_on, error));
        if (goes_on) {
            const int old_count = state->routing.path_flows.count;
            double least_cost = 0;
            peak = nd_deviation_load(state);
            ND_TRY(nd_deviation_extend(state, aim * peak / state->routed_bps, true, &least_cost,
                                       error));
            goes_on = state->routing.path_flows.count > old_count;
        }
    }
    return ND_OK;
}
