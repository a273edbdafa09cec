/* How long a link is, and how long a signal takes over it. */
#ifndef ND_MODEL_GEOMETRY_H
#define ND_MODEL_GEOMETRY_H

#include "model/network.h"

#define ND_SECONDS_PER_KM 5e-6 /* light in fibre */
#define ND_EARTH_RADIUS_KM 6371.0

/* Its `length`, else the great circle between its nodes, else NAN. */
double nd_link_length_km(const nd_network *network, const nd_link *link);

/* Its `delay`, else what its length gives, else 0. */
double nd_link_propagation_s(const nd_network *network, const nd_link *link);

#endif
