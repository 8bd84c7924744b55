/* The columns with x > z are guessed to be the cyclic ones. The flow must then balance on them
 * alone, and the ranking must be level on them. Each is taken as integers and refined by least
 * squares, which refutes a wrong guess cheaply. Then it is cut to a few bits, and a basis of those
 * columns removes the last error exactly. Both lie deep inside their faces, so with enough bits the
 * signs stay. */
#include "linear/interior/rounding.h"

#include "linear/basis.h"

#include <limits.h>
#include <math.h>

static constexpr int FAR_APART = 6; /* bits between x and z */
static constexpr int TRIAL_BITS =
    40; /* of the first refinement, which tests the guess; and twice those of an entry */
static constexpr int LONG_ANYWAY =
    4000; /* bits in a basis's rows together, past which few bits are not worth a try */
static constexpr int NOISE_BITS =
    20; /* of an error that cutting to integers may leave, and then some */
static constexpr int MIN_GAIN = 2;      /* bits, for a round of refinement in doubles */
static constexpr int MIN_WIDE_GAIN = 5; /* and with more bits, where rounds are costly */
static constexpr int MAX_ATTEMPTS = 4;

/* The flow or the ranking. */
typedef struct {
    bool is_ranking;
    size_t size, equations;
    const long *exponents, *equation_exponents; /* of the scaling */
    long base;                                  /* the least of `exponents` */
    pnc_int *point, *error;
    long bits; /* `point` is the path's, scaled back and times 2^(bits - base) */
    long min;  /* bits at which its smallest positive part begins to show */
} side;

typedef struct {
    pnc_context *context;
    pnc_path *path;
    const pnc_system *system;
    bool *is_cyclic;
    pnc_indices cyclic;
    side sides[2];
    pnc_basis basis;
    bool is_factored;
    size_t entry_bits;
    pnc_int number;
} rounder;

bool pnc_should_round(const pnc_path *path) {
    for (size_t j = 0; j < path->columns; j++)
        if (!(fabs(pnc_real_compute_log2(pnc_get_reals_from(path->d, j))) > FAR_APART))
            return false;
    return true;
}

/* Sets `error` to C x, or to y C on the cyclic columns. Returns the size of the largest, scaled. */
static long measure_error(const rounder *r, const side *s, const pnc_int *point) {
    long largest = LONG_MIN;
    for (size_t i = 0; i < s->equations; i++)
        pnc_int_clear(&s->error[i]);
    for (size_t k = 0; k < r->cyclic.count; k++) {
        const uint32_t j = r->cyclic.items[k];
        if (s->is_ranking)
            pnc_span_compute_dot_product(&s->error[j], pnc_get_row(&r->system->columns, j), point);
        else
            pnc_span_add_to(s->error, point[j], pnc_get_row(&r->system->columns, j));
    }
    for (size_t i = 0; i < s->equations; i++) {
        const long size =
            (long)pnc_int_count_bits(s->error[i]) + s->equation_exponents[i] + s->base;
        largest = size > largest && !pnc_int_is(s->error[i], 0) ? size : largest;
    }
    r->context->work += r->system->columns.entries.count * (2 + (size_t)s->bits / 16);
    return largest;
}

/* Removes most of `error`, by the least change in the path's own measure. */
static bool correct_residual(rounder *r, side *s, long size) {
    pnc_path *p = r->path;
    for (size_t i = 0; i < s->equations; i++)
        pnc_real_from_int(pnc_get_reals_from(s->is_ranking ? p->by_column : p->by_row, i),
                          s->error[i], s->equation_exponents[i] + s->base - size);
    if (s->is_ranking) {
        pnc_reals_multiply(p->by_column, p->by_column, p->d, p->columns);
        pnc_normal_balance(&p->normal, p->by_row, p->by_column);
    }
    if (!pnc_normal_solve(&p->normal, p->by_row))
        return false;
    if (!s->is_ranking) {
        pnc_reals_fill(p->by_column, 0, p->columns);
        pnc_normal_subtract_rises(&p->normal, p->by_column, p->by_row);
        pnc_reals_multiply(p->by_column, p->by_column, p->d, p->columns);
    }
    for (size_t i = 0; i < s->size; i++)
        if (s->is_ranking || r->is_cyclic[i]) {
            pnc_real_to_int(&r->number,
                            pnc_get_reals_from(s->is_ranking ? p->by_row : p->by_column, i),
                            s->exponents[i] - s->base + size);
            pnc_int_add(&s->point[i], s->point[i], r->number);
        }
    return true;
}

/* Whether the flow is positive on the cyclic columns, or the ranking rises on all others. */
static bool has_signs(rounder *r, const side *s, const pnc_int *point) {
    for (uint32_t j = 0; j < r->path->columns; j++) {
        if (r->is_cyclic[j] == s->is_ranking)
            continue;
        if (s->is_ranking)
            pnc_span_compute_dot_product(&r->number, pnc_get_row(&r->system->columns, j), point);
        if (pnc_int_get_sign(s->is_ranking ? r->number : point[j]) <= 0)
            return false;
    }
    return true;
}

/* Makes the point good to `bits`. *holds is false if it loses a sign, or stops gaining. */
static bool refine_solution(rounder *r, side *s, long bits, bool *holds) {
    for (size_t i = 0; bits + NOISE_BITS > s->bits && i < s->size; i++)
        pnc_int_shift(&s->point[i], s->point[i], (size_t)(bits + NOISE_BITS - s->bits));
    s->bits = bits + NOISE_BITS > s->bits ? bits + NOISE_BITS : s->bits;
    const long min_gain = r->path->normal.bits == PNC_DOUBLE_BITS ? MIN_GAIN : MIN_WIDE_GAIN;
    for (long before = LONG_MAX;;) {
        const long size = measure_error(r, s, s->point);
        *holds = size <= before - min_gain &&
                 (before == LONG_MAX && size > NOISE_BITS ? true : has_signs(r, s, s->point));
        if (!*holds || size <= NOISE_BITS)
            return true;
        if (!correct_residual(r, s, size))
            return false;
        before = size;
    }
}

static bool start_side(rounder *r, bool is_ranking) {
    const pnc_path *p = r->path;
    const pnc_scaling *scaling = p->normal.scaling;
    side *s = &r->sides[is_ranking];
    double smallest = 0;
    *s =
        is_ranking
            ? (side){true, p->rows, p->columns, scaling->rows, scaling->columns, .base = LONG_MAX}
            : (side){false, p->columns, p->rows, scaling->columns, scaling->rows, .base = LONG_MAX};
    if (!PNC_NEW(r->context, s->point, s->size) || !PNC_NEW(r->context, s->error, s->equations))
        return false;
    for (size_t i = 0; i < s->size; i++)
        s->base = s->exponents[i] < s->base ? s->exponents[i] : s->base;
    for (size_t j = 0; j < p->columns; j++)
        if (r->is_cyclic[j] != is_ranking)
            smallest = fmin(smallest, pnc_real_compute_log2(pnc_get_reals_from(
                                          is_ranking ? p->point.z : p->point.x, j)));
    s->min = lround(fmin(-smallest, 2 * PNC_DEEPEST_PATH * (double)p->normal.bits));
    s->bits = s->min + TRIAL_BITS + 2 * (long)r->entry_bits;
    /* Without an excluded column the ranking is 0. */
    for (size_t i = 0; i < s->size; i++)
        if (is_ranking ? r->cyclic.count < p->columns : r->is_cyclic[i])
            pnc_real_to_int(&s->point[i],
                            pnc_get_reals_from(is_ranking ? p->point.y : p->point.x, i),
                            s->exponents[i] - s->base + s->bits);
    return true;
}

/* Cuts the point to `bits`, and makes that exact. A prime that hides some of the rank is replaced.
 */
static bool make_exact(rounder *r, side *s, long bits, pnc_int *exact, long *moved) {
    pnc_int unit = {0}, half = {0};
    bool ok = true;
    pnc_int_shift(&half, PNC_INT(1), (size_t)(s->bits - bits - 1));
    pnc_int_shift(&unit, half, 1);
    for (; ok; pnc_basis_change_prime(&r->basis), r->is_factored = false) {
        for (size_t i = 0; i < s->size; i++) {
            pnc_int_add(&exact[i], s->point[i], half);
            pnc_int_divide(&exact[i], exact[i], unit);
        }
        *moved = 0;
        if (measure_error(r, s, exact) == LONG_MIN)
            break;
        ok = (r->is_factored || pnc_basis_factor(r->context, &r->basis, r->cyclic.items,
                                                 r->cyclic.count, r->cyclic.count, nullptr)) &&
             pnc_basis_correct(r->context, &r->basis, s->is_ranking, s->error, exact, moved);
        r->is_factored = true;
        if (ok && measure_error(r, s, exact) == LONG_MIN)
            break;
    }
    pnc_int_clear(&unit);
    pnc_int_clear(&half);
    return ok;
}

/* Few bits keep the certificate short. How far the basis then moves the point tells how many it
 * needs. */
static bool round_side(rounder *r, side *s, pnc_int *exact, bool *holds) {
    const bool is_long =
        r->entry_bits > PNC_HARMLESS_BITS && r->entry_bits * r->path->rows > LONG_ANYWAY;
    long bits = is_long && !s->is_ranking ? s->bits - NOISE_BITS : s->min + 2, moved = 0;
    for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
        if (!refine_solution(r, s, bits, holds) ||
            (*holds && !make_exact(r, s, bits, exact, &moved)))
            return false;
        if (!*holds || has_signs(r, s, exact))
            return true;
        bits = s->min + moved + 3 > bits + 3 ? s->min + moved + 3 : bits + 3;
        bits += attempt == 1 ? 0 : attempt == 2 ? NOISE_BITS : (long)r->path->normal.bits;
    }
    *holds = false;
    return true;
}

bool pnc_round_solution(pnc_path *path, pnc_cone *cone, bool *solved) {
    const pnc_system *system = &path->normal.structure->system;
    rounder r = {path->normal.context, path, system,
                 .basis = {.system = system, .prime = PNC_FIRST_PRIME},
                 .entry_bits = pnc_count_entry_bits(system)};
    pnc_int *const exact[] = {cone->flow, cone->ranking};
    bool ok = PNC_NEW(r.context, r.is_cyclic, path->columns);
    for (uint32_t j = 0; ok && j < path->columns; j++) {
        r.is_cyclic[j] = pnc_real_compute_log2(pnc_get_reals_from(path->d, j)) > 0;
        ok = !r.is_cyclic[j] || PNC_PUSH(r.context, r.cyclic, j);
    }
    *solved = true;
    for (size_t i = 0; ok && *solved && i < 2; i++)
        ok = start_side(&r, i) && refine_solution(&r, &r.sides[i], r.sides[i].bits, solved);
    for (size_t i = 0; ok && *solved && i < 2; i++)
        ok = round_side(&r, &r.sides[i], exact[i], solved);
    for (side *s = r.sides; s < r.sides + 2; s++) {
        pnc_ints_free(s->point, s->size);
        pnc_ints_free(s->error, s->equations);
    }
    pnc_free(r.is_cyclic);
    pnc_free(r.cyclic.items);
    pnc_basis_free(&r.basis);
    pnc_int_clear(&r.number);
    return ok;
}
