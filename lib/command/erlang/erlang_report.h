/* The answer of `netdim erlang` about one group, as a result. */
#ifndef ND_COMMAND_ERLANG_ERLANG_REPORT_H
#define ND_COMMAND_ERLANG_ERLANG_REPORT_H

#include "command/options/command.h"
#include "queue/groups/group.h"
#include "report/result.h"

typedef struct {
    const nd_command *command;
    const char *server;         /* what one is called: "trunk" */
    const char *target_options; /* for the message that asks for one */
    nd_group_model *figures;
    nd_group_figure headline;            /* what the verdict tells if there is no target */
    bool reports[ND_GROUP_FIGURE_COUNT]; /* the keys of its summary, known or not */
} nd_erlang_variant;

extern const nd_column ND_ERLANG_FIGURES[ND_GROUP_FIGURE_COUNT];

typedef struct {
    const nd_erlang_variant *model;
    nd_group group;
    nd_group_figures figures;
    bool is_judged; /* both the load and the servers were given */
} nd_erlang_command_answer;

/* Solves the group for what it lacks. If no servers are enough, they and the figures are NAN. */
nd_erlang_command_answer nd_erlang_solve_given(const nd_erlang_variant *model,
                                               const nd_group *asked);

/* NULL if all is well; else "missed", "unstable" or "infeasible". */
const char *nd_erlang_trouble(const nd_erlang_command_answer *found);

enum { ND_ERLANG_MOST_KEYS = ND_GROUP_FIGURE_COUNT + 3 };

typedef struct {
    nd_column columns[ND_ERLANG_MOST_KEYS];
    double values[ND_ERLANG_MOST_KEYS];
    int count;
} nd_erlang_keys;

/* What a summary or a row holds. The keys depend on the model alone. */
nd_erlang_keys nd_erlang_keys_of(const nd_erlang_command_answer *found);

/* Solves the group, and fills in the verdict and the summary; and, for a page, its curve. */
void nd_erlang_report(const nd_erlang_variant *model, const nd_group *asked, bool for_page,
                      nd_result *result);

#endif
