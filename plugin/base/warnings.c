#include "base/warnings.h"

static void hold(void *data, const pnc_error *warning) {
    pnc_warnings *w = data;
    if (pnc_strings_append(w->context, &w->messages, warning->message, strlen(warning->message)))
        (void)PNC_PUSH(w->context, w->lines, (uint32_t)warning->line);
}

void pnc_buffer_warnings(pnc_context *context, pnc_warnings *w) {
    *w = (pnc_warnings){context, context->on_warning, .data = context->warning_data};
    pnc_context_on_warning(context, hold, w);
}

void pnc_stop_holding(pnc_warnings *w) {
    pnc_context_on_warning(w->context, w->callback, w->data);
}

void pnc_flush_warnings(pnc_context *context, const pnc_warnings *w) {
    for (uint32_t i = 0; i < w->lines.count; i++)
        pnc_emit_warning(context, w->lines.items[i], "%s", pnc_get_string(&w->messages, i));
}

void pnc_warnings_free(pnc_warnings *w) {
    pnc_strings_free(&w->messages);
    pnc_free(w->lines.items);
    *w = (pnc_warnings){0};
}
