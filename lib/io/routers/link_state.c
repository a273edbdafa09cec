#include "io/routers/link_state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/forwarding/area_id.h"

void nd_link_state_free(nd_link_state *state) {
    nd_names_free(&state->words);
    nd_notes_free(&state->warnings);
    free(state->adverts.items);
    free(state->adjacencies.items);
    free(state->aliases.items);
    free(state->srlgs.items);
}

nd_word nd_link_state_word(nd_link_state *state, const char *text) {
    if (text == NULL || *text == '\0') {
        return 0;
    }
    const int number = nd_names_add(&state->words, text);
    state->failed |= number == ND_NONE;
    return number + 1;
}

nd_word nd_link_state_area(nd_link_state *state, const char *text) {
    char dotted[sizeof "255.255.255.255"];
    uint32_t id = 0;
    if (!nd_area_id_parse(text, &id)) {
        return nd_link_state_word(state, text);
    }
    snprintf(dotted, sizeof dotted, "%u.%u.%u.%u", id >> 24, id >> 16 & 0xff, id >> 8 & 0xff,
             id & 0xff);
    return nd_link_state_word(state, dotted);
}

const char *nd_link_state_text(const nd_link_state *state, nd_word word) {
    return word == 0 ? "" : nd_name(&state->words, word - 1);
}

nd_advert *nd_link_state_add_advert(nd_link_state *state) {
    nd_advert advert = state->heading;
    advert.adjacencies = (nd_span){.first = state->adjacencies.count};
    advert.line = state->line;
    state->is_open = ND_PUSH(&state->adverts, advert);
    state->failed |= !state->is_open;
    return nd_link_state_advert(state);
}

nd_advert *nd_link_state_advert(nd_link_state *state) {
    return state->is_open ? &state->adverts.items[state->adverts.count - 1] : &state->spare_advert;
}

nd_adjacency *nd_link_state_add_adjacency(nd_link_state *state) {
    const nd_adjacency adjacency = {.metric = NAN,
                                    .capacity_bps = NAN,
                                    .delay_s = NAN,
                                    .srlgs.first = state->srlgs.count,
                                    .is_annex = nd_link_state_advert(state)->is_annex};
    if (!state->is_open || !ND_PUSH(&state->adjacencies, adjacency)) {
        state->failed |= state->is_open;
        return &state->spare_adjacency;
    }
    nd_link_state_advert(state)->adjacencies.count++;
    return nd_link_state_adjacency(state);
}

nd_adjacency *nd_link_state_adjacency(nd_link_state *state) {
    return state->is_open && nd_link_state_advert(state)->adjacencies.count > 0
               ? &state->adjacencies.items[state->adjacencies.count - 1]
               : &state->spare_adjacency;
}

void nd_link_state_add_srlg(nd_link_state *state, const char *name) {
    nd_adjacency *adjacency = nd_link_state_adjacency(state);
    const nd_word word = nd_link_state_word(state, name);
    if (adjacency != &state->spare_adjacency && word != 0) {
        const bool has_room = ND_PUSH(&state->srlgs, word);
        adjacency->srlgs.count += has_room;
        state->failed |= !has_room;
    }
}

void nd_link_state_add_alias(nd_link_state *state, const char *alias, const char *name) {
    const nd_alias pair = {nd_link_state_word(state, alias), nd_link_state_word(state, name)};
    state->failed |= !ND_PUSH(&state->aliases, pair);
}

void nd_adjacency_add_facts(nd_adjacency *entry, const nd_adjacency *more) {
    entry->interface = entry->interface != 0 ? entry->interface : more->interface;
    entry->address = entry->address != 0 ? entry->address : more->address;
    entry->far_address = entry->far_address != 0 ? entry->far_address : more->far_address;
    entry->far_link_id = entry->far_link_id != 0 ? entry->far_link_id : more->far_link_id;
    entry->capacity_bps = isnan(entry->capacity_bps) ? more->capacity_bps : entry->capacity_bps;
    entry->delay_s = isnan(entry->delay_s) ? more->delay_s : entry->delay_s;
    entry->srlgs = entry->srlgs.count == 0 ? more->srlgs : entry->srlgs;
}

bool nd_is_system_id(const char *text) {
    return strlen(text) == strlen("0000.0000.0000") && text[4] == '.' && text[9] == '.' &&
           text[strspn(text, "0123456789abcdefABCDEF.")] == '\0';
}
