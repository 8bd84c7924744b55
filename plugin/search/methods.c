#include "search/methods.h"

#include "base/io/output.h"

#include <inttypes.h>

static const char *const names[PNC_METHOD_COUNT] = {
    "lp_solve",    "fixpoint",     "structure",   "witness",      "flow",           "search",
    "nearest",     "novel-steps",  "novel-pairs", "novel-levels", "state-equation", "walk",
    "tour",        "local-search", "backward",    "unfold",       "lattice",        "choices",
    "lead",        "random-run",   "starving",    "in-turn",      "descent",        "occurrence",
    "gated-net",   "case-counts",  "hunt",        "ranking",      "homing",         "covering",
    "enumeration", "counts",       "distance",    "weights"};

/* Every other method builds on the fixpoint. */
const char *pnc_method_name(size_t index) {
    index += index >= PNC_FIXPOINT;
    return index < PNC_METHOD_COUNT ? names[index] : nullptr;
}

pnc_status pnc_context_without(pnc_context *context, const char *method) {
    pnc_begin_call(context);
    for (pnc_method m = 0; m < PNC_METHOD_COUNT; m++)
        if (m != PNC_FIXPOINT && strcmp(method, names[m]) == 0) {
            context->methods[m].is_disabled = true;
            return PNC_OK;
        }
    return pnc_end_call(context,
                        PNC_FAIL(context, PNC_INVALID, 0, "no such method: '%.60s'", method));
}

pnc_status pnc_write_statistics(pnc_context *context, pnc_sink sink) {
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    for (pnc_method m = 0; m < PNC_METHOD_COUNT; m++)
        if (context->methods[m].work || context->methods[m].findings)
            pnc_write_formatted(
                &out, "%-14s %12" PRIu64 " units of work (%3.0f%%), found %" PRIu64 "\n", names[m],
                context->methods[m].work,
                100 * (double)context->methods[m].work / (double)(context->work + 1),
                context->methods[m].findings);
    return pnc_end_call(context, pnc_output_close(&out));
}
