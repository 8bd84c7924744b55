/* Writes standard PNML, and the contest's reachability queries. Node ids must be safe. */
#ifndef PNC_WRITE_WRITER_H
#define PNC_WRITE_WRITER_H

#include "base/io/output.h"
#include "net/net.h"

/* How ProM marks a transition that stands for no activity. */
#define PNC_SILENT_TAG "<toolspecific tool=\"ProM\" version=\"6.4\" activity=\"$invisible$\"/>"

void pnc_write_pnml(pnc_output *out, const pnc_net *net, pnc_span marking);
/* A ReachabilityCardinality.xml that asks whether exactly this marking can be reached. */
void pnc_write_query(pnc_output *out, const pnc_net *net, const char *id, pnc_span marking);

#endif
