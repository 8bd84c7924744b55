/* Recovers the flow and the ranking from the log of an elimination, in three passes.
 *
 * Backwards, which columns are cyclic. Forwards, what each column needs: the least flow if it is
 * cyclic, or else the least rise of the ranking, that leaves at least 1 for every original column
 * within it. Backwards, the values. Handing out needs keeps numbers small where splitting a value
 * between two columns would double them at each step.
 *
 * A cyclic column also gets a grain: a flow that is a multiple of it gives whole flows to all the
 * columns within it. Flows that can be chosen are such multiples. Otherwise one common denominator
 * would make every part of the net as long as all together. */
#include "linear/decomposition.h"
#include "linear/elimination.h"

typedef struct {
    const pnc_column *columns;
    bool *cyclic;
    pnc_int *need, *grain;
    pnc_fraction *flow, *ranking;
    pnc_int scratch;
} recovery;

static void undo_support(recovery *r, const pnc_step *step) {
    if (step->kind == PNC_STEP_ZERO || step->kind == PNC_STEP_ABSORB)
        r->cyclic[step->column] = true;
    else if (step->kind == PNC_STEP_TWIN)
        r->cyclic[step->column] = r->cyclic[step->other];
    else if (step->kind == PNC_STEP_COMBINE)
        r->cyclic[step->other] |= r->cyclic[step->column];
}

/* For a cyclic column. What a twin gets is taken from the other, so it must suit both. */
static void propagate_granularity(recovery *r, const pnc_step *step) {
    pnc_int *grain = &r->grain[step->column];
    if (step->kind == PNC_STEP_SCALE) {
        pnc_int_multiply(grain, *grain, step->first);
    } else if (step->kind == PNC_STEP_COMBINE) {
        pnc_int own = *grain;
        *grain = PNC_INT(1);
        pnc_coarsen_fractions(grain, step->first, own);
        pnc_coarsen_fractions(grain, step->second, r->grain[step->other]);
        pnc_int_clear(&own);
    } else if (step->kind == PNC_STEP_TWIN || step->kind == PNC_STEP_ABSORB) {
        pnc_coarsen_fractions(grain, PNC_INT(1), r->grain[step->other]);
        pnc_round_up_fractions(&r->need[step->column], *grain);
    } else if (step->kind == PNC_STEP_ZERO) {
        pnc_round_up_fractions(&r->need[step->column], *grain);
    }
}

static void propagate_demand(recovery *r, pnc_step *step) {
    pnc_int *need = &r->need[step->column];
    const bool cyclic = r->cyclic[step->column];
    if (step->kind == PNC_STEP_FREE || step->kind == PNC_STEP_CIRCULATE) {
        step->first = *need;
        *need = PNC_INT(0);
    } else if (step->kind == PNC_STEP_SCALE && cyclic) {
        pnc_int_multiply(need, *need, step->first);
    } else if (step->kind == PNC_STEP_SCALE) {
        pnc_int_divide_up(need, *need, step->first);
    } else if (step->kind == PNC_STEP_TWIN && cyclic) {
        pnc_int_add(&r->need[step->other], r->need[step->other], *need);
    } else if (step->kind == PNC_STEP_TWIN) {
        pnc_int_raise(&r->need[step->other], *need);
    } else if (step->kind == PNC_STEP_COMBINE && cyclic) {
        /* The first cyclic column carries the pivot's need for all of them. */
        pnc_int_divide_up(need, *need, step->first);
        pnc_int_divide_up(&r->scratch, r->need[step->other], step->second);
        pnc_int_raise(need, r->scratch);
        pnc_int_clear(&r->need[step->other]);
    } else if (step->kind == PNC_STEP_COMBINE) {
        pnc_int_multiply(need, *need, step->first);
        if (!r->cyclic[step->other])
            pnc_int_add_product(need, r->need[step->other], step->second);
    }
}

/* A free column and the column that it absorbed cancel out in any amount. This adds that
 * amount until the free column has what it needed before it was free. */
static void restore_need(recovery *r, const pnc_step *freed, const pnc_step *absorbed) {
    pnc_fraction lack = {0};
    pnc_fraction_add(&lack, pnc_make_integral_fraction(freed->first), PNC_INT(1));
    pnc_fraction_add(&lack, r->flow[freed->column], PNC_INT(-1));
    if (pnc_int_get_sign(lack.numerator) > 0) {
        pnc_fraction_round_up(&lack.numerator, lack);
        pnc_int_clear(&lack.denominator);
        pnc_round_up_fractions(&lack.numerator, r->grain[absorbed->column]);
        pnc_int_negate(&r->scratch, absorbed->first);
        pnc_fraction_add(&r->flow[freed->column], lack, PNC_INT(1));
        pnc_fraction_add(&r->flow[absorbed->column], lack, r->scratch);
    }
    pnc_fraction_clear(&lack);
}

/* Likewise, adds a circulation until each of its columns has what it needed. */
static void circulate_flow(recovery *r, const pnc_step *last) {
    pnc_int times = {0};
    for (const pnc_step *step = last + 1 - last->other; step <= last; step++) {
        pnc_fraction lack = {0};
        pnc_fraction_add(&lack, pnc_make_integral_fraction(step->first), PNC_INT(1));
        pnc_fraction_add(&lack, r->flow[step->column], PNC_INT(-1));
        pnc_fraction_scale(&lack, PNC_INT(1), step->second);
        pnc_fraction_round_up(&r->scratch, lack);
        pnc_int_raise(&times, r->scratch);
        pnc_fraction_clear(&lack);
    }
    for (const pnc_step *step = last + 1 - last->other; step <= last; step++)
        pnc_fraction_add(&r->flow[step->column], pnc_make_integral_fraction(times), step->second);
    pnc_int_clear(&times);
}

static void undo_flow(recovery *r, const pnc_step *step) {
    pnc_fraction *flow = &r->flow[step->column];
    const pnc_fraction need = pnc_make_integral_fraction(r->need[step->column]);
    switch (step->kind) {
    case PNC_STEP_SCALE:
        pnc_fraction_scale(flow, PNC_INT(1), step->first);
        break;
    case PNC_STEP_ZERO:
        pnc_fraction_add(flow, need, PNC_INT(1));
        break;
    case PNC_STEP_TWIN:
    case PNC_STEP_ABSORB:
        pnc_fraction_add(flow, need, PNC_INT(1));
        pnc_fraction_add(&r->flow[step->other], need,
                         PNC_INT(pnc_int_is(step->first, -1) ? 1 : -1));
        break;
    case PNC_STEP_FREE:
        restore_need(r, step, step + 1);
        break;
    case PNC_STEP_CIRCULATE:
        circulate_flow(r, step);
        break;
    case PNC_STEP_COMBINE:
        pnc_fraction_add(&r->flow[step->other], *flow, step->second);
        pnc_fraction_scale(flow, step->first, PNC_INT(1));
        break;
    default:
        break;
    }
}

/* Sets the weight of a removed row so that the removed column rises by what it needs. */
static void undo_ranking(recovery *r, const pnc_step *step) {
    const pnc_span entries = pnc_get_span(&r->columns[step->column].entries);
    const pnc_int own = pnc_span_get_value(entries, step->other);
    pnc_fraction excess = {0};
    if (!r->cyclic[step->column])
        pnc_int_negate(&excess.numerator, r->need[step->column]);
    PNC_EACH (entry, entries)
        pnc_fraction_add(&excess, r->ranking[entry->index], entry->value);
    if (step->kind == PNC_STEP_PIVOT) {
        pnc_fraction_scale(&excess, PNC_INT(1), own);
        pnc_fraction_add(&r->ranking[step->other], excess, PNC_INT(-1));
    } else if (pnc_int_get_sign(excess.numerator) < 0) {
        pnc_int_set_absolute(&r->scratch, own);
        pnc_fraction_scale(&excess, PNC_INT(-1), r->scratch);
        pnc_fraction_round_up(&r->scratch, excess);
        pnc_fraction_add(&r->ranking[step->other], pnc_make_integral_fraction(r->scratch),
                         PNC_INT(pnc_int_get_sign(own)));
    }
    pnc_fraction_clear(&excess);
}

static bool propagate_forward(pnc_context *context, pnc_elimination *elimination, recovery *r) {
    for (size_t i = 0; i < elimination->steps.count; i++) {
        pnc_step *step = &elimination->steps.items[i];
        if (step->kind == PNC_STEP_DROP_ROWS) {
            if (!pnc_units_propagate_granularity(context, &elimination->units.items[step->other],
                                                 r->grain))
                return false;
            continue;
        }
        if (r->cyclic[step->column])
            propagate_granularity(r, step);
        propagate_demand(r, step);
        if (!pnc_charge_work(context, 8 + pnc_int_count_words(r->grain[step->column])))
            return false;
    }
    return true;
}

/* What the solution of one part is multiplied by. */
typedef struct {
    pnc_int flow, grain, ranking;
} factors;

static void raise_factors(recovery *r, const pnc_cone *cone, uint32_t j, factors *own) {
    if (r->cyclic[j])
        pnc_coarsen_fractions(&own->grain, cone->flow[j], r->grain[j]);
    if (r->columns[j].is_free)
        return;
    if (r->cyclic[j])
        pnc_int_set(&r->scratch, cone->flow[j]);
    else
        pnc_span_compute_dot_product(&r->scratch, pnc_get_span(&r->columns[j].entries),
                                     cone->ranking);
    pnc_int_divide_up(&r->scratch, r->need[j], r->scratch);
    pnc_int_raise(r->cyclic[j] ? &own->flow : &own->ranking, r->scratch);
}

/* Scales the solution of each part of the live columns until it meets their needs and grains. */
static bool start_values(pnc_context *context, recovery *r, const pnc_cone *cone) {
    factors *parts = nullptr; /* by a part's first column */
    bool ok = PNC_NEW(context, parts, cone->columns);
    for (uint32_t j = 0; ok && j < cone->columns; j++) {
        if (!r->columns[j].live)
            continue;
        if (r->columns[j].part == j)
            parts[j] = (factors){PNC_INT(1), PNC_INT(1), PNC_INT(1)};
        raise_factors(r, cone, j, &parts[r->columns[j].part]);
        ok = pnc_charge_work(context, 8 + pnc_int_count_bits(parts[r->columns[j].part].grain));
    }
    for (uint32_t j = 0; ok && j < cone->columns; j++) {
        if (!r->columns[j].live)
            continue;
        factors *own = &parts[r->columns[j].part];
        if (r->columns[j].part == j)
            pnc_round_up_fractions(&own->flow, own->grain);
        pnc_int_multiply(&r->flow[j].numerator, cone->flow[j], own->flow);
        PNC_EACH (entry, pnc_get_span(&r->columns[j].entries))
            if (pnc_int_is(r->ranking[entry->index].numerator, 0))
                pnc_int_multiply(&r->ranking[entry->index].numerator, cone->ranking[entry->index],
                                 own->ranking);
    }
    for (uint32_t j = 0; parts && j < cone->columns; j++) {
        pnc_int_clear(&parts[j].flow);
        pnc_int_clear(&parts[j].grain);
        pnc_int_clear(&parts[j].ranking);
    }
    pnc_free(parts);
    return ok;
}

static bool undo_values(pnc_context *context, const pnc_elimination *elimination, recovery *r) {
    bool ok = true, any_excluded = false;
    for (uint32_t j = 0; j < elimination->column_count; j++)
        any_excluded |= !r->cyclic[j];
    for (size_t i = elimination->steps.count; ok && i--;) {
        const pnc_step *step = &elimination->steps.items[i];
        if (step->kind == PNC_STEP_DROP_ROWS) {
            ok = pnc_units_balance(context, &elimination->units.items[step->other], r->flow);
            continue;
        }
        if (step->kind != PNC_STEP_PIVOT && step->kind != PNC_STEP_FORCE) {
            if (r->cyclic[step->column])
                undo_flow(r, step);
        } else if (any_excluded) {
            undo_ranking(r, step);
        }
        ok = pnc_charge_work(context, 8 + pnc_int_count_bits(r->flow[step->column].numerator) / 64);
    }
    return ok;
}

bool pnc_undo_elimination(pnc_context *context, const pnc_system *system,
                          pnc_elimination *elimination, pnc_cone *cone) {
    recovery r = {.columns = elimination->columns};
    bool ok = PNC_NEW(context, r.cyclic, cone->columns) &&
              PNC_NEW(context, r.need, cone->columns) && PNC_NEW(context, r.grain, cone->columns) &&
              PNC_NEW(context, r.flow, cone->columns) && PNC_NEW(context, r.ranking, cone->rows);
    for (uint32_t j = 0; ok && j < cone->columns; j++) {
        r.cyclic[j] = r.columns[j].is_free || pnc_int_get_sign(cone->flow[j]) > 0;
        r.need[j] = r.grain[j] = PNC_INT(1);
    }
    for (size_t i = elimination->steps.count; ok && i--;)
        undo_support(&r, &elimination->steps.items[i]);
    ok = ok && propagate_forward(context, elimination, &r) && start_values(context, &r, cone) &&
         undo_values(context, elimination, &r) &&
         pnc_make_flow_integral(context, system, r.flow, cone->flow) &&
         pnc_make_ranking_integral(context, system, r.ranking, cone->ranking);
    pnc_free(r.cyclic);
    pnc_ints_free(r.need, cone->columns);
    pnc_ints_free(r.grain, cone->columns);
    pnc_fractions_free(r.flow, cone->columns);
    pnc_fractions_free(r.ranking, cone->rows);
    pnc_int_clear(&r.scratch);
    return ok;
}
