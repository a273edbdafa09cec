/* Solving with GLPK, which numbers from 1, prints, and aborts on what it dislikes. */
#include <assert.h>
#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <setjmp.h>
#include <string.h>

#include "base/pool.h"
#include "base/text/number.h"
#include "lp/lp_model.h"

#define WHOLE_TOLERANCE 1e-7

/* The solver may miss a gain of this share of the largest cost, which matters only beside a bound
 * so many times less. */
#define COST_BLUR 1e-9
#define DWARFING 1e5

/* The interrupt is looked at between slices of pivots. Slices of time would not repeat. */
enum { PIVOTS_PER_SLICE = 400, SPARE_SLICES = 100 };

typedef struct {
    nd_lp *lp;
    const nd_lp_search *search; /* NULL for the relaxation */
    const nd_watch *watch;
    nd_lp_outcome *outcome;
    glp_prob *problem;
    double cost_scale;
    int *indices; /* these three by column, from 1 */
    double *numbers;
    double *relaxed;
    int row_count, term_count; /* before the search */
    int node_count;
    bool start_given, just_cut;
    jmp_buf escape;
} session;

static int swallow_output(void *context, const char *text) {
    (void)context;
    (void)text;
    return 1;
}

static void escape_abort(void *context) {
    longjmp(((session *)context)->escape, 1);
}

static void set_hooks(session *run) {
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape_abort, run);
}

static int milliseconds_left(const nd_watch *watch) {
    return (int)fmin(ceil(1000 * nd_watch_left_s(watch)), INT_MAX);
}

/* The power of two, and so exact factor, that brings a magnitude near 1. */
static double scale_for(double magnitude) {
    return magnitude > 0 ? ldexp(1, -(int)fmax(logb(magnitude), -1000)) : 1;
}

static double largest_cost(const nd_lp *lp) {
    double largest = 0;
    for (int j = 0; j < lp->columns.count; j++) {
        largest = fmax(largest, fabs(lp->columns.items[j].cost));
    }
    return largest;
}

/* Moderate costs stay as they are: the solver rounds its bounds up when they are whole. */
static double cost_scale(const nd_lp *lp) {
    const double largest = largest_cost(lp);
    return largest >= 1 && largest <= 1e7 ? 1 : 1024 * scale_for(largest);
}

static int bound_type(double lower, double upper) {
    if (isinf(lower)) {
        return isinf(upper) ? GLP_FR : GLP_UP;
    }
    if (isinf(upper)) {
        return GLP_LO;
    }
    return lower == upper ? GLP_FX : GLP_DB;
}

/* False if its bounds leave it no value. */
static bool load_column(const session *run, int j) {
    const nd_lp_column *column = &run->lp->columns.items[j];
    double lower = column->lower;
    double upper = column->upper;
    if (run->search != NULL && column->is_integer) {
        glp_set_col_kind(run->problem, j + 1, GLP_IV);
        lower = ceil(lower * (1 - copysign(1e-12, lower)));
        upper = floor(upper * (1 + copysign(1e-12, upper)));
    }
    glp_set_col_bnds(run->problem, j + 1, bound_type(lower, upper), lower, upper);
    glp_set_obj_coef(run->problem, j + 1, column->cost * run->cost_scale);
    if (column->basis != 0) {
        glp_set_col_stat(run->problem, j + 1, column->basis);
    }
    return lower <= upper;
}

/* Where whole units cover a demand, one that is larger than the demand counts as the demand. Else
 * a small demand rides on a fraction of a unit that passes for 0. */
static double coefficient_cap(const session *run, const nd_lp_row *row) {
    bool covers = run->search != NULL && row->lower > 0 && isinf(row->upper);
    for (int i = 0; covers && i < row->count; i++) {
        const nd_term term = run->lp->terms.items[row->first + i];
        const nd_lp_column *column = &run->lp->columns.items[term.column];
        covers = term.coefficient > 0 && column->is_integer && column->lower >= 0;
    }
    return covers ? row->lower : INFINITY;
}

static double row_scale(const session *run, const nd_lp_row *row, double cap) {
    double largest = 0;
    for (int i = 0; i < row->count; i++) {
        largest = fmax(largest, fabs(run->lp->terms.items[row->first + i].coefficient));
    }
    return scale_for(fmin(largest, cap));
}

/* False if its bounds leave it no value. */
static bool load_row(const session *run, const nd_lp_row *row) {
    const double cap = coefficient_cap(run, row);
    const double scale = row_scale(run, row, cap);
    for (int i = 0; i < row->count; i++) {
        const nd_term term = run->lp->terms.items[row->first + i];
        run->indices[i + 1] = term.column + 1;
        run->numbers[i + 1] = fmin(term.coefficient, cap) * scale;
    }
    const int number = glp_add_rows(run->problem, 1);
    const double lower = row->lower * scale;
    const double upper = row->upper * scale;
    glp_set_mat_row(run->problem, number, row->count, run->indices, run->numbers);
    glp_set_row_bnds(run->problem, number, bound_type(lower, upper), lower, upper);
    if (row->basis != 0) {
        glp_set_row_stat(run->problem, number, row->basis);
    }
    return lower <= upper;
}

static bool load_problem(const session *run) {
    const nd_lp *lp = run->lp;
    bool possible = true;
    if (lp->columns.count > 0) {
        glp_add_cols(run->problem, lp->columns.count);
    }
    for (int j = 0; possible && j < lp->columns.count; j++) {
        possible = load_column(run, j);
    }
    for (int i = 0; possible && i < lp->rows.count; i++) {
        possible = load_row(run, &lp->rows.items[i]);
    }
    return possible;
}

static int pivot(const session *run, int method) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method;
    options.it_lim = PIVOTS_PER_SLICE;
    /* An end to cycling, even without a time limit. */
    const int slices = SPARE_SLICES + (run->lp->rows.count + run->lp->columns.count) / 8;
    int code = GLP_EITLIM;
    for (int slice = 0; code == GLP_EITLIM && slice < slices; slice++) {
        options.tm_lim = milliseconds_left(run->watch);
        code = options.tm_lim == 0 ? GLP_ETMLIM : glp_simplex(run->problem, &options);
    }
    return code;
}

static nd_lp_state solve_relaxation(const session *run) {
    int code = pivot(run, GLP_DUALP);
    const int first = glp_get_status(run->problem);
    if (code != GLP_ETMLIM && (code != 0 || (first != GLP_OPT && first != GLP_NOFEAS))) {
        glp_std_basis(run->problem);
        code = pivot(run, GLP_PRIMAL);
    }
    const int status = code == 0 ? glp_get_status(run->problem) : GLP_UNDEF;
    if (status == GLP_OPT) {
        return ND_LP_OPTIMAL;
    }
    return status == GLP_NOFEAS ? ND_LP_INFEASIBLE : ND_LP_UNKNOWN;
}

static void keep_relaxation(const session *run) {
    nd_lp *lp = run->lp;
    for (int j = 0; j < lp->columns.count; j++) {
        lp->columns.items[j].basis = glp_get_col_stat(run->problem, j + 1);
        lp->values.items[j] = glp_get_col_prim(run->problem, j + 1);
    }
    for (int i = 0; i < lp->rows.count; i++) {
        nd_lp_row *row = &lp->rows.items[i];
        row->basis = glp_get_row_stat(run->problem, i + 1);
        row->is_slack = row->basis == GLP_BS;
        row->dual =
            glp_get_row_dual(run->problem, i + 1) * row_scale(run, row, INFINITY) / run->cost_scale;
    }
    run->outcome->bound = glp_get_obj_val(run->problem) / run->cost_scale;
}

/* Reads the node's solution into run->relaxed. True if it differs from the one before. */
static bool read_node(const session *run, bool *is_whole) {
    bool moved = false;
    *is_whole = true;
    for (int j = 1; j <= run->lp->columns.count; j++) {
        const double value = glp_get_col_prim(run->problem, j);
        moved = moved || fabs(value - run->relaxed[j]) > 1e-12 * (1 + fabs(value));
        run->relaxed[j] = value;
        if (run->lp->columns.items[j - 1].is_integer &&
            fabs(value - round(value)) > 2 * WHOLE_TOLERANCE) {
            *is_whole = false;
        }
    }
    return moved;
}

/* False if the search cannot go on. */
static bool add_violated_rows(session *run) {
    nd_lp *lp = run->lp;
    bool is_whole = false;
    const bool stalled = !read_node(run, &is_whole) && run->just_cut;
    run->just_cut = false;
    if (stalled && !is_whole) {
        return true;
    }
    run->search->separate(run->search->context, lp, run->relaxed + 1, is_whole);
    if (glp_init_env() != 1) {
        escape_abort(run); /* a solve within the call aborted, and took this one's memory along */
    }
    set_hooks(run);
    run->just_cut = lp->rows.count > run->row_count;
    bool sound = lp->fault == NULL && !(stalled && run->just_cut);
    for (int i = run->row_count; sound && i < lp->rows.count; i++) {
        sound = load_row(run, &lp->rows.items[i]);
    }
    lp->rows.count = run->row_count;
    lp->terms.count = run->term_count;
    return sound;
}

static double start_value(const session *run, int j) {
    const double value = run->search->start[j];
    return run->lp->columns.items[j].is_integer ? round(value) : value;
}

static void give_start(session *run, glp_tree *tree) {
    for (int j = 0; j < run->lp->columns.count; j++) {
        run->numbers[j + 1] = start_value(run, j);
    }
    glp_ios_heur_sol(tree, run->numbers);
    run->start_given = true;
}

/* The bound of the open nodes can be had only during the search. */
static void note_bound(const session *run, glp_tree *tree) {
    const int node = glp_ios_best_node(tree);
    if (node != 0) {
        run->outcome->bound =
            fmax(run->outcome->bound, glp_ios_node_bound(tree, node) / run->cost_scale);
    }
}

static bool has_done_enough(const session *run) {
    const nd_lp_search *search = run->search;
    if (search->node_limit > 0 && run->node_count > search->node_limit) {
        return true;
    }
    const double best = glp_mip_obj_val(run->problem) / run->cost_scale;
    return search->relative_gap > 0 && glp_mip_status(run->problem) == GLP_FEAS &&
           best - run->outcome->bound <= search->relative_gap * fabs(best);
}

static void on_search_event(glp_tree *tree, void *context) {
    session *run = context;
    const int reason = glp_ios_reason(tree);
    bool go_on = true;
    if (reason == GLP_ISELECT) {
        run->node_count++;
        run->just_cut = false;
        note_bound(run, tree);
        go_on = !has_done_enough(run);
    } else if (reason == GLP_IROWGEN && run->search->separate != NULL) {
        go_on = add_violated_rows(run);
    } else if (reason == GLP_IHEUR && run->search->start != NULL && !run->start_given) {
        give_start(run, tree);
    }
    if (!go_on || nd_watch_expired(run->watch)) {
        note_bound(run, tree);
        glp_ios_terminate(tree);
    }
}

static nd_lp_state branch_and_bound(session *run) {
    glp_iocp options;
    glp_init_iocp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.tol_int = WHOLE_TOLERANCE;
    options.tol_obj = ND_TOLERANCE;
    options.tm_lim = milliseconds_left(run->watch);
    options.cb_func = on_search_event;
    options.cb_info = run;
    /* The rounding heuristic's solutions would not be shown to `separate`. */
    options.sr_heur = run->search->separate == NULL ? GLP_ON : GLP_OFF;
    options.br_tech = run->search->pseudocosts ? GLP_BR_PCH : GLP_BR_DTH;
    options.mir_cuts = options.gmi_cuts = run->search->rounding_cuts ? GLP_ON : GLP_OFF;
    const int code = glp_intopt(run->problem, &options);
    const int status = glp_mip_status(run->problem);
    if (status != GLP_OPT && status != GLP_FEAS) {
        return code == 0 && status == GLP_NOFEAS ? ND_LP_INFEASIBLE : ND_LP_UNKNOWN;
    }
    for (int j = 0; j < run->lp->columns.count; j++) {
        run->lp->values.items[j] = glp_mip_col_val(run->problem, j + 1);
    }
    return code == 0 && status == GLP_OPT ? ND_LP_OPTIMAL : ND_LP_FEASIBLE;
}

static void load_and_solve(session *run) {
    run->problem = glp_create_prob();
    nd_lp_state state = load_problem(run) ? solve_relaxation(run) : ND_LP_INFEASIBLE;
    if (state == ND_LP_OPTIMAL) {
        keep_relaxation(run);
        state = run->search != NULL ? branch_and_bound(run) : state;
    }
    run->outcome->state = state;
    glp_delete_prob(run->problem);
}

/* False if the solver aborted, which frees all its state on this thread. Otherwise a state that
 * someone else made is left to them. */
static bool solve_guarded(session *run) {
    const int found = glp_init_env();
    if (found > 1) {
        return false;
    }
    if (setjmp(run->escape) != 0) {
        glp_free_env();
        return false;
    }
    set_hooks(run);
    load_and_solve(run);
    glp_error_hook(NULL, NULL);
    glp_term_hook(NULL, NULL);
    if (found == 0) {
        glp_free_env();
    }
    return true;
}

/* A GLPK that was built without thread-local storage has one state for the whole process, so
 * threads take turns. A solve within a solve already has the turn. */
static bool solve_in_turn(session *run) {
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    static _Thread_local bool has_turn;
    if (has_turn || glp_config("TLS") != NULL) {
        return solve_guarded(run);
    }
    pthread_mutex_lock(&turn);
    has_turn = true;
    const bool is_solved = solve_guarded(run);
    has_turn = false;
    pthread_mutex_unlock(&turn);
    return is_solved;
}

static double cost_of(const nd_lp *lp, const double *values) {
    double cost = 0;
    for (int j = 0; j < lp->columns.count; j++) {
        cost += lp->columns.items[j].cost * values[j];
    }
    return cost;
}

/* The start stands, however early the solver stopped, unless it found better. */
static void settle_outcome(const session *run) {
    nd_lp *lp = run->lp;
    nd_lp_outcome *outcome = run->outcome;
    const double *start = run->search != NULL ? run->search->start : NULL;
    if (outcome->state == ND_LP_OPTIMAL || outcome->state == ND_LP_FEASIBLE) {
        outcome->objective = cost_of(lp, lp->values.items);
    }
    if (start != NULL && outcome->state != ND_LP_OPTIMAL &&
        cost_of(lp, start) < outcome->objective) {
        for (int j = 0; j < lp->columns.count; j++) {
            lp->values.items[j] = start_value(run, j);
        }
        outcome->objective = cost_of(lp, lp->values.items);
        outcome->state = ND_LP_FEASIBLE;
    }
    const bool finished = outcome->state == ND_LP_OPTIMAL || outcome->state == ND_LP_INFEASIBLE;
    outcome->bound = finished ? outcome->objective : fmin(outcome->bound, outcome->objective);
    const double largest = largest_cost(lp);
    if (outcome->bound != 0 && largest > DWARFING * fabs(outcome->bound)) {
        outcome->bound -= COST_BLUR * largest;
    }
}

/* The caller's start may be the last solution, which the solve overwrites. */
static const nd_lp_search *with_own_start(const nd_lp *lp, const nd_lp_search *search,
                                          nd_pool *pool) {
    nd_lp_search *copy = ND_NEW(pool, nd_lp_search, 1);
    double *start = ND_NEW(pool, double, lp->columns.count + 1);
    if (pool->failed || search == NULL || search->start == NULL) {
        return search;
    }
    memcpy(start, search->start, (size_t)lp->columns.count * sizeof *start);
    *copy = *search;
    copy->start = start;
    return copy;
}

static nd_status solve(nd_lp *lp, const nd_lp_search *search, const nd_watch *watch,
                       nd_lp_outcome *outcome, nd_error *error) {
    assert(lp->fault != NULL || lp->terms.count == nd_lp_ended_terms(lp));
    nd_pool pool = {0};
    session run = {
        .lp = lp,
        .search = with_own_start(lp, search, &pool),
        .watch = watch,
        .outcome = outcome,
        .cost_scale = cost_scale(lp),
        .indices = ND_NEW(&pool, int, lp->columns.count + 1),
        .numbers = ND_NEW(&pool, double, lp->columns.count + 1),
        .relaxed = ND_NEW(&pool, double, lp->columns.count + 1),
        .row_count = lp->rows.count,
        .term_count = lp->terms.count,
    };
    *outcome = (nd_lp_outcome){ND_LP_UNKNOWN, INFINITY, -INFINITY};
    nd_status status = ND_OK;
    if (pool.failed) {
        status = ND_OUT_OF_MEMORY(error);
    } else if (lp->fault == NULL && !solve_in_turn(&run)) {
        lp->rows.count = run.row_count;
        lp->terms.count = run.term_count;
        status = ND_FAIL_SYSTEM(error, "the solver (GLPK) failed, perhaps for lack of memory");
    } else if (lp->fault != NULL) {
        status = ND_FAIL_SYSTEM(error, "%s", lp->fault);
    } else {
        settle_outcome(&run);
        assert(!(outcome->bound > outcome->objective));
    }
    nd_pool_free(&pool);
    return status;
}

void nd_lp_reset_basis(nd_lp *lp) {
    for (int j = 0; j < lp->columns.count; j++) {
        lp->columns.items[j].basis = 0;
    }
    for (int i = 0; i < lp->rows.count; i++) {
        lp->rows.items[i].basis = 0;
    }
}

void nd_lp_pivot(nd_lp *lp, int column, int row) {
    if (lp->fault == NULL) {
        assert(column < lp->columns.count && row < lp->rows.count);
        lp->columns.items[column].basis = GLP_BS;
        lp->rows.items[row].basis = GLP_NS;
    }
}

nd_status nd_lp_relax(nd_lp *lp, const nd_watch *watch, nd_lp_outcome *outcome, nd_error *error) {
    return solve(lp, NULL, watch, outcome, error);
}

nd_status nd_lp_solve(nd_lp *lp, const nd_lp_search *search, const nd_watch *watch,
                      nd_lp_outcome *outcome, nd_error *error) {
    const nd_lp_search plain = {0};
    return solve(lp, search != NULL ? search : &plain, watch, outcome, error);
}
