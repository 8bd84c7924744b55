/* The state of one check, and the entry point for each kind of certificate. */
#ifndef PNC_RULES_CHECKER_H
#define PNC_RULES_CHECKER_H

#include "checker/rules/verify.h"

struct pnc_checker {
    pnc_context *context;
    const pnc_result *result;
    const pnc_net *net; /* the result's */
    pnc_span marking;   /* the question's */
    uint64_t markings;  /* that may be explored */
    bool *fired;        /* by transition; all false at first */
    pnc_residual_net residual_net;
    pnc_net *extended; /* that the residual net began as, if not `net` */
};

/* Replaces the checker's residual net by all of `net`, with this origin. */
[[nodiscard]] bool pnc_reset_residual_net(pnc_checker *checker, const pnc_net *net,
                                          pnc_span origin);
/* As pnc_check_run(), on the checker's net and flags. */
[[nodiscard]] bool pnc_replay_run(pnc_checker *checker, const char *name, const pnc_run *run,
                                  pnc_span from, pnc_span to);

[[nodiscard]] bool pnc_check_structural_cyclicity(pnc_checker *checker);
[[nodiscard]] bool pnc_check_cyclic_marking(pnc_checker *checker);
[[nodiscard]] bool pnc_check_cyclic_transitions(pnc_checker *checker);
[[nodiscard]] bool pnc_check_mutual_reachability(pnc_checker *checker);
[[nodiscard]] bool pnc_check_coreachability(pnc_checker *checker);
[[nodiscard]] bool pnc_check_deadlock(pnc_checker *checker);
[[nodiscard]] bool pnc_check_liveness(pnc_checker *checker);
[[nodiscard]] bool pnc_check_quasi_liveness(pnc_checker *checker);

[[nodiscard]] bool pnc_check_bounds(pnc_checker *checker);
[[nodiscard]] bool pnc_check_stability(pnc_checker *checker);
[[nodiscard]] bool pnc_check_query(pnc_checker *checker);

#endif
