/* Our <toolspecific> block. Editors misread descendants that are named like nodes, and bare text,
 * so it has neither. */
#include "checker/rules/assumptions.h"
#include "output/render/annotation.h"
#include "output/render/caption.h"
#include "output/report/fault_candidates.h"

static constexpr int MAX_WITNESS = 100; /* steps, and places in its start */

typedef struct {
    pnc_editor *editor;
    pnc_extent net;
    pnc_output *out;
} block_writer;

static void begin_line(const block_writer *w, size_t level, const char *tag) {
    pnc_write_indent(w->editor, w->net, level);
    pnc_write_tag(w->editor, w->net, tag);
}

static void write_additions(pnc_output *out, unsigned added) {
    for (unsigned left = added; left; left &= left - 1)
        pnc_write_formatted(out, "%s%s", left == added ? " added=\"" : " ",
                            pnc_addition_names[__builtin_ctz(left)]);
    pnc_write_string(out, added ? "\"" : "");
}

static void write_former(pnc_output *out, const pnc_text_map *map, const char *name,
                         uint32_t word) {
    if (!word)
        return;
    pnc_write_formatted(out, " %s=", name);
    pnc_write_quoted(out, PNC_FOR_ASCII, pnc_get_string(&map->words, word - 1));
}

static void write_reason(pnc_output *out, const pnc_view_model *f, const char *name, unsigned style,
                         uint32_t binding) {
    if (binding != PNC_NONE && !pnc_get_explainer(f, style, binding))
        return;
    pnc_write_formatted(out, " %s=\"", name);
    pnc_write_style_reason(out, PNC_FOR_ASCII, f, style, binding);
    pnc_write_string(out, "\"");
}

/* A class below `never` says that some cycle exists, and any class that others do not. */
static bool is_class_blocked(const pnc_view_model *f, pnc_class class) {
    const pnc_assumption *assumption = nullptr;
    for (size_t i = 0; (assumption = pnc_get_assumption(f->answer, i)); i++)
        if (!(assumption->feature & f->classes->under[0]->allowed_features) &&
            (class != PNC_NEVER || assumption->effect > PNC_REMOVES_RUNS))
            return true;
    return false;
}

/* The name of a class for programs, or nullptr if it is not proved for the file's own net. */
static const char *get_class_name(const pnc_view_model *f, pnc_class class) {
    return is_class_blocked(f, class) ? nullptr : pnc_get_proved_class(f, class);
}

static void write_member(const block_writer *w, const pnc_annotation *a, uint32_t index) {
    static const char *const answers[] = {"yes", "unknown", "no"};
    const pnc_view_model *f = a->findings;
    const pnc_site *site = &a->map->sites.items[index];
    pnc_tally tally;
    if (!pnc_get_site_tally(a, index, &tally))
        return;
    const bool is_group = pnc_find_subprocess(f->net, pnc_get_site_id(a->map, index));
    const char *class = get_class_name(f, tally.class);
    pnc_output *out = w->out;
    begin_line(w, 2, is_group ? "group ref=" : "member ref=");
    pnc_write_quoted(out, PNC_FOR_ASCII, pnc_get_site_id(a->map, index));
    pnc_write_formatted(out, " class=\"%s\"", class ? class : "unknown");
    if (f->returns)
        pnc_write_formatted(
            out, " returns=\"%s\"",
            f->answer->blocking_features ? "unknown" : answers[tally.style - PNC_STYLE_RETURNS]);
    if (f->first_style != PNC_STRUCTURAL || !class)
        pnc_write_formatted(out, " shown=\"%s\"", pnc_styles[tally.style].key);
    if (f->net != f->coloured_net)
        pnc_write_formatted(out, " bindings=\"%u\"", tally.bindings);
    for (unsigned style = 0; f->net != f->coloured_net && style < f->end_of_styles; style++)
        if (style <= PNC_NEVER ? get_class_name(f, style) != nullptr
                               : style >= f->first_style && !f->answer->blocking_features)
            pnc_write_formatted(out, " %s%s=\"%u\"", style > PNC_NEVER ? "bindings-" : "",
                                pnc_styles[style].key, tally.counts[style]);
    if (class)
        write_reason(out, f, "reason", tally.class, tally.classed);
    if (f->returns)
        write_reason(out, f, "returns-reason", tally.style, tally.styled_binding);
    if ((tally.style == PNC_STYLE_DEAD || tally.style == PNC_STYLE_STOPS) && tally.bindings) {
        pnc_write_string(out, " shown-reason=\"");
        pnc_write_part(out, PNC_FOR_ASCII, f, tally.styled_binding);
        pnc_write_string(out, "\"");
    }
    write_additions(out, site->added);
    write_former(out, a->map, "former-color", site->former_color);
    write_former(out, a->map, "former-label", site->former_label);
    pnc_write_string(out, "/>");
}

static void write_counts(const block_writer *w, size_t level, const char *tag, const pnc_net *net,
                         pnc_kind kind, pnc_span counts) {
    PNC_EACH (entry, counts) {
        begin_line(w, level, tag);
        pnc_write_string(w->out, " ref=");
        pnc_write_quoted(w->out, PNC_FOR_ASCII, pnc_get_id(net, kind, entry->index));
        pnc_write_string(w->out, " count=\"");
        pnc_write_int(w->out, entry->value);
        pnc_write_string(w->out, "\"/>");
    }
}

static void write_witness(const block_writer *w, const pnc_result *result) {
    const pnc_run *run = &result->run;
    const bool is_check = pnc_takes_support(&result->question);
    const pnc_span start = pnc_get_span(is_check ? &result->start : &result->question.marking);
    size_t size = pnc_count_entries(start);
    for (size_t i = 0; i < run->count; i++)
        size += run->items[i].fire.count + (run->items[i].inner ? MAX_WITNESS : 0);
    begin_line(w, 2, "witness");
    pnc_write_formatted(w->out, " support=\"%s\"",
                        is_check ? pnc_support_names[result->question.support] : "marking");
    if (size > MAX_WITNESS) {
        pnc_write_string(w->out, " omitted=\"too long; the JSON report has it\"/>");
        return;
    }
    pnc_write_string(w->out, ">");
    write_counts(w, 3, "start", result->net, PNC_PLACE, start);
    for (size_t i = 0; i < run->count; i++) {
        begin_line(w, 3, "phase repeat=\"");
        pnc_write_int(w->out, run->items[i].repeat);
        pnc_write_string(w->out, "\">");
        write_counts(w, 4, "fire", result->net, PNC_TRANSITION, pnc_get_span(&run->items[i].fire));
        begin_line(w, 3, "/phase>");
    }
    begin_line(w, 2, "/witness>");
}

static void write_restart(const block_writer *w, const pnc_net *net) {
    begin_line(w, 2, "restart ref=");
    pnc_write_quoted(w->out, PNC_FOR_ASCII, pnc_get_id(net, PNC_TRANSITION, net->transitions - 1));
    pnc_write_string(w->out, ">");
    write_counts(w, 3, "takes", net, PNC_PLACE,
                 pnc_get_preset(net, PNC_FORWARD, net->transitions - 1));
    write_counts(w, 3, "gives", net, PNC_PLACE,
                 pnc_get_postset(net, PNC_FORWARD, net->transitions - 1));
    begin_line(w, 2, "/restart>");
}

static void write_sentences(pnc_output *out, const char *name, const char *text) {
    if (!*text)
        return;
    pnc_write_formatted(out, " %s=\"", name);
    pnc_write_caption_part(out, text);
    pnc_write_string(out, "\"");
}

static void write_every_run(const block_writer *w, const pnc_view_model *f) {
    const pnc_result *result = f->runs;
    /* Another tool's run may be compressed, and is then left to its report. */
    const bool is_plain = result->run.count == 1 && pnc_int_is(result->run.items[0].repeat, 1);
    const pnc_span steps = is_plain ? pnc_get_span(&result->run.items[0].fire) : (pnc_span){0};
    begin_line(w, 2, "everyrun");
    pnc_write_formatted(w->out, " question=\"%s\" verdict=\"%s\"",
                        pnc_get_type(&result->question)->name,
                        pnc_verdict_names[pnc_result_verdict(result)]);
    if (pnc_takes_final_markings(&result->question))
        pnc_write_formatted(w->out, " workflow-net=\"%s\"",
                            pnc_result_is_workflow_net(result) ? "true" : "false");
    pnc_write_string(w->out, result->diagnostics->seen ? " cases=\"any\"" : "");
    pnc_write_string(w->out, result->diagnostics->has_extras ? " diagnosis=\"unchecked\"" : "");
    write_sentences(w->out, "details", f->caption.details.items);
    pnc_write_string(w->out, ">");
    write_counts(w, 3, "start", f->net, PNC_PLACE, pnc_get_span(&result->question.marking));
    write_counts(w, 3, "final", f->net, PNC_PLACE, pnc_get_target(result));
    for (uint32_t i = 1; i < pnc_count_rows(&result->question.targets); i++) {
        begin_line(w, 3, "or>");
        write_counts(w, 4, "final", f->net, PNC_PLACE, pnc_get_row(&result->question.targets, i));
        begin_line(w, 3, "/or>");
    }
    if (result->blocking_features) {
        begin_line(w, 2, "/everyrun>");
        return;
    }
    for (size_t i = 0; i < result->diagnostics->diagnosis.fault_candidates.count; i++) {
        const pnc_fault_candidate *fault_candidate =
            &result->diagnostics->diagnosis.fault_candidates.items[i];
        begin_line(w, 3, "suspect ref=");
        pnc_write_quoted(w->out, PNC_FOR_ASCII,
                         pnc_get_id(f->net, fault_candidate->kind,
                                    pnc_get_fault_candidate_node(fault_candidate)));
        pnc_write_string(w->out, " reason=\"");
        pnc_write_fault_reason(w->out, PNC_FOR_ASCII, result, i);
        pnc_write_string(w->out, "\"/>");
    }
    write_counts(w, 3, "fire", f->net, PNC_TRANSITION, steps);
    write_counts(w, 3, "stuck", f->net, PNC_PLACE, pnc_get_span(&result->stuck));
    begin_line(w, 2, "/everyrun>");
}

void pnc_add_block(const pnc_annotation *a, bool added_end_tag) {
    const pnc_view_model *f = a->findings;
    const block_writer w = {a->editor, a->map->net, &a->editor->out};
    begin_line(&w, 0, "toolspecific tool=\"pncycle\" version=\"1\">");
    begin_line(&w, 1, "cyclicity");
    const pnc_verdict verdict = pnc_result_verdict(f->classes->under[PNC_SUPPORT_NONE]);
    pnc_write_formatted(w.out, " verdict=\"%s\"",
                        pnc_verdict_names[verdict == PNC_YES || pnc_get_proved_class(f, PNC_INITIAL)
                                              ? verdict
                                              : PNC_UNKNOWN]);
    if (!pnc_takes_support(&f->answer->question))
        pnc_write_formatted(w.out, " question=\"%s\" answer=\"%s\"",
                            pnc_get_type(&f->answer->question)->command_line,
                            pnc_verdict_names[pnc_result_verdict(f->answer)]);
    pnc_write_string(w.out, pnc_is_part(f->net) ? " part=\"true\"" : "");
    pnc_write_string(w.out, pnc_is_skeleton(f->net) ? " of=\"skeleton\"" : "");
    pnc_write_string(w.out, pnc_result_holds_for_model(pnc_get_primary_result(f))
                                ? ""
                                : " carries-over=\"false\"");
    write_sentences(w.out, "summary", f->caption.verdict.items);
    write_sentences(w.out, "assumes", f->caption.assumed.items);
    write_additions(w.out, added_end_tag ? PNC_ADDED_END_TAG : 0);
    pnc_write_string(w.out, ">");
    for (uint32_t i = 0; i < a->map->sites.count && pnc_charge_work(w.out->context, 64); i++)
        write_member(&w, a, i);
    if (f->net->open)
        write_restart(&w, f->net);
    if (f->runs)
        write_every_run(&w, f);
    else if (!pnc_is_about_tokens(&f->answer->question) && pnc_get_shown_witness(f) &&
             !pnc_get_shown_witness(f)->blocking_features &&
             !pnc_is_about_pair(&f->answer->question))
        write_witness(&w, pnc_get_shown_witness(f));
    begin_line(&w, 1, "/cyclicity>");
    begin_line(&w, 0, "/toolspecific>");
}
