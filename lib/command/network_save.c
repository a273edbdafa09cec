#include "command/network_save.h"

#include "command/network.h"
#include "command/options/output.h"
#include "io/read.h"

const nd_option_spec ND_SAVE_OPTION = {
    "save", "FILE",
    "write the network as JSON, with its sizes, and the targets, models, "
    "weights and demands in force",
    .kind = ND_OUTPUT_FILE, .is_json = true};

nd_status nd_check_native_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                                 nd_error *error) {
    const char *path = nd_given_text(arguments, writer);
    for (int at = 0; path != NULL && at < arguments->count; at++) {
        const nd_arguments one = {.items = &arguments->items[at], .count = 1};
        const nd_status status = nd_check_spares(&one, writer, path, error);
        bool is_update = false;
        if (status != ND_OK && one.items->option == &ND_NETWORK_OPERAND) {
            ND_TRY(nd_file_is_native(path, &is_update, error));
        }
        ND_TRY(is_update ? ND_OK : status);
    }
    return ND_OK;
}

nd_status nd_keep_network(const nd_arguments *arguments, nd_network *network, nd_result *built,
                          nd_status status, nd_result **result, nd_error *error) {
    const char *path = nd_given_text(arguments, &ND_SAVE_OPTION);
    if (status == ND_OK) {
        built->network = network;
        status = path == NULL ? ND_OK : nd_network_save(network, path, error);
    } else {
        nd_network_free(network);
    }
    return nd_result_finish(built, status, result, error);
}
