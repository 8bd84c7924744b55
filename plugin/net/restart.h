/* Closes a net with a transition from its final marking back to its initial one. */
#ifndef PNC_NET_RESTART_H
#define PNC_NET_RESTART_H

#include "net/terminal_markings.h"
/* A copy of an open net with this transition last. It keeps the net's initial marking. */
[[nodiscard]] bool pnc_add_restart(pnc_context *context, const pnc_net *net, const char *id,
                                   pnc_span preset, pnc_span postset, pnc_net **closed);
/* Likewise, under a fresh id and without colours, for the no of `home` and `sound`. */
[[nodiscard]] bool pnc_add_bridge(pnc_context *context, const pnc_net *net, pnc_span preset,
                                  pnc_span postset, pnc_net **bridged);
/* Likewise, with a transition from each target to the marking. The copy counts as open. */
[[nodiscard]] bool pnc_add_restarts(pnc_context *context, const pnc_net *net,
                                    const pnc_matrix *targets, pnc_span marking, pnc_net **closed);
/* A copy with one more transition for each marking, which takes it and gives it back. */
[[nodiscard]] bool pnc_add_probes(pnc_context *context, const pnc_net *net,
                                  const pnc_matrix *markings, pnc_net **copy);
/* Says what a closed net's last transition takes and gives, and why those. */
void pnc_write_restart_note(pnc_output *out, pnc_quoting quoting, const pnc_net *net);

#endif
