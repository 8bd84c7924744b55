/* Switches methods off, and counts what each costs and finds. */
#ifndef PNC_SEARCH_METHODS_H
#define PNC_SEARCH_METHODS_H

#include "search/tuning.h"

static inline bool pnc_is_method_enabled(const pnc_context *context, pnc_method method) {
    return !context->methods[method].is_disabled;
}

/* `began` is the context's work before the method's time slice. */
static inline void pnc_record_method_work(pnc_context *context, pnc_method method, uint64_t began,
                                          bool found) {
    context->methods[method].work += context->work - began;
    context->methods[method].findings += found;
}

#endif
