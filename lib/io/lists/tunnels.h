/* A table of RSVP-TE tunnels, between nodes that the network already has. */
#ifndef ND_IO_LISTS_TUNNELS_H
#define ND_IO_LISTS_TUNNELS_H

#include "io/formats.h"

/* Whether the name of a sheet says that it lists tunnels, and not the traffic on them. */
bool nd_names_tunnels(const char *name);

nd_status nd_tunnel_list_read(nd_source *source, const nd_read_options *options,
                              nd_network *network, nd_error *error);

#endif
