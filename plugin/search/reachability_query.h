/* What a search for a run is asked, and what it has found. */
#ifndef PNC_SEARCH_REACHABILITY_QUERY_H
#define PNC_SEARCH_REACHABILITY_QUERY_H

#include "net/net.h"
#include "net/util/run_editing.h"

/* Asks for a non-empty run between two markings, which may be one. All of it is borrowed, and must
 * not change while a search is under way. */
typedef struct {
    const pnc_net *net;
    const bool *is_removed; /* by transition: it is left out */
    pnc_span from, to;
} pnc_reachability_query;

typedef enum {
    PNC_SEARCHING,
    PNC_COLLIDED, /* two markings had one hash, so only a new search can go on */
    PNC_FOUND,    /* `run` leads from one marking to the other */
    PNC_CLOSED    /* no run does: `direction` leads from its end to only `markings` markings */
} pnc_search_state;

typedef struct {
    pnc_search_state state;
    pnc_run run;
    pnc_direction direction;
    uint64_t markings;
    uint32_t depth; /* no run of up to this many steps exists */
} pnc_search_result;

#endif
