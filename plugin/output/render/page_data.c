#include "output/render/page_data.h"

#include "net/util/net_json.h"
#include "output/render/caption.h"
#include "output/report/fault_candidates.h"
#include "output/report/question_view.h"
#include "output/report/verdict.h"
#include "output/report/why.h"

#include <stdio.h>

static const char *get_name(const pnc_names *names, const pnc_net *net, pnc_kind kind,
                            uint32_t index) {
    return net == names->net ? pnc_get_shown_name(names, kind, index)
                             : pnc_get_label(net, kind, index);
}

static void write_picture_id(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                             uint32_t index) {
    pnc_json_begin_string(out, key);
    pnc_write_formatted(out, "%c%u", kind == PNC_PLACE ? 'p' : 't',
                        pnc_get_coloured_node(net, kind, index));
    pnc_json_end_string(out);
}

/* A sentence is an array of strings and links. */
static void begin_sentence(pnc_output *out, const char *key) {
    pnc_json_begin_array(out, key);
    pnc_json_begin_string(out, nullptr);
}

static void end_sentence(pnc_output *out) {
    pnc_json_end_string(out);
    pnc_json_end_array(out);
}

/* Called within a sentence. */
static void write_link(pnc_output *out, const pnc_net *net, pnc_kind kind, uint32_t index) {
    pnc_json_end_string(out);
    pnc_json_begin_array(out, nullptr);
    write_picture_id(out, nullptr, net, kind, index);
    pnc_json_write_string(out, nullptr, get_name(out->names, net, kind, index));
    pnc_json_end_array(out);
    pnc_json_begin_string(out, nullptr);
}

/* A row is a title and a sentence. */
static void begin_row(pnc_output *out, const char *title) {
    pnc_json_begin_array(out, nullptr);
    pnc_json_write_string(out, nullptr, title);
    begin_sentence(out, nullptr);
}

static void end_row(pnc_output *out) {
    end_sentence(out);
    pnc_json_end_array(out);
}

static void begin_next_row(pnc_output *out, const char *title) {
    end_row(out);
    begin_row(out, title);
}

static void begin_node(pnc_output *out, const pnc_net *net, pnc_kind kind, uint32_t index) {
    const char *name = pnc_get_shown_name(out->names, kind, index);
    pnc_json_write_line_break(out);
    pnc_json_begin_object(out, nullptr);
    pnc_json_write_id(out, "id", net, kind, index);
    pnc_json_write_string(out, "name", name);
    if (strcmp(name, pnc_get_label(net, kind, index)) != 0)
        pnc_json_write_string(out, "full", pnc_get_label(net, kind, index));
}

static void write_transition(pnc_output *out, const pnc_view_model *f, uint32_t t, bool is_drawn) {
    const pnc_tally tally = pnc_get_tally(f, t);
    const pnc_explainer *explainer =
        is_drawn ? pnc_get_explainer(f, tally.style, tally.styled_binding) : nullptr;
    const pnc_span named =
        explainer ? pnc_get_reason(explainer, tally.styled_binding).places : (pnc_span){0};
    begin_node(out, f->coloured_net, PNC_TRANSITION, t);
    pnc_json_write_string(out, "look", pnc_styles[tally.style].word);
    pnc_json_write_string(
        out, "class",
        f->runs || !pnc_get_proved_class(f, tally.class) ? "" : pnc_styles[tally.class].word);
    begin_sentence(out, "reason");
    if (f->runs && tally.bindings)
        pnc_write_part(out, PNC_FOR_SCRIPT, f, tally.styled_binding);
    else
        pnc_write_style_reason(out, PNC_FOR_SCRIPT, f, tally.style, tally.styled_binding);
    end_sentence(out);
    pnc_json_begin_string(out, "bindings");
    for (unsigned style = f->first_style, shown = 0;
         f->net != f->coloured_net && style < f->end_of_styles; style++)
        if (tally.counts[style]) {
            pnc_write_string(out, shown++ ? "; " : "");
            pnc_write_binding_count(out, &tally, style);
        }
    pnc_json_end_string(out);
    pnc_json_begin_array(out, "named");
    PNC_EACH (place, named)
        write_picture_id(out, nullptr, f->net, PNC_PLACE, place->index);
    pnc_json_end_array(out);
    if (!pnc_int_is(tally.step_number, 0))
        pnc_json_write_integer(out, "step", tally.step_number);
    pnc_json_end_object(out);
}

static void write_fault_candidates(pnc_output *out, const pnc_view_model *f) {
    const pnc_fault_candidates *fault_candidates =
        &f->answer->diagnostics->diagnosis.fault_candidates;
    pnc_json_begin_array(out, "suspects");
    for (size_t i = 0; i < fault_candidates->count; i++) {
        pnc_json_begin_object(out, nullptr);
        write_picture_id(out, "node", f->net, fault_candidates->items[i].kind,
                         pnc_get_fault_candidate_node(&fault_candidates->items[i]));
        begin_sentence(out, "why");
        pnc_write_fault_reason(out, PNC_FOR_SCRIPT, f->answer, i);
        end_sentence(out);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}

typedef struct {
    pnc_output *out;
    const pnc_result *result;
    bool *is_fired; /* by transition */
    bool *is_used;  /* by place: some tokens were written for it */
} run_writer;

/* As pairs of an index and a count. */
static void write_pairs(pnc_output *out, const char *key, pnc_span pairs) {
    pnc_json_begin_array(out, key);
    PNC_EACH (entry, pairs) {
        pnc_json_begin_array(out, nullptr);
        pnc_json_write_count(out, nullptr, entry->index);
        pnc_json_write_integer(out, nullptr, entry->value);
        pnc_json_end_array(out);
    }
    pnc_json_end_array(out);
}

static void write_tokens(const run_writer *w, const char *key, pnc_span tokens) {
    write_pairs(w->out, key, tokens);
    PNC_EACH (entry, tokens)
        w->is_used[entry->index] = true;
}

/* Its place or transition in the picture, and its own name. */
static void begin_copy(const run_writer *w, pnc_kind kind, uint32_t index) {
    pnc_output *out = w->out;
    char key[sizeof "4294967295"];
    (void)snprintf(key, sizeof key, "%u", index);
    pnc_json_begin_object(out, key);
    pnc_json_write_count(out, "node", pnc_get_coloured_node(w->result->net, kind, index));
    pnc_json_write_string(out, "name", get_name(out->names, w->result->net, kind, index));
}

static void write_steps(const run_writer *w) {
    pnc_output *out = w->out;
    const pnc_net *net = w->result->net;
    pnc_json_begin_object(out, "steps");
    for (uint32_t t = 0; t < net->transitions; t++)
        if (w->is_fired[t]) {
            begin_copy(w, PNC_TRANSITION, t);
            write_tokens(w, "takes", pnc_get_preset(net, PNC_FORWARD, t));
            write_tokens(w, "gives", pnc_get_postset(net, PNC_FORWARD, t));
            pnc_json_end_object(out);
        }
    pnc_json_end_object(out);
    pnc_json_begin_object(out, "places");
    for (uint32_t p = 0; p < net->places; p++)
        if (w->is_used[p]) {
            begin_copy(w, PNC_PLACE, p);
            pnc_json_end_object(out);
        }
    pnc_json_end_object(out);
}

static void write_run_title(pnc_output *out, const pnc_result *result) {
    if (!pnc_is_about_every_run(result))
        pnc_write_string(out, "Witness");
    else if (result->run.count)
        pnc_write_formatted(out, "The run %s", pnc_get_run_outcome(result));
    else
        pnc_write_string(out, "An example run");
}

static const char *describe_run_part(const pnc_result *result, size_t part) {

    if (!pnc_get_question_view(result)->failing_step)
        return "";
    if (part == 2)
        return "This is the loop.";
    if (part == 1 && result->run.count)
        return pnc_get_question_view(result)->failing_step;
    return part == 1 ? "No run can finish." : "";
}

static const char *describe_run_end(const pnc_result *result) {
    static const char *const failure_kinds[PNC_FATE_GOES_ON + 1] = {
        [PNC_FATE_DEADLOCK] = "This is a deadlock.",
        [PNC_FATE_LEFT_OVER] = "The final marking is there, with tokens left over.",
        [PNC_FATE_LIVELOCK] = "Steps go on for ever from here."};
    const pnc_fate failure_kind = result->diagnostics->diagnosis.failure_kind;
    const bool is_coloured = result->net->colouring.coloured_net;
    if (result->diagnostics->exhausted_places)
        return is_coloured ? "Some bindings can fire only finitely often."
                           : "Some transitions can fire only finitely often.";
    if (result->not_live && failure_kind != PNC_FATE_DEADLOCK)
        return is_coloured ? "From here on, some bindings never fire again."
                           : "From here on, some transitions never fire again.";
    if (result->diagnostics->diagnosis.cycle.count)
        return "The loop is back where it began, and can go round for ever.";
    return failure_kinds[failure_kind] ? failure_kinds[failure_kind]
                                       : pnc_get_question_view(result)->final_step;
}

static void write_part(const run_writer *w, size_t part) {
    const pnc_run *run = pnc_played_run(w->result, part);
    pnc_run_flag(run, w->is_fired);
    pnc_output *out = w->out;
    pnc_json_begin_object(out, nullptr);
    pnc_json_write_string(out, "words", describe_run_part(w->result, part));
    pnc_json_begin_array(out, "phases");
    for (size_t i = 0; i < run->count; i++) {
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_count(out, "inner", run->items[i].inner);
        pnc_json_write_integer(out, "repeat", run->items[i].repeat);
        write_pairs(out, "fire", pnc_get_span(&run->items[i].fire));
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
    pnc_json_end_object(out);
}

/* Without a run to play it has no step, and starts at the picture's marking. */
static void write_run(const run_writer *w, bool is_played) {
    const pnc_result *result = w->result;
    const char *more_tokens = is_played ? pnc_explain_extra_tokens(result) : nullptr;
    pnc_output *out = w->out;
    pnc_json_begin_object(out, "run");
    pnc_json_write_bool(out, "isStuck", pnc_has_counterexample(result));
    pnc_json_begin_string(out, "title");
    write_run_title(out, result);
    pnc_json_end_string(out);
    pnc_json_write_string(out, "note", more_tokens ? more_tokens : "");
    pnc_json_write_string(out, "end", describe_run_end(result));
    pnc_json_begin_array(out, "parts");
    for (size_t part = 0; is_played && part < PNC_PLAYED_RUNS; part++)
        write_part(w, part);
    pnc_json_end_array(out);
    write_tokens(w, "start",
                 pnc_get_span(is_played && pnc_takes_support(&result->question)
                                  ? &result->start
                                  : &result->question.marking));
    write_pairs(w->out, "target",
                pnc_count_rows(&result->question.targets) ? pnc_get_target(result) : (pnc_span){0});
    write_steps(w);
    pnc_json_end_object(out);
}

static void write_styles(pnc_output *out, const pnc_view_model *f) {
    pnc_json_begin_object(out, "looks");
    for (unsigned style = f->first_style; style < f->end_of_styles; style++) {
        pnc_json_begin_object(out, pnc_styles[style].word);
        pnc_json_write_string(out, "sign", pnc_styles[style].sign);
        pnc_json_write_string(out, "fill", pnc_styles[style].fill);
        pnc_json_write_string(out, "meaning", pnc_get_style_meaning(f, style));
        pnc_json_end_object(out);
    }
    pnc_json_end_object(out);
}

void pnc_write_page_data(pnc_output *out, const pnc_view_model *f, bool is_drawn) {
    const pnc_result *shown = pnc_get_shown_witness(f);
    run_writer w = {.out = out, .result = shown ? shown : f->answer};
    pnc_names linking = f->names;
    linking.write_link = write_link;
    out->names = &linking;
    pnc_json_begin_document(out, PNC_FOR_SCRIPT);
    pnc_json_write_bool(out, "isColoured", f->net != f->coloured_net);
    pnc_json_write_string(out, "noRun",
                          !f->runs && !pnc_is_about_tokens(&f->answer->question)
                              ? "No cycle was found, so there is no witness to play."
                              : "This answer has no run to play.");
    write_styles(out, f);
    pnc_json_begin_array(out, "places");
    for (uint32_t p = 0; p < f->coloured_net->places; p++) {
        begin_node(out, f->coloured_net, PNC_PLACE, p);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
    pnc_json_begin_array(out, "transitions");
    for (uint32_t t = 0; t < f->coloured_net->transitions && pnc_charge_work(out->context, 64); t++)
        write_transition(out, f, t, is_drawn);
    pnc_json_end_array(out);
    pnc_json_begin_array(out, "rows");
    begin_row(out, "");
    pnc_write_details(out, PNC_FOR_SCRIPT, begin_next_row, f);
    end_row(out);
    pnc_json_end_array(out);
    write_fault_candidates(out, f);
    if (PNC_NEW(out->context, w.is_fired, w.result->net->transitions) &&
        PNC_NEW(out->context, w.is_used, w.result->net->places))
        write_run(&w, shown);
    pnc_json_end_object(out);
    out->names = &f->names;
    pnc_free(w.is_fired);
    pnc_free(w.is_used);
}
