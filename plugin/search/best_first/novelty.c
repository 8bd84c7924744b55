#include "search/best_first/novelty.h"

#include "base/table.h"

static constexpr int MAX_PARTNERS = 64;

static uint64_t mix_hash(uint64_t hash, uint64_t word) {
    return pnc_generate_random(&hash) + word;
}

/* How often a fact was seen before. */
static unsigned count(uint8_t *counters, uint64_t fact) {
    uint8_t *counter = &counters[mix_hash(fact, 0) % PNC_NOVELTY_COUNTERS];
    const uint8_t before = *counter;
    *counter = before < UINT8_MAX ? before + 1 : before;
    return before;
}

static uint64_t make_place_fact(uint64_t hash, const pnc_search_position *position,
                                uint32_t place) {
    return mix_hash(mix_hash(hash, place),
                    pnc_int_get_residue(position->tokens[place], PNC_HASH_PRIME));
}

unsigned pnc_compute_familiarity(pnc_context *context, pnc_novelty measure, uint8_t *counters,
                                 const pnc_search_position *position, uint32_t transition,
                                 double distance) {
    const uint64_t level = (uint64_t)(distance + 0.5);
    if (measure != PNC_BY_PAIRS)
        return measure == PNC_BY_TRANSITION ? count(counters, mix_hash(level, transition)) : 0;
    const size_t partners =
        position->moved.count < MAX_PARTNERS ? position->moved.count : MAX_PARTNERS;
    bool new_count = false, new_pair = false;
    PNC_EACH (change, pnc_get_change(position->end->net, transition)) {
        if (pnc_get_effect(position->end, change->value) < 0)
            continue;
        const uint64_t fact = make_place_fact(level, position, change->index);
        new_count |= !count(counters, fact);
        for (size_t i = 0; i < partners; i++)
            new_pair |= !count(counters, make_place_fact(fact, position, position->moved.items[i]));
        context->work += 2 * partners;
    }
    return new_count ? 0 : new_pair ? 1 : 2;
}
