/* The file of a network of queues: see netdim-queue(1). */
#ifndef ND_IO_NATIVE_STATIONS_H
#define ND_IO_NATIVE_STATIONS_H

#include "base/notes.h"
#include "queue/networks/stations.h"

/* Into a zeroed network, which must be freed even after a failure. */
nd_status nd_stations_read(const char *path, double limit_factor, nd_stations *network,
                           nd_notes *assumptions, nd_error *error);

#endif
