#include "te/tune/judge.h"

#include "base/system/parallel.h"
#include "eval/judge.h"

#define IDLE_CAPACITY_BPS 1e30 /* nothing waits, and sending takes no time */

typedef struct {
    const nd_tune_problem *problem;
    nd_scenarios scenarios; /* of the network that is judged */
    bool is_given;          /* what holds is noted, and not checked */
    int threads;            /* for one scenario */
    nd_tune_score *scores;  /* by scenario */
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

static nd_status judge_scenario(void *context, int number, int worker, nd_error *error) {
    (void)worker;
    const trial *run = context;
    const nd_scenario scenario = nd_scenario_at(&run->scenarios, number);
    nd_pool pool = {0};
    const nd_state state = nd_scenario_state(&run->scenarios, &scenario, &pool);
    nd_evaluation evaluation = {0};
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error)
                                   : nd_evaluate(&state, run->threads, &evaluation, error);
    const nd_totals *totals = &evaluation.totals;
    nd_tune_score *score = &run->scores[number];
    *score = (nd_tune_score){fmax(totals->max_utilization, 0), number, totals->busiest_arc,
                             totals->ok, true};
    if (status == ND_OK && run->problem->has_delay_targets) {
        see_flows(run, &evaluation, ND_KEEPS_DELAY, score);
        status = see_idle(run, state, &pool, score, error);
    }
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    return status;
}

static nd_status judge_network(const nd_tune_problem *problem, const nd_network *network,
                               int threads, nd_tune_score *score, nd_error *error) {
    const int count = problem->scenario_count;
    nd_pool pool = {0};
    trial run = {.problem = problem,
                 .is_given = network == problem->network,
                 .threads = count == 1 ? threads : 1,
                 .scores = ND_NEW(&pool, nd_tune_score, count)};
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error)
                                   : nd_scenarios_create(&run.scenarios, network,
                                                         &problem->scenarios.options, error);
    status = status == ND_OK ? nd_scenarios_keep_routes(&run.scenarios, threads, error) : status;
    if (status == ND_OK) {
        status =
            nd_parallel_for(count, nd_worker_count(threads, count), judge_scenario, &run, error);
    }
    *score = (nd_tune_score){.arc = ND_NONE, .ok = true, .keeps_targets = true};
    for (int number = 0; status == ND_OK && number < count; number++) {
        const nd_tune_score *own = &run.scores[number];
        if (own->peak > score->peak * (1 + ND_TIE_TOLERANCE)) {
            *score = (nd_tune_score){own->peak, number, own->arc, score->ok, score->keeps_targets};
        }
        score->ok &= own->ok;
        score->keeps_targets &= own->keeps_targets;
    }
    nd_scenarios_free(&run.scenarios);
    nd_pool_free(&pool);
    return status;
}

nd_status nd_tune_judge_given(nd_tune_problem *problem, nd_error *error) {
    if (problem->has_delay_targets) {
        problem->kept = ND_NEW(&problem->pool, unsigned char *, problem->scenario_count);
        for (int at = 0; !problem->pool.failed && at < problem->scenario_count; at++) {
            const int matrix = nd_scenario_at(&problem->scenarios, at).matrix;
            problem->kept[at] = ND_NEW(&problem->pool, unsigned char,
                                       problem->network->matrices.items[matrix].flows.count + 1);
        }
        ND_TRY_MEMORY(!problem->pool.failed, error);
    }
    return judge_network(problem, problem->network, problem->options.threads, &problem->given,
                         error);
}

nd_status nd_tune_judge(const nd_tune_problem *problem, const nd_tuning *tuning, int threads,
                        nd_tune_score *score, nd_error *error) {
    nd_network *tuned = nd_network_copy(problem->network);
    ND_TRY_MEMORY(tuned != NULL, error);
    nd_status status = nd_tuning_apply(problem, tuning, tuned, error);
    status = status == ND_OK ? judge_network(problem, tuned, threads, score, error) : status;
    if (status == ND_OK) {
        score->keeps_targets &= score->ok || !problem->given.ok;
    }
    nd_network_free(tuned);
    return status;
}
