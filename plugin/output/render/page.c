#include "output/render/page.h"

#include "output/render/caption.h"
#include "output/render/page_data.h"

static constexpr unsigned char page_html[] = {
#embed "page/page.html" suffix(, 0)
};
static constexpr unsigned char page_css[] = {
#embed "page/page.css" suffix(, 0)
};
static constexpr unsigned char page_scripts[] = {
#embed "page/view.js" suffix(, )
#embed "page/player.js" suffix(, )
#embed "page/nodes.js" suffix(, )
#embed "page/controls.js" suffix(, )
#embed "page/page.js" suffix(, 0)
};

static void write_lines(pnc_output *out, const char *text, const char *before, const char *after) {
    while (*text) {
        pnc_write_string(out, before);
        (void)pnc_write_caption_line(out, PNC_FOR_XML, &text, SIZE_MAX);
        pnc_write_string(out, after);
    }
}

static void fill_slot(pnc_output *out, const pnc_view_model *f, const pnc_drawing *drawing,
                      const char *title, const char *name) {
    if (strncmp(name, "title", 5) == 0) {
        pnc_write_escaped(out, PNC_FOR_XML, title);
    } else if (strncmp(name, "verdict", 7) == 0) {
        write_lines(out, f->caption.verdict.items, "", "");
    } else if (strncmp(name, "assumed", 7) == 0) {
        write_lines(out, f->caption.assumed.items, "<p>", "</p>");
    } else if (strncmp(name, "details", 7) == 0) {
        write_lines(out, f->caption.details.items, "<p>", "</p>");
    } else if (strncmp(name, "picture", 7) == 0 && drawing) {
        pnc_write_svg(out, f, drawing, false);
    } else if (strncmp(name, "data", 4) == 0) {
        pnc_write_page_data(out, f, drawing);
    } else if (strncmp(name, "style", 5) == 0) {
        pnc_write_string(out, (const char *)page_css);
    } else if (strncmp(name, "script", 6) == 0) {
        pnc_write_string(out, (const char *)page_scripts);
    }
}

void pnc_write_page(pnc_output *out, const pnc_view_model *f, const pnc_drawing *drawing,
                    const char *title) {
    const char *text = (const char *)page_html;
    for (const char *slot; (slot = strstr(text, "{{")); text = strstr(slot, "}}") + 2) {
        pnc_write_bytes(out, text, (size_t)(slot - text));
        fill_slot(out, f, drawing, title, slot + 2);
    }
    pnc_write_string(out, text);
}
