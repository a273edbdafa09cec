/* The part of a design's program that buys capacity for the loads on arcs. */
#include <math.h>
#include <stdlib.h>

#include "size/design/bound/program.h"

bool nd_design_can_use(const nd_design *design, int arc) {
    const nd_design_link *link = &design->links[nd_arc_link(arc)];
    return design->graph.usable[arc] && design->graph.tails[arc] != design->graph.tails[arc ^ 1] &&
           (link->free_load > 0 || link->module_count > 0 || !isnan(link->unit_cost));
}

int nd_program_column(nd_program *program, double cost, double upper, bool is_whole) {
    nd_lp_add_column(program->lp, cost, 0, upper, is_whole);
    if (cost != 0 && !ND_PUSH(&program->costs, ((nd_term){program->column_count, cost}))) {
        program->pool.failed = true;
    }
    return program->column_count++;
}

void nd_program_term(nd_program *program, int column, double coefficient) {
    if (!ND_PUSH(&program->row, ((nd_term){column, coefficient}))) {
        program->pool.failed = true;
    }
}

void nd_program_row(nd_program *program, double lower, double upper) {
    nd_lp_add_row(program->lp, program->row.items, program->row.count, lower, upper);
    program->row.count = 0;
}

/* Capacity beyond all demands together is of no use. */
static double useful_load(const nd_program *program, double load) {
    return fmin(load / program->unit, program->total);
}

static void add_supply(nd_program *program, nd_supply supply) {
    if (!ND_PUSH(&program->supplies, supply)) {
        program->pool.failed = true;
    }
}

static void add_supplies(nd_program *program, int index) {
    const nd_design_link *link = &program->design->links[index];
    nd_program_link *own = &program->links[index];
    *own = (nd_program_link){
        {program->supplies.count, 0}, useful_load(program, link->free_load), ND_NONE};
    for (int type = 0; type < link->module_count; type++) {
        const double load = useful_load(program, link->modules[type].load);
        const double most = program->design->is_one_module ? 1 : ceil(program->total / load);
        const int column = nd_program_column(program, link->modules[type].cost, most, true);
        nd_lp_name(program->lp, "modules_l%d_t%d", index + 1, type + 1);
        add_supply(program, (nd_supply){column, load, true});
    }
    if (!isnan(link->unit_cost)) {
        const int column =
            nd_program_column(program, link->unit_cost * program->unit, INFINITY, false);
        nd_lp_name(program->lp, "bought_l%d", index + 1);
        add_supply(program, (nd_supply){column, 1, false});
    }
    if (link->setup_cost > 0) {
        own->setup = nd_program_column(program, link->setup_cost, 1, true);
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
        nd_program_term(program, 2 * index + side, 1);
        if (is_shared) {
            nd_program_term(program, 2 * index + 1, 1);
        }
        for (int at = 0; at < own->supplies.count; at++) {
            const nd_supply supply = program->supplies.items[own->supplies.first + at];
            nd_program_term(program, supply.column, -supply.load);
        }
        nd_program_row(program, -INFINITY, own->given_load);
        nd_lp_name(program->lp, "capacity_l%d%s", index + 1, side == 0 ? "" : "r");
    }
}

static void add_module_terms(nd_program *program, int index) {
    for (int type = 0; type < program->design->links[index].module_count; type++) {
        const int at = program->links[index].supplies.first + type;
        nd_program_term(program, program->supplies.items[at].column, 1);
    }
}

static void add_choice_rows(nd_program *program, int index) {
    const int setup = program->links[index].setup;
    if (setup != ND_NONE) {
        nd_program_term(program, 2 * index, 1);
        nd_program_term(program, 2 * index + 1, 1);
        nd_program_term(program, setup, -program->total);
        nd_program_row(program, -INFINITY, 0);
        nd_lp_name(program->lp, "used_l%d", index + 1);
    }
    if (program->design->is_one_module && program->design->links[index].module_count > 0) {
        add_module_terms(program, index);
        if (setup != ND_NONE) {
            nd_program_term(program, setup, -1);
        }
        nd_program_row(program, -INFINITY, setup == ND_NONE);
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
    double total = 0;
    for (int demand = 0; demand < design->demand_count; demand++) {
        total += design->demands[demand].amount;
    }
    program->unit = total > 0 ? ldexp(1, ilogb(total / design->graph.node_count)) : 1;
    program->total = total > 0 ? total / program->unit : 1;
    for (int arc = 0; arc < 2 * design->link_count; arc++) {
        nd_program_column(program, design->links[nd_arc_link(arc)].routing_cost * program->unit,
                          nd_design_can_use(design, arc) ? INFINITY : 0, false);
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
    free(program->row.items);
    free(program->costs.items);
    nd_pool_free(&program->pool);
}
