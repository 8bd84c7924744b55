/* The builder's last step: from aliases and arcs between ids to the net's matrices. */
#include "net/builder.h"

/* Points an alias, and every alias along its chain, straight at the node. */
static bool resolve_alias(pnc_context *context, pnc_net *net, uint32_t alias) {
    pnc_symbol *symbols = net->symbols.items;
    const pnc_kind requested = symbols[alias].kind == PNC_PLACE_ALIAS ? PNC_PLACE : PNC_TRANSITION;
    uint32_t node = alias;
    for (size_t steps = 0; pnc_is_alias(symbols[node].kind); steps++) {
        if (steps > net->symbols.count)
            return PNC_FAIL(context, PNC_MALFORMED, symbols[alias].line,
                            "the reference '%.200s' leads into a cycle of references",
                            pnc_get_string(&net->ids, alias));
        node = symbols[node].index;
    }
    if (symbols[node].kind != requested)
        return PNC_FAIL(context, PNC_MALFORMED, symbols[alias].line,
                        "the reference '%.200s' leads to '%.200s', which is not a %s of this net",
                        pnc_get_string(&net->ids, alias), pnc_get_string(&net->ids, node),
                        requested == PNC_PLACE ? "place" : "transition");
    while (alias != node) {
        const uint32_t next = symbols[alias].index;
        symbols[alias].index = node;
        alias = next;
    }
    return true;
}

/* Turns an arc's ends into its place and transition, with `row` reused for its side, and counts
 * it. */
static bool orient_arcs(pnc_context *context, const pnc_net *net, pnc_arc *arc) {
    const uint32_t ids[] = {arc->source, arc->target};
    pnc_symbol ends[2];
    for (size_t i = 0; i < 2; i++) {
        ends[i] = net->symbols.items[ids[i]];
        if (pnc_is_alias(ends[i].kind))
            ends[i] = net->symbols.items[ends[i].index];
        if (ends[i].kind == PNC_UNDECLARED)
            return PNC_FAIL(context, PNC_MALFORMED, arc->line,
                            "an arc's %s '%.200s' is no place or transition of this net",
                            i ? "target" : "source", pnc_get_string(&net->ids, ids[i]));
    }
    if (ends[0].kind == ends[1].kind)
        return PNC_FAIL(context, PNC_MALFORMED, arc->line,
                        "the arc from '%.200s' to '%.200s' joins two %s",
                        pnc_get_string(&net->ids, ids[0]), pnc_get_string(&net->ids, ids[1]),
                        ends[0].kind == PNC_PLACE ? "places" : "transitions");
    const bool input = ends[0].kind == PNC_PLACE;
    arc->source = ends[!input].index;
    arc->target = ends[input].index;
    arc->line = input ? PNC_FORWARD : PNC_BACKWARD;
    net->preset[arc->line].ends.items[arc->target]++;
    return pnc_charge_work(context, 1);
}

/* Sorts each row, with parallel arcs added up. */
static void normalise_rows(pnc_matrix *preset) {
    pnc_vector *entries = &preset->entries;
    size_t *ends = preset->ends.items;
    for (size_t t = 0, next = 0; t < preset->ends.count; t++) {
        const size_t begin = entries->count, size = ends[t] - next;
        if (size && begin != next)
            memmove(entries->items + begin, entries->items + next, size * sizeof *entries->items);
        entries->count += size;
        pnc_vector_normalise(entries, begin);
        next = ends[t];
        ends[t] = entries->count;
    }
}

/* Moves the arcs into the net, grouped by side and transition. */
static bool collect_arcs(pnc_context *context, pnc_builder *builder) {
    pnc_net *net = builder->net;
    pnc_matrix *preset = net->preset;
    for (size_t side = 0; side < 2; side++) {
        if (!PNC_NEW(context, preset[side].ends.items, net->transitions))
            return false;
        preset[side].ends.count = preset[side].ends.capacity = net->transitions;
    }
    for (size_t i = 0; i < builder->arcs.count; i++)
        if (!orient_arcs(context, net, &builder->arcs.items[i]))
            return false;
    if (!pnc_matrix_allocate_rows(context, &preset[PNC_FORWARD]) ||
        !pnc_matrix_allocate_rows(context, &preset[PNC_BACKWARD]) ||
        !pnc_charge_work(context, builder->arcs.count))
        return false;
    for (size_t i = 0; i < builder->arcs.count; i++) {
        const pnc_arc *arc = &builder->arcs.items[i];
        preset[arc->line].entries.items[preset[arc->line].ends.items[arc->target]++] =
            (pnc_entry){arc->source, arc->weight};
    }
    builder->arcs.count = 0;
    normalise_rows(&preset[PNC_FORWARD]);
    normalise_rows(&preset[PNC_BACKWARD]);
    return true;
}

bool pnc_build_matrices(pnc_context *context, pnc_net *net) {
    /* A change has at most one entry for each arc, so it never has to grow. */
    bool ok = PNC_RESERVE(context, net->change.ends, net->transitions) &&
              PNC_RESERVE(context, net->change.entries, pnc_count_arcs(net));
    for (size_t side = 0; side < 2; side++)
        ok = ok &&
             pnc_matrix_transpose(context, &net->preset[side], net->places, &net->consumers[side]);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_vector_combine(context, &net->change.entries, PNC_INT(1),
                                pnc_get_postset(net, PNC_FORWARD, t), PNC_INT(-1),
                                pnc_get_preset(net, PNC_FORWARD, t)) &&
             pnc_matrix_end_row(context, &net->change) && pnc_charge_work(context, 4);
    return ok;
}

bool pnc_build_finish(pnc_context *context, pnc_builder *builder, pnc_net **finished) {
    pnc_net *net = builder->net;
    bool ok = true;
    for (uint32_t i = 0; ok && i < net->symbols.count; i++)
        ok = !pnc_is_alias(net->symbols.items[i].kind) || resolve_alias(context, net, i);
    ok = ok && collect_arcs(context, builder);
    builder->net = nullptr;
    pnc_build_release(builder);

    pnc_vector_normalise(&net->initial, 0);
    ok = ok && pnc_build_matrices(context, net);
    if (!ok)
        pnc_net_free(net);
    *finished = ok ? net : nullptr;
    return ok;
}
