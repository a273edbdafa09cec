#include "size/size.h"

nd_status nd_size_and_route(nd_network *network, const nd_size_options *options, nd_result **result,
                            nd_error *error) {
    return nd_size_with(network, options, result, error);
}
