/* A process with several cases at once, which share its resources. */
#ifndef PNC_NET_CASES_H
#define PNC_NET_CASES_H

#include "net/net.h"

/* All zero is empty. */
typedef struct {
    pnc_vector start, end; /* of one case: on source places, and on sinks */
    pnc_vector resources;
} pnc_case;

/* Takes the two markings of one case apart. PNC_INVALID says why they are not those of a case. */
[[nodiscard]] bool pnc_split_case(pnc_context *context, const pnc_net *net, pnc_span marking,
                                  const pnc_matrix *finals, pnc_case *one);
/* Replaces a marking and the final markings by those of so many cases. */
[[nodiscard]] bool pnc_multiply_case(pnc_context *context, const pnc_case *one, pnc_int count,
                                     pnc_vector *marking, pnc_matrix *finals);
void pnc_case_free(pnc_case *one);

/* What a gated net has after the nodes of its file. While the gate is marked, `new` starts a case.
 * `enough` empties it, and `done` takes a finished case away. `open` counts the others. */
enum { PNC_CASE_GENERATOR, PNC_OPEN_CASES, PNC_ADDED_PLACES };
enum { PNC_NEW_CASE, PNC_ENOUGH, PNC_CASE_DONE, PNC_ADDED_TRANSITIONS };

/* Copies a net, and adds those. Their ids begin with the prefix, which no other's may. With a
 * nullptr prefix it chooses one. */
[[nodiscard]] bool pnc_add_case_generator(pnc_context *context, const pnc_net *net,
                                          const char *prefix, const pnc_case *one, pnc_net **gated);

#endif
