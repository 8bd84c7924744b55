/* Runs libxml2 on a second thread. The caller's thread reads the input, and gets the same calls as
 * it would from the parser, in the same order, less blank text that no other text precedes. So only
 * that thread touches the context, its budget and its callbacks. */
#ifndef PNC_READ_EVENT_QUEUE_H
#define PNC_READ_EVENT_QUEUE_H

#include "base/context.h"

#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError pnc_xml_error;
#else
typedef xmlError pnc_xml_error;
#endif

typedef struct {
    xmlSAXHandler *sax;
    xmlInputReadCallback read;
    /* Runs on the parser's thread, before any other call. False when memory ran out. */
    bool (*prepare)(void *data, xmlParserCtxtPtr parser);
    void *data;
    /* Results. The caller frees the parser, which holds the names that it was given. */
    xmlParserCtxtPtr parser; /* nullptr when memory ran out */
    bool is_well_formed, lacks_memory;
    /* Where the parser stood at the call being made */
    int line, names;
} pnc_parse;

typedef struct {
    void *data;
    xmlStructuredErrorFunc function;
} pnc_error_handler;

/* libxml2 tells of some failed allocations past the parser's own handler, and would print them.
 * From now on those of this thread set *lacks_memory. Returns the handler that the thread had. */
pnc_error_handler pnc_catch_stray_errors(bool *lacks_memory);
/* Parses until the end, or until the context has failed. False, with nothing done, if there is no
 * thread to be had. */
[[nodiscard]] bool pnc_event_queue_parse(pnc_context *context, pnc_parse *parse);

#endif
