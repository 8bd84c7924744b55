/* libpncycle decides which runs of a Petri net return to their start, with certificates.
 *
 * Read a net, make a question about it, and ask. The result has the verdict and what it rests on.
 * Every report, picture and annotation is a view of a result.
 *
 *     pnc_net_read -> pnc_question_new -> pnc_ask ------------> pnc_result_verdict, ...
 *                     pnc_result_read --> pnc_verify ---------> pnc_report_result, pnc_result_draw
 *
 * Calls     One that can fail takes a context and returns a status, which pnc_context_error()
 *           explains. It then sets its output pointer to NULL. Each _free takes NULL.
 * Numbers   Token counts and weights are decimal strings of any length. Text is UTF-8.
 * Lifetime  A net must outlive its markings, questions and results. Nothing depends on the context
 *           that made it. Text that a callback gets is valid during that call only.
 * Threads   Nets, markings and results do not change once made, so threads may share them. All else
 *           belongs to one thread at a time. The only global state is a lock around lp_solve, which
 *           may reseed rand(). The progress callback may run under it, so it must ask no question.
 * Memory    A failed allocation of the library's own is PNC_EXHAUSTED. GMP aborts when one of its
 *           allocations fails, unless the program calls mp_set_memory_functions().
 *
 * This header includes pncycle_extras.h, which has what few programs need: limits, certificates
 * and translations.
 */
#ifndef PNCYCLE_H
#define PNCYCLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define PNC_API __attribute__((visibility("default")))
#else
#define PNC_API
#endif

/* The library's version, such as "1.0.0". */
PNC_API const char *pnc_version(void);
/* Prepares libxml2 for use from several threads. Call it once, before they start. */
PNC_API void pnc_initialize(void);

/* ---- Contexts: budgets, callbacks and the last error ---- */

typedef enum {
    PNC_OK,
    PNC_UNREADABLE,  /* the input could not be opened or unpacked */
    PNC_MALFORMED,   /* the input is not what it should be */
    PNC_UNSUPPORTED, /* the net is not a place/transition net */
    PNC_LIMIT,       /* the input is past a pnc_limit */
    PNC_INVALID,     /* an argument is wrong, such as an id that the net lacks */
    PNC_REJECTED,    /* a certificate does not prove its verdict */
    PNC_EXHAUSTED,   /* time or memory ran out, or the progress callback cancelled */
    PNC_UNWRITABLE,  /* the sink refused the output */
    PNC_INTERNAL     /* a check of the library's own failed */
} pnc_status;

/* What a file may hold beyond a place/transition net. Sets of these are bit masks. */
typedef enum {
    PNC_TIMED = 1,
    PNC_PRIORITY = 2,
    PNC_GUARD = 4,
    PNC_INHIBITOR = 8,
    PNC_RESET = 16,
    PNC_CAPACITY = 32,
    PNC_COLOURED = 64,
    PNC_COMPOSED = 128,
    PNC_XOR = 256, /* a transition that takes from one input and gives to one output */
    PNC_SUBPROCESS = 512,
    PNC_UNREAD = 1024 /* unknown data whose name says that it changes what the net does */
} pnc_feature;

/* An error or a warning. The message holds no control characters. */
typedef struct {
    pnc_status status;
    unsigned long line, column; /* from 1; 0 when there is none */
    unsigned features;          /* for PNC_UNSUPPORTED */
    char message[1024];
} pnc_error;

typedef struct {
    const char *phase; /* such as "reading" or "searching" */
    double seconds;    /* since the budget was set */
    uint64_t markings; /* stored by a search so far */
} pnc_progress;

/* Called about twenty times a second during work. Returning false cancels. */
typedef bool pnc_progress_callback(void *data, const pnc_progress *progress);
typedef void pnc_warning_callback(void *data, const pnc_error *warning);

typedef struct pnc_context pnc_context;

/* A context with no budget and the default limits, or NULL without memory. */
PNC_API pnc_context *pnc_context_new(void);
PNC_API void pnc_context_free(pnc_context *context);
/* Lets all later calls together take `seconds` from now, and raise the resident memory of the
 * process by `bytes`. 0 sets no bound; pnc_ask() may then never return. */
PNC_API void pnc_context_set_budget(pnc_context *context, double seconds, size_t bytes);
PNC_API void pnc_context_on_progress(pnc_context *context, pnc_progress_callback *callback,
                                     void *data);
PNC_API void pnc_context_on_warning(pnc_context *context, pnc_warning_callback *callback,
                                    void *data);
/* Asks about the net without these features, as --ignore does; call it before reading. Without
 * that, a net with PNC_INHIBITOR, PNC_RESET or PNC_CAPACITY is refused, and for any other feature a
 * verdict that may not hold for the file's own net is PNC_UNKNOWN. Colours are still unfolded.
 * With PNC_SUBPROCESS each subprocess counts as one transition. */
PNC_API void pnc_context_ignore(pnc_context *context, unsigned features);
/* Why the last call failed. Valid until the next call on this context. */
PNC_API const pnc_error *pnc_context_error(const pnc_context *context);

/* ---- Input and output ---- */

/* Input is `size` bytes at `bytes`, or else what `path` names: a file, a folder that holds
 * model.pnml, or "-" for standard input. It may be compressed, or an archive with model.pnml. */
typedef struct {
    const char *path;
    const void *bytes;
    size_t size;
} pnc_input;

/* Output goes to `write`, which returns false when it could not take all of it. */
typedef struct {
    bool (*write)(void *data, const void *bytes, size_t size);
    void *data;
} pnc_sink;

/* Gets a place and its tokens, or a transition and how often it fires. Returning false ends the
 * visit. */
typedef bool pnc_count_callback(void *data, size_t node, const char *count);

/* ---- Nets ---- */

typedef struct pnc_net pnc_net;
typedef struct pnc_builder pnc_builder;
typedef struct pnc_marking pnc_marking;

/* All zero, or a NULL pointer, gives the defaults. */
typedef struct {
    const char *net; /* the id of the net to read; NULL for the only one, or the only active one */
    bool underlying; /* ignore every feature but PNC_SUBPROCESS, and drop colours */
    bool positions;  /* keep the nodes' positions, for pictures */
} pnc_read_options;

/* Reads PNML in one pass, and unfolds a symmetric net. No external entity or DTD is loaded. */
PNC_API pnc_status pnc_net_read(pnc_context *context, pnc_input input,
                                const pnc_read_options *options, pnc_net **net);
/* Writes standard PNML, with final markings and silent transitions as ProM has them. Ids that are
 * not XML names are replaced, and kept as names. PNC_UNSUPPORTED if the net has left out a feature
 * that pnc_context_ignore() did not name, since the file would not say so. */
PNC_API pnc_status pnc_net_write(pnc_context *context, const pnc_net *net, pnc_sink sink);
PNC_API void pnc_net_free(pnc_net *net);

/* Places and transitions are numbered from 0 in document order. An id out of range is NULL. */
PNC_API size_t pnc_net_places(const pnc_net *net);
PNC_API size_t pnc_net_transitions(const pnc_net *net);
PNC_API const char *pnc_net_place_id(const pnc_net *net, size_t place);
PNC_API const char *pnc_net_transition_id(const pnc_net *net, size_t transition);
/* A node's name, or its id where it has none. */
PNC_API const char *pnc_net_place_name(const pnc_net *net, size_t place);
PNC_API const char *pnc_net_transition_name(const pnc_net *net, size_t transition);
PNC_API const char *pnc_net_id(const pnc_net *net);
/* PNC_INVALID, with a suggestion in the message, when no such node has this id. */
PNC_API pnc_status pnc_net_find_place(pnc_context *context, const pnc_net *net, const char *id,
                                      size_t *place);
PNC_API pnc_status pnc_net_find_transition(pnc_context *context, const pnc_net *net, const char *id,
                                           size_t *transition);

/* Copies a net, and adds a last transition from the final marking back to the initial one. A NULL
 * `marking` is the net's own or, without tokens, one on the only source place; the copy has it as
 * its initial marking. A NULL `final` is the file's own, or else the initial one with the source's
 * tokens moved to the only sink place. PNC_INVALID names the likely readings where there are
 * several. `net` must outlive the copy, and its markings serve both. */
PNC_API pnc_status pnc_net_close(pnc_context *context, const pnc_net *net,
                                 const pnc_marking *marking, const pnc_marking *final,
                                 pnc_net **closed);

/* Builds a net by calls, in any order. Parallel arcs add up. NULL stands for no name, no tokens
 * and weight 1. After a failure, or after _finish, a builder can only be freed. */
PNC_API pnc_status pnc_builder_new(pnc_context *context, const char *id, pnc_builder **builder);
PNC_API pnc_status pnc_builder_place(pnc_context *context, pnc_builder *builder, const char *id,
                                     const char *name, const char *tokens);
PNC_API pnc_status pnc_builder_transition(pnc_context *context, pnc_builder *builder,
                                          const char *id, const char *name);
PNC_API pnc_status pnc_builder_arc(pnc_context *context, pnc_builder *builder, const char *source,
                                   const char *target, const char *weight);
/* Makes pictures show a transition as a bar without a label. */
PNC_API pnc_status pnc_builder_silent(pnc_context *context, pnc_builder *builder, const char *id);
/* Says that the model has such a feature, which the net leaves out, so that each result states
 * that. One that pnc_context_ignore() could allow, and has not, is PNC_UNSUPPORTED. */
PNC_API pnc_status pnc_builder_omit(pnc_context *context, pnc_builder *builder,
                                    pnc_feature feature);
PNC_API pnc_status pnc_builder_finish(pnc_context *context, pnc_builder *builder, pnc_net **net);
PNC_API void pnc_builder_free(pnc_builder *builder);

/* A marking from text such as "p1=2,p2=1" (or "" for no tokens), or from a JSON object. */
PNC_API pnc_status pnc_marking_parse(pnc_context *context, const pnc_net *net, const char *text,
                                     pnc_marking **marking);
PNC_API pnc_status pnc_marking_read(pnc_context *context, const pnc_net *net, pnc_input input,
                                    pnc_marking **marking);
PNC_API pnc_status pnc_net_initial_marking(pnc_context *context, const pnc_net *net,
                                           pnc_marking **marking);
/* Visits the places that hold tokens, in order. */
PNC_API pnc_status pnc_marking_each(pnc_context *context, const pnc_marking *marking,
                                    pnc_count_callback *callback, void *data);
PNC_API void pnc_marking_free(pnc_marking *marking);

/* ---- Questions ---- */

typedef enum {
    PNC_ASKS_CHECK,   /* which transitions lie on a cycle through a marking within the support? */
    PNC_ASKS_MARKING, /* does a non-empty run lead from the marking to itself? */
    PNC_ASKS_REVERSIBLE,  /* do the marking and the target reach each other? */
    PNC_ASKS_TRANSITIONS, /* which transitions lie on a cycle through this very marking? */
    PNC_ASKS_HOME,        /* can every run come back to the marking? */
    PNC_ASKS_SOUND,       /* can every run reach a target, and every transition fire? */
    PNC_ASKS_ANY,         /* only for pnc_result_match() */
    PNC_ASKS_DEADLOCK,    /* can a run reach a marking that enables nothing? */
    PNC_ASKS_LIVE,        /* can every transition fire again, whatever has happened? */
    PNC_ASKS_QUASI_LIVE,  /* can every transition fire at least once? */
    PNC_ASKS_BOUNDED,     /* is there a limit to the tokens on each place? */
    PNC_ASKS_STABLE,      /* does some place never change? */
    PNC_ASKS_QUERY        /* does a property hold? */
} pnc_question_kind;

typedef enum { PNC_SUPPORT_NONE, PNC_SUPPORT_INITIAL, PNC_SUPPORT_ALL } pnc_support;
typedef struct pnc_question pnc_question;
typedef struct pnc_result pnc_result;

/* A question about the net's initial marking. `sound` chooses each end that is not set as
 * pnc_net_close() does. The setters copy. */
PNC_API pnc_status pnc_question_new(pnc_context *context, const pnc_net *net,
                                    pnc_question_kind kind, pnc_question **question);
PNC_API pnc_status pnc_question_set_marking(pnc_context *context, pnc_question *question,
                                            const pnc_marking *marking);
/* The other marking of `reversible`, or a final marking of `sound`: any of those ends a run. */
PNC_API pnc_status pnc_question_add_target(pnc_context *context, pnc_question *question,
                                           const pnc_marking *target);
/* For `sound`: so many cases at once, or "any" number. The markings are then those of one case,
 * with the resources that all share. For "any", the result's net has two more places and three more
 * transitions, by which cases arrive and leave. */
PNC_API pnc_status pnc_question_set_cases(pnc_context *context, pnc_question *question,
                                          const char *count);
/* For `bounded`: whether no place ever has more tokens than this decimal number. On a coloured net
 * the result is that of the `query` which limits each coloured place. */
PNC_API pnc_status pnc_question_set_limit(pnc_context *context, pnc_question *question,
                                          const char *limit);
/* For `query`: adds a property such as "AG a + b <= 1", or each one of a contest's property file.
 */
PNC_API pnc_status pnc_question_add_formula(pnc_context *context, pnc_question *question,
                                            const char *text);
PNC_API pnc_status pnc_question_read_properties(pnc_context *context, pnc_question *question,
                                                pnc_input input);
PNC_API size_t pnc_question_property_count(const pnc_question *question);
/* For `check`: where a cycle's first marking may hold tokens; at first nowhere. */
PNC_API void pnc_question_set_support(pnc_question *question, pnc_support support);
/* For `check`: whether reports add I+, I-, I, M(T) and U(T); at first not. */
PNC_API void pnc_question_set_sets(pnc_question *question, bool wanted);
/* Whether pnc_ask() first finds the classes that pictures and annotations show, so that an answer
 * which uses up the budget can be shown too. A budget too small for them is PNC_EXHAUSTED. At first
 * they are found when the result is shown. */
PNC_API void pnc_question_set_classes(pnc_question *question, bool wanted);
/* Whether a no of `home` or `sound` is shortened and explained; at first it is. Without that,
 * `quasi-live` searches just until its verdict is known. */
PNC_API void pnc_question_set_diagnosis(pnc_question *question, bool wanted);
PNC_API void pnc_question_free(pnc_question *question);

/* A yes or a no has passed the checker. When the budget runs out the status is still PNC_OK, and
 * the verdict is PNC_UNKNOWN; PNC_ASKS_TRANSITIONS keeps all that was proved. Every question but
 * `check` is EXPSPACE-hard, and `home` and `sound` may stay unknown at any budget. */
PNC_API pnc_status pnc_ask(pnc_context *context, const pnc_question *question, pnc_result **result);

/* Owns `result`, which answers the property at `index`. It must not use the asking context. */
typedef void pnc_answer_callback(void *data, size_t index, pnc_result *result);
/* For a `query` with any number of properties, which share the work and the budget; pnc_ask() takes
 * one. Each result is passed on once it is known, and the undecided ones last. */
PNC_API pnc_status pnc_ask_each(pnc_context *context, const pnc_question *question,
                                pnc_answer_callback *callback, void *data);
/* For `bounded`: a place's bound is from `reached` to `most`. Both are decimal or "omega"; `most`
 * is NULL if no limit is proved, and `reached` if it is left out. For MAX there is one call, whose
 * `place` is NULL. */
typedef void pnc_bound_callback(void *data, const char *place, const char *reached,
                                const char *most);
PNC_API pnc_status pnc_result_each_bound(pnc_context *context, const pnc_result *result,
                                         pnc_bound_callback *callback, void *data);

/* ---- Stored reports ---- */

/* Reads a JSON report about this net. Its claims are unchecked until pnc_verify(). */
PNC_API pnc_status pnc_result_read(pnc_context *context, const pnc_net *net, pnc_input input,
                                   pnc_result **result);
/* PNC_REJECTED unless the result answers just this question. One of the kind PNC_ASKS_ANY compares
 * only what was set on it. It does not look at the certificate. */
PNC_API pnc_status pnc_result_match(pnc_context *context, const pnc_result *result,
                                    const pnc_question *question);
/* PNC_REJECTED unless the certificate proves the verdict, and each marking that was not given is
 * still the model's. It uses no solver, but set a budget for a stranger's report. */
PNC_API pnc_status pnc_verify(pnc_context *context, const pnc_result *result);
PNC_API bool pnc_result_is_checked(const pnc_result *result);

/* ---- Results ---- */

typedef enum { PNC_NO, PNC_YES, PNC_UNKNOWN } pnc_verdict;

/* It is about the file's own net: PNC_UNKNOWN if it may not survive a left-out feature that
 * pnc_context_ignore() did not name. The getters below then show nothing either, though text and
 * pictures say what holds without the feature. On a coloured net it is about the coloured
 * transitions, each of which may fire in any binding; the getters number the bindings. */
PNC_API pnc_verdict pnc_result_verdict(const pnc_result *result);
/* Equals pnc_result_verdict(), which is about the coloured transitions too. */
PNC_API pnc_verdict pnc_result_coloured_verdict(const pnc_result *result);
/* Why the verdict is PNC_UNKNOWN or some transition undecided; otherwise NULL. */
PNC_API const char *pnc_result_reason(const pnc_result *result);
PNC_API pnc_question_kind pnc_result_question(const pnc_result *result);
/* The net whose nodes the result numbers: a closed one, if a stored report added a transition; one
 * with each subprocess as one transition, if that is not `expanded`; and for a folded net, what was
 * unfolded. */
PNC_API const pnc_net *pnc_result_net(const pnc_result *result);
PNC_API void pnc_result_free(pnc_result *result);

/* What the verdict rests on, in words such as "timing is ignored"; NULL past the last. `feature`
 * and `survives` may be NULL. The verdict survives an assumption if it holds without it too. */
PNC_API const char *pnc_result_assumption(const pnc_result *result, size_t index,
                                          pnc_feature *feature, bool *survives);
/* Whether it survives them all, and so holds for the net as the file has it. */
PNC_API bool pnc_result_holds_for_model(const pnc_result *result);
/* For `sound`: whether the net and its markings are those of a classical workflow net. */
PNC_API bool pnc_result_is_workflow_net(const pnc_result *result);

typedef enum {
    PNC_NOT_ASKED, /* the answer says nothing about it */
    PNC_CYCLIC,
    PNC_EXCLUDED,
    PNC_UNDECIDED /* a budget ran out, or a stored report has not passed pnc_verify() */
} pnc_transition_status;

/* What any result shows of a transition. A yes about markings shows those of its witness to be
 * cyclic, and a marking that is not cyclic excludes all. */
PNC_API pnc_transition_status pnc_result_status(const pnc_result *result, size_t transition);
/* Whether `check` or PNC_ASKS_TRANSITIONS calls every transition cyclic. */
PNC_API bool pnc_result_is_all_cyclic(const pnc_result *result);
PNC_API size_t pnc_result_undecided(const pnc_result *result);
/* Whether `home`, `sound` or `quasi-live` has proved that it can never fire. */
PNC_API bool pnc_result_is_dead(const pnc_result *result, size_t transition);
/* The same, or whether the diagnosis of a stuck run says so, which no certificate covers. */
PNC_API bool pnc_result_never_occurs(const pnc_result *result, size_t transition);
/* Whether `live` has proved that it stops, from the stuck marking on. */
PNC_API bool pnc_result_is_not_live(const pnc_result *result, size_t transition);
/* Says in sentences what the result shows of it, and why; one to a line. */
PNC_API pnc_status pnc_write_reason(pnc_context *context, const pnc_result *result,
                                    size_t transition, pnc_sink sink);

typedef enum {
    PNC_ASKED_MARKING,
    PNC_TARGET_MARKING, /* for a yes of `live`: one that every run can reach */
    PNC_START_MARKING,  /* of the main run */
    PNC_STUCK_MARKING,  /* it cannot reach the target, or is a deadlock, or some transition stops
                           there */
    PNC_FATE_MARKING    /* it shows what becomes of that */
} pnc_marking_role;

/* `index` counts the targets, and is otherwise 0. NULL, with PNC_OK, where the result has none. */
PNC_API pnc_status pnc_result_copy_marking(pnc_context *context, const pnc_result *result,
                                           pnc_marking_role role, size_t index,
                                           pnc_marking **marking);

typedef enum {
    PNC_MAIN_RUN,   /* the witness, or the run to the target or to the stuck marking */
    PNC_RUN_BACK,   /* from the target of `reversible` */
    PNC_RUN_TO_FATE /* from the stuck marking */
} pnc_run_role;

/* Visits a run's steps in order. A witness can have more than anyone could visit. */
PNC_API pnc_status pnc_result_steps(pnc_context *context, const pnc_result *result,
                                    pnc_run_role role, pnc_count_callback *callback, void *data);

/* The diagnosis of a stuck marking. No certificate covers it. */
typedef enum {
    PNC_FATE_UNEXAMINED,
    PNC_FATE_DEADLOCK,  /* nothing is enabled */
    PNC_FATE_LEFT_OVER, /* the final marking of `sound` is there, and more */
    PNC_FATE_LIVELOCK,  /* neither of those can come */
    PNC_FATE_GOES_ON    /* neither was found */
} pnc_fate;

PNC_API pnc_fate pnc_result_fate(const pnc_result *result);
/* For a no about several cases: as few cases as were found to get stuck. Otherwise, or past 2^62,
 * it is 0. */
PNC_API uint64_t pnc_result_cases(const pnc_result *result);
/* Whether a step of the run is known before which the target could be reached, and not after. */
PNC_API bool pnc_result_fatal_step(const pnc_result *result, size_t *transition);

/* A no of `sound` or `home` has one to five places and transitions at which to look for the fault,
 * the likeliest first. They are advice, which no certificate covers. False past the last. */
PNC_API bool pnc_result_suspect(const pnc_result *result, size_t index, bool *is_place,
                                size_t *node);
/* Writes why that one is suspected, as a sentence without its stop. */
PNC_API pnc_status pnc_write_suspicion(pnc_context *context, const pnc_result *result, size_t index,
                                       pnc_sink sink);

/* Whether a no of `sound` comes with an edit after which the answer is yes. The library has checked
 * that yes, unless the result was read from a report. */
PNC_API bool pnc_result_has_repair(const pnc_result *result);
/* Writes that edit likewise, or nothing. */
PNC_API pnc_status pnc_write_repair(pnc_context *context, const pnc_result *result, pnc_sink sink);

/* ---- Reports ---- */

typedef enum { PNC_FORMAT_TEXT, PNC_FORMAT_JSON, PNC_FORMAT_MCC, PNC_FORMAT_CSV } pnc_format;

/* The line that names the columns of PNC_FORMAT_CSV. A row has the age of its context in seconds,
 * and the peak memory of the process. */
PNC_API const char *pnc_csv_header(void);
/* Leaves those two cells empty, for a context that reports on work which it has not done. */
PNC_API void pnc_context_forget_costs(pnc_context *context);

/* All zero, or a NULL pointer, gives plain text. */
typedef struct {
    pnc_format format;
    const char *command; /* for reports that hold no result */
    const char *model;   /* how to name the input */
    const char *why;     /* the id of a transition to explain, where a result has cyclic ones */
    bool colour;         /* ANSI colours in text */
} pnc_report_options;

/* A result that is not checked is marked so, and as a contest line it is CANNOT_COMPUTE. The
 * features that this context ignores count as allowed too. */
PNC_API pnc_status pnc_report_result(pnc_context *context, const pnc_result *result,
                                     const pnc_report_options *options, pnc_sink sink);
/* What was read. */
PNC_API pnc_status pnc_report_net(pnc_context *context, const pnc_net *net,
                                  const pnc_report_options *options, pnc_sink sink);
/* The outcome of pnc_verify(): `rejection` is NULL when the result was accepted. That is
 * PNC_INVALID for a result that is not checked. */
PNC_API pnc_status pnc_report_verification(pnc_context *context, const pnc_result *result,
                                           const pnc_error *rejection,
                                           const pnc_report_options *options, pnc_sink sink);
/* A failure in place of a result. PNC_EXHAUSTED is reported as the verdict `unknown`; other
 * failures have no text form. */
PNC_API pnc_status pnc_report_failure(pnc_context *context, const pnc_error *error,
                                      const pnc_report_options *options, pnc_sink sink);

/* ---- Pictures and annotations ----
 *
 * Both show a result that is checked or `unknown`, beside each transition's class. */

typedef enum { PNC_AS_DOT, PNC_AS_SVG, PNC_AS_HTML } pnc_picture_kind;

/* Hands `dot` to Graphviz, and writes what `dot -Tplain` prints to `plain`. False if Graphviz
 * cannot be had. If it takes too long, write nothing and return true: the library then asks for a
 * faster layout, and after that draws no net. */
typedef bool pnc_layout_callback(void *data, const char *dot, size_t size, pnc_sink plain);

/* All zero, or a NULL pointer, gives Graphviz's DOT. */
typedef struct {
    pnc_picture_kind kind;
    const char *title;           /* NULL for the net's id */
    pnc_layout_callback *layout; /* for a net without positions; NULL makes that PNC_UNWRITABLE */
    void *layout_data;
} pnc_picture;

PNC_API pnc_status pnc_result_draw(pnc_context *context, const pnc_result *result,
                                   const pnc_picture *picture, pnc_sink sink);

/* A PNML file, held whole so that results can be written into it. */
typedef struct pnc_document pnc_document;

/* What an annotation adds beside its block. Sets of these are bit masks. */
typedef enum {
    PNC_WITH_FILL = 1,   /* colours, or notes for the editors that show none */
    PNC_WITH_LABELS = 2, /* a word in each transition's name */
    PNC_WITH_BADGES = 4  /* WoPeD's or GreatSPN's marks, which are model data */
} pnc_decoration;

PNC_API pnc_status pnc_document_read(pnc_context *context, pnc_input input,
                                     pnc_document **document);
/* Reads its net, once. The document owns that. */
PNC_API pnc_status pnc_document_net(pnc_context *context, pnc_document *document,
                                    const pnc_read_options *options, const pnc_net **net);
/* Writes it with a result about that net in place of any earlier one. A NULL result only takes that
 * out. */
PNC_API pnc_status pnc_document_write(pnc_context *context, pnc_document *document,
                                      const pnc_result *result, unsigned decorations,
                                      pnc_sink sink);
/* Writes it with the result's repair, and without any earlier annotation. PNC_UNSUPPORTED if the
 * file's own elements do not allow that edit. */
PNC_API pnc_status pnc_document_write_repaired(pnc_context *context, const pnc_document *document,
                                               const pnc_result *result, pnc_sink sink);
PNC_API void pnc_document_free(pnc_document *document);

#include "pncycle_extras.h"

#ifdef __cplusplus
}
#endif

#endif
