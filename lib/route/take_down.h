/* Putting out of service what a user names. */
#ifndef ND_ROUTE_TAKE_DOWN_H
#define ND_ROUTE_TAKE_DOWN_H

#include "model/network.h"

/* `text` is as nd_risks_add_named takes it, and all that would fail goes down. */
nd_status nd_network_take_down(nd_network *network, const char *text, nd_error *error);

#endif
