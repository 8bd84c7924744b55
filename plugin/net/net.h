/* A place/transition net and its markings, as plain data. */
#ifndef PNC_NET_NET_H
#define PNC_NET_NET_H

#include "base/matrix.h"
#include "base/number.h"

#include "net/graphics.h"

/* Backward is the reversed net, in which each transition takes what it gave. */
typedef enum { PNC_FORWARD, PNC_BACKWARD } pnc_direction;

typedef enum {
    PNC_UNDECLARED,
    PNC_PLACE,
    PNC_TRANSITION,
    PNC_PLACE_ALIAS,
    PNC_TRANSITION_ALIAS
} pnc_kind;

/* What an id stands for: a place or transition by its index, or another id for an alias. */
typedef struct {
    pnc_kind kind;
    uint32_t index;
    uint32_t line;
} pnc_symbol;

static inline bool pnc_is_alias(pnc_kind kind) {
    return kind == PNC_PLACE_ALIAS || kind == PNC_TRANSITION_ALIAS;
}

typedef struct {
    uint32_t id;   /* in the net's `ids` */
    uint32_t name; /* in the net's `names`; PNC_NONE when it has none or repeats the id */
    float x, y;    /* NaN when not known */
} pnc_node;

typedef PNC_ARRAY(pnc_node) pnc_nodes;

/* The counts that a report gives. */
typedef struct {
    uint64_t places, transitions, arcs;
    pnc_int weights[2]; /* the sums over inputs, and over outputs */
} pnc_census;

/* Some bindings of a coloured net, with their places and the marked ones. All zero is no part. */
typedef struct {
    bool is_part;
    /* By place, or nullptr if the part is not closed. From these places it has every binding that
     * `markable` leaves, in this direction. */
    bool *closed_over;
    pnc_direction direction;
    bool is_counted; /* the whole is within the limit on arcs, and this is its size: */
    pnc_census full;
} pnc_partiality;

/* What a net that is still folded keeps of its file. pnml/colour/folded.h has the rest. */
typedef struct pnc_folded {
    void (*release)(struct pnc_folded *folded);
} pnc_folded;

/* What a net was unfolded from. Each coloured node's copies are numbered in a row. */
typedef struct {
    pnc_net
        *coloured_net; /* the coloured net's nodes, with an arc of weight 1 for each of its arcs */
    pnc_indices firsts[2]; /* of each place and of each transition, and then the number of all */
    pnc_partiality part;
} pnc_colouring;

/* Where a marking of a question, or of the transition that closes a net, came from. */
typedef enum {
    PNC_GIVEN,
    PNC_FROM_MODEL,
    PNC_FROM_PLACE, /* pncycle chose it, by the only source or sink place */
    PNC_UNSTATED    /* by a stored report */
} pnc_provenance;

/* A transition whose body was read in its place. The body's transitions are numbered in a row. */
typedef struct {
    uint32_t id, name; /* in the net's `names` */
    uint32_t first, end;
} pnc_subprocess;

struct pnc_net {
    char *id;
    uint32_t places, transitions;
    pnc_strings ids, names;
    PNC_ARRAY(pnc_symbol) symbols; /* one for each id */
    pnc_nodes place_nodes, transition_nodes;
    pnc_vector initial;
    /* Every row is sorted and holds no zero. */
    pnc_matrix preset[2];      /* by direction and transition: its input arcs */
    pnc_matrix consumers[2];   /* by direction and place: the transitions that take from it */
    pnc_matrix change;         /* by transition: its displacement */
    unsigned ignored;          /* the pnc_feature values left out */
    unsigned allowed_features; /* those that the caller named when it was read or built */
    bool trusts_subtraction;   /* as a skeleton, which may then lack runs of its net */
    size_t ordinal;            /* how many nets precede it in its file */
    bool has_sibling_nets;     /* its file holds other nets too */
    bool is_automaton;         /* made from DAG rules, so reports speak of rules and states */
    pnc_matrix finals;         /* the file's final markings */
    char *final_fault;         /* why they could not be read, or nullptr */
    pnc_colouring colouring;   /* all zero unless it was unfolded */
    pnc_folded *folded; /* if it is coloured and has no nodes yet, since each question unfolds what
                           it needs */
    const pnc_net *origin; /* if it was made from such a net: that, which owns the coloured net */

    const pnc_net *open; /* if it was closed: the same without its last transition */
    pnc_provenance start_source, final_source;
    const pnc_net *ungated; /* if cases arrive through a gate: the same without that; see cases.h */
    PNC_ARRAY(pnc_subprocess) subprocesses;
    pnc_net *collapsed; /* if there are any: the same with each as one transition. Its places come
                           first here too */
    const pnc_net *expanded; /* if it is that: its owner */
    pnc_indices page_breaks; /* the transitions before which a page begins or ends */
    pnc_graphics graphics;   /* if positions were read; a closed net has none of its own */
};

struct pnc_marking {
    const pnc_net *net;
    pnc_vector tokens; /* sorted, with no zero */
};

static inline pnc_direction pnc_reverse_direction(pnc_direction direction) {
    return direction == PNC_FORWARD ? PNC_BACKWARD : PNC_FORWARD;
}

/* What a transition's change is multiplied by when it fires in this direction. */
static inline pnc_int pnc_get_sign(pnc_direction direction) {
    return PNC_INT(direction == PNC_FORWARD ? 1 : -1);
}

static inline pnc_span pnc_get_preset(const pnc_net *net, pnc_direction direction,
                                      uint32_t transition) {
    return pnc_get_row(&net->preset[direction], transition);
}

static inline pnc_span pnc_get_postset(const pnc_net *net, pnc_direction direction,
                                       uint32_t transition) {
    return pnc_get_preset(net, pnc_reverse_direction(direction), transition);
}

static inline pnc_span pnc_get_consumers(const pnc_net *net, pnc_direction direction,
                                         uint32_t place) {
    return pnc_get_row(&net->consumers[direction], place);
}

static inline pnc_span pnc_get_producers(const pnc_net *net, pnc_direction direction,
                                         uint32_t place) {
    return pnc_get_consumers(net, pnc_reverse_direction(direction), place);
}

static inline pnc_span pnc_get_change(const pnc_net *net, uint32_t transition) {
    return pnc_get_row(&net->change, transition);
}

static inline size_t pnc_count_arcs(const pnc_net *net) {
    return net->preset[PNC_FORWARD].entries.count + net->preset[PNC_BACKWARD].entries.count;
}

static inline const pnc_node *pnc_get_node_by_kind(const pnc_net *net, pnc_kind kind,
                                                   uint32_t index) {
    return &(kind == PNC_PLACE ? net->place_nodes : net->transition_nodes).items[index];
}

/* Places come first, then transitions. */
static inline const pnc_node *pnc_get_node(const pnc_net *net, uint32_t index) {
    return index < net->places ? pnc_get_node_by_kind(net, PNC_PLACE, index)
                               : pnc_get_node_by_kind(net, PNC_TRANSITION, index - net->places);
}

static inline const char *pnc_get_id(const pnc_net *net, pnc_kind kind, uint32_t index) {
    return pnc_get_string(&net->ids, pnc_get_node_by_kind(net, kind, index)->id);
}

/* A node's name where it differs from its id, or nullptr. */
const char *pnc_get_name(const pnc_net *net, pnc_kind kind, uint32_t index);
/* A node's name, or else its id. */
const char *pnc_get_label(const pnc_net *net, pnc_kind kind, uint32_t index);
/* The index of the place or transition with this id, or PNC_NONE. */
uint32_t pnc_find_node(const pnc_net *net, pnc_kind kind, const char *id, size_t length);
/* Like pnc_find_node(), but a node may go by a name that it alone has, and a missing id is
 * PNC_INVALID, with a suggestion. */
[[nodiscard]] bool pnc_resolve_node(pnc_context *context, const pnc_net *net, pnc_kind kind,
                                    const char *id, uint32_t *index);
/* Fails for a number that a caller gave, and that no transition has. */
[[nodiscard]] bool pnc_is_transition(pnc_context *context, const pnc_net *net, size_t transition);

/* The subprocess with this id, or nullptr. */
const pnc_subprocess *pnc_find_subprocess(const pnc_net *net, const char *id);
/* The coloured node that a node is a copy of, or the node itself in a net that was not unfolded. */
uint32_t pnc_get_coloured_node(const pnc_net *net, pnc_kind kind, uint32_t index);

/* The net as its modeller drew it. */
static inline const pnc_net *pnc_get_coloured_or_own_net(const pnc_net *net) {
    return net->colouring.coloured_net ? net->colouring.coloured_net : net;
}

/* The first copy of one of its transitions; the next one's first ends them. */
static inline uint32_t pnc_get_first_binding(const pnc_net *net, uint32_t transition) {
    return net->colouring.coloured_net ? net->colouring.firsts[1].items[transition] : transition;
}

static inline bool pnc_is_part(const pnc_net *net) {
    return net->colouring.part.is_part;
}

/* That of the whole where it is known. Its weights are then borrowed, and otherwise 0. */
static inline pnc_census pnc_get_census(const pnc_net *net) {
    return net->colouring.part.is_counted ? net->colouring.part.full
                                          : (pnc_census){.places = net->places,
                                                         .transitions = net->transitions,
                                                         .arcs = pnc_count_arcs(net)};
}

/* Fails for a net that is still folded, or only a part. */
[[nodiscard]] bool pnc_require_full_net(pnc_context *context, const pnc_net *net);

/* The features that the caller lets the analysis of `net` leave out. */
unsigned pnc_get_allowed_features(const pnc_context *context, const pnc_net *net);
/* Fails unless `net` is whole, and has left out only allowed features. */
[[nodiscard]] bool pnc_check_exportable(pnc_context *context, const pnc_net *net);
/* The net without what was added to close it, or to let cases arrive. */
static inline const pnc_net *pnc_get_file_net(const pnc_net *net) {
    if (net->ungated)
        return net->ungated;
    return net->open ? net->open : net;
}

/* The net that reading gave. */
static inline const pnc_net *pnc_net_as_read(const pnc_net *net) {
    net = pnc_get_file_net(net);
    if (net->expanded)
        return net->expanded;
    return net->origin ? net->origin : net;
}

/* What is refused unless it may be dropped. */
constexpr int PNC_DROPPABLE = PNC_INHIBITOR | PNC_RESET | PNC_CAPACITY;

/* Whether its colours were dropped, so that it may do more than the coloured net. */
static inline bool pnc_is_skeleton(const pnc_net *net) {
    return net->ignored & PNC_COLOURED;
}

/* The report's words for several features, joined by commas as --ignore takes them. */
typedef struct {
    char text[128];
} pnc_feature_list;
pnc_feature_list pnc_list_features(unsigned features);

/* The tokens of `marking`, or the initial ones when it is nullptr. Fails if it is another net's. */
[[nodiscard]] bool pnc_get_marking_tokens(pnc_context *context, const pnc_net *net,
                                          const pnc_marking *marking, pnc_span *tokens);
[[nodiscard]] bool pnc_make_marking(pnc_context *context, const pnc_net *net, pnc_span tokens,
                                    pnc_marking **marking);
/* The id of the first place in which two markings differ, or nullptr. */
const char *pnc_find_first_difference(const pnc_net *net, pnc_span a, pnc_span b);
/* The same for two lists that are not empty, of which one has a marking that the other lacks. */
const char *pnc_find_first_difference_of_sets(pnc_context *context, const pnc_net *net,
                                              const pnc_matrix *a, const pnc_matrix *b);
bool pnc_enables_nothing(const pnc_net *net, pnc_span marking);
/* Whether dense `tokens` enable a transition. */
bool pnc_is_enabled(const pnc_net *net, pnc_direction direction, uint32_t transition,
                    const pnc_int *tokens);

#endif
