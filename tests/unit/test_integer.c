#include "tests/unit/support.h"

#include "linear/fraction.h"

static const char *const edges[] = {"0",
                                    "1",
                                    "-1",
                                    "2",
                                    "-7",
                                    "2147483648",
                                    "4611686018427387903",
                                    "4611686018427387904",
                                    "-4611686018427387904",
                                    "-4611686018427387905",
                                    "9223372036854775807",
                                    "-9223372036854775808",
                                    "18446744073709551616",
                                    "-340282366920938463463374607431768211457"};

static bool equals_mpz(pnc_int ours, const mpz_t theirs) {
    char digits[256];
    pnc_int parsed = number(mpz_get_str(digits, 10, theirs));
    const bool same =
        strcmp(decimal(ours), digits) == 0 && pnc_int_is_small(ours) == pnc_int_is_small(parsed);
    pnc_int_clear(&parsed);
    return same;
}

static void test_arithmetic_matches_gmp_at_word_boundary(void) {
    static const struct {
        void (*ours)(pnc_int *, pnc_int, pnc_int);
        pnc_gmp_operation *theirs;
    } operations[] = {{pnc_int_add, mpz_add},
                      {pnc_int_subtract, mpz_sub},
                      {pnc_int_multiply, mpz_mul},
                      {pnc_int_add_product, mpz_addmul},
                      {pnc_int_subtract_product, mpz_submul},
                      {pnc_int_compute_gcd, mpz_gcd},
                      {pnc_int_divide, mpz_fdiv_q},
                      {pnc_int_divide_up, mpz_cdiv_q}};
    mpz_t x, y;
    mpz_inits(x, y, nullptr);
    for (size_t i = 0; i < PNC_LENGTH(edges) * PNC_LENGTH(edges); i++) {
        const char *left = edges[i / PNC_LENGTH(edges)], *right = edges[i % PNC_LENGTH(edges)];
        pnc_int b = number(right);
        mpz_set_str(y, right, 10);
        for (size_t k = 0; k < PNC_LENGTH(operations) - (mpz_sgn(y) ? 0 : 2); k++) {
            pnc_int a = number(left);
            mpz_set_str(x, left, 10);
            CU_ASSERT_EQUAL(pnc_int_compare(a, b), (mpz_cmp(x, y) > 0) - (mpz_cmp(x, y) < 0));
            CU_ASSERT_EQUAL(pnc_int_get_residue(a, 1000003), mpz_fdiv_ui(x, 1000003));
            operations[k].ours(&a, a, b);
            operations[k].theirs(x, x, y);
            CU_ASSERT(equals_mpz(a, x));
            pnc_int_clear(&a);
        }
        pnc_int_clear(&b);
    }
    mpz_clears(x, y, nullptr);
}

static void test_parsing_accepts_only_digits(void) {
    static const char *const wrong[] = {"",   "-",   "1 2",  "12345678901234567890 1",
                                        "+1", "1.0", "0x10", "1e3"};
    pnc_int value = {0};
    for (size_t i = 0; i < PNC_LENGTH(wrong); i++)
        CU_ASSERT_FALSE(pnc_int_parse(&value, wrong[i], strlen(wrong[i])));
    CU_ASSERT(pnc_int_is(number("000000000000000000000000042"), 42));
}

static void test_shifts_and_scales(void) {
    pnc_int value = {0};
    pnc_int_shift(&value, PNC_INT(-3), 100);
    CU_ASSERT_STRING_EQUAL(decimal(value), "-3802951800684688204490109616128");
    CU_ASSERT_EQUAL(pnc_int_count_bits(value), 102);
    CU_ASSERT_DOUBLE_EQUAL(pnc_int_to_scaled_double(value, -101), -1.5, 0);
    pnc_int_clear(&value);
}

static void test_fractions_are_reduced(void) {
    pnc_fraction values[2] = {{.numerator = PNC_INT(1)}, {.numerator = PNC_INT(2)}};
    pnc_int integers[2] = {{0}};
    pnc_fraction_scale(&values[0], PNC_INT(1), PNC_INT(-6));
    pnc_fraction_scale(&values[1], PNC_INT(1), PNC_INT(3));
    pnc_fraction_add(&values[0], values[1], PNC_INT(1));
    CU_ASSERT(pnc_int_is(values[0].numerator, 1) && pnc_int_is(values[0].denominator, 2));
    CU_ASSERT(pnc_scale_fractions_to_integers(context, values, 2, integers));
    CU_ASSERT(pnc_int_is(integers[0], 3) && pnc_int_is(integers[1], 4));
}

CU_TestInfo integer_tests[] = {TEST(test_arithmetic_matches_gmp_at_word_boundary),
                               TEST(test_parsing_accepts_only_digits), TEST(test_shifts_and_scales),
                               TEST(test_fractions_are_reduced), CU_TEST_INFO_NULL};
