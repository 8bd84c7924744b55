#include "checker/rules/result.h"

const char *const pnc_verdict_names[3] = {"no", "yes", "unknown"};
const char *const pnc_direction_names[2] = {"forward", "backward"};

bool pnc_apply_case_generator(pnc_context *context, const char *prefix, pnc_result *result) {
    const pnc_question *original = &result->one_case;
    pnc_question *question = &result->question;
    if (!pnc_add_case_generator(context, result->net, prefix, &question->one, &result->gated))
        return false;
    result->one_case = *question;
    result->net = result->gated;
    *question = (pnc_question){.net = result->gated,
                               .kind = original->kind,
                               .support = PNC_SUPPORT_INITIAL,
                               .marking_source = original->marking_source,
                               .target_source = original->target_source};
    return pnc_multiply_case(context, &original->one, PNC_INT(0), &question->marking,
                             &question->targets) &&
           pnc_vector_push(context, &question->marking, original->net->places + PNC_CASE_GENERATOR,
                           PNC_INT(1));
}

void pnc_formula_refutation_free(pnc_formula_refutation *refutation) {
    pnc_vector_free(&refutation->forget);
    pnc_matrix_free(&refutation->uncoverable);
    pnc_free(refutation->prefix);
    pnc_ranking_function_free(&refutation->facts);
    *refutation = (pnc_formula_refutation){0};
}

void pnc_drop_certificate(pnc_result *result) {
    pnc_int_clear(&result->value);
    pnc_formula_refutation_free(&result->formula_refutation);
    pnc_ints_free(result->reached, result->bound_count);
    pnc_ints_free(result->limits, result->bound_count);
    result->reached = result->limits = nullptr;
    pnc_free(result->stable);
    result->stable = nullptr;
    pnc_matrix_free(&result->home);
    pnc_free(result->tour_ends.items);
    result->tour_ends = (pnc_indices){0};
    result->has_dead_end = false;
    pnc_free(result->not_live);
    result->not_live = nullptr;
    pnc_free(result->cyclic);
    pnc_free(result->undecided);
    pnc_free(result->dead);
    pnc_free(result->maybe_dead);
    result->cyclic = result->undecided = result->dead = result->maybe_dead = nullptr;
    pnc_vector_free(&result->start);
    pnc_run_free(&result->run);
    pnc_run_free(&result->back);
    pnc_exclusions_free(&result->exclusions);
    pnc_refutations_free(&result->refutations);
    pnc_matrix_free(&result->persistent_sets);
    pnc_ranking_function_free(&result->ranking_function);
    pnc_runs_free(&result->runs);
    pnc_vector_free(&result->stuck);
}

void pnc_refutation_free(pnc_refutation *refutation) {
    pnc_exclusions_free(&refutation->exclusions);
    pnc_vector_free(&refutation->invariant);
    pnc_int_clear(&refutation->modulus);
}

void pnc_refutations_free(pnc_refutations *list) {
    for (size_t i = 0; i < list->count; i++)
        pnc_refutation_free(&list->items[i]);
    pnc_free(list->items);
    *list = (pnc_refutations){0};
}

void pnc_result_release(pnc_result *result) {
    pnc_drop_certificate(result);
    pnc_question_release(&result->question);
    pnc_question_release(&result->one_case);
    pnc_int_clear(&result->stated_case_count);
    pnc_net_free(result->gated);
    pnc_net_free(result->closed);
    pnc_net_free(result->unfolded);
}

bool pnc_result_is_all_cyclic(const pnc_result *result) {
    const pnc_net *net = result->net;
    const bool is_complete =
        !pnc_is_part(net) || (net->colouring.part.is_counted &&
                              net->colouring.part.full.transitions == net->transitions);
    return !result->blocking_features && result->cyclic && is_complete &&
           !memchr(result->cyclic, false, net->transitions);
}

const pnc_net *pnc_result_open_net(const pnc_result *result) {
    return pnc_get_file_net(result->net);
}
