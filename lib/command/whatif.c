/* netdim whatif */
#include <string.h>

#include "study/whatif.h"

#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"
#include "model/edits/growth.h"

#define USUAL_TIME_LIMIT_S 60.0

static const nd_option_spec FAIL = {
    "fail", "ID",
    "a link, node, srlg or member:LINK to fail; join several with + to fail them at "
    "once",
    ND_TEXT, .repeatable = true};
static const nd_option_spec FAIL_EACH = {
    "fail-each",
    "KINDS",
    "fail in turn each link, node, srlg or bundle member: link,srlg",
    ND_TEXT,
    .choices = ND_RISK_NAMES,
    .repeatable = true,
    .is_list = true};
static const nd_option_spec DEPTH = {
    "depth",     "K",      "also every set of up to K of those at once",
    ND_QUANTITY, ND_COUNT, .positive = true};

static const nd_option_spec AVAILABILITY = {
    "availability", NULL, "find the share of time in which each flow is served", .kind = ND_FLAG};
static const nd_option_spec TIME_LIMIT = {
    "time-limit", "TIME",  "then stop that with the bound so far (default: 60 s)",
    ND_QUANTITY,  ND_TIME, .positive = true};

static const nd_option_spec HEADROOM = {
    "headroom", NULL, "find the largest factor on all demands that meets every target",
    .kind = ND_FLAG};

/* By nd_change_kind. */
static const nd_option_spec CHANGES[] = {
    {"set", "ID.KEY=VALUE", "set a key of a link or a flow: AB.capacity=100G", ND_TEXT,
     .repeatable = true},
    {"add-link", "KEY=VALUE,...", "add a link: from=A,to=C,capacity=10G", ND_TEXT,
     .repeatable = true},
    {"add-flow", "KEY=VALUE,...", "add a flow: from=A,to=C,rate=2G", ND_TEXT, .repeatable = true},
    {"remove", "ID", "remove a link, a circuit or a flow", ND_TEXT, .repeatable = true},
};

static const nd_option_spec MAX_SCENARIOS = {
    "max-scenarios", "N",      "run up to so many (default: what takes some minutes)",
    ND_QUANTITY,     ND_COUNT, .positive = true};
static const nd_option_spec OUT = {"out", "DIR", "the folder where shards keep their parts",
                                   .kind = ND_TEXT};
static const nd_option_spec SHARD = {
    "shard", "I/N", "run only part I of N; without it, gather the parts", .kind = ND_TEXT};

static nd_status read_failures(const nd_arguments *arguments, nd_scenario_options *options,
                               const char **failures, nd_error *error) {
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &FAIL, value)) != NULL;) {
        failures[options->failure_count++] = value->text;
    }
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &FAIL_EACH, value)) != NULL;) {
        ND_TRY(nd_option_placed(
            &FAIL_EACH, nd_risk_kinds_parse(value->text, options->fail_each, error), error));
    }
    options->failures = failures;
    options->depth = (int)nd_given_number(arguments, &DEPTH, 1);
    return options->failure_count > 0 ? ND_OK : nd_require(arguments, &DEPTH, &FAIL_EACH, error);
}

static void read_changes(const nd_arguments *arguments, nd_whatif_options *options,
                         nd_change *changes) {
    for (int at = 0; at < arguments->count; at++) {
        for (int kind = 0; kind < ND_COUNT_OF(CHANGES); kind++) {
            if (arguments->items[at].option == &CHANGES[kind]) {
                changes[options->change_count++] =
                    (nd_change){(nd_change_kind)kind, arguments->items[at].text};
            }
        }
    }
    options->changes = changes;
}

static nd_status read_availability(const nd_arguments *arguments, nd_whatif_options *options,
                                   nd_error *error) {
    options->availability = nd_given(arguments, &AVAILABILITY);
    options->time_limit_s = nd_given_number(
        arguments, &TIME_LIMIT, nd_given(arguments, &MAX_SCENARIOS) ? 0 : USUAL_TIME_LIMIT_S);
    if (options->availability && nd_given(arguments, &SHARD)) {
        return ND_FAIL(error, "--availability cannot be cut up with --shard, as each state decides "
                              "whether the next is needed: give it to the run that gathers");
    }
    return nd_require(arguments, &TIME_LIMIT, &AVAILABILITY, error);
}

static nd_status read_paths(const nd_arguments *arguments, nd_whatif_options *options,
                            nd_error *error) {
    nd_eval_options report;
    ND_TRY(nd_given_eval_options(arguments, &report, error));
    options->max_paths = report.max_paths;
    options->threads = report.threads;
    options->summary_only = report.summary_only;
    options->for_page = report.for_page;
    if (report.max_paths > 0 && !nd_given(arguments, &FAIL) && !nd_given(arguments, &FAIL_EACH)) {
        return ND_FAIL(error, "--paths lists the paths in a failure, and needs --fail or "
                              "--fail-each; netdim eval --paths lists the intact ones");
    }
    return ND_OK;
}

static nd_status read_options(const nd_arguments *arguments, nd_whatif_options *options,
                              nd_pool *pool, nd_error *error) {
    const char **failures = ND_NEW(pool, const char *, arguments->count);
    nd_change *changes = ND_NEW(pool, nd_change, arguments->count);
    ND_TRY_MEMORY(!pool->failed, error);
    ND_TRY(read_failures(arguments, &options->scenarios, failures, error));
    ND_TRY(
        nd_given_growth(arguments, &options->scenarios.growth, &options->scenarios.years, error));
    ND_TRY(nd_given_scales(arguments, pool, &options->scenarios.scales,
                           &options->scenarios.scale_count, error));
    read_changes(arguments, options, changes);
    options->headroom = nd_given(arguments, &HEADROOM);
    options->max_scenarios = nd_given_number(arguments, &MAX_SCENARIOS, 0);
    options->folder = nd_given_text(arguments, &OUT);
    ND_TRY(read_availability(arguments, options, error));
    ND_TRY(read_paths(arguments, options, error));
    ND_TRY(nd_require(arguments, &SHARD, &OUT, error));
    return nd_given(arguments, &SHARD)
               ? nd_option_placed(
                     &SHARD,
                     nd_shard_parse(nd_given_text(arguments, &SHARD), &options->shard, error),
                     error)
               : ND_OK;
}

/* Whether a change, such as --set video.growth=40%, names the key. */
static bool gives_growth(const nd_whatif_options *options) {
    for (int at = 0; at < options->change_count; at++) {
        if (strstr(options->changes[at].text, "growth") != NULL) {
            return true;
        }
    }
    return false;
}

static nd_status run(const nd_arguments *arguments, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_whatif_options options = {.watch = *watch};
    nd_weighting weighting;
    options.weighting = nd_given_weighting(arguments, &weighting) ? &weighting : NULL;
    nd_pool pool = {0};
    nd_network *network = NULL;
    nd_result *built = NULL;
    nd_status status = read_options(arguments, &options, &pool, error);
    if (status == ND_OK) {
        status = options.scenarios.scale_count > 0
                     ? nd_given_unscaled_network(arguments, &network, error)
                     : nd_given_network(arguments, &network, error);
    }
    if (status == ND_OK) {
        status =
            nd_check_years(arguments, nd_has_own_growth(network) || gives_growth(&options), error);
    }
    if (status == ND_OK) {
        status = nd_whatif(network, &options, &built, error);
    }
    nd_pool_free(&pool);
    return nd_keep_network(arguments, network, built, status, result, error);
}

static const nd_option_group FAILURE_OPTIONS = {
    "Failures",
    (const nd_option_spec *const[]){&FAIL, &FAIL_EACH, &DEPTH, &AVAILABILITY, &TIME_LIMIT, NULL}};
static const nd_option_group GROWTH_OPTIONS = {
    "Growth",
    (const nd_option_spec *const[]){&ND_GROWTH_OPTION, &ND_YEARS_OPTION, &HEADROOM, NULL}};
static const nd_option_group CHANGE_OPTIONS = {
    "Changes, shown as before and after",
    (const nd_option_spec *const[]){&CHANGES[ND_SET_KEY], &CHANGES[ND_ADD_LINK],
                                    &CHANGES[ND_ADD_FLOW], &CHANGES[ND_REMOVE], NULL}};
static const nd_option_group RUN_OPTIONS = {
    "Run", (const nd_option_spec *const[]){&ND_SAVE_OPTION, &ND_THREADS_OPTION, &MAX_SCENARIOS,
                                           &OUT, &SHARD, NULL}};

const nd_command ND_WHATIF_COMMAND = {
    .name = "whatif",
    .summary = "what happens under failures, growth and changes",
    .description = "Evaluate the network in every scenario that the options make, and give the "
                   "worst case of each link, trunk group and flow. Here --scale takes a list too, "
                   "such as 1,1.5,2.",
    .example = "whatif network.json --fail-each link --growth 20% --years 5",
    .operand = &ND_NETWORK_OPERAND,
    .groups = {&FAILURE_OPTIONS, &GROWTH_OPTIONS, &CHANGE_OPTIONS, &ND_TARGET_OPTIONS,
               &ND_NETWORK_OPTIONS, &ND_PATH_OPTIONS, &RUN_OPTIONS},
    .run = run,
};
