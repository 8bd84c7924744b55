/* Unit columns. A column whose entries, all but one, can be cancelled by known units yields a unit
 * for the last one. */
#include "linear/elimination.h"

#include "base/queue.h"

static size_t get_unit(const pnc_entry *entry) {
    return 2 * (size_t)entry->index + (pnc_int_get_sign(entry->value) > 0);
}

static bool copy_rows(pnc_context *context, const pnc_elimination *elimination, pnc_units *units) {
    bool ok = true;
    for (uint32_t j = 0; ok && j < elimination->column_count; j++) {
        const pnc_column *column = &elimination->columns[j];
        for (uint32_t negated = 0; ok && column->live && negated <= column->is_free; negated++)
            ok = pnc_vector_combine(context, &units->lines.entries, PNC_INT(negated ? -1 : 1),
                                    pnc_get_span(&column->entries), PNC_INT(0), (pnc_span){0}) &&
                 pnc_matrix_end_row(context, &units->lines) &&
                 PNC_PUSH(context, units->origin, 2 * j + negated);
    }
    return ok;
}

typedef struct {
    pnc_matrix by_row;
    uint32_t *open; /* by row: how many of its entries no known unit cancels */
    pnc_queue ready;
} derivation;

/* Takes the new units from a row with at most one open entry. */
static bool collect_units(pnc_context *context, pnc_units *units, derivation *d, uint32_t line) {
    pnc_vector *derived = &units->derived.entries;
    const size_t first = derived->count;
    PNC_EACH (entry, pnc_get_row(&units->lines, line))
        if (!units->known[get_unit(entry)] &&
            (!d->open[line] || !units->known[get_unit(entry) ^ 1]) &&
            !pnc_vector_push(context, derived, entry->index, entry->value))
            return false;
    PNC_EACH (unit, pnc_get_slice(derived, first, derived->count)) {
        units->known[get_unit(unit)] = true;
        PNC_EACH (entry, pnc_get_row(&d->by_row, unit->index))
            if (pnc_int_get_sign(entry->value) != pnc_int_get_sign(unit->value) &&
                --d->open[entry->index] <= 1)
                pnc_queue_push(&d->ready, entry->index);
    }
    return first == derived->count ||
           (pnc_matrix_end_row(context, &units->derived) && PNC_PUSH(context, units->from, line));
}

bool pnc_units_derive(pnc_context *context, const pnc_elimination *elimination, pnc_units *units) {
    bool any = false;
    for (uint32_t j = 0; j < elimination->column_count; j++)
        any |= elimination->columns[j].live && elimination->columns[j].entries.count == 1;
    if (!any)
        return true;
    derivation d = {0};
    units->rows = elimination->row_count;
    bool ok = copy_rows(context, elimination, units) &&
              pnc_matrix_transpose(context, &units->lines, units->rows, &d.by_row) &&
              PNC_NEW(context, units->known, 2 * (size_t)units->rows) &&
              PNC_NEW(context, d.open, units->origin.count) &&
              pnc_queue_init(context, &d.ready, units->origin.count);
    for (uint32_t line = 0; ok && line < units->origin.count; line++) {
        d.open[line] = (uint32_t)pnc_count_entries(pnc_get_row(&units->lines, line));
        if (d.open[line] == 1)
            pnc_queue_push(&d.ready, line);
    }
    while (ok && d.ready.count) {
        if (d.ready.count > PNC_LATER)
            pnc_prefetch_row(&units->lines, *pnc_queue_get_item(&d.ready, PNC_SOON),
                             *pnc_queue_get_item(&d.ready, PNC_LATER));
        ok = pnc_charge_work(context, 16) &&
             collect_units(context, units, &d, pnc_queue_pop(&d.ready));
    }
    pnc_matrix_free(&d.by_row);
    pnc_free(d.open);
    pnc_queue_free(&d.ready);
    return ok;
}

bool pnc_units_propagate_granularity(pnc_context *context, pnc_units *units, pnc_int *grains) {
    pnc_int *by_row = nullptr; /* a demand for either unit is to be a multiple of this */
    pnc_int own = {0};
    bool ok =
        PNC_NEW(context, by_row, units->rows) && PNC_NEW(context, units->grains, units->from.count);
    for (uint32_t p = 0; ok && p < units->rows; p++)
        by_row[p] = PNC_INT(1);
    for (size_t event = 0; ok && event < units->from.count; event++) {
        const uint32_t line = units->from.items[event];
        const pnc_span derived = pnc_get_row(&units->derived, event);
        pnc_int *grain = &units->grains[event];
        pnc_int_set(grain, grains[units->origin.items[line] / 2]);
        PNC_EACH (entry, pnc_get_row(&units->lines, line))
            pnc_coarsen_fractions(grain, entry->value, by_row[entry->index]);
        if (pnc_count_entries(derived) == 1) {
            pnc_int_multiply(&own, *grain, derived.begin->value);
            pnc_coarsen_fractions(&by_row[derived.begin->index], PNC_INT(1), own);
        }
        ok = pnc_charge_work(context, 4 + pnc_int_count_words(*grain));
    }
    for (size_t line = 0; ok && line < units->origin.count; line++)
        PNC_EACH (entry, pnc_get_row(&units->lines, line))
            if (pnc_units_drop(units, entry->index))
                pnc_coarsen_fractions(&grains[units->origin.items[line] / 2], entry->value,
                                      by_row[entry->index]);
    pnc_ints_free(by_row, units->rows);
    pnc_int_clear(&own);
    return ok;
}

/* Meets the demand for an event's units with one multiple of its row. The rest of what that
 * multiple adds becomes demand for units that were known earlier. */
static void supply_row(const pnc_units *units, size_t event, pnc_fraction *demand,
                       pnc_fraction *flow) {
    const pnc_span derived = pnc_get_row(&units->derived, event);
    const uint32_t line = units->from.items[event], origin = units->origin.items[line];
    pnc_fraction times = {0}, quotient = {0};
    pnc_int size = {0};
    PNC_EACH (unit, derived) {
        pnc_fraction *own = pnc_count_entries(derived) == 1 ? &times : &quotient;
        pnc_int_set_absolute(&size, unit->value);
        pnc_fraction_add(own, demand[get_unit(unit)], PNC_INT(1));
        pnc_fraction_scale(own, PNC_INT(1), size);
        pnc_fraction_round_up(&size, quotient);
        pnc_int_raise(&times.numerator, size);
        pnc_fraction_clear(&quotient);
    }
    if (pnc_count_entries(derived) > 1)
        pnc_round_up_fractions(&times.numerator, units->grains[event]);
    pnc_fraction_add(&flow[origin / 2], times, PNC_INT(origin % 2 ? -1 : 1));
    PNC_EACH (entry, pnc_get_row(&units->lines, line)) {
        pnc_int_set_absolute(&size, entry->value);
        pnc_fraction_add(&demand[get_unit(entry) ^ 1], times, size);
    }
    PNC_EACH (unit, derived) {
        pnc_fraction_add(&demand[get_unit(unit) ^ 1], demand[get_unit(unit)], PNC_INT(-1));
        pnc_fraction_clear(&demand[get_unit(unit)]);
    }
    pnc_fraction_clear(&times);
    pnc_int_clear(&size);
}

bool pnc_units_balance(pnc_context *context, const pnc_units *units, pnc_fraction *flow) {
    pnc_fraction *demand = nullptr;
    if (!PNC_NEW(context, demand, 2 * (size_t)units->rows))
        return false;
    for (size_t line = 0; line < units->origin.count; line++) {
        const uint32_t origin = units->origin.items[line];
        PNC_EACH (entry, pnc_get_row(&units->lines, line))
            if (origin % 2 == 0 && pnc_units_drop(units, entry->index))
                pnc_fraction_add(&demand[2 * (size_t)entry->index], flow[origin / 2], entry->value);
    }
    for (size_t unit = 0; unit < 2 * (size_t)units->rows; unit += 2)
        if (pnc_int_get_sign(demand[unit].numerator) < 0) {
            pnc_fraction_add(&demand[unit + 1], demand[unit], PNC_INT(-1));
            pnc_fraction_clear(&demand[unit]);
        }
    bool ok = true;
    for (size_t event = units->from.count; ok && event--;) {
        if (event >= PNC_LATER)
            pnc_prefetch_row(&units->lines, units->from.items[event - PNC_SOON],
                             units->from.items[event - PNC_LATER]);
        supply_row(units, event, demand, flow);
        ok = pnc_charge_work(context, 32);
    }
    pnc_fractions_free(demand, 2 * (size_t)units->rows);
    return ok;
}

void pnc_units_free(pnc_units *units) {
    pnc_matrix_free(&units->lines);
    pnc_matrix_free(&units->derived);
    pnc_free(units->origin.items);
    pnc_ints_free(units->grains, units->from.count);
    pnc_free(units->from.items);
    pnc_free(units->known);
}
