/* Who holds which resource while waiting for which. A place holds a resource if the two lie in one
 * P-semiflow that has no source place and no other resource. */
#include "linear/cone.h"
#include "questions/soundness/diagnosis.h"

typedef struct {
    pnc_context *context;
    const pnc_result *result;
    pnc_case one;
    bool *is_examined; /* by place: as a resource */
    uint32_t *held;    /* by place: 1 + a resource that it holds, or 0 */
} finder;

static bool is_resource(const finder *f, uint32_t place) {
    return pnc_span_has(pnc_get_span(&f->one.resources), place);
}

static bool find_holding(finder *f, uint32_t resource) {
    const pnc_net *net = f->result->net;
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows = net->transitions};
    PNC_SCOPED(pnc_cone_free) pnc_cone cone = {0};
    f->is_examined[resource] = true;
    for (uint32_t p = 0; p < net->places; p++) {
        const bool may_hold =
            p == resource ||
            (!is_resource(f, p) && pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, p)));
        if ((may_hold && !pnc_vector_combine(f->context, &system.columns.entries, PNC_INT(1),
                                             pnc_get_producers(net, PNC_FORWARD, p), PNC_INT(-1),
                                             pnc_get_consumers(net, PNC_FORWARD, p))) ||
            !pnc_matrix_end_row(f->context, &system.columns))
            return false;
    }
    if (!pnc_cone_solve(f->context, &system, &cone))
        return false;
    for (uint32_t p = 0; !pnc_int_is(cone.flow[resource], 0) && p < net->places; p++)
        if (p != resource && !f->held[p] && !pnc_int_is(cone.flow[p], 0) &&
            pnc_count_entries(pnc_get_row(&system.columns, p)))
            f->held[p] = 1 + resource;
    return true;
}

static void add_holder(const finder *f, pnc_wait wait, pnc_diagnosis *d) {
    PNC_EACH (input, pnc_get_preset(f->result->net, PNC_FORWARD, wait.transition)) {
        bool is_new = f->held[input->index] && pnc_span_has(pnc_get_span(&d->end), input->index);
        for (size_t i = 0; i < d->holder_count; i++)
            is_new &= d->holders[i].place != input->index;
        if (is_new && d->holder_count < PNC_MAX_HOLDERS)
            d->holders[d->holder_count++] =
                (pnc_holder){input->index, f->held[input->index] - 1, wait.transition, wait.place};
    }
}

static bool find_holders(finder *f, pnc_diagnosis *d) {
    for (size_t i = 0, count = 0; i < d->waits.count && count < PNC_MAX_HOLDERS; i++) {
        const uint32_t lacking = d->waits.items[i].place;
        if (!is_resource(f, lacking) || f->is_examined[lacking])
            continue;
        count++;
        if (!find_holding(f, lacking))
            return false;
    }
    for (size_t i = 0; i < d->waits.count; i++)
        if (is_resource(f, d->waits.items[i].place))
            add_holder(f, d->waits.items[i], d);
    return true;
}

bool pnc_find_holders(pnc_context *context, pnc_result *result) {
    const pnc_net *net = result->net;
    finder f = {.context = context, .result = result};
    bool ok = true;
    if (!pnc_takes_final_markings(&result->question))
        return true;
    if (!pnc_split_case(context, net, pnc_get_span(&result->question.marking),
                        &result->question.targets, &f.one))
        ok = pnc_clear_error(context, PNC_INVALID);
    else if (f.one.resources.count)
        ok = PNC_NEW(context, f.is_examined, net->places) &&
             PNC_NEW(context, f.held, net->places) &&
             find_holders(&f, &result->diagnostics->diagnosis);
    pnc_case_free(&f.one);
    pnc_free(f.is_examined);
    pnc_free(f.held);
    return ok;
}
