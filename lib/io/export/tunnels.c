#include "io/export/tunnels.h"

#include <math.h>

#include "base/text/quote.h"
#include "model/forwarding/tunnels.h"

static void put_text(nd_sink *sink, const char *text) {
    nd_sink_byte(sink, ',');
    nd_sink_csv_text(sink, text);
}

static void put_number(nd_sink *sink, double number) {
    nd_sink_byte(sink, ',');
    if (!isnan(number)) {
        nd_sink_number(sink, number);
    }
}

nd_status nd_write_tunnel_list(const void *context, FILE *stream, nd_error *error) {
    const nd_network *network = context;
    nd_sink sink = {.stream = stream};
    (void)error;
    nd_sink_text(&sink, "id,from,to,bandwidth (b/s),priority,name,note\n");
    for (int number = 0; number < network->tunnels.count; number++) {
        const nd_tunnel *tunnel = &network->tunnels.items[number];
        nd_sink_csv_text(&sink, nd_tunnel_id(network, number));
        put_text(&sink, nd_node_id(network, tunnel->from));
        put_text(&sink, nd_node_id(network, tunnel->to));
        put_number(&sink, tunnel->bandwidth_bps);
        put_number(&sink, tunnel->priority);
        put_text(&sink, nd_network_text(network, tunnel->label.name));
        put_text(&sink, nd_network_text(network, tunnel->label.note));
        nd_sink_byte(&sink, '\n');
    }
    nd_sink_drain(&sink);
    return ND_OK;
}
