/* netdim erlang: one group of trunks or agents. */
#include "command/erlang/erlang_options.h"
#include "command/erlang/erlang_rows.h"
#include "command/options/command.h"
#include "command/options/output.h"

static const nd_command ERLANG_B, ERLANG_C, ERLANG_ENGSET;

static nd_status answer_one(const nd_erlang_variant *model, const nd_arguments *arguments,
                            nd_result *result, nd_error *error) {
    nd_group group;
    ND_TRY(nd_erlang_read_given(model, arguments, &group, &result->assumptions, error));
    nd_erlang_report(model, &group, nd_wants_page(arguments), result);
    return ND_OK;
}

static nd_status answer(const nd_erlang_variant *model, const nd_arguments *arguments,
                        nd_result *result, nd_error *error) {
    return nd_erlang_wants_rows(arguments) ? nd_erlang_answer_rows(model, arguments, result, error)
                                           : answer_one(model, arguments, result, error);
}

static nd_status answer_b(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    static const nd_erlang_variant MODEL = {
        .command = &ERLANG_B,
        .server = "trunk",
        .target_options = "--blocking",
        .figures = nd_group_erlang_b,
        .headline = ND_GROUP_BLOCKING,
        .reports = {[ND_GROUP_BLOCKING] = true,
                    [ND_GROUP_ATTEMPTED_ERLANGS] = true,
                    [ND_GROUP_CARRIED_ERLANGS] = true,
                    [ND_GROUP_OCCUPANCY] = true,
                    [ND_GROUP_BANDWIDTH_BPS] = true},
    };
    return answer(&MODEL, arguments, result, error);
}

static nd_status answer_c(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    static const nd_erlang_variant MODEL = {
        .command = &ERLANG_C,
        .server = "agent",
        .target_options = "--service-level, --mean-wait or another",
        .figures = nd_group_erlang_c,
        .headline = ND_GROUP_WAIT_PROBABILITY,
        .reports = {[ND_GROUP_ROSTERED] = true,
                    [ND_GROUP_BLOCKING] = true,
                    [ND_GROUP_WAIT_PROBABILITY] = true,
                    [ND_GROUP_MEAN_WAIT_S] = true,
                    [ND_GROUP_SERVICE_LEVEL] = true,
                    [ND_GROUP_ABANDONMENT] = true,
                    [ND_GROUP_LINES] = true,
                    [ND_GROUP_OCCUPANCY] = true},
    };
    return answer(&MODEL, arguments, result, error);
}

static nd_status answer_engset(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    static const nd_erlang_variant MODEL = {
        .command = &ERLANG_ENGSET,
        .server = "trunk",
        .target_options = "--blocking",
        .figures = nd_group_engset,
        .headline = ND_GROUP_BLOCKING,
        .reports = {[ND_GROUP_BLOCKING] = true,
                    [ND_GROUP_TIME_CONGESTION] = true,
                    [ND_GROUP_IDLE_LOAD_ERLANGS] = true,
                    [ND_GROUP_CARRIED_ERLANGS] = true,
                    [ND_GROUP_OCCUPANCY] = true},
    };
    return answer(&MODEL, arguments, result, error);
}

#define ANY_TWO                                                                                    \
    "Give any two of the load, the servers and a target, and it finds the third. Give all three, " \
    "and it judges the target."

static const nd_command ERLANG_B = {
    .name = "erlang b",
    .summary = "trunks, where a call that finds all busy is lost",
    .description = "Size a group of trunks, where a call that finds all busy is lost. " ANY_TWO,
    .example = "erlang b --load 18 --blocking 1%",
    .groups = {&ND_B_LOAD, &ND_B_SERVERS, &ND_B_TARGET, &ND_ERLANG_ROWS},
    .answer = answer_b,
};

static const nd_command ERLANG_C = {
    .name = "erlang c",
    .summary = "agents, where a call that finds all busy waits",
    .description = "Size a group of agents, where a call that finds all busy waits. " ANY_TWO,
    .example = "erlang c --calls 200 --hold 3min --service-level 80% --within 20s",
    .groups = {&ND_C_LOAD, &ND_C_SERVERS, &ND_C_TARGETS, &ND_ERLANG_ROWS},
    .answer = answer_c,
};

static const nd_command ERLANG_ENGSET = {
    .name = "erlang engset",
    .summary = "trunks that few callers share",
    .description = "Size a group of trunks that a known number of sources share. " ANY_TWO,
    .example = "erlang engset --sources 10 --load 2 --blocking 1%",
    .groups = {&ND_ENGSET_LOAD, &ND_WHOLE_SERVERS, &ND_B_TARGET, &ND_ERLANG_ROWS},
    .answer = answer_engset,
};

const nd_command ND_ERLANG_COMMAND = {
    .name = "erlang",
    .summary = "how many trunks or agents for one group?",
    .description = "Size one group of trunks or agents. " ANY_TWO,
    .example = "erlang b --load 18 --blocking 1%",
    .models = (const nd_command *const[]){&ERLANG_B, &ERLANG_C, &ERLANG_ENGSET,
                                          &ND_ERLANG_MULTIRATE, &ND_ERLANG_TABLE, NULL},
};
