/* The fuzz targets. Each aborts when the library breaks a promise on the input. The unit tests call
 * them too, on every file in findings/. */
#ifndef FUZZ_TARGETS_H
#define FUZZ_TARGETS_H

#include "pncycle.h"

/* The PNML reader, and behind it the three questions and the annotator. */
void fuzz_pnml(pnc_input input);
/* The report reader and the checker, against models/workshop.pnml and knot.pnml. */
void fuzz_report(pnc_input input);
/* The readers of DAG automata and grammars, and the PNML writer. */
void fuzz_text(pnc_input input);
/* The reader of symmetric nets: the unfolding must count up to the skeleton. */
void fuzz_coloured(pnc_input input);

#endif
