/* netdim size */
#include "size/size.h"

#include <string.h>

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/tables.h"
#include "eval/judge.h"
#include "size/series/series.h"

#define USUAL_TIME_LIMIT_S 60.0

static const cli_option TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the best plan so far, as Ctrl-C does (default: 60 s)",
    CLI_QUANTITY, ND_TIME, .positive = true};

static const cli_option EXPORT_LP = {"export-lp", "FILE", "write the model for another solver",
                                     .kind = CLI_OUTPUT_FILE};

enum { ANY_MODULES, ONE_MODULE };

static const cli_option SURVIVE = {
    "survive",
    "KINDS",
    "meet the targets through any one failure of a link, node or srlg: link,srlg; or none",
    CLI_TEXT,
    .choices = ND_RISK_NAMES,
    .repeatable = true,
    .is_list = true};
static const cli_option KEEP_INSTALLED = {
    "keep-installed", NULL, "only add to the sizes in the file, and pay only for that",
    .kind = CLI_FLAG};
static const cli_option MODULES = {
    "modules", "MIX", "a link takes any mix of its modules (default), or at most one", CLI_CHOICE,
    .choices = (const char *const[]){"any", "one", NULL}};
static const cli_option SINGLE_PATH = {"single-path", NULL, "with --routing optimal: split no flow",
                                       .kind = CLI_FLAG};
static const cli_option SNDLIB_MODEL = {
    "sndlib-model", "FILE", "design by the rules of an SNDlib model; implies --routing optimal",
    .kind = CLI_INPUT_FILE};

static const cli_option BUDGET = {"budget", "COST",
                                  "find the least delay or blocking for this cost", CLI_QUANTITY,
                                  .quantity = ND_NUMBER};
static const cli_option MINIMIZE = {
    "minimize", "TARGET", "what the budget is for (default: mean-delay, or for calls max-blocking)",
    CLI_CHOICE, .choices = ND_AIM_NAMES};
static const cli_option TRADEOFF = {
    "tradeoff", "TARGET[=VALUE,...]",
    "list the cost at these values, or around the given one: mean-delay=5ms,4ms,3ms",
    .kind = CLI_TEXT, .choices = ND_AIM_NAMES};

/* Each of these asks a question of its own. */
static nd_status check_one_question(const cli_arguments *arguments, nd_error *error) {
    const cli_option *const questions[] = {&BUDGET, &TRADEOFF, &CLI_GROWTH, &EXPORT_LP};
    for (int one = 0; one < ND_COUNT_OF(questions); one++) {
        for (int other = one + 1; other < ND_COUNT_OF(questions); other++) {
            ND_TRY(cli_exclude(arguments, questions[one], questions[other], error));
        }
    }
    return cli_require(arguments, &MINIMIZE, &BUDGET, error);
}

static nd_status size_for_budget(const cli_arguments *arguments, nd_network *network,
                                 const nd_size_options *options, nd_result **result,
                                 nd_error *error) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    nd_find_layers(network, has_traffic, has_target);
    if (has_traffic[ND_CALLS] && has_traffic[ND_PACKETS] && !cli_given(arguments, &MINIMIZE)) {
        return ND_FAIL(error, "the network has both calls and packets: say what the budget is for, "
                              "with --minimize mean-delay or --minimize max-blocking");
    }
    const nd_aim usual = has_traffic[ND_CALLS] ? ND_AIM_BLOCKING : ND_AIM_MEAN_DELAY;
    return nd_size_for_budget(network, options,
                              (nd_aim)cli_choice(arguments, &MINIMIZE, (int)usual),
                              cli_number(arguments, &BUDGET, 0), result, error);
}

typedef struct {
    nd_aim aim;
    double *targets;
    int count;
} tradeoff_request;

static nd_status parse_tradeoff(const char *text, nd_pool *pool, tradeoff_request *request,
                                nd_error *error) {
    size_t length = strcspn(text, "=");
    int aim = 0;
    while (ND_AIM_NAMES[aim] != NULL &&
           (strlen(ND_AIM_NAMES[aim]) != length || strncmp(ND_AIM_NAMES[aim], text, length) != 0)) {
        aim++;
    }
    if (ND_AIM_NAMES[aim] == NULL) {
        return ND_FAIL(error, "start with mean-delay, max-delay, max-blocking or max-utilization, "
                              "as in mean-delay=5ms,4ms,3ms");
    }
    *request = (tradeoff_request){(nd_aim)aim, ND_NEW(pool, double, strlen(text)), 0};
    for (const char *rest = text + length; *rest != '\0'; rest += length) {
        length = strcspn(++rest, ",");
        const char *item = nd_pool_text(pool, rest, length);
        if (pool->failed) {
            return ND_OUT_OF_MEMORY(error);
        }
        double *target = &request->targets[request->count++];
        ND_TRY(nd_quantity_parse(nd_aim_quantity(request->aim), item, target, error));
        if (*target == 0) {
            return ND_FAIL(error, "each value must be above 0, with a point for decimals");
        }
    }
    return ND_OK;
}

static nd_status size_tradeoff(const cli_arguments *arguments, nd_network *network,
                               const nd_size_options *options, nd_result **result,
                               nd_error *error) {
    nd_pool pool = {0};
    tradeoff_request request = {0};
    nd_status status = parse_tradeoff(cli_text(arguments, &TRADEOFF), &pool, &request, error);
    status = status != ND_OK ? cli_placed(&TRADEOFF, status, error)
                             : nd_size_tradeoff(network, options, request.aim, request.targets,
                                                request.count, result, error);
    nd_pool_free(&pool);
    return status;
}

/* In place of the network's own kinds of failure. */
static nd_status read_survival(const cli_arguments *arguments, nd_targets *targets,
                               nd_error *error) {
    if (cli_given(arguments, &SURVIVE)) {
        memset(targets->survives, 0, sizeof targets->survives);
    }
    for (const cli_value *value = NULL; (value = cli_next(arguments, &SURVIVE, value)) != NULL;) {
        ND_TRY(
            cli_placed(&SURVIVE, nd_survival_parse(value->text, targets->survives, error), error));
    }
    return ND_OK;
}

static nd_status answer(const cli_arguments *arguments, nd_network *network,
                        const nd_size_options *options, nd_result **result, nd_error *error) {
    double growth = 0;
    int years = 0;
    ND_TRY(check_one_question(arguments, error));
    ND_TRY(read_survival(arguments, &network->targets, error));
    ND_TRY(cli_read_growth(arguments, &growth, &years, error));
    if (cli_given(arguments, &BUDGET)) {
        return size_for_budget(arguments, network, options, result, error);
    }
    if (cli_given(arguments, &TRADEOFF)) {
        return size_tradeoff(arguments, network, options, result, error);
    }
    return years > 0 ? nd_size_by_year(network, options, growth, years, result, error)
                     : nd_size_and_route(network, options, result, error);
}

static nd_status read_options(const cli_arguments *arguments, nd_size_options *options,
                              nd_error *error) {
    options->watch.deadline_s =
        nd_clock_s() + cli_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    options->keeps_installed = cli_given(arguments, &KEEP_INSTALLED);
    options->is_one_module = cli_choice(arguments, &MODULES, ANY_MODULES) == ONE_MODULE;
    options->chooses_routes = cli_chooses_routes(arguments);
    options->is_single_path = cli_given(arguments, &SINGLE_PATH);
    options->export_path = cli_text(arguments, &EXPORT_LP);
    if (options->is_single_path && !options->chooses_routes &&
        !cli_given(arguments, &SNDLIB_MODEL)) {
        return ND_FAIL(error, "--single-path needs --routing optimal");
    }
    return cli_eval_options(arguments, &options->report, error);
}

/* An SNDlib model bears on both the network and the options. */
static nd_status read_network(const cli_arguments *arguments, nd_size_options *options,
                              nd_network **network, nd_error *error) {
    if (!cli_given(arguments, &SNDLIB_MODEL)) {
        return cli_read_network(arguments, network, error);
    }
    ND_TRY(cli_exclude(arguments, &SNDLIB_MODEL, &MODULES, error));
    if (cli_given(arguments, &CLI_ROUTING) && !options->chooses_routes) {
        return ND_FAIL(error, "--sndlib-model chooses the routes: leave out --routing given");
    }
    nd_sndlib_model model;
    ND_TRY(nd_sndlib_model_read(cli_text(arguments, &SNDLIB_MODEL), cli_limit_factor(arguments),
                                &model, error));
    options->chooses_routes = options->keeps_installed = true;
    options->is_one_module = model.capacities == ND_ONE_MODULE;
    options->is_single_path |= model.is_single_path;
    options->keeps_to_listed_paths = model.has_admissible_paths;
    return cli_read_modelled_network(arguments, &model, network, error);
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
    ND_TRY(read_network(arguments, &options, &network, error));
    nd_result *built = NULL;
    nd_status status = answer(arguments, network, &options, &built, error);
    if (status == ND_OK) {
        status = save_plan(arguments, network, built, error);
    }
    nd_network_free(network);
    return nd_result_finish(built, status, result, error);
}

static const cli_group PLAN_OPTIONS = {
    "Plan", (const cli_option *const[]){&SURVIVE, &KEEP_INSTALLED, &MODULES, &CLI_ROUTING,
                                        &SINGLE_PATH, &SNDLIB_MODEL, NULL}};
static const cli_group QUESTION_OPTIONS = {
    "Money and time",
    (const cli_option *const[]){&BUDGET, &MINIMIZE, &TRADEOFF, &CLI_GROWTH, &CLI_YEARS, NULL}};
static const cli_group RUN_OPTIONS = {
    "Run", (const cli_option *const[]){&CLI_SAVE, &EXPORT_LP, &TIME_LIMIT, &CLI_THREADS, NULL}};

const cli_command CLI_SIZE = {
    .name = "size",
    .summary = "the cheapest trunks and capacities that meet the targets",
    .description = "Find the cheapest trunks and capacities that meet the targets, with a lower "
                   "bound that shows how good the plan is.",
    .example = "size network.json --max-blocking 1% --save plan.json",
    .operand = &CLI_NETWORK,
    .groups = {&CLI_TARGET_OPTIONS, &PLAN_OPTIONS, &QUESTION_OPTIONS, &CLI_NETWORK_OPTIONS,
               &CLI_PATH_OPTIONS, &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
