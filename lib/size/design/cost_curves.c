#include "size/design/cost_curves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "route/paths/shortest.h"

/* Past these, modules are so small beside the load that their best price stands for them. */
enum { MOST_BREAKPOINTS = 2048, MOST_BREAKPOINTS_IN_ALL = 4000000 };
enum { MOST_ESTIMATED_NODES = 2000 };

typedef ND_ARRAY(nd_breakpoint) breakpoint_list;

double nd_design_quantize(const nd_design_costs *costs, double amount) {
    return amount > 0 ? fmax(round(amount / costs->quantum), 1) * costs->quantum : 0;
}

/* A breakpoint that is no dearer than the last takes its place. */
static bool add_breakpoint(breakpoint_list *points, nd_breakpoint point) {
    if (points->count > 0 && point.load <= points->items[points->count - 1].load) {
        return true;
    }
    while (points->count > 1 && point.cost <= points->items[points->count - 1].cost) {
        points->count--;
    }
    return ND_PUSH(points, point);
}

/* Every mix that no other beats, cheapest first: each is an earlier one and one more module, and
 * `bases` holds, by module, the first to which it has not been added. A mix of one has only the
 * empty base. */
static bool list_mixes(const nd_design_link *link, bool is_one, double enough, int most, int *bases,
                       breakpoint_list *mixes) {
    memset(bases, 0, (size_t)link->module_count * sizeof *bases);
    if (!ND_PUSH(mixes, ((nd_breakpoint){0, 0}))) {
        return false;
    }
    while (mixes->count < most && mixes->items[mixes->count - 1].load < enough) {
        const double reached = mixes->items[mixes->count - 1].load * (1 + 1e-12);
        nd_breakpoint next = {0, INFINITY};
        for (int type = 0; type < link->module_count; type++) {
            const nd_breakpoint module = link->modules[type];
            while (!is_one && bases[type] + 1 < mixes->count &&
                   mixes->items[bases[type]].load + module.load <= reached) {
                bases[type]++;
            }
            const nd_breakpoint mix = {mixes->items[bases[type]].load + module.load,
                                       mixes->items[bases[type]].cost + module.cost};
            if (mix.load > reached &&
                (mix.cost < next.cost || (mix.cost == next.cost && mix.load > next.load))) {
                next = mix;
            }
        }
        if (isinf(next.cost)) {
            break;
        }
        if (!ND_PUSH(mixes, next)) {
            return false;
        }
    }
    return true;
}

static double best_unit_price(const nd_design_link *link) {
    double price = isnan(link->unit_cost) ? INFINITY : link->unit_cost;
    for (int type = 0; type < link->module_count; type++) {
        price = fmin(price, link->modules[type].cost / link->modules[type].load);
    }
    return price;
}

static bool make_curve(const nd_design_costs *costs, int index, breakpoint_list *mixes,
                       breakpoint_list *points, nd_pool *pool) {
    const nd_design *design = costs->design;
    const nd_design_link *link = &design->links[index];
    const int most =
        (int)fmin(MOST_BREAKPOINTS, fmax(8, (double)MOST_BREAKPOINTS_IN_ALL / design->link_count));
    int *bases = ND_NEW(pool, int, link->module_count);
    mixes->count = points->count = 0;
    if (bases == NULL || !ND_PUSH(points, ((nd_breakpoint){0, 0})) ||
        !list_mixes(link, design->is_one_module, costs->total_amount,
                    design->is_one_module ? link->module_count + 1 : most, bases, mixes)) {
        return false;
    }
    for (int at = 0; at < mixes->count; at++) {
        /* The first unit pays for the set-up, even where capacity is bought by the unit. */
        const double load =
            fmax(fmin(link->free_load + mixes->items[at].load, 2 * costs->total_amount),
                 isnan(link->unit_cost) ? 0 : costs->quantum);
        if (!add_breakpoint(points, (nd_breakpoint){nd_design_quantize(costs, load),
                                                    link->setup_cost + mixes->items[at].cost})) {
            return false;
        }
    }
    nd_breakpoint *kept = ND_NEW(pool, nd_breakpoint, points->count);
    if (kept == NULL) {
        return false;
    }
    memcpy(kept, points->items, (size_t)points->count * sizeof *kept);
    const double price = best_unit_price(link);
    const bool is_capped = design->is_one_module && link->module_count > 0;
    costs->curves[index] =
        (nd_cost_curve){kept, points->count, is_capped ? INFINITY : price, price, price};
    return true;
}

/* A link that is fixed or free still needs a price, to steer paths and to charge overload. */
static void fill_prices(const nd_design_costs *costs) {
    double sum = 0;
    int count = 0;
    for (int link = 0; link < costs->design->link_count; link++) {
        const double price = costs->curves[link].unit_price;
        sum += price < INFINITY ? price : 0;
        count += price > 0 && price < INFINITY;
    }
    const double usual = count > 0 ? sum / count : 1 / costs->total_amount;
    for (int link = 0; link < costs->design->link_count; link++) {
        nd_cost_curve *curve = &costs->curves[link];
        const double setup_price = costs->design->links[link].setup_cost / costs->total_amount;
        curve->unit_price =
            isinf(curve->unit_price) ? usual : fmax(curve->unit_price, 1e-6 * usual);
        curve->ramp_price = fmax(curve->unit_price, setup_price * costs->design->link_count);
        for (int at = 1; at < curve->breakpoint_count && at <= 2; at++) {
            const nd_breakpoint own = curve->breakpoints[at];
            if (own.load > costs->quantum) {
                curve->ramp_price = fmax(curve->ramp_price, own.cost / own.load);
            }
        }
    }
}

static void find_estimates(nd_design_costs *costs, nd_pool *pool) {
    nd_graph graph = costs->design->graph;
    const int nodes = graph.node_count;
    nd_shortest shortest;
    costs->estimate_stride = nodes <= MOST_ESTIMATED_NODES ? (size_t)nodes : 0;
    costs->estimates = ND_NEW(pool, float, (costs->estimate_stride + 1) * (size_t)nodes);
    graph.in.edges = ND_NEW(pool, nd_edge, graph.arc_count);
    nd_shortest_create(&shortest, &graph, pool);
    for (int at = 0; !pool->failed && at < graph.in.starts[nodes]; at++) {
        graph.in.edges[at] = costs->design->graph.in.edges[at];
        graph.in.edges[at].weight = costs->curves[nd_arc_link(graph.in.edges[at].arc)].unit_price;
    }
    for (int destination = 0; !pool->failed && destination < (int)costs->estimate_stride;
         destination++) {
        nd_shortest_find(&shortest, &graph, destination);
        for (int node = 0; node < nodes; node++) {
            costs->estimates[destination * nodes + node] = (float)shortest.distances[node];
        }
    }
}

nd_status nd_design_costs_create(nd_design_costs *costs, const nd_design *design, nd_pool *pool,
                                 nd_error *error) {
    *costs = (nd_design_costs){.design = design,
                               .curves = ND_NEW(pool, nd_cost_curve, design->link_count),
                               .total_amount = nd_design_total(design)};
    costs->quantum = ldexp(1, ilogb(fmax(costs->total_amount, 1e-200)) - 50);
    breakpoint_list mixes = {0};
    breakpoint_list points = {0};
    bool is_made = !pool->failed;
    for (int link = 0; is_made && link < design->link_count; link++) {
        is_made = make_curve(costs, link, &mixes, &points, pool);
    }
    free(mixes.items);
    free(points.items);
    if (is_made) {
        fill_prices(costs);
        find_estimates(costs, pool);
    }
    return ND_MEMORY_STATUS(is_made && !pool->failed, error);
}
