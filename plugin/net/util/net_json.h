/* Nodes and markings as JSON values. `key` is as in base/io/json_writer.h. */
#ifndef PNC_UTIL_NET_JSON_H
#define PNC_UTIL_NET_JSON_H

#include "base/io/json_writer.h"
#include "net/net.h"

void pnc_json_write_id(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                       uint32_t index);
/* An array of the ids at the indices of `nodes`. */
void pnc_json_write_ids(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                        pnc_span nodes);
/* An array of the ids of the flagged nodes. */
void pnc_json_write_set(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                        const bool *members);
/* An object from place ids to values: a marking, or a vector of weights. */
void pnc_json_write_vector(pnc_output *out, const char *key, const pnc_net *net, pnc_span span);

#endif
