/* The meaning of a net's places, transitions and arcs and of their labels, as they are read. */
#ifndef PNC_READ_NODES_AND_ARCS_H
#define PNC_READ_NODES_AND_ARCS_H

#include "pnml/read/final_markings.h"
#include "pnml/read/id_batch.h"
#include "pnml/read/unknown_elements.h"

constexpr int PNC_FEATURE_COUNT = 11;

/* Where a feature was first met. */
typedef struct {
    uint32_t line;
    char element[384];
} pnc_sighting;

/* How a marking or a weight was written. A later form overrides an earlier one. */
typedef enum {
    PNC_UNCOUNTED,
    PNC_BY_INSCRIPTION_ATTRIBUTE,
    PNC_LOOSELY,
    PNC_BY_ATTRIBUTE,
    PNC_BY_DRAFT,
    PNC_BY_STANDARD
} pnc_count_form;

/* What the transitions of a net and of its subprocesses say of their precedence. */
typedef struct {
    pnc_bytes first_timed, first_priority;
    size_t transition_count, priority_count; /* those read, and those that state a priority */
    bool has_immediate, has_delayed;         /* by ProM's `distributionType` */
} pnc_precedence;

/* TAPAAL gives every transition a delay, which counts only in a stochastic net. */
typedef struct {
    enum { PNC_STOCHASTIC_UNSTATED, PNC_STOCHASTIC, PNC_NOT_STOCHASTIC } declaration;
    pnc_sighting first_bounded; /* its line is 0 if there is none */
    bool has_edited_delay;      /* one that is not the default, a constant 1 */
} pnc_delays;

/* An arc whose type says which of its ends is the place. */
typedef struct {
    uint32_t index;
    bool is_input;
} pnc_directed_arc;

typedef struct {
    pnc_context *context;
    pnc_unknown_elements unknown_elements;
    pnc_final_markings finals;
    pnc_builder builder;
    pnc_id_batch batch;

    /* The object being read */
    pnc_role_of_element role;
    uint32_t id, via; /* tickets, like the arc's ends; `via` is a transport arc's transition */
    pnc_arc arc;      /* its weight also holds a place's tokens */
    unsigned arc_features;
    const pnc_type *type; /* the last that it was given, or nullptr */
    bool both_ways;       /* a read arc */
    pnc_count_form counted;
    bool blank; /* its marking or inscription was empty */

    /* The net so far */
    unsigned features;
    pnc_sighting sightings[PNC_FEATURE_COUNT];
    size_t guards;
    bool from_pipe;
    bool is_reference_net; /* Renew's, whose labels are Java */
    pnc_indices blank_arcs;
    pnc_bytes token_class;
    pnc_precedence *precedence; /* borrowed */
    pnc_delays delays;
    PNC_ARRAY(pnc_directed_arc) directed_arcs;
} pnc_objects;

[[nodiscard]] bool pnc_object_start(pnc_objects *objects, pnc_xml *xml, const pnc_tag *tag);
/* Whether the object being read takes this label. */
[[nodiscard]] bool pnc_object_accepts_label(const pnc_objects *objects, pnc_role_of_element label);
/* `name` is the label's, as written. */
[[nodiscard]] bool pnc_object_read_label(pnc_objects *objects, pnc_role_of_element label,
                                         const char *name, pnc_piece content, uint32_t line);
/* The place or transition being read. */
pnc_node *pnc_object_get_node(pnc_objects *objects);
[[nodiscard]] bool pnc_object_end(pnc_objects *objects);
/* Notes a feature, at the object being read if there is one. */
void pnc_objects_record_feature(pnc_objects *objects, unsigned feature, uint32_t line);
/* Notes the feature that the last unknown element or attribute has shown, if any. */
void pnc_objects_collect_unknown(pnc_objects *objects);
/* For ProM's `distributionType` of the transition being read. */
void pnc_object_read_distribution_type(pnc_objects *objects, pnc_piece text, uint32_t line);
/* At the end of the file: notes the features that only all transitions together show. */
void pnc_objects_infer_features(pnc_objects *objects);
/* For a `type` that a place or a transition has, and that is no sort. */
void pnc_object_set_node_type(pnc_objects *objects, pnc_piece text, uint32_t line);
/* Refuses the net if it has one of `features`. */
[[nodiscard]] bool pnc_objects_reject_features(const pnc_objects *objects, unsigned features);
/* Warns of the features that are left out, and builds the net. */
[[nodiscard]] bool pnc_objects_finish(pnc_objects *objects, pnc_net **net);
void pnc_objects_free(pnc_objects *objects);

#endif
