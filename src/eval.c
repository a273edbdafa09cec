/* netdim eval */
#include "command.h"
#include "network.h"

static nd_status run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    (void)watch;
    nd_eval_options options;
    ND_TRY(cli_eval_options(arguments, &options, error));
    nd_network *network = NULL;
    ND_TRY(cli_read_network(arguments, &network, error));
    nd_result *built = NULL;
    nd_status status = nd_eval_with(network, &options, &built, error);
    if (status == ND_OK) {
        status = cli_save_network(arguments, network, error);
    }
    nd_network_free(network);
    return nd_result_finish(built, status, result, error);
}

static const cli_group RUN_OPTIONS = {"Run",
                                      (const cli_option *const[]){&CLI_SAVE, &CLI_THREADS, NULL}};

const cli_command CLI_EVAL = {
    .name = "eval",
    .summary = "loads, delays and blocking, by link, flow and path",
    .description = "Route a network's flows, find the loads, delays and blocking, and judge them "
                   "against the targets.",
    .example = "eval network.json --max-delay 20ms --scale 1.5",
    .operand = &CLI_NETWORK,
    .groups = {&CLI_TARGET_OPTIONS, &CLI_NETWORK_OPTIONS, &CLI_PATH_OPTIONS, &RUN_OPTIONS},
    .run = run,
};
