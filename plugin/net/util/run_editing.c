#include "net/util/run_editing.h"

bool pnc_run_fire(pnc_context *context, pnc_run *run, uint32_t transition, pnc_int count) {
    pnc_vector *fire = &run->items[run->count - 1].fire;
    if (fire->count && fire->items[fire->count - 1].index == transition) {
        pnc_int *last = &fire->items[fire->count - 1].value;
        pnc_int_add(last, *last, count);
        return true;
    }
    return pnc_int_is(count, 0) || pnc_vector_push(context, fire, transition, count);
}

void pnc_run_reverse(pnc_run *run) {
    for (size_t i = 0; i < run->count / 2; i++) {
        const pnc_phase phase = run->items[i];
        run->items[i] = run->items[run->count - 1 - i];
        run->items[run->count - 1 - i] = phase;
    }
    for (size_t i = 0; i < run->count; i++)
        pnc_vector_reverse(&run->items[i].fire);
}

/* For the outermost phases from `first` to `end`: turns each one's count into the firings before
 * it, and moves *fired past them. */
static void insert_phases(const pnc_run *run, size_t first, size_t end, pnc_int *counts,
                          pnc_int *fired) {
    for (size_t i = first; i < end; i += 1 + run->items[i].inner) {
        pnc_int_add(fired, *fired, counts[i]);
        pnc_int_subtract(&counts[i], *fired, counts[i]);
    }
}

bool pnc_run_number(pnc_context *context, const pnc_run *run, pnc_int *fired, pnc_int *numbers) {
    pnc_int *before = nullptr;
    if (!PNC_NEW(context, before, run->count))
        return false;
    pnc_count_by_phase(run, PNC_NONE, before);
    insert_phases(run, 0, run->count, before, fired);
    for (size_t i = 0; i < run->count; i++) {
        PNC_EACH (step, pnc_get_span(&run->items[i].fire)) {
            if (pnc_int_is(numbers[step->index], 0))
                pnc_int_add(&numbers[step->index], before[i], PNC_INT(1));
            pnc_int_add(&before[i], before[i], step->value);
        }
        insert_phases(run, i + 1, i + 1 + run->items[i].inner, before, &before[i]);
    }
    pnc_ints_free(before, run->count);
    return true;
}

typedef struct {
    size_t phase;
    int64_t rounds; /* that have begun. No caller waits for 2^62 of them */
} open_phase;

bool pnc_run_each_step(pnc_context *context, const pnc_run *run,
                       bool (*visit)(void *data, const pnc_entry *step), void *data) {
    PNC_ARRAY(open_phase) open = {0};
    bool goes_on = true;
    for (size_t next = 0; goes_on && (next < run->count || open.count);) {
        open_phase *top = open.count ? &open.items[open.count - 1] : nullptr;
        const bool ends_round = top && next > top->phase + run->items[top->phase].inner;
        if (ends_round && !pnc_int_is_less(PNC_INT(top->rounds), run->items[top->phase].repeat)) {
            open.count--;
            continue;
        }
        if (ends_round) {
            top->rounds++;
            next = top->phase;
        } else if (!PNC_PUSH(context, open, (open_phase){next, 1})) {
            break;
        }
        const pnc_span steps = pnc_get_span(&run->items[next++].fire);
        PNC_EACH (step, steps)
            goes_on = goes_on && visit(data, step);
        goes_on = goes_on && pnc_charge_work(context, 1 + pnc_count_entries(steps));
    }
    pnc_free(open.items);
    return !pnc_is_stopped(context);
}

bool pnc_is_fired_by_runs(const pnc_runs *runs, uint32_t transition) {
    for (const pnc_run *run = runs->items; run && run < runs->items + runs->count; run++)
        for (size_t i = 0; i < run->count; i++)
            PNC_EACH (step, pnc_get_span(&run->items[i].fire))
                if (step->index == transition)
                    return true;
    return false;
}

void pnc_run_flag(const pnc_run *run, bool *fired) {
    for (size_t i = 0; i < run->count; i++)
        PNC_EACH (step, pnc_get_span(&run->items[i].fire))
            fired[step->index] = true;
}
