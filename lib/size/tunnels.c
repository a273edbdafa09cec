/* Each round places the tunnels on the last draft, where they may overbook, and sizes for those
 * routes, with the draft and the reservations as floors. Sizes only rise. A draft that no tunnel
 * overbooks places them just as the network will, so if it meets the targets it is a plan.
 *
 * A cheaper plan may force tunnels onto other paths, so no round gives a bound. */
#include "size/tunnels.h"

#include <math.h>

#include "model/voice.h"
#include "route/tunnels.h"

enum { MOST_ROUNDS = 100 };

/* Of the time that is left. Most goes to the first round, which decides most of the cost. */
#define FIRST_SHARE 0.6
#define LATER_SHARE 0.3

/* Less than placement forgives. */
#define ROUNDING 1e-12

typedef struct {
    nd_network *network;
    nd_cases *cases;
    const nd_size_problem *terms;
    nd_link *draft;  /* the links, with the sizes of the last round */
    double *floors;  /* by link */
    bool is_settled; /* the draft holds in every case */
    nd_layer_plan answer;
    nd_notes said; /* by the sizer, with that answer */
    nd_pool pool;
    nd_error *error;
} drafter;

static void raise_floors(drafter *job, const nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    const nd_placement *placement = evaluation->packet_routes.graph.placement;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const int index = nd_arc_link(arc);
        const nd_link *link = &job->draft[index];
        if (link->fixed) {
            continue;
        }
        const double reserved_bps = placement->reserved_bps[arc];
        if (reserved_bps >
            nd_data_capacity_bps(network, link) * link->reservable * (1 + ROUNDING)) {
            job->floors[index] = fmax(job->floors[index], reserved_bps / link->reservable +
                                                              nd_voice_bps(network, link));
            job->is_settled = false;
        }
        job->is_settled &= link->capacity_bps > 0 || evaluation->loads.bps[arc] == 0;
    }
}

static nd_status check_case(drafter *job, const nd_network *sized, int number) {
    nd_pool pool = {0};
    nd_evaluation evaluation = {0};
    const nd_state state = nd_state_on(nd_case_state(job->cases, number, &pool), sized);
    const nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(job->error)
                    : nd_evaluate(&state, job->cases->threads, &evaluation, job->error);
    if (status == ND_OK) {
        raise_floors(job, &evaluation);
        job->is_settled &= nd_layer_holds(&evaluation, ND_PACKETS);
    }
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    return status;
}

/* A link of size 0 is left without one, so that routes stay those that the sizers see. */
static nd_status check_draft(drafter *job) {
    nd_pool pool = {0};
    nd_network sized = *job->network;
    sized.links.items = ND_NEW(&pool, nd_link, sized.links.count);
    ND_TRY_MEMORY(!pool.failed, job->error);
    for (int index = 0; index < sized.links.count; index++) {
        nd_link *link = &sized.links.items[index];
        *link = job->draft[index];
        if (link->capacity_bps == 0 &&
            nd_link_is_built(&job->network->links.items[index], ND_PACKETS)) {
            link->capacity_bps = NAN;
        }
    }
    job->is_settled = true;
    nd_status status = ND_OK;
    for (int number = 0; status == ND_OK && number < job->cases->count; number++) {
        if (!job->cases->waivers[number].is_dropped[ND_PACKETS]) {
            status = check_case(job, &sized, number);
        }
    }
    nd_pool_free(&pool);
    return status;
}

static void take_size(drafter *job, int link, double size_bps) {
    if (!job->draft[link].fixed) {
        job->draft[link].capacity_bps = job->floors[link] = size_bps;
    }
}

static nd_status size_round(drafter *job, const nd_watch *watch) {
    nd_size_problem problem = *job->terms;
    problem.floors = job->floors;
    problem.watch = *watch;
    nd_notes_free(&job->said);
    job->said = (nd_notes){0};
    job->answer = nd_layer_plan_new(job->network, &job->said, &job->pool);
    ND_TRY_MEMORY(!job->pool.failed, job->error);
    ND_TRY(nd_size_for_cases(job->cases, &problem, ND_PACKETS, &job->answer, job->error));
    for (int link = 0; job->answer.feasible && link < job->network->links.count; link++) {
        take_size(job, link, job->answer.sizes[link]);
    }
    return ND_MEMORY_STATUS(!job->said.failed, job->error);
}

/* Leaves a plan in `answer`, or why there is none. */
static nd_status settle(drafter *job, bool allows_detours, const nd_watch *watch) {
    for (int link = 0; link < job->network->links.count; link++) {
        job->draft[link] = job->network->links.items[link];
        take_size(job, link, nd_kept_size(job->terms, link, ND_PACKETS));
    }
    for (int number = 0; number < job->cases->count; number++) {
        job->cases->waivers[number] = (nd_waiver){0};
    }
    job->network->draft = (nd_draft){job->draft, allows_detours};
    ND_TRY(check_draft(job));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const nd_watch share = nd_watch_share(watch, round == 0 ? FIRST_SHARE : LATER_SHARE);
        ND_TRY(size_round(job, &share));
        ND_TRY(job->answer.feasible ? check_draft(job) : ND_OK);
        if (!job->answer.feasible || job->is_settled) {
            return ND_OK;
        }
    }
    return ND_FAIL(job->error,
                   "the tunnels still move after %d rounds of sizing: give each a \"bandwidth\", "
                   "or break the ties between paths with other weights",
                   MOST_ROUNDS);
}

static double cost_of(const drafter *job, const nd_layer_plan *plan) {
    return plan->feasible ? nd_layer_plan_cost(job->network, plan) : INFINITY;
}

/* What is installed may have room on longer paths, or it may be cheaper to widen the shortest. */
static nd_status find_plan(drafter *job) {
    const nd_watch *watch = &job->terms->watch;
    if (!job->terms->keeps_installed) {
        return settle(job, false, watch);
    }
    const nd_watch half = nd_watch_share(watch, 0.5);
    ND_TRY(settle(job, true, &half));
    if (cost_of(job, &job->answer) == 0) {
        return ND_OK;
    }
    const nd_layer_plan first = job->answer;
    nd_notes first_said = job->said;
    nd_waiver *first_waivers = job->cases->waivers;
    nd_waiver *waivers = ND_NEW(&job->cases->pool, nd_waiver, job->cases->count);
    ND_TRY_MEMORY(waivers != NULL, job->error);
    job->cases->waivers = waivers;
    job->said = (nd_notes){0};
    const nd_status status = settle(job, false, watch);
    if (status == ND_OK && first.feasible && cost_of(job, &first) <= cost_of(job, &job->answer)) {
        const nd_notes second_said = job->said;
        job->answer = first;
        job->said = first_said;
        job->cases->waivers = first_waivers;
        first_said = second_said;
    }
    nd_notes_free(&first_said);
    return status;
}

nd_status nd_size_with_tunnels(nd_network *network, nd_cases *cases, const nd_size_problem *terms,
                               nd_layer_plan *plan, nd_error *error) {
    drafter job = {.network = network, .cases = cases, .terms = terms, .error = error};
    job.draft = ND_NEW(&job.pool, nd_link, network->links.count);
    job.floors = ND_NEW(&job.pool, double, network->links.count);
    const nd_status status = job.pool.failed ? ND_OUT_OF_MEMORY(error) : find_plan(&job);
    network->draft = (nd_draft){0};
    if (status == ND_OK) {
        nd_layer_plan_copy(network, plan, &job.answer);
        plan->feasible = job.answer.feasible;
        plan->stop = job.answer.stop;
        plan->lower_bound = plan->baseline_cost = NAN;
        nd_notes_append(plan->warnings, &job.said);
    }
    nd_notes_free(&job.said);
    nd_pool_free(&job.pool);
    return status;
}
