/* Writing SNDlib's two formats for networks. A file has one unit: Mb/s, or else erlangs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/words.h"
#include "io/export/exporters.h"
#include "model/forwarding/groups.h"

enum { MEGA = 6, DECIMAL = 10 };

static bool allows_in_id(nd_character character) {
    const uint32_t code = character.code;
    return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') ||
           (code >= '0' && code <= '9') || code == '.' || code == '_' || code == '-';
}

static bool is_calls(const nd_export *export) {
    return export->traffic == ND_CALLS;
}

static bool holds_flow(const nd_export *export, int flow) {
    const nd_matrix *matrix = &export->network->matrices.items[0];
    return nd_flow_profile(matrix, flow)->traffic == export->traffic &&
           !nd_is_group(export->network, matrix->flows.items[flow].from) &&
           !nd_is_group(export->network, matrix->flows.items[flow].to);
}

static double installed(const nd_export *export, const nd_link *link) {
    const double size = is_calls(export) ? link->trunks : link->capacity_bps;
    return isfinite(size) ? size : 0;
}

/* A size of 0 reads as "not sized yet", and a link is fixed by having no modules. */
static bool holds_key(const nd_export *export, nd_item_kind kind, const char *key, int item) {
    static const char *const ALWAYS[] = {"id", "from", "to", "lat", "lon", "rate", "erlangs", NULL};
    static const char *const PRICES[] = {"modules", "setup_cost", "routing_cost", NULL};
    if (kind != ND_LINK_ITEMS || nd_is_listed(key, ALWAYS)) {
        return nd_is_listed(key, ALWAYS);
    }
    const nd_link *link = &export->network->links.items[item];
    if (strcmp(key, is_calls(export) ? "trunks" : "capacity") == 0) {
        return installed(export, link) > 0;
    }
    return !is_calls(export) &&
           (nd_is_listed(key, PRICES) || (strcmp(key, "fixed") == 0 && link->modules.count == 0));
}

static void warn(const nd_export *export, nd_notes *warnings) {
    int count = 0;
    for (int index = 0; !is_calls(export) && index < export->network->links.count; index++) {
        const nd_link *link = &export->network->links.items[index];
        count += !link->fixed && link->modules.count == 0;
    }
    nd_notes_add_if(warnings, count > 0,
                    "SNDlib has no price per Mb/s: %d link%s without modules will read as fixed",
                    count, nd_plural(count));
}

static void put_number(nd_sink *sink, const char *before, double number, const char *after) {
    nd_sink_text(sink, before);
    nd_sink_number(sink, number);
    nd_sink_text(sink, after);
}

/* Ids are safe by now. */
static void put_id(nd_sink *sink, const char *before, const char *id, const char *after) {
    nd_sink_text(sink, before);
    nd_sink_text(sink, id);
    nd_sink_text(sink, after);
}

/* Dividing by a million can change the last digit: then the exponent is changed instead. */
static void put_amount(nd_sink *sink, const nd_export *export, const char *before, double amount,
                       const char *after) {
    const int shift = is_calls(export) ? 0 : MEGA;
    char digits[ND_NUMBER_SIZE];
    char scaled[ND_NUMBER_SIZE];
    double number = 0;
    nd_number_write(amount, digits);
    nd_number_scan(digits, -shift, &number);
    nd_number_write(number, scaled);
    nd_number_scan(scaled, shift, &number);
    if (number == amount) {
        put_id(sink, before, scaled, after);
        return;
    }
    const size_t length = strcspn(digits, "e");
    const long exponent = digits[length] == 'e' ? strtol(digits + length + 1, NULL, DECIMAL) : 0;
    nd_sink_text(sink, before);
    nd_sink_bytes(sink, digits, length);
    put_number(sink, "e", (double)(exponent - shift), after);
}

static const char *unit_name(const nd_export *export) {
    return is_calls(export) ? "ERLANG" : "MBITPERSEC";
}

/* The link as the file has it: prices of packet capacity mean nothing in erlangs. */
static nd_link written_link(const nd_export *export, int index) {
    nd_link link = export->network->links.items[index];
    if (is_calls(export)) {
        link.modules.count = 0;
        link.routing_cost = link.setup_cost = 0;
    }
    return link;
}

static void put_text_ends(nd_sink *sink, const nd_network *network, const char *id, int from,
                          int to) {
    put_id(sink, "  ", id, " (");
    put_id(sink, " ", nd_node_id(network, from), " ");
    put_id(sink, "", nd_node_id(network, to), " )");
}

static void put_text_link(nd_sink *sink, const nd_export *export, int index) {
    const nd_network *network = export->network;
    const nd_link link = written_link(export, index);
    put_text_ends(sink, network, nd_link_id(network, index), link.from, link.to);
    put_amount(sink, export, " ", installed(export, &link), " 0");
    put_number(sink, " ", link.routing_cost, "");
    put_number(sink, " ", link.setup_cost, " (");
    for (int at = 0; at < link.modules.count; at++) {
        const nd_module *module = &network->modules.items[link.modules.first + at];
        put_amount(sink, export, " ", module->capacity_bps, "");
        put_number(sink, " ", module->cost, "");
    }
    nd_sink_text(sink, " )\n");
}

static void write_text(nd_export *export, nd_item_kind kind, nd_sink *sink) {
    const nd_network *network = export->network;
    const nd_matrix *matrix = &network->matrices.items[0];
    put_id(sink, "?SNDlib native format; type: network; version: 1.0\n\nMETA (\n  unit = ",
           unit_name(export), "\n)\n\nNODES (\n");
    for (int index = 0; index < network->nodes.count; index++) {
        if (nd_is_group(network, index)) {
            continue;
        }
        const nd_node *node = &network->nodes.items[index];
        put_id(sink, "  ", nd_node_id(network, index), "");
        if (!isnan(node->lat) && !isnan(node->lon)) {
            put_number(sink, " ( ", node->lon, " ");
            put_number(sink, "", node->lat, " )");
        }
        nd_sink_byte(sink, '\n');
    }
    nd_sink_text(sink, ")\n\nLINKS (\n");
    for (int link = 0; link < export->items[kind].item_count; link++) {
        put_text_link(sink, export, link);
    }
    nd_sink_text(sink, ")\n\nDEMANDS (\n");
    for (int index = 0; index < matrix->flows.count; index++) {
        const nd_flow *flow = &matrix->flows.items[index];
        if (holds_flow(export, index)) {
            put_text_ends(sink, network, nd_name(&matrix->flow_ids, flow->id), flow->from,
                          flow->to);
            put_amount(sink, export, " 1 ", flow->amount, " UNLIMITED\n");
        }
    }
    nd_sink_text(sink, ")\n\nADMISSIBLE_PATHS (\n)\n");
}

static void put_xml_node(nd_sink *sink, const nd_network *network, int index) {
    const nd_node *node = &network->nodes.items[index];
    put_id(sink, "   <node id=\"", nd_node_id(network, index), "\">");
    if (!isnan(node->lat) && !isnan(node->lon)) {
        put_number(sink, "<coordinates><x>", node->lon, "</x>");
        put_number(sink, "<y>", node->lat, "</y></coordinates>");
    }
    nd_sink_text(sink, "</node>\n");
}

static void put_xml_ends(nd_sink *sink, const nd_network *network, int from, int to) {
    put_id(sink, "<source>", nd_node_id(network, from), "</source>");
    put_id(sink, "<target>", nd_node_id(network, to), "</target>");
}

static void put_xml_link(nd_sink *sink, const nd_export *export, int index) {
    const nd_network *network = export->network;
    const nd_link link = written_link(export, index);
    put_id(sink, "   <link id=\"", nd_link_id(network, index), "\">\n    ");
    put_xml_ends(sink, network, link.from, link.to);
    put_number(sink, "\n    <routingCost>", link.routing_cost, "</routingCost>");
    put_number(sink, "<setupCost>", link.setup_cost, "</setupCost>\n");
    if (installed(export, &link) > 0) {
        put_amount(sink, export, "    <preInstalledModule><capacity>", installed(export, &link),
                   "</capacity><cost>0</cost></preInstalledModule>\n");
    }
    nd_sink_text(sink, link.modules.count > 0 ? "    <additionalModules>\n" : "");
    for (int at = 0; at < link.modules.count; at++) {
        const nd_module *module = &network->modules.items[link.modules.first + at];
        put_amount(sink, export, "     <addModule><capacity>", module->capacity_bps, "</capacity>");
        put_number(sink, "<cost>", module->cost, "</cost></addModule>\n");
    }
    nd_sink_text(sink, link.modules.count > 0 ? "    </additionalModules>\n" : "");
    nd_sink_text(sink, "   </link>\n");
}

static void write_xml(nd_export *export, nd_item_kind kind, nd_sink *sink) {
    const nd_network *network = export->network;
    const nd_matrix *matrix = &network->matrices.items[0];
    nd_sink_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<network xmlns=\"http://sndlib.zib.de/network\" version=\"1.0\">\n");
    put_id(sink, " <meta><unit>", unit_name(export), "</unit></meta>\n");
    nd_sink_text(sink, " <networkStructure>\n  <nodes coordinatesType=\"geographical\">\n");
    for (int node = 0; node < network->nodes.count; node++) {
        if (!nd_is_group(network, node)) {
            put_xml_node(sink, network, node);
        }
    }
    nd_sink_text(sink, "  </nodes>\n  <links>\n");
    for (int link = 0; link < export->items[kind].item_count; link++) {
        put_xml_link(sink, export, link);
    }
    nd_sink_text(sink, "  </links>\n </networkStructure>\n <demands>\n");
    for (int index = 0; index < matrix->flows.count; index++) {
        const nd_flow *flow = &matrix->flows.items[index];
        if (holds_flow(export, index)) {
            put_id(sink, "  <demand id=\"", nd_name(&matrix->flow_ids, flow->id), "\">");
            put_xml_ends(sink, network, flow->from, flow->to);
            put_amount(sink, export, "<demandValue>", flow->amount, "</demandValue></demand>\n");
        }
    }
    nd_sink_text(sink, " </demands>\n</network>\n");
}

#define SNDLIB_EXPORTER(writer)                                                                    \
    {                                                                                              \
        .title = "SNDlib", .holds_flows = true, .needs_flow_ids = true,                            \
        .allows_in_id = allows_in_id, .holds_flow = holds_flow, .holds_key = holds_key,            \
        .warn = warn, .write = (writer)                                                            \
    }

const nd_exporter ND_SNDLIB_XML_EXPORTER = SNDLIB_EXPORTER(write_xml);
const nd_exporter ND_SNDLIB_TEXT_EXPORTER = SNDLIB_EXPORTER(write_text);
