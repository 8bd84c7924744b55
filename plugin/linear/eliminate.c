/* Exact elimination, cheapest step first. Level by level it allows more work for one pivot. */
#include "linear/elimination.h"

#include "base/queue.h"
#include "base/table.h"

static constexpr int FIRST_WORK_LIMIT = 24;
static constexpr int SHORT_ROW = 32;
static constexpr int FILL_LIMIT = 16;
static constexpr int LONG_COLUMN = 48;

/* What is still to be added to a long column. Rewriting it for each short pivot would take
 * quadratic time, so it is rewritten once for many. Until then the rows that change are left alone.
 */
typedef struct {
    uint32_t column;
    pnc_vector change;
} backlog;

typedef struct {
    pnc_context *context;
    pnc_elimination *elimination;
    pnc_queue changed; /* rows */
    pnc_table twins;   /* columns, by a hash that ignores their sign; may be out of date */
    pnc_hash_key key;
    pnc_vector scratch;
    PNC_ARRAY(backlog) backlogs;
    uint32_t *backlog_of; /* by column, plus 1 */
    uint32_t pass, level;
    size_t work_limit, fill_limit;
    size_t entries; /* in live columns */
    bool wants_more_work;
} eliminator;

static bool log_step(eliminator *e, pnc_step_kind kind, uint32_t column, uint32_t other,
                     pnc_int first, pnc_int second) {
    return PNC_PUSH(e->context, e->elimination->steps,
                    (pnc_step){kind, column, other, pnc_int_copy(first), pnc_int_copy(second)});
}

static bool log_plain(eliminator *e, pnc_step_kind kind, uint32_t column, uint32_t other) {
    return log_step(e, kind, column, other, PNC_INT(0), PNC_INT(0));
}

/* Enters a column in its rows' counts, or takes it out of them. */
static void set_live(eliminator *e, pnc_column *column, bool live) {
    column->live = live;
    e->entries = live ? e->entries + column->entries.count : e->entries - column->entries.count;
    PNC_EACH (entry, pnc_get_span(&column->entries)) {
        pnc_row *row = &e->elimination->rows[entry->index];
        uint32_t *count =
            column->is_free ? &row->free_entries : &row->signs[pnc_int_get_sign(entry->value) > 0];
        *count = live ? *count + 1 : *count - 1;
        pnc_queue_push(&e->changed, entry->index);
    }
}

static bool make_primitive(eliminator *e, uint32_t j) {
    pnc_vector *entries = &e->elimination->columns[j].entries;
    pnc_int divisor = {0};
    for (size_t i = 0; i < entries->count && !pnc_int_is(divisor, 1); i++)
        pnc_int_compute_gcd(&divisor, entries->items[i].value, divisor);
    if (pnc_int_is(divisor, 1))
        return true;
    for (size_t i = 0; i < entries->count; i++)
        pnc_int_divide(&entries->items[i].value, entries->items[i].value, divisor);
    const bool ok = log_step(e, PNC_STEP_SCALE, j, PNC_NONE, divisor, PNC_INT(0));
    pnc_int_clear(&divisor);
    return ok;
}

static uint32_t hash_column(const eliminator *e, pnc_span column) {
    const uint64_t modulus = PNC_HASH_PRIME;
    uint64_t hash = 0;
    PNC_EACH (entry, column) {
        const uint64_t residue = pnc_int_get_residue(entry->value, modulus);
        const bool negate = pnc_int_get_sign(column.begin->value) < 0;
        hash = pnc_hash_words(e->key, hash, entry->index,
                              negate && residue ? modulus - residue : residue);
    }
    return pnc_hash_end(e->key, hash);
}

/* 1 when the columns are equal, -1 when they are opposite, and otherwise 0. */
static int compute_similarity(pnc_span a, pnc_span b) {
    if (pnc_span_equal(a, b))
        return 1;
    pnc_int sum = {0};
    bool opposite = pnc_count_entries(a) == pnc_count_entries(b);
    PNC_EACH (entry, a) {
        pnc_int_add(&sum, entry->value, pnc_span_get_value(b, entry->index));
        opposite &= pnc_int_is(sum, 0);
    }
    pnc_int_clear(&sum);
    return opposite ? -1 : 0;
}

static void set_free(eliminator *e, pnc_column *column) {
    set_live(e, column, false);
    column->is_free = true;
    set_live(e, column, true);
}

static bool merge_columns(eliminator *e, uint32_t j, uint32_t k, int sign) {
    pnc_column *twin = &e->elimination->columns[k];
    if (!twin->is_free && sign > 0 && !e->elimination->columns[j].is_free)
        return log_plain(e, PNC_STEP_TWIN, j, k);
    if (!twin->is_free) {
        set_free(e, twin);
        if (!log_plain(e, PNC_STEP_FREE, k, PNC_NONE))
            return false;
    }
    return log_step(e, PNC_STEP_ABSORB, j, k, PNC_INT(sign), PNC_INT(0));
}

/* Makes a new or changed column live, unless it is zero or parallel to a live one. */
static bool admit_column(eliminator *e, uint32_t j) {
    pnc_column *columns = e->elimination->columns;
    if (!columns[j].entries.count)
        return log_plain(e, PNC_STEP_ZERO, j, PNC_NONE);
    if (!make_primitive(e, j) || !pnc_charge_work(e->context, 8 + 4 * columns[j].entries.count))
        return false;
    const pnc_span entries = pnc_get_span(&columns[j].entries);
    const uint32_t hash = hash_column(e, entries);
    pnc_probe probe = {hash, hash};
    for (uint32_t k; (k = pnc_table_next(&e->twins, &probe)) != PNC_NONE;) {
        const int sign = columns[k].live && !e->backlog_of[k]
                             ? compute_similarity(entries, pnc_get_span(&columns[k].entries))
                             : 0;
        if (sign)
            return merge_columns(e, j, k, sign);
    }
    set_live(e, &columns[j], true);
    return pnc_table_add(e->context, &e->twins, hash, j);
}

/* Leaves in a row's list exactly its live columns. */
static void run_pass(eliminator *e, uint32_t p) {
    pnc_indices *members = &e->elimination->rows[p].members;
    size_t kept = 0;
    e->pass++;
    e->context->work += members->count;
    for (size_t i = 0; i < members->count; i++) {
        pnc_column *column = &e->elimination->columns[members->items[i]];
        if (column->live && column->seen != e->pass &&
            !pnc_int_is(pnc_span_get_value(pnc_get_span(&column->entries), p), 0))
            members->items[kept++] = members->items[i];
        column->seen = e->pass;
    }
    members->count = kept;
}

/* Sets column j to keep * itself + take * other. */
static bool rewrite_column(eliminator *e, uint32_t j, pnc_int keep, pnc_int take, pnc_span other) {
    pnc_column *column = &e->elimination->columns[j];
    const pnc_span own = pnc_get_span(&column->entries);
    set_live(e, column, false);
    bool ok = pnc_vector_combine(e->context, &e->scratch, keep, own, take, other);
    PNC_EACH (entry, other)
        if (ok && pnc_int_is(pnc_span_get_value(own, entry->index), 0))
            ok = PNC_PUSH(e->context, e->elimination->rows[entry->index].members, j);
    pnc_vector_truncate(&column->entries, 0);
    ok = ok && pnc_vector_append(e->context, &column->entries, pnc_get_span(&e->scratch)) &&
         admit_column(e, j);
    pnc_vector_truncate(&e->scratch, 0);
    return ok;
}

static bool postpone_row(eliminator *e, uint32_t j, pnc_int take, pnc_span other) {
    if (!e->backlog_of[j] && PNC_PUSH(e->context, e->backlogs, (backlog){.column = j}))
        e->backlog_of[j] = (uint32_t)e->backlogs.count;
    PNC_EACH (entry, other)
        e->elimination->rows[entry->index].postponed++;
    return e->backlog_of[j] &&
           pnc_vector_combine(e->context, &e->backlogs.items[e->backlog_of[j] - 1].change, take,
                              other, PNC_INT(0), (pnc_span){0});
}

static bool apply_pending_updates(eliminator *e, uint32_t j) {
    pnc_vector *change = &e->backlogs.items[e->backlog_of[j] - 1].change;
    e->backlog_of[j] = 0;
    PNC_EACH (entry, pnc_get_span(change)) {
        e->elimination->rows[entry->index].postponed--;
        pnc_queue_push(&e->changed, entry->index);
    }
    pnc_vector_normalise(change, 0);
    const bool ok = rewrite_column(e, j, PNC_INT(1), PNC_INT(1), pnc_get_span(change));
    pnc_vector_free(change);
    return ok;
}

/* A column with a backlog cannot go yet. Its rows are looked at again when it has caught up. */
static bool force_to_zero(eliminator *e, uint32_t p) {
    const pnc_indices *members = &e->elimination->rows[p].members;
    run_pass(e, p);
    for (size_t i = 0; i < members->count; i++)
        if (e->backlog_of[members->items[i]])
            return true;
    for (size_t i = 0; i < members->count; i++) {
        set_live(e, &e->elimination->columns[members->items[i]], false);
        if (!log_plain(e, PNC_STEP_FORCE, members->items[i], p))
            return false;
    }
    return true;
}

/* Cancels column j's entry in row p with a multiple of the pivot column t. */
static bool combine_columns(eliminator *e, uint32_t p, uint32_t t, uint32_t j) {
    const pnc_span pivot = pnc_get_span(&e->elimination->columns[t].entries);
    const pnc_span own = pnc_get_span(&e->elimination->columns[j].entries);
    const pnc_int a = pnc_span_get_value(pivot, p), b = pnc_span_get_value(own, p);
    pnc_int divisor = {0}, keep = {0}, take = {0};
    pnc_int_compute_gcd(&divisor, a, b);
    pnc_int_multiply(&divisor, divisor, PNC_INT(pnc_int_get_sign(a)));
    pnc_int_divide(&keep, a, divisor);
    pnc_int_divide(&take, b, divisor);
    pnc_int_negate(&take, take);
    const bool waits =
        e->backlog_of[j] || (pnc_int_is(keep, 1) &&
                             pnc_count_entries(own) > LONG_COLUMN + 4 * pnc_count_entries(pivot));
    const bool ok =
        log_step(e, PNC_STEP_COMBINE, j, t, keep, take) &&
        (waits ? postpone_row(e, j, take, pivot) : rewrite_column(e, j, keep, take, pivot));
    pnc_int_clear(&divisor);
    pnc_int_clear(&keep);
    pnc_int_clear(&take);
    return ok;
}

/* The shortest column that row p determines: a free one, or its only producer or consumer. */
static uint32_t choose_pivot(const eliminator *e, uint32_t p, size_t *total_length) {
    const pnc_row *row = &e->elimination->rows[p];
    const pnc_column *columns = e->elimination->columns;
    uint32_t best = PNC_NONE;
    for (size_t i = 0; i < row->members.count; i++) {
        const uint32_t j = row->members.items[i];
        const bool positive =
            pnc_int_get_sign(pnc_span_get_value(pnc_get_span(&columns[j].entries), p)) > 0;
        *total_length += columns[j].entries.count;
        if ((row->free_entries ? columns[j].is_free : row->signs[positive] == 1) &&
            (best == PNC_NONE || columns[j].entries.count < columns[best].entries.count))
            best = j;
    }
    return best;
}

/* A column with a backlog can neither be the pivot nor be multiplied. */
static bool is_deferred(const eliminator *e, uint32_t p, uint32_t t) {
    const pnc_indices *members = &e->elimination->rows[p].members;
    const pnc_column *columns = e->elimination->columns;
    pnc_int own = {0}, divisor = {0};
    bool waits = e->backlog_of[t];
    pnc_int_set_absolute(&own, pnc_span_get_value(pnc_get_span(&columns[t].entries), p));
    for (size_t i = 0; !waits && i < members->count; i++)
        if (e->backlog_of[members->items[i]]) {
            pnc_int_compute_gcd(
                &divisor, own,
                pnc_span_get_value(pnc_get_span(&columns[members->items[i]].entries), p));
            waits = pnc_int_compare(divisor, own) != 0;
        }
    pnc_int_clear(&own);
    pnc_int_clear(&divisor);
    return waits;
}

static bool examine_row(eliminator *e, uint32_t p) {
    pnc_row *row = &e->elimination->rows[p];
    const size_t degree = (size_t)row->signs[0] + row->signs[1] + row->free_entries;
    if (!degree || row->postponed)
        return true;
    if (!row->free_entries && (!row->signs[0] || !row->signs[1]))
        return force_to_zero(e, p);
    if ((!row->free_entries && row->signs[0] > 1 && row->signs[1] > 1) ||
        (row->refused_level == e->level && degree > SHORT_ROW))
        return true;
    if (degree > e->work_limit) {
        e->wants_more_work = true;
        return true;
    }
    run_pass(e, p);
    size_t work = 0;
    const uint32_t t = choose_pivot(e, p, &work);
    if (e->backlogs.count && is_deferred(e, p, t))
        return true;
    const size_t length = e->elimination->columns[t].entries.count;
    const size_t added = (degree - 1) * (length - 1), removed = degree - 1 + length;
    const bool fills = added > removed + e->fill_limit, costly = work + added > e->work_limit;
    if (fills || costly) {
        e->wants_more_work |= !fills;
        row->refused_level = e->level;
        return true;
    }
    set_live(e, &e->elimination->columns[t], false);
    bool ok = log_plain(e, PNC_STEP_PIVOT, t, p);
    for (size_t i = 0; ok && i < row->members.count; i++)
        ok = row->members.items[i] == t || combine_columns(e, p, t, row->members.items[i]);
    return ok;
}

static bool run_level(eliminator *e) {
    bool ok = true;
    e->level++;
    e->wants_more_work = false;
    for (uint32_t p = 0; p < e->elimination->row_count; p++)
        pnc_queue_push(&e->changed, p);
    while (ok && e->changed.count) {
        while (ok && e->changed.count)
            ok = pnc_charge_work(e->context, 1) && examine_row(e, pnc_queue_pop(&e->changed));
        for (; ok && e->backlogs.count; e->backlogs.count--)
            ok = apply_pending_updates(e, e->backlogs.items[e->backlogs.count - 1].column);
    }
    return ok;
}

static bool drop_entries(eliminator *e, const bool *dropped, uint32_t j) {
    pnc_column *column = &e->elimination->columns[j];
    bool affected = false;
    PNC_EACH (entry, pnc_get_span(&column->entries))
        affected |= dropped[entry->index];
    if (!affected || !column->live)
        return true;
    set_live(e, column, false);
    for (size_t i = 0; i < column->entries.count; i++)
        if (dropped[column->entries.items[i].index])
            pnc_int_clear(&column->entries.items[i].value);
    pnc_vector_normalise(&column->entries, 0);
    return admit_column(e, j);
}

static bool free_circulations(eliminator *e, bool *any) {
    pnc_matrix circulations = {0};
    bool ok = pnc_find_circulations(e->context, e->elimination, &circulations);
    *any = pnc_count_rows(&circulations);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&circulations); i++) {
        const pnc_span flow = pnc_get_row(&circulations, i);
        PNC_EACH (entry, flow) {
            set_free(e, &e->elimination->columns[entry->index]);
            ok = ok && log_step(e, PNC_STEP_CIRCULATE, entry->index,
                                entry + 1 == flow.end ? (uint32_t)pnc_count_entries(flow) : 0,
                                PNC_INT(0), entry->value);
        }
    }
    pnc_matrix_free(&circulations);
    return ok;
}

/* Drops the rows that have both unit columns or else, if `stalled`, redundant ones. Says whether
 * there were any. */
static bool drop_rows(eliminator *e, bool stalled, bool *any) {
    pnc_elimination *elimination = e->elimination;
    pnc_units units = {0};
    bool *dropped = nullptr;
    bool ok = PNC_NEW(e->context, dropped, elimination->row_count) &&
              pnc_units_derive(e->context, elimination, &units);
    *any = false;
    for (uint32_t p = 0; ok && units.known && p < elimination->row_count; p++)
        *any |= dropped[p] = pnc_units_drop(&units, p);
    const bool kept = *any && PNC_PUSH(e->context, elimination->units, units);
    if (!kept)
        pnc_units_free(&units);
    if (*any)
        ok = kept &&
             log_plain(e, PNC_STEP_DROP_ROWS, PNC_NONE, (uint32_t)elimination->units.count - 1);
    if (ok && stalled && !*any)
        ok = pnc_find_redundant_rows(e->context, elimination, dropped, any);
    for (uint32_t j = 0; ok && *any && j < elimination->column_count; j++)
        ok = drop_entries(e, dropped, j);
    pnc_free(dropped);
    return ok;
}

static bool load_system(eliminator *e, const pnc_system *system) {
    pnc_elimination *elimination = e->elimination;
    pnc_context *context = e->context;
    if (!PNC_NEW(context, elimination->columns, pnc_count_rows(&system->columns)) ||
        !PNC_NEW(context, elimination->rows, system->rows) ||
        !PNC_NEW(context, e->backlog_of, pnc_count_rows(&system->columns)) ||
        !pnc_queue_init(context, &e->changed, system->rows))
        return false;
    elimination->column_count = pnc_count_rows(&system->columns);
    elimination->row_count = system->rows;
    for (uint32_t j = 0; j < elimination->column_count; j++) {
        const pnc_span entries = pnc_get_row(&system->columns, j);
        if (!pnc_vector_append(context, &elimination->columns[j].entries, entries) ||
            !admit_column(e, j))
            return false;
        PNC_EACH (entry, entries)
            if (elimination->columns[j].live &&
                !PNC_PUSH(context, elimination->rows[entry->index].members, j))
                return false;
    }
    return true;
}

bool pnc_eliminate_columns(pnc_context *context, const pnc_system *system,
                           pnc_elimination *elimination) {
    eliminator e = {.context = context,
                    .elimination = elimination,
                    .key = pnc_hash_key_new(),
                    .work_limit = FIRST_WORK_LIMIT};
    bool dropped = false;
    bool ok = load_system(&e, system) && drop_rows(&e, false, &dropped);
    while (ok && e.entries) {
        ok = run_level(&e);
        if (e.wants_more_work) {
            e.work_limit *= 4;
            continue;
        }
        ok = ok && drop_rows(&e, true, &dropped) &&
             (dropped || !e.entries || free_circulations(&e, &dropped));
        if (!dropped && e.fill_limit == FILL_LIMIT)
            break;
        if (!dropped)
            e.fill_limit = e.fill_limit ? 4 * e.fill_limit : 1;
    }
    for (uint32_t p = 0; ok && e.entries && p < elimination->row_count; p++)
        run_pass(&e, p);
    pnc_queue_free(&e.changed);
    pnc_free(e.twins.slots);
    for (size_t i = 0; i < e.backlogs.count; i++)
        pnc_vector_free(&e.backlogs.items[i].change);
    pnc_free(e.backlogs.items);
    pnc_free(e.backlog_of);
    pnc_vector_free(&e.scratch);
    return ok;
}

void pnc_elimination_free(pnc_elimination *elimination) {
    for (uint32_t j = 0; j < elimination->column_count; j++)
        pnc_vector_free(&elimination->columns[j].entries);
    for (uint32_t p = 0; p < elimination->row_count; p++)
        pnc_free(elimination->rows[p].members.items);
    for (size_t i = 0; i < elimination->steps.count; i++) {
        pnc_int_clear(&elimination->steps.items[i].first);
        pnc_int_clear(&elimination->steps.items[i].second);
    }
    for (size_t i = 0; i < elimination->units.count; i++)
        pnc_units_free(&elimination->units.items[i]);
    pnc_free(elimination->columns);
    pnc_free(elimination->rows);
    pnc_free(elimination->steps.items);
    pnc_free(elimination->units.items);
}
