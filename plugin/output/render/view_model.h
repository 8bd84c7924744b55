/* What annotations and pictures show of each transition, as its modeller drew it. */
#ifndef PNC_RENDER_VIEW_MODEL_H
#define PNC_RENDER_VIEW_MODEL_H

#include "net/util/naming.h"
#include "output/result/explain.h"

/* The four classes; the three answers of `marking --transitions`; the parts that transitions play
 * in a run that gets stuck; whether they can occur; whether a witness fires them; and two for all
 * alike. Within each, a coloured transition gets the first that a binding has. */
typedef enum {
    PNC_STYLE_RETURNS = PNC_NEVER + 1,
    PNC_STYLE_UNDECIDED,
    PNC_STYLE_NO_RETURN,
    PNC_STYLE_FATAL,
    PNC_STYLE_FAULT_CANDIDATE,
    PNC_STYLE_STOPS,
    PNC_STYLE_ON_RUN,
    PNC_STYLE_WAITS,
    PNC_STYLE_OTHER,
    PNC_STYLE_OCCURS,
    PNC_STYLE_MAY_OCCUR,
    PNC_STYLE_DEAD,
    PNC_STYLE_WITNESS,
    PNC_STYLE_UNUSED,
    PNC_STYLE_LIVE,
    PNC_STYLE_PLAIN,
    PNC_STYLE_COUNT
} pnc_style;

typedef enum { PNC_THIN, PNC_BOLD, PNC_ROUND, PNC_DASHED, PNC_BOLD_DASHED } pnc_outline;

typedef struct {
    const char *key;    /* for programs, in the block and as a class of the picture */
    const char *word;   /* for people; letters only, as GreatSPN's tags must be */
    const char *colour; /* a name that every editor understands */
    const char *fill;   /* from Okabe and Ito's palette for colour-blind readers */
    const char *sign;   /* so that nothing rests on colour */
    pnc_outline outline;
    const char *meaning;
} pnc_style_attributes;

extern const pnc_style_attributes pnc_styles[PNC_STYLE_COUNT];
#define PNC_FAULT_CANDIDATE_COLOUR "#D4001A"

/* Printable text, which still needs quoting. Each part is a string of any number of lines. */
typedef struct {
    pnc_bytes verdict, assumed, details;
} pnc_caption;

/* All zero is empty. */
typedef struct {
    const pnc_net *net, *coloured_net;
    pnc_caption caption; /* see caption.h */
    const pnc_classes *classes;
    const pnc_result *answer;
    const pnc_result *returns;   /* the answer, if it is that of `marking --transitions` */
    pnc_explainer explainers[4]; /* for the three supports, and for `returns` */
    const pnc_result *runs;      /* likewise, of `sound` or `home` */
    pnc_int *step_numbers; /* by transition: its first firing in the played runs, from 1, or 0 */
    bool *is_shown_live;   /* by transition: a run from the home marking fires it */
    bool *is_waiting;      /* by transition, where those end */
    unsigned first_style, end_of_styles; /* those that can occur */
    pnc_names names;                     /* of the coloured net */
    bool replaces_marking;
} pnc_view_model;

/* Of one transition of the coloured net. */
typedef struct {
    uint32_t bindings, counts[PNC_STYLE_COUNT];
    pnc_class class;                  /* the best of its bindings' */
    unsigned style;                   /* that class, or the first search for the question asked */
    uint32_t classed, styled_binding; /* the first binding with each, or PNC_NONE */
    pnc_int step_number;              /* the least of its bindings', borrowed; or 0 */
} pnc_tally;

static inline bool pnc_shows_classes(const pnc_view_model *findings) {
    return pnc_takes_support(&findings->answer->question) && !pnc_is_part(findings->net);
}

/* The answer and its classes must outlive the findings. */
[[nodiscard]] bool pnc_view_model_init(pnc_context *context, const pnc_result *answer,
                                       const pnc_classes *classes, pnc_naming naming,
                                       pnc_view_model *findings);
pnc_tally pnc_get_tally(const pnc_view_model *findings, uint32_t transition);
/* The same for the steps of a subprocess. */
pnc_tally pnc_compute_tally_in_range(const pnc_view_model *findings, uint32_t first, uint32_t end);
/* Why a binding misses the next better class, or does not return; nullptr when there is no more to
 * say. */
const pnc_explainer *pnc_get_explainer(const pnc_view_model *findings, unsigned style,
                                       uint32_t binding);
/* Writes that reason as a sentence without its stop. */
void pnc_write_style_reason(pnc_output *out, pnc_quoting quoting, const pnc_view_model *findings,
                            unsigned style, uint32_t binding);
/* For an answer about every run: the part that a binding plays in it, likewise. */
void pnc_write_part(pnc_output *out, pnc_quoting quoting, const pnc_view_model *findings,
                    uint32_t binding);
/* What is played: a witness; or the run to a stuck marking, what comes of that, and a livelock's
 * loop. */
constexpr int PNC_PLAYED_RUNS = 3;
static inline const pnc_run *pnc_played_run(const pnc_result *result, size_t index) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    return (const pnc_run *[]){&result->run, &d->trace_suffix, &d->cycle}[index];
}

/* Where those end if they get stuck, or else the marking that was asked about. */
pnc_span pnc_get_shown_marking(const pnc_view_model *findings);
/* The position from 1 of the first fault candidate that a node of the coloured net stands for, or
 * 0. */
size_t pnc_get_shown_fault_candidate(const pnc_view_model *findings, pnc_kind kind, uint32_t index);
/* How many transitions of the coloured net have a binding with that look. */
size_t pnc_count_style(const pnc_view_model *findings, unsigned style);
/* The name of a class found in the net, or nullptr where that is a part and the whole may give a
 * better one. */
const char *pnc_get_proved_class(const pnc_view_model *findings, pnc_class class);
const char *pnc_get_style_meaning(const pnc_view_model *findings, unsigned style);
/* Such as "fired: 2 bindings", for a coloured transition. */
void pnc_write_binding_count(pnc_output *out, const pnc_tally *tally, unsigned style);
/* The result whose verdict leads the caption. */
const pnc_result *pnc_get_primary_result(const pnc_view_model *findings);
/* The result whose witness is shown: the first with one, or nullptr. */
const pnc_result *pnc_get_shown_witness(const pnc_view_model *findings);

void pnc_view_model_free(pnc_view_model *findings);

#endif
