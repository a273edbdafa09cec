#include "size/tuned/proposal.h"

#include "model/edits/circuits.h"
#include "model/targets.h"

#define AMPLE_BPS 1e15
#define NEXT_TO_NOTHING 1e-4 /* of a capacity; 0 would take the link out of the routing */
#define STEP_UP 0.05         /* of a capacity that comes in any size */

enum { MOST_MIXES = 200, STEPS_ELSEWHERE = 5 };

nd_status nd_proposal_create(nd_proposal *proposal, const nd_network *given,
                             const nd_size_options *options, const nd_tune_options *limits,
                             nd_error *error) {
    const int links = given->links.count;
    *proposal = (nd_proposal){.given = given,
                              .limits = *limits,
                              .terms = {.network = given,
                                        .keeps_installed = options->keeps_installed,
                                        .is_one_module = options->is_one_module},
                              .usual_fill = 1,
                              .view = *given};
    proposal->limits.threads = options->report.threads;
    proposal->catalogues = ND_NEW(&proposal->pool, nd_catalogue, links);
    proposal->halves = ND_NEW(&proposal->pool, int, links);
    proposal->capacities_bps = ND_NEW(&proposal->pool, double, links);
    proposal->view.links.items = ND_NEW(&proposal->pool, nd_link, links);
    proposal->view.targets.max_utilization = proposal->view.targets.failure_max_utilization = NAN;
    for (int link = 0; !proposal->pool.failed && link < links; link++) {
        if (given->links.items[link].modules.count > 0 && nd_proposal_may_size(proposal, link)) {
            nd_catalogue_for(&proposal->catalogues[link], &proposal->terms, link, &proposal->pool);
        }
    }
    ND_TRY_MEMORY(!proposal->pool.failed, error);
    return nd_find_halves(given, proposal->halves, error);
}

void nd_proposal_free(nd_proposal *proposal) {
    nd_tune_problem_free(&proposal->problem);
    nd_pool_free(&proposal->pool);
}

bool nd_proposal_may_size(const nd_proposal *proposal, int link) {
    const nd_link *own = &proposal->given->links.items[link];
    return !own->fixed && nd_link_is_built(own, ND_PACKETS) &&
           !nd_link_is_out(proposal->given, link);
}

static double kept_bps(const nd_proposal *proposal, int link) {
    return nd_kept_size(&proposal->terms, link, ND_PACKETS);
}

static bool has_modules(const nd_proposal *proposal, int link) {
    return proposal->given->links.items[link].modules.count > 0;
}

void nd_propose_plan(nd_proposal *proposal, const nd_network *plan) {
    double least_bps = AMPLE_BPS;
    for (int link = 0; plan != NULL && link < plan->links.count; link++) {
        const double capacity_bps = plan->links.items[link].capacity_bps;
        least_bps = capacity_bps > 0 ? fmin(least_bps, capacity_bps) : least_bps;
    }
    for (int link = 0; link < proposal->given->links.count; link++) {
        double *capacity_bps = &proposal->capacities_bps[link];
        *capacity_bps = proposal->given->links.items[link].capacity_bps;
        if (nd_proposal_may_size(proposal, link) && plan != NULL) {
            *capacity_bps = fmax(plan->links.items[link].capacity_bps, NEXT_TO_NOTHING * least_bps);
        } else if (nd_proposal_may_size(proposal, link)) {
            *capacity_bps = has_modules(proposal, link)
                                ? fmin(proposal->catalogues[link].most_bps, AMPLE_BPS)
                                : AMPLE_BPS;
        }
        *capacity_bps = isnan(*capacity_bps) ? AMPLE_BPS : *capacity_bps;
    }
}

void nd_propose_installed(nd_proposal *proposal) {
    for (int link = 0; link < proposal->given->links.count; link++) {
        if (nd_proposal_may_size(proposal, link) && kept_bps(proposal, link) > 0) {
            proposal->capacities_bps[link] = kept_bps(proposal, link);
        }
    }
}

static void propose(nd_proposal *proposal, int link, double capacity_bps) {
    const int half = proposal->halves[link];
    if (half != ND_NONE && nd_proposal_may_size(proposal, half) &&
        proposal->capacities_bps[half] == proposal->capacities_bps[link]) {
        proposal->capacities_bps[half] = fmax(capacity_bps, kept_bps(proposal, half));
    }
    proposal->capacities_bps[link] = capacity_bps;
}

/* The most capacity that costs less than this one does. */
static double cheaper_mix_bps(const nd_catalogue *catalogue, double capacity_bps) {
    double largest_bps = 0;
    for (int type = 0; type < catalogue->type_count; type++) {
        largest_bps = fmax(largest_bps, catalogue->types[type].capacity_bps);
    }
    const double cost = nd_cheapest_mix(catalogue, capacity_bps, NULL).cost;
    double cheaper_bps = fmax(catalogue->kept_bps, capacity_bps - largest_bps);
    for (int turn = 0; turn < MOST_MIXES; turn++) {
        const nd_mix next = nd_next_mix(catalogue, cheaper_bps);
        if (next.cost >= cost) {
            break;
        }
        cheaper_bps = next.capacity_bps;
    }
    return cheaper_bps;
}

/* A small addition of any size is given up whole, and a large one by halves. */
bool nd_propose_less(nd_proposal *proposal, int link) {
    const double capacity_bps = proposal->capacities_bps[link];
    const double free_bps = kept_bps(proposal, link);
    if (!nd_proposal_may_size(proposal, link) || capacity_bps <= free_bps) {
        return false;
    }
    double less_bps = free_bps;
    if (has_modules(proposal, link)) {
        less_bps = cheaper_mix_bps(&proposal->catalogues[link], capacity_bps);
    } else if (capacity_bps > 2 * free_bps) {
        less_bps = (capacity_bps + free_bps) / 2;
    }
    propose(proposal, link, fmax(less_bps, NEXT_TO_NOTHING * capacity_bps));
    return true;
}

/* The next size, and what it costs more. */
static nd_mix step_up(const nd_proposal *proposal, int link) {
    const double capacity_bps = proposal->capacities_bps[link];
    if (!has_modules(proposal, link)) {
        const double more_bps = STEP_UP * capacity_bps;
        return (nd_mix){.capacity_bps = capacity_bps + more_bps,
                        .cost = more_bps / 1e6 * proposal->given->links.items[link].cost_per_mbps};
    }
    nd_mix next = nd_next_mix(&proposal->catalogues[link], capacity_bps);
    next.cost -= nd_cheapest_mix(&proposal->catalogues[link], capacity_bps, NULL).cost;
    return next;
}

/* Capacity counts only as far as it is lacking, so that a huge module has no edge. */
bool nd_propose_more(nd_proposal *proposal) {
    const nd_tune_problem *problem = &proposal->problem;
    double room = 0;
    for (int arc = 0; arc < nd_arc_count(proposal->given); arc++) {
        room += nd_arc_exists(proposal->given, arc)
                    ? problem->prices[arc] * proposal->capacities_bps[nd_arc_link(arc)]
                    : 0;
    }
    const double lacking = room * fmax(problem->bound - 1, STEP_UP);
    int best = ND_NONE;
    double least_cost = INFINITY;
    for (int arc = 0; arc < nd_arc_count(proposal->given); arc++) {
        const int link = nd_arc_link(arc);
        if (problem->prices[arc] > 0 && nd_proposal_may_size(proposal, link)) {
            const nd_mix next = step_up(proposal, link);
            const double more_bps = next.capacity_bps - proposal->capacities_bps[link];
            const double cost = next.cost / fmin(problem->prices[arc] * more_bps, lacking);
            if (more_bps > 0 && cost < least_cost) {
                best = link;
                least_cost = cost;
            }
        }
    }
    if (best != ND_NONE) {
        propose(proposal, best, step_up(proposal, best).capacity_bps);
    }
    return best != ND_NONE;
}

bool nd_propose_more_elsewhere(nd_proposal *proposal, int spared, double saving) {
    bool has_grown = false;
    for (int link = 0; link < proposal->given->links.count; link++) {
        if (link == spared || link == proposal->halves[spared] ||
            !nd_proposal_may_size(proposal, link)) {
            continue;
        }
        double spent = 0;
        for (int steps = has_modules(proposal, link) ? 1 : STEPS_ELSEWHERE; steps > 0; steps--) {
            const nd_mix next = step_up(proposal, link);
            spent += next.cost;
            if (spent < saving) {
                proposal->capacities_bps[link] = next.capacity_bps;
                has_grown = true;
            }
        }
    }
    return has_grown;
}

/* Where there are failures, it is they that decide the sizes. */
nd_status nd_proposal_pose(nd_proposal *proposal, const nd_network *weighted, nd_error *error) {
    const nd_network *given = proposal->given;
    const nd_network deciding =
        nd_has_failures_to_survive(given) ? nd_network_in_failure(given) : *given;
    nd_tune_problem_free(&proposal->problem);
    for (int index = 0; index < given->links.count; index++) {
        nd_link *link = &proposal->view.links.items[index];
        *link = given->links.items[index];
        const double target = nd_link_max_utilization(&deciding, link);
        link->capacity_bps = proposal->capacities_bps[index] *
                             (isnan(target) ? proposal->usual_fill : fmin(target, 1));
        link->max_utilization = NAN;
        link->member_kinds = (nd_span){0};
        link->members = fmax(link->members, weighted->links.items[index].members);
        link->weight = weighted->links.items[index].weight;
        link->reverse_weight = weighted->links.items[index].reverse_weight;
    }
    return nd_tune_problem_create(&proposal->problem, &proposal->view, &proposal->limits, error);
}
