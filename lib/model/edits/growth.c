#include "model/edits/growth.h"

typedef struct {
    double own_count, other_count;
    nd_growth_range own; /* NAN without any */
} census;

static census take_census(const nd_network *network) {
    census found = {.own = {NAN, NAN}};
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const double growth = nd_flow_profile(matrix, flow)->growth;
            if (isnan(growth)) {
                found.other_count++;
            } else {
                found.own_count++;
                found.own =
                    (nd_growth_range){fmin(found.own.least, growth), fmax(found.own.most, growth)};
            }
        }
    }
    return found;
}

bool nd_has_own_growth(const nd_network *network) {
    return take_census(network).own_count > 0;
}

nd_growth_range nd_growth_range_of(const nd_network *network, double usual) {
    const census found = take_census(network);
    return found.own_count > 0 && found.other_count == 0
               ? found.own
               : (nd_growth_range){fmin(found.own.least, usual), fmax(found.own.most, usual)};
}

static double growth_of(const nd_matrix *matrix, int flow, double usual) {
    const double own = nd_flow_profile(matrix, flow)->growth;
    return isnan(own) ? usual : own;
}

void nd_matrix_grow(nd_matrix *matrix, double usual, int first, int last) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const double growth = growth_of(matrix, flow, usual);
        matrix->flows.items[flow].amount *= nd_growth_factor(growth, growth < 0 ? first : last);
    }
}

double nd_overall_growth(const nd_network *network, double usual, int years) {
    double today[2] = {0, 0};
    double grown[2] = {0, 0};
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_traffic traffic = nd_flow_profile(matrix, flow)->traffic;
            const double amount = matrix->flows.items[flow].amount;
            today[traffic] += amount;
            grown[traffic] += amount * nd_growth_factor(growth_of(matrix, flow, usual), years);
        }
    }
    const nd_traffic traffic = today[ND_PACKETS] > 0 ? ND_PACKETS : ND_CALLS;
    return today[traffic] > 0 ? grown[traffic] / today[traffic] : 1;
}

void nd_assume_growth(const nd_network *network, double usual, int years, nd_notes *assumptions) {
    const census found = years > 0 ? take_census(network) : (census){0};
    if (found.own_count == 0) {
        return;
    }
    const bool is_even = found.own.least == found.own.most;
    nd_notes_add(assumptions, "%s of %s flows %s: %s%s%s a year",
                 nd_show(ND_COUNT, found.own_count).text,
                 nd_show(ND_COUNT, found.own_count + found.other_count).text,
                 found.own_count == 1 ? "has its own growth" : "have their own growth",
                 nd_show(ND_GROWTH, found.own.least).text, is_even ? "" : " to ",
                 is_even ? "" : nd_show(ND_GROWTH, found.own.most).text);
    nd_notes_add_if(assumptions, found.other_count > 0,
                    "flows without a growth of their own grow by %s a year (--growth)",
                    nd_show(ND_GROWTH, usual).text);
    nd_notes_add_if(assumptions, found.other_count == 0 && usual != 0,
                    "--growth is not used, as every flow has its own");
}
