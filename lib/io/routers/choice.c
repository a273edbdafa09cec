/* Which adverts count: those of one instance, level or area, and of each the newest copy. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text/words.h"
#include "io/routers/topology.h"

enum { LIST_SIZE = 300, LABEL_SIZE = 2 * ND_CAPTURE_WORD_SIZE };

typedef struct {
    char text[LABEL_SIZE];
} label;

static const char *or_default(const nd_link_state *state, nd_word word) {
    return word == 0 ? "default" : nd_link_state_text(state, word);
}

/* INSTANCE, or INSTANCE/VRF. */
static label instance_of(const nd_link_state *state, const nd_advert *advert) {
    label name = {""};
    nd_join(name.text, sizeof name.text, "", "%s", or_default(state, advert->instance));
    if (advert->vrf != 0) {
        nd_join(name.text, sizeof name.text, "/", "%s", nd_link_state_text(state, advert->vrf));
    }
    return name;
}

static bool answers_to(const nd_link_state *state, const nd_advert *advert, const char *name) {
    label both;
    const char *instance = or_default(state, advert->instance);
    const char *vrf = or_default(state, advert->vrf);
    snprintf(both.text, sizeof both.text, "%s/%s", instance, vrf);
    return strcasecmp(name, both.text) == 0 || strcasecmp(name, instance) == 0 ||
           strcasecmp(name, vrf) == 0;
}

bool nd_has_instance(const nd_link_state *state, const char *name) {
    for (int at = 0; at < state->adverts.count; at++) {
        if (answers_to(state, &state->adverts.items[at], name)) {
            return true;
        }
    }
    return false;
}

static label level_of(const nd_link_state *state, const nd_advert *advert) {
    (void)state;
    label name;
    snprintf(name.text, sizeof name.text, "%d", advert->level);
    return name;
}

static label area_of(const nd_link_state *state, const nd_advert *advert) {
    label name;
    snprintf(name.text, sizeof name.text, "%s",
             nd_link_state_text(state, advert->area != 0 ? advert->area : advert->area_address));
    return name;
}

typedef label labeller(const nd_link_state *state, const nd_advert *advert);

/* Lists the different labels, and gives their count. */
static int list_labels(nd_link_state *state, labeller *label_of, char list[LIST_SIZE]) {
    nd_names seen = {0};
    *list = '\0';
    for (int at = 0; at < state->adverts.count; at++) {
        const label name = label_of(state, &state->adverts.items[at]);
        if (nd_names_find(&seen, name.text) == ND_NONE) {
            state->failed |= nd_names_add(&seen, name.text) == ND_NONE;
            nd_join(list, LIST_SIZE, ", ", "%s", name.text);
        }
    }
    const int count = nd_names_count(&seen);
    nd_names_free(&seen);
    return count;
}

/* Changes nothing, and is false, if none has that label. */
static bool keep_labelled(nd_link_state *state, labeller *label_of, const char *wanted) {
    int count = 0;
    for (int at = 0; at < state->adverts.count; at++) {
        if (nd_is(label_of(state, &state->adverts.items[at]).text, wanted)) {
            state->adverts.items[count++] = state->adverts.items[at];
        }
    }
    state->adverts.count = count > 0 ? count : state->adverts.count;
    return count > 0;
}

static void keep_answering(nd_link_state *state, const char *name) {
    int count = 0;
    for (int at = 0; at < state->adverts.count; at++) {
        if (answers_to(state, &state->adverts.items[at], name)) {
            state->adverts.items[count++] = state->adverts.items[at];
        }
    }
    state->adverts.count = count;
}

/* Vendors spell the lack of a name in several ways. */
static void forget_usual_names(nd_link_state *state) {
    for (int at = 0; at < state->adverts.count; at++) {
        nd_advert *advert = &state->adverts.items[at];
        if (strcasecmp(nd_link_state_text(state, advert->vrf), "default") == 0) {
            advert->vrf = 0;
        }
    }
}

static nd_status choose_instance(nd_topology *topology) {
    nd_link_state *state = topology->state;
    const char *name = topology->options->instance;
    char list[LIST_SIZE];
    forget_usual_names(state);
    if (name != NULL && !nd_has_instance(state, name)) {
        list_labels(state, instance_of, list);
        return ND_FAIL(topology->error, "--instance: it has no \"%.60s\", only %s", name, list);
    }
    if (name != NULL && !keep_labelled(state, instance_of, name)) {
        keep_answering(state, name);
    }
    const int count = list_labels(state, instance_of, list);
    ND_TRY_MEMORY(!state->failed, topology->error);
    return count > 1 ? ND_FAIL(topology->error,
                               "it holds %d instances or VRFs, which are separate networks: "
                               "choose one with --instance from %s",
                               count, list)
                     : ND_OK;
}

static nd_status choose_part(nd_topology *topology, labeller *label_of, const char *option,
                             const char *wanted) {
    char list[LIST_SIZE];
    if (keep_labelled(topology->state, label_of, wanted)) {
        return ND_OK;
    }
    list_labels(topology->state, label_of, list);
    return ND_FAIL(topology->error, "--%s: it has no %s %.60s, only %s", option, option, wanted,
                   list);
}

nd_status nd_choose_adverts(nd_topology *topology) {
    nd_link_state *state = topology->state;
    const nd_read_options *options = topology->options;
    if (state->protocol == ND_ISIS ? options->area != NULL : options->level != NULL) {
        return ND_FAIL(topology->error, "%s",
                       state->protocol == ND_ISIS
                           ? "--area is for OSPF, and this is IS-IS: choose with --level"
                           : "--level is for IS-IS, and this is OSPF: choose with --area");
    }
    ND_TRY(choose_instance(topology));
    if (options->area != NULL) {
        const label area =
            area_of(state, &(nd_advert){.area = nd_link_state_area(state, options->area)});
        return choose_part(topology, area_of, "area", area.text);
    }
    return options->level == NULL ? ND_OK
                                  : choose_part(topology, level_of, "level", options->level);
}

enum { VERTEX_KEYS = 5, COPY_KEYS, ALL_KEYS };

static int compare_by(const nd_advert *one, const nd_advert *other, int key_count) {
    const int keys[2][ALL_KEYS] = {
        {one->is_annex, one->level, one->area, one->is_lan, one->origin, one->part, one->line},
        {other->is_annex, other->level, other->area, other->is_lan, other->origin, other->part,
         other->line}};
    return nd_compare_keys(keys[0], keys[1], key_count);
}

static int compare_adverts(const void *one, const void *other) {
    return compare_by(one, other, ALL_KEYS);
}

/* One command may show more of an advert than another, and a copy may be cut short. */
static int count_facts(const nd_link_state *state, const nd_advert *advert) {
    int count = 0;
    for (int at = 0; at < advert->adjacencies.count; at++) {
        const nd_adjacency *entry = &state->adjacencies.items[advert->adjacencies.first + at];
        count += 1 + (entry->address != 0) + !isnan(entry->capacity_bps) + !isnan(entry->delay_s);
    }
    return count;
}

static bool supersedes(const nd_link_state *state, const nd_advert *one, const nd_advert *other) {
    const bool is_bare = one->is_summary && !one->is_purged;
    if (is_bare != (other->is_summary && !other->is_purged)) {
        return !is_bare;
    }
    if (one->sequence != other->sequence) {
        return one->sequence > other->sequence;
    }
    if (one->is_purged != other->is_purged) {
        return one->is_purged;
    }
    return count_facts(state, one) > count_facts(state, other);
}

static bool differ(nd_word one, nd_word other) {
    return one != 0 && other != 0 && one != other;
}

/* Of the copies that start at `*at`, which is moved past them. */
static nd_advert newest_copy(const nd_topology *topology, int *at, nd_examples *namesakes) {
    const nd_link_state *state = topology->state;
    nd_advert *newest = &state->adverts.items[(*at)++];
    for (; *at < state->adverts.count; ++*at) {
        nd_advert *copy = &state->adverts.items[*at];
        if (compare_by(copy, newest, COPY_KEYS) != 0) {
            break;
        }
        if (differ(copy->system_id, newest->system_id) ||
            differ(copy->router_id, newest->router_id)) {
            nd_examples_add(namesakes, "%s at lines %d and %d",
                            nd_link_state_text(state, copy->origin), newest->line, copy->line);
        }
        if (copy->sequence == newest->sequence) { /* not every command shows it */
            copy->is_overloaded = newest->is_overloaded |= copy->is_overloaded;
        }
        newest = supersedes(state, copy, newest) ? copy : newest;
    }
    return *newest;
}

nd_status nd_keep_newest(nd_topology *topology) {
    nd_link_state *state = topology->state;
    nd_advert *adverts = state->adverts.items;
    nd_examples purged = {0};
    nd_examples headless = {0};
    nd_examples namesakes = {0};
    nd_examples bare = {0};
    int count = 0;
    qsort(adverts, (size_t)state->adverts.count, sizeof *adverts, compare_adverts);
    for (int at = 0; at < state->adverts.count;) {
        const nd_advert newest = newest_copy(topology, &at, &namesakes);
        const bool has_head =
            newest.part == 0 || newest.is_annex ||
            (count > 0 && compare_by(&newest, &adverts[count - 1], VERTEX_KEYS) == 0);
        if (!newest.is_purged && !newest.is_summary && has_head) {
            adverts[count++] = newest;
        } else if (newest.is_purged || newest.part == 0 || !has_head) {
            nd_examples_add(newest.is_purged    ? &purged
                            : newest.is_summary ? &bare
                                                : &headless,
                            "%s at line %d", nd_link_state_text(state, newest.origin), newest.line);
        }
    }
    state->adverts.count = count;
    nd_notes *warnings = &topology->network->warnings;
    nd_examples_note(&purged, &topology->network->assumptions,
                     "purged entries of the database are left out");
    nd_examples_note(&bare, warnings, "entries that are listed without their detail are left out");
    nd_examples_note(&headless, warnings, "fragments whose first fragment is missing are left out");
    nd_examples_note(&namesakes, warnings,
                     "routers that share a name are read as one, by the higher sequence number");
    return ND_OK;
}
