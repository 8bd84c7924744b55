#include "output/report/question_view.h"

#include "output/report/liveness.h"
#include "output/report/soundness.h"

static void write_either(pnc_output *out, const pnc_result *result, const char *yes,
                         const char *no) {
    pnc_write_string(out, result->verdict == PNC_UNKNOWN ? "unknown"
                          : result->verdict == PNC_YES   ? yes
                                                         : no);
}

static void write_structural_verdict(pnc_output *out, const pnc_result *result) {
    if (result->question.support == PNC_SUPPORT_ALL)
        write_either(out, result, "some marking is cyclic", "no marking is cyclic");
    else if (result->question.support == PNC_SUPPORT_INITIAL)
        write_either(out, result, "some multiple of the marking is cyclic",
                     "no multiple of the marking is cyclic");
    else if (result->net->is_automaton)
        write_either(out, result, "accepts a non-empty DAG", "accepts no DAG");
    else
        write_either(out, result, "structurally cyclic", "not structurally cyclic");
}

static void write_marking_verdict(pnc_output *out, const pnc_result *result) {
    write_either(out, result, "the marking is cyclic", "the marking is not cyclic");
}

static void write_pair_verdict(pnc_output *out, const pnc_result *result) {
    write_either(out, result, "the markings reach each other",
                 "the markings do not both reach each other");
}

static const pnc_question_view views[PNC_QUESTION_COUNT] = {
    [PNC_ASKS_CHECK] = {.write_verdict = write_structural_verdict,
                        .contest_names = {"StructuralCyclicity", "SupportCyclicity",
                                          "UltimateCyclicity"},
                        .run_label = "Witness",
                        .final_step = "Back at the start."},
    [PNC_ASKS_MARKING] = {.write_verdict = write_marking_verdict,
                          .contest_names = {"InitialCyclicity"},
                          .run_label = "Witness",
                          .final_step = "Back at the start."},
    [PNC_ASKS_REVERSIBLE] = {.write_verdict = write_pair_verdict,
                             .contest_names = {"ReversibleReachability"},
                             .run_label = "There",
                             .final_step = "This is the other marking."},
    [PNC_ASKS_TRANSITIONS] = {.write_verdict = write_marking_verdict,
                              .contest_names = {"InitialCyclicity"},
                              .run_label = "Witness",
                              .final_step = "Back at the start."},
    [PNC_ASKS_HOME] = {.write_verdict = pnc_write_home_verdict,
                       .contest_names = {"Reversibility"},
                       .run_outcome = "that cannot come back",
                       .final_step = "No run leads back from here.",
                       .failing_step = "By now nothing leads back."},
    [PNC_ASKS_SOUND] = {.write_verdict = pnc_write_soundness_verdict,
                        .contest_names = {"Soundness"},
                        .run_outcome = "that cannot finish",
                        .final_step = "No run can finish from here.",
                        .failing_step = "By now it can no longer finish."},
    [PNC_ASKS_DEADLOCK] = {.write_verdict = pnc_write_deadlock_verdict,
                           .contest_names = {"ReachabilityDeadlock"},
                           .is_yes_a_fault = true,
                           .run_outcome = "that gets stuck",
                           .final_step = "This is a deadlock.",
                           .failing_step = "By now it can no longer finish."},
    [PNC_ASKS_LIVE] = {.write_verdict = pnc_write_firing_verdict,
                       .contest_names = {"Liveness"},
                       .run_outcome = "after which transitions stop",
                       .final_step = "No run can finish from here.",
                       .failing_step = "By now it can no longer finish."},
    [PNC_ASKS_QUASI_LIVE] = {.write_verdict = pnc_write_firing_verdict,
                             .contest_names = {"QuasiLiveness"},
                             .final_step = ""},
    [PNC_ASKS_BOUNDED] = {.write_verdict = pnc_write_bounds_verdict,
                          .write_rows = pnc_write_bounds_rows,
                          .contest_names = {"Bounded"},
                          .final_step = ""},
    [PNC_ASKS_STABLE] = {.write_verdict = pnc_write_stability_verdict,
                         .write_rows = pnc_write_stability_rows,
                         .contest_names = {"StableMarking"},
                         .final_step = ""},
    [PNC_ASKS_QUERY] = {.write_verdict = pnc_write_query_verdict,
                        .write_rows = pnc_write_query_rows,
                        .final_step = "This marking decides the property."},
};

const pnc_question_view *pnc_get_question_view(const pnc_result *result) {
    return &views[result->question.kind];
}
