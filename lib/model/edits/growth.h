/* Growth by the year. A flow has its own, or else the `usual` one of the study. */
#ifndef ND_MODEL_EDITS_GROWTH_H
#define ND_MODEL_EDITS_GROWTH_H

#include "model/network.h"

/* Never 0, so that a flow with traffic has some in every year. */
static inline double nd_growth_factor(double growth, int years) {
    return fmax(pow(1 + growth, years), 1e-30);
}

bool nd_has_own_growth(const nd_network *network);

typedef struct {
    double least, most;
} nd_growth_range;

/* Over all flows; `usual` if there are none. */
nd_growth_range nd_growth_range_of(const nd_network *network, double usual);

/* Gives each flow its most in the years from `first` to `last`. */
void nd_matrix_grow(nd_matrix *matrix, double usual, int first, int last);

/* The factor on the total of all packets, or without any on that of all calls. */
double nd_overall_growth(const nd_network *network, double usual, int years);

/* Says which flows have their own, if any do and there are years to grow in. */
void nd_assume_growth(const nd_network *network, double usual, int years, nd_notes *assumptions);

#endif
