#include "traffic/gaps.h"

#include <stdlib.h>

#include "io/time/stamp.h"

/* Nobody waits longer in a queue, so after it an identifier is taken to be in use again. */
enum { LONGEST_GAP_MS = 2 * ND_HOUR_MS, FEWEST_SLOTS = 1024 };

typedef struct {
    uint64_t channel; /* 0 in a free slot */
    int64_t start_ms, until_ms;
    uint32_t call;
    int group;
} recent_call;

typedef struct {
    recent_call *slots; /* open addressing */
    size_t slot_count, used_slots;
    nd_spool fillers;
    bool has_segments;
} search;

static recent_call *slot_of(const search *state, uint64_t channel) {
    size_t at = (size_t)(channel * 0x9e3779b97f4a7c15U >> 32) & (state->slot_count - 1);
    while (state->slots[at].channel != 0 && state->slots[at].channel != channel) {
        at = (at + 1) & (state->slot_count - 1);
    }
    return &state->slots[at];
}

static bool is_recent(const recent_call *slot, int64_t now_ms) {
    return slot->channel != 0 && now_ms - slot->until_ms <= LONGEST_GAP_MS;
}

static bool forget_old_calls(search *state, int64_t now_ms) {
    recent_call *old = state->slots;
    const size_t old_count = state->slot_count;
    size_t kept = 0;
    for (size_t at = 0; at < old_count; at++) {
        kept += is_recent(&old[at], now_ms);
    }
    size_t slot_count = FEWEST_SLOTS;
    while (slot_count < 4 * kept) {
        slot_count *= 2;
    }
    recent_call *slots = calloc(slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    state->slots = slots;
    state->slot_count = slot_count;
    state->used_slots = kept;
    for (size_t at = 0; at < old_count; at++) {
        if (is_recent(&old[at], now_ms)) {
            *slot_of(state, old[at].channel) = old[at];
        }
    }
    free(old);
    return true;
}

static nd_status add_filler(search *state, const recent_call *earlier, const nd_call *row,
                            int64_t end_ms, nd_error *error) {
    nd_call filler = *row;
    filler.start_ms = earlier->until_ms - 1;
    filler.length_ms = (uint32_t)(end_ms - filler.start_ms);
    /* The wait between two agents belongs to neither. */
    filler.groups[0] = row->groups[0] == earlier->group ? earlier->group : ND_NONE;
    filler.groups[1] = ND_NONE;
    filler.is_extra = true;
    return nd_spool_add(&state->fillers, &filler, error);
}

static nd_status take_row(search *state, const nd_call *row, nd_error *error) {
    if (2 * state->used_slots >= state->slot_count && !forget_old_calls(state, row->start_ms)) {
        return ND_OUT_OF_MEMORY(error);
    }
    recent_call *slot = slot_of(state, row->channels[0]);
    int64_t end_ms = row->start_ms + row->length_ms;
    if (is_recent(slot, row->start_ms) && slot->call == row->call) {
        if (state->has_segments && row->start_ms == slot->start_ms) {
            end_ms = slot->until_ms + row->length_ms;
            ND_TRY(add_filler(state, slot, row, end_ms, error));
        } else if (row->start_ms >= slot->until_ms) {
            ND_TRY(add_filler(state, slot, row, row->start_ms + 1, error));
        }
    }
    end_ms = slot->channel != 0 && slot->until_ms > end_ms ? slot->until_ms : end_ms;
    state->used_slots += slot->channel == 0;
    *slot = (recent_call){row->channels[0], row->start_ms, end_ms, row->call, row->groups[0]};
    return ND_OK;
}

static nd_status fill(search *state, nd_spool *spool, nd_error *error) {
    const nd_call *row = NULL;
    ND_TRY(nd_spool_rewind(spool, error));
    ND_TRY(nd_spool_next(spool, &row, error));
    while (row != NULL) {
        ND_TRY(row->call != 0 && row->channels[0] != 0 ? take_row(state, row, error) : ND_OK);
        ND_TRY(nd_spool_next(spool, &row, error));
    }
    ND_TRY(nd_spool_rewind(&state->fillers, error));
    ND_TRY(nd_spool_next(&state->fillers, &row, error));
    while (row != NULL) {
        ND_TRY(nd_spool_add(spool, row, error));
        ND_TRY(nd_spool_next(&state->fillers, &row, error));
    }
    return ND_OK;
}

nd_status nd_gaps_fill(nd_spool *spool, bool has_segments, nd_error *error) {
    search state = {.fillers = {.run_size = spool->run_size}, .has_segments = has_segments};
    const nd_status status = fill(&state, spool, error);
    free(state.slots);
    nd_spool_free(&state.fillers);
    return status;
}
