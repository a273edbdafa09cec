/* Giving a network the flows of other files. */
#ifndef ND_IO_DEMANDS_H
#define ND_IO_DEMANDS_H

#include "io/read.h"

/* Replaces the network's matrices by those of one or more files, or folders of files. They come in
 * natural order of their names (day2 before day10), each named after its file. After a failure the
 * network can only be freed. */
nd_status nd_network_read_demands(nd_network *network, const char *const *paths, int path_count,
                                  const nd_read_options *options, nd_error *error);

#endif
