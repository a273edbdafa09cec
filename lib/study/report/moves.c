#include "study/report/moves.h"

enum {
    MOVED,
    STATUS,
    INTACT_DELAY,
    DELAY,
    INTACT_SLOWEST,
    SLOWEST,
    INTACT_BLOCKING,
    BLOCKING,
    INTACT_PATH_COUNT,
    PATH_COUNT
};

const nd_column ND_MOVE_COLUMNS[] = {
    [MOVED] = ND_FLAG_COLUMN("moved", "moved"),
    [STATUS] = ND_TEXT_COLUMN("failure_status", NULL),
    [INTACT_DELAY] = ND_NUMBER_COLUMN("intact_delay_s", NULL, ND_TIME),
    [DELAY] = ND_NUMBER_COLUMN("failure_delay_s", NULL, ND_TIME),
    [INTACT_SLOWEST] = ND_NUMBER_COLUMN("intact_worst_delay_s", "intact", ND_TIME),
    [SLOWEST] = ND_NUMBER_COLUMN("failure_worst_delay_s", "in failure", ND_TIME),
    [INTACT_BLOCKING] = ND_NUMBER_COLUMN("intact_blocking", "intact", ND_PROBABILITY),
    [BLOCKING] = ND_NUMBER_COLUMN("failure_blocking", "in failure", ND_PROBABILITY),
    [INTACT_PATH_COUNT] = ND_NUMBER_COLUMN("intact_path_count", NULL, ND_COUNT),
    [PATH_COUNT] = ND_NUMBER_COLUMN("path_count", NULL, ND_COUNT),
};

void nd_add_moves_summary(const nd_study *study, nd_result *result) {
    const nd_moves *moves = &study->moves;
    const char *name = nd_scenario_name(&study->scenarios, &moves->failed.scenario, &result->pool);
    if (name == NULL) {
        return;
    }
    nd_result_say(result, "In \"%s\", %s flow%s.", name,
                  moves->moved_count == 0 ? "no" : nd_show(ND_COUNT, moves->moved_count).text,
                  moves->moved_count > 1 ? "s move" : " moves");
    nd_summary_text(result, "shown_failure", NULL, name);
    nd_summary_number(result, "moved", "flows moved", ND_COUNT, moves->moved_count);
    nd_notes_add_if(&result->assumptions, study->scenarios.count > 2,
                    "moves and paths are those of the most harmful failure, \"%s\"", name);
}

void nd_move_cells_start(nd_move_cells *cells, nd_pool *pool) {
    if (cells->max_paths > 0) {
        cells->paths = nd_path_list_create(&cells->moves->failed.evaluation, cells->max_paths,
                                           cells->table, "paths", pool);
        cells->intact_paths = nd_path_list_create(
            &cells->moves->intact.evaluation, cells->max_paths, cells->table, "intact_paths", pool);
    }
}

static void set_number(const nd_move_cells *cells, int column, double number) {
    nd_row_number(cells->table, cells->first_column + column, number);
}

static const char *status_of(const nd_snapshot *snapshot, int flow) {
    const nd_flow *item = &snapshot->state.matrix->flows.items[flow];
    const bool has_ends = !nd_node_is_down(&snapshot->state, item->from) &&
                          !nd_node_is_down(&snapshot->state, item->to);
    return has_ends ? ND_STANDING_NAMES[snapshot->evaluation.standings[flow]] : "down";
}

void nd_set_move_cells(nd_move_cells *cells, int flow) {
    const nd_evaluation *intact = &cells->moves->intact.evaluation;
    const nd_evaluation *failed = &cells->moves->failed.evaluation;
    set_number(cells, MOVED, cells->moves->has_moved[flow]);
    nd_row_text(cells->table, cells->first_column + STATUS, status_of(&cells->moves->failed, flow));
    if (nd_flow_profile(failed->matrix, flow)->traffic == ND_CALLS) {
        set_number(cells, INTACT_BLOCKING, intact->mean[flow]);
        set_number(cells, BLOCKING, failed->mean[flow]);
    } else {
        set_number(cells, INTACT_DELAY, intact->mean[flow]);
        set_number(cells, DELAY, failed->mean[flow]);
        set_number(cells, INTACT_SLOWEST, intact->worst[flow]);
        set_number(cells, SLOWEST, failed->worst[flow]);
    }
    if (cells->paths != NULL && cells->intact_paths != NULL) {
        const double intact_count = nd_path_list_add(cells->intact_paths, flow);
        const double count = nd_path_list_add(cells->paths, flow);
        set_number(cells, INTACT_PATH_COUNT, intact_count);
        set_number(cells, PATH_COUNT, count);
        cells->cut_count += fmax(intact_count, count) > cells->max_paths;
    }
}
