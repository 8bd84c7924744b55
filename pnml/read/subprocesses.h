/* WoPeD's subprocesses. Each body is read as a net of its own, and then takes its transition's
 * place. */
#ifndef PNC_READ_SUBPROCESSES_H
#define PNC_READ_SUBPROCESSES_H

#include "net/net.h"

typedef struct {
    uint32_t parent;   /* the body that it stands in */
    uint32_t position; /* so many transitions of that precede it */
    uint32_t line;
    char *id;     /* of its page */
    pnc_net *net; /* or nullptr, if it could not be read: */
    char *fault;
} pnc_body;

/* In document order. The first stands for the net itself, and has none. */
typedef PNC_ARRAY(pnc_body) pnc_bodies;

/* Replaces the net by one in which each body that fits is expanded, and warns of the others. The
 * caller frees *net in any case. */
[[nodiscard]] bool pnc_expand_subprocesses(pnc_context *context, const pnc_bodies *bodies,
                                           pnc_net **net);
void pnc_bodies_free(pnc_bodies *bodies);

#endif
