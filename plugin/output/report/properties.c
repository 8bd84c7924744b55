#include "output/report/properties.h"

#include "checker/rules/folded_verdict.h"
#include "checker/rules/formula_writer.h"
#include "checker/rules/omega_markings.h"
#include "checker/rules/verify.h"
#include "net/formatting.h"

#include <inttypes.h>

static constexpr int MAX_LISTED = 12;
static constexpr int MAX_INVARIANTS = 4;

void pnc_write_query_verdict(pnc_output *out, const pnc_result *result) {
    static const char *const outcomes[][2] = {
        [PNC_EF] = {"no: no reachable marking satisfies the formula",
                    "yes: a reachable marking satisfies the formula"},
        [PNC_AG] = {"no: a reachable marking violates the formula",
                    "yes: every reachable marking satisfies the formula"},
        [PNC_MAXIMUM] = {"the sum is unbounded", "the maximum is "}};
    const pnc_property *property = pnc_get_property(result);
    pnc_write_string(out, result->verdict == PNC_UNKNOWN
                              ? "unknown"
                              : outcomes[property->kind][result->verdict]);
    if (pnc_has_value(result) && result->verdict == PNC_YES)
        pnc_write_int(out, result->value);
}

static void write_run_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                           const pnc_net *net, const pnc_run *run) {
    const pnc_run none = {0};
    for (size_t i = 0, first = 0; i <= run->count; i++) {
        if (i < run->count && !run->items[i].is_pump)
            continue;
        if (i > first || !run->count) {
            begin(out, first ? "Then" : "Run");
            pnc_write_run(out, quoting, net,
                          run->count ? &(pnc_run){run->items + first, i - first, 0} : &none);
        }
        if (i < run->count) {
            begin(out, "Repeat");
            pnc_write_run(out, quoting, net,
                          &(pnc_run){run->items + i, 1 + run->items[i].inner, 0});
            first = i + 1 + run->items[i].inner;
        }
    }
}

static void write_read_places(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                              const pnc_int *end) {
    const pnc_net *net = result->net;
    PNC_SCOPED(pnc_free_at) bool *is_read = nullptr;
    size_t count = 0;
    if (!PNC_NEW(out->context, is_read, net->places))
        return;
    pnc_formula_flag_places(net, &pnc_get_property(result)->formula, is_read);
    for (uint32_t p = 0; p < net->places; p++)
        if (is_read[p] && count++ < MAX_LISTED) {
            pnc_write_string(out, count > 1 ? ", " : "");
            pnc_write_mention(out, quoting, net, PNC_PLACE, p);
            pnc_write_string(out, "=");
            pnc_write_count_or_omega(out, end[p]);
        }
    if (count > MAX_LISTED)
        pnc_write_formatted(out, " and %zu more", count - MAX_LISTED);
    pnc_write_string(out, count ? "" : "the formula reads no place");
}

static void write_witness(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                          const pnc_result *result) {
    pnc_int *end = nullptr;
    write_run_rows(out, quoting, begin, result->net, &result->run);
    if (result->checked && PNC_NEW(out->context, end, result->net->places) &&
        pnc_measure_run(out->context, result->net, &result->run,
                        pnc_get_span(&result->question.marking), end, nullptr)) {
        begin(out, "Ends with");
        write_read_places(out, quoting, result, end);
    }
    pnc_ints_free(end, result->net->places);
}

/* A weighted sum of places that no transition raises. */
static void write_invariant(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                            pnc_span weights, bool is_equation) {
    PNC_SCOPED(pnc_int_clear) pnc_int total = {0};
    bool has_positive = false, has_negative = false;
    PNC_EACH (weight, weights) {
        pnc_int_add_product(
            &total, weight->value,
            pnc_span_get_value(pnc_get_span(&result->question.marking), weight->index));
        has_positive |= pnc_int_get_sign(weight->value) > 0;
        has_negative |= pnc_int_get_sign(weight->value) < 0;
    }
    pnc_write_terms(out, quoting, result->net, weights, has_positive ? 1 : -1);
    if (has_positive && has_negative) {
        pnc_write_string(out, " - (");
        pnc_write_terms(out, quoting, result->net, weights, -1);
        pnc_write_string(out, ")");
    }
    pnc_write_string(out, is_equation    ? " is always "
                          : has_positive ? " is at most "
                                         : " is at least ");
    pnc_int_multiply(&total, total, PNC_INT(has_positive ? 1 : -1));
    pnc_write_int(out, total);
}

/* Over the places alone, without those that only tie a sum to its places, and without negations of
 * earlier ones. */
static bool list_invariants(pnc_context *context, const pnc_result *result, pnc_matrix *invariants,
                            bool *is_equation) {
    const pnc_ranking_function *facts = &result->formula_refutation.facts;
    PNC_SCOPED(pnc_formula_free) pnc_formula goal = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector weights = {0}, negation = {0};
    if (!pnc_make_goal(context, pnc_get_property(result), result->value, &goal))
        return false;
    for (size_t i = 0; i < facts->steps.count && pnc_count_rows(invariants) <= MAX_INVARIANTS;
         i++) {
        pnc_vector_truncate(&weights, 0);
        pnc_vector_truncate(&negation, 0);
        if (facts->steps.items[i].kind != PNC_BY_BOUND)
            continue;
        if (!pnc_expand_bound(context, result->net, &goal,
                              pnc_get_span(&facts->steps.items[i].entries), &weights) ||
            !pnc_vector_combine(context, &negation, PNC_INT(-1), pnc_get_span(&weights), PNC_INT(0),
                                (pnc_span){0}))
            return false;
        const uint32_t opposite = pnc_matrix_find(invariants, pnc_get_span(&negation));
        if (opposite != PNC_NONE)
            is_equation[opposite] = true;
        else if (weights.count && pnc_matrix_find(invariants, pnc_get_span(&weights)) == PNC_NONE &&
                 !pnc_matrix_add_row(context, invariants, pnc_get_span(&weights)))
            return false;
    }
    return true;
}

static void write_refutation(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                             const pnc_result *result) {
    const pnc_formula_refutation *no = &result->formula_refutation;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix invariants = {0};
    bool is_equation[MAX_INVARIANTS + 1] = {0};
    size_t traps = 0;
    begin(out, "Why");
    if (!no->facts.is_given) {
        pnc_write_formatted(out, "all reachable markings were listed: at most %" PRIu64,
                            no->markings);
        return;
    }
    if (!result->checked || !list_invariants(out->context, result, &invariants, is_equation))
        return;
    for (size_t i = 0; i < no->facts.steps.count; i++)
        traps += no->facts.steps.items[i].kind == PNC_BY_TRAP;
    const uint32_t count = pnc_count_rows(&invariants);
    if (count > MAX_INVARIANTS || traps || pnc_count_rows(&no->uncoverable)) {
        pnc_write_formatted(out,
                            "invariants, traps and uncoverable markings leave no such marking, in "
                            "%zu steps; the JSON report has them",
                            no->facts.steps.count);
        return;
    }
    pnc_write_string(
        out,
        count ? ""
              : "the formula itself, and the places that are never marked, leave no such marking");
    for (uint32_t i = 0; i < count; i++) {
        if (i)
            begin(out, "");
        write_invariant(out, quoting, result, pnc_get_row(&invariants, i), is_equation[i]);
    }
}

void pnc_write_query_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                          const pnc_result *result) {
    const pnc_property *property = pnc_get_property(result);
    begin(out, "Property");
    pnc_write_escaped(out, quoting, property->text ? property->text : property->id);
    if (!property->text) {
        begin(out, "");
        pnc_write_property(out, quoting, result->net, property);
    }
    if (pnc_has_property_run(result))
        write_witness(out, quoting, begin, result);
    if (pnc_has_formula_refutation(result))
        write_refutation(out, quoting, begin, result);
}

static bool is_over_limit(const pnc_result *result, uint32_t p) {
    return result->reached && (pnc_is_omega(result->reached[p]) ||
                               (result->question.has_limit &&
                                pnc_int_is_less(result->question.limit, result->reached[p])));
}

static uint32_t find_place_over_limit(const pnc_result *result) {
    for (uint32_t p = 0; p < result->net->places; p++)
        if (is_over_limit(result, p))
            return p;
    return PNC_NONE;
}

void pnc_write_bounds_verdict(pnc_output *out, const pnc_result *result) {
    const pnc_question *question = &result->question;
    const bool is_safety = question->has_limit && pnc_int_is(question->limit, 1);
    const uint32_t place = find_place_over_limit(result);
    PNC_SCOPED(pnc_int_clear) pnc_int max = {0};
    if (result->verdict == PNC_UNKNOWN || (result->verdict == PNC_NO && place == PNC_NONE)) {
        pnc_write_string(out, "unknown");
    } else if (result->verdict == PNC_YES) {
        for (uint32_t p = 0; p < result->net->places; p++)
            pnc_int_raise(&max, result->limits[p]);
        pnc_write_formatted(out, "%s: no place ever has more than ",
                            is_safety ? "safe" : "bounded");
        pnc_write_int(out, max);
        pnc_write_string(out, pnc_int_is(max, 1) ? " token" : " tokens");
    } else {
        pnc_write_string(out, is_safety             ? "not safe: "
                              : question->has_limit ? "past the limit: "
                                                    : "not bounded: ");
        pnc_write_mention(out, PNC_FOR_TERMINAL, result->net, PNC_PLACE, place);
        pnc_write_string(out, pnc_is_omega(result->reached[place]) ? " grows without bound"
                                                                   : " can have ");
        if (!pnc_is_omega(result->reached[place])) {
            pnc_write_int(out, result->reached[place]);
            pnc_write_string(out, pnc_int_is(result->reached[place], 1) ? " token" : " tokens");
        }
    }
}

static void write_bound(pnc_output *out, const pnc_int *reached, pnc_int limit) {
    if (reached && pnc_is_omega(*reached)) {
        pnc_write_string(out, "unbounded");
        return;
    }
    const bool is_exact = reached && pnc_int_compare(*reached, limit) == 0;
    if (reached) {
        pnc_write_string(out, pnc_is_omega(limit) ? "at least " : "");
        pnc_write_int(out, *reached);
    }
    if (!is_exact && !pnc_is_omega(limit)) {
        pnc_write_string(out, reached ? " to " : "at most ");
        pnc_write_int(out, limit);
    }
}

/* The first run that attains the place's `reached`. */
static void write_run_to_peak(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                              const pnc_result *result, uint32_t place) {
    pnc_int *peaks = nullptr;
    bool ok = PNC_NEW(out->context, peaks, result->net->places);
    for (size_t i = 0; ok && i < result->runs.count; i++) {
        ok = pnc_measure_run(out->context, result->net, &result->runs.items[i],
                             pnc_get_span(&result->question.marking), nullptr, peaks);
        if (ok && pnc_int_compare(peaks[place], result->reached[place]) == 0) {
            write_run_rows(out, quoting, begin, result->net, &result->runs.items[i]);
            break;
        }
    }
    pnc_ints_free(peaks, result->net->places);
}

/* The places past the limit come first. */
void pnc_write_bounds_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                           const pnc_result *result) {
    const uint32_t places = result->limits ? result->net->places : 0,
                   first = find_place_over_limit(result);
    const uint32_t max = quoting == PNC_FOR_SCRIPT ? places : MAX_LISTED;
    uint32_t count = 0;
    if (first != PNC_NONE && result->checked)
        write_run_to_peak(out, quoting, begin, result, first);
    for (int is_over = 1; is_over >= 0; is_over--)
        for (uint32_t p = 0; p < places && count < max; p++) {
            if (is_over_limit(result, p) != is_over)
                continue;
            begin(out, count++ ? "" : "Bounds");
            pnc_write_mention(out, quoting, result->net, PNC_PLACE, p);
            pnc_write_string(out, ": ");
            write_bound(out, result->reached ? &result->reached[p] : nullptr, result->limits[p]);
        }
    if (count < places) {
        begin(out, "");
        pnc_write_formatted(out, "and %u more; --format json has them all", places - count);
    }
}

void pnc_write_stability_verdict(pnc_output *out, const pnc_result *result) {
    static const char *const outcomes[] = {
        [PNC_NO] = "no stable place: every place changes in some run",
        [PNC_YES] = "some place is stable: its number of tokens never changes",
        [PNC_UNKNOWN] = "unknown"};
    pnc_write_string(out, outcomes[pnc_get_folded_verdict(result)]);
}

void pnc_write_stability_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                              const pnc_result *result) {
    const pnc_net *net = pnc_get_coloured_or_own_net(result->net);
    uint32_t count = 0;
    for (uint32_t p = 0; result->stable && p < net->places; p++) {
        if (!result->stable[p] || count++ >= MAX_LISTED)
            continue;
        if (count == 1)
            begin(out, "Stable");
        pnc_write_string(out, count > 1 ? ", " : "");
        pnc_write_mention(out, quoting, net, PNC_PLACE, p);
    }
    if (count > MAX_LISTED)
        pnc_write_formatted(out, " and %u more", count - MAX_LISTED);
}
