/* Sorting packet flows into classes that queue alike. */
#ifndef ND_ROUTE_CLASSES_H
#define ND_ROUTE_CLASSES_H

#include "route/packet_routes.h"

/* Fills the classes and levels of `routes` from its matrix. There is always at least one level. */
nd_status nd_packet_classes_find(nd_packet_routes *routes, nd_error *error);

#endif
