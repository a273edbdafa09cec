/* Least-cost capacities: the plan made link by link, then the convex optimum, then modules. */
#include <math.h>

#include "numeric/gap.h"
#include "size/capacity/model.h"

/* Sets the first plan and the first bound, and gives the cost of the baseline. */
static double start_from_limits(nd_capacity_model *model, double *plan_bps) {
    bool can_be_bought = true;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        can_be_bought &= !(sized->baseline_bps > sized->most_bps);
        model->lower_bound += nd_capacity_buy(sized, sized->lowest_bps).least_cost;
        plan_bps[link] = sized->baseline_bps;
    }
    nd_capacity_offer(model, plan_bps);
    return can_be_bought ? model->best_cost : NAN;
}

static nd_status optimize(nd_capacity_model *model, nd_error *error) {
    bool has_modules = false;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        has_modules |= sized->pricing == ND_PRICE_MODULAR && sized->load_bps > 0;
    }
    if (nd_capacity_gap_within(model, 1e-14) || nd_watch_expired(&model->problem->watch)) {
        return ND_OK;
    }
    const nd_watch watch = nd_watch_share(&model->problem->watch, has_modules ? 0.3 : 0.85);
    nd_capacity_solve_convex(model, NULL, has_modules ? 1e-2 : 1e-11, &watch);
    model->cut_short = nd_watch_expired(&watch);
    return has_modules && !model->failed ? nd_capacity_search_modules(model, error) : ND_OK;
}

static void write_link(const nd_capacity_model *model, int link, nd_layer_plan *plan) {
    const nd_sized_link *sized = &model->links[link];
    const nd_mix bought =
        sized->catalogue.module_count > 0
            ? nd_cheapest_mix(&sized->catalogue, model->best_bps[link], plan->module_counts[link])
            : nd_capacity_buy(sized, model->best_bps[link]);
    plan->sizes[link] = bought.capacity_bps;
    plan->costs[link] = bought.cost;
}

static nd_status size_model(nd_capacity_model *model, nd_layer_plan *plan, nd_error *error) {
    plan->lower_bound = NAN;
    plan->baseline_cost = NAN;
    plan->stop = ND_NOT_RUN;
    plan->feasible = nd_capacity_find_limits(model, plan->warnings);
    if (!plan->feasible) {
        return ND_OK;
    }
    plan->baseline_cost = start_from_limits(model, plan->sizes);
    if (isinf(model->best_cost)) {
        return ND_FAIL(error, "the delay targets leave too little time for a plan to be computed");
    }
    ND_TRY(optimize(model, error));
    for (int link = 0; link < model->link_count; link++) {
        write_link(model, link, plan);
    }
    plan->lower_bound = fmin(model->lower_bound, model->best_cost);
    plan->stop = nd_stop_reason(&model->problem->watch,
                                nd_capacity_gap_within(model, ND_CLOSED_GAP), model->cut_short);
    nd_notes_add_if(plan->warnings, plan->stop != ND_CONVERGED,
                    "the search for capacities ended before it proved the plan the cheapest; a "
                    "longer time limit may narrow the gap");
    return ND_OK;
}

nd_status nd_size_capacities(const nd_size_problem *problem, nd_layer_plan *plan, nd_error *error) {
    nd_capacity_model model;
    nd_status status = nd_capacity_model_create(&model, problem, error);
    if (status == ND_OK) {
        status = size_model(&model, plan, error);
    }
    if (model.failed) {
        status = ND_OUT_OF_MEMORY(error);
    }
    nd_capacity_model_free(&model);
    return status;
}
