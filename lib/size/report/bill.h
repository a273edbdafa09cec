/* What one plan buys, or several in turn: link by link, and as a bill of materials. */
#ifndef ND_SIZE_REPORT_BILL_H
#define ND_SIZE_REPORT_BILL_H

#include "report/result.h"
#include "size/sizing.h"

typedef struct {
    double capacity_bps, trunks; /* added; NAN in a layer that is not sized */
    const char *parts;           /* in words, or NULL */
    double cost;
} nd_link_purchase;

typedef struct {
    int link, turn, module; /* the last in network->modules */
    double count;
} nd_module_purchase;

typedef struct {
    double count, capacity_bps; /* in all; NAN where the item has none */
    double cost;
} nd_amount;

typedef struct {
    nd_names items;
    ND_ARRAY(nd_amount) amounts; /* by item */
} nd_materials;

/* Zeroed is empty. Lack of memory sticks in the pool, and nd_bill_report passes it on. */
typedef struct {
    const nd_link *installed; /* before the first plan; the caller sets it */
    nd_link_purchase *links;
    ND_ARRAY(nd_module_purchase) modules; /* by link, and then in turn */
    nd_materials materials;
    nd_pool pool;
} nd_bill;

/* What the plan buys for a link, in words ("2 × 10 Gb/s"); NULL for nothing that comes in parts. */
const char *nd_plan_parts(const nd_sizing *sizing, int link, nd_pool *pool);

void nd_bill_add(nd_bill *bill, const nd_sizing *sizing);

/* Adds the tables `plan`, `modules` and `materials`. `network` has the last plan installed. */
void nd_bill_report(const nd_bill *bill, const nd_network *network, nd_result *result);

void nd_bill_free(nd_bill *bill);

#endif
