/* Checks a plan against the delay targets, and makes rows of what it misses. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/random.h"
#include "numeric/sets.h"
#include "size/capacity/model.h"

double nd_row_spare_s(const nd_capacity_model *model, int row, const double *plan_bps) {
    const nd_delay_term *terms = nd_row_terms(model, row);
    double used_s = 0;
    for (int at = 0; at < model->rows.items[row].terms.count; at++) {
        used_s += nd_term_delay_s(model, &terms[at], plan_bps[terms[at].link]);
    }
    return model->rows.items[row].budget_s - used_s;
}

void nd_capacity_group_links(const nd_capacity_model *model, int *groups) {
    nd_sets_reset(groups, model->link_count);
    for (int at = 1; at < model->terms.count; at++) {
        const nd_delay_term *term = &model->terms.items[at];
        if (term[-1].row == term->row) {
            nd_sets_join(groups, term[-1].link, term->link);
        }
    }
    for (int link = 0; link < model->link_count; link++) {
        groups[link] = nd_set_of(groups, link);
    }
}

double nd_capacity_least_mean_s(const nd_sized_case *sized) {
    const int arc_count = sized->loads.arc_count;
    double mean_s = 0;
    for (int at = 0; at < sized->loads.level_count * arc_count; at++) {
        if (sized->packet_shares[at] > 0) {
            mean_s += sized->packet_shares[at] * sized->least.latency_s[at] +
                      sized->loads.level_bps[at] / sized->packets_per_s *
                          sized->least.seconds_per_bit[at % arc_count];
        }
    }
    return mean_s;
}

/* Appends a term for the row that is being made. */
static void add_term(nd_capacity_model *model, nd_sized_case *sized, int arc, int level,
                     double weight, double bits) {
    nd_sized_link *link = &model->links[nd_capacity_link(model, arc)];
    int *number = &sized->queue_numbers[level * sized->loads.arc_count + arc];
    if (link->pricing == ND_PRICE_FIXED) {
        return;
    }
    if (!ND_RESERVE(&model->queues, 1) || !ND_RESERVE(&model->terms, 1)) {
        model->failed = true;
        return;
    }
    if (*number == 0) {
        model->queues.items[model->queues.count] = (nd_sized_queue){
            nd_queue_load_of(&sized->loads, model->network, arc, level), link->first_queue};
        link->first_queue = model->queues.count++;
        *number = model->queues.count;
    }
    model->terms.items[model->terms.count++] = (nd_delay_term){
        weight, bits, nd_capacity_link(model, arc), *number - 1, model->rows.count, ND_NONE};
}

static uint64_t digest(uint64_t so_far, double value) {
    const union {
        double value;
        uint64_t bits;
    } seen = {value};
    return nd_random_bits(&(nd_random){so_far ^ seen.bits});
}

/* Makes a row of the terms from `first` on, unless it is known. Gives its number, or ND_NONE if it
 * has no terms. */
static int finish_row(nd_capacity_model *model, int first, double target_s, double least_s) {
    const nd_delay_row row = {
        {first, model->terms.count - first}, target_s - least_s, target_s * ND_DELAY_ROUNDING};
    uint64_t sum = digest(0, row.budget_s);
    for (int at = first; at < model->terms.count; at++) {
        sum = digest(digest(sum, model->terms.items[at].queue), model->terms.items[at].bits);
    }
    char key[20];
    snprintf(key, sizeof key, "%" PRIx64, sum);
    int number = ND_NONE;
    if (row.terms.count > 0 && !model->failed) {
        number = ND_RESERVE(&model->rows, 1) ? nd_names_add(&model->path_keys, key) : ND_NONE;
        model->failed = number == ND_NONE;
    }
    if (number != model->rows.count) {
        model->terms.count = first;
        return number;
    }
    model->rows.items[model->rows.count++] = row;
    for (int at = first; at < model->terms.count; at++) {
        nd_sized_link *link = &model->links[model->terms.items[at].link];
        model->terms.items[at].next = link->first_term;
        link->first_term = at;
    }
    return number;
}

static void add_mean_terms(nd_capacity_model *model, nd_sized_case *sized, int arc) {
    for (int level = 0; level < sized->loads.level_count; level++) {
        const int at = level * sized->loads.arc_count + arc;
        if (sized->packet_shares[at] > 0) {
            add_term(model, sized, arc, level, sized->packet_shares[at],
                     sized->loads.level_bps[at] / sized->packets_per_s);
        }
    }
}

static int mean_row(nd_capacity_model *model, nd_sized_case *sized) {
    if (sized->mean_row != ND_NONE) {
        return sized->mean_row;
    }
    const int first = model->terms.count;
    for (int link = 0; link < model->link_count; link++) {
        const int half = nd_half_of(model->problem, link);
        if (half == ND_NONE || half > link) {
            add_mean_terms(model, sized, 2 * link);
            add_mean_terms(model, sized, half == ND_NONE ? 2 * link + 1 : 2 * half);
        }
    }
    sized->mean_row = finish_row(model, first, model->network->targets.mean_delay_s,
                                 nd_capacity_least_mean_s(sized));
    return sized->mean_row;
}

/* The terms of one link must stand together in a row, even if its path comes back to that link. */
static void gather_terms(nd_capacity_model *model, int first) {
    nd_delay_term *terms = model->terms.items;
    for (int placed = first + 1; placed < model->terms.count; placed++) {
        for (int at = placed; at < model->terms.count; at++) {
            if (terms[at].link == terms[placed - 1].link) {
                const nd_delay_term again = terms[at];
                terms[at] = terms[placed];
                terms[placed] = again;
                break;
            }
        }
    }
}

/* After nd_aggregate_delays. */
static int slowest_path_row(nd_capacity_model *model, nd_sized_case *sized,
                            const nd_aggregate *aggregate, int flow) {
    const nd_packet_routes *routes = &sized->routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    const int first = model->terms.count;
    double least_s = 0;
    nd_aggregate_slowest_steps(routes, aggregate, &sized->candidate, model->onward,
                               model->next_steps);
    for (int place = nd_entry_place(routes, aggregate, flow); place != aggregate->end;) {
        const int arc = aggregate->steps[model->next_steps[place]].arc;
        add_term(model, sized, arc, packets->level, 1, packets->bits);
        least_s += nd_hop_delay_s(&sized->least, packets, arc);
        place = nd_step_head(routes, aggregate, model->next_steps[place]);
    }
    if (aggregate->places != NULL) {
        gather_terms(model, first);
    }
    return finish_row(model, first, nd_capacity_target_s(routes, flow), least_s);
}

static void list_violated(nd_capacity_model *model, int row) {
    model->failed |= row != ND_NONE && !ND_PUSH(&model->violated, row);
}

/* A path of fixed links alone makes no row: it is known to be within the tolerance. */
static void check_aggregate(nd_capacity_model *model, nd_sized_case *sized,
                            const nd_aggregate *aggregate) {
    const nd_packet_routes *routes = &sized->routes;
    int worst_flow = ND_NONE;
    double worst_ratio = 1 + 2 * ND_DELAY_ROUNDING;
    nd_aggregate_delays(routes, aggregate, &sized->candidate, model->onward);
    for (int member = 0; member < aggregate->flow_count; member++) {
        const int flow = aggregate->flows[member];
        const double ratio = model->onward[nd_entry_place(routes, aggregate, flow)].worst_s /
                             nd_capacity_target_s(routes, flow);
        if (ratio > worst_ratio) {
            worst_ratio = ratio;
            worst_flow = flow;
        }
    }
    if (worst_flow != ND_NONE) {
        list_violated(model, slowest_path_row(model, sized, aggregate, worst_flow));
    }
}

bool nd_capacity_check(nd_capacity_model *model, const double *plan_bps) {
    model->violated.count = 0;
    for (int number = 0; number < model->problem->case_count; number++) {
        nd_sized_case *sized = &model->cases[number];
        for (int link = 0; link < model->link_count; link++) {
            nd_hop_delays_set(&sized->candidate, &sized->loads, model->network, link,
                              plan_bps[nd_leader_of(model->problem, link)]);
        }
        for (int at = 0; sized->has_flow_targets && at < sized->routes.aggregates.count; at++) {
            check_aggregate(model, sized, &sized->routes.aggregates.items[at]);
        }
        const int row =
            isnan(model->network->targets.mean_delay_s) ? ND_NONE : mean_row(model, sized);
        if (row != ND_NONE &&
            nd_row_spare_s(model, row, plan_bps) < -2 * model->rows.items[row].grace_s) {
            list_violated(model, row);
        }
    }
    return model->violated.count == 0 && !model->failed;
}
