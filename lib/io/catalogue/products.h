/* What a price catalogue holds, as its two readers fill it. For catalogue.c. */
#ifndef ND_IO_CATALOGUE_PRODUCTS_H
#define ND_IO_CATALOGUE_PRODUCTS_H

#include "model/matrix.h"

enum { ND_MAX_MODULES = 100 };

typedef struct {
    double capacity_bps; /* of a module */
    double trunks;       /* of a span */
    double cost, cost_per_km;
    nd_label label;
} nd_product;

typedef struct {
    nd_product modules[ND_MAX_MODULES];
    int module_count;
    nd_product span; /* of 0 trunks if there is none */
} nd_products;

/* As a module if it has a capacity, and as the span if it has trunks. */
nd_status nd_products_add(nd_products *products, const nd_product *product, nd_error *error);

#endif
