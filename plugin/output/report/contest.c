/* The one line of the Model Checking Contest. */
#include "checker/rules/folded_verdict.h"
#include "output/report/question_view.h"
#include "output/report/report.h"

/* The line is split at blanks, so an id may hold none. */
static void write_word(pnc_output *out, const char *id) {
    for (const char *c = id; *c; c++)
        pnc_write_bytes(out, *c > ' ' && *c <= '~' ? c : "_", 1);
}

static void write_formula(pnc_output *out, const pnc_result *result) {

    const pnc_question *question = &result->question;
    if (pnc_get_property(result)) {
        write_word(out, pnc_get_property(result)->id);
        return;
    }
    if (question->has_limit && pnc_int_is(question->limit, 1)) {
        pnc_write_string(out, "OneSafe");
        return;
    }
    if (!pnc_is_examination(result) && !pnc_is_about_tokens(question)) {
        write_word(out, result->net->id);
        pnc_write_string(out, "-");
    }
    pnc_write_string(
        out,
        pnc_get_question_view(result)
            ->contest_names[pnc_takes_support(&result->question) ? result->question.support : 0]);
}

/* The contest's words, in the order of their bits. */
static constexpr int TOPOLOGICAL = 1;
static constexpr int LP_APPROX = 2;
static constexpr int EXPLICIT = 4;
static constexpr int STUBBORN_SETS = 8;
static constexpr int UNFOLDING_TO_PT = 16;

static unsigned get_exclusion_techniques(const pnc_exclusions *exclusions) {
    unsigned techniques = 0;
    for (size_t i = 0; i < exclusions->rules.count; i++) {
        const pnc_rule rule = exclusions->rules.items[i];
        if (rule == PNC_RANKING)
            techniques |= LP_APPROX;
        else
            techniques |= rule < PNC_UNCOVERABLE ? TOPOLOGICAL : EXPLICIT;
    }
    for (size_t i = 0; i < exclusions->details.count; i++)
        techniques |= pnc_count_rows(&exclusions->details.items[i].bounds) ? LP_APPROX : 0U;
    return techniques;
}

/* Those that the certificate rests on. */
static unsigned get_techniques(const pnc_result *result) {
    unsigned techniques = get_exclusion_techniques(&result->exclusions);
    for (size_t i = 0; i < result->refutations.count; i++) {
        const pnc_refutation *refutation = &result->refutations.items[i];
        techniques |= get_exclusion_techniques(&refutation->exclusions) |
                      (refutation->has_invariant ? LP_APPROX : EXPLICIT);
    }
    if (result->run.count)
        techniques |= pnc_takes_support(&result->question) ? LP_APPROX : EXPLICIT;
    if (result->runs.count || pnc_has_counterexample(result))
        techniques |= EXPLICIT;
    if (pnc_count_rows(&result->persistent_sets))
        techniques |= EXPLICIT | STUBBORN_SETS;
    if (result->formula_refutation.markings ||
        (pnc_get_property(result) && pnc_has_property_run(result)))
        techniques |= EXPLICIT;
    if (result->ranking_function.is_given || result->formula_refutation.facts.is_given)
        techniques |= LP_APPROX;
    if (pnc_get_coloured_net(result)->colouring.coloured_net)
        techniques |= UNFOLDING_TO_PT;
    return techniques ? techniques : TOPOLOGICAL;
}

void pnc_write_contest_line(pnc_report *report) {
    static const char *const technique_names[] = {"TOPOLOGICAL", "LP_APPROX", "EXPLICIT",
                                                  "STUBBORN_SETS", "UNFOLDING_TO_PT"};
    pnc_output *out = &report->out;
    const pnc_result *result = report->error ? nullptr : report->result;
    const pnc_verdict verdict = result ? pnc_result_verdict(result) : PNC_UNKNOWN;
    if (verdict == PNC_UNKNOWN || !result->checked || !pnc_result_holds_for_model(result)) {
        const bool declined = report->error && report->error->status == PNC_UNSUPPORTED;
        if (result && pnc_get_property(result)) {
            pnc_write_string(out, "FORMULA ");
            write_formula(out, result);
            pnc_write_string(out, " ");
        }
        pnc_write_string(out, declined ? "DO_NOT_COMPETE\n" : "CANNOT_COMPUTE\n");
        return;
    }
    pnc_write_string(out, "FORMULA ");
    write_formula(out, result);
    pnc_write_string(out, " ");
    if (pnc_has_value(result) && verdict == PNC_YES)
        pnc_write_int(out, result->value);
    else
        pnc_write_string(out, pnc_has_value(result) ? "+inf"
                              : verdict == PNC_YES  ? "TRUE"
                                                    : "FALSE");
    pnc_write_string(out, " TECHNIQUES");
    for (unsigned left = get_techniques(result); left; left &= left - 1)
        pnc_write_formatted(out, " %s", technique_names[__builtin_ctz(left)]);
    pnc_write_string(out, out->context->has_used_thread ? " PARALLEL_PROCESSING\n"
                                                        : " SEQUENTIAL_PROCESSING\n");
}
