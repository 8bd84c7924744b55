#include "net/util/net_json.h"

void pnc_json_write_id(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                       uint32_t index) {
    pnc_json_write_string(out, key, pnc_get_id(net, kind, index));
}

void pnc_json_write_ids(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                        pnc_span nodes) {
    pnc_json_begin_array(out, key);
    PNC_EACH (node, nodes)
        pnc_json_write_id(out, nullptr, net, kind, node->index);
    pnc_json_end_array(out);
}

void pnc_json_write_set(pnc_output *out, const char *key, const pnc_net *net, pnc_kind kind,
                        const bool *members) {
    pnc_json_begin_array(out, key);
    for (uint32_t i = 0; i < (kind == PNC_PLACE ? net->places : net->transitions); i++)
        if (members[i])
            pnc_json_write_id(out, nullptr, net, kind, i);
    pnc_json_end_array(out);
}

void pnc_json_write_vector(pnc_output *out, const char *key, const pnc_net *net, pnc_span span) {
    pnc_json_begin_object(out, key);
    PNC_EACH (entry, span)
        pnc_json_write_integer(out, pnc_get_id(net, PNC_PLACE, entry->index), entry->value);
    pnc_json_end_object(out);
}
