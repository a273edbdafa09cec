/* The part of a design's program that buys capacity for the loads on arcs. */
#include <math.h>
#include <stdlib.h>

#include "size/design/bound/program.h"

bool nd_design_can_use(const nd_design *design, int arc) {
    const nd_design_link *link = &design->links[nd_arc_link(arc)];
    return design->graph.usable[arc] && design->graph.tails[arc] != design->graph.tails[arc ^ 1] &&
           (link->free_load > 0 || link->module_count > 0 || !isnan(link->unit_cost));
}

/* Capacity beyond all demands together is of no use. */
static double useful_load(const nd_program *program, double load) {
    return fmin(load / program->unit, program->total);
}

static void add_supply(nd_program *program, nd_supply supply) {
    program->pool.failed |= !ND_PUSH(&program->supplies, supply);
}

static void add_supplies(nd_program *program, int index) {
    const nd_design_link *link = &program->design->links[index];
    nd_program_link *own = &program->links[index];
    *own = (nd_program_link){
        {program->supplies.count, 0}, useful_load(program, link->free_load), ND_NONE};
    for (int type = 0; type < link->module_count; type++) {
        const double load = useful_load(program, link->modules[type].load);
        const double most = program->design->is_one_module ? 1 : ceil(program->total / load);
        const int column = nd_lp_add_column(program->lp, link->modules[type].cost, 0, most, true);
        nd_lp_name(program->lp, "modules_l%d_t%d", index + 1, type + 1);
        add_supply(program, (nd_supply){column, load, true});
    }
    if (!isnan(link->unit_cost)) {
        const int column =
            nd_lp_add_column(program->lp, link->unit_cost * program->unit, 0, INFINITY, false);
        nd_lp_name(program->lp, "bought_l%d", index + 1);
        add_supply(program, (nd_supply){column, 1, false});
    }
    if (link->setup_cost > 0) {
        own->setup = nd_lp_add_column(program->lp, link->setup_cost, 0, 1, true);
        nd_lp_name(program->lp, "setup_l%d", index + 1);
        if (own->given_load > 0) {
            add_supply(program, (nd_supply){own->setup, own->given_load, true});
            own->given_load = 0;
        }
    }
    own->supplies.count = program->supplies.count - own->supplies.first;
}

static void add_capacity_rows(nd_program *program, int index) {
    const bool is_shared = program->design->links[index].is_shared;
    const nd_program_link *own = &program->links[index];
    for (int side = 0; side < (is_shared ? 1 : 2); side++) {
        nd_lp_add_term(program->lp, 2 * index + side, 1);
        if (is_shared) {
            nd_lp_add_term(program->lp, 2 * index + 1, 1);
        }
        for (int at = 0; at < own->supplies.count; at++) {
            const nd_supply supply = program->supplies.items[own->supplies.first + at];
            nd_lp_add_term(program->lp, supply.column, -supply.load);
        }
        nd_lp_end_row(program->lp, -INFINITY, own->given_load);
        nd_lp_name(program->lp, "capacity_l%d%s", index + 1, side == 0 ? "" : "r");
    }
}

static void add_choice_rows(nd_program *program, int index) {
    const int setup = program->links[index].setup;
    if (setup != ND_NONE) {
        nd_lp_add_term(program->lp, 2 * index, 1);
        nd_lp_add_term(program->lp, 2 * index + 1, 1);
        nd_lp_add_term(program->lp, setup, -program->total);
        nd_lp_end_row(program->lp, -INFINITY, 0);
        nd_lp_name(program->lp, "used_l%d", index + 1);
    }
    if (program->design->is_one_module && program->design->links[index].module_count > 0) {
        for (int type = 0; type < program->design->links[index].module_count; type++) {
            const int at = program->links[index].supplies.first + type;
            nd_lp_add_term(program->lp, program->supplies.items[at].column, 1);
        }
        if (setup != ND_NONE) {
            nd_lp_add_term(program->lp, setup, -1);
        }
        nd_lp_end_row(program->lp, -INFINITY, setup == ND_NONE);
        nd_lp_name(program->lp, "one_module_l%d", index + 1);
    }
}

nd_status nd_program_create(nd_program *program, const nd_design *design, nd_error *error) {
    *program = (nd_program){.design = design, .lp = nd_lp_new(), .unit = 1};
    program->links = ND_NEW(&program->pool, nd_program_link, design->link_count);
    program->members = ND_NEW(&program->pool, int, design->demand_count);
    if (program->lp == NULL || program->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    const double total = nd_design_total(design);
    program->unit = total > 0 ? ldexp(1, ilogb(total / design->graph.node_count)) : 1;
    program->total = total > 0 ? total / program->unit : 1;
    for (int arc = 0; arc < 2 * design->link_count; arc++) {
        nd_lp_add_column(program->lp, design->links[nd_arc_link(arc)].routing_cost * program->unit,
                         0, nd_design_can_use(design, arc) ? INFINITY : 0, false);
        nd_lp_name(program->lp, "load_l%d%s", nd_arc_link(arc) + 1, arc % 2 == 0 ? "" : "r");
    }
    for (int link = 0; link < design->link_count; link++) {
        add_supplies(program, link);
        if (program->pool.failed) {
            break;
        }
        add_capacity_rows(program, link);
        add_choice_rows(program, link);
    }
    return program->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

void nd_program_free(nd_program *program) {
    nd_lp_free(program->lp);
    free(program->supplies.items);
    free(program->commodities.items);
    free(program->paths.items);
    free(program->path_arcs.items);
    nd_pool_free(&program->pool);
}
