/* The final markings that process miners write. Only closing a net needs them, so a fault in one is
 * kept for then. All zero is empty. */
#ifndef PNC_READ_FINAL_MARKINGS_H
#define PNC_READ_FINAL_MARKINGS_H

#include "net/net.h"
#include "pnml/read/xml.h"

typedef struct {
    pnc_strings texts;  /* for each entry, a place's id and then its count */
    pnc_indices owners; /* by entry: its marking. Labels on places make marking 0 */
    uint32_t markings;
    size_t depth; /* within <finalmarkings>; 0 outside */
    pnc_bytes count;
    bool in_place;
} pnc_final_markings;

/* For <finalmarkings>, and then for each element within it. False to skip it. */
[[nodiscard]] bool pnc_finals_start(pnc_context *context, pnc_final_markings *finals, pnc_xml *xml,
                                    const pnc_tag *tag);
void pnc_finals_append_text(pnc_context *context, pnc_final_markings *finals, pnc_piece text);
void pnc_finals_end(pnc_context *context, pnc_final_markings *finals);
/* For <finalMarking> in a place. */
[[nodiscard]] bool pnc_finals_read_label(pnc_context *context, pnc_final_markings *finals,
                                         const char *place, pnc_piece count);
/* Gives the net each of them once. Zeros alone are the empty marking in a net without a sink, and
 * elsewhere mean that none was given. */
[[nodiscard]] bool pnc_finals_resolve(pnc_context *context, const pnc_final_markings *finals,
                                      pnc_net *net);
void pnc_finals_free(pnc_final_markings *finals);

#endif
