/* Asks what a view shows beside its result, and hands both over. The views see no solver. */
#include "output/render/document.h"
#include "output/render/draw.h"
#include "output/report/report.h"
#include "output/result/cases.h"
#include "questions/check.h"

pnc_status pnc_report_result(pnc_context *context, const pnc_result *result,
                             const pnc_report_options *options, pnc_sink sink) {
    pnc_support promising = PNC_SUPPORT_NONE;
    pnc_begin_call(context);
    if (!options || options->format == PNC_FORMAT_TEXT)
        promising = pnc_find_promising_support(context, result);
    if (pnc_is_stopped(context))
        return pnc_end_call(context, false);
    return pnc_write_result(context, result, promising, options, sink);
}

/* An `unknown` can be shown as such, except that of `check`, without which there are no classes. */
static bool validate_answer(pnc_context *context, const pnc_result *answer) {
    const bool claims_nothing = !pnc_has_certificate(answer);
    if (claims_nothing && (pnc_takes_support(&answer->question) || answer->net->folded))
        return PNC_FAIL(context, PNC_EXHAUSTED, 0, "%.1000s", answer->diagnostics->reason);
    if (claims_nothing)
        pnc_emit_warning(context, 0, "the verdict is unknown: %s", answer->diagnostics->reason);
    else if (!answer->checked)
        return PNC_FAIL(context, PNC_INVALID, 0, "the result has not passed pnc_verify()");
    else if (pnc_count_undecided(answer))
        pnc_emit_warning(context, 0, "%zu transitions are undecided: %s",
                         pnc_count_undecided(answer), answer->diagnostics->reason);
    else if (pnc_result_reason(answer))
        pnc_emit_warning(context, 0, "the verdict is unknown: %s", pnc_result_reason(answer));
    return true;
}

/* The result's own, or else those that it finds and leaves in `found`. nullptr after a failure. */
static const pnc_classes *compute_classes(pnc_context *context, const pnc_result *result,
                                          pnc_classes *found) {
    if (!validate_answer(context, result))
        return nullptr;
    if (result->diagnostics->classes.under[PNC_SUPPORT_ALL])
        return &result->diagnostics->classes;
    return pnc_classify_transitions(context, result, found) ? found : nullptr;
}

pnc_status pnc_result_draw(pnc_context *context, const pnc_result *result,
                           const pnc_picture *picture, pnc_sink sink) {
    pnc_classes found = {0};
    pnc_begin_call(context);
    const pnc_classes *classes = compute_classes(context, result, &found);
    const bool ok = classes && pnc_render_picture(context, pnc_get_displayed_result(result),
                                                  classes, picture, sink);
    pnc_classes_free(&found);
    return pnc_end_call(context, ok);
}

pnc_status pnc_document_write(pnc_context *context, pnc_document *document,
                              const pnc_result *result, unsigned decorations, pnc_sink sink) {
    pnc_classes found = {0};
    pnc_begin_call(context);
    const pnc_classes *classes = result ? compute_classes(context, result, &found) : nullptr;
    const bool ok = (classes || !result) &&
                    pnc_annotate_document(context, document,
                                          result ? pnc_get_displayed_result(result) : nullptr,
                                          classes, decorations, sink);
    pnc_classes_free(&found);
    return pnc_end_call(context, ok);
}
