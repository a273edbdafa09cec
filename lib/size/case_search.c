/* Sizing for many cases, with few of them in the sizer's model at once.
 *
 * A first plan grows through the cases one at a time. Those that decide some link's size make the
 * first model. A plan for the model is evaluated in the other cases; those that it fails join the
 * model, and it is grown through them to give a plan for all. A bound for some of the cases is a
 * bound for all. */
#include <math.h>
#include <stdlib.h>

#include "eval/judge.h"
#include "numeric/gap.h"
#include "scenario/screen.h"
#include "size/cases.h"
#include "size/circuits.h"

/* Shares of the time that is left: for a model that may lack cases, and for one that did not. */
#define FIRST_SHARE 0.1
#define LATER_SHARE 0.35

/* Passes over the cases to keep time for: finding misses, checking their repair, the last check. */
#define CLOSING_PASSES 3

/* The cases that join the model at one time have about this many flows and links, which bounds the
 * memory of a round; but they are never so few that rounds are wasted. */
#define BATCH_ITEMS 2e6
#define LEAST_BATCH 8

/* So many cases are screened at a time while the first plan grows. */
enum { SCREENED_AT_ONCE = 4 * ND_LANES };

typedef struct {
    nd_cases *cases;
    const nd_size_problem *terms;
    nd_traffic traffic;
    bool is_plain;
    nd_network sized; /* the network, with links of its own */
    ND_ARRAY(nd_state) model;
    bool *is_modelled, *is_missed; /* by case */
    nd_screen screen;              /* of `sized` */
    nd_ints missed;                /* cases that the plan in hand fails */
    nd_layer_plan *best;
    double best_cost;
    nd_layer_plan in_hand, answer; /* the second is the sizer's last */
    nd_notes said;                 /* by the sizer, with that answer */
    double pass_s;                 /* what a pass over the cases takes */
    nd_pool pool;
    nd_error *error;
} case_search;

static bool has_plain_models(const nd_network *network, nd_traffic traffic) {
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        if (!(traffic == ND_CALLS ? nd_has_plain_calls : nd_has_plain_packets)(network, matrix)) {
            return false;
        }
    }
    return true;
}

static nd_status call_sizer(const case_search *search, const nd_size_problem *problem,
                            nd_layer_plan *plan) {
    return nd_size_circuits(problem, search->cases->halves, search->traffic, search->is_plain, plan,
                            search->error);
}

/* Into `answer`. The sizer's progress is not shown, since its plans hold for only some cases. */
static nd_status size_some(case_search *search, const nd_state *some, int count,
                           const double *floors, double deadline_s) {
    nd_size_problem problem = *search->terms;
    problem.cases = some;
    problem.case_count = count;
    problem.floors = floors != NULL ? floors : problem.floors;
    problem.watch = (nd_watch){.deadline_s = deadline_s, .interrupt = problem.watch.interrupt};
    nd_notes_free(&search->said);
    search->said = (nd_notes){0};
    for (int link = 0; link < search->sized.links.count; link++) {
        for (int at = 0; at < search->sized.links.items[link].modules.count; at++) {
            search->answer.module_counts[link][at] = 0;
        }
    }
    ND_TRY(call_sizer(search, &problem, &search->answer));
    return search->said.failed ? ND_OUT_OF_MEMORY(search->error) : ND_OK;
}

static nd_status size_one(case_search *search, int number, const double *floors,
                          double deadline_s) {
    nd_pool pool = {0};
    const nd_state one = nd_case_state(search->cases, number, &pool);
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(search->error)
                                         : size_some(search, &one, 1, floors, deadline_s);
    nd_pool_free(&pool);
    return status;
}

/* The sizer's first plan for one case, on top of the plan in hand. */
static nd_status size_at_once(case_search *search, int number) {
    return size_one(search, number, search->in_hand.sizes, nd_clock_s());
}

static nd_status add_to_model(case_search *search, int number) {
    if (search->is_modelled[number]) {
        return ND_OK;
    }
    const nd_state added = nd_case_state(search->cases, number, &search->pool);
    search->is_modelled[number] = true;
    return !search->pool.failed && ND_PUSH(&search->model, added) ? ND_OK
                                                                  : ND_OUT_OF_MEMORY(search->error);
}

/* Gives the links `sizes`, or with NULL ample ones, less a `margin`. A link of size 0 is left
 * without one, so that routes stay those that the sizers see. */
static void try_sizes(case_search *search, const double *sizes, double margin) {
    for (int index = 0; index < search->sized.links.count; index++) {
        const nd_link *given = &search->terms->network->links.items[index];
        const double size = sizes == NULL ? ND_AMPLE_TRIAL_BPS : sizes[index];
        if (!given->fixed && nd_link_is_built(given, search->traffic)) {
            *nd_size_in(&search->sized.links.items[index], search->traffic) =
                size > 0 ? size * (1 - margin) : NAN;
        }
    }
}

static nd_status ease(void *context, int number, nd_evaluation *ample, nd_status status,
                      nd_error *error) {
    (void)error;
    if (status == ND_OK) {
        nd_case_ease(context, number, ample);
    }
    return status;
}

/* For a failure that the sizer found no plan for: gives up the flows that are out of reach, or if
 * that does not help the whole case. */
static nd_status waive(case_search *search, int number) {
    nd_cases *cases = search->cases;
    nd_waiver *waiver = &cases->waivers[number];
    const nd_names *said = &search->said.lines;
    waiver->reason = nd_pool_format(&cases->pool, "%s",
                                    nd_names_count(said) > 0 ? nd_name(said, 0) : "none was found");
    if (search->traffic == ND_PACKETS) {
        const nd_ints one = {.items = &number, .count = 1};
        try_sizes(search, NULL, 0);
        ND_TRY(nd_cases_evaluate(cases, &one, &search->sized, ease, cases, search->error));
        ND_TRY(waiver->eased != NULL ? size_at_once(search, number) : ND_OK);
    }
    waiver->is_dropped[search->traffic] = !search->answer.feasible;
    return cases->pool.failed ? ND_OUT_OF_MEMORY(search->error) : ND_OK;
}

/* Leaves in `answer` a plan for the case, unless there is none. */
static nd_status meet_case(case_search *search, int number) {
    ND_TRY(size_at_once(search, number));
    if (!search->answer.feasible && search->traffic == ND_CALLS) {
        /* Behind fixed trunk groups a plan may take a search, and need other links to be small. */
        ND_TRY(size_one(search, number, NULL,
                        nd_watch_share(&search->terms->watch, FIRST_SHARE).deadline_s));
        if (search->answer.feasible) {
            ND_TRY(size_one(search, number, search->in_hand.sizes,
                            nd_watch_share(&search->terms->watch, FIRST_SHARE).deadline_s));
            search->answer.feasible = true; /* if it is not, the check of the first plan tells */
        }
    }
    const bool is_failure = nd_case_failure(search->cases, number) != ND_NONE;
    return !search->answer.feasible && is_failure ? waive(search, number) : ND_OK;
}

static void refuse(case_search *search) {
    search->best->feasible = false;
    nd_notes_append(search->best->warnings, &search->said);
}

static int batch_size(const case_search *search) {
    const double items =
        1.0 + search->sized.links.count + search->sized.matrices.items[0].flows.count;
    return (int)fmax(LEAST_BATCH, BATCH_ITEMS / items);
}

/* Of the cases that decide some link's size, takes those that decide most of the cost. */
static nd_status start_model(case_search *search, const int *decider) {
    double *weights = ND_NEW(&search->pool, double, search->cases->count);
    if (weights == NULL) {
        return ND_OUT_OF_MEMORY(search->error);
    }
    for (int link = 0; link < search->sized.links.count; link++) {
        weights[decider[link]] += search->in_hand.costs[link];
    }
    for (int next = 0; !search->is_modelled[next] && search->model.count < batch_size(search);) {
        ND_TRY(add_to_model(search, next));
        weights[next] = 0;
        for (int link = 0; link < search->sized.links.count; link++) {
            next = weights[decider[link]] > weights[next] ? decider[link] : next;
        }
    }
    /* Only the sizer tries the loss of spans, so it needs every matrix. */
    for (int number = 0; search->terms->loses_spans && number < search->cases->count;
         number += (int)search->cases->scenarios.outage_count) {
        ND_TRY(add_to_model(search, number));
    }
    return ND_OK;
}

/* Whether a case that the plan in hand meets leaves it as it is. A first plan gives each link an
 * equal part of a delay target, and may raise one half of a circuit to the other. */
static bool grows_only_by_need(const case_search *search) {
    for (int link = 0; link < search->sized.links.count; link++) {
        if (search->cases->halves[link] != ND_NONE) {
            return false;
        }
    }
    const nd_network *network = &search->sized;
    return isnan(network->targets.mean_delay_s) && isnan(network->targets.failure_max_delay_s) &&
           isnan(nd_tightest_delay_s(network, network->matrices.items, network->matrices.count));
}

/* Whether a plan that grows only by need buys nothing that some case does not force on every plan.
 * Then the sizer's bound on top of it is a bound for all. */
static bool buys_only_what_is_forced(const case_search *search) {
    return search->is_plain && search->traffic == ND_PACKETS && search->sized.modules.count == 0;
}

/* The plan only grows, so a case that it meets with room to spare now will need nothing. */
static nd_status screen_ahead(case_search *search, int first) {
    const int count = (int)fmin(SCREENED_AT_ONCE, search->cases->count - first);
    try_sizes(search, search->in_hand.sizes, ND_SCREEN_MARGIN);
    return nd_screen_run(&search->screen, first, first + count, search->error);
}

/* Grows the plan in hand from nothing through every case, and makes the first model. */
static nd_status survey(case_search *search) {
    const int link_count = search->sized.links.count;
    int *decider = ND_NEW(&search->pool, int, link_count); /* by link: a case */
    if (decider == NULL) {
        return ND_OUT_OF_MEMORY(search->error);
    }
    const bool may_skip = !search->terms->loses_spans && grows_only_by_need(search);
    const bool are_floors_forced = may_skip && buys_only_what_is_forced(search);
    for (int number = 0; number < search->cases->count; number++) {
        nd_watch_report(&search->terms->watch, (double)number / search->cases->count,
                        "finding a first plan");
        if (may_skip && number > 0) {
            ND_TRY(number % SCREENED_AT_ONCE == 1 ? screen_ahead(search, number) : ND_OK);
            if (nd_screen_clears(&search->screen, number)) {
                continue;
            }
        }
        ND_TRY(meet_case(search, number));
        if (search->cases->waivers[number].is_dropped[search->traffic]) {
            continue;
        }
        if (!search->answer.feasible) {
            refuse(search);
            return ND_OK;
        }
        for (int link = 0; link < link_count; link++) {
            if (search->answer.sizes[link] > search->in_hand.sizes[link]) {
                decider[link] = number;
            }
        }
        nd_layer_plan_copy(&search->sized, &search->in_hand, &search->answer);
        search->best->baseline_cost = search->answer.baseline_cost;
        if (number == 0 || are_floors_forced) { /* the first case has no floors */
            search->best->lower_bound = search->answer.lower_bound;
        }
    }
    return start_model(search, decider);
}

static bool loads_unbuilt_link(const case_search *search, const nd_evaluation *evaluation) {
    for (int arc = 0; arc < nd_arc_count(&search->sized); arc++) {
        const int link = nd_arc_link(arc);
        const double load = search->traffic == ND_CALLS ? evaluation->blocking.offered_erlangs[link]
                                                        : evaluation->loads.bps[arc];
        if (load > 0 && search->in_hand.sizes[link] == 0) {
            return true;
        }
    }
    return false;
}

static nd_status note_miss(void *context, int number, nd_evaluation *evaluation, nd_status status,
                           nd_error *error) {
    const case_search *search = context;
    (void)error;
    search->is_missed[number] = status != ND_OK ? evaluation->blocking.is_unsettled
                                                : !nd_layer_holds(evaluation, search->traffic) ||
                                                      loads_unbuilt_link(search, evaluation);
    return search->is_missed[number] ? ND_OK : status;
}

/* Lists the cases that the plan in hand fails, among those that the screen does not clear. */
static nd_status find_missed(case_search *search, bool holds_in_model) {
    const nd_cases *cases = search->cases;
    nd_ints *missed = &search->missed;
    missed->count = 0;
    try_sizes(search, search->in_hand.sizes, 0);
    ND_TRY(nd_screen_run(&search->screen, 0, cases->count, search->error));
    for (int number = 0; number < cases->count; number++) {
        const bool is_settled = (holds_in_model && search->is_modelled[number]) ||
                                cases->waivers[number].is_dropped[search->traffic] ||
                                nd_screen_clears(&search->screen, number);
        if (!is_settled && !ND_PUSH(missed, number)) {
            return ND_OUT_OF_MEMORY(search->error);
        }
    }
    ND_TRY(nd_cases_evaluate(cases, missed, &search->sized, note_miss, search, search->error));
    int count = 0;
    for (int at = 0; at < missed->count; at++) {
        missed->items[count] = missed->items[at];
        count += search->is_missed[missed->items[at]];
    }
    missed->count = count;
    return ND_OK;
}

static void keep_if_best(case_search *search) {
    const double cost = nd_layer_plan_cost(&search->sized, &search->in_hand);
    if (cost < search->best_cost) {
        search->best_cost = cost;
        nd_layer_plan_copy(&search->sized, search->best, &search->in_hand);
    }
}

/* More capacity never adds to a plain delay. Under the other models a larger link can send more
 * traffic to the next. */
static bool is_monotone(const case_search *search) {
    return search->is_plain && search->traffic == ND_PACKETS;
}

/* For a plan that has been grown through every case that it failed. */
static nd_status offer_grown(case_search *search) {
    search->missed.count = 0;
    if (!is_monotone(search)) {
        ND_TRY(find_missed(search, false));
    }
    if (search->missed.count == 0) {
        keep_if_best(search);
    }
    return ND_OK;
}

/* On nd_clock_s, for a share of the time that the closing passes leave; 0 without a limit. */
static double deadline_for(const case_search *search, double share) {
    const double left_s = nd_watch_left_s(&search->terms->watch) - CLOSING_PASSES * search->pass_s;
    return isinf(left_s) ? 0 : nd_clock_s() + share * fmax(0, left_s);
}

static bool is_time_up(const case_search *search) {
    return nd_watch_left_s(&search->terms->watch) <= CLOSING_PASSES * search->pass_s;
}

static void take_answer(case_search *search) {
    if (search->answer.feasible) {
        nd_layer_plan_copy(&search->sized, &search->in_hand, &search->answer);
    }
}

/* Takes a batch of the missed cases into the model, and grows the plan in hand to meet them all. */
static nd_status repair(case_search *search) {
    const int first = is_monotone(search) ? search->model.count : 0;
    int at = 0;
    for (; at < search->missed.count && at < batch_size(search); at++) {
        ND_TRY(add_to_model(search, search->missed.items[at]));
    }
    if (nd_layer_plan_cost(&search->sized, &search->in_hand) >= search->best_cost) {
        return ND_OK;
    }
    ND_TRY(size_some(search, search->model.items + first, search->model.count - first,
                     search->in_hand.sizes, deadline_for(search, FIRST_SHARE)));
    take_answer(search);
    for (; at < search->missed.count && search->answer.feasible; at++) {
        ND_TRY(size_at_once(search, search->missed.items[at]));
        take_answer(search);
    }
    return search->answer.feasible ? offer_grown(search) : ND_OK;
}

static bool is_gap_closed(const case_search *search) {
    return search->best->lower_bound >= search->best_cost * (1 - ND_CLOSED_GAP);
}

/* Solves the model with a share of the time, and sets the next round's share: 0 for no more. */
static nd_status run_round(case_search *search, double *share) {
    const double deadline_s = deadline_for(search, *share);
    ND_TRY(size_some(search, search->model.items, search->model.count, NULL, deadline_s));
    search->best->stop = search->answer.stop;
    const bool wants_more_time = *share < 1 && nd_was_cut_short(search->answer.stop);
    *share = 0;
    if (!search->answer.feasible) {
        if (isinf(search->best_cost)) {
            refuse(search);
        }
        return ND_OK;
    }
    search->best->lower_bound = fmax(search->best->lower_bound, search->answer.lower_bound);
    nd_layer_plan_copy(&search->sized, &search->in_hand, &search->answer);
    ND_TRY(find_missed(search, true));
    if (search->missed.count > 0) {
        *share = LATER_SHARE;
        return repair(search);
    }
    keep_if_best(search);
    *share = wants_more_time ? 1 : 0;
    return ND_OK;
}

/* Time that is too short to check another plan may still do for a bound. */
static nd_status prove_with_what_is_left(case_search *search) {
    const double spare_s = nd_watch_left_s(&search->terms->watch) - 1.5 * search->pass_s;
    if (search->is_plain && spare_s > 0) {
        ND_TRY(size_some(search, search->model.items, search->model.count, NULL,
                         nd_clock_s() + spare_s / 2));
        if (search->answer.feasible) {
            search->best->lower_bound = fmax(search->best->lower_bound, search->answer.lower_bound);
        }
    }
    if (search->terms->watch.deadline_s != 0 &&
        search->terms->watch.deadline_s - nd_clock_s() + 1 < search->pass_s) {
        nd_notes_add(search->best->warnings,
                     "the time limit was too short: to size for %d scenarios and check them takes "
                     "about %s",
                     search->cases->count, nd_show(ND_TIME, 2 * search->pass_s).text);
    } else if (!is_gap_closed(search)) {
        nd_notes_add(search->best->warnings,
                     "the search was stopped early: more time may give a better plan or bound");
    }
    return ND_OK;
}

static nd_status search_cases(case_search *search) {
    const nd_watch *watch = &search->terms->watch;
    const double start_s = nd_clock_s();
    ND_TRY(survey(search));
    if (!search->best->feasible) {
        return ND_OK;
    }
    search->pass_s = nd_clock_s() - start_s;
    ND_TRY(offer_grown(search));
    double share = FIRST_SHARE;
    while (share > 0 && !is_gap_closed(search) &&
           (isinf(search->best_cost) || !is_time_up(search))) {
        nd_size_progress(watch, search->traffic, search->best_cost, search->best->lower_bound);
        ND_TRY(run_round(search, &share));
    }
    nd_size_progress(watch, search->traffic, search->best_cost, search->best->lower_bound);
    const bool is_cut_short =
        search->best->feasible && !is_gap_closed(search) && is_time_up(search);
    search->best->stop = nd_stop_reason(watch, is_gap_closed(search),
                                        is_cut_short || nd_was_cut_short(search->best->stop));
    return is_cut_short ? prove_with_what_is_left(search) : ND_OK;
}

static nd_status prepare(case_search *search) {
    const nd_network *network = search->terms->network;
    search->sized = *network;
    search->sized.links.items = ND_NEW(&search->pool, nd_link, network->links.count);
    search->is_modelled = ND_NEW(&search->pool, bool, search->cases->count);
    search->is_missed = ND_NEW(&search->pool, bool, search->cases->count);
    search->in_hand = nd_layer_plan_new(network, NULL, &search->pool);
    search->answer = nd_layer_plan_new(network, &search->said, &search->pool);
    if (search->pool.failed) {
        return ND_OUT_OF_MEMORY(search->error);
    }
    for (int link = 0; link < network->links.count; link++) {
        search->sized.links.items[link] = network->links.items[link];
        search->in_hand.sizes[link] =
            search->terms->floors == NULL ? 0 : search->terms->floors[link];
    }
    search->best->lower_bound = NAN;
    return nd_screen_create(&search->screen, &search->cases->scenarios, &search->sized,
                            search->cases->threads, search->error);
}

nd_status nd_size_for_cases(nd_cases *cases, const nd_size_problem *terms, nd_traffic traffic,
                            nd_layer_plan *plan, nd_error *error) {
    case_search search = {.cases = cases,
                          .terms = terms,
                          .traffic = traffic,
                          .is_plain =
                              !terms->loses_spans && has_plain_models(terms->network, traffic),
                          .best = plan,
                          .best_cost = INFINITY,
                          .error = error};
    if (cases->count == 1) {
        nd_size_problem problem = *terms;
        problem.cases = ND_INTACT(cases->network, &cases->network->matrices.items[0]);
        problem.case_count = 1;
        return call_sizer(&search, &problem, plan);
    }
    nd_status status = prepare(&search);
    if (status == ND_OK) {
        status = search_cases(&search);
    }
    nd_screen_free(&search.screen);
    free(search.model.items);
    free(search.missed.items);
    nd_notes_free(&search.said);
    nd_pool_free(&search.pool);
    return status;
}
