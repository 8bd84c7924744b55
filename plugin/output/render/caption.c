#include "output/render/caption.h"

#include "base/text.h"
#include "net/restart.h"
#include "output/report/qualifications.h"
#include "output/report/question_view.h"
#include "output/report/soundness.h"
#include "output/report/verdict.h"

/* The no for structural cyclicity may hold for the model where the yes that follows it does not. */
static void write_classes_verdict(pnc_output *out, const pnc_view_model *f) {
    const pnc_result *structural = f->classes->under[PNC_SUPPORT_NONE],
                     *leading = pnc_get_primary_result(f);
    pnc_write_qualification(out, structural);
    pnc_write_string(out, "the net is ");
    if (leading == structural) {
        pnc_write_string(out, "structurally cyclic");
        return;
    }
    const bool is_initial = leading->question.support == PNC_SUPPORT_INITIAL;
    pnc_write_string(out, is_initial ? "not structurally cyclic, but "
                                     : "not structurally cyclic, and ");
    if (pnc_result_holds_for_model(structural))
        pnc_write_qualification(out, leading);
    if (is_initial)
        pnc_write_string(out, "some multiple of its marking is cyclic");
    else if (leading->verdict == PNC_YES)
        pnc_write_string(out, "only markings on other places are cyclic");
    else
        pnc_write_string(out, "no marking is cyclic");
}

static void write_verdict(pnc_output *out, const pnc_view_model *f) {
    pnc_write_string(out, "Verdict: ");
    if (pnc_shows_classes(f))
        write_classes_verdict(out, f);
    else
        pnc_write_verdict(out, f->answer);
    pnc_write_string(out, ".");
}

static void begin_row(pnc_output *out, const char *title) {
    pnc_write_formatted(out, *title ? "\n%s: " : "; %s", title);
}

static void write_assumed(pnc_output *out, const pnc_view_model *f) {
    pnc_write_assumed(out, begin_row, pnc_get_primary_result(f));
    pnc_write_net_caveats(out, begin_row, f->answer);
    if (f->net != f->coloured_net)
        pnc_write_string(
            out, "\nThe net is coloured. A place shows the sum of its tokens over all colours, "
                 "and a transition how many of its bindings have each result");
    if (f->replaces_marking) {
        pnc_write_string(out, "\nThe file's marking is replaced by ");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, f->net, pnc_get_span(&f->answer->question.marking));
    }
    if (pnc_is_about_pair(&f->answer->question)) {
        pnc_write_string(out, "\nThe other marking has ");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, f->net, pnc_get_target(f->answer));
    }
    if (pnc_takes_final_markings(&f->answer->question)) {
        pnc_write_string(out, "\nRuns start with ");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, f->net, pnc_get_span(&f->runs->question.marking));
        pnc_write_string(out,
                         pnc_describe_provenance(PNC_BACKWARD, f->runs->question.marking_source,
                                                 pnc_get_span(&f->runs->question.marking)));
        pnc_write_string(out, " and are to end with ");
        pnc_write_finals(out, PNC_FOR_TERMINAL, f->runs);
    }
    if (f->runs)
        pnc_write_unchecked(out, begin_row, f->runs);
}

void pnc_write_details(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                       const pnc_view_model *f) {
    pnc_write_fault_candidate_rows(out, quoting, begin, f->answer);
    if (pnc_get_question_view(f->answer)->write_rows) {
        pnc_get_question_view(f->answer)->write_rows(out, quoting, begin, f->answer);
    } else if (f->runs && (f->runs->verdict != PNC_UNKNOWN || f->runs->dead)) {
        pnc_write_every_run_rows(out, quoting, begin, f->runs);
    } else if (f->returns && pnc_is_about_process(f->returns) &&
               !pnc_has_no_complete_run(f->returns)) {
        begin(out, "Note");
        pnc_write_string(
            out, "runs may still get stuck or leave work behind; --sound shows whether they do");
    }
}

static void write_details(pnc_output *out, const pnc_view_model *f) {
    pnc_write_details(out, PNC_FOR_TERMINAL, begin_row, f);
}

static bool make_part(pnc_context *context, const pnc_view_model *f,
                      void (*original)(pnc_output *, const pnc_view_model *), pnc_bytes *part) {
    pnc_memory_sink memory = {.context = context};
    pnc_output out;
    pnc_output_open(&out, context, pnc_make_memory_sink(&memory));
    out.names = &f->names;
    original(&out, f);
    const bool ok = pnc_output_close(&out) && pnc_append_bytes(context, &memory.bytes, "", 0);
    *part = memory.bytes;
    return ok;
}

bool pnc_add_caption(pnc_context *context, pnc_view_model *f) {
    pnc_caption *caption = &f->caption;
    return make_part(context, f, write_verdict, &caption->verdict) &&
           make_part(context, f, write_assumed, &caption->assumed) &&
           make_part(context, f, write_details, &caption->details);
}

size_t pnc_write_caption_line(pnc_output *out, pnc_quoting quoting, const char **text,
                              size_t columns) {
    const char *line = *text + strspn(*text, "\n ");
    const size_t length = pnc_get_line_length(line, columns, " ");
    *text = line + length;
    *text += strspn(*text, "\n ");
    if (out)
        pnc_write_escaped_prefix(out, quoting, line, length);
    return pnc_get_text_width(line, length);
}

void pnc_write_caption_part(pnc_output *out, const char *text) {
    while (pnc_write_caption_line(out, PNC_FOR_ASCII, &text, SIZE_MAX) && *text)
        pnc_write_string(out, "&#10;");
}
