#include "net/graphics.h"

static bool make_key(pnc_context *context, const char *source, const char *target, pnc_bytes *key) {
    return pnc_append_bytes(context, key, source, strlen(source) + 1) &&
           pnc_append_bytes(context, key, target, strlen(target));
}

bool pnc_add_bend(pnc_context *context, pnc_graphics *g, const char *source, const char *target,
                  bool is_first, pnc_point point) {
    pnc_bytes key = {0};
    uint32_t arc = 0;
    /* A repeated key is stored so that it cannot be found. */
    const bool ok =
        !is_first || (make_key(context, source, target, &key) &&
                      pnc_strings_add(context, &g->arcs, key.items, key.count, &arc) &&
                      (arc == g->firsts.count || pnc_strings_append(context, &g->arcs, "", 0)) &&
                      PNC_PUSH(context, g->firsts, (uint32_t)g->points.count));
    pnc_free(key.items);
    return ok && PNC_PUSH(context, g->points, point);
}

const pnc_point *pnc_find_bends(pnc_context *context, const pnc_graphics *g, const char *source,
                                const char *target, size_t *count) {
    pnc_bytes key = {0};
    const uint32_t arc = g->firsts.count && make_key(context, source, target, &key)
                             ? pnc_strings_find(&g->arcs, key.items, key.count)
                             : PNC_NONE;
    pnc_free(key.items);
    *count = arc == PNC_NONE
                 ? 0
                 : (arc + 1 < g->firsts.count ? g->firsts.items[arc + 1] : g->points.count) -
                       g->firsts.items[arc];
    return *count ? g->points.items + g->firsts.items[arc] : nullptr;
}

bool pnc_copy_graphics(pnc_context *context, const pnc_graphics *g, pnc_graphics *copy) {
    bool ok = true;
    copy->inset = g->inset;
    for (uint32_t i = 0; ok && i < g->silent.ends.count; i++) {
        const char *id = pnc_get_string(&g->silent, i);
        ok = pnc_strings_add(context, &copy->silent, id, strlen(id), &(uint32_t){0});
    }
    for (uint32_t arc = 0; ok && arc < g->firsts.count; arc++) {
        const char *source = pnc_get_string(&g->arcs, arc);
        const size_t first = g->firsts.items[arc],
                     end = arc + 1 < g->firsts.count ? g->firsts.items[arc + 1] : g->points.count;
        for (size_t i = first; ok && *source && i < end; i++)
            ok = pnc_add_bend(context, copy, source, source + strlen(source) + 1, i == first,
                              g->points.items[i]);
    }
    return ok;
}

void pnc_graphics_free(pnc_graphics *g) {
    pnc_strings_free(&g->arcs);
    pnc_strings_free(&g->silent);
    pnc_free(g->firsts.items);
    pnc_free(g->points.items);
}
