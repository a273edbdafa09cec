/* Price catalogues: the modules and trunk spans that links can be built of. */
#ifndef ND_IO_CATALOGUE_CATALOGUE_H
#define ND_IO_CATALOGUE_CATALOGUE_H

#include "io/read.h"

/* Gives every link that is not fixed the catalogue's modules or span, in place of its own, each at
 * its cost plus its cost per km of the link. `name` is that of a built-in catalogue, or else a
 * path, to JSON or a table. Fails, naming the link, if one lacks a length that a price needs. */
nd_status nd_network_apply_catalogue(nd_network *network, const char *name,
                                     const nd_read_options *options, nd_error *error);

bool nd_catalogue_is_built_in(const char *name);

#endif
