#include "questions/soundness/final_candidates.h"

#include "net/formatting.h"
#include "net/terminal_markings.h"
#include "search/explicit/state_space.h"
#include "search/random_runs.h"
#include "search/tuning.h"

static constexpr int MAX_ENDS = 12;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_vector start, resources, marking;
    pnc_vector_set ends;
    bool is_complete;
} finder;

/* An end has one token on each of some sinks, and elsewhere just the resources. */
static bool record_marking(finder *f) {
    const pnc_span marking = pnc_get_span(&f->marking), resources = pnc_get_span(&f->resources);
    bool is_end = pnc_span_covers(marking, resources) &&
                  pnc_count_entries(marking) > pnc_count_entries(resources);
    PNC_EACH (entry, marking)
        if (pnc_span_has(resources, entry->index))
            is_end &=
                pnc_int_compare(entry->value, pnc_span_get_value(resources, entry->index)) == 0;
        else
            is_end &= pnc_is_terminal_place(f->net, PNC_FORWARD, entry->index) &&
                      pnc_int_is(entry->value, 1);
    return !is_end || pnc_vector_set_find(&f->ends, marking) != PNC_NONE ||
           pnc_vector_set_add(f->context, &f->ends, marking);
}

static bool has_too_many(const finder *f) {
    return pnc_count_rows(&f->ends.rows) > MAX_ENDS;
}

/* Persistent sets keep every marking that enables nothing. */
static bool explore_states(finder *f) {
    const uint64_t end = f->context->work + PNC_ENDS_WORK;
    pnc_state_space state_space = {0};
    bool ok = pnc_state_space_init_for_deadlocks(f->context, f->net, pnc_get_span(&f->start),
                                                 &state_space);
    while (ok && !pnc_state_space_is_complete(&state_space) && f->context->work < end &&
           !has_too_many(f)) {
        pnc_vector_truncate(&f->marking, 0);
        ok = pnc_state_space_expand(&state_space) &&
             pnc_vector_combine(f->context, &f->marking, PNC_INT(1), pnc_get_span(&f->start),
                                PNC_INT(1), pnc_get_span(&state_space.explorer.here)) &&
             record_marking(f);
    }
    f->is_complete = ok && pnc_state_space_is_complete(&state_space);
    pnc_state_space_free(&state_space);
    return ok;
}

static bool run_at_random(finder *f) {
    const uint64_t end = f->context->work + PNC_ENDS_WORK;
    pnc_vector steps = {0};
    bool ok = true;
    for (uint64_t seed = 0;
         ok && seed < PNC_RUNS_FOR_ENDS && f->context->work < end && !has_too_many(f); seed++) {
        const pnc_random_run requested = {.start = pnc_get_span(&f->start),
                                          .steps = PNC_FIRST_RANDOM_RUN +
                                                   4 * (size_t)f->net->transitions,
                                          .work = PNC_ENDS_WORK,
                                          .seed = seed};
        pnc_vector_truncate(&steps, 0);
        ok = pnc_run_at_random(f->context, f->net, requested, &steps) &&
             pnc_run_end(f->context, f->net, pnc_get_span(&f->start), pnc_get_span(&steps),
                         &f->marking) &&
             record_marking(f);
    }
    pnc_vector_free(&steps);
    return ok;
}

static void write_inner_end(pnc_output *out, const finder *f) {
    const pnc_matrix *ends = &f->ends.rows;
    for (uint32_t inner = 0; inner < pnc_count_rows(ends); inner++)
        for (uint32_t outer = 0; outer < pnc_count_rows(ends); outer++) {
            if (inner == outer ||
                !pnc_span_covers(pnc_get_row(ends, outer), pnc_get_row(ends, inner)))
                continue;
            PNC_EACH (entry, pnc_get_row(ends, outer))
                if (!pnc_span_has(pnc_get_row(ends, inner), entry->index)) {
                    pnc_write_formatted(out, ". End %u lies within end %u, whose token in ",
                                        inner + 1, outer + 1);
                    pnc_write_mention(out, PNC_FOR_TERMINAL, f->net, PNC_PLACE, entry->index);
                    pnc_write_string(out, " may be work left over");
                    return;
                }
        }
}

static bool append_final_options(const finder *f, pnc_memory_sink *options) {
    for (uint32_t i = 0; i < pnc_count_rows(&f->ends.rows); i++)
        if (has_too_many(f) ||
            !pnc_append_marking_option(f->context, f->net, i ? " --or" : "--final",
                                       pnc_get_row(&f->ends.rows, i), options))
            return false;
    return true;
}

/* `others` are the options that the arcs alone suggest. */
/* The options that the sinks alone suggest, if they fit in half a message. */
static void write_fallback_options(pnc_output *out, const pnc_net *net,
                                   const pnc_matrix *candidates) {
    pnc_memory_sink text = {.context = out->context};
    pnc_output options;
    pnc_output_open(&options, out->context, pnc_make_memory_sink(&text));
    pnc_write_final_options(&options, net, candidates);
    if (pnc_output_close(&options))
        pnc_write_string(out, text.bytes.count < PNC_MAX_HINT / 2
                                  ? text.bytes.items
                                  : "name the marking with --final and --or");
    pnc_free(text.bytes.items);
}

static void write_hint(pnc_output *out, const finder *f, const pnc_matrix *candidates) {
    const uint32_t count = pnc_count_rows(&f->ends.rows),
                   silent = pnc_find_emitter(f->net, PNC_BACKWARD);
    pnc_memory_sink options = {.context = f->context};
    const bool is_offered = count && append_final_options(f, &options);
    if (is_offered) {
        pnc_write_string(out, "name the marking with ");
        pnc_write_bytes(out, options.bytes.items, options.bytes.count);
        pnc_write_formatted(out, " if %s meant: that is where runs %s",
                            count > 1 ? "each of these ends is" : "this end is",
                            f->is_complete ? "end" : "were found to end");
        pnc_write_string(out, ". A place that lacks its arc to a join is a sink too");
        write_inner_end(out, f);
    } else if (count) {
        pnc_write_string(out, "its runs end in too many ways to list");
    } else {
        pnc_write_formatted(out, "no run %s with tokens only on sinks, one on each",
                            f->is_complete ? "ends" : "was found to end");
    }
    if (silent != PNC_NONE) {
        pnc_write_string(out, ". The step ");
        pnc_write_mention(out, PNC_FOR_TERMINAL, f->net, PNC_TRANSITION, silent);
        pnc_write_string(out, " has no output");
    }
    if (!is_offered) {
        pnc_write_string(out, "; ");
        write_fallback_options(out, f->net, candidates);
    }
    pnc_free(options.bytes.items);
}

static bool find_start(finder *f, const pnc_question *question, bool *is_one_case) {
    pnc_int cases = {0};
    const bool ok =
        (question->marking_source == PNC_GIVEN
             ? pnc_vector_append(f->context, &f->start, pnc_get_span(&question->marking))
             : pnc_choose_start(f->context, f->net, &f->start, &(pnc_provenance){0})) &&
        pnc_split_start(f->context, f->net, pnc_get_span(&f->start), &cases, &f->resources);
    *is_one_case = !pnc_int_is_less(PNC_INT(1), cases);
    pnc_int_clear(&cases);
    return ok;
}

void pnc_add_final_marking_hint(pnc_context *context, const pnc_question *question) {
    const pnc_net *net = question->net;
    const pnc_error refusal = context->error;

    const uint32_t sinks = pnc_count_terminal_places(net, PNC_FORWARD, &(uint32_t){0});
    if (sinks < 2 || pnc_count_rows(&question->targets) || pnc_count_rows(&net->finals) ||
        net->final_fault || !pnc_clear_error(context, PNC_INVALID))
        return;
    finder f = {.context = context, .net = net};
    pnc_memory_sink hint = {.context = context};
    pnc_output out;
    pnc_matrix candidates = {0};
    bool is_one_case = false;
    pnc_output_open(&out, context, pnc_make_memory_sink(&hint));
    if (find_start(&f, question, &is_one_case) && is_one_case &&
        pnc_list_final_candidates(context, net, pnc_get_span(&f.start), &candidates) &&
        pnc_count_rows(&candidates) != 1 && explore_states(&f) &&
        (f.is_complete || run_at_random(&f)))
        write_hint(&out, &f, &candidates);
    const bool has_hint = pnc_output_close(&out) && hint.bytes.count;
    (void)pnc_clear_error(context, context->error.status);
    if (has_hint)
        pnc_set_error(context, PNC_INVALID, 0,
                      "the net has %u sink places and no final marking; %s", sinks,
                      hint.bytes.items);
    else
        context->error = refusal;
    pnc_free(hint.bytes.items);
    pnc_matrix_free(&candidates);
    pnc_vector_free(&f.start);
    pnc_vector_free(&f.resources);
    pnc_vector_free(&f.marking);
    pnc_vector_set_free(&f.ends);
}
