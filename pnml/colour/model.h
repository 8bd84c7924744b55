/* A symmetric net: its nodes and arcs, with a sort or a term for each. */
#ifndef PNC_COLOUR_MODEL_H
#define PNC_COLOUR_MODEL_H

#include "net/builder.h"
#include "pnml/colour/bindings.h"

typedef struct {
    uint32_t transition, side, place, term, line;
    uint32_t number; /* in the order of reading */
} pnc_coloured_arc;

typedef struct {
    pnc_context *context;
    pnc_net *coloured_net;
    pnc_terms terms;
    pnc_binder binder;
    uint32_t stopped_at_zero;            /* for `terms` to point at */
    pnc_strings far_colours;             /* likewise */
    uint32_t *sorts, *markings, *guards; /* by node; a term may be PNC_NONE */
    PNC_ARRAY(pnc_coloured_arc) arcs;    /* sorted */
    size_t *first_arcs;                  /* by transition, and then the number of all */
    pnc_bytes id, name;                  /* of the node that was last formatted */
    PNC_ARRAY(pnc_variable) spelled;     /* the binder's variables, in the order of declaration */
} pnc_model;

/* Fills a model that has only `context` and `coloured_net`. `arcs` are those that the coloured net
 * was built from. A place without a sort holds dots, and then plain markings and weights count
 * them. */
[[nodiscard]] bool pnc_model_read(pnc_model *model, const pnc_syntax *syntax, const pnc_arc *arcs,
                                  size_t count);
/* Starts the binder with all variables of a transition, or with those of its guard and of the arcs
 * that `requested` picks. */
[[nodiscard]] bool pnc_model_bind(pnc_model *model, uint32_t transition,
                                  bool (*requested)(const pnc_term *term));
/* Set `id` and `name`: for one colour of a place, and for the binder's binding. Another node may
 * have that id too. */
[[nodiscard]] bool pnc_format_place(pnc_model *model, uint32_t place, uint64_t colour);
[[nodiscard]] bool pnc_format_binding(pnc_model *model, uint32_t transition);
/* Adds the binder's binding to the message of a term's fault. Returns false. */
[[nodiscard]] bool pnc_report_binding_error(pnc_model *model, uint32_t transition);
/* Leaves the coloured net. */
void pnc_model_free(pnc_model *model);

#endif
