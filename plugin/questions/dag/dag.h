/* The DAG that a run of an automaton's net builds. All zero is empty. */
#ifndef PNC_DAG_DAG_H
#define PNC_DAG_DAG_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"

typedef struct {
    uint32_t from, to, state;
} pnc_dag_edge;

typedef struct {
    pnc_indices rules; /* by node */
    PNC_ARRAY(pnc_dag_edge) edges;
} pnc_dag;

/* Formats a run from the empty marking back to it, which must be short enough for that, and
 * keeps the smallest connected part: each part is an accepted DAG by itself. */
[[nodiscard]] bool pnc_dag_build(pnc_context *context, const pnc_net *net, const pnc_run *run,
                                 pnc_dag *dag);
/* Fails with PNC_INTERNAL unless the DAG is non-empty, acyclic and connected, and each node's edges
 * are those of its rule. */
[[nodiscard]] bool pnc_dag_check(pnc_context *context, const pnc_net *net, const pnc_dag *dag);
void pnc_write_dag(pnc_output *out, const pnc_net *net, const pnc_dag *dag);
void pnc_dag_free(pnc_dag *dag);

#endif
