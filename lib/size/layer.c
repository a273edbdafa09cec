#include "size/layer.h"

#include <math.h>
#include <stdio.h>

#include "base/text/quantity.h"

double nd_kept_size(const nd_size_problem *problem, int link, nd_traffic traffic) {
    const double installed = nd_size_of(&problem->network->links.items[link], traffic);
    return problem->keeps_installed && installed > 0 && isfinite(installed) ? installed : 0;
}

nd_member_need nd_member_need_of(const nd_size_problem *problem, int link) {
    if (problem->member_needs == NULL) {
        return (nd_member_need){0};
    }
    const int half = nd_half_of(problem, link);
    const nd_member_need own = problem->member_needs[link];
    const nd_member_need other = half == ND_NONE ? own : problem->member_needs[half];
    return (nd_member_need){fmax(own.left_bps, other.left_bps),
                            fmax(own.floor_bps, other.floor_bps),
                            own.may_be_single && other.may_be_single};
}

double nd_floor_size(const nd_size_problem *problem, int link, nd_traffic traffic) {
    const double given = problem->floors == NULL ? 0 : problem->floors[link];
    return fmax(fmax(nd_kept_size(problem, link, traffic), given),
                traffic == ND_PACKETS ? nd_member_need_of(problem, link).floor_bps : 0);
}

void nd_size_progress(const nd_watch *watch, nd_traffic traffic, double cost, double bound) {
    if (watch->progress == NULL || !isfinite(cost) || cost <= 0) {
        return;
    }
    const double proven = isnan(bound) ? 0 : fmin(1, bound / cost);
    char text[200];
    const int length =
        snprintf(text, sizeof text, "%s: cost %s", traffic == ND_CALLS ? "trunks" : "capacity",
                 nd_show(ND_NUMBER, cost).text);
    if (!isnan(bound)) {
        snprintf(text + length, sizeof text - (size_t)length, ", bound %s, gap %s",
                 nd_show(ND_NUMBER, fmin(bound, cost)).text,
                 nd_show(ND_PROBABILITY, 1 - proven).text);
    }
    nd_watch_report(watch, proven, text);
}

nd_layer_plan nd_layer_plan_new(const nd_network *network, nd_notes *warnings, nd_pool *pool) {
    const nd_layer_plan plan = {.feasible = true,
                                .sizes = ND_NEW(pool, double, network->links.count),
                                .costs = ND_NEW(pool, double, network->links.count),
                                .module_counts = ND_NEW(pool, double *, network->links.count),
                                .warnings = warnings};
    for (int link = 0; !pool->failed && link < network->links.count; link++) {
        plan.module_counts[link] = ND_NEW(pool, double, network->links.items[link].modules.count);
    }
    return plan;
}

void nd_layer_plan_copy(const nd_network *network, nd_layer_plan *copy, const nd_layer_plan *plan) {
    for (int link = 0; link < network->links.count; link++) {
        copy->sizes[link] = plan->sizes[link];
        copy->costs[link] = plan->costs[link];
        for (int at = 0; at < network->links.items[link].modules.count; at++) {
            copy->module_counts[link][at] = plan->module_counts[link][at];
        }
    }
}

double nd_layer_plan_cost(const nd_network *network, const nd_layer_plan *plan) {
    double cost = 0;
    for (int link = 0; link < network->links.count; link++) {
        cost += plan->costs[link];
    }
    return cost;
}

void nd_size_hand_over(const nd_size_problem *problem, nd_solved_program program) {
    if (problem->last_program == NULL || program.lp == NULL) {
        nd_lp_free(program.lp);
        return;
    }
    nd_lp_free(problem->last_program->lp);
    *problem->last_program = program;
}

nd_status nd_solved_program_write(const nd_solved_program *program, const char *path,
                                  nd_error *error) {
    static const char *const COLUMNS[] = {
        [ND_PACKETS] = "capacities.\nEach variable takes a link one level of capacity higher",
        [ND_CALLS] = "trunks.\nThe variables are each link's steps of trunks above its least, "
                     "then measures of blocking"};
    if (program->lp == NULL) {
        return ND_FAIL(error, "--export-lp has nothing to write: on given routes these sizes need "
                              "no linear program (as with prices by the unit, or utilization "
                              "targets alone); leave it out, or, for one matrix of packets with "
                              "only a utilization target, add --routing optimal");
    }
    nd_pool pool = {0};
    const char *comment = nd_pool_format(
        &pool,
        "The last program that netdim solved for %s.\n"
        "Sizes cost %.17g + %.17g * the objective.\n"
        "Targets are not linear. The rows are those that the search needed, so a solution\n"
        "may still miss a target: check it with netdim eval.",
        COLUMNS[program->traffic], program->base_cost, program->cost_unit);
    const nd_status status =
        comment == NULL ? ND_OUT_OF_MEMORY(error) : nd_lp_write(program->lp, comment, path, error);
    nd_pool_free(&pool);
    return status;
}
