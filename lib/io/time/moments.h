/* The times that a table's stamps name, however each is spelled. */
#ifndef ND_IO_TIME_MOMENTS_H
#define ND_IO_TIME_MOMENTS_H

#include "model/network.h"

/* Starts zeroed. Moments are numbered as they came. */
typedef struct {
    nd_names spellings;
    nd_ints moment_of;     /* by spelling */
    nd_names keys;         /* by moment: what all its spellings share */
    nd_ints firsts;        /* by moment: its first spelling */
    unsigned unfit_orders; /* a bit for each order of day, month and year that some stamp defies */
} nd_moments;

/* The first spelling of the stamp's time, which lasts until the next call. NULL without memory. */
const char *nd_moments_add(nd_moments *moments, const char *text);

/* Whether all have dates, which can be read in one way only. */
bool nd_moments_have_order(const nd_moments *moments);

/* Since 1970, if they have an order. */
double nd_moment_ms(const nd_moments *moments, int moment);

void nd_moments_free(nd_moments *moments);

#endif
