#include "checker/reader/formula_nodes.h"

#include <inttypes.h>

bool pnc_require_unfolded_net(pnc_context *context, const pnc_net *net) {
    return !net->folded ||
           PNC_FAIL(context, PNC_INVALID, 0,
                    "a property needs a coloured net that was unfolded when it was read");
}

bool pnc_append_named_node(pnc_context *context, const pnc_net *net, pnc_kind kind,
                           const char *name, pnc_int weight, pnc_vector *terms) {
    const pnc_net *coloured = pnc_get_coloured_or_own_net(net);
    uint32_t index = pnc_find_node(net, kind, name, strlen(name));
    if (index != PNC_NONE && pnc_find_node(coloured, kind, name, strlen(name)) == PNC_NONE)
        return pnc_vector_push(context, terms, index, weight);
    if (!pnc_resolve_node(context, coloured, kind, name, &index))
        return false;
    const uint32_t *firsts =
        coloured == net ? nullptr : net->colouring.firsts[kind == PNC_TRANSITION].items;
    for (uint32_t i = firsts ? firsts[index] : index; i < (firsts ? firsts[index + 1] : index + 1);
         i++)
        if (!pnc_vector_push(context, terms, i, weight) || !pnc_charge_work(context, 1))
            return false;
    return true;
}

bool pnc_parse_formula_integer(pnc_context *context, const char *text, size_t length,
                               pnc_int *value) {
    if (length > context->limits[PNC_MAX_DIGITS])
        return PNC_FAIL(context, PNC_LIMIT, 0,
                        "a number in a formula has more than %" PRIu64
                        " digits; --max-digits raises the limit",
                        context->limits[PNC_MAX_DIGITS]);
    return pnc_int_parse(value, text, length) ||
           PNC_FAIL(context, PNC_INVALID, 0, "'%.*s' is not an integer",
                    (int)(length < 60 ? length : 60), text);
}
