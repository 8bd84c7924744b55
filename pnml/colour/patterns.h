/* The single colours that a transition's inputs need under every binding, to be matched against
 * tokens. */
#ifndef PNC_COLOUR_PATTERNS_H
#define PNC_COLOUR_PATTERNS_H

#include "pnml/colour/model.h"

/* One component of such a colour: colour / unit % size. */
typedef struct {
    uint64_t unit, size;
    uint32_t term;            /* PNC_NONE stands for the first colour, which <all> needs too */
    const pnc_term *variable; /* if the term is one, or a successor of one; or nullptr */
} pnc_component;

typedef struct {
    uint32_t place;
    size_t first, end; /* its components */
} pnc_pattern;

/* All zero is empty. */
typedef struct {
    PNC_ARRAY(pnc_pattern) list;
    PNC_ARRAY(pnc_component) components;
    bool need_more; /* some binding may need a colour that is no pattern's */
} pnc_patterns;

/* Replaces the patterns. Backwards, a transition's outputs are its inputs. */
[[nodiscard]] bool pnc_find_patterns(const pnc_model *model, uint32_t transition,
                                     pnc_direction direction, pnc_patterns *patterns);
void pnc_patterns_free(pnc_patterns *patterns);

#endif
