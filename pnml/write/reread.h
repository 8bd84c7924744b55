/* Goes over the decoded text of a document again. */
#ifndef PNC_WRITE_REREAD_H
#define PNC_WRITE_REREAD_H

#include "net/net.h"
#include "pnml/read/xml.h"

[[nodiscard]] bool pnc_reparse_text(pnc_context *context, const pnc_bytes *text,
                                    const pnc_encoding *encoding, const pnc_xml_handler *handler);
[[nodiscard]] bool pnc_reread_net(pnc_context *context, const pnc_bytes *text,
                                  const pnc_encoding *encoding, const pnc_read_options *options,
                                  pnc_net **net);

#endif
