/* netdim erlang table: the classic printed table of the load that each group can be offered. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "command/erlang/erlang_options.h"

enum { MOST_ROWS = 100000, MOST_TARGETS = 32, ITEM_SIZE = 64 };

#define DEFAULT_SERVERS "1-50"
#define DEFAULT_BLOCKING "0.1%,0.5%,1%,2%,5%,10%"

static const nd_option_spec SERVERS = {"servers", "LIST", "a row for each: 1-24,48,96 (1-50)",
                                       .kind = ND_TEXT, .spellings = "|trunks|lines|agents|"};
static const nd_option_spec STEP = {
    "step",      "N",      "from one row of a range to the next (1)",
    ND_QUANTITY, ND_COUNT, .positive = true};
static const nd_option_spec BLOCKING = {
    "blocking", "LIST", "a column for each (0.1%,0.5%,1%,2%,5%,10%)", .kind = ND_TEXT};
static const nd_option_spec WAIT_PROBABILITY = {
    "wait-probability", "LIST", "or these, for a table of Erlang C", .kind = ND_TEXT};

typedef struct {
    bool is_waiting;
    nd_doubles servers;
    double targets[MOST_TARGETS];
    int target_count;
} grid;

/* Takes the next item of a list with commas. `rest` is NULL after the last. */
static nd_status take_item(const char **rest, char item[ITEM_SIZE], nd_error *error) {
    const size_t length = strcspn(*rest, ",");
    if (length >= ITEM_SIZE) {
        return ND_FAIL(error, "\"%.20s...\" is too long; put commas between the values", *rest);
    }
    snprintf(item, ITEM_SIZE, "%.*s", (int)length, *rest);
    *rest = (*rest)[length] == '\0' ? NULL : *rest + length + 1;
    return ND_OK;
}

static nd_status read_range(char *item, double step, nd_doubles *servers, nd_error *error) {
    char *dash = item[0] == '\0' ? NULL : strchr(item + 1, '-');
    if (dash != NULL) {
        *dash = '\0';
    }
    double first = 0;
    double last = 0;
    ND_TRY(nd_quantity_parse(ND_COUNT, item, &first, error));
    ND_TRY(nd_quantity_parse(ND_COUNT, dash == NULL ? item : dash + 1, &last, error));
    if (last < first) {
        return ND_FAIL(error, "a range must rise, as 1-24 does");
    }
    for (int row = 0; first + row * step <= last; row++) {
        if (servers->count == MOST_ROWS) {
            return ND_FAIL(error, "more than %d rows; give a greater --step", MOST_ROWS);
        }
        ND_TRY_MEMORY(ND_PUSH(servers, first + row * step), error);
    }
    return ND_OK;
}

static nd_status read_servers(const char *list, double step, grid *asked, nd_error *error) {
    while (list != NULL) {
        char item[ITEM_SIZE];
        ND_TRY(take_item(&list, item, error));
        ND_TRY(read_range(item, step, &asked->servers, error));
    }
    return ND_OK;
}

static nd_status read_targets(const char *list, grid *asked, nd_error *error) {
    while (list != NULL) {
        char item[ITEM_SIZE];
        double target = 0;
        ND_TRY(take_item(&list, item, error));
        ND_TRY(nd_quantity_parse(ND_PROBABILITY, item, &target, error));
        for (int at = 0; at < asked->target_count; at++) {
            if (asked->targets[at] == target) {
                return ND_FAIL(error, "%s is given twice; keep one", item);
            }
        }
        if (asked->target_count == MOST_TARGETS) {
            return ND_FAIL(error, "give at most %d targets", MOST_TARGETS);
        }
        asked->targets[asked->target_count++] = target;
    }
    return ND_OK;
}

static nd_status read_grid(const nd_arguments *arguments, grid *asked, nd_notes *assumptions,
                           nd_error *error) {
    ND_TRY(nd_exclude(arguments, &BLOCKING, &WAIT_PROBABILITY, error));
    asked->is_waiting = nd_given(arguments, &WAIT_PROBABILITY);
    const nd_option_spec *target = asked->is_waiting ? &WAIT_PROBABILITY : &BLOCKING;
    const char *targets = nd_given_text(arguments, target);
    const char *servers = nd_given_text(arguments, &SERVERS);
    const double step = nd_given_number(arguments, &STEP, 1);
    if (nd_given(arguments, &STEP) && servers != NULL && strchr(servers, '-') == NULL) {
        return ND_FAIL(error, "--step needs a range to step through, such as --servers 24-240");
    }
    ND_TRY(nd_option_placed(
        &SERVERS, read_servers(servers == NULL ? DEFAULT_SERVERS : servers, step, asked, error),
        error));
    ND_TRY(nd_option_placed(
        target, read_targets(targets == NULL ? DEFAULT_BLOCKING : targets, asked, error), error));
    for (int at = 0; at < asked->target_count; at++) {
        ND_TRY(nd_erlang_check_target(target, asked->targets[at], error));
    }
    nd_notes_add(
        assumptions, "%s",
        asked->is_waiting
            ? "Erlang C: calls arrive at random, have exponential holding times and never hang up"
            : "Erlang B: calls arrive at random, and a blocked call is not tried again");
    return ND_OK;
}

/* For people: a row for each group, and a column for each target. */
static nd_table *add_grid(const grid *asked, nd_result *result) {
    nd_column columns[1 + MOST_TARGETS] = {ND_NUMBER_COLUMN("servers", "servers", ND_COUNT)};
    nd_shown labels[MOST_TARGETS];
    for (int at = 0; at < asked->target_count; at++) {
        labels[at] = nd_show(ND_PROBABILITY, asked->targets[at]);
        columns[1 + at] = (nd_column)ND_NUMBER_COLUMN(labels[at].text, labels[at].text, ND_NUMBER);
    }
    return nd_result_add_exhibit(result, "loads", columns, 1 + asked->target_count);
}

static nd_group_figure target_figure(const grid *asked) {
    return asked->is_waiting ? ND_GROUP_WAIT_PROBABILITY : ND_GROUP_BLOCKING;
}

static double most_load(const grid *asked, double servers, double target) {
    nd_group group = nd_group_blank();
    group.servers = servers;
    group.targets[target_figure(asked)] = target;
    nd_group_solve(asked->is_waiting ? nd_group_erlang_c : nd_group_erlang_b, &group);
    return group.load_erlangs;
}

static void fill(const grid *asked, nd_result *result) {
    enum { GROUP, TARGET, LOAD };
    const nd_column columns[] = {[GROUP] = ND_NUMBER_COLUMN("servers", "servers", ND_COUNT),
                                 [TARGET] = ND_ERLANG_FIGURES[target_figure(asked)],
                                 [LOAD] = ND_ERLANG_FIGURES[ND_GROUP_OFFERED_ERLANGS]};
    nd_table *loads = nd_result_add_table(result, "loads", columns, ND_COUNT_OF(columns));
    nd_table *shown = add_grid(asked, result);
    for (int row = 0; row < asked->servers.count; row++) {
        const double servers = asked->servers.items[row];
        nd_table_add_row(shown, 0);
        nd_row_number(shown, GROUP, servers);
        for (int at = 0; at < asked->target_count; at++) {
            const double load = most_load(asked, servers, asked->targets[at]);
            nd_row_number(shown, 1 + at, load);
            nd_table_add_row(loads, 0);
            nd_row_number(loads, GROUP, servers);
            nd_row_number(loads, TARGET, asked->targets[at]);
            nd_row_number(loads, LOAD, load);
        }
    }
    if (loads != NULL) {
        loads->is_whole = true;
        loads->grid = shown;
    }
    nd_result_verdict(result, "The most erlangs that each group can be offered, by %s.",
                      columns[TARGET].label);
    nd_summary_number(result, "rows", NULL, ND_COUNT, asked->servers.count * asked->target_count);
}

static nd_status answer(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    grid asked = {.target_count = 0};
    const nd_status status = read_grid(arguments, &asked, &result->assumptions, error);
    if (status == ND_OK) {
        fill(&asked, result);
    }
    free(asked.servers.items);
    return status;
}

static const nd_option_group GRID_OPTIONS = {
    "Rows and columns",
    (const nd_option_spec *const[]){&SERVERS, &STEP, &BLOCKING, &WAIT_PROBABILITY, NULL}};

const nd_command ND_ERLANG_TABLE = {
    .name = "erlang table",
    .summary = "the classic table of loads, by trunks and target",
    .description = "Print the most load that each group can be offered, for each target.",
    .example = "erlang table --servers 1-30 --blocking 1%,2%,5%",
    .groups = {&GRID_OPTIONS},
    .answer = answer,
};
