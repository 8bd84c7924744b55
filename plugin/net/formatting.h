/* Nodes, numbers and markings, written for people . */
#ifndef PNC_NET_FORMATTING_H
#define PNC_NET_FORMATTING_H

#include "base/io/output.h"
#include "net/net.h"

/* Writes a node's id, and its name where that differs. */
void pnc_write_node(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                    uint32_t index);
/* Writes a node's name, and its id only where it has no name or shares it. Takes linear time,
 * unless the output has the net's names. */
void pnc_write_label(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                     uint32_t index);
/* The same within a sentence: in quotes, if the name is more than one word. */
void pnc_write_mention(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                       uint32_t index);
/* Writes a number for people: a long one as its first digits and its length. */
void pnc_write_brief(pnc_output *out, pnc_int value);
/* Writes a marking as it is typed, such as "p=1, q=2", and cuts a long one. An output with names
 * gets those. */
void pnc_write_marking(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span marking);
/* Writes tokens in a sentence, such as "a token in p and 2 in q". */
void pnc_write_tokens(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span tokens);
/* Writes a weighted sum of places, such as "2*p - q", or only its size when it is long. */
void pnc_write_weights(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span weights);

#endif
