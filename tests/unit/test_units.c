/* Units change neither a cone nor the work of solving it, and parts keep their own numbers. */
#include "tests/unit/support.h"

#include "base/table.h"
#include "linear/cone.h"
#include "linear/interior/interior.h"
#include "linear/interior/reals.h"
#include "linear/simplex.h"

static uint64_t state;

static int64_t get_random_up_to(int64_t max) {
    return 1 + (int64_t)(pnc_generate_random(&state) % (uint64_t)max);
}

static void add_entry(pnc_system *system, uint32_t row, int64_t value) {
    require_success(pnc_vector_push(context, &system->columns.entries, row, PNC_INT(value)));
    if (row >= system->rows)
        system->rows = row + 1;
}

static void end_column(pnc_system *system) {
    pnc_matrix *columns = &system->columns;
    pnc_vector_normalise(&columns->entries,
                         columns->ends.count ? columns->ends.items[columns->ends.count - 1] : 0);
    require_success(pnc_matrix_end_row(context, columns));
}

/* A production line of three goods, in which each residual net yields `gain` times as much. */
static pnc_system make_pipeline(uint32_t depth, int64_t gain) {
    pnc_system system = {0};
    for (uint32_t good = 0; good < 6; good++) {
        add_entry(&system, good % 3 + (good < 3 ? 0 : 3 * depth), good < 3 ? 1 : -1);
        end_column(&system);
    }
    for (uint32_t i = 0; i < 6 * depth; i++) {
        for (uint32_t k = 0; k < 2; k++) {
            const uint32_t good = i + k * (1 + i % 6 / 3);
            add_entry(&system, i / 6 * 3 + good % 3, -get_random_up_to(3));
            add_entry(&system, i / 6 * 3 + 3 + (good + 1) % 3, gain * get_random_up_to(3));
        }
        end_column(&system);
    }
    return system;
}

/* Each column adds up to 0, but every fifth to 1. */
static pnc_system make_random_system(uint32_t rows, int64_t max) {
    pnc_system system = {0};
    for (uint32_t j = 0; j < 5 * rows; j++) {
        int64_t sum = 0;
        for (int k = 0; k < 4; k++) {
            const int64_t value = get_random_up_to(max) * (get_random_up_to(2) == 1 ? 1 : -1);
            add_entry(&system, (uint32_t)get_random_up_to(rows) - 1, value);
            sum += value;
        }
        add_entry(&system, j % rows, (j % 5 == 4) - sum);
        end_column(&system);
    }
    return system;
}

/* Under hidden weights, which are 1 for every fourth row and else up to `most`, each column adds up
 * to 0, but every fifth to 1. So such a row has both long and short entries. */
static pnc_system make_ranked_system(uint32_t rows, int64_t max) {
    const uint64_t seed = pnc_generate_random(&state);
    pnc_system system = {0};
    for (uint32_t j = 0; j < 4 * rows; j++) {
        int64_t sum = 0;
        for (int k = 0; k < 4; k++) {
            const uint32_t row = (uint32_t)get_random_up_to(rows) - 1;
            const int64_t value = get_random_up_to(3) * (get_random_up_to(2) == 1 ? 1 : -1);
            const uint64_t weight = pnc_generate_random(&(uint64_t){seed + row}) % (uint64_t)max;
            add_entry(&system, row, value);
            sum += value * (row % 4 ? 1 + (int64_t)weight : 1);
        }
        add_entry(&system, 4 * j % rows, (j % 5 == 4) - sum);
        end_column(&system);
    }
    return system;
}

static void rescale_system(pnc_system *system, int64_t max) {
    const uint64_t seed = pnc_generate_random(&state);
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++) {
        const pnc_int batch = PNC_INT(get_random_up_to(max));
        PNC_EACH (entry, pnc_get_row(&system->columns, j)) {
            const pnc_int unit =
                PNC_INT(1 + pnc_generate_random(&(uint64_t){seed + entry->index}) % (uint64_t)max);
            pnc_int *value = (pnc_int *)&entry->value;
            pnc_int_multiply(value, *value, batch);
            pnc_int_multiply(value, *value, unit);
        }
    }
}

typedef struct {
    long steps, cyclic;
    size_t bits; /* in the longest number */
} outcome;

/* Frees the system. */
static outcome solve_system(pnc_system system) {
    const uint64_t before = context->solver_steps;
    pnc_cone cone = {0};
    bool valid = false;
    context->methods[PNC_LP_SOLVE].is_disabled = true;
    require_success(pnc_cone_solve(context, &system, &cone) &&
                    pnc_cone_check(context, &system, &cone, &valid));
    CU_ASSERT(valid);
    outcome o = {.steps = (long)(context->solver_steps - before)};
    for (uint32_t i = 0; i < cone.columns + cone.rows; i++) {
        const pnc_int number = i < cone.columns ? cone.flow[i] : cone.ranking[i - cone.columns];
        o.cyclic += i < cone.columns && !pnc_int_is(number, 0);
        o.bits = pnc_int_count_bits(number) > o.bits ? pnc_int_count_bits(number) : o.bits;
    }
    pnc_cone_free(&cone);
    pnc_system_free(&system);
    return o;
}

/* The guess that ends a path compares x and z within a factor of 2, so it may come a step apart. */
static void test_step_count_is_scale_invariant(void) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        outcome first = {0};
        for (int variant = 0; variant < 3; variant++) {
            state = seed;
            pnc_system system =
                seed % 2 ? make_random_system(30, 3) : make_pipeline(60, variant ? 1000 : 1);
            if (variant == 2 || (variant && seed % 2))
                rescale_system(&system, variant == 2 ? INT64_C(1) << 60 : 1000);
            const outcome own = solve_system(system);
            first = variant ? first : own;
            CU_ASSERT(own.steps > 0 && labs(own.steps - first.steps) <= 1);
            CU_ASSERT_EQUAL(own.cyclic, first.cyclic);
        }
    }
}

static void test_nearly_dependent_rows(void) {
    state = 1;
    const outcome plain = solve_system(make_random_system(40, 3)),
                  wide = solve_system(make_random_system(40, INT64_C(1) << 58));
    CU_ASSERT(wide.steps <= 2 * plain.steps && wide.cyclic == plain.cyclic);
}

/* The path may run twice: a column with only short entries can hide that rows nearly depend. */
static void test_mixed_entry_sizes(void) {
    long plain = 0, wide = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        state = seed;
        plain += solve_system(make_ranked_system(48, 3)).steps;
        wide += solve_system(make_ranked_system(48, INT64_C(1) << 58)).steps;
    }
    CU_ASSERT(wide <= 3 * plain);
}

/* With uneven weights the flow dies out along the line, which takes μ hundreds of bits down. */
static void test_path_below_double_precision(void) {
    state = 1;
    pnc_system system = make_pipeline(300, 2);
    pnc_interior interior = {context, .original = &system};
    pnc_cone cone = {0};
    bool solved = false, valid = false;
    for (size_t k = 0; k < system.columns.entries.count; k++) {
        pnc_int *value = &system.columns.entries.items[k].value;
        pnc_int_multiply(value, *value,
                         PNC_INT(get_random_up_to(3) == 1 ? get_random_up_to(1000) : 1));
    }
    require_success(pnc_cone_init(context, &system, &cone) &&
                    pnc_interior_solve(&interior, PNC_DOUBLE_BITS, &cone, &solved) &&
                    pnc_cone_check(context, &system, &cone, &valid));
    CU_ASSERT(solved && valid);
    pnc_interior_free(&interior);
    pnc_cone_free(&cone);
    pnc_system_free(&system);
}

/* With kind 1 they all give to a row that anything may fill or empty, and with 2 to one that is
 * only emptied. With 3 each is excluded by a ranking. */
static pnc_system make_disconnected_system(uint32_t count, int kind) {
    pnc_system system = {0};
    for (uint32_t i = 0; i < 3 * count; i++) {
        const uint32_t row = 1 + i / 3 * 2;
        if (i % 3 < 2)
            add_entry(&system, row, i % 3 ? -get_random_up_to(1000000) : get_random_up_to(1000000));
        if (i % 3 > 0 || kind == 3)
            add_entry(&system, row + 1,
                      i % 3 == 1 ? get_random_up_to(1000000) : -get_random_up_to(1000000));
        if (i % 3 == 1 && (kind == 1 || kind == 2))
            add_entry(&system, 0, 1);
        end_column(&system);
    }
    for (int k = 0; k < 3 - kind && kind; k++) {
        add_entry(&system, 0, k ? 5 : -3);
        end_column(&system);
    }
    return system;
}

static void test_components_are_independent(void) {
    for (int kind = 0; kind < 4; kind++)
        CU_ASSERT(solve_system(make_disconnected_system(500, kind)).bits < 200);
}

static void test_simplex_solves_small_systems(void) {
    state = 0;
    for (int trial = 0; trial < 600; trial++) {
        pnc_system system = {.rows = (uint32_t)get_random_up_to(5)};
        pnc_cone cone = {0};
        bool solved = false, valid = false;
        require_success(PNC_NEW(context, system.is_free, 12));
        for (int64_t j = get_random_up_to(12); j--; end_column(&system)) {
            system.is_free[j] = get_random_up_to(9) == 1;
            for (int64_t k = get_random_up_to(3); k--;)
                add_entry(&system, (uint32_t)get_random_up_to(system.rows) - 1,
                          get_random_up_to(7) - 4);
        }
        require_success(pnc_cone_init(context, &system, &cone) &&
                        pnc_solve_by_pivots(context, &system, &cone, &solved) &&
                        pnc_cone_check(context, &system, &cone, &valid));
        CU_ASSERT(solved && valid);
        pnc_cone_free(&cone);
        pnc_system_free(&system);
    }
}

CU_TestInfo units_tests[] = {TEST(test_step_count_is_scale_invariant),
                             TEST(test_nearly_dependent_rows),
                             TEST(test_mixed_entry_sizes),
                             TEST(test_path_below_double_precision),
                             TEST(test_components_are_independent),
                             TEST(test_simplex_solves_small_systems),
                             CU_TEST_INFO_NULL};
