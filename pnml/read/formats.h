/* Names the formats that people mistake for PNML. Each function returns nullptr where it is not
 * plain.
 */
#ifndef PNC_READ_FORMATS_H
#define PNC_READ_FORMATS_H

#include <stddef.h>

/* By an XML document's root element and its namespace, which may be nullptr. */
const char *pnc_format_of_root(const char *name, const char *uri);
/* By the first lines of a text. */
const char *pnc_format_of_text(const char *text, size_t length);

#endif
