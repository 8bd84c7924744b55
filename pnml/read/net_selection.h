/* Chooses one of a file's nets, in the single pass that reads it. */
#ifndef PNC_READ_NET_SELECTION_H
#define PNC_READ_NET_SELECTION_H

#include "base/strings.h"
#include "pnml/read/xml.h"

/* Set the first two fields, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const char *requested_id; /* or nullptr */
    pnc_strings ids;          /* of the nets so far */
    size_t count, active_count;
    size_t index;  /* of the best net so far */
    unsigned rank; /* of that net; 0 while there is none */
    uint32_t second_net_line;
    bool has_declared_active;
    uint32_t second_active_line; /* of those that say active="true", which are parts of one model */
} pnc_net_selection;

/* Whether the <net> that `tag` starts is to be read, in place of any earlier one. */
[[nodiscard]] bool pnc_register_net(pnc_net_selection *selection, pnc_xml *xml, const pnc_tag *tag);
/* At the end of the file: fails unless a net was read, and the choice of it is no guess. */
[[nodiscard]] bool pnc_check_net_selection(const pnc_net_selection *selection);
void pnc_net_selection_free(pnc_net_selection *selection);

#endif
