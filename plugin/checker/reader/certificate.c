#include "checker/reader/certificate.h"

#include "checker/reader/exclusions.h"
#include "checker/reader/property_json.h"
#include "checker/reader/ranking_function.h"

static bool load_invariant(const pnc_loader *l, const json_t *proof, pnc_refutation *no) {
    const json_t *modulus = json_object_get(proof, "modulus");
    if (modulus && !pnc_load_number(l, modulus, "modulus", &no->modulus))
        return false;
    PNC_REQUIRE(l->context, !modulus || pnc_int_is_less(PNC_INT(1), no->modulus),
                "`modulus` is below 2");
    return pnc_load_vector(l, proof, "invariant", PNC_WEIGHTS, &no->invariant);
}

static bool load_refutation(const pnc_loader *outer, const json_t *proof, pnc_result *result) {
    static const char *const origins[] = {"marking", "target"};
    const json_t *closure = json_object_get(proof, "closure");
    const bool has_two_markings = !pnc_seeks_one_cycle(&result->question);
    unsigned origin = 0;
    if (!PNC_PUSH(outer->context, result->refutations, (pnc_refutation){0}))
        return false;
    pnc_refutation *no = &result->refutations.items[result->refutations.count - 1];
    const pnc_loader l = {outer->context, outer->net, .exclusions = &no->exclusions};
    if (has_two_markings && !pnc_load_word(&l, proof, "origin", origins, 2, &origin))
        return false;
    no->from_target = origin;
    no->has_invariant = has_two_markings && json_object_get(proof, "invariant");
    no->has_closure = closure && !no->has_invariant;
    if (!pnc_load_exclusions(&l, proof))
        return false;
    if (no->has_invariant)
        return load_invariant(&l, proof, no);
    return !no->has_closure || (pnc_load_direction(&l, closure, &no->closure_direction) &&
                                pnc_load_size(&l, closure, "markings", &no->closure_size));
}

static bool load_persistent_sets(const pnc_loader *l, const json_t *proof,
                                 pnc_matrix *persistent_sets) {
    const json_t *lists = nullptr;
    bool ok = pnc_load_list(l, proof, "choices", &lists);
    for (size_t i = 0; ok && i < json_array_size(lists); i++) {
        const json_t *list = json_array_get(lists, i);
        uint32_t t = 0;
        PNC_REQUIRE(l->context, json_is_array(list), "`choices` needs lists of transitions");
        for (size_t k = 0; ok && k < json_array_size(list); k++)
            ok = pnc_load_id(l, PNC_TRANSITION, json_string_value(json_array_get(list, k)),
                             "choices", &t) &&
                 pnc_vector_push(l->context, &persistent_sets->entries, t, PNC_INT(1));
        ok = ok && pnc_matrix_end_row(l->context, persistent_sets);
    }
    return ok;
}

static bool load_refutations(const pnc_loader *l, const json_t *root, const json_t *proof,
                             pnc_result *result) {
    const json_t *list = nullptr;
    if (!pnc_takes_final_markings(&result->question) || !json_object_get(root, "targets"))
        return load_refutation(l, proof, result);
    bool ok = pnc_load_list(l, proof, "refutations", &list);
    for (size_t i = 0;
         ok && i < json_array_size(list) && i < pnc_count_rows(&result->question.targets); i++)
        ok = load_refutation(l, json_array_get(list, i), result);
    return ok;
}

/* Which transitions occur. */
static bool load_occurrence(const pnc_loader *l, const json_t *root, const json_t *proof,
                            pnc_result *result) {
    return pnc_load_set(l, root, "dead", &result->dead) &&
           (json_object_get(root, "undecided")
                ? pnc_load_set(l, root, "undecided", &result->maybe_dead)
                : PNC_NEW(l->context, result->maybe_dead, l->net->transitions)) &&
           pnc_load_runs(l, proof, &result->runs) && pnc_load_exclusions(l, proof);
}

static bool load_stuck(const pnc_loader *l, const json_t *root, const json_t *proof,
                       pnc_result *result) {
    result->states_stuck = true;
    return pnc_load_vector(l, root, "stuck", PNC_TOKENS, &result->stuck) &&
           pnc_load_run(l, proof, "run", &result->run);
}

static bool load_persistent_sets_or_ranking_function(const pnc_loader *l, const json_t *proof,
                                                     pnc_result *result) {
    if (json_object_get(proof, "choices"))
        return load_persistent_sets(l, proof, &result->persistent_sets);
    return pnc_load_ranking_function(l, json_object_get(proof, "descent"),
                                     !pnc_is_about_reachability(&result->question),
                                     &result->ranking_function);
}

static bool load_tours(const pnc_loader *l, const json_t *root, const json_t *proof,
                       pnc_result *result) {
    const json_t *tours = json_object_get(proof, "tours");
    const size_t count = json_array_size(json_object_get(root, "targets"));
    PNC_REQUIRE(l->context, count && json_array_size(tours) == count,
                "`tours` needs a list of runs for each of `targets`");
    bool ok = pnc_load_rows(l, root, "targets", PNC_TOKENS, &result->home) &&
              load_persistent_sets_or_ranking_function(l, proof, result);
    result->ranking_function.covers_targets = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = pnc_append_runs(l, json_array_get(tours, i), &result->runs) &&
             PNC_PUSH(l->context, result->tour_ends, (uint32_t)result->runs.count);
    return ok;
}

static bool load_liveness(const pnc_loader *l, const json_t *root, const json_t *proof,
                          pnc_result *result) {
    if (result->verdict == PNC_YES && json_object_get(root, "targets"))
        return load_tours(l, root, proof, result);
    if (result->verdict == PNC_NO &&
        !(load_stuck(l, root, proof, result) &&
          pnc_load_set(l, root, "not_live", &result->not_live) && pnc_load_exclusions(l, proof)))
        return false;
    if (result->verdict == PNC_NO && !json_object_get(root, "target"))
        return true;
    return pnc_load_vector(l, root, "target", PNC_TOKENS, &result->home.entries) &&
           pnc_matrix_end_row(l->context, &result->home) &&
           load_persistent_sets_or_ranking_function(l, proof, result) &&
           pnc_load_runs(l, proof, &result->runs);
}

static bool load_coreachability(const pnc_loader *l, const json_t *root, const json_t *proof,
                                pnc_result *result) {
    const json_t *ranking_function = json_object_get(proof, "descent");
    const bool has_persistent_sets = json_object_get(proof, "choices");

    if (pnc_targets_own_marking(&result->question) &&
        !pnc_matrix_add_row(l->context, &result->question.targets,
                            pnc_get_span(&result->question.marking)))
        return false;
    if (has_persistent_sets)
        return pnc_load_set(l, root, "dead", &result->dead) &&
               load_persistent_sets(l, proof, &result->persistent_sets);
    if (ranking_function)
        return pnc_load_ranking_function(l, ranking_function, true, &result->ranking_function) &&
               load_occurrence(l, root, proof, result);
    result->has_dead_end = json_object_get(proof, "dead_end");
    if (result->has_dead_end)
        return load_stuck(l, root, proof, result) &&
               pnc_load_size(l, proof, "dead_end", &result->dead_end);
    return load_stuck(l, root, proof, result) && load_refutations(l, root, proof, result);
}

bool pnc_load_certificate(const pnc_loader *l, const json_t *root, pnc_result *result) {
    const json_t *proof = json_object_get(root, "certificate");
    PNC_REQUIRE(l->context, json_is_object(proof), "the report has no `certificate`");
    const bool is_yes = result->verdict == PNC_YES;
    switch (result->question.kind) {
    case PNC_ASKS_CHECK:
        return pnc_load_set(l, root, "cyclic", &result->cyclic) &&
               pnc_load_vector(l, proof, "start", PNC_WEIGHTS, &result->start) &&
               pnc_load_run(l, proof, "run", &result->run) && pnc_load_exclusions(l, proof);
    case PNC_ASKS_TRANSITIONS:
        return pnc_load_set(l, root, "cyclic", &result->cyclic) &&
               pnc_load_set(l, root, "undecided", &result->undecided) &&
               pnc_load_run(l, proof, "run", &result->run) && pnc_load_exclusions(l, proof);
    case PNC_ASKS_MARKING:
        return is_yes ? pnc_load_run(l, proof, "run", &result->run)
                      : load_refutation(l, proof, result);
    case PNC_ASKS_REVERSIBLE:
        return is_yes ? pnc_load_run(l, proof, "run", &result->run) &&
                            pnc_load_run(l, proof, "back", &result->back)
                      : load_refutation(l, proof, result);
    case PNC_ASKS_HOME:
    case PNC_ASKS_SOUND:
        return load_coreachability(l, root, proof, result);
    case PNC_ASKS_DEADLOCK:
        return is_yes ? load_stuck(l, root, proof, result)
                      : load_persistent_sets_or_ranking_function(l, proof, result);
    case PNC_ASKS_LIVE:
        return load_liveness(l, root, proof, result);
    case PNC_ASKS_QUASI_LIVE:
        return load_occurrence(l, root, proof, result);
    case PNC_ASKS_BOUNDED:
        return pnc_load_bounds(l, root, proof, result);
    case PNC_ASKS_STABLE:
        return pnc_load_stability(l, root, proof, result);
    case PNC_ASKS_QUERY:
        return pnc_load_query(l, root, proof, result);
    case PNC_ASKS_ANY:
        break;
    }
    return PNC_FAIL(l->context, PNC_INTERNAL, 0, "the report's question has no kind");
}
