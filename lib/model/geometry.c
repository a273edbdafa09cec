#include "model/geometry.h"

#include <math.h>

/* The haversine form, which keeps its digits for near points. NAN without coordinates. */
static double great_circle_km(const nd_node *one, const nd_node *other) {
    const double radians = M_PI / 180;
    const double north = sin((other->lat - one->lat) * radians / 2);
    const double east = sin((other->lon - one->lon) * radians / 2);
    const double haversine =
        north * north + cos(one->lat * radians) * cos(other->lat * radians) * east * east;
    return 2 * ND_EARTH_RADIUS_KM * asin(sqrt(haversine > 1 ? 1 : haversine));
}

double nd_link_length_km(const nd_network *network, const nd_link *link) {
    if (!isnan(link->length_km)) {
        return link->length_km;
    }
    return great_circle_km(&network->nodes.items[link->from], &network->nodes.items[link->to]);
}

double nd_link_propagation_s(const nd_network *network, const nd_link *link) {
    if (!isnan(link->delay_s)) {
        return link->delay_s;
    }
    const double length_km = nd_link_length_km(network, link);
    return isnan(length_km) ? 0 : length_km * ND_SECONDS_PER_KM;
}
