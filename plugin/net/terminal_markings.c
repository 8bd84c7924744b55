#include "net/terminal_markings.h"

#include "base/text.h"

uint32_t pnc_count_terminal_places(const pnc_net *net, pnc_direction direction, uint32_t *last) {
    uint32_t count = 0;
    for (uint32_t p = 0; p < net->places; p++)
        if (pnc_is_terminal_place(net, direction, p)) {
            *last = p;
            count++;
        }
    return count;
}

uint32_t pnc_find_emitter(const pnc_net *net, pnc_direction direction) {
    for (uint32_t t = 0; t < net->transitions; t++)
        if (!pnc_count_entries(pnc_get_preset(net, direction, t)) &&
            pnc_count_entries(pnc_get_postset(net, direction, t)))
            return t;
    return PNC_NONE;
}

bool pnc_is_workflow(const pnc_net *net) {
    uint32_t sink = 0, source = 0;
    const uint32_t sinks = pnc_count_terminal_places(net, PNC_FORWARD, &sink),
                   sources = pnc_count_terminal_places(net, PNC_BACKWARD, &source);
    const pnc_span tokens = pnc_get_span(&net->initial);
    if (net->open || net->is_automaton || net->final_fault)
        return false;
    if (pnc_count_rows(&net->finals))
        return pnc_count_rows(&net->finals) == 1 && (pnc_count_entries(tokens) || sources == 1);
    return sinks == 1 && sources == 1 &&
           (!pnc_count_entries(tokens) || pnc_span_has(tokens, source));
}

const char *pnc_describe_provenance(pnc_direction direction, pnc_provenance source,
                                    pnc_span marking) {
    static const char *const words[2][4] = {
        {" (as given)", " (the file's final marking)", " (the only sink place)", ""},
        {" (as given)", " (the initial marking)", " (the only source place)", ""}};
    if (source == PNC_FROM_PLACE && pnc_count_entries(marking) > 1)
        return " (the only sink place, and the tokens that start outside the source)";
    return words[direction][source];
}

bool pnc_split_start(pnc_context *context, const pnc_net *net, pnc_span start, pnc_int *cases,
                     pnc_vector *resources) {
    bool ok = true;
    PNC_EACH (entry, start)
        if (!pnc_is_terminal_place(net, PNC_BACKWARD, entry->index))
            ok = ok && pnc_vector_push(context, resources, entry->index, entry->value);
        else if (pnc_int_is(*cases, 0) || pnc_int_is_less(entry->value, *cases))
            pnc_int_set(cases, entry->value);
    if (pnc_int_is(*cases, 0))
        pnc_vector_truncate(resources, 0);
    return ok;
}

/* Appends, for each sink or source, `tokens` on it beside `rest`. Before those, if there are
 * several, the same with tokens on all of them. */
static bool list_readings(pnc_context *context, const pnc_net *net, pnc_direction direction,
                          pnc_int tokens, pnc_span rest, pnc_matrix *readings) {
    pnc_vector all = {0};
    bool ok = true;
    for (uint32_t p = 0; ok && p < net->places; p++)
        ok = !pnc_is_terminal_place(net, direction, p) || pnc_vector_push(context, &all, p, tokens);
    for (size_t i = all.count == 1; ok && all.count && i <= all.count && i <= PNC_MAX_HINT; i++)
        ok = pnc_vector_combine(context, &readings->entries, PNC_INT(1), rest, PNC_INT(1),
                                i ? pnc_get_slice(&all, i - 1, i) : pnc_get_span(&all)) &&
             pnc_matrix_end_row(context, readings);
    pnc_vector_free(&all);
    return ok;
}

bool pnc_append_marking_option(pnc_context *context, const pnc_net *net, const char *words,
                               pnc_span marking, pnc_memory_sink *hint) {
    pnc_memory_sink typed = {.context = context};
    const size_t before = hint->bytes.count;
    pnc_output out;
    pnc_output_open(&out, context, pnc_make_memory_sink(&typed));
    PNC_EACH (entry, marking) {
        pnc_write_string(&out, entry == marking.begin ? "" : ",");
        pnc_write_string(&out, pnc_get_id(net, PNC_PLACE, entry->index));
        pnc_write_string(&out, "=");
        pnc_write_int(&out, entry->value);
    }
    (void)pnc_output_close(&out);
    pnc_output_open(&out, context, pnc_make_memory_sink(hint));
    pnc_write_string(&out, words);
    pnc_write_argument(&out, typed.bytes.count ? typed.bytes.items : "");
    pnc_free(typed.bytes.items);
    if (pnc_output_close(&out) && hint->bytes.count <= PNC_MAX_HINT)
        return true;
    hint->bytes.count = before;
    return false;
}

/* Why there is not just one reading. */
typedef struct {
    uint32_t count;
    const char *what; /* the net has so many of */
    const char *option, *next_option;
    bool offers_any; /* of the readings after the first, as alternatives */
} ambiguity;

static void write_options(pnc_output *out, const pnc_net *net, const pnc_matrix *readings,
                          ambiguity d) {
    pnc_context *context = out->context;
    const uint32_t count = pnc_count_rows(readings);
    pnc_memory_sink hint = {.context = context};
    uint32_t offered = 0;
    for (uint32_t i = 1; d.offers_any && i < count; i++)
        if (!pnc_append_marking_option(context, net, i == 1 ? d.option : " --or",
                                       pnc_get_row(readings, i), &hint)) {
            hint.bytes.count = 0;
            d.offers_any = false;
        }
    for (uint32_t i = 0; i < count && !pnc_is_stopped(context); i++) {
        const char *words =
            d.offers_any ? " if any of them may end a run, or else with --final" : d.option;
        offered += pnc_append_marking_option(context, net, offered ? d.next_option : words,
                                             pnc_get_row(readings, i), &hint);
    }
    pnc_write_formatted(out, "name the marking%s with %s",
                        offered && offered < count ? ", for example" : "",
                        hint.bytes.count ? "" : d.option);
    pnc_write_bytes(out, hint.bytes.items, hint.bytes.count);
    if (!count)
        pnc_write_string(
            out, ". If it is meant to run for ever, `home` asks whether every run can come back");
    pnc_free(hint.bytes.items);
}

/* Takes the only reading, or fails with an option for each. */
static bool select_unique_candidate(pnc_context *context, const pnc_net *net,
                                    const pnc_matrix *readings, ambiguity d, pnc_vector *marking) {
    if (pnc_count_rows(readings) == 1)
        return pnc_vector_append(context, marking, pnc_get_row(readings, 0));
    if (!pnc_count_rows(readings) && pnc_find_emitter(net, PNC_FORWARD) != PNC_NONE)
        return PNC_FAIL(context, PNC_INVALID, 0,
                        "the net's cases come from '%.200s', a transition without inputs, so it "
                        "has no one start and end. `check` asks which steps lie on a run that "
                        "leaves nothing behind, and `home` whether every run can end so; or name "
                        "the marking with %s",
                        pnc_get_label(net, PNC_TRANSITION, pnc_find_emitter(net, PNC_FORWARD)),
                        d.option);
    pnc_memory_sink options = {.context = context};
    pnc_output out;
    pnc_output_open(&out, context, pnc_make_memory_sink(&options));
    write_options(&out, net, readings, d);
    if (pnc_output_close(&out))
        pnc_set_error(context, PNC_INVALID, 0, "the net has %u %s; %s", d.count, d.what,
                      options.bytes.items);
    pnc_free(options.bytes.items);
    return false;
}

bool pnc_choose_start(pnc_context *context, const pnc_net *net, pnc_vector *start,
                      pnc_provenance *source) {
    pnc_matrix readings = {0};
    *source = net->initial.count ? PNC_FROM_MODEL : PNC_FROM_PLACE;
    if (net->initial.count)
        return pnc_vector_append(context, start, pnc_get_span(&net->initial));
    const ambiguity d = {pnc_count_terminal_places(net, PNC_BACKWARD, &(uint32_t){0}),
                         "source places and no token", "--marking", " or --marking", false};
    const bool ok =
        list_readings(context, net, PNC_BACKWARD, PNC_INT(1), (pnc_span){0}, &readings) &&
        select_unique_candidate(context, net, &readings, d, start);
    pnc_matrix_free(&readings);
    return ok;
}

/* A start in the middle of the process has no token on a source. Then the file's own tells. */
bool pnc_list_final_candidates(pnc_context *context, const pnc_net *net, pnc_span start,
                               pnc_matrix *candidates) {
    PNC_SCOPED(pnc_vector_free) pnc_vector resources = {0};
    PNC_SCOPED(pnc_int_clear) pnc_int cases = {0};
    if (!pnc_split_start(context, net, start, &cases, &resources) ||
        (pnc_int_is(cases, 0) &&
         !pnc_split_start(context, net, pnc_get_span(&net->initial), &cases, &resources)))
        return false;
    pnc_int_raise(&cases, PNC_INT(1));
    return list_readings(context, net, PNC_FORWARD, cases, pnc_get_span(&resources), candidates);
}

static ambiguity describe_sinks(const pnc_net *net, bool may_be_several) {
    return (ambiguity){pnc_count_terminal_places(net, PNC_FORWARD, &(uint32_t){0}),
                       "sink places and no final marking", "--final", " or --final",
                       may_be_several};
}

void pnc_write_final_options(pnc_output *out, const pnc_net *net, const pnc_matrix *candidates) {
    write_options(out, net, candidates, describe_sinks(net, true));
}

static bool guess_final(pnc_context *context, const pnc_net *net, pnc_span start,
                        bool may_be_several, pnc_vector *final) {
    pnc_matrix candidates = {0};
    const bool ok = pnc_list_final_candidates(context, net, start, &candidates) &&
                    select_unique_candidate(context, net, &candidates,
                                            describe_sinks(net, may_be_several), final);
    pnc_matrix_free(&candidates);
    return ok;
}

bool pnc_choose_finals(pnc_context *context, const pnc_net *net, pnc_span start,
                       bool may_be_several, pnc_matrix *finals, pnc_provenance *source) {
    const uint32_t listed = pnc_count_rows(&net->finals);
    const ambiguity d = {listed, "final markings", "--final", " or --final", false};
    *source = listed ? PNC_FROM_MODEL : PNC_FROM_PLACE;
    if (net->final_fault)
        return PNC_FAIL(context, PNC_INVALID, 0, "%s; name the marking with --final",
                        net->final_fault);
    if (listed && may_be_several)
        return pnc_matrix_add_differences(context, finals, &net->finals, (pnc_span){0});
    const bool ok = listed
                        ? select_unique_candidate(context, net, &net->finals, d, &finals->entries)
                        : guess_final(context, net, start, may_be_several, &finals->entries);
    return ok && pnc_matrix_end_row(context, finals);
}
