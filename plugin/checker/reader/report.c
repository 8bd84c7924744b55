#include "checker/reader/report.h"

#include "net/restart.h"

#include "checker/reader/certificate.h"
#include "checker/reader/property_json.h"
#include "checker/reader/unfolding.h"

static bool load_source(const pnc_loader *l, const json_t *parent, const char *key,
                        pnc_provenance *source) {
    unsigned word = PNC_UNSTATED;
    const bool ok =
        !json_object_get(parent, key) || pnc_load_word(l, parent, key, pnc_provenance_names,
                                                       PNC_LENGTH(pnc_provenance_names), &word);
    *source = word;
    return ok;
}

/* Before `target_source` was written, `sound` called the start that it chose for a net without
 * tokens `given`. */
static bool may_have_chosen_start(const json_t *root, const pnc_result *result) {
    const char *tokens = json_string_value(json_object_get(json_object_get(root, "net"), "tokens"));
    return pnc_takes_final_markings(&result->question) &&
           result->question.target_source == PNC_UNSTATED && tokens && strcmp(tokens, "0") == 0;
}

static bool load_restart(pnc_loader *l, const json_t *restart, pnc_result *result) {
    const char *id = json_string_value(json_object_get(restart, "id"));
    pnc_vector preset = {0}, gives = {0};
    PNC_REQUIRE(l->context, id && *id && pnc_strings_find(&l->net->ids, id, strlen(id)) == PNC_NONE,
                "`restart` needs an id that the net does not have");
    const bool ok = pnc_load_vector(l, restart, "takes", PNC_TOKENS, &preset) &&
                    pnc_load_vector(l, restart, "gives", PNC_TOKENS, &gives) &&
                    pnc_add_restart(l->context, l->net, id, pnc_get_span(&preset),
                                    pnc_get_span(&gives), &result->closed) &&
                    load_source(l, restart, "takes_source", &result->closed->final_source) &&
                    load_source(l, restart, "gives_source", &result->closed->start_source);
    l->net = result->closed;
    pnc_vector_free(&preset);
    pnc_vector_free(&gives);
    return ok;
}

/* A question that ignores the marking keeps the model's own, as it does when it is asked. */
static bool load_marking(const pnc_loader *l, const json_t *root, pnc_question *question) {
    if (question->support == PNC_SUPPORT_INITIAL)
        return pnc_load_vector(l, root, "marking", PNC_TOKENS, &question->marking);
    return pnc_vector_append(l->context, &question->marking,
                             l->net->open
                                 ? pnc_get_postset(l->net, PNC_FORWARD, l->net->transitions - 1)
                                 : pnc_get_span(&l->net->initial));
}

static bool load_targets(const pnc_loader *l, const json_t *root, pnc_question *question) {
    if (!pnc_takes_final_markings(question) || !json_object_get(root, "targets"))
        return pnc_load_vector(l, root, "target", PNC_TOKENS, &question->targets.entries) &&
               pnc_matrix_end_row(l->context, &question->targets);
    PNC_REQUIRE(l->context, !json_object_get(root, "target"),
                "the report has both `target` and `targets`");
    PNC_REQUIRE(l->context, json_array_size(json_object_get(root, "targets")),
                "`targets` lists no marking");
    return pnc_load_rows(l, root, "targets", PNC_TOKENS, &question->targets);
}

static bool reject_if_invalid(pnc_context *context) {
    if (context->error.status == PNC_INVALID)
        context->error.status = PNC_REJECTED;
    return false;
}

/* The question about one case that the report implies. Its resources are the target. */
static bool load_one_case(const pnc_loader *l, const json_t *root, pnc_case *stated,
                          pnc_question *question) {
    const json_t *cases = json_object_get(root, "cases");
    question->cases = PNC_ANY_CASES;
    if (!pnc_load_vector(l, cases, "start", PNC_TOKENS, &stated->start) ||
        !pnc_load_vector(l, cases, "end", PNC_TOKENS, &stated->end) ||
        !pnc_load_vector(l, root, "target", PNC_TOKENS, &stated->resources) ||
        !pnc_multiply_case(l->context, stated, PNC_INT(1), &question->marking, &question->targets))
        return false;
    if (!pnc_split_case(l->context, l->net, pnc_get_span(&question->marking), &question->targets,
                        &question->one))
        return reject_if_invalid(l->context);
    PNC_REQUIRE(
        l->context,
        pnc_span_equal(pnc_get_span(&stated->resources), pnc_get_span(&question->one.resources)),
        "a case does not lead from sources to sinks");
    return true;
}

static bool load_gated_marking(const pnc_loader *l, const json_t *root, const pnc_result *result,
                               pnc_vector *marking) {
    if (!pnc_load_vector(l, root, "marking", PNC_TOKENS, marking))
        return false;
    PNC_REQUIRE(l->context,
                pnc_span_equal(pnc_get_span(marking), pnc_get_span(&result->question.marking)),
                "`marking` is not the resources and the gate");
    return true;
}

/* Leaves the loader with the gated net. */
static bool load_cases(pnc_loader *l, const json_t *root, pnc_result *result) {
    const char *prefix =
        json_string_value(json_object_get(json_object_get(root, "cases"), "prefix"));
    pnc_case stated = {0};
    pnc_vector marking = {0};
    PNC_REQUIRE(l->context,
                pnc_takes_final_markings(&result->question) && !result->closed &&
                    !json_object_get(root, "targets"),
                "`cases` go only with `sound`, one final marking and no `restart`");
    PNC_REQUIRE(l->context, prefix, "`prefix` is missing or not a string");
    const json_t *count = json_object_get(json_object_get(root, "cases"), "count");
    result->states_case_count = count;
    if (count && !pnc_load_number(l, count, "count", &result->stated_case_count))
        return false;
    bool ok =
        load_one_case(l, root, &stated, &result->question) &&
        (pnc_apply_case_generator(l->context, prefix, result) || reject_if_invalid(l->context));
    l->net = result->net;
    ok = ok && load_gated_marking(l, root, result, &marking);
    pnc_case_free(&stated);
    pnc_vector_free(&marking);
    return ok;
}

static bool load_markings(pnc_loader *l, const json_t *root, pnc_result *result) {
    if (json_object_get(root, "cases"))
        return load_cases(l, root, result);
    return load_marking(l, root, &result->question) &&
           pnc_load_property_parameters(l, root, &result->question) &&
           (!pnc_has_target(result) || load_targets(l, root, &result->question));
}

static bool has_no_claim(const json_t *root, const pnc_result *result) {
    if (pnc_is_about_tokens(&result->question))
        return result->stated_verdict == PNC_UNKNOWN && !json_object_get(root, "most");
    if (pnc_has_verdict_set(&result->question, PNC_DEAD_SET) && json_object_get(root, "dead"))
        return false;
    return result->verdict == PNC_UNKNOWN &&
           !pnc_has_verdict_set(&result->question, PNC_PARTIAL_CYCLIC_SET);
}

/* All that names no node. */
static bool load_heading(const pnc_loader *l, const json_t *root, pnc_result *result) {
    static const char *const formats[] = {PNC_REPORT_FORMAT};
    pnc_question *question = &result->question;
    const char *commands[PNC_QUESTION_COUNT];
    unsigned format = 0, kind = 0, verdict = 0, support = PNC_SUPPORT_INITIAL;
    for (size_t i = 0; i < PNC_QUESTION_COUNT; i++)
        commands[i] = pnc_question_types[i].name;
    if (!pnc_load_word(l, root, "format", formats, 1, &format) ||
        !pnc_load_word(l, root, "command", commands, PNC_QUESTION_COUNT, &kind) ||
        !pnc_load_word(l, root, "verdict", pnc_verdict_names, 3, &verdict))
        return false;
    if (kind == PNC_ASKS_MARKING && json_object_get(root, "cyclic"))
        kind = PNC_ASKS_TRANSITIONS;
    question->kind = kind;
    question->marking_source = question->target_source = PNC_UNSTATED;
    result->stated_verdict = verdict;
    result->states_folded_verdict = json_object_get(root, "unfolding_verdict");
    if (result->states_folded_verdict &&
        !pnc_load_word(l, root, "unfolding_verdict", pnc_verdict_names, 3, &verdict))
        return false;
    result->verdict = verdict;
    result->is_blank = has_no_claim(root, result);
    PNC_REQUIRE(l->context, !result->is_blank || result->stated_verdict == PNC_UNKNOWN,
                PNC_NO_CERTIFICATE);
    if (result->is_blank)
        return true;
    if (pnc_takes_support(question) &&
        !pnc_load_word(l, root, "support", pnc_support_names, 3, &support))
        return false;
    question->support = support;
    if (!load_source(l, root, "marking_source", &question->marking_source) ||
        !load_source(l, root, "target_source", &question->target_source))
        return false;
    if (may_have_chosen_start(root, result))
        question->marking_source = PNC_UNSTATED;
    return true;
}

/* Leaves the loader with the net that the certificate speaks of. */
static bool load_net(pnc_loader *l, const json_t *root, pnc_result *result) {
    const json_t *restart = json_object_get(root, "restart");
    if (l->net->collapsed && !json_is_true(json_object_get(root, "expanded")))
        l->net = l->net->collapsed;
    if (l->net->folded) {
        if (!pnc_unfold_for_report(l, root, result))
            return false;
        l->net = result->unfolded;
    } else if (!pnc_require_full_net(l->context, l->net)) {
        return false;
    }
    if (restart && !load_restart(l, restart, result))
        return false;
    result->net = result->question.net = l->net;
    return true;
}

/* A reader would take each of these fields for proved, so the certificate must cover it. */
static bool check_claims_are_covered(pnc_context *context, const json_t *root,
                                     const pnc_result *result) {
    const struct {
        const char *key;
        bool is_covered;
    } claims[] = {{"cyclic", result->cyclic},
                  {"dead", result->dead},
                  {"not_live", result->not_live},
                  {"stuck", result->states_stuck},
                  {"reached", result->reached},
                  {"most", result->limits},
                  {"limit", result->question.has_limit || result->is_blank},
                  {"stable", result->stable},
                  {"value", pnc_has_value(result)},
                  {"property", pnc_get_property(result) || result->is_blank},
                  {"undecided", pnc_get_undecided_set(result) ||
                                    !json_array_size(json_object_get(root, "undecided"))}};
    for (size_t i = 0; i < PNC_LENGTH(claims); i++)
        PNC_REQUIRE(context, claims[i].is_covered || !json_object_get(root, claims[i].key),
                    "the certificate does not cover `%s`", claims[i].key);
    return true;
}

const char *pnc_get_report_net_id(const json_t *root) {
    return json_string_value(json_object_get(json_object_get(root, "net"), "id"));
}

bool pnc_read_report(pnc_context *context, const pnc_net *net, const json_t *root,
                     pnc_result *result) {
    pnc_loader l = {context, pnc_get_file_net(net), .exclusions = &result->exclusions};
    if (!load_heading(&l, root, result) || !load_net(&l, root, result))
        return false;
    if (!result->is_blank &&
        !(load_markings(&l, root, result) && pnc_load_certificate(&l, root, result)))
        return false;
    result->allowed_features = pnc_get_allowed_features(context, net);

    return check_claims_are_covered(context, root, result);
}
