/* Links share a delay target, so what each needs alone may not be enough. The sizer's plan is then
 * raised until it survives the loss of each member. One link is raised at a time, and none is
 * lowered, so under plain models every case that held goes on holding. */
#include <math.h>
#include <stdatomic.h>

#include "model/forwarding/bundles.h"
#include "scenario/screen.h"
#include "size/modules.h"
#include "size/spares.h"
#include "size/tunnels.h"

enum { MOST_DOUBLINGS = 20, HALVINGS = 24, HURRIED_HALVINGS = 3 };

/* Of the time, for a plan that only shows what each link needs under models that are not plain. */
#define PROBING_SHARE 0.3

/* Of the time, for the sizer. The rest is for raising its plan. */
#define SIZING_SHARE 0.8

/* So much more than is left takes the next mix of modules. */
#define NEXT_MIX (1 + 1e-6)

typedef struct {
    nd_network *network;
    nd_cases *cases;
    nd_size_problem terms;
    nd_link *installed; /* the links as they were */
    nd_member_need *needs;
    nd_layer_plan *plan;
    nd_link *trial_links;
    bool is_raised;
    atomic_bool has_miss;
    nd_pool pool;
    nd_error *error;
} mender;

static nd_network with_trial_links(const mender *job) {
    nd_network trial = *job->network;
    trial.links.items = job->trial_links;
    return trial;
}

static bool is_plain(const nd_network *network) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (!nd_has_plain_packets(network, &network->matrices.items[matrix])) {
            return false;
        }
    }
    return true;
}

static int case_of(const nd_cases *cases, int matrix, int risk) {
    return matrix * (int)cases->scenarios.outage_count + 1 + risk;
}

static const int *bundles_of(const mender *job, int risk, int *count) {
    const nd_risks *risks = &job->cases->scenarios.risks;
    *count = risks->list.items[risk].bundles.count;
    return *count == 0 ? NULL : &risks->bundles.items[risks->list.items[risk].bundles.first];
}

/* Whether the case holds where each of its bundles that can be sized has `left_bps` or more. */
static nd_status holds_in(mender *job, int matrix, int risk, double left_bps, bool *holds) {
    nd_pool pool = {0};
    nd_evaluation evaluation = {0};
    const nd_state state = nd_case_state(job->cases, case_of(job->cases, matrix, risk), &pool);
    const nd_network trial = with_trial_links(job);
    for (int link = 0; link < trial.links.count; link++) {
        job->trial_links[link] = state.network->links.items[link];
    }
    int count = 0;
    const int *links = bundles_of(job, risk, &count);
    for (int at = 0; at < count; at++) {
        nd_link *link = &job->trial_links[links[at]];
        link->capacity_bps = link->fixed ? link->capacity_bps : fmax(link->capacity_bps, left_bps);
    }
    const nd_state tried = nd_state_on(state, &trial);
    const nd_status status = pool.failed
                                 ? ND_OUT_OF_MEMORY(job->error)
                                 : nd_evaluate(&tried, job->terms.threads, &evaluation, job->error);
    *holds = status == ND_OK && nd_layer_holds(&evaluation, ND_PACKETS);
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    return status;
}

/* INFINITY if no capacity is enough. */
static nd_status find_enough(mender *job, int matrix, int risk, double *enough_bps) {
    int count = 0;
    const int *links = bundles_of(job, risk, &count);
    double short_bps = 0;
    bool holds = false;
    *enough_bps = job->network->links.items[links[0]].capacity_bps / 2;
    for (int step = 0; step < MOST_DOUBLINGS && !holds; step++) {
        *enough_bps *= 2;
        ND_TRY(holds_in(job, matrix, risk, *enough_bps, &holds));
    }
    *enough_bps = holds ? *enough_bps : INFINITY;
    const int halvings = nd_watch_expired(&job->terms.watch) ? HURRIED_HALVINGS : HALVINGS;
    for (int step = 0; step < halvings && isfinite(*enough_bps); step++) {
        const double middle_bps = (short_bps + *enough_bps) / 2;
        ND_TRY(holds_in(job, matrix, risk, middle_bps, &holds));
        *(holds ? enough_bps : &short_bps) = middle_bps;
    }
    return ND_OK;
}

/* Leaves the link as it is if so much cannot be bought. */
static nd_status raise_link(mender *job, int link, double left_bps) {
    const nd_link *installed = &job->installed[link];
    nd_member_need *need = &job->needs[link];
    const nd_member_need before = *need;
    nd_mix mix = {0};
    need->left_bps = fmax(need->left_bps, left_bps);
    need->may_be_single = false;
    job->network->links.items[link] = *installed; /* it is bought afresh */
    if (installed->modules.count > 0) {
        nd_catalogue catalogue;
        nd_catalogue_for(&catalogue, &job->terms, link, &job->pool);
        ND_TRY_MEMORY(!job->pool.failed, job->error);
        mix = nd_cheapest_mix(&catalogue, job->plan->sizes[link], job->plan->module_counts[link]);
    } else {
        need->floor_bps = nd_floor_for_spare(&job->terms, link, need->left_bps);
        mix.capacity_bps = fmax(job->plan->sizes[link], need->floor_bps);
        mix.cost = (mix.capacity_bps - nd_kept_size(&job->terms, link, ND_PACKETS)) *
                   installed->cost_per_mbps / 1e6;
    }
    if (isinf(mix.cost)) {
        *need = before;
    } else {
        job->plan->sizes[link] = mix.capacity_bps;
        job->plan->costs[link] = mix.cost;
        job->is_raised = true;
    }
    return nd_install_capacity(job->network, installed, link, job->terms.keeps_installed, job->plan,
                               job->error);
}

/* Most misses are near ones, and one evaluation shows that the next mix is enough. */
static nd_status try_next_mix(mender *job, int matrix, int risk, bool *holds) {
    int count = 0;
    const int *links = bundles_of(job, risk, &count);
    for (int at = 0; at < count; at++) {
        const nd_link *link = &job->network->links.items[links[at]];
        if (!link->fixed && link->modules.count > 0 && nd_spare_members(link) >= 1) {
            const double left_bps = nd_link_less_members(job->network, link, 1).capacity_bps;
            ND_TRY(raise_link(job, links[at], left_bps * NEXT_MIX));
        }
    }
    return holds_in(job, matrix, risk, 0, holds);
}

static nd_status mend_case(mender *job, int matrix, int risk) {
    bool holds = false;
    ND_TRY(holds_in(job, matrix, risk, 0, &holds));
    /* Under other models the first plan is far off, and only shows the needs. */
    ND_TRY(!holds && is_plain(job->network) ? try_next_mix(job, matrix, risk, &holds) : ND_OK);
    if (holds) {
        return ND_OK;
    }
    int count = 0;
    const int *links = bundles_of(job, risk, &count);
    double enough_bps = 0;
    ND_TRY(find_enough(job, matrix, risk, &enough_bps));
    bool is_fixed = false;
    for (int at = 0; at < count; at++) {
        const nd_link *link = &job->network->links.items[links[at]];
        is_fixed |= link->fixed;
        if (!link->fixed && isfinite(enough_bps) && nd_spare_members(link) >= 1) {
            ND_TRY(raise_link(job, links[at], enough_bps));
        }
    }
    ND_TRY(holds_in(job, matrix, risk, 0, &holds));
    if (!holds) {
        nd_waiver *waiver = &job->cases->waivers[case_of(job->cases, matrix, risk)];
        waiver->is_dropped[ND_PACKETS] = true;
        waiver->reason = is_fixed ? "the link is fixed, and what is left of it misses a target"
                                  : "no size that the link can be given leaves enough";
    }
    return ND_OK;
}

static nd_status mend_screened(mender *job, nd_screen *screen) {
    const nd_cases *cases = job->cases;
    ND_TRY(nd_screen_create(screen, &cases->scenarios, job->network, cases->threads, job->error));
    const nd_risks *risks = &cases->scenarios.risks;
    int first = risks->list.count; /* of those of members, which come last */
    while (first > 0 && risks->list.items[first - 1].bundles.count > 0) {
        first--;
    }
    for (int matrix = 0; first < risks->list.count && matrix < job->network->matrices.count;
         matrix++) {
        ND_TRY(nd_screen_run(screen, case_of(cases, matrix, first),
                             case_of(cases, matrix, risks->list.count), job->error));
        for (int risk = first; risk < risks->list.count; risk++) {
            const int number = case_of(cases, matrix, risk);
            if (!nd_screen_clears(screen, number) && cases->waivers[number].reason == NULL) {
                ND_TRY(mend_case(job, matrix, risk));
            }
        }
    }
    return ND_OK;
}

static nd_status install_and_mend(mender *job) {
    for (int link = 0; link < job->network->links.count; link++) {
        const nd_link *installed = &job->installed[link];
        ND_TRY(installed->fixed
                   ? ND_OK
                   : nd_install_capacity(job->network, installed, link, job->terms.keeps_installed,
                                         job->plan, job->error));
    }
    ND_TRY(nd_cases_take_bundles(job->cases, job->network, job->error));
    nd_screen screen = {0};
    job->is_raised = false;
    const nd_status status = mend_screened(job, &screen);
    nd_screen_free(&screen);
    job->plan->baseline_cost = job->is_raised ? NAN : job->plan->baseline_cost;
    return status;
}

/* Puts back the links as they were. The sizer's cases have only those losses of a member that move
 * traffic whatever the plan: of a fixed bundle that has none to spare. */
static nd_status start_over(mender *job) {
    for (int index = 0; index < job->network->links.count; index++) {
        const nd_link *link = &job->installed[index];
        job->network->links.items[index] = job->trial_links[index] = *link;
        if (!link->fixed || nd_spare_members(link) >= 1) {
            job->trial_links[index].members = 1;
        }
    }
    const nd_network trial = with_trial_links(job);
    return nd_cases_take_bundles(job->cases, &trial, job->error);
}

static nd_status size_and_mend(mender *job, double time_share) {
    nd_size_problem problem = job->terms;
    problem.watch = nd_watch_share(&problem.watch, time_share);
    ND_TRY(job->network->tunnels.count > 0
               ? nd_size_with_tunnels(job->network, job->cases, &problem, job->plan, job->error)
               : nd_size_for_cases(job->cases, &problem, ND_PACKETS, job->plan, job->error));
    return job->plan->feasible ? install_and_mend(job) : ND_OK;
}

static nd_status note_miss(void *context, int number, nd_evaluation *evaluation, nd_status status,
                           nd_error *error) {
    mender *job = context;
    (void)error;
    if (status == ND_OK && !job->cases->waivers[number].is_dropped[ND_PACKETS] &&
        !nd_layer_holds(evaluation, ND_PACKETS)) {
        atomic_store(&job->has_miss, true);
    }
    return status;
}

/* Under other models than the plain one, a link that is raised may send more to the next. */
static nd_status check_every_case(mender *job) {
    const nd_ints numbers = {.items = ND_NEW(&job->pool, int, job->cases->count),
                             .count = job->cases->count};
    ND_TRY_MEMORY(numbers.items != NULL, job->error);
    for (int number = 0; number < numbers.count; number++) {
        numbers.items[number] = number;
    }
    ND_TRY(nd_cases_evaluate(job->cases, &numbers, job->network, note_miss, job, job->error));
    job->plan->feasible = !atomic_load(&job->has_miss);
    nd_notes_add_if(job->plan->warnings, !job->plan->feasible,
                    "none was found that survives the loss of each member, though one may exist");
    return ND_OK;
}

/* Adds the needs that the links have where tunnels are placed on the draft. */
static nd_status find_needs_on(mender *job, nd_draft draft) {
    ND_TRY(start_over(job));
    job->network->draft = draft;
    const nd_status status =
        nd_find_member_needs(job->cases, &job->terms, job->needs, job->plan, job->error);
    job->network->draft = (nd_draft){0};
    return status;
}

static int count_needy(const mender *job) {
    int count = 0;
    for (int link = 0; link < job->network->links.count; link++) {
        count += job->needs[link].left_bps > 0;
    }
    return count;
}

/* A plan may draw tunnels onto links that had no need of a spare. Needs only rise, so planning
 * again comes to an end. Tunnels also move when a member fails, so every case is checked at the
 * last. */
static nd_status run_with_tunnels(mender *job) {
    const int link_count = job->network->links.count;
    nd_link *planned = ND_NEW(&job->pool, nd_link, link_count);
    ND_TRY_MEMORY(planned != NULL, job->error);
    ND_TRY(find_needs_on(job, (nd_draft){job->installed, job->terms.keeps_installed}));
    for (int known = 0; job->plan->feasible && known < count_needy(job);) {
        known = count_needy(job);
        ND_TRY(size_and_mend(job, PROBING_SHARE));
        for (int link = 0; link < link_count; link++) {
            planned[link] = job->network->links.items[link];
        }
        ND_TRY(job->plan->feasible ? find_needs_on(job, (nd_draft){planned, true}) : ND_OK);
    }
    ND_TRY(job->plan->feasible ? size_and_mend(job, SIZING_SHARE) : ND_OK);
    return job->plan->feasible ? check_every_case(job) : ND_OK;
}

static nd_status run(mender *job) {
    const int link_count = job->network->links.count;
    job->installed = ND_NEW(&job->pool, nd_link, link_count);
    job->trial_links = ND_NEW(&job->pool, nd_link, link_count);
    job->needs = ND_NEW(&job->pool, nd_member_need, link_count);
    ND_TRY_MEMORY(!job->pool.failed, job->error);
    for (int link = 0; link < link_count; link++) {
        job->installed[link] = job->network->links.items[link];
    }
    job->terms.member_needs = job->needs;
    if (job->network->tunnels.count > 0) {
        return run_with_tunnels(job);
    }
    ND_TRY(find_needs_on(job, (nd_draft){0}));
    if (!job->plan->feasible) {
        return ND_OK;
    }
    const bool is_monotone = is_plain(job->network);
    ND_TRY(size_and_mend(job, is_monotone ? SIZING_SHARE : PROBING_SHARE));
    if (is_monotone || !job->plan->feasible) {
        return ND_OK;
    }
    ND_TRY(start_over(job));
    ND_TRY(size_and_mend(job, SIZING_SHARE));
    return job->plan->feasible && job->is_raised ? check_every_case(job) : ND_OK;
}

nd_status nd_size_with_spares(nd_network *network, nd_cases *cases, const nd_size_problem *terms,
                              nd_layer_plan *plan, nd_error *error) {
    mender job = {
        .network = network, .cases = cases, .terms = *terms, .plan = plan, .error = error};
    const nd_status status = run(&job);
    nd_pool_free(&job.pool);
    return status;
}
