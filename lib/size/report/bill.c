#include "size/report/bill.h"

#include <math.h>
#include <stdlib.h>

#include "eval/report/keys.h"
#include "model/tariff.h"

enum {
    ID,
    FROM,
    TO,
    OLD_CAPACITY,
    ADDED_CAPACITY,
    CAPACITY,
    MEMBERS,
    OLD_TRUNKS,
    ADDED_TRUNKS,
    TRUNKS,
    PARTS,
    COST
};
enum { MODULE_CAPACITY, MODULE_COUNT, MODULE_COST, MODULE_NAME };

static const nd_column COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [OLD_CAPACITY] = ND_NUMBER_COLUMN("installed_capacity_bps", "was", ND_RATE),
    [ADDED_CAPACITY] = ND_NUMBER_COLUMN("added_capacity_bps", "added", ND_RATE),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [MEMBERS] = ND_NUMBER_COLUMN("members", "members", ND_COUNT),
    [OLD_TRUNKS] = ND_NUMBER_COLUMN("installed_trunks", "was", ND_COUNT),
    [ADDED_TRUNKS] = ND_NUMBER_COLUMN("added_trunks", "added", ND_COUNT),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [PARTS] = ND_TEXT_COLUMN("parts", "made of"),
    [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
};

static const nd_column MODULE_COLUMNS[] = {
    [MODULE_CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [MODULE_COUNT] = ND_NUMBER_COLUMN("count", "count", ND_COUNT),
    [MODULE_COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
    [MODULE_NAME] = ND_TEXT_COLUMN("name", "name"),
};

enum { ITEM, ITEM_COUNT, ITEM_CAPACITY, ITEM_COST };

static const nd_column ITEM_COLUMNS[] = {
    [ITEM] = ND_TEXT_COLUMN("item", "item"),
    [ITEM_COUNT] = ND_NUMBER_COLUMN("count", "count", ND_COUNT),
    [ITEM_CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity in all", ND_RATE),
    [ITEM_COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
};

static const char *add_part(nd_pool *pool, const char *parts, double count, const char *part) {
    return nd_pool_format(pool, "%s%s%s \u00d7 %s", parts == NULL ? "" : parts,
                          parts == NULL ? "" : " + ", nd_show(ND_COUNT, count).text, part);
}

const char *nd_plan_parts(const nd_sizing *sizing, int link, nd_pool *pool) {
    const nd_network *network = sizing->network;
    const nd_link *own = &network->links.items[link];
    const char *parts = NULL;
    if (own->fixed) {
        return nd_link_is_out(network, link)  ? "down"
               : nd_has_unlimited_trunks(own) ? ND_UNLIMITED
                                              : "fixed";
    }
    for (int at = 0; at < own->modules.count; at++) {
        const nd_module *module = &network->modules.items[own->modules.first + at];
        const double count = sizing->plan.layers[ND_PACKETS].module_counts[link][at];
        if (count > 0) {
            parts = add_part(pool, parts, count, nd_show(ND_RATE, module->capacity_bps).text);
        }
    }
    const double trunks = nd_plan_bought(&sizing->plan, link, ND_CALLS);
    if (own->trunk_step > 1 && trunks > 0) {
        parts = add_part(pool, parts, trunks / own->trunk_step,
                         nd_show(ND_COUNT, own->trunk_step).text);
    }
    return parts;
}

/* A failure sticks in `pool`. */
static void add_item(nd_materials *materials, const char *item, nd_amount amount, nd_pool *pool) {
    if (pool->failed || !(amount.count > 0 || amount.capacity_bps > 0 || amount.cost > 0)) {
        return;
    }
    const int number = nd_names_add(&materials->items, item);
    if (number == ND_NONE || number == materials->amounts.count) {
        pool->failed = number == ND_NONE || !ND_PUSH(&materials->amounts, amount);
        return;
    }
    nd_amount *sum = &materials->amounts.items[number];
    sum->count += amount.count;
    sum->capacity_bps += amount.capacity_bps;
    sum->cost += amount.cost;
}

static void free_materials(nd_materials *materials) {
    nd_names_free(&materials->items);
    free(materials->amounts.items);
}

static void add_materials(nd_bill *bill, const nd_sizing *sizing, int index, nd_materials *own) {
    const nd_network *network = sizing->network;
    const nd_plan *plan = &sizing->plan;
    const nd_link *link = &network->links.items[index];
    const nd_layer_plan *packets = &plan->layers[ND_PACKETS];
    nd_pool *pool = &bill->pool;
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module_purchase bought = {index, bill->modules.count, link->modules.first + at,
                                           packets->module_counts[index][at]};
        const nd_module *module = &network->modules.items[bought.module];
        const char *name = nd_network_text(network, module->label.name);
        if (bought.count > 0) {
            pool->failed |= !ND_PUSH(&bill->modules, bought);
            add_item(own,
                     nd_pool_format(pool, "%s %s", nd_show(ND_RATE, module->capacity_bps).text,
                                    name == NULL ? "module" : name),
                     (nd_amount){bought.count, bought.count * module->capacity_bps,
                                 bought.count * module->cost},
                     pool);
        }
    }
    if (link->modules.count == 0) {
        add_item(own, "capacity by the Mb/s",
                 (nd_amount){NAN, nd_plan_bought(plan, index, ND_PACKETS), packets->costs[index]},
                 pool);
    }
    add_item(own,
             link->trunk_step > 1 ? nd_pool_format(pool, "span of %.0f trunks", link->trunk_step)
                                  : "trunk",
             (nd_amount){nd_plan_bought(plan, index, ND_CALLS) / link->trunk_step, NAN,
                         plan->layers[ND_CALLS].costs[index]},
             pool);
}

static void add_link(nd_bill *bill, const nd_sizing *sizing, int link) {
    nd_link_purchase *sum = &bill->links[link];
    const char *parts = nd_plan_parts(sizing, link, &bill->pool);
    sum->capacity_bps += nd_plan_bought(&sizing->plan, link, ND_PACKETS);
    sum->trunks += nd_plan_bought(&sizing->plan, link, ND_CALLS);
    sum->cost += nd_plan_link_cost(&sizing->plan, link);
    if (sum->parts == NULL) {
        sum->parts = parts;
    } else if (parts != NULL && !sizing->network->links.items[link].fixed) {
        sum->parts = nd_pool_format(&bill->pool, "%s, then %s", sum->parts, parts);
    }
}

static int by_link_then_turn(const void *one, const void *other) {
    const nd_module_purchase *first = one;
    const nd_module_purchase *second = other;
    return first->link != second->link ? first->link - second->link : first->turn - second->turn;
}

void nd_bill_add(nd_bill *bill, const nd_sizing *sizing) {
    const nd_network *network = sizing->network;
    nd_materials own = {0};
    double use_cost = 0;
    if (bill->links == NULL) {
        bill->links = ND_NEW(&bill->pool, nd_link_purchase, network->links.count);
    }
    for (int link = 0; link < network->links.count && !bill->pool.failed; link++) {
        add_link(bill, sizing, link);
        if (!network->links.items[link].fixed) {
            add_materials(bill, sizing, link, &own);
        }
        use_cost += sizing->plan.use_costs[link];
        add_item(&own, "calls carried", (nd_amount){NAN, NAN, sizing->plan.call_costs[link]},
                 &bill->pool);
    }
    add_item(&own, "set-up and routing", (nd_amount){NAN, NAN, use_cost}, &bill->pool);
    for (int item = 0; item < own.amounts.count; item++) {
        add_item(&bill->materials, nd_name(&own.items, item), own.amounts.items[item], &bill->pool);
    }
    free_materials(&own);
    if (bill->modules.count > 0) {
        qsort(bill->modules.items, (size_t)bill->modules.count, sizeof *bill->modules.items,
              by_link_then_turn);
    }
}

static void add_link_row(const nd_bill *bill, const nd_network *network, int index,
                         nd_table *table) {
    const nd_link *link = &network->links.items[index];
    const nd_link_purchase *bought = &bill->links[index];
    nd_table_add_row(table, bought->cost);
    nd_row_text(table, ID, nd_link_id(network, index));
    nd_row_text(table, FROM, nd_node_id(network, link->from));
    nd_row_text(table, TO, nd_node_id(network, link->to));
    nd_row_number(table, OLD_CAPACITY, bill->installed[index].capacity_bps);
    nd_row_number(table, CAPACITY, link->capacity_bps);
    nd_row_number(table, MEMBERS, link->capacity_bps > 0 ? link->members : NAN);
    nd_row_number(table, OLD_TRUNKS, bill->installed[index].trunks);
    nd_row_number(table, TRUNKS, link->trunks);
    nd_row_number(table, ADDED_CAPACITY, bought->capacity_bps);
    nd_row_number(table, ADDED_TRUNKS, bought->trunks);
    nd_row_text(table, PARTS, bought->parts);
    nd_row_number(table, COST, bought->cost);
}

static void add_module_row(const nd_module_purchase *bought, const nd_network *network,
                           nd_table *table) {
    const nd_module *module = &network->modules.items[bought->module];
    nd_table_add_row(table, 0);
    nd_row_number(table, MODULE_CAPACITY, module->capacity_bps);
    nd_row_number(table, MODULE_COUNT, bought->count);
    nd_row_number(table, MODULE_COST, bought->count * module->cost);
    nd_row_text(table, MODULE_NAME, nd_network_text(network, module->label.name));
}

/* Otherwise the modules say it all. */
static bool counts_members(const nd_network *network, const nd_link *installed) {
    bool has_bundle = false;
    for (int link = 0; link < network->links.count; link++) {
        has_bundle |= installed[link].members > 1 || installed[link].min_members > 1;
    }
    return has_bundle || network->targets.survives[ND_MEMBER_RISK];
}

static void report_members(const nd_network *network, const nd_link *installed, nd_result *result) {
    const char *key = counts_members(network, installed) ? NULL : "members";
    nd_drop_keys(result, &key, 1);
    const bool loses_members = network->targets.survives[ND_MEMBER_RISK];
    const bool has_packets = nd_matrix_has(&network->matrices.items[0], ND_PACKETS);
    nd_notes_add_if(&result->assumptions, loses_members && !has_packets,
                    "any one span of a trunk group may fail, and a group of one span fails whole");
    nd_notes_add_if(&result->assumptions, loses_members && has_packets,
                    "each module is a member, and the largest fails; a link that carries traffic "
                    "has one to spare, unless the plan survives the loss of the whole link");
}

void nd_bill_report(const nd_bill *bill, const nd_network *network, nd_result *result) {
    nd_table *links = nd_result_add_table(result, "plan", COLUMNS, ND_COUNT_OF(COLUMNS));
    nd_table *modules =
        nd_table_add_child(links, "modules", MODULE_COLUMNS, ND_COUNT_OF(MODULE_COLUMNS));
    nd_table *items =
        nd_result_add_table(result, "materials", ITEM_COLUMNS, ND_COUNT_OF(ITEM_COLUMNS));
    result->pool.failed |= bill->pool.failed;
    if (result->pool.failed) {
        return;
    }
    modules->is_detail = items->is_detail = true; /* people read `parts` */
    for (int link = 0, at = 0; bill->links != NULL && link < network->links.count; link++) {
        add_link_row(bill, network, link, links);
        for (; at < bill->modules.count && bill->modules.items[at].link == link; at++) {
            add_module_row(&bill->modules.items[at], network, modules);
        }
    }
    for (int item = 0; item < bill->materials.amounts.count; item++) {
        const nd_amount *amount = &bill->materials.amounts.items[item];
        nd_table_add_row(items, amount->cost);
        nd_row_text(items, ITEM, nd_name(&bill->materials.items, item));
        nd_row_number(items, ITEM_COUNT, amount->count);
        nd_row_number(items, ITEM_CAPACITY, amount->capacity_bps);
        nd_row_number(items, ITEM_COST, amount->cost);
    }
    report_members(network, bill->installed != NULL ? bill->installed : network->links.items,
                   result);
}

void nd_bill_free(nd_bill *bill) {
    free(bill->modules.items);
    free_materials(&bill->materials);
    nd_pool_free(&bill->pool);
}
