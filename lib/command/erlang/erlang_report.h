/* The answer of `netdim erlang` about one group, as a result. */
#ifndef ND_COMMAND_ERLANG_ERLANG_REPORT_H
#define ND_COMMAND_ERLANG_ERLANG_REPORT_H

#include "command/options/command.h"
#include "queue/groups/group.h"
#include "report/result.h"

typedef struct {
    const cli_command *command;
    const char *server;         /* what one is called: "trunk" */
    const char *target_options; /* for the message that asks for one */
    nd_group_model *figures;
    nd_group_figure headline;            /* what the verdict tells if there is no target */
    bool reports[ND_GROUP_FIGURE_COUNT]; /* the keys of its summary, known or not */
} cli_erlang_model;

extern const nd_column CLI_ERLANG_FIGURES[ND_GROUP_FIGURE_COUNT];

typedef struct {
    const cli_erlang_model *model;
    nd_group group;
    nd_group_figures figures;
    bool is_judged; /* both the load and the servers were given */
} cli_erlang_answer;

/* Solves the group for what it lacks. If no servers are enough, they and the figures are NAN. */
cli_erlang_answer cli_erlang_solve(const cli_erlang_model *model, const nd_group *asked);

/* NULL if all is well; else "missed", "unstable" or "infeasible". */
const char *cli_erlang_trouble(const cli_erlang_answer *found);

enum { CLI_ERLANG_MOST_KEYS = ND_GROUP_FIGURE_COUNT + 3 };

typedef struct {
    nd_column columns[CLI_ERLANG_MOST_KEYS];
    double values[CLI_ERLANG_MOST_KEYS];
    int count;
} cli_erlang_keys;

/* What a summary or a row holds. The keys depend on the model alone. */
cli_erlang_keys cli_erlang_keys_of(const cli_erlang_answer *found);

/* Solves the group, and fills in the verdict and the summary; and, for a page, its curve. */
void cli_erlang_report(const cli_erlang_model *model, const nd_group *asked, bool for_page,
                       nd_result *result);

#endif
