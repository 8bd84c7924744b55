/* Records the labels of a symmetric net as they are read. Declarations may come last, so their
 * meaning must wait. */
#ifndef PNC_READ_COLOURED_LABELS_H
#define PNC_READ_COLOURED_LABELS_H

#include "pnml/colour/syntax.h"
#include "pnml/read/nodes_and_arcs.h"

/* All zero is empty. */
typedef struct {
    pnc_syntax syntax;
    size_t depth; /* within the label being read; 0 outside one */
    pnc_coloured_label label;
    const char *name;
    uint32_t line, open; /* of the label; the AST node being read, or PNC_NONE */
    bool has_text;
    char text[48]; /* the beginning of a place's <type>, which may be no sort */
    size_t text_length;
    pnc_vector plain_weights;  /* of the arcs that have an <hlinscription> too */
    pnc_vector plain_markings; /* of the places that state one, also if it is 0 */
    enum { PNC_UNDECLARED_KIND, PNC_DECLARED_PLAIN, PNC_DECLARED_COLOURED } declared;
    size_t conditions;
    bool is_symmetric; /* a place or an arc has such a label */
    pnc_error fault;   /* the first reason why the labels are not those of a symmetric net */
} pnc_coloured_labels;

/* Begins a label if the element is one, in the object being read or outside any. */
[[nodiscard]] bool pnc_coloured_begin_label(pnc_coloured_labels *labels, pnc_objects *objects,
                                            pnc_xml *xml, const pnc_tag *tag, bool in_object);
/* Within a label. */
[[nodiscard]] bool pnc_coloured_start(pnc_context *context, pnc_coloured_labels *labels,
                                      pnc_xml *xml, const pnc_tag *tag);
void pnc_coloured_append_text(pnc_coloured_labels *labels, pnc_piece text);
void pnc_coloured_end(pnc_coloured_labels *labels, pnc_objects *objects);
/* For the value of TAPAAL's `isColored`. */
void pnc_coloured_declare(pnc_coloured_labels *labels, pnc_piece is_coloured);
/* Like pnc_object_end(), but an arc's <hlinscription> overrides its weight. */
void pnc_coloured_object_end(pnc_coloured_labels *labels, pnc_objects *objects);
/* At the end of the file. TAPAAL gives a P/T net coloured labels too, and never updates them; then
 * the plain ones count, and the net is not symmetric. */
void pnc_coloured_resolve(pnc_coloured_labels *labels, pnc_objects *objects);
/* Like pnc_objects_finish(), but gives the unfolding of a symmetric net, or its skeleton. */
[[nodiscard]] bool pnc_coloured_finish(pnc_coloured_labels *labels, pnc_objects *objects,
                                       bool skeleton, pnc_net **net);
void pnc_coloured_free(pnc_coloured_labels *labels);

#endif
