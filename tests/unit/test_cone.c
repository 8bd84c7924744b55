#include "tests/unit/support.h"

#include "base/table.h"
#include "linear/basis.h"
#include "linear/component_solver.h"
#include "linear/cone.h"
#include "linear/elimination.h"
#include "linear/fold.h"
#include "linear/interior/dense.h"
#include "linear/interior/interior.h"
#include "linear/vertex.h"

#include <math.h>

static uint64_t state;

static int64_t get_random_in_range(int64_t min, int64_t max) {
    return min + (int64_t)(pnc_generate_random(&state) % (uint64_t)(max - min + 1));
}

static void end_column(pnc_system *system, size_t begin) {
    pnc_vector_normalise(&system->columns.entries, begin);
    require_success(pnc_matrix_end_row(context, &system->columns));
}

static pnc_system make_random_system(uint32_t rows, uint32_t columns, int64_t largest) {
    pnc_system system = {.rows = rows};
    for (uint32_t j = 0; j < columns; j++) {
        const size_t begin = system.columns.entries.count;
        for (int64_t k = get_random_in_range(1, 4); k--;)
            require_success(pnc_vector_push(context, &system.columns.entries,
                                            (uint32_t)get_random_in_range(0, rows - 1),
                                            PNC_INT(get_random_in_range(-largest, largest))));
        end_column(&system, begin);
    }
    return system;
}

/* Every column's entries add up to 0, but every fifth's to 1, which no double can see. */
static pnc_system make_nearly_balanced_system(uint32_t rows) {
    pnc_system system = {.rows = rows};
    for (uint32_t j = 0; j < 5 * rows; j++) {
        const size_t begin = system.columns.entries.count;
        int64_t rest = j % 5 == 4;
        for (int k = 0; k < 5; k++) {
            const int64_t value =
                k < 4 ? get_random_in_range(-100000000000000000, 100000000000000000) : rest;
            require_success(pnc_vector_push(context, &system.columns.entries,
                                            (uint32_t)get_random_in_range(0, rows - 1),
                                            PNC_INT(value)));
            rest -= value;
        }
        end_column(&system, begin);
    }
    return system;
}

static pnc_system get_system(const char *net_text) {
    pnc_net *net = parse_net(net_text);
    const pnc_system system = {net->change, net->places, nullptr};
    net->change = (pnc_matrix){0};
    pnc_net_free(net);
    return system;
}

/* A flow and a ranking that are complementary prove each other right. Frees the cone, and returns
 * how many columns it excludes. */
static size_t assert_solved(const pnc_system *system, pnc_cone *cone) {
    pnc_int *balance = nullptr, rise = {0};
    size_t excluded = 0;
    bool right = true;
    require_success(PNC_NEW(context, balance, system->rows));
    for (uint32_t j = 0; j < cone->columns; j++) {
        pnc_span_add_to(balance, cone->flow[j], pnc_get_row(&system->columns, j));
        pnc_span_compute_dot_product(&rise, pnc_get_row(&system->columns, j), cone->ranking);
        const int flows = pnc_int_get_sign(cone->flow[j]), rises = pnc_int_get_sign(rise);
        right &= pnc_is_free(system, j) ? !rises : flows >= 0 && rises >= 0 && flows + rises == 1;
        excluded += rises > 0;
    }
    for (uint32_t p = 0; p < system->rows; p++)
        right &= pnc_int_is(balance[p], 0);
    CU_ASSERT(right);
    pnc_ints_free(balance, system->rows);
    pnc_int_clear(&rise);
    pnc_cone_free(cone);
    return excluded;
}

static size_t find_excluded_by_interior(const pnc_system *system) {
    pnc_cone cone = {0};
    pnc_interior interior = {context, .original = system};
    bool solved = false;
    require_success(pnc_cone_init(context, system, &cone));
    for (size_t bits = PNC_DOUBLE_BITS; !solved; bits = bits < 128 ? 128 : 2 * bits)
        require_success(pnc_interior_solve(&interior, bits, &cone, &solved));
    pnc_interior_free(&interior);
    return assert_solved(system, &cone);
}

static size_t find_excluded_as_part(const pnc_system *system) {
    pnc_cone cone = {0};
    require_success(pnc_cone_init(context, system, &cone) &&
                    pnc_solve_part(context, system, &cone));
    return assert_solved(system, &cone);
}

/* SIZE_MAX if the vertex is no solution. */
static size_t find_excluded_at_vertex(const pnc_system *system) {
    pnc_cone cone = {0};
    bool solved = false;
    require_success(pnc_cone_init(context, system, &cone) &&
                    pnc_solve_at_vertex(context, system, &cone, &solved));
    const size_t excluded = solved ? assert_solved(system, &cone) : SIZE_MAX;
    pnc_cone_free(&cone);
    return excluded;
}

static size_t find_excluded_after_elimination(const pnc_system *system) {
    pnc_cone cone = {0};
    require_success(pnc_cone_solve(context, system, &cone));
    return assert_solved(system, &cone);
}

/* A new last row that is the sum of the first two. */
static pnc_system add_dependent_row(pnc_system system) {
    pnc_system more = {.rows = system.rows + 1};
    for (uint32_t j = 0; j < pnc_count_rows(&system.columns); j++) {
        const size_t begin = more.columns.entries.count;
        PNC_EACH (entry, pnc_get_row(&system.columns, j))
            require_success(
                pnc_vector_push(context, &more.columns.entries, entry->index, entry->value) &&
                (entry->index > 1 ||
                 pnc_vector_push(context, &more.columns.entries, system.rows, entry->value)));
        end_column(&more, begin);
    }
    pnc_system_free(&system);
    return more;
}

static void make_weights_long(pnc_system *system) {
    pnc_int large = number("10000000000000000000000000000000000000000000000000000000000000000000000"
                           "00000000000000000000000000007");
    for (size_t i = 0; i < system->columns.entries.count; i++)
        if (get_random_in_range(0, 2))
            pnc_int_add_product(&system->columns.entries.items[i].value, large,
                                PNC_INT(get_random_in_range(-2, 2) | 1));
    pnc_int_clear(&large);
}

static void test_solvers_agree_on_random_systems(void) {
    size_t vertices = 0, empty = 0, full = 0;
    state = 1;
    for (int round = 0; round < 1000; round++) {
        const uint32_t rows = (uint32_t)get_random_in_range(1, round % 20 ? 14 : 8),
                       columns = (uint32_t)get_random_in_range(1, 4 * (int64_t)rows);
        pnc_system system =
            make_random_system(rows, columns, round % 3 ? round % 3 : 1000000000000);
        if (round % 20 == 0)
            make_weights_long(&system);
        if (round % 7 < 2)
            system = add_dependent_row(system);
        const size_t excluded = find_excluded_after_elimination(&system);
        CU_ASSERT_EQUAL(find_excluded_by_interior(&system), excluded);
        empty += excluded == columns;
        full += !excluded;
        require_success(PNC_NEW(context, system.is_free, columns));
        system.is_free[0] = system.is_free[columns / 2] = true;
        const size_t fewer = find_excluded_by_interior(&system),
                     at_vertex = find_excluded_at_vertex(&system);
        CU_ASSERT(fewer <= excluded && (at_vertex == fewer || at_vertex == SIZE_MAX));
        CU_ASSERT_EQUAL(find_excluded_as_part(&system), fewer);
        vertices += at_vertex == fewer;
        pnc_system_free(&system);
    }
    CU_ASSERT(vertices > 700 && empty > 50 && full > 50);
}

static void test_wrong_hint_is_detected(void) {
    size_t refused = 0;
    state = 5;
    for (int round = 0; round < 300; round++) {
        pnc_system system = make_random_system(6, 12, 2);
        pnc_role roles[12];
        bool slack[6], solved = false;
        pnc_scaling scaling = {0};
        pnc_cone cone = {0};
        for (size_t j = 0; j < PNC_LENGTH(roles); j++) {
            roles[j] = (pnc_role)get_random_in_range(PNC_NONBASIC, PNC_BASIC_S);
            slack[j / 2] = get_random_in_range(0, 3) == 0;
        }
        require_success(pnc_scale_system(context, &system, 0, &scaling) &&
                        pnc_cone_init(context, &system, &cone) &&
                        pnc_apply_basis_hint(context, &system, &scaling,
                                             &(pnc_hint){true, roles, slack}, &cone, &solved));
        if (solved)
            assert_solved(&system, &cone);
        refused += !solved;
        pnc_cone_free(&cone);
        pnc_scaling_free(&scaling);
        pnc_system_free(&system);
    }
    CU_ASSERT(refused > 100);
}

static void test_panel_kernels(void) {
    constexpr int COLUMNS = 7;
    double a[COLUMNS * PNC_PANEL], b[COLUMNS * PNC_PANEL];
    for (size_t i = 0; i < PNC_LENGTH(a); i++) {
        a[i] = (double)get_random_in_range(-99, 99);
        b[i] = (double)get_random_in_range(-99, 99);
    }
    for (size_t index = 0; index < PNC_KERNEL_COUNT; index++) {
        double tile[PNC_TILE] = {0};
        if (!pnc_kernel_at(index))
            continue;
        pnc_kernel_at(index)(tile, a, b, COLUMNS);
        for (size_t i = 0; i < PNC_TILE; i++) {
            for (size_t k = 0; k < COLUMNS; k++)
                tile[i] += a[k * PNC_PANEL + i % PNC_PANEL] * b[k * PNC_PANEL + i / PNC_PANEL];
            CU_ASSERT_DOUBLE_EQUAL(tile[i], 0, 0);
        }
    }
}

/* The matrix min(i, j) + 1 takes the first unit vector to all ones. 600 rows get a second thread.
 */
static void test_dense_factor_precision(void) {
    static const size_t cases[][2] = {{PNC_DOUBLE_BITS, 600}, {128, 70}, {1024, 40}};
    for (size_t c = 0; c < PNC_LENGTH(cases); c++) {
        const size_t bits = cases[c][0], rows = cases[c][1];
        pnc_dense dense = {0};
        pnc_reals v, one;
        require_success(pnc_dense_new(context, bits, rows, &dense) &&
                        pnc_reals_new(context, bits, rows + PNC_PANEL, &v) &&
                        pnc_reals_new(context, bits, 1, &one));
        for (size_t i = 0; i < rows; i++) {
            dense.exponents[i] = 6;
            for (size_t j = 0; j <= i; j++)
                pnc_reals_fill(pnc_get_reals_from(pnc_dense_get_entry(&dense, i / PNC_PANEL, j),
                                                  i % PNC_PANEL),
                               3 * (double)(j + 1), 1);
        }
        pnc_reals_fill(v, 3, rows);
        pnc_reals_fill(one, 1, 1);
        require_success(pnc_dense_factor(context, &dense));
        pnc_dense_solve(&dense, v);
        pnc_reals_combine(v, 1, v, -1, one, 1);
        pnc_reals_multiply(v, v, v, rows);
        for (size_t i = 0; i < rows; i++)
            CU_ASSERT(pnc_real_compute_log2(pnc_get_reals_from(v, i)) / 2 < 20 - (double)bits);
        pnc_dense_free(&dense);
        pnc_reals_free(&v);
        pnc_reals_free(&one);
    }
}

/* Mostly moves of one token, which form circulations, and a few columns that touch most rows. */
static void test_long_columns_and_circulations_are_solved(void) {
    state = 2;
    for (int round = 0; round < 300; round++) {
        pnc_system system = {.rows = (uint32_t)get_random_in_range(4, 200)};
        pnc_vector *entries = &system.columns.entries;
        for (int64_t j = get_random_in_range(1, 3) * system.rows; j > -(round % 4); j--) {
            const size_t begin = entries->count;
            const int64_t row = get_random_in_range(0, system.rows - 1),
                          weight = get_random_in_range(0, 30) ? 1 : 2;
            for (uint32_t p = 0; j <= 0 && p < system.rows; p++)
                require_success(pnc_vector_push(
                    context, entries, p, PNC_INT(get_random_in_range(0, 2) * (j % 2 ? 1 : -1))));
            require_success(pnc_vector_push(context, entries, (uint32_t)row, PNC_INT(-weight)));
            require_success(pnc_vector_push(
                context, entries,
                (uint32_t)((row + get_random_in_range(-3, 3) + system.rows) % system.rows),
                PNC_INT(1)));
            end_column(&system, begin);
        }
        const size_t excluded = find_excluded_after_elimination(&system);
        CU_ASSERT(round % 5 || find_excluded_by_interior(&system) == excluded);
        pnc_system_free(&system);
    }
}

static void test_difference_below_double_precision(void) {
    state = 2;
    for (uint32_t rows = 14; rows < 60; rows += 26) {
        pnc_system system = make_nearly_balanced_system(rows);
        CU_ASSERT_EQUAL(find_excluded_after_elimination(&system), rows);
        CU_ASSERT_EQUAL(find_excluded_by_interior(&system), rows);
        pnc_system_free(&system);
    }
}

static void test_prime_dividing_entries(void) {
    state = 4;
    for (int round = 0; round < 200; round++) {
        pnc_system system = make_random_system(4, 9, 2);
        for (size_t i = 0; i < system.columns.entries.count; i++)
            if (get_random_in_range(0, 1))
                pnc_int_multiply(&system.columns.entries.items[i].value,
                                 system.columns.entries.items[i].value, PNC_INT(PNC_FIRST_PRIME));
        CU_ASSERT_EQUAL(find_excluded_by_interior(&system),
                        find_excluded_after_elimination(&system));
        pnc_system_free(&system);
    }
}

static void test_each_elimination_rule(void) {
    static const char *const nets[] = {
        "a: p q > r s; b: p p q q > r r s s; c: r s > p q; d: r r s s > p p q q", /* parallel */
        "a: > p q; b: > p q q",                                                   /* one sign */
        "a: p > q; b: q > r; c: r > s; d: s > t; e: t > p; f: p > r; g: q > s; h: r > t; i: s > p; "
        "j: t > q",                       /* a redundant row */
        "a: > p; b: p > q q q; c: q q >", /* one producer */
        "s: > a; t: a > b c; u: b > a c; v: c > a b; w: b >; x: c >; y: a > b b c; z: c > a a "
        "b"}; /* units */
    for (size_t i = 0; i < PNC_LENGTH(nets); i++) {
        pnc_system system = get_system(nets[i]);
        pnc_elimination elimination = {0};
        CU_ASSERT_FATAL(pnc_eliminate_columns(context, &system, &elimination));
        for (uint32_t j = 0; j < elimination.column_count; j++)
            CU_ASSERT_FALSE(elimination.columns[j].live);
        pnc_elimination_free(&elimination);
        pnc_system_free(&system);
    }
}

static void test_symmetry_folding(void) {
    pnc_system system = get_system(
        "a: p q > r; b: q r > p; c: r p > q; fill: > p q r; d: p > w; e: q > w; f: r > w");
    pnc_folding folding = {0};
    pnc_cone folded = {0}, cone = {0};
    bool valid = false;
    require_success(pnc_fold_system(context, &system, 7, &folding) &&
                    pnc_cone_init(context, &system, &cone));
    CU_ASSERT_FATAL(pnc_count_rows(&folding.system.columns) == 3 && folding.system.rows == 2);
    require_success(pnc_cone_solve(context, &folding.system, &folded));
    pnc_int_add(&folded.flow[0], folded.flow[0], PNC_INT(1));
    CU_ASSERT(pnc_spread_solution(context, &system, &folding, &folded, &cone, &valid) && !valid);
    pnc_int_subtract(&folded.flow[0], folded.flow[0], PNC_INT(1));
    CU_ASSERT(pnc_spread_solution(context, &system, &folding, &folded, &cone, &valid) && valid);
    CU_ASSERT_EQUAL(assert_solved(&system, &cone), 3);
    pnc_cone_free(&folded);
    pnc_folding_free(&folding);
    pnc_system_free(&system);
}

CU_TestInfo cone_tests[] = {TEST(test_solvers_agree_on_random_systems),
                            TEST(test_wrong_hint_is_detected),
                            TEST(test_panel_kernels),
                            TEST(test_dense_factor_precision),
                            TEST(test_difference_below_double_precision),
                            TEST(test_long_columns_and_circulations_are_solved),
                            TEST(test_prime_dividing_entries),
                            TEST(test_each_elimination_rule),
                            TEST(test_symmetry_folding),
                            CU_TEST_INFO_NULL};
