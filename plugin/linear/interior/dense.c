/* Rows are factored in bands from the top. A band needs the one above it only for its last tiles,
 * so two threads can take the bands in turn. */
#include "linear/interior/dense.h"

#include "base/thread.h"

#include <sched.h>
#include <stdatomic.h>

/* In panels. A band stays in the cache while the earlier panels pass it. */
static constexpr int BAND = 3;
static constexpr int MIN_SIZE_FOR_THREAD = 32;

typedef struct {
    pnc_dense *dense;
    pnc_kernel *kernel;
    atomic_size_t next_band, finished; /* the latter counts panels */
    atomic_bool stopped;
} factoriser;

void pnc_apply_pivot(pnc_reals pivot, size_t bits, long exponent) {
    if (pnc_real_compute_log2(pivot) > 2 * (double)exponent - 0.85 * (double)bits)
        pnc_real_compute_inverse_root(pivot);
    else
        pnc_reals_fill(pivot, 0, 1);
}

bool pnc_dense_new(pnc_context *context, size_t bits, size_t rows, pnc_dense *d) {
    d->bits = bits;
    d->panels = (rows + PNC_PANEL - 1) / PNC_PANEL;
    return pnc_reals_new(context, bits, pnc_get_panel_offset(d->panels), &d->numbers) &&
           PNC_NEW(context, d->exponents, d->panels * PNC_PANEL) &&
           (d->numbers.plain ||
            pnc_slices_new(context, bits, pnc_get_panel_offset(d->panels), &d->slices));
}

/* Tile j of panel i, once panel j is done up to there. */
static void factor_tile(const factoriser *f, size_t i, size_t j) {
    pnc_dense *d = f->dense;
    const size_t first = j * PNC_PANEL,
                 offsets[] = {pnc_get_panel_offset(i), pnc_get_panel_offset(j)};
    const long *const exponents[] = {d->exponents + i * PNC_PANEL, d->exponents + first};
    const pnc_reals tile = pnc_dense_get_entry(d, i, first),
                    diagonal = pnc_dense_get_entry(d, j, first);
    if (tile.plain)
        f->kernel(tile.plain, d->numbers.plain + offsets[0], d->numbers.plain + offsets[1], first);
    else
        pnc_slices_subtract(&d->slices, f->kernel, tile, offsets, exponents, first);
    for (size_t k = 0; k < PNC_PANEL; k++) {
        const pnc_reals column = pnc_get_reals_from(tile, k * PNC_PANEL),
                        pivot = pnc_get_reals_from(diagonal, k * PNC_PANEL + k);
        for (size_t earlier = 0; earlier < k; earlier++)
            pnc_subtract_multiple(column, nullptr, pnc_get_reals_from(tile, earlier * PNC_PANEL),
                                  pnc_get_reals_from(diagonal, earlier * PNC_PANEL + k), PNC_PANEL);
        if (i != j) {
            pnc_reals_scale(column, pivot, PNC_PANEL);
            continue;
        }
        pnc_apply_pivot(pivot, d->bits, exponents[0][k]);
        pnc_reals_fill(column, 0, k);
        pnc_reals_scale(pnc_get_reals_from(pivot, 1), pivot, PNC_PANEL - 1 - k);
    }
    if (tile.wide && i != j)
        pnc_slices_store(&d->slices, offsets[0] + first * PNC_PANEL, tile, exponents[0]);
}

/* Only the calling thread has a context, and looks at the budget. */
static void factor_bands(factoriser *f, pnc_context *context) {
    const size_t panels = f->dense->panels;
    for (size_t top; (top = atomic_fetch_add(&f->next_band, BAND)) < panels;) {
        const size_t end = top + BAND < panels ? top + BAND : panels;
        for (size_t j = 0; j < end; j++) {
            while (j < top && f->finished <= j && !f->stopped)
                sched_yield();
            if (context && (f->dense->numbers.wide || j % PNC_PANEL == 0) &&
                !pnc_poll_budget(context))
                f->stopped = true;
            if (f->stopped)
                return;
            for (size_t i = j < top ? top : j; i < end; i++)
                factor_tile(f, i, j);
        }
        f->finished = end;
    }
}

static void *help(void *data) {
    factor_bands(data, nullptr);
    return nullptr;
}

bool pnc_dense_factor(pnc_context *context, pnc_dense *d) {
    factoriser f = {.dense = d, .kernel = pnc_select_kernel()};
    pthread_t helper;
    const size_t rows = d->panels * PNC_PANEL, planes = d->slices.digits * d->slices.digits / 2 + 1;
    if (!pnc_charge_work(context,
                         rows * rows / 4 * (rows / 64 * planes + 4 * pnc_get_real_work(d->bits))))
        return false;
    const bool is_helped = d->numbers.plain && d->panels >= MIN_SIZE_FOR_THREAD &&
                           pnc_may_use_thread(context) &&
                           pnc_start_thread(context, &helper, help, &f);
    factor_bands(&f, context);
    if (is_helped)
        pthread_join(helper, nullptr);
    return !f.stopped;
}

void pnc_dense_solve(const pnc_dense *d, pnc_reals v) {
    for (size_t i = 0; i < d->panels; i++) {
        const size_t first = i * PNC_PANEL;
        for (size_t j = 0; j < first; j++)
            pnc_subtract_multiple(pnc_get_reals_from(v, first), nullptr,
                                  pnc_dense_get_entry(d, i, j), pnc_get_reals_from(v, j),
                                  PNC_PANEL);
        for (size_t k = 0; k < PNC_PANEL; k++) {
            const pnc_reals pivot = pnc_get_reals_from(pnc_dense_get_entry(d, i, first + k), k),
                            own = pnc_get_reals_from(v, first + k);
            pnc_reals_scale(own, pivot, 1);
            pnc_subtract_multiple(pnc_get_reals_from(own, 1), nullptr, pnc_get_reals_from(pivot, 1),
                                  own, PNC_PANEL - 1 - k);
        }
    }
    for (size_t i = d->panels; i--;) {
        const size_t first = i * PNC_PANEL;
        for (size_t k = PNC_PANEL; k--;) {
            const pnc_reals pivot = pnc_get_reals_from(pnc_dense_get_entry(d, i, first + k), k),
                            own = pnc_get_reals_from(v, first + k);
            pnc_subtract_dot(own, pnc_get_reals_from(pivot, 1), pnc_get_reals_from(own, 1), nullptr,
                             PNC_PANEL - 1 - k);
            pnc_reals_scale(own, pivot, 1);
        }
        for (size_t j = 0; j < first; j++)
            pnc_subtract_dot(pnc_get_reals_from(v, j), pnc_dense_get_entry(d, i, j),
                             pnc_get_reals_from(v, first), nullptr, PNC_PANEL);
    }
}

void pnc_dense_free(pnc_dense *d) {
    pnc_reals_free(&d->numbers);
    pnc_free(d->exponents);
    pnc_slices_free(&d->slices);
    *d = (pnc_dense){0};
}
