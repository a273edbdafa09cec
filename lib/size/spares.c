#include "size/spares.h"

#include <math.h>
#include <stdio.h>

#include "base/text/number.h"
#include "model/forwarding/bundles.h"
#include "size/capacity/model.h"

static bool has_spans(const nd_network *network) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (nd_link_has_spans(link) || link->members >= 2) {
            return true;
        }
    }
    return false;
}

nd_status nd_check_member_survival(const nd_cases *cases, const bool is_sized[2], nd_error *error) {
    const nd_scenario_options *options = &cases->scenarios.options;
    const nd_risks *risks = &cases->scenarios.risks;
    for (int risk = 0; risk < options->failure_count && risk < risks->list.count; risk++) {
        if (risks->list.items[risk].bundles.count > 0) {
            return ND_FAIL(error, "a plan chooses the members, so --fail cannot name one: give "
                                  "--survive member");
        }
    }
    if (!options->fail_each[ND_MEMBER_RISK]) {
        return ND_OK;
    }
    if (is_sized[ND_CALLS] && is_sized[ND_PACKETS]) {
        return ND_FAIL(error, "--survive member sizes either capacity or trunks in one run: give "
                              "the targets of one, and then those of the other");
    }
    if (is_sized[ND_CALLS] && !has_spans(cases->network)) {
        return ND_FAIL(error, "no trunk group has spans to lose: give links a \"trunk_step\" or "
                              "\"members\", or give --catalogue e1 or t1");
    }
    if (options->depth > 1) {
        return ND_FAIL(error,
                       "--survive member is for one failure at a time: leave out --depth, "
                       "and check the plan with whatif --fail-each member --depth %d",
                       options->depth);
    }
    return ND_OK;
}

typedef struct {
    const nd_cases *cases;
    const nd_size_problem *terms;
    nd_member_need *needs;
    nd_pool pool;
    nd_error *error;
} need_finder;

static int first_case_of(const nd_cases *cases, int matrix) {
    return matrix * (int)cases->scenarios.outage_count;
}

/* The least capacity with which each link carries a matrix, under the targets of a failure, if all
 * the others are ample. Under other models than the plain one, only that it carries something. */
static nd_status find_least_left(need_finder *job, int matrix) {
    const nd_network *network = job->terms->network;
    nd_state state = nd_case_state(job->cases, first_case_of(job->cases, matrix), &job->pool);
    state.down_links = ND_NEW(&job->pool, bool, network->links.count);
    ND_TRY_MEMORY(!job->pool.failed, job->error);
    const nd_size_problem problem = {
        .network = network, .cases = &state, .case_count = 1, .threads = job->terms->threads};
    const bool is_plain = nd_has_plain_packets(network, state.matrix);
    nd_capacity_model model;
    nd_notes unheard = {0}; /* the sizer will say why there is no plan */
    nd_status status = nd_capacity_model_create(&model, &problem, job->error);
    if (status == ND_OK) {
        nd_capacity_find_limits(&model, &unheard);
        status = ND_MEMORY_STATUS(!model.failed && !unheard.failed, job->error);
    }
    for (int link = 0; status == ND_OK && link < network->links.count; link++) {
        const nd_sized_link *sized = &model.links[link];
        if (!network->links.items[link].fixed && sized->load_bps > 0) {
            job->needs[link].left_bps =
                fmax(job->needs[link].left_bps,
                     is_plain ? sized->lowest_bps : ND_LEAST_TRIAL_SHARE * sized->load_bps);
        }
    }
    nd_notes_free(&unheard);
    nd_capacity_model_free(&model);
    return status;
}

static nd_status count_unrouted(const need_finder *job, int number, int *count) {
    nd_pool pool = {0};
    nd_packet_routes routes = {0};
    const nd_state state = nd_case_state(job->cases, number, &pool);
    const nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(job->error)
                    : nd_packet_routes_find(&state, job->terms->threads, &routes, job->error);
    *count = routes.unrouted.count;
    nd_packet_routes_free(&routes);
    nd_pool_free(&pool);
    return status;
}

/* One member is enough for a link if the plan is to survive its loss, and that cuts no flow off.
 * `unrouted` is by matrix, with nothing down. */
static nd_status allow_single(need_finder *job, int link, const int *unrouted) {
    const nd_risks *risks = &job->cases->scenarios.risks;
    const nd_network *network = job->terms->network;
    char name[ND_MAX_ID_LENGTH + sizeof "link "];
    snprintf(name, sizeof name, "%s %s", ND_RISK_NAMES[ND_LINK_RISK], nd_link_id(network, link));
    const int risk = nd_names_find(&risks->names, name);
    bool is_survived = risk != ND_NONE;
    for (int matrix = 0; is_survived && matrix < network->matrices.count; matrix++) {
        int count = 0;
        ND_TRY(count_unrouted(job, first_case_of(job->cases, matrix) + 1 + risk, &count));
        is_survived = count == unrouted[matrix];
    }
    for (int at = 0; is_survived && at < risks->list.items[risk].links.count; at++) {
        const int own = risks->links.items[risks->list.items[risk].links.first + at];
        job->needs[own].may_be_single = network->links.items[own].min_members == 1;
    }
    return ND_OK;
}

static nd_status find_spares(need_finder *job) {
    const nd_network *network = job->terms->network;
    int *unrouted = ND_NEW(&job->pool, int, network->matrices.count);
    ND_TRY_MEMORY(unrouted != NULL, job->error);
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(find_least_left(job, matrix));
        ND_TRY(count_unrouted(job, first_case_of(job->cases, matrix), &unrouted[matrix]));
    }
    for (int link = 0; link < network->links.count; link++) {
        ND_TRY(allow_single(job, link, unrouted));
    }
    return ND_OK;
}

/* A link that is priced by the Mb/s keeps its number of members, and they grow alike. */
double nd_floor_for_spare(const nd_size_problem *terms, int index, double left_bps) {
    const nd_link *link = &terms->network->links.items[index];
    const double kept_bps = nd_kept_size(terms, index, ND_PACKETS);
    if (kept_bps > 0 &&
        !nd_exceeds(left_bps, nd_link_less_members(terms->network, link, 1).capacity_bps)) {
        return 0;
    }
    return fmax(left_bps * link->members / (link->members - 1), kept_bps * (1 + 2 * ND_TOLERANCE));
}

static nd_status need_by_the_unit(const need_finder *job, int index) {
    const nd_link *link = &job->terms->network->links.items[index];
    nd_member_need *need = &job->needs[index];
    if (nd_spare_members(link) >= 1) {
        need->floor_bps = nd_floor_for_spare(job->terms, index, need->left_bps);
    } else if (!need->may_be_single) {
        return ND_FAIL(job->error,
                       "--survive member: link \"%s\" is priced by the Mb/s, and has no member to "
                       "spare: give --catalogue or \"modules\", or \"members\" above %.0f to share "
                       "its capacity",
                       nd_link_id(job->terms->network, index), link->min_members);
    }
    return ND_OK;
}

static void refuse_if_short(need_finder *job, int link, nd_layer_plan *plan) {
    nd_catalogue catalogue;
    nd_catalogue_for(&catalogue, job->terms, link, &job->pool);
    if (!job->pool.failed && isinf(nd_cheapest_mix(&catalogue, 1, NULL).cost)) {
        plan->feasible = false;
        nd_notes_add(plan->warnings,
                     "link %s needs more members than one more module gives it: leave out "
                     "--modules one",
                     nd_link_id(job->terms->network, link));
    }
}

static nd_status find_needs(need_finder *job, nd_layer_plan *plan) {
    const nd_network *network = job->terms->network;
    ND_TRY(find_spares(job));
    for (int index = 0; index < network->links.count && plan->feasible; index++) {
        const nd_link *link = &network->links.items[index];
        if (job->needs[index].left_bps > 0 && link->modules.count == 0) {
            ND_TRY(need_by_the_unit(job, index));
        } else if (job->needs[index].left_bps > 0 && job->terms->is_one_module) {
            refuse_if_short(job, index, plan);
        }
    }
    return ND_MEMORY_STATUS(!job->pool.failed, job->error);
}

nd_status nd_find_member_needs(const nd_cases *cases, const nd_size_problem *terms,
                               nd_member_need *needs, nd_layer_plan *plan, nd_error *error) {
    need_finder job = {.cases = cases, .terms = terms, .needs = needs, .error = error};
    const nd_status status = find_needs(&job, plan);
    nd_pool_free(&job.pool);
    return status;
}

nd_status nd_install_capacity(nd_network *network, const nd_link *installed, int link,
                              bool keeps_installed, const nd_layer_plan *plan, nd_error *error) {
    nd_link *own = &network->links.items[link];
    nd_bundle bundle = {0};
    own->capacity_bps = plan->sizes[link];
    own->members = own->capacity_bps > 0 ? fmax(installed->members, installed->min_members)
                                         : installed->members;
    own->member_kinds =
        own->capacity_bps == installed->capacity_bps ? installed->member_kinds : (nd_span){0, 0};
    if (keeps_installed) {
        nd_link_members(network, installed, &bundle);
    }
    bool has_bought = false;
    for (int at = 0; at < own->modules.count; at++) {
        const nd_member_kind bought = {
            plan->module_counts[link][at],
            network->modules.items[own->modules.first + at].capacity_bps};
        has_bought |= bought.count > 0;
        ND_TRY(bought.count > 0 ? nd_bundle_add(&bundle, bought, error) : ND_OK);
    }
    ND_TRY(has_bought ? nd_link_set_members(network, own, &bundle, error) : ND_OK);
    own->capacity_bps = plan->sizes[link]; /* to the digit, whatever the order of the sum */
    return ND_OK;
}
