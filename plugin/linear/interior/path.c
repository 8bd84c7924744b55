#include "linear/interior/path.h"

#include <math.h>

/* Every point has x∘z >= neighbourhood * μ. From there the Newton step toward μ / 2 can be followed
 * for at least neighbourhood / columns of its length, which is what bounds the number of steps. */
static const double neighbourhood = 1e-3;
/* A step of Mehrotra's that lowers μ by this share needs no comparison with that safe one. */
static const double good_progress = 0.25;
/* A leap leaves less than this share of μ, and this many times what the path's bend could take. */
static const double shortest_leap = 1e-3;
static constexpr int LEAP_MARGIN = 8;

static bool factor(pnc_path *p) {
    pnc_reals_divide(p->d, p->point.x, p->point.z, p->columns);
    return pnc_normal_factor(&p->normal, p->d);
}

static bool allocate_point(pnc_path *p, pnc_primal_dual *point) {
    const pnc_normal *n = &p->normal;
    return pnc_reals_new(n->context, n->bits, p->columns, &point->x) &&
           pnc_reals_new(n->context, n->bits, p->columns, &point->z) &&
           pnc_normal_allocate_vector(n, &point->y);
}

bool pnc_path_start(pnc_path *p) {
    pnc_context *context = p->normal.context;
    pnc_reals *const vectors[] = {&p->d, &p->mu, &p->gap, &p->aim, &p->by_column};
    p->rows = p->normal.structure->rows;
    p->columns = p->normal.structure->matrix.columns;
    bool ok = pnc_normal_start(&p->normal) && allocate_point(p, &p->point) &&
              allocate_point(p, &p->steps[0]) && allocate_point(p, &p->steps[1]) &&
              pnc_normal_allocate_vector(&p->normal, &p->by_row) &&
              PNC_NEW(context, p->centrality, p->columns) &&
              PNC_NEW(context, p->growths[0], p->columns) &&
              PNC_NEW(context, p->growths[1], p->columns);
    for (size_t i = 0; ok && i < PNC_LENGTH(vectors); i++)
        ok = pnc_reals_new(context, p->normal.bits, p->columns, vectors[i]);
    if (!ok)
        return false;
    /* This is x = z = e for the matrix that is scaled without rounding. */
    for (size_t j = 0; j < p->columns; j++) {
        pnc_reals_fill(pnc_get_reals_from(p->point.x, j), exp2(p->normal.scaling->remainders[j]),
                       1);
        pnc_reals_fill(pnc_get_reals_from(p->point.z, j), exp2(-p->normal.scaling->remainders[j]),
                       1);
    }
    return factor(p);
}

static void compute_quotients(const pnc_path *p, pnc_reals u, pnc_reals v, double *quotients) {
    pnc_reals_divide(p->by_column, u, v, p->columns);
    for (size_t j = 0; j < p->columns; j++)
        quotients[j] = pnc_real_to_double(pnc_get_reals_from(p->by_column, j));
}

/* The Newton step that adds `aim` to x∘z, and removes `fraction` of C x and of the gap s = z −
 * Cᵀy:
 *
 *     (C D Cᵀ) dy = C (aim / z + share (D s + x))        dz = Cᵀdy − share s        dx = (aim −
 * x∘dz) / z */
static bool find_step(pnc_path *p, double fraction, const pnc_primal_dual *step) {
    const size_t n = p->columns;
    pnc_reals_multiply(step->x, p->d, p->gap, n);
    pnc_reals_combine(step->x, 1, step->x, 1, p->point.x, n);
    pnc_reals_divide(p->by_column, p->aim, p->point.z, n);
    pnc_reals_combine(step->x, -fraction, step->x, -1, p->by_column, n);
    pnc_normal_balance(&p->normal, step->y, step->x);
    if (!pnc_normal_solve(&p->normal, step->y))
        return false;
    pnc_reals_combine(step->z, fraction, p->gap, 0, p->gap, n);
    pnc_normal_subtract_rises(&p->normal, step->z, step->y);
    pnc_reals_multiply(step->x, p->d, step->z, n);
    pnc_reals_combine(step->x, 1, step->x, 1, p->by_column, n);
    pnc_reals_combine(step->z, -1, step->z, 0, step->z, n);
    compute_quotients(p, step->x, p->point.x, p->growths[0]);
    compute_quotients(p, step->z, p->point.z, p->growths[1]);
    return true;
}

/* How much of the latest step keeps x and z positive, up to all of it. */
static double get_max_step_length(const pnc_path *p) {
    double steepest = -1;
    for (size_t side = 0; side < 2; side++)
        for (size_t j = 0; j < p->columns; j++)
            steepest = p->growths[side][j] < steepest ? p->growths[side][j] : steepest;
    return -1 / steepest;
}

static bool is_central(const pnc_path *p, double length) {
    double sum = 0, min = INFINITY;
    for (size_t j = 0; j < p->columns; j++) {
        const double product =
            p->centrality[j] * (1 + length * p->growths[0][j]) * (1 + length * p->growths[1][j]);
        sum += product;
        min = product < min ? product : min;
    }
    const double mean = sum / (double)p->columns;
    return min >= neighbourhood * mean && mean < 1;
}

/* About the most of the latest step that stays in the neighbourhood; 0 if that is less than is
 * safe. */
static double choose_length(const pnc_path *p) {
    const double min = neighbourhood / (4 * (double)p->columns);
    double length = get_max_step_length(p), cut = 1e-3;
    while ((length *= 1 - cut) >= min && !is_central(p, length))
        cut = fmin(3 * cut, 0.5);
    return length >= min ? length : 0;
}

/* Sets `aim` to what takes x∘z to `target` times μ. */
static void compute_direction(const pnc_path *p, double target) {
    pnc_reals_multiply(p->aim, p->point.x, p->point.z, p->columns);
    pnc_reals_combine(p->aim, target, p->mu, -1, p->aim, p->columns);
}

/* Where the path runs straight, the step toward μ = 0 can be followed so nearly to its end that a
 * double could not tell the length from 1. So this works with the share that is left. It gives 1 if
 * the step is no such one. Leaving θ takes x∘z to θ + (1 - θ)² (dx / x) (dz / z) times itself. */
static double choose_leap(const pnc_path *p) {
    double bend = 0, sum = 0, min = INFINITY;
    for (size_t j = 0; j < p->columns; j++)
        bend = fmax(bend, fabs(p->growths[0][j] * p->growths[1][j]));
    const double floor =
        exp2(fmax(-1000, -pnc_real_compute_log2(p->mu) - (double)p->normal.bits / 2));
    const double left = fmax(LEAP_MARGIN * bend, floor);
    if (!(left < shortest_leap))
        return 1;
    for (size_t j = 0; j < p->columns; j++) {
        const double product = p->centrality[j] * (1 + p->growths[0][j] * p->growths[1][j] / left);
        sum += product;
        min = fmin(min, product);
    }
    return min >= LEAP_MARGIN * neighbourhood * sum / (double)p->columns ? left : 1;
}

/* Mehrotra's: the step toward μ = 0, just found, shows how far to aim, and what the second order
 * will add. */
static bool correct_direction(pnc_path *p, const pnc_primal_dual *step, double *fraction) {
    const double target = fmax(pow(1 - get_max_step_length(p), 3), 1e-6);
    compute_direction(p, target);
    pnc_reals_multiply(p->by_column, step->x, step->z, p->columns);
    pnc_reals_combine(p->aim, 1, p->aim, -1, p->by_column, p->columns);
    *fraction = 1 - target;
    return find_step(p, *fraction, step);
}

static void move_point(pnc_path *p, const pnc_primal_dual *step, double length) {
    pnc_reals_combine(p->point.x, 1, p->point.x, length, step->x, p->columns);
    pnc_reals_combine(p->point.y, 1, p->point.y, length, step->y, p->rows);
    pnc_reals_combine(p->point.z, 1, p->point.z, length, step->z, p->columns);
}

bool pnc_path_advance(pnc_path *p, bool *moved) {
    const pnc_primal_dual *point = &p->point, *step = &p->steps[0];
    double fraction = 0;
    p->normal.context->solver_steps++;
    pnc_reals_multiply(p->aim, point->x, point->z, p->columns);
    pnc_reals_compute_mean(p->mu, p->aim, p->columns);
    compute_quotients(p, p->aim, p->mu, p->centrality);
    pnc_reals_combine(p->gap, 1, point->z, 0, point->z, p->columns);
    pnc_normal_subtract_rises(&p->normal, p->gap, point->y);
    compute_direction(p, 0);
    if (!find_step(p, 1, step))
        return false;
    const double left = choose_leap(p);
    if (left < 1) {
        move_point(p, step, 1);
        move_point(p, step, -left);
        *moved = true;
        return factor(p);
    }
    if (!correct_direction(p, step, &fraction))
        return false;
    double length = choose_length(p);
    if (length * fraction < good_progress) {
        compute_direction(p, 0.5);
        if (!find_step(p, 0.5, &p->steps[1]))
            return false;
        const double safe = choose_length(p);
        step = safe / 2 > length * fraction ? &p->steps[1] : step;
        length = step == p->steps ? length : safe;
    }
    *moved = length > 0;
    if (!*moved)
        return true;
    move_point(p, step, length);
    return factor(p);
}

static void free_point(pnc_primal_dual *point) {
    pnc_reals_free(&point->x);
    pnc_reals_free(&point->y);
    pnc_reals_free(&point->z);
}

void pnc_path_free(pnc_path *p) {
    pnc_reals *const vectors[] = {&p->d, &p->mu, &p->gap, &p->aim, &p->by_column, &p->by_row};
    pnc_normal_free(&p->normal);
    free_point(&p->point);
    free_point(&p->steps[0]);
    free_point(&p->steps[1]);
    for (size_t i = 0; i < PNC_LENGTH(vectors); i++)
        pnc_reals_free(vectors[i]);
    pnc_free(p->centrality);
    pnc_free(p->growths[0]);
    pnc_free(p->growths[1]);
}
