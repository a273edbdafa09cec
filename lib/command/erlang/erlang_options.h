/* The options of `netdim erlang`, and the question that they ask about one group. */
#ifndef ND_COMMAND_ERLANG_ERLANG_OPTIONS_H
#define ND_COMMAND_ERLANG_ERLANG_OPTIONS_H

#include "command/erlang/erlang_report.h"

extern const nd_option_group ND_B_LOAD, ND_B_SERVERS, ND_B_TARGET;
extern const nd_option_group ND_C_LOAD, ND_C_SERVERS, ND_C_TARGETS;
extern const nd_option_group ND_ENGSET_LOAD, ND_WHOLE_SERVERS;

extern const nd_option_spec ND_ERLANG_PERIOD, ND_ERLANG_STEP, ND_ERLANG_BLOCKING;
extern const nd_option_spec ND_ERLANG_LOAD, ND_ERLANG_CARRIED, ND_ERLANG_CALLS, ND_ERLANG_HOLD;
extern const nd_option_spec ND_WHOLE_TRUNKS;

/* Headings of calls that state their period. */
#define ND_HOURLY_CALLS "|bhca|busy_hour_calls|calls_per_hour|calls/hour|calls/hr|calls/h|"

/* Refuses a share of 0% or 100%, which every group meets, or none that has calls. */
nd_status nd_erlang_check_target(const nd_option_spec *option, double share, nd_error *error);

/* Whether the calls or the load are given as 0. */
bool nd_erlang_is_idle(const nd_arguments *arguments);

/* Whether the calls are given as 200/h, and so need no period. */
bool nd_erlang_has_rate(const nd_arguments *arguments);

/* In seconds: the one that is given, or the default. */
double nd_erlang_period(const nd_arguments *arguments);

/* Each is NAN if it is not given. */
double nd_erlang_load_of_calls(const nd_arguments *arguments);
double nd_erlang_servers(const nd_arguments *arguments);

/* Refuses what the model does not cover, and notes what is taken for granted. */
nd_status nd_erlang_read_given(const nd_erlang_variant *model, const nd_arguments *arguments,
                               nd_group *group, nd_notes *assumptions, nd_error *error);

#endif
