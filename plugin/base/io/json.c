#include "base/io/json.h"

#include "base/io/decoder.h"

static constexpr int MAX_TOKEN = 16 << 20;
static constexpr int MAX_ESCAPE = 6;

/* Jansson holds a whole token in memory, and goes on without a word when that runs out. */
typedef struct {
    pnc_decoder decoder;
    size_t token_length; /* since the last quote that was not escaped */
    bool escaped;
    uint64_t digits;
} json_source;

static size_t supply_bytes(void *buffer, size_t capacity, void *data) {
    json_source *source = data;
    pnc_context *context = source->decoder.context;
    const char *bytes = buffer;
    size_t got = 0;
    if (source->token_length > MAX_TOKEN && source->token_length > source->digits &&
        source->token_length / MAX_ESCAPE > context->limits[PNC_MAX_ID])
        pnc_set_error(context, PNC_LIMIT, 0, "a string or number is longer than %d MB",
                      MAX_TOKEN >> 20);
    if (pnc_is_stopped(context) || !pnc_decoder_read(&source->decoder, buffer, capacity, &got))
        return 0;
    for (size_t i = 0; i < got; i++) {
        source->token_length = bytes[i] == '"' && !source->escaped ? 0 : source->token_length + 1;
        source->escaped = bytes[i] == '\\' && !source->escaped;
    }
    return got;
}

bool pnc_parse_json(pnc_context *context, pnc_input input, uint64_t digits, json_t **root) {
    json_source source = {.digits = digits};
    json_error_t error;
    if (pnc_decoder_open(context, input, &source.decoder) &&
        !(*root = json_load_callback(supply_bytes, &source, JSON_REJECT_DUPLICATES, &error))) {
        /* Jansson leaves some failed allocations without a message. */
        if (!error.text[0] || json_error_code(&error) == json_error_out_of_memory)
            pnc_set_error(context, PNC_EXHAUSTED, 0, "the system's memory ran out while reading");
        if (json_error_code(&error) == json_error_stack_overflow)
            pnc_set_error(context, PNC_LIMIT, (unsigned long)error.line,
                          "lists and objects nest deeper than the JSON parser allows, which is "
                          "about 1,020 phases; --max-depth cannot raise that");
        if (json_error_code(&error) == json_error_numeric_overflow)
            pnc_set_error(context, PNC_MALFORMED, (unsigned long)error.line,
                          "this number is too large for a JSON number; put its digits in quotes");
        pnc_set_error(context, PNC_MALFORMED, error.line > 0 ? (unsigned long)error.line : 0,
                      "not one JSON object: %s", error.text);
    }
    pnc_decoder_close(&source.decoder);
    return !pnc_is_stopped(context);
}
