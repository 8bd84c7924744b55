/* A batch's reports, one to a line. Of each line only its text and its `model` are kept. */
#include "base/io/decoder.h"

#include <jansson.h>

typedef struct {
    json_t *model;
    const char *bytes;
    size_t size;
    unsigned long number;
    bool has_property;
} line;

struct pnc_sweep {
    pnc_bytes text;
    PNC_ARRAY(line) lines;
    unsigned long broken_number; /* of the first line that is no report, or 0 */
    char broken_cause[JSON_ERROR_TEXT_LENGTH + 32];
};

static bool add_line(pnc_context *context, pnc_sweep *batch, line entry) {
    json_error_t error;
    json_t *root = json_loadb(entry.bytes, entry.size, JSON_REJECT_DUPLICATES, &error);
    bool ok = true;
    entry.model = json_object_get(root, "model");
    entry.has_property = json_object_get(root, "property");
    if (json_is_string(entry.model)) {
        ok = PNC_PUSH(context, batch->lines, entry) && json_incref(entry.model);
    } else if (!batch->broken_number) {
        batch->broken_number = entry.number;
        (void)snprintf(
            batch->broken_cause, sizeof batch->broken_cause, "%s%s",
            root ? "" : "not one JSON object: ", root ? "this line has no `model`" : error.text);
    }
    json_decref(root);
    return ok;
}

static bool check_lines(pnc_context *context, const pnc_sweep *batch) {
    return !batch->broken_number ||
           PNC_FAIL(context, PNC_MALFORMED, batch->broken_number, "%s", batch->broken_cause);
}

pnc_status pnc_sweep_check(pnc_context *context, const pnc_sweep *batch) {
    pnc_begin_call(context);
    return pnc_end_call(context, check_lines(context, batch));
}

static bool index_lines(pnc_context *context, pnc_sweep *batch) {
    unsigned long number = 1;
    for (size_t at = 0; at < batch->text.count; number++) {
        const char *bytes = batch->text.items + at,
                   *end = memchr(bytes, '\n', batch->text.count - at);
        const size_t size = end ? (size_t)(end - bytes) : batch->text.count - at;
        const bool is_blank = strspn(bytes, " \t\r") >= size;
        if (!is_blank && !add_line(context, batch, (line){nullptr, bytes, size, number, false}))
            return false;
        at += size + 1;
        if (!pnc_charge_work(context, 16 + 4 * size))
            return false;
    }
    return true;
}

pnc_status pnc_sweep_read(pnc_context *context, pnc_input input, pnc_sweep **batch) {
    pnc_decoder decoder = {0};
    pnc_begin_call(context);
    const bool ok = PNC_NEW(context, *batch, 1) && pnc_decoder_open(context, input, &decoder) &&
                    pnc_decoder_read_all(&decoder, &(*batch)->text) && index_lines(context, *batch);
    pnc_decoder_close(&decoder);
    if (!ok) {
        pnc_sweep_free(*batch);
        *batch = nullptr;
    }
    return pnc_end_call(context, ok);
}

/* Lines of `query` count one by one. Any other line may only be repeated. */
static bool find_line(pnc_context *context, const pnc_sweep *batch, const char *model, size_t index,
                      size_t *count, const line **found) {
    const line *previous = nullptr;
    *count = 0;
    for (size_t i = 0; i < batch->lines.count; i++) {
        const line *next = &batch->lines.items[i];
        if (strcmp(json_string_value(next->model), model) != 0)
            continue;
        const bool is_new = !previous || (previous->has_property && next->has_property);
        if (!is_new && (previous->size != next->size ||
                        memcmp(previous->bytes, next->bytes, next->size) != 0)) {
            *count = 0;
            return PNC_FAIL(context, PNC_REJECTED, next->number,
                            "line %lu names '%.200s' too, and is another report", previous->number,
                            model);
        }
        *count += is_new;
        *found = *count == index + 1 ? next : *found;
        previous = next;
    }
    return *found || (check_lines(context, batch) &&
                      PNC_FAIL(context, PNC_REJECTED, 0, "no line's `model` is '%.200s'", model));
}

pnc_status pnc_sweep_find(pnc_context *context, const pnc_sweep *batch, const char *model,
                          pnc_input *report, unsigned long *number) {
    size_t count = 0;
    const pnc_status status = pnc_sweep_find_each(context, batch, model, 0, &count, report, number);
    if (count > 1)
        return pnc_end_call(context, PNC_FAIL(context, PNC_REJECTED, *number,
                                              "%zu lines name '%.200s'", count, model));
    return status;
}

pnc_status pnc_sweep_find_each(pnc_context *context, const pnc_sweep *batch, const char *model,
                               size_t index, size_t *count, pnc_input *report,
                               unsigned long *number) {
    const line *found = nullptr;
    pnc_begin_call(context);
    if (!find_line(context, batch, model, index, count, &found))
        return pnc_end_call(context, false);
    *report = (pnc_input){.bytes = found->bytes, .size = found->size};
    *number = found->number;
    return PNC_OK;
}

void pnc_sweep_free(pnc_sweep *batch) {
    if (!batch)
        return;
    for (size_t i = 0; i < batch->lines.count; i++)
        json_decref(batch->lines.items[i].model);
    pnc_free(batch->lines.items);
    pnc_free(batch->text.items);
    pnc_free(batch);
}
