/* What the readers of other tools' files judge alike. */
#ifndef ND_IO_FOREIGN_H
#define ND_IO_FOREIGN_H

#include "model/network.h"

/* Whether a number is a tool's way to say "no limit": infinity, or one like the largest double. */
bool nd_is_unlimited(const char *text);

/* Gives the link a fixed size that no traffic comes near, and notes that. */
void nd_link_set_unlimited(nd_network *network, nd_link *link, nd_traffic traffic);

/* Whether an attribute's name has a word for size, routing, delay, risk, state or traffic, so that
 * leaving it out may change an answer. */
bool nd_could_matter(const char *name);

nd_status nd_coordinate_parse(const char *text, double *value, nd_error *error);

/* For a file whose coordinates turn out to be no latitudes and longitudes. */
void nd_forget_positions(nd_network *network);

#endif
