#include "base/number.h"

#include "base/text.h"

#include <inttypes.h>

typedef struct {
    const char *at, *end;
} scanner;

static bool take(scanner *s, char one, char other) {
    const bool there = s->at < s->end && (*s->at == one || *s->at == other);
    s->at += there;
    return there;
}

static size_t scan_digits(scanner *s) {
    const char *first = s->at;
    while (s->at < s->end && *s->at >= '0' && *s->at <= '9')
        s->at++;
    return (size_t)(s->at - first);
}

/* False if there is an "e" without digits. A huge exponent stays huge. */
static bool scan_exponent(scanner *s, int64_t *exponent) {
    if (!take(s, 'e', 'E'))
        return true;
    const bool negative = !take(s, '+', '+') && take(s, '-', '-');
    const char *digits = s->at;
    const size_t count = scan_digits(s);
    for (size_t i = 0; i < count && *exponent < INT64_MAX / 100; i++)
        *exponent = *exponent * 10 + (digits[i] - '0');
    *exponent = negative ? -*exponent : *exponent;
    return count;
}

static void multiply_by_ten(pnc_int *number, uint64_t times) {
    pnc_int power = PNC_INT(10);
    for (; times; times /= 2) {
        if (times % 2)
            pnc_int_multiply(number, *number, power);
        if (times > 1)
            pnc_int_multiply(&power, power, power);
    }
    pnc_int_clear(&power);
}

pnc_number_kind pnc_read_integer(const char *text, size_t length, uint64_t max_digits,
                                 pnc_int *number) {
    scanner s = {text, text + length};
    int64_t exponent = 0;
    take(&s, '+', '+');
    const char *whole = s.at;
    size_t before = scan_digits(&s);
    take(&s, '.', '.');
    const char *fraction = s.at;
    size_t after = scan_digits(&s);
    const bool like_thousands = after == 3 && s.at == s.end && before <= 3 && *whole != '0';
    if (!before || !scan_exponent(&s, &exponent) || s.at != s.end)
        return PNC_NOT_INTEGRAL;
    if (before + after + (uint64_t)(exponent > 0 ? exponent : 0) > max_digits)
        return PNC_TOO_LONG;
    while (after && fraction[after - 1] == '0')
        after--;
    for (; !after && exponent < 0 && before > 1 && whole[before - 1] == '0'; before--)
        exponent++;
    if (exponent < (int64_t)after)
        return PNC_NOT_INTEGRAL;
    if (like_thousands)
        return PNC_AMBIGUOUS;
    pnc_int rest = {0};
    (void)pnc_int_parse(number, whole, before);
    (void)pnc_int_parse(&rest, fraction, after);
    multiply_by_ten(number, after);
    pnc_int_add(number, *number, rest);
    multiply_by_ten(number, (uint64_t)exponent - after);
    pnc_int_clear(&rest);
    return PNC_INTEGRAL;
}

bool pnc_parse_count(pnc_context *context, pnc_status status, unsigned long line, const char *what,
                     const char *owner, const char *text, size_t length, pnc_int *count) {
    const uint64_t max = context->limits[PNC_MAX_DIGITS];
    pnc_trim_whitespace(&text, &length);
    const pnc_number_kind kind = pnc_read_integer(text, length, max, count);
    if (kind == PNC_TOO_LONG)
        return PNC_FAIL(context, PNC_LIMIT, line,
                        "%s '%.200s' has more than %" PRIu64
                        " digits; --max-digits raises the limit",
                        what, owner, max);
    return kind == PNC_INTEGRAL ||
           PNC_FAIL(context, status, line, "%s '%.200s' is '%.*s', %s", what, owner,
                    (int)(length < 60 ? length : 60), text,
                    kind == PNC_AMBIGUOUS
                        ? "in which the point may separate thousands; write it without a point"
                        : "not a whole number from 0 up");
}
