/* A marking that came from the model, or that pncycle chose, is chosen again and compared. So a
 * report does not outlive a change to the model's start or end. */
#include "checker/rules/verify.h"
#include "net/terminal_markings.h"

static bool is_chosen_marking(pnc_provenance source) {
    return source == PNC_FROM_MODEL || source == PNC_FROM_PLACE;
}

static bool reject_as_ambiguous(pnc_context *context, const char *which) {
    const pnc_error cause = context->error;
    if (!pnc_clear_error(context, PNC_INVALID))
        return false;
    return PNC_REJECT(context, "the report is about the model's %s marking, but now %.900s", which,
                      cause.message);
}

/* `place` is where the report and the model differ, or nullptr. */
static bool is_still(pnc_context *context, const char *which, const char *place) {
    PNC_REQUIRE(context, !place,
                "the report is about the model's %s marking, but that now differs in '%.200s'",
                which, place);
    return !pnc_is_stopped(context);
}

static bool check_start(pnc_context *context, const pnc_net *net, pnc_provenance source,
                        pnc_span start) {
    pnc_vector chosen = {0};
    if (source == PNC_FROM_MODEL)
        return is_still(context, "initial",
                        pnc_find_first_difference(net, start, pnc_get_span(&net->initial)));
    if (source != PNC_FROM_PLACE)
        return true;
    const bool ok = pnc_choose_start(context, net, &chosen, &source)
                        ? is_still(context, "initial",
                                   pnc_find_first_difference(net, start, pnc_get_span(&chosen)))
                        : reject_as_ambiguous(context, "initial");
    pnc_vector_free(&chosen);
    return ok;
}

static bool check_finals(pnc_context *context, const pnc_net *net, pnc_provenance source,
                         pnc_span start, const pnc_matrix *finals) {
    pnc_matrix chosen = {0};
    if (!is_chosen_marking(source))
        return true;
    const bool ok = pnc_choose_finals(context, net, start, true, &chosen, &source)
                        ? is_still(context, "final",
                                   pnc_find_first_difference_of_sets(context, net, finals, &chosen))
                        : reject_as_ambiguous(context, "final");
    pnc_matrix_free(&chosen);
    return ok;
}

/* Release 1.1 closed a net from one token on its only sink, whatever the start held. */
static bool is_closed_as_in_1_1(const pnc_net *net, pnc_span final) {
    uint32_t sink = 0;
    return !pnc_count_rows(&net->finals) &&
           pnc_count_terminal_places(net, PNC_FORWARD, &sink) == 1 && pnc_is_one_token(final, sink);
}

/* Release 1.4 looked for the source and the sink among the places of subprocesses too. */
static bool check_ends(pnc_context *context, const pnc_net *net, pnc_provenance start_source,
                       pnc_span start, pnc_provenance final_source, const pnc_matrix *finals) {
    pnc_net flat = *net;
    flat.collapsed = nullptr;
    if (net->collapsed && check_start(context, &flat, start_source, start) &&
        check_finals(context, &flat, final_source, start, finals))
        return true;
    (void)pnc_clear_error(context, PNC_REJECTED);
    return check_start(context, net, start_source, start) &&
           check_finals(context, net, final_source, start, finals);
}

static bool check_restart(pnc_context *context, const pnc_net *closed) {
    const pnc_span final = pnc_get_preset(closed, PNC_FORWARD, closed->transitions - 1),
                   start = pnc_get_postset(closed, PNC_FORWARD, closed->transitions - 1);
    if (is_closed_as_in_1_1(closed->open, final))
        return check_start(context, closed->open, closed->start_source, start);
    pnc_matrix finals = {0};
    const bool ok = pnc_matrix_add_row(context, &finals, final) &&
                    check_ends(context, closed->open, closed->start_source, start,
                               closed->final_source, &finals);
    pnc_matrix_free(&finals);
    return ok;
}

/* Such a report cannot tell a changed model from a marking that was given. */
static void warn_if_unstated(pnc_context *context, const pnc_result *result) {
    const pnc_net *net = pnc_get_file_net(result->net);
    const pnc_question *question = pnc_get_original_question(result);
    const char *place = pnc_find_first_difference(net, pnc_get_span(&question->marking),
                                                  pnc_get_span(&net->initial));
    const bool starts_at_source = pnc_takes_final_markings(question) && !net->initial.count;
    if (place && question->marking_source == PNC_UNSTATED && !starts_at_source)
        pnc_emit_warning(
            context, 0,
            "the report's marking differs from the model's initial marking in '%.200s'; its "
            "verdict is about the former",
            place);
}

bool pnc_check_provenance(pnc_context *context, const pnc_result *result) {
    const pnc_net *net = pnc_get_file_net(result->net);
    const pnc_question *question = pnc_get_original_question(result);
    const pnc_span start = pnc_get_span(&question->marking);
    if (result->net->open && !check_restart(context, result->net))
        return false;
    if (question->support != PNC_SUPPORT_INITIAL)
        return true;
    warn_if_unstated(context, result);
    return check_ends(context, net, question->marking_source, start,
                      pnc_takes_final_markings(question) ? question->target_source : PNC_GIVEN,
                      &question->targets);
}
