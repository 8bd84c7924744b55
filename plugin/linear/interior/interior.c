/* Why polynomially many bits b are enough, for n columns and L bits in all. Until the guess is
 * right, μ >= 2^-O(L). As x∘z >= μ / 1000 and x + z is bounded, every entry of D lies within
 * 2^±O(L). A pivot of C D Cᵀ is a quotient of two of its minors, and by Cauchy and Binet each minor
 * is a sum of squared integer minors of C times products from D. So a pivot is either 0 or at least
 * 2^-O(nL).
 *
 * A pivot is dropped when it lies 0.85b bits below its row, while rounding moves it by a share of
 * 2^(O(nL) - b). For large b that drops exactly the rows which depend on earlier ones, so each step
 * is the true Newton step, up to a like share.
 *
 * Step lengths are doubles. Any length is good that keeps the point in the neighbourhood, and that
 * test uses only dx / x, dz / z and x∘z / μ. For the plain step those are polynomial in n, and its
 * safe length passes by a margin far above a double's error. Each step aims at what is left of C x
 * and of z - Cᵀy as they then are, so errors do not add up. */
#include "linear/interior/interior.h"

#include "linear/basis.h"
#include "linear/interior/rounding.h"

#include <math.h>

static constexpr int LONG_COLUMN = 64; /* entries */
static constexpr int PIECE = 16;
static constexpr int SPARE_STEPS =
    40; /* beyond one for each bit of the precision, and of what μ has fallen */
static constexpr int LATE_GUESSES = 8; /* that may fail, with μ past the precision */
static constexpr int STALLED_STEPS =
    6; /* that do not halve μ, when it is near the limit of the precision */

typedef struct {
    pnc_context *context;
    pnc_system system;
    size_t max_length; /* entries in a column that stays whole */
} cutter;

static bool add_pieces(cutter *c, pnc_span column, int sign, uint32_t *first) {
    pnc_matrix *columns = &c->system.columns;
    const size_t size = pnc_count_entries(column), piece = size > c->max_length ? PIECE : size;
    pnc_int link = PNC_INT(1);
    bool ok = true;
    PNC_EACH (entry, column)
        if (pnc_int_count_bits(entry->value) > pnc_int_count_bits(link))
            pnc_int_shift(&link, PNC_INT(1), pnc_int_count_bits(entry->value) - 1);
    *first = pnc_count_rows(columns);
    for (size_t from = 0; ok && (from < size || *first == pnc_count_rows(columns)); from += piece) {
        const size_t to = from + piece < size ? from + piece : size;
        const pnc_entry links[] = {{c->system.rows - 1, PNC_INT(-1)}, {c->system.rows, PNC_INT(1)}};
        ok = pnc_vector_combine(c->context, &columns->entries, PNC_INT(sign),
                                size ? (pnc_span){column.begin + from, column.begin + to} : column,
                                link, (pnc_span){links + !from, links + 1 + (to < size)}) &&
             pnc_matrix_end_row(c->context, columns);
        c->system.rows += to < size;
    }
    pnc_int_clear(&link);
    return ok;
}

/* Cutting pays while it adds few rows. */
static size_t choose_max(const pnc_system *system) {
    for (size_t max_length = LONG_COLUMN + 2 * (size_t)sqrt(system->rows);; max_length *= 2) {
        size_t entries = 0;
        for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++) {
            const size_t size = pnc_count_entries(pnc_get_row(&system->columns, j));
            entries += size > max_length ? size : 0;
        }
        if (entries / PIECE <= system->rows)
            return max_length;
    }
}

bool pnc_interior_prepare(pnc_interior *interior) {
    if (interior->first_piece)
        return true;
    const pnc_system *system = interior->original;
    const uint32_t columns = pnc_count_rows(&system->columns);
    cutter c = {interior->context, {.rows = system->rows}, choose_max(system)};
    bool ok = PNC_NEW(interior->context, interior->first_piece, 2 * (size_t)columns);
    interior->context->progress.phase = "ordering the rows";
    for (uint32_t j = 0; ok && j < columns; j++)
        ok = add_pieces(&c, pnc_get_row(&system->columns, j), 1,
                        &interior->first_piece[2 * (size_t)j]) &&
             (!pnc_is_free(system, j) || add_pieces(&c, pnc_get_row(&system->columns, j), -1,
                                                    &interior->first_piece[2 * (size_t)j + 1]));
    ok = ok && pnc_structure_init(interior->context, &c.system, &interior->structure) &&
         pnc_scale_system(interior->context, &interior->structure.system, 0, &interior->scaling) &&
         PNC_NEW(interior->context, interior->seems_excluded, interior->structure.matrix.columns);
    pnc_system_free(&c.system);
    return ok;
}

/* A precision in which independent rows look dependent would follow the path of another system.
 * In doubles that costs less than asking. */
static bool covers_all_rows(pnc_interior *interior, const pnc_path *path, bool *sees) {
    const uint32_t rank = pnc_normal_get_rank(&path->normal);
    *sees = rank == path->rows || path->normal.bits == PNC_DOUBLE_BITS;
    if (!*sees && !interior->rank &&
        !pnc_find_rank(interior->context, &interior->structure.system, nullptr, &interior->rank))
        return false;
    *sees |= rank >= interior->rank;
    return true;
}

/* How far a path has come. */
typedef struct {
    double level; /* of μ, in bits, when it last halved */
    size_t steps, level_since;
    size_t late_guesses;
} progress;

/* Where flows or rises shrink along a chain, a path can go far past its precision, since each
 * number keeps its own digits. So it goes on for as long as it gains. */
static bool should_step(progress *p, const pnc_path *path) {
    const double bits = (double)path->normal.bits, level = pnc_real_compute_log2(path->mu);
    p->steps++;
    if (level < p->level - 1) {
        p->level = level;
        p->level_since = p->steps;
    }
    const bool is_stalled = p->level < -0.75 * bits && p->steps >= p->level_since + STALLED_STEPS;
    return !is_stalled && p->late_guesses < LATE_GUESSES && p->level > -PNC_DEEPEST_PATH * bits &&
           (double)p->steps < SPARE_STEPS + bits - p->level;
}

static bool follow_central_path(pnc_interior *interior, size_t bits, pnc_cone *cone, bool *solved) {
    pnc_path path = {.normal = {interior->context, &interior->structure, &interior->scaling, bits}};
    progress made = {0};
    bool goes_on = false;
    interior->context->progress.phase = "following the central path";
    bool ok = pnc_path_start(&path) && covers_all_rows(interior, &path, &goes_on);
    while (ok && goes_on && !*solved) {
        interior->context->progress.phase = "following the central path";
        ok = pnc_path_advance(&path, &goes_on);
        if (ok && goes_on && pnc_should_round(&path)) {
            interior->context->progress.phase = "rounding to an exact solution";
            ok = pnc_round_solution(&path, cone, solved);
            made.late_guesses += pnc_real_compute_log2(path.mu) < -(double)bits;
        }
        goes_on &= should_step(&made, &path);
    }
    for (size_t j = 0; ok && j < path.columns; j++)
        interior->seems_excluded[j] = !(pnc_real_compute_log2(pnc_get_reals_from(path.d, j)) > 0);
    pnc_path_free(&path);
    return ok;
}

bool pnc_interior_solve(pnc_interior *interior, size_t bits, pnc_cone *cone, bool *solved) {
    pnc_cone of_pieces = {0};
    const bool ok = pnc_interior_prepare(interior) &&
                    pnc_cone_init(interior->context, &interior->structure.system, &of_pieces) &&
                    follow_central_path(interior, bits, &of_pieces, solved);
    if (ok && *solved)
        pnc_interior_take(interior, &of_pieces, cone);
    pnc_cone_free(&of_pieces);
    return ok;
}

void pnc_interior_take(const pnc_interior *interior, const pnc_cone *of_pieces, pnc_cone *cone) {
    for (uint32_t j = 0; j < cone->columns; j++) {
        const uint32_t *pieces = &interior->first_piece[2 * (size_t)j];
        pnc_int_subtract(&cone->flow[j], of_pieces->flow[pieces[0]],
                         pnc_is_free(interior->original, j) ? of_pieces->flow[pieces[1]]
                                                            : PNC_INT(0));
    }
    for (uint32_t p = 0; p < cone->rows; p++)
        pnc_int_set(&cone->ranking[p], of_pieces->ranking[interior->structure.position[p]]);
}

void pnc_interior_free(pnc_interior *interior) {
    pnc_structure_free(&interior->structure);
    pnc_scaling_free(&interior->scaling);
    pnc_free(interior->first_piece);
    pnc_free(interior->seems_excluded);
}
