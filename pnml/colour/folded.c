#include "pnml/colour/folded.h"

#include "pnml/colour/unfolding.h"

/* Up to so many places, transitions and arcs, a net is unfolded in a few tenths of a second. */
static constexpr int SMALL_UNFOLDING = 1200000;

static void release(pnc_folded *folded) {
    pnc_folded_model *kept = (pnc_folded_model *)folded;
    pnc_syntax_free(&kept->syntax);
    pnc_build_release(&kept->arcs);
    pnc_free(kept);
}

static bool keep(pnc_model *m, pnc_folded_model stated, pnc_syntax *syntax, pnc_builder *arcs,
                 pnc_net **net) {
    pnc_builder builder = {0};
    pnc_folded_model *kept = nullptr;
    bool ok =
        pnc_build_start(m->context, &builder, m->coloured_net->id, strlen(m->coloured_net->id)) &&
        pnc_build_matrices(m->context, builder.net);
    for (size_t kind = 0; kind < 2; kind++)
        for (uint32_t i = 0;
             ok && i <= (kind ? m->coloured_net->transitions : m->coloured_net->places); i++)
            ok = PNC_PUSH(m->context, builder.net->colouring.firsts[kind], 0);
    if (!ok || !PNC_NEW(m->context, kept, 1)) {
        pnc_build_release(&builder);
        return false;
    }
    *kept = stated;
    kept->syntax = *syntax;
    kept->arcs = *arcs;
    *syntax = (pnc_syntax){0};
    *arcs = (pnc_builder){0};
    *net = builder.net;
    (*net)->folded = &kept->base;
    (*net)->colouring.coloured_net = m->coloured_net;
    (*net)->ignored = m->coloured_net->ignored;
    (*net)->ordinal = m->coloured_net->ordinal;
    return true;
}

static bool is_small(const pnc_context *context, pnc_extent extent) {
    return extent.max_arcs <= context->max_arcs &&
           extent.places + extent.transitions + extent.min_arcs <= SMALL_UNFOLDING &&
           extent.max_arcs <= 4 * (uint64_t)SMALL_UNFOLDING;
}

bool pnc_unfold_or_keep(pnc_model *m, pnc_syntax *syntax, pnc_builder *arcs, pnc_net **net) {
    pnc_context *context = m->context;
    pnc_folded_model kept = {.base = {release},
                             .takes_parts_only = context->unfolding == PNC_UNFOLD_IN_PART};
    context->progress.phase = "unfolding";
    const bool is_within_limit = pnc_measure_unfolding(m, &kept.extent);
    if (context->unfolding == PNC_UNFOLD_AT_ONCE ||
        (is_within_limit && !kept.takes_parts_only && is_small(context, kept.extent))) {
        const bool ok = is_within_limit && pnc_unfold_model(m, kept.extent, net);
        pnc_advise_on_size(&context->error);
        return ok;
    }
    kept.refusal = context->error;
    kept.is_past_limit = !is_within_limit;
    return (is_within_limit || pnc_clear_error(context, PNC_LIMIT)) &&
           keep(m, kept, syntax, arcs, net);
}

bool pnc_model_open(pnc_context *context, const pnc_net *folded, pnc_model *m) {
    const pnc_folded_model *kept = pnc_get_folded_model(folded);
    pnc_warning_callback *on_warning = context->on_warning;
    *m = (pnc_model){.context = context, .coloured_net = folded->colouring.coloured_net};
    context->progress.phase = "unfolding";
    context->on_warning = nullptr; /* reading has given them */
    const bool ok = pnc_model_read(m, &kept->syntax, kept->arcs.arcs.items, kept->arcs.arcs.count);
    context->on_warning = on_warning;
    return ok;
}

bool pnc_unfold_fully(pnc_context *context, const pnc_net *folded, pnc_net **full) {
    const pnc_folded_model *kept = pnc_get_folded_model(folded);
    pnc_model model = {0};
    *full = nullptr;
    if (kept->is_past_limit)
        context->error = kept->refusal;
    else if (pnc_model_open(context, folded, &model) &&
             pnc_unfold_model(&model, kept->extent, full))
        (*full)->origin = folded;
    pnc_advise_on_size(&context->error);
    if (*full)
        pnc_warn_of_subtraction(&model);
    pnc_model_free(&model);
    return *full;
}

pnc_status pnc_net_unfold(pnc_context *context, const pnc_net *folded, pnc_net **full) {
    pnc_begin_call(context);
    *full = nullptr;
    if (!folded->folded)
        return pnc_end_call(context, PNC_FAIL(context, PNC_INVALID, 0, "the net is not folded"));
    return pnc_end_call(context, pnc_unfold_fully(context, folded, full));
}

bool pnc_get_skeleton(pnc_context *context, const pnc_net *folded, pnc_net **skeleton) {
    const pnc_net *coloured_net = folded->colouring.coloured_net;
    pnc_model model = {0};
    pnc_builder builder = {0};
    bool ok = pnc_model_open(context, folded, &model) &&
              pnc_build_start(context, &builder, coloured_net->id, strlen(coloured_net->id)) &&
              pnc_build_nodes(context, coloured_net, PNC_PLACE, &builder) &&
              pnc_build_nodes(context, coloured_net, PNC_TRANSITION, &builder);
    model.coloured_net = builder.net;
    ok = ok && pnc_make_skeleton(&model, false);
    *skeleton = ok ? builder.net : nullptr;
    if (ok) {
        builder.net = nullptr;
        (*skeleton)->origin = folded;
        (*skeleton)->ignored |= coloured_net->ignored;
        (*skeleton)->ordinal = coloured_net->ordinal;
    }
    pnc_model_free(&model);
    pnc_build_release(&builder);
    return ok;
}

bool pnc_count_full_unfolding(pnc_model *m, pnc_net *part) {
    pnc_partiality *partiality = &part->colouring.part;
    if (pnc_get_folded_model(part->origin)->is_past_limit)
        return true;
    const bool ok = pnc_count_unfolding(m, &partiality->full);
    partiality->is_counted = ok && partiality->full.arcs <= m->context->max_arcs;
    return ok;
}
