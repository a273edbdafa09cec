/* netdim size */
#include "size/size.h"

#include <string.h>

#include "command.h"
#include "network.h"

#define USUAL_TIME_LIMIT_S 60.0

static const cli_option TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the best plan so far, as Ctrl-C does (default: 60 s)",
    CLI_QUANTITY, ND_TIME, .positive = true};

static const cli_option EXPORT_LP = {"export-lp", "FILE", "write the model for another solver",
                                     .kind = CLI_OUTPUT_FILE};

enum { ANY_MODULES, ONE_MODULE };

static const cli_option SURVIVE = {
    "survive", "KINDS",
    "meet the targets through any one failure of a link, node or srlg: link,srlg", CLI_TEXT,
    .repeatable = true};
static const cli_option KEEP_INSTALLED = {
    "keep-installed", NULL, "only add to the sizes in the file, and pay only for that",
    .kind = CLI_FLAG};
static const cli_option MODULES = {
    "modules", "MIX", "a link takes any mix of its modules (default), or at most one", CLI_CHOICE,
    .choices = (const char *const[]){"any", "one", NULL}};
static const cli_option SINGLE_PATH = {"single-path", NULL, "with --routing optimal: split no flow",
                                       .kind = CLI_FLAG};

static nd_status read_options(const cli_arguments *arguments, nd_size_options *options,
                              nd_error *error) {
    for (const cli_value *value = NULL; (value = cli_next(arguments, &SURVIVE, value)) != NULL;) {
        ND_TRY(cli_placed(&SURVIVE, nd_risk_kinds_parse(value->text, options->survives, error),
                          error));
    }
    options->watch.deadline_s =
        nd_clock_s() + cli_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    options->keeps_installed = cli_given(arguments, &KEEP_INSTALLED);
    options->is_one_module = cli_choice(arguments, &MODULES, ANY_MODULES) == ONE_MODULE;
    options->chooses_routes = cli_chooses_routes(arguments);
    options->is_single_path = cli_given(arguments, &SINGLE_PATH);
    options->export_path = cli_text(arguments, &EXPORT_LP);
    if (options->is_single_path && !options->chooses_routes) {
        return ND_FAIL(error, "--single-path needs --routing optimal");
    }
    return cli_eval_options(arguments, &options->report, error);
}

static nd_status save_plan(const cli_arguments *arguments, const nd_network *network,
                           nd_result *result, nd_error *error) {
    const char *outcome = nd_result_text(result, "summary", 0, "status");
    if (cli_given(arguments, &CLI_SAVE) && outcome != NULL && strcmp(outcome, "infeasible") == 0) {
        nd_notes_add(&result->warnings, "there is no plan, so nothing was saved to %s",
                     cli_text(arguments, &CLI_SAVE));
        return ND_OK;
    }
    return cli_save_network(arguments, network, error);
}

static nd_status run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_size_options options = {.watch = *watch};
    ND_TRY(read_options(arguments, &options, error));
    nd_network *network = NULL;
    ND_TRY(cli_read_network(arguments, &network, error));
    nd_result *built = NULL;
    nd_status status = nd_size_and_route(network, &options, &built, error);
    if (status == ND_OK) {
        status = save_plan(arguments, network, built, error);
    }
    nd_network_free(network);
    return nd_result_finish(built, status, result, error);
}

static const cli_group PLAN_OPTIONS = {
    "Plan", (const cli_option *const[]){&SURVIVE, &KEEP_INSTALLED, &MODULES, &CLI_ROUTING,
                                        &SINGLE_PATH, NULL}};
static const cli_group RUN_OPTIONS = {
    "Run", (const cli_option *const[]){&CLI_SAVE, &EXPORT_LP, &TIME_LIMIT, &CLI_THREADS, NULL}};

const cli_command CLI_SIZE = {
    .name = "size",
    .summary = "the cheapest trunks and capacities that meet the targets",
    .description = "Find the cheapest trunks and capacities that meet the targets, with a lower "
                   "bound that shows how good the plan is.",
    .example = "size network.json --max-blocking 1% --save plan.json",
    .operand = &CLI_NETWORK,
    .groups = {&CLI_TARGET_OPTIONS, &PLAN_OPTIONS, &CLI_NETWORK_OPTIONS, &CLI_PATH_OPTIONS,
               &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
