#include "checker/rules/question.h"

#include "net/terminal_markings.h"

const char *const pnc_support_names[3] = {"none", "initial", "all"};
const char *const pnc_provenance_names[3] = {"given", "model", "place"};

pnc_status pnc_question_new(pnc_context *context, const pnc_net *net, pnc_question_kind kind,
                            pnc_question **question) {
    pnc_question *made = nullptr;
    pnc_begin_call(context);
    *question = nullptr;
    if ((unsigned)kind >= PNC_QUESTION_COUNT)
        return pnc_end_call(context, PNC_FAIL(context, PNC_INVALID, 0, "no such question"));
    if (!PNC_NEW(context, made, 1) ||
        !pnc_vector_append(context, &made->marking, pnc_get_span(&net->initial))) {
        pnc_question_free(made);
        return pnc_end_call(context, false);
    }
    made->net = net;
    made->kind = kind;
    made->marking_source = net->open ? net->start_source : PNC_FROM_MODEL;
    *question = made;
    return PNC_OK;
}

void pnc_question_set_support(pnc_question *question, pnc_support support) {
    question->support = support;
    question->sets_support = true;
}

void pnc_question_set_sets(pnc_question *question, bool requested) {
    question->wants_sets = requested;
}

void pnc_question_set_classes(pnc_question *question, bool requested) {
    question->wants_classes = requested;
}

void pnc_question_set_diagnosis(pnc_question *question, bool requested) {
    question->skips_diagnosis = !requested;
}

pnc_status pnc_question_set_marking(pnc_context *context, pnc_question *question,
                                    const pnc_marking *marking) {
    pnc_vector copy = {0};
    pnc_span tokens;
    pnc_begin_call(context);
    if (!pnc_get_marking_tokens(context, question->net, marking, &tokens) ||
        !pnc_vector_append(context, &copy, tokens)) {
        pnc_vector_free(&copy);
        return pnc_end_call(context, false);
    }
    pnc_vector_free(&question->marking);
    question->marking = copy;
    question->marking_source = PNC_GIVEN;
    return PNC_OK;
}

pnc_status pnc_question_add_target(pnc_context *context, pnc_question *question,
                                   const pnc_marking *target) {
    const uint32_t count = pnc_count_rows(&question->targets);
    pnc_span tokens;
    pnc_begin_call(context);
    const bool ok = pnc_get_marking_tokens(context, question->net, target, &tokens) &&
                    pnc_matrix_add_row(context, &question->targets, tokens);
    if (!ok)
        pnc_matrix_truncate(&question->targets, count);
    return pnc_end_call(context, ok);
}

pnc_status pnc_question_set_cases(pnc_context *context, pnc_question *question, const char *count) {
    pnc_int cases = PNC_ANY_CASES;
    pnc_begin_call(context);
    if (strcmp(count, "any") != 0 &&
        (!pnc_int_parse(&cases, count, strlen(count)) || pnc_int_get_sign(cases) <= 0)) {
        pnc_int_clear(&cases);
        return pnc_end_call(
            context,
            PNC_FAIL(context, PNC_INVALID, 0,
                     "the number of cases is a positive integer or `any`, not '%.60s'", count));
    }
    pnc_int_take(&question->cases, cases);
    return PNC_OK;
}

pnc_status pnc_question_set_limit(pnc_context *context, pnc_question *question, const char *limit) {
    PNC_SCOPED(pnc_int_clear) pnc_int value = {0};
    pnc_begin_call(context);
    if (!pnc_int_parse(&value, limit, strlen(limit)) || pnc_int_get_sign(value) < 0)
        return pnc_end_call(context,
                            PNC_FAIL(context, PNC_INVALID, 0,
                                     "the limit is a number of tokens, not '%.60s'", limit));
    pnc_int_set(&question->limit, value);
    question->has_limit = true;
    return PNC_OK;
}

size_t pnc_question_property_count(const pnc_question *question) {
    return question->properties.count;
}

static bool limit_coloured_places(pnc_context *context, pnc_question *question) {
    const pnc_indices *firsts = &question->net->colouring.firsts[0];
    if (!pnc_append_property(
            context, &question->properties,
            &(pnc_property){.id = pnc_int_is(question->limit, 1) ? "OneSafe" : "Bounded",
                            .kind = PNC_AG}))
        return false;
    pnc_formula *formula = &question->properties.items[0].formula;
    bool ok = true;
    for (size_t i = 0; ok && i + 1 < firsts->count; i++) {
        ok = pnc_formula_insert(context, formula, i, PNC_SUM_AT_MOST, 2);
        for (uint32_t p = firsts->items[i]; ok && p < firsts->items[i + 1]; p++)
            ok = pnc_vector_push(context, &formula->items[i].terms, p, PNC_INT(1));
        if (ok)
            pnc_int_set(&formula->items[i].max, question->limit);
    }
    question->kind = PNC_ASKS_QUERY;
    question->has_limit = false;
    return ok && pnc_formula_insert(context, formula, 0, PNC_AND, 1);
}

/* What keeps a question from being asked, or nullptr. */
static const char *find_fault(const pnc_question *q) {
    const uint32_t targets = pnc_count_rows(&q->targets);
    if (pnc_is_wildcard(q->kind))
        return "no such question";
    if (q->support > PNC_SUPPORT_ALL)
        return "no such support";
    if (!pnc_takes_support(q) && (q->sets_support || q->wants_sets))
        return "only `check` takes a support, or gives the paper's sets";
    if (q->has_limit && !pnc_get_type(q)->takes_limit)
        return "only `bounded` takes a limit";
    if (pnc_get_type(q)->takes_properties ? q->properties.count != 1 : q->properties.count > 0)
        return "only `query` takes properties, and one result has one property";
    if (!pnc_takes_final_markings(q) && !pnc_int_is(q->cases, 0))
        return "only `sound` takes a number of cases";
    if (pnc_takes_final_markings(q) && q->net->open)
        return "the net is closed already";
    if (pnc_takes_final_markings(q))
        return nullptr;
    if (pnc_is_about_pair(q))
        return targets != 1 ? "`reversible` takes one target" : nullptr;
    return targets ? "only `reversible` and `sound` take a target" : nullptr;
}

static bool choose_ends(pnc_context *context, pnc_question *q) {
    if (q->marking_source != PNC_GIVEN) {
        pnc_vector_truncate(&q->marking, 0);
        if (!pnc_choose_start(context, q->net, &q->marking, &q->marking_source))
            return false;
    }
    if (pnc_count_rows(&q->targets))
        return true;
    return pnc_choose_finals(context, q->net, pnc_get_span(&q->marking), true, &q->targets,
                             &q->target_source);
}

static bool count_cases(pnc_context *context, pnc_question *q) {
    if (pnc_int_is(q->cases, 0))
        return true;
    if (!pnc_split_case(context, q->net, pnc_get_span(&q->marking), &q->targets, &q->one))
        return false;
    if (!pnc_int_is_less(PNC_INT(1), q->cases))
        return true;
    q->marking_source = q->target_source = PNC_GIVEN;
    return pnc_multiply_case(context, &q->one, q->cases, &q->marking, &q->targets);
}

/* A copy takes linear time, and is made even when no time is left, so that `unknown` can state its
 * question. */
static bool add_target(pnc_context *context, pnc_question *q, pnc_span target) {
    return pnc_vector_append(context, &q->targets.entries, target) &&
           pnc_matrix_end_row(context, &q->targets);
}

bool pnc_complete_question(pnc_context *context, const pnc_question *question,
                           pnc_question *complete) {
    const char *fault = find_fault(question);
    if (fault)
        return PNC_FAIL(context, PNC_INVALID, 0, "%s", fault);
    *complete = *question;
    complete->marking = (pnc_vector){0};
    complete->targets = (pnc_matrix){0};
    complete->one = (pnc_case){0};
    complete->properties = (pnc_properties){0};
    complete->limit = pnc_int_copy(question->limit);
    complete->cases = pnc_int_copy(question->cases);
    if (!pnc_takes_support(complete))
        complete->support = PNC_SUPPORT_INITIAL;
    bool ok = pnc_vector_append(context, &complete->marking, pnc_get_span(&question->marking));
    for (uint32_t i = 0; ok && i < pnc_count_rows(&question->targets); i++)
        ok = add_target(context, complete, pnc_get_row(&question->targets, i));
    if (question->properties.count)
        return ok &&
               pnc_append_property(context, &complete->properties, question->properties.items);
    if (question->has_limit && question->net->colouring.coloured_net)
        return ok && limit_coloured_places(context, complete);
    if (pnc_targets_own_marking(complete))
        return ok && add_target(context, complete, pnc_get_span(&complete->marking));
    return ok && (!pnc_takes_final_markings(complete) ||
                  (choose_ends(context, complete) && count_cases(context, complete)));
}

bool pnc_get_support_places(pnc_context *context, const pnc_question *question, bool **support) {
    if (!PNC_NEW(context, *support, question->net->places))
        return false;
    if (question->support == PNC_SUPPORT_ALL)
        memset(*support, true, question->net->places);
    if (question->support == PNC_SUPPORT_INITIAL)
        PNC_EACH (entry, pnc_get_span(&question->marking))
            (*support)[entry->index] = true;
    return true;
}

pnc_question pnc_retarget_question(const pnc_question *question, const pnc_net *unfolded) {
    pnc_question moved = *question;
    moved.net = unfolded;
    if (question->marking_source != PNC_GIVEN)
        moved.marking = unfolded->initial;
    return moved;
}

void pnc_question_release(pnc_question *question) {
    pnc_vector_free(&question->marking);
    pnc_matrix_free(&question->targets);
    pnc_int_clear(&question->cases);
    pnc_int_clear(&question->limit);
    pnc_properties_free(&question->properties);
    pnc_case_free(&question->one);
}

void pnc_question_free(pnc_question *question) {
    if (question)
        pnc_question_release(question);
    pnc_free(question);
}
