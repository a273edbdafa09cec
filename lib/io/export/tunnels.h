/* A network's tunnels, as the CSV list that --tunnels reads. */
#ifndef ND_IO_EXPORT_TUNNELS_H
#define ND_IO_EXPORT_TUNNELS_H

#include <stdio.h>

#include "base/error.h"

/* For nd_write_file. `context` is the network. */
nd_status nd_write_tunnel_list(const void *context, FILE *stream, nd_error *error);

#endif
