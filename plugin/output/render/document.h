/* A PNML file in memory. Annotating is stripping and then adding, so a second run changes nothing
 * that the first did not. */
#ifndef PNC_RENDER_DOCUMENT_H
#define PNC_RENDER_DOCUMENT_H

#include "output/result/diagnostics.h"
#include "pnml/write/text_map.h"

struct pnc_document {
    pnc_encoding encoding;
    pnc_bytes text; /* as UTF-8; stripped once the net is read */
    bool is_archived;
    pnc_net *net;
    pnc_text_map map; /* of that net */
    bool map_is_used; /* an annotation has left its notes in it */
};

static inline bool pnc_supports_badges(const pnc_text_map *map) {
    return map->editor == PNC_WOPED || map->editor == PNC_GREATSPN;
}

static inline bool pnc_supports_notes(const pnc_text_map *map) {
    return map->editor == PNC_PIPE || map->editor == PNC_TAPAAL;
}

/* As pnc_document_write(). Without a result it needs no classes. */
[[nodiscard]] bool pnc_annotate_document(pnc_context *context, pnc_document *document,
                                         const pnc_result *result, const pnc_classes *classes,
                                         unsigned decorations, pnc_sink sink);

#endif
