/* Chooses the names by which people see a net's nodes. */
#ifndef PNC_UTIL_NAMING_H
#define PNC_UTIL_NAMING_H

#include "net/names.h"

typedef enum {
    PNC_FULL_NAMES,  /* a repeated one gets its id */
    PNC_BRIEF_NAMES, /* a long one loses what it shares with the others, and a repeated one gets a
                        number */
    PNC_IDS_AS_NAMES
} pnc_naming;

[[nodiscard]] bool pnc_names_init(pnc_context *context, const pnc_net *net, pnc_naming naming,
                                  pnc_names *names);
void pnc_names_free(pnc_names *names);

#endif
