#include "size/design/design.h"

double nd_design_total(const nd_design *design) {
    double total = 0;
    for (int demand = 0; demand < design->demand_count; demand++) {
        total += design->demands[demand].amount;
    }
    return total;
}

double nd_design_propagation_s(const nd_design *design, const int *arcs, int hop_count) {
    double propagation_s = 0;
    for (int hop = 0; hop < hop_count; hop++) {
        propagation_s += design->links[nd_arc_link(arcs[hop])].propagation_s;
    }
    return propagation_s;
}
