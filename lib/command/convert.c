/* netdim convert */
#include "io/export/convert.h"

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"
#include "eval/report/exhibit.h"

static const nd_option_spec SAVE = {
    "save", "FILE", "the file to write; its extension names the format", .kind = ND_OUTPUT_FILE};
static const nd_option_spec TO = {"to", "FORMAT", "the format, whatever the extension", ND_CHOICE,
                                  .choices = ND_FILE_FORMAT_NAMES};

static nd_status plan(const nd_arguments *arguments, nd_pool *pool, nd_conversion *conversion,
                      nd_error *error) {
    const char *path = nd_given_text(arguments, &SAVE);
    if (path == NULL) {
        return ND_FAIL(error, "name the file to write with --save FILE");
    }
    nd_file_format format = (nd_file_format)nd_given_choice(arguments, &TO, ND_TO_JSON);
    if (!nd_given(arguments, &TO) && !nd_file_format_of(path, &format)) {
        return ND_FAIL(error,
                       "the name %s tells no format: end it with .json, .csv, .graphml, .xml, "
                       ".txt or .dot, or give --to",
                       path);
    }
    ND_TRY(nd_conversion_plan(format, path, pool, conversion, error));
    ND_TRY(format == ND_TO_JSON ? nd_check_native_spares(arguments, &SAVE, error)
                                : nd_check_spares(arguments, &SAVE, path, error));
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        if (conversion->side_paths[kind] != NULL) {
            ND_TRY(nd_check_spares(arguments, &SAVE, conversion->side_paths[kind], error));
        }
    }
    return ND_OK;
}

static nd_status plan_tunnels(const nd_arguments *arguments, const nd_network *network,
                              nd_conversion *conversion, nd_error *error) {
    conversion->tunnels_path = network->tunnels.count > 0 ? conversion->tunnels_path : NULL;
    return conversion->tunnels_path == NULL
               ? ND_OK
               : nd_check_spares(arguments, &SAVE, conversion->tunnels_path, error);
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    (void)watch;
    nd_pool pool = {0};
    nd_conversion conversion = {0};
    nd_network *network = NULL;
    nd_result *built = NULL;
    nd_status status = plan(arguments, &pool, &conversion, error);
    if (status == ND_OK) {
        status = nd_given_network(arguments, &network, error);
    }
    if (status == ND_OK) {
        status = plan_tunnels(arguments, network, &conversion, error);
    }
    if (status == ND_OK) {
        status = nd_convert(network, &conversion, &built, error);
    }
    if (status == ND_OK && nd_wants_page(arguments)) {
        nd_exhibit_network(network, built);
    }
    nd_pool_free(&pool);
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group SAVE_OPTIONS = {"Saving",
                                             (const nd_option_spec *const[]){&SAVE, &TO, NULL}};

const nd_command ND_CONVERT_COMMAND = {
    .name = "convert",
    .summary = "the same network in another format",
    .description = "Write a network as native JSON, CSV lists, GraphML, SNDlib or Graphviz, and "
                   "say what that format cannot hold.",
    .example = "convert network.json --save network.graphml",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&SAVE_OPTIONS, &ND_NETWORK_OPTIONS, &ND_TARGET_OPTIONS},
    .run = run,
};
