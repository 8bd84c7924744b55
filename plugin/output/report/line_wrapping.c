#include "output/report/line_wrapping.h"

#include "base/text.h"
#include "output/report/rows.h"

static constexpr int NARROWEST = 24;

static void write_blanks_back(pnc_output *out, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        pnc_write_bytes(out, text[i] == *PNC_KEPT_BLANK ? " " : text + i, 1);
}

/* Up to a blank, or all of a name that is too long for that. */
static size_t get_fitting_length(const char *text, size_t length, size_t columns) {
    size_t fit = strcspn(text, " \n");
    for (size_t next = fit;
         next < length &&
         pnc_get_text_width(text, next += 1 + strcspn(text + next + 1, " \n")) <= columns;)
        fit = next;
    return fit;
}

void pnc_write_folded(pnc_output *out, const char *report, size_t columns) {
    columns = columns > PNC_ROW_INDENT + NARROWEST ? columns - PNC_ROW_INDENT : NARROWEST;
    for (const char *line = report; *line;) {
        size_t length = strcspn(line, "\n");
        /* The headline has colours, and a command line is there to be copied. */
        const bool folds = line != report && length > PNC_ROW_INDENT &&
                           strncmp(line + PNC_ROW_INDENT, "pncycle ", 8) != 0;
        for (size_t fit =
                 folds ? PNC_ROW_INDENT + get_fitting_length(line + PNC_ROW_INDENT,
                                                             length - PNC_ROW_INDENT, columns)
                       : length;
             fit < length; fit = get_fitting_length(line, length, columns)) {
            write_blanks_back(out, line, fit);
            pnc_begin_row(out, "");
            line += fit + 1;
            length -= fit + 1;
        }
        length += line[length] == '\n';
        write_blanks_back(out, line, length);
        line += length;
    }
}
