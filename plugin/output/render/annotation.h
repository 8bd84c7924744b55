/* The edits that put results into a PNML document, and that take them out again. */
#ifndef PNC_RENDER_ANNOTATION_H
#define PNC_RENDER_ANNOTATION_H

#include "output/render/view_model.h"
#include "pnml/write/editor.h"

typedef struct {
    pnc_editor *editor;
    pnc_text_map *map;
    const pnc_view_model *findings;
    bool fill, label, badges;
} pnc_annotation;

/* Colours, labels and badges the transitions, and notes in each site what was done to it. */
void pnc_decorate_nodes(const pnc_annotation *annotation);
/* Within an edit at the end of the net: notes for PIPE or TAPAAL, and then the block. */
void pnc_add_notes(const pnc_annotation *annotation);
void pnc_add_block(const pnc_annotation *annotation, bool added_end_tag);
/* Notes in the sites what GreatSPN has kept of an earlier annotation. */
void pnc_find_stale(const pnc_bytes *text, pnc_text_map *map);
/* Undoes what the mapped blocks say was done, and removes them. A colour or name that was changed
 * since is left as it is. */
void pnc_strip_annotation(pnc_editor *editor, const pnc_text_map *map);
/* The labels of ours with which a name ends, however many: empty, at its end, when there is none.
 */
pnc_extent pnc_find_labels(const pnc_editor *editor, pnc_extent name);

static inline bool pnc_site_has_ours(const pnc_site *site) {
    return site->node.end &&
           (site->shown || site->badge_is_ours || site->has_stale_label || site->has_stale_tag);
}

/* A subprocess sums up its steps. False for a step of one that was not expanded. */
static inline bool pnc_get_site_tally(const pnc_annotation *annotation, uint32_t site,
                                      pnc_tally *tally) {
    const pnc_view_model *f = annotation->findings;
    const char *id = pnc_get_site_id(annotation->map, site);
    const uint32_t transition = pnc_find_node(f->coloured_net, PNC_TRANSITION, id, strlen(id));
    const pnc_subprocess *subprocess =
        transition == PNC_NONE ? pnc_find_subprocess(f->net, id) : nullptr;
    if (subprocess)
        *tally = pnc_compute_tally_in_range(f, subprocess->first, subprocess->end);
    else if (transition != PNC_NONE)
        *tally = pnc_get_tally(f, transition);
    return subprocess || transition != PNC_NONE;
}

#endif
