/* One name for each node of a net, which no other node of its kind has. */
#ifndef PNC_NET_NAMES_H
#define PNC_NET_NAMES_H

#include "base/io/output.h"
#include "net/net.h"

/* All zero is empty. */
typedef struct pnc_names {
    const pnc_net *net;
    pnc_strings texts[2]; /* of the places, and of the transitions */
    /* If set, it writes each node of any net, for a view in which a name leads to its node. */
    void (*write_link)(pnc_output *out, const pnc_net *net, pnc_kind kind, uint32_t index);
} pnc_names;

static inline const char *pnc_get_shown_name(const pnc_names *names, pnc_kind kind,
                                             uint32_t index) {
    return pnc_get_string(&names->texts[kind == PNC_TRANSITION], index);
}

#endif
