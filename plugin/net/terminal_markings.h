/* Chooses the initial and the final marking of a process, where the caller names none. */
#ifndef PNC_NET_TERMINAL_MARKINGS_H
#define PNC_NET_TERMINAL_MARKINGS_H

#include "base/io/output.h"
#include "net/net.h"

/* These two fill an empty marking with what the model implies. Where there is no one reading they
 * fail with PNC_INVALID, and the message has an option for each likely one. */
[[nodiscard]] bool pnc_choose_start(pnc_context *context, const pnc_net *net, pnc_vector *start,
                                    pnc_provenance *source);
[[nodiscard]] bool pnc_choose_finals(pnc_context *context, const pnc_net *net, pnc_span start,
                                     bool may_be_several, pnc_matrix *finals,
                                     pnc_provenance *source);

/* Tokens on a source are cases, and the others are resources, which a complete run gives back. With
 * no token on a source, they cannot be told apart: that is one case, and no resource. */
[[nodiscard]] bool pnc_split_start(pnc_context *context, const pnc_net *net, pnc_span start,
                                   pnc_int *cases, pnc_vector *resources);
/* Fills an empty matrix with each final marking that the sinks of `net` allow for `start`. */
[[nodiscard]] bool pnc_list_final_candidates(pnc_context *context, const pnc_net *net,
                                             pnc_span start, pnc_matrix *candidates);
/* Writes the options by which the user can choose among those candidates. */
void pnc_write_final_options(pnc_output *out, const pnc_net *net, const pnc_matrix *candidates);
/* What an error's message has capacity for. */
constexpr int PNC_MAX_HINT = 860;
/* Appends an option with its marking, as a shell needs it, if it fits whole. */
[[nodiscard]] bool pnc_append_marking_option(pnc_context *context, const pnc_net *net,
                                             const char *words, pnc_span marking,
                                             pnc_memory_sink *hint);
/* The first transition that has outputs and no input or, backwards, the reverse; or PNC_NONE. */
uint32_t pnc_find_emitter(const pnc_net *net, pnc_direction direction);

/* Whether the net runs from a start to an end that can be told without asking. */
bool pnc_is_workflow(const pnc_net *net);
/* Such as " (the only sink place)". Forward is for the final marking, and backward for the initial
 * one. */
const char *pnc_describe_provenance(pnc_direction direction, pnc_provenance source,
                                    pnc_span marking);

static inline bool pnc_is_one_token(pnc_span marking, uint32_t place) {
    return pnc_count_entries(marking) == 1 && pnc_int_is(pnc_span_get_value(marking, place), 1);
}

/* Whether a place is a sink or, backwards, a source. A place without arcs is neither. A process
 * starts and ends outside its subprocesses, so their arcs do not count. */
static inline bool pnc_is_terminal_place(const pnc_net *net, pnc_direction direction,
                                         uint32_t place) {
    const pnc_net *outer = net->collapsed ? net->collapsed : net;
    return place < outer->places &&
           !pnc_count_entries(pnc_get_consumers(outer, direction, place)) &&
           pnc_count_entries(pnc_get_producers(outer, direction, place));
}

/* How many of those there are, and the last. */
uint32_t pnc_count_terminal_places(const pnc_net *net, pnc_direction direction, uint32_t *last);

#endif
