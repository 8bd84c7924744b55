/* Hands a certificate to a program, one item at a time. */
#include "output/result/diagnostics.h"

typedef struct {
    pnc_context *context;
    pnc_item_callback *callback;
    void *data;
    pnc_bytes digits;
    size_t places, earlier_projections; /* of the net, and of the refutations before this one */
} walk;

static bool emit_item(walk *w, pnc_item item, size_t index, pnc_int number) {
    const char *text = pnc_int_format(w->context, number, &w->digits);
    if (text)
        w->callback(w->data, item, index, text);
    return text;
}

static bool emit_entries(walk *w, pnc_item item, pnc_span span) {
    PNC_EACH (entry, span) {
        const bool is_projection = item == PNC_ITEM_PLACE && entry->index >= w->places;
        if (!emit_item(w, item, entry->index + (is_projection ? w->earlier_projections : 0),
                       entry->value))
            return false;
    }
    return true;
}

static bool emit_run(walk *w, pnc_item item, const pnc_run *run) {
    bool ok = true;
    for (size_t i = 0, outermost = 0, phases = 0; ok && i < run->count; i++) {
        const pnc_phase *phase = &run->items[i];
        outermost = i > outermost + run->items[outermost].inner ? i : outermost;
        ok = (i == outermost ? emit_item(w, item, phases++, phase->repeat)
                             : emit_item(w, PNC_ITEM_INNER_PHASE, phase->inner, phase->repeat)) &&
             emit_entries(w, PNC_ITEM_FIRE, pnc_get_span(&phase->fire));
    }
    return ok;
}

static bool emit_rows(walk *w, pnc_item item, const pnc_matrix *lines) {
    for (uint32_t i = 0; i < pnc_count_rows(lines); i++)
        if (!emit_item(w, item, i, PNC_INT(0)) ||
            !emit_entries(w, PNC_ITEM_PLACE, pnc_get_row(lines, i)))
            return false;
    return true;
}

static bool emit_detailed(walk *w, pnc_span forget, const pnc_rule_detail *detail) {
    if (!detail->prefix)
        return emit_item(w, PNC_ITEM_BARRED, detail->direction, PNC_INT(0)) &&
               emit_rows(w, PNC_ITEM_BOUND, &detail->bounds) &&
               emit_rows(w, PNC_ITEM_MARKING, &detail->markings);
    if (!emit_item(w, PNC_ITEM_UNFOLD, detail->direction, PNC_INT(detail->projections)))
        return false;
    w->callback(w->data, PNC_ITEM_PREFIX, 0, detail->prefix);
    return emit_entries(w, PNC_ITEM_PLACE, forget) &&
           emit_rows(w, PNC_ITEM_MARKING, &detail->markings);
}

static bool emit_ranking_function(walk *w, const pnc_ranking_function *ranking_function);

static bool emit_exclusions(walk *w, const pnc_exclusions *exclusions) {
    static const pnc_item steps[] = {PNC_ITEM_SIPHON, PNC_ITEM_TRAP, PNC_ITEM_RANKING};
    bool ok = true;
    for (size_t i = 0, details = 0; ok && i < exclusions->rules.count; i++) {
        const pnc_rule rule = exclusions->rules.items[i];
        const pnc_span places = pnc_get_row(&exclusions->places, i);
        if (rule == PNC_EXPLORED)
            ok = emit_item(w, PNC_ITEM_EXPLORED, 0,
                           PNC_INT(exclusions->details.items[details++].projections)) &&
                 emit_entries(w, PNC_ITEM_PLACE, places);
        else if (rule == PNC_FACTS)
            ok = emit_item(w, PNC_ITEM_FACTS, 0, PNC_INT(0)) &&
                 emit_ranking_function(w, &exclusions->details.items[details++].facts);
        else if (rule >= PNC_UNCOVERABLE)
            ok = emit_detailed(w, places, &exclusions->details.items[details++]);
        else if (pnc_is_markable(rule))
            ok = emit_item(w, PNC_ITEM_MARKABLE, pnc_get_rule_direction(rule), PNC_INT(0));
        else
            ok =
                emit_item(w, steps[rule], i, PNC_INT(0)) && emit_entries(w, PNC_ITEM_PLACE, places);
    }
    return ok;
}

static bool emit_refutation(walk *w, const pnc_refutation *no) {
    bool ok = emit_item(w, PNC_ITEM_ORIGIN, no->from_target, PNC_INT(0)) &&
              emit_exclusions(w, &no->exclusions);
    if (ok && no->has_invariant)
        ok = emit_item(w, PNC_ITEM_INVARIANT, 0, no->modulus) &&
             emit_entries(w, PNC_ITEM_PLACE, pnc_get_span(&no->invariant));
    else if (ok && no->has_closure)
        ok = emit_item(w, PNC_ITEM_CLOSURE, no->closure_direction, PNC_INT(no->closure_size));
    w->earlier_projections += no->exclusions.projection_ids.ends.count;
    return ok;
}

static bool emit_box(walk *w, pnc_span box) {
    PNC_SCOPED(pnc_int_clear) pnc_int count = {0};
    PNC_EACH (limit, box) {
        pnc_int_set_absolute(&count, limit->value);
        if (!emit_item(w, pnc_is_above(limit->index) ? PNC_ITEM_MOST : PNC_ITEM_LEAST,
                       limit->index / 2, count))
            return false;
    }
    return true;
}

static bool emit_ranking_function(walk *w, const pnc_ranking_function *ranking_function) {
    static const pnc_item kinds[] = {PNC_ITEM_BOUND, PNC_ITEM_TRAP, PNC_ITEM_RUN, PNC_ITEM_BOX};
    bool ok = emit_item(w, PNC_ITEM_DESCENT, ranking_function->steps.count, PNC_INT(0)) &&
              emit_entries(w, PNC_ITEM_PLACE, pnc_get_span(&ranking_function->weights));
    for (size_t i = 0; ok && i < ranking_function->steps.count; i++) {
        const pnc_ranking_function_step *step = &ranking_function->steps.items[i];
        ok = emit_item(w, kinds[step->kind], i, PNC_INT(0)) &&
             emit_run(w, PNC_ITEM_PHASE, &step->run) &&
             (step->kind == PNC_BY_BOX
                  ? emit_box(w, pnc_get_span(&step->entries))
                  : emit_entries(w, PNC_ITEM_PLACE, pnc_get_span(&step->entries)));
    }
    return ok;
}

pnc_status pnc_result_certificate(pnc_context *context, const pnc_result *result,
                                  pnc_item_callback *callback, void *data) {
    walk w = {
        .context = context, .callback = callback, .data = data, .places = result->net->places};
    pnc_begin_call(context);
    if (result->blocking_features)
        return PNC_OK;
    if (pnc_is_about_tokens(&result->question))
        return pnc_end_call(
            context,
            PNC_FAIL(context, PNC_INVALID, 0,
                     "the certificates of `query`, `bounded` and `stable` are given only as JSON"));
    bool ok = emit_entries(&w, PNC_ITEM_START, pnc_get_span(&result->start)) &&
              emit_run(&w, PNC_ITEM_PHASE, &result->run) &&
              emit_run(&w, PNC_ITEM_BACK_PHASE, &result->back) &&
              emit_exclusions(&w, &result->exclusions);
    for (size_t i = 0; ok && i < result->refutations.count; i++)
        ok = emit_refutation(&w, &result->refutations.items[i]);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&result->persistent_sets); i++)
        ok = emit_item(&w, PNC_ITEM_CHOICE, i, PNC_INT(0)) &&
             emit_entries(&w, PNC_ITEM_FIRE, pnc_get_row(&result->persistent_sets, i));
    for (size_t i = 0; ok && i < result->runs.count; i++)
        ok = emit_item(&w, PNC_ITEM_RUN, i, PNC_INT(0)) &&
             emit_run(&w, PNC_ITEM_PHASE, &result->runs.items[i]);
    ok = ok && (!result->ranking_function.is_given ||
                emit_ranking_function(&w, &result->ranking_function));
    pnc_free(w.digits.items);
    return pnc_end_call(context, ok);
}

const char *pnc_result_place_id(const pnc_result *result, size_t place) {
    const pnc_strings *projections = &result->exclusions.projection_ids;
    if (place < result->net->places)
        return pnc_get_id(result->net, PNC_PLACE, (uint32_t)place);
    size_t projection = place - result->net->places;
    for (size_t i = 0; projection >= projections->ends.count && i < result->refutations.count;
         i++) {
        projection -= projections->ends.count;
        projections = &result->refutations.items[i].exclusions.projection_ids;
    }
    return projection < projections->ends.count ? pnc_get_string(projections, (uint32_t)projection)
                                                : nullptr;
}
