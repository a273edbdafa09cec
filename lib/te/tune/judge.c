#include "te/tune/judge.h"

#include "base/system/parallel.h"
#include "eval/judge.h"
#include "scenario/sweep.h"

#define IDLE_CAPACITY_BPS 1e30 /* nothing waits, and sending takes no time */
/* Beyond this, in the units of nd_scenario_work, a sweep takes the place of full evaluations. */
#define MOST_FULL_WORK 2e6

typedef struct {
    const nd_tune_problem *problem;
    nd_scenarios scenarios; /* of the network that is judged */
    bool is_given;          /* what holds is noted, and not checked */
    bool wants_peak_alone, minds_delays;
    int threads;           /* for one scenario */
    nd_tune_score *scores; /* by scenario */
    double *peaks;         /* the same; NULL if they are not wanted */
} trial;

/* The mean delay has the place after the last flow. */
static void see_flows(const trial *run, const nd_evaluation *evaluation, unsigned mark,
                      nd_tune_score *score) {
    unsigned char *kept = run->problem->kept[score->scenario];
    const int count = evaluation->matrix->flows.count;
    for (int flow = 0; flow <= count; flow++) {
        bool holds = mark == ND_KEEPS_DELAY && !evaluation->totals.mean_delay_missed;
        if (flow < count) {
            const nd_strain strain = nd_flow_strain(evaluation, flow);
            holds = !isnan(strain.target) && evaluation->standings[flow] == ND_FINE;
        }
        if (run->is_given) {
            kept[flow] = (unsigned char)(kept[flow] | (holds ? mark : 0));
        } else if (!holds && (kept[flow] & mark) != 0) {
            score->keeps_targets = false;
        }
    }
}

static nd_status see_idle(const trial *run, nd_state state, nd_pool *pool, nd_tune_score *score,
                          nd_error *error) {
    nd_network idle = *state.network;
    idle.links.items = ND_NEW(pool, nd_link, idle.links.count);
    ND_TRY_MEMORY(!pool->failed, error);
    for (int link = 0; link < idle.links.count; link++) {
        idle.links.items[link] = state.network->links.items[link];
        idle.links.items[link].capacity_bps =
            idle.links.items[link].capacity_bps > 0 ? IDLE_CAPACITY_BPS : 0;
    }
    state.network = &idle;
    nd_evaluation evaluation;
    const nd_status status = nd_evaluate(&state, run->threads, &evaluation, error);
    if (status == ND_OK) {
        see_flows(run, &evaluation, ND_KEEPS_PATH_DELAY, score);
    }
    nd_evaluation_free(&evaluation);
    return status;
}

static nd_tune_score score_of(const nd_totals *totals, int scenario) {
    return (nd_tune_score){.peak = fmax(totals->max_utilization, 0),
                           .scenario = scenario,
                           .arc = totals->busiest_arc,
                           .ok = totals->ok,
                           .keeps_targets = true,
                           .worst = *totals};
}

static nd_status judge_scenario(void *context, int number, int worker, nd_error *error) {
    (void)worker;
    const trial *run = context;
    const nd_scenario scenario = nd_scenario_at(&run->scenarios, number);
    nd_pool pool = {0};
    const nd_state state = nd_scenario_state(&run->scenarios, &scenario, &pool);
    nd_evaluation evaluation = {0};
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error)
                                   : nd_evaluate(&state, run->threads, &evaluation, error);
    nd_tune_score *score = &run->scores[number];
    *score = score_of(&evaluation.totals, number);
    if (status == ND_OK && run->minds_delays) {
        see_flows(run, &evaluation, ND_KEEPS_DELAY, score);
        status = see_idle(run, state, &pool, score, error);
    }
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    return status;
}

static nd_status sweep_scenarios(trial *run, int threads, nd_error *error) {
    nd_sweep sweep;
    nd_status status = nd_sweep_create(&sweep, &run->scenarios, threads, error);
    status = status == ND_OK ? nd_sweep_run(&sweep, ND_WHOLE, &(nd_watch){0}, error) : status;
    for (int number = 0; status == ND_OK && number < sweep.count; number++) {
        run->scores[number] = score_of(&sweep.totals[number], number);
    }
    nd_sweep_free(&sweep);
    return status;
}

static nd_status score_scenarios(trial *run, int threads, nd_error *error) {
    const nd_tune_problem *problem = run->problem;
    const int count = problem->scenario_count;
    const bool is_large = count * nd_scenario_work(problem->network) > MOST_FULL_WORK;
    if (count > 1 && !run->minds_delays && (is_large || run->wants_peak_alone)) {
        return sweep_scenarios(run, threads, error);
    }
    run->threads = count == 1 ? threads : 1;
    ND_TRY(nd_scenarios_keep_routes(&run->scenarios, threads, error));
    return nd_parallel_for(count, nd_worker_count(threads, count), judge_scenario, run, error);
}

static nd_tune_score sum_up(const trial *run) {
    nd_tune_score all = run->scores[0];
    for (int number = 0; number < run->problem->scenario_count; number++) {
        const nd_tune_score *own = &run->scores[number];
        const bool is_peak = own->peak > all.peak * (1 + ND_TIE_TOLERANCE);
        if (is_peak) {
            all.peak = own->peak;
            all.scenario = number;
            all.arc = own->arc;
        }
        all.failing_scenario = !own->ok && (all.ok || is_peak) ? number : all.failing_scenario;
        all.ok &= own->ok;
        all.broken_scenario = own->keeps_targets ? all.broken_scenario : number;
        all.keeps_targets &= own->keeps_targets;
        nd_totals_raise(&all.worst, &own->worst);
        if (run->peaks != NULL) {
            run->peaks[number] = own->peak;
        }
    }
    all.worst.max_utilization = all.peak;
    return all;
}

static nd_status judge_network(trial run, const nd_network *network, int threads,
                               nd_tune_score *score, nd_error *error) {
    const nd_tune_problem *problem = run.problem;
    nd_pool pool = {0};
    run.minds_delays = problem->has_delay_targets && !run.wants_peak_alone;
    run.scores = ND_NEW(&pool, nd_tune_score, problem->scenario_count);
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error)
                                   : nd_scenarios_create(&run.scenarios, network,
                                                         &problem->scenarios.options, error);
    status = status == ND_OK ? score_scenarios(&run, threads, error) : status;
    *score = status == ND_OK ? sum_up(&run) : (nd_tune_score){0};
    nd_scenarios_free(&run.scenarios);
    nd_pool_free(&pool);
    return status;
}

/* Metrics need only links of their own, which spares a copy of the flows. */
static nd_status judge_tuning(trial run, const nd_tuning *tuning, int threads, nd_tune_score *score,
                              nd_error *error) {
    const nd_network *given = run.problem->network;
    if (tuning->steerings.count > 0) {
        nd_network *tuned = NULL;
        ND_TRY(nd_tuned_copy(run.problem, tuning, &tuned, error));
        const nd_status status = judge_network(run, tuned, threads, score, error);
        nd_network_free(tuned);
        return status;
    }
    nd_pool pool = {0};
    nd_network view = *given;
    view.links.items = ND_NEW(&pool, nd_link, given->links.count);
    for (int link = 0; !pool.failed && link < given->links.count; link++) {
        view.links.items[link] = given->links.items[link];
    }
    nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(error) : nd_tuning_apply(run.problem, tuning, &view, error);
    status = status == ND_OK ? judge_network(run, &view, threads, score, error) : status;
    nd_pool_free(&pool);
    return status;
}

nd_status nd_tune_judge_given(nd_tune_problem *problem, nd_error *error) {
    problem->given_peaks = ND_NEW(&problem->pool, double, problem->scenario_count);
    if (problem->has_delay_targets) {
        problem->kept = ND_NEW(&problem->pool, unsigned char *, problem->scenario_count);
        for (int at = 0; !problem->pool.failed && at < problem->scenario_count; at++) {
            const int matrix = nd_scenario_at(&problem->scenarios, at).matrix;
            problem->kept[at] = ND_NEW(&problem->pool, unsigned char,
                                       problem->network->matrices.items[matrix].flows.count + 1);
        }
    }
    ND_TRY_MEMORY(!problem->pool.failed, error);
    const trial run = {.problem = problem, .is_given = true, .peaks = problem->given_peaks};
    return judge_network(run, problem->network, problem->options.threads, &problem->given, error);
}

nd_status nd_tune_judge(const nd_tune_problem *problem, const nd_tuning *tuning, int threads,
                        nd_tune_score *score, nd_error *error) {
    ND_TRY(judge_tuning((trial){.problem = problem}, tuning, threads, score, error));
    if (problem->given.ok && !score->ok) {
        score->keeps_targets = false;
        score->broken_scenario = score->failing_scenario;
    }
    return ND_OK;
}

nd_status nd_tune_find_peak(const nd_tune_problem *problem, const nd_tuning *tuning, double *peak,
                            nd_error *error) {
    nd_tune_score score;
    ND_TRY(judge_tuning((trial){.problem = problem, .wants_peak_alone = true}, tuning,
                        problem->options.threads, &score, error));
    *peak = score.peak;
    return ND_OK;
}

nd_status nd_tune_find_peaks(const nd_tune_problem *problem, const nd_tuning *tuning, double *peaks,
                             nd_error *error) {
    trial run = {.problem = problem, .wants_peak_alone = true};
    run.peaks = peaks;
    nd_tune_score score;
    return judge_tuning(run, tuning, problem->options.threads, &score, error);
}
