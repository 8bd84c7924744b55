#include "output/report/certificate_json.h"

#include "checker/rules/omega_markings.h"

#include <stdio.h>

static void write_steps(pnc_output *out, const pnc_net *net, pnc_span steps) {
    PNC_EACH (step, steps) {
        pnc_json_begin_array(out, nullptr);
        pnc_json_write_id(out, nullptr, net, PNC_TRANSITION, step->index);
        pnc_json_write_integer(out, nullptr, step->value);
        pnc_json_end_array(out);
    }
}

void pnc_json_write_run(pnc_output *out, const char *key, const pnc_net *net, const pnc_run *run) {
    PNC_ARRAY(size_t) ends = {0}; /* the last phase within each open one */
    pnc_json_begin_array(out, key);
    for (size_t i = 0; i < run->count; i++) {
        const pnc_phase *phase = &run->items[i];
        /* Within another phase, one that is not repeated is just its steps. */
        if (!ends.count || !pnc_int_is(phase->repeat, 1)) {
            if (!PNC_PUSH(out->context, ends, i + phase->inner))
                break;
            pnc_json_begin_object(out, nullptr);
            if (phase->is_pump)
                pnc_json_write_string(out, "repeat", "omega");
            else
                pnc_json_write_integer(out, "repeat", phase->repeat);
            pnc_json_begin_array(out, "fire");
        }
        write_steps(out, net, pnc_get_span(&phase->fire));
        for (; ends.count && ends.items[ends.count - 1] == i; ends.count--) {
            pnc_json_end_array(out);
            pnc_json_end_object(out);
        }
    }
    pnc_json_end_array(out);
    pnc_free(ends.items);
}

/* Names the places as a list of exclusions numbers them. */
typedef struct {
    const pnc_net *net;
    const pnc_exclusions *exclusions;
} place_names;

static void write_places(pnc_output *out, const char *key, place_names names, pnc_span places) {
    pnc_json_begin_array(out, key);
    PNC_EACH (place, places)
        pnc_json_write_string(
            out, nullptr, pnc_exclusions_get_place_id(names.exclusions, names.net, place->index));
    pnc_json_end_array(out);
}

static void write_values(pnc_output *out, const char *key, place_names names, pnc_span values,
                         bool allows_omega) {
    pnc_json_begin_object(out, key);
    PNC_EACH (entry, values) {
        const char *id = pnc_exclusions_get_place_id(names.exclusions, names.net, entry->index);
        if (allows_omega && pnc_is_omega(entry->value))
            pnc_json_write_string(out, id, "omega");
        else
            pnc_json_write_integer(out, id, entry->value);
    }
    pnc_json_end_object(out);
}

/* An empty matrix is left out. */
static void write_rows(pnc_output *out, const char *key, place_names names, const pnc_matrix *rows,
                       bool allows_omega) {
    if (!pnc_count_rows(rows))
        return;
    pnc_json_begin_array(out, key);
    for (uint32_t i = 0; i < pnc_count_rows(rows); i++)
        write_values(out, nullptr, names, pnc_get_row(rows, i), allows_omega);
    pnc_json_end_array(out);
}

static void write_size(pnc_output *out, uint64_t marking_count) {
    pnc_json_write_integer(out, "markings", PNC_INT(marking_count));
}

static void write_rule_detail(pnc_output *out, place_names names, const pnc_rule_detail *detail) {
    pnc_json_write_string(out, "direction", pnc_direction_names[detail->direction]);
    write_rows(out, "bounds", names, &detail->bounds, false);
    write_rows(out, detail->prefix ? "dead" : "markings", names, &detail->markings, detail->prefix);
    if (detail->prefix) {
        write_size(out, detail->projections);
        pnc_json_write_string(out, "prefix", detail->prefix);
    }
}

/* Names the variables of a list of facts. Without a goal they are the places. */
typedef struct {
    const pnc_net *net;
    const pnc_formula *goal;
    const char *prefix;
    pnc_span named;
} variable_names;

static void write_variable(pnc_output *out, const variable_names *names, uint32_t variable,
                           pnc_int value) {
    const uint32_t node = variable - names->net->places;
    char number[16];
    (void)snprintf(number, sizeof number, "%u", node);
    if (!names->goal || variable < names->net->places)
        pnc_json_write_key(out, "", pnc_get_id(names->net, PNC_PLACE, variable));
    else if (node < names->goal->count)
        pnc_json_write_key(out, names->prefix, number);
    else if (names->named.begin)
        pnc_json_write_key(out, "",
                           pnc_get_id(names->net, PNC_TRANSITION,
                                      names->named.begin[node - names->goal->count].index));
    pnc_json_write_integer(out, nullptr, value);
}

static void write_limits(pnc_output *out, const variable_names *names, pnc_span box,
                         bool is_upper) {
    PNC_SCOPED(pnc_int_clear) pnc_int count = {0};
    pnc_json_begin_object(out, is_upper ? "most" : "least");
    PNC_EACH (limit, box)
        if (pnc_is_above(limit->index) == is_upper) {
            pnc_int_multiply(&count, limit->value, PNC_INT(is_upper ? -1 : 1));
            write_variable(out, names, limit->index / 2, count);
        }
    pnc_json_end_object(out);
}

static void write_facts(pnc_output *out, const variable_names *names,
                        const pnc_ranking_function *facts) {
    pnc_json_begin_array(out, "steps");
    for (size_t i = 0; i < facts->steps.count; i++) {
        const pnc_ranking_function_step *step = &facts->steps.items[i];
        const pnc_span entries = pnc_get_span(&step->entries);
        pnc_json_begin_object(out, nullptr);
        if (step->kind == PNC_BY_RUN) {
            pnc_json_write_run(out, "run", names->net, &step->run);
        } else if (step->kind == PNC_BY_BOX) {
            write_limits(out, names, entries, false);
            write_limits(out, names, entries, true);
        } else if (step->kind == PNC_BY_TRAP) {
            pnc_json_write_ids(out, "trap", names->net, PNC_PLACE, entries);
        } else {
            pnc_json_begin_object(out, "bound");
            PNC_EACH (weight, entries)
                write_variable(out, names, weight->index, weight->value);
            pnc_json_end_object(out);
        }
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}

static void write_exclusions(pnc_output *out, const pnc_net *net,
                             const pnc_exclusions *exclusions) {
    const place_names names = {net, exclusions};
    pnc_json_begin_array(out, "exclusions");
    for (size_t i = 0, detail_index = 0; i < exclusions->rules.count; i++) {
        const pnc_rule rule = exclusions->rules.items[i];
        const pnc_span places = pnc_get_row(&exclusions->places, i);
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_string(out, "rule", pnc_rule_names[rule]);
        if (pnc_is_markable(rule))
            pnc_json_write_string(out, "direction", pnc_direction_names[rule - PNC_MARKABLE]);
        else if (rule == PNC_RANKING)
            write_values(out, "weights", names, places, false);
        else if (rule != PNC_UNCOVERABLE && (rule < PNC_EXPLORED || pnc_count_entries(places)))
            write_places(out, rule > PNC_UNCOVERABLE ? "forget" : "places", names, places);
        if (rule == PNC_FACTS)
            write_facts(out, &(variable_names){.net = net},
                        &exclusions->details.items[detail_index++].facts);
        else if (rule == PNC_EXPLORED)
            write_size(out, exclusions->details.items[detail_index++].projections);
        else if (rule >= PNC_UNCOVERABLE)
            write_rule_detail(out, names, &exclusions->details.items[detail_index++]);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}

static void write_refutation(pnc_output *out, const pnc_result *result, const pnc_refutation *no) {
    if (!pnc_seeks_one_cycle(&result->question))
        pnc_json_write_string(out, "origin", no->from_target ? "target" : "marking");
    write_exclusions(out, result->net, &no->exclusions);
    if (no->has_invariant)
        write_values(out, "invariant", (place_names){result->net, &no->exclusions},
                     pnc_get_span(&no->invariant), false);
    if (!pnc_int_is(no->modulus, 0))
        pnc_json_write_integer(out, "modulus", no->modulus);
    if (no->has_closure) {
        pnc_json_begin_object(out, "closure");
        pnc_json_write_string(out, "direction", pnc_direction_names[no->closure_direction]);
        write_size(out, no->closure_size);
        pnc_json_end_object(out);
    }
}

static void write_refutations(pnc_output *out, const pnc_result *result) {
    pnc_json_begin_array(out, "refutations");
    for (size_t i = 0; i < result->refutations.count; i++) {
        pnc_json_begin_object(out, nullptr);
        write_refutation(out, result, &result->refutations.items[i]);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}

static void write_persistent_sets(pnc_output *out, const pnc_result *result) {
    pnc_json_begin_array(out, "choices");
    for (uint32_t i = 0; i < pnc_count_rows(&result->persistent_sets); i++)
        pnc_json_write_ids(out, nullptr, result->net, PNC_TRANSITION,
                           pnc_get_row(&result->persistent_sets, i));
    pnc_json_end_array(out);
}

static void write_ranking_function(pnc_output *out, const pnc_result *result) {
    pnc_json_begin_object(out, "descent");
    pnc_json_write_vector(out, "weights", result->net,
                          pnc_get_span(&result->ranking_function.weights));
    write_facts(out, &(variable_names){.net = result->net}, &result->ranking_function);
    pnc_json_end_object(out);
}

static void write_formula_refutation(pnc_output *out, const pnc_result *result) {
    const pnc_formula_refutation *no = &result->formula_refutation;
    PNC_SCOPED(pnc_formula_free) pnc_formula goal = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector named = {0};
    pnc_json_begin_object(out, "refutation");
    if (!no->facts.is_given) {
        write_size(out, no->markings);
        if (no->forget.count)
            pnc_json_write_ids(out, "forget", result->net, PNC_PLACE, pnc_get_span(&no->forget));
    } else if (pnc_make_goal(out->context, pnc_get_property(result), result->value, &goal) &&
               pnc_list_named_transitions(out->context, &goal, &named)) {
        write_exclusions(out, result->net, &result->exclusions);
        write_rows(out, "uncoverable", (place_names){result->net, &result->exclusions},
                   &no->uncoverable, false);
        pnc_json_write_string(out, "prefix", no->prefix);
        write_facts(out, &(variable_names){result->net, &goal, no->prefix, pnc_get_span(&named)},
                    &no->facts);
    }
    pnc_json_end_object(out);
}

static void write_runs(pnc_output *out, const char *key, const pnc_result *result, size_t first,
                       size_t end) {
    pnc_json_begin_array(out, key);
    for (size_t i = first; i < end; i++)
        pnc_json_write_run(out, nullptr, result->net, &result->runs.items[i]);
    pnc_json_end_array(out);
}

static void write_tours(pnc_output *out, const pnc_result *result) {
    pnc_json_begin_array(out, "tours");
    for (size_t i = 0, first = 0; i < result->tour_ends.count; first = result->tour_ends.items[i++])
        write_runs(out, nullptr, result, first, result->tour_ends.items[i]);
    pnc_json_end_array(out);
}

void pnc_json_write_certificate(pnc_output *out, const pnc_result *result) {
    const bool is_query = pnc_get_property(result),
               has_token_sets = result->limits || result->stable;
    const bool has_witness =
        is_query ? pnc_has_property_run(result)
                 : result->verdict == PNC_YES && !pnc_is_about_every_run(result) && !has_token_sets;
    pnc_json_begin_object(out, "certificate");
    if (pnc_takes_support(&result->question))
        pnc_json_write_vector(out, "start", result->net, pnc_get_span(&result->start));
    if (result->cyclic || has_witness || pnc_has_counterexample(result))
        pnc_json_write_run(out, "run", result->net, &result->run);
    if (pnc_is_about_pair(&result->question) && has_witness)
        pnc_json_write_run(out, "back", result->net, &result->back);
    if (result->refutations.count == 1)
        write_refutation(out, result, result->refutations.items);
    else if (result->refutations.count)
        write_refutations(out, result);
    if (pnc_count_rows(&result->persistent_sets))
        write_persistent_sets(out, result);
    if (result->ranking_function.is_given)
        write_ranking_function(out, result);
    if (is_query && pnc_has_formula_refutation(result))
        write_formula_refutation(out, result);
    if (result->has_dead_end)
        pnc_json_write_integer(out, "dead_end", PNC_INT(result->dead_end));
    if (result->tour_ends.count)
        write_tours(out, result);
    else if (has_token_sets || result->maybe_dead || pnc_count_rows(&result->home))
        write_runs(out, "runs", result, 0, result->runs.count);
    if (has_token_sets || result->cyclic || result->maybe_dead || result->not_live)
        write_exclusions(out, result->net, &result->exclusions);
    pnc_json_end_object(out);
}
