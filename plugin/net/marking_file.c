/* A marking as a JSON object that a person or a script wrote, whose counts need no quotes. */
#include "base/io/decoder.h"
#include "base/io/json.h"
#include "net/net.h"

#include <math.h>

/* Jansson would round a number with a point. In quotes it keeps its digits, and with an exponent
 * its point cannot be taken to separate thousands. The text is valid JSON. */
static bool quote_numbers(pnc_context *context, const char *text, pnc_bytes *quoted) {
    bool ok = true, in_string = false;
    for (size_t length = 1; ok && *text; text += length) {
        const bool is_number = !in_string && strchr("-0123456789", *text);
        length = is_number ? strspn(text, "-+.eE0123456789") : 1 + (size_t)(*text == '\\');
        const char *end = !is_number                                                 ? ""
                          : length > 4 && strncmp(text + length - 4, ".000", 4) == 0 ? "e0\""
                                                                                     : "\"";
        in_string ^= *text == '"';
        ok = pnc_append_bytes(context, quoted, "\"", is_number) &&
             pnc_append_bytes(context, quoted, text, length) &&
             pnc_append_bytes(context, quoted, end, strlen(end));
    }
    return ok;
}

static bool load_count(pnc_context *context, pnc_marking *marking, const char *id,
                       const json_t *written, const json_t *quoted) {
    pnc_vector *tokens = &marking->tokens;
    uint32_t place = PNC_NONE;
    /* The program that wrote such a number has already rounded it. */
    if (json_is_real(written) && fabs(json_real_value(written)) > 0x1p53)
        return PNC_FAIL(
            context, PNC_MALFORMED, 0,
            "the count for place '%.200s' is too large for a JSON number; put its digits in quotes",
            id);
    if (!json_is_string(quoted))
        return PNC_FAIL(context, PNC_MALFORMED, 0,
                        "the count for place '%.200s' is not a whole number from 0 up", id);
    return pnc_resolve_node(context, marking->net, PNC_PLACE, id, &place) &&
           pnc_vector_push(context, tokens, place, PNC_INT(0)) &&
           pnc_parse_count(context, PNC_MALFORMED, 0, "the count for place", id,
                           json_string_value(quoted), json_string_length(quoted),
                           &tokens->items[tokens->count - 1].value);
}

pnc_status pnc_marking_read(pnc_context *context, const pnc_net *net, pnc_input input,
                            pnc_marking **marking) {
    pnc_decoder decoder = {0};
    pnc_bytes text = {0}, quoted = {0};
    json_t *written = nullptr, *root = nullptr, *count = nullptr;
    const char *id = nullptr;
    const uint64_t digits = context->limits[PNC_MAX_DIGITS];
    pnc_begin_call(context);
    *marking = nullptr;
    bool ok = pnc_decoder_open(context, input, &decoder) && pnc_decoder_read_all(&decoder, &text) &&
              pnc_parse_json(context, (pnc_input){.bytes = text.items, .size = text.count}, digits,
                             &written) &&
              (json_is_object(written) ||
               PNC_FAIL(context, PNC_MALFORMED, 1, "a marking is an object such as {\"p1\": 2}")) &&
              quote_numbers(context, text.items, &quoted) &&
              pnc_parse_json(context, (pnc_input){.bytes = quoted.items, .size = quoted.count},
                             digits, &root) &&
              pnc_make_marking(context, net, (pnc_span){0}, marking);
    json_object_foreach(root, id, count) {
        ok = ok && load_count(context, *marking, id, json_object_get(written, id), count);
    }
    if (ok) {
        pnc_vector_normalise(&(*marking)->tokens, 0);
    } else {
        pnc_marking_free(*marking);
        *marking = nullptr;
    }
    json_decref(written);
    json_decref(root);
    pnc_decoder_close(&decoder);
    pnc_free(text.items);
    pnc_free(quoted.items);
    return pnc_end_call(context, ok);
}
