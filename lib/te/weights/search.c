#include "te/weights/search.h"

#include "base/system/parallel.h"
#include "eval/judge.h"
#include "te/tune/judge.h"
#include "te/weights/moves.h"

#define CELL_BYTES 5e8 /* for all chains together */
#define COLD_SHARE 0.8 /* a scenario below this share of the peak may lose its place */
#define MOSTLY 0.75
#define PEAK_ROUNDING 1e-10

enum { MOST_JOINING = 4, FEWEST_WORKING = 4, MOST_TIDYINGS = 8 };

static double view_bytes(const nd_search *search) {
    return (double)(nd_search_routing_work(search) + 1) / 2 * sizeof(nd_igp_cell);
}

static bool affords(const nd_search *search, int chains, int views) {
    return view_bytes(search) * chains * views <= CELL_BYTES;
}

static nd_status show_to(nd_search *search, nd_chain *chain, int place, nd_error *error) {
    const int views = (int)fmin(search->problem->scenario_count, FEWEST_WORKING);
    return nd_chain_view(chain, place, &search->working[place],
                         affords(search, ND_FIRST_CHAINS, views), error);
}

static nd_status add_chain(nd_search *search, nd_error *error) {
    nd_random seeds = {search->problem->options.seed};
    seeds.state = nd_random_bits(&seeds) + (uint64_t)search->chain_count;
    nd_chain *chain = &search->chains[search->chain_count++];
    ND_TRY(nd_chain_create(chain, search->problem, nd_random_bits(&seeds), error));
    for (int place = 0; place < search->working_count; place++) {
        ND_TRY(show_to(search, chain, place, error));
    }
    return ND_OK;
}

nd_status nd_search_use_every_thread(nd_search *search, nd_error *error) {
    const int wanted = nd_worker_count(search->problem->options.threads, ND_MOST_CHAINS);
    while (search->chain_count < wanted &&
           affords(search, search->chain_count + 1, 2 * search->working_count)) {
        ND_TRY(add_chain(search, error));
    }
    return ND_OK;
}

static bool is_working(const nd_search *search, int scenario) {
    for (int place = 0; place < search->working_count; place++) {
        if (search->working[place].scenario == scenario) {
            return true;
        }
    }
    return false;
}

/* That of the scenario with the lowest peak, if that is cold or the set is full; else a new one. */
static int find_place(const nd_search *search, double peak) {
    const int count = search->working_count;
    int coldest = 0;
    for (int place = 1; place < count; place++) {
        if (search->peaks[search->working[place].scenario] <
            search->peaks[search->working[coldest].scenario]) {
            coldest = place;
        }
    }
    const bool has_room =
        count < ND_MOST_WORKING && affords(search, search->chain_count, count + 1);
    return count < FEWEST_WORKING ||
                   (has_room &&
                    search->peaks[search->working[coldest].scenario] >= peak * COLD_SHARE)
               ? count
               : coldest;
}

static nd_status admit(nd_search *search, int scenario, nd_error *error) {
    const int place = find_place(search, search->peaks[scenario]);
    search->working_count += place == search->working_count;
    nd_offer_free(&search->working[place]);
    ND_TRY(nd_offer_create(&search->working[place], search->problem, scenario, error));
    for (int at = 0; at < search->chain_count; at++) {
        ND_TRY(show_to(search, &search->chains[at], place, error));
    }
    return ND_OK;
}

/* Raises the setting's peak to that of all scenarios, and admits the worst of those above it. */
static nd_status check_other_scenarios(nd_search *search, nd_setting *setting, nd_error *error) {
    ND_TRY(nd_tune_find_peaks(search->problem, &(nd_tuning){.weights = setting->weights},
                              search->peaks, error));
    const double known = setting->peak * (1 + PEAK_ROUNDING);
    for (int joined = 0; joined < MOST_JOINING; joined++) {
        int worst = ND_NONE;
        for (int at = 0; at < search->problem->scenario_count; at++) {
            if (search->peaks[at] > (worst == ND_NONE ? known : search->peaks[worst]) &&
                !is_working(search, at)) {
                worst = at;
            }
        }
        if (worst == ND_NONE) {
            break;
        }
        setting->peak = fmax(setting->peak, search->peaks[worst]);
        ND_TRY(admit(search, worst, error));
    }
    return ND_OK;
}

static bool has_targets_to_keep(const nd_search *search) {
    return search->problem->has_delay_targets ||
           (search->problem->given.ok && nd_has_targets(search->problem->network));
}

/* A scenario in which targets are broken joins the working set, whose limits may then prevent it.
 * If they did not, the chains need the judge. */
static nd_status check_targets(nd_search *search, const nd_setting *setting, bool *keeps,
                               nd_error *error) {
    const nd_tune_problem *problem = search->problem;
    nd_tune_score score;
    ND_TRY(nd_tune_judge(problem, &(nd_tuning){.weights = setting->weights},
                         problem->options.threads, &score, error));
    *keeps = score.keeps_targets;
    if (*keeps) {
        return ND_OK;
    }
    search->refusals++;
    if (is_working(search, score.broken_scenario) || search->refusals > ND_MOST_WORKING) {
        search->is_strict = true;
        return ND_OK;
    }
    search->peaks[score.broken_scenario] = 0; /* so that it takes no other's place */
    return admit(search, score.broken_scenario, error);
}

nd_status nd_search_submit(nd_search *search, const nd_setting *setting, bool is_tidier,
                           nd_error *error) {
    const double start_s = nd_clock_s();
    nd_setting checked = *setting;
    if (search->working_count < search->problem->scenario_count) {
        ND_TRY(check_other_scenarios(search, &checked, error));
    }
    bool is_taken = is_tidier ? checked.peak <= search->best.peak * (1 + 2 * PEAK_ROUNDING)
                              : nd_setting_is_better(&checked, &search->best);
    if (is_taken && has_targets_to_keep(search)) {
        ND_TRY(check_targets(search, &checked, &is_taken, error));
    }
    if (is_taken) {
        nd_setting_copy(&search->best, &checked, nd_arc_count(search->problem->network));
    }
    search->check_s = fmax(search->check_s, nd_clock_s() - start_s);
    return ND_OK;
}

nd_status nd_search_create(nd_search *search, const nd_tune_problem *problem, nd_error *error) {
    *search = (nd_search){.problem = problem, .best.peak = problem->given.peak};
    search->best.weights = ND_NEW(&search->pool, double, nd_arc_count(problem->network));
    search->peaks = ND_NEW(&search->pool, double, problem->scenario_count);
    ND_TRY_MEMORY(!search->pool.failed, error);
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        search->best.weights[arc] = nd_arc_weight(problem->network, arc);
    }
    ND_TRY(admit(search, problem->given.scenario, error));
    while (search->chain_count < ND_FIRST_CHAINS) {
        ND_TRY(add_chain(search, error));
    }
    return ND_OK;
}

void nd_search_free(nd_search *search) {
    for (int at = 0; at < search->chain_count; at++) {
        nd_chain_free(&search->chains[at]);
    }
    for (int place = 0; place < search->working_count; place++) {
        nd_offer_free(&search->working[place]);
    }
    nd_pool_free(&search->pool);
}

/* One pass over the changes. With `checks_each`, every step is checked in full. */
static nd_status restore_each(nd_search *search, bool checks_each, const nd_watch *watch,
                              nd_error *error) {
    nd_chain *chain = &search->chains[0];
    for (int arc = 0; arc < nd_arc_count(search->problem->network); arc++) {
        nd_move move = {0};
        nd_move_restore(chain, arc, &move);
        if (move.count > 0 && !nd_watch_expired(watch) &&
            nd_chain_try_below(chain, &move, search->best.peak * (1 + PEAK_ROUNDING)) &&
            checks_each) {
            ND_TRY_MEMORY(!nd_chain_has_failed(chain), error);
            ND_TRY(nd_search_submit(search, &chain->now, true, error));
            nd_chain_set(chain, search->best.weights);
        }
    }
    return ND_MEMORY_STATUS(!nd_chain_has_failed(chain), error);
}

/* Metrics that are nearly all new may be multiplied together, which moves no path. On the scale of
 * those given more of them can be restored, and the way from old to new is gentler. */
static nd_status match_given_scale(nd_search *search, nd_error *error) {
    const nd_tune_problem *problem = search->problem;
    nd_chain *chain = &search->chains[0];
    const double *weights = search->best.weights;
    double logs = 0;
    double largest = 1;
    int count = 0;
    bool may_scale = true;
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        const int twin = problem->twins[arc];
        if (problem->may_change[arc]) {
            logs += log(chain->given[arc] / weights[arc]);
            largest = fmax(largest, weights[arc]);
            count++;
            may_scale &= weights[arc] == floor(weights[arc]) &&
                         (twin == ND_NONE || weights[twin] == weights[arc]);
        }
    }
    const double factor =
        floor(fmin(exp(logs / (count + 1)), problem->options.max_weight / largest));
    if (!may_scale || factor < 2 || count > problem->options.max_changes ||
        search->best.change_count < MOSTLY * count) {
        return ND_OK;
    }
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        chain->best.weights[arc] = weights[arc] * (problem->may_change[arc] ? factor : 1);
    }
    nd_chain_set(chain, chain->best.weights);
    return nd_search_submit(search, &chain->now, true, error);
}

/* Whole passes are checked at once, until too many have been refused. */
nd_status nd_search_tidy(nd_search *search, const nd_watch *watch, nd_error *error) {
    nd_chain *chain = &search->chains[0];
    if (!nd_watch_expired(watch)) {
        ND_TRY(match_given_scale(search, error));
    }
    for (int refused = 0; search->best.change_count > 0 && !nd_watch_expired(watch);) {
        const int before = search->best.change_count;
        const bool checks_each = refused >= MOST_TIDYINGS;
        nd_chain_set(chain, search->best.weights);
        ND_TRY(restore_each(search, checks_each, watch, error));
        if (chain->now.change_count == before) {
            break;
        }
        if (!checks_each) {
            ND_TRY(nd_search_submit(search, &chain->now, true, error));
            refused += search->best.change_count == before;
        }
    }
    return ND_OK;
}
