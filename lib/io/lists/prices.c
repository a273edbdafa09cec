/* The rows of a list of prices. */
#include "io/lists/list.h"

#include <math.h>

#include "io/settings.h"

static nd_status take_product(nd_list *list, nd_products *products) {
    nd_product product = {.cost = NAN};
    for (int at = 0; at < list->other_count; at++) {
        nd_list_column *column = &list->others[at];
        const char *text = nd_list_cell(list, column);
        if (!nd_list_is_blank(text)) {
            ND_TRY(column->number.name != NULL
                       ? nd_list_take_number(list, column, &product)
                       : nd_label_set(list->network, &product.label,
                                      nd_setting_of(column->key, text), list->error));
        }
    }
    if (product.capacity_bps == 0 && product.trunks == 0) {
        return ND_FAIL(list->error,
                       "the row has no capacity and no trunks: give one, or delete it");
    }
    if (isnan(product.cost) && product.cost_per_km == 0) {
        return ND_FAIL(list->error, "the row has no cost: give one, or delete it");
    }
    product.cost = isnan(product.cost) ? 0 : product.cost;
    return nd_products_add(products, &product, list->error);
}

nd_status nd_list_take_prices(nd_list *list, nd_products *products) {
    ND_TRY(nd_list_next_item(list));
    if (list->table.cells.count == 0) {
        return ND_FAIL(list->error, "it has a header, but no prices");
    }
    while (list->table.cells.count > 0) {
        ND_TRY(take_product(list, products));
        ND_TRY(nd_list_next_item(list));
    }
    return ND_OK;
}
