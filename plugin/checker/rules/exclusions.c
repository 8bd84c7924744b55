#include "checker/rules/exclusions.h"

const char *const pnc_rule_names[9] = {"siphon", "trap",   "ranking",  "markable", "markable",
                                       "barred", "unfold", "explored", "facts"};

bool pnc_exclusions_end_step(pnc_context *context, pnc_exclusions *exclusions, pnc_rule rule) {
    return pnc_matrix_end_row(context, &exclusions->places) &&
           PNC_PUSH(context, exclusions->rules, rule);
}

bool pnc_exclusions_get_place_index(pnc_context *context, pnc_exclusions *exclusions,
                                    const pnc_net *net, const char *id, uint32_t *place) {
    *place = pnc_find_node(net, PNC_PLACE, id, strlen(id));
    if (*place != PNC_NONE)
        return true;
    const bool ok = pnc_strings_add(context, &exclusions->projection_ids, id, strlen(id), place);
    *place += net->places;
    return ok;
}

const char *pnc_exclusions_get_place_id(const pnc_exclusions *exclusions, const pnc_net *net,
                                        uint32_t place) {
    return place < net->places ? pnc_get_id(net, PNC_PLACE, place)
                               : pnc_get_string(&exclusions->projection_ids, place - net->places);
}

void pnc_exclusions_truncate(pnc_exclusions *exclusions, size_t count) {
    size_t details = 0;
    for (size_t i = 0; i < count; i++)
        details += exclusions->rules.items[i] >= PNC_UNCOVERABLE;
    while (exclusions->details.count > details)
        pnc_rule_detail_free(&exclusions->details.items[--exclusions->details.count]);
    exclusions->rules.count = count;
    pnc_matrix_truncate(&exclusions->places, count);
}

void pnc_ranking_function_free(pnc_ranking_function *ranking_function) {
    for (size_t i = 0; i < ranking_function->steps.count; i++) {
        pnc_vector_free(&ranking_function->steps.items[i].entries);
        pnc_run_free(&ranking_function->steps.items[i].run);
    }
    pnc_free(ranking_function->steps.items);
    pnc_vector_free(&ranking_function->weights);
    *ranking_function = (pnc_ranking_function){0};
}

void pnc_rule_detail_free(pnc_rule_detail *detail) {
    pnc_ranking_function_free(&detail->facts);
    pnc_matrix_free(&detail->bounds);
    pnc_matrix_free(&detail->markings);
    pnc_free(detail->prefix);
    *detail = (pnc_rule_detail){0};
}

void pnc_exclusions_free(pnc_exclusions *exclusions) {
    pnc_exclusions_truncate(exclusions, 0);
    pnc_free(exclusions->rules.items);
    pnc_matrix_free(&exclusions->places);
    pnc_free(exclusions->details.items);
    pnc_strings_free(&exclusions->projection_ids);
    *exclusions = (pnc_exclusions){0};
}
