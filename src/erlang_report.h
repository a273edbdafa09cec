/* The answer of `netdim erlang` about one group, as a result. */
#ifndef CLI_ERLANG_REPORT_H
#define CLI_ERLANG_REPORT_H

#include "option.h"
#include "queue/group.h"
#include "report/result.h"

typedef struct {
    const char *command;
    const char *server;     /* what one is called: "trunk" */
    const char *assumption; /* what the model takes for granted */
    const cli_option *servers;
    const char *target_options; /* for the message that asks for one */
    nd_group_model *figures;
    nd_group_figure headline;            /* what the verdict tells if there is no target */
    bool reports[ND_GROUP_FIGURE_COUNT]; /* the keys of its summary, known or not */
} cli_erlang_model;

/* Solves the group for what it lacks, and fills in the verdict, the summary and the assumptions. */
void cli_erlang_report(const cli_erlang_model *model, const nd_group *asked, nd_result *result);

#endif
