/* The nodes and links of a database. */
#include "io/routers/topology.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/text/words.h"
#include "io/settings.h"

enum { MOST_EXAMPLES = 5, EXAMPLE_SIZE = 60 };

#define ISIS_UNUSABLE_METRIC 16777215 /* RFC 5305, section 3 */
#define LEAST_UNEQUAL_RATIO 1.001     /* bandwidths travel as floats, and are shown rounded */

void nd_examples_add(nd_examples *examples, const char *format, ...) {
    char example[EXAMPLE_SIZE] = "...";
    if (examples->count < MOST_EXAMPLES) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(example, sizeof example, format, arguments);
        va_end(arguments);
    }
    if (examples->count++ <= MOST_EXAMPLES) {
        nd_join(examples->text, sizeof examples->text, ", ", "%s", example);
    }
}

void nd_examples_note(const nd_examples *examples, nd_notes *notes, const char *what) {
    nd_notes_add_if(notes, examples->count > 0, "%s: %d (%s)", what, examples->count,
                    examples->text);
}

int nd_compare_keys(const int *one, const int *other, int count) {
    for (int at = 0; at < count; at++) {
        if (one[at] != other[at]) {
            return one[at] < other[at] ? -1 : 1;
        }
    }
    return 0;
}

typedef struct {
    nd_examples unusable, without_metric, unequal, unsized;
} link_doubts;

/* Leaves a text that is already there. */
static nd_status keep_word(const nd_topology *topology, nd_word word, int *text) {
    return word == 0 || *text != 0
               ? ND_OK
               : nd_network_add_text(topology->network, nd_link_state_text(topology->state, word),
                                     text, topology->error);
}

static nd_status add_router(const nd_topology *topology, const nd_advert *advert) {
    int index = ND_NONE;
    ND_TRY(nd_network_add_node(topology->network,
                               nd_link_state_text(topology->state, advert->origin), &index,
                               topology->error));
    nd_node *node = &topology->network->nodes.items[index];
    node->bars_transit |= advert->is_overloaded && advert->part == 0;
    ND_TRY(keep_word(topology, advert->router_id, &node->router_id));
    ND_TRY(keep_word(topology, advert->system_id, &node->system_id));
    return keep_word(topology, advert->area_address, &node->area);
}

/* OSPF names a LAN by an address, which may be a router's id too. */
static nd_status find_node(const nd_topology *topology, nd_vertex vertex, int *node) {
    char id[3 * ND_CAPTURE_WORD_SIZE];
    snprintf(id, sizeof id, "%s%s", nd_is_lan_vertex(vertex) ? "lan-" : "",
             nd_vertex_name(topology, vertex));
    ND_TRY(nd_network_add_node(topology->network, id, node, topology->error));
    if (nd_is_lan_vertex(vertex)) {
        topology->network->nodes.items[*node].role = ND_LAN;
    }
    return ND_OK;
}

static nd_status describe_end(const nd_topology *topology, const nd_pair *pair, int end,
                              nd_link *link) {
    const nd_link_state *state = topology->state;
    const nd_adjacency *side = pair->sides[end];
    ND_TRY(find_node(topology, pair->ends[end], end == 0 ? &link->from : &link->to));
    if (nd_is_lan_vertex(pair->ends[end])) {
        return ND_OK;
    }
    ND_TRY(keep_word(topology, side->interface, &link->ends[end].interface));
    ND_TRY(keep_word(topology, side->address != 0 ? side->address : pair->sides[!end]->far_address,
                     &link->ends[end].address));
    for (int at = 0; at < side->srlgs.count; at++) {
        ND_TRY(
            nd_link_add_srlg(topology->network, link,
                             nd_link_state_text(state, state->srlgs.items[side->srlgs.first + at]),
                             topology->error));
    }
    return ND_OK;
}

static nd_status describe_scope(const nd_topology *topology, const nd_pair *pair, nd_link *link) {
    static const char *const levels[] = {NULL, "1", "2", "1-2"};
    ND_TRY(keep_word(topology, pair->area, &link->area));
    return pair->levels == 0 ? ND_OK
                             : nd_network_add_text(topology->network, levels[pair->levels],
                                                   &link->level, topology->error);
}

static void doubt(const nd_topology *topology, const nd_pair *pair, nd_examples *examples) {
    nd_examples_add(examples, "%s to %s", nd_vertex_name(topology, pair->ends[0]),
                    nd_vertex_name(topology, pair->ends[1]));
}

static void set_metrics(const nd_topology *topology, const nd_pair *pair, nd_link *link,
                        link_doubts *doubts) {
    const double there = pair->sides[0]->metric;
    const double back = nd_is_lan_vertex(pair->ends[1]) ? there : pair->sides[1]->metric;
    link->weight = fmax(there, 1);
    link->reverse_weight = fmax(back, 1) == link->weight ? NAN : fmax(back, 1);
    if (!(there >= 1 && back >= 1)) {
        doubt(topology, pair, &doubts->without_metric);
    }
    if (topology->state->protocol == ND_ISIS && fmax(there, back) >= ISIS_UNUSABLE_METRIC) {
        link->is_down = true;
        doubt(topology, pair, &doubts->unusable);
    }
}

static double if_positive(double value) {
    return value > 0 ? value : NAN;
}

static nd_status set_figure(const nd_topology *topology, nd_link *link, const char *key,
                            double value) {
    return isnan(value) ? ND_OK
                        : nd_link_set(topology->network, link,
                                      (nd_setting){.key = key, .number = value}, topology->error);
}

/* fmin and fmax pass over a figure that one end does not give. */
static nd_status set_figures(const nd_topology *topology, const nd_pair *pair, nd_link *link,
                             link_doubts *doubts) {
    const double there = if_positive(pair->sides[0]->capacity_bps);
    const double back = if_positive(pair->sides[1]->capacity_bps);
    if (isnan(fmin(there, back))) {
        doubt(topology, pair, &doubts->unsized);
    } else if (fmax(there, back) > LEAST_UNEQUAL_RATIO * fmin(there, back)) {
        doubt(topology, pair, &doubts->unequal);
    }
    const double delays[2] = {pair->sides[0]->delay_s, pair->sides[1]->delay_s};
    ND_TRY(set_figure(topology, link, "capacity", fmin(there, back)));
    return set_figure(topology, link, "delay",
                      (fmin(delays[0], delays[1]) + fmax(delays[0], delays[1])) / 2);
}

static nd_status add_links(const nd_topology *topology) {
    nd_network *network = topology->network;
    link_doubts doubts = {0};
    for (int at = 0; at < topology->pair_count; at++) {
        const nd_pair *pair = &topology->pairs[at];
        nd_link link = nd_link_between(ND_NONE, ND_NONE);
        ND_TRY(describe_end(topology, pair, 0, &link));
        ND_TRY(describe_end(topology, pair, 1, &link));
        ND_TRY(describe_scope(topology, pair, &link));
        set_metrics(topology, pair, &link, &doubts);
        ND_TRY(set_figures(topology, pair, &link, &doubts));
        ND_TRY(nd_network_add_link(network, NULL, &link, topology->error));
    }
    nd_examples_note(&doubts.unusable, &network->warnings,
                     "links of metric 16777215 are down, since IS-IS does not route over them");
    nd_examples_note(&doubts.without_metric, &network->warnings,
                     "links whose metric is 0 or not shown have 1");
    nd_examples_note(&doubts.unequal, &network->warnings,
                     "links whose ends give different bandwidths have the lower");
    if (!topology->options->has_links_table) { /* which says what links it leaves as they are */
        nd_examples_note(&doubts.unsized, &network->assumptions,
                         "links for which the capture gives no TE bandwidth, and so no capacity");
    }
    return ND_OK;
}

static nd_status add_routers(const nd_topology *topology) {
    const nd_link_state *state = topology->state;
    for (int at = 0; at < state->adverts.count; at++) {
        const nd_advert *advert = &state->adverts.items[at];
        ND_TRY(advert->is_lan || advert->is_annex ? ND_OK : add_router(topology, advert));
    }
    return topology->network->nodes.count > 0
               ? ND_OK
               : ND_FAIL(topology->error, "it shows no router's %s in detail: %s",
                         nd_advert_noun(topology),
                         state->advice != NULL ? state->advice
                                               : "netdim-routers(7) gives the commands to run");
}

static nd_status take_steps(nd_topology *topology) {
    ND_TRY(nd_choose_adverts(topology));
    ND_TRY(nd_infer_system_ids(topology));
    ND_TRY(nd_settle_names(topology));
    ND_TRY(nd_infer_lans(topology));
    ND_TRY(nd_keep_newest(topology));
    ND_TRY(add_routers(topology));
    ND_TRY(nd_pair_adjacencies(topology));
    ND_TRY(nd_merge_levels(topology));
    ND_TRY(nd_place_virtual_links(topology));
    nd_shorten_lans(topology);
    ND_TRY(nd_sort_pairs_by_name(topology));
    nd_notes_append(&topology->network->warnings, &topology->state->warnings);
    return add_links(topology);
}

nd_status nd_topology_build(nd_link_state *state, const nd_read_options *options,
                            nd_network *network, nd_error *error) {
    nd_topology topology = {.state = state, .options = options, .network = network, .error = error};
    const nd_status status = take_steps(&topology);
    nd_pool_free(&topology.pool);
    return state->failed || state->warnings.failed ? ND_OUT_OF_MEMORY(error) : status;
}
