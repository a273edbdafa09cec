#include "size/design.h"

#include <stdlib.h>

void nd_routing_free(nd_routing *routing) {
    free(routing->strands.items);
    free(routing->arcs.items);
    *routing = (nd_routing){0};
}
