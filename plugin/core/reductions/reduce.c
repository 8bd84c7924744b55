/* Writes reachability queries for an outside model checker, and the manifest that explains them. */
#include "core/reductions/instances.h"
#include "net/formatting.h"
#include "net/fresh_ids.h"
#include "net/util/net_json.h"
#include "pnml/write/writer.h"

#include <stdio.h>

typedef struct {
    pnc_context *context;
    const pnc_net *net; /* as given */
    pnc_net *plain;     /* the same under plain ids */
    pnc_span x;
    pnc_indices instances;
    pnc_next_file_callback *next_file;
    pnc_output out;
    bool warned;
} reduction;

static bool begin_file(reduction *r, const char *directory, const char *name) {
    char path[128];
    (void)snprintf(path, sizeof path, "%s%s%s", directory, *directory ? "/" : "", name);
    pnc_output_flush(&r->out);
    return !pnc_is_stopped(r->context) &&
           (r->next_file(r->out.sink.data, path) ||
            PNC_FAIL(r->context, PNC_UNWRITABLE, 0, "%s could not be written", path));
}

static void warn_of_large(reduction *r, const char *what, pnc_span counts) {
    PNC_EACH (entry, counts)
        if (!r->warned && pnc_int_is_less(PNC_INT(INT32_MAX), entry->value)) {
            pnc_emit_warning(
                r->context, 0,
                "%s needs more than the 32 bits that some model checkers read; they may "
                "answer wrongly without a word",
                what);
            r->warned = true;
        }
}

static bool write_directory(reduction *r, const char *directory, const pnc_net *net, pnc_span from,
                            pnc_span to) {
    warn_of_large(r, "a token count", from);
    warn_of_large(r, "a token count", to);
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        warn_of_large(r, "an arc's weight", pnc_get_span(&net->preset[side].entries));
    if (!begin_file(r, directory, "model.pnml"))
        return false;
    pnc_write_pnml(&r->out, net, from);
    if (!begin_file(r, directory, "ReachabilityCardinality.xml"))
        return false;
    pnc_write_query(&r->out, net, directory, to);
    if (!begin_file(r, directory, "iscolored"))
        return false;
    pnc_write_string(&r->out, "FALSE\n");
    return true;
}

/* The empty run would satisfy a query for x, so the net forces a first step: only a copy of an
 * enabled transition can move the token from `waiting` to `running`, which all others need. */
static bool build_combined(reduction *r, pnc_builder *builder) {
    pnc_context *context = r->context;
    const pnc_net *net = r->plain;
    uint32_t symbol = 0;
    bool ok = pnc_build_copy(context, builder, net, r->x, PNC_PLAIN_IDS) &&
              pnc_build_fresh(context, builder, PNC_PLACE, "", "waiting", &symbol) &&
              pnc_build_tokens(context, builder, PNC_INT(1)) &&
              pnc_build_fresh(context, builder, PNC_PLACE, "", "running", &symbol);
    const pnc_entry tokens[] = {{net->places, PNC_INT(1)}, {net->places + 1, PNC_INT(1)}};
    const pnc_span before = {tokens, tokens + 1}, after = {tokens + 1, tokens + 2};
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_build_arcs(context, builder, builder->net->transition_nodes.items[t].id, after,
                            after);
    for (size_t i = 0; ok && i < r->instances.count; i++) {
        const uint32_t t = r->instances.items[i];
        ok = pnc_build_fresh(context, builder, PNC_TRANSITION, "first_",
                             pnc_get_id(net, PNC_TRANSITION, t), &symbol) &&
             pnc_build_arcs(context, builder, symbol, pnc_get_preset(net, PNC_FORWARD, t),
                            pnc_get_postset(net, PNC_FORWARD, t)) &&
             pnc_build_arcs(context, builder, symbol, before, after);
    }
    return ok;
}

static bool write_combined(reduction *r) {
    pnc_builder builder = {0};
    pnc_net *net = nullptr;
    pnc_vector goal = {0};
    const bool ok =
        build_combined(r, &builder) && pnc_build_finish(r->context, &builder, &net) &&
        pnc_vector_append(r->context, &goal, r->x) &&
        pnc_vector_push(r->context, &goal, net->places - 1, PNC_INT(1)) &&
        write_directory(r, "combined", net, pnc_get_span(&net->initial), pnc_get_span(&goal));
    pnc_build_release(&builder);
    pnc_net_free(net);
    pnc_vector_free(&goal);
    return ok;
}

/* x reaches y by one step, so only the way back is asked. */
static bool write_instance_directories(reduction *r) {
    pnc_vector y = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < r->instances.count; i++) {
        char directory[48];
        (void)snprintf(directory, sizeof directory, "instance-%zu", i + 1);
        pnc_vector_truncate(&y, 0);
        ok = pnc_compute_successor(r->context, r->net, r->x, r->instances.items[i], &y) &&
             write_directory(r, directory, r->plain, pnc_get_span(&y), r->x);
    }
    pnc_vector_free(&y);
    return ok;
}

/* Each y is given only where it differs from x, which keeps the manifest linear in the net. */
static void write_instances(reduction *r, bool each) {
    pnc_output *out = &r->out;
    pnc_vector y = {0};
    pnc_json_write_string(out, "question", "marking");
    pnc_json_write_string(out, "combine", "any");
    pnc_json_write_line_break(out);
    pnc_json_write_string(out, "meaning",
                          "x is cyclic exactly when x and y reach each other in T for any one "
                          "instance, and exactly when the combined query is TRUE");
    pnc_json_write_line_break(out);
    pnc_json_write_string(out, "combined", "combined");
    pnc_json_begin_array(out, "instances");
    for (size_t i = 0; i < r->instances.count; i++) {
        const uint32_t t = r->instances.items[i];
        pnc_vector_truncate(&y, 0);
        if (!pnc_vector_append(r->context, &y, pnc_get_change(r->net, t)))
            break;
        for (size_t k = 0; k < y.count; k++)
            pnc_int_add(&y.items[k].value, y.items[k].value,
                        pnc_span_get_value(r->x, y.items[k].index));
        pnc_json_write_line_break(out);
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_id(out, "transition", r->net, PNC_TRANSITION, t);
        pnc_json_write_vector(out, "y_where_not_x", r->net, pnc_get_span(&y));
        if (each) {
            pnc_json_begin_string(out, "folder");
            pnc_write_formatted(out, "instance-%zu", i + 1);
            pnc_json_end_string(out);
        }
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
    pnc_vector_free(&y);
}

static void write_renamed(reduction *r) {
    pnc_output *out = &r->out;
    pnc_json_begin_object(out, "renamed");
    for (pnc_kind kind = PNC_PLACE; kind <= PNC_TRANSITION; kind++)
        for (uint32_t i = 0; i < (kind == PNC_PLACE ? r->net->places : r->net->transitions); i++)
            if (strcmp(pnc_get_id(r->net, kind, i), pnc_get_id(r->plain, kind, i)) != 0)
                pnc_json_write_id(out, pnc_get_id(r->net, kind, i), r->plain, kind, i);
    pnc_json_end_object(out);
}

static bool write_manifest(reduction *r, const pnc_reduce_options *options, pnc_span target) {
    pnc_output *out = &r->out;
    if (!begin_file(r, "", "net.pnml"))
        return false;
    pnc_write_pnml(out, r->plain, r->x);
    if (!begin_file(r, "", "manifest.json"))
        return false;
    pnc_json_begin_document(out, PNC_FOR_JSON);
    pnc_json_write_string(out, "format", "pncycle-reduction/1");
    pnc_json_write_string(out, "T", "net.pnml");
    pnc_json_write_vector(out, "x", r->net, r->x);
    pnc_json_write_line_break(out);
    if (options->target) {
        pnc_json_write_vector(out, "y", r->net, target);
        pnc_json_write_string(out, "question", "reversible");
        pnc_json_write_string(out, "combine", "all");
        pnc_json_write_line_break(out);
        pnc_json_write_string(out, "meaning",
                              "x and y reach each other in T exactly when both queries are TRUE");
        pnc_json_write_line_break(out);
        pnc_json_begin_array(out, "folders");
        pnc_json_write_string(out, nullptr, "there");
        pnc_json_write_string(out, nullptr, "back");
        pnc_json_end_array(out);
    } else {
        write_instances(r, options->each);
    }
    pnc_json_write_line_break(out);
    write_renamed(r);
    pnc_json_end_object(out);
    pnc_write_string(out, "\n");
    return true;
}

pnc_status pnc_reduce(pnc_context *context, const pnc_net *net, const pnc_reduce_options *options,
                      pnc_next_file_callback *next_file, pnc_sink sink) {
    const pnc_reduce_options question = options ? *options : (pnc_reduce_options){0};
    reduction r = {.context = context, .net = net, .next_file = next_file};
    pnc_builder builder = {0};
    pnc_span target = {0};
    pnc_begin_call(context);
    if (!pnc_check_exportable(context, net))
        return pnc_end_call(context, false);
    pnc_output_open(&r.out, context, sink);
    bool ok = pnc_get_marking_tokens(context, net, question.marking, &r.x) &&
              pnc_get_marking_tokens(context, net, question.target, &target) &&
              pnc_build_copy(context, &builder, net, r.x, PNC_PLAIN_IDS) &&
              pnc_build_finish(context, &builder, &r.plain);
    if (question.target)
        ok = ok && write_directory(&r, "there", r.plain, r.x, target) &&
             write_directory(&r, "back", r.plain, target, r.x);
    else
        ok = ok && pnc_list_instances(context, net, PNC_FORWARD, r.x, nullptr, &r.instances) &&
             write_combined(&r) && (!question.each || write_instance_directories(&r));
    ok = ok && write_manifest(&r, &question, target);
    pnc_build_release(&builder);
    pnc_net_free(r.plain);
    pnc_free(r.instances.items);
    return pnc_end_call(context, pnc_output_close(&r.out) && ok);
}
