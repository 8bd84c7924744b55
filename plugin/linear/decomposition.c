#include "linear/decomposition.h"

/* Union and find over the nodes that hold values. */
static uint32_t find_root(uint32_t *parent, uint32_t node) {
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

/* Joins a node with the one in *anchor, which holds 1 + a node, or 0 at first. */
static void join_sets(uint32_t *parent, uint32_t node, uint32_t *anchor) {
    if (*anchor)
        parent[find_root(parent, node)] = find_root(parent, *anchor - 1);
    else
        *anchor = node + 1;
}

static bool start_pieces(pnc_context *context, uint32_t count, uint32_t **parent) {
    if (!PNC_NEW(context, *parent, count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        (*parent)[i] = i;
    return true;
}

static bool scale_pieces(pnc_context *context, uint32_t *parent, const pnc_fraction *values,
                         uint32_t count, pnc_int *whole) {
    pnc_int *multiples = nullptr, *divisors = nullptr; /* by the root of a piece */
    bool ok = PNC_NEW(context, multiples, count) && PNC_NEW(context, divisors, count);
    for (uint32_t i = 0; ok && i < count; i++)
        multiples[i] = PNC_INT(1);
    for (uint32_t i = 0; ok && i < count; i++) {
        const uint32_t root = parent[i] = find_root(parent, i);
        pnc_coarsen_fractions(&multiples[root], PNC_INT(1), pnc_get_denominator(values[i]));
        if (!pnc_int_is(divisors[root], 1))
            pnc_int_compute_gcd(&divisors[root], divisors[root], values[i].numerator);
        ok = pnc_charge_work(context, 2 + pnc_int_count_bits(multiples[root]) / 8);
    }
    for (uint32_t i = 0; ok && i < count; i++) {
        pnc_int_clear(&whole[i]);
        if (pnc_int_is(values[i].numerator, 0))
            continue;
        pnc_int_divide(&whole[i], multiples[parent[i]], pnc_get_denominator(values[i]));
        pnc_int_multiply(&whole[i], whole[i], values[i].numerator);
        pnc_int_divide(&whole[i], whole[i], divisors[parent[i]]);
        ok = pnc_charge_work(context, 1 + pnc_int_count_words(whole[i]));
    }
    pnc_ints_free(multiples, count);
    pnc_ints_free(divisors, count);
    return ok;
}

bool pnc_make_flow_integral(pnc_context *context, const pnc_system *system,
                            const pnc_fraction *flow, pnc_int *whole) {
    const uint32_t columns = pnc_count_rows(&system->columns);
    PNC_SCOPED(pnc_free_at) uint32_t *parent = nullptr, *anchors = nullptr;
    if (!start_pieces(context, columns, &parent) || !PNC_NEW(context, anchors, system->rows))
        return false;
    for (uint32_t j = 0; j < columns; j++)
        if (!pnc_int_is(flow[j].numerator, 0))
            PNC_EACH (entry, pnc_get_row(&system->columns, j))
                join_sets(parent, j, &anchors[entry->index]);
    return scale_pieces(context, parent, flow, columns, whole);
}

bool pnc_make_ranking_integral(pnc_context *context, const pnc_system *system,
                               const pnc_fraction *ranking, pnc_int *whole) {
    PNC_SCOPED(pnc_free_at) uint32_t *parent = nullptr;
    if (!start_pieces(context, system->rows, &parent))
        return false;
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++) {
        uint32_t anchor = 0;
        PNC_EACH (entry, pnc_get_row(&system->columns, j))
            if (!pnc_int_is(ranking[entry->index].numerator, 0))
                join_sets(parent, entry->index, &anchor);
    }
    return scale_pieces(context, parent, ranking, system->rows, whole);
}
