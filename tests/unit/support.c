#include "tests/unit/support.h"

#include <stdio.h>

pnc_context *context;
static char answer[4096];

void require_success(bool ok) {
    if (ok)
        return;
    (void)fprintf(stderr, "cannot set up a test: %s\n", pnc_context_error(context)->message);
    abort();
}

static void add_rule(pnc_builder *builder, char *rule, pnc_strings *places) {
    char *rest = nullptr;
    const char *id = strtok_r(rule, ": ", &rest);
    bool output = false;
    require_success(pnc_builder_transition(context, builder, id, nullptr) == PNC_OK);
    for (const char *word; (word = strtok_r(nullptr, " ", &rest));) {
        const size_t known = places->ends.count;
        uint32_t index = 0;
        if (strcmp(word, ">") == 0) {
            output = true;
            continue;
        }
        require_success(pnc_strings_add(context, places, word, strlen(word), &index));
        require_success(index < known ||
                        pnc_builder_place(context, builder, word, nullptr, nullptr) == PNC_OK);
        require_success(pnc_builder_arc(context, builder, output ? id : word, output ? word : id,
                                        nullptr) == PNC_OK);
    }
}

pnc_net *parse_net(const char *text) {
    char *copy = pnc_duplicate_string(context, text), *rest = nullptr;
    pnc_builder *builder = nullptr;
    pnc_strings places = {0};
    pnc_net *net = nullptr;
    require_success(pnc_builder_new(context, "test", &builder) == PNC_OK);
    for (char *item = strtok_r(copy, ";", &rest); item; item = strtok_r(nullptr, ";", &rest)) {
        char *equals = strchr(item += strspn(item, " "), '=');
        uint32_t index = 0;
        if (!equals) {
            add_rule(builder, item, &places);
            continue;
        }
        *equals = '\0';
        require_success(pnc_strings_add(context, &places, item, strlen(item), &index));
        require_success(pnc_builder_place(context, builder, item, nullptr, equals + 1) == PNC_OK);
    }
    require_success(pnc_builder_finish(context, builder, &net) == PNC_OK);
    pnc_builder_free(builder);
    pnc_strings_free(&places);
    pnc_free(copy);
    return net;
}

pnc_marking *parse_marking(const pnc_net *net, const char *text) {
    pnc_marking *marking = nullptr;
    require_success(pnc_marking_parse(context, net, text, &marking) == PNC_OK);
    return marking;
}

pnc_input make_input(const char *text) {
    return (pnc_input){.bytes = text, .size = strlen(text)};
}

uint32_t transition(const pnc_net *net, const char *id) {
    uint32_t index = 0;
    require_success(pnc_resolve_node(context, net, PNC_TRANSITION, id, &index));
    return index;
}

uint32_t place(const pnc_net *net, const char *id) {
    uint32_t index = 0;
    require_success(pnc_resolve_node(context, net, PNC_PLACE, id, &index));
    return index;
}

const char *get_ids(const pnc_net *net, pnc_kind kind, const bool *flags) {
    answer[0] = '\0';
    for (uint32_t i = 0; i < (kind == PNC_PLACE ? net->places : net->transitions); i++) {
        const size_t used = strlen(answer);
        if (flags[i])
            (void)snprintf(answer + used, sizeof answer - used, "%s%s", used ? " " : "",
                           pnc_get_id(net, kind, i));
    }
    return answer;
}

const char *decimal(pnc_int value) {
    pnc_bytes buffer = {0};
    (void)snprintf(answer, sizeof answer, "%s", pnc_int_format(context, value, &buffer));
    pnc_free(buffer.items);
    return answer;
}

pnc_int number(const char *digits) {
    pnc_int value = {0};
    require_success(pnc_int_parse(&value, digits, strlen(digits)));
    return value;
}

bool has_failed_with(pnc_status status, const char *words) {
    const pnc_error *error = pnc_context_error(context);
    const bool as_expected = error->status == status && strstr(error->message, words);
    if (!as_expected)
        (void)fprintf(stderr, "expected status %d with '%s', got %d: %s\n", status, words,
                      error->status, error->message);
    return as_expected;
}
