/* Tries one edit after another, those near the fault first, and asks whether the process is then
 * sound. An edit leaves each node an arc on either side, so a workflow net that it makes sound is
 * still one. */
#include "net/util/workflow_net.h"
#include "questions/soundness/diagnosis.h"
#include "questions/soundness/portfolio.h"
#include "search/tuning.h"

typedef struct {
    pnc_context *context;
    const pnc_result *result;
    const pnc_net *net;
    pnc_repair *found;
    pnc_fault_candidates spare; /* the ends of arcs */
    bool *is_involved;   /* by transition: it fires on the runs, waits at their end, or is dead */
    unsigned remoteness; /* of the edits that have their time slice */
    pnc_repair edit;
} sanitiser;

static constexpr int UNINVOLVED = 3;

/* From 0 for an arc whose ends are both fault candidates. */
static unsigned get_remoteness(const sanitiser *m, uint32_t place, uint32_t transition) {
    const pnc_fault_candidates *fault_candidates =
        &m->result->diagnostics->diagnosis.fault_candidates;
    const bool has_place = pnc_get_fault_candidate_rank(fault_candidates, PNC_PLACE, place),
               has_transition =
                   pnc_get_fault_candidate_rank(fault_candidates, PNC_TRANSITION, transition);
    if (has_place || has_transition)
        return has_place && has_transition ? 0 : 1;
    return m->is_involved[transition] ? 2 : UNINVOLVED;
}

static bool are_on_one_page(const pnc_net *net, uint32_t first, uint32_t last) {
    for (size_t i = 0; i < net->page_breaks.count; i++)
        if (first < net->page_breaks.items[i] && net->page_breaks.items[i] <= last)
            return false;
    return true;
}

/* By the nearest of the arcs that the edit cuts. */
static bool is_scheduled(const sanitiser *m) {
    const pnc_repair *edit = &m->edit;
    uint32_t first = PNC_NONE, last = 0;
    unsigned nearest = UNINVOLVED;
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        PNC_EACH (arc, pnc_get_neighbours(m->net, edit->kind, side, edit->node)) {
            const uint32_t p = edit->kind == PNC_PLACE ? edit->node : arc->index,
                           t = edit->kind == PNC_PLACE ? arc->index : edit->node;
            m->context->work += 8;
            if (!pnc_repair_removes_arc(edit, side, p, t))
                continue;
            first = t < first ? t : first;
            last = t > last ? t : last;
            nearest = get_remoteness(m, p, t) < nearest ? get_remoteness(m, p, t) : nearest;
        }
    return nearest == m->remoteness && are_on_one_page(m->net, first, last);
}

static bool makes_sound(const sanitiser *m, bool *is_sound) {
    pnc_diagnostics diagnostics = {0};
    pnc_result trial = {
        .question = m->result->question, .verdict = PNC_UNKNOWN, .diagnostics = &diagnostics};
    pnc_net *repaired = nullptr;
    bool ok = pnc_apply_repair(m->context, m->net, &m->edit, &repaired);
    trial.net = trial.question.net = repaired;
    ok = ok &&
         pnc_try_persistent_sets(m->context, &trial,
                                 PNC_FAULT_CANDIDATE_WORK +
                                     PNC_ARC_WORK * pnc_count_arcs(repaired)) &&
         (trial.verdict != PNC_YES || pnc_certify_result(m->context, &trial));
    *is_sound = ok && trial.verdict == PNC_YES;
    pnc_result_drop_answer(&trial);
    pnc_net_free(repaired);
    return ok;
}

static bool store_edit(const sanitiser *m) {
    pnc_vector members = {0};
    if (!pnc_vector_append(m->context, &members, pnc_get_span(&m->edit.members)))
        return false;
    pnc_vector_free(&m->found->members);
    *m->found = m->edit;
    m->found->members = members;
    return true;
}

/* A gateway is what an author most often meant, so it displaces another repair. */
static bool try_edit(sanitiser *m) {
    const pnc_repair *edit = &m->edit;
    const bool is_better = !m->found->edit || edit->edit < m->found->edit;
    const bool has_fault_candidates =
        edit->edit == PNC_WITHOUT_ARC && m->spare.count + 2 < PNC_MAX_FAULT_CANDIDATES;
    bool is_sound = false;
    if ((is_better || has_fault_candidates) && is_scheduled(m) && !makes_sound(m, &is_sound))
        return false;
    if (is_sound && has_fault_candidates) {
        pnc_fault_candidate arc = {edit->side == PNC_FORWARD ? PNC_SPARE_INPUT : PNC_SPARE_OUTPUT,
                                   PNC_TRANSITION, edit->members.items[0].index, edit->node};
        pnc_add_fault_candidate(&m->spare, arc);
        arc.kind = PNC_PLACE;
        pnc_add_fault_candidate(&m->spare, arc);
    }
    return pnc_charge_work(m->context, 4) && (!is_sound || !is_better || store_edit(m));
}

static bool try_members(sanitiser *m, pnc_span some, pnc_span more) {
    pnc_vector *members = &m->edit.members;
    pnc_vector_truncate(members, 0);
    return pnc_vector_append(m->context, members, some) &&
           pnc_vector_append(m->context, members, more) && try_edit(m);
}

static pnc_span only(const pnc_entry *entry) {
    return (pnc_span){entry, entry + 1};
}

static bool are_plain(pnc_span arcs) {
    PNC_EACH (arc, arcs)
        if (!pnc_int_is(arc->value, 1))
            return false;
    return true;
}

/* For all the node's neighbours on a side; and if they are few, for each pair, and for all but one.
 */
static bool try_gateways_at(sanitiser *m, pnc_span all) {
    if (pnc_count_entries(all) < 2 || !are_plain(all))
        return true;
    bool ok = try_members(m, all, (pnc_span){0});
    if (pnc_count_entries(all) == 2 || pnc_count_entries(all) > PNC_WIDEST_GATEWAY)
        return ok;
    PNC_EACH (one, all) {
        for (const pnc_entry *other = one + 1; ok && other != all.end; other++)
            ok = try_members(m, only(one), only(other));
        if (ok && pnc_count_entries(all) > 3)
            ok = try_members(m, (pnc_span){all.begin, one}, (pnc_span){one + 1, all.end});
    }
    return ok;
}

static bool try_gateways(sanitiser *m) {
    for (pnc_kind kind = PNC_PLACE; kind <= PNC_TRANSITION; kind++)
        for (int side = PNC_BACKWARD; side >= PNC_FORWARD; side--)
            for (uint32_t node = 0;
                 node < (kind == PNC_PLACE ? m->net->places : m->net->transitions); node++) {
                m->edit = (pnc_repair){PNC_OTHER_GATEWAY, kind, node, (pnc_direction)side,
                                       m->edit.members};
                if (!try_gateways_at(m, pnc_get_neighbours(m->net, kind, m->edit.side, node)))
                    return false;
            }
    return true;
}

static bool can_go(const sanitiser *m, uint32_t place) {
    const pnc_question *question = &m->result->question;
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        PNC_EACH (arc, pnc_get_consumers(m->net, side, place))
            if (pnc_count_entries(pnc_get_preset(m->net, side, arc->index)) == 1)
                return false;
    for (uint32_t i = 0; i < pnc_count_rows(&question->targets); i++)
        if (pnc_span_has(pnc_get_row(&question->targets, i), place))
            return false;
    return !pnc_span_has(pnc_get_span(&question->marking), place) &&
           pnc_has_arcs(m->net, PNC_PLACE, place);
}

static bool try_places(sanitiser *m) {
    for (uint32_t p = 0; p < m->net->places; p++) {
        m->edit = (pnc_repair){PNC_WITHOUT_PLACE, PNC_PLACE, p, PNC_FORWARD, m->edit.members};
        if (can_go(m, p) && !try_members(m, (pnc_span){0}, (pnc_span){0}))
            return false;
    }
    return true;
}

static bool try_arcs(sanitiser *m) {
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        for (uint32_t t = 0; t < m->net->transitions; t++) {
            const pnc_span arcs = pnc_get_preset(m->net, side, t);
            m->edit = (pnc_repair){PNC_WITHOUT_ARC, PNC_TRANSITION, t, side, m->edit.members};
            PNC_EACH (arc, arcs)
                if (pnc_count_entries(arcs) > 1 &&
                    pnc_count_entries(pnc_get_consumers(m->net, side, arc->index)) > 1 &&
                    !try_members(m, only(arc), (pnc_span){0}))
                    return false;
        }
    return true;
}

static bool is_coloured(const pnc_net *net) {
    return net->colouring.coloured_net || pnc_is_skeleton(net);
}

/* Only an arc is worth trying where nothing goes wrong, since that may be where a wrong one leads.
 */
static bool try_all_edits(sanitiser *m) {
    for (; m->remoteness <= UNINVOLVED; m->remoteness++)
        if (!try_arcs(m) || (!is_coloured(m->net) && m->remoteness < UNINVOLVED &&
                             !(try_gateways(m) && try_places(m))))
            return false;
    return true;
}

bool pnc_find_repair(pnc_context *context, pnc_result *result) {
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    sanitiser m = {.context = context, .result = result, .net = result->net, .found = &d->repair};
    if (!pnc_takes_final_markings(&result->question))
        return true;
    if (!PNC_NEW(context, m.is_involved, m.net->transitions))
        return false;
    if (result->dead)
        memcpy(m.is_involved, result->dead, m.net->transitions);
    pnc_run_flag(&result->run, m.is_involved);
    pnc_run_flag(&d->trace_suffix, m.is_involved);
    for (size_t i = 0; i < d->waits.count; i++)
        m.is_involved[d->waits.items[i].transition] = true;
    const bool ok = try_all_edits(&m);
    for (size_t i = 0; i < d->fault_candidates.count; i++)
        pnc_add_fault_candidate(&m.spare, d->fault_candidates.items[i]);
    d->fault_candidates = m.spare;
    if (is_coloured(m.net))
        d->repair.edit = PNC_NO_REPAIR;
    pnc_free(m.is_involved);
    pnc_vector_free(&m.edit.members);
    return ok;
}
