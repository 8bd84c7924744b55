/* Warnings that wait until it is known whether the input is accepted. All zero is empty. */
#ifndef PNC_BASE_WARNINGS_H
#define PNC_BASE_WARNINGS_H

#include "base/strings.h"

typedef struct {
    pnc_context *context;
    pnc_warning_callback *callback; /* the context's own, meanwhile */
    void *data;
    pnc_strings messages;
    pnc_indices lines;
} pnc_warnings;

/* Collects the context's warnings, until pnc_stop_holding(). */
void pnc_buffer_warnings(pnc_context *context, pnc_warnings *warnings);
void pnc_stop_holding(pnc_warnings *warnings);
void pnc_flush_warnings(pnc_context *context, const pnc_warnings *warnings);
void pnc_warnings_free(pnc_warnings *warnings);

#endif
