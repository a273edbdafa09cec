#include "command/network_save.h"

#include "command/network.h"
#include "command/options/output.h"
#include "io/read.h"

const cli_option CLI_SAVE = {"save", "FILE",
                             "write the network as JSON, with its sizes, and the targets, models, "
                             "weights and demands in force",
                             .kind = CLI_OUTPUT_FILE, .is_json = true};

nd_status cli_check_native_spares(const cli_arguments *arguments, const cli_option *writer,
                                  nd_error *error) {
    const char *path = cli_text(arguments, writer);
    for (int at = 0; path != NULL && at < arguments->count; at++) {
        const cli_arguments one = {&arguments->items[at], 1, 1};
        const nd_status status = cli_check_spares(&one, writer, path, error);
        bool is_update = false;
        if (status != ND_OK && one.items->option == &CLI_NETWORK) {
            ND_TRY(nd_file_is_native(path, &is_update, error));
        }
        ND_TRY(is_update ? ND_OK : status);
    }
    return ND_OK;
}

nd_status cli_save_network(const cli_arguments *arguments, const nd_network *network,
                           nd_error *error) {
    const char *path = cli_text(arguments, &CLI_SAVE);
    return path == NULL ? ND_OK : nd_network_save(network, path, error);
}
