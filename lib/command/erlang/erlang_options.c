#include "command/erlang/erlang_options.h"

#include <math.h>

#include "base/text/number.h"
#include "command/erlang/erlang_codec.h"
#include "queue/groups/peaked.h"

#define DEFAULT_PERIOD_S 3600.0
/* Beyond this a double cannot count servers one by one. */
#define MOST_ERLANGS 1e15
/* The work grows with these, and an answer should come at once. */
#define MOST_SOURCES 1e8
/* Of patience to holding time, either way, and of the time allowed to holding time. */
#define MOST_TIME_RATIO 1e12
#define LEAST_AGENTS 1e-6

#define TRUNK_SPELLINGS "|trunks|lines|channels|circuits|ports|trunk_count|number_of_trunks|"

const nd_option_spec ND_ERLANG_LOAD = {
    "load",
    "ERLANGS",
    "offered load: 20, 720CCS",
    .kind = ND_QUANTITY,
    .quantity = ND_LOAD,
    .spellings = "|erlangs|erlang|erl|traffic|offered_load|offered_traffic|offered_erlangs|"
                 "busy_hour_load|busy_hour_traffic|bht|"};
const nd_option_spec ND_ERLANG_CALLS = {
    "calls",
    "N",
    "or the calls offered in a period, with --hold",
    .kind = ND_QUANTITY,
    .quantity = ND_NUMBER,
    .spellings = "|calls_offered|offered_calls|call_volume|volume|contacts|attempts|call_attempts|"
                 "number_of_calls|forecast_calls|peg_count" ND_HOURLY_CALLS,
    .advice = "the time in which they come is --period",
    .may_be_rate = true};
const nd_option_spec ND_ERLANG_PERIOD = {"period",
                                         "TIME",
                                         "in which those calls arrive (1h)",
                                         .kind = ND_QUANTITY,
                                         .quantity = ND_TIME,
                                         .positive = true,
                                         .spellings = "|interval_length|",
                                         .doubt = ND_PERIOD_DOUBT};
const nd_option_spec ND_ERLANG_HOLD = {
    "hold",
    "TIME",
    "mean holding time of a call: 180s, 3min",
    .kind = ND_QUANTITY,
    .quantity = ND_TIME,
    .spellings =
        "|aht|acht|handle_time|handling_time|holding_time|hold_time|duration|call_duration|"
        "call_length|average_handle_time|avg_handle_time|average_handling_time|"
        "average_holding_time|mean_holding_time|mean_hold|average_duration|avg_duration|",
    .doubt = ND_HOLD_DOUBT};
static const nd_option_spec TRUNKS = {"servers",
                                      "N",
                                      "trunks in the group; may be fractional",
                                      .kind = ND_QUANTITY,
                                      .quantity = ND_NUMBER,
                                      .spellings = TRUNK_SPELLINGS};
static const nd_option_spec AGENTS = {
    "servers",
    "N",
    "agents in the group; may be fractional",
    .kind = ND_QUANTITY,
    .quantity = ND_NUMBER,
    .spellings = "|agents|staff|operators|seats|agent_count|number_of_agents|"};
const nd_option_spec ND_ERLANG_STEP = {"step",
                                       "N",
                                       "find servers in multiples of this, such as 24 (1)",
                                       .kind = ND_QUANTITY,
                                       .quantity = ND_COUNT,
                                       .positive = true};
const nd_option_spec ND_ERLANG_BLOCKING = {
    "blocking",
    "SHARE",
    "most calls that may be lost: 1%",
    .kind = ND_QUANTITY,
    .quantity = ND_PROBABILITY,
    .doubt = ND_LOSS_DOUBT,
    .spellings = "|gos|grade_of_service|target_blocking|blocking_target|target_gos|"};
static const nd_option_spec WAIT_PROBABILITY = {"wait-probability", "SHARE",
                                                "most calls that may have to wait: 10%",
                                                .kind = ND_QUANTITY, .quantity = ND_PROBABILITY};
static const nd_option_spec MEAN_WAIT = {"mean-wait",
                                         "TIME",
                                         "longest mean wait, over all calls",
                                         .kind = ND_QUANTITY,
                                         .quantity = ND_TIME,
                                         .positive = true,
                                         .spellings = "|target_asa|asa_target|"};
static const nd_option_spec SERVICE_LEVEL = {
    "service-level",
    "SHARE",
    "fewest calls to be answered --within a time: 80%",
    .kind = ND_QUANTITY,
    .quantity = ND_PROBABILITY,
    .spellings = "|sla|sl_target|target_sl|service_level_target|target_service_level|",
    .advice = "80/20 is --service-level 80% --within 20s"};
static const nd_option_spec WITHIN = {
    "within",
    "TIME",
    "the wait that the service level allows: 20s",
    .kind = ND_QUANTITY,
    .quantity = ND_TIME,
    .spellings = "|threshold|sl_threshold|target_time|target_answer_time|"};

const nd_option_spec ND_WHOLE_TRUNKS = {"servers",
                                        "N",
                                        "trunks in the group",
                                        .kind = ND_QUANTITY,
                                        .quantity = ND_COUNT,
                                        .spellings = TRUNK_SPELLINGS};
const nd_option_spec ND_ERLANG_CARRIED = {"carried",
                                          "ERLANGS",
                                          "or the load that the trunks carry",
                                          .kind = ND_QUANTITY,
                                          .quantity = ND_LOAD,
                                          .spellings =
                                              "|carried_load|carried_traffic|carried_erlangs|"};
static const nd_option_spec RETRY = {"retry", "SHARE", "blocked attempts that are made again (0%)",
                                     .kind = ND_QUANTITY, .quantity = ND_UTILIZATION};
static const nd_option_spec PEAKEDNESS = {
    "peakedness", "Z", "variance over mean of bursty calls, such as overflow (1)",
    .kind = ND_QUANTITY, .quantity = ND_NUMBER};
static const nd_option_spec SOURCES = {"sources",
                                       "N",
                                       "callers who share the trunks",
                                       ND_QUANTITY,
                                       ND_COUNT,
                                       .positive = true,
                                       .spellings = "|users|subscribers|extensions|"};
static const nd_option_spec IDLE_LOAD = {"idle-load", "ERLANGS",
                                         "or the load that one idle source offers",
                                         .kind = ND_QUANTITY, .quantity = ND_LOAD};
static const nd_option_spec PATIENCE = {"patience",
                                        "TIME",
                                        "mean wait after which a caller hangs up (never)",
                                        ND_QUANTITY,
                                        ND_TIME,
                                        .positive = true,
                                        .doubt = ND_HOLD_DOUBT};
static const nd_option_spec LINES = {
    "lines",     "N",      "most calls present, answered or waiting (found for --blocking)",
    ND_QUANTITY, ND_COUNT, .positive = true};
static const nd_option_spec SHRINKAGE = {"shrinkage", "SHARE",
                                         "paid time that agents are away from calls: 30%",
                                         .kind = ND_QUANTITY, .quantity = ND_PROBABILITY};
static const nd_option_spec ABANDONMENT = {"abandonment", "SHARE",
                                           "most callers who may hang up, with --patience",
                                           .kind = ND_QUANTITY, .quantity = ND_PROBABILITY};
static const nd_option_spec MAX_OCCUPANCY = {
    "max-occupancy", "SHARE",        "most of their time that agents may be busy: 85%",
    ND_QUANTITY,     ND_UTILIZATION, .positive = true};

#define OPTIONS(...) ((const nd_option_spec *const[]){__VA_ARGS__, NULL})

const nd_option_group ND_B_LOAD = {"Load", OPTIONS(&ND_ERLANG_LOAD, &ND_ERLANG_CARRIED,
                                                   &ND_ERLANG_CALLS, &ND_ERLANG_PERIOD,
                                                   &ND_ERLANG_HOLD, &RETRY, &PEAKEDNESS)};
const nd_option_group ND_B_SERVERS = {"Servers",
                                      OPTIONS(&TRUNKS, &ND_ERLANG_STEP, &ND_ERLANG_CODEC,
                                              &ND_ERLANG_PACKET_TIME, &ND_ERLANG_LINK_CAPACITY)};
const nd_option_group ND_B_TARGET = {"Target", OPTIONS(&ND_ERLANG_BLOCKING)};
const nd_option_group ND_C_LOAD = {"Load", OPTIONS(&ND_ERLANG_LOAD, &ND_ERLANG_CALLS,
                                                   &ND_ERLANG_PERIOD, &ND_ERLANG_HOLD, &PATIENCE)};
const nd_option_group ND_C_SERVERS = {"Servers",
                                      OPTIONS(&AGENTS, &ND_ERLANG_STEP, &LINES, &SHRINKAGE)};
const nd_option_group ND_C_TARGETS = {
    "Targets (any number of them)", OPTIONS(&WAIT_PROBABILITY, &MEAN_WAIT, &SERVICE_LEVEL, &WITHIN,
                                            &MAX_OCCUPANCY, &ABANDONMENT, &ND_ERLANG_BLOCKING)};
const nd_option_group ND_ENGSET_LOAD = {"Load", OPTIONS(&SOURCES, &ND_ERLANG_LOAD, &IDLE_LOAD,
                                                        &ND_ERLANG_CALLS, &ND_ERLANG_PERIOD,
                                                        &ND_ERLANG_HOLD)};
const nd_option_group ND_WHOLE_SERVERS = {"Servers", OPTIONS(&ND_WHOLE_TRUNKS, &ND_ERLANG_STEP)};

static const nd_option_spec *const TARGET_OPTIONS[ND_GROUP_FIGURE_COUNT] = {
    [ND_GROUP_BLOCKING] = &ND_ERLANG_BLOCKING, [ND_GROUP_WAIT_PROBABILITY] = &WAIT_PROBABILITY,
    [ND_GROUP_MEAN_WAIT_S] = &MEAN_WAIT,       [ND_GROUP_SERVICE_LEVEL] = &SERVICE_LEVEL,
    [ND_GROUP_ABANDONMENT] = &ABANDONMENT,     [ND_GROUP_OCCUPANCY] = &MAX_OCCUPANCY,
};

static nd_status check_companions(const nd_arguments *arguments, nd_error *error) {
    static const nd_option_spec *const RIVALS[][2] = {
        {&ND_ERLANG_LOAD, &ND_ERLANG_CALLS}, {&ND_ERLANG_LOAD, &ND_ERLANG_CARRIED},
        {&ND_ERLANG_LOAD, &IDLE_LOAD},       {&ND_ERLANG_CALLS, &ND_ERLANG_CARRIED},
        {&ND_ERLANG_CALLS, &IDLE_LOAD},      {&TRUNKS, &ND_ERLANG_STEP},
        {&AGENTS, &ND_ERLANG_STEP},          {&ND_WHOLE_TRUNKS, &ND_ERLANG_STEP},
        {&TRUNKS, &ND_ERLANG_LINK_CAPACITY},
    };
    static const nd_option_spec *const NEEDS[][2] = {
        {&ND_ERLANG_PERIOD, &ND_ERLANG_CALLS},
        {&SERVICE_LEVEL, &WITHIN},
        {&ABANDONMENT, &PATIENCE},
    };
    for (int at = 0; at < ND_COUNT_OF(RIVALS); at++) {
        ND_TRY(nd_exclude(arguments, RIVALS[at][0], RIVALS[at][1], error));
    }
    for (int at = 0; at < ND_COUNT_OF(NEEDS); at++) {
        ND_TRY(nd_require(arguments, NEEDS[at][0], NEEDS[at][1], error));
    }
    return ND_OK;
}

bool nd_erlang_is_idle(const nd_arguments *arguments) {
    return nd_given_number(arguments, &ND_ERLANG_CALLS, NAN) == 0 ||
           nd_given_number(arguments, &ND_ERLANG_LOAD, NAN) == 0 ||
           nd_given_number(arguments, &ND_ERLANG_CARRIED, NAN) == 0;
}

double nd_erlang_period(const nd_arguments *arguments) {
    return nd_given_number(arguments, &ND_ERLANG_PERIOD, DEFAULT_PERIOD_S);
}

bool nd_erlang_has_rate(const nd_arguments *arguments) {
    const nd_argument *calls = nd_next_given(arguments, &ND_ERLANG_CALLS, NULL);
    return calls != NULL && calls->is_rate;
}

double nd_erlang_load_of_calls(const nd_arguments *arguments) {
    const double calls = nd_given_number(arguments, &ND_ERLANG_CALLS, NAN);
    return calls == 0 ? 0
                      : calls * nd_given_number(arguments, &ND_ERLANG_HOLD, NAN) /
                            (nd_erlang_has_rate(arguments) ? 1 : nd_erlang_period(arguments));
}

double nd_erlang_servers(const nd_arguments *arguments) {
    return nd_given_number(
        arguments, &TRUNKS,
        nd_given_number(arguments, &AGENTS, nd_given_number(arguments, &ND_WHOLE_TRUNKS, NAN)));
}

/* Where no calls come they have no holding time, and any gives the same answer. */
static nd_status read_hold(const nd_arguments *arguments, double *hold_s, nd_error *error) {
    static const nd_option_spec *const USERS[] = {&ND_ERLANG_CALLS, &WITHIN, &MEAN_WAIT, &PATIENCE};
    *hold_s = nd_given_number(arguments, &ND_ERLANG_HOLD, NAN);
    nd_status status = *hold_s == 0 ? ND_FAIL(error, "--hold: must be more than 0") : ND_OK;
    for (int at = 0; status == ND_OK && at < ND_COUNT_OF(USERS); at++) {
        status = nd_require(arguments, USERS[at], &ND_ERLANG_HOLD, error);
    }
    if (status != ND_OK && nd_erlang_is_idle(arguments)) {
        *hold_s = nd_given_number(arguments, &PATIENCE, 1);
        return ND_OK;
    }
    return status;
}

static nd_status read_load(const nd_arguments *arguments, nd_group *group, nd_notes *assumptions,
                           nd_error *error) {
    ND_TRY(read_hold(arguments, &group->hold_s, error));
    group->load_erlangs = nd_given_number(arguments, &ND_ERLANG_LOAD, NAN);
    if (nd_given(arguments, &ND_ERLANG_CALLS)) {
        group->load_erlangs = nd_erlang_load_of_calls(arguments);
        if (nd_erlang_has_rate(arguments) && nd_given(arguments, &ND_ERLANG_PERIOD)) {
            nd_notes_add(assumptions, "--calls is a rate, which holds whatever the --period");
        } else if (!nd_erlang_has_rate(arguments) && !nd_given(arguments, &ND_ERLANG_PERIOD)) {
            nd_notes_add(assumptions, "the calls arrive in one hour (--period)");
        }
    } else if (nd_given(arguments, &ND_ERLANG_CARRIED)) {
        group->load_erlangs = nd_given_number(arguments, &ND_ERLANG_CARRIED, 0);
        group->basis = ND_LOAD_CARRIED;
    } else if (nd_given(arguments, &SOURCES) && !nd_given(arguments, &ND_ERLANG_LOAD)) {
        group->load_erlangs = nd_given_number(arguments, &IDLE_LOAD, NAN);
        group->basis = ND_LOAD_PER_IDLE_SOURCE;
    }
    if (group->load_erlangs > MOST_ERLANGS) {
        return ND_FAIL(error, "a load of %g E is too large; the most is %g E", group->load_erlangs,
                       MOST_ERLANGS);
    }
    return ND_OK;
}

nd_status nd_erlang_check_target(const nd_option_spec *option, double share, nd_error *error) {
    if (share == 0 || share == 1) {
        return ND_FAIL(error, "--%s: give a target above 0%% and below 100%%", option->name);
    }
    return ND_OK;
}

static nd_status read_targets(const nd_erlang_variant *model, const nd_arguments *arguments,
                              nd_group *group, nd_error *error) {
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        const nd_option_spec *option = TARGET_OPTIONS[figure];
        if (option != NULL && nd_given(arguments, option)) {
            group->targets[figure] = nd_given_number(arguments, option, NAN);
            if (option->quantity == ND_PROBABILITY) {
                ND_TRY(nd_erlang_check_target(option, group->targets[figure], error));
            }
        }
    }
    if (!isnan(group->load_erlangs) + !isnan(group->servers) + (nd_group_target_count(group) > 0) <
        2) {
        return ND_FAIL(error,
                       "give two of: the load (--load, or --calls and --hold), --servers, and a "
                       "target (%s)",
                       model->target_options);
    }
    return ND_OK;
}

static nd_status check_peaked(const nd_group *group, nd_notes *assumptions, nd_error *error) {
    if (group->peakedness < 1 || group->peakedness > ND_MOST_PEAKEDNESS) {
        return ND_FAIL(error, "--peakedness: give 1 to %g; for smoother calls, use erlang engset",
                       ND_MOST_PEAKEDNESS);
    }
    if (group->retry > 0) {
        return ND_FAIL(error, "no model covers --retry with a --peakedness above 1; leave one out");
    }
    if (fmax(group->load_erlangs, group->servers) > ND_MOST_PEAKED_ERLANGS) {
        return ND_FAIL(error, "--peakedness: the most erlangs or servers is %.0f",
                       ND_MOST_PEAKED_ERLANGS);
    }
    nd_notes_add(assumptions,
                 "equivalent random method: peaked calls are the overflow of one group, have "
                 "exponential holding times, and are not tried again; netdim-models(7) gives its "
                 "error for other calls");
    return ND_OK;
}

static nd_status read_b(const nd_arguments *arguments, nd_group *group, nd_notes *assumptions,
                        nd_error *error) {
    group->retry = nd_given_number(arguments, &RETRY, 0);
    if (group->retry > 1) {
        return ND_FAIL(error, "--retry: give a share of 100%% or less");
    }
    if (group->basis == ND_LOAD_CARRIED && group->load_erlangs > 0 &&
        group->load_erlangs * (1 + ND_TOLERANCE) >= group->servers) {
        return ND_FAIL(error, "--carried must be less than --servers: a trunk carries under 1 E");
    }
    group->peakedness = nd_given_number(arguments, &PEAKEDNESS, 1);
    if (group->peakedness != 1) {
        return check_peaked(group, assumptions, error);
    }
    nd_notes_add(assumptions, "Erlang B: calls arrive at random from many callers, and %s",
                 group->retry > 0 ? "so do their retries; blocking is per attempt"
                                  : "a blocked call is not tried again");
    return ND_OK;
}

static nd_status check_sought_lines(const nd_group *group, nd_error *error) {
    if (nd_group_target_count(group) == 1 &&
        (isnan(group->servers) || isnan(group->load_erlangs))) {
        return ND_FAIL(error, "--blocking needs --lines, or a target for the wait, such as "
                              "--service-level, with which to find them");
    }
    if (fmax(group->load_erlangs, group->servers) > ND_MOST_LINES) {
        return ND_FAIL(error, "--blocking: lines are found for up to %.0f erlangs or agents",
                       ND_MOST_LINES);
    }
    return ND_OK;
}

static nd_status check_centre(const nd_group *group, nd_error *error) {
    const bool limits_blocking = !isnan(group->targets[ND_GROUP_BLOCKING]);
    if (group->shrinkage == 1 || group->targets[ND_GROUP_OCCUPANCY] > 1) {
        return ND_FAIL(error, "--%s: give a share below 100%%",
                       group->shrinkage == 1 ? SHRINKAGE.name : MAX_OCCUPANCY.name);
    }
    if (group->lines > ND_MOST_LINES) {
        return ND_FAIL(error, "--lines: the most is %.0f; leave it out for no limit",
                       ND_MOST_LINES);
    }
    if (group->servers > group->lines) {
        return ND_FAIL(error,
                       "--lines counts answered calls too, so it must be at least --servers");
    }
    if (group->servers > 0 && group->servers < LEAST_AGENTS) {
        return ND_FAIL(error, "--servers: give 0, or at least %g", LEAST_AGENTS);
    }
    if ((limits_blocking || !isnan(group->lines)) && group->servers > floor(group->servers)) {
        return ND_FAIL(error, "--%s needs a whole number of agents: give --servers %.0f or %.0f",
                       isnan(group->lines) ? ND_ERLANG_BLOCKING.name : LINES.name,
                       floor(group->servers), ceil(group->servers));
    }
    if (nd_group_seeks_lines(group)) {
        ND_TRY(check_sought_lines(group, error));
    } else if (limits_blocking && group->patience_s < group->hold_s) {
        return ND_FAIL(error, "no model covers --blocking with a --patience below --hold: more "
                              "agents then block more calls; leave out --lines to find them");
    }
    if (group->patience_s > group->hold_s * MOST_TIME_RATIO ||
        group->hold_s > group->patience_s * MOST_TIME_RATIO ||
        group->within_s > group->hold_s * MOST_TIME_RATIO) {
        return ND_FAIL(error, "--hold is too far from --patience or --within; check their units");
    }
    return ND_OK;
}

static nd_status read_c(const nd_arguments *arguments, nd_group *group, nd_notes *assumptions,
                        nd_error *error) {
    group->within_s = nd_given_number(arguments, &WITHIN, NAN);
    group->patience_s = nd_given_number(arguments, &PATIENCE, NAN);
    group->lines = nd_given_number(arguments, &LINES, NAN);
    group->shrinkage = nd_given_number(arguments, &SHRINKAGE, NAN);
    const bool is_patient = isnan(group->patience_s);
    nd_notes_add(assumptions,
                 "Erlang %s: calls arrive at random, have exponential holding times, are answered "
                 "in order and %s",
                 is_patient ? "C" : "A",
                 is_patient
                     ? "never hang up"
                     : "hang up after an exponential wait, which counts against the service level");
    nd_notes_add_if(assumptions, !isnan(group->lines) || nd_group_seeks_lines(group),
                    "a call that finds every line busy is lost; the waits and the "
                    "service level are those of the other calls");
    nd_notes_add_if(assumptions, group->servers > floor(group->servers),
                    "a fraction of an agent counts by the formula's continuous form");
    return check_centre(group, error);
}

static nd_status read_engset(const nd_arguments *arguments, nd_group *group, nd_notes *assumptions,
                             nd_error *error) {
    group->sources = nd_given_number(arguments, &SOURCES, NAN);
    if (isnan(group->sources)) {
        return ND_FAIL(error, "erlang engset needs --sources: the callers who share the trunks");
    }
    if (group->sources > MOST_SOURCES) {
        return ND_FAIL(error, "--sources: the most is %.0f; for more, use erlang b", MOST_SOURCES);
    }
    if (group->basis == ND_LOAD_OFFERED && group->load_erlangs >= group->sources) {
        return ND_FAIL(error, "the load must be less than --sources: a source offers under 1 E");
    }
    nd_notes_add(assumptions,
                 "Engset: idle sources call at random, and a blocked source is idle again at once");
    return ND_OK;
}

nd_status nd_erlang_read_given(const nd_erlang_variant *model, const nd_arguments *arguments,
                               nd_group *group, nd_notes *assumptions, nd_error *error) {
    ND_TRY(check_companions(arguments, error));
    *group = nd_group_blank();
    group->servers = nd_erlang_servers(arguments);
    group->step = nd_given_number(arguments, &ND_ERLANG_STEP, 1);
    ND_TRY(read_load(arguments, group, assumptions, error));
    ND_TRY(nd_erlang_read_codec(arguments, group, assumptions, error));
    ND_TRY(read_targets(model, arguments, group, error));
    if (model->figures == nd_group_engset) {
        return read_engset(arguments, group, assumptions, error);
    }
    return model->figures == nd_group_erlang_b ? read_b(arguments, group, assumptions, error)
                                               : read_c(arguments, group, assumptions, error);
}
