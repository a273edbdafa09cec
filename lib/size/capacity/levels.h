/* A short list of levels that stands for all the capacities that a link could have.
 *
 * The list is a relaxation, however short: no capacity costs less, or delays less, than the list
 * says. It is made finer where a solution uses it, until it is exact there. */
#ifndef ND_SIZE_CAPACITY_LEVELS_H
#define ND_SIZE_CAPACITY_LEVELS_H

#include "size/capacity/model.h"

/* Of a modular link: every mix above the level before, up to this capacity, at the cost of the
 * cheapest. Of a linear one: a corner of a line that runs under its delay. */
typedef struct {
    double capacity_bps, cost;
    bool is_exact; /* nothing is gained by splitting the step up to it */
} nd_level;

/* Zeroed is empty. */
typedef struct {
    ND_ARRAY(nd_level) levels;
    nd_doubles marks_bps; /* where levels end */
} nd_level_list;

/* Makes the levels, up to those that cost `spend` more than the first. False if memory runs out. */
bool nd_level_list_build(nd_level_list *list, const nd_sized_link *link, double spend);

/* Splits the steps around a level at the next build, and tells whether any needed it. Sets `failed`
 * if memory runs out. */
bool nd_level_list_refine(nd_level_list *list, const nd_sized_link *link, int level, bool *failed);

/* Sets `delays_s`, by level, to what the list says for the terms of one link in one row. They do
 * not rise. */
void nd_level_list_delays(const nd_level_list *list, const nd_capacity_model *model,
                          const nd_delay_term *terms, int term_count, double *delays_s);

#endif
