/* Every run of a coloured net is one of its skeleton, provided that each arc moves the same number
 * of tokens under all bindings. */
#include "pnml/colour/unfolding.h"

/* For each transition: a second or two. */
static constexpr int WORK_FOR_TRYING = 200000000;

/* Whether a term's number of tokens can be told only by trying bindings. */
static bool needs_trying(const pnc_term *term) {
    return term->count_varies || (term->has_subtract && term->has_variable);
}

static bool reject_term(pnc_model *m, const pnc_coloured_arc *arc, const char *cause) {
    pnc_set_error(m->context, PNC_UNSUPPORTED, arc->line,
                  "the number of tokens on the <arc> between '%.100s' and '%.100s' %s on the "
                  "binding, so the net has no skeleton",
                  pnc_get_id(m->coloured_net, PNC_PLACE, arc->place),
                  pnc_get_id(m->coloured_net, PNC_TRANSITION, arc->transition), cause);
    m->context->error.features = PNC_COLOURED;
    return false;
}

/* Counts a term's tokens under the binder's binding. */
static bool compute_term_weight(pnc_model *m, uint32_t term, pnc_int *count) {
    return pnc_count_tokens(&m->terms, m->binder.binding, term, count) &&
           !pnc_is_stopped(m->context);
}

static bool try_binding(pnc_model *m, uint32_t transition, bool is_first, pnc_int *weights) {
    pnc_int count = {0};
    bool ok = true;
    for (size_t i = m->first_arcs[transition]; ok && i < m->first_arcs[transition + 1]; i++) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        if (needs_trying(&m->terms.terms.items[arc->term]))
            ok = (compute_term_weight(m, arc->term, is_first ? &weights[i] : &count) ||
                  pnc_report_binding_error(m, transition)) &&
                 (is_first || pnc_int_compare(count, weights[i]) == 0 ||
                  reject_term(m, arc, "depends"));
    }
    pnc_int_clear(&count);
    return ok;
}

static bool compute_arc_weights(pnc_model *m, uint32_t transition, bool takes_on_trust,
                                pnc_int *weights) {
    const pnc_coloured_arc *doubtful = nullptr;
    bool varies = false;
    for (size_t i = m->first_arcs[transition]; i < m->first_arcs[transition + 1]; i++) {
        const pnc_term *term = &m->terms.terms.items[m->arcs.items[i].term];
        doubtful = needs_trying(term) && !varies ? &m->arcs.items[i] : doubtful;
        varies |= term->count_varies;
        if (!needs_trying(term) && !compute_term_weight(m, m->arcs.items[i].term, &weights[i]))
            return false;
    }
    if (!doubtful)
        return true;
    const uint64_t outer = pnc_begin_time_slice(m->context, WORK_FOR_TRYING);
    bool ok = pnc_model_bind(m, transition, needs_trying);
    for (bool is_first = true; ok && pnc_binder_next(&m->binder, m->binder.variables.count);
         is_first = false)
        ok = try_binding(m, transition, is_first, weights);
    const bool finished = !pnc_is_stopped(m->context);
    if (!pnc_end_time_slice(m->context, outer))
        return false;
    if (finished)
        return true;
    if (varies || !takes_on_trust)
        return reject_term(m, doubtful, "may depend");
    m->coloured_net->trusts_subtraction = true;
    pnc_emit_warning(
        m->context, doubtful->line,
        "there are too many bindings to try; this arc's <subtract> is taken to leave as many "
        "tokens under all of them, so no verdict is sure to hold for the coloured net");
    return true;
}

static bool replace_arcs(pnc_model *m, const pnc_int *weights) {
    pnc_net *net = m->coloured_net;
    bool ok = true;
    pnc_matrix_truncate(&net->change, 0);
    for (uint32_t side = 0; side < 2; side++) {
        pnc_matrix *preset = &net->preset[side];
        pnc_matrix_truncate(preset, 0);
        pnc_matrix_free(&net->consumers[side]);
        for (uint32_t t = 0; ok && t < net->transitions; t++) {
            const size_t begin = preset->entries.count;
            for (size_t i = m->first_arcs[t]; ok && i < m->first_arcs[t + 1]; i++)
                ok = m->arcs.items[i].side != side ||
                     pnc_vector_push(m->context, &preset->entries, m->arcs.items[i].place,
                                     weights[i]);
            pnc_vector_normalise(&preset->entries, begin);
            ok = ok && pnc_matrix_end_row(m->context, preset);
        }
    }
    return ok && pnc_build_matrices(m->context, net);
}

bool pnc_make_skeleton(pnc_model *m, bool takes_on_trust) {
    pnc_net *net = m->coloured_net;
    pnc_int *weights = nullptr, count = {0};
    bool ok = PNC_NEW(m->context, weights, m->arcs.count);
    pnc_vector_truncate(&net->initial, 0);
    for (uint32_t p = 0; ok && p < net->places; p++)
        ok = m->markings[p] == PNC_NONE || (compute_term_weight(m, m->markings[p], &count) &&
                                            pnc_vector_push(m->context, &net->initial, p, count));
    pnc_vector_normalise(&net->initial, 0);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = compute_arc_weights(m, t, takes_on_trust, weights);
    ok = ok && replace_arcs(m, weights);
    net->ignored |= PNC_COLOURED;
    pnc_int_clear(&count);
    pnc_ints_free(weights, m->arcs.count);
    return ok;
}
