#include "base/io/json_writer.h"

#include <inttypes.h>

static void begin_value(pnc_output *out, const char *key) {
    if (key)
        pnc_json_write_key(out, "", key);
    else if (out->json.needs_comma)
        pnc_write_string(out, ", ");
    out->json.needs_comma = true;
}

static void begin_container(pnc_output *out, const char *key, const char *bracket) {
    begin_value(out, key);
    pnc_write_string(out, bracket);
    out->json.needs_comma = false;
}

static void end_container(pnc_output *out, const char *bracket) {
    pnc_write_string(out, bracket);
    out->json.needs_comma = true;
}

void pnc_json_begin_document(pnc_output *out, pnc_quoting quoting) {
    out->json.quoting = quoting;
    out->json.needs_comma = false;
    pnc_json_begin_object(out, nullptr);
}

void pnc_json_begin_object(pnc_output *out, const char *key) {
    begin_container(out, key, "{");
}

void pnc_json_end_object(pnc_output *out) {
    end_container(out, "}");
}

void pnc_json_begin_array(pnc_output *out, const char *key) {
    begin_container(out, key, "[");
}

void pnc_json_end_array(pnc_output *out) {
    end_container(out, "]");
}

void pnc_json_begin_string(pnc_output *out, const char *key) {
    begin_container(out, key, "\"");
}

void pnc_json_end_string(pnc_output *out) {
    end_container(out, "\"");
}

void pnc_json_write_key(pnc_output *out, const char *prefix, const char *name) {
    pnc_write_string(out, out->json.needs_comma ? ", \"" : "\"");
    if (*prefix)
        pnc_write_escaped(out, out->json.quoting, prefix);
    pnc_write_escaped(out, out->json.quoting, name);
    pnc_write_string(out, "\": ");
    out->json.needs_comma = false;
}

void pnc_json_write_line_break(pnc_output *out) {
    pnc_write_string(out, out->json.needs_comma ? ",\n  " : "\n  ");
    out->json.needs_comma = false;
}

void pnc_json_write_string(pnc_output *out, const char *key, const char *text) {
    begin_value(out, key);
    pnc_write_quoted(out, out->json.quoting, text);
}

void pnc_json_write_integer(pnc_output *out, const char *key, pnc_int value) {
    pnc_json_begin_string(out, key);
    pnc_write_int(out, value);
    pnc_json_end_string(out);
}

void pnc_json_write_count(pnc_output *out, const char *key, uint64_t count) {
    begin_value(out, key);
    pnc_write_formatted(out, "%" PRIu64, count);
}

void pnc_json_write_bool(pnc_output *out, const char *key, bool value) {
    begin_value(out, key);
    pnc_write_string(out, value ? "true" : "false");
}

void pnc_json_write_null(pnc_output *out, const char *key) {
    begin_value(out, key);
    pnc_write_string(out, "null");
}
