/* Reads a stored report with its diagnostics, so that it can be shown again. */
#include "base/io/json.h"
#include "checker/reader/report.h"
#include "checker/reader/values.h"
#include "net/util/workflow_net.h"
#include "output/result/cases.h"

#include <stdio.h>

static bool is_deadlock(const pnc_net *net, pnc_span marking) {
    for (uint32_t t = 0; t < net->transitions; t++)
        if (pnc_has_arcs(net, PNC_TRANSITION, t) &&
            pnc_span_covers(marking, pnc_get_preset(net, PNC_FORWARD, t)))
            return false;
    return true;
}

/* These two are part of the verdict's words. */
static bool check_fate(pnc_context *context, const pnc_result *result, const pnc_diagnosis *d) {
    const pnc_span end = pnc_get_span(&d->end);
    PNC_REQUIRE(context, d->failure_kind != PNC_FATE_DEADLOCK || is_deadlock(result->net, end),
                "no deadlock");
    PNC_REQUIRE(context,
                d->failure_kind != PNC_FATE_LEFT_OVER ||
                    pnc_count_entries(pnc_find_covered_final(result, end)),
                "nothing is left over");
    return true;
}

static bool load_fate(const pnc_loader *l, const json_t *stored, const pnc_result *result,
                      pnc_diagnosis *d) {
    const char *fatal = json_string_value(json_object_get(stored, "fatal"));
    bool *fired = nullptr;
    unsigned failure_kind = 0;
    const bool ok =
        pnc_load_word(l, stored, "fate", pnc_failure_kind_names, PNC_LENGTH(pnc_failure_kind_names),
                      &failure_kind) &&
        pnc_load_run(l, stored, "run", &d->trace_suffix) &&
        pnc_load_vector(l, stored, "marking", PNC_TOKENS, &d->end) &&
        PNC_NEW(l->context, fired, l->net->transitions) &&
        pnc_check_run(l->context, l->net, "diagnosis", &d->trace_suffix,
                      pnc_get_span(&result->stuck), pnc_get_span(&d->end), fired) &&
        (!fatal || pnc_load_id(l, PNC_TRANSITION, fatal, "fatal", &d->fatal)) &&
        (!json_object_get(stored, "dead") || pnc_load_set(l, stored, "dead", &d->dead)) &&
        (!json_object_get(stored, "loop") || pnc_load_run(l, stored, "loop", &d->loop)) &&
        (!json_object_get(stored, "cycle") ||
         (pnc_load_run(l, stored, "cycle", &d->cycle) &&
          pnc_check_run(l->context, l->net, "cycle", &d->cycle, pnc_get_span(&d->end),
                        pnc_get_span(&d->end), fired))) &&
        pnc_find_waits(l->context, l->net, pnc_get_span(&d->end), pnc_get_target(result),
                       &d->waits);
    pnc_free(fired);
    d->failure_kind = failure_kind;
    d->fatal += fatal != nullptr;
    d->is_hopeless = json_is_true(json_object_get(stored, "hopeless"));
    return ok && check_fate(l->context, result, d);
}

static bool load_node(const pnc_loader *l, const json_t *stored, pnc_kind kind,
                      pnc_fault_reason reason, uint32_t *index) {
    const char *key = kind == PNC_PLACE ? "place" : "transition";
    *index = PNC_NONE;
    return !pnc_refers_to_node(reason, kind) ||
           pnc_load_id(l, kind, json_string_value(json_object_get(stored, key)), key, index);
}

static bool load_holders(const pnc_loader *l, const json_t *stored, pnc_diagnosis *d) {
    const json_t *list = json_object_get(stored, "holders");
    for (; d->holder_count < json_array_size(list) && d->holder_count < PNC_MAX_HOLDERS;
         d->holder_count++) {
        const json_t *entry = json_array_get(list, d->holder_count);
        pnc_holder *h = &d->holders[d->holder_count];
        if (!pnc_load_id(l, PNC_PLACE, json_string_value(json_object_get(entry, "place")), "place",
                         &h->place) ||
            !pnc_load_id(l, PNC_PLACE, json_string_value(json_object_get(entry, "holds")), "holds",
                         &h->holds) ||
            !pnc_load_id(l, PNC_PLACE, json_string_value(json_object_get(entry, "needs")), "needs",
                         &h->needs) ||
            !pnc_load_id(l, PNC_TRANSITION, json_string_value(json_object_get(entry, "transition")),
                         "transition", &h->transition))
            return false;
    }
    return true;
}

static bool load_fault_candidates(const pnc_loader *l, const json_t *root,
                                  pnc_fault_candidates *fault_candidates) {
    const json_t *ids = json_object_get(root, "suspects"),
                 *reasons = json_object_get(root, "suspicions");
    for (size_t i = 0; i < json_array_size(ids) && i < json_array_size(reasons); i++) {
        const json_t *stored = json_array_get(reasons, i);
        const char *id = json_string_value(json_array_get(ids, i));
        pnc_fault_candidate fault_candidate = {0};
        unsigned reason = 0;
        if (!pnc_load_word(l, stored, "reason", pnc_fault_reason_names, PNC_FAULT_REASON_COUNT,
                           &reason) ||
            !load_node(l, stored, PNC_PLACE, reason, &fault_candidate.place) ||
            !load_node(l, stored, PNC_TRANSITION, reason, &fault_candidate.transition))
            return false;
        fault_candidate.reason = reason;
        fault_candidate.kind = id && pnc_find_node(l->net, PNC_PLACE, id, strlen(id)) != PNC_NONE
                                   ? PNC_PLACE
                                   : PNC_TRANSITION;
        if (pnc_refers_to_node(reason, fault_candidate.kind))
            pnc_add_fault_candidate(fault_candidates, fault_candidate);
    }
    return true;
}

static bool load_edit(const pnc_loader *l, const json_t *stored, pnc_repair *repair) {
    const char *word = json_string_value(json_object_get(stored, "edit"));
    for (repair->edit = PNC_OTHER_GATEWAY; word && repair->edit <= PNC_WITHOUT_ARC; repair->edit++)
        for (unsigned i = 0; i < 4; i++) {
            repair->kind = repair->edit == PNC_WITHOUT_ARC || i / 2 ? PNC_TRANSITION : PNC_PLACE;
            repair->side = i % 2;
            if (strcmp(word, pnc_repair_name(repair)) == 0)
                return true;
        }
    return PNC_REJECT(l->context, "no such edit");
}

static bool load_repair(const pnc_loader *l, const json_t *stored, pnc_repair *repair) {
    const json_t *members = json_object_get(stored, "with");
    uint32_t member = 0;
    bool ok = load_edit(l, stored, repair) &&
              pnc_load_id(l, repair->kind, json_string_value(json_object_get(stored, "at")), "at",
                          &repair->node);
    for (size_t i = 0; ok && i < json_array_size(members); i++)
        ok = pnc_load_id(l, pnc_get_other_kind(repair->kind),
                         json_string_value(json_array_get(members, i)), "with", &member) &&
             pnc_vector_push(l->context, &repair->members, member, PNC_INT(1));
    pnc_vector_normalise(&repair->members, 0);
    return ok;
}

/* A diagnosis is only a hint, so one that does not fit is left out. */
static bool load_diagnosis(const pnc_loader *l, const json_t *root, const pnc_result *result) {
    const json_t *stored = result->dead ? nullptr : json_object_get(root, "diagnosis"),
                 *repair = result->diagnostics->seen ? nullptr : json_object_get(root, "repair");
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    if ((stored && !(load_fate(l, stored, result, d) && load_holders(l, stored, d))) ||
        !load_fault_candidates(l, root, &d->fault_candidates) ||
        (json_object_get(repair, "edit") && !result->net->colouring.coloured_net &&
         !load_repair(l, repair, &d->repair))) {
        pnc_diagnosis_free(d);
        if (!pnc_clear_error(l->context, PNC_REJECTED))
            return false;
    }
    d->is_hopeless |= !result->dead && !result->run.count;
    return true;
}

static bool load_diagnostics(pnc_context *context, const json_t *root, pnc_result *result) {
    const char *reason = json_string_value(json_object_get(root, "reason"));
    pnc_diagnostics *diagnostics = result->diagnostics;
    (void)snprintf(diagnostics->reason, sizeof diagnostics->reason, "%s", reason ? reason : "");
    diagnostics->has_extras = json_object_get(root, "sets") || json_object_get(root, "why") ||
                              json_object_get(root, "diagnosis") ||
                              json_object_get(root, "suspects") || json_object_get(root, "repair");
    if (!pnc_result_record_question(context, result) || !pnc_result_record_witness(context, result))
        return false;
    const pnc_result *seen = pnc_get_displayed_result(result);
    const pnc_loader l = {context, seen->net, .exclusions = &result->exclusions};
    return !pnc_is_about_every_run(result) || pnc_is_examination(result) ||
           result->verdict != PNC_NO || load_diagnosis(&l, root, seen);
}

bool pnc_result_load(pnc_context *context, const pnc_net *net, const json_t *root,
                     pnc_result **result) {
    if (pnc_result_new(context, result) && pnc_read_report(context, net, root, *result) &&
        load_diagnostics(context, root, *result))
        return true;
    pnc_result_free(*result);
    *result = nullptr;
    return false;
}

pnc_status pnc_result_read(pnc_context *context, const pnc_net *net, pnc_input input,
                           pnc_result **result) {
    json_t *root = nullptr;
    pnc_begin_call(context);
    *result = nullptr;
    const bool ok = pnc_parse_json(context, input, context->report_digits, &root) &&
                    pnc_result_load(context, net, root, result);
    json_decref(root);
    return pnc_end_call(context, ok);
}
