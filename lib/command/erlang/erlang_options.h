/* The options of `netdim erlang`, and the question that they ask about one group. */
#ifndef ND_COMMAND_ERLANG_ERLANG_OPTIONS_H
#define ND_COMMAND_ERLANG_ERLANG_OPTIONS_H

#include "command/erlang/erlang_report.h"

extern const cli_group CLI_B_LOAD, CLI_B_SERVERS, CLI_B_TARGET;
extern const cli_group CLI_C_LOAD, CLI_C_SERVERS, CLI_C_TARGETS;
extern const cli_group CLI_ENGSET_LOAD, CLI_WHOLE_SERVERS;

extern const cli_option CLI_ERLANG_PERIOD, CLI_ERLANG_STEP, CLI_ERLANG_BLOCKING;
extern const cli_option CLI_ERLANG_LOAD, CLI_ERLANG_CARRIED, CLI_ERLANG_CALLS, CLI_ERLANG_HOLD;
extern const cli_option CLI_WHOLE_TRUNKS;

/* Headings of calls that state their period. */
#define CLI_HOURLY_CALLS "|bhca|busy_hour_calls|calls_per_hour|calls/hour|calls/hr|calls/h|"

/* Refuses a share of 0% or 100%, which every group meets, or none that has calls. */
nd_status cli_erlang_check_target(const cli_option *option, double share, nd_error *error);

/* Whether the calls or the load are given as 0. */
bool cli_erlang_is_idle(const cli_arguments *arguments);

/* Whether the calls are given as 200/h, and so need no period. */
bool cli_erlang_has_rate(const cli_arguments *arguments);

/* In seconds: the one that is given, or the default. */
double cli_erlang_period(const cli_arguments *arguments);

/* Each is NAN if it is not given. */
double cli_erlang_load_of_calls(const cli_arguments *arguments);
double cli_erlang_servers(const cli_arguments *arguments);

/* Refuses what the model does not cover, and notes what is taken for granted. */
nd_status cli_erlang_read(const cli_erlang_model *model, const cli_arguments *arguments,
                          nd_group *group, nd_notes *assumptions, nd_error *error);

#endif
