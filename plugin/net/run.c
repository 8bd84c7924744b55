#include "net/run.h"

bool pnc_run_phase(pnc_context *context, pnc_run *run, pnc_int repeat) {
    return PNC_PUSH(context, *run, (pnc_phase){.repeat = pnc_int_copy(repeat)});
}

void pnc_count_by_phase(const pnc_run *run, uint32_t transition, pnc_int *all) {
    for (size_t i = run->count; i--;) {
        PNC_EACH (step, pnc_get_span(&run->items[i].fire))
            if (transition == PNC_NONE || step->index == transition)
                pnc_int_add(&all[i], all[i], step->value);
        for (size_t k = i + 1; k <= i + run->items[i].inner; k += 1 + run->items[k].inner)
            pnc_int_add(&all[i], all[i], all[k]);
        pnc_int_multiply(&all[i], all[i], run->items[i].repeat);
    }
}

bool pnc_run_firings(pnc_context *context, const pnc_run *run, uint32_t transition,
                     pnc_int *firings) {
    pnc_int *all = nullptr;
    if (!PNC_NEW(context, all, run->count))
        return false;
    pnc_count_by_phase(run, transition, all);
    pnc_int_clear(firings);
    for (size_t i = 0; i < run->count; i += 1 + run->items[i].inner)
        pnc_int_add(firings, *firings, all[i]);
    pnc_ints_free(all, run->count);
    return true;
}

void pnc_run_free(pnc_run *run) {
    for (size_t i = 0; i < run->count; i++) {
        pnc_int_clear(&run->items[i].repeat);
        pnc_vector_free(&run->items[i].fire);
    }
    pnc_free(run->items);
    *run = (pnc_run){0};
}

void pnc_runs_free(pnc_runs *runs) {
    for (size_t i = 0; i < runs->count; i++)
        pnc_run_free(&runs->items[i]);
    pnc_free(runs->items);
    *runs = (pnc_runs){0};
}
