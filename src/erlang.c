/* netdim erlang: one group of trunks or agents. */
#include <math.h>

#include "command.h"
#include "erlang_report.h"

#define DEFAULT_PERIOD_S 3600.0
/* Beyond this a double cannot count servers one by one. */
#define MOST_ERLANGS 1e15

static const cli_option LOAD = {"load", "ERLANGS", "offered load: 20, 720CCS", .kind = CLI_QUANTITY,
                                .quantity = ND_LOAD};
static const cli_option CALLS = {"calls", "N", "or the calls offered in a period, with --hold",
                                 .kind = CLI_QUANTITY, .quantity = ND_NUMBER};
static const cli_option PERIOD = {"period",
                                  "TIME",
                                  "in which those calls arrive (1h)",
                                  .kind = CLI_QUANTITY,
                                  .quantity = ND_TIME,
                                  .positive = true};
static const cli_option HOLD = {"hold",
                                "TIME",
                                "mean holding time of a call: 180s, 3min",
                                .kind = CLI_QUANTITY,
                                .quantity = ND_TIME,
                                .positive = true};
static const cli_option TRUNKS = {"servers", "N", "trunks in the group; may be fractional",
                                  .kind = CLI_QUANTITY, .quantity = ND_NUMBER};
static const cli_option AGENTS = {"servers", "N", "agents in the group", .kind = CLI_QUANTITY,
                                  .quantity = ND_COUNT};
static const cli_option STEP = {"step",
                                "N",
                                "find servers in multiples of this, such as 24 (1)",
                                .kind = CLI_QUANTITY,
                                .quantity = ND_COUNT,
                                .positive = true};
static const cli_option BLOCKING = {"blocking", "SHARE", "most calls that may be lost: 1%",
                                    .kind = CLI_QUANTITY, .quantity = ND_PROBABILITY};
static const cli_option WAIT_PROBABILITY = {"wait-probability", "SHARE",
                                            "most calls that may have to wait: 10%",
                                            .kind = CLI_QUANTITY, .quantity = ND_PROBABILITY};
static const cli_option MEAN_WAIT = {
    "mean-wait",         "TIME",          "longest mean wait, over all calls", .kind = CLI_QUANTITY,
    .quantity = ND_TIME, .positive = true};
static const cli_option SERVICE_LEVEL = {"service-level", "SHARE",
                                         "fewest calls to be answered --within a time: 80%",
                                         .kind = CLI_QUANTITY, .quantity = ND_PROBABILITY};
static const cli_option WITHIN = {"within", "TIME", "the wait that the service level allows: 20s",
                                  .kind = CLI_QUANTITY, .quantity = ND_TIME};

static const cli_option *const TARGET_OPTIONS[ND_GROUP_FIGURE_COUNT] = {
    [ND_GROUP_BLOCKING] = &BLOCKING,
    [ND_GROUP_WAIT_PROBABILITY] = &WAIT_PROBABILITY,
    [ND_GROUP_MEAN_WAIT_S] = &MEAN_WAIT,
    [ND_GROUP_SERVICE_LEVEL] = &SERVICE_LEVEL,
};

static nd_status check_companions(const cli_arguments *arguments, nd_error *error) {
    ND_TRY(cli_exclude(arguments, &LOAD, &CALLS, error));
    ND_TRY(cli_require(arguments, &PERIOD, &CALLS, error));
    ND_TRY(cli_require(arguments, &CALLS, &HOLD, error));
    ND_TRY(cli_require(arguments, &SERVICE_LEVEL, &WITHIN, error));
    ND_TRY(cli_require(arguments, &WITHIN, &HOLD, error));
    return cli_require(arguments, &MEAN_WAIT, &HOLD, error);
}

static nd_status read_load(const cli_arguments *arguments, nd_group *group, nd_notes *assumptions,
                           nd_error *error) {
    group->hold_s = cli_number(arguments, &HOLD, NAN);
    group->load_erlangs = cli_number(arguments, &LOAD, NAN);
    if (cli_given(arguments, &CALLS)) {
        group->load_erlangs = cli_number(arguments, &CALLS, 0) * group->hold_s /
                              cli_number(arguments, &PERIOD, DEFAULT_PERIOD_S);
        if (!cli_given(arguments, &PERIOD)) {
            nd_notes_add(assumptions, "the calls arrive in one hour (--period)");
        }
    }
    if (group->load_erlangs > MOST_ERLANGS) {
        return ND_FAIL(error, "a load of %g E is too large; the most is %g E", group->load_erlangs,
                       MOST_ERLANGS);
    }
    return ND_OK;
}

/* A share of 0% or 100% is met by every group, or by none that has calls. */
static nd_status read_targets(const cli_arguments *arguments, nd_group *group, nd_error *error) {
    group->within_s = cli_number(arguments, &WITHIN, NAN);
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        const cli_option *option = TARGET_OPTIONS[figure];
        const double target = option == NULL ? NAN : cli_number(arguments, option, NAN);
        if (option != NULL && option->quantity == ND_PROBABILITY && (target == 0 || target == 1)) {
            return ND_FAIL(error, "--%s: give a target above 0%% and below 100%%", option->name);
        }
        group->targets[figure] = target;
    }
    return ND_OK;
}

static nd_status check_question(const cli_erlang_model *model, const nd_group *group,
                                nd_error *error) {
    bool has_target = false;
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        has_target = has_target || !isnan(group->targets[figure]);
    }
    if (!isnan(group->load_erlangs) + !isnan(group->servers) + has_target < 2) {
        return ND_FAIL(error,
                       "give two of: the load (--load, or --calls and --hold), --servers, and a "
                       "target (%s)",
                       model->target_options);
    }
    return ND_OK;
}

static nd_status read_group(const cli_erlang_model *model, const cli_arguments *arguments,
                            nd_group *group, nd_notes *assumptions, nd_error *error) {
    ND_TRY(check_companions(arguments, error));
    ND_TRY(cli_exclude(arguments, model->servers, &STEP, error));
    *group = nd_group_blank();
    group->servers = cli_number(arguments, model->servers, NAN);
    group->step = cli_number(arguments, &STEP, 1);
    ND_TRY(read_load(arguments, group, assumptions, error));
    ND_TRY(read_targets(arguments, group, error));
    return check_question(model, group, error);
}

static nd_status run_model(const cli_erlang_model *model, const cli_arguments *arguments,
                           nd_result **result, nd_error *error) {
    nd_result *built = nd_result_new(model->command);
    if (built == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    nd_group group;
    const nd_status status = read_group(model, arguments, &group, &built->assumptions, error);
    if (status == ND_OK) {
        cli_erlang_report(model, &group, built);
    }
    return nd_result_finish(built, status, result, error);
}

static nd_status run_b(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                       nd_error *error) {
    static const cli_erlang_model MODEL = {
        .command = "erlang b",
        .server = "trunk",
        .assumption = "Erlang B: calls arrive at random from many callers, and a blocked call is "
                      "not tried again",
        .servers = &TRUNKS,
        .target_options = "--blocking",
        .figures = nd_group_erlang_b,
        .headline = ND_GROUP_BLOCKING,
        .reports = {[ND_GROUP_BLOCKING] = true,
                    [ND_GROUP_CARRIED_ERLANGS] = true,
                    [ND_GROUP_OCCUPANCY] = true},
    };
    (void)watch;
    return run_model(&MODEL, arguments, result, error);
}

static nd_status run_c(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                       nd_error *error) {
    static const cli_erlang_model MODEL = {
        .command = "erlang c",
        .server = "agent",
        .assumption = "Erlang C: calls arrive at random, have exponential holding times, are "
                      "answered in order and never hang up",
        .servers = &AGENTS,
        .target_options = "--wait-probability, --mean-wait or --service-level",
        .figures = nd_group_erlang_c,
        .headline = ND_GROUP_WAIT_PROBABILITY,
        .reports = {[ND_GROUP_WAIT_PROBABILITY] = true,
                    [ND_GROUP_MEAN_WAIT_S] = true,
                    [ND_GROUP_SERVICE_LEVEL] = true,
                    [ND_GROUP_OCCUPANCY] = true},
    };
    (void)watch;
    return run_model(&MODEL, arguments, result, error);
}

static const cli_group LOAD_GROUP = {
    "Load", (const cli_option *const[]){&LOAD, &CALLS, &PERIOD, &HOLD, NULL}};
static const cli_group TRUNK_GROUP = {"Servers", (const cli_option *const[]){&TRUNKS, &STEP, NULL}};
static const cli_group AGENT_GROUP = {"Servers", (const cli_option *const[]){&AGENTS, &STEP, NULL}};
static const cli_group LOSS_TARGETS = {"Target", (const cli_option *const[]){&BLOCKING, NULL}};
static const cli_group WAIT_TARGETS = {
    "Targets (any number of them)",
    (const cli_option *const[]){&WAIT_PROBABILITY, &MEAN_WAIT, &SERVICE_LEVEL, &WITHIN, NULL}};

#define ANY_TWO                                                                                    \
    "Give any two of the load, the servers and a target, and it finds the third. Give all three, " \
    "and it judges the target."

static const cli_command ERLANG_B = {
    .name = "erlang b",
    .summary = "trunks, where a call that finds all busy is lost",
    .description = "Size a group of trunks, where a call that finds all busy is lost. " ANY_TWO,
    .example = "erlang b --load 18 --blocking 1%",
    .groups = {&LOAD_GROUP, &TRUNK_GROUP, &LOSS_TARGETS},
    .run = run_b,
};

static const cli_command ERLANG_C = {
    .name = "erlang c",
    .summary = "agents, where a call that finds all busy waits",
    .description = "Size a group of agents, where a call that finds all busy waits. " ANY_TWO,
    .example = "erlang c --calls 200 --hold 3min --service-level 80% --within 20s",
    .groups = {&LOAD_GROUP, &AGENT_GROUP, &WAIT_TARGETS},
    .run = run_c,
};

const cli_command CLI_ERLANG = {
    .name = "erlang",
    .summary = "how many trunks or agents for one group?",
    .description = "Size one group of trunks or agents. " ANY_TWO,
    .example = "erlang b --load 18 --blocking 1%",
    .models = (const cli_command *const[]){&ERLANG_B, &ERLANG_C, NULL},
};
