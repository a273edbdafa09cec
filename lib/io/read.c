#include "io/read.h"

#include <string.h>

#include "io/catalogue/codecs.h"
#include "io/formats.h"
#include "io/lists/both_ways.h"
#include "io/lists/lists.h"
#include "io/lists/tunnels.h"
#include "io/units.h"
#include "io/workbook/workbook.h"
#include "model/forwarding/lans.h"

typedef enum { NETWORK, DEMANDS, NODES, TUNNELS, LINKS } content;

/* The first that knows the head reads the file, so the more particular come first. */
static const struct {
    nd_format_detector *detect;
    nd_format_reader *read[2]; /* by content; NULL for what the format does not hold */
} FORMATS[] = {
    {nd_routers_detect, {nd_routers_read, NULL}},
    {nd_pyntm_detect, {nd_pyntm_read, nd_pyntm_read}},
    {nd_graphml_detect, {nd_graphml_read, NULL}},
    {nd_gml_detect, {nd_gml_read, NULL}},
    {nd_node_link_detect, {nd_node_link_read, nd_node_link_read}},
    {nd_sndlib_xml_detect, {nd_sndlib_xml_read, nd_sndlib_xml_read}},
    {nd_sndlib_text_detect, {nd_sndlib_text_read, nd_sndlib_text_read}},
    {nd_net2plan_detect, {nd_net2plan_read, nd_net2plan_read}},
    {nd_repetita_graph_detect, {nd_repetita_read, NULL}},
    {nd_repetita_demands_detect, {NULL, nd_repetita_read_demands}},
    {nd_native_detect, {nd_native_read, nd_native_read}},
    {nd_flow_totals_detect, {nd_lists_read, nd_flow_totals_read}},
    {nd_rocketfuel_detect, {nd_rocketfuel_read, NULL}},
    {nd_edge_list_detect, {nd_edge_list_read, nd_lists_read}},
    {nd_table_detect, {nd_lists_read, nd_lists_read}},
};

static const nd_list_kind LIST_KINDS[] = {[NETWORK] = ND_LINK_LIST,
                                          [DEMANDS] = ND_FLOW_LIST,
                                          [NODES] = ND_NODE_LIST,
                                          [TUNNELS] = ND_TUNNEL_LIST,
                                          [LINKS] = ND_LINK_LIST};

static nd_status find_reader(const nd_source *source, content wanted, nd_format_reader **read,
                             nd_error *error) {
    const char *head = nd_source_text(source) + strspn(nd_source_text(source), " \t\r\n");
    if (*head == '\0' && nd_source_ended(source)) {
        return ND_FAIL(error, "it is empty");
    }
    for (int format = 0; format < ND_COUNT_OF(FORMATS); format++) {
        if (FORMATS[format].detect(head)) {
            *read = FORMATS[format].read[wanted];
            return ND_OK;
        }
    }
    return ND_FAIL(
        error,
        "it is not %s in a format that netdim reads: see netdim-formats(7). A table needs a header "
        "such as from,to,%s, with commas, semicolons or tabs between its cells",
        wanted == NETWORK ? "a network" : "a set of demands",
        wanted == NETWORK ? "capacity" : "rate");
}

static nd_status check_no_part(const nd_read_options *options, nd_error *error) {
    const char *option = options->instance != NULL ? "instance"
                         : options->level != NULL  ? "level"
                         : options->area != NULL   ? "area"
                                                   : NULL;
    return option == NULL
               ? ND_OK
               : ND_FAIL(error, "--%s is for a capture of IS-IS or OSPF, and this is none", option);
}

static nd_status read_text(nd_source *source, content wanted, const nd_read_options *options,
                           nd_network *network, nd_error *error) {
    if (wanted == TUNNELS) {
        return nd_tunnel_list_read(source, options, network, error);
    }
    if (wanted == NODES || wanted == LINKS) {
        return nd_list_read(source, options, network, LIST_KINDS[wanted], NULL, error);
    }
    nd_format_reader *read = NULL;
    ND_TRY(find_reader(source, wanted, &read, error));
    if (read == NULL) {
        return wanted == NETWORK ? nd_refuse_as_network(error)
                                 : ND_FAIL(error, "it is a network, and holds no demands: give "
                                                  "--demands a list of flows or a matrix");
    }
    ND_TRY(wanted == NETWORK && read != nd_routers_read ? check_no_part(options, error) : ND_OK);
    return read(source, options, network, error);
}

/* `workbook` is NULL for text. */
static nd_status read_source(nd_source *source, nd_workbook *workbook, content wanted,
                             const nd_read_options *options, nd_network *network, nd_error *error) {
    const int first_matrix = network->matrices.count - 1;
    source->link_count = wanted == NETWORK ? &network->links.count : NULL;
    source->matrix_count = &network->matrices.count;
    ND_TRY(wanted == NETWORK && workbook != NULL ? check_no_part(options, error) : ND_OK);
    ND_TRY(workbook == NULL ? read_text(source, wanted, options, network, error)
                            : nd_workbook_read(workbook, source, options, network,
                                               LIST_KINDS[wanted], NULL, error));
    source->blamed_line = 0;
    ND_TRY(wanted == NETWORK ? nd_join_one_way_links(network, source->name, options, error)
                             : ND_OK);
    for (int matrix = first_matrix; matrix < network->matrices.count; matrix++) {
        ND_TRY(nd_matrix_finish(&network->matrices.items[matrix], network->nodes.count, error));
    }
    /* A link's codec and packet time may have come from two rows. */
    for (int link = 0; wanted == NETWORK && link < network->links.count; link++) {
        ND_TRY(nd_link_rate_calls(network, &network->links.items[link], error));
    }
    ND_TRY(nd_check_lans(network, error));
    if (wanted == DEMANDS && network->matrices.items[first_matrix].flows.count == 0) {
        nd_notes_add(&network->warnings, "%s holds no demands", source->name);
    }
    nd_notes_add_if(&network->assumptions, nd_decoder_guessed(source->decoder),
                    "text that is not UTF-8 is read as Windows-1252");
    return ND_MEMORY_STATUS(!network->assumptions.failed && !network->warnings.failed, error);
}

static nd_status read_file(const char *path, content wanted, const nd_read_options *options,
                           nd_network *network, nd_error *error) {
    nd_traffic_unit unit;
    if (options->unit != NULL) {
        ND_TRY(nd_traffic_unit_parse(options->unit, &unit, error));
    }
    nd_source source;
    nd_workbook *workbook = NULL;
    const nd_held_file *held = wanted == NETWORK ? options->held : NULL;
    nd_status status =
        nd_source_open_any(&source, path, held, options->limit_factor, &workbook, error);
    if (status == ND_OK) {
        status = read_source(&source, workbook, wanted, options, network, error);
    }
    status = nd_source_finish(&source, status, error);
    nd_workbook_close(workbook);
    return status;
}

nd_status nd_read_demands_file(const char *path, const nd_read_options *options,
                               nd_network *network, nd_error *error) {
    nd_read_options of_demands = *options;
    of_demands.is_demands_only = true;
    return read_file(path, DEMANDS, &of_demands, network, error);
}

nd_status nd_network_read_nodes(nd_network *network, const char *path,
                                const nd_read_options *options, nd_error *error) {
    return read_file(path, NODES, options, network, error);
}

nd_status nd_network_read_links(nd_network *network, const char *path,
                                const nd_read_options *options, nd_error *error) {
    nd_read_options of_links = *options;
    of_links.joins_links = true;
    return read_file(path, LINKS, &of_links, network, error);
}

nd_status nd_network_read_tunnels(nd_network *network, const char *path,
                                  const nd_read_options *options, nd_error *error) {
    nd_names_free(&network->tunnel_ids);
    network->tunnel_ids = (nd_names){0};
    network->tunnels.count = 0;
    return read_file(path, TUNNELS, options, network, error);
}

nd_status nd_file_is_native(const char *path, bool *is_native, nd_error *error) {
    nd_source source;
    nd_format_reader *read = NULL;
    nd_status status = nd_source_open(&source, path, NULL);
    if (status == ND_OK) {
        status = find_reader(&source, NETWORK, &read, NULL);
    }
    nd_source_close(&source);
    *is_native = read == nd_native_read;
    return status == ND_SYSTEM_FAILURE ? ND_FAIL_SYSTEM(error, "cannot read %s", path) : ND_OK;
}

nd_status nd_network_read_with(const char *path, const nd_read_options *options,
                               nd_network **network, nd_error *error) {
    *network = nd_network_new();
    const nd_status status = *network == NULL ? ND_OUT_OF_MEMORY(error)
                                              : read_file(path, NETWORK, options, *network, error);
    if (status != ND_OK) {
        nd_network_free(*network);
        *network = NULL;
    }
    return status;
}
