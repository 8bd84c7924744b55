#include "output/result/diagnosis.h"

const char *const pnc_failure_kind_names[5] = {"", "deadlock", "left_over", "livelock", "goes_on"};

const char *const pnc_fault_reason_names[PNC_FAULT_REASON_COUNT] = {
    "spare_input", "spare_output", "no_producer", "no_consumer", "grows",   "merges",
    "fatal",       "waits",        "stays",       "dead",        "differs", "circle"};

bool pnc_refers_to_node(pnc_fault_reason reason, pnc_kind kind) {
    if (reason == PNC_SPARE_INPUT || reason == PNC_SPARE_OUTPUT || reason == PNC_WAITS ||
        reason == PNC_CIRCLE)
        return true;
    return (reason == PNC_IS_FATAL || reason == PNC_IS_DEAD) == (kind == PNC_TRANSITION);
}

size_t pnc_get_fault_candidate_rank(const pnc_fault_candidates *fault_candidates, pnc_kind kind,
                                    uint32_t index) {
    for (size_t i = 0; i < fault_candidates->count; i++)
        if (fault_candidates->items[i].kind == kind &&
            pnc_get_fault_candidate_node(&fault_candidates->items[i]) == index)
            return i + 1;
    return 0;
}

void pnc_add_fault_candidate(pnc_fault_candidates *fault_candidates,
                             pnc_fault_candidate fault_candidate) {
    if (fault_candidates->count < PNC_MAX_FAULT_CANDIDATES &&
        !pnc_get_fault_candidate_rank(fault_candidates, fault_candidate.kind,
                                      pnc_get_fault_candidate_node(&fault_candidate)))
        fault_candidates->items[fault_candidates->count++] = fault_candidate;
}

void pnc_diagnosis_free(pnc_diagnosis *diagnosis) {
    pnc_free(diagnosis->waits.items);
    pnc_free(diagnosis->dead);
    pnc_run_free(&diagnosis->loop);
    pnc_run_free(&diagnosis->cycle);
    pnc_run_free(&diagnosis->trace_suffix);
    pnc_vector_free(&diagnosis->end);
    pnc_vector_free(&diagnosis->repair.members);
    *diagnosis = (pnc_diagnosis){0};
}
