/* A plan's bill of materials: how many of each thing it buys, over all links, and for how much. */
#ifndef ND_SIZE_REPORT_BILL_H
#define ND_SIZE_REPORT_BILL_H

#include "size/report/plan.h"

typedef struct {
    double count, capacity_bps; /* in all; NAN where the item has none */
    double cost;
} nd_amount;

/* Zeroed is empty. Lack of memory sticks, and nd_materials_report passes it on. */
typedef struct {
    nd_names items;
    ND_ARRAY(nd_amount) amounts; /* by item */
    bool failed;
} nd_materials;

/* Each adds to the bill: what a plan buys, or the bill that a result holds. */
void nd_materials_add_plan(nd_materials *bill, const nd_network *network, const nd_plan *plan);
void nd_materials_add_result(nd_materials *bill, const nd_result *result);

/* Makes it the result's table `materials`, in place of any that it has. */
void nd_materials_report(const nd_materials *bill, nd_result *result);

void nd_materials_free(nd_materials *bill);

#endif
