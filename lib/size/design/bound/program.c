/* A lower bound on the cost of a design, in steps that each take longer and prove more: cheapest
 * paths, capacities across cuts, flows with cuts, and branch and bound. */
#include "size/design/bound/program.h"

#include <math.h>

#include "numeric/gcd.h"
#include "route/paths/shortest.h"

/* Sizes beyond which a step is left out. */
enum { MOST_CUT_NODES = 1500, MOST_CUT_LINKS = 10000 };
enum { MOST_FLOW_COLUMNS = 60000, MOST_APART_COLUMNS = 4000, MOST_BRANCHED_COLUMNS = 6000 };
enum { MOST_LISTING_DEMANDS = 3000, MOST_LISTED_PATHS = 60 };
/* Limits on work. That of branching is in nodes times columns. */
enum { MOST_ROUNDS = 100, IDLE_ROUNDS = 6, BRANCHING_WORK = 12000000, MOST_BRANCHES = 20000 };
enum { UNWATCHED_DESTINATIONS = 64 };

/* The share of a cost by which the solver may be off, and the least gain of a round of cuts. */
#define SOLVER_ERROR 1e-7
#define LEAST_GAIN 1e-4

typedef struct {
    const nd_design *design;
    const nd_watch *watch;
    nd_design_proof *proof;
    double upper_bound;
    double cost_step; /* every plan costs a multiple of it; 0 if there is none */
    double *prices;   /* by arc, for a unit of load */
    double path_cost; /* of all demands on their cheapest paths, at those prices */
    nd_program program;
    nd_error *error;
} prover;

/* The step, in ten-thousandths, that this cost shares with it; NAN if there is none. */
static double common_step(double step, double cost) {
    return cost > 1e11 ? NAN : nd_whole_gcd(step, cost * 1e4);
}

static double find_cost_step(const nd_design *design) {
    double step = 0;
    for (int index = 0; index < design->link_count; index++) {
        const nd_design_link *link = &design->links[index];
        if (link->routing_cost > 0 || link->unit_cost > 0) {
            return 0;
        }
        step = common_step(step, link->setup_cost);
        for (int type = 0; type < link->module_count; type++) {
            step = common_step(step, link->modules[type].cost);
        }
    }
    return isnan(step) ? 0 : step / 1e4;
}

static void raise_bound(const prover *prove, double bound) {
    const double step = prove->cost_step;
    if (step > 0 && isfinite(bound)) {
        bound = step * ceil(bound * (1 - SOLVER_ERROR) / step);
    }
    if (fabs(bound - prove->upper_bound) <= SOLVER_ERROR * bound && isfinite(bound)) {
        bound = prove->upper_bound;
    }
    prove->proof->lower_bound = fmax(prove->proof->lower_bound, bound);
}

static bool is_done(const prover *prove) {
    return prove->proof->lower_bound >= prove->upper_bound || nd_watch_expired(prove->watch);
}

/* Sets prices that no link undercuts, and returns what they charge for capacity that is free.
 * Unless `charges_installed`, links that have some cost nothing. A duplex link's fuller direction
 * carries at least half of its load. */
static double set_prices(const prover *prove, bool charges_installed) {
    const nd_design *design = prove->design;
    const double total = prove->program.total * prove->program.unit;
    double refund = 0;
    for (int index = 0; index < design->link_count; index++) {
        const nd_design_link *link = &design->links[index];
        double price = isnan(link->unit_cost) ? INFINITY : link->unit_cost;
        for (int type = 0; type < link->module_count; type++) {
            price = fmin(price, link->modules[type].cost / fmin(link->modules[type].load, total));
        }
        if (isinf(price) || link->free_load >= total ||
            (link->free_load > 0 && !charges_installed)) {
            price = 0;
        }
        refund += price > 0 ? price * link->free_load : 0;
        const bool *usable = design->graph.usable + 2L * index;
        price /= !link->is_shared && usable[0] && usable[1] ? 2 : 1;
        for (int arc = 2 * index; arc < 2 * index + 2; arc++) {
            prove->prices[arc] = price + link->routing_cost + link->setup_cost / total;
        }
    }
    return refund;
}

/* Sets `path_cost`. If time runs out, it is that of only some demands. */
static void price_paths(prover *prove) {
    const nd_design *design = prove->design;
    nd_pool *pool = &prove->program.pool;
    nd_graph graph = design->graph;
    nd_shortest shortest;
    int *lasts = ND_NEW(pool, int, graph.node_count);       /* by destination: a demand, from 1 */
    int *earlier = ND_NEW(pool, int, design->demand_count); /* by demand: the one before it */
    graph.in.edges = ND_NEW(pool, nd_edge, graph.arc_count);
    nd_shortest_create(&shortest, &graph, pool);
    prove->path_cost = 0;
    if (pool->failed) {
        return;
    }
    for (int at = 0; at < graph.in.starts[graph.node_count]; at++) {
        nd_edge *edge = &graph.in.edges[at];
        *edge = design->graph.in.edges[at];
        edge->weight = nd_design_can_use(design, edge->arc) ? prove->prices[edge->arc] : INFINITY;
    }
    for (int at = 0; at < design->demand_count; at++) {
        earlier[at] = lasts[design->demands[at].destination];
        lasts[design->demands[at].destination] = at + 1;
    }
    for (int node = 0; node < graph.node_count; node++) {
        if (lasts[node] > 0 && (node < UNWATCHED_DESTINATIONS || !nd_watch_expired(prove->watch))) {
            nd_shortest_find(&shortest, &graph, node);
            for (int at = lasts[node]; at > 0; at = earlier[at - 1]) {
                const nd_demand *demand = &design->demands[at - 1];
                prove->path_cost += demand->amount * shortest.distances[demand->source];
            }
        }
    }
}

/* The same fact is a row for the loads, where there will be no flows to tie them down. */
static void add_price_row(prover *prove) {
    nd_program *program = &prove->program;
    if (prove->path_cost > 0 && isfinite(prove->path_cost)) {
        for (int arc = 0; arc < 2 * prove->design->link_count; arc++) {
            nd_lp_add_term(program->lp, arc, prove->prices[arc] * program->unit);
        }
        nd_lp_end_row(program->lp, prove->path_cost, INFINITY);
    }
}

static void bound_by_paths(prover *prove) {
    const double refund = set_prices(prove, true);
    price_paths(prove);
    raise_bound(prove, prove->path_cost - refund * (1 + SOLVER_ERROR));
    if (refund > 0) {
        set_prices(prove, false);
        price_paths(prove);
        raise_bound(prove, prove->path_cost);
    }
}

/* Relaxes and cuts in turn while the bound grows. Only the rows that bind are kept. */
static nd_status bound_by_cuts(prover *prove, nd_cutter *cutter, const nd_watch *watch) {
    nd_lp *lp = prove->program.lp;
    const int first_cut = nd_lp_row_count(lp);
    double last = -INFINITY;
    for (int round = 0, idle = 0;; round++) {
        nd_lp_outcome outcome;
        ND_TRY(nd_lp_relax(lp, watch, &outcome, prove->error));
        if (outcome.state == ND_LP_INFEASIBLE && isinf(prove->upper_bound)) {
            raise_bound(prove, INFINITY);
        }
        if (outcome.state != ND_LP_OPTIMAL) {
            return ND_OK;
        }
        raise_bound(prove, outcome.bound);
        idle = outcome.bound > last + LEAST_GAIN * outcome.bound ? 0 : idle + 1;
        last = outcome.bound;
        const bool is_last = round == MOST_ROUNDS || idle == IDLE_ROUNDS || is_done(prove);
        if (idle == 0 || is_last) {
            nd_lp_drop_slack_rows(lp, first_cut);
        }
        if (is_last || nd_cutter_run(cutter, watch) == 0) {
            return ND_OK;
        }
    }
}

/* Groups the demands as finely as the size allows. False if even by source is too large. */
static bool choose_commodities(nd_program *program) {
    const nd_design *design = program->design;
    if (design->demand_count <= MOST_LISTING_DEMANDS) {
        const bool may_be_apart =
            2.0 * design->link_count * design->demand_count <= MOST_APART_COLUMNS;
        if (nd_program_group(program, may_be_apart, MOST_LISTED_PATHS) <= MOST_FLOW_COLUMNS) {
            return true;
        }
    }
    return nd_program_group(program, false, 0) <= MOST_FLOW_COLUMNS;
}

/* Looks only among plans that beat the known one; without a step in costs, that match it. */
static nd_status bound_by_branching(prover *prove) {
    nd_program *program = &prove->program;
    const double known = prove->upper_bound;
    const double step = prove->cost_step > 100 * SOLVER_ERROR * known ? prove->cost_step : 0;
    if (isfinite(known)) {
        const double cutoff =
            step > 0 ? step * (ceil(known / step - 0.01) - 0.9) : known * (1 + 100 * SOLVER_ERROR);
        nd_lp_limit_objective(program->lp, cutoff);
    }
    const nd_lp_search search = {
        .node_limit =
            (int)fmin(MOST_BRANCHES, (double)BRANCHING_WORK / nd_lp_column_count(program->lp)),
        .pseudocosts = true,
    };
    nd_lp_outcome outcome;
    ND_TRY(nd_lp_solve(program->lp, &search, prove->watch, &outcome, prove->error));
    if (outcome.state != ND_LP_INFEASIBLE || step > 0 || isinf(known)) {
        raise_bound(prove, fmin(outcome.bound, known));
    }
    if (outcome.objective >= known * (1 - SOLVER_ERROR)) {
        return ND_OK;
    }
    nd_routing *routing = &prove->proof->routing;
    ND_TRY(nd_program_routing(program, routing, prove->error));
    if (routing->cost >= known) {
        nd_routing_free(routing);
    } else if (routing->path_flows.count > 0) {
        prove->upper_bound = routing->cost;
        raise_bound(prove, prove->proof->lower_bound);
    }
    return ND_OK;
}

static nd_status bound_in_steps(prover *prove) {
    const nd_design *design = prove->design;
    nd_program *program = &prove->program;
    ND_TRY(nd_program_create(program, design, prove->error));
    prove->prices = ND_NEW(&program->pool, double, 2 * design->link_count);
    if (program->pool.failed) {
        return ND_OK;
    }
    bound_by_paths(prove);
    if (is_done(prove) || design->graph.node_count > MOST_CUT_NODES ||
        design->link_count > MOST_CUT_LINKS) {
        return ND_OK;
    }
    nd_cutter *cutter = nd_cutter_new(program);
    const bool takes_flows = choose_commodities(program);
    if (program->pool.failed) {
        return ND_OK;
    }
    if (!takes_flows) {
        add_price_row(prove);
    }
    const nd_watch first_step = nd_watch_share(prove->watch, takes_flows ? 0.25 : 1);
    ND_TRY(bound_by_cuts(prove, cutter, &first_step));
    if (is_done(prove) || !takes_flows) {
        return ND_OK;
    }
    nd_program_add_flows(program);
    if (program->pool.failed) {
        return ND_OK;
    }
    ND_TRY(bound_by_cuts(prove, cutter, prove->watch));
    const bool branches =
        !is_done(prove) && nd_lp_column_count(program->lp) <= MOST_BRANCHED_COLUMNS;
    return branches ? bound_by_branching(prove) : ND_OK;
}

nd_status nd_design_prove(const nd_design *design, double upper_bound, const nd_watch *watch,
                          nd_design_proof *proof, nd_error *error) {
    *proof = (nd_design_proof){0};
    if (design->demand_count == 0) {
        return ND_OK;
    }
    prover prove = {
        .design = design,
        .watch = watch,
        .proof = proof,
        .upper_bound = upper_bound,
        .cost_step = find_cost_step(design),
        .error = error,
    };
    nd_status status = bound_in_steps(&prove);
    if (prove.program.pool.failed) {
        proof->lower_bound = 0;
        status = ND_OUT_OF_MEMORY(error);
    }
    nd_program_free(&prove.program);
    return status;
}
