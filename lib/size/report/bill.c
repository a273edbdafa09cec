#include "size/report/bill.h"

#include <math.h>
#include <stdlib.h>

enum { ITEM, COUNT, CAPACITY, COST };

static const nd_column COLUMNS[] = {
    [ITEM] = ND_TEXT_COLUMN("item", "item"),
    [COUNT] = ND_NUMBER_COLUMN("count", "count", ND_COUNT),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity in all", ND_RATE),
    [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_NUMBER),
};

static void add(nd_materials *bill, const char *item, nd_amount amount) {
    if (bill->failed || !(amount.count > 0 || amount.capacity_bps > 0 || amount.cost > 0)) {
        return;
    }
    const int number = item == NULL ? ND_NONE : nd_names_add(&bill->items, item);
    if (number == ND_NONE || number == bill->amounts.count) {
        bill->failed = number == ND_NONE || !ND_PUSH(&bill->amounts, amount);
        return;
    }
    nd_amount *sum = &bill->amounts.items[number];
    sum->count += amount.count;
    sum->capacity_bps += amount.capacity_bps;
    sum->cost += amount.cost;
}

static void add_modules(nd_materials *bill, const nd_network *network, const nd_link *link,
                        const double *counts, nd_pool *scratch) {
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module *module = &network->modules.items[link->modules.first + at];
        const char *name = nd_network_text(network, module->label.name);
        if (counts[at] > 0) {
            add(bill,
                nd_pool_format(scratch, "%s %s", nd_show(ND_RATE, module->capacity_bps).text,
                               name == NULL ? "module" : name),
                (nd_amount){counts[at], counts[at] * module->capacity_bps,
                            counts[at] * module->cost});
        }
    }
}

static void add_link(nd_materials *bill, const nd_network *network, const nd_plan *plan, int index,
                     nd_pool *scratch) {
    const nd_link *link = &network->links.items[index];
    const nd_layer_plan *packets = &plan->layers[ND_PACKETS];
    const double trunks = nd_plan_bought(plan, index, ND_CALLS);
    if (link->modules.count > 0) {
        add_modules(bill, network, link, packets->module_counts[index], scratch);
    } else {
        add(bill, "capacity by the Mb/s",
            (nd_amount){NAN, nd_plan_bought(plan, index, ND_PACKETS), packets->costs[index]});
    }
    add(bill,
        link->trunk_step > 1 ? nd_pool_format(scratch, "span of %.0f trunks", link->trunk_step)
                             : "trunk",
        (nd_amount){trunks / link->trunk_step, NAN, plan->layers[ND_CALLS].costs[index]});
}

void nd_materials_add_plan(nd_materials *bill, const nd_network *network, const nd_plan *plan) {
    nd_pool scratch = {0};
    double use_cost = 0;
    for (int index = 0; index < network->links.count; index++) {
        if (!network->links.items[index].fixed) {
            add_link(bill, network, plan, index, &scratch);
        }
        use_cost += plan->use_costs[index];
    }
    add(bill, "set-up and routing", (nd_amount){NAN, NAN, use_cost});
    nd_pool_free(&scratch);
}

void nd_materials_add_result(nd_materials *bill, const nd_result *result) {
    const nd_table *table = nd_result_table(result, "materials");
    for (int row = 0; table != NULL && row < nd_table_rows(table); row++) {
        add(bill, nd_table_cell(table, row, ITEM).text,
            (nd_amount){nd_table_cell(table, row, COUNT).number,
                        nd_table_cell(table, row, CAPACITY).number,
                        nd_table_cell(table, row, COST).number});
    }
}

void nd_materials_report(const nd_materials *bill, nd_result *result) {
    result->pool.failed |= bill->failed;
    nd_table *table = nd_result_edit_table(result, "materials");
    if (table == NULL) {
        table = nd_result_add_table(result, "materials", COLUMNS, ND_COUNT_OF(COLUMNS));
    }
    if (table == NULL) {
        return;
    }
    nd_table_clear(table);
    table->is_detail = true;
    for (int item = 0; item < bill->amounts.count; item++) {
        const nd_amount *amount = &bill->amounts.items[item];
        nd_table_add_row(table, amount->cost);
        nd_row_text(table, ITEM, nd_name(&bill->items, item));
        nd_row_number(table, COUNT, amount->count);
        nd_row_number(table, CAPACITY, amount->capacity_bps);
        nd_row_number(table, COST, amount->cost);
    }
}

void nd_materials_free(nd_materials *bill) {
    nd_names_free(&bill->items);
    free(bill->amounts.items);
}
