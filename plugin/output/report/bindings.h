/* Results for a group of transitions: the bindings of a coloured one, or the steps of a subprocess.
 */
#ifndef PNC_REPORT_BINDINGS_H
#define PNC_REPORT_BINDINGS_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"

typedef struct {
    const char *id, *name;
    const char *noun; /* for its members; nullptr if it is one plain transition */
    uint32_t first, end;
} pnc_group;

typedef struct {
    uint32_t cyclic, undecided;
} pnc_group_counts;

/* Finds the group that a user means. PNC_INVALID, with a suggestion, if there is none. */
[[nodiscard]] bool pnc_find_group(pnc_context *context, const pnc_net *net, const char *word,
                                  pnc_group *group);
pnc_group_counts pnc_count_members(const pnc_result *result, pnc_group group);
/* Such as "eat: 5 of 5 bindings cyclic". */
void pnc_write_group_counts(pnc_output *out, const pnc_result *result, pnc_group group);
void pnc_write_binding_rows(pnc_output *out, const pnc_result *result);
/* The report's `coloured` field. */
void pnc_write_json_bindings(pnc_output *out, const pnc_result *result);

#endif
