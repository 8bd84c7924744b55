#include "output/render/view_model.h"

#include "output/report/rows.h"
#include "output/report/why.h"

static const char *const class_names[4] = {"structural", "initial", "ultimate", "never"};

const pnc_style_attributes pnc_styles[PNC_STYLE_COUNT] = {
    {"structural", "structural", "green", "#009E73", "S", PNC_BOLD,
     "on a cycle through the empty marking"},
    {"initial", "initial", "blue", "#56B4E9", "I", PNC_THIN,
     "on a cycle through a multiple of the initial marking"},
    {"ultimate", "ultimate", "yellow", "#F0E442", "U", PNC_ROUND,
     "on a cycle through some marking"},
    {"never", "never", "gray", "#EEEEEE", "N", PNC_DASHED, "on no cycle"},
    {"returns", "returns", "green", "#56B4E9", "✓", PNC_THIN,
     "on a cycle through the initial marking"},
    {"undecided", "undecided", "yellow", "#F0E442", "?", PNC_ROUND,
     "not settled within the budget"},
    {"noreturn", "excluded", "red", "#E69F00", "✗", PNC_BOLD_DASHED,
     "on no cycle through the initial marking"},
    {"fatal", "fatal", "red", "#E69F00", "✗", PNC_BOLD,
     "the step of the run after which the final marking is out of reach"},
    {"suspect", "suspect", "red", "#E69F00", "!", PNC_BOLD, "where to look for the fault"},
    {"stops", "stops", "red", "#E69F00", "✗", PNC_BOLD_DASHED, "stops for good"},
    {"onrun", "fired", "blue", "#56B4E9", "→", PNC_THIN, "on the run that is shown"},
    {"waits", "waits", "yellow", "#F0E442", "W", PNC_ROUND, "waits for tokens that never come"},
    {"other", "other", "gray", "#EEEEEE", "", PNC_THIN, "not on that run"},
    {"occurs", "occurs", "green", "#56B4E9", "✓", PNC_THIN, "occurs in some run"},
    {"open", "undecided", "yellow", "#F0E442", "?", PNC_ROUND,
     "not shown to occur within the budget"},
    {"dead", "dead", "red", "#E69F00", "✗", PNC_BOLD_DASHED, "can never occur"},
    {"witness", "witness", "green", "#56B4E9", "✓", PNC_THIN, "fired by the witness"},
    {"unused", "unused", "gray", "#EEEEEE", "", PNC_THIN, "fired by no witness in this answer"},
    {"live", "live", "green", "#56B4E9", "✓", PNC_THIN, "can always fire again"},
    {"unasked", "unasked", "gray", "#EEEEEE", "", PNC_THIN,
     "this answer is about no single transition"},
};

static void use_styles(pnc_view_model *f, unsigned first, unsigned last) {
    f->first_style = first;
    f->end_of_styles = last + 1;
}

static void choose_styles(pnc_view_model *f) {
    const pnc_result *answer = f->answer;
    if (pnc_shows_classes(f))
        use_styles(f, PNC_STRUCTURAL, PNC_NEVER);
    else if (f->returns)
        use_styles(f, PNC_STYLE_RETURNS, PNC_STYLE_NO_RETURN);
    else if (answer->dead)
        use_styles(f, PNC_STYLE_OCCURS, PNC_STYLE_DEAD);
    else if (answer->verdict == PNC_UNKNOWN)
        use_styles(f, PNC_STYLE_UNDECIDED, PNC_STYLE_UNDECIDED);
    else if (pnc_count_rows(&answer->home))
        use_styles(f, PNC_STYLE_LIVE, f->net == f->coloured_net ? PNC_STYLE_LIVE : PNC_STYLE_PLAIN);
    else if (pnc_has_counterexample(answer))
        use_styles(f, PNC_STYLE_FATAL, PNC_STYLE_OTHER);
    else if (f->runs || (pnc_is_about_tokens(&answer->question) && !answer->run.count))
        use_styles(f, PNC_STYLE_PLAIN, PNC_STYLE_PLAIN);
    else if (pnc_seeks_one_cycle(&answer->question) && answer->verdict == PNC_NO)
        use_styles(f, PNC_STYLE_NO_RETURN, PNC_STYLE_NO_RETURN);
    else
        use_styles(f, PNC_STYLE_WITNESS, PNC_STYLE_UNUSED);
}

static bool analyse_runs(pnc_context *context, pnc_view_model *f) {
    pnc_int fired = {0};
    bool ok = true;
    if (!PNC_NEW(context, f->step_numbers, f->net->transitions) ||
        !PNC_NEW(context, f->is_waiting, f->net->transitions) ||
        !PNC_NEW(context, f->is_shown_live, f->net->transitions))
        return false;
    for (size_t i = 0; i < f->answer->runs.count; i++)
        pnc_run_flag(&f->answer->runs.items[i], f->is_shown_live);
    for (size_t i = 0; i < f->answer->diagnostics->diagnosis.waits.count; i++)
        f->is_waiting[f->answer->diagnostics->diagnosis.waits.items[i].transition] = true;
    for (size_t part = 0; ok && f->runs && part < PNC_PLAYED_RUNS; part++)
        ok = pnc_run_number(context, pnc_played_run(f->runs, part), &fired, f->step_numbers);
    pnc_int_clear(&fired);
    return ok;
}

static bool is_played(const pnc_view_model *f, uint32_t binding) {
    return !pnc_int_is(f->step_numbers[binding], 0);
}

bool pnc_view_model_init(pnc_context *context, const pnc_result *answer, const pnc_classes *classes,
                         pnc_naming naming, pnc_view_model *f) {
    f->answer = answer;
    f->classes = classes;
    f->net = answer->net;
    f->coloured_net = pnc_get_coloured_or_own_net(f->net);
    f->returns = answer->undecided ? answer : nullptr;
    f->runs = pnc_is_about_every_run(answer) ? answer : nullptr;
    f->replaces_marking = !answer->diagnostics->about_cases &&
                          answer->question.marking_source == PNC_GIVEN &&
                          !pnc_span_equal(pnc_get_span(&answer->question.marking),
                                          pnc_get_span(&pnc_get_file_net(f->net)->initial));
    choose_styles(f);
    bool ok = pnc_names_init(context, f->coloured_net, naming, &f->names);
    for (size_t i = 0; ok && i < PNC_LENGTH(f->classes->under); i++)
        ok = pnc_explainer_init(context, f->classes->under[i], &f->explainers[i]);
    if (ok && f->returns)
        ok = pnc_explainer_init(context, f->returns, &f->explainers[3]);
    return ok && analyse_runs(context, f);
}

static unsigned get_counterexample_role(const pnc_view_model *f, uint32_t binding) {
    const pnc_diagnosis *d = &f->runs->diagnostics->diagnosis;
    if (d->fatal == binding + 1)
        return PNC_STYLE_FATAL;
    if (pnc_get_fault_candidate_rank(&d->fault_candidates, PNC_TRANSITION, binding))
        return PNC_STYLE_FAULT_CANDIDATE;
    if (pnc_is_not_live(f->runs, binding) &&
        (d->failure_kind != PNC_FATE_DEADLOCK || !f->runs->run.count))
        return PNC_STYLE_STOPS;
    if (f->is_waiting[binding])
        return PNC_STYLE_WAITS;
    return is_played(f, binding) ? PNC_STYLE_ON_RUN : PNC_STYLE_OTHER;
}

static unsigned get_style(const pnc_view_model *f, uint32_t binding) {
    const pnc_result *answer = f->answer;
    switch (f->first_style) {
    case PNC_STRUCTURAL:
        return pnc_get_class(f->classes, binding);
    case PNC_STYLE_RETURNS:
        if (answer->cyclic[binding])
            return PNC_STYLE_RETURNS;
        return answer->undecided[binding] ? PNC_STYLE_UNDECIDED : PNC_STYLE_NO_RETURN;
    case PNC_STYLE_FATAL:
        return get_counterexample_role(f, binding);
    case PNC_STYLE_OCCURS:
        if (pnc_is_undecided(answer, binding))
            return PNC_STYLE_MAY_OCCUR;
        return answer->dead[binding] ? PNC_STYLE_DEAD : PNC_STYLE_OCCURS;
    case PNC_STYLE_LIVE:
        return f->is_shown_live[binding] ? PNC_STYLE_LIVE : PNC_STYLE_PLAIN;
    case PNC_STYLE_WITNESS:
        return pnc_is_cyclic(answer, binding) ? PNC_STYLE_WITNESS : PNC_STYLE_UNUSED;
    default:
        return f->first_style;
    }
}

pnc_tally pnc_compute_tally_in_range(const pnc_view_model *f, uint32_t first, uint32_t end) {
    pnc_tally tally = {.bindings = end - first,
                       .class = PNC_NEVER,
                       .style = f->end_of_styles - 1,
                       .classed = PNC_NONE,
                       .styled_binding = PNC_NONE};
    const bool *not_live = f->answer->not_live;
    /* A coloured transition stops only if all its bindings do. */
    const bool may_stop =
        f->net == f->coloured_net || !not_live || !memchr(not_live + first, false, end - first);
    for (uint32_t t = first; t < end; t++) {
        const pnc_class class = pnc_get_class(f->classes, t);
        const unsigned style = get_style(f, t);
        tally.counts[class]++;
        if (!pnc_shows_classes(f)) /* or else the style is the class */
            tally.counts[style]++;
        if (t == first || class < tally.class) {
            tally.class = class;
            tally.classed = t;
        }
        const bool is_earliest =
            is_played(f, t) && (pnc_int_is(tally.step_number, 0) ||
                                pnc_int_is_less(f->step_numbers[t], tally.step_number));
        if (is_earliest)
            tally.step_number = f->step_numbers[t];
        if (style == PNC_STYLE_STOPS && !may_stop)
            continue;
        if (tally.styled_binding == PNC_NONE || style < tally.style ||
            (style == tally.style && is_earliest)) {
            tally.style = style;
            tally.styled_binding = t;
        }
    }
    return tally;
}

pnc_tally pnc_get_tally(const pnc_view_model *f, uint32_t transition) {
    return pnc_compute_tally_in_range(f, pnc_get_first_binding(f->net, transition),
                                      pnc_get_first_binding(f->net, transition + 1));
}

const pnc_explainer *pnc_get_explainer(const pnc_view_model *f, unsigned style, uint32_t binding) {
    if (binding == PNC_NONE || style == PNC_STRUCTURAL || style == PNC_STYLE_RETURNS ||
        style == PNC_STYLE_UNDECIDED || style > PNC_STYLE_NO_RETURN)
        return nullptr;
    if (style == PNC_STYLE_NO_RETURN)
        return f->returns ? &f->explainers[3] : nullptr;
    return &f->explainers[style - 1];
}

void pnc_write_style_reason(pnc_output *out, pnc_quoting quoting, const pnc_view_model *f,
                            unsigned style, uint32_t binding) {
    static const char *const premises[] = {
        "From the empty marking: ", "From the initial marking's places: ", "From any marking: ",
        ""};
    const pnc_explainer *explainer = pnc_get_explainer(f, style, binding);
    if (binding == PNC_NONE)
        pnc_write_string(out, pnc_is_part(f->net) ? "None of its bindings is in the part"
                                                  : "No binding satisfies its guard");
    if (!explainer)
        return;
    pnc_write_string(out, premises[explainer - f->explainers]);
    if (f->net != f->coloured_net)
        pnc_write_label(out, quoting, f->net, PNC_TRANSITION, binding);
    pnc_write_string(out, f->net != f->coloured_net      ? " "
                          : style == PNC_STYLE_NO_RETURN ? "It "
                                                         : "");
    pnc_explain_exclusions(explainer, binding, quoting, out);
}

void pnc_write_part(pnc_output *out, pnc_quoting quoting, const pnc_view_model *f,
                    uint32_t binding) {
    if (f->net == f->coloured_net)
        pnc_write_string(out, "It");
    else
        pnc_write_label(out, quoting, f->net, PNC_TRANSITION, binding);
    pnc_write_string(out, " ");
    pnc_write_part_in_every_run(out, quoting, f->runs, binding, is_played(f, binding));
}

pnc_span pnc_get_shown_marking(const pnc_view_model *f) {
    return pnc_has_counterexample(f->answer) ? pnc_get_last_marking(f->answer)
                                             : pnc_get_span(&f->answer->question.marking);
}

size_t pnc_get_shown_fault_candidate(const pnc_view_model *f, pnc_kind kind, uint32_t index) {
    const pnc_fault_candidates *fault_candidates =
        &f->answer->diagnostics->diagnosis.fault_candidates;
    for (size_t i = 0; i < fault_candidates->count; i++)
        if (fault_candidates->items[i].kind == kind &&
            pnc_get_coloured_node(
                f->net, kind, pnc_get_fault_candidate_node(&fault_candidates->items[i])) == index)
            return i + 1;
    return 0;
}

size_t pnc_count_style(const pnc_view_model *f, unsigned style) {
    size_t count = 0;
    for (uint32_t t = 0; t < f->coloured_net->transitions; t++) {
        const pnc_tally tally = pnc_get_tally(f, t);
        count += tally.counts[style] || tally.style == style;
    }
    return count;
}

/* A part has every cycle under the support that it was closed for, and under the narrower one. */
const char *pnc_get_proved_class(const pnc_view_model *f, pnc_class class) {
    const pnc_partiality *part = &f->net->colouring.part;
    const unsigned complete = part->closed_over ? f->answer->question.support + 1U : 0;
    return !part->is_part || class <= complete ? class_names[class] : nullptr;
}

const char *pnc_get_style_meaning(const pnc_view_model *f, unsigned style) {
    if (style == PNC_STYLE_FATAL && pnc_targets_own_marking(&f->runs->question))
        return "the step of the run after which nothing leads back";
    if (style == PNC_STYLE_PLAIN && f->first_style == PNC_STYLE_LIVE)
        return "not shown to be live";
    if (style == PNC_STYLE_STOPS && f->runs->diagnostics->exhausted_places)
        return "can fire only finitely often";
    if (style == PNC_STYLE_OTHER && f->runs->not_live && !f->runs->run.count)
        return "not shown to stop";
    if (f->net->open && style == PNC_STYLE_NO_RETURN)
        return "can be part of no complete run";
    return f->net->open && style == PNC_STYLE_RETURNS ? "on a cycle that returns to the start"
                                                      : pnc_styles[style].meaning;
}

void pnc_write_binding_count(pnc_output *out, const pnc_tally *tally, unsigned style) {
    pnc_write_formatted(out, "%s: %u binding%s", pnc_styles[style].word, tally->counts[style],
                        pnc_get_plural_suffix(tally->counts[style]));
}

const pnc_result *pnc_get_shown_witness(const pnc_view_model *f) {
    if (!pnc_shows_classes(f)) {
        for (size_t part = 0; part < PNC_PLAYED_RUNS; part++)
            if (pnc_played_run(f->answer, part)->count)
                return f->answer;
        return nullptr;
    }
    for (size_t i = 0; i < PNC_LENGTH(f->classes->under); i++)
        if (f->classes->under[i]->verdict == PNC_YES)
            return f->classes->under[i];
    return nullptr;
}

const pnc_result *pnc_get_primary_result(const pnc_view_model *f) {
    if (!pnc_shows_classes(f))
        return f->answer;
    return pnc_get_shown_witness(f) ? pnc_get_shown_witness(f) : f->classes->under[PNC_SUPPORT_ALL];
}

void pnc_view_model_free(pnc_view_model *f) {
    for (size_t i = 0; i < PNC_LENGTH(f->explainers); i++)
        pnc_explainer_free(&f->explainers[i]);
    if (f->step_numbers)
        pnc_ints_free(f->step_numbers, f->net->transitions);
    pnc_free(f->is_waiting);
    pnc_free(f->is_shown_live);
    pnc_names_free(&f->names);
    pnc_free(f->caption.verdict.items);
    pnc_free(f->caption.assumed.items);
    pnc_free(f->caption.details.items);
}
