#include "base/integer.h"

#include <math.h>
#include <stdckdint.h>
#include <string.h>

static_assert(sizeof(long) == 8 && sizeof(void *) == 8 && GMP_NUMB_BITS == 64,
              "pncycle needs a 64-bit system");

/* Storage for a read-only GMP view of a small integer. */
typedef struct {
    mpz_t number;
    mp_limb_t limb;
} mpz_view_storage;

static mpz_ptr get_mpz(pnc_int a) {
    return (mpz_ptr)(intptr_t)(a.word - 1); // NOLINT(performance-no-int-to-ptr): the tagged word
}

static uint64_t get_magnitude(pnc_int small) {
    return (uint64_t)labs(pnc_int_get_small(small));
}

static mpz_srcptr get_mpz_view(pnc_int a, mpz_view_storage *storage) {
    if (!pnc_int_is_small(a))
        return get_mpz(a);
    storage->limb = get_magnitude(a);
    return mpz_roinit_n(storage->number, &storage->limb, a.word < 0 ? -1 : 1);
}

/* GMP's allocator holds the mpz_t too, so that a program handles one kind of failure. */
static void *allocate_for_gmp(size_t size) {
    void *(*allocate)(size_t) = nullptr;
    mp_get_memory_functions(&allocate, nullptr, nullptr);
    return allocate(size);
}

static void release_for_gmp(void *block, size_t size) {
    void (*release)(void *, size_t) = nullptr;
    mp_get_memory_functions(nullptr, nullptr, &release);
    release(block, size);
}

void pnc_int_release(pnc_int a) {
    mpz_clear(get_mpz(a));
    release_for_gmp(get_mpz(a), sizeof(mpz_t));
}

/* Moves an integer to GMP so that GMP can write to it; demote_to_word() must follow. */
static mpz_ptr promote_to_mpz(pnc_int *a) {
    if (pnc_int_is_small(*a)) {
        mpz_ptr number = allocate_for_gmp(sizeof(mpz_t));
        mpz_init_set_si(number, pnc_int_get_small(*a));
        a->word = (intptr_t)number + 1;
    }
    return get_mpz(*a);
}

static void demote_to_word(pnc_int *a) {
    int64_t word = 0;
    if (mpz_size(get_mpz(*a)) <= 1 && mpz_fits_slong_p(get_mpz(*a)) &&
        !ckd_mul(&word, mpz_get_si(get_mpz(*a)), 2))
        pnc_int_take(a, (pnc_int){word});
}

void pnc_int_apply(pnc_gmp_operation *operation, pnc_int *result, pnc_int a, pnc_int b) {
    mpz_view_storage left, right;
    operation(promote_to_mpz(result), get_mpz_view(a, &left), get_mpz_view(b, &right));
    demote_to_word(result);
}

int pnc_int_compare_big(pnc_int a, pnc_int b) {
    mpz_view_storage left, right;
    const int order = mpz_cmp(get_mpz_view(a, &left), get_mpz_view(b, &right));
    return (order > 0) - (order < 0);
}

/* Rounds toward minus infinity when `direction` is -1, and toward plus infinity when it is 1. */
static void divide_integers(pnc_int *result, pnc_int a, pnc_int b, int direction) {
    if (pnc_int_is(b, 1) || pnc_int_is(b, -1)) {
        pnc_int_multiply(result, a, b);
    } else if ((a.word | b.word) & 1) {
        pnc_int_apply(direction < 0 ? mpz_fdiv_q : mpz_cdiv_q, result, a, b);
    } else {
        const int side = (a.word < 0) == (b.word < 0) ? 1 : -1;
        const int rounding = a.word % b.word && side == direction ? direction : 0;
        pnc_int_take(result, PNC_INT(a.word / b.word + rounding));
    }
}

void pnc_int_divide(pnc_int *result, pnc_int a, pnc_int b) {
    divide_integers(result, a, b, -1);
}

void pnc_int_divide_up(pnc_int *result, pnc_int a, pnc_int b) {
    divide_integers(result, a, b, 1);
}

void pnc_int_compute_gcd(pnc_int *result, pnc_int a, pnc_int b) {
    if ((a.word | b.word) & 1 || a.word == INT64_MIN || b.word == INT64_MIN) {
        pnc_int_apply(mpz_gcd, result, a, b);
        return;
    }
    uint64_t x = get_magnitude(a), y = get_magnitude(b);
    while (y > 1) {
        const uint64_t rest = x % y;
        x = y;
        y = rest;
    }
    pnc_int_take(result, PNC_INT(y ? 1 : x));
}

void pnc_int_shift(pnc_int *result, pnc_int a, size_t bits) {
    if (bits < 62) {
        pnc_int_multiply(result, a, PNC_INT(UINT64_C(1) << bits));
        return;
    }
    mpz_view_storage storage;
    mpz_mul_2exp(promote_to_mpz(result), get_mpz_view(a, &storage), bits);
    demote_to_word(result);
}

uint64_t pnc_int_get_residue(pnc_int a, uint64_t modulus) {
    if (!pnc_int_is_small(a))
        return mpz_fdiv_ui(get_mpz(a), modulus);
    const uint64_t rest =
        get_magnitude(a) < modulus ? get_magnitude(a) : get_magnitude(a) % modulus;
    return a.word < 0 && rest ? modulus - rest : rest;
}

size_t pnc_int_count_bits(pnc_int a) {
    if (!pnc_int_is_small(a))
        return mpz_sizeinbase(get_mpz(a), 2);
    return a.word ? (size_t)(64 - __builtin_clzll(get_magnitude(a))) : 0;
}

double pnc_int_to_scaled_double(pnc_int a, long exponent) {
    long own = 0;
    const double value =
        pnc_int_is_small(a) ? (double)pnc_int_get_small(a) : mpz_get_d_2exp(&own, get_mpz(a));
    return scalbln(value, own + exponent);
}

void pnc_int_to_gmp(mpz_ptr result, pnc_int a) {
    mpz_view_storage storage;
    mpz_set(result, get_mpz_view(a, &storage));
}

void pnc_int_from_gmp(pnc_int *result, mpz_srcptr a) {
    mpz_set(promote_to_mpz(result), a);
    demote_to_word(result);
}

bool pnc_int_parse(pnc_int *result, const char *text, size_t length) {
    const bool negative = length && text[0] == '-';
    uint64_t value = 0;
    if (length == negative)
        return false;
    for (size_t i = negative; i < length; i++) {
        if (text[i] < '0' || text[i] > '9')
            return false;
        value = value * 10 + (uint64_t)(text[i] - '0');
    }
    if (length <= 18) {
        pnc_int_take(result, PNC_INT(negative ? -(int64_t)value : (int64_t)value));
        return true;
    }
    char *copy = memcpy(allocate_for_gmp(length + 1), text, length);
    copy[length] = '\0';
    mpz_set_str(promote_to_mpz(result), copy, 10);
    demote_to_word(result);
    release_for_gmp(copy, length + 1);
    return true;
}

const char *pnc_int_format(pnc_context *context, pnc_int a, pnc_bytes *buffer) {
    const size_t size = pnc_int_count_bits(a) / 3 + 4;
    buffer->count = 0;
    if (!PNC_RESERVE(context, *buffer, size))
        return nullptr;
    if (!pnc_int_is_small(a))
        return mpz_get_str(buffer->items, 10, get_mpz(a));
    char *first = buffer->items + size - 1;
    uint64_t rest = get_magnitude(a);
    *first = '\0';
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (a.word < 0)
        *--first = '-';
    return first;
}

void pnc_ints_free(pnc_int *integers, size_t count) {
    for (size_t i = 0; integers && i < count; i++)
        pnc_int_clear(&integers[i]);
    pnc_free(integers);
}

void pnc_ints_make_coprime(pnc_int *integers, size_t count) {
    pnc_int divisor = {0};
    for (size_t i = 0; i < count && !pnc_int_is(divisor, 1); i++)
        pnc_int_compute_gcd(&divisor, divisor, integers[i]);
    for (size_t i = 0; i < count && pnc_int_is_less(PNC_INT(1), divisor); i++)
        pnc_int_divide(&integers[i], integers[i], divisor);
    pnc_int_clear(&divisor);
}
