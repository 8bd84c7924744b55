/* The parts of libpncycle that few programs need. Include pncycle.h, and not this. */
#ifndef PNCYCLE_H
#include "pncycle.h"
#elif !defined PNCYCLE_EXTRAS_H
#define PNCYCLE_EXTRAS_H

/* ---- Limits and methods ---- */

typedef enum {
    PNC_MAX_DEPTH,  /* nesting of XML elements, and of a report's phases: 1,000 */
    PNC_MAX_ID,     /* bytes in an id, a name or a symbol: 65,536 */
    PNC_MAX_DIGITS, /* digits in a number of a model or a marking: 100,000. Once set, a report's may
                       have 20 times as many */
    PNC_MAX_SIZE,   /* bytes of an input once unpacked: 4 GiB */
    PNC_MAX_CLOSURE, /* markings and views that pnc_verify() explores: no limit */
    PNC_LIMIT_COUNT
} pnc_limit;

PNC_API void pnc_context_set_limit(pnc_context *context, pnc_limit limit, uint64_t value);
/* The arcs that a coloured net may unfold to: 50,000,000. Past that, reading fails with PNC_LIMIT.
 */
PNC_API void pnc_context_set_max_arcs(pnc_context *context, uint64_t arcs);
/* When pnc_net_read() leaves a coloured net folded. Such a net has no nodes, and serves only for
 * questions and stored reports about its own marking. Each unfolds what it needs, and
 * pnc_result_net() then gives that: a part, the whole or, for some nos, the skeleton. */
typedef enum {
    PNC_UNFOLD_AT_ONCE,   /* never; the default */
    PNC_UNFOLD_AS_NEEDED, /* when its unfolding is large */
    PNC_UNFOLD_IN_PART    /* always, and only parts are unfolded */
} pnc_unfolding;

PNC_API void pnc_context_set_unfolding(pnc_context *context, pnc_unfolding unfolding);
PNC_API bool pnc_net_is_folded(const pnc_net *net);
PNC_API bool pnc_net_is_part(const pnc_net *net);
/* Gives the whole of a folded net, which must outlive it. */
PNC_API pnc_status pnc_net_unfold(pnc_context *context, const pnc_net *folded, pnc_net **whole);
/* Whether a second thread may parse a large PNML file, or help to factor a large matrix; by default
 * it may. That thread ends before the call returns, takes no signal, and runs no callback. */
PNC_API void pnc_context_use_threads(pnc_context *context, bool use);
/* The methods that can be switched off, numbered from 0; NULL past the last. Any release may change
 * them. */
PNC_API const char *pnc_method_name(size_t index);
/* Switches one off. That changes no verdict, but may leave one unknown. */
PNC_API pnc_status pnc_context_without(pnc_context *context, const char *method);
/* One line for each method that has worked in this context: what it cost, and how often it found
 * something. */
PNC_API pnc_status pnc_write_statistics(pnc_context *context, pnc_sink sink);

/* ---- The reports of a sweep, one to a line ---- */

typedef struct pnc_sweep pnc_sweep;

PNC_API pnc_status pnc_sweep_read(pnc_context *context, pnc_input input, pnc_sweep **sweep);
/* Finds the line whose `model` is just this, and its number. The sweep owns the bytes. PNC_REJECTED
 * if there is none, or if two differ; but PNC_MALFORMED if a broken line may have been the one. */
PNC_API pnc_status pnc_sweep_find(pnc_context *context, const pnc_sweep *sweep, const char *model,
                                  pnc_input *report, unsigned long *number);
/* The same where a model has a line for each property of a `query`: the one at `index`, of *count.
 */
PNC_API pnc_status pnc_sweep_find_each(pnc_context *context, const pnc_sweep *sweep,
                                       const char *model, size_t index, size_t *count,
                                       pnc_input *report, unsigned long *number);
/* PNC_MALFORMED, with its number, if some line is not a whole report. The others can be found all
 * the same. */
PNC_API pnc_status pnc_sweep_check(pnc_context *context, const pnc_sweep *sweep);
PNC_API void pnc_sweep_free(pnc_sweep *sweep);

/* ---- For a command line ---- */

/* In bytes, of the whole process. Safe in a signal handler. On Linux all but small nets lie in huge
 * pages of 2 MB, unless the context has a memory budget below 256 MB. */
PNC_API size_t pnc_resident_memory(void);
/* For the progress callback: how many of *total transitions `marking --transitions` has decided.
 * During other work both are 0. */
PNC_API size_t pnc_context_settled(const pnc_context *context, size_t *total);
/* Folds the rows of text reports to this width, between names. At first it is 0, which folds none.
 */
PNC_API void pnc_context_set_columns(pnc_context *context, size_t columns);
/* PNC_INVALID unless `why` is a transition's id or name, a coloured transition or a binding. */
PNC_API pnc_status pnc_net_can_explain(pnc_context *context, const pnc_net *net, const char *why);
/* Writes text for a terminal: control characters and bytes that are not UTF-8 become escapes. */
PNC_API pnc_status pnc_write_printable(pnc_context *context, const char *text, pnc_sink sink);
/* The word among `count` that `typed` most likely stands for, or NULL when none is near. */
PNC_API const char *pnc_nearest_word(const char *typed, const char *const *words, size_t count);

/* Says in one line, without its end, which markings were chosen. Nothing for an open net. */
PNC_API pnc_status pnc_write_restart(pnc_context *context, const pnc_net *net, pnc_sink sink);

/* Whether it came from an archive, whose other files would be lost if it replaced that. */
PNC_API bool pnc_document_is_archived(const pnc_document *document);
/* After pnc_document_write(): says in one line what the file's editor will show. `model` names the
 * file, and may be NULL. */
PNC_API pnc_status pnc_write_advice(pnc_context *context, const pnc_document *document,
                                    const pnc_result *result, unsigned decorations,
                                    const char *model, pnc_sink sink);

typedef struct pnc_compressor pnc_compressor;

/* Makes *sink compress into `target`, by "gzip", "xz", "bzip2" or "zstd". Until _finish, which ends
 * the stream and frees the compressor, the context must serve nothing else. */
PNC_API pnc_status pnc_compressor_new(pnc_context *context, const char *compression,
                                      pnc_sink target, pnc_compressor **compressor, pnc_sink *sink);
PNC_API pnc_status pnc_compressor_finish(pnc_compressor *compressor);

/* ---- More about nets and results ---- */

/* The pnc_feature values that were left out. */
PNC_API unsigned pnc_net_ignored(const pnc_net *net);
/* The report's word for one of them. */
PNC_API const char *pnc_feature_name(unsigned feature);
PNC_API bool pnc_net_is_closed(const pnc_net *net);
/* Whether some were read in place of their transitions. A stored report may count each as one. */
PNC_API bool pnc_net_has_subprocesses(const pnc_net *net);
/* The net that a result speaks of, without what was added to close it or to let cases arrive. */
PNC_API const pnc_net *pnc_result_open_net(const pnc_result *result);
typedef void pnc_arc_callback(void *data, size_t place, bool is_input, const char *weight);
/* Calls back for a transition's input arcs and then for its output arcs. Parallel arcs are one. */
PNC_API pnc_status pnc_net_arcs(pnc_context *context, const pnc_net *net, size_t transition,
                                pnc_arc_callback *callback, void *data);
/* The file's final markings, numbered from 0. Past the last, *marking is NULL. */
PNC_API pnc_status pnc_net_final_marking(pnc_context *context, const pnc_net *net, size_t index,
                                         pnc_marking **marking);
/* Like pnc_net_write(), but the question's targets, if it has any, are the final markings. */
PNC_API pnc_status pnc_question_write_net(pnc_context *context, const pnc_question *question,
                                          pnc_sink sink);
/* A stored report keeps the verdict that it states. This makes that PNC_UNKNOWN wherever pnc_ask()
 * would: where it may not survive a left-out feature that pnc_context_ignore() did not name. */
PNC_API void pnc_result_apply_assumptions(pnc_result *result);
/* PNC_SUPPORT_INITIAL for every question about a marking. */
PNC_API pnc_support pnc_result_support(const pnc_result *result);
/* Whether the marking was asked about as the net's own initial one. */
PNC_API bool pnc_result_asks_initial(const pnc_result *result);

/* ---- Certificates ---- */

/* A certificate is read as a sequence of items, with the meaning they have in the JSON report. */
typedef enum {
    PNC_ITEM_START,      /* the run starts with `number` tokens on place `index` */
    PNC_ITEM_PHASE,      /* a phase of the run begins; it is repeated `number` times */
    PNC_ITEM_BACK_PHASE, /* likewise, of the run from the target back to the marking */
    PNC_ITEM_FIRE,       /* the phase fires transition `index`, `number` times */
    PNC_ITEM_ORIGIN,     /* the rest speaks of the marking (`index` 0) or the target (1) */
    PNC_ITEM_SIPHON,     /* an exclusion begins; PNC_ITEM_PLACE items follow */
    PNC_ITEM_TRAP,
    PNC_ITEM_RANKING,
    PNC_ITEM_INVARIANT, /* the invariant begins, modulo `number` unless that is 0; places follow */
    PNC_ITEM_PLACE,     /* place `index`, with weight `number` (1 in a siphon or trap) */
    PNC_ITEM_CLOSURE,   /* at most `number` markings, forward (`index` 0) or backward (1) */
    PNC_ITEM_INNER_PHASE, /* a phase within the last; the next `index` of these lie within it */
    PNC_ITEM_BARRED,   /* an exclusion begins, in direction `index`; bounds and markings follow */
    PNC_ITEM_BOUND,    /* PNC_ITEM_PLACE items follow */
    PNC_ITEM_MARKING,  /* likewise; in an unfolding this is a dead view, and -1 is omega */
    PNC_ITEM_UNFOLD,   /* likewise, with at most `number` views; the places to forget follow */
    PNC_ITEM_PREFIX,   /* first in an unfolding: `number` is the text of its prefix */
    PNC_ITEM_CHOICE,   /* the list of marking number `index` begins; PNC_ITEM_FIRE items follow */
    PNC_ITEM_MARKABLE, /* an exclusion, in direction `index` */
    PNC_ITEM_RUN,      /* one of `runs` begins, or a step of a descent; phases follow */
    PNC_ITEM_DESCENT, /* it comes last: its weights as places, and then `index` steps, each of which
                         is a bound, a trap, a run or a box */
    PNC_ITEM_BOX,     /* the next two kinds follow */
    PNC_ITEM_LEAST,   /* place `index` has at least `number` tokens */
    PNC_ITEM_MOST,
    PNC_ITEM_EXPLORED, /* an exclusion: `number` markings at most; the places to forget follow */
    PNC_ITEM_FACTS     /* an exclusion: its steps follow as a PNC_ITEM_DESCENT */
} pnc_item;

/* The id of a certificate's place. Those that unfoldings make are numbered after the net's. */
PNC_API const char *pnc_result_place_id(const pnc_result *result, size_t place);

typedef void pnc_item_callback(void *data, pnc_item item, size_t index, const char *number);

PNC_API pnc_status pnc_result_certificate(pnc_context *context, const pnc_result *result,
                                          pnc_item_callback *callback, void *data);

/* ---- Questions for other tools ---- */

/* Makes the sink's next bytes go to a new file, at a relative path such as "a/model.pnml". */
typedef bool pnc_next_file_callback(void *sink_data, const char *path);

/* All zero, or a NULL pointer, asks about the initial marking in one combined query. */
typedef struct {
    const pnc_marking *marking;
    const pnc_marking *target; /* ask instead whether this and the marking reach each other */
    bool each;                 /* also write one query for each instance */
} pnc_reduce_options;

/* Writes the reversible reachability instances that decide whether a marking is cyclic, as a
 * manifest and as queries in the form of the Model Checking Contest. */
PNC_API pnc_status pnc_reduce(pnc_context *context, const pnc_net *net,
                              const pnc_reduce_options *options, pnc_next_file_callback *next_file,
                              pnc_sink sink);

/* ---- The translations of Drewes and Leroux ---- */

/* A net that is structurally cyclic exactly when the automaton accepts a non-empty DAG. */
PNC_API pnc_status pnc_translate_dag(pnc_context *context, pnc_input input, pnc_net **net);
/* A net that is structurally cyclic exactly when the grammar derives the empty word. */
PNC_API pnc_status pnc_translate_grammar(pnc_context *context, pnc_input input, pnc_net **net);
/* A net whose initial marking is cyclic exactly when `marking` can cover `target`. */
PNC_API pnc_status pnc_translate_lossy(pnc_context *context, const pnc_net *net,
                                       const pnc_marking *marking, const pnc_marking *target,
                                       pnc_net **lossy);
/* Writes one accepted, connected DAG as DOT, given a yes of `check` for pnc_translate_dag()'s
 * net. Past 100,000 nodes it warns, and the DOT holds the compressed run instead. */
PNC_API pnc_status pnc_dag_example(pnc_context *context, const pnc_result *result, pnc_sink sink);

#endif
