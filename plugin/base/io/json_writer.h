/* Streams JSON, since a certificate can have millions of entries. It places the commas.
 *
 * `key` is the member's name within an object. It is nullptr within an array, at the top level, and
 * after pnc_json_write_key(). */
#ifndef PNC_IO_JSON_WRITER_H
#define PNC_IO_JSON_WRITER_H

#include "base/io/output.h"

/* Starts a document whose strings are escaped with PNC_FOR_JSON or PNC_FOR_SCRIPT. */
void pnc_json_begin_document(pnc_output *out, pnc_quoting quoting);
void pnc_json_begin_object(pnc_output *out, const char *key);
void pnc_json_end_object(pnc_output *out);
void pnc_json_begin_array(pnc_output *out, const char *key);
void pnc_json_end_array(pnc_output *out);
/* The caller writes the escaped content between these two. */
void pnc_json_begin_string(pnc_output *out, const char *key);
void pnc_json_end_string(pnc_output *out);
/* The key is the concatenation of `prefix` and `name`. */
void pnc_json_write_key(pnc_output *out, const char *prefix, const char *name);
/* Starts a new line. A member or an element must follow. */
void pnc_json_write_line_break(pnc_output *out);

void pnc_json_write_string(pnc_output *out, const char *key, const char *text);
/* As a decimal string, which no reader rounds. */
void pnc_json_write_integer(pnc_output *out, const char *key, pnc_int value);
/* As a JSON number, for counts and indices. */
void pnc_json_write_count(pnc_output *out, const char *key, uint64_t count);
void pnc_json_write_bool(pnc_output *out, const char *key, bool value);
void pnc_json_write_null(pnc_output *out, const char *key);

#endif
