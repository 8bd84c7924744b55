/* Reads one net of a PNML document, in a single pass. */
#ifndef PNC_READ_READER_H
#define PNC_READ_READER_H

#include "base/io/decoder.h"
#include "net/net.h"

[[nodiscard]] bool pnc_read_net(pnc_decoder *decoder, const pnc_read_options *options,
                                pnc_net **net);

#endif
