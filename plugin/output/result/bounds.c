#include "checker/rules/omega_markings.h"
#include "output/result/diagnostics.h"

static const char *format_count(pnc_context *context, pnc_int count, pnc_bytes *digits) {
    return pnc_is_omega(count) ? "omega" : pnc_int_format(context, count, digits);
}

pnc_status pnc_result_each_bound(pnc_context *context, const pnc_result *result,
                                 pnc_bound_callback *callback, void *data) {
    PNC_SCOPED(pnc_free_at) pnc_bytes low = {0}, high = {0};
    const bool is_maximum = pnc_has_value(result);
    const uint32_t count = result->blocking_features ? 0
                           : is_maximum              ? 1
                           : result->limits          ? result->net->places
                                                     : 0;
    pnc_begin_call(context);
    for (uint32_t p = 0; p < count; p++) {
        const pnc_int *reached = is_maximum ? &result->value : result->reached,
                      *limits = is_maximum ? &result->value : result->limits;
        const char *from = reached ? format_count(context, reached[p], &low) : nullptr,
                   *to =
                       pnc_is_omega(limits[p]) ? nullptr : format_count(context, limits[p], &high);
        if (pnc_is_stopped(context))
            return pnc_end_call(context, false);
        callback(data, is_maximum ? nullptr : pnc_get_id(result->net, PNC_PLACE, p), from, to);
    }
    return PNC_OK;
}
