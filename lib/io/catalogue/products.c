#include "io/catalogue/products.h"

nd_status nd_products_add(nd_products *products, const nd_product *product, nd_error *error) {
    if (product->trunks > 0 && products->span.trunks > 0) {
        return ND_FAIL(error, "a catalogue holds one span of trunks, and this is the second: keep "
                              "the one to plan with");
    }
    if (product->capacity_bps > 0 && products->module_count == ND_MAX_MODULES) {
        return ND_FAIL(error, "more than %d modules, which is the limit", ND_MAX_MODULES);
    }
    if (product->trunks > 0) {
        products->span = *product;
    }
    if (product->capacity_bps > 0) {
        products->modules[products->module_count++] = *product;
    }
    return ND_OK;
}
