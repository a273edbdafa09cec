/* netdim size */
#include "size/size.h"

#include <math.h>
#include <string.h>

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/tables.h"
#include "command/survival.h"
#include "command/tuning.h"
#include "eval/judge.h"
#include "model/edits/growth.h"
#include "size/series/series.h"
#include "size/tuned/tuned.h"

#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "then stop with the best plan so far, as Ctrl-C does (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};

static const nd_option_spec EXPORT_LP = {"export-lp", "FILE", "write the model for another solver",
                                         .kind = ND_OUTPUT_FILE};

enum { ANY_MODULES, ONE_MODULE };
enum { GIVEN_ROUTES, OPTIMAL_ROUTES, TUNED_WEIGHTS };

static const nd_option_spec ROUTING = {
    "routing", "ROUTES", "keep the routes (default), find the best, or tune the IGP's metrics",
    ND_CHOICE, .choices = (const char *const[]){"given", "optimal", "weights", NULL}};
static const nd_option_spec KEEP_INSTALLED = {
    "keep-installed", NULL, "only add to the sizes in the file, and pay only for that",
    .kind = ND_FLAG};
static const nd_option_spec MODULES = {
    "modules", "MIX", "a link takes any mix of its modules (default), or at most one", ND_CHOICE,
    .choices = (const char *const[]){"any", "one", NULL}};
static const nd_option_spec SINGLE_PATH = {
    "single-path", NULL, "with --routing optimal: split no flow", .kind = ND_FLAG};
static const nd_option_spec SNDLIB_MODEL = {
    "sndlib-model", "FILE", "design by the rules of an SNDlib model; implies --routing optimal",
    .kind = ND_INPUT_FILE};

static const nd_option_spec BUDGET = {"budget", "COST",
                                      "find the least delay or blocking for this cost", ND_QUANTITY,
                                      .quantity = ND_NUMBER};
static const nd_option_spec MINIMIZE = {
    "minimize", "TARGET", "what the budget is for (default: mean-delay, or for calls max-blocking)",
    ND_CHOICE, .choices = ND_AIM_NAMES};
static const nd_option_spec TRADEOFF = {
    "tradeoff", "TARGET[=VALUE,...]",
    "list the cost at these values, or around the given one: mean-delay=5ms,4ms,3ms",
    .kind = ND_TEXT, .choices = ND_AIM_NAMES};

/* Each of these asks a question of its own. */
static nd_status check_one_question(const nd_arguments *arguments, nd_error *error) {
    const nd_option_spec *const questions[] = {
        &BUDGET, &TRADEOFF,
        nd_given(arguments, &ND_GROWTH_OPTION) ? &ND_GROWTH_OPTION : &ND_YEARS_OPTION, &EXPORT_LP};
    for (int one = 0; one < ND_COUNT_OF(questions); one++) {
        for (int other = one + 1; other < ND_COUNT_OF(questions); other++) {
            ND_TRY(nd_exclude(arguments, questions[one], questions[other], error));
        }
    }
    return nd_require(arguments, &MINIMIZE, &BUDGET, error);
}

static nd_status size_for_budget(const nd_arguments *arguments, nd_network *network,
                                 const nd_size_options *options, nd_size_answer *found,
                                 nd_error *error) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    nd_find_layers(network, has_traffic, has_target);
    if (has_traffic[ND_CALLS] && has_traffic[ND_PACKETS] && !nd_given(arguments, &MINIMIZE)) {
        return ND_FAIL(error, "the network has both calls and packets: say what the budget is for, "
                              "with --minimize mean-delay or --minimize max-blocking");
    }
    const nd_aim usual = has_traffic[ND_CALLS] ? ND_AIM_BLOCKING : ND_AIM_MEAN_DELAY;
    return nd_size_for_budget(network, options,
                              (nd_aim)nd_given_choice(arguments, &MINIMIZE, (int)usual),
                              nd_given_number(arguments, &BUDGET, 0), found, error);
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
        ND_TRY_MEMORY(!pool->failed, error);
        double *target = &request->targets[request->count++];
        ND_TRY(nd_quantity_parse(nd_aim_quantity(request->aim), item, target, error));
        if (*target == 0) {
            return ND_FAIL(error, "each value must be above 0, with a point for decimals");
        }
    }
    return ND_OK;
}

static nd_status size_tradeoff(const nd_arguments *arguments, nd_network *network,
                               const nd_size_options *options, nd_size_answer *found,
                               nd_error *error) {
    nd_pool pool = {0};
    tradeoff_request request = {0};
    nd_status status = parse_tradeoff(nd_given_text(arguments, &TRADEOFF), &pool, &request, error);
    status = status != ND_OK ? nd_option_placed(&TRADEOFF, status, error)
                             : nd_size_tradeoff(network, options, request.aim, request.targets,
                                                request.count, found, error);
    nd_pool_free(&pool);
    return status;
}

static const nd_option_group METRIC_OPTIONS = {
    "With --routing weights",
    (const nd_option_spec *const[]){&ND_MAX_CHANGES_OPTION, &ND_SYMMETRIC_OPTION,
                                    &ND_MAX_WEIGHT_OPTION, &ND_FREEZE_OPTION,
                                    &ND_SEARCH_SEED_OPTION, NULL}};

static nd_status size_and_tune(const nd_arguments *arguments, nd_network *network,
                               const nd_size_options *options, nd_size_answer *found,
                               nd_error *error) {
    const nd_option_spec *const others[] = {&BUDGET, &TRADEOFF, &ND_GROWTH_OPTION, &ND_YEARS_OPTION,
                                            &EXPORT_LP};
    for (int at = 0; at < ND_COUNT_OF(others); at++) {
        if (nd_given(arguments, others[at])) {
            return ND_FAIL(error,
                           "--routing weights does not cover --%s: tune first, with netdim tune "
                           "--save, and size that network",
                           others[at]->name);
        }
    }
    nd_pool pool = {0};
    nd_tune_options limits = {.method = ND_TUNE_WEIGHTS};
    nd_status status = nd_given_tuning_limits(arguments, &pool, &limits, error);
    status = status == ND_OK ? nd_size_and_tune(network, options, &limits, found, error) : status;
    nd_pool_free(&pool);
    return status;
}

static nd_status answer(const nd_arguments *arguments, nd_network *network,
                        const nd_size_options *options, nd_size_answer *found, nd_error *error) {
    double growth = 0;
    int years = 0;
    ND_TRY(check_one_question(arguments, error));
    ND_TRY(nd_given_survival(arguments, network, error));
    if (nd_given_choice(arguments, &ROUTING, GIVEN_ROUTES) == TUNED_WEIGHTS) {
        return size_and_tune(arguments, network, options, found, error);
    }
    for (const nd_option_spec *const *option = METRIC_OPTIONS.options; *option != NULL; option++) {
        if (nd_given(arguments, *option)) {
            return ND_FAIL(error, "--%s needs --routing weights", (*option)->name);
        }
    }
    ND_TRY(nd_given_growth(arguments, &growth, &years, error));
    ND_TRY(nd_check_years(arguments, nd_has_own_growth(network), error));
    if (nd_given(arguments, &BUDGET)) {
        return size_for_budget(arguments, network, options, found, error);
    }
    if (nd_given(arguments, &TRADEOFF)) {
        return size_tradeoff(arguments, network, options, found, error);
    }
    return years > 0 ? nd_size_by_year(network, options, growth, years, found, error)
                     : nd_size_with(network, options, found, error);
}

static nd_status read_options(const nd_arguments *arguments, nd_size_options *options,
                              nd_error *error) {
    options->watch.deadline_s =
        nd_clock_s() + nd_given_number(arguments, &TIME_LIMIT, USUAL_TIME_LIMIT_S);
    options->keeps_installed = nd_given(arguments, &KEEP_INSTALLED);
    options->is_one_module = nd_given_choice(arguments, &MODULES, ANY_MODULES) == ONE_MODULE;
    options->chooses_routes = nd_given_choice(arguments, &ROUTING, GIVEN_ROUTES) == OPTIMAL_ROUTES;
    options->is_single_path = nd_given(arguments, &SINGLE_PATH);
    options->export_path = nd_given_text(arguments, &EXPORT_LP);
    if (options->is_single_path && !options->chooses_routes &&
        !nd_given(arguments, &SNDLIB_MODEL)) {
        return ND_FAIL(error, "--single-path needs --routing optimal");
    }
    return nd_given_eval_options(arguments, &options->report, error);
}

/* An SNDlib model bears on both the network and the options. */
static nd_status read_network(const nd_arguments *arguments, nd_size_options *options,
                              nd_network **network, nd_error *error) {
    if (!nd_given(arguments, &SNDLIB_MODEL)) {
        return nd_given_network(arguments, network, error);
    }
    ND_TRY(nd_exclude(arguments, &SNDLIB_MODEL, &MODULES, error));
    if (nd_given(arguments, &ROUTING) && !options->chooses_routes) {
        return ND_FAIL(error, "--sndlib-model chooses the routes: leave out --routing %s",
                       nd_given_text(arguments, &ROUTING));
    }
    nd_sndlib_model model;
    ND_TRY(nd_sndlib_model_read(nd_given_text(arguments, &SNDLIB_MODEL),
                                nd_given_limit_factor(arguments), &model, error));
    options->chooses_routes = options->keeps_installed = true;
    options->is_one_module = model.capacities == ND_ONE_MODULE;
    options->is_single_path |= model.is_single_path;
    options->keeps_to_listed_paths = model.has_admissible_paths;
    return nd_given_modelled_network(arguments, &model, network, error);
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_size_options options = {.watch = *watch};
    ND_TRY(read_options(arguments, &options, error));
    nd_network *network = NULL;
    ND_TRY(read_network(arguments, &options, &network, error));
    nd_size_answer found = {0};
    const nd_status status = answer(arguments, network, &options, &found, error);
    if (status != ND_OK || found.has_plan) {
        return nd_keep_network(arguments, network, found.result, status, result, error);
    }
    if (nd_given(arguments, &ND_SAVE_OPTION)) {
        nd_notes_add(&found.result->warnings, "there is no plan, so nothing was saved to %s",
                     nd_given_text(arguments, &ND_SAVE_OPTION));
    }
    nd_network_free(network);
    return nd_result_finish(found.result, status, result, error);
}

static const nd_option_group PLAN_OPTIONS = {
    "Plan", (const nd_option_spec *const[]){&ND_SURVIVE_OPTION, &ND_ALSO_FAIL_OPTION,
                                            &ND_SURVIVE_DEPTH_OPTION, &KEEP_INSTALLED, &MODULES,
                                            &ROUTING, &SINGLE_PATH, &SNDLIB_MODEL, NULL}};
static const nd_option_group QUESTION_OPTIONS = {
    "Money and time", (const nd_option_spec *const[]){&BUDGET, &MINIMIZE, &TRADEOFF,
                                                      &ND_GROWTH_OPTION, &ND_YEARS_OPTION, NULL}};
static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&ND_SAVE_OPTION, &EXPORT_LP, &TIME_LIMIT,
                                           &ND_THREADS_OPTION, NULL}};

const nd_command ND_SIZE_COMMAND = {
    .name = "size",
    .summary = "the cheapest trunks and capacities that meet the targets",
    .description = "Find the cheapest trunks and capacities that meet the targets, with a lower "
                   "bound that shows how good the plan is.",
    .example = "size network.json --max-blocking 1% --save plan.json",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&ND_TARGET_OPTIONS, &PLAN_OPTIONS, &METRIC_OPTIONS, &QUESTION_OPTIONS,
               &ND_NETWORK_OPTIONS, &ND_PATH_OPTIONS, &RUN_OPTIONS},
    .run = run,
    .interruptible = true,
};
