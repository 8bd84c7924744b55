/* The nodes of an unfolding that is not built: their keys, and what their ids are made of.
 *
 * A key is the number of a coloured node, places first, and then a colour or a binding. Keys
 * compare as bytes in the order of the unfolding. */
#ifndef PNC_COLOUR_COPIES_H
#define PNC_COLOUR_COPIES_H

#include "pnml/colour/model.h"

/* One constant in an id. */
typedef struct {
    uint32_t sort, ast_node; /* the latter is a variable's, or PNC_NONE in a place */
    uint64_t unit;           /* what it counts for in the whole colour */
    bool is_first;           /* of that colour */
} pnc_syllable;

/* The names of a sort's constants, without the characters that an id may lose. */
typedef struct {
    pnc_strings names;
    pnc_indices latest; /* by name: its last colour */
    uint32_t *earlier;  /* by colour: the one before with that name, or PNC_NONE */
} pnc_glossary;

/* Set `model`, and leave the rest zero. */
typedef struct {
    pnc_model *model;
    PNC_ARRAY(pnc_variable) variables; /* of each transition, in the order of the unfolding */
    PNC_ARRAY(pnc_syllable) syllables;
    size_t *first_variables, *first_syllables; /* by node, and then the number of all */
    pnc_glossary *glossaries;                  /* by sort */
    uint32_t spelled;                          /* the node whose variables the model formats */
    pnc_bytes key;
} pnc_copies;

typedef struct {
    const char *bytes;
    size_t length;
} pnc_key;

static inline pnc_key pnc_get_key(const pnc_strings *keys, uint32_t index) {
    return (pnc_key){pnc_get_string(keys, index), pnc_get_string_length(keys, index)};
}

[[nodiscard]] bool pnc_copies_open(pnc_copies *copies);
/* These two set `key`: for a colour of a place, and for the binder's binding. */
[[nodiscard]] bool pnc_make_place_key(pnc_copies *copies, uint32_t place, uint64_t colour);
[[nodiscard]] bool pnc_make_binding_key(pnc_copies *copies, uint32_t transition);
uint32_t pnc_get_key_node(pnc_key key);
uint64_t pnc_get_key_colour(pnc_key key, size_t position);
/* For qsort(). */
int pnc_compare_keys(const void *a, const void *b);
/* Gives the binder a transition's binding, and formats the node. */
[[nodiscard]] bool pnc_format_key(pnc_copies *copies, pnc_key key);
void pnc_copies_free(pnc_copies *copies);

#endif
